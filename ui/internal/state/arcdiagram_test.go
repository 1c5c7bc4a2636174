package state

import "testing"

func TestExactLinearLayoutOpensArcDiagram(t *testing.T) {
	for _, name := range []string{"book", "bend2"} {
		h := startApp(t, "gen:complete:6")
		h.runActions(func() { h.specEditor.SelectConstruction(name) })
		h.expect(!h.settings.IsChartVisible(), "a closed 2D pane")
		h.runActions(func() { h.specEditor.SetOption("exact", "true") })
		chart := h.LayoutEditor().Chart()
		h.expect(h.settings.IsChartVisible() && chart.ArcDiagram && len(chart.Y.Ticks) == 0, "an arc diagram")
	}
}

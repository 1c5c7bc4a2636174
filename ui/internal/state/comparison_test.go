package state

import (
	"slices"
	"testing"

	"grid3d/model"
	"grid3d/ui/internal/report"
)

func TestPanesShareGridUnitUntilFitIsSelected(t *testing.T) {
	h := startApp(t, "gen:grid:4x4")
	h.runActions(h.ToggleSidePane)
	h.selectConstruction("wrap")
	main, side := h.viewport.Main(), h.viewport.Side()
	h.expect(main.Frame().Step == side.Frame().Step && main.Frame().Box != side.Frame().Box, "one grid unit")
	h.runActions(h.settings.ToggleMatchColours)
	for v, ball := range main.Scene().Balls {
		h.expect(side.Scene().Balls[v].Colour == ball.Colour, "a vertex to have one colour in both panes")
	}
	h.runActions(h.settings.ToggleSharedScale)
	ownStep := main.Frame().Step
	h.expect(ownStep != side.Frame().Step, "separate scales")
	h.runActions(h.settings.ToggleSharedScale, h.ToggleSidePane)
	h.expect(main.Frame().Step == ownStep, "a single pane to have its own scale")
}

func TestComparisonHasRowForOpenedAndEditedDrawing(t *testing.T) {
	h := startApp(t, "gen:path:2")
	path := writeTempFile(t, "edge.json", `{"format": "grid3d-drawing", "version": 1,
		"vertices": [{"id": "a", "at": [0, 0, 0]}, {"id": "b", "at": [1, 2, 3]}],
		"edges": [{"source": "a", "target": "b"}]}`)
	f := &documentFixture{appHarness: h}
	h.runActions(func() { h.files.OpenDropped(path) }, h.comparison.Toggle)
	findVolume := func(name string) string {
		rows := h.comparison.Rows()
		if i := slices.IndexFunc(rows, func(row report.Row) bool { return row.Name == name }); i >= 0 {
			return rows[i].Volume.String()
		}
		return ""
	}
	h.expect(findVolume(report.GivenRowName) == "24", "a row for the opened drawing")
	rowCount := len(h.comparison.Rows())
	f.moveVertex("b", model.Point{1, 2, 4})
	h.expect(findVolume(report.EditedRowName) == "30" && len(h.comparison.Rows()) == rowCount,
		"the edited drawing's row to replace it")
	h.runActions(func() { h.comparison.ShowRow("moment") }, func() { h.comparison.ShowRow(report.EditedRowName) })
	h.expect(h.store.Displayed().Measures.Volume.String() == "30" &&
		h.comparison.SelectedRowName() == report.EditedRowName && h.comparison.CanSave(), "the edited drawing")
}

func TestSaveKeepsPanelsWithoutPane(t *testing.T) {
	runWithDocument(t, func(f *documentFixture) {
		f.saveAs("second.json")
		f.saveAs("first.json")
		f.modifyDrawing("first.json", func(d *model.Drawing) {
			d.View.Figure.Panels.SetBesidePaths("second.json", "third.json")
			d.View.Figure.Panels.Captions[2] = "third"
		})
		f.openFile("first.json")
		f.saveAs("copy.json")
		panels := f.readDrawing("copy.json").View.Figure.Panels
		f.expect(slices.Equal(panels.BesidePaths(), []string{"copy-beside.json", "third.json"}) &&
			panels.Captions[2] == "third", "the third panel and its caption")
	})
}

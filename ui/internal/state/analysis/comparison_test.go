package analysis

import (
	"math/big"
	"testing"

	"grid3d/algos/verify"
	"grid3d/ui/internal/report"
	"grid3d/ui/internal/state/statetest"
)

// The rows are added directly, since a real comparison runs every construction.
func TestComparisonSortsRowsAndShowsCachedDrawing(t *testing.T) {
	f := statetest.New(t)
	sess, searchResult := f.NewSession("gen:path:3"), f.DrawInput("gen:path:3")
	comparison := NewComparison(f.Changes, ComparisonDependencies{
		Tasks: f.Tasks, Store: sess.Store, Baseline: sess.Baseline, SpecEditor: sess.SpecEditor,
	})
	comparison.reset(new(sess.Store.Current()))
	row := func(name string, volume, faults int64) report.Row {
		return report.Row{Name: name, Measures: verify.Measures{Volume: big.NewInt(volume)}, FaultCount: faults}
	}
	comparison.addRow(row("naive-rods", 1, 2), nil)
	comparison.addRow(row("moment", 9, 0), nil)
	comparison.addRow(row("smallest", 3, 0), &searchResult)
	rows := comparison.Rows()
	f.Expect(rows[0].Name == "smallest" && rows[2].Name == "naive-rods", "least volume first, and faults last")
	comparison.ShowRow("smallest")
	f.Expect(sess.Store.Displayed() == searchResult, "the row's cached drawing")
	f.Expect(f.CausesRepaint(comparison.Toggle) && !comparison.IsOpen() && len(comparison.Rows()) == 0,
		"the table to close")
}

func TestPlotUpdatesWithRowsAndMeasure(t *testing.T) {
	f := statetest.New(t)
	sess := f.NewSession("gen:path:3")
	comparison := NewComparison(f.Changes, ComparisonDependencies{
		Tasks: f.Tasks, Store: sess.Store, Baseline: sess.Baseline, SpecEditor: sess.SpecEditor,
	})
	comparison.reset(new(sess.Store.Current()))
	f.Expect(f.CausesRepaint(func() {
		comparison.SetPlotted(true)
	}) && len(comparison.Plot().Nodes) == 0, "an empty plot")
	comparison.addRow(report.Row{Name: "moment", Measures: verify.Measures{Volume: big.NewInt(9)}}, nil)
	plot := comparison.Plot()
	f.Expect(len(plot.Nodes) == 1 && comparison.Plot() == plot, "a point, in a chart that is made once")
	f.RunActions(func() { comparison.ShowRow(plot.Nodes[0].Vertex) })
	f.Expect(sess.Store.Current().Construction == "moment", "the point's drawing")
	stress, _ := report.FindMeasure("stress")
	f.Expect(f.CausesRepaint(func() {
		comparison.SetXMeasure(stress)
	}) && comparison.Plot().X.Title == "stress", "another axis")
}

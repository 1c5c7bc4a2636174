package state

import (
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"testing"

	"grid3d/algos"
	"grid3d/formats"
	"grid3d/model"
	"grid3d/ui/internal/state/document"
)

func incrementalConstruction() string {
	all := algos.Constructions()
	return all[slices.IndexFunc(all, func(c algos.Construction) bool { return c.UsesPrevious })].Name
}

// geometryByID returns the points of each displayed vertex and edge, keyed by vertex ids.
func (h *appHarness) geometryByID() map[string][]model.Point {
	d, points := h.store.Displayed().Drawing, map[string][]model.Point{}
	for _, v := range d.Vertices {
		points[v.ID] = []model.Point{v.At}
	}
	for i, e := range d.Edges {
		points[d.Vertices[e.Source].ID+"-"+d.Vertices[e.Target].ID] = d.AppendPath(nil, i)
	}
	return points
}

// expectNothingMoves expects action to change the number of vertices and edges by added, and to move none.
func (h *appHarness) expectNothingMoves(description string, added int, action func()) {
	before := h.geometryByID()
	h.runActions(action)
	after := h.geometryByID()
	h.expect(len(after) == len(before)+added, "the right size after "+description)
	for name, points := range after {
		previous, known := before[name]
		h.expect(!known || slices.Equal(previous, points), name+" to keep its position after "+description)
	}
}

// expectIncrementalEdit is expectNothingMoves that also expects a valid drawing by the incremental construction.
func (h *appHarness) expectIncrementalEdit(description string, added int, action func()) {
	h.expectNothingMoves(description, added, action)
	displayed := h.store.Displayed()
	h.expect(displayed.Drawing.Algorithm == incrementalConstruction() && displayed.Report.OK(),
		"a valid drawing after "+description)
}

func (h *appHarness) deleteFirstVertex() {
	h.selection.Select(vertexItem(0))
	h.editor.Delete()
}

func (h *appHarness) addEdgeAction(u, v int) func() {
	return func() {
		h.selection.Select(vertexItem(u), vertexItem(v))
		h.editor.AddEdge()
	}
}

func (h *appHarness) replaceTextAction(old, replacement string) func() {
	return func() {
		text, _ := h.edgeListEditor.Text()
		h.edgeListEditor.SetText(strings.Replace(text, old, replacement, 1))
	}
}

func TestIncrementalEditsMoveNoOtherElement(t *testing.T) {
	for _, input := range []string{"gen:cycle:9", "gen:cycle:600"} { // drawn synchronously, and in the background
		h := startAppWith(t, input, algos.Default)
		h.selectConstruction(incrementalConstruction())
		first := h.geometryByID()
		h.expectIncrementalEdit("deleting", -3, h.deleteFirstVertex)
		h.expectIncrementalEdit("joining", 1, h.addEdgeAction(1, 5))
		h.expectIncrementalEdit("adding", 1, func() { h.editor.AddVertex("new") })
		_, position, _ := h.editor.MovableSelection()
		h.expect(position == first["0"][0], "the new vertex selected, in the free slot")
		h.expectIncrementalEdit("typing", 2, h.replaceTextAction("1-2\n", "x-3\n1-2\n"))
		h.expectIncrementalEdit("deleting a line", -1, h.replaceTextAction("3-4\n", ""))
		last := h.geometryByID()
		for _, added := range []int{1, -2, -1, -1, 3} {
			h.expectIncrementalEdit("undoing", added, h.builder.Undo)
		}
		h.expect(reflect.DeepEqual(h.geometryByID(), first), "the first drawing")
		h.runActions(slices.Repeat([]func(){h.builder.Redo}, 5)...)
		h.selectConstruction(algos.Default)
		h.selectConstruction(incrementalConstruction())
		h.expect(reflect.DeepEqual(h.geometryByID(), last), "the last drawing")
		h.runActions(h.specEditor.RedrawFromScratch)
		h.expect(h.geometryByID()["1"][0] == model.Point{}, "the first vertex in the first slot")
	}
}

func TestEditIsRejectedWhileAnotherIsPending(t *testing.T) {
	h := startAppWith(t, "gen:cycle:600", algos.Default)
	h.selectConstruction(incrementalConstruction())
	h.expectIncrementalEdit("two edits at once", 1, func() { h.editor.AddVertex("a"); h.editor.AddVertex("b") })
	h.expect(h.notifier.Message().IsError && h.geometryByID()["a"] != nil,
		"the first edit, and an error for the second")
	h.expectIncrementalEdit("an edit that is undone at once", 0, func() { h.editor.AddVertex("c"); h.builder.Undo() })
}

func TestIncrementalEditUsesUnverifiedDrawing(t *testing.T) {
	h := startApp(t, "gen:cycle:9")
	h.selectConstruction(incrementalConstruction())
	spec, preview := h.store.Current(), document.NewUnverified(h.store.Displayed().Drawing)
	h.selectConstruction(algos.Default)
	spec.Document = spec.Document.WithPrevious(nil)
	h.runActions(func() { h.specEditor.RequestDrawing(spec, &preview) })
	h.expectIncrementalEdit("deleting", -3, h.deleteFirstVertex)
}

func TestSeventhEdgeIsRefusedWithoutDataLoss(t *testing.T) {
	h := startApp(t, "gen:complete:7")
	h.selectConstruction(incrementalConstruction())
	h.runActions(h.deleteFirstVertex, func() {
		h.editor.AddVertex("a")
	}, func() { h.editor.AddVertex("b") }, h.addEdgeAction(0, 6),
		func() { h.editor.AddVertex("c") }, h.builder.Undo)
	h.expectIncrementalEdit("a seventh edge", 0, h.addEdgeAction(0, 7))
	h.expect(strings.Contains(h.notifier.Message().Text, "vertex 1 has 7 edges") && h.store.CanRedo(), "a refusal")

	h.expectNothingMoves("typing one", 1, h.replaceTextAction("1-a\n", "1-a\n1-b\n"))
	h.expect(!h.notifier.Message().IsError, "the older message gone")
	h.expect(h.store.BuildError() != nil && h.store.BuildError().Offending != nil,
		"the offending edges to be highlighted")
	h.expectNothingMoves("typing another edge", 2, h.replaceTextAction("1-b\n", "1-b\n2-d\n"))
	before := h.geometryByID()
	h.runActions(h.builder.Undo, h.builder.Redo, h.replaceTextAction("1-b\n", "b\n"))
	h.expect(h.store.BuildError() == nil && h.store.Displayed().Report.OK(), "a valid drawing again")
	h.expect(slices.Equal(before["1-a"], h.geometryByID()["1-a"]) && h.geometryByID()["2-d"] != nil,
		"nothing moved or lost")
}

func TestSavedDrawingResumesIncrementalConstruction(t *testing.T) {
	h := startApp(t, "gen:petersen")
	h.selectConstruction(incrementalConstruction())
	h.runActions(h.deleteFirstVertex, h.addEdgeAction(0, 8))
	for _, name := range []string{"saved.json", "saved.graphml", "saved.gml"} {
		path := filepath.Join(t.TempDir(), name)
		if err := formats.SaveDrawing(path, h.store.Displayed().Drawing); err != nil {
			t.Fatal(err)
		}
		reopened := startApp(t, path)
		reopened.expectIncrementalEdit("joining in "+name, 1, reopened.addEdgeAction(0, 7))
		reopened.expectIncrementalEdit("undoing", -1, reopened.builder.Undo)
		reopened.expectIncrementalEdit("typing in "+name, 2, reopened.replaceTextAction("\n", "\nx-5\n"))
		reopened = startApp(t, path)
		reopened.expectIncrementalEdit("choosing it for "+name, 0, func() {
			reopened.specEditor.SelectConstruction(incrementalConstruction())
		})
	}
}

func TestReloadIsDrawnIncrementally(t *testing.T) {
	path := writeTempFile(t, "edges.txt", "a b\nb c\nc d\nd a\n")
	h := startApp(t, path)
	h.selectConstruction(incrementalConstruction())
	rewriteAction := func(text string) func() {
		return func() {
			before := h.store.Document().Graph()
			writeFile(t, path, text)
			h.waitUntil("the reload", func() bool { return h.store.Document().Graph() != before })
		}
	}
	h.expectIncrementalEdit("a change", -1, rewriteAction("e d\nb c\nc d\n"))
	h.expectNothingMoves("a seventh edge", 10, rewriteAction("e d\nb c\nc d\nd 1\nd 2\nd 3\nd 4\nd 5\n"))
	h.expect(h.store.BuildError() != nil && !h.baseline.HasUnsavedWork(), "a refusal")
	h.expectIncrementalEdit("its removal", -10, rewriteAction("c d\ne d\nb c\n"))
}

func TestSidePaneDrawsEditsIncrementally(t *testing.T) {
	h := startApp(t, "gen:grid:4x4")
	h.runActions(func() {
		h.specEditor.SelectConstruction(incrementalConstruction())
	}, h.ToggleSidePane, func() { h.specEditor.SelectConstruction(algos.Default) })
	for range 2 {
		before := h.viewport.SideDrawing().Positions()
		h.runActions(h.deleteFirstVertex)
		h.expect(slices.Equal(h.viewport.SideDrawing().Positions(), before[1:]), "the other vertices to stay in place")
	}
}

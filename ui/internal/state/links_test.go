package state

import (
	"strings"
	"testing"

	"grid3d/model"
	"grid3d/scene"
	"grid3d/ui/internal/state/analysis"
)

func (h *appHarness) pressKeys(keys ...string) {
	h.t.Helper()
	for _, key := range keys {
		h.runActions(func() { h.HandleKey(key) })
	}
}

// countHighlightColours counts the highlighted edges of the main pane by colour.
func (h *appHarness) countHighlightColours() map[[3]uint8]int {
	counts := map[[3]uint8]int{}
	for _, a := range h.viewport.Main().Displayed().Drawing.ResolveAnnotations().Edges {
		if a.Highlight {
			counts[[3]uint8{a.Colour.R, a.Colour.G, a.Colour.B}]++
		}
	}
	return counts
}

func TestLinkSearchRerunsAfterEditsAndSwitches(t *testing.T) {
	h := startApp(t, "gen:complete:6")
	h.pressKeys("Ctrl+L")
	h.expect(len(h.countHighlightColours()) == 2 && !h.baseline.HasUnsavedWork(), "two colours, and no edit")
	h.expect(len(h.store.Displayed().Drawing.Annotations) == 0, "the highlights to stay out of the document")
	seen := map[string]bool{}
	for i := range int64(8) {
		to := model.Point{i%2*202 - 101, i/2%2*134 - 67, i/4*178 - 89}
		h.runActions(func() { h.editor.Move(vertexItem(0), to, false) })
		h.expect(h.linkFinder.Result().Link != nil && len(h.countHighlightColours()) == 2, "a link after every move")
		seen[h.linkFinder.Summary()] = true
	}
	h.expect(len(seen) > 1, "the link to change")
	h.runActions(func() { h.editor.Move(vertexItem(0), h.store.Displayed().Drawing.Vertices[1].At, false) })
	h.expect(len(h.countHighlightColours()) == 0 && strings.Contains(h.linkFinder.Summary(), "faults"),
		"no link through a fault")
	h.selectConstruction("ortho-box")
	h.expect(len(h.countHighlightColours()) == 2, "a link of the boxes")
	h.pressKeys("Escape")
	h.expect(h.linkFinder.Mode() == analysis.LinkModeOff &&
		len(h.countHighlightColours())+len(h.viewport.Main().Legend()) == 0,
		"no highlight and no legend")
}

func TestKnotLessonAllowsEditInLastStep(t *testing.T) {
	h := startApp(t, "gen:complete:7")
	h.pressKeys("Ctrl+L", "Ctrl+L")
	h.expect(h.linkFinder.Result().Knot != nil && len(h.countHighlightColours()) == 1, "a knot")
	h.pressKeys("Ctrl+Shift+L")
	h.selectConstruction("moment")
	h.expect(h.lesson.IsSupplement() && h.lesson.CurrentStep().Title == "One cycle",
		"the lesson of the new drawing's knot")
	_, movable := h.editor.LocateMovable(vertexItem(0))
	h.expect(!movable, "the first step to be fixed")
	h.runActions(func() { h.lesson.GoTo(len(h.lesson.Steps())) })
	h.runActions(func() { h.selection.Select(scene.NewItem(scene.VertexItem, 0, 0)) },
		func() { h.editor.MoveTo("101, -67, 89") })
	h.expect(!h.lesson.IsOpen() && h.baseline.HasUnsavedWork() && len(h.countHighlightColours()) == 1,
		"an edit, and a knot still")
}

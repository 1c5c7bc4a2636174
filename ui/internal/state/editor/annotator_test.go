package editor_test

import (
	"image/color"
	"testing"

	"grid3d/model"
	"grid3d/scene"
	"grid3d/ui/internal/state/editor"
	"grid3d/ui/internal/state/statetest"
	"grid3d/ui/internal/state/viewport"
)

type annotatorFixture struct {
	*statetest.Fixture
	statetest.Session
	annotator *editor.Annotator
	selection *viewport.Selection
	inLesson  bool
}

// newAnnotatorFixture opens input and selects its first vertex.
func newAnnotatorFixture(t *testing.T, input string) *annotatorFixture {
	f := &annotatorFixture{Fixture: statetest.New(t)}
	f.Session = f.NewSession(input)
	var vp *viewport.Viewport
	vp, _, f.selection = f.NewViewport(f.Store.Displayed())
	f.selection.Select(statetest.VertexItem(0))
	f.annotator = editor.NewAnnotator(f.Notifier, f.Store, f.DrawingEditor, vp, f.selection,
		func() bool { return f.inLesson })
	return f
}

func TestAnnotatorSetsAndResetsStyle(t *testing.T) {
	f := newAnnotatorFixture(t, "gen:path:3")
	a, red := f.annotator, color.NRGBA{R: 255, A: 255}
	f.RunActions(func() { a.SetColour("#ff0000") }, a.ToggleHighlight)
	f.Expect(len(a.All()) == 1 && a.Selected()[0].Colour == red && a.IsHighlighted(), "a red, highlighted vertex")
	f.RunActions(func() { a.SetColour("#ff") })
	f.Expect(f.Notifier.Message().IsError && a.Selected()[0].Colour == red, "an invalid colour to change nothing")

	f.selection.Select(statetest.VertexItem(0), statetest.VertexItem(1))
	f.Expect(!a.IsHighlighted(), "a partly highlighted selection not to count as highlighted")
	f.RunActions(a.ToggleHighlight)
	f.Expect(len(a.All()) == 2 && a.IsHighlighted(), "both vertices to be highlighted")
	f.RunActions(a.Reset)
	f.Expect(len(a.All()) == 0, "no annotation after Reset")
}

func TestAnnotatorMergesKeystrokesAndDragsIntoUndoSteps(t *testing.T) {
	f := newAnnotatorFixture(t, "gen:path:3")
	a := f.annotator
	moveLabel := func(x float64, merges bool) func() {
		return func() { a.MoveLabel(statetest.VertexItem(0), [2]float64{x, 0}, merges) }
	}
	f.RunActions(func() { a.SetLabel("u") }, func() { a.SetLabel("uv") },
		moveLabel(1, false), moveLabel(2, true), moveLabel(3, false), f.Builder.Undo)
	f.Expect(a.Selected()[0].Offset[0] == 2, "the end of the first drag")
	f.RunActions(f.Builder.Undo)
	f.Expect(a.Selected()[0].Offset[0] == 0 && a.Selected()[0].Label == "uv", "the label before the drags")
	f.RunActions(f.Builder.Undo)
	f.Expect(len(a.All()) == 0 && !f.Store.CanUndo(), "one step for the whole label")
}

func TestAnnotatorHighlightsCycleThroughSelection(t *testing.T) {
	f := newAnnotatorFixture(t, "gen:cycle:5")
	f.selection.Select(statetest.VertexItem(3), scene.NewItem(scene.EdgeItem, 0, 0))
	f.RunActions(f.annotator.HighlightCycle)
	f.Expect(len(f.annotator.All()) == 5 && f.selection.IsEmpty(), "five edges, and no selection")
	for _, annotation := range f.annotator.All() {
		f.Expect(annotation.Kind == model.EdgeElement && annotation.Highlight, "a highlighted edge")
	}
	f.RunActions(f.annotator.ClearHighlights)
	f.Expect(len(f.annotator.All()) == 0, "no highlight")

	f = newAnnotatorFixture(t, "gen:path:3")
	f.RunActions(f.annotator.HighlightCycle)
	f.Expect(f.Notifier.Message().IsError && !f.selection.IsEmpty(), "an error in a path, and the selection")
}

func TestAnnotatorHidesAndUnhides(t *testing.T) {
	f := newAnnotatorFixture(t, "gen:path:4")
	a := f.annotator
	f.RunActions(func() { a.HideMatching("nonexistent>1") })
	f.Expect(f.Notifier.Message().IsError && len(a.Hidden()) == 0, "an invalid condition not to hide the selection")
	f.RunActions(func() { a.HideMatching("degree=1") })
	f.Expect(len(a.Hidden()) == 2 && f.selection.IsEmpty(), "both leaves to be hidden")
	hidden := a.Hidden()
	f.RunActions(func() { a.Unhide(hidden[0]) })
	f.Expect(len(a.All()) == 1 && a.Hidden()[0] == hidden[1], "the other leaf to stay hidden")
}

func TestRejectedAnnotationKeepsSelection(t *testing.T) {
	for name, block := range map[string]func(*annotatorFixture){
		"lesson": func(f *annotatorFixture) { f.inLesson = true },
		"build":  func(f *annotatorFixture) { f.SpecEditor.NextSeed() },
	} {
		t.Run(name, func(t *testing.T) {
			f := newAnnotatorFixture(t, "gen:cycle:4")
			block(f)
			for _, action := range []func(){f.annotator.Hide, f.annotator.HighlightCycle} {
				action()
				f.Expect(f.Notifier.Message().IsError && len(f.annotator.All()) == 0, "an error, and no annotation")
				f.Expect(!f.selection.IsEmpty(), "the selection to remain for another attempt")
			}
		})
	}
}

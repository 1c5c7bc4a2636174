package editor_test

import (
	"testing"

	"grid3d/model"
	"grid3d/ui/internal/state/editor"
	"grid3d/ui/internal/state/statetest"
	"grid3d/ui/internal/state/viewport"
)

func TestMoveToMovesSelectionExceptInLesson(t *testing.T) {
	f, inLesson := statetest.New(t), false
	sess, selection := f.NewSession("gen:path:3"), viewport.NewSelection(f.Changes, f.Notifier)
	selection.RemapTo(sess.Store.Displayed())
	selection.Select(statetest.VertexItem(0))
	e := editor.New(f.Notifier, sess.Store, sess.DrawingEditor, selection, func() bool { return inLesson })
	for _, text := range []string{"", "1 2", "1 2 3 4", "1 2 x"} {
		e.MoveTo(text)
		f.Expect(f.Notifier.Message().IsError && !sess.Baseline.HasUnsavedWork(), "an error for "+text)
	}
	f.RunActions(func() { e.MoveTo("(7; −8, 9)") }, func() { e.Nudge(model.Z, 1) })
	f.Expect(sess.Store.Displayed().Drawing.Vertices[0].At == model.Point{7, -8, 10}, "the move")
	before := sess.Store.Displayed()
	inLesson = true
	f.RunActions(func() { e.Nudge(model.Z, 1) }, e.Delete)
	f.Expect(sess.Store.Displayed() == before, "no edit in a lesson")
}

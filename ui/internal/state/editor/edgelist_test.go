package editor_test

import (
	"fmt"
	"testing"

	"grid3d/ui/internal/state/editor"
	"grid3d/ui/internal/state/statetest"
)

func TestEdgeListEditorDrawsTextAndUndoesByLine(t *testing.T) {
	f := statetest.New(t)
	sess := f.NewSession("gen:path:3")
	e := editor.NewEdgeListEditor(sess.Store, sess.SpecEditor)
	expectText := func(want string, edgeCount int) {
		t.Helper()
		if got, _ := e.Text(); got != want || len(sess.Store.Displayed().Drawing.Edges) != edgeCount {
			t.Fatalf("got %q and %d edges, want %q and %d", got, len(sess.Store.Displayed().Drawing.Edges), want,
				edgeCount)
		}
	}
	original, _ := e.Text()
	f.RunActions(func() { e.SetText(original) })
	f.Expect(original != "" && !sess.Store.CanUndo(), "unchanged text not to be an edit")

	for _, text := range []string{"a", "a-b", "a-b\n", "a-b\nb-c-d"} {
		f.RunActions(func() { e.SetText(text) })
	}
	expectText("a-b\nb-c-d", 3)
	f.Expect(sess.Baseline.HasUnsavedWork(), "unsaved work")
	f.RunActions(sess.Builder.Undo)
	expectText("a-b", 1)
	f.RunActions(sess.Builder.Undo)
	expectText(original, 2)

	f.RunActions(func() { e.SetText("a-b\n\"c") })
	expectText("a-b\n\"c", 1)
	f.Expect(len(e.ParseErrors()) == 1 && e.ParseErrors()[0].Line == 2, "an error in line 2")
	f.RunActions(sess.Builder.Undo)
	f.Expect(len(e.ParseErrors()) == 0, "no error in the restored text")
}

func TestEdgeListEditorRejectsLargeGraph(t *testing.T) {
	f := statetest.New(t)
	sess := f.NewSession(fmt.Sprint("gen:cycle:", editor.MaxEdgeListElements/2+1))
	e := editor.NewEdgeListEditor(sess.Store, sess.SpecEditor)
	f.RunActions(func() { e.SetText("a-b") })
	_, ok := e.Text()
	f.Expect(!ok && !sess.Store.CanUndo(), "no text and no edit above MaxEdgeListElements")
}

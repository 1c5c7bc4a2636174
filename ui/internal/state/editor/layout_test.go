package editor_test

import (
	"fmt"
	"testing"
	"time"

	"grid3d/algos"
	"grid3d/model"
	"grid3d/ui/internal/state/document"
	"grid3d/ui/internal/state/editor"
	"grid3d/ui/internal/state/session"
	"grid3d/ui/internal/state/statetest"
)

type layoutFixture struct {
	*statetest.Fixture
	statetest.Session
	editor *editor.LayoutEditor
}

// newLayoutFixture shows the path 0-1-2-3 on the tracks [0 2], [1] and [3].
func newLayoutFixture(t *testing.T) layoutFixture {
	f := statetest.New(t)
	sess := f.NewSession("gen:path:4")
	vp, _, _ := f.NewViewport(sess.Store.Displayed())
	sess.Store.OnDraw(func(session.Change) {
		vp.Present(sess.Store.Displayed(), false)
		vp.Update(time.Now())
	})
	f.Settings.ToggleChart()
	f.RunActions(func() {
		sess.SpecEditor.EditSpec("", func(spec *document.DrawingSpec) {
			spec.Construction = algos.DefaultForTracks()
			spec.Document = spec.Document.WithLayout(&document.Layout{Tracks: model.TrackLayout{{0, 2}, {1}, {3}}})
		})
	})
	return layoutFixture{f, sess, editor.NewLayoutEditor(f.Changes, sess.Store, sess.SpecEditor, vp.Main())}
}

func (f layoutFixture) expectTracks(want string) {
	got := fmt.Sprint(f.Store.Document().Layout().Tracks)
	f.Expect(got == want, "the tracks "+want+", got "+got)
}

func (f layoutFixture) dragTo(track int, nextID string) {
	f.RunActions(func() { f.editor.DragTo(track, nextID) })
}

func TestLayoutDragIsOneUndoStepAndRemovesEmptyTrack(t *testing.T) {
	f := newLayoutFixture(t)
	f.editor.BeginDrag("1")
	f.dragTo(0, "2")
	f.expectTracks("[[0 1 2] [] [3]]")
	f.dragTo(2, "")
	f.expectTracks("[[0 2] [] [3 1]]")
	f.RunActions(f.editor.EndDrag)
	f.expectTracks("[[0 2] [3 1]]")

	f.editor.BeginDrag("0")
	f.dragTo(99, "")
	f.RunActions(f.editor.EndDrag)
	f.expectTracks("[[2] [3 1] [0]]")
	f.RunActions(f.Builder.Undo)
	f.expectTracks("[[0 2] [3 1]]")
	f.RunActions(f.Builder.Undo)
	f.expectTracks("[[0 2] [1] [3]]")
}

func TestLayoutChartHasRowForNewTrack(t *testing.T) {
	f := newLayoutFixture(t)
	ticks := f.editor.Chart().Y.Ticks
	f.Expect(len(ticks) == 4 && ticks[3] == model.ChartTick{At: -3, Label: "new"}, "a row below the three tracks")
	f.editor.BeginDrag("0")
	f.dragTo(3, "")
	f.Expect(len(f.editor.Chart().Y.Ticks) == 4, "no further row during the drag")
	f.RunActions(f.editor.EndDrag)
	f.Expect(len(f.editor.Chart().Y.Ticks) == 5, "a row below the four tracks")
}

func TestLayoutDragWithoutEffectMakesNoRevision(t *testing.T) {
	f := newLayoutFixture(t)
	before := f.Store.Document()
	for _, id := range []string{"unknown", "0"} {
		f.editor.BeginDrag(id)
		f.dragTo(0, "2")
		f.RunActions(f.editor.EndDrag)
		f.Expect(f.Store.Document() == before, "no revision for the vertex "+id)
	}
	f.editor.BeginDrag("3")
	f.RunActions(func() { f.Builder.Open(f.ReadSpec("gen:path:2"), func() {}) })
	f.dragTo(0, "")
	f.RunActions(f.editor.EndDrag)
	f.Expect(f.Store.Document().Layout() == nil, "the drag not to apply to another graph")
}

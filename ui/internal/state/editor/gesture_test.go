package editor_test

import (
	"slices"
	"testing"

	"grid3d/model"
	"grid3d/scene"
	"grid3d/ui/internal/state/document"
	"grid3d/ui/internal/state/editor"
	"grid3d/ui/internal/state/statetest"
)

// recordingMover is a Mover that only records the merges argument of each move.
type recordingMover struct {
	displayed document.VerifiedDrawing
	merges    []bool
}

func (r *recordingMover) LocateMovable(item scene.Item) (model.Point, bool) {
	return r.displayed.PointOf(item)
}

func (r *recordingMover) Move(_ scene.Item, _ model.Point, merges bool) {
	r.merges = append(r.merges, merges)
}

func TestDragOrbitsUnlessItStartsOnSelectedItem(t *testing.T) {
	f, wasDropped := statetest.New(t), false
	mover := &recordingMover{displayed: f.DrawInput("gen:path:3")}
	vp, camera, selection := f.NewViewport(mover.displayed)
	tracker, main := editor.NewGestureTracker(vp, camera, selection, mover, nil, func() {
		wasDropped = true
	}), vp.Main()
	dragVertex := func(offsets ...float64) {
		view := vp.Projection(main)
		screenPoint := view.Project(main.Frame().Place(mover.displayed.Drawing.Vertices[0].At))
		pointer := editor.PointerState{X: screenPoint.X, Y: screenPoint.Y}
		tracker.Press(main, pointer)
		for _, offset := range offsets {
			tracker.Move(main, editor.PointerState{X: pointer.X + offset, Y: pointer.Y + offset})
		}
		tracker.Release(pointer)
	}
	before := camera.Pose()
	f.Expect(!f.CausesRepaint(func() {
		dragVertex(10, 20)
	}) && camera.Pose() != before, "an orbit that repaints no panel")
	dragVertex(1)
	f.Expect(selection.Has(statetest.VertexItem(0)), "a click")
	before = camera.Pose()
	dragVertex(900, 1800)
	f.Expect(slices.Equal(mover.merges, []bool{false, true}) && wasDropped && camera.Pose() == before, "one undo step")
}

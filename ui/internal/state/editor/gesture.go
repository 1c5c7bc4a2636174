package editor

import (
	"cmp"
	"math"

	"gonum.org/v1/gonum/spatial/r2"
	"gonum.org/v1/gonum/spatial/r3"

	"grid3d/model"
	"grid3d/scene"
	"grid3d/scene/figure"
	"grid3d/ui/internal/state/task"
	"grid3d/ui/internal/state/viewport"
)

const (
	clickTolerance = 4.0 // pixels; the maximum movement of a click, and the pick radius
	degreesPerSide = 240 // the rotation for a drag across the pane's shorter side
)

// PointerState is the state of the mouse over a pane, in the pane's pixels.
type PointerState struct {
	X, Y        float64
	Secondary   bool // the right or middle button
	Shift       bool
	TouchRadius float64 // the pick radius of a finger, in pixels; 0 for a mouse
	LabelSize   float64 // in pixels; 0 disables label picking
}

// Mover moves vertices and bends.
type Mover interface {
	LocateMovable(item scene.Item) (position model.Point, movable bool)
	Move(item scene.Item, to model.Point, merges bool)
}

// gesture is the state from a button press to its release.
type gesture struct {
	pane        *viewport.Pane
	start, last PointerState
	dragged     bool

	item   scene.Item // the vertex or bend under the press, if it was already selected
	origin model.Point
	drag   viewport.DragState // active once item has moved

	label      *figure.PlacedLabel // the label under the press, or nil
	labelMoved bool
}

// GestureTracker interprets mouse events. No panel shows its state, so none of it is observable.
type GestureTracker struct {
	viewport   *viewport.Viewport
	camera     *viewport.Camera
	selection  *viewport.Selection
	mover      Mover
	labelMover LabelMover
	onDrop     func()
	gesture    gesture
}

// NewGestureTracker returns a tracker that calls onDrop when a dragged vertex or bend is released.
func NewGestureTracker(
	vp *viewport.Viewport, camera *viewport.Camera, selection *viewport.Selection, mover Mover, labelMover LabelMover,
	onDrop func(),
) *GestureTracker {
	return &GestureTracker{
		viewport: vp, camera: camera, selection: selection, mover: mover, labelMover: labelMover, onDrop: onDrop,
	}
}

// IsDraggingItem reports whether a vertex or bend is being dragged. Deselecting the item ends the drag.
func (t *GestureTracker) IsDraggingItem() bool {
	return t.gesture.dragged && t.selection.Has(t.gesture.item)
}

// DragState returns the state that keeps the scene stable during the drag of an item.
func (t *GestureTracker) DragState() viewport.DragState {
	if !t.IsDraggingItem() {
		return viewport.DragState{}
	}
	return t.gesture.drag
}

// Cancel ends the gesture, so that neither moving nor releasing the mouse continues it.
func (t *GestureTracker) Cancel() { t.gesture = gesture{} }

// listTolerances returns the pick radii to try in turn. A touch tries half of its radius first, so that an edge can be
// picked although a vertex, which takes priority, is within the radius.
func (pointer PointerState) listTolerances() []float64 {
	if pointer.TouchRadius > 0 {
		return []float64{max(clickTolerance, pointer.TouchRadius/2), pointer.TouchRadius}
	}
	return []float64{clickTolerance}
}

// pickPressedItem returns the item of the main pane at pointer, without waiting for a task.
func (t *GestureTracker) pickPressedItem(pointer PointerState) (item scene.Item) {
	for _, tolerance := range pointer.listTolerances() {
		if p := t.viewport.Main(); item.Kind == scene.NoItem && p.IsUpToDate() {
			item = t.viewport.PickImmediately(p, pointer.X, pointer.Y, tolerance).Item
		}
	}
	return item
}

// Press begins a click or a drag.
func (t *GestureTracker) Press(p *viewport.Pane, pointer PointerState) {
	t.gesture = gesture{pane: p, start: pointer, last: pointer}
	t.viewport.CancelHoverPick()
	if p != t.viewport.Main() || pointer.Secondary {
		return
	}
	item := t.pickPressedItem(pointer)
	origin, movable := t.mover.LocateMovable(item)
	if movable && t.selection.Has(item) {
		t.gesture.item, t.gesture.origin, t.gesture.drag.Frame = item, origin, p.Frame()
	}
	if !movable {
		t.gesture.label = t.findLabelAt(p, pointer)
	}
}

// Leave clears the hovered item when the pointer leaves a pane.
func (t *GestureTracker) Leave() {
	t.viewport.CancelHoverPick()
	t.selection.SetHover(scene.Item{})
}

// Move handles a pointer move: it orbits, pans, drags an item or a label, or updates the hovered item.
func (t *GestureTracker) Move(p *viewport.Pane, pointer PointerState) {
	g := &t.gesture
	if g.pane == nil {
		t.viewport.Pick(p, task.HoverSlot, pointer.X, pointer.Y, pointer.listTolerances(), t.selection.SetHover)
		return
	}
	g.dragged = g.dragged || math.Hypot(pointer.X-g.start.X, pointer.Y-g.start.Y) > clickTolerance
	if !g.dragged || g.pane.Scene() == nil {
		return
	}
	t.camera.StopAutoRotate()
	t.selection.SetHover(scene.Item{})
	dx, dy, view := pointer.X-g.last.X, pointer.Y-g.last.Y, t.viewport.Projection(g.pane)
	g.last = pointer
	switch {
	case t.IsDraggingItem():
		t.moveItem(g.computeDragTarget(view, pointer))
	case g.start.Secondary || g.start.Shift:
		t.camera.Pan(view, dx, dy)
	case g.label != nil:
		t.moveLabel(pointer)
	default:
		degrees := degreesPerSide / min(view.Width, view.Height)
		t.camera.Orbit(-dx*degrees, dy*degrees)
	}
}

func (t *GestureTracker) moveItem(to model.Point) {
	g := &t.gesture
	if current, movable := t.mover.LocateMovable(g.item); movable && current != to {
		g.drag.Report = cmp.Or(g.pane.Displayed().Report, g.drag.Report)
		t.mover.Move(g.item, to, g.drag.Active)
		g.drag.Active = true
	}
}

// Release ends a drag, or selects what was clicked. With Shift it adds to the selection.
func (t *GestureTracker) Release(pointer PointerState) {
	g, moved := t.gesture, t.IsDraggingItem()
	t.Cancel()
	switch {
	case moved:
		t.onDrop()
	case g.label != nil && !g.dragged:
		t.selection.Click(g.label.Item, pointer.Shift)
	case g.pane != nil && !g.dragged && !g.start.Secondary:
		t.viewport.Pick(g.pane, task.QuerySlot, pointer.X, pointer.Y, pointer.listTolerances(), func(item scene.Item) {
			t.selection.Click(item, pointer.Shift)
		})
	}
}

// Scroll zooms by factor about the pixel (x, y), or about the surface point under it if there is one.
func (t *GestureTracker) Scroll(p *viewport.Pane, x, y, factor float64) {
	if p.Scene() == nil {
		return
	}
	view := t.viewport.Projection(p)
	anchor := view.Unproject(x, y)
	if hit := t.viewport.PickImmediately(p, x, y, clickTolerance); hit.Item.Kind != scene.NoItem {
		anchor = hit.Position
	}
	t.camera.ZoomAt(view, factor, anchor)
}

const maxDragOffset = 1 << 53

// computeDragTarget returns the grid point for the dragged item: within the grid plane most perpendicular to the view
// direction, or with Shift along the third axis.
func (g *gesture) computeDragTarget(view scene.Projection, pointer PointerState) model.Point {
	frame := g.drag.Frame
	size := view.Project(frame.Place(g.origin)).Scale * view.Scale
	var steps [3][2]float64 // one grid step along each axis, in pixels
	depthAxis := 0
	for axis := range steps {
		step := frame.AxisStep(axis)
		steps[axis] = [2]float64{r3.Dot(step, view.Right) * size, -r3.Dot(step, view.Up) * size}
		if math.Abs(r3.Cos(step, view.ToEye)) > math.Abs(r3.Cos(frame.AxisStep(depthAxis), view.ToEye)) {
			depthAxis = axis
		}
	}
	dx, dy := pointer.X-g.start.X, pointer.Y-g.start.Y
	var offsets [3]float64
	if w := steps[depthAxis]; pointer.Shift {
		minStepLength := frame.Step[depthAxis] * size / 5 // limits the speed along an axis nearly parallel to the view
		offsets[depthAxis] = (dx*w[0] + dy*w[1]) / max(w[0]*w[0]+w[1]*w[1], minStepLength*minStepLength)
	} else {
		u, v := steps[(depthAxis+1)%3], steps[(depthAxis+2)%3]
		determinant := u[0]*v[1] - u[1]*v[0]
		offsets[(depthAxis+1)%3] = (dx*v[1] - dy*v[0]) / determinant
		offsets[(depthAxis+2)%3] = (dy*u[0] - dx*u[1]) / determinant
	}
	to := g.origin
	for axis, offset := range offsets {
		to[axis] += int64(max(-maxDragOffset, min(maxDragOffset, math.Round(offset))))
	}
	return to
}

// LabelMover moves labels.
type LabelMover interface {
	MoveLabel(item scene.Item, offset [2]float64, merges bool)
}

// findLabelAt returns the label under pointer in p, or nil.
func (t *GestureTracker) findLabelAt(p *viewport.Pane, pointer PointerState) *figure.PlacedLabel {
	if pointer.LabelSize == 0 || !p.IsUpToDate() {
		return nil
	}
	for _, label := range figure.PlaceLabels(p.LabelPlacer(), p.Scene(), t.viewport.Projection(p), pointer.LabelSize) {
		if label.Bounds.Contains(r2.Vec{X: pointer.X, Y: pointer.Y}) {
			return &label
		}
	}
	return nil
}

func (t *GestureTracker) moveLabel(pointer PointerState) {
	g := &t.gesture
	t.labelMover.MoveLabel(g.label.Item,
		g.label.OffsetAfterDrag(r2.Vec{X: pointer.X - g.start.X, Y: pointer.Y - g.start.Y}),
		g.labelMoved)
	g.labelMoved = true
}

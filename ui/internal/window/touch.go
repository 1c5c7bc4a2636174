//go:build cgo || js

package window

import (
	"math"
	"slices"
	"time"

	"gioui.org/f32"
	"gioui.org/io/pointer"

	"grid3d/ui/internal/panels"
)

// TouchTracker translates touches into pointer events. One touch taps, drags and scrolls lists; two touches pan like
// the right button and zoom like the wheel.
type TouchTracker struct {
	input    *Input
	touches  []touchPoint // at most two
	pinching bool         // true from the start of the second touch until both have ended
}

type touchPoint struct {
	id       int
	position f32.Point
	hasMoved bool // it has left touchSlop around its first position
}

// touchSlop is the distance, in dp, that a finger may move during a tap.
const touchSlop = 8

// NewTouchTracker returns a tracker that queues its events on input.
func NewTouchTracker(input *Input) *TouchTracker { return &TouchTracker{input: input} }

// BeginTouch starts the touch id at position, in framebuffer pixels.
func (t *TouchTracker) BeginTouch(id int, position f32.Point) {
	if len(t.touches) == 2 {
		return
	}
	t.touches = append(t.touches, touchPoint{id: id, position: position})
	if len(t.touches) == 1 {
		t.queueTouchEvent(pointer.Press, position)
		return
	}
	t.pinching = true
	t.queueTouchEvent(pointer.Cancel, position)
	t.input.position = t.midpoint() // without a move event, which would drag the target of the first touch
	t.input.QueueButton(pointer.ButtonSecondary, true, 0)
}

// MoveTouch updates the position of the touch id.
func (t *TouchTracker) MoveTouch(id int, position f32.Point) {
	switch i := t.indexOf(id); {
	case i < 0:
	case len(t.touches) == 2:
		prevDistance := t.distance()
		t.touches[i].position = position
		t.input.QueueMove(t.midpoint(), 0)
		t.input.QueueScroll(f32.Pt(0, ZoomToNotches(t.distance()/prevDistance)), 0)
	case t.touches[i].hasMoved ||
		measureDistance(position, t.touches[i].position) > touchSlop*float64(t.input.density()):
		t.touches[i].position, t.touches[i].hasMoved = position, true
		if !t.pinching {
			t.queueTouchEvent(pointer.Move, position)
		}
	}
}

// EndTouch ends the touch id. If lifted is false, the system cancelled the touch, and it causes no tap.
func (t *TouchTracker) EndTouch(id int, lifted bool) {
	i := t.indexOf(id)
	switch {
	case i < 0:
		return
	case len(t.touches) == 2:
		t.input.QueueButton(pointer.ButtonSecondary, false, 0)
		t.input.QueueLeave()
	case !t.pinching && lifted:
		t.queueTouchEvent(pointer.Release, t.touches[i].position)
	case !t.pinching:
		t.queueTouchEvent(pointer.Release, outsidePosition)
	}
	t.touches = slices.Delete(t.touches, i, i+1)
	t.pinching = t.pinching && len(t.touches) > 0
}

// ZoomToNotches returns the wheel rotation, in notches, that zooms by factor.
func ZoomToNotches(factor float64) float32 {
	return float32(-math.Log(factor) / math.Log(panels.ZoomPerNotch))
}

func (t *TouchTracker) indexOf(id int) int {
	return slices.IndexFunc(t.touches, func(p touchPoint) bool { return p.id == id })
}

func (t *TouchTracker) midpoint() f32.Point {
	return t.touches[0].position.Add(t.touches[1].position).Div(2)
}

func (t *TouchTracker) distance() float64 {
	return max(1, measureDistance(t.touches[0].position, t.touches[1].position))
}

func measureDistance(p, q f32.Point) float64 { return math.Hypot(float64(p.X-q.X), float64(p.Y-q.Y)) }

func (t *TouchTracker) queueTouchEvent(kind pointer.Kind, position f32.Point) {
	in := t.input
	if last := len(in.queue) - 1; kind == pointer.Move && last >= 0 && in.queue[last].pointer.Kind == kind {
		in.queue = in.queue[:last]
	}
	e := pointer.Event{
		Kind: kind, Source: pointer.Touch, PointerID: 1, Position: position, Time: time.Since(in.startTime),
	}
	in.queue = append(in.queue, inputEvent{pointer: e})
}

//go:build cgo || js

package window

import (
	"testing"

	"gioui.org/f32"
	"gioui.org/io/pointer"

	"grid3d/ui/internal/panels"
)

func TestInputCoalescesOnlyConsecutiveWheelEvents(t *testing.T) {
	in := Input{density: func() float32 { return 1 }}
	for range 100 {
		in.QueueScroll(f32.Pt(0, 0.25), 0)
	}
	in.QueueKey(Keystroke{Char: 'f'})
	in.QueueScroll(f32.Pt(0, 1), 0)
	in.QueueButton(pointer.ButtonPrimary, true, 0)
	in.QueueScroll(f32.Pt(0, 1), 0)
	if len(in.queue) != 5 || in.queue[0].pointer.Scroll.Y != 25*panels.WheelStep {
		t.Errorf("got %d events, want 5; the first is %+v", len(in.queue), in.queue[0])
	}
}

func TestTouchIgnoresMovesWithinSlop(t *testing.T) {
	in := Input{density: func() float32 { return 3 }}
	touches := NewTouchTracker(&in)
	touches.BeginTouch(0, f32.Pt(100, 100))
	touches.MoveTouch(0, f32.Pt(120, 100))
	if len(in.queue) != 1 {
		t.Errorf("got %d events after a move of 20 pixels at density 3, want only the press", len(in.queue))
	}
	touches.MoveTouch(0, f32.Pt(130, 100))
	touches.MoveTouch(0, f32.Pt(131, 100))
	if last := in.queue[len(in.queue)-1].pointer; last.Kind != pointer.Move || last.Position.X != 131 {
		t.Errorf("the last event is %+v, want a move to x = 131", last)
	}
}

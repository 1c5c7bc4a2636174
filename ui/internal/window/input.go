//go:build cgo || js

package window

import (
	"cmp"
	"image"
	"slices"
	"strings"
	"time"
	"unicode"

	"gioui.org/f32"
	"gioui.org/io/key"
	"gioui.org/io/pointer"

	"grid3d/ui/internal/panels"
)

// Input queues the mouse and keyboard events of a platform for the next step. Only the window's goroutine may use it.
type Input struct {
	density          func() float32
	startTime        time.Time
	position         f32.Point
	buttons          pointer.Buttons
	queue            []inputEvent // the events not yet dispatched
	repaintRequested bool         // the window needs a repaint
}

var outsidePosition = f32.Pt(-1, -1)

// inputEvent is a keystroke or, if stroke is nil, a pointer event.
type inputEvent struct {
	stroke  *Keystroke
	pointer pointer.Event
}

// QueueMove queues a pointer move to position, in framebuffer pixels.
func (in *Input) QueueMove(position f32.Point, modifiers key.Modifiers) {
	in.position = position
	in.queuePointerEvent(pointer.Event{Kind: pointer.Move, Modifiers: modifiers})
}

// QueueLeave queues a move out of the window, unless a button is down.
func (in *Input) QueueLeave() {
	if in.buttons == 0 {
		in.QueueMove(outsidePosition, 0)
	}
}

// QueueButton queues a press or a release of button.
func (in *Input) QueueButton(button pointer.Buttons, pressed bool, modifiers key.Modifiers) {
	kind := pointer.Release
	in.buttons &^= button
	if pressed {
		kind, in.buttons = pointer.Press, in.buttons|button
	}
	in.queuePointerEvent(pointer.Event{Kind: kind, Modifiers: modifiers})
}

// QueueScroll queues a scroll by notches, which are positive to the right and down.
func (in *Input) QueueScroll(notches f32.Point, modifiers key.Modifiers) {
	scroll := notches.Mul(panels.WheelStep * in.density())
	in.queuePointerEvent(pointer.Event{Kind: pointer.Scroll, Scroll: scroll, Modifiers: modifiers})
}

// QueueKey queues a keystroke.
func (in *Input) QueueKey(stroke Keystroke) { in.queue = append(in.queue, inputEvent{stroke: &stroke}) }

// RequestRepaint requests a repaint of the window.
func (in *Input) RequestRepaint() { in.repaintRequested = true }

func (in *Input) queuePointerEvent(e pointer.Event) {
	e.Source, e.Position, e.Buttons, e.Time = pointer.Mouse, in.position, in.buttons, time.Since(in.startTime)
	// Coalesce events: each one costs a layout, and a trackpad reports faster than layouts run.
	if last := len(in.queue) - 1; last >= 0 && canCoalesce(e, in.queue[last].pointer) {
		e.Scroll = e.Scroll.Add(in.queue[last].pointer.Scroll)
		in.queue = in.queue[:last]
	}
	in.queue = append(in.queue, inputEvent{pointer: e})
}

// canCoalesce reports whether e can be merged with the preceding event prev.
func canCoalesce(e, prev pointer.Event) bool {
	isSameScroll := e.Kind == pointer.Scroll && e.Modifiers == prev.Modifiers
	return e.Kind == prev.Kind && (isSameScroll || e.Kind == pointer.Move)
}

// dispatch delivers one event. A layout must run before the next, because a click or a key may change its target.
func (w *Window) dispatch(event inputEvent) {
	if event.stroke == nil {
		if event.pointer.Kind == pointer.Press && w.panels.FocusedID() != "" && !w.panels.IsTyping() {
			w.panels.ClearFocus() // a click ends keyboard navigation, so Space controls the lesson again
		}
		w.router.Queue(event.pointer)
		return
	}
	w.dispatchKey(*event.stroke)
	w.probe.recordKey(event.stroke.Name)
}

// Keystroke is a typed character or, if Char is 0, a named key.
type Keystroke struct {
	Char      rune
	Latin     rune          // on a non-Latin layout, the key's character on a US keyboard; otherwise 0
	Name      string        // as in the app's commands: "Left", "Enter", or with Ctrl a capital letter
	Modifiers key.Modifiers // key.ModCtrl is the shortcut modifier, which is Cmd on macOS
	Repeat    bool          // the keystroke is an auto-repeat
}

var gioKeyNames = map[string]key.Name{
	"Left": key.NameLeftArrow, "Right": key.NameRightArrow, "Up": key.NameUpArrow, "Down": key.NameDownArrow,
	"PageUp": key.NamePageUp, "PageDown": key.NamePageDown, "Home": key.NameHome, "End": key.NameEnd,
	"Enter": key.NameReturn, "Backspace": key.NameDeleteBackward, "Delete": key.NameDeleteForward,
	"Escape": key.NameEscape,
}

// repeatableKeys are the keys that auto-repeat outside a text field.
var repeatableKeys = []string{"Left", "Right", "Up", "Down", "PageUp", "PageDown", "+", "=", "-", "Tab"}

// CommandName returns the name of the keystroke in the app's commands.
func (k Keystroke) CommandName() string {
	switch {
	case k.Char != 0:
		return string(unicode.ToUpper(cmp.Or(k.Latin, k.Char)))
	case k.Modifiers.Contain(key.ModCtrl | key.ModShift):
		return "Ctrl+Shift+" + k.Name
	case k.Modifiers.Contain(key.ModCtrl):
		return "Ctrl+" + k.Name
	default:
		return k.Name
	}
}

// isEditingKey reports whether a text field consumes the keystroke.
func (k Keystroke) isEditingKey() bool {
	if len(k.Name) == 1 {
		return strings.Contains("ACVXZ", k.Name)
	}
	return k.Name != "Escape" && k.Name != "Tab"
}

// dispatchKey sends stroke to the focused field or control, or else runs its command.
func (w *Window) dispatchKey(stroke Keystroke) {
	name := stroke.CommandName()
	switch {
	case stroke.Repeat && name == "Enter":
	case w.app.Lesson().IsOpen() && (name == "PageUp" || name == "PageDown"): // a clicker ignores the focus
		w.app.HandleKey(name)
	case w.panels.HandleListKey(name):
	case w.panels.IsTyping() && stroke.isEditingKey():
		w.sendToEditor(stroke)
	case stroke.Repeat && !slices.Contains(repeatableKeys, name):
	case name == "Tab":
		w.moveFocus(stroke.Modifiers.Contain(key.ModShift))
	case name == "Escape" && (w.panels.IsTyping() || w.panels.FocusedID() != ""):
		w.panels.ClearFocus()
		if w.app.Dialogs().Top() != nil {
			w.app.HandleKey(name)
		}
	case !w.panels.HandleControlKey(name):
		w.app.HandleKey(name)
	}
}

func (w *Window) sendToEditor(stroke Keystroke) {
	if stroke.Char != 0 {
		selection := w.router.EditorState().Selection.Range
		caret := min(selection.Start, selection.End) + 1
		w.router.Queue(key.EditEvent{Range: selection, Text: string(stroke.Char)},
			key.SelectionEvent{Start: caret, End: caret})
		return
	}
	modifiers := stroke.Modifiers
	if modifiers.Contain(key.ModCtrl) {
		modifiers = modifiers&^key.ModCtrl | key.ModShortcut
	}
	name := cmp.Or(gioKeyNames[stroke.Name], key.Name(stroke.Name))
	w.router.Queue(key.Event{Name: name, Modifiers: modifiers, State: key.Press})
}

func (w *Window) moveFocus(backward bool) {
	direction := key.FocusForward
	if backward {
		direction = key.FocusBackward
	}
	w.router.MoveFocus(direction)
	w.router.RevealFocus(image.Rectangle{Max: w.frame.size})
}

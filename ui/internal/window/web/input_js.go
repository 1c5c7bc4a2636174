package web

import (
	"math"
	"slices"
	"strings"
	"syscall/js"
	"unicode"

	"gioui.org/f32"
	"gioui.org/io/key"
	"gioui.org/io/pointer"

	"grid3d/ui/internal/state"
	"grid3d/ui/internal/window"
)

var keyNames = map[string]string{
	"ArrowLeft": "Left", "ArrowRight": "Right", "ArrowUp": "Up", "ArrowDown": "Down",
	"PageUp": "PageUp", "PageDown": "PageDown", "Home": "Home", "End": "End", "Enter": "Enter", "Tab": "Tab",
	"Backspace": "Backspace", "Delete": "Delete", "Escape": "Escape", "F11": "F11",
}

// usPunctuation maps KeyboardEvent.code to the US keyboard's character, for keys that have letters on non-Latin
// layouts.
var usPunctuation = map[string]rune{"BracketLeft": '[', "BracketRight": ']', "Period": '.', "Slash": '/'}

func eventModifiers(e js.Value) (modifiers key.Modifiers) {
	if e.Get("shiftKey").Bool() {
		modifiers |= key.ModShift
	}
	if e.Get("ctrlKey").Bool() || e.Get("metaKey").Bool() {
		modifiers |= key.ModCtrl
	}
	return modifiers
}

func (p *platform) listenForKeys() {
	in := p.viewer.Input()
	addEventListener(document, "keydown", func(e js.Value) {
		if page.Call("isDialogOpen").Bool() || !e.Get("key").Truthy() || e.Get("isComposing").Truthy() {
			return
		}
		switch stroke, handled := p.translateKey(e); {
		case handled && !p.isLost():
			e.Call("preventDefault")
			p.enqueue(func() { in.QueueKey(stroke) })
		case handled && stroke.Name == "S":
			e.Call("preventDefault")
			p.enqueue(p.saveWithoutContext)
		}
	})
	// Dead keys, input methods and on-screen keyboards send text events instead of key events.
	page.Call("onText", newCallback(func(text js.Value) {
		for _, char := range text.String() {
			p.enqueue(func() { in.QueueKey(window.Keystroke{Char: char}) })
		}
	}))
}

// translateKey converts the keydown event e to a keystroke. handled is false if the browser should process e.
func (p *platform) translateKey(e js.Value) (stroke window.Keystroke, handled bool) {
	name, typing := e.Get("key").String(), p.viewer.IsTyping()
	stroke = window.Keystroke{Modifiers: eventModifiers(e), Repeat: e.Get("repeat").Bool()}
	ctrl, alt := stroke.Modifiers.Contain(key.ModCtrl), e.Get("altKey").Bool()
	if special, ok := keyNames[name]; ok {
		stroke.Name = special
		return stroke, !alt && (!ctrl || typing && name != "Tab")
	}
	var char rune
	if chars := []rune(name); len(chars) == 1 {
		char = chars[0]
	}
	latin := toLatin(char, e.Get("code").String())
	// Browsers reserve some shortcuts, such as Ctrl+N, so Alt substitutes for Ctrl. Both together are AltGr.
	if ctrl != alt && unicode.IsLetter(latin) && (ctrl || !typing) {
		stroke.Name, stroke.Modifiers = string(unicode.ToUpper(latin)), stroke.Modifiers|key.ModCtrl
		return stroke, isShortcut(stroke) || typing && strings.Contains("ACXZ", stroke.Name)
	}
	if unicode.IsLetter(char) && latin != char {
		stroke.Latin = latin
	}
	stroke.Char, stroke.Modifiers = char, 0
	return stroke, char != 0 && (!ctrl || alt)
}

// toLatin returns char if it is ASCII, and otherwise the character of the key code on a US keyboard.
func toLatin(char rune, code string) rune {
	switch letter, isLetter := strings.CutPrefix(code, "Key"); {
	case char != 0 && char <= unicode.MaxASCII:
		return char
	case isLetter && len(letter) == 1:
		return rune(letter[0])
	default:
		return usPunctuation[code]
	}
}

// isShortcut reports whether stroke, a letter with Ctrl, is a command of the app. It excludes Ctrl+V, which arrives as
// a paste event, and Ctrl+Q, since closing the tab quits.
func isShortcut(stroke window.Keystroke) bool {
	name := stroke.CommandName()
	hasKey := func(c state.Command) bool { return slices.Contains(c.Keys, name) }
	hasCommand := func(s state.CommandSection) bool { return slices.ContainsFunc(s.Commands, hasKey) }
	return name != "Ctrl+V" && name != "Ctrl+Q" && slices.ContainsFunc(state.CommandSections(), hasCommand)
}

// mouseButtons maps the bits of PointerEvent.buttons. The back and forward buttons are left to the browser.
var mouseButtons = map[int]pointer.Buttons{
	1: pointer.ButtonPrimary, 2: pointer.ButtonSecondary, 4: pointer.ButtonTertiary,
}

// notchSizes is the delta of one wheel notch for each WheelEvent.deltaMode: pixels, lines and pages.
var notchSizes = [3]float64{100, 3, 1}

func (p *platform) listenForPointer() {
	in, pressedButtons, lastWheelPosition := p.viewer.Input(), 0, f32.Pt(-1, -1)
	touches := window.NewTouchTracker(in)
	for _, kind := range []string{"pointerdown", "pointermove", "pointerup", "pointercancel"} {
		addEventListener(p.element, kind, func(e js.Value) {
			position, id, modifiers := p.eventPosition(e), e.Get("pointerId").Int(), eventModifiers(e)
			if e.Get("pointerType").String() == "touch" {
				p.enqueue(func() { dispatchTouch(touches, kind, id, position) })
				return
			}
			// The press of a second button arrives as a pointermove.
			buttons := e.Get("buttons").Int()
			changed := buttons ^ pressedButtons
			pressedButtons = buttons
			p.enqueue(func() {
				in.QueueMove(position, modifiers)
				for bit, button := range mouseButtons {
					if changed&bit != 0 {
						in.QueueButton(button, buttons&bit != 0, modifiers)
					}
				}
			})
		})
	}
	addEventListener(p.element, "pointerleave", func(js.Value) { p.enqueue(in.QueueLeave) })
	addEventListener(p.element, "wheel", func(e js.Value) {
		e.Call("preventDefault")
		size := notchSizes[e.Get("deltaMode").Int()]
		x, y := e.Get("deltaX").Float()/size, e.Get("deltaY").Float()/size
		notches := f32.Pt(float32(x), float32(y))
		if e.Get("ctrlKey").Bool() && math.Abs(y) < 0.5 { // a pinch on a trackpad
			notches = f32.Pt(0, window.ZoomToNotches(math.Exp(-y)))
		}
		position, modifiers := p.eventPosition(e), eventModifiers(e)
		p.enqueue(func() {
			if position != lastWheelPosition { // a move between two wheel events would prevent their coalescing
				lastWheelPosition = position
				in.QueueMove(position, modifiers)
			}
			in.QueueScroll(notches, modifiers)
		})
	})
}

func dispatchTouch(touches *window.TouchTracker, kind string, id int, position f32.Point) {
	switch kind {
	case "pointerdown":
		touches.BeginTouch(id, position)
	case "pointermove":
		touches.MoveTouch(id, position)
	default:
		touches.EndTouch(id, kind == "pointerup")
	}
}

// eventPosition returns the position of e in canvas pixels. The canvas fills the tab.
func (c *canvas) eventPosition(e js.Value) f32.Point {
	ratio := c.element.Get("width").Float() / max(1, c.element.Get("clientWidth").Float())
	return f32.Pt(float32(e.Get("clientX").Float()*ratio), float32(e.Get("clientY").Float()*ratio))
}

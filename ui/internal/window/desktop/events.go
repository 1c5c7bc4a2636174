//go:build cgo

package desktop

import (
	"runtime"
	"strings"
	"time"
	"unicode"

	"gioui.org/f32"
	"gioui.org/io/key"
	"gioui.org/io/pointer"
	"github.com/go-gl/glfw/v3.3/glfw"

	"grid3d/ui/internal/window"
)

var mouseButtons = map[glfw.MouseButton]pointer.Buttons{
	glfw.MouseButtonLeft: pointer.ButtonPrimary, glfw.MouseButtonRight: pointer.ButtonSecondary,
	glfw.MouseButtonMiddle: pointer.ButtonTertiary,
}

// Wait blocks until an event arrives or the deadline passes, and processes the pending events.
func (p *platform) Wait(deadline time.Time) {
	p.autosaver.Sync()
	switch {
	case p.app.Files().HasQuit():
	case deadline.IsZero():
		glfw.WaitEvents()
	case time.Until(deadline) <= 0:
		glfw.PollEvents()
	default:
		glfw.WaitEventsTimeout(max(time.Until(deadline).Seconds(), 1e-3))
	}
	p.keyboard.flush()
}

func (p *platform) registerCallbacks(in *window.Input) {
	p.registerMouseCallbacks(in)
	p.keyboard = keyboard{
		emit: in.QueueKey, isMac: runtime.GOOS == "darwin",
		keyLabel: func(code glfw.Key) string { return glfw.GetKeyName(code, 0) },
	}
	p.SetKeyCallback(func(_ *glfw.Window, code glfw.Key, _ int, action glfw.Action, mods glfw.ModifierKey) {
		p.keyboard.handleKey(code, action, mods)
	})
	p.SetCharCallback(func(_ *glfw.Window, char rune) { p.keyboard.handleChar(char) })
	p.SetDropCallback(func(_ *glfw.Window, paths []string) { p.app.Files().OpenDropped(paths...) })
	p.SetRefreshCallback(func(*glfw.Window) { in.RequestRepaint() })
	p.SetContentScaleCallback(func(*glfw.Window, float32, float32) { in.RequestRepaint() })
	p.SetIconifyCallback(func(_ *glfw.Window, minimised bool) {
		p.minimised = minimised
		in.RequestRepaint()
	})
	p.SetCloseCallback(func(*glfw.Window) {
		p.SetShouldClose(false)
		p.requestQuit()
	})
}

func (p *platform) registerMouseCallbacks(in *window.Input) {
	p.SetCursorPosCallback(func(_ *glfw.Window, x, y float64) {
		p.keyboard.flush()
		in.QueueMove(p.scale.toPixels(x, y), p.shiftModifier())
	})
	p.SetCursorEnterCallback(func(_ *glfw.Window, entered bool) {
		if !entered {
			in.QueueLeave()
		}
	})
	p.SetMouseButtonCallback(func(_ *glfw.Window, code glfw.MouseButton, action glfw.Action, mods glfw.ModifierKey) {
		p.keyboard.flush()
		if button, ok := mouseButtons[code]; ok {
			in.QueueButton(button, action == glfw.Press, p.keyboard.translateModifiers(mods))
		}
	})
	p.SetScrollCallback(func(_ *glfw.Window, x, y float64) {
		in.QueueScroll(f32.Pt(float32(-x), float32(-y)), p.shiftModifier())
	})
}

// shiftModifier returns the state of the Shift keys, for the events that GLFW reports without modifiers.
func (p *platform) shiftModifier() key.Modifiers {
	if p.GetKey(glfw.KeyLeftShift) == glfw.Press || p.GetKey(glfw.KeyRightShift) == glfw.Press {
		return key.ModShift
	}
	return 0
}

// requestQuit asks the app to quit, and restores a minimised window if that opens a confirmation dialog.
func (p *platform) requestQuit() {
	p.app.Files().Quit()
	if p.minimised && !p.app.Files().HasQuit() {
		p.Restore()
	}
}

var keyNames = map[glfw.Key]string{
	glfw.KeyLeft: "Left", glfw.KeyRight: "Right", glfw.KeyUp: "Up", glfw.KeyDown: "Down",
	glfw.KeyPageUp: "PageUp", glfw.KeyPageDown: "PageDown", glfw.KeyHome: "Home", glfw.KeyEnd: "End",
	glfw.KeyEnter: "Enter", glfw.KeyKPEnter: "Enter", glfw.KeyBackspace: "Backspace", glfw.KeyDelete: "Delete",
	glfw.KeyEscape: "Escape", glfw.KeyF11: "F11", glfw.KeyTab: "Tab",

	// The keypad names apply only if no character event follows.
	glfw.KeyKP4: "Left", glfw.KeyKP6: "Right", glfw.KeyKP8: "Up", glfw.KeyKP2: "Down",
	glfw.KeyKP9: "PageUp", glfw.KeyKP3: "PageDown", glfw.KeyKP7: "Home", glfw.KeyKP1: "End",
	glfw.KeyKPDecimal: "Delete",
}

// keyboard combines a GLFW key event with the character event that may follow it.
type keyboard struct {
	emit     func(window.Keystroke)
	keyLabel func(glfw.Key) string // returns a key's character in the current layout
	isMac    bool

	pendingCode glfw.Key
	pending     window.Keystroke
}

func (k *keyboard) translateModifiers(mods glfw.ModifierKey) (modifiers key.Modifiers) {
	if mods&glfw.ModShift != 0 {
		modifiers |= key.ModShift
	}
	switch {
	case mods&glfw.ModAlt != 0 && k.isMac: // Option moves the caret by words
		modifiers |= key.ModAlt
	case mods&glfw.ModAlt != 0: // Windows reports AltGr, which types characters, as Ctrl and Alt
	case mods&glfw.ModControl != 0, mods&glfw.ModSuper != 0 && k.isMac:
		modifiers |= key.ModCtrl
	}
	return modifiers
}

func (k *keyboard) handleKey(code glfw.Key, action glfw.Action, mods glfw.ModifierKey) {
	k.flush()
	if action == glfw.Release {
		return
	}
	stroke := window.Keystroke{
		Name: keyNames[code], Modifiers: k.translateModifiers(mods), Repeat: action == glfw.Repeat,
	}
	if stroke.Name == "" && stroke.Modifiers.Contain(key.ModCtrl) && isPrintable(code) {
		stroke.Name = string(rune(code))
		if k.hasLatinLetters() {
			stroke.Name = strings.ToUpper(k.keyLabel(code))
		}
	}
	k.pendingCode, k.pending = code, stroke
}

func (k *keyboard) handleChar(char rune) {
	stroke := window.Keystroke{Char: char, Repeat: k.pending.Repeat}
	// The Greek layout has a semicolon on a letter key.
	onLetterKey := k.pendingCode >= glfw.KeyA && k.pendingCode <= glfw.KeyZ
	if isPrintable(k.pendingCode) && (onLetterKey || char > unicode.MaxASCII) && !k.hasLatinLetters() {
		stroke.Latin = rune(k.pendingCode)
	}
	k.pendingCode, k.pending = 0, window.Keystroke{}
	k.emit(stroke)
}

// flush emits the pending key event, which no character event has followed.
func (k *keyboard) flush() {
	if k.pending.Name != "" {
		k.emit(k.pending)
	}
	k.pendingCode, k.pending = 0, window.Keystroke{}
}

// isPrintable reports whether a key types a character on a US keyboard. GLFW's code for it is then that character.
func isPrintable(code glfw.Key) bool { return code > glfw.KeySpace && code <= glfw.KeyGraveAccent }

// hasLatinLetters reports whether the layout is Latin. It checks three keys of the home row, each of which has a letter
// on nearly every Latin layout.
func (k *keyboard) hasLatinLetters() bool {
	labels := k.keyLabel(glfw.KeyD) + k.keyLabel(glfw.KeyF) + k.keyLabel(glfw.KeyJ)
	return strings.ContainsFunc(labels, func(r rune) bool { return unicode.Is(unicode.Latin, r) })
}

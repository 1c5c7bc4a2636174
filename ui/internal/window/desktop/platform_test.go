//go:build cgo

package desktop

import (
	"image"
	"slices"
	"testing"

	"gioui.org/f32"
	"gioui.org/io/key"
	"github.com/go-gl/glfw/v3.3/glfw"

	"grid3d/ui/internal/window"
)

// Before GLFW is initialised every call is an error, so each wake-up finds one queued in the binding's error channel.
func TestPostEmptyEventDoesNotPanicOnQueuedError(t *testing.T) {
	if err := catchPanic(func() error { postEmptyEvent(); return nil }); err != nil {
		t.Errorf("a worker would have panicked: %v", err)
	}
	if catchPanic(func() error { glfw.PostEmptyEvent(); return nil }) == nil {
		t.Error("the binding no longer panics, so the waker can use it")
	}
}

func TestDisplayScaleConvertsPointsAndPixels(t *testing.T) {
	retina, highDPI, size := displayScale{2, 2}, displayScale{2, 1}, image.Pt(900, 560)
	if retina.toPixels(10, 20) != f32.Pt(20, 40) || retina.toScreenUnits(size) != size || retina.toDp(size) != size {
		t.Error("on macOS, screen coordinates are not equal to dp")
	}
	if highDPI.toPixels(10, 20) != f32.Pt(10, 20) || highDPI.toScreenUnits(size) != size.Mul(2) ||
		highDPI.toDp(size.Mul(2)) != size {
		t.Error("outside macOS, screen coordinates are not equal to pixels")
	}
}

func TestKeyboardTranslatesPlatformModifiersAndLayouts(t *testing.T) {
	type strokes = []window.Keystroke
	cases := map[string]struct {
		mac   bool
		label string
		code  glfw.Key
		mods  glfw.ModifierKey
		char  rune
		want  strokes
	}{
		"Cmd":           {true, "s", glfw.KeyS, glfw.ModSuper, 0, strokes{{Name: "S", Modifiers: key.ModCtrl}}},
		"Option":        {true, "a", glfw.KeyLeft, glfw.ModAlt, 0, strokes{{Name: "Left", Modifiers: key.ModAlt}}},
		"Windows key":   {false, "s", glfw.KeyS, glfw.ModSuper, 0, nil},
		"AltGr":         {false, "q", glfw.KeyQ, glfw.ModControl | glfw.ModAlt, '@', strokes{{Char: '@'}}},
		"Greek Q":       {false, "φ", glfw.KeyQ, 0, ';', strokes{{Char: ';', Latin: 'Q'}}},
		"Dvorak's ;":    {false, "u", glfw.KeyZ, 0, ';', strokes{{Char: ';'}}},
		"Russian [":     {false, "а", glfw.KeyLeftBracket, 0, 'х', strokes{{Char: 'х', Latin: '['}}},
		"Russian ?":     {false, "а", glfw.Key7, glfw.ModShift, '?', strokes{{Char: '?'}}},
		"keypad's dot":  {false, "a", glfw.KeyKPDecimal, 0, '.', strokes{{Char: '.'}}},
		"keypad's left": {false, "a", glfw.KeyKP4, 0, 0, strokes{{Name: "Left"}}},
	}
	for name, c := range cases {
		var got strokes
		k := keyboard{
			isMac: c.mac, keyLabel: func(glfw.Key) string { return c.label },
			emit: func(stroke window.Keystroke) { got = append(got, stroke) },
		}
		k.handleKey(c.code, glfw.Press, c.mods)
		if c.char != 0 {
			k.handleChar(c.char)
		}
		k.handleKey(c.code, glfw.Release, c.mods)
		if !slices.Equal(got, c.want) {
			t.Errorf("%s: got %+v", name, got)
		}
	}
}

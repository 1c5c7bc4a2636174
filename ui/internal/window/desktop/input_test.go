//go:build cgo

package desktop_test

import (
	"image"
	"image/color"
	"strings"
	"testing"
	"time"

	"grid3d/internal/testutil/xdotool"
)

// X11 keycodes of some letter keys, named by their character on a US keyboard, and of the keypad.
const keyQ, keyO, keyS, keyL, keyN, keyZ, keypad2, keypad4 = "24", "32", "39", "46", "57", "52", "88", "83"

func TestLetterShortcutsWorkOnEveryKeyboardLayout(t *testing.T) {
	requirePrograms(t, "setxkbmap")
	layouts := map[string]struct{ o, n, z string }{
		"ru": {keyO, keyN, keyZ}, "gr": {keyO, keyN, keyZ},
		"fr": {keyO, keyN, "25"}, "us -variant dvorak": {keyS, keyL, "61"},
	}
	for layout, keys := range layouts {
		t.Run(layout, func(t *testing.T) {
			screen := newScreen(t, 1280, 800)
			screen.Run("setxkbmap", strings.Fields(layout)...)
			v := screen.Start(viewerPath(t), "gen:path:3")
			v.Sync()
			v.PressKeys(keys.o, "ctrl+"+keys.n)
			v.WaitUntilIdle("O and Ctrl+N", func(s state) bool { return s.View.Camera.Orthographic && s.Vertices == 4 })
			v.PressKeys(keys.z)
			v.WaitUntilIdle("the top view", func(s state) bool { return s.View.Camera.Elevation == 90 })
			if layout == "ru" {
				v.PressKeys("ctrl+" + keyO)
				v.WaitUntil("the name field", func(s state) bool { return s.Typing })
				v.PressKeys(keyQ, "Return")
				v.WaitUntilIdle("a Russian name", func(s state) bool { return s.Dialog == "Question" })
				v.Click("Discard edits")
				v.WaitUntil("the Cyrillic letter in the message", func(s state) bool {
					return strings.Contains(s.Message, "й")
				})
			}
		})
	}
}

func TestKeypadRespectsNumLock(t *testing.T) {
	v := startViewer(t, "gen:path:5")
	before := v.Sync()
	v.PressKeys(keypad4)
	rotated := v.WaitUntilIdle("a camera rotation", func(s state) bool {
		return s.View.Camera.Azimuth != before.View.Camera.Azimuth
	})
	v.PressKeys("Num_Lock", keypad4)
	if s := v.Sync(); s.Displayed == before.Displayed {
		t.Errorf("the digit 4 did not change the construction from %s", s.Displayed)
	}
	v.PressKeys("slash")
	v.WaitUntil("the search field", func(s state) bool { return s.Typing })
	v.PressKeys(keypad2, "Return")
	v.WaitUntilIdle("vertex 2", func(s state) bool { return s.Details == "Vertex 2" && s.Vertices == rotated.Vertices })
}

func TestOnlyNavigationKeysAutoRepeat(t *testing.T) {
	v := startViewer(t, "gen:path:3")
	v.PressKeys("m")
	before := v.Sync()
	v.HoldKey("minus")
	if zoom := v.Sync().View.Camera.Zoom; zoom > before.View.Camera.Zoom/1.5 {
		t.Errorf("a held key zoomed from %v to only %v", before.View.Camera.Zoom, zoom)
	}
	v.HoldKey("ctrl+n")
	if s := v.Sync(); s.Vertices != 4 {
		t.Errorf("holding Ctrl+N gave %d vertices, want 4", s.Vertices)
	}
	v.RunXdotool("keydown", "o")
	v.WaitUntil("the projection", func(s state) bool { return s.View.Camera.Orthographic })
	deadline := time.Now().Add(1200 * time.Millisecond)
	for ; time.Now().Before(deadline); time.Sleep(5 * time.Millisecond) {
		if !v.CurrentState().View.Camera.Orthographic {
			t.Fatal("holding O toggles the projection repeatedly")
		}
	}
	v.RunXdotool("keyup", "o")
}

func TestBackAndForwardMouseButtonsAreIgnored(t *testing.T) {
	v := startViewer(t, "gen:path:3")
	for _, target := range []image.Point{v.Sync().VertexPositions["1"], v.WaitForControl("Open…")} {
		v.RunXdotool(append(xdotool.MouseMoveArgs(target), "click", "8", "click", "9")...)
	}
	if s := v.Sync(); s.Details != "" || s.Dialog != "" {
		t.Errorf("buttons 8 and 9 selected %q and opened the dialog %q", s.Details, s.Dialog)
	}
}

// pressUntilFocused presses key until control has the focus.
func pressUntilFocused(t *testing.T, v *xdotool.Viewer, key, control string) (s state) {
	t.Helper()
	for range 100 {
		before := v.CurrentState().Focused
		v.PressKeys(key)
		s = v.WaitUntil("the focus to move", func(s state) bool { return s.Focused != before })
		if s.Focused == control {
			return v.Sync()
		}
	}
	t.Fatalf("%s never reached %q", key, control)
	return s
}

func TestTabMovesFocusAndKeysActivateControl(t *testing.T) {
	v := startViewer(t, "gen:path:3")
	isAccent := func(c color.NRGBA) bool { return c.R < 40 && c.B > 150 }
	button := v.Sync().Controls["Open…"]
	unfocusedCount := countPixels(v.CaptureScreen(), button, isAccent)
	pressUntilFocused(t, v, "Tab", "Open…")
	if focusedCount := countPixels(v.CaptureScreen(), button, isAccent); focusedCount < unfocusedCount+100 {
		t.Errorf("the focus added only %d pixels", focusedCount-unfocusedCount)
	}
	v.PressKeys("Return")
	v.WaitUntilIdle("the dialog", func(s state) bool { return s.Dialog == "FileDialog" && s.Focused == "file name" })
	v.PressKeys("Tab", "Tab")
	v.WaitUntilIdle("the focus to stay in the dialog", func(s state) bool { return s.Focused == "Close" })
	v.PressKeys("space")
	v.WaitUntilIdle("the dialog to close", func(s state) bool { return s.Dialog == "" })

	pressUntilFocused(t, v, "Tab", "construction: naive-rods") // initially scrolled out of view
	v.PressKeys("space")
	v.WaitUntilIdle("the construction", func(s state) bool { return s.Displayed == "naive-rods" })
	v.Click("tab: View")
	v.WaitUntilIdle("the click to clear the focus", func(s state) bool { return s.Focused == "" })
	before := pressUntilFocused(t, v, "shift+Tab", "Balls")
	v.PressKeys("Right", "Escape")
	v.WaitUntilIdle("larger balls", func(s state) bool {
		return s.View.BallSize > max(1, before.View.BallSize) && s.View.Camera == before.View.Camera && s.Focused == ""
	})
}

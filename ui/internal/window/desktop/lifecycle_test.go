//go:build cgo

package desktop_test

import (
	"path/filepath"
	"slices"
	"strings"
	"syscall"
	"testing"
	"time"

	"grid3d/internal/testutil/xdotool"
)

func TestViewerStartsWithoutErrorOnEitherGraphicsAPI(t *testing.T) {
	missing := filepath.Join(t.TempDir(), "missing.json")
	for name, variable := range map[string]string{
		"core profile": "GRID3D_OPENGL=core",
		"no EGL":       "__EGL_VENDOR_LIBRARY_FILENAMES=" + missing,
	} {
		t.Run(name, func(t *testing.T) {
			screen := newScreen(t, 1280, 800)
			screen.Env = []string{variable}
			v := screen.Start(viewerPath(t), "gen:petersen")
			failOnErrorMessages(t, v)
			v.Sync()
			v.RunXdotool("windowsize", "--sync", v.WindowID, "1100", "700") // reallocates the overlay
			s := v.Sync()
			screenshot := v.CaptureScreen()
			for id, position := range s.VertexPositions {
				if countPixels(screenshot, squareAround(position, 4), isForeground) < 48 {
					t.Errorf("vertex %s is not drawn at %v", id, position)
				}
			}
			if len(s.VertexPositions) != 10 || countPixels(screenshot, s.Controls["Open…"], isForeground) < 50 {
				t.Errorf("got %d vertices, or the toolbar has no text", len(s.VertexPositions))
			}
			if log := v.Log(); log != "" {
				t.Errorf("standard error has %q", log)
			}
		})
	}
}

func TestDismissedErrorMessageIsStillReported(t *testing.T) {
	v := startViewer(t, "gen:petersen")
	v.PressKeys("ctrl+o")
	v.SubmitText("missing.txt")
	message := v.WaitUntilIdle("the error", func(s state) bool { return s.Message != "" }).Message
	v.PressKeys("Escape")
	s := v.Sync()
	want := []string{message}
	if !strings.Contains(message, "missing.txt") || s.Message != "" || !slices.Equal(s.ErrorMessages, want) {
		t.Errorf("after dismissing %q: Message = %q, ErrorMessages = %q", message, s.Message, s.ErrorMessages)
	}
}

func listRecoveryFiles(config string) []string {
	paths, _ := filepath.Glob(filepath.Join(config, "grid3d", "recovery", "*", "drawing.json"))
	return paths
}

func addVertex(v *xdotool.Viewer) {
	before := v.Sync()
	v.PressKeys("ctrl+n")
	v.WaitUntilIdle("a new vertex", func(s state) bool { return s.Vertices == before.Vertices+1 })
	v.Sync()
}

func TestEditsAreRecoveredAfterSIGTERMAndSIGKILL(t *testing.T) {
	screen := newScreen(t, 1280, 800)
	v := screen.Start(viewerPath(t), "gen:path:3")
	for i, signal := range []syscall.Signal{syscall.SIGTERM, syscall.SIGKILL} {
		addVertex(v)
		if err := v.Process.Signal(signal); err != nil || !v.WaitForExit() {
			t.Fatalf("%v did not terminate the viewer: %v", signal, err)
		}
		v = screen.Start(viewerPath(t), "gen:petersen")
		v.Click("Recover")
		v.WaitUntilIdle("the edits", func(s state) bool {
			return s.Vertices == 4+i && s.Unsaved && strings.HasPrefix(s.Title, "gen:path:3")
		})
	}
	other := newScreen(t, 1280, 800)
	other.ConfigDir = screen.ConfigDir
	if s := other.Start(viewerPath(t)).Sync(); s.Dialog != "" || len(listRecoveryFiles(screen.ConfigDir)) != 1 {
		t.Errorf("a second window shows the dialog %q; recovery files: %v", s.Dialog,
			listRecoveryFiles(screen.ConfigDir))
	}
	v.PressKeys("ctrl+q")
	v.Click("Discard edits")
	if !v.WaitForExit() || len(listRecoveryFiles(screen.ConfigDir)) > 0 {
		t.Errorf("the viewer did not exit, or recovery files remain: %v", listRecoveryFiles(screen.ConfigDir))
	}
}

func TestMinimisedWindowRendersNoFrames(t *testing.T) {
	requirePrograms(t, "openbox")
	screen := newScreen(t, 1280, 800)
	screen.StartWindowManager()
	v := screen.Start(viewerPath(t), "gen:petersen")
	idleFrames := v.Sync().FrameCount
	v.PressKeys("q")
	v.WaitUntil("auto-rotation", func(s state) bool { return s.FrameCount > idleFrames+3 })
	v.RunXdotool("windowminimize", "--sync", v.WindowID)
	frames := -1
	for attempt := 0; frames != v.CurrentState().FrameCount; attempt++ {
		if attempt == 10 {
			t.Fatal("the minimised window still renders frames")
		}
		frames = v.CurrentState().FrameCount
		time.Sleep(time.Second)
	}
	v.RunXdotool("windowactivate", v.WindowID)
	v.WaitUntil("auto-rotation to resume", func(s state) bool { return s.FrameCount > frames+3 })
}

//go:build cgo

package desktop_test

import (
	"image"
	"image/color"
	"os"
	"os/exec"
	"runtime/debug"
	"slices"
	"sync"
	"testing"

	"grid3d/internal/testutil/xdotool"
)

type state = xdotool.State

var buildDir string

// buildViewer builds the real program once, with the race detector if the tests have it, and returns its path.
var buildViewer = sync.OnceValues(func() (string, error) {
	info, _ := debug.ReadBuildInfo()
	if slices.Contains(info.Settings, debug.BuildSetting{Key: "-race", Value: "true"}) {
		return xdotool.Build(buildDir, "-race")
	}
	return xdotool.Build(buildDir)
})

func TestMain(m *testing.M) {
	var err error
	buildDir, err = os.MkdirTemp("", "grid3d-window")
	if err != nil {
		panic(err)
	}
	defer os.RemoveAll(buildDir) //nolint:errcheck // a temporary directory
	m.Run()
}

func viewerPath(t testing.TB) string {
	t.Helper()
	path, err := buildViewer()
	if err != nil {
		t.Fatal(err)
	}
	return path
}

// requirePrograms skips the test unless all of programs are installed.
func requirePrograms(t testing.TB, programs ...string) {
	t.Helper()
	for _, name := range programs {
		if _, err := exec.LookPath(name); err != nil {
			t.Skipf("%s is not installed", name)
		}
	}
}

func newScreen(t testing.TB, width, height int) *xdotool.Screen {
	t.Helper()
	if !xdotool.IsAvailable() {
		t.Skip("Xvfb and xdotool are needed; make test installs them")
	}
	return xdotool.NewScreen(t, width, height)
}

func startViewer(t testing.TB, args ...string) *xdotool.Viewer {
	t.Helper()
	v := newScreen(t, 1280, 800).Start(viewerPath(t), args...)
	v.Sync()
	return v
}

// failOnErrorMessages fails the test if v has shown any error message by the time the test ends.
func failOnErrorMessages(t *testing.T, v *xdotool.Viewer) {
	t.Helper()
	t.Cleanup(func() {
		for _, message := range v.CurrentState().ErrorMessages {
			t.Errorf("the viewer showed the error %q", message)
		}
	})
}

// scrollToRow scrolls the construction list until the row control is fully visible, and returns its centre.
func scrollToRow(v *xdotool.Viewer, control string) image.Point {
	const scrollsPerDirection = 8
	for attempt := range 3 * scrollsPerDirection {
		s := v.Sync()
		row, list := s.Controls[control], s.Controls["constructions"]
		if !row.Empty() && row.Min.Y > list.Min.Y && (row.Max.Y < list.Max.Y || row.Min.Y > list.Max.Y) { // or pinned
			break
		}
		wheel := "4"
		if attempt >= scrollsPerDirection {
			wheel = "5"
		}
		v.RunXdotool(append(xdotool.MouseMoveArgs(v.WaitForControl("constructions")), "click", "--repeat", "5",
			"--delay", "1", wheel)...)
	}
	return v.WaitForControl(control)
}

// countPixels returns the number of pixels in area for which matches is true.
func countPixels(img *image.NRGBA, area image.Rectangle, matches func(color.NRGBA) bool) (n int) {
	for y := area.Min.Y; y < area.Max.Y; y++ {
		for x := area.Min.X; x < area.Max.X; x++ {
			if matches(img.NRGBAAt(x, y)) {
				n++
			}
		}
	}
	return n
}

func isFaultRed(c color.NRGBA) bool   { return c.R > 170 && c.G < 50 && c.B < 60 }
func isForeground(c color.NRGBA) bool { return min(c.R, c.G, c.B) < 200 }

func squareAround(p image.Point, radius int) image.Rectangle {
	return image.Rectangle{Min: p, Max: p}.Inset(-radius)
}

func writeFile(t *testing.T, path, text string) {
	t.Helper()
	if err := os.WriteFile(path, []byte(text), 0o600); err != nil {
		t.Fatal(err)
	}
}

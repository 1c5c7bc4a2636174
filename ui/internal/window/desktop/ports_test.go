//go:build cgo && ports

package desktop_test

import (
	"image"
	"image/color"
	"path/filepath"
	"strings"
	"testing"

	"grid3d/formats"
	"grid3d/internal/testutil/xdotool"
)

// runSmokeTest opens a file, switches to a construction with faults, orbits and saves.
func runSmokeTest(t *testing.T, v *xdotool.Viewer) {
	t.Helper()
	v.Sync()
	writeFile(t, filepath.Join(v.Dir, "k5.txt"), "a b\na c\na d\na e\nb c\nb d\nb e\nc d\nc e\nd e\n")
	v.Click("Open…")
	v.Click("file: k5.txt")
	v.Click("Accept")
	s := v.WaitUntilIdle("the file", func(s state) bool {
		return s.Edges == 10 && strings.HasPrefix(s.Title, "k5.txt")
	})
	screenshot := v.CaptureScreen()
	for id, position := range s.VertexPositions {
		if countPixels(screenshot, squareAround(position, 4), isForeground) < 48 {
			t.Errorf("vertex %s is not drawn at %v", id, position)
		}
	}
	if countPixels(screenshot, s.Controls["Open…"], isForeground) < 50 ||
		countPixels(screenshot, s.Controls["scene"], isFaultRed) > 0 {
		t.Error("the toolbar has no text, or a valid drawing is red")
	}

	v.PressKeys("ctrl+o")
	v.SubmitText("gen:complete:8")
	v.WaitUntilIdle("the family", func(s state) bool { return s.Vertices == 8 })
	v.ClickAt(scrollToRow(v, "construction: naive-rods"))
	s = v.WaitUntilIdle("faults", func(s state) bool { return s.Displayed == "naive-rods" && s.Faults > 0 })

	corner := s.Controls["scene"].Min.Add(image.Pt(30, 120))
	v.Drag("1", corner, corner.Add(image.Pt(90, 0)))
	v.RunXdotool("mouseup", "1")
	if v.Sync().View.Camera.Azimuth == s.View.Camera.Azimuth {
		t.Error("a drag did not orbit")
	}
	if n := countPixels(v.CaptureScreen(), s.Controls["scene"], isFaultRed); n < 200 {
		t.Errorf("only %d red pixels", n)
	}

	v.PressKeys("ctrl+s")
	v.SubmitText("saved.json")
	v.WaitUntil("the save", func(s state) bool { return strings.HasPrefix(s.Message, "Saved") })
	saved, err := formats.Open(filepath.Join(v.Dir, "saved.json"), formats.Options{})
	if err != nil || saved.Drawing.Algorithm != "naive-rods" {
		t.Fatalf("saved %+v, %v", saved, err)
	}
}

// checkSimilarImages compares two screenshots within area, strictly enough to detect a wrong gamma or a flip.
func checkSimilarImages(t *testing.T, got, want *image.NRGBA, area image.Rectangle) {
	t.Helper()
	differs := func(a, b color.NRGBA) bool { return max(a.G, b.G)-min(a.G, b.G) > 24 }
	diffCount := 0
	for y := area.Min.Y; y < area.Max.Y; y++ {
		for x := area.Min.X; x < area.Max.X; x++ {
			if differs(got.NRGBAAt(x, y), want.NRGBAAt(x, y)) {
				diffCount++
			}
		}
	}
	if diffCount > area.Dx()*area.Dy()/200 {
		t.Errorf("%d pixels differ from those of OpenGL ES", diffCount)
	}
}

// macOS provides only this kind of context.
func TestPortToCoreProfile(t *testing.T) {
	screen := newScreen(t, 1280, 800)
	screen.Env = []string{
		"GRID3D_OPENGL=core", "MESA_GL_VERSION_OVERRIDE=3.3FC", "MESA_GLSL_VERSION_OVERRIDE=330",
		"__EGL_VENDOR_LIBRARY_FILENAMES=" + filepath.Join(t.TempDir(), "none.json"), // prevents a fallback to ES
	}
	v := screen.Start(viewerPath(t), "gen:petersen")
	failOnErrorMessages(t, v)
	v.Sync()
	checkSimilarImages(t, v.CaptureScreen(), startViewer(t, "gen:petersen").CaptureScreen(),
		image.Rect(0, 0, 1280, 800))
	runSmokeTest(t, v)
}

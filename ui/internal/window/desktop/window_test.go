//go:build cgo

package desktop_test

import (
	"context"
	"image"
	"image/png"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"grid3d/formats"
	"grid3d/internal/testutil/xdotool"
	"grid3d/model"
)

// crossableDrawing has two edges that cross when d moves to z = 0.
const crossableDrawing = `{"vertices": [{"id": "a", "at": [0, 0, 0]}, {"id": "b", "at": [4, 0, 0]},
 {"id": "c", "at": [2, -2, 0]}, {"id": "d", "at": [2, 2, 3]}],
 "edges": [{"source": "a", "target": "b"}, {"source": "c", "target": "d"}]}`

func TestDefaultExampleIsRenderedAtProjectedPositions(t *testing.T) {
	v := startViewer(t)
	s := v.Sync()
	title := v.RunXdotool("getwindowname", v.WindowID)
	if !strings.Contains(title, "grid3d") || s.Faults != 0 || s.Vertices == 0 {
		t.Fatalf("title %q, %d vertices, %d faults", title, s.Vertices, s.Faults)
	}
	screenshot := v.CaptureScreen()
	for id, position := range s.VertexPositions {
		if n := countPixels(screenshot, squareAround(position, 4), isForeground); n < 48 {
			t.Errorf("vertex %s at %v has only %d dark pixels", id, position, n)
		}
	}
	if n := countPixels(screenshot, s.Controls["scene"], isFaultRed); n > 0 {
		t.Errorf("a valid drawing has %d red pixels", n)
	}
}

func TestFaultsAreRenderedAndClickCentresCamera(t *testing.T) {
	v := startViewer(t, "gen:complete:8")
	v.PressKeys("Down")
	v.WaitUntilIdle("the next construction", func(s state) bool { return s.Displayed != "pathwidth" && s.Faults == 0 })
	v.ClickAt(scrollToRow(v, "construction: naive-rods"))
	s := v.WaitUntilIdle("faults", func(s state) bool { return s.Displayed == "naive-rods" && s.Faults > 0 })
	if n := countPixels(v.CaptureScreen(), s.Controls["scene"], isFaultRed); n < 200 {
		t.Errorf("only %d red pixels", n)
	}
	v.Click("fault 0")
	v.WaitUntilIdle("the camera animation", func(after state) bool {
		return after.Details == "Fault 1" && after.View.Camera.Zoom > s.View.Camera.Zoom
	})
	if n := countPixels(v.CaptureScreen(), squareAround(v.WaitForControl("scene"), 16), isFaultRed); n < 100 {
		t.Errorf("the fault is not centred: %d red pixels", n)
	}
	v.ClickAt(scrollToRow(v, "construction: tree"))
	v.WaitUntilIdle("a refusal", func(s state) bool {
		return strings.Contains(s.Problem, "not a forest") && s.Displayed == "naive-rods"
	})
}

func TestCameraRespondsToMouseAndKeys(t *testing.T) {
	v := startViewer(t, "gen:petersen")
	before, centre := v.Sync(), v.WaitForControl("scene")
	corner := before.Controls["scene"].Min.Add(image.Pt(30, 120))
	v.Drag("1", corner, corner.Add(image.Pt(90, 0)))
	v.RunXdotool("mouseup", "1")
	orbited := v.WaitUntilIdle("an orbit", func(s state) bool {
		return s.View.Camera.Azimuth != before.View.Camera.Azimuth
	})

	v.Drag("3", centre, centre.Add(image.Pt(40, 20)))
	v.RunXdotool("mouseup", "3")
	panned := v.WaitUntilIdle("a pan", func(s state) bool {
		return s.VertexPositions["0"].X > orbited.VertexPositions["0"].X+30
	})

	v.RunXdotool(append(xdotool.MouseMoveArgs(panned.VertexPositions["0"]), "click", "--repeat", "3", "--delay", "30",
		"4")...)
	zoomed := v.WaitUntilIdle("a zoom", func(s state) bool { return s.View.Camera.Zoom > 1.6*panned.View.Camera.Zoom })
	if !zoomed.VertexPositions["0"].In(squareAround(panned.VertexPositions["0"], 4)) {
		t.Errorf("zooming moved the vertex under the pointer from %v to %v", panned.VertexPositions["0"],
			zoomed.VertexPositions["0"])
	}
	v.PressKeys("z", "l", "s")
	v.WaitUntilIdle("the top view", func(s state) bool {
		return s.View.Camera.Elevation == 90 && s.View.Camera.Orthographic && s.View.Show.Labels && s.View.TrueScale
	})
	v.RunXdotool("windowsize", v.WindowID, "1000", "600")
	v.WaitUntilIdle("a resize", func(s state) bool {
		return s.Controls["scene"].Dy() == before.Controls["scene"].Dy()-200
	})
	v.PressKeys("question")
	v.WaitUntilIdle("the help dialog", func(s state) bool { return s.Dialog == "HelpDialog" })
}

func TestHugeCoordinatesDoNotJitter(t *testing.T) {
	v := startViewer(t, "gen:path:5000", "-a", "moment")
	v.PressKeys("m", "s", "slash")
	v.SubmitText("90")
	v.PressKeys("Escape")
	v.Sync()
	v.PressKeys("Escape")
	v.Sync()
	v.PressKeys(slices.Repeat([]string{"plus"}, 66)...)
	// Adjacent vertices are 1e-7 of the scene apart, which is below single precision.
	for range 3 {
		v.PressKeys("Left")
		s, screenshot := v.Sync(), v.CaptureScreen()
		visibleCount := 0
		for id, position := range s.VertexPositions {
			if !position.In(s.Controls["scene"].Inset(40)) {
				continue
			}
			visibleCount++
			if countPixels(screenshot, squareAround(position, 5), isForeground) < 90 {
				t.Fatalf("vertex %s is not drawn at %v", id, position)
			}
		}
		if visibleCount < 2 {
			t.Fatalf("only %d vertices are in view", visibleCount)
		}
	}
}

func TestVertexMoveIsVerifiedUndoneAndSavedOnQuit(t *testing.T) {
	path := filepath.Join(t.TempDir(), "two.json")
	writeFile(t, path, crossableDrawing)
	v := startViewer(t, path)
	v.PressKeys("x")
	s := v.WaitUntilIdle("the side view", func(s state) bool { return s.View.Camera.Elevation == 0 })
	v.ClickAt(s.VertexPositions["d"])
	v.WaitUntilIdle("the selection", func(s state) bool { return s.Details == "Vertex d" })
	v.Drag("1", s.VertexPositions["d"], image.Pt(s.VertexPositions["d"].X, s.VertexPositions["c"].Y))
	v.WaitUntil("a fault during the drag", func(s state) bool { return s.Faults == 1 })
	v.RunXdotool("mouseup", "1")

	v.PressKeys("ctrl+z")
	v.WaitUntilIdle("undo", func(s state) bool { return s.Faults == 0 && !s.Unsaved })
	v.Click("coordinates")
	v.SubmitText("2, 2, 0")
	v.WaitUntilIdle("typed coordinates", func(s state) bool { return s.Faults == 1 && s.Unsaved })
	v.PressKeys("ctrl+z")
	v.WaitUntilIdle("undo of the typed move", func(s state) bool { return s.Faults == 0 && !s.Unsaved })
	v.PressKeys("ctrl+y")
	v.WaitUntilIdle("redo", func(s state) bool { return s.Faults == 1 && s.Unsaved })

	v.PressKeys("ctrl+q")
	v.Click("Save edits")
	v.SubmitText("edited.json")
	if !v.WaitForExit() {
		t.Fatal("the viewer did not quit")
	}
	doc, err := formats.Open(filepath.Join(filepath.Dir(path), "edited.json"), formats.Options{})
	if err != nil || doc.Drawing.Vertices[3].At != (model.Point{2, 2, 0}) || doc.Drawing.View == nil {
		t.Fatalf("saved %+v, %v", doc, err)
	}
}

func TestOpenReloadsChangedFileAndHandlesParseError(t *testing.T) {
	v := startViewer(t, "gen:path:3")
	path := filepath.Join(v.Dir, "graph.txt")
	writeFile(t, path, "a b\nb c\nc d\n")
	v.Click("Open…")
	v.Click("file: graph.txt")
	v.Click("Accept")
	v.WaitUntilIdle("the file", func(s state) bool {
		return s.Vertices == 4 && strings.HasPrefix(s.Title, "graph.txt")
	})
	writeFile(t, path, "a b\nb c\nc d\nd e\n")
	v.WaitUntilIdle("the reload", func(s state) bool { return s.Vertices == 5 })

	writeFile(t, filepath.Join(v.Dir, "bad.graphml"), "<graphml><graph><node")
	v.PressKeys("ctrl+o")
	v.SubmitText("bad.graphml")
	v.WaitUntilIdle("the reading dialog", func(s state) bool { return s.Dialog == "ReadingDialog" })
	v.Click("Cancel")
	v.WaitUntilIdle("the drawing to be kept", func(s state) bool { return s.Dialog == "" && s.Vertices == 5 })
}

func TestAmbiguousFilePromptsAndPastedTextOpens(t *testing.T) {
	path := filepath.Join(t.TempDir(), "pairs.csv")
	writeFile(t, path, "Pupil,Tutor\nAnn,Bo\nBo,Cy\n")
	v := startViewer(t, path)
	v.Click("read header: no")
	v.Click("Open")
	v.WaitUntilIdle("the first row as an edge", func(s state) bool { return s.Edges == 3 && s.Dialog == "" })
	v.PressKeys("slash")
	v.SubmitText("graph{a--b}")
	v.PressKeys("ctrl+a", "ctrl+c", "Escape")
	v.Sync()
	v.PressKeys("ctrl+v")
	v.WaitUntilIdle("the pasted graph", func(s state) bool {
		return s.Edges == 1 && strings.HasPrefix(s.Title, "pasted")
	})
}

func TestSlidersDividersAndLinksRespondToMouse(t *testing.T) {
	v := startViewer(t, "gen:cycle:30")
	drag := func(control string, delta image.Point) {
		from := v.WaitForControl(control)
		v.Drag("1", from, from.Add(delta))
		v.RunXdotool("mouseup", "1")
	}
	v.PressKeys("m", "w")
	before := v.Sync()
	drag("divider 0", image.Pt(0, -100))
	v.RunXdotool(append(xdotool.MouseMoveArgs(v.WaitForControl("2D pane")), "click", "4")...)
	v.WaitUntilIdle("a larger, zoomed 2D pane", func(s state) bool {
		return s.Controls["2D pane"].Dy() > before.Controls["2D pane"].Dy()+90 && s.ChartZoom > 1
	})
	v.Click("tab: View")
	v.Click("slab: z")
	drag("Balls", image.Pt(40, 0))
	v.WaitUntilIdle("a slab of larger balls", func(s state) bool {
		return s.VisibleVertices < 15 && s.View.BallSize > 1.5
	})
	v.Click("slab: off")
	v.PressKeys("slash")
	v.SubmitText("7")
	v.Click("neighbour: 8")
	v.PressKeys("ctrl+k")
	v.WaitUntilIdle("a neighbourhood", func(s state) bool { return s.Details == "Vertex 8" && s.VisibleVertices == 3 })
}

func TestExportAsksBeforeOverwriting(t *testing.T) {
	v := startViewer(t, "gen:complete:5")
	path := filepath.Join(v.Dir, "complete-5-pathwidth.png")
	writeFile(t, path, "old")
	v.PressKeys("ctrl+p")
	v.WaitUntilIdle("the preview", func(s state) bool { return s.Dialog == "ExportDialog" })
	v.Click("size")
	v.SubmitText("320x200")
	v.WaitUntilIdle("the question", func(s state) bool { return s.Dialog == "Question" })
	if text, _ := os.ReadFile(path); string(text) != "old" {
		t.Fatal("the file was overwritten before the answer")
	}
	v.Click("Replace")
	v.WaitUntilIdle("the export", func(s state) bool { return strings.HasPrefix(s.Message, "Saved") })
	file, err := os.Open(path)
	if err != nil {
		t.Fatal(err)
	}
	defer file.Close() //nolint:errcheck // only read
	if config, err := png.DecodeConfig(file); err != nil || config.Width != 320 || config.Height != 200 {
		t.Fatalf("exported %+v, %v", config, err)
	}
}

func TestPresentationFits720pAndThemePersists(t *testing.T) {
	screen := newScreen(t, 1280, 720)
	v := screen.Start(viewerPath(t), "gen:cycle:8")
	v.Sync()
	v.PressKeys("d", "t")
	v.WaitUntilIdle("the lesson", func(s state) bool { return s.Step == 0 })
	v.Click("Forward")
	v.WaitUntilIdle("a step", func(s state) bool { return s.Step == 1 })
	v.PressKeys("p")
	s := v.WaitUntilIdle("presenting", func(s state) bool { return s.Controls["Open…"].Empty() })
	corner := v.CaptureScreen().NRGBAAt(s.Controls["scene"].Min.X+3, 300)
	if corner.R > 40 || !s.Controls["Forward"].In(image.Rect(0, 0, 1280, 720)) {
		t.Errorf("background %v, Forward at %v", corner, s.Controls["Forward"])
	}
	v.PressKeys("ctrl+q")
	if !v.WaitForExit() {
		t.Fatal("the viewer did not quit")
	}
	if style := screen.Start(viewerPath(t)).Sync().View.Style; style != model.StyleDark {
		t.Errorf("the restored style is %s, want dark", style)
	}
}

func TestStoppingSearchKeepsBestDrawing(t *testing.T) {
	v := newScreen(t, 1280, 800).Start(viewerPath(t), "gen:complete:14", "-a", "smallest", "--budget", "1h")
	v.Click("Stop")
	v.WaitUntilIdle("the best so far", func(s state) bool {
		return s.Displayed == "smallest" && s.Faults == 0 && !s.Busy
	})
}

func TestMissingDisplayOrOpenGLSuggestsDrawCommand(t *testing.T) {
	noVendor := "__EGL_VENDOR_LIBRARY_FILENAMES=" + filepath.Join(t.TempDir(), "none.json")
	cases := map[string][]string{
		"no display":    {"DISPLAY="},
		"a bad display": {"DISPLAY=nonsense"},
		"no OpenGL":     {"DISPLAY=" + newScreen(t, 320, 240).Display, noVendor, "MESA_GL_VERSION_OVERRIDE=2.1"},
	}
	path := viewerPath(t)
	ctx, cancel := context.WithTimeout(t.Context(), time.Minute) // a viewer that opens would never exit
	defer cancel()
	for name, environment := range cases {
		command := exec.CommandContext(ctx, path)
		command.Env = append(append(os.Environ(), "XDG_CONFIG_HOME="+t.TempDir()), environment...)
		out, _ := command.CombinedOutput()
		suggestsDraw := strings.Contains(string(out), "grid3d draw")
		panicked := strings.Contains(string(out), "goroutine")
		if command.ProcessState.ExitCode() != 2 || !suggestsDraw || panicked {
			t.Errorf("%s: status %d, output:\n%s", name, command.ProcessState.ExitCode(), out)
		}
	}
}

//go:build cgo

package desktop_test

import (
	"image"
	"image/color"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"grid3d/algos"
	"grid3d/model"
)

func TestXCrossingIsMarkedInBothPanesAndRemovedByDrag(t *testing.T) {
	layout := filepath.Join(t.TempDir(), "crossed.tracks")
	if err := os.WriteFile(layout, []byte("0 1\n2 3\n"), 0o600); err != nil {
		t.Fatal(err)
	}
	v := startViewer(t, "gen:cycle:4", "--tracks", layout)
	s := v.WaitUntilIdle("an X-crossing", func(s state) bool { return s.Faults == 1 && !s.Controls["2D pane"].Empty() })
	pane, screenshot := s.Controls["2D pane"], v.CaptureScreen()
	if countPixels(screenshot, pane, isFaultRed) == 0 || countPixels(screenshot, s.Controls["scene"], isFaultRed) == 0 {
		t.Error("the 2D or 3D pane has no pixel in the fault colour")
	}

	// The first pixel in the first track's blue belongs to vertex 0.
	isBlue := func(c color.NRGBA) bool { return c.R < 20 && c.B > 160 }
	from := pane.Min
	for countPixels(screenshot, image.Rectangle{Min: from, Max: from.Add(image.Pt(1, 1))}, isBlue) == 0 {
		from.Y++
		if from.Y == pane.Max.Y {
			from = image.Pt(from.X+1, pane.Min.Y)
		}
		if from.X == pane.Max.X {
			t.Fatal("the 2D pane has no vertex of the first track")
		}
	}
	v.Drag("1", from, image.Pt(pane.Max.X-2, from.Y))
	v.RunXdotool("mouseup", "1")
	v.WaitUntilIdle("a crossing-free layout", func(s state) bool { return s.Faults == 0 && s.Unsaved })
	v.PressKeys("ctrl+z")
	v.WaitUntilIdle("the crossing again", func(s state) bool { return s.Faults == 1 && !s.Unsaved })
}

func TestTypedGraphIsAnnotatedAndExported(t *testing.T) {
	v := startViewer(t, "gen:petersen")
	v.Click("New")
	v.WaitUntil("the edge editor's focus", func(s state) bool { return s.Typing && s.Vertices == 0 })
	v.RunXdotool("type", "a-b-c-a")
	v.PressKeys("Return")
	v.RunXdotool("type", "c d, e")
	s := v.WaitUntilIdle("the typed graph", func(s state) bool { return s.Vertices == 5 && s.Edges == 4 })
	v.ClickAt(s.VertexPositions["e"])
	v.Click("Hide")
	v.WaitUntilIdle("a hidden vertex", func(s state) bool { return s.VisibleVertices == 4 })
	v.Click("Export…")
	v.Click("style: ink")
	v.Click("printed width")
	v.SubmitText("2in")
	s = v.WaitUntilIdle("the export", func(s state) bool { return strings.HasPrefix(s.Message, "Saved") })
	if s.View.Style != model.StyleInk || s.View.Figure.Width != 144 {
		t.Errorf("the view is %+v", s.View)
	}
}

func TestConstructionListSearchesAndPersistsCollapsedGroups(t *testing.T) {
	screen := newScreen(t, 1024, 700)
	if err := os.Remove(screen.SettingsPath()); err != nil {
		t.Fatal(err)
	}
	v := screen.Start(viewerPath(t), "gen:petersen")
	first := v.Sync()
	for _, entry := range algos.Constructions() {
		row := first.Controls["construction: "+entry.Name]
		if entry.Featured && (row.Dy() < 15 || !row.In(image.Rect(0, 0, 1024, 700))) {
			t.Errorf("%s is at %v", entry.Name, row)
		}
	}
	search := func(text string) {
		v.PressKeys("ctrl+shift+f")
		v.WaitUntil("the field", func(s state) bool { return s.Typing })
		v.RunXdotool("type", text)
	}
	search("lids")
	v.PressKeys("Return", "Escape")
	if s := v.Sync(); s.View != first.View || s.Requested != first.Requested || s.Typing {
		t.Errorf("a search without a match changed the state to %+v", s)
	}
	search("moment")
	v.PressKeys("Down", "Return")
	v.WaitUntilIdle("the second match", func(s state) bool { return s.Displayed == "modp" && !s.Typing })

	v.Click("Got it")
	v.ClickAt(scrollToRow(v, "group: Any graph, straight"))
	v.Sync()
	v.PressKeys("ctrl+q")
	if !v.WaitForExit() {
		t.Fatal("the viewer did not quit")
	}
	next := screen.Start(viewerPath(t), "gen:petersen", "-a", "moment").Sync().Controls
	if !next["Got it"].Empty() || !next["construction: modp"].Empty() || next["construction: moment"].Empty() {
		t.Errorf("want no banner, and only the selected row of the collapsed group; got %v", next)
	}
}

func TestLegendClickSelectsAndConditionHides(t *testing.T) {
	path := filepath.Join(t.TempDir(), "roads.csv")
	writeFile(t, path, "source,target,kind\na,b,lane\nb,c,road\nb,d,road\n")
	v := startViewer(t, path)
	v.Click("tab: View")
	v.Click("edge colour by attribute: kind")
	v.Click("scene legend 0: kind=road")
	v.WaitUntilIdle("two selected edges", func(s state) bool { return s.Details == "Edges b–c and b–d" })
	v.Click("condition")
	v.WaitUntil("the field's focus", func(s state) bool { return s.Typing })
	v.RunXdotool("type", "degree>2")
	v.Click("condition: Hide")
	v.WaitUntilIdle("a hidden vertex", func(s state) bool { return s.VisibleVertices == 3 })
}

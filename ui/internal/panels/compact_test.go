package panels

import (
	"fmt"
	"image"
	"math"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"gioui.org/unit"

	"grid3d/algos/verify"
	"grid3d/scene"
	"grid3d/ui/internal/state/settings"
)

var portrait, landscape = image.Pt(390, 844), image.Pt(844, 390)

const minTargetSize, minFontSize = 44, 14

// expectTouchSizes checks that every label is legible, and that every control is a touch target within the window's
// width. Subscripts, which have at most 2 characters here, are exempt.
func (h *harness) expectTouchSizes(screen string) {
	h.t.Helper()
	h.panels.widgets.onLabel = func(text string, textSize unit.Sp) {
		if size := math.Round(float64(textSize) * float64(compactScale)); len(text) > 2 && size < minFontSize {
			h.t.Errorf("%s: the font size of %q is %g, want at least %d", screen, text, size, minFontSize)
		}
	}
	h.layOut()
	for _, node := range h.router.AppendSemantics(nil) {
		id, bounds := node.Desc.Description, node.Desc.Bounds
		if id != "" && min(bounds.Dx(), bounds.Dy()) < minTargetSize {
			h.t.Errorf("%s: the size of %q is %v, want at least %d", screen, id, bounds.Size(), minTargetSize)
		}
		if id != "" && !h.Comparison().IsOpen() && (bounds.Min.X < 0 || bounds.Max.X > h.size.X) {
			h.t.Errorf("%s: %q is at %v, outside the window", screen, id, bounds)
		}
	}
}

// expectTouchSizesInList is expectTouchSizes at every scroll position of the list with id.
func (h *harness) expectTouchSizesInList(id string) {
	h.t.Helper()
	list := h.panels.widgets.listState(id)
	for range 100 {
		if h.expectTouchSizes(id); !list.Position.BeforeEnd {
			h.runAction(func() { list.ScrollTo(0) })
			return
		}
		list.Position.Offset += h.size.Y / 3
		h.layOut()
	}
	h.t.Fatalf("the list %q has no end", id)
}

func TestCompactLayoutHasLegibleTextAndTouchTargets(t *testing.T) {
	path := filepath.Join(t.TempDir(), "roads.csv")
	if err := os.WriteFile(path, []byte("source,target,kind\na,b,lane\nb,c,road\nb,d,road\n"), 0o600); err != nil {
		t.Fatal(err)
	}
	for _, size := range []image.Point{portrait, landscape, {X: 360, Y: 560}, {X: 667, Y: 330}} {
		t.Run(fmt.Sprint(size), func(t *testing.T) {
			h := startPanels(t, path, size)
			h.expectTouchSizes("picture")
			h.tap("Lesson", "Forward", "Chart")
			h.expectTouchSizes("lesson")
			h.tap("Close lesson", "Menu")
			h.expectTouchSizesInList(groupListID)
			h.runAction(func() { h.Selection().Select(scene.NewItem(scene.VertexItem, 1, 0)) })
			h.tap("menu: Details")
			for _, tab := range []settings.Tab{
				settings.DrawingTab, settings.InspectTab, settings.ViewTab, settings.EdgesTab,
			} {
				h.tap("tab: " + string(tab))
				h.expectTouchSizesInList(string(tab))
			}
			h.tap("menu: More")
			h.expectTouchSizesInList("commands")
			h.tap("Side by side")
			h.expectTouchSizes("side by side")
			for listID, open := range map[string]func(){
				"export": func() { h.Export().Open(".pdf") }, "family controls": h.OpenFamilyDialog,
				"help": h.Dialogs().ShowHelp, "share": h.Share().Open, "read controls": h.Files().ReadAs,
			} {
				h.runAction(open)
				h.expectTouchSizesInList(listID)
				h.runAction(h.Dialogs().Close)
			}
			h.runAction(h.Comparison().Toggle)
			h.expectTouchSizes("table")
			h.tap("Plot")
			h.expectTouchSizes("plot")
		})
	}
}

func TestCompactLessonSurvivesRotation(t *testing.T) {
	h := startPanels(t, "gen:grid:3x4", portrait)
	h.tap("Lesson", "Forward", "Forward", "Back")
	picture, caption := h.findControl("scene"), h.findLabels(h.Lesson().CurrentStep().Title)[0]
	if picture.Dx() != portrait.X || caption.Min.Y < picture.Max.Y || h.findControl("Forward").Min.Y < caption.Min.Y {
		t.Errorf("portrait: the picture is at %v, the caption at %v and Forward at %v",
			picture, caption, h.findControl("Forward"))
	}
	h.panels.widgets.onLabel = func(text string, textSize unit.Sp) { // a chart's sizes are in pixels
		if text == "bag" && textSize != bodyTextSize && textSize < minFontSize { // the caption has the word too
			t.Errorf("the font size of the axis title is %g, want at least %d", textSize, minFontSize)
		}
	}
	h.tap("Chart")
	if chart := h.findControl("2D pane"); chart.Overlaps(h.findControl("scene")) || chart.Dy() < 200 {
		t.Errorf("portrait: the chart is at %v and the picture at %v", chart, h.findControl("scene"))
	}
	h.runAction(func() { h.size = landscape })
	h.tap("Chart")
	picture = h.findControl("scene")
	if picture.Dx() < landscape.X/2 || h.findControl("Back").Min.X < picture.Max.X || h.Lesson().Index() != 1 {
		t.Errorf("landscape: step %d has its picture at %v and Back at %v",
			h.Lesson().Index(), picture, h.findControl("Back"))
	}
}

func TestMenuOpensForFocusAndClosesForCommands(t *testing.T) {
	h := startPanels(t, "gen:grid:3x4", portrait)
	h.tap("Menu", "construction: wrap")
	if got := h.Store().Current().Construction; got != "wrap" || !h.Workspace().IsMenuOpen() {
		t.Errorf("construction = %q and IsMenuOpen = %t, want wrap and true", got, h.Workspace().IsMenuOpen())
	}
	h.tap("menu: More", "Lesson")
	if !h.Lesson().IsOpen() || h.Workspace().IsMenuOpen() {
		t.Error("Lesson did not replace the menu with the lesson")
	}
	h.tap("Menu")
	h.runAction(h.HandleEscape)
	if !h.Lesson().IsOpen() || h.Workspace().IsMenuOpen() {
		t.Error("Escape did not close the menu alone")
	}
	h.tap("Menu", "New")
	if got := h.panels.FocusedID(); got != edgesFieldID {
		t.Errorf("after New, the focus is on %q, want %q", got, edgesFieldID)
	}
}

func TestTapNearVertexSelectsIt(t *testing.T) {
	h := startPanels(t, "gen:path:1", portrait)
	pane := h.Viewport().Main()
	projection, ball := h.Viewport().Projection(pane), pane.Scene().Balls[0]
	centre := projection.Project(ball.Centre)
	position := image.Pt(int(centre.X+projection.Radius(ball.Radius, centre))+18, int(centre.Y)).Add(pane.Area().Min)
	h.tapAt(position)
	if title := h.Selection().Details().Title.Text; !strings.HasPrefix(title, "Vertex") {
		t.Fatalf("a tap 18 px from a vertex selected %q", title)
	}
	h.tap("selection")
	h.findControl(vertexSearchID)
}

func TestCompactLayoutShowsExercise(t *testing.T) {
	for _, size := range []image.Point{portrait, landscape, {X: 360, Y: 520}} {
		h := startPanels(t, "gen:complete:5", size)
		exercise := verify.Exercise{Limits: map[verify.Target]uint64{verify.TargetTracks: 4}}
		for _, action := range []func(){
			func() { h.Exercise().SetExercise(exercise) }, h.Settings().ToggleChart, h.Workspace().ToggleMenu,
		} {
			h.runAction(action)
			h.expectTouchSizes("exercise")
			if bar := h.findControl("exercise"); !bar.In(image.Rectangle{Max: size}) {
				t.Errorf("the exercise is at %v in a window of %v", bar, size)
			}
		}
	}
}

package panels

import (
	"image"
	"slices"
	"strings"
	"testing"

	"grid3d/algos"
	"grid3d/model"
	"grid3d/ui/internal/state/statetest"
	"grid3d/ui/internal/state/viewport"
)

// tallWindow is high enough to show every row of every list.
var tallWindow = image.Pt(1400, 6000)

func TestListHasOneRowPerConstruction(t *testing.T) {
	for _, input := range []string{"gen:petersen", "gen:cycle:6", "gen:flat-series-parallel:14"} {
		h := startPanels(t, input, tallWindow)
		for _, entry := range algos.Constructions() {
			row := h.findControl("construction: " + entry.Name)
			isInList := func(label image.Rectangle) bool { return label.Min.X < row.Max.X }
			labels := h.findLabels(entry.Title)
			if outside := slices.DeleteFunc(slices.Clone(labels), isInList); len(labels)-len(outside) != 1 {
				t.Errorf("%s: %q is at %v, want it once in the list", input, entry.Title, labels)
			}
		}
		h.runAction(func() { h.ConstructionSearch().SetQuery("wrap") })
		h.findControl("construction: wrap")
	}
}

func TestDrawingTabOmitsEmptyMeasuresAndEndsWithLinks(t *testing.T) {
	h := startPanels(t, "gen:path:2", tallWindow)
	h.tap("construction: moment")
	for _, name := range []string{"tracks", "bends", "edge separation"} {
		if len(h.findLabels(name)) > 0 {
			t.Errorf("a drawing without %s has a row for that", name)
		}
	}
	volume, links := h.findLabels("volume"), h.findLabels("LINKS AND KNOTS")
	if len(volume) != 1 || len(links) != 1 || volume[0].Min.Y > links[0].Min.Y {
		t.Errorf("the volume is at %v and the links at %v, want the volume first", volume, links)
	}
}

func TestOnlyLessonButtonExplainsHighlightedLink(t *testing.T) {
	h := startPanels(t, "gen:complete:6", tallWindow)
	if buttons := h.findLabels("Lesson"); len(buttons) != 1 {
		t.Errorf("got Lesson buttons at %v, want 1", buttons)
	}
	h.tap("Lesson")
	if !h.Lesson().IsOpen() || h.Lesson().IsSupplement() {
		t.Errorf("lesson %q is not the construction's", h.Lesson().Title())
	}
	h.tap("Lesson", "find: link", "Lesson")
	if !h.Lesson().IsSupplement() {
		t.Errorf("lesson %q is not the link's", h.Lesson().Title())
	}
}

func TestComparisonUsesTitles(t *testing.T) {
	h := startPanels(t, "gen:path:2", tallWindow)
	h.tap("Compare")
	entry, _ := algos.Find("wrap")
	row := h.findControl("row: wrap")
	if labels := h.findLabels(entry.Title); !slices.ContainsFunc(labels, row.Overlaps) {
		t.Errorf("%q is at %v, want it in the row at %v", entry.Title, labels, row)
	}
	if !slices.ContainsFunc(h.Comparison().Plot().Nodes, func(n model.ChartNode) bool {
		return n.Label == entry.Title
	}) {
		t.Errorf("the plot has no point labelled %q", entry.Title)
	}
}

func TestToolbarFitsEveryDockedWidth(t *testing.T) {
	h := startPanels(t, "gen:path:2", tallWindow)
	h.size.Y = 600
	for _, width := range []int{900, 920, 1025, 1026, 1107, 1257, 1437} {
		h.size.X = width
		h.layOut()
		// The last button is the first to be truncated. Its text is longer than that of the first button.
		first, last := h.findControl("New"), h.findControl("Keys ?")
		if last.Dx() < first.Dx()+10 || last.Max.X > width {
			t.Errorf("width %d: the last button is at %v, expected it wider than the first at %v", width, last, first)
		}
	}
}

func TestHoverLineOmitsCoordinatesInSketch(t *testing.T) {
	h := startPanels(t, "gen:cube", tallWindow)
	h.tap("construction: "+algos.Clear, "Lesson")
	isCoordinates := func(span viewport.TextSpan) bool { return strings.HasPrefix(span.Text, "at ") }
	for stepIndex, isSketch := range map[int]bool{0: true, len(h.Lesson().Steps()) - 1: false} {
		h.runAction(func() { h.Lesson().GoTo(stepIndex) })
		h.Selection().SetHover(statetest.VertexItem(0))
		if line := h.Selection().HoverLine(); len(line) < 2 || slices.ContainsFunc(line, isCoordinates) == isSketch {
			t.Errorf("step %d, isSketch %t: the hover line is %v", stepIndex, isSketch, line)
		}
	}
}

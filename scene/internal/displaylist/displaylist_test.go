package displaylist

import (
	"fmt"
	"image/color"
	"slices"
	"strings"
	"testing"

	"grid3d/internal/typeface"
	"grid3d/model"
	"grid3d/scene"
	"grid3d/scene/internal/screen"
)

var theme = scene.NewTheme(model.StyleColour)

// newTestChart returns a chart of n nodes in three rows, with arcs, a bar, ticks and a long title.
func newTestChart(n int) *model.Chart {
	c := &model.Chart{
		Title: strings.Repeat("A long title ", 9),
		X:     model.ChartAxis{Title: "bag", GridLines: true},
		Y:     model.ChartAxis{Title: "level"},
	}
	for i := range n {
		id, position := fmt.Sprint(i), model.ChartPoint{X: float64(i), Y: float64(i % 3)}
		c.Nodes = append(c.Nodes, model.ChartNode{
			ChartMark: model.ChartMark{Label: "v" + id, Vertex: id, Colour: i}, At: position,
		})
		c.X.Ticks = append(c.X.Ticks, model.ChartTick{At: position.X, Label: id + "000"})
		c.Y.Ticks = append(c.Y.Ticks, model.ChartTick{At: position.Y, Label: "T_" + id})
		if i >= 3 {
			c.Edges = append(c.Edges, model.ChartEdge{
				ChartMark: model.ChartMark{Vertex: id}, OtherVertex: fmt.Sprint(i - 3),
				From: position, To: c.Nodes[i-3].At, Arc: true,
			})
		}
	}
	c.Bars = []model.ChartBar{
		{ChartMark: model.ChartMark{Label: "bar", Vertex: "bar"}, From: 0, To: float64(n / 2), Y: -1},
	}
	return c
}

func collectTexts(list *DisplayList) (texts []Text) {
	for _, shape := range list.Shapes {
		if text, ok := shape.(Text); ok {
			texts = append(texts, text)
		}
	}
	return texts
}

func TestChartStaysInBoundsWithoutOverlappingText(t *testing.T) {
	singleNode := &model.Chart{Nodes: []model.ChartNode{{ChartMark: model.ChartMark{Label: "alone"}}}}
	for i, c := range []*model.Chart{
		{}, singleNode, newTestChart(1), newTestChart(8), newTestChart(60), newTestChart(900),
	} {
		for _, size := range []Point{{X: 700, Y: 180}, {X: 280, Y: 150}, {X: 900, Y: 900}, {X: 60, Y: 45}, {}} {
			list := BuildChart(c, theme, size.X, size.Y, 13, func(id string) bool { return id == "4" })
			if frame := (screen.Rect{Right: size.X, Bottom: size.Y}).Expand(1); frame.Union(Bounds(list.Shapes)) !=
				frame {
				t.Errorf("chart %d in %v covers %v", i, size, Bounds(list.Shapes))
			}
			var occupied []screen.Rect
			for _, text := range collectTexts(list) {
				glyphBounds := screen.Rect{
					Left: text.Origin.X + 0.1, Top: text.Origin.Y - 0.6*text.Size,
					Right: text.Origin.X + text.Width(), Bottom: text.Origin.Y,
				}
				if slices.ContainsFunc(occupied, glyphBounds.Intersects) {
					t.Errorf("chart %d in %v: %q overlaps another text", i, size, text.Text)
				}
				occupied = append(occupied, glyphBounds)
			}
		}
	}
}

func TestPickFindsEveryMark(t *testing.T) {
	list, pickedCount := BuildChart(newTestChart(8), theme, 700, 180, 13, nil), 0
	for _, shape := range list.Shapes {
		var position Point
		var want Ref
		switch shape := shape.(type) {
		case Disc:
			position, want = shape.Centre, shape.Ref
		case Stroke:
			position = Lerp(shape.Points[(len(shape.Points)-1)/2], shape.Points[len(shape.Points)/2], 0.5)
			want = shape.Ref
		}
		if want.Vertex == "" {
			continue
		}
		if got, _ := list.Pick(position.X, position.Y, 2); got != want {
			t.Errorf("picked %v, want %v", got, want)
		}
		pickedCount++
	}
	if _, ok := list.Pick(1, 1, 2); ok || pickedCount != 8+5+1 {
		t.Errorf("want no hit at the corner and 14 pickable marks, got %d marks", pickedCount)
	}
}

func TestDenseChartLabelsOnlySelection(t *testing.T) {
	var names []string
	isSelected := func(id string) bool { return id == "100" }
	for _, text := range collectTexts(BuildChart(newTestChart(300), theme, 700, 180, 13, isSelected)) {
		if strings.HasPrefix(text.Text, "v") {
			names = append(names, text.Text)
		}
	}
	if !slices.Equal(names, []string{"v100"}) {
		t.Errorf("got %q", names)
	}
}

func TestWrapTextPreservesAllCharacters(t *testing.T) {
	text := "Short words, and " + strings.Repeat("long", 30) + " ones."
	lines := WrapText(typeface.Sans, text, 10, 100)
	for _, line := range lines {
		if typeface.Width(line, 10) > 100 {
			t.Errorf("line %q is wider than 100", line)
		}
	}
	if !strings.HasPrefix(lines[0], "Short words") ||
		strings.ReplaceAll(strings.Join(lines, ""), " ", "") != strings.ReplaceAll(text, " ", "") {
		t.Errorf("got %q", lines)
	}
}

func TestTextLineSubscriptsOnlySymbols(t *testing.T) {
	var got []string
	textLine := NewTextLine(typeface.Sans, "T_3, 50%_x, node_1, A_b_c and R_A", Point{}, Left, 10, color.NRGBA{})
	for _, run := range textLine.Runs {
		got = append(got, run.Text)
	}
	if want := []string{"T", "3", ", 50%_x, node_1, A_b_c and R", "A"}; !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestHalfPlaneClipsPolygon(t *testing.T) {
	square := []Point{{}, {X: 2}, {X: 2, Y: 2}, {Y: 2}}
	got := HalfPlane{Point{X: 1}, Point{X: 1}}.Clip(square)
	if want := []Point{{X: 1}, {X: 2}, {X: 2, Y: 2}, {X: 1, Y: 2}}; !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
	if got := (HalfPlane{Point{X: 3}, Point{X: 1}}).Clip(square); got != nil {
		t.Errorf("got %v, want nil", got)
	}
}

func TestWrapTextDoesNotBreakFormula(t *testing.T) {
	lines := WrapText(typeface.Sans, "The box is 2 × 2 × 9.", 10, typeface.Width("The box is 2 × 2", 10))
	if len(lines) != 2 || lines[1] != "2 × 2 × 9." {
		t.Errorf("got the lines %q", lines)
	}
}

func TestSingleRowChartHasArcsAboveAndLabelsBelow(t *testing.T) {
	end := model.ChartPoint{X: 1}
	list := BuildChart(&model.Chart{
		Nodes: []model.ChartNode{{ChartMark: model.ChartMark{Label: "a"}}, {At: end}},
		Edges: []model.ChartEdge{{To: end, Arc: true}},
	}, theme, 400, 300, 13, nil)
	arc, label := list.Shapes[0].Bounds(), collectTexts(list)[0].Bounds()
	if arc.Top < 0 || arc.Top > 30 || label.Top < arc.Bottom {
		t.Errorf("arc bounds = %v, label bounds = %v", arc, label)
	}
}

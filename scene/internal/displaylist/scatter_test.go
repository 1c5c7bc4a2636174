package displaylist

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"grid3d/model"
	"grid3d/scene/internal/screen"
)

// newDenseScatterChart returns a scatter plot of 50 nodes on 15 rows, many of them coincident. The first zeroCount
// nodes have x = 0.
func newDenseScatterChart(seed uint64, zeroCount int) *model.Chart {
	rng, c := rand.New(rand.NewPCG(seed, 0)), &model.Chart{Scatter: true}
	c.Y = model.ChartAxis{GridLines: true, Ticks: []model.ChartTick{{At: 0, Label: "1"}, {At: 30, Label: "10^30"}}}
	for i := range 50 {
		name := fmt.Sprint("node ", i, strings.Repeat("x", rng.IntN(8)))
		node := model.ChartNode{
			ChartMark: model.ChartMark{
				Label: name, Vertex: name, Colour: i % 9, Fault: i%11 == 0, Emphasised: i%17 == 0,
			},
			At: model.ChartPoint{Y: float64(rng.IntN(15))},
		}
		if i >= zeroCount {
			node.At.X = float64(1 + rng.IntN(6))
		}
		c.Nodes = append(c.Nodes, node)
	}
	for i := range 9 {
		c.Legend = append(c.Legend, model.ChartMark{Label: fmt.Sprint("a group of nodes ", i), Colour: i})
	}
	return c
}

func collectNodeDiscs(list *DisplayList) (discs []Disc) {
	for _, shape := range list.Shapes {
		if disc, ok := shape.(Disc); ok && disc.Vertex != "" {
			discs = append(discs, disc)
		}
	}
	return discs
}

func collectLabelBounds(list *DisplayList) map[string]screen.Rect {
	labels := map[string]screen.Rect{}
	for _, text := range collectTexts(list) {
		if strings.HasPrefix(text.Text, "node") {
			top, bottom := text.Origin.Y-capHeight*text.Size, text.Origin.Y+0.22*text.Size
			labels[text.Text] = screen.NewRect(text.Origin.X, top, text.Origin.X+text.Width(), bottom)
		}
	}
	return labels
}

func TestScatterPlotLabelsEveryNodeWithoutOverlaps(t *testing.T) {
	for seed, zeroCount := range []int{0, 3, 28, 50} {
		c := newDenseScatterChart(uint64(seed), zeroCount)
		list := ChartStyle{Theme: theme, ExactText: true, AllLabels: true}.BuildChart(c, 1000, 1000, 20, nil)
		labels, frame := collectLabelBounds(list), screen.NewRect(0, 0, list.Width, list.Height)
		if len(labels) != len(c.Nodes) || list.UnplacedCount != 0 || frame.Union(Bounds(list.Shapes)) != frame {
			t.Errorf("zeroCount %d: %d labels with bounds %v, want all nodes labelled within the frame", zeroCount,
				len(labels), Bounds(list.Shapes))
		}
		for name, box := range labels {
			for other, otherBox := range labels {
				if other != name && box.Intersects(otherBox) {
					t.Errorf("zeroCount %d: label %q overlaps label %q", zeroCount, name, other)
				}
			}
			if slices.ContainsFunc(collectNodeDiscs(list), func(d Disc) bool { return d.Bounds().Intersects(box) }) {
				t.Errorf("zeroCount %d: label %q overlaps a node", zeroCount, name)
			}
		}
	}
}

func TestPickFindsEveryNodeOfSmallScatterPlot(t *testing.T) {
	c := newDenseScatterChart(7, 28)
	selectedID := c.Nodes[5].Vertex
	unselected, list :=
		BuildChart(c, theme, 1000, 240, 13, nil), BuildChart(c, theme, 1000, 240, 13, func(id string) bool {
			return id == selectedID
		})
	if _, isLabelled := collectLabelBounds(list)[selectedID]; !isLabelled ||
		len(collectNodeDiscs(list)) != len(c.Nodes) {
		t.Fatalf("%d nodes, with the labels %v", len(collectNodeDiscs(list)), collectLabelBounds(list))
	}
	if !slices.Equal(collectNodeDiscs(list), collectNodeDiscs(unselected)) {
		t.Error("selecting a node changed the node positions")
	}
	heights := map[float64]float64{}
	for i, dot := range collectNodeDiscs(list) {
		if found, _ := list.Pick(dot.Centre.X, dot.Centre.Y, 4); found.Vertex != c.Nodes[i].Vertex {
			t.Errorf("Pick at %s returned %q", c.Nodes[i].Vertex, found.Vertex)
		}
		if y, seen := heights[c.Nodes[i].At.Y]; seen && y != dot.Centre.Y {
			t.Errorf("%s was displaced vertically", dot.Vertex)
		}
		heights[c.Nodes[i].At.Y] = dot.Centre.Y
	}
}

func TestSeparateRowsMinimisesDisplacement(t *testing.T) {
	got, want := separateRows([]float64{-5, 40, 40, 40, 99, 99}, 10, 0, 100), []float64{0, 30, 40, 50, 80, 90}
	if !slices.EqualFunc(got, want, func(a, b float64) bool { return math.Abs(a-b) < 1e-9 }) {
		t.Errorf("tops = %v, want %v", got, want)
	}
}

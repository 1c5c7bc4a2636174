package scene_test

import (
	"fmt"
	"image/color"
	"slices"
	"strings"
	"testing"

	"grid3d/algos/verify"
	"grid3d/model"
	"grid3d/scene"
)

// newEdgeAttributeDrawing returns a path with one edge for each of values, as its attribute "a".
func newEdgeAttributeDrawing(values ...string) *model.Drawing {
	d := newAttributeDrawing(make([]string, len(values)+1)...)
	for i := range values {
		d.Edges = append(d.Edges, model.Route{Edge: model.Edge{Source: i, Target: i + 1}, Class: model.None})
	}
	d.EdgeAttributes = []model.Attribute{{Name: "a", Values: values}}
	d.EdgeAttributes[0].InferType()
	return d
}

func formatLegend(s *scene.Scene) string {
	var texts []string
	for _, entry := range s.Legend {
		texts = append(texts, entry.Text.Main)
	}
	return strings.Join(texts, "|")
}

var allStyles = []model.Style{model.StyleColour, model.StyleGreyscale, model.StyleInk, model.StyleDark}

func TestEdgesMatchTheirLegendEntries(t *testing.T) {
	for _, style := range allStyles {
		for _, values := range []string{"-inf,0.5,4,9,inf,", "bus,rail,tram,"} {
			view := model.View{EdgeColourAttribute: "a", Style: style}
			if values[0] == '-' {
				view.EdgeWidthAttribute = "a"
			}
			s := buildWithView(newEdgeAttributeDrawing(strings.Split(values, ",")...), view).WithoutDashes()
			seen := map[string]bool{}
			for i, entry := range s.Legend[1:] {
				tube := s.Tubes[i]
				if tube.Colour != entry.Colour || s.DashOf(tube.Item) != entry.Dash ||
					s.HasEdgeWidths() && tube.Radius != entry.Radius {
					t.Errorf("%s: edge %d is %v, and its entry %v", style, i, tube, entry)
				}
				swatch := fmt.Sprint(entry.Colour, entry.Dash, entry.Radius)
				if seen[swatch] || entry.Colour == s.Theme.Background {
					t.Errorf("%s: the swatch of %s is repeated or invisible", style, entry.Text.Main)
				}
				seen[swatch] = true
			}
			if len(seen) != len(s.Tubes) {
				t.Errorf("%s: legend = %s, want an entry for each of %s", style, formatLegend(s), values)
			}
		}
	}
}

func TestWideEdgesKeepBendsArrowsAndFaultsVisible(t *testing.T) {
	d := newEdgeAttributeDrawing("1", "1", "1", "1", "1", "1", "100")
	d.Constraints.Upward, d.Edges[6].Bends = true, []model.Point{{6, 1, 0}}
	d.Annotations = model.Annotations{{ElementRef: d.ElementRef(model.EdgeElement, 2), Highlight: true}}
	view := model.View{EdgeColourAttribute: "a", EdgeWidthAttribute: "a", Show: model.DisplayOptions{Bends: true}}
	s := buildWithView(d, view)
	if widest := s.Tubes[6].Radius; widest < 7*s.Tubes[0].Radius || s.Cubes[0].Radius <= widest ||
		s.Arrows[6].Radius <= widest || s.Tubes[2].Radius != s.Tubes[1].Radius {
		t.Errorf("tubes = %v, cubes = %v, arrows = %v", s.Tubes, s.Cubes, s.Arrows)
	}
	d = newCrossingDrawing()
	d.Vertices[2].At[model.Y], d.Vertices[3].At[model.Y] = 0, 0
	d.EdgeAttributes = []model.Attribute{{Name: "a", Type: model.IntegerAttribute, Values: []string{"0", "9"}}}
	report, err := verify.Check(t.Context(), d, verify.Options{})
	if err != nil {
		t.Fatal(err)
	}
	s = scene.Build(d, scene.Options{View: view, Faults: report.Faults})
	if tube := s.Tubes[0]; tube.Colour != s.Theme.Fault || tube.Radius < s.Tubes[1].Radius/2 {
		t.Errorf("faulty edge with the value 0 = %v, want the fault colour and at least the mean width", tube)
	}
}

func TestTwoWayEdgeShowsLargerValue(t *testing.T) {
	d := newEdgeAttributeDrawing("1", "9", "")
	d.EdgeAttributes[0].ReverseValues = []string{"9", "1", "9"}
	if got := formatLegend(buildWithView(d, model.View{EdgeWidthAttribute: "a"})); got != "a|9" {
		t.Errorf("legend = %s, want a|9", got)
	}
}

func TestColourCodesArePainted(t *testing.T) {
	codes := []string{"#ff0000", "#0A0", "#0000ff80", "black"}
	want := []color.NRGBA{{R: 255, A: 255}, {G: 0xaa, A: 255}, {B: 255, A: 255}, {A: 255}}
	for i := range 20 { // more than a legend lists
		codes, want = append(codes, fmt.Sprintf("#1010%02x", i)), append(want, color.NRGBA{16, 16, uint8(i), 255})
	}
	vertices := buildWithView(newAttributeDrawing(codes...), model.View{ColourAttribute: "a"})
	edges := buildWithView(newEdgeAttributeDrawing(codes...), model.View{EdgeColourAttribute: "a"})
	grey := buildWithView(newAttributeDrawing(codes...), model.View{ColourAttribute: "a", Style: model.StyleGreyscale})
	for i, code := range codes {
		if c := grey.Balls[i].Colour; vertices.Balls[i].Colour != want[i] || edges.Tubes[i].Colour != want[i] ||
			c.R != c.G || c.G != c.B {
			t.Errorf("%s: vertex %v, edge %v, in greyscale %v", code, vertices.Balls[i], edges.Tubes[i], c)
		}
	}
	ids := buildWithView(newAttributeDrawing("00ab12"), model.View{ColourAttribute: "a"})
	if got := ids.Balls[0].Colour; got != ids.Theme.Colour(0) {
		t.Errorf("colour of the id 00ab12 = %v, want the first of the palette", got)
	}
}

func TestFormattedNumbersAreSizedInNumericOrder(t *testing.T) {
	for _, values := range []string{"5% 20% 75% 100%", "800 2,500 10,000", "1.50 1.5 10"} {
		s := buildWithView(newAttributeDrawing(strings.Fields(values)...), model.View{SizeAttribute: "a"})
		for v := range len(s.Balls) - 1 {
			if s.Balls[v].Radius > s.Balls[v+1].Radius || s.Balls[0].Radius == s.Balls[len(s.Balls)-1].Radius {
				t.Errorf("%s: radii do not increase: %v", values, s.Balls)
			}
		}
	}
}

func TestLegendTitles(t *testing.T) {
	for titles, want := range map[[2]string]string{
		{"", ""}: "a|0.5|2", {"Cost", ""}: "Cost|0.5|2", {"", "Cost"}: "Cost|0.5|2", {"C", "W"}: "C|0.5|2|W|0.5|2",
	} {
		view := model.View{EdgeColourAttribute: "a", EdgeWidthAttribute: "a"}
		view.LegendTitles[model.EdgeColour], view.LegendTitles[model.EdgeWidth] = titles[0], titles[1]
		if got := formatLegend(buildWithView(newEdgeAttributeDrawing("0.5", "2"), view)); got != want {
			t.Errorf("%q: got %s, want %s", titles, got, want)
		}
	}
}

func TestLegendMembersPartitionTheElements(t *testing.T) {
	for values, want := range map[string]string{
		"0,0.5,9,22,31,40,inf,":           "[[] [0 1] [2] [3] [4] [5] [6] [7]]",
		"a,b,c,d,e,f,g,h,i,j,k,l,m,n,a,m": "[[] [0 14] [1] [2] [3] [4] [5] [6] [7] [8] [9] [10] [12 15] [11 13]]",
	} {
		s := buildWithView(newEdgeAttributeDrawing(strings.Split(values, ",")...), model.View{EdgeColourAttribute: "a"})
		members := make([][]int32, len(s.Legend))
		for i, entry := range s.Legend {
			for _, item := range s.ListLegendMembers(entry) {
				members[i] = append(members[i], item.Index)
			}
		}
		if got := fmt.Sprint(members); got != want {
			t.Errorf("%s: got %s, want %s", values, got, want)
		}
	}
	d := newAttributeDrawing("", "", "")
	d.Vertices[0].Level, d.Vertices[1].Level, d.Vertices[2].Level = 1, 2, 1
	s := buildWithView(d, model.View{Show: model.DisplayOptions{Legend: true}})
	want := []scene.Item{scene.NewItem(scene.VertexItem, 0, 0), scene.NewItem(scene.VertexItem, 2, 0)}
	if got := s.ListLegendMembers(s.Legend[0]); !slices.Equal(got, want) {
		t.Errorf("members of level 1 = %v, want %v", got, want)
	}
}

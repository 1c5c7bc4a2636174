package scene_test

import (
	"fmt"
	"math"
	"math/big"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/spatial/r3"

	"grid3d/algos/verify"
	"grid3d/model"
	"grid3d/scene"
)

// newAttributeDrawing returns a drawing with one vertex for each of values, as its attribute "a".
func newAttributeDrawing(values ...string) *model.Drawing {
	positions := make([]model.Point, len(values))
	for v := range positions {
		positions[v][model.X] = int64(v)
	}
	var b model.Builder
	for v, value := range values {
		b.SetAttribute(b.Vertex(fmt.Sprint(v)), "a", value)
	}
	g, _ := b.Graph()
	d := model.NewDrawing(g, positions)
	if d.Attributes == nil {
		d.Attributes = []model.Attribute{{Name: "a"}}
	}
	return d
}

// newCrossingDrawing returns a drawing in which edge 0 passes in front of edge 1 in the front view.
func newCrossingDrawing() *model.Drawing {
	edges := []model.Edge{{Source: 0, Target: 1}, {Source: 2, Target: 3}}
	return model.NewDrawing(model.NewGraph(4, edges), []model.Point{{0, 0, 0}, {8, 0, 8}, {0, 5, 8}, {8, 5, 0}})
}

func buildWithView(d *model.Drawing, view model.View) *scene.Scene {
	return scene.Build(d, scene.Options{View: view})
}

func TestLegendListsAttributeValues(t *testing.T) {
	for values, want := range map[string]string{
		"b,c 10,,c 2,A":                     "a|A|b|c 2|c 10|no value",
		"3.1,3.10,3.2,3.20":                 "a|3.1|3.2|3.10|3.20",
		"1,inf,-inf,2":                      "a|-∞|1|2|∞",
		"inf":                               "a|∞",
		"75%,5%,100%":                       "a|5%|75%|100%",
		"9007199254740992,9007199254740993": "a|9007199254740992|9007199254740993",
		"10,2,2,NA":                         "a|2|10|no value",
		"NA,EU":                             "a|EU|NA",
		"0,0.5,1,2,3,40":                    "a|0|10|20|30|40",
		"-1e308,1e308,0.5":                  "a|-1e+308|0.5|1e+308",
		"1000.01,1000.02":                   "a|1000.01|1000.02",
		"a,b,c,d,e,f,g,h,i,j,k,l,m,n,n":     "a|a|b|c|d|e|f|g|h|i|j|k|n|2 other values",
		",":                                 "a|no value",
	} {
		s := buildWithView(newAttributeDrawing(strings.Split(values, ",")...), model.View{ColourAttribute: "a"})
		var texts []string
		for _, entry := range s.Legend {
			texts = append(texts, entry.Text.Main)
		}
		if got := strings.Join(texts, "|"); got != want {
			t.Errorf("%s: got %s, want %s", values, got, want)
		}
	}
}

func TestLegendAssignsUniqueColourToEachCategory(t *testing.T) {
	values := []string{""}
	for i := range 20 {
		values = append(values, fmt.Sprint("club ", i))
	}
	for _, style := range []model.Style{model.StyleColour, model.StyleGreyscale, model.StyleDark} {
		s := buildWithView(newAttributeDrawing(values...), model.View{ColourAttribute: "a", Style: style})
		for v, ball := range s.Balls {
			matches := slices.DeleteFunc(slices.Clone(s.Legend), func(e scene.LegendEntry) bool {
				return e.Colour != ball.Colour
			})
			if len(matches) != 1 || ball.Colour == s.Theme.Fault {
				t.Fatalf("%s: %q has the colour of %v", style, values[v], matches)
			}
			if text := matches[0].Text.Main; text != values[v] && !strings.Contains(text, "value") {
				t.Errorf("%s: %q has the colour of %q", style, values[v], text)
			}
		}
	}
}

func TestVertexWithoutLevelDiffersFromFirstLevel(t *testing.T) {
	for _, classes := range [][]string{nil, {"tripod 0"}} {
		d := model.NewDrawing(model.NewGraph(2, nil), []model.Point{{0, 0, 0}, {1, 0, 0}})
		d.Classes, d.Vertices[0].Level = classes, 0
		s := buildWithView(d, model.View{})
		if s.Balls[0].Colour != s.Theme.Colour(0) || slices.Contains(s.Theme.Palette, s.Balls[1].Colour) {
			t.Errorf("with the classes %q the colours are %v and %v", classes, s.Balls[0].Colour, s.Balls[1].Colour)
		}
	}
}

func TestSizeAttributeScalesBallArea(t *testing.T) {
	s := buildWithView(newAttributeDrawing("1", "4", "9"), model.View{SizeAttribute: "a", BallSize: 2})
	for v, ball := range s.Balls {
		if ratio := ball.Radius / s.Balls[0].Radius; math.Abs(float64(ratio)-float64(v+1)) > 1e-5 {
			t.Errorf("vertex %d is %g times as wide as the first", v, ratio)
		}
		if s.Legend[1+v].Radius != ball.Radius {
			t.Errorf("vertex %d has the radius %g, and its entry %g", v, ball.Radius, s.Legend[1+v].Radius)
		}
	}
	for _, values := range []string{"0,0", "-3,-3", "-1,5,", "x,y,", "1,inf,-inf", "inf", "1e308,1e308,1e-308", ","} {
		d := newAttributeDrawing(strings.Split(values, ",")...)
		for _, ball := range buildWithView(d, model.View{SizeAttribute: "a"}).Balls {
			if !(ball.Radius > 0.29 && ball.Radius < 2.41) {
				t.Errorf("%s: radius = %g, want 0.3 to 2.4", values, ball.Radius)
			}
		}
	}
}

func TestDenseEdgesAreThinnerAndTranslucent(t *testing.T) {
	sparse := buildDefaultScene(newTrackDrawing(t, "gen:path:60", model.Point{}))
	dense := buildDefaultScene(newTrackDrawing(t, "gen:complete:60", model.Point{}))
	if thick, thin := sparse.Tubes[0].Radius, dense.Tubes[0].Radius; thin > thick/4 {
		t.Errorf("radius = %g when sparse and %g when dense, want a ratio of at least 4", thick, thin)
	}
	camera := scene.DefaultCamera()
	far := dense.Projection(camera, 400, 400)
	camera.Zoom = 200
	near := dense.Projection(camera, 400, 400)
	if dense.EdgeOpacity(far) == 1 || dense.EdgeOpacity(near) < 1 || sparse.EdgeOpacity(far) < 1 {
		t.Error("want EdgeOpacity < 1 only for the dense scene at zoom 1")
	}
	if radius := near.Radius(dense.Tubes[0].Radius, scene.ScreenPoint{Scale: 1}); radius < 0.9 {
		t.Errorf("radius at zoom 200 = %g pixels, want at least 0.9", radius)
	}
	doubled := buildWithView(newTrackDrawing(t, "gen:complete:60", model.Point{}), model.View{TubeSize: 2})
	if doubled.Tubes[0].Radius != 2*dense.Tubes[0].Radius {
		t.Errorf("radius with TubeSize 2 = %g, want twice %g", doubled.Tubes[0].Radius, dense.Tubes[0].Radius)
	}
}

func TestAdjacentPolylineEdgesDifferInColour(t *testing.T) {
	d := newTrackDrawing(t, "gen:complete:7", model.Point{})
	for i := range d.Edges {
		d.Edges[i].Bends = []model.Point{{9, 0, int64(i)}, {9, 9, int64(i)}, {0, 9, int64(i)}}
	}
	s := buildWithView(d, model.View{})
	for i, e := range d.Edges {
		for j, f := range d.Edges[:i] {
			adjacent := e.Source == f.Source || e.Source == f.Target || e.Target == f.Source || e.Target == f.Target
			if adjacent && s.Tubes[4*i].Colour == s.Tubes[4*j+3].Colour {
				t.Errorf("adjacent edges %d and %d have the same colour", i, j)
			}
		}
	}
}

func TestSlabClipsEdgesAndRemovesOutsideShapes(t *testing.T) {
	view := model.View{Slab: model.Slab{Axis: model.Z, To: 0.25}, Show: model.DisplayOptions{Labels: true}}
	s := buildWithView(newCrossingDrawing(), view)
	var texts []string
	for _, label := range s.Labels {
		texts = append(texts, label.Text.Main)
	}
	if len(s.Balls) != 2 || !slices.Equal(texts, []string{"0", "3", "z from 0 to 2"}) {
		t.Errorf("%d balls, and the labels %q", len(s.Balls), texts)
	}
	if want := s.Frame.Place(model.Point{2, 0, 2}); r3.Norm(r3.Sub(s.Tubes[0].To, want)) > 1e-12 {
		t.Errorf("the first edge ends at %v, want %v", s.Tubes[0].To, want)
	}
	p := s.Projection(scene.DefaultCamera(), 800, 600)
	for position, want := range map[model.Point]scene.ItemKind{{1, 0, 1}: scene.EdgeItem, {6, 0, 6}: 0, {8, 0, 8}: 0} {
		if projected := p.Project(s.Frame.Place(position)); s.Pick(p, projected.X, projected.Y, 3).Item.Kind != want {
			t.Errorf("at %v, picked %v", position, s.Pick(p, projected.X, projected.Y, 3).Item)
		}
	}
}

func TestNeighbourhoodIsIsolatedAndFitted(t *testing.T) {
	d := newTrackDrawing(t, "gen:path:60", model.Point{})
	d.ToScale = true
	s := scene.Build(d, scene.Options{VisibleVertices: scene.Neighbourhood(d, 50, 2)})
	if len(s.Balls) != 5 || len(s.Tubes) != 4 || s.Frame.Stretched {
		t.Fatalf("%d balls and %d tubes in %+v", len(s.Balls), len(s.Tubes), s.Frame)
	}
	p := s.Projection(s.FitCamera(scene.DefaultCamera(), 800, 600), 800, 600)
	if low, high := p.Project(s.Balls[0].Centre).Y, p.Project(s.Balls[4].Centre).Y; low > 600 || high < 0 ||
		low-high < 400 {
		t.Errorf("y range = %.0f to %.0f, want at least 400 pixels within 0 to 600", high, low)
	}
}

func TestPickPrefersFocusedEdgeOverNearerEdge(t *testing.T) {
	front, _ := scene.NamedCamera("front")
	for want, focus := range []*scene.Focus{nil, {Edges: []int{1}}} {
		s := scene.Build(newCrossingDrawing(), scene.Options{Focus: focus})
		got := s.Pick(s.Projection(front, 800, 600), 400, 300, 3).Item
		if got != scene.NewItem(scene.EdgeItem, want, 0) {
			t.Errorf("with %v in focus, picked %v", focus, got)
		}
	}
}

func TestSelectedVertexIsLabelledInLargeFocus(t *testing.T) {
	d := newTrackDrawing(t, "gen:path:40", model.Point{})
	selected := []scene.Item{scene.NewItem(scene.VertexItem, 7, 0)}
	focus := &scene.Focus{Vertices: scene.Neighbourhood(d, 7, 20), Selected: selected}
	s := scene.Build(d, scene.Options{Focus: focus})
	if len(s.Labels) != 1 || s.Labels[0].Text.Main != d.Vertices[7].Name() {
		t.Errorf("got %+v", s.Labels)
	}
}

func TestFaultyEdgeIsExemptFromFog(t *testing.T) {
	fault := verify.Fault{Edges: []int{1}, At: [3]*big.Rat{{}, {}, {}}}
	s := scene.Build(newCrossingDrawing(), scene.Options{Faults: []verify.Fault{fault}})
	if s.FogFactor(s.Tubes[0].Item) != 1 || s.FogFactor(s.Tubes[1].Item) != 0 || s.Tubes[1].Colour != s.Theme.Fault {
		t.Errorf("got %+v", s.Tubes)
	}
}

func TestFacesUseCurrentVertexPositions(t *testing.T) {
	d := model.NewDrawing(model.NewGraph(4, nil), []model.Point{{}, {2}, {0, 2}, {0, 0, 2}})
	d.Constraints.Convex, d.Faces = true, []model.Face{{"0", "1", "3"}, {"0", "1", "deleted"}}
	d.Vertices[3].At[model.X] = 5
	s := scene.Build(d, scene.Options{View: model.DefaultView()})
	if len(s.Polygons) != 1 || s.Polygons[0].Corners[2] != s.Balls[3].Centre {
		t.Errorf("polygons = %v", s.Polygons)
	}
}

func TestMirrorPlaneSupportsHalfIntegerOffset(t *testing.T) {
	d := model.NewDrawing(model.NewGraph(3, nil), []model.Point{{4, 0, 0}, {7, 0, 0}, {20, 3, 3}})
	d.Constraints.Symmetric = true
	d.Symmetries = []model.Symmetry{{Matrix: [3][3]int64{{-1, 0, 0}, {0, 1, 0}, {0, 0, 1}}, Shift: model.Point{11}}}
	s := scene.Build(d, scene.Options{View: model.DefaultView()})
	if len(s.Polygons) != 1 {
		t.Fatalf("polygons = %v", s.Polygons)
	}
	var centre scene.Vec
	for _, corner := range s.Polygons[0].Corners {
		centre = r3.Add(centre, r3.Scale(0.25, corner))
	}
	if want := (scene.Vec{X: (s.Balls[0].Centre.X + s.Balls[1].Centre.X) / 2}); r3.Norm(r3.Sub(centre, want)) > 1e-9 {
		t.Errorf("mirror centre = %v, want %v", centre, want)
	}
}

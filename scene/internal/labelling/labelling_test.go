package labelling_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"reflect"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/spatial/r2"

	"grid3d/model"
	"grid3d/scene"
	"grid3d/scene/internal/labelling"
	"grid3d/scene/internal/screen"
)

const fontSize = 13

// newRandomDrawing returns a drawing with skewed degrees and names of varied length, a tenth of them on two lines.
func newRandomDrawing(seed uint64, vertexCount int) *model.Drawing {
	rng, d := rand.New(rand.NewPCG(seed, 0)), &model.Drawing{}
	for v := range vertexCount {
		vertex := model.Vertex{
			ID: fmt.Sprint(v), Label: fmt.Sprint(strings.Repeat("n", rng.IntN(9)), v), Track: model.None,
			At: model.Point{rng.Int64N(1000), rng.Int64N(1000), rng.Int64N(1000)}, Level: model.None,
		}
		if rng.IntN(10) == 0 {
			vertex.Label += "\nline two"
		}
		d.Vertices = append(d.Vertices, vertex)
		for range min(v, 2) {
			d.Edges = append(d.Edges, model.Route{
				Edge: model.Edge{Source: v, Target: rng.IntN(1 + rng.IntN(v))}, Class: model.None,
			})
		}
	}
	return d
}

func newLabelledView() model.View {
	view := model.DefaultView()
	view.Show.Labels = true
	return view
}

func buildScene(d *model.Drawing) *scene.Scene {
	return scene.Build(d, scene.Options{View: newLabelledView()})
}

func placeInWindow(placer *labelling.Placer, s *scene.Scene, camera model.Camera) labelling.Placement {
	p := s.Projection(camera, 1000, 750)
	return placer.Place(s, p, labelling.NewWindowOptions(p, fontSize))
}

func listVertices(placement labelling.Placement) (vertices []int) {
	for _, label := range placement.Labels {
		if label.Role == scene.VertexLabel {
			vertices = append(vertices, int(label.Item.Index))
		}
	}
	return vertices
}

func computeDistance(r screen.Rect, x, y float64) float64 {
	return math.Hypot(max(0, r.Left-x, x-r.Right), max(0, r.Top-y, y-r.Bottom))
}

// checkInvariants tests by brute force that no label overlaps a label or a leader line or leaves the window, and that
// each vertex label is nearest to its own vertex or joined to it, unless mayBeAmbiguous.
func checkInvariants(
	t *testing.T, s *scene.Scene, camera model.Camera, placement labelling.Placement, mayBeAmbiguous bool,
) {
	t.Helper()
	p := s.Projection(camera, 1000, 750)
	window := screen.NewRect(0, 0, p.Width, p.Height)
	for i, label := range placement.Labels {
		for j, other := range placement.Labels {
			a, b := other.Leader.From, other.Leader.To
			from, to := label.Bounds.ClipSegment(a.X, a.Y, b.X, b.Y)
			if i != j && (label.Bounds.Intersects(other.Bounds) || !other.Leader.IsZero() && from < to) {
				t.Fatalf("%q overlaps %q or its leader line", label.Text.Main, other.Text.Main)
			}
		}
		if window.Union(label.Bounds) != window {
			t.Fatalf("%q leaves the window", label.Text.Main)
		}
		own := p.Project(label.Anchors[0])
		if leader := label.Leader; !leader.IsZero() {
			if math.Hypot(leader.From.X-own.X, leader.From.Y-own.Y) > p.Radius(max(1, label.Radius), own)+1e-6 ||
				computeDistance(label.Bounds, leader.To.X, leader.To.Y) > 1e-6 {
				t.Fatalf("the leader line of %q does not join it to its vertex", label.Text.Main)
			}
			continue
		}
		for _, ball := range s.Balls {
			if other := p.Project(ball.Centre); label.Role == scene.VertexLabel && ball.Item != label.Item &&
				!mayBeAmbiguous &&
				computeDistance(label.Bounds, other.X, other.Y) <= computeDistance(label.Bounds, own.X, own.Y) {
				t.Fatalf("%q is nearer to vertex %d than to its own", label.Text.Main, ball.Item.Index)
			}
		}
	}
}

func TestInvariantsHoldAtRestAndInOrbit(t *testing.T) {
	for seed := range uint64(24) {
		rng, view := rand.New(rand.NewPCG(seed, 1)), newLabelledView()
		if view.BallSize = 0.3 + 2*rng.Float64(); seed%2 == 0 {
			view.SizeAttribute = model.Degree
		}
		s := scene.Build(newRandomDrawing(seed, 2+rng.IntN(20<<(seed%6))), scene.Options{View: view})
		camera := model.Camera{Azimuth: 360 * rng.Float64(), Elevation: 30, Zoom: 0.4 + 1.5*rng.Float64()}
		var placer labelling.Placer
		for range 8 {
			camera = scene.Orbit(camera, 7, 1)
			p := s.Projection(camera, 1000, 750)
			options := labelling.NewWindowOptions(p, fontSize)
			options.IsAnimation = seed%4 < 2
			checkInvariants(t, s, camera, placer.Place(s, p, options), !options.IsAnimation)
		}
		placement := placer.EndOrbit()
		if checkInvariants(t, s, camera, placement, false); len(listVertices(placement)) == 0 {
			t.Errorf("seed %d: no vertex is labelled", seed)
		}
	}
}

func TestSparseDrawingHasAllLabelsClearOfSpheres(t *testing.T) {
	for seed := range uint64(10) {
		s := buildScene(newRandomDrawing(seed, 25))
		p := s.Projection(scene.DefaultCamera(), 1000, 750)
		placement := new(labelling.Placer).Place(s, p, labelling.Options{FontSize: fontSize})
		if placement.OmittedCount != 0 || len(placement.Labels) != len(s.Labels) {
			t.Errorf("seed %d: %d of %d labels are placed", seed, len(placement.Labels), len(s.Labels))
		}
		for _, label := range placement.Labels {
			for _, ball := range s.Balls {
				if c := p.Project(ball.Centre); computeDistance(label.Bounds, c.X, c.Y) < p.Radius(ball.Radius, c)/2 {
					t.Errorf("seed %d: %q covers vertex %d", seed, label.Text.Main, ball.Item.Index)
				}
			}
		}
	}
}

func annotateVertex(d *model.Drawing, v int, annotation model.Annotation) {
	annotation.ElementRef = d.ElementRef(model.VertexElement, v)
	d.Annotations = d.Annotations.With(annotation)
}

func TestLabelCountKeepsHighestPriority(t *testing.T) {
	d, view := newRandomDrawing(3, 400), newLabelledView()
	degrees := make([]int, len(d.Vertices))
	for _, e := range d.Edges {
		degrees[e.Source]++
		degrees[e.Target]++
	}
	annotateVertex(d, 398, model.Annotation{Highlight: true})
	annotateVertex(d, 399, model.Annotation{Label: "custom"})
	view.MaxLabelCount = 3
	placement := placeInWindow(new(labelling.Placer), scene.Build(d, scene.Options{View: view}), scene.DefaultCamera())
	want := []int{399, 398, slices.Index(degrees, slices.Max(degrees))}
	if got := listVertices(placement); !slices.Equal(got, want) || placement.OmittedCount != 0 {
		t.Errorf("labelled vertices = %v with %d omitted, want %v", got, placement.OmittedCount, want)
	}
}

func TestSizeAttributeOverridesDegree(t *testing.T) {
	d, view := newRandomDrawing(3, 4), newLabelledView()
	d.Attributes = []model.Attribute{{Name: "mass", Type: model.IntegerAttribute, Values: []string{"1", "", "2", "9"}}}
	view.SizeAttribute = "mass"
	placement := placeInWindow(new(labelling.Placer), scene.Build(d, scene.Options{View: view}), scene.DefaultCamera())
	if got, want := listVertices(placement), []int{3, 2, 0, 1}; !slices.Equal(got, want) {
		t.Errorf("order of placement = %v, want %v", got, want)
	}
}

func TestPinnedLabelKeepsOffset(t *testing.T) {
	d := newRandomDrawing(5, 300)
	annotateVertex(d, 200, model.Annotation{Offset: [2]float64{9, 4}})
	s, placer := buildScene(d), new(labelling.Placer)
	for camera := scene.DefaultCamera(); camera.Azimuth < 90; camera.Azimuth += 10 {
		p, label := s.Projection(camera, 1000, 750), placeInWindow(placer, s, camera).Labels[0]
		anchor, b := p.Project(label.Anchors[0]), label.Bounds
		offset := r2.Vec{X: (b.Left+b.Right)/2 - anchor.X, Y: anchor.Y - (b.Top+b.Bottom)/2}
		if r2.Norm(r2.Sub(offset, r2.Vec{X: 9 * fontSize, Y: 4 * fontSize})) > 1e-9 || label.Leader.IsZero() {
			t.Fatalf("%q has the offset %v and the leader line %v", label.Text.Main, offset, label.Leader)
		}
	}
}

func TestLabelsAvoidHighlightedEdge(t *testing.T) {
	d := newRandomDrawing(1, 2)
	d.Annotations = model.Annotations{{ElementRef: d.ElementRef(model.EdgeElement, 0), Highlight: true}}
	s := buildScene(d)
	for camera := (model.Camera{Zoom: 0.7}); camera.Azimuth < 360; camera.Azimuth += 15 {
		p := s.Projection(camera, 1000, 750)
		a, b := p.Project(s.Balls[0].Centre), p.Project(s.Balls[1].Centre)
		for _, label := range placeInWindow(new(labelling.Placer), s, camera).Labels {
			if from, to := label.Bounds.ClipSegment(a.X, a.Y, b.X, b.Y); from < to {
				t.Errorf("at azimuth %g, %q covers the edge", camera.Azimuth, label.Text.Main)
			}
		}
	}
}

func TestZoomingInLabelsMoreVertices(t *testing.T) {
	s, placer, previousFraction := buildScene(newRandomDrawing(7, 2000)), new(labelling.Placer), 0.0
	for camera := scene.DefaultCamera(); camera.Zoom <= 16; camera.Zoom *= 4 {
		placement := placeInWindow(placer, s, camera)
		fraction := float64(len(placement.Labels)) / float64(len(placement.Labels)+placement.OmittedCount)
		if fraction <= previousFraction {
			t.Errorf("zoom %g labels %.2f of the vertices in view, after %.2f", camera.Zoom, fraction, previousFraction)
		}
		previousFraction = fraction
	}
}

func TestLabelsOnlyDisappearDuringOrbitAndReturnAtRest(t *testing.T) {
	for _, vertexCount := range []int{30, 300, 3000} {
		s, placer := buildScene(newRandomDrawing(9, vertexCount)), new(labelling.Placer)
		camera := s.FitCamera(scene.DefaultCamera(), 1000, 750)
		initial := placeInWindow(placer, s, camera).Labels
		previous, counts := initial, []int{}
		for frame := range 360 {
			camera = scene.Orbit(camera, 1, 0)
			labels := placeInWindow(placer, s, camera).Labels
			for _, label := range labels {
				i := slices.IndexFunc(previous, func(l labelling.PlacedLabel) bool { return l.Index == label.Index })
				if i < 0 || label.Role == scene.VertexLabel &&
					r2.Norm(r2.Sub(label.CentreOffset, previous[i].CentreOffset)) > 0.1*fontSize {
					t.Fatalf("%d vertices: %q appears or moves in frame %d", vertexCount, label.Text.Main, frame)
				}
			}
			previous, counts = labels, append(counts, len(labels))
		}
		finalCount := len(placer.EndOrbit().Labels)
		t.Log(vertexCount, len(initial), counts[9], counts[44], counts[359], finalCount)
		if 2*counts[9] < len(initial) || 10*finalCount < 9*len(initial) {
			t.Errorf("%d labels, %d after 10 degrees and %d at rest", len(initial), counts[9], finalCount)
		}
	}
}

func TestLabelsAvoidOverlays(t *testing.T) {
	s, placer := buildScene(newRandomDrawing(2, 200)), new(labelling.Placer)
	isCovered := func(l labelling.PlacedLabel) bool { return l.Bounds.Intersects(screen.NewRect(0, 0, 450, 400)) }
	before := placeInWindow(placer, s, scene.DefaultCamera()).Labels
	placer.SetOverlays([]r2.Box{r2.NewBox(0, 0, 450, 400)})
	if after := placeInWindow(placer, s, scene.DefaultCamera()).Labels; !slices.ContainsFunc(before, isCovered) ||
		slices.ContainsFunc(after, isCovered) || len(after) < len(before)/2 {
		t.Errorf("%d labels and then %d; want some under the overlay, and then none", len(before), len(after))
	}
}

// In a frame one line high, the label of the left vertex prefers the gap between the two, which is the only position
// for that of the right vertex.
func TestEarlierLabelMovesForOneWithNoOtherPosition(t *testing.T) {
	s := &scene.Scene{Unit: 0.01}
	for i, x := range []float64{0, 0.2} {
		item, centre := scene.NewItem(scene.VertexItem, i, 0), scene.Vec{X: x}
		s.Balls = append(s.Balls, scene.Sphere{Centre: centre, Radius: 1, Item: item})
		s.Labels = append(s.Labels, scene.Label{
			Text: scene.Text{Main: "nnnnnnnnnn"}, Anchors: []scene.Vec{centre}, Role: scene.VertexLabel, Item: item,
			Weight: float64(-i),
		})
	}
	options := labelling.Options{FontSize: fontSize, Frame: screen.NewRect(400, 492, 610, 508)}
	placement := new(labelling.Placer).Place(s, s.Projection(model.Camera{Zoom: 1}, 1000, 1000), options)
	if placement.OmittedCount > 0 {
		t.Errorf("placement = %+v, want both labels", placement)
	}
}

func TestUnchangedViewKeepsLabels(t *testing.T) {
	d, placer := newRandomDrawing(2, 60), new(labelling.Placer)
	before := placeInWindow(placer, buildScene(d), scene.DefaultCamera())
	if after := placeInWindow(placer, buildScene(d), scene.DefaultCamera()); !reflect.DeepEqual(before, after) {
		t.Error("rebuilding the scene changed the labels")
	}
}

func TestRemoveBriefLabelsKeepsCyclicRuns(t *testing.T) {
	const pattern, want = "xx.x.xx.x", "xx......x"
	frames, got := make([]labelling.Placement, len(pattern)), ""
	for i := range frames {
		frames[i].Labels = make([]labelling.PlacedLabel, strings.Count(pattern[i:i+1], "x"))
	}
	labelling.RemoveBriefLabels(frames, 3)
	for _, frame := range frames {
		got += string(".x"[len(frame.Labels)])
	}
	if got != want {
		t.Errorf("visibility = %s, want %s", got, want)
	}
}

func TestSplitLines(t *testing.T) {
	for text, want := range map[string][]scene.Text{
		"a b": {{Main: "a b"}}, "a \r\n\nb\n": {{Main: "a"}, {Main: "b"}}, "\n": {{}},
	} {
		if got := labelling.SplitLines(scene.Text{Main: text}); !slices.Equal(got, want) {
			t.Errorf("SplitLines(%q) = %v, want %v", text, got, want)
		}
	}
}

func BenchmarkPlace5000Vertices(b *testing.B) {
	s := buildScene(newRandomDrawing(1, 5000))
	b.Run("first frame", func(b *testing.B) {
		for b.Loop() {
			placeInWindow(new(labelling.Placer), s, scene.DefaultCamera())
		}
	})
	b.Run("orbit", func(b *testing.B) {
		placer, camera := new(labelling.Placer), scene.DefaultCamera()
		for b.Loop() {
			camera = scene.Orbit(camera, 1, 0)
			placeInWindow(placer, s, camera)
		}
	})
}

package scene_test

import (
	"math"
	"math/big"
	"testing"

	"gonum.org/v1/gonum/spatial/r3"

	"grid3d/algos/verify"
	"grid3d/internal/gen"
	"grid3d/model"
	"grid3d/scene"
)

// newTrackDrawing draws a generated graph with vertex v on track v mod 5, translated by offset.
func newTrackDrawing(t testing.TB, family string, offset model.Point) *model.Drawing {
	g, err := gen.Graph(family, 1)
	if err != nil {
		t.Fatal(err)
	}
	positions := make([]model.Point, g.Order())
	for v := range positions {
		i := int64(v % 5)
		positions[v] = model.Point{i, i * i % 5, int64(v) * 7}.Add(offset)
	}
	d := model.NewDrawing(g, positions)
	d.TracksFromColumns()
	return d
}

func buildDefaultScene(d *model.Drawing) *scene.Scene {
	return scene.Build(d, scene.Options{View: model.DefaultView()})
}

func TestFrameStretchesElongatedBoxUnlessTrueScale(t *testing.T) {
	d := newTrackDrawing(t, "gen:path:40", model.Point{})
	stretched := buildDefaultScene(d).Frame
	trueScale := scene.Build(d, scene.Options{View: model.View{TrueScale: true}}).Frame
	corner := stretched.Place(stretched.Box.Max)
	if corner.X < corner.Z/2 || math.Abs(r3.Norm(corner)-1) > 1e-12 || stretched.StretchNote() == "" {
		t.Errorf("stretched corner = %v, note = %q", corner, stretched.StretchNote())
	}
	if trueScale.Step[model.X] != trueScale.Step[model.Z] || trueScale.StretchNote() != "" {
		t.Errorf("true scale has steps %v", trueScale.Step)
	}
}

func TestFrameKeepsPrecisionAtLargeCoordinates(t *testing.T) {
	const offset = model.MaxCoordinate - 1000
	near := buildDefaultScene(newTrackDrawing(t, "gen:path:9", model.Point{}))
	distant := buildDefaultScene(newTrackDrawing(t, "gen:path:9", model.Point{offset, -offset, offset}))
	for i, ball := range near.Balls {
		if distant.Balls[i].Centre != ball.Centre {
			t.Errorf("vertex %d is at %v, want %v", i, distant.Balls[i].Centre, ball.Centre)
		}
	}
	first := [3]*big.Rat{big.NewRat(offset, 1), big.NewRat(-offset, 1), big.NewRat(offset, 1)}
	if got := distant.Frame.PlaceFraction(first); got != near.Balls[0].Centre {
		t.Errorf("PlaceFraction of vertex 0 = %v", got)
	}
}

func TestZoomAtKeepsPivotFixed(t *testing.T) {
	s, camera := buildDefaultScene(newTrackDrawing(t, "gen:path:9", model.Point{})), scene.DefaultCamera()
	before := s.Projection(camera, 800, 600)
	projected := before.Project(s.Balls[7].Centre)
	after := s.Projection(scene.ZoomAt(camera, before, 1e6, s.Balls[7].Centre), 800, 600)
	if moved := after.Project(s.Balls[7].Centre); math.Hypot(moved.X-projected.X, moved.Y-projected.Y) > 0.01 {
		t.Errorf("moved from %v to %v", projected, moved)
	}
}

func TestRodsAreVisibleInDrawingWithSingleHeight(t *testing.T) {
	d := model.NewDrawing(model.NewGraph(3, nil), []model.Point{{0, 0, 0}, {1, 0, 0}, {2, 0, 0}})
	d.TracksFromColumns()
	s := scene.Build(d, scene.Options{View: model.DefaultView()})
	rod, spacing := s.Tubes[len(s.Tubes)-1], r3.Norm(r3.Sub(s.Balls[1].Centre, s.Balls[0].Centre))
	if length := r3.Norm(r3.Sub(rod.To, rod.From)); length < spacing/4 {
		t.Errorf("a rod has length %g, and the rods are %g apart", length, spacing)
	}
}

func TestPickFindsEachKindOfItem(t *testing.T) {
	d := newTrackDrawing(t, "gen:path:3", model.Point{})
	d.Edges[0].Bends = []model.Point{{-3, 0, 2}}
	fault := verify.Fault{At: [3]*big.Rat{big.NewRat(-5, 2), big.NewRat(3, 1), big.NewRat(12, 1)}}
	s := scene.Build(d, scene.Options{View: model.DefaultView(), Faults: []verify.Fault{fault}})
	p, edge, rod := s.Projection(scene.DefaultCamera(), 800, 600), s.Tubes[2], s.Tubes[len(s.Tubes)-1]
	for want, position := range map[scene.Item]scene.Vec{
		scene.NewItem(scene.VertexItem, 1, 0): s.Balls[1].Centre,
		scene.NewItem(scene.BendItem, 0, 0):   s.Cubes[0].Centre,
		scene.NewItem(scene.EdgeItem, 1, 0):   r3.Scale(0.5, r3.Add(edge.From, edge.To)),
		scene.NewItem(scene.RodItem, 2, 0):    rod.To,
		scene.NewItem(scene.FaultItem, 0, 0):  s.Rings[0].Centre,
		{}:                                    {Z: 1.4},
	} {
		if projected := p.Project(position); s.Pick(p, projected.X, projected.Y, 3).Item != want {
			t.Errorf("picked %v, want %v", s.Pick(p, projected.X, projected.Y, 3).Item, want)
		}
	}
}

func TestTransitionStartsAtPreviousPositions(t *testing.T) {
	from, to := newTrackDrawing(t, "gen:path:9", model.Point{}), newTrackDrawing(t, "gen:path:12", model.Point{})
	start := buildDefaultScene(from)
	s := scene.Build(to, scene.Options{
		View: model.DefaultView(), Transition: &scene.Transition{From: start.TransitionOrigin(from)},
	})
	for i, ball := range start.Balls {
		if r3.Norm(r3.Sub(s.Balls[i].Centre, ball.Centre)) > 1e-12 {
			t.Errorf("vertex %d starts at %v, want %v", i, s.Balls[i].Centre, ball.Centre)
		}
	}
}

func BenchmarkPick(b *testing.B) {
	for _, input := range []string{"gen:path-power:25003:4", "gen:path-power:250003:4"} {
		s := buildDefaultScene(newTrackDrawing(b, input, model.Point{}))
		p := s.Projection(scene.DefaultCamera(), 1280, 800)
		for name, pick := range map[string]func(p scene.Projection, x, y, tolerance float64) scene.Hit{
			"all": s.Pick, "spheres": s.PickSpheres,
		} {
			b.Run(input+"/"+name, func(b *testing.B) {
				const picks = 20
				for b.Loop() {
					for i := range picks {
						pick(p, float64(400+22*i), 400, 4)
					}
				}
				b.ReportMetric(b.Elapsed().Seconds()*1e3/float64(b.N*picks), "ms/pick")
			})
		}
	}
}

func TestOutlineGivesNearlyTheSameFit(t *testing.T) {
	s := buildDefaultScene(newTrackDrawing(t, "gen:path-power:3000:4", model.Point{}))
	want := s.FitCamera(scene.DefaultCamera(), 800, 600)
	s.CacheOutline(t.Context())
	s.Balls, s.Tubes, s.Lines = nil, nil, nil // the fit must not read them
	if got := s.FitCamera(scene.DefaultCamera(), 800, 600); got.Zoom < 0.97*want.Zoom || got.Zoom > 1.02*want.Zoom {
		t.Errorf("got the zoom %g, want about %g", got.Zoom, want.Zoom)
	}
}

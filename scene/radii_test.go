package scene_test

import (
	"math/rand/v2"
	"slices"
	"strconv"
	"testing"

	"gonum.org/v1/gonum/spatial/r3"

	"grid3d/algos/verify"
	"grid3d/model"
	"grid3d/scene"
)

func TestBallsOnOneTrackAreDisjoint(t *testing.T) {
	random := rand.New(rand.NewPCG(4, 4))
	for range 200 {
		d, vertexCount := &model.Drawing{}, 2+random.IntN(60)
		for i, z := range random.Perm(vertexCount * (1 + random.IntN(8)))[:vertexCount] {
			track := random.IntN(4)
			d.Vertices = append(d.Vertices, model.Vertex{
				ID: strconv.Itoa(i), Track: track, At: model.Point{int64(track % 2), int64(track / 2), int64(z)},
			})
			if i > 0 {
				d.Edges = append(d.Edges, model.Route{Edge: model.Edge{Source: random.IntN(i), Target: i}})
			}
		}
		view := model.View{TrueScale: random.IntN(2) == 0, SizeAttribute: []string{"", model.Degree}[random.IntN(2)]}
		s := scene.Build(d, scene.Options{View: view})
		for i, a := range s.Balls {
			for j, b := range s.Balls[:i] {
				distance, radiusSum := r3.Norm(r3.Sub(a.Centre, b.Centre)), float64(a.Radius+b.Radius)*s.Unit
				if d.Vertices[i].Track == d.Vertices[j].Track && distance < radiusSum {
					t.Fatalf("%d vertices: distance %g is below the sum of radii %g", vertexCount, distance, radiusSum)
				}
			}
		}
	}
}

func TestFocusDimsRingsOfOtherFaults(t *testing.T) {
	d := &model.Drawing{}
	for i, ends := range [][2]model.Point{{{0, 1, 0}, {3, 1, 0}}, {{1, 0, 0}, {1, 2, 0}}, {{2, 0, 0}, {2, 2, 0}}} {
		for _, at := range ends {
			d.Vertices = append(d.Vertices, model.Vertex{ID: strconv.Itoa(len(d.Vertices)), At: at, Track: model.None})
		}
		d.Edges = append(d.Edges, model.Route{Edge: model.Edge{Source: 2 * i, Target: 2*i + 1}, Class: model.None})
	}
	report, err := verify.Check(t.Context(), d, verify.Options{})
	if err != nil || len(report.Faults) != 2 {
		t.Fatalf("report = %+v, error = %v, want 2 faults", report, err)
	}
	for _, test := range []struct {
		focus *scene.Focus
		want  []int // the vertical edges whose rings are not dimmed
	}{
		{nil, []int{1, 2}},
		{&scene.Focus{Edges: []int{0, 2}}, []int{2}},
		{&scene.Focus{Edges: []int{1}}, []int{1}},
		{&scene.Focus{Edges: []int{0}}, []int{1, 2}},
	} {
		s := scene.Build(d, scene.Options{Faults: report.Faults, Focus: test.focus})
		var got []int
		for _, ring := range s.Rings {
			switch ring.Colour {
			case s.Theme.Fault:
				got = append(got, slices.Max(report.Faults[ring.Item.Index].Edges))
			case s.Theme.Background:
				t.Errorf("focus %+v hides a ring", test.focus)
			}
		}
		if slices.Sort(got); len(s.Rings) != 2 || !slices.Equal(got, test.want) {
			t.Errorf("focus %+v: %d rings, undimmed at edges %v, want 2 and %v", test.focus, len(s.Rings), got,
				test.want)
		}
	}
}

func TestOneClosePairDoesNotShrinkOtherBalls(t *testing.T) {
	radiusOfDistantBall := func(gap int64) float64 {
		d := &model.Drawing{}
		for i := range 20 {
			d.Vertices = append(d.Vertices, model.Vertex{ID: strconv.Itoa(i), At: model.Point{0, 0, 1000 * int64(i)}})
		}
		d.Vertices[1].At[model.Z] = gap
		s := scene.Build(d, scene.Options{})
		return float64(s.Balls[10].Radius) * s.Unit
	}
	if got, reference := radiusOfDistantBall(1), radiusOfDistantBall(1000); got < 0.6*reference {
		t.Errorf("radius = %g beside a close pair, and %g without it", got, reference)
	}
}

package verify_test

import (
	"math"
	"math/rand/v2"
	"testing"

	"grid3d/algos/verify"
	"grid3d/model"
)

func mustMeasureLegibility(t *testing.T, d *model.Drawing) verify.Legibility {
	t.Helper()
	l, err := verify.MeasureLegibility(t.Context(), d)
	if err != nil {
		t.Fatal(err)
	}
	return l
}

func TestMeasureLegibilityOfSmallDrawings(t *testing.T) {
	type p = model.Point
	path := [][2]int{{0, 1}, {1, 2}}
	line := straightLineDrawing([]p{{0, 0, 0}, {0, 0, 3}, {0, 0, 6}}, path...)
	if l := mustMeasureLegibility(t, line); l.Stress > 1e-12 || l.Gap.RelativeDistance != 1 {
		t.Errorf("a straight path: %+v, %+v", l, l.Gap)
	}
	// The ratios are 3, 4 and 5/2; the isolated vertex is in no pair, but is at distance 1 from an edge.
	l := mustMeasureLegibility(t, straightLineDrawing([]p{{3, 0, 0}, {0, 0, 0}, {0, 4, 0}, {0, 2, 1}}, path...))
	if want := 1 - 9.5*9.5/(3*31.25); math.Abs(l.Stress-want) > 1e-12 || l.Sampled || l.Angle.Degrees != 90 {
		t.Errorf("a bent path: %+v, want a stress of %v", l, want)
	}
	gap := l.Gap
	if math.Abs(gap.RelativeDistance-1/3.5) > 1e-12 || gap.Edge != 1 || gap.Vertex != 3 || gap.OtherEdge != model.None {
		t.Errorf("a bent path: %+v", gap)
	}
	for _, d := range []*model.Drawing{
		{}, straightLineDrawing([]p{{}}), straightLineDrawing([]p{{}, {1}}, [2]int{0, 1}),
	} {
		if l := mustMeasureLegibility(t, d); l != (verify.Legibility{}) {
			t.Errorf("%d vertices: %+v", len(d.Vertices), l)
		}
	}
}

func TestGapMeasuresDistanceToBoxSide(t *testing.T) {
	d := straightLineDrawing([]model.Point{{0, 0, 0}, {8, 0, 0}, {4, 2, -9}}, [2]int{0, 1})
	d.Vertices[2].To = &model.Point{4, 5, 9}
	if gap := mustMeasureLegibility(t, d).Gap; gap.RelativeDistance != 0.25 {
		t.Errorf("got %+v", gap)
	}
}

// The reference replaces each vertex with a loop of length zero, which has the same distance from every edge.
func TestGapAgreesWithBruteForce(t *testing.T) {
	rng := rand.New(rand.NewPCG(4, 4))
	for range 20 {
		n := 4 + rng.IntN(40)
		d := straightLineDrawing(generatePoints(n, func(int64) model.Point {
			return model.Point{rng.Int64N(99), rng.Int64N(99), rng.Int64N(99)}
		}), pathPowerEdges(n/2, 2)...)
		got, m := mustMeasureLegibility(t, d).Gap, len(d.Edges)
		for v := range n {
			d.Edges = append(d.Edges, model.Route{Edge: model.Edge{Source: v, Target: v}})
		}
		minDistance, total := math.Inf(1), 0.0
		for i, e := range d.Edges[:m] {
			total += verify.EdgeLength(d, i)
			for k, f := range d.Edges {
				if e.Source != f.Source && e.Source != f.Target && e.Target != f.Source && e.Target != f.Target {
					minDistance = min(minDistance, verify.Pair(d, i, k).Distance())
				}
			}
		}
		if want := minDistance * float64(m) / total; math.Abs(got.RelativeDistance-want) > 1e-12 {
			t.Fatalf("want gap %v, got %v", want, got.RelativeDistance)
		}
	}
}

func TestStressOfLargeGraphIsSampled(t *testing.T) {
	const n = 5000
	line := straightLineDrawing(generatePoints(n, func(i int64) model.Point {
		return model.Point{i, 2 * i, 0}
	}), pathPowerEdges(n, 1)...)
	if l := mustMeasureLegibility(t, line); !l.Sampled || l.Stress > 1e-9 {
		t.Errorf("got %+v", l)
	}
}

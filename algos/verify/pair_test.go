package verify_test

import (
	"context"
	"errors"
	"math"
	"math/big"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"grid3d/algos/verify"
	"grid3d/internal/gen"
	"grid3d/internal/testutil/oracle"
	"grid3d/model"
)

func twoEdgeDrawing(positions ...model.Point) *model.Drawing {
	return model.NewDrawing(model.NewGraph(len(positions), []model.Edge{
		{Source: 0, Target: 1}, {Source: len(positions) - 2, Target: len(positions) - 1},
	}), positions)
}

func TestPairClassifiesAndDescribesRelation(t *testing.T) {
	type p = model.Point
	for _, c := range []struct {
		d                         *model.Drawing
		relation                  verify.Relation
		squared, determinant, why string
	}{
		{twoEdgeDrawing(p{0, 0, 0}, p{1, 1, 0}, p{1, 0, 0}, p{0, 1, 1}), verify.Skew, "1/6", "-1", "skew"},
		{twoEdgeDrawing(p{0, 0, 0}, p{4, 0, 0}, p{1, 2, 0}, p{9, 2, 0}), verify.Coplanar, "4", "0", "parallel"},
		{twoEdgeDrawing(p{0, 0, 0}, p{4, 0, 0}, p{1, 3, 0}, p{2, 9, 0}), verify.Coplanar, "9", "0", "stop short"},
		{twoEdgeDrawing(p{0, 0, 0}, p{4, 0, 0}, p{1, 3, 0}), verify.CommonEnd, "0", "0", "common end, 1"},
		{twoEdgeDrawing(p{0, 0, 0}, p{1, 1, 0}, p{1, 0, 0}, p{0, 1, 0}), verify.Crossing, "0", "0", "(1/2, 1/2, 0)"},
		{twoEdgeDrawing(p{0, 0, 0}, p{4, 0, 0}, p{1, 0, 0}), verify.Overlap, "0", "0", "overlap"},
	} {
		result := verify.Pair(c.d, 0, 1)
		if result.Relation != c.relation || result.SquaredDistance.RatString() != c.squared ||
			result.Determinant.String() != c.determinant || !strings.Contains(result.Why, c.why) {
			t.Errorf("%v: got %+v", c.d.Positions(), result)
		}
	}
}

func TestEdgeLengthFollowsBends(t *testing.T) {
	d := twoEdgeDrawing(model.Point{0, 0, 0}, model.Point{3, 4, 2}, model.Point{9, 9, 9})
	d.Edges[0].Bends = []model.Point{{3, 4, 0}}
	if length := verify.EdgeLength(d, 0); length != 7 {
		t.Errorf("EdgeLength = %v, want 7", length)
	}
}

// isDistanceMinimal reports whether moving either nearest point along its segment cannot reduce their distance, which
// holds exactly for the nearest points.
func isDistanceMinimal(pair *verify.ClosestPair) bool {
	for i, segment := range pair.Segments {
		for _, end := range segment {
			slope := new(big.Rat)
			for axis := range 3 {
				step := new(big.Rat).Sub(big.NewRat(end[axis], 1), pair.Nearest[i][axis])
				slope.Add(slope, step.Mul(step, new(big.Rat).Sub(pair.Nearest[1-i][axis], pair.Nearest[i][axis])))
			}
			if slope.Sign() > 0 {
				return false
			}
		}
	}
	return true
}

func TestPairAgreesWithOracle(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	for iteration := range 600 {
		d := oracle.RandomDrawing(rng, 5, 3, 6)
		if len(d.Edges) < 2 {
			continue
		}
		if iteration%3 == 0 {
			d = oracle.ScaleRandomly(rng, d)
		}
		intersects := slices.ContainsFunc(oracle.FindFaults(d), func(f oracle.Fault) bool {
			return f.Kind == oracle.EdgeEdge && f.Edges[1] == 1
		})
		if result := verify.Pair(d, 0, 1); result.Intersects() != intersects || !isDistanceMinimal(result) {
			t.Fatalf("got %+v for %+v", result, d)
		}
	}
}

func familyDrawing(t testing.TB, family string, seed uint64, position func(v int64) model.Point) *model.Drawing {
	g, err := gen.Graph(family, seed)
	if err != nil {
		t.Fatal(err)
	}
	points := make([]model.Point, g.Order())
	for v := range points {
		points[v] = position(int64(v))
	}
	return model.NewDrawing(g, points)
}

func rodPosition(v int64) model.Point {
	rod := v%5 + 1
	return model.Point{rod, rod * rod % 7, rod*rod*rod%7 + v/5*7}
}

func TestSeparationAndAngleAgreeWithBruteForce(t *testing.T) {
	rng := rand.New(rand.NewPCG(2, 2))
	randomPosition := func(int64) model.Point { return model.Point{rng.Int64N(200), rng.Int64N(200), rng.Int64N(200)} }
	moment := func(v int64) model.Point { return model.Point{v, v * v, v * v * v} }
	for i, d := range []*model.Drawing{
		familyDrawing(t, "gen:random:50:90", 1, randomPosition), familyDrawing(t, "gen:random:60:80", 2, moment),
		familyDrawing(t, "gen:path-power:30:4", 0, rodPosition),
		familyDrawing(t, "gen:bipartite:2x40", 0, randomPosition),
		oracle.ScaleRandomly(rng, familyDrawing(t, "gen:tree:70", 3, randomPosition)),
	} {
		var minSquared *big.Rat
		angle := math.Inf(1)
		for second, f := range d.Edges {
			for first, e := range d.Edges[:second] {
				commonEnd := slices.IndexFunc([]int{e.Source, e.Target}, func(v int) bool {
					return v == f.Source || v == f.Target
				})
				if commonEnd >= 0 {
					v := []int{e.Source, e.Target}[commonEnd]
					angle = min(angle,
						angleInDegrees(d.Vertices[v].At, d.Vertices[e.Other(v)].At, d.Vertices[f.Other(v)].At))
				} else if squared := verify.Pair(d, first, second).SquaredDistance; minSquared == nil ||
					squared.Cmp(minSquared) < 0 {
					minSquared = squared
				}
			}
		}
		if got, err := verify.Separation(t.Context(), d); err != nil || got.SquaredDistance.Cmp(minSquared) != 0 {
			t.Errorf("drawing %d: want squared separation %v, got %+v (%v)", i, minSquared, got, err)
		}
		if got, err := verify.AngularResolution(t.Context(), d); err != nil || math.Abs(got.Degrees-angle) > 1e-5 {
			t.Errorf("drawing %d: want minimum angle %v, got %+v (%v)", i, angle, got, err)
		}
	}
}

func angleInDegrees(apex, p, q model.Point) float64 {
	var uv, uu, vv float64
	for axis := range 3 {
		u, v := float64(p[axis]-apex[axis]), float64(q[axis]-apex[axis])
		uv, uu, vv = uv+u*v, uu+u*u, vv+v*v
	}
	return math.Acos(min(1, uv/math.Sqrt(uu*vv))) * 180 / math.Pi
}

func TestSeparationAndAngleHandleNoPairsAndCancellation(t *testing.T) {
	star := familyDrawing(t, "gen:bipartite:1x200", 0, rodPosition)
	edge := familyDrawing(t, "gen:path:2", 0, rodPosition)
	if result, err := verify.Separation(t.Context(), star); result != nil || err != nil {
		t.Errorf("a star has the separation %+v (%v)", result, err)
	}
	if result, err := verify.AngularResolution(t.Context(), edge); result != nil || err != nil {
		t.Errorf("one edge has the angle %+v (%v)", result, err)
	}
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	_, separationErr := verify.Separation(ctx, star)
	_, angleErr := verify.AngularResolution(ctx, star)
	if !errors.Is(separationErr, context.Canceled) || !errors.Is(angleErr, context.Canceled) {
		t.Errorf("got errors %v and %v, want context.Canceled", separationErr, angleErr)
	}
}

func BenchmarkSeparationOf100kEdges(b *testing.B) {
	d := familyDrawing(b, "gen:path-power:25000:4", 0, rodPosition)
	for b.Loop() {
		if _, err := verify.Separation(b.Context(), d); err != nil {
			b.Fatal(err)
		}
	}
}

func BenchmarkAngularResolutionOf100kEdges(b *testing.B) {
	d := familyDrawing(b, "gen:path-power:25000:4", 0, rodPosition)
	for b.Loop() {
		if _, err := verify.AngularResolution(b.Context(), d); err != nil {
			b.Fatal(err)
		}
	}
}

package exact_test

import (
	"math"
	"math/big"
	"math/rand/v2"
	"testing"

	"grid3d/internal/exact"
	"grid3d/internal/testutil/oracle"
	"grid3d/model"
)

// generateQuadruples yields drawings of four points: on a tiny grid, scaled up, and scaled up and then perturbed.
func generateQuadruples(yield func(*model.Drawing) bool) {
	rng := rand.New(rand.NewPCG(1, 3))
	g := model.NewGraph(4, []model.Edge{{Source: 0, Target: 1}, {Source: 2, Target: 3}})
	for range 3000 {
		positions := make([]model.Point, 4)
		for i := range positions {
			positions[i] = model.Point{rng.Int64N(4), rng.Int64N(3), rng.Int64N(2)}
		}
		d := model.NewDrawing(g, positions)
		scaled := oracle.ScaleRandomly(rng, d)
		perturbed := scaled.Clone()
		perturbed.Vertices[0].At[rng.IntN(3)] &^= 1
		if !yield(d) || !yield(scaled) || !yield(perturbed) {
			return
		}
	}
}

func TestPredicatesAgreeWithOracle(t *testing.T) {
	for drawing := range generateQuadruples {
		positions := drawing.Positions()
		a, b, c, d := positions[0], positions[1], positions[2], positions[3]
		var intersects, cOnAB bool
		for _, f := range oracle.FindFaults(drawing) {
			intersects = intersects || len(f.Edges) == 2
			cOnAB = cOnAB || len(f.Edges) == 1 && f.Edges[0] == 0 && f.Vertices[0] == 2
		}
		if exact.SegmentsIntersect(a, b, c, d) != intersects || exact.OnSegment(c, a, b) != cOnAB ||
			(exact.ClassifySegmentBox(a, b, model.BoxOf(c)) != exact.Disjoint) != cOnAB {
			t.Fatalf("%v: want intersection = %v and c on ab = %v", positions, intersects, cOnAB)
		}
		if intersects && exact.Determinant(a, b, c, d).Sign() != 0 {
			t.Fatalf("%v: the determinant is %v", positions, exact.Determinant(a, b, c, d))
		}
	}
}

func TestFloatEstimatesStayWithinErrorBounds(t *testing.T) {
	for drawing := range generateQuadruples {
		positions := drawing.Positions()
		a, b, c, d := positions[0], positions[1], positions[2], positions[3]
		u, v := b.Sub(a), d.Sub(c)
		squared := new(big.Int).Mul(exact.Dot(u, u), exact.Dot(v, v))
		squared.Sub(squared, new(big.Int).Mul(exact.Dot(u, v), exact.Dot(u, v)))
		area, _ := squared.Float64()
		volume, _ := exact.Determinant(a, b, c, d).Float64()
		got, want := exact.LineDistance(a, b, c, d), math.Abs(volume)/math.Sqrt(max(area, 1))
		if math.Abs(got-want) > want*0x1p-48 {
			t.Fatalf("%v: want LineDistance %v, got %v", positions, want, got)
		}
		want, _ = exact.Determinant(a, b, c, a.Add(model.Point{model.Z: 1})).Float64()
		if got := exact.Orientation(&a, &b, &c, model.Z); math.Abs(got-want) > math.Abs(want)*0x1p-51 {
			t.Fatalf("%v: want Orientation %v, got %v", positions, want, got)
		}
	}
}

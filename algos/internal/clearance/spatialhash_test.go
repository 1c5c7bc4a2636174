package clearance

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/spatial/r3"

	"grid3d/algos/verify"
	"grid3d/internal/testutil/corpus"
	"grid3d/model"
)

func TestFindNearReturnsAllEdgesWithinMargin(t *testing.T) {
	rng, g := rand.New(rand.NewPCG(1, 1)), corpus.FamilyGraph(t, "random:60:90", 1)
	positions := make([]r3.Vec, g.Order())
	for v := range positions {
		positions[v] = r3.Vec{X: float64(rng.IntN(60) - 30), Y: float64(rng.IntN(60) - 30), Z: float64(rng.IntN(9))}
	}
	d, elements := model.NewDrawing(g, RoundToPoints(positions, 1)), newElementTable(g, positions).elements
	query := hashQuery{spatialHash: &spatialHash{}, lastQueryID: make([]int32, len(elements))}
	query.build(t.Context(), elements, positions, 7)
	for i, e := range g.Edges() {
		const margin = 3
		candidates, _ := query.findNear(positions[e.Source], positions[e.Target], margin, 0)
		for k, other := range g.Edges()[:i] {
			isOther := func(c int32) bool {
				return elements[c].hasVertex(other.Source) && elements[c].hasVertex(other.Target)
			}
			want := verify.Pair(d, i, k).Distance()
			got := squaredSegmentDistance(positions[e.Source], positions[e.Target], positions[other.Source],
				positions[other.Target])
			if math.Abs(got-want*want) > 1e-6 || want < margin && !slices.ContainsFunc(candidates, isOther) {
				t.Fatalf("edges %d and %d: distance = %v, squared distance = %v, candidates = %v", i, k, want, got,
					candidates)
			}
		}
	}
}

package clearance

import (
	"math"
	"math/rand/v2"
	"testing"

	"grid3d/algos/internal/realdrawing"
	"grid3d/internal/budget"
	"grid3d/internal/testutil/corpus"
)

func TestMeasuringAllVerticesAgreesWithMeasuringEach(t *testing.T) {
	for _, family := range []string{"regular:200:3", "wheel:100"} {
		rng, layout := rand.New(rand.NewPCG(1, 1)), realdrawing.New(corpus.FamilyGraph(t, family, 1))
		for v := range layout.Positions {
			layout.Positions[v] = realdrawing.RandomVector(rng, 1)
		}
		p := NewPlacement(layout, nil, initialScale, 1)
		a := newAnnealer(p, p.Scale, initialTarget, 1)
		a.budget = budget.New(t.Context(), budget.NoLimit)
		a.measureAllVertices(t.Context())
		for v, got := range a.clearances {
			a.evaluators[0].updateClearance(v)
			if want := a.clearances[v]; math.Abs(got.Gap-want.Gap) > 1e-9 || math.Abs(got.Angle-want.Angle) > 1e-6 {
				t.Fatalf("%s, vertex %d: clearance = %v, want %v", family, v, got, want)
			}
		}
	}
}

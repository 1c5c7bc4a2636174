package linlog

import (
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/spatial/r3"

	"grid3d/algos/internal/realdrawing"
	"grid3d/algos/internal/theory/graphalg"
)

func TestRepulsionApproximatesDirectSumAndFindsEveryContact(t *testing.T) {
	rng, positions := rand.New(rand.NewPCG(1, 1)), make([]r3.Vec, 600)
	for v := range positions[:580] { // the others coincide
		positions[v] = realdrawing.RandomVector(rng, 4)
	}
	getMass := func(v int) float64 { return float64(1 + v%5) }
	var tree particleTree
	tree.rebuild(graphalg.Identity(len(positions)), positions, getMass)
	var squaredError, squaredNorm float64
	for i := range tree.particles {
		v, missingContactCount := tree.particles[i].vertex, 0
		var want r3.Vec
		for u := range positions {
			delta := r3.Sub(positions[v], positions[u])
			want = r3.Add(want, r3.Scale(getMass(u)/max(1, r3.Norm2(delta)), delta))
			if u != v && r3.Norm2(delta) < 1 {
				missingContactCount++
			}
		}
		got := tree.computeRepulsion(&tree.particles[i], 1, func(int, r3.Vec) { missingContactCount-- })
		if missingContactCount != 0 {
			t.Fatalf("vertex %d: %d contacts are missing", v, missingContactCount)
		}
		squaredError, squaredNorm = squaredError+r3.Norm2(r3.Sub(got, want)), squaredNorm+r3.Norm2(want)
	}
	if squaredError > 0.05*0.05*squaredNorm {
		t.Errorf("squared error = %v, for a squared norm of %v", squaredError, squaredNorm)
	}
}

package linalg

import (
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/spatial/r3"

	"grid3d/internal/gen"
)

func TestDirectAndIterativeSolversReachEquilibrium(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	g, err := gen.Graph("gen:torus:9x11", 1)
	if err != nil {
		t.Fatal(err)
	}
	pins := map[int]r3.Vec{0: {X: 1}, 1: {Y: 2}, 50: {Z: -3}}
	for _, iterative := range []bool{false, true} {
		n := NewSpringNetwork(g, pins)
		n.analysed = iterative
		for range 2 { // the second solve reuses the elimination order
			weights, forces := make([]float64, g.Size()), make([]r3.Vec, g.Order())
			for i := range weights {
				weights[i] = 0.1 + rng.Float64()
			}
			positions, err := n.SolveEquilibrium(t.Context(), weights)
			if err != nil || (n.factors == nil) != iterative {
				t.Fatalf("iterative %v: %v", iterative, err)
			}
			for i, e := range g.Edges() {
				force := r3.Scale(weights[i], r3.Sub(positions[e.Target], positions[e.Source]))
				forces[e.Source], forces[e.Target] = r3.Add(forces[e.Source], force), r3.Sub(forces[e.Target], force)
			}
			for v, force := range forces {
				pin, pinned := pins[v]
				if inEquilibrium := pinned && positions[v] == pin || !pinned && r3.Norm(force) < 1e-8; !inEquilibrium {
					t.Errorf("iterative %v: vertex %d at %v is not in equilibrium: net force %v", iterative, v,
						positions[v], force)
				}
			}
		}
	}
}

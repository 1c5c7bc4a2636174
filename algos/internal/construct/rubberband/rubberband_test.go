package rubberband

import (
	"errors"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/spatial/r3"

	"grid3d/algos/internal/conformance"
	"grid3d/algos/internal/construct"
	"grid3d/internal/exact"
	"grid3d/internal/gen"
	"grid3d/internal/testutil/corpus"
	"grid3d/model"
)

func solveSystems(t *testing.T, name string) (initial, optimised springSystem) {
	in := construct.Input{Graph: corpus.ShuffledGraph(t, name, 1), Settings: construct.Settings{tuneKey: "true"}}
	unitWeights := slices.Repeat([]float64{1}, in.Graph.Size())
	initial, optimised, err := findBestSystem(t.Context(), in, unitWeights, rand.New(rand.NewPCG(2, 2)))
	if err != nil {
		t.Fatal(err)
	}
	return initial, optimised
}

func TestOptimisationKeepsEquilibriumAndLowersEnergy(t *testing.T) {
	initial, sys := solveSystems(t, "torus:5x7")
	forces := make([]r3.Vec, len(sys.positions))
	for i, e := range sys.graph.Edges() {
		force := r3.Scale(sys.weights[i], r3.Sub(sys.positions[e.Target], sys.positions[e.Source]))
		forces[e.Source], forces[e.Target] = r3.Add(forces[e.Source], force), r3.Sub(forces[e.Target], force)
	}
	for v, force := range forces {
		pin := slices.Index(sys.pins[:], v)
		if pin >= 0 && sys.positions[v] != tetrahedron[pin] || pin < 0 && r3.Norm(force) > 1e-9 {
			t.Errorf("vertex %d at %v is not in equilibrium: net force %v", v, sys.positions[v], force)
		}
	}
	before, _ := initial.computeEnergy(nil)
	if after, _ := sys.computeEnergy(nil); after >= before || slices.Min(sys.weights) <= 0 {
		t.Errorf("energy %v to %v, minimum weight %v; want a decrease and positive weights", before, after,
			slices.Min(sys.weights))
	}
}

func TestPerturbationGivesGeneralPosition(t *testing.T) {
	sys, _ := solveSystems(t, "bipartite:4x7")
	positions := sys.perturbToGeneralPosition().drawing.Positions()
	for a := range positions {
		for b := range a {
			for c := range b {
				for d := range c {
					if exact.Determinant(positions[a], positions[b], positions[c], positions[d]).Sign() == 0 {
						t.Fatalf("vertices %d, %d, %d and %d are coplanar", a, b, c, d)
					}
				}
			}
		}
	}
}

func TestBuildDrawsElongatedAndDenseGraphs(t *testing.T) {
	for _, name := range []string{"path-power:300:4", "complete:20", "k-tree:150:4"} {
		for _, tune := range []string{"true", "false"} {
			in := construct.Input{
				Graph: corpus.ShuffledGraph(t, name, 1), Settings: construct.Settings{tuneKey: tune},
			}
			if !conformance.BuildValid(t, Entries()[0], in).Drawing.ToScale {
				t.Errorf("%s: ToScale = false, want true", name)
			}
		}
	}
}

// The larger graph exceeds maxEdgesForEarlyCheck, so its refusal comes from build.
func TestRefusalReportsThreeVertexSeparator(t *testing.T) {
	for _, name := range []string{"complete:6", "torus:80x80"} {
		half := corpus.ShuffledGraph(t, name, 1)
		g := gen.Union(half, half)
		edges := slices.Clone(g.Edges())
		for v := range 3 {
			edges = append(edges, model.Edge{Source: v, Target: half.Order() + v})
		}
		_, err := conformance.Build(t.Context(), Entries()[0], construct.Input{Graph: g.WithEdges(edges)})
		refusal, ok := errors.AsType[*construct.Refusal](err)
		if !ok || len(refusal.Vertices) != 3 || slices.ContainsFunc(refusal.Vertices, func(v int) bool {
			return v%half.Order() >= 3
		}) {
			t.Errorf("two copies of %s joined by 3 edges: error = %+v, want a refusal with a 3-vertex separator", name,
				err)
		}
	}
}

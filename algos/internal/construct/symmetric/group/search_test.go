package group

import (
	"math/rand/v2"
	"slices"
	"testing"

	"grid3d/algos/internal/theory/automorphism"
	"grid3d/internal/budget"
	"grid3d/internal/exact"
	"grid3d/internal/gen"
	"grid3d/model"
)

// randomSymmetricGraph returns the graph of a random crossing-free drawing that is invariant under subgroup. It returns
// nil if the action is not faithful or the drawing has over 50 vertices.
func randomSymmetricGraph(subgroup *Group, rng *rand.Rand) *model.Graph {
	var positions []model.Point
	kernel := subgroup.Set
	for range 2 + rng.IntN(4) {
		stabiliser := subgroup.Stabilisers[rng.IntN(len(subgroup.Stabilisers))]
		p := subgroup.SamplePoints[stabiliser][rng.IntN(len(subgroup.SamplePoints[stabiliser]))]
		for m := range subgroup.All() {
			if q := Apply(m, p); !slices.Contains(positions, q) {
				positions, kernel = append(positions, q), kernel&subgroup.Stabiliser(q)
			}
		}
	}
	if kernel.Size() > 1 || len(positions) > 50 {
		return nil
	}
	g := model.NewGraph(len(positions), nil)
	for range rng.IntN(30) {
		u, v := rng.IntN(len(positions)), rng.IntN(len(positions))
		edges := slices.Clone(g.Edges())
		for m := range subgroup.All() {
			edges = append(edges, model.Edge{
				Source: slices.Index(positions, Apply(m, positions[u])),
				Target: slices.Index(positions, Apply(m, positions[v])),
			})
		}
		if extended := g.WithEdges(edges); isEdgeCrossingFree(extended, positions, u, v) {
			g = extended
		}
	}
	return gen.Shuffle(g, rng)
}

func isEdgeCrossingFree(g *model.Graph, positions []model.Point, u, v int) bool {
	for w, p := range positions {
		if w != u && w != v && exact.OnSegment(p, positions[u], positions[v]) {
			return false
		}
	}
	return !slices.ContainsFunc(g.Edges(), func(e model.Edge) bool {
		return e.Source != u && e.Source != v && e.Target != u && e.Target != v &&
			exact.SegmentsIntersect(positions[u], positions[v], positions[e.Source], positions[e.Target])
	})
}

func TestFindActionsAcceptsEveryDrawableGroup(t *testing.T) {
	rng, graphCount := rand.New(rand.NewPCG(1, 2)), 0
	for _, subgroup := range Subgroups()[:len(Subgroups())-1] {
		for range 25 {
			g := randomSymmetricGraph(subgroup, rng)
			if g == nil {
				continue
			}
			graphCount++
			steps := budget.New(t.Context(), 1e9)
			result := FindActions(g, automorphism.NewPartition(g, make([]uint64, g.Order()), steps), subgroup, 1, steps)
			if len(result.Actions) == 0 {
				t.Fatalf("FindActions(%s) found no action on %d vertices with edges %v: obstacle %q",
					subgroup.Name(), g.Order(), g.Edges(), result.Obstacle)
			}
			checkComposition(t, result.Actions[0])
		}
	}
	if graphCount < 500 {
		t.Errorf("tested %d graphs, want at least 500", graphCount)
	}
}

func checkComposition(t *testing.T, a *Action) {
	for _, first := range a.Group.Generators {
		for m := range a.Group.All() {
			for v := range a.Memberships {
				if a.Image(m.Compose(first), v) != a.Image(m, a.Image(first, v)) {
					t.Fatalf("%s: the image under a product differs from the composed images", a.Group.Name())
				}
			}
		}
	}
}

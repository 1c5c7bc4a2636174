package planarity_test

import (
	"fmt"
	"math/rand/v2"
	"testing"

	"grid3d/algos/internal/theory/chordal"
	"grid3d/algos/internal/theory/graphalg"
	"grid3d/algos/internal/theory/planarity"
	"grid3d/internal/gen"
	"grid3d/internal/testutil/oracle"
)

func TestTripodPartitionGivesProductStructureFromAnyRoot(t *testing.T) {
	rng := rand.New(rand.NewPCG(4, 7))
	families := []string{"triangulation:", "apollonian:", "nested-triangles:", "tree:", "halin:", "grid:4x"}
	for seed := range uint64(360) {
		g, err := gen.Graph(fmt.Sprint(gen.Prefix, families[seed%6], 4+seed/3), seed)
		if err != nil {
			t.Fatal(err)
		}
		g = gen.Shuffle(g, rng)
		e, err := planarity.Embed(t.Context(), g)
		if err != nil {
			t.Fatal(err)
		}
		triangulation := e.Triangulate(g)
		p, err := planarity.PartitionIntoTripods(t.Context(), triangulation,
			planarity.Dart(rng.IntN(int(triangulation.DartCount()))))
		if err != nil {
			t.Fatal(err)
		}
		checkPartition(t, p)
		quotient, err := chordal.LayOutPlanar(t.Context(), p.Quotient, graphalg.Components(p.Quotient))
		if err != nil {
			t.Fatal(err)
		}
		layout := p.ProductLayout(quotient)
		if oracle.CheckLayout(triangulation.Graph, layout, true) != nil || len(layout) > 225 {
			t.Fatalf("seed %d: the layout on %d tracks is invalid or exceeds 225 tracks", seed, len(layout))
		}
	}
}

func checkPartition(t *testing.T, p planarity.TripodPartition) {
	t.Helper()
	for i, tripod := range p.Tripods {
		layerCount := map[int]int{}
		for _, v := range tripod {
			layerCount[p.Depth[v]]++
			if layerCount[p.Depth[v]] > 3 {
				t.Fatalf("tripod %d has four vertices of depth %d", i, p.Depth[v])
			}
		}
		neighbours := p.Quotient.Neighbours(i)
		for k, a := range neighbours {
			for _, b := range neighbours[:k] {
				if a < i && (k >= 3 || !p.Quotient.Adjacent(a, b)) {
					t.Fatalf("the earlier neighbours of tripod %d are not a clique of size at most 3", i)
				}
			}
		}
	}
}

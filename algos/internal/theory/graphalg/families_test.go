package graphalg_test

import (
	"math/rand/v2"
	"slices"
	"testing"

	"grid3d/algos/internal/theory/graphalg"
	"grid3d/algos/internal/theory/planarity"
	"grid3d/internal/gen"
	"grid3d/model"
)

// The counts of labelled planar graphs are OEIS A066537.
func TestIsPlanarMatchesLabelledGraphCounts(t *testing.T) {
	for n, want := range []int{1, 1, 2, 8, 64, 1023, 32071} {
		var pairs []model.Edge
		for v := range n {
			for u := range v {
				pairs = append(pairs, model.Edge{Source: u, Target: v})
			}
		}
		count := 0
		for set := range 1 << len(pairs) {
			var edges []model.Edge
			for i, e := range pairs {
				if set>>i&1 == 1 {
					edges = append(edges, e)
				}
			}
			if planarity.IsPlanar(model.NewGraph(n, edges)) {
				count++
			}
		}
		if count != want {
			t.Errorf("%d planar graphs on %d vertices, want %d", count, n, want)
		}
	}
}

func TestPlanarityAndCliqueSizeMatchKnownFamilies(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	for _, c := range []struct {
		family string
		planar bool
		clique int
	}{
		{"grid:30x30", true, 2}, {"halin:200", true, 3}, {"k-tree:200:2", true, 3}, {"path:20000", true, 2},
		{"petersen", false, 2}, {"hypercube:4", false, 2}, {"grid:3x3x3", false, 2}, {"k-tree:100:6", false, 7},
	} {
		for seed := range uint64(5) {
			g, err := gen.Graph("gen:"+c.family, seed)
			if err != nil {
				t.Fatal(err)
			}
			g = gen.Shuffle(g, rng)
			clique := graphalg.FindLargeClique(g)
			if planarity.IsPlanar(g) != c.planar || len(clique) != c.clique {
				t.Errorf("%s: planar %v, clique %v", c.family, planarity.IsPlanar(g), clique)
			}
			for i, v := range clique {
				if slices.ContainsFunc(clique[:i], func(u int) bool { return !g.Adjacent(u, v) }) {
					t.Errorf("%s: %v is not a clique", c.family, clique)
				}
			}
		}
	}
}

package automorphism

import (
	"fmt"
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/stat/combin"

	"grid3d/internal/budget"
	"grid3d/internal/gen"
	"grid3d/model"
)

func TestFindMatchesBruteForce(t *testing.T) {
	permutations := combin.Permutations(7, 7)
	for seed := range uint64(200) {
		g, _ := gen.Graph(fmt.Sprint("gen:random:7:", seed%22), seed)
		group, order := Find(g, budget.New(t.Context(), 1e9)), int64(0)
		var sameOrbit [7][7]bool
		for _, p := range permutations {
			if PreservesEdges(g, func(v int) int { return p[v] }) {
				order++
				for v, w := range p {
					sameOrbit[v][w] = true
				}
			}
		}
		for v := range 49 {
			if group.Order.Int64() != order || sameOrbit[v/7][v%7] != (group.OrbitOf[v/7] == group.OrbitOf[v%7]) {
				t.Fatalf("edges %v: Find = %+v, want order %d and the brute-force orbits", g.Edges(), group, order)
			}
		}
	}
}

func TestFindComputesKnownGroupOrders(t *testing.T) {
	factorial := func(n int64) *big.Int { return new(big.Int).MulRange(1, n) }
	for _, c := range []struct {
		families []string
		order    *big.Int
	}{
		{[]string{"heawood"}, big.NewInt(336)},
		{[]string{"c60"}, big.NewInt(120)},
		{[]string{"torus:12x6"}, big.NewInt(288)},
		{[]string{"hypercube:7"}, big.NewInt(128 * 5040)},
		{[]string{"bipartite:1x300"}, factorial(300)},
		{[]string{"binary-tree:7"}, new(big.Int).Lsh(big.NewInt(1), 127)},
		{[]string{"cycle:3", "cycle:6", "cycle:3"}, big.NewInt(72 * 12)},
		{[]string{"petersen", "prism:5", "petersen"}, big.NewInt(2 * 120 * 120 * 20)},
		{slices.Repeat([]string{"path:2"}, 50), new(big.Int).Lsh(factorial(50), 50)},
	} {
		var components []*model.Graph
		for _, family := range c.families {
			g, _ := gen.Graph(gen.Prefix+family, 1)
			components = append(components, g)
		}
		g := gen.Shuffle(gen.Union(components...), rand.New(rand.NewPCG(1, 2)))
		if group := Find(g, budget.New(t.Context(), 1e8)); !group.Complete || group.Order.Cmp(c.order) != 0 {
			t.Errorf("%v: Order = %v, want %v", c.families, group.Order, c.order)
		}
		if Find(g, budget.New(t.Context(), 10)).Complete {
			t.Errorf("%v: Complete = true with a budget of 10 steps, want false", c.families)
		}
	}
}

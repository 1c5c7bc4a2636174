package graphalg

import (
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/graph"
	"gonum.org/v1/gonum/graph/topo"
)

func TestComponentsAgreeWithGonum(t *testing.T) {
	rng := rand.New(rand.NewPCG(5, 5))
	for range 100 {
		g := newColourableGraph(rng, 5)
		got, want := Components(g), topo.ConnectedComponents(g.Gonum())
		same := slices.EqualFunc(got, want, func(vertices []int, nodes []graph.Node) bool {
			return slices.Equal(slices.Sorted(slices.Values(vertices)), sortedIDs(nodes))
		})
		if !same {
			t.Fatalf("Components(%v) = %v, want %v", g.Edges(), got, want)
		}
	}
}

func TestSmallestLastOrderMatchesGonumDegeneracy(t *testing.T) {
	rng := rand.New(rand.NewPCG(6, 6))
	for range 100 {
		g := newColourableGraph(rng, 7)
		rank, backDegree := Ranks(SmallestLastOrder(g)), make([]int, g.Order()+1)
		for _, e := range g.Edges() {
			backDegree[max(rank[e.Source], rank[e.Target])]++
		}
		_, cores := topo.DegeneracyOrdering(g.Gonum())
		if got, want := slices.Max(backDegree), len(cores)-1; got != want {
			t.Fatalf("maximum back degree = %d, want the degeneracy %d", got, want)
		}
	}
}

func TestFindLargeCliqueReturnsSubsetOfMaximalClique(t *testing.T) {
	rng := rand.New(rand.NewPCG(7, 7))
	for range 30 {
		g := newColourableGraph(rng, 3)
		clique := FindLargeClique(g)
		containsClique := func(maximal []graph.Node) bool {
			ids := sortedIDs(maximal)
			return !slices.ContainsFunc(clique, func(v int) bool { return !slices.Contains(ids, v) })
		}
		if g.Size() > 0 && (len(clique) < 2 || !slices.ContainsFunc(topo.BronKerbosch(g.Gonum()), containsClique)) {
			t.Fatalf("%v is not a large clique of %v", clique, g.Edges())
		}
	}
}

func sortedIDs(nodes []graph.Node) []int {
	var ids []int
	for _, node := range nodes {
		ids = append(ids, int(node.ID()))
	}
	slices.Sort(ids)
	return ids
}

package graphalg

import (
	"math/rand/v2"
	"slices"
	"testing"

	"grid3d/model"
)

// newColourableGraph returns a random graph with a planted colouring of colourCount colours.
func newColourableGraph(rng *rand.Rand, colourCount int) *model.Graph {
	n := rng.IntN(90)
	var edges []model.Edge
	for range rng.IntN(1 + n*n*rng.IntN(4)/2 + n) {
		if u, v := rng.IntN(n), rng.IntN(n); u%colourCount != v%colourCount {
			edges = append(edges, model.Edge{Source: u, Target: v})
		}
	}
	return model.NewGraph(n, edges)
}

func TestColouringsAreProperAndUseEveryColour(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	for round := range 200 {
		g := newColourableGraph(rng, 1+round%90)
		for found := range CandidateColourings(g) {
			for _, c := range []Colouring{found, found.Balanced(g)} {
				if slices.ContainsFunc(g.Edges(), func(e model.Edge) bool {
					return c.VertexColour[e.Source] == c.VertexColour[e.Target]
				}) {
					t.Fatalf("round %d: an edge is monochromatic", round)
				}
				if slices.ContainsFunc(c.Classes(), func(class []int) bool { return len(class) == 0 }) {
					t.Fatalf("round %d: a colour is unused", round)
				}
			}
		}
	}
}

func TestFindBestColouringUsesTwoColoursOnBipartiteGraphs(t *testing.T) {
	rng := rand.New(rand.NewPCG(2, 2))
	for range 100 {
		if c := FindBestColouring(newColourableGraph(rng, 2)); c.Count > 2 {
			t.Fatalf("Count = %d, want at most 2", c.Count)
		}
	}
}

func TestCandidateOrdersArePermutations(t *testing.T) {
	rng := rand.New(rand.NewPCG(3, 3))
	for range 100 {
		g := newColourableGraph(rng, 5)
		for name, order := range CandidateOrders(g) {
			slices.Sort(order)
			if !slices.Equal(order, Identity(g.Order())) {
				t.Fatalf("%s: sorted order = %v, want the identity", name, order)
			}
		}
	}
}

func TestSmallestLastOrderGivesTreesBackDegreeOne(t *testing.T) {
	rng := rand.New(rand.NewPCG(4, 4))
	var edges []model.Edge
	for v := 1; v < 300; v++ {
		edges = append(edges, model.Edge{Source: v, Target: rng.IntN(v)})
	}
	rank, backDegree := Ranks(SmallestLastOrder(model.NewGraph(300, edges))), make([]int, 300)
	for _, e := range edges {
		backDegree[max(rank[e.Source], rank[e.Target])]++
	}
	if maxBackDegree := slices.Max(backDegree); maxBackDegree != 1 {
		t.Fatalf("maximum back degree = %d, want 1", maxBackDegree)
	}
}

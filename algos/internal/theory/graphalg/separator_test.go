package graphalg

import (
	"math/bits"
	"math/rand/v2"
	"testing"

	"grid3d/model"
)

func isSeparator(g *model.Graph, set uint) bool {
	depth := NewDepths(g)
	for v := range depth {
		if set>>v&1 == 1 {
			depth[v] = 0
		}
	}
	return len(BreadthFirst(g, bits.TrailingZeros(^set), depth, nil))+bits.OnesCount(set) < g.Order()
}

// Edges join only vertices with close indices, so that separators often lie between subgraphs of high degree.
func TestFindSeparatorAgreesWithBruteForce(t *testing.T) {
	rng, outcomes := rand.New(rand.NewPCG(1, 1)), map[string]int{}
	for range 1500 {
		n, k := 6+rng.IntN(8), 1+rng.IntN(4)
		var edges []model.Edge
		for v := range n {
			for u := range v {
				sameEnd := v < 5 || u >= n-5
				if rng.IntN(20) < 19 && sameEnd || v-u <= k+1 && rng.IntN(2) == 0 {
					edges = append(edges, model.Edge{Source: u, Target: v})
				}
			}
		}
		g, exists := model.NewGraph(n, edges), false
		for set := range uint(1) << n {
			exists = exists || bits.OnesCount(set) < k && isSeparator(g, set)
		}
		separator, found, err := FindSeparator(t.Context(), g, k)
		var set uint
		for _, v := range separator {
			set |= 1 << v
		}
		if err != nil || found != exists || found && (len(separator) >= k || !isSeparator(g, set)) {
			t.Fatalf("k = %d, edges %v: got %v, %v, %v", k, edges, separator, found, err)
		}
		if _, hasLowDegree := FindNeighbourhoodSeparator(g, k); !found {
			outcomes["connected"]++
		} else if !hasLowDegree {
			outcomes["cut by paths"]++
		}
	}
	if outcomes["connected"] < 50 || outcomes["cut by paths"] < 50 {
		t.Errorf("outcome counts = %v, want at least 50 of each", outcomes)
	}
}

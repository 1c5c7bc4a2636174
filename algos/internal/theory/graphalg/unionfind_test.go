package graphalg

import (
	"math/rand/v2"
	"testing"
)

func TestUnionFindAgreesWithRelabelling(t *testing.T) {
	const n = 40
	rng := rand.New(rand.NewPCG(8, 8))
	for round := range 50 {
		sets, want := NewUnionFind(n), Identity(n)
		for range n {
			u, v := rng.IntN(n), rng.IntN(n)
			oldRoot, newRoot := want[u], want[v]
			if round%2 == 0 {
				sets.MergeInto(u, v)
			} else {
				oldRoot, newRoot = max(oldRoot, newRoot), min(oldRoot, newRoot)
				if got := sets.Union(u, v); got != (oldRoot != newRoot) {
					t.Fatalf("round %d: Union(%d, %d) = %v with roots %d and %d", round, u, v, got, want[u], want[v])
				}
			}
			for w := range want {
				if want[w] == oldRoot {
					want[w] = newRoot
				}
			}
		}
		for v := range n {
			if got := sets.Find(v); got != want[v] {
				t.Fatalf("round %d: Find(%d) = %d, want %d", round, v, got, want[v])
			}
		}
	}
}

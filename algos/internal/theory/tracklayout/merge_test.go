package tracklayout_test

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"

	"grid3d/algos/internal/theory/graphalg"
	"grid3d/algos/internal/theory/tracklayout"
	"grid3d/internal/gen"
	"grid3d/internal/testutil/oracle"
	"grid3d/model"
)

func TestMergeTracksYieldsValidLayoutsWithinLimits(t *testing.T) {
	rng := rand.New(rand.NewPCG(5, 7))
	for seed := range uint64(90) {
		n := 8 + 3*int(seed)
		g, err := gen.Graph(fmt.Sprintf("gen:random:%d:%d", n, 1+rng.IntN(2*n)), seed)
		if err != nil {
			t.Fatal(err)
		}
		order := rng.Perm(n)
		limits := []tracklayout.MergeLimits{{}, {MaxLength: 5}, {Rank: graphalg.Ranks(order)}}[seed%3]
		trackCount := n
		for layout := range tracklayout.MergeTracks(t.Context(), g,
			tracklayout.SplitTracks(model.TrackLayout{order}, 1), limits) {
			isUnordered := func(track []int) bool {
				return !slices.IsSortedFunc(track, func(u, v int) int { return limits.Rank[u] - limits.Rank[v] })
			}
			if err := oracle.CheckLayout(g, layout, true); err != nil || len(layout) > trackCount ||
				limits.MaxLength > 0 && layout.MaxTrackLength() > limits.MaxLength ||
				limits.Rank != nil && slices.ContainsFunc(layout, isUnordered) {
				t.Fatalf("seed %d: %v, %v", seed, layout, err)
			}
			trackCount = len(layout)
		}
		if trackCount == n {
			t.Errorf("seed %d: no tracks were merged", seed)
		}
	}
}

// The rows of a grid have intra-track edges, and the longest here use three levels of a bitSet.
func TestMergeTracksNeverSplitsIntraTrackEdge(t *testing.T) {
	for _, length := range []int{5, 70, 4200} {
		var edges []model.Edge
		for v := range 4 * length {
			if v%length > 0 && v%3 > 0 {
				edges = append(edges, model.Edge{Source: v - 1, Target: v})
			}
			if v >= length && v%97 < 2 {
				edges = append(edges, model.Edge{Source: v - length, Target: v})
			}
		}
		g := model.NewGraph(4*length, edges)
		rows := tracklayout.SplitTracks(model.TrackLayout{graphalg.Identity(g.Order())}, length)
		for layout := range tracklayout.MergeTracks(t.Context(), g, rows, tracklayout.MergeLimits{}) {
			if err := oracle.CheckLayout(g, layout, false); err != nil {
				t.Fatalf("rows of %d: %v", length, err)
			}
		}
	}
}

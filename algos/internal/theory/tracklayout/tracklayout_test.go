package tracklayout

import (
	"context"
	"errors"
	"math/rand/v2"
	"reflect"
	"slices"
	"testing"

	"grid3d/algos/internal/theory/graphalg"
	"grid3d/internal/testutil/corpus"
	"grid3d/internal/testutil/oracle"
	"grid3d/model"
)

func TestGreedyLayoutIsProperAndPreservesOrder(t *testing.T) {
	for seed := range uint64(50) {
		g := corpus.FamilyGraph(t, "random:20:35", seed)
		order := rand.New(rand.NewPCG(seed, 1)).Perm(g.Order())
		layout, err := LayOutGreedily(t.Context(), g, order)
		if err != nil {
			t.Fatal(err)
		}
		for _, l := range []model.TrackLayout{layout, SplitTracks(layout, 2), Balance(layout)} {
			if err := oracle.CheckLayout(g, l, true); err != nil {
				t.Fatalf("seed %d: %v: %v", seed, l, err)
			}
		}
		rank := graphalg.Ranks(order)
		for _, track := range layout {
			if !slices.IsSortedFunc(track, func(u, v int) int { return rank[u] - rank[v] }) {
				t.Fatalf("track %v does not follow %v", track, order)
			}
		}
	}
}

// Hubs that share a track force hundreds of tracks, and so exercise probeTracks.
func TestGreedyLayoutIsFirstFitAroundHubs(t *testing.T) {
	const n, hubCount = 900, 3
	rng := rand.New(rand.NewPCG(1, 1))
	var edges []model.Edge
	for v := hubCount; v < n; v++ {
		for _, w := range []int{0, 1, 2, hubCount + rng.IntN(n-hubCount)} {
			if rng.IntN(4) > 0 {
				edges = append(edges, model.Edge{Source: v, Target: w})
			}
		}
	}
	g := model.NewGraph(n, edges)
	layout, err := LayOutGreedily(t.Context(), g, graphalg.Identity(n))
	if err != nil || len(layout) < 300 {
		t.Fatalf("%d tracks and error %v, want at least 300", len(layout), err)
	}
	track, rank := layout.Positions(n)
	for v := range n {
		isForbidden := make([]bool, n)
		for _, w := range g.Neighbours(v) {
			isForbidden[track[w]] = isForbidden[track[w]] || w < v
			for _, x := range layout[track[w]][rank[w]+1:] {
				for _, y := range g.Neighbours(x) {
					isForbidden[track[y]] = isForbidden[track[y]] || max(x, y) < v
				}
			}
		}
		if want := slices.Index(isForbidden, false); track[v] != want {
			t.Fatalf("vertex %d is on track %d, want %d", v, track[v], want)
		}
	}
}

func TestGreedyLayoutGivesEachGroupSeparateTracks(t *testing.T) {
	g := model.NewGraph(4, []model.Edge{{Source: 0, Target: 1}})
	got, err := LayOutGroupsGreedily(t.Context(), g, [][]int{{0, 1}, {2, 3}})
	if want := (model.TrackLayout{{0}, {1}, {2, 3}}); err != nil || !reflect.DeepEqual(got, want) {
		t.Errorf("got %v and %v, want %v", got, err, want)
	}
}

func TestGreedyLayoutStopsWhenCancelled(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := LayOutGreedily(ctx, model.NewGraph(1, nil), []int{0}); !errors.Is(err, context.Canceled) {
		t.Errorf("err = %v, want context.Canceled", err)
	}
}

func TestTransformationsReturnExpectedTracks(t *testing.T) {
	uneven := model.TrackLayout{{0, 1, 2, 3, 4}, {}, {5}}
	for name, c := range map[string]struct{ got, want model.TrackLayout }{
		"occupied":        {uneven.WithoutEmptyTracks(), model.TrackLayout{{0, 1, 2, 3, 4}, {5}}},
		"cut":             {SplitTracks(uneven, 3), model.TrackLayout{{0, 1, 2}, {3, 4}, {5}}},
		"cut to length 0": {SplitTracks(model.TrackLayout{{0, 1}}, 0), model.TrackLayout{{0}, {1}}},
		"balance":         {Balance(uneven), model.TrackLayout{{0, 1}, {2, 3}, {4}, {5}}},
		"balance nil":     {Balance(nil), nil},
		"wrap":            {Wrap(model.TrackLayout{{0}, {1, 2}, {3}, {4}}, 3), model.TrackLayout{{0, 4}, {1, 2}, {3}}},
		"wrap few layers": {Wrap(model.TrackLayout{{0}, {1}}, 3), model.TrackLayout{{0}, {1}}},
	} {
		if !reflect.DeepEqual(c.got, c.want) {
			t.Errorf("%s: got %v, want %v", name, c.got, c.want)
		}
	}
}

func TestWrapFitsGridDiagonalsOnThreeTracks(t *testing.T) {
	const side = 6
	g, layers := corpus.FamilyGraph(t, "grid:6x6", 1), make(model.TrackLayout, 2*side-1)
	for v := range g.Order() {
		diagonal := v/side + v%side
		layers[diagonal] = append(layers[diagonal], v)
	}
	if err := oracle.CheckLayout(g, Wrap(layers, 3), true); err != nil {
		t.Error(err)
	}
	if oracle.CheckLayout(g, Wrap(layers, 2), true) == nil {
		t.Error("the layout on two tracks is valid, but a grid is not a caterpillar")
	}
}

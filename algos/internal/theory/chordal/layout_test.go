package chordal_test

import (
	"context"
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"

	"grid3d/algos/internal/theory/chordal"
	"grid3d/algos/internal/theory/graphalg"
	"grid3d/algos/internal/theory/planarity"
	"grid3d/internal/gen"
	"grid3d/internal/testutil/oracle"
	"grid3d/model"
)

func TestLayoutsAreValidAndWithinTrackBounds(t *testing.T) {
	rng := rand.New(rand.NewPCG(3, 7))
	for _, c := range []struct {
		family    string
		layOut    func(context.Context, *model.Graph, [][]int) (model.TrackLayout, error)
		maxTracks int
	}{
		{"tree:%d", chordal.LayOutTreewidth2, 3}, {"k-tree:%d:2", chordal.LayOutTreewidth2, 15},
		{"k-tree:%d:2", chordal.LayOutPlanar, 25}, {"apollonian:%d", chordal.LayOutPlanar, 25},
	} {
		for seed := range uint64(100) {
			g, err := gen.Graph(gen.Prefix+fmt.Sprintf(c.family, 4+4*seed), seed)
			if err != nil {
				t.Fatal(err)
			}
			kept := slices.DeleteFunc(slices.Clone(g.Edges()), func(model.Edge) bool { return rng.Uint64N(8) < seed%4 })
			g = gen.Shuffle(g.WithEdges(kept), rng)
			e, ok := graphalg.EliminateWithinWidth(t.Context(), g, 3)
			h := e.ChordalCompletion(g)
			if !ok || !planarity.IsPlanar(h) {
				continue // possible only for an Apollonian network with edges deleted
			}
			layout, err := c.layOut(t.Context(), h, graphalg.Components(h))
			if err == nil {
				err = oracle.CheckLayout(h, layout, true)
			}
			if err != nil || len(layout) > c.maxTracks {
				t.Fatalf("%s, seed %d: %d tracks, %v", c.family, seed, len(layout), err)
			}
		}
	}
}

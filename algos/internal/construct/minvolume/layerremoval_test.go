package minvolume

import (
	"context"
	"slices"
	"testing"

	"grid3d/algos/internal/construct"
	"grid3d/internal/testutil/corpus"
	"grid3d/model"
)

func TestLayerRemovalPacksLargeGraphs(t *testing.T) {
	// Small components and isolated vertices leave empty regions in the layout.
	disconnected := model.NewGraph(1300, corpus.FamilyGraph(t, "random:1100:500", 1).Edges())
	for name, c := range map[string]struct {
		graph            *model.Graph
		cube             string
		maxVolumePercent int // of the number of vertices
	}{
		"mesh":         {corpus.FamilyGraph(t, "triangulation:1200", 1), "false", 170},
		"cube":         {corpus.FamilyGraph(t, "grid:10x120", 1), "true", 111},
		"disconnected": {disconnected, "false", 102},
		"edgeless":     {model.NewGraph(1001, nil), "false", 100},
	} {
		ctx, cancel := context.WithCancel(t.Context())
		target := c.graph.Order() * c.maxVolumePercent / 100
		in := construct.Input{Graph: c.graph, Settings: construct.Settings{cubeKey: c.cube}}
		in.OnProgress = func(p construct.Progress) {
			if p.Best != nil && verifiedVolume(t, p.Best) <= target {
				cancel()
			}
		}
		d := build(ctx, in, nil).Drawing
		cancel()
		if verifiedVolume(t, d) > target || c.cube == "true" && !newSortedBox(d.Size()).isNearCubic() {
			t.Errorf("%s: the box is %v, for %d vertices", name, d.Size(), c.graph.Order())
		}
	}
}

func TestPermuteAxesToFitSortsAxesByExtent(t *testing.T) {
	positions := []vec{{4, 0, 0}, {0, 1, 0}, {0, 0, 2}}
	permuteAxesToFit(box{2, 3, 5}, positions, vec{4, 1, 2})
	if want := []vec{{0, 0, 4}, {1, 0, 0}, {0, 2, 0}}; !slices.Equal(positions, want) {
		t.Errorf("positions = %v, want %v", positions, want)
	}
}

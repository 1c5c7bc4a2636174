package apex

import (
	"context"
	"errors"
	"slices"

	"grid3d/algos/internal/construct"
	"grid3d/algos/internal/theory/planarity"
	"grid3d/algos/internal/witness"
	"grid3d/model"
)

// maxElements limits vertices plus edges, because the search runs whenever a graph is opened.
const maxElements = 400_000

func check(ctx context.Context, in construct.Input) error {
	g := in.Graph
	found, err := findApexCached(ctx, g)
	if err != nil || found.Apex != model.None || g.Order() == 0 {
		return err
	}
	var branches []int
	var paths [][]int
	for _, o := range found.Obstructions {
		branches, paths = append(branches, slices.Concat(o.Sides...)...), append(paths, o.Paths...)
	}
	slices.Sort(branches)
	branches = slices.Compact(branches)
	refusal := construct.NewNotApplicableError(
		"no apex: %d subdivided copies of K_5 or K_3,3, at vertices %s, have no vertex common "+
			"to all, so one remains whichever vertex is removed", len(found.Obstructions),
		witness.FormatVertices(g, branches))
	refusal.Vertices, refusal.Edges = branches, witness.ListPathEdges(g, paths...)
	return refusal
}

type searchCacheKey struct{ g *model.Graph }

// findApexCached memoises planarity.FindApex, and refuses g if the search reaches its step limit.
func findApexCached(ctx context.Context, g *model.Graph) (planarity.ApexResult, error) {
	found, err := construct.Memoise(ctx, searchCacheKey{g}, func() (planarity.ApexResult, error) {
		return planarity.FindApex(ctx, g)
	})
	if errors.Is(err, planarity.ErrApexStepLimit) {
		return found, construct.NewNotApplicableError(
			"too slow: %d planarity tests on %d edges have neither found an apex nor ruled one out",
			found.TestCount, g.Size())
	}
	return found, err
}

func checkCounts(c construct.Counts) error {
	if c.Order+c.Size > maxElements {
		return construct.NewNotApplicableError(
			"too large: the search for an apex would test %d vertices and %d edges for planarity "+
				"many times over; the limit is %d in all", c.Order, c.Size, maxElements)
	}
	return nil
}

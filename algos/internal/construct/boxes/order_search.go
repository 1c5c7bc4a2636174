package boxes

import (
	"context"

	"grid3d/algos/internal/construct"
	"grid3d/algos/internal/linearlayout"
	"grid3d/model"
)

// findMinPartSplit returns the candidate order for which partition gives the fewest parts. The result is undefined if
// ctx is cancelled.
func findMinPartSplit(
	ctx context.Context, g *model.Graph, partition func(linearlayout.Layout) linearlayout.Partition,
) linearlayout.PartitionedLayout {
	var best construct.MinVolumeSelector[linearlayout.PartitionedLayout]
	evaluate := func(l linearlayout.Layout) {
		parts := partition(l)
		best.Consider(linearlayout.PartitionedLayout{Layout: l, Parts: parts}, construct.NewSize(1, 1, parts.Count()))
	}
	for l := range linearlayout.Candidates(ctx, g) {
		evaluate(l)
		if linearlayout.ShouldReduceCutwidth(g) {
			evaluate(l.ReduceCutwidth(ctx, g))
		}
	}
	return best.Best
}

// findMinPlaneSplit returns the candidate order with the fewest planes on the square of side k. assignPlanes is slow on
// a large graph, so there it runs only on the order of minimum total route length. The result is undefined if ctx is
// cancelled.
func findMinPlaneSplit(ctx context.Context, g *model.Graph, k int) linearlayout.PartitionedLayout {
	const maxStepsForAllOrders = 200_000 // edge count times k
	assignPlanes := func(l linearlayout.Layout) linearlayout.Partition {
		return squareGrid(k).assignPlanes(ctx, l.Spans)
	}
	var best construct.MinVolumeSelector[linearlayout.PartitionedLayout]
	for l := range linearlayout.Candidates(ctx, g) {
		if g.Size()*k <= maxStepsForAllOrders {
			planes := assignPlanes(l)
			best.Consider(linearlayout.PartitionedLayout{Layout: l, Parts: planes},
				construct.NewSize(1, 1, planes.Count()))
			continue
		}
		length := 0
		for _, s := range l.Spans {
			length += squareGrid(k).routeLength(s)
		}
		best.Consider(linearlayout.PartitionedLayout{Layout: l}, construct.NewSize(1, 1, length))
	}
	if best.Best.Parts.PartOf == nil {
		best.Best.Parts = assignPlanes(best.Best.Layout)
	}
	return best.Best
}

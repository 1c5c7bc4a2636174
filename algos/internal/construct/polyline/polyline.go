// Package polyline holds the constructions that trade bends for volume.
package polyline

import (
	"context"
	"strconv"

	"grid3d/algos/internal/construct"
	"grid3d/algos/internal/linearlayout"
	"grid3d/internal/budget"
	"grid3d/model"
)

// Entries returns the constructions of this package.
func Entries() []construct.Entry {
	return []construct.Entry{newBend1Entry(), newBend2Entry(), newBendLogEntry(), newSubdivisionEntry()}
}

const subdivisionsCitation = `Dujmović and Wood, "Stacks, Queues and Tracks: Layouts of Graph Subdivisions", 2005`

// queueLayout is a vertex order, and the queues of the edges that do not run along the spine.
type queueLayout struct {
	linearlayout.Layout
	queues linearlayout.Partition
}

// findBestQueueLayout returns the layout of minimum size among the candidate orders and the results of a local search
// from the candidate with the fewest queues.
func findBestQueueLayout(
	ctx context.Context, in construct.Input, size func(queueLayout) model.Size,
) (queueLayout, error) {
	var minSize construct.MinVolumeSelector[queueLayout]
	var minQueues construct.MinVolumeSelector[linearlayout.Layout]
	evaluate := func(l linearlayout.Layout) {
		offSpine := l.WithoutSpineEdges()
		candidate := queueLayout{offSpine, offSpine.AssignQueues()}
		minSize.Consider(candidate, size(candidate))
		minQueues.Consider(l, construct.NewSize(candidate.queues.Count(), 1, 1))
	}
	for l := range linearlayout.Candidates(ctx, in.Graph) {
		evaluate(l)
	}
	if initial := minQueues.Best; minQueues.Size[model.X] > 1 && budget.Poll(ctx) == nil {
		lowerBound := construct.CeilDiv(in.Graph.Size(), 2*in.Graph.Order()-3)
		for l := range initial.ReduceParts(ctx, in.Graph, initial.AssignQueues(), linearlayout.NoNesting, lowerBound,
			in.Seed) {
			evaluate(l)
		}
	}
	return minSize.Best, budget.Poll(ctx)
}

func (l queueLayout) facts() []construct.Fact {
	return []construct.Fact{{Name: "queues", Value: strconv.Itoa(l.queues.Count())}, l.Fact()}
}

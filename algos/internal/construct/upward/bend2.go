package upward

import (
	"context"
	"fmt"
	"slices"
	"strconv"

	"grid3d/algos/internal/construct"
	"grid3d/algos/internal/lesson"
	"grid3d/algos/internal/linearlayout"
	"grid3d/model"
)

// buildBend2 implements Dujmović and Wood's theorem that a DAG with q queues in a topological order has an upward
// two-bend drawing in 2q × 2 × 2n.
//
// Vertex i is at height 2i, and arc (i, j) bends midway between the heights of its endpoints, in two columns that
// belong to its queue. As i + j increases along a queue, its arcs preserve their order. It takes O((n + m) log n) time.
func buildBend2(ctx context.Context, _ construct.Input, g digraph) (*construct.Result, error) {
	l := findMinQueueLayout(ctx, g)
	queues := l.AssignQueues()
	d := l.NewSpineDrawing(g.Graph, 2, queues, "queue")
	d.Constraints.Upward = true
	for i, s := range l.Spans {
		x, z := 2*queues.PartOf[i], s.Left+s.Right
		l.RouteSpan(d, s, construct.NewPoint(x, 1, z-1), construct.NewPoint(x+1, 1, z))
	}
	for q := range min(queues.Count(), linearlayout.MaxGuideCount) {
		corners := []model.Point{construct.NewPoint(2*q, 1, 0), construct.NewPoint(2*q+1, 1, 2*g.Order()-2)}
		d.Guides = append(d.Guides, model.Guide{Kind: model.GuideRectangle, Points: corners})
	}
	return &construct.Result{
		Drawing: d,
		Promise: construct.Promise{Box: construct.NewSize(2*queues.Count(), 2, 2*g.Order()-1), Bends: 2},
		Facts:   []construct.Fact{{Name: "queues", Value: strconv.Itoa(queues.Count())}, l.Fact()},
		Lesson:  func() []model.Step { return buildBend2Lesson(g, l, queues, d) },
	}, nil
}

func newBend2Entry() construct.Entry {
	return newDAGEntry(construct.Entry{
		Name:  "upward-bend2",
		Title: "Upward, two bends",
		Summary: "The vertices stand on one line in topological order, " +
			"and each queue of arcs climbs its own ladder of bends.",
		Citation:    upwardCitation,
		Bound:       "2q × 2 × 2n for q < n/2 queues, 2 bends",
		Examples:    []construct.Example{{Title: "A DAG with two bends", Input: "gen:dag:9:16"}},
		CheckCounts: construct.NewCostCheck(2),
	}, buildBend2)
}

// findMinQueueLayout returns the layout with the fewest queues among the topological orders of g.
func findMinQueueLayout(ctx context.Context, g digraph) linearlayout.Layout {
	var best construct.MinVolumeSelector[linearlayout.Layout]
	for name, order := range g.topologicalOrders(ctx) {
		l := linearlayout.New(g.Graph, name, order).WithoutSpineEdges() // spine arcs are too short for two bends
		best.Consider(l, model.Size{int64(l.AssignQueues().Count()), 1, 1})
	}
	return best.Best
}

func buildBend2Lesson(g digraph, l linearlayout.Layout, queues linearlayout.Partition, d *model.Drawing) []model.Step {
	arcChart := l.Chart(d, "Queues")
	return slices.Concat(
		[]model.Step{
			buildDAGStep(g),
			l.BuildSpineStep(d, arcChart, "The order is topological. "+linearlayout.DescribeQueues(queues)),
		},
		linearlayout.BuildPartSteps(d, queues, arcChart, func(q int) string {
			return fmt.Sprintf("An arc of queue %d from height 2i to 2j bends at (%d, 1, i + j − 1) and (%d, 1, i + "+
				"j), so all three of its segments rise.", q, 2*q, 2*q+1)
		}),
		[]model.Step{lesson.NewFinalStep(d, arcChart, "Every segment rises",
			"Each column of bends has a half-plane to itself, where the arcs of its queue keep their order.")},
	)
}

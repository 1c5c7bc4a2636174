package polyline

import (
	"context"
	"fmt"
	"slices"

	"grid3d/algos/internal/construct"
	"grid3d/algos/internal/lesson"
	"grid3d/algos/internal/linearlayout"
	"grid3d/model"
)

// buildBend2 implements Dujmović and Wood's theorem that a graph with a q-queue layout has a two-bend drawing in 2 × 2q
// × (2n − 3).
//
// Queue q has the columns (1, 2q) and (1, 2q+1). Each column spans its own half-plane with the spine, in which the
// edges preserve their order, as none nests another. It takes O((n + m) log n) time.
func buildBend2(ctx context.Context, in construct.Input) (*construct.Result, error) {
	if !linearlayout.IsExactRequested(in) {
		l, err := findBestQueueLayout(ctx, in, func(l queueLayout) model.Size {
			return construct.NewSize(2, 2*l.queues.Count(), max(in.Graph.Order(), l.queues.MaxPartSize()))
		})
		if err != nil {
			return nil, err
		}
		return drawQueues(in.Graph, l), nil
	}
	// No edge runs along the spine here, so that the drawing shows a queue layout of the whole graph.
	l, bounds, err := linearlayout.FindExact(ctx, in, model.QueueKind)
	if err != nil {
		return nil, err
	}
	result := drawQueues(in.Graph, queueLayout{l.Layout, l.Parts})
	result.Objective = construct.NewCountObjective("queues", l.Parts.Count(), bounds.Lower)
	result.Facts = slices.Insert(result.Facts, 1,
		linearlayout.NewBoundsFact(in.NameParameter("queue number"), bounds.Lower, l.Parts.Count()))
	result.AddNote(bounds.Note)
	return result, nil
}

func drawQueues(g *model.Graph, l queueLayout) *construct.Result {
	n := g.Order()
	d := l.NewSpineDrawing(g, 1, l.queues, "queue")
	edgeCounts := make([]int, l.queues.Count())
	for i, s := range l.Spans {
		q := l.queues.PartOf[i]
		l.RouteSpan(d, s, construct.NewPoint(1, 2*q, edgeCounts[q]), construct.NewPoint(1, 2*q+1, edgeCounts[q]))
		edgeCounts[q]++
	}
	for q, count := range edgeCounts[:min(len(edgeCounts), linearlayout.MaxGuideCount)] {
		corners := []model.Point{construct.NewPoint(1, 2*q, 0), construct.NewPoint(1, 2*q+1, max(count-1, 0))}
		d.Guides = append(d.Guides, model.Guide{Kind: model.GuideRectangle, Points: corners})
	}
	return &construct.Result{
		Drawing: d,
		Promise: construct.Promise{Box: construct.NewSize(2, 2*l.queues.Count(), max(n, 2*n-3)), Bends: 2},
		Facts:   l.facts(),
		Lesson:  func() []model.Step { return buildBend2Lesson(l, d) },
	}
}

func newBend2Entry() construct.Entry {
	return construct.Entry{
		Name:        "bend2",
		Title:       "Two bends, by queues",
		Summary:     "The vertices stand on one line, and each queue of edges climbs its own ladder of bends.",
		Group:       construct.GroupBends,
		Citation:    subdivisionsCitation,
		Class:       construct.AnyGraph,
		Bound:       "2 × 2q × (2n − 3) for q ≤ n/2 queues, 2 bends",
		Options:     []construct.Option{linearlayout.NewExactOption(model.QueueKind)},
		LayoutKind:  model.QueueKind,
		Examples:    []construct.Example{{Title: "The Petersen graph with two bends", Input: "gen:petersen"}},
		CheckCounts: construct.NewCostCheck(2),
		Build:       buildBend2,
	}
}

func buildBend2Lesson(l queueLayout, d *model.Drawing) []model.Step {
	arcChart := l.Chart(d, "Queues")
	return slices.Concat(
		[]model.Step{l.BuildSpineStep(d, arcChart, linearlayout.DescribeQueues(l.queues))},
		linearlayout.BuildPartSteps(d, l.queues, arcChart, func(q int) string {
			return fmt.Sprintf("Edge r of queue %d bends at (1, %d, r) and (1, %d, r). The lower ends come in the "+
				"same order as the upper ends, so the edges do not cross on the way out or back.", q, 2*q, 2*q+1)
		}),
		[]model.Step{lesson.NewFinalStep(d, arcChart, "Two bends are enough",
			"Each column of bends has a half-plane to itself, so different queues meet only on the spine.")},
	)
}

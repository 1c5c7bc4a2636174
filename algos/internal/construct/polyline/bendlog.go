package polyline

import (
	"context"
	"fmt"
	"slices"
	"strconv"

	"grid3d/algos/internal/construct"
	"grid3d/algos/internal/lesson"
	"grid3d/algos/internal/linearlayout"
	"grid3d/internal/budget"
	"grid3d/internal/english"
	"grid3d/model"
)

// buildBendLog implements Dujmović and Wood's theorem that a graph whose queues can be numbered with h digits in base k
// has a drawing in (h + 2) × k × max(n, 2m) with 2h + 2 bends per edge.
//
// Each edge is split into two half-edges, which are radix sorted by queue, one digit per plane. Consecutive planes have
// opposite slopes and each sort is stable, so no two half-edges cross. No edge of a queue nests another, so the left
// half-edges end in the same order as the right ones, and parallel segments join them. It takes O((n + m) log n) time.
func buildBendLog(ctx context.Context, in construct.Input) (*construct.Result, error) {
	requestedBase, _ := in.Settings.Int(baseKey)
	// The vertex order is chosen for minBase, so that it does not depend on requestedBase.
	l, err := findBestQueueLayout(ctx, in, func(l queueLayout) model.Size {
		return newRadixSort(l, minBase).boxSize(len(l.Spans))
	})
	if err != nil {
		return nil, err
	}
	r := newRadixSort(l, requestedBase)
	d, err := r.buildDrawing(ctx, in.Graph, countPlanes(r.digitCount))
	if err != nil {
		return nil, err
	}
	result := &construct.Result{
		Drawing: d,
		Promise: construct.Promise{Box: r.boxSize(in.Graph.Size()), Bends: 2 * countPlanes(r.digitCount)},
		Facts:   append(l.facts(), construct.Fact{Name: "digits", Value: strconv.Itoa(r.digitCount)}),
		Ranges: map[string]construct.Range{
			baseKey: {Min: minBase, Max: max(minBase, l.queues.Count()), Value: r.base},
		},
		Lesson: func() []model.Step { return r.buildLesson(in.Graph, d) },
	}
	if r.base < requestedBase {
		result.Notes = []string{fmt.Sprintf("base %d is used instead of %d: with %s, a larger base saves no bend",
			r.base, requestedBase, english.FormatCount(l.queues.Count(), "queue"))}
	}
	return result, nil
}

// radixSort is a queue layout, and the base in which its queues are numbered.
type radixSort struct {
	queueLayout
	base, digitCount int
}

func newRadixSort(l queueLayout, base int) radixSort {
	base = max(minBase, min(base, l.queues.Count()))
	return radixSort{l, base, countDigits(l.queues.Count(), base)}
}

func (r radixSort) boxSize(edgeCount int) model.Size {
	return construct.NewSize(1+countPlanes(r.digitCount), r.base, max(len(r.Order), 2*edgeCount))
}

// halfEdge is one half of a span. Span i has the left half-edge 2i and the right half-edge 2i + 1.
type halfEdge int

// The sides of a span.
const (
	leftSide = iota
	rightSide
)

func (h halfEdge) span() int { return int(h) / 2 }
func (h halfEdge) side() int { return int(h) % 2 }

// endpoints returns the spine positions of the vertex of h and of the other endpoint of its edge.
func (r radixSort) endpoints(h halfEdge) (own, opposite int) {
	s := r.Spans[h.span()]
	if h.side() == rightSide {
		return s.Right, s.Left
	}
	return s.Left, s.Right
}

// sortAlongSpine returns the half-edges sorted by the position of their vertex, and then by that of the opposite
// endpoint.
func (r radixSort) sortAlongSpine() []halfEdge {
	halfEdges := make([]halfEdge, 2*len(r.Spans))
	for i := range halfEdges {
		halfEdges[i] = halfEdge(i)
	}
	halfEdges = linearlayout.CountingSort(halfEdges, len(r.Order), func(h halfEdge) int {
		_, opposite := r.endpoints(h)
		return opposite
	})
	return linearlayout.CountingSort(halfEdges, len(r.Order), func(h halfEdge) int {
		own, _ := r.endpoints(h)
		return own
	})
}

// sortKey returns the key by which the plane x sorts, and its name: a digit of the queue index, least significant
// first, and after the last digit the side.
func (r radixSort) sortKey(x int) (key func(halfEdge) int, name string) {
	if x > r.digitCount {
		return halfEdge.side, "halves join"
	}
	digit, digitWeight := x-1, 1
	for range digit {
		digitWeight *= r.base
	}
	return func(h halfEdge) int {
		return r.queues.PartOf[h.span()] / digitWeight % r.base
	}, fmt.Sprintf("digit %d", digit)
}

// column returns the y of key in the plane x. Planes with even x are mirrored, so that consecutive planes have opposite
// slopes.
func (r radixSort) column(x, key int) int {
	if x%2 == 0 {
		return r.base - 1 - key
	}
	return key
}

// buildDrawing routes the half-edges through the planes x = 1 to planeCount, and joins each pair in the last.
func (r radixSort) buildDrawing(ctx context.Context, g *model.Graph, planeCount int) (*model.Drawing, error) {
	d := r.NewSpineDrawing(g, 1, r.queues, "queue")
	halfEdges, bendsPerEdge := r.sortAlongSpine(), 2*planeCount
	bends := make([]model.Point, bendsPerEdge*len(r.Spans))
	bendsOf := func(span int) []model.Point { return bends[span*bendsPerEdge:][:bendsPerEdge] }
	for x := 1; x <= planeCount && len(halfEdges) > 0; x++ {
		if budget.Poll(ctx) != nil {
			return nil, budget.Poll(ctx)
		}
		key, name := r.sortKey(x)
		halfEdges = linearlayout.CountingSort(halfEdges, r.base, key)
		// A route passes through the planes by increasing x on its left half-edge, and by decreasing x on its right.
		bendIndex := [...]int{leftSide: x - 1, rightSide: bendsPerEdge - x}
		for z, h := range halfEdges {
			bendsOf(h.span())[bendIndex[h.side()]] = construct.NewPoint(x, r.column(x, key(h)), z)
		}
		corners := []model.Point{construct.NewPoint(x, 0, 0), construct.NewPoint(x, r.base-1, len(halfEdges)-1)}
		d.Guides = append(d.Guides, model.Guide{Kind: model.GuideRectangle, Name: name, Points: corners})
	}
	for i, s := range r.Spans {
		r.RouteSpan(d, s, bendsOf(i)...)
	}
	return d, nil
}

// countPlanes returns the number of planes of bends: one per digit, and one in which the half-edges join.
func countPlanes(digitCount int) int { return digitCount + 1 }

// countDigits returns the number of digits in base that queueCount distinct indices need.
func countDigits(queueCount, base int) (digitCount int) {
	for maxIndex := queueCount - 1; maxIndex > 0; maxIndex /= max(base, minBase) {
		digitCount++
	}
	return digitCount
}

const (
	baseKey = "base"
	minBase = 2
)

func checkBendLog(c construct.Counts) error {
	base, _ := c.Settings.Int(baseKey)
	maxQueueCount := min(c.Order/2, c.Size) // for every vertex order
	return construct.CheckCostLimit(c, 2*countPlanes(countDigits(maxQueueCount, base)))
}

func newBendLogEntry() construct.Entry {
	return construct.Entry{
		Name:  "bend-log",
		Title: "Log bends, by radix sort",
		Summary: "The two halves of each edge are sorted by queue, one digit to a plane, " +
			"until they stand side by side.",
		Group:    construct.GroupBends,
		Citation: subdivisionsCitation,
		Class:    construct.AnyGraph,
		Bound:    "(h + 2) × k × max(n, 2m) for q queues of h digits in base k, 2h + 2 bends",
		Options: []construct.Option{{
			Key: baseKey, Title: "Base", Kind: construct.IntegerOption, Default: "2", Min: minBase,
			Help: "The base in which queues are numbered. A larger base gives fewer bends and a wider box.",
		}},
		Examples:    []construct.Example{{Title: "The Petersen graph, radix sorted", Input: "gen:petersen"}},
		CheckCounts: checkBendLog,
		Build:       buildBendLog,
	}
}

func (r radixSort) buildLesson(g *model.Graph, d *model.Drawing) []model.Step {
	arcChart := r.Chart(d, "Queues")
	steps := []model.Step{r.BuildSpineStep(d, arcChart, linearlayout.DescribeQueues(r.queues))}
	for planeCount := 1; planeCount <= r.digitCount; planeCount++ {
		partial, _ := r.buildDrawing(context.Background(), g, planeCount) // fails only on cancellation
		steps = append(steps, model.Step{
			Title: fmt.Sprintf("Sort by digit %d", planeCount-1), Drawing: partial, Chart: arcChart, Sketch: true,
			Caption: fmt.Sprintf("The %d half-edges move to the plane x = %d, stably sorted by digit %d of their "+
				"queue in base %d. The digit sets y and the new rank sets z. For now, each pair is joined directly.",
				2*len(r.Spans), planeCount, planeCount-1, r.base),
		})
	}
	return slices.Concat(steps, []model.Step{lesson.NewFinalStep(d, arcChart, "The halves join",
		fmt.Sprintf("In the plane x = %d, left halves go to one column and right halves to another. Both now list "+
			"the edges in one order, so the joining segments are parallel.", r.digitCount+1))})
}

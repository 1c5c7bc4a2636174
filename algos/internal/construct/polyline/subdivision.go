package polyline

import (
	"context"
	"fmt"
	"math/bits"
	"slices"
	"strconv"

	"grid3d/algos/internal/construct"
	"grid3d/algos/internal/lesson"
	"grid3d/algos/internal/linearlayout"
	"grid3d/algos/internal/theory/graphalg"
	"grid3d/algos/internal/trackembed"
	"grid3d/internal/budget"
	"grid3d/internal/english"
	"grid3d/model"
)

// buildSubdivision implements Dujmović and Wood's theorem that every graph has a 4-track subdivision with O(log n)
// division vertices per edge, and so a drawing in 2 × 2 × O(n + m log n) that bends at them.
//
// The edges leave the vertices in the order of their left endpoints, and must return in the order of their right
// endpoints. A radix sort turns one order into the other. In each round the list is copied to track D and to track A,
// and then split by one bit between tracks B and C. Copying, splitting and merging create no X-crossing. It takes O((n
// + m) log n) time.
func buildSubdivision(ctx context.Context, in construct.Input) (*construct.Result, error) {
	permutation, err := findMinRoundPermutation(ctx, in.Graph)
	if err != nil {
		return nil, err
	}
	d, err := permutation.buildDrawing(ctx, in.Graph)
	if err != nil {
		return nil, err
	}
	rounds := len(permutation.passes)
	return &construct.Result{
		Drawing: d,
		Promise: construct.Promise{
			Box:   construct.NewSize(2, 2, 2*(in.Graph.Order()+(rounds+1)*in.Graph.Size())),
			Bends: subdivisionBends(rounds),
		},
		Facts: []construct.Fact{
			{
				Name: "rounds", Value: strconv.Itoa(rounds),
			}, {Name: "queues", Value: strconv.Itoa(permutation.queues.Count())},
			permutation.Fact(),
		},
		Lesson: func() []model.Step { return permutation.buildLesson(d) },
	}, nil
}

func subdivisionBends(rounds int) int { return 3*rounds + 3 }

// countBits returns the number of bits that count distinct indices need.
func countBits(count int) int { return bits.Len(uint(max(count, 1) - 1)) }

// radixPermutation is a sequence of binary radix sort passes that reorders the spans of a layout by right endpoint.
type radixPermutation struct {
	linearlayout.Layout
	queues  linearlayout.Partition
	byQueue bool // the sort key is the queue index instead of the right endpoint
	passes  []sortPass
}

// sortPass is one round: a stable sort by one bit of the key, or the inverse of such a sort.
type sortPass struct {
	bit     int
	inverse bool
}

// newRadixPermutation sorts by right endpoint, or by queue if that takes fewer rounds. Within a queue the left and the
// right endpoints are in the same order, so it suffices to sort by queue, and then to invert a sort by queue of the
// right-endpoint order.
func newRadixPermutation(l linearlayout.Layout) radixPermutation {
	r := radixPermutation{Layout: l, queues: l.AssignQueues()}
	bitCount := countBits(len(l.Order))
	if h := countBits(r.queues.Count()); 2*h < bitCount {
		r.byQueue, bitCount = true, h
	}
	for bit := range bitCount {
		r.passes = append(r.passes, sortPass{bit: bit})
	}
	for bit := bitCount - 1; r.byQueue && bit >= 0; bit-- {
		r.passes = append(r.passes, sortPass{bit: bit, inverse: true})
	}
	return r
}

func (r radixPermutation) digit(span, bit int) int {
	if r.byQueue {
		return r.queues.PartOf[span] >> bit & 1
	}
	return r.Spans[span].Right >> bit & 1
}

// computeSpanOrders returns the order of the spans before each round, and after the last.
func (r radixPermutation) computeSpanOrders() [][]int {
	forward := [][]int{graphalg.Identity(len(r.Spans))}
	backward := [][]int{linearlayout.CountingSort(forward[0], len(r.Order), func(i int) int {
		return r.Spans[i].Right
	})}
	for _, p := range r.passes {
		appendSorted := func(orders [][]int) [][]int {
			return append(orders, linearlayout.CountingSort(orders[len(orders)-1], 2, func(i int) int {
				return r.digit(i, p.bit)
			}))
		}
		if !p.inverse {
			forward = appendSorted(forward)
		}
		if !p.inverse && r.byQueue {
			backward = appendSorted(backward)
		}
	}
	slices.Reverse(backward) // backward[0] equals the last order of forward
	return append(forward, backward[1:]...)
}

// The tracks, as trackembed.NewMinimalFrame positions them: A and D are opposite, and D has the odd heights.
const (
	trackA = iota
	trackB
	trackC
	trackD
	subdivisionTrackCount
)

func (r radixPermutation) buildDrawing(ctx context.Context, g *model.Graph) (*model.Drawing, error) {
	frame := trackembed.NewMinimalFrame(subdivisionTrackCount)
	d := frame.Draw(g, model.TrackLayout{trackB: r.Order})
	for t := range d.Tracks {
		d.Tracks[t].Name = string(rune('A' + t))
	}
	r.SetEdgeClasses(d, r.queues, "queue")
	bendsPerEdge := subdivisionBends(len(r.passes))
	bends := make([]model.Point, bendsPerEdge*len(r.Spans))
	vertexCounts := [subdivisionTrackCount]int{trackB: len(r.Order)}
	for round, order := range r.computeSpanOrders() {
		if err := budget.Poll(ctx); err != nil {
			return nil, err
		}
		for _, span := range order {
			splitTrack := trackC
			if round < len(r.passes) && r.digit(span, r.passes[round].bit) == 0 {
				splitTrack = trackB
			}
			for i, t := range [...]int{trackD, trackA, splitTrack} {
				bends[bendsPerEdge*span+3*round+i] = frame.Origins[t].Add(construct.NewPoint(0, 0,
					int(frame.Stride)*vertexCounts[t]))
				vertexCounts[t]++
			}
		}
	}
	for i, span := range r.Spans {
		r.RouteSpan(d, span, bends[bendsPerEdge*i:bendsPerEdge*(i+1):bendsPerEdge*(i+1)]...)
	}
	return d, nil
}

func newSubdivisionEntry() construct.Entry {
	return construct.Entry{
		Name:     "subdivision",
		Title:    "Subdivided, on four rods",
		Summary:  "The edges are radix sorted up four rods, bending at each, from the order of one end to the other's.",
		Group:    construct.GroupBends,
		Citation: subdivisionsCitation,
		Class:    construct.AnyGraph,
		Bound:    "2 × 2 × 2(n + (R + 1)m) for R = min(log n, 2 log q) with q queues, logs rounded up; 3R + 3 bends",
		Examples: []construct.Example{
			{Title: "K_4 sorted up four rods", Input: "gen:complete:4"},
			{Title: "K_5 in a 2 × 2 column", Input: "gen:complete:5"},
		},
		CheckCounts: checkSubdivision,
		Build:       buildSubdivision,
	}
}

// findMinRoundPermutation returns the permutation of the candidate order that needs the fewest rounds.
func findMinRoundPermutation(ctx context.Context, g *model.Graph) (radixPermutation, error) {
	var best construct.MinVolumeSelector[radixPermutation]
	for l := range linearlayout.Candidates(ctx, g) {
		candidate := newRadixPermutation(l)
		best.Consider(candidate, construct.NewSize(1+len(candidate.passes), 1, 1))
	}
	return best.Best, budget.Poll(ctx)
}

func checkSubdivision(c construct.Counts) error {
	return construct.CheckCostLimit(c, subdivisionBends(countBits(c.Order)))
}

func (r radixPermutation) buildLesson(d *model.Drawing) []model.Step {
	arcChart := r.Chart(d, "Queues")
	steps := []model.Step{{
		Title: "Four tracks", Drawing: lesson.WithoutEdges(d), Chart: arcChart,
		Caption: fmt.Sprintf("Track B takes the %s, in the best order found (%s). The edges leave it in the order of "+
			"their left ends, and must return in the order of their right ends. They fall into %s.",
			english.FormatCount(len(r.Order), "vertex"), r.Name, english.FormatCount(r.queues.Count(), "queue")),
	}}
	for _, round := range trackembed.ChooseCheckpoints(1, len(r.passes)) {
		p, key := r.passes[round-1], "the place of their right end"
		if r.byQueue {
			key = "their queue"
		}
		mergeCaption := "The next list takes B and then C, which is a stable sort."
		if p.inverse {
			mergeCaption = "The next list interleaves B and C, undoing a sort that began from the order of the " +
				"right ends."
		}
		steps = append(steps, model.Step{
			Title: fmt.Sprintf("Round %d of %d", round, len(r.passes)), Drawing: r.buildFlatDrawing(d, round),
			Chart: arcChart,
			Caption: fmt.Sprintf("The edges are copied in order to track D and to track A, and then split between B "+
				"and C by bit %d of %s. %s In this flat picture each list has a column of its own.", p.bit, key,
				mergeCaption),
			Sketch: true,
		})
	}
	return append(steps, lesson.NewFinalStep(d, arcChart, "Back to the vertices",
		fmt.Sprintf("After %s the edges are in the order of their right ends, and return by D, A and C to the "+
			"vertices on B. The lists of a track stand one above another on its rod, so an edge has %d bends.",
			english.FormatCount(len(r.passes), "round"), subdivisionBends(len(r.passes)))))
}

// buildFlatDrawing returns a plane drawing of the first rounds rounds, side by side. Each edge ends in the list that
// follows them, at a placeholder vertex for its right endpoint.
func (r radixPermutation) buildFlatDrawing(d *model.Drawing, rounds int) *model.Drawing {
	m, n := len(r.Spans), len(r.Order)
	flat := lesson.MoveVertices(d, func(v int) model.Point { return construct.NewPoint(0, 0, (2*r.Rank[v]+1)*m) })
	paths := make([][]model.Point, m)
	for round, order := range r.computeSpanOrders()[:rounds+1] {
		for k, span := range order {
			paths[span] = append(paths[span], construct.NewPoint((3*round+1)*m, 0, (2*k+1)*n))
		}
		if round == rounds {
			break
		}
		split := linearlayout.CountingSort(order, 2, func(span int) int { return r.digit(span, r.passes[round].bit) })
		for k, span := range order {
			paths[span] = append(paths[span], construct.NewPoint((3*round+2)*m, 0, (2*k+1)*n))
		}
		for k, span := range split {
			paths[span] = append(paths[span], construct.NewPoint((3*round+3)*m, 0, (2*k+1)*n))
		}
	}
	usedIDs := map[string]bool{}
	for _, v := range d.Vertices {
		usedIDs[v.ID] = true
	}
	for i, span := range r.Spans {
		rightEndpoint := d.Vertices[r.Order[span.Right]]
		id := fmt.Sprintf("%s/%d", rightEndpoint.ID, i)
		for usedIDs[id] {
			id += "′"
		}
		last := len(paths[i]) - 1
		e := &flat.Edges[span.Edge]
		e.Edge, e.Bends = model.Edge{Source: r.Order[span.Left], Target: len(flat.Vertices)}, paths[i][:last]
		flat.Vertices = append(flat.Vertices, model.Vertex{
			ID: id, Label: rightEndpoint.Name(), At: paths[i][last], Track: model.None, Level: model.None,
		})
	}
	return flat
}

package linearlayout

import (
	"context"
	"slices"

	"grid3d/algos/internal/construct"
	"grid3d/algos/internal/theory/graphalg"
	"grid3d/algos/internal/theory/outerplanar"
	"grid3d/algos/internal/theory/planarbook"
	"grid3d/algos/internal/theory/planarity"
	"grid3d/internal/budget"
	"grid3d/model"
)

// AssignPages partitions the spans so that no two in one part cross. Minimising the part count is NP-hard, so it
// returns the best of three heuristics, one of which needs at most ⌈n/2⌉ parts. It takes O(n + m log m) time.
func (l Layout) AssignPages() Partition { return l.partitionByBestHeuristic(false) }

// AssignSheets is like AssignPages, but the spans of one part also have distinct left endpoints and distinct right
// endpoints. There are at most n parts.
func (l Layout) AssignSheets() Partition { return l.partitionByBestHeuristic(true) }

func (l Layout) partitionByBestHeuristic(strict bool) Partition {
	const maxSpansForQuadratic = 1500
	candidates := []Partition{l.partitionBySweep(strict), l.partitionByEndpointSum(strict)}
	if len(l.Spans) <= maxSpansForQuadratic && candidates[0].Count() > 2 {
		candidates = append(candidates, l.partitionLongestFirst(strict))
	}
	return slices.MinFunc(candidates, func(p, q Partition) int { return p.Count() - q.Count() })
}

// partitionBySweep sweeps from left to right with first fit. The capacity of a part is the right endpoint of its
// innermost open span.
func (l Layout) partitionBySweep(strict bool) Partition {
	n, m := len(l.Order), len(l.Spans)
	partOf, prevCapacity := make([]int, m), make([]int, m)
	byRightEnd := CountingSort(graphalg.Identity(m), n, func(i int) int { return l.Spans[i].Right })
	bins := newFirstFit()
	for from, to := 0, 0; from < m; from = to {
		left := l.Spans[from].Left
		for to < m && l.Spans[to].Left == left {
			to++
		}
		for ; l.Spans[byRightEnd[0]].Right <= left; byRightEnd = byRightEnd[1:] {
			bins.setCapacity(partOf[byRightEnd[0]],
				max(bins.capacity(partOf[byRightEnd[0]]), prevCapacity[byRightEnd[0]]))
		}
		for i := to - 1; i >= from; i-- {
			required, remaining := l.Spans[i].Right, l.Spans[i].Right
			if strict {
				required, remaining = required+1, model.None
			}
			partOf[i] = bins.findBin(required)
			prevCapacity[i] = bins.capacity(partOf[i])
			bins.setCapacity(partOf[i], remaining)
		}
		for i := to - 1; strict && i >= from; i-- {
			bins.setCapacity(partOf[i], l.Spans[i].Right)
		}
	}
	return NewPartition(partOf)
}

// partitionByEndpointSum groups the spans by the sum of their endpoints modulo n. With the vertices on a circle, chords
// of one sum are parallel and so form a sheet; two consecutive sums form a page. An interval of vertices that no edge
// leaves is treated as a separate circle.
func (l Layout) partitionByEndpointSum(strict bool) Partition {
	partOf := make([]int, len(l.Spans))
	for from, to := 0, 0; from < len(partOf); from = to {
		first, last := l.Spans[from].Left, l.Spans[from].Right
		for ; to < len(partOf) && l.Spans[to].Left < last; to++ {
			last = max(last, l.Spans[to].Right)
		}
		for i := from; i < to; i++ {
			partOf[i] = (l.Spans[i].Left + l.Spans[i].Right - 2*first) % (last - first + 1)
			if !strict {
				partOf[i] /= 2
			}
		}
	}
	return NewPartition(partOf)
}

// partitionLongestFirst takes the chords of the circle by decreasing length, and assigns each to the first part in
// which it has no conflict.
func (l Layout) partitionLongestFirst(strict bool) Partition {
	n, partOf := len(l.Order), make([]int, len(l.Spans))
	var parts [][]Span
	for _, i := range CountingSort(graphalg.Identity(len(partOf)), n, func(i int) int {
		length := l.Spans[i].Right - l.Spans[i].Left
		return max(length, n-length)
	}) {
		s := l.Spans[i]
		conflicts := func(t Span) bool {
			return s.Left < t.Left && t.Left < s.Right && s.Right < t.Right ||
				t.Left < s.Left && s.Left < t.Right && t.Right < s.Right ||
				strict && (s.Left == t.Left || s.Right == t.Right)
		}
		for partOf[i] < len(parts) && slices.ContainsFunc(parts[partOf[i]], conflicts) {
			partOf[i]++
		}
		if partOf[i] == len(parts) {
			parts = append(parts, nil)
		}
		parts[partOf[i]] = append(parts[partOf[i]], s)
	}
	return NewPartition(partOf)
}

// PartitionedLayout is a Layout with a partition of its spans into pages, sheets or lanes.
type PartitionedLayout struct {
	Layout
	Parts Partition
}

// PartByEdge returns the part of each edge, by edge index.
func (l PartitionedLayout) PartByEdge() []int {
	parts := make([]int, len(l.Spans))
	for i, span := range l.Spans {
		parts[span.Edge] = l.Parts.PartOf[i]
	}
	return parts
}

// newPartitionedLayout converts a layout of g, or of a supergraph in which the edges of g keep their indices.
func newPartitionedLayout(g *model.Graph, name string, ordered model.OrderedLayout) PartitionedLayout {
	l := New(g, name, ordered.Order)
	partOf := make([]int, len(l.Spans))
	for i, span := range l.Spans {
		partOf[i] = ordered.PartOf[span.Edge]
	}
	return PartitionedLayout{l, NewPartition(partOf)}
}

// FindBookEmbedding returns a book embedding of g with few pages, at most planarbook.MaxPages if g is planar, and a
// lower bound on the page count of every embedding. If ctx is cancelled both are weaker.
func FindBookEmbedding(ctx context.Context, g *model.Graph, seed uint64) (book PartitionedLayout, lowerBound int) {
	n := g.Order()
	if embedding, err := outerplanar.Embed(ctx, g); err == nil {
		var order []int
		for _, component := range graphalg.Components(g) {
			order = embedding.AppendOrder(order, component[0])
		}
		l := New(g, "round the outer face", order)
		return PartitionedLayout{l, l.AssignPages()}, 1
	}
	lowerBound = 1
	if budget.Poll(ctx) == nil {
		// Excluding the outer cycle, a page has at most n − 3 edges; and a graph that is not outerplanar has n ≥ 4.
		lowerBound = max(2, construct.CeilDiv(max(0, g.Size()-n), n-3),
			construct.CeilDiv(len(graphalg.FindLargeClique(g)), 2))
	}
	if lowerBound == 2 {
		if !planarity.IsPlanar(g) {
			lowerBound = 3 // two pages form a plane drawing
		} else if l, err := findPlanarBook(ctx, g, seed); err == nil {
			return l, lowerBound
		}
	}
	return findFewParts(ctx, g, Layout.AssignPages, NoCrossing, lowerBound, seed), lowerBound
}

// findPlanarBook is FindBookEmbedding for a graph that is planar but not outerplanar. It fails only by cancellation.
func findPlanarBook(ctx context.Context, g *model.Graph, seed uint64) (PartitionedLayout, error) {
	const lowerBound = 2
	t, err := planarity.NewTriangulation(ctx, g)
	if err != nil {
		return PartitionedLayout{}, err
	}
	fourPages, err := planarbook.EmbedInFourPages(ctx, t)
	if err != nil {
		return PartitionedLayout{}, err
	}
	if twoPages, ok := planarbook.FindTwoPages(ctx, t, seed); ok {
		return newPartitionedLayout(g, "along a subhamiltonian cycle", twoPages), nil
	}
	best := newPartitionedLayout(g, "Yannakakis's levels", fourPages).reduce(ctx, g, NoCrossing, lowerBound, seed)
	if best.Parts.Count() > lowerBound {
		l := findFewParts(ctx, g, Layout.AssignPages, NoCrossing, lowerBound, seed)
		if l.Parts.Count() < best.Parts.Count() {
			best = l
		}
	}
	return best, nil
}

// findFewParts partitions each candidate order with assign, and improves the best by local search.
func findFewParts(
	ctx context.Context, g *model.Graph, assign func(Layout) Partition, constraint Constraint, lowerBound int,
	seed uint64,
) PartitionedLayout {
	var best construct.MinVolumeSelector[PartitionedLayout]
	for l := range Candidates(ctx, g) {
		parts := assign(l)
		best.Consider(PartitionedLayout{l, parts}, construct.NewSize(1, 1, parts.Count()))
	}
	return best.Best.reduce(ctx, g, constraint, lowerBound, seed)
}

// reduce returns the last layout that ReduceParts yields, or l if there is none.
func (l PartitionedLayout) reduce(
	ctx context.Context, g *model.Graph, constraint Constraint, lowerBound int, seed uint64,
) PartitionedLayout {
	best := l
	for layout, parts := range l.ReduceParts(ctx, g, l.Parts, constraint, lowerBound, seed) {
		best = PartitionedLayout{layout, parts}
	}
	return best
}

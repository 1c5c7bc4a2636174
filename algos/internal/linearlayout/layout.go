// Package linearlayout computes linear layouts: a total order of the vertices, called the spine, and a partition of the
// edges into queues, pages, sheets or lanes. The polyline, box, thickness and upward two-bend constructions start from
// these.
package linearlayout

import (
	"context"
	"iter"
	"slices"

	"grid3d/algos/internal/construct"
	"grid3d/algos/internal/lesson"
	"grid3d/algos/internal/theory/graphalg"
	"grid3d/model"
)

// Span is an edge as the positions of its two endpoints, with Left < Right.
type Span struct{ Left, Right, Edge int }

// Layout is a vertex order, and edges as spans in that order.
type Layout struct {
	Name        string // of the heuristic that found the order
	Order, Rank []int
	Spans       []Span // sorted by Left, then by Right
}

// New returns the layout of all the edges of g in the given order. It takes O(n + m) time.
func New(g *model.Graph, name string, order []int) Layout {
	rank := graphalg.Ranks(order)
	spans := make([]Span, g.Size())
	for i, e := range g.Edges() {
		spans[i] = Span{min(rank[e.Source], rank[e.Target]), max(rank[e.Source], rank[e.Target]), i}
	}
	spans = CountingSort(spans, len(order), func(s Span) int { return s.Right })
	return Layout{name, order, rank, CountingSort(spans, len(order), func(s Span) int { return s.Left })}
}

// Candidates yields a layout for each of graphalg.CandidateOrders. If ctx is cancelled, it still yields the first.
func Candidates(ctx context.Context, g *model.Graph) iter.Seq[Layout] {
	return func(yield func(Layout) bool) {
		for name, order := range graphalg.CandidateOrders(g) {
			if !yield(New(g, name, order)) || ctx.Err() != nil {
				return
			}
		}
	}
}

// WithoutSpineEdges returns l without the edges between consecutive vertices, which can run along the spine itself.
func (l Layout) WithoutSpineEdges() Layout {
	l.Spans = slices.DeleteFunc(slices.Clone(l.Spans), func(s Span) bool { return s.Right == s.Left+1 })
	return l
}

// Fact returns the fact that names the vertex order.
func (l Layout) Fact() construct.Fact { return construct.Fact{Name: "vertex order", Value: l.Name} }

// Chart returns the arc diagram of d in this order.
func (l Layout) Chart(d *model.Drawing, title string) *model.Chart {
	return lesson.NewChart(d, title, func(v int) (int, int) { return l.Rank[v], 0 })
}

// CountingSort returns a copy of items, stably sorted by a key from 0 to keyCount−1, in O(len(items) + keyCount) time.
func CountingSort[T any](items []T, keyCount int, key func(T) int) []T {
	next := make([]int, keyCount+1)
	for _, item := range items {
		next[key(item)+1]++
	}
	for k := range keyCount {
		next[k+1] += next[k]
	}
	sorted := make([]T, len(items))
	for _, item := range items {
		k := key(item)
		sorted[next[k]] = item
		next[k]++
	}
	return sorted
}

// Package pathwidth finds path decompositions of small width, and proves lower bounds on path-width.
//
// A decomposition is represented by an order of the vertices. Bag i contains vertex i of the order and the earlier
// vertices that have a neighbour at position i or later. Its width is the order's vertex separation, and the minimum
// over all orders is the path-width (Kinnersley, "The vertex separation number of a graph equals its path-width").
//
// The searches build such an order in reverse. A move closes a vertex: it appends the vertex to the reversed order, and
// marks it and all its neighbours as open. The boundary is the set of vertices that are open but not closed, and its
// maximum size is the width. A move that opens at most one vertex is free: it does not enlarge the boundary and,
// because the boundary size is submodular, making it immediately never increases the width.
package pathwidth

import (
	"container/heap"
	"fmt"
	"slices"

	"grid3d/algos/internal/theory/graphalg"
	"grid3d/model"
)

// LastBags returns, for each vertex, the index of the last bag that contains it. The index of the first is its position
// in order.
func LastBags(g *model.Graph, order []int) []int {
	last := graphalg.Ranks(order)
	for i, v := range order {
		for _, w := range g.Neighbours(v) {
			last[w] = max(last[w], i)
		}
	}
	return last
}

// VertexSeparation returns the width of order, in O(n + m) time.
func VertexSeparation(g *model.Graph, order []int) int { return computeWidth(LastBags(g, order)) }

func computeWidth(lastBags []int) int {
	expiringCount := make([]int, len(lastBags))
	for _, bag := range lastBags {
		expiringCount[bag]++
	}
	width, activeCount := 0, 0
	for _, count := range expiringCount {
		activeCount += 1 - count
		width = max(width, activeCount)
	}
	return width
}

// OrderFromBags converts the path decomposition bags of g to an order of at most the same width.
func OrderFromBags(g *model.Graph, bags [][]int) []int {
	order, visited := make([]int, 0, g.Order()), make([]bool, g.Order())
	for _, bag := range bags {
		for _, v := range bag {
			if !visited[v] {
				visited[v], order = true, append(order, v)
			}
		}
	}
	return order
}

// Layout converts an order of width w to a proper layout on w + 1 tracks, in O(m + n log w) time: Lemma 2 of Dujmović,
// Morin and Wood, "Path-Width and Three-Dimensional Straight-Line Grid Drawings of Graphs".
//
// The decomposition is normalised at the same time: a vertex remains in the bags until another replaces it on its
// track, so every bag is full. Of the replaceable vertices, the one on the shortest track is replaced.
func Layout(g *model.Graph, order []int) model.TrackLayout {
	if len(order) == 0 {
		return nil
	}
	last := LastBags(g, order)
	trackCount := computeWidth(last) + 1
	free := &trackHeap{layout: make(model.TrackLayout, trackCount), heap: graphalg.Identity(trackCount)}
	// first[bag] and next form a linked list of the tracks that become free after that bag.
	first, next := slices.Repeat([]int{model.None}, len(order)), make([]int, trackCount)
	for bag, v := range order {
		t := free.heap[0]
		heap.Pop(free)
		free.layout[t] = append(free.layout[t], v)
		next[t], first[last[v]] = first[last[v]], t
		for t := first[bag]; t != model.None; t = next[t] {
			heap.Push(free, t)
		}
	}
	// This numbering puts vertex i of a complete graph on track i.
	slices.SortFunc(free.layout, func(a, b []int) int { return a[0] - b[0] })
	return free.layout
}

// trackHeap is a min-heap of track indices, ordered by track length.
type trackHeap struct {
	layout model.TrackLayout
	heap   []int
}

func (h *trackHeap) Len() int           { return len(h.heap) }
func (h *trackHeap) Less(i, j int) bool { return len(h.layout[h.heap[i]]) < len(h.layout[h.heap[j]]) }
func (h *trackHeap) Swap(i, j int)      { h.heap[i], h.heap[j] = h.heap[j], h.heap[i] }
func (h *trackHeap) Push(track any)     { h.heap = append(h.heap, track.(int)) }

// Pop returns nil, because the caller has already read the minimum.
func (h *trackHeap) Pop() any {
	h.heap = h.heap[:len(h.heap)-1]
	return nil
}

// CheckBags returns an error if the sequence bags is not a path decomposition of g. It takes linear time.
func CheckBags(g *model.Graph, bags [][]int) error {
	first := slices.Repeat([]int{model.None}, g.Order())
	last := make([]int, g.Order())
	for i, bag := range bags {
		for _, v := range bag {
			switch {
			case v < 0 || v >= g.Order():
				return fmt.Errorf("bag %d contains the vertex index %d, which is out of range", i, v)
			case first[v] == model.None:
				first[v] = i
			case last[v] < i-1:
				return fmt.Errorf("vertex %s is in bags %d and %d, but not between them", g.Name(v), last[v], i)
			}
			last[v] = i
		}
	}
	if v := slices.Index(first, model.None); v >= 0 {
		return fmt.Errorf("vertex %s is in no bag", g.Name(v))
	}
	for _, e := range g.Edges() {
		if max(first[e.Source], first[e.Target]) > min(last[e.Source], last[e.Target]) {
			return fmt.Errorf("no bag contains both ends of the edge %s–%s", g.Name(e.Source), g.Name(e.Target))
		}
	}
	return nil
}

// Bags returns the path decomposition that corresponds to order.
func Bags(g *model.Graph, order []int) [][]int {
	bags, last := make([][]int, len(order)), LastBags(g, order)
	for i, v := range order {
		for bag := i; bag <= last[v]; bag++ {
			bags[bag] = append(bags[bag], v)
		}
	}
	return bags
}

package linearlayout

import (
	"context"
	"slices"

	"grid3d/internal/budget"
	"grid3d/model"
)

// ShouldReduceCutwidth is false if ReduceCutwidth would be slow on g, or would gain little because g is dense.
func ShouldReduceCutwidth(g *model.Graph) bool {
	return g.Order() <= 20_000 && g.Size() <= 10*g.Order()
}

// ReduceCutwidth returns a layout of all the edges of g whose cuts tend to be smaller. It runs 8 sweeps of sifting:
// each vertex in turn moves to the position within siftRadius that minimises the sum of the fourth powers of the cuts.
// It takes O(n + m) time, and ends after the current sweep if ctx is done.
func (l Layout) ReduceCutwidth(ctx context.Context, g *model.Graph) Layout {
	const sweepCount = 8
	s := sifter{g: g, order: slices.Clone(l.Order), rank: slices.Clone(l.Rank)}
	s.cut, s.cutDelta, s.isNeighbour = make([]int, g.Order()+1), make([]int, g.Order()), make([]bool, g.Order())
	for _, span := range l.Spans {
		s.cutDelta[l.Order[span.Left]]++
		s.cutDelta[l.Order[span.Right]]--
	}
	for position, v := range s.order {
		s.cut[position+1] = s.cut[position] + s.cutDelta[v]
	}
	for sweep := 0; sweep < sweepCount && budget.Poll(ctx) == nil; sweep++ {
		for v := range g.Order() {
			s.siftVertex(v)
		}
	}
	return New(g, l.Name+", then sifted", s.order)
}

const siftRadius = 64

type sifter struct {
	g           *model.Graph
	order, rank []int
	cut         []int  // by position: the number of edges across the gap before it
	cutDelta    []int  // by vertex: its later neighbours minus its earlier ones
	isNeighbour []bool // by vertex: whether it is adjacent to the vertex being sifted
	cost        float64
}

func (s *sifter) siftVertex(v int) {
	s.markNeighbours(v, true)
	from := s.rank[v]
	s.moveLeft(v, max(from-siftRadius, 0))
	s.cost = 0
	best, minCost := s.rank[v], s.cost
	for s.rank[v] < min(from+siftRadius, len(s.order)-1) {
		s.swapWithNext(s.rank[v])
		if s.cost <= minCost {
			best, minCost = s.rank[v], s.cost
		}
	}
	s.moveLeft(v, best)
	s.markNeighbours(v, false)
}

func (s *sifter) markNeighbours(v int, marked bool) {
	for _, w := range s.g.Neighbours(v) {
		s.isNeighbour[w] = marked
	}
}

func (s *sifter) moveLeft(v, position int) {
	for s.rank[v] > position {
		s.swapWithNext(s.rank[v] - 1)
	}
}

// swapWithNext swaps the vertices at position and position+1, one of which is being sifted. Only the cut between them
// changes.
func (s *sifter) swapWithNext(position int) {
	u, w := s.order[position], s.order[position+1]
	if s.isNeighbour[u] || s.isNeighbour[w] {
		s.cutDelta[u] -= 2
		s.cutDelta[w] += 2
	}
	s.order[position], s.order[position+1], s.rank[w], s.rank[u] = w, u, position, position+1
	cut := s.cut[position] + s.cutDelta[w]
	s.cost += fourthPower(cut) - fourthPower(s.cut[position+1])
	s.cut[position+1] = cut
}

// fourthPower returns cut⁴ as a float, since it may overflow an int. The conversion prevents fused operations, so that
// rounding is the same on every platform.
func fourthPower(cut int) float64 {
	square := float64(cut * cut)
	return float64(square * square)
}

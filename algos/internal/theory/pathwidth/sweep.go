package pathwidth

import (
	"math"

	"grid3d/model"
)

// selectionRule determines which vertex a sweep closes when no move is free.
type selectionRule uint8

const (
	followGuide selectionRule = iota // the next vertex of the guide
	minCostFIFO                      // a vertex of minimum cost; on a tie, the first that reached that cost
	minCostLIFO                      // a vertex of minimum cost; on a tie, the last that reached that cost
)

// ordering is an order in which to close the vertices, and its width.
type ordering struct {
	order []int
	width int
}

// sweepState is the state of a sweep, a greedy pass that closes every vertex. The cost of a vertex is twice the number
// of vertices that closing it would open, plus one if it is not open itself.
type sweepState struct {
	g            *model.Graph
	open, closed []bool
	cost         []int32
	costBuckets  [][]int32 // by cost: the vertices in or adjacent to the boundary; may contain stale entries
	minCost      int32     // a lower bound on every queued cost
	boundarySize int
}

const (
	maxFreeMoveCost = 3
	noWidthLimit    = math.MaxInt
)

// runSweep closes all the vertices of the connected graph g, starting with guide[0], in O(n + m) time. It makes every
// free move immediately, so its width never exceeds that of the guide. If the width reaches widthLimit, it returns a
// nil order.
func runSweep(g *model.Graph, guide []int, rule selectionRule, widthLimit int) ordering {
	n := g.Order()
	s := sweepState{g: g, open: make([]bool, n), closed: make([]bool, n), cost: make([]int32, n)}
	maxCost := int32(maxFreeMoveCost)
	for v := range s.cost {
		s.cost[v] = int32(2*g.Degree(v) + 3)
		if rule != followGuide {
			maxCost = max(maxCost, s.cost[v])
		}
	}
	s.costBuckets = make([][]int32, maxCost+1)
	result := ordering{order: make([]int, 0, n)}
	for len(result.order) < n {
		v := s.popMinCost(rule)
		for v == model.None || s.closed[v] {
			v, guide = guide[0], guide[1:]
		}
		s.closeVertex(v)
		result.order, result.width = append(result.order, v), max(result.width, s.boundarySize)
		if result.width >= widthLimit {
			return ordering{width: noWidthLimit}
		}
	}
	return result
}

func (s *sweepState) popMinCost(rule selectionRule) int {
	for int(s.minCost) < len(s.costBuckets) {
		queue := &s.costBuckets[s.minCost]
		var v int32
		switch last := len(*queue) - 1; {
		case last < 0:
			s.minCost++
			continue
		case rule == minCostLIFO:
			v, *queue = (*queue)[last], (*queue)[:last]
		default:
			v, *queue = (*queue)[0], (*queue)[1:]
		}
		if !s.closed[v] {
			return int(v)
		}
	}
	return model.None
}

func (s *sweepState) closeVertex(v int) {
	s.closed[v] = true
	s.boundarySize--
	s.openVertex(v)
	for _, w := range s.g.Neighbours(v) {
		s.openVertex(w)
	}
}

// openVertex opens v if it is not open yet.
func (s *sweepState) openVertex(v int) {
	if s.open[v] {
		return
	}
	s.open[v] = true
	s.boundarySize++
	s.decreaseCost(v, 3)
	for _, w := range s.g.Neighbours(v) {
		s.decreaseCost(w, 2)
	}
}

func (s *sweepState) decreaseCost(v int, amount int32) {
	s.cost[v] -= amount
	if cost := s.cost[v]; int(cost) < len(s.costBuckets) && !s.closed[v] {
		s.costBuckets[cost], s.minCost = append(s.costBuckets[cost], int32(v)), min(s.minCost, cost)
	}
}

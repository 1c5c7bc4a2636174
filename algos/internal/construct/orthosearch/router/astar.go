package router

import (
	"slices"

	"grid3d/internal/budget"
)

// aStarSearch finds low-cost routes by weighted A* with a bucket queue. It allocates only while its buffers grow.
type aStarSearch struct {
	grid
	bendCost          int32
	heuristicStepCost int32 // per unit of remaining distance; above stepCost, the search is faster but not optimal

	// Marks in [markBase, markBase+markSpan) belong to the current search; higher ones are stale.
	markBase    int64
	labels      []label       // labels[0] is a sentinel, so that index 0 means none
	buckets     []int32       // by estimated cost above the minimum, the last label pushed
	minBucket   int           // all lower buckets are empty
	bucketCount int           // all buckets from this index on are empty
	budget      budget.Budget // renewed by RoutingState.runSteps
}

// label is a partial route from the source to a cell.
type label struct {
	cell, parent, next, cost int32
	direction, bends         uint8
}

const (
	markSpan    = 1 << 30
	maxLabels   = 1 << 18 // a search that needs more fails
	noDirection = 6
)

func (s *aStarSearch) startSearch(source int32) {
	s.markBase -= markSpan
	clear(s.buckets[:s.bucketCount])
	s.labels, s.bucketCount = append(s.labels[:0], label{}), 0
	s.minBucket = 0
	s.pushLabel(label{cell: source, direction: noDirection}, 0)
}

func (s *aStarSearch) pushLabel(l label, bucket int) {
	if bucket >= s.bucketCount {
		s.bucketCount = bucket + 1
		for len(s.buckets) <= bucket {
			s.buckets = append(s.buckets, 0)
		}
	}
	s.minBucket = min(s.minBucket, bucket)
	l.next, s.buckets[bucket] = s.buckets[bucket], int32(len(s.labels))
	s.labels = append(s.labels, l)
}

// popLabel removes the last label of the lowest estimate, and returns its index, or 0 if the search is over.
func (s *aStarSearch) popLabel() int32 {
	for ; s.minBucket < s.bucketCount && len(s.labels) < maxLabels; s.minBucket++ {
		if index := s.buckets[s.minBucket]; index != 0 {
			s.buckets[s.minBucket] = s.labels[index].next
			s.budget.Spend(1)
			return index
		}
	}
	return 0
}

// appendPath appends the cells of the route of labels[index], excluding the source.
func (s *aStarSearch) appendPath(route []int32, index int32) []int32 {
	first := len(route)
	for ; s.labels[index].parent != 0; index = s.labels[index].parent {
		route = append(route, s.labels[index].cell)
	}
	slices.Reverse(route[first:])
	return route
}

// countLabelBends returns the number of bends of the route of labels[index].
func (s *aStarSearch) countLabelBends(index int32) (bends int) {
	for l := s.labels[index]; s.labels[l.parent].parent != 0; l = s.labels[l.parent] {
		if l.direction != s.labels[l.parent].direction {
			bends++
		}
	}
	return bends
}

// findMinCostRoute returns the label index of a route whose interior cells and bends cost at most maxCost, or 0. It
// keeps one label per cell, so bend costs are only approximately minimised. Relative to markBase, a searchMark is 1
// plus the minimum cost of reaching its cell, and 0 once the cell is settled.
func (s *aStarSearch) findMinCostRoute(source, target int32, maxCost int) int32 {
	s.startSearch(source)
	nodes, markBase, goal := s.nodes, s.markBase, s.point(target)
	minCost := stepCost * (s.point(source).Distance(goal) - 1)
	for index := s.popLabel(); index != 0; index = s.popLabel() {
		l := s.labels[index]
		if l.cell == target {
			return index
		}
		if nodes[l.cell].searchMark == markBase {
			continue
		}
		nodes[l.cell].searchMark = markBase
		for direction, offset := range &s.offsets {
			c, cost := l.cell+offset, l.cost
			n := &nodes[c]
			if n.searchMark <= markBase {
				continue
			}
			if uint8(direction) != l.direction && l.direction != noDirection {
				cost += s.bendCost
			}
			remaining := 0
			if c != target {
				cost += int32(n.cost)
				remaining = abs(int(n.x)-goal[0]) + abs(int(n.y)-goal[1]) + abs(int(n.z)-goal[2]) - 1
			}
			if mark := markBase + 1 + int64(cost); mark < n.searchMark && int(cost)+stepCost*remaining <= maxCost {
				n.searchMark = mark
				next := label{cell: c, parent: index, cost: cost, direction: uint8(direction)}
				s.pushLabel(next, int(cost)+int(s.heuristicStepCost)*remaining-minCost)
			}
		}
	}
	return 0
}

// maxTrackedBends is the maximum number of bends that a label counts.
const maxTrackedBends = 250

// findBendLimitedRoute is like findMinCostRoute for a route of at most maxBends bends, and costs bends exactly. A cell
// is revisited along an axis only with fewer bends; its searchMark holds those three counts, one byte each.
func (s *aStarSearch) findBendLimitedRoute(source, target int32, maxCost, maxBends int) int32 {
	s.startSearch(source)
	goal := s.point(target)
	minCost := stepCost * (s.point(source).Distance(goal) - 1)
	for index := s.popLabel(); index != 0; index = s.popLabel() {
		l := s.labels[index]
		if l.cell == target {
			return index
		}
		if l.direction != noDirection && !s.settleLabel(l) {
			continue
		}
		s.budget.Spend(1)
		for direction, offset := range &s.offsets {
			next := label{
				cell: l.cell + offset, parent: index, cost: l.cost, direction: uint8(direction), bends: l.bends,
			}
			if s.nodes[next.cell].searchMark == blockedMark || next.direction == l.direction^1 || next.cell == source {
				continue
			}
			if next.direction != l.direction && l.direction != noDirection {
				next.cost, next.bends = next.cost+s.bendCost, next.bends+1
			}
			remaining, remainingBends := 0, 0
			if next.cell != target {
				position := s.point(next.cell)
				next.cost += int32(s.nodes[next.cell].cost)
				remaining, remainingBends = position.Distance(goal)-1, minRemainingBends(position, goal, direction)
			}
			committedCost := int(next.cost) + remainingBends*int(s.bendCost)
			if int(next.bends)+remainingBends <= maxBends && committedCost+stepCost*remaining <= maxCost &&
				next.bends < s.minSettledBends(next) {
				s.pushLabel(next, committedCost+int(s.heuristicStepCost)*remaining-minCost)
			}
		}
	}
	return 0
}

// minSettledBends returns the minimum bend count of a settled label with the cell and the axis of l.
func (s *aStarSearch) minSettledBends(l label) uint8 {
	counts := s.nodes[l.cell].searchMark - s.markBase
	if counts >= markSpan {
		return maxTrackedBends + 1
	}
	return uint8(counts >> (l.direction / 2 * 8))
}

// settleLabel records l and reports true, unless a settled label dominates it: no higher cost and no more bends.
func (s *aStarSearch) settleLabel(l label) bool {
	if l.bends >= s.minSettledBends(l) {
		return false
	}
	n, shift := &s.nodes[l.cell], l.direction/2*8
	counts := min(n.searchMark-s.markBase, 1<<24-1)
	n.searchMark = s.markBase + (counts&^(0xff<<shift) | int64(l.bends)<<shift)
	return true
}

// minRemainingBends returns the minimum number of bends to goal from a different position, entered in direction.
func minRemainingBends(position, goal GridPoint, direction int) int {
	minBends, ahead := position.minBendsTo(goal), (goal[direction/2]-position[direction/2])*(1-direction%2*2)
	switch {
	case ahead > 0:
		return minBends
	case ahead < 0 && minBends == 0:
		return 3
	}
	return minBends + 1
}

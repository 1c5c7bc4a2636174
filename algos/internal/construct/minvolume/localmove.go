package minvolume

import (
	"slices"
	"sync"
)

const (
	localMoveRadius      = 7
	localMoveCandidates  = 200 // cells per move; repeatedly doubled with probability 1/8
	localMoveTemperature = 6   // in the units of perturbation.temperature
)

// localMoveOffsets lists the cells within localMoveRadius of the origin, by increasing Euclidean distance.
var localMoveOffsets = sync.OnceValue(func() (offsets []vec) {
	cube := box{2*localMoveRadius + 1, 2*localMoveRadius + 1, 2*localMoveRadius + 1}
	centre := vec{localMoveRadius, localMoveRadius, localMoveRadius}
	for cell := range cube.volume() {
		if c := cube.cell(cell).sub(centre); c.dot(c) <= localMoveRadius*localMoveRadius {
			offsets = append(offsets, c)
		}
	}
	slices.SortStableFunc(offsets, func(a, b vec) int { return a.dot(a) - b.dot(b) })
	return offsets
})

// star is the weight of a vertex and its incident edges.
type star struct {
	weight      int
	edges       []starEdge
	endpointSum vec // over edges
}

type starEdge struct {
	endpoint vec
	subgrid  subgridIndex
	weight   int
}

// loadStar sets s to the star of v, omitting edges to vertices that are not in the box.
func (ls *localSearch) loadStar(s *star, v int) {
	*s = star{weight: ls.weights[v] * costScale, edges: s.edges[:0]}
	for _, edge := range ls.incident[v] {
		if ls.cellOf[edge.neighbour] != none {
			end := ls.hashIndex.segments[edge.neighbour].from
			s.edges = append(s.edges, starEdge{
				end, ls.hashIndex.subgridIndexOf(end), ls.weights[edge.item] * costScale,
			})
			s.endpointSum = s.endpointSum.add(end)
		}
	}
	ls.budget.Spend(20 + 16*len(s.edges))
}

// squaredLengthSum returns the sum of the squared edge lengths with the vertex at c, minus a constant.
func (s *star) squaredLengthSum(c vec) int {
	return c.scale(len(s.edges)).sub(s.endpointSum.scale(2)).dot(c)
}

// estimateStarCost estimates the conflict cost of s with its vertex at c. It returns early once the cost reaches limit.
func (ix *spatialHashIndex) estimateStarCost(s *star, c vec, limit int) (cost int) {
	origin := ix.subgridIndexOf(c)
	for i := 0; i < len(s.edges) && cost < limit; i++ {
		cost += s.edges[i].weight * ix.estimateConflictWeight(origin, s.edges[i].subgrid)
		ix.budget.Spend(12)
	}
	return cost
}

// computeStarCost returns the conflict cost of s with its vertex at c. A neighbour at c is taken to move to vacated. It
// returns early once the cost reaches limit.
func (ix *spatialHashIndex) computeStarCost(s *star, c, vacated vec, limit int) (cost int) {
	for i := 0; i < len(s.edges) && cost < limit; i++ {
		end := s.edges[i].endpoint
		if end == c {
			end = vacated
		}
		cost += s.edges[i].weight * ix.segmentConflictWeight(c, end)
	}
	if cost < limit {
		cost += s.weight * ix.segmentConflictWeight(c, c)
	}
	return cost
}

// applyLocalMove is the min-conflicts move for a spatialHashIndex. It scans cells by increasing distance from the
// centroid of a vertex's neighbours, and computes the exact cost only of those whose estimate beats the best score.
func (ls *localSearch) applyLocalMove(item int) {
	v, ix, s := ls.selectEndpoint(item), ls.hashIndex, &ls.movedStar
	from, current := ls.cellOf[v], ix.segments[v].from
	ls.removeVertex(v)
	ls.loadStar(s, v)
	centre := current
	if degree := len(s.edges); degree > 0 {
		centre = s.endpointSum.add(vec{degree, degree, degree}.div(2)).div(degree)
	}
	currentCost, baseLength := ix.computeStarCost(s, current, current, maxScore), s.squaredLengthSum(centre)
	currentScore := currentCost + ls.squaredLengthPenalty*(s.squaredLengthSum(current)-baseLength)
	best := candidateMove{from, currentCost, currentScore}
	candidatesLeft, noiseIndex := localMoveCandidates, ls.rng.UintN(uint(len(gumbelNoise)))
	for ls.rng.IntN(8) == 0 && candidatesLeft < len(localMoveOffsets()) {
		candidatesLeft *= 2
	}
	for _, offset := range localMoveOffsets() {
		if candidatesLeft == 0 || ls.squaredLengthPenalty*len(s.edges)*offset.dot(offset) > best.score+unitCost/2 {
			break
		}
		c := centre.add(offset)
		ls.budget.Spend(16)
		if !ls.box.contains(c) || c == current {
			continue
		}
		candidatesLeft, noiseIndex = candidatesLeft-1, noiseIndex+1
		bias := ls.squaredLengthPenalty*(s.squaredLengthSum(c)-baseLength) +
			localMoveTemperature*(unitCost/64/64)*gumbelNoise[noiseIndex%uint(len(gumbelNoise))]
		if estimate := bias + ix.estimateStarCost(s, c, best.score-bias); estimate < best.score {
			best = ls.evaluateMove(c, current, bias, estimate, best)
		}
	}
	ls.insertOrSwap(v, from, best.cell)
	if best.cost >= currentCost {
		ls.incrementWeight(item)
	}
}

// evaluateMove returns the better of best and the move of the removed vertex from current to c, whose estimated score
// is estimate. A vertex at c is swapped to current.
func (ls *localSearch) evaluateMove(c, current vec, bias, estimate int, best candidateMove) candidateMove {
	ix, other, cost := ls.hashIndex, &ls.displacedStar, 0
	cell := ls.box.index(c)
	if u := int(ls.vertexAt[cell]); u != none {
		ls.loadStar(other, u)
		lengthPenalty := ls.squaredLengthPenalty * (other.squaredLengthSum(current) - other.squaredLengthSum(c))
		bias, estimate = bias+lengthPenalty, estimate+lengthPenalty
		if estimate+ix.estimateStarCost(other, current, best.score-estimate) >= best.score {
			return best
		}
		cost = ix.computeStarCost(other, current, c, best.score-estimate)
		if estimate+cost >= best.score {
			return best
		}
	}
	cost += ix.computeStarCost(&ls.movedStar, c, current, best.score-bias-cost)
	if bias+cost < best.score {
		return candidateMove{cell, cost, bias + cost}
	}
	return best
}

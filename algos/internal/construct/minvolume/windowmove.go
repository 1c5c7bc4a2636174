package minvolume

import (
	"context"
	"math"
	"slices"

	"grid3d/internal/budget"
)

const (
	maxSwapCandidates = 8 // the number of best-scoring occupied cells that are evaluated as swaps
	minWindowRadius   = 2 // applies to boxes above maxTableVolume
	maxWindowRadius   = 20
	probeCount        = 24
	maxProbeFailures  = 30
	maxScore          = math.MaxInt / 2
)

// candidateMove is a target cell for a vertex.
type candidateMove struct {
	cell  int
	cost  int // the weighted conflicts that the move would cause
	score int // cost plus noise and the edge length penalty
}

// applyWindowMove is the min-conflicts move for a windowConflictIndex. It removes an endpoint of the conflicting item,
// evaluates every cell of a window around its neighbours, and inserts it in the best, swapping if that cell is
// occupied.
func (ls *localSearch) applyWindowMove(ctx context.Context, item int) {
	params := &perturbations[ls.perturbationIndex]
	v := ls.selectEndpoint(item)
	isTargeted := ls.rng.IntN(100) >= params.randomWalkPercent
	if !isTargeted {
		v = ls.rng.IntN(len(ls.cellOf))
	}
	from := ls.cellOf[v]
	ls.removeVertex(v)
	w, centre := ls.selectWindow(v, from)
	if cell := ls.probeConflictFreeCell(v, w); cell != none {
		ls.insertVertex(v, cell)
		return
	}

	currentCost := ls.conflictCost(v, from)
	ls.computeCellCosts(ctx, v, w)
	// The penalty is scaled by density, because a graph that needs a sparse box also needs long edges.
	edgePenalty := params.lengthPenalty * len(ls.cellOf) / ls.box.volume()
	lengthPenalty := edgePenalty * len(ls.incident[v])
	best := ls.rankCells(w, centre, params.temperature, lengthPenalty)
	if current := ls.box.cell(from); !w.contains(current.sub(w.origin)) {
		if score := currentCost + lengthPenalty*current.sub(centre).manhattanNorm(); score < best.score {
			best = candidateMove{from, currentCost, score}
		}
	}
	best = ls.findBestSwap(v, from, best, edgePenalty)

	ls.insertOrSwap(v, from, best.cell)
	if params.usesBreakout && isTargeted && best.cost >= currentCost {
		ls.incrementWeight(item)
	}
}

// selectEndpoint returns a random endpoint of item. It favours the one of lower degree, which is cheaper to move and
// more likely to have a better cell.
func (ls *localSearch) selectEndpoint(item int) int {
	v, other := ls.endpoints[item][0], ls.endpoints[item][1]
	if ls.rng.IntN(len(ls.incident[v])+len(ls.incident[other])+1) < len(ls.incident[v]) {
		return other
	}
	return v
}

// insertOrSwap inserts v, which was removed from cell from, in cell to. A vertex in cell to moves to from.
func (ls *localSearch) insertOrSwap(v, from, to int) {
	if u := int(ls.vertexAt[to]); u != none {
		ls.removeVertex(u)
		ls.insertVertex(u, from)
	}
	ls.insertVertex(v, to)
}

// probeConflictFreeCell samples up to probeCount cells of w, and returns the first where v has no conflict, or none. In
// a sparse box this is far cheaper than evaluating all of w. It is disabled once failures exceed successes by
// maxProbeFailures.
func (ls *localSearch) probeConflictFreeCell(v int, w window) (cell int) {
	if ls.probeFailures >= maxProbeFailures || ls.box.volume() <= maxTableVolume {
		return none
	}
	hasConflict := func(edge incidentEdge) bool {
		return ls.conflicts.conflictWeight(cell, ls.cellOf[edge.neighbour]) != 0
	}
	for range probeCount {
		cell = ls.box.index(w.origin.add(w.cell(ls.rng.IntN(w.volume()))))
		if ls.vertexAt[cell] == none && ls.conflicts.conflictWeight(cell, cell) == 0 &&
			!slices.ContainsFunc(ls.incident[v], hasConflict) {
			ls.probeFailures = max(0, ls.probeFailures-1)
			return cell
		}
	}
	ls.probeFailures++
	return none
}

// conflictCost returns the cost of the conflicts that v would have in cell.
func (ls *localSearch) conflictCost(v, cell int) int {
	cost := ls.weights[v] * ls.conflicts.conflictWeight(cell, cell)
	for _, edge := range ls.incident[v] {
		if neighbourCell := ls.cellOf[edge.neighbour]; neighbourCell != none {
			cost += ls.weights[edge.item] * ls.conflicts.conflictWeight(cell, neighbourCell)
		}
	}
	return cost * costScale
}

// selectWindow returns the candidate cells for v, and the centroid of its neighbours.
func (ls *localSearch) selectWindow(v, from int) (w window, centre vec) {
	centre, extent := ls.box.cell(from), 0
	if degree := len(ls.incident[v]); degree > 0 {
		sum, low, high := vec{degree, degree, degree}.div(2), ls.box.maxCell(), vec{}
		for _, edge := range ls.incident[v] {
			c := ls.box.cell(ls.cellOf[edge.neighbour])
			sum, low, high = sum.add(c), low.min(c), high.max(c)
		}
		centre, extent = sum.div(degree), high.sub(low).chebyshevNorm()
	}
	if ls.box.volume() <= maxTableVolume {
		return window{box: ls.box}, centre
	}
	radius := minWindowRadius + extent/2
	for ls.rng.IntN(8) == 0 {
		radius *= 2
	}
	return ls.box.windowAround(centre, min(radius, maxWindowRadius)), centre
}

// computeCellCosts fills ls.cellCosts with the weighted conflicts that v would have in each cell of w.
func (ls *localSearch) computeCellCosts(ctx context.Context, v int, w window) {
	ls.cellCosts = slices.Grow(ls.cellCosts[:0], w.volume())[:w.volume()]
	clear(ls.cellCosts)
	ls.windowIndex.addVertexCosts(ls.cellCosts, w, ls.weights[v])
	for _, edge := range ls.incident[v] {
		if budget.Poll(ctx) != nil {
			return // partial costs are safe, because the index counts the actual conflicts
		}
		ls.windowIndex.addEdgeCosts(ls.cellCosts, w, ls.cellOf[edge.neighbour], ls.weights[edge.item])
	}
}

// rankCells scores ls.cellCosts. It returns the best empty cell, and stores the best occupied cells in
// ls.swapCandidates by increasing score.
func (ls *localSearch) rankCells(w window, centre vec, temperature, lengthPenalty int) candidateMove {
	best, swapThreshold := candidateMove{cell: none, score: maxScore}, math.MaxInt
	ls.swapCandidates = ls.swapCandidates[:0]
	costs, noiseIndex := ls.cellCosts, ls.rng.UintN(uint(len(gumbelNoise)))
	for row := range w.y * w.z {
		rowStart := w.origin.add(vec{0, row % w.y, row / w.y})
		cell, offset := ls.box.index(rowStart), rowStart.sub(centre)
		rowDistance := abs(offset.y) + abs(offset.z)
		for x, cost := range costs[:w.x] {
			noiseIndex++
			c := candidateMove{cell: cell + x, cost: cost * costScale}
			c.score = c.cost + temperature*(unitCost/64/64)*gumbelNoise[noiseIndex%uint(len(gumbelNoise))] +
				lengthPenalty*(rowDistance+abs(offset.x+x))
			switch isEmpty := ls.vertexAt[c.cell] == none; {
			case isEmpty && c.score < best.score:
				best = c
			case !isEmpty && c.score < swapThreshold:
				swapThreshold = ls.addSwapCandidate(c)
			}
		}
		costs = costs[w.x:]
	}
	ls.budget.Spend(300 + 3*len(ls.cellCosts))
	return best
}

// addSwapCandidate inserts c into ls.swapCandidates, and returns the score that the next candidate must beat.
func (ls *localSearch) addSwapCandidate(c candidateMove) int {
	if len(ls.swapCandidates) < maxSwapCandidates {
		ls.swapCandidates = append(ls.swapCandidates, c)
	}
	i := len(ls.swapCandidates) - 1
	for ; i > 0 && ls.swapCandidates[i-1].score > c.score; i-- {
		ls.swapCandidates[i] = ls.swapCandidates[i-1]
	}
	ls.swapCandidates[i] = c
	if len(ls.swapCandidates) < maxSwapCandidates {
		return math.MaxInt
	}
	return ls.swapCandidates[maxSwapCandidates-1].score
}

// findBestSwap adds to each swap candidate the cost of moving its occupant to from, and returns the best of those and
// best. As a fast approximation, it ignores conflicts between the edges of the two vertices.
func (ls *localSearch) findBestSwap(v, from int, best candidateMove, lengthPenalty int) candidateMove {
	for _, c := range ls.swapCandidates {
		u := int(ls.vertexAt[c.cell])
		if c.score > best.score+unitCost/2 || len(ls.incident[u]) > 8+4*len(ls.incident[v]) {
			continue // unlikely to improve on best
		}
		delta, lengthDelta := ls.conflictCost(u, from)-ls.conflictCost(u, c.cell), 0
		target, current := ls.box.cell(c.cell), ls.box.cell(from)
		for _, edge := range ls.incident[u] {
			if edge.neighbour == v {
				delta += ls.weights[edge.item] * ls.conflicts.conflictWeight(from, c.cell) * costScale
			} else {
				end := ls.box.cell(ls.cellOf[edge.neighbour])
				lengthDelta += end.sub(current).manhattanNorm() - end.sub(target).manhattanNorm()
			}
		}
		c.cost, c.score = c.cost+delta, c.score+delta+lengthPenalty*lengthDelta
		if c.score < best.score {
			best = c
		}
	}
	return best
}

// Package router fits an orthogonal drawing into one given box by negotiated congestion, as in McMurchie and Ebeling's
// router PathFinder, extended with vertex moves. Routes may overlap at a cost, which rises in the cells where they keep
// overlapping, until none do.
package router

import (
	"context"
	"math/rand/v2"

	"grid3d/model"
)

// NoLimit is the value of maxBends that allows any number of bends.
const NoLimit = 1 << 30

// RoutingState is a possibly invalid drawing: the vertices have distinct cells, but routes may overlap vertices and
// each other.
type RoutingState struct {
	aStarSearch
	negotiationParams
	graph    *model.Graph
	incident [][]int32 // by vertex, its edges
	maxBends int       // per edge
	rng      *rand.Rand

	cellOf        []int32
	routes        [][]int32 // by edge, the cells from its source to its target; empty until it is first routed
	bendPenalties []int     // by edge, the cost of each bend over maxBends
	excessBends   int       // over all edges; nonzero only if maxBends is below 2

	unrouted          []int32
	sweepIndex        int // the position of the current sweep in edgeOrder
	edgeOrder         []int32
	sweepCount        int
	minFaults         int // the minimum fault count at the end of a sweep
	isMinimisingBends bool

	patches     []patch
	routeBuffer []int32 // backs the new routes of patches
}

// NewRoutingState returns a state for g, which must have degree at most 6. PlaceVertices or LoadScaledLayout sets its
// box.
func NewRoutingState(g *model.Graph, maxBends int, rng *rand.Rand) *RoutingState {
	rs := &RoutingState{
		negotiationParams: selectNegotiationParams(g, maxBends),
		graph:             g,
		incident:          make([][]int32, g.Order()),
		maxBends:          maxBends,
		rng:               rng,
		cellOf:            make([]int32, g.Order()),
		routes:            make([][]int32, g.Size()),
		bendPenalties:     make([]int, g.Size()),
	}
	for i, e := range g.Edges() {
		rs.incident[e.Source] = append(rs.incident[e.Source], int32(i))
		rs.incident[e.Target] = append(rs.incident[e.Target], int32(i))
		rs.edgeOrder = append(rs.edgeOrder, int32(i))
	}
	return rs
}

// StepCount returns the number of steps spent so far. A step takes about 100 ns.
func (rs *RoutingState) StepCount() int { return int(rs.budget.Spent()) }

// MinFaults returns the minimum fault count at the end of a sweep in the current box.
func (rs *RoutingState) MinFaults() int { return rs.minFaults }

// SweepCount returns the number of completed passes over the edges in the current box.
func (rs *RoutingState) SweepCount() int { return rs.sweepCount }

func (rs *RoutingState) faultCount() int { return rs.overlaps + rs.excessBends + len(rs.unrouted) }

// PlaceVertices resets rs to a new box with no routes. It puts each vertex at its position, or nearby if that is
// occupied or has too few ports. box must have at least one point per vertex.
func (rs *RoutingState) PlaceVertices(box Box, positions []GridPoint) {
	rs.reset(box)
	rs.congestionFactor, rs.isMinimisingBends = rs.initialCongestionFactor, false
	rs.bendCost, rs.heuristicStepCost = defaultBendCost, defaultHeuristicStepCost
	rs.excessBends, rs.sweepIndex, rs.sweepCount, rs.minFaults = 0, 0, 0, NoLimit
	rs.budget.Spend(len(rs.nodes) / 8)
	var displaced []int
	for v, p := range positions {
		if rs.hasEnoughPorts(v, p) && rs.usage[rs.cell(p)].vertex == model.None {
			rs.insertVertex(v, rs.cell(p))
		} else {
			displaced = append(displaced, v)
		}
	}
	for _, v := range displaced {
		rs.insertVertex(v, rs.findFreeCellNear(v, positions[v]))
	}
	rs.unrouted = append(rs.unrouted[:0], rs.edgeOrder...)
	for e := range rs.routes {
		rs.routes[e], rs.bendPenalties[e] = rs.routes[e][:0], initialBendPenalty
	}
}

func (rs *RoutingState) hasEnoughPorts(v int, p GridPoint) bool {
	return rs.box.portCount(p) >= len(rs.incident[v])
}

// insertVertex puts v in cell c. Its ports get an initial history cost, so that the first routes of other edges avoid
// them.
func (rs *RoutingState) insertVertex(v int, c int32) {
	rs.cellOf[v], rs.usage[c].vertex = c, int32(v)
	rs.occupy(c)
	for _, offset := range rs.offsets {
		rs.addHistoryCost(c+offset, portHistory*max(0, len(rs.incident[v])-2))
	}
}

func (rs *RoutingState) addHistoryCost(c int32, increment int) {
	rs.usage[c].history = uint16(min(int(rs.usage[c].history)+increment, maxHistory))
	rs.updateCost(c)
}

// findFreeCellNear samples cells at an increasing radius from centre. After 200 trials it accepts a cell with too few
// ports for v.
func (rs *RoutingState) findFreeCellNear(v int, centre GridPoint) int32 {
	for trial := 0; ; trial++ {
		rs.budget.Spend(1)
		p := rs.randomPointNear(centre, 1+trial/16+trial*trial/4096)
		if c := rs.cell(p); rs.usage[c].vertex == model.None && (trial > 200 || rs.hasEnoughPorts(v, p)) {
			return c
		}
	}
}

// randomPointNear returns a random point of the box within Chebyshev distance radius of p.
func (rs *RoutingState) randomPointNear(p GridPoint, radius int) GridPoint {
	for axis, c := range p {
		low, high := max(0, c-radius), min(rs.box[axis]-1, c+radius)
		p[axis] = low + rs.rng.IntN(high-low+1)
	}
	return p
}

// ResolveFaults routes and negotiates for about maxSteps steps, or until ctx ends, and reports whether the drawing is
// valid.
func (rs *RoutingState) ResolveFaults(ctx context.Context, maxSteps int) bool {
	rs.runSteps(ctx, maxSteps, func() bool {
		switch {
		case len(rs.unrouted) > 0:
			rs.routeNextEdge()
		case rs.faultCount() > 0:
			rs.negotiateNextEdge()
		}
		return rs.faultCount() > 0
	})
	return rs.faultCount() == 0
}

// runSteps calls iterate until it returns false, about maxSteps steps are spent, or ctx ends.
func (rs *RoutingState) runSteps(ctx context.Context, maxSteps int, iterate func() bool) {
	rs.budget.Renew(ctx, maxSteps)
	for !rs.budget.Exhausted() && iterate() {
		rs.budget.Spend(1)
	}
}

// routeNextEdge gives the next unrouted edge its first route.
func (rs *RoutingState) routeNextEdge() {
	e := rs.unrouted[len(rs.unrouted)-1]
	rs.unrouted = rs.unrouted[:len(rs.unrouted)-1]
	source, target := rs.endpointCells(e)
	route := append(rs.routes[e], source)
	heuristicStepCost := rs.heuristicStepCost
	rs.heuristicStepCost = initialHeuristicStepCost
	labelIndex := rs.findRoute(source, target, markSpan/2)
	rs.heuristicStepCost = heuristicStepCost
	if labelIndex != 0 {
		rs.insertRoute(e, rs.appendPath(route, labelIndex))
	} else {
		rs.insertRoute(e, rs.appendDirectRoute(route, source, target))
	}
}

func (rs *RoutingState) insertRoute(e int32, route []int32) {
	rs.routes[e] = route
	rs.occupy(interiorCells(route)...)
	rs.excessBends += rs.countExcessBends(route)
}

func (rs *RoutingState) endpointCells(e int32) (source, target int32) {
	edge := rs.graph.Edges()[e]
	return rs.cellOf[edge.Source], rs.cellOf[edge.Target]
}

// countExcessBends returns the number of bends of route above maxBends.
func (rs *RoutingState) countExcessBends(route []int32) int {
	if rs.maxBends == NoLimit {
		return 0
	}
	return max(0, countBends(route)-rs.maxBends)
}

// findRoute returns the label index of a route that costs at most maxCost, or 0. The route exceeds maxBends only if
// every route does.
func (rs *RoutingState) findRoute(source, target int32, maxCost int) int32 {
	// The unconstrained search is faster, and rarely exceeds maxBends.
	if rs.maxBends > tightBendLimit && !rs.isMinimisingBends {
		labelIndex := rs.findMinCostRoute(source, target, maxCost)
		if labelIndex == 0 || rs.maxBends == NoLimit || rs.countLabelBends(labelIndex) <= rs.maxBends {
			return labelIndex
		}
	}
	minBends := rs.point(source).minBendsTo(rs.point(target))
	return rs.findBendLimitedRoute(source, target, maxCost, max(minBends, min(rs.maxBends, maxTrackedBends)))
}

// negotiateNextEdge processes the next edge of the sweep. An edge with a fault is ripped up and rerouted, and may move
// an endpoint. So is a faultless edge, with a low probability, to free cells for others.
func (rs *RoutingState) negotiateNextEdge() {
	if rs.sweepIndex == len(rs.edgeOrder) {
		rs.endSweep()
	}
	e := rs.edgeOrder[rs.sweepIndex]
	rs.sweepIndex++
	route := rs.routes[e]
	index := rs.selectFaultIndex(route)
	probability := rs.moveProbability
	if index == model.None {
		rate := faultlessReroutesPerFault * float64(rs.faultCount()) / float64(len(rs.edgeOrder))
		if rs.rng.Float64() >= min(maxFaultlessRerouteRate, rate) {
			return
		}
		index, probability = rs.rng.IntN(len(route)), faultlessMoveProbability
	}
	rs.rerouteEdge(e, index)
	if rs.rng.Float64() < probability {
		endpoint := rs.graph.Edges()[e].Source
		if rs.rng.IntN(len(route)-1) < index {
			endpoint = rs.graph.Edges()[e].Target
		}
		rs.perturbVertex(endpoint, rs.temperature)
	}
}

// selectFaultIndex returns the index of a random shared cell of route, or of any cell if route exceeds maxBends. It
// returns None if route has no fault.
func (rs *RoutingState) selectFaultIndex(route []int32) int {
	rs.budget.Spend(len(route) / 8)
	index, count := model.None, 0
	for i, c := range route {
		if rs.usage[c].occupancy > 1 {
			count++
			if count == 1 || rs.rng.IntN(count) == 0 {
				index = i
			}
		}
	}
	if index == model.None && rs.excessBends > 0 && rs.countExcessBends(route) > 0 {
		return rs.rng.IntN(len(route))
	}
	return index
}

// samplePatchRadius returns how many cells a patch extends along a route. A limit on bends can only be enforced on
// whole routes, so with one it returns NoLimit.
func (rs *RoutingState) samplePatchRadius() int {
	if rs.maxBends != NoLimit {
		return NoLimit
	}
	return meanPatchRadius/2 + rs.rng.IntN(meanPatchRadius)
}

// rerouteEdge tries to lower the cost of the part of the route of e around index.
func (rs *RoutingState) rerouteEdge(e int32, index int) {
	radius := rs.samplePatchRadius()
	from, to := max(0, index-radius), min(len(rs.routes[e])-1, index+radius)
	rs.patches = append(rs.patches[:0], patch{edge: e, from: from, to: to})
	rs.tryMove(cellSwap{}, 0)
}

// endSweep raises the history costs and bend penalties of the remaining faults, and decays all of them once in
// sweepsPerDecay sweeps.
func (rs *RoutingState) endSweep() {
	rs.sweepIndex, rs.sweepCount, rs.minFaults = 0, rs.sweepCount+1, min(rs.minFaults, rs.faultCount())
	rs.rng.Shuffle(len(rs.edgeOrder), func(i, j int) {
		rs.edgeOrder[i], rs.edgeOrder[j] = rs.edgeOrder[j], rs.edgeOrder[i]
	})
	for e, route := range rs.routes {
		rs.budget.Spend(len(route) / 8)
		for _, c := range interiorCells(route) {
			if rs.usage[c].occupancy > 1 {
				rs.addHistoryCost(c, historyIncrement)
			}
		}
		if rs.excessBends > 0 && rs.countExcessBends(route) > 0 {
			rs.bendPenalties[e] = min(rs.bendPenalties[e]+bendPenaltyIncrement, maxCellCost)
		}
	}
	if rs.sweepCount%sweepsPerDecay != 0 {
		return
	}
	rs.congestionFactor = min(rs.congestionFactor+1, rs.maxCongestionFactor)
	rs.budget.Spend(len(rs.usage) / 8)
	for c := range rs.usage {
		if u := &rs.usage[c]; u.history > 0 || u.occupancy > 0 {
			u.history = uint16(int(u.history) * decayFactor / 256)
			rs.updateCost(int32(c))
		}
	}
	for e, penalty := range rs.bendPenalties {
		rs.bendPenalties[e] = max(initialBendPenalty, penalty*decayFactor/256)
	}
}

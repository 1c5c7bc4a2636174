package router

import (
	"slices"

	"grid3d/model"
)

// patch is a part of an edge's route that tryMove replaces.
type patch struct {
	edge     int32
	from, to int // the indices of its endpoints in the old route

	route, newCells []int32 // the whole new route, and the interior of the replaced part
}

// cellSwap moves a vertex between two cells. A vertex in the target cell moves the opposite way.
type cellSwap struct{ from, to int32 }

// toggleSwap applies s, or undoes it, and returns the change in cost.
func (rs *RoutingState) toggleSwap(s cellSwap) int {
	fromUsage, toUsage := &rs.usage[s.from], &rs.usage[s.to]
	fromUsage.vertex, toUsage.vertex = toUsage.vertex, fromUsage.vertex
	delta := 0
	for _, move := range [2]cellSwap{s, {s.to, s.from}} {
		if v := rs.usage[move.to].vertex; v != model.None && s.from != s.to {
			rs.cellOf[v] = move.to
			delta += rs.occupy(move.to) - rs.vacate(move.from)
		}
	}
	return delta
}

// patchEndpoints returns the cells that p must connect.
func (rs *RoutingState) patchEndpoints(p *patch) (source, target int32) {
	source, target = rs.endpointCells(p.edge)
	old := rs.routes[p.edge]
	if p.from > 0 {
		source = old[p.from]
	}
	if p.to < len(old)-1 {
		target = old[p.to]
	}
	return source, target
}

// minPatchCost returns a lower bound on the cost of p.
func (rs *RoutingState) minPatchCost(p *patch) int {
	source, target := rs.patchEndpoints(p)
	s, t := rs.point(source), rs.point(target)
	return stepCost*(s.Distance(t)-1) + rs.totalBendCost(p.edge, s.minBendsTo(t))
}

func (rs *RoutingState) totalBendCost(e int32, bends int) int {
	return bends*int(rs.bendCost) + max(0, bends-rs.maxBends)*rs.bendPenalties[e]
}

// tryMove applies s, which may be the zero value, and reroutes rs.patches. It commits the result and reports true if
// the cost rises by at most slack, and rolls back as soon as it must rise by more.
func (rs *RoutingState) tryMove(s cellSwap, slack int) bool {
	overlapsBefore := rs.overlaps
	for i := range rs.patches {
		p := &rs.patches[i]
		old := rs.routes[p.edge]
		slack += rs.vacate(old[p.from+1:p.to]...) + rs.totalBendCost(p.edge, countBends(old[p.from:p.to+1]))
		rs.budget.Spend(4 + (p.to-p.from)/2)
	}
	slack -= rs.toggleSwap(s)
	for i := range rs.patches {
		slack -= rs.minPatchCost(&rs.patches[i])
	}
	rs.routeBuffer = rs.routeBuffer[:0]
	routedCount := 0
	for routedCount < len(rs.patches) && slack >= 0 {
		cost, ok := rs.routePatch(&rs.patches[routedCount], slack)
		if !ok {
			break
		}
		slack, routedCount = slack-cost, routedCount+1
	}
	if routedCount == len(rs.patches) && slack >= 0 &&
		(!rs.isMinimisingBends || rs.overlaps <= overlapsBefore && !rs.anyPatchExceedsMaxBends()) {
		for _, p := range rs.patches {
			rs.excessBends += rs.countExcessBends(p.route) - rs.countExcessBends(rs.routes[p.edge])
			rs.routes[p.edge] = append(rs.routes[p.edge][:0], p.route...)
		}
		return true
	}
	for _, p := range rs.patches[:routedCount] {
		rs.vacate(p.newCells...)
	}
	rs.toggleSwap(s)
	for _, p := range rs.patches {
		rs.occupy(rs.routes[p.edge][p.from+1 : p.to]...)
	}
	return false
}

// anyPatchExceedsMaxBends reports whether the new route of a patch has more than maxBends bends.
func (rs *RoutingState) anyPatchExceedsMaxBends() bool {
	for _, p := range rs.patches {
		if rs.countExcessBends(p.route) > 0 {
			return true
		}
	}
	return false
}

// routePatch routes p and occupies its cells, at a cost of at most slack above minPatchCost. It returns that excess.
func (rs *RoutingState) routePatch(p *patch, slack int) (cost int, ok bool) {
	source, target := rs.patchEndpoints(p)
	if source == target {
		return 0, false
	}
	minCost := rs.minPatchCost(p)
	penalty := max(0, rs.point(source).minBendsTo(rs.point(target))-rs.maxBends) * rs.bendPenalties[p.edge]
	labelIndex := rs.findRoute(source, target, minCost-penalty+slack)
	if labelIndex == 0 {
		return 0, false
	}
	old, first := rs.routes[p.edge], len(rs.routeBuffer)
	rs.routeBuffer = rs.appendPath(append(append(rs.routeBuffer, old[:p.from]...), source), labelIndex)
	subroute := rs.routeBuffer[first+p.from:]
	rs.routeBuffer = append(rs.routeBuffer, old[p.to+1:]...)
	p.route, p.newCells = rs.routeBuffer[first:], interiorCells(subroute)
	rs.occupy(p.newCells...)
	cost = int(rs.labels[labelIndex].cost) + penalty - minCost
	if rs.isMinimisingBends { // also count the bends where the patch joins the rest of the route
		junctionBends := countBends(p.route) - countBends(subroute) - countBends(old) + countBends(old[p.from:p.to+1])
		cost += junctionBends * int(rs.bendCost)
	}
	return cost, true
}

// perturbVertex tries to move v, or to swap it with another vertex, by the Metropolis criterion at temperature.
func (rs *RoutingState) perturbVertex(v int, temperature float64) {
	to, ok := rs.selectTargetCell(v)
	if !ok {
		return
	}
	rs.patches = rs.patches[:0]
	radius := rs.samplePatchRadius()
	rs.addIncidentPatches(v, radius)
	if other := rs.usage[to].vertex; other != model.None {
		rs.addIncidentPatches(int(other), radius)
	}
	rs.rng.Shuffle(len(rs.patches), func(i, j int) { rs.patches[i], rs.patches[j] = rs.patches[j], rs.patches[i] })
	rs.tryMove(cellSwap{rs.cellOf[v], to}, int(temperature*rs.rng.ExpFloat64()))
}

// addIncidentPatches adds a patch of up to radius cells for each edge at v.
func (rs *RoutingState) addIncidentPatches(v, radius int) {
	for _, e := range rs.incident[v] {
		last := len(rs.routes[e]) - 1
		switch index := slices.IndexFunc(rs.patches, func(p patch) bool { return p.edge == e }); {
		case index >= 0:
			rs.patches[index].from, rs.patches[index].to = 0, last
		case rs.graph.Edges()[e].Source == v:
			rs.patches = append(rs.patches, patch{edge: e, to: min(last, radius)})
		default:
			rs.patches = append(rs.patches, patch{edge: e, from: max(0, last-radius), to: last})
		}
	}
}

// selectTargetCell samples up to maxProposals cells. It returns the first that has enough ports for v and for any
// displaced vertex, and lengthens their edges by no more than about lengthTolerance.
func (rs *RoutingState) selectTargetCell(v int) (cell int32, ok bool) {
	from := rs.point(rs.cellOf[v])
	for range maxProposals {
		rs.budget.Spend(2)
		to := rs.proposePosition(v, from)
		if to == from || !rs.hasEnoughPorts(v, to) {
			continue
		}
		delta := rs.edgeLengthDelta(v, from, to)
		if other := int(rs.usage[rs.cell(to)].vertex); other != model.None {
			if !rs.hasEnoughPorts(other, from) && rs.hasEnoughPorts(v, from) {
				continue
			}
			delta += rs.edgeLengthDelta(other, to, from)
		}
		if float64(delta) <= rs.lengthTolerance*rs.rng.ExpFloat64() || !rs.hasEnoughPorts(v, from) {
			return rs.cell(to), true
		}
	}
	return 0, false
}

// proposePosition returns a random point adjacent to or near from, near a neighbour of v, or in a grid plane with a
// neighbour.
func (rs *RoutingState) proposePosition(v int, from GridPoint) GridPoint {
	kind, axis := rs.rng.IntN(8), rs.rng.IntN(3)
	neighbours := rs.graph.Neighbours(v)
	if kind < 3 || len(neighbours) == 0 {
		from[axis] += 2*rs.rng.IntN(2) - 1
		return rs.box.clamp(from)
	}
	other := rs.point(rs.cellOf[neighbours[rs.rng.IntN(len(neighbours))]])
	switch kind {
	case 3, 4:
		return rs.randomPointNear(from, kind-2)
	case 5:
		from[axis] = other[axis]
		return from
	case 6:
		other[axis] += 2*rs.rng.IntN(2) - 1
		return rs.box.clamp(other)
	}
	return rs.randomPointNear(other, 2)
}

// edgeLengthDelta returns the change in the total distance from v to its neighbours. The distance to a neighbour that
// it swaps with is unchanged.
func (rs *RoutingState) edgeLengthDelta(v int, from, to GridPoint) (delta int) {
	for _, w := range rs.graph.Neighbours(v) {
		if p := rs.point(rs.cellOf[w]); p != to {
			delta += p.Distance(to) - p.Distance(from)
		}
	}
	return delta
}

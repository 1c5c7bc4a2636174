package router

import "context"

// MinimiseBends removes bends from a valid drawing for about maxSteps steps, and keeps it valid. After two greedy
// sweeps it uses simulated annealing, so the bend count may rise at first.
func (rs *RoutingState) MinimiseBends(ctx context.Context, maxSteps int) {
	if len(rs.edgeOrder) == 0 {
		return
	}
	rs.isMinimisingBends = true
	rs.congestionFactor, rs.bendCost, rs.heuristicStepCost = 16*maxCellCost, minimisationBendCost, stepCost
	for c := range rs.usage {
		rs.usage[c].history = 0
		rs.updateCost(int32(c))
	}
	iteration := 0
	rs.runSteps(ctx, maxSteps, func() bool {
		e := rs.edgeOrder[iteration%len(rs.edgeOrder)]
		rs.rerouteEdge(e, rs.rng.IntN(len(rs.routes[e])))
		iteration++
		if iteration > 2*len(rs.edgeOrder) {
			remainingFraction := float64(rs.budget.Remaining()) / float64(maxSteps)
			temperature := minimisationTemperature * max(0, remainingFraction-zeroTemperatureFraction)
			rs.perturbVertex(rs.rng.IntN(len(rs.cellOf)), temperature)
		}
		return true
	})
}

// RerouteWithBendCost sets the cost of a bend until the next change of box, and runs rerouteSweeps sweeps over the
// edges and vertices. Unlike MinimiseBends it allows overlaps, so it works in a full box, and ResolveFaults must
// follow.
func (rs *RoutingState) RerouteWithBendCost(ctx context.Context, bendCost int) {
	rs.bendCost = int32(bendCost)
	iteration := 0
	rs.runSteps(ctx, NoLimit, func() bool {
		e := rs.edgeOrder[iteration%len(rs.edgeOrder)]
		rs.rerouteEdge(e, rs.rng.IntN(len(rs.routes[e])))
		rs.perturbVertex(rs.rng.IntN(len(rs.cellOf)), rs.temperature)
		iteration++
		return iteration < rerouteSweeps*len(rs.edgeOrder)
	})
}

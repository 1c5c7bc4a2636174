package ortho

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"grid3d/algos/internal/construct"
	"grid3d/algos/internal/theory/graphalg"
	"grid3d/internal/budget"
	"grid3d/model"
)

const (
	initialRepairTrials   = 60     // trial limit of one repair in round 0; it grows by 1/4 per round
	maxRepairTrials       = 20_000 // trial limit of one repair in any round
	minRoundCount         = 6      // rounds that run even if the theorem's bound is already met
	neighbourTrialOdds    = 4      // 1 trial in this many selects a neighbour of a costly edge's endpoint
	rerankTrialsPerVertex = 200    // after this many trials the coordinate gaps may be too narrow to split
	minTemperature        = 0.15   // each repair draws a uniformly random temperature
	maxTemperature        = 0.3    // between minTemperature and maxTemperature
	maxSearchEdgeCount    = 500_000
)

// maxSearchTrials returns the number of trials after which the search on g stops.
func maxSearchTrials(g *model.Graph) int { return 20_000_000 + 400*g.Size() }

func checkOrtho2(ctx context.Context, in construct.Input) error {
	if err := checkDegree(ctx, in); err != nil || in.Graph.Size() <= maxSearchEdgeCount {
		return err
	}
	refusal := construct.NewNotApplicableError("too large: the search on %d edges could take a minute; the limit is %d",
		in.Graph.Size(), maxSearchEdgeCount)
	refusal.Alternative = "ortho3"
	return refusal
}

// reduceOuterEdges runs the local search on each component, with maxTrials trials in total, and arranges the components
// consecutively along the diagonal.
func (p generalPosition) reduceOuterEdges(ctx context.Context, in construct.Input, maxTrials int) error {
	s := repairSearch{generalPosition: p, rng: rand.NewPCG(in.Seed, 2), budget: budget.New(ctx, int64(maxTrials))}
	rankedCount := 0
	for _, component := range graphalg.Components(in.Graph) {
		if err := s.improveComponent(ctx, component, maxOuterEdges(in.Graph, component)); err != nil {
			return err
		}
		p.rankCoordinates(component, rankedCount)
		rankedCount += len(component)
	}
	return budget.Poll(ctx)
}

// repairSearch eliminates one outer edge at a time. A repair is a short Metropolis random walk at a fixed temperature,
// restricted to the edges whose cost it has raised, so its running time does not grow with the graph. It may pass
// through unroutable states, and is rolled back to the last routable state whose cost was no higher.
type repairSearch struct {
	generalPosition
	rng    *rand.PCG
	budget *budget.Budget // a step is one trial

	// The state of the current repair:
	acceptProbability [4*maxDegree + 1]float64 // by cost increase
	costlyEdges       [][2]int32               // edges whose cost was positive when last evaluated
	undoLog           []move
}

// move is an undoable trial: a swap of the ports a and b or, if a == b, a change of the coordinate on their axis.
type move struct {
	vertex        int
	a, b          port
	oldCoordinate float64
}

func (s *repairSearch) randomInt(n int) int  { return int(s.rng.Uint64() >> 32 * uint64(n) >> 32) }
func (s *repairSearch) randomFloat() float64 { return float64(s.rng.Uint64()>>11) / (1 << 53) }

func (s *repairSearch) improveComponent(ctx context.Context, vertices []int, maxOuter int) error {
	rankedAt := s.budget.Spent()
	for round, repairTrials := 0, initialRepairTrials; !s.budget.Exhausted(); round++ {
		outerEdges := s.findOuterEdges(vertices)
		if len(outerEdges) == 0 || len(outerEdges) <= maxOuter && round >= minRoundCount {
			break
		}
		if s.budget.Spent()-rankedAt > rerankTrialsPerVertex*int64(len(vertices)) {
			s.rankCoordinates(vertices, 0)
			rankedAt = s.budget.Spent()
		}
		for _, e := range outerEdges {
			if err := budget.Poll(ctx); err != nil {
				return err
			}
			s.repairEdge(e, min(repairTrials, int(s.budget.Remaining())))
		}
		repairTrials = min(repairTrials+repairTrials/4, maxRepairTrials)
	}
	return nil
}

// costSummary is the total cost of a set of edges, and the number of them that cannot be routed.
type costSummary struct{ cost, unroutableCount int }

// edgeCost returns the cost of the edge at localPort of v: 0 for a two-bend edge and 1 for an outer edge. Any other
// edge is unroutable, and costs 2 if its ports are opposite, or else 2 for each port that points away from the other
// endpoint.
func (p generalPosition) edgeCost(v int, localPort port) (cost int) {
	w, remotePort := int(p[v].neighbour[localPort]), p[v].remotePort[localPort]
	switch {
	case w == model.None:
		return 0
	case remotePort == localPort:
		return 1
	case remotePort == localPort.opposite():
		return 2
	}
	if !p.pointsTowards(v, localPort, w) {
		cost += 2
	}
	if !p.pointsTowards(w, remotePort, v) {
		cost += 2
	}
	return cost
}

// affectedCost returns the cost of the edges that m can affect.
func (p generalPosition) affectedCost(m move) (total costSummary) {
	addEdgeCost := func(localPort port) {
		cost := p.edgeCost(m.vertex, localPort)
		total.cost += cost
		total.unroutableCount += min(cost/2, 1)
	}
	if m.a != m.b {
		addEdgeCost(m.a)
		addEdgeCost(m.b)
		return total
	}
	for localPort, remotePort := range p[m.vertex].remotePort {
		if port(localPort).axis() == m.a.axis() || remotePort.axis() == m.a.axis() {
			addEdgeCost(port(localPort))
		}
	}
	return total
}

func (s *repairSearch) repairEdge(outer halfEdge, repairTrials int) {
	if s.edgeCost(outer.vertex, outer.port) == 0 {
		return
	}
	boltzmannFactor := math.Exp(-1 / (minTemperature + (maxTemperature-minTemperature)*s.randomFloat()))
	s.acceptProbability[0] = 1
	for delta := 1; delta < len(s.acceptProbability); delta++ {
		s.acceptProbability[delta] = s.acceptProbability[delta-1] * boltzmannFactor
	}
	neighbour := s.generalPosition[outer.vertex].neighbour[outer.port]
	s.costlyEdges = append(s.costlyEdges[:0], [2]int32{int32(outer.vertex), neighbour})
	var cumulativeDelta costSummary // since the last committed state
	for ; repairTrials > 0; repairTrials-- {
		v, ok := s.selectVertex()
		if !ok {
			break
		}
		s.budget.Spend(1)
		delta := s.tryMove(v)
		cumulativeDelta.cost += delta.cost
		cumulativeDelta.unroutableCount += delta.unroutableCount
		if cumulativeDelta.unroutableCount == 0 && cumulativeDelta.cost <= 0 {
			s.undoLog = s.undoLog[:0]
			if cumulativeDelta.cost < 0 {
				return
			}
		}
	}
	for _, m := range slices.Backward(s.undoLog) {
		s.undoMove(m)
	}
	s.undoLog = s.undoLog[:0]
}

// selectVertex returns an endpoint of a random costly edge or, about once in neighbourTrialOdds calls, a neighbour of
// one. ok is false if no costly edge remains.
func (s *repairSearch) selectVertex() (v int, ok bool) {
	for len(s.costlyEdges) > 0 {
		i := s.randomInt(len(s.costlyEdges))
		e := s.costlyEdges[i]
		if s.edgeCost(int(e[0]), s.portTo(int(e[0]), int(e[1]))) == 0 {
			s.costlyEdges[i] = s.costlyEdges[len(s.costlyEdges)-1]
			s.costlyEdges = s.costlyEdges[:len(s.costlyEdges)-1]
			continue
		}
		v := e[s.randomInt(2)]
		localPort := s.randomInt(neighbourTrialOdds * maxDegree)
		if localPort < maxDegree && s.generalPosition[v].neighbour[localPort] != model.None {
			v = s.generalPosition[v].neighbour[localPort]
		}
		return int(v), true
	}
	return 0, false
}

// tryMove swaps two random ports of v or moves v along one axis, subject to the Metropolis criterion. It returns the
// change in cost, which is zero if the move is rejected.
func (s *repairSearch) tryMove(v int) (delta costSummary) {
	m := move{vertex: v, a: port(s.randomInt(maxDegree))}
	m.b, m.oldCoordinate = m.a, s.generalPosition[v].coordinates[m.a.axis()]
	if other := s.randomInt(2 * (maxDegree - 1)); other < maxDegree-1 {
		m.b = (m.a + 1 + port(other)) % maxDegree
	}
	before := s.affectedCost(m)
	if m.a == m.b {
		s.generalPosition[v].coordinates[m.a.axis()] = s.randomCoordinate(v, m.a.axis())
	} else {
		s.swapPorts(v, m.a, m.b)
	}
	after := s.affectedCost(m)
	delta = costSummary{after.cost - before.cost, after.unroutableCount - before.unroutableCount}
	if delta.cost > 0 && s.randomFloat() >= s.acceptProbability[delta.cost] {
		s.undoMove(m)
		return costSummary{}
	}
	s.undoLog = append(s.undoLog, m)
	if after.cost > 0 {
		s.recordCostlyEdges(v)
	}
	return delta
}

func (s *repairSearch) recordCostlyEdges(v int) {
	for localPort, w := range s.generalPosition[v].neighbour {
		e := [2]int32{min(int32(v), w), max(int32(v), w)}
		if s.edgeCost(v, port(localPort)) > 0 && !slices.Contains(s.costlyEdges, e) {
			s.costlyEdges = append(s.costlyEdges, e)
		}
	}
}

func (s *repairSearch) undoMove(m move) {
	if m.a == m.b {
		s.generalPosition[m.vertex].coordinates[m.a.axis()] = m.oldCoordinate
	} else {
		s.swapPorts(m.vertex, m.a, m.b)
	}
}

// randomCoordinate returns a coordinate on axis in a random gap between the coordinates of the neighbours of v, or
// beyond the first or last of them.
func (s *repairSearch) randomCoordinate(v, axis int) float64 {
	var buffer [maxDegree]float64
	neighbourCoordinates := buffer[:0]
	for _, w := range s.generalPosition[v].neighbour {
		if w != model.None {
			neighbourCoordinates = append(neighbourCoordinates, s.generalPosition[w].coordinates[axis])
		}
	}
	gap := s.randomInt(len(neighbourCoordinates) + 1)
	if gap == len(neighbourCoordinates) {
		return slices.Min(neighbourCoordinates) - s.randomFloat()
	}
	low, high := neighbourCoordinates[gap], math.Inf(1)
	for _, coordinate := range neighbourCoordinates {
		if low < coordinate && coordinate < high {
			high = coordinate
		}
	}
	if math.IsInf(high, 1) {
		high = low + 1
	}
	return low + (high-low)*s.randomFloat()
}

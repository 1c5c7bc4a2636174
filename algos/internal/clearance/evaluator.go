package clearance

import (
	"math"
	"math/rand/v2"

	"gonum.org/v1/gonum/spatial/r3"

	"grid3d/algos/internal/stress"
)

// moveEvaluator evaluates the candidate positions of one vertex at a time. It does not write the annealer's positions,
// so there is one per core.
type moveEvaluator struct {
	*annealer
	source rand.PCG
	rng    *rand.Rand
	steps  int // of the current batch; runBatch charges them to the shared budget

	query                      hashQuery
	records                    []clearanceRecord
	obstacles                  []obstacle
	adjacentEdges              []adjacentEdge
	directions                 []r3.Vec
	threshold                  Clearance // a lower clearance is penalised
	gapThreshold, cosThreshold float64   // threshold.Gap in grid units, and the cosine of threshold.Angle
}

// obstacle is an edge or a vertex that is near an edge of the evaluated vertex, or near that vertex itself.
type obstacle struct {
	from, to     r3.Vec
	neighbour    r3.Vec // the other endpoint of that edge
	isNearVertex bool   // neighbour is unused
}

// adjacentEdge is another edge at a neighbour of the evaluated vertex.
type adjacentEdge struct{ neighbour, direction r3.Vec }

func newMoveEvaluator(a *annealer) *moveEvaluator {
	e := &moveEvaluator{
		annealer: a, query: hashQuery{spatialHash: &a.index, lastQueryID: make([]int32, len(a.elements))},
	}
	e.rng = rand.New(&e.source)
	return e
}

// updateClearance measures and records the clearance of v.
func (e *moveEvaluator) updateClearance(v int) {
	e.clearances[v] = e.measurementLimit()
	if e.g.Degree(v) <= maxMovableDegree {
		e.collectObstacles(v, e.measurementLimit(), 0)
		_, e.clearances[v] = e.computePenalty(v, e.positions[v], math.Inf(1))
	}
}

// selectPosition returns the next position of v: the sampled nearby point with the lowest sum of energy, penalty and
// noise.
func (e *moveEvaluator) selectPosition(v int) r3.Vec {
	e.updateClearance(v)
	e.source.Seed(e.seed+uint64(e.sweep)<<32, uint64(v))
	switch {
	case e.g.Degree(v) > maxMovableDegree:
	case !e.clearances[v].satisfies(e.target):
		return e.findBestMove(v, e.violatingMove,
			e.coolingFactor*(baseTemperature+temperaturePerWeight*e.currentWeight))
	case e.rng.Float64() < e.satisfiedMove.probability:
		return e.findBestMove(v, e.satisfiedMove, e.coolingFactor*baseTemperature)
	}
	return e.positions[v]
}

func (e *moveEvaluator) findBestMove(v int, move moveParams, temperature float64) r3.Vec {
	// The radius is log-uniform between one grid unit and maxRadius.
	current, radius := e.positions[v], int(math.Round(math.Pow(max(1, move.maxRadius*e.Scale), e.rng.Float64())))
	e.collectObstacles(v, e.target.scale(targetMargin), 1.5*float64(radius))
	best, minEnergy := current, math.Inf(1)
	for trial := range 1 + move.trialCount {
		position := current
		if trial > 0 {
			randomOffset := func() float64 { return float64(e.rng.IntN(2*radius+1) - radius) }
			position = r3.Add(current, r3.Vec{X: randomOffset(), Y: randomOffset(), Z: randomOffset()})
		}
		energy, termCount := e.objective.VertexEnergy(v, position, e.positions, e.Scale)
		e.steps += termCount / 8
		energy += temperature * math.Log(e.rng.ExpFloat64())
		if energy >= minEnergy {
			continue
		}
		penalty, clearance := e.computePenalty(v, position, (minEnergy-energy)/e.currentWeight)
		energy += e.currentWeight * penalty
		if energy < minEnergy {
			best, minEnergy, e.clearances[v] = position, energy, clearance
		}
	}
	return best
}

func (e *moveEvaluator) setThreshold(threshold Clearance) {
	if threshold != e.threshold {
		e.threshold, e.cosThreshold = threshold, math.Cos(threshold.Angle*math.Pi/180)
	}
	e.gapThreshold = threshold.Gap * e.meanLength
}

// collectObstacles lists the elements whose clearance from v or its edges could fall below threshold if v moved by at
// most radius.
func (e *moveEvaluator) collectObstacles(v int, threshold Clearance, radius float64) {
	current := e.positions[v]
	e.setThreshold(threshold)
	e.obstacles, e.adjacentEdges = e.obstacles[:0], e.adjacentEdges[:0]
	e.collectEdgeObstacles(v, v, radius)
	for _, u := range e.g.Neighbours(v) {
		e.collectEdgeObstacles(v, u, radius)
		if e.g.Degree(u) > maxAngleDegree {
			continue
		}
		neighbour := e.positions[u]
		maxRotation := math.Asin(min(1, radius/max(1, stress.Distance(current, neighbour))))
		edgeDirection, cos := unitDirection(neighbour, current), math.Cos(threshold.Angle*math.Pi/180+maxRotation)
		e.steps += e.g.Degree(u) / 2
		for _, other := range e.g.Neighbours(u) {
			if unit := unitDirection(neighbour, e.positions[other]); other != v && r3.Dot(edgeDirection, unit) > cos {
				e.adjacentEdges = append(e.adjacentEdges, adjacentEdge{neighbour, unit})
			}
		}
	}
}

// collectEdgeObstacles appends the obstacles of the edge from v to u, or of v itself if u is v.
func (e *moveEvaluator) collectEdgeObstacles(v, u int, radius float64) {
	current, neighbour, margin := e.positions[v], e.positions[u], e.gapThreshold+radius
	candidates, steps := e.query.findNear(current, neighbour, margin, 0)
	e.steps += steps
	for _, i := range candidates {
		p := e.elements[i]
		if p.hasVertex(v) || p.hasVertex(u) {
			continue
		}
		e.steps++
		from, to := e.positions[p[0]], e.positions[p[1]]
		if squaredSegmentDistance(current, neighbour, from, to) < margin*margin {
			e.obstacles = append(e.obstacles, obstacle{from, to, neighbour, u == v})
		}
	}
}

// computePenalty returns the total penalty and the clearance of v at position. It returns early once the penalty
// exceeds limit.
func (e *moveEvaluator) computePenalty(v int, position r3.Vec, limit float64) (float64, Clearance) {
	sum, threshold, clearance := 0.0, e.threshold, e.threshold
	for i := range e.obstacles {
		o := &e.obstacles[i]
		neighbour := o.neighbour
		if o.isNearVertex {
			neighbour = position
		}
		e.steps++
		squared := squaredSegmentDistance(position, neighbour, o.from, o.to)
		if squared < e.gapThreshold*e.gapThreshold {
			gap := math.Sqrt(squared) / e.meanLength
			sum, clearance.Gap = sum+e.deficitPenalty(gap, threshold.Gap), min(clearance.Gap, gap)
			if sum > limit {
				return sum, clearance
			}
		}
	}
	addAnglePenalty := func(a, b r3.Vec) {
		if cos := r3.Dot(a, b); cos > e.cosThreshold {
			angle := convertCosToDegrees(cos)
			sum, clearance.Angle = sum+e.deficitPenalty(angle, threshold.Angle), min(clearance.Angle, angle)
		}
	}
	for _, edge := range e.adjacentEdges {
		addAnglePenalty(unitDirection(edge.neighbour, position), edge.direction)
	}
	e.directions = e.directions[:0]
	for _, u := range e.g.Neighbours(v) {
		if position == e.positions[u] {
			sum, clearance = sum+e.deficitPenalty(0, 1), Clearance{}
		}
		unit := unitDirection(position, e.positions[u])
		for _, other := range e.directions {
			addAnglePenalty(unit, other)
		}
		e.directions = append(e.directions, unit)
	}
	e.steps += len(e.adjacentEdges)/2 + len(e.directions)*len(e.directions)/16
	return sum, clearance
}

// deficitPenalty is 0 at threshold, and rises steeply as actual approaches 0, so that the worst violations are repaired
// first.
func (a *annealer) deficitPenalty(actual, threshold float64) float64 {
	deficit := (threshold - actual) / (actual + a.currentSoftness*threshold)
	return deficit + deficit*deficit
}

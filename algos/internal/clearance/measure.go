package clearance

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r3"

	"grid3d/algos/internal/stress"
)

// clearanceRecord is an upper bound on the clearance of a vertex.
type clearanceRecord struct {
	vertex    int32
	clearance Clearance
}

// measurementLimit returns the clearance up to which a vertex is measured. If it is well above the target, vertices
// need not be remeasured when the target rises.
func (a *annealer) measurementLimit() Clearance {
	if a.isAdaptive {
		return a.target.scale(a.measurementFactor).min(MaxTarget).scale(targetMargin)
	}
	return a.target.scale(targetMargin)
}

// measureAllVertices recomputes the clearance of every vertex, and examines each pair of elements once. The vertices
// that it does not reach within the step limit of the schedule get zero.
func (a *annealer) measureAllVertices(ctx context.Context) {
	a.lastMeasurementLimit = a.measurementLimit()
	for v := range a.clearances {
		a.clearances[v] = a.lastMeasurementLimit
	}
	a.nextReindexStep = 0
	a.beginSweep(ctx, a.budget.Spent()+baseStepLimit+int64(a.maxSteps))
	for first := 0; first < len(a.order); first += measurementBatchSize {
		count := min(measurementBatchSize, len(a.order)-first)
		isMeasured := a.runBatch(ctx, count, func(e *moveEvaluator, i int) { e.recordClearances(first + i) })
		for _, e := range a.evaluators {
			for _, r := range e.records {
				a.clearances[r.vertex] = a.clearances[r.vertex].min(r.clearance)
			}
			e.records = e.records[:0]
		}
		if !isMeasured {
			for _, v := range a.order[first:] {
				a.clearances[v] = Clearance{}
			}
			return
		}
	}
}

// measurementBatchSize is the number of vertices between two checks of the step limit in measureAllVertices.
const measurementBatchSize = 64

// recordClearances appends to e.records the angles at the vertex e.order[rank], and the gaps from its elements to all
// later ones, if they are below the measurement limit.
func (e *moveEvaluator) recordClearances(rank int) {
	e.setThreshold(e.measurementLimit())
	record := func(c Clearance, vertices ...int32) {
		for _, v := range vertices {
			if !c.satisfies(e.clearances[v]) && e.g.Degree(int(v)) <= maxMovableDegree {
				e.records = append(e.records, clearanceRecord{v, c})
			}
		}
	}
	v := e.order[rank]
	// If v cannot move, no endpoint of its elements or of a later one can.
	for i := e.firstElement[rank]; i < e.firstElement[rank+1] && e.g.Degree(v) <= maxMovableDegree; i++ {
		p := e.elements[i]
		from, to, minGap := e.positions[p[0]], e.positions[p[1]], e.threshold
		if from == to && p[0] != p[1] {
			minGap = Clearance{}
		}
		candidates, steps := e.query.findNear(from, to, e.gapThreshold, i+1)
		e.steps += steps
		for _, k := range candidates {
			q := e.elements[k]
			if q.hasVertex(int(p[0])) || q.hasVertex(int(p[1])) {
				continue
			}
			e.steps++
			squared := squaredSegmentDistance(from, to, e.positions[q[0]], e.positions[q[1]])
			if squared < e.gapThreshold*e.gapThreshold {
				c := Clearance{math.Sqrt(squared) / e.meanLength, e.threshold.Angle}
				record(c, q[0], q[1])
				minGap = minGap.min(c)
			}
		}
		record(minGap, p[0], p[1])
	}
	neighbours := e.g.Neighbours(v)
	if len(neighbours) > maxAngleDegree {
		return
	}
	e.directions = e.directions[:0]
	for _, u := range neighbours {
		unit := unitDirection(e.positions[v], e.positions[u])
		for i, other := range e.directions {
			if cos := r3.Dot(unit, other); cos > e.cosThreshold {
				record(Clearance{e.threshold.Gap, convertCosToDegrees(cos)}, int32(v), int32(u), int32(neighbours[i]))
			}
		}
		e.directions = append(e.directions, unit)
	}
	e.steps += len(neighbours) * len(neighbours) / 8
}

func (a *annealer) updateMeanLength() {
	a.meanLength = 0
	for _, e := range a.g.Edges() {
		a.meanLength += stress.Distance(a.positions[e.Source], a.positions[e.Target]) / float64(a.g.Size())
	}
	a.meanLength = max(1, a.meanLength)
}

func (a *annealer) minClearance() Clearance {
	minimum := a.clearances[0]
	for _, c := range a.clearances {
		minimum = minimum.min(c)
	}
	return minimum
}

// quantile returns the clearance that all but the targetQuantile of the vertices have. It samples a large graph.
func (a *annealer) quantile() Clearance {
	const maxSampleCount = 4000
	var gaps, angles []float64
	stride := len(a.clearances)/maxSampleCount + 1
	for v := a.sweep % stride; v < len(a.clearances); v += stride {
		gaps, angles = append(gaps, a.clearances[v].Gap), append(angles, a.clearances[v].Angle)
	}
	slices.Sort(gaps)
	slices.Sort(angles)
	rank := int(a.targetQuantile * float64(len(gaps)))
	return Clearance{gaps[rank], angles[rank]}
}

// Package clearance rounds a layout to a grid, and uses simulated annealing on single vertices until no edge
// passes close to another edge or to a vertex, and no two edges meet at a small angle. The step count depends only on
// the input, so the result is deterministic.
package clearance

import (
	"cmp"
	"context"
	"math"
	"slices"
	"sync"

	"gonum.org/v1/gonum/spatial/r3"

	"grid3d/algos/internal/realdrawing"
	"grid3d/internal/budget"
	"grid3d/model"
)

// Clearance is the minimum gap of a drawing, relative to its mean edge length, and its minimum angle in degrees.
type Clearance struct{ Gap, Angle float64 }

// MaxTarget is the highest clearance that the search aims for. More does not improve readability.
var MaxTarget = Clearance{Gap: 0.21, Angle: 31}

func (c Clearance) scale(factor float64) Clearance {
	return Clearance{c.Gap * factor, c.Angle * factor}
}
func (c Clearance) min(other Clearance) Clearance {
	return Clearance{min(c.Gap, other.Gap), min(c.Angle, other.Angle)}
}
func (c Clearance) max(other Clearance) Clearance {
	return Clearance{max(c.Gap, other.Gap), max(c.Angle, other.Angle)}
}
func (c Clearance) satisfies(other Clearance) bool {
	return c.Gap >= other.Gap && c.Angle >= other.Angle
}

// Objective is the energy that a layout has minimised.
type Objective interface {
	// VertexEnergy returns the terms of the energy that depend on the position of v, and their number. position and
	// positions are scale times those of the layout.
	VertexEnergy(v int, position r3.Vec, positions []r3.Vec, scale float64) (energy float64, termCount int)
	// Distortion returns how far positions, at any scale, are from the ideal: a number from 0 to 1.
	Distortion(positions []r3.Vec) float64
}

// problem is what all placements of one layout share.
type problem struct {
	*schedule
	elementTable
	g         *model.Graph
	objective Objective
}

// Placement is an immutable layout on a grid.
type Placement struct {
	Scale float64 // grid units per unit of the layout

	*problem
	seed      uint64
	positions []r3.Vec  // with integer coordinates
	clearance Clearance // zero until it is measured
}

// Points returns the positions of the vertices. They may coincide, and edges may cross.
func (p *Placement) Points() []model.Point { return RoundToPoints(p.positions, 1) }

// RoundToPoints multiplies positions by scale, and rounds them to grid points.
func RoundToPoints(positions []r3.Vec, scale float64) []model.Point {
	points := make([]model.Point, len(positions))
	for v, p := range roundToGrid(positions, scale) {
		points[v] = model.Point{int64(p.X), int64(p.Y), int64(p.Z)}
	}
	return points
}

func roundToGrid(positions []r3.Vec, scale float64) []r3.Vec {
	rounded := make([]r3.Vec, len(positions))
	for v, p := range positions {
		rounded[v] = r3.Vec{X: math.Round(p.X * scale), Y: math.Round(p.Y * scale), Z: math.Round(p.Z * scale)}
	}
	return rounded
}

// SelectFineScale returns a scale at which clearance can be maximised for a stress layout. It starts at initialScale,
// and doubles up to maxScale while more than 2% of the rounded positions are duplicates.
func SelectFineScale(positions []r3.Vec) float64 {
	for scale := float64(initialScale); ; scale *= 2 {
		points := RoundToPoints(positions, scale)
		slices.SortFunc(points, model.Point.Compare)
		if duplicateCount := len(points) - len(slices.Compact(points)); duplicateCount <= len(points)/50 ||
			scale >= maxScale {
			return scale
		}
	}
}

// NewPlacement multiplies the positions of layout by scale, and rounds them to the grid.
func NewPlacement(layout *realdrawing.Drawing, objective Objective, scale float64, seed uint64) *Placement {
	g := layout.Graph
	return &Placement{
		Scale: scale, seed: seed, positions: roundToGrid(layout.Positions, scale),
		problem: &problem{selectSchedule(g), newElementTable(g, layout.Positions), g, objective},
	}
}

// MaximiseClearance anneals p with a target that starts low and rises whenever nearly all vertices meet it. If ctx
// ends, it returns the current placement. The placement that onProgress receives is valid only during the call.
func (p *Placement) MaximiseClearance(
	ctx context.Context, onProgress func(progress float64, current *Placement),
) *Placement {
	results := make([]*Placement, p.runCount)
	runAnnealer := func(i int) {
		a := newAnnealer(p, p.Scale, initialTarget, 1)
		a.isAdaptive, a.seed = true, p.seed^-uint64(i)
		if i == 0 {
			a.onProgress = onProgress
		}
		results[i] = a.run(ctx)
	}
	var workers sync.WaitGroup
	for i := 1; i < p.runCount; i++ {
		workers.Go(func() { runAnnealer(i) })
	}
	runAnnealer(0)
	workers.Wait()
	return slices.MaxFunc(results, func(a, b *Placement) int {
		return cmp.Or(cmp.Compare(a.clearance.score(), b.clearance.score()),
			cmp.Compare(p.objective.Distortion(b.positions), p.objective.Distortion(a.positions)))
	})
}

// score weights the gap more than the angle, because a small gap looks like a crossing.
func (c Clearance) score() float64 {
	c = c.min(MaxTarget)
	return c.Gap * math.Sqrt(c.Angle)
}

// FindCoarsestGrid returns a placement at the lowest of coarseScales that reaches nearly the clearance and the
// distortion of p, by binary search. If the schedule allows too few runs for that, it takes the first that does from a
// rising estimate.
func (p *Placement) FindCoarsestGrid(ctx context.Context) *Placement {
	if p.clearance.Gap < 1e-9 {
		return p
	}
	required := p.clearance.scale(minClearanceRatio).min(MaxTarget)
	if p.clearance.Gap >= MaxTarget.Gap {
		required.Gap = MaxTarget.Gap
	}
	if p.clearance.Angle >= MaxTarget.Angle {
		required.Angle = MaxTarget.Angle
	}
	maxDistortion := p.objective.Distortion(p.positions)*(1+relativeDistortionTolerance) + absoluteDistortionTolerance
	coarserCount, _ := slices.BinarySearch(coarseScales, p.Scale)
	best, scales := p, coarseScales[:coarserCount]
	for runCount := 0; len(scales) > 0 && budget.Poll(ctx) == nil; runCount++ {
		if runCount >= p.maxCoarseRunCount && best != p {
			break
		}
		middle := len(scales) / 2
		if best == p && coarserCount >= 1<<p.maxCoarseRunCount { // too few runs for a binary search
			estimate := safeGapSteps / required.Gap * math.Pow(1.5, float64(runCount))
			middle, _ = slices.BinarySearch(scales[:len(scales)-1], estimate)
		}
		candidate := newAnnealer(p, scales[middle], required, coarseStepFactor).run(ctx)
		if candidate.clearance.satisfies(required.scale(p.coarseTolerance)) &&
			p.objective.Distortion(candidate.positions) <= maxDistortion {
			best, scales = candidate, scales[:middle]
		} else {
			scales = scales[middle+1:]
		}
	}
	return best
}

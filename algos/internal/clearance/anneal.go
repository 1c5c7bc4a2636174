package clearance

import (
	"context"
	"math/rand/v2"
	"runtime"
	"slices"
	"sync"
	"sync/atomic"
	"time"

	"gonum.org/v1/gonum/spatial/r3"

	"grid3d/internal/budget"
)

// annealer is one run of simulated annealing on one grid. Its energy is that of the objective plus weighted penalties
// for clearances below target.
type annealer struct {
	Placement
	target     Clearance
	isAdaptive bool    // adaptTarget updates target after each sweep
	stepFactor float64 // scales the limits on steps and sweeps
	onProgress func(progress float64, current *Placement)

	index                spatialHash
	evaluators           []*moveEvaluator
	clearances           []Clearance // by vertex, as last measured, capped at the threshold of that measurement
	lastMeasurementLimit Clearance   // of measureAllVertices
	budget               *budget.Budget
	nextReindexStep      int64 // the step count at which index is rebuilt

	// These are constant during a sweep.
	sweep                                         int
	meanLength                                    float64
	currentWeight, currentSoftness, coolingFactor float64
}

func newAnnealer(from *Placement, scale float64, target Clearance, stepFactor float64) *annealer {
	a := &annealer{
		Placement: *from, target: target, stepFactor: stepFactor, onProgress: func(float64, *Placement) {},
		clearances: make([]Clearance, from.g.Order()), currentSoftness: from.softness.initial,
	}
	a.Scale, a.positions = scale, roundToGrid(from.positions, scale/from.Scale)
	for range runtime.GOMAXPROCS(0) {
		a.evaluators = append(a.evaluators, newMoveEvaluator(a))
	}
	return a
}

func (a *annealer) run(ctx context.Context) *Placement {
	if a.g.Size() == 0 {
		a.clearance = MaxTarget
		return new(a.Placement)
	}
	a.budget = budget.New(ctx, budget.NoLimit) // beginSweep sets the limit
	rng, pending := rand.New(rand.NewPCG(a.seed, 2)), slices.Clone(a.order)
	start, maxSteps := time.Now(), a.stepFactor*a.maxSteps
	if a.isIncremental {
		a.measureAllVertices(ctx)
		passSteps := float64(a.budget.Spent())
		maxSteps = passSteps + min(maxSteps, a.stepFactor*a.passCount*passSteps)
		if a.isAdaptive {
			a.target = minTarget
			a.adaptTarget(0)
		}
	}
	for progress, sweepProgress := 0.0, 0.0; progress < 1 && budget.Poll(ctx) == nil; {
		if a.isIncremental {
			pending = a.listViolating(ctx, pending[:0])
		}
		if len(pending) == 0 && (!a.isAdaptive || a.target == MaxTarget) {
			break
		}
		a.currentWeight, a.currentSoftness = a.penaltyWeight.valueAt(progress), a.softness.valueAt(progress)
		a.coolingFactor = a.temperatureFactor * max(0, 1-progress/zeroTemperatureProgress)
		phaseEnd := 1.0
		if a.isIncremental && a.isAdaptive && progress < a.lateTargetProgress { // one sweep could take all the steps
			phaseEnd = a.lateTargetProgress
		}
		a.runSweep(ctx, pending, int64(phaseEnd*maxSteps), rng)
		if a.isIncremental {
			progress = max(progress, float64(a.budget.Spent())/maxSteps)
		}
		if a.isAdaptive {
			a.adaptTarget(progress)
		}
		if a.target == MaxTarget && a.satisfiedSweepCount < maxSweepCount && a.quantile().satisfies(MaxTarget) {
			sweepProgress += 1 / a.satisfiedSweepCount
		} else {
			sweepProgress += 1 / (maxSweepCount * a.stepFactor)
		}
		progress = max(sweepProgress, float64(a.budget.Spent())/maxSteps)
		if deadline, ok := ctx.Deadline(); ok {
			progress = max(progress, time.Since(start).Seconds()/(deadlineFraction*deadline.Sub(start).Seconds()))
		}
		a.onProgress(min(1, progress), &a.Placement)
	}
	a.measureAllVertices(ctx)
	a.clearance = a.minClearance()
	return new(a.Placement)
}

// listViolating appends to vertices those that were below the target when they were last measured, in spatial order.
// If the target has risen above the limit of the last measurement of all vertices, it repeats that first.
func (a *annealer) listViolating(ctx context.Context, vertices []int) []int {
	if !a.lastMeasurementLimit.satisfies(a.target) {
		a.measureAllVertices(ctx)
	}
	for _, v := range a.order {
		if !a.clearances[v].satisfies(a.target) {
			vertices = append(vertices, v)
		}
	}
	return vertices
}

// adaptTarget sets a.target from the current clearances; see schedule.targetQuantile.
func (a *annealer) adaptTarget(progress float64) {
	if progress >= a.lateTargetProgress {
		a.target = a.minClearance().scale(a.lateTargetFactor).max(a.minLateTarget).min(MaxTarget)
	} else if a.target != MaxTarget {
		a.target = a.quantile().scale(earlyTargetFactor).max(a.target).min(MaxTarget)
	}
}

// beginSweep sets the step limit to maxSteps, and updates the mean edge length and the spatial hash if they are due.
func (a *annealer) beginSweep(ctx context.Context, maxSteps int64) {
	a.budget.SetLimit(maxSteps + 1)
	a.sweep++
	a.budget.Spend(a.g.Order() / 4)
	isIndexDue := a.budget.Spent() >= a.nextReindexStep
	if isIndexDue || !a.isIncremental {
		a.updateMeanLength()
	}
	if isIndexDue {
		cost := a.index.build(ctx, a.elements, a.positions, a.meanLength)
		a.nextReindexStep = a.budget.Spent() + a.reindexInterval*int64(cost)
		a.budget.Spend(cost)
	}
}

// runSweep shuffles vertices and moves each, and stops early once the step count exceeds maxSteps. The vertices of a
// batch are evaluated on the same positions, so the result does not depend on the number of cores.
func (a *annealer) runSweep(ctx context.Context, vertices []int, maxSteps int64, rng *rand.Rand) {
	a.beginSweep(ctx, maxSteps)
	newPositions := make([]r3.Vec, windowSize/a.batchCount)
	for window := range slices.Chunk(vertices, windowSize) {
		rng.Shuffle(len(window), func(i, k int) { window[i], window[k] = window[k], window[i] })
		for batch := range slices.Chunk(window, max(1, len(window)/a.batchCount)) {
			if !a.runBatch(ctx, len(batch), func(e *moveEvaluator, i int) {
				newPositions[i] = e.selectPosition(batch[i])
			}) {
				return
			}
			for i, v := range batch {
				a.positions[v] = newPositions[i]
			}
		}
	}
}

// runBatch calls evaluate concurrently for each index below count, and charges the steps to the budget. It returns
// false if the budget was already exhausted, or if ctx has ended.
func (a *annealer) runBatch(ctx context.Context, count int, evaluate func(e *moveEvaluator, index int)) bool {
	if a.budget.Exhausted() {
		return false
	}
	var next atomic.Int64
	runWorker := func(e *moveEvaluator) {
		for i := int(next.Add(1)) - 1; i < count && budget.Poll(ctx) == nil; i = int(next.Add(1)) - 1 {
			evaluate(e, i)
		}
	}
	var workers sync.WaitGroup
	for _, e := range a.evaluators[1:min(1+count/minConcurrentBatchSize, len(a.evaluators))] {
		workers.Go(func() { runWorker(e) })
	}
	runWorker(a.evaluators[0])
	workers.Wait()
	for _, e := range a.evaluators {
		a.budget.Spend(e.steps)
		e.steps = 0
	}
	return budget.Poll(ctx) == nil
}

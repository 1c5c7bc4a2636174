// Package compact reduces the volume of a drawing while preserving its conventions: tracks stay rods with their
// vertices in order, given points stay fixed, orthogonal and upward drawings stay so, and a claimed shape is preserved.
package compact

import (
	"context"
	"math/rand/v2"
	"time"

	"grid3d/algos/verify"
	"grid3d/internal/budget"
	"grid3d/model"
)

// maxLocalSearchSize is the maximum number of vertices plus segments for which points are moved one at a time.
const maxLocalSearchSize = 30_000

// Drawing returns a verified copy of d with no more volume, bends or faults. The step count is bounded by the size of
// d, and the result depends only on d and seed. If ctx ends, it returns the best drawing so far. It fails only if d
// cannot be verified.
func Drawing(ctx context.Context, d *model.Drawing, seed uint64) (*model.Drawing, error) {
	return DrawingWithin(ctx, d, seed, 0)
}

// DrawingWithin is like Drawing, but its searches also stop after a total of timeout, unless that is 0. The time to
// verify their results is not counted.
func DrawingWithin(ctx context.Context, d *model.Drawing, seed uint64, timeout time.Duration) (*model.Drawing, error) {
	elementCount := len(d.Vertices) + len(d.Edges) + verify.Measure(d).Bends
	verifyCtx := ctx
	if elementCount <= maxLocalSearchSize {
		verifyCtx = context.WithoutCancel(ctx) // fast enough to complete, so that no improvement is lost
	}
	report, err := verify.Check(ctx, d, verify.Options{MaxFaults: 1})
	if err != nil && err != budget.Poll(ctx) { //nolint:errorlint // Check returns the context's own error
		return nil, err
	}
	if err != nil || len(d.Vertices) == 0 {
		return d.Clone(), nil
	}
	rng := rand.New(rand.NewPCG(seed, 7))
	stages := []stage{
		func(_ context.Context, d *model.Drawing) *model.Drawing { return simplify(d) },
		func(ctx context.Context, d *model.Drawing) *model.Drawing { return compactRods(ctx, d, rng) },
	}
	if elementCount <= maxLocalSearchSize {
		stages = append(stages, func(ctx context.Context, d *model.Drawing) *model.Drawing {
			return compactByLocalSearch(ctx, d, rng)
		})
	}
	if d.Constraints.ClaimsShape() {
		stages = stages[:1] // moving single points would break the shape
	}
	best, remaining := d, timeout
	for _, run := range stages {
		if budget.Poll(ctx) != nil {
			break
		}
		stageCtx, cancel, start := ctx, func() {}, time.Now()
		if timeout > 0 {
			stageCtx, cancel = context.WithTimeout(ctx, remaining)
		}
		next := run(stageCtx, best)
		cancel()
		remaining -= time.Since(start)
		if next != nil && isBetter(next, best) {
			moveTracks(next, best)
			after, err := verify.Check(verifyCtx, next, verify.Options{MaxFaults: 1})
			if err == nil && after.FaultCount <= report.FaultCount {
				best, report = next, after
			}
		}
	}
	if best == d {
		return d.Clone(), nil
	}
	updateTracksAndGuides(best, d)
	best.ToScale = false // the distances are no longer those that the construction chose
	return best, nil
}

// stage returns a drawing that may be better than d, or nil. It stops early when ctx is done.
type stage func(ctx context.Context, d *model.Drawing) *model.Drawing

func isBetter(d, other *model.Drawing) bool {
	m, old := verify.Measure(d), verify.Measure(other)
	order := m.Volume.Cmp(old.Volume)
	return order < 0 || order == 0 && m.Bends < old.Bends
}

// The factors on the step limits of the two searches, whose steps differ in cost.
const (
	rodSearchFactor     = 3
	localSearchFactor   = 20
	hashObstaclesFactor = 2 // on top of rodSearchFactor, for many edges in many strips
)

// baseStepLimit returns the step limit for d before a search's factor is applied. It allows tens of milliseconds for up
// to a few hundred edges, rising to seconds.
func baseStepLimit(d *model.Drawing) int64 {
	size := int64(len(d.Vertices) + len(d.Edges))
	return min(max(12*size*size, 1_000_000), 75_000_000)
}

// setInclusiveLimit makes b exhausted once more than maxSteps steps are spent.
func setInclusiveLimit(b *budget.Budget, maxSteps int64) { b.SetLimit(maxSteps + 1) }

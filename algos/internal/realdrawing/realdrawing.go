// Package realdrawing holds what the iterative layouts share: a drawing with real coordinates, the loop that improves
// it within a deadline, and the arrangement of its components.
package realdrawing

import (
	"context"
	"math/rand/v2"
	"slices"
	"time"

	"gonum.org/v1/gonum/spatial/r3"

	"grid3d/algos/internal/theory/graphalg"
	"grid3d/internal/budget"
	"grid3d/model"
)

// Drawing is a straight-line drawing with real coordinates.
type Drawing struct {
	Graph      *model.Graph
	Components [][]int
	Positions  []r3.Vec
	// Snapshots holds, for a lesson, the positions before the first iteration, after it, and half-way.
	Snapshots [3][]r3.Vec
	// RelativeMargin is the extra space that Arrange leaves between components, as a fraction of their size.
	RelativeMargin float64
}

// New returns a drawing of g with every vertex at the origin.
func New(g *model.Graph) *Drawing {
	return &Drawing{Graph: g, Components: graphalg.Components(g), Positions: make([]r3.Vec, g.Order())}
}

// Options are the arguments of a layout, besides the graph.
type Options struct {
	Seed uint64
	// Deadline, unless it is zero, makes the layout skip iterations so that it ends at about that time.
	Deadline time.Time
	// OnProgress may be nil. getPositions returns an arranged copy of the current positions, during the call.
	OnProgress func(fraction float64, getPositions func() []r3.Vec)
}

// ReportProgress passes fraction and the positions of d to o.OnProgress, if that is not nil.
func (o Options) ReportProgress(fraction float64, d *Drawing) {
	if o.OnProgress != nil {
		o.OnProgress(fraction, func() []r3.Vec {
			arranged := Drawing{
				Components: d.Components, Positions: slices.Clone(d.Positions), RelativeMargin: d.RelativeMargin,
			}
			arranged.Arrange()
			return arranged.Positions
		})
	}
}

// ForPhase returns the options of a phase that starts now, and that makes the progress from start to end. The phase
// gets the same share of the remaining time as of the remaining progress.
func (o Options) ForPhase(start, end float64) Options {
	phase := o
	if !o.Deadline.IsZero() {
		phase.Deadline = time.Now().Add(time.Duration(float64(time.Until(o.Deadline)) * (end - start) / (1 - start)))
	}
	if o.OnProgress != nil {
		phase.OnProgress = func(fraction float64, getPositions func() []r3.Vec) {
			o.OnProgress(start+fraction*(end-start), getPositions)
		}
	}
	return phase
}

// HasPassed reports whether deadline is not zero and is in the past.
func HasPassed(deadline time.Time) bool { return !deadline.IsZero() && time.Now().After(deadline) }

// minIterationCount is the number of iterations that Iterate runs even after the deadline.
const minIterationCount = 4

// Iterate calls improve count times, with a progress that rises from 0 to 1, and records d.Snapshots. With a deadline
// the progress is at least the fraction of the time that has elapsed, so there may be fewer calls.
func (d *Drawing) Iterate(ctx context.Context, count int, options Options, improve func(progress float64) error) error {
	start, progress := time.Now(), 0.0
	for i := 0; ; i++ {
		if err := budget.Poll(ctx); err != nil {
			return err
		}
		if i < 2 || progress >= 0.5 && d.Snapshots[2] == nil {
			d.Snapshots[min(i, 2)] = slices.Clone(d.Positions)
		}
		if err := improve(progress); err != nil || progress >= 1 {
			return err
		}
		options.ReportProgress(progress, d)
		progress = max(progress, float64(i+1)/float64(count-1))
		if !options.Deadline.IsZero() {
			elapsedFraction := time.Since(start).Seconds() / max(options.Deadline.Sub(start).Seconds(), 1e-9)
			progress = min(1, max(progress, min(elapsedFraction, float64(i+1)/(minIterationCount-1))))
		}
	}
}

// RandomVector returns a vector of normally distributed coordinates with standard deviation sigma.
func RandomVector(rng *rand.Rand, sigma float64) r3.Vec {
	return r3.Scale(sigma, r3.Vec{X: rng.NormFloat64(), Y: rng.NormFloat64(), Z: rng.NormFloat64()})
}

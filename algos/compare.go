package algos

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"time"

	"grid3d/algos/internal/construct"
	"grid3d/algos/verify"
	"grid3d/internal/budget"
	"grid3d/model"
)

// CompareBudget is the timeout that Compare gives each search if Options.Budget is 0.
const CompareBudget = 2 * time.Second

// Compare runs every construction that applies to g, with its default settings, and calls onResult with each result as
// it completes. Searches run last. A failure does not stop the other constructions: the returned error joins those of
// all that failed. When ctx is done it returns ctx.Err(), after the results so far.
func Compare(ctx context.Context, g *model.Graph, options Options, onResult func(*Result)) error {
	queue := slices.Concat(
		slices.DeleteFunc(Constructions(), func(c Construction) bool { return c.IsSearch }),
		slices.DeleteFunc(Constructions(), func(c Construction) bool { return !c.IsSearch }),
	)
	return compareGraph(ctx, g, queue, options, onResult, nil)
}

// CompareSelected is Compare for the given constructions, in that order. The error of one that does not apply to g is
// among those returned.
func CompareSelected(
	ctx context.Context, g *model.Graph, constructions []Construction, options Options, onResult func(*Result),
) error {
	var refusals []error
	err := compareGraph(ctx, g, constructions, options, onResult, func(name string, refusal error) {
		refusals = append(refusals, fmt.Errorf("%s does not apply: %w", name, refusal))
	})
	return errors.Join(append(refusals, err)...)
}

// compareGraph runs the constructions of queue on g. onRefusal may be nil.
func compareGraph(
	ctx context.Context, g *model.Graph, queue []Construction, options Options, onResult func(*Result),
	onRefusal func(name string, refusal error),
) error {
	options.Settings = nil
	if _, err := options.buildInput(construct.Entry{}, g); err != nil {
		return err
	}
	return runComparison(ctx, queue, options, onResult, func(name string, runOptions Options) (*Result, error) {
		result, err := Run(ctx, name, g, runOptions)
		if onRefusal != nil && errors.Is(err, ErrDoesNotApply) {
			onRefusal(name, err)
		}
		return result, err
	})
}

// MeasureDrawing returns the result that lets the existing drawing d be compared with those of Compare. It verifies d,
// and compacts it if options.Compact is set. The result's Construction is zero.
func MeasureDrawing(ctx context.Context, d *model.Drawing, options Options) (*Result, error) {
	start := time.Now()
	result := &Result{Verified: Verified{Drawing: d, Measures: verify.Measure(d)}, Original: d}
	var err error
	if options.Compact {
		result.Verified, err = Compact(ctx, d, options)
	} else {
		result.Report, err = verify.Check(ctx, d, verify.Options{MaxFaults: options.MaxFaults})
	}
	if err != nil {
		return nil, err
	}
	result.Elapsed = time.Since(start)
	result.Legibility = measureLegibility(ctx, new(verify.LegibilityMeter), result)
	return result, budget.Poll(ctx)
}

// runFunc draws the graph of a comparison with the named construction.
type runFunc func(name string, options Options) (*Result, error)

func runComparison(
	ctx context.Context, queue []Construction, options Options, onResult func(*Result), run runFunc,
) error {
	var errs []error
	var meter verify.LegibilityMeter
	for i, c := range queue {
		options.reportProgress(Progress{Text: "Comparing: " + c.Name, Fraction: float64(i) / float64(len(queue))})
		runOptions := options
		runOptions.OnProgress, runOptions.OnPreview = nil, nil
		if c.IsSearch && runOptions.Budget == 0 {
			runOptions.Budget = CompareBudget
		}
		result, err := run.runAndMeasure(ctx, c.Name, runOptions, &meter)
		if err == nil {
			onResult(result)
		}
		if budget.Poll(ctx) != nil {
			return budget.Poll(ctx)
		}
		if err != nil && !errors.Is(err, ErrDoesNotApply) {
			errs = append(errs, fmt.Errorf("%s: %w", c.Name, err))
		}
	}
	return errors.Join(errs...)
}

// runAndMeasure runs the named construction and sets the result's Legibility. It converts a panic into an error, so
// that a bug in one construction does not abort the comparison.
func (run runFunc) runAndMeasure(
	ctx context.Context, name string, options Options, meter *verify.LegibilityMeter,
) (result *Result, err error) {
	defer func() {
		if cause := recover(); cause != nil {
			result, err = nil, fmt.Errorf("internal error: %v", cause)
		}
	}()
	result, err = run(name, options)
	if err == nil {
		result.Legibility = measureLegibility(ctx, meter, result)
	}
	return result, err
}

// Measuring the gap can take quadratic time, so a comparison limits both the segment count and the duration.
const (
	maxLegibilitySegments = 200_000
	legibilityTimeout     = 10 * time.Second
)

func measureLegibility(ctx context.Context, meter *verify.LegibilityMeter, r *Result) *verify.Legibility {
	if len(r.Drawing.Edges)+r.Measures.Bends > maxLegibilitySegments {
		return nil
	}
	ctx, cancel := context.WithTimeout(ctx, legibilityTimeout)
	defer cancel()
	legibility, err := meter.Measure(ctx, r.Drawing)
	if err != nil {
		return nil
	}
	return &legibility
}

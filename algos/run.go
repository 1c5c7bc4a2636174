// Package algos draws graphs on the 3D integer grid with the published constructions.
//
// [Constructions] lists them with their options. [Run] draws a graph with one, verifies the drawing, and returns it
// with the construction's facts, notes, promised box and lesson; [Draw] returns only the drawing. A construction that
// cannot draw a graph returns a [Refusal], which identifies a witness subgraph. [Compare] runs them all, [Compact]
// reduces the volume of any drawing, and [PathWidth] and [TrackNumber] bound the two parameters that volume depends on.
// [StackNumber] and [QueueNumber] bound the pages of a linear layout, and [NewFormula] writes any of the three as CNF.
//
// The exact searches for these layouts run CaDiCaL if it is on the PATH. Otherwise they run a built-in SAT solver in a
// child process of the program's own binary, because that solver cannot be cancelled in any other way. The child never
// reaches main, but the init functions of other packages may run in it.
package algos

import (
	"context"
	"errors"
	"fmt"
	"time"

	"grid3d/algos/internal/catalogue"
	"grid3d/algos/internal/compact"
	"grid3d/algos/internal/construct"
	"grid3d/algos/verify"
	"grid3d/internal/budget"
	"grid3d/model"
)

// previewEdgeThreshold is the edge count above which a drawing is passed to OnProgress before it is verified.
const previewEdgeThreshold = 5000

// Run draws g with the named construction, compacts the drawing if options.Compact is set, and verifies it. Vertices
// and edges keep their indices. If the construction does not apply, the error is a *Refusal. If ctx is done during a
// search, the result is the best drawing so far. Faults are not an error: see [Result.HasUnexpectedFaults].
func Run(ctx context.Context, name string, g *model.Graph, options Options) (*Result, error) {
	start := time.Now()
	entry, err := catalogue.Find(name)
	if err != nil {
		return nil, err
	}
	options, disableCallbacks := options.guardCallbacks()
	defer disableCallbacks()
	in, err := options.buildInput(entry, g)
	if err != nil {
		return nil, err
	}
	output, err := checkAndBuild(ctx, entry, in)
	if refusal := AsRefusal(err); refusal != nil {
		return nil, refusal
	} else if err != nil {
		return nil, err
	}
	output.Drawing.Algorithm, output.Drawing.Options = entry.Name, in.Settings
	output.AttachAttributes(g)
	if entry.Searches { // the search has used the budget, and the total must stay below twice that
		options.Budget -= options.Budget / 2
	}
	if isSearch(entry, in) {
		ctx = detachIfDone(ctx)
	}
	verified, err := compactAndVerify(ctx, output.Drawing, options)
	if err != nil {
		return nil, err
	}
	if entry.UsesTracks && options.DrawCrossed {
		entry.AllowedFaults = construct.AnyFaults
	}
	result := newResult(entry, output, verified)
	result.Elapsed = time.Since(start)
	return result, nil
}

// Compact returns a verified copy of d with no more volume, bends or faults. It preserves the drawing's constraints:
// tracks stay rods, given points stay fixed, and orthogonal and upward drawings stay so. The view and the annotations
// are kept. So are guides and empty tracks, rescaled with the box, unless d names a construction. When ctx is done it
// returns the best drawing so far. Of the options, Seed, Budget, MaxFaults and OnProgress apply.
func Compact(ctx context.Context, d *model.Drawing, options Options) (Verified, error) {
	options, disableCallbacks := options.guardCallbacks()
	defer disableCallbacks()
	options.Compact = true
	return compactAndVerify(ctx, d, options)
}

// Refusals returns, by name, the refusal of each construction that cannot draw g with its default settings. It is fast,
// as it checks only preconditions. Of the options, Points, Decomposition, Tracks, DrawCrossed and Seed apply.
func Refusals(ctx context.Context, g *model.Graph, options Options) (map[string]*Refusal, error) {
	options.Settings, options.OnProgress = nil, nil
	in, err := options.buildInput(construct.Entry{}, g)
	if err != nil {
		return nil, err
	}
	return budget.Await(ctx, g.Order()+g.Size(), func() (map[string]*Refusal, error) { return checkAll(ctx, in) })
}

func checkAll(ctx context.Context, in construct.Input) (map[string]*Refusal, error) {
	ctx, refusals := construct.WithMemo(ctx), map[string]*Refusal{}
	for _, entry := range catalogue.All() {
		in.Settings, _ = entry.ResolveSettings(nil) // the defaults are valid
		err := entry.CheckInput(ctx, in)
		if refusal := AsRefusal(err); refusal != nil {
			refusals[entry.Name] = refusal
		} else if err != nil {
			return nil, err
		}
	}
	return refusals, nil
}

// checkAndBuild calls entry.CheckInput and entry.Build with one memoisation cache, so that Build need not repeat the
// work of the check.
func checkAndBuild(ctx context.Context, entry construct.Entry, in construct.Input) (*construct.Result, error) {
	ctx = construct.WithMemo(ctx)
	run := func() (*construct.Result, error) {
		if err := entry.CheckInput(ctx, in); err != nil {
			return nil, err
		}
		return entry.Build(ctx, in)
	}
	if isSearch(entry, in) {
		return run()
	}
	return budget.Await(ctx, in.Graph.Order()+in.Graph.Size(), run)
}

// isSearch reports whether entry.Build returns its best drawing of in when it is cancelled.
func isSearch(entry construct.Entry, in construct.Input) bool {
	return entry.Searches || in.Settings.IsEnabled(construct.ExactKey) || !in.Constraints.IsEmpty()
}

// detachIfDone returns ctx without its cancellation if it is already done, so that the result of a cancelled search is
// still processed.
func detachIfDone(ctx context.Context) context.Context {
	if budget.Poll(ctx) != nil {
		return context.WithoutCancel(ctx)
	}
	return ctx
}

// compactAndVerify compacts d if options.Compact is set, and verifies the result.
func compactAndVerify(ctx context.Context, d *model.Drawing, options Options) (Verified, error) {
	if options.Compact {
		options.reportProgress(Progress{Text: "Compacting"})
		compacted, err := compact.DrawingWithin(ctx, d, options.Seed, options.Budget)
		if err != nil {
			return Verified{}, err
		}
		restoreAuthoredData(compacted, d)
		ctx, d = detachIfDone(ctx), compacted
	}
	if len(d.Edges) > previewEdgeThreshold {
		options.reportProgress(Progress{Text: "Verifying", Best: d})
	}
	return budget.Await(ctx, len(d.Vertices)+len(d.Edges), func() (Verified, error) {
		return verifyAndMeasure(ctx, d, options)
	})
}

func verifyAndMeasure(ctx context.Context, d *model.Drawing, options Options) (Verified, error) {
	report, err := verify.Check(ctx, d, verify.Options{
		MaxFaults:  options.MaxFaults,
		OnProgress: func(fraction float64) { options.reportProgress(Progress{Text: "Verifying", Fraction: fraction}) },
	})
	if err != nil {
		return Verified{}, err
	}
	return Verified{Drawing: d, Report: report, Measures: verify.Measure(d)}, nil
}

// Draw is like [Run], but returns only the drawing. The drawing has no faults unless the construction allows crossings.
// A search that is cancelled returns its best drawing so far.
func Draw(ctx context.Context, name string, g *model.Graph, options Options) (*model.Drawing, error) {
	result, err := Run(ctx, name, g, options)
	switch {
	case errors.Is(err, ErrDoesNotApply):
		return nil, fmt.Errorf("%s: %w: %w", name, ErrDoesNotApply, err)
	case err != nil:
		return nil, err
	case result.HasUnexpectedFaults():
		return nil, fmt.Errorf("%s made a drawing with faults; this is a bug", name)
	}
	return result.Drawing, nil
}

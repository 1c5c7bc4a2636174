package layoutsat

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"time"

	"grid3d/internal/budget"
	"grid3d/model"
)

// DefaultTimeout is the time limit of Minimise when its context has no deadline.
const DefaultTimeout = time.Minute

// Bounds contains a lower bound on the number of parts, and a layout as the upper bound.
type Bounds struct {
	Lower  int
	Layout model.OrderedLayout
	Note   string // why Minimise stopped early, unless the caller's context ended; or ""
}

// IsProved reports whether Layout is proved to have the minimum number of parts.
func (b Bounds) IsProved() bool { return b.Lower >= b.Layout.PartCount() }

// Options configure a search.
type Options struct {
	Constraints model.LayoutConstraints
	// Reproducible makes a proved layout the same on every run with one solver. The search then waits for variant 0 of
	// the last formula, even if another query has settled the bounds.
	Reproducible bool
	// RemovePart, which may be nil, is a heuristic that tries to return a layout with fewer parts than l. It replaces
	// the second solver until it fails.
	RemovePart func(ctx context.Context, l model.OrderedLayout) (fewer model.OrderedLayout, ok bool)
}

// Minimise searches for a layout of g with the minimum number of parts. It starts from the result of computeBounds,
// which ignores the constraints, and passes the initial bounds and each improvement to onProgress. On timeout,
// cancellation or a solver's failure it returns the best bounds so far. It fails only if the constraints are invalid,
// or it finds no layout that satisfies them.
func Minimise(
	ctx context.Context, g *model.Graph, kind model.LayoutKind, options Options,
	computeBounds func(context.Context) Bounds, onProgress func(Bounds),
) (Bounds, error) {
	s := search{Problem: Problem{g, kind, options.Constraints}, options: options}
	if err := s.Validate(); err != nil {
		return Bounds{}, err
	}
	searchCtx := ctx
	if _, hasDeadline := ctx.Deadline(); !hasDeadline {
		var cancel context.CancelFunc
		searchCtx, cancel = context.WithTimeout(ctx, DefaultTimeout)
		defer cancel()
	}
	s.Bounds = computeBounds(searchCtx)
	heuristic := s.Layout
	var err error
	if s.Lower = max(s.Lower, s.fixedPartCount()); !s.satisfiesConstraints(heuristic) {
		if s.Layout, err = s.findFeasibleLayout(searchCtx); err != nil {
			return Bounds{}, err
		}
	}
	onProgress(s.Bounds)
	if !s.IsProved() && budget.Poll(searchCtx) == nil {
		err = s.refineBounds(searchCtx, heuristic, onProgress)
	}
	switch {
	case s.IsProved() || budget.Poll(ctx) != nil:
	case budget.Poll(searchCtx) != nil:
		s.Note = fmt.Sprintf("the search for fewer %s stopped at its default limit of %.0f s; a budget sets another",
			kind, DefaultTimeout.Seconds())
	case err != nil:
		s.Note = fmt.Sprintf("%v; the layout is not proved to have the fewest %s", err, kind)
	}
	return s.Bounds, nil
}

type search struct {
	Problem
	Bounds
	options Options
}

// query asks for a layout with at most partCount parts, by one variant of the formula and of the solver's options.
type query struct{ partCount, variant int }

// heuristicVariant is the variant of a query that Options.RemovePart answers. Its failure proves nothing.
const heuristicVariant = 2

type queryResult struct {
	query
	layout model.OrderedLayout
	exists bool
	err    error
}

// variantDelay postpones every variant but 0, so that an easy formula starts only one process.
const variantDelay = 30 * time.Millisecond

// refineBounds runs two solvers concurrently. One ascends from the lower bound, so that a search that times out can
// still improve it. The other descends from the upper bound, and then races the first with another variant.
func (s *search) refineBounds(ctx context.Context, heuristic model.OrderedLayout, onProgress func(Bounds)) error {
	components, results, running := s.splitComponents(heuristic), make(chan queryResult), map[query]context.CancelFunc{}
	defer func() {
		for _, cancel := range running {
			cancel()
		}
		for range running {
			<-results
		}
	}()
	// finalCount is the lowest part count at which a result ends the search once Lower reaches it.
	finalCount, usesHeuristic := s.Layout.PartCount(), s.options.RemovePart != nil
	for maxCount := finalCount; s.Lower < finalCount; {
		// With constraints the initial layout can be far worse than heuristic.
		descent := min(s.Layout.PartCount()-1, maxCount, max(heuristic.PartCount(), s.Lower+1))
		queries := []query{{s.Lower, 0}}
		switch {
		case s.IsProved():
		case usesHeuristic:
			queries = append(queries, query{s.Layout.PartCount() - 1, heuristicVariant})
		case descent > s.Lower:
			queries = append(queries, query{descent, 0})
		default:
			queries = append(queries, query{s.Lower, 1})
		}
		for q, cancel := range running {
			if !slices.Contains(queries, q) {
				cancel()
			}
		}
		for _, q := range queries {
			if running[q] == nil {
				queryCtx, cancel := context.WithCancel(ctx)
				running[q] = cancel
				go func(best model.OrderedLayout) { results <- s.runQuery(queryCtx, components, best, q) }(s.Layout)
			}
		}
		r := <-results
		running[r.query]()
		delete(running, r.query)
		switch {
		case !slices.Contains(queries, r.query) || errors.Is(r.err, context.Canceled) && budget.Poll(ctx) == nil:
			continue // superseded by another result
		case errors.Is(r.err, ErrTooLarge) && r.partCount > s.Lower:
			maxCount = (s.Lower + r.partCount) / 2
			continue
		case r.err != nil:
			return r.err
		case !r.exists && r.variant == heuristicVariant:
			usesHeuristic = false
			continue
		case r.exists:
			if s.Layout = r.layout; !s.options.Reproducible {
				finalCount = r.layout.PartCount()
			} else if r.variant == 0 {
				finalCount = r.partCount
			}
		case r.partCount >= s.Layout.PartCount():
			return errors.New("the SAT solver denies a layout that it has found")
		default:
			s.Lower = r.partCount + 1
		}
		onProgress(s.Bounds)
	}
	return nil
}

func (s *search) runQuery(ctx context.Context, components []subproblem, best model.OrderedLayout, q query) queryResult {
	r := queryResult{query: q}
	if q.variant > 0 {
		select {
		case <-time.After(variantDelay):
		case <-ctx.Done():
		}
	}
	switch r.err = budget.Poll(ctx); {
	case r.err != nil:
	case q.variant == heuristicVariant:
		r.layout, r.exists = s.options.RemovePart(ctx, best)
	default:
		r.layout, r.exists, r.err = s.solveAll(ctx, components, q)
	}
	return r
}

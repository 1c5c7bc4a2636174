package orthosearch

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"grid3d/algos/internal/construct"
	"grid3d/algos/internal/construct/orthosearch/router"
	"grid3d/algos/internal/volumesearch"
	"grid3d/internal/budget"
	"grid3d/internal/english"
	"grid3d/model"
)

// build is a heuristic with a proved lower bound. It starts from the best drawing of initialEntries, searches boxes of
// decreasing volume until it meets the bound or its budget is exhausted, and then minimises the bends.
func build(callerCtx context.Context, in construct.Input, initialEntries []construct.Entry) (*construct.Result, error) {
	itemCount := in.Graph.Order() + in.Graph.Size()
	b := &builder{
		in: in, maxBends: parseBendLimit(in), stopsAtFirst: in.Settings[stopKey] == stopAtFirst,
		isTooLarge: itemCount > maxItems,
	}
	b.budget = budget.New(callerCtx, int64(maxTotalSteps(itemCount))).WithTimeout(in.Timeout)
	ctx, cancel := b.budget.PhaseContext(callerCtx, 1)
	defer cancel()
	b.findInitialSolution(ctx, initialEntries)
	b.runSearch(ctx)
	if b.solutions.best != nil {
		return b.buildResult(), nil
	}
	if errors.Is(budget.Poll(callerCtx), context.Canceled) {
		return nil, budget.Poll(callerCtx)
	}
	return nil, b.newRefusal()
}

// builder holds the input and the solutions of one call of build.
type builder struct {
	initialTitle string // of the construction that produced the initial drawing
	in           construct.Input
	maxBends     int // per edge
	stopsAtFirst bool
	budget       *budget.Budget // charged with the steps of all workers

	constraints     boxConstraints
	solutions       solutionLog
	minInitialBends int // the minimum Layout.MaxBends over the initial drawings
	isTooLarge      bool
}

// isFinished reports whether the first drawing was requested and has been found.
func (b *builder) isFinished() bool { return b.stopsAtFirst && b.solutions.best != nil }

// layoutToDrawing returns l as a drawing of g, with the vertices coloured by z layer.
func layoutToDrawing(g *model.Graph, l *router.Layout) *model.Drawing {
	d := volumesearch.NewLayeredDrawing(g, l.Positions, l.Size[model.Z])
	d.Constraints.Orthogonal = true
	for i, bends := range l.Bends {
		d.Edges[i].Bends = append(d.Edges[i].Bends, bends...)
	}
	return d
}

var tooLargeMessage = fmt.Sprintf("the graph is too large to search (the limits are %d vertices and edges, and "+
	"boxes of %d grid points)", maxItems, router.MaxVolume)

func (b *builder) buildResult() *construct.Result {
	best := b.solutions.best
	result := &construct.Result{
		Drawing:   layoutToDrawing(b.in.Graph, best),
		Promise:   construct.Promise{Bends: b.maxBends},
		Objective: b.solutions.Objective(),
	}
	result.Facts = b.solutions.Facts(result.Drawing, "lower bound if orthogonal")
	if b.maxBends == router.NoLimit {
		result.Promise.Bends = best.MaxBends
	}
	result.Ranges = map[string]construct.Range{
		bendsKey: {Max: maxBendLimit, Value: min(result.Promise.Bends, maxBendLimit)},
	}
	result.Lesson = func() []model.Step { return b.buildLesson(result.Drawing) }
	switch {
	case b.solutions.IsOptimal(), b.stopsAtFirst:
	case b.isTooLarge:
		result.Notes = []string{tooLargeMessage + ", so this is its start"}
	case len(b.solutions.Sizes) == 1 && b.solutions.InitialName != searchInitialName:
		result.Notes = []string{"the search found nothing smaller than its start; a longer budget may"}
	}
	return result
}

func (b *builder) newRefusal() error {
	reason := "the search found none, though one may exist and a longer budget may find it"
	if b.isTooLarge && !b.needsTwoBendSearch() {
		reason = tooLargeMessage
	}
	return construct.NewNotApplicableError(
		"no drawing found with at most %s on an edge: the constructions need %d, and %s",
		english.FormatCount(b.maxBends, "bend"), b.minInitialBends, reason)
}

// maxSnapshots is the maximum number of drawings kept for a lesson.
const maxSnapshots = 8

// solutionLog holds the best drawing, and snapshots of earlier ones.
type solutionLog struct {
	volumesearch.History
	best      *router.Layout
	snapshots []snapshot // the first drawing at some of the volumes, always including the first and the last
}

type snapshot struct {
	*router.Layout
	index int // in Sizes
}

// addIfBetter records l and reports true if it is the best drawing so far.
func (sl *solutionLog) addIfBetter(l *router.Layout) bool {
	if !l.IsBetterThan(sl.best) {
		return false
	}
	if sl.best == nil || l.Size.Smaller(sl.best.Size) {
		sl.snapshots, sl.Sizes = append(sl.snapshots, snapshot{l, len(sl.Sizes)}), append(sl.Sizes, l.Size)
		sl.pruneSnapshots()
	}
	sl.best = l
	return true
}

// pruneSnapshots removes the snapshot whose neighbours are closest, if there are more than maxSnapshots. It keeps the
// first drawing that the search found.
func (sl *solutionLog) pruneSnapshots() {
	if len(sl.snapshots) <= maxSnapshots {
		return
	}
	gap := func(i int) int { return sl.snapshots[i+1].index - sl.snapshots[i-1].index }
	closest := 2
	for i := closest; i < len(sl.snapshots)-1; i++ {
		if gap(i) < gap(closest) {
			closest = i
		}
	}
	sl.snapshots = slices.Delete(sl.snapshots, closest, closest+1)
}

package minvolume

import (
	"context"
	"fmt"
	"math/big"
	"slices"
	"sync"

	"grid3d/algos/internal/construct"
	"grid3d/algos/internal/trackembed"
	"grid3d/algos/internal/volumesearch"
	"grid3d/internal/budget"
	"grid3d/model"
)

// build is a heuristic with proved lower bounds. It starts from the best drawing of initialEntries, and searches boxes
// of decreasing volume until it meets the lower bound, which exhaustive search may raise, or its budget is exhausted.
func build(ctx context.Context, in construct.Input, initialEntries []construct.Entry) *construct.Result {
	itemCount := in.Graph.Order() + in.Graph.Size()
	b := &builder{in: in, nearCubic: in.Settings.IsEnabled(cubeKey)}
	b.budget = budget.New(ctx, int64(maxTotalSteps(itemCount))).WithTimeout(in.Timeout)
	ctx, cancel := b.budget.PhaseContext(ctx, 1)
	defer cancel()
	b.constraints = newBoxConstraints(in.Graph)
	if in.Graph.Order() > 0 {
		b.bound = b.constraints.findMinBox(false)
	}
	var group sync.WaitGroup
	group.Go(func() { b.computeLayout(ctx) })
	b.findInitialSolution(ctx, initialEntries)
	group.Wait()
	switch {
	case itemCount == 0:
	case itemCount > maxItems || b.bound.volume() > maxVolume:
		b.notes = append(b.notes, fmt.Sprintf("the graph is too large to search (the limits are %d vertices and "+
			"edges, and boxes of %d grid points), so this is the best construction's drawing", maxItems, maxVolume))
	case budget.Poll(ctx) == nil:
		b.minimiseVolume(ctx)
	}
	return b.buildResult()
}

// maxItems is the maximum number of vertices plus edges of a searched graph.
const maxItems = 500_000

// builder holds the input and the solutions of one call of build.
type builder struct {
	in        construct.Input
	nearCubic bool
	budget    *budget.Budget

	constraints  boxConstraints
	bound        box    // a box of minimum volume that satisfies constraints
	initialName  string // the construction that produced solutions[0]
	initialTitle string
	solutions    []solution // the initial solution, then each improvement
	notes        []string

	layout *initialLayout
}

// solution is a valid drawing.
type solution struct {
	positions []model.Point
	size      model.Size
}

// newSolution translates positions in place so that their bounding box starts at the origin.
func newSolution(positions []model.Point) solution {
	if len(positions) == 0 {
		return solution{}
	}
	bounds := model.BoxOf(positions[0], positions...)
	for v := range positions {
		positions[v] = positions[v].Sub(bounds.Min)
	}
	return solution{positions, bounds.Size()}
}

func (s solution) isNearCubic() bool { return newSortedBox(s.size).isNearCubic() }

// toDrawing returns s as a drawing of g, with the vertices coloured by z layer.
func (s solution) toDrawing(g *model.Graph) *model.Drawing {
	return volumesearch.NewLayeredDrawing(g, s.positions, s.size[model.Z])
}

func (b *builder) best() solution { return b.solutions[len(b.solutions)-1] }

// findInitialSolution sets solutions[0]. It uses at most half of the timeout: a quarter if layer removal applies, and
// all of it if the graph is too large to search.
func (b *builder) findInitialSolution(ctx context.Context, initialEntries []construct.Entry) {
	timeoutDivisor := 2
	if canRemoveLayers(b.in.Graph) {
		timeoutDivisor = 4
	} else if b.in.Graph.Order()+b.in.Graph.Size() > maxItems {
		timeoutDivisor = 1
	}
	ctx, cancel := b.budget.PhaseContext(ctx, timeoutDivisor)
	defer cancel()
	b.initialName, b.solutions = fallbackName, []solution{newSolution(placeInGeneralPosition(b.in.Graph))}
	for _, e := range initialEntries {
		if budget.Poll(ctx) != nil {
			break
		}
		if positions := buildInitialPositions(ctx, e, b.in); positions != nil {
			s := newSolution(positions)
			if s.size.Smaller(b.best().size) || b.initialName == fallbackName && !b.best().size.Smaller(s.size) {
				b.initialName, b.solutions[0] = e.Name, s
			}
		}
	}
	b.initialTitle = volumesearch.FormatInitialTitle(initialEntries, b.initialName)
	b.reportProgress(b.best().toDrawing(b.in.Graph))
}

// computeLayout sets b.layout, unless that takes more than half of the timeout.
func (b *builder) computeLayout(ctx context.Context) {
	ctx, cancel := b.budget.PhaseContext(ctx, 2)
	defer cancel()
	b.layout = computeInitialLayout(ctx, b.in.Graph, b.in.Seed)
}

// minimiseVolume searches until the lower bound is met, or the timeout or a step limit is reached.
func (b *builder) minimiseVolume(ctx context.Context) {
	upperBound := maxVolume + 1
	volume := b.best().size.Volume()
	if volume.Cmp(big.NewInt(maxVolume)) <= 0 && (!b.nearCubic || b.best().isNearCubic()) {
		upperBound = int(volume.Int64())
	}
	s := b.newPortfolioSearch(newProblem(ctx, b.in.Graph), upperBound)
	s.startLayerRemoval(ctx, b.layout)
	s.startTabuPhase()
	for hasMore := s.upperBound > s.lowerBound; hasMore && budget.Poll(ctx) == nil; {
		if !s.hasTimeout {
			if b.budget.Exhausted() || s.stalledSteps >= maxStalledSteps(len(s.endpoints)) {
				return
			}
			s.quantum = min(s.quantum, max(minQuantum, int(b.budget.Remaining())/s.workerCount))
		}
		var improved bool
		var best *model.Drawing
		improved, hasMore = s.runRound(ctx)
		if len(s.constraints.Infeasible) > len(b.constraints.Infeasible) {
			b.constraints, b.bound = s.constraints, s.constraints.findMinBox(false)
		}
		if improved {
			positions := make([]model.Point, len(s.best))
			for v, c := range s.best {
				positions[v] = c.point()
			}
			b.solutions = append(b.solutions, newSolution(positions))
			best = b.best().toDrawing(b.in.Graph)
		}
		b.reportProgress(best)
	}
}

// maxTotalSteps returns the step limit of a search without a timeout.
func maxTotalSteps(itemCount int) int {
	return min(max(2_000_000_000, itemCount*3_000_000), 12_000_000_000)
}

// maxStalledSteps returns the limit on the steps since the last improvement, in a search without a timeout.
func maxStalledSteps(itemCount int) int {
	return min(maxTotalSteps(itemCount), itemCount*itemCount*100_000)
}

func (b *builder) reportProgress(best *model.Drawing) {
	b.in.ReportProgress(construct.Progress{Text: b.history().Status(), Fraction: b.budget.Fraction(), Best: best})
}

// canInitialise reports whether the metadata of e allows a straight-line drawing without faults.
func canInitialise(e construct.Entry) bool {
	hasBends := e.Group == construct.GroupBends || e.Group == construct.GroupOrthogonal
	return !hasBends && !e.Searches && !e.UsesPoints && e.AllowedFaults == construct.NoFaults
}

// buildInitialPositions returns the vertex positions that e produces, or nil if e does not apply, is cancelled, or
// draws bends or boxes.
func buildInitialPositions(ctx context.Context, e construct.Entry, in construct.Input) []model.Point {
	d := volumesearch.BuildInitialDrawing(ctx, e, in)
	if d == nil || slices.ContainsFunc(d.Edges, func(r model.Route) bool { return len(r.Bends) > 0 }) {
		return nil
	}
	return d.Positions()
}

const fallbackName = "general position"

// placeInGeneralPosition returns valid positions for any graph without a search, with one rod per vertex.
func placeInGeneralPosition(g *model.Graph) []model.Point {
	return trackembed.NewMinimalFrame(g.Order()).Origins[:g.Order()]
}

func (b *builder) buildResult() *construct.Result {
	final, history := b.best().toDrawing(b.in.Graph), b.history()
	if b.nearCubic && !b.best().isNearCubic() {
		b.notes = append(b.notes, "no drawing was found that fills a cube-like box; a longer budget may find one")
	} else if len(b.solutions) == 1 && len(b.notes) == 0 && !history.IsOptimal() && !b.nearCubic {
		b.notes = append(b.notes, "the search found nothing smaller than its start; a longer budget may")
	}
	facts := history.Facts(final, "lower bound after search")
	if len(b.constraints.Infeasible) > 0 {
		facts = append(facts, construct.Fact{Name: "ruled out by search", Value: b.constraints.formatInfeasibleBoxes()})
	}
	return &construct.Result{
		Drawing:   final,
		Objective: history.Objective(),
		Facts:     facts,
		Notes:     b.notes,
		Lesson:    func() []model.Step { return b.buildLesson(final) },
	}
}

func (b *builder) history() volumesearch.History {
	history := volumesearch.History{InitialName: b.initialName, Bound: b.bound.size()}
	for _, s := range b.solutions {
		history.Sizes = append(history.Sizes, s.size)
	}
	return history
}

// Package stressgrid holds the clear construction: Euclidean distances approximate graph distances, or show
// communities, and every edge has clearance. Floating-point arithmetic guides its search; the result is on the grid,
// and is verified exactly.
package stressgrid

import (
	"context"
	"fmt"
	"time"

	"gonum.org/v1/gonum/spatial/r3"

	"grid3d/algos/internal/clearance"
	"grid3d/algos/internal/construct"
	"grid3d/algos/internal/realdrawing"
	"grid3d/internal/budget"
	"grid3d/model"
)

// build is a heuristic for readability, but its result is always valid: any drawing can be made crossing-free by
// refining the grid and moving each vertex by less than one old grid unit (see repairFaults).
//
// It computes a layout that minimises the objective, rounds it to a grid, and maximises the clearance by simulated
// annealing. For the stress objective it then searches for the coarsest grid that keeps that clearance.
func build(ctx context.Context, in construct.Input) (*construct.Result, error) {
	g, previewer, start := in.Graph, in.NewPreviewer(), time.Now()
	searchCtx, options := ctx, realdrawing.Options{Seed: in.Seed}
	options.OnProgress = func(fraction float64, getPositions func() []r3.Vec) {
		in.ReportProgress(construct.Progress{Text: "Laying out", Fraction: fraction})
		previewer.Publish(func() *model.Drawing { return newSketch(g, getPositions()) })
	}
	if in.Timeout > 0 {
		// The layout is shortened instead of interrupted, because an unfinished one is useless.
		options.Deadline = start.Add(max(in.Timeout*3/4, minLayoutTime))
		var cancel context.CancelFunc
		searchCtx, cancel = context.WithTimeout(ctx, in.Timeout)
		defer cancel()
	}
	layout, err := objectives[in.Settings[objectiveKey]](ctx, g, options)
	if err != nil {
		return nil, err
	}
	repairCtx, cancelRepair := newRepairContext(ctx, in.Timeout, start)
	defer cancelRepair()

	rounded := clearance.NewPlacement(layout.drawing, layout.objective, layout.scale, in.Seed)
	progress := construct.Progress{Text: "Making room"}
	if in.OnProgress != nil && g.Order()+g.Size() <= maxReportedBestSize {
		progress.Best = repairFaults(repairCtx, in, rounded.Points())
	}
	in.ReportProgress(progress)
	annealed := rounded.MaximiseClearance(searchCtx, func(fraction float64, current *clearance.Placement) {
		in.ReportProgress(construct.Progress{Text: "Making room", Fraction: fraction})
		previewer.Publish(func() *model.Drawing { return construct.NewToScaleDrawing(g, current.Points()) })
	})
	final := annealed
	if !layout.isScaleFinal {
		in.ReportProgress(construct.Progress{Text: "Trying coarser grids"})
		final = annealed.FindCoarsestGrid(searchCtx)
	}
	isTimedOut := budget.Poll(ctx) == nil && budget.Poll(searchCtx) != nil
	in.ReportProgress(construct.Progress{Text: "Removing crossings"})
	drawing := repairFaults(repairCtx, in, final.Points())

	gridFact := construct.Fact{Name: "grid", Value: fmt.Sprintf("%.1f steps to an edge", meanEdgeLength(drawing))}
	result := &construct.Result{
		Drawing: drawing, Facts: append(layout.facts, gridFact), Notes: layout.notes,
		Lesson: func() []model.Step { return buildLesson(layout, rounded, annealed, drawing) },
	}
	if isTimedOut {
		result.Notes = append(result.Notes, "the budget ended before the edges had all the room that they could get")
	}
	return result, nil
}

const (
	// minLayoutTime is what the layout may take with any timeout, so that a small graph gets all its iterations.
	minLayoutTime = 50 * time.Millisecond
	// maxReportedBestSize is the number of vertices and edges up to which the rounded layout is repaired, which takes
	// several verifications, only to be reported as Progress.Best.
	maxReportedBestSize = 5000
)

// newSketch returns a drawing of g that is indistinguishable from positions, and may have faults.
func newSketch(g *model.Graph, positions []r3.Vec) *model.Drawing {
	return construct.NewToScaleDrawing(g, clearance.RoundToPoints(positions, sketchScale))
}

// Entries lists this family's constructions.
func Entries() []construct.Entry {
	return []construct.Entry{{
		Name:  "clear",
		Title: "Clear shape (search)",
		Summary: "Let distance follow distance in the graph, round onto a grid, and move vertices until all have " +
			"room.",
		Group:            construct.GroupStraight,
		SuggestionReason: construct.ReasonMostReadable,
		Citation: `Local search, from the layout of Zheng, Pawar and Goodman, ` +
			`"Graph Drawing by Stochastic Gradient Descent", 2019`,
		Class: construct.AnyGraph,
		Bound: "the coarsest grid found that leaves room; no box is promised",
		Options: []construct.Option{{
			Key: objectiveKey, Title: "Objective", Kind: construct.ChoiceOption, Default: stressObjective,
			Choices: []string{stressObjective, communitiesObjective},
			Help: "What distance shows: distance in the graph (stress), or which vertices are densely connected " +
				"(communities, by the LinLog energy and the edge weights).",
		}},
		Examples: []construct.Example{
			{Title: "A Halin graph as it hangs together", Input: "gen:halin:60"},
			{Title: "A tree with room for every branch", Input: "gen:tree:120"},
			{Title: "The four-dimensional cube", Input: "gen:hypercube:4"},
		},
		Searches:    true,
		CheckCounts: checkSize,
		Build:       build,
	}}
}

// maxVertices bounds memory use: the layout stores about 2 kB per vertex.
const maxVertices = 2_000_000

func checkSize(c construct.Counts) error {
	if n := c.Order; n > maxVertices {
		return construct.NewNotApplicableError(
			"too large: %d vertices would take minutes and gigabytes; the limit is %d",
			n, maxVertices)
	}
	return construct.CheckCostLimit(c, 0)
}

package upward

import (
	"context"
	"slices"
	"strconv"

	"grid3d/algos/internal/construct"
	"grid3d/algos/internal/construct/colouring"
	"grid3d/algos/internal/lesson"
	"grid3d/algos/internal/theory/graphalg"
	"grid3d/internal/budget"
	"grid3d/internal/english"
	"grid3d/model"
)

// buildColouring implements Dujmović and Wood's theorem that a DAG with c colours has an upward straight-line drawing
// in c × 4c²n × 4cn.
//
// Each colour has one of the skew lines, on which no edges cross. In topological order, each vertex takes the lowest
// point of its line that is above its predecessors: see newSkewLineLayout. It takes O((n + m) log n) time.
func buildColouring(ctx context.Context, _ construct.Input, g digraph) (*construct.Result, error) {
	best, err := findMinVolumeSkewLayout(ctx, g)
	if err != nil {
		return nil, err
	}
	d := colouring.AddLineGuides(newUpwardDrawing(g, best.positions, best.colours.VertexColour, "colour class"))
	c := best.colours.Count
	height := colouring.TheoremModulus(c) * g.Order()
	return &construct.Result{
		Drawing: d,
		Promise: construct.Promise{Box: construct.NewSize(c, (c-1)*(height-1)+1, height)},
		Facts: []construct.Fact{
			{Name: "colours", Value: strconv.Itoa(c)}, {Name: "modulus", Value: strconv.Itoa(best.lines.Modulus)},
		},
		Lesson: func() []model.Step { return best.buildLesson(g, d) },
	}, nil
}

// skewLineLayout positions each vertex on the skew line of its colour.
type skewLineLayout struct {
	colours   graphalg.Colouring
	lines     colouring.SkewLines
	positions []model.Point
}

// newSkewLineLayout assigns each vertex, in the given order, the lowest free point of its line that is above all its
// predecessors.
func newSkewLineLayout(g digraph, colours graphalg.Colouring, order []int) skewLineLayout {
	l := skewLineLayout{colours, colouring.NewSkewLines(colours.Count), make([]model.Point, g.Order())}
	p, maxHeight := l.lines.Modulus, 0
	height, nextFreeHeight := make([]int, g.Order()), make([]int, colours.Count)
	for _, v := range order {
		line := colours.VertexColour[v]
		minHeight := nextFreeHeight[line]
		for _, u := range g.predecessors[v] {
			minHeight = max(minHeight, height[u]+1)
		}
		toResidue := (l.lines.Residue(line) - minHeight%p + p) % p
		height[v] = minHeight + toResidue
		nextFreeHeight[line], maxHeight = height[v]+1, max(maxHeight, height[v])
	}
	for v, t := range height {
		point := l.lines.Point(colours.VertexColour[v], t, maxHeight/2)
		l.positions[v] = model.Point{point[model.X], point[model.Z], point[model.Y]}
	}
	return l
}

func newColouringEntry() construct.Entry {
	return newDAGEntry(construct.Entry{
		Name:     "upward-colouring",
		Title:    "Upward, by colours",
		Summary:  "Each colour class climbs a skew line of its own, and each vertex goes just above its predecessors.",
		Citation: upwardCitation,
		Bound:    "c × 4c²n × 4cn for c colours",
		Examples: []construct.Example{{Title: "A DAG on skew lines", Input: "gen:dag:14:22"}},

		CheckCounts: construct.NewCostCheck(0),
	}, buildColouring)
}

// findMinVolumeSkewLayout returns the layout of minimum volume over all pairs of a candidate colouring and a
// topological order.
func findMinVolumeSkewLayout(ctx context.Context, g digraph) (skewLineLayout, error) {
	var minVolume construct.MinVolumeSelector[skewLineLayout]
	colourings := slices.Collect(graphalg.CandidateColourings(g.Graph))
	for _, order := range g.topologicalOrders(ctx) {
		for _, colours := range append(slices.Clip(colourings), graphalg.GreedyColouring(g.Graph, order)) {
			if budget.Poll(ctx) != nil {
				return skewLineLayout{}, budget.Poll(ctx)
			}
			candidate := newSkewLineLayout(g, colours, order)
			var size model.Size
			if len(candidate.positions) > 0 {
				size = model.BoxOf(candidate.positions[0], candidate.positions...).Size()
			}
			minVolume.Consider(candidate, size)
		}
	}
	return minVolume.Best, nil
}

func (l skewLineLayout) buildLesson(g digraph, d *model.Drawing) []model.Step {
	chart := lesson.NewChart(d, "Colour classes", func(v int) (int, int) {
		return l.colours.VertexColour[v], int(l.positions[v][model.Z])
	})
	flat := repositionDrawing(d, func(v int) model.Point {
		return model.Point{l.positions[v][model.X], 0, l.positions[v][model.Z]}
	})
	return []model.Step{buildDAGStep(g), {
		Title: "A line for each colour", Drawing: colouring.AddLineGuides(flat), Chart: chart,
		Caption: "A colouring takes " + english.FormatCount(l.colours.Count, "colour") + ". In topological order, " +
			"each vertex of colour i takes the lowest free point (i, 0, t) above its predecessors. " +
			l.lines.DescribeSpacing(),
	}, lesson.NewFinalStep(d, chart, "Twist the lines",
		"Each vertex moves to y = i·t, sheared so that the middle line "+
			"stays upright. "+l.lines.DescribeProof())}
}

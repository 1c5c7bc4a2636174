package colouring

import (
	"context"
	"fmt"
	"slices"

	"grid3d/algos/internal/construct"
	"grid3d/algos/internal/lesson"
	"grid3d/algos/internal/linearlayout"
	"grid3d/algos/internal/theory/graphalg"
	"grid3d/internal/budget"
	"grid3d/internal/exact"
	"grid3d/model"
)

// buildNoThree implements Pór and Wood's theorem that a graph with c colours has a drawing of volume O(n√c) in which no
// edge passes through a vertex. Edges may cross.
//
// The colour classes are split into pieces, and each piece is a column of a columnPlacement, in which no line contains
// vertices of three columns. It takes O((n + m) log n + nc) time.
func buildNoThree(ctx context.Context, in construct.Input) (*construct.Result, error) {
	g := in.Graph
	p := findSmallestColumnPlacement(ctx, g)
	if budget.Poll(ctx) != nil {
		return nil, budget.Poll(ctx)
	}
	pieces, positions := p.splitClasses(g), make([]model.Point, g.Order())
	for i, piece := range pieces {
		for j, v := range piece {
			positions[v] = p.position(i, j)
		}
	}
	d := model.NewDrawing(g, positions)
	d.TracksFromColumns()
	d.LevelNames.Noun = "colour class"
	for v, colour := range p.VertexColour {
		d.Vertices[v].Level = colour
	}
	rowCount := construct.CeilDiv(len(pieces), p.width)
	return &construct.Result{
		Drawing: d,
		Promise: construct.Promise{Box: construct.NewSize(p.width, rowCount, p.modulus*p.capacity)},
		Facts:   p.listFacts(p.modulus),
		Lesson:  func() []model.Step { return p.buildLesson(d, pieces) },
	}, nil
}

// columnPlacement places the pieces of a partition as a square array of columns, on the paraboloid z ≡ x² + y² modulo a
// prime p ≡ 3 (mod 4). Three collinear points in different columns, with primitive direction (a, b), would need a² + b²
// ≡ 0, which has no solution modulo such a prime.
type columnPlacement struct {
	partition
	width, modulus int
}

func newColumnPlacement(classes partition) columnPlacement {
	p := columnPlacement{classes, construct.CeilSqrt(len(classes.pieceSizes)), 1}
	if p.width > 2 { // no three columns of a 2 × 2 square are collinear
		for p.modulus = exact.PrimeAtLeast(p.width); p.modulus%4 != 3; {
			p.modulus = exact.PrimeAtLeast(p.modulus + 1)
		}
	}
	return p
}

func (p columnPlacement) position(piece, j int) model.Point {
	x, y := piece%p.width, piece/p.width
	return construct.NewPoint(x, y, (x*x+y*y)%p.modulus+j*p.modulus)
}

func newNoThreeEntry() construct.Entry {
	return construct.Entry{
		Name:  "no-three-in-line",
		Title: "No three in line",
		Summary: "Colour classes stand in a square of columns, lifted so that no edge passes through a vertex; " +
			"edges may cross.",
		Group:    construct.GroupCrossings,
		Citation: `Pór and Wood, "No-Three-in-Line-in-3D", 2007`,
		Class:    construct.AnyGraph,
		Bound: "√r × √r × ps for r classes of at most s vertices and a prime p near √r: " +
			"volume O(n√c) with c colours",
		Examples:      []construct.Example{{Title: "K_8 with no edge through a vertex", Input: "gen:complete:8"}},
		AllowedFaults: construct.EdgeCrossings,
		CheckCounts:   construct.NewCostCheck(0),
		Check:         checkCrossingCost,
		Build:         buildNoThree,
	}
}

// findSmallestColumnPlacement returns the placement of minimum volume among enumeratePartitions. The result is invalid
// if ctx is cancelled.
func findSmallestColumnPlacement(ctx context.Context, g *model.Graph) columnPlacement {
	var selector construct.MinVolumeSelector[columnPlacement]
	selector.Best = newColumnPlacement(partition{}) // for the empty graph
	for classes := range enumeratePartitions(ctx, g) {
		p, box := newColumnPlacement(classes), model.Box{}
		for piece, size := range classes.pieceSizes {
			box = box.With(p.position(piece, size-1))
		}
		selector.Consider(p, box.Size())
	}
	return selector.Best
}

// maxOverlaps limits the pairs of edges with overlapping z ranges, any of which may cross.
const maxOverlaps = 20_000_000_000

// checkCrossingCost refuses a graph whose crossings would take too long to count. It estimates z by the breadth-first
// order.
func checkCrossingCost(_ context.Context, in construct.Input) error {
	g := in.Graph
	if g.Size()*g.Size()/2 <= maxOverlaps {
		return nil
	}
	spans, overlaps := linearlayout.New(g, "", graphalg.PeripheralOrder(g)).Spans, 0
	for i, s := range spans {
		count, _ := slices.BinarySearchFunc(spans[i+1:], s.Right, func(t linearlayout.Span, right int) int {
			return t.Left - right
		})
		overlaps += count
	}
	return construct.CheckCrossingCount(float64(overlaps), maxOverlaps)
}

func (p columnPlacement) buildLesson(d *model.Drawing, pieces model.TrackLayout) []model.Step {
	steps := p.buildOpeningSteps(d, pieces, func(line, rank int) model.Point {
		return construct.NewPoint(line, 0, rank)
	})
	const title, caveat = "A square of columns", "No edge passes through a vertex, but edges may cross."
	if p.modulus == 1 {
		return append(steps,
			lesson.NewFinalStep(d, buildColumnChart(d), title, "No three corners of a square are in line. "+caveat))
	}
	piece, rank := pieces.Positions(len(d.Vertices))
	withoutOffsets := lesson.MoveVertices(d, func(v int) model.Point {
		return construct.NewPoint(piece[v]%p.width, piece[v]/p.width, rank[v])
	})
	withoutOffsets.TracksFromColumns()
	return append(steps,
		model.Step{Title: title, Drawing: withoutOffsets, Chart: buildColumnChart(withoutOffsets),
			Caption: fmt.Sprintf("The %d lines stand in rows of %d. Where three columns are in line, an edge can "+
				"still pass through a vertex.", len(pieces), p.width)},
		lesson.NewFinalStep(d, buildColumnChart(d), "Lift to a paraboloid",
			fmt.Sprintf("Column (x, y) uses only z ≡ x² + y² (mod %d); "+
				"as %d is a prime of the form 4k + 3, no line meets three columns at such points. %s",
				p.modulus, p.modulus, caveat)))
}

// buildColumnChart returns the track chart of d under another title, since a track layout has no X-crossing.
func buildColumnChart(d *model.Drawing) *model.Chart {
	chart := d.TrackChart()
	if chart != nil {
		chart.Title = "The columns"
	}
	return chart
}

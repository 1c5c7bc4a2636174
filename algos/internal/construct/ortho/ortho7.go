package ortho

import (
	"context"
	"fmt"
	"slices"

	"grid3d/algos/internal/construct"
	"grid3d/algos/internal/theory/graphalg"
	"grid3d/internal/english"
	"grid3d/model"
)

// buildOrtho7 implements the theorem of Eades, Symvonis and Whitesides that a graph of maximum degree 6 has an
// orthogonal drawing with seven bends per edge, in a box with sides O(√n).
//
// The edges are partitioned into three cycle covers. The vertices fill a square in serpentine order along the first,
// which stays in their plane; the second is routed above the plane and the third below. It takes O(n^1.5) time at worst
// once the covers are found.
func buildOrtho7(ctx context.Context, in construct.Input) (*construct.Result, error) {
	g, k := in.Graph, construct.CeilSqrt(in.Graph.Order())
	covers, err := findCycleCovers(ctx, g, coverCount)
	if err != nil {
		return nil, err
	}
	promise := construct.NewSize(3*k+1, 4*k+2, 4*k+1)
	layout, d, err := findMinVolumeSerpentine(ctx, g, covers, promise)
	if err != nil {
		return nil, err
	}
	return &construct.Result{
		Drawing: d,
		Promise: construct.Promise{Box: promise, Bends: 7},
		Facts: []construct.Fact{
			construct.NewIntFact("rows", layout.rowCount()), construct.NewIntFact("columns", layout.width),
		},
		Lesson: func() []model.Step { return layout.buildLesson(g, d) },
	}, nil
}

// serpentineLayout arranges the vertices along cover 0 in rows of alternating direction. Two rows form a band, with two
// free lanes between them.
type serpentineLayout struct {
	covers      [coverCount]cycleCover
	order, rank []int
	width       int
}

func (l serpentineLayout) rowCount() int { return construct.CeilDiv(len(l.order), l.width) }

// The spacing of a serpentineLayout.
const (
	columnSpacing = 3  // along x, leaving a free line on each side of a vertex
	returnX       = -2 // x of the line on which a cycle returns from one band to an earlier one

	// Offsets along y from the first row of a band:
	firstLaneOffset = 2
	secondRowOffset = 5
	bandDepth       = 8
)

// gridPosition is the position of a vertex in a serpentineLayout.
type gridPosition struct {
	row, column int
	x, y        int
	direction   int // of its row along x: 1 or −1
	laneY       int // y of the first free lane of its band
}

func (l serpentineLayout) positionOf(v int) gridPosition {
	row, column, direction := l.rank[v]/l.width, l.rank[v]%l.width, 1
	if row%2 == 1 {
		column, direction = l.width-1-column, -1
	}
	bandY := bandDepth * (row / 2)
	return gridPosition{
		row, column, columnSpacing * column, bandY + secondRowOffset*(row%2), direction, bandY + firstLaneOffset,
	}
}

func (l serpentineLayout) buildDrawing(ctx context.Context, g *model.Graph) (*model.Drawing, error) {
	positions := make([]model.Point, g.Order())
	for v := range positions {
		positions[v] = construct.NewPoint(l.positionOf(v).x, l.positionOf(v).y, 0)
	}
	d := newCoverDrawing(g, positions, l.covers)
	for u, w := range l.covers[0].next {
		if w != model.None {
			setBendsFrom(d, l.covers[0].outEdge[u], u,
				routeInPlane(l.positionOf(u), l.positionOf(w), l.rank[w] < l.rank[u])...)
		}
	}
	for i, side := range []int{1, -1} {
		if err := l.routeOffPlane(ctx, d, l.covers[i+1], side); err != nil {
			return nil, err
		}
	}
	addVertexPlaneGuide(d)
	return d, nil
}

// routeInPlane returns the bends of an arc of cover 0. An arc that closes a cycle returns along the free lanes.
func routeInPlane(from, to gridPosition, closesCycle bool) []model.Point {
	outX, inX := from.x+from.direction, to.x-to.direction
	point := func(x, y int) model.Point { return construct.NewPoint(x, y, 0) }
	laneY := from.laneY
	switch {
	case !closesCycle && from.row == to.row:
		return nil
	case !closesCycle || from.row != to.row && from.laneY == to.laneY && outX == inX:
		return []model.Point{point(outX, from.y), point(outX, to.y)}
	case from.laneY != to.laneY:
		return []model.Point{
			point(outX, from.y), point(outX, laneY), point(returnX, laneY),
			point(returnX, to.laneY+1), point(inX, to.laneY+1), point(inX, to.y),
		}
	case from.row == to.row:
		laneY += from.row % 2
	case outX < inX:
		laneY++
	}
	return []model.Point{point(outX, from.y), point(outX, laneY), point(inX, laneY), point(inX, to.y)}
}

// routeOffPlane routes c above the plane (side = 1) or below it (side = −1). Arcs from one row, and arcs into one
// column, get different levels; segments along x have odd z and segments along y have even z.
func (l serpentineLayout) routeOffPlane(ctx context.Context, d *model.Drawing, c cycleCover, side int) error {
	var tails []int
	var rowColumnPairs [][2]int
	for u, w := range c.next {
		if w != model.None {
			tails = append(tails, u)
			rowColumnPairs = append(rowColumnPairs, [2]int{l.positionOf(u).row, l.positionOf(w).column})
		}
	}
	lineCount := max(l.width, l.rowCount())
	levels, err := graphalg.ColourBipartiteEdges(ctx, rowColumnPairs, lineCount, lineCount)
	if err != nil {
		return err
	}
	for i, u := range tails {
		from, to := l.positionOf(u), l.positionOf(c.next[u])
		nearY, farY := from.y+side, from.y+2*side
		oddZ, evenZ := side*(2*levels[i]+1), side*(2*levels[i]+2)
		setBendsFrom(d, c.outEdge[u], u,
			construct.NewPoint(from.x, nearY, 0), construct.NewPoint(from.x, nearY, oddZ),
			construct.NewPoint(from.x, farY, oddZ),
			construct.NewPoint(to.x+1, farY, oddZ), construct.NewPoint(to.x+1, farY, evenZ),
			construct.NewPoint(to.x+1, to.y, evenZ), construct.NewPoint(to.x, to.y, evenZ))
	}
	return nil
}

func newOrtho7Entry() construct.Entry {
	return construct.Entry{
		Name:     "ortho7",
		Title:    "Orthogonal, compact",
		Summary:  "One cycle cover snakes through a square of vertices, the second runs above it and the third below.",
		Group:    construct.GroupOrthogonal,
		Citation: cycleCoverCitation + ", the compact algorithm",
		Class:    construct.MaxDegreeSix,
		Bound:    "(3k + 1) × (4k + 2) × (4k + 1) for k = √n rounded up, 7 bends",
		Examples: []construct.Example{{Title: "K_6 in three storeys", Input: "gen:complete:6"}},

		CheckCounts: construct.NewCostCheck(7),
		Check:       checkDegree,
		Build:       buildOrtho7,
	}
}

// maxLayoutSearchVertices is the maximum vertex count for which layouts other than the theorem's are tried.
const maxLayoutSearchVertices = 20_000

// findMinVolumeSerpentine tries each cover as the in-plane cover, with the widths ⌈√n⌉ and ⌈√n⌉ ± 1. It returns the
// layout of minimum volume that fits in promise, and its drawing without empty planes.
func findMinVolumeSerpentine(
	ctx context.Context, g *model.Graph, covers [coverCount]cycleCover, promise model.Size,
) (serpentineLayout, *model.Drawing, error) {
	k := construct.CeilSqrt(g.Order())
	widths, inPlaneCoverCount := []int{k}, 1
	if g.Order() <= maxLayoutSearchVertices {
		widths, inPlaneCoverCount = append(widths, k+1, max(k-1, 1)), coverCount
	}
	type candidate struct {
		layout  serpentineLayout
		drawing *model.Drawing
	}
	var minVolume construct.MinVolumeSelector[candidate]
	for first := range inPlaneCoverCount {
		rotated := [coverCount]cycleCover(slices.Concat(covers[first:], covers[:first]))
		order := covers[first].traversalOrder()
		for _, width := range widths {
			layout := serpentineLayout{rotated, order, graphalg.Ranks(order), width}
			d, err := layout.buildDrawing(ctx, g)
			if err != nil {
				return serpentineLayout{}, nil, err
			}
			construct.RemoveEmptyPlanes(d)
			if size := d.Size(); width == k || size.Within(promise) {
				minVolume.Consider(candidate{layout, d}, size)
			}
		}
	}
	return minVolume.Best.layout, minVolume.Best.drawing, nil
}

func (l serpentineLayout) buildLesson(g *model.Graph, d *model.Drawing) []model.Step {
	uncompacted, _ := l.buildDrawing(context.Background(), g) // fails only on cancellation
	placementCaption := fmt.Sprintf(
		"The vertices follow the paths and cycles of cover 0 to and fro, in %s of up to %d in the "+
			"plane z = 0.", english.FormatCount(l.rowCount(), "row"), l.width)
	return buildCoverLesson(uncompacted, d, l.order, "A snake in the plane", placementCaption, func(c int) string {
		if c == 0 {
			return "Cover 0 stays in the plane: most of its edges join neighbours in the snake, and the edge that " +
				"closes a cycle goes back along a free lane."
		}
		return fmt.Sprintf("Cover %d goes %s the plane, along x at an odd height and along y at an even one. Edges "+
			"that leave one row, or enter one column, take different heights.", c, []string{"above", "below"}[c-1])
	})
}

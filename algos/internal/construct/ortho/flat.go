package ortho

import (
	"context"

	"grid3d/algos/internal/construct"
	"grid3d/algos/internal/theory/graphalg"
	"grid3d/model"
)

// buildFlat draws in three planes: a graph of maximum degree 6 with four bends per edge, after Biedl, Johansen, Shermer
// and Wood, and one of maximum degree 4 with three, after Eades, Symvonis and Whitesides.
//
// The edges are partitioned into cycle covers, and the vertices lie on a diagonal of the middle plane. A few rows and
// columns are reserved for each vertex. An arc runs along x in a row of its tail and along y in a column of its head,
// in different planes. It takes O(n) time once the covers are found.
func buildFlat(ctx context.Context, in construct.Input) (*construct.Result, error) {
	g, n := in.Graph, in.Graph.Order()
	usedCoverCount, promise := coverCount, construct.Promise{Box: construct.NewSize(2*n, 3*n, 3), Bends: 4}
	if findMaxDegree(g, graphalg.Identity(n)) <= 4 {
		usedCoverCount, promise = 2, construct.Promise{Box: construct.NewSize(2*n, n, 3), Bends: 3}
	}
	covers, err := findCycleCovers(ctx, g, usedCoverCount)
	if err != nil {
		return nil, err
	}
	layout := flatLayout{covers: covers, usedCoverCount: usedCoverCount, order: covers[0].traversalOrder()}
	layout.rank = graphalg.Ranks(layout.order)
	d := layout.buildDrawing(g)
	construct.RemoveEmptyPlanes(d)
	return &construct.Result{
		Drawing: d,
		Promise: promise,
		Facts:   []construct.Fact{construct.NewIntFact("covers", usedCoverCount)},
		Lesson:  func() []model.Step { return layout.buildLesson(g, d) },
	}, nil
}

// flatLayout is a three-plane layout whose vertices are numbered along the paths and cycles of cover 0.
type flatLayout struct {
	covers         [coverCount]cycleCover
	usedCoverCount int // 2 or 3
	order, rank    []int
}

func (l flatLayout) buildDrawing(g *model.Graph) *model.Drawing {
	positionOf, route := l.positionDegree6, l.routeDegree6
	if l.usedCoverCount < coverCount {
		positionOf, route = l.positionDegree4, l.routeDegree4
	}
	positions := make([]model.Point, g.Order())
	for v := range positions {
		positions[v] = positionOf(v)
	}
	d := newCoverDrawing(g, positions, l.covers)
	d.Classes, d.ToScale = d.Classes[:l.usedCoverCount], true // a stretched z-axis would not look flat
	for class, c := range l.covers {
		for tail, head := range c.next {
			if head != model.None {
				setBendsFrom(d, c.outEdge[tail], tail, route(class, tail, head)...)
			}
		}
	}
	addVertexPlaneGuide(d)
	return d
}

// entrySide returns the side along x, −1 or 1, from which cover 0 enters v: the side by which it does not leave.
func (l flatLayout) entrySide(v int) int {
	if next := l.covers[0].next[v]; next != model.None && l.rank[next] > l.rank[v] {
		return -1
	}
	return 1
}

// positionDegree6 returns the position of v. The vertex of rank i has the columns 2i and 2i + 1: one for itself and one
// for its incoming arc of cover 0.
func (l flatLayout) positionDegree6(v int) model.Point {
	return construct.NewPoint(2*l.rank[v]+(1-l.entrySide(v))/2, 3*l.rank[v], 0)
}

func (l flatLayout) routeDegree6(class, tail, head int) []model.Point {
	from, to := l.positionDegree6(tail), l.positionDegree6(head)
	if class == 0 {
		x := to[model.X] + int64(l.entrySide(head))
		return []model.Point{{x, from[model.Y], 0}, {x, from[model.Y], 1}, {x, to[model.Y], 1}, {x, to[model.Y], 0}}
	}
	side := int64(1)
	if class == 2 {
		side = -1
	}
	x, row := to[model.X], from[model.Y]+side
	return []model.Point{{from[model.X], row, 0}, {x, row, 0}, {x, row, side}, {x, to[model.Y], side}}
}

func (l flatLayout) positionDegree4(v int) model.Point {
	return construct.NewPoint(2*l.rank[v], l.rank[v], 0)
}

func (l flatLayout) routeDegree4(class, tail, head int) []model.Point {
	switch u, w := int64(l.rank[tail]), int64(l.rank[head]); {
	case class == 1:
		return []model.Point{{2 * u, u, 1}, {2 * w, u, 1}, {2 * w, u, 0}}
	case w == u+1:
		return []model.Point{{2*u + 1, u, 0}, {2*u + 1, w, 0}}
	default: // the arc closes a cycle
		return []model.Point{{2 * u, u, -1}, {2 * w, u, -1}, {2 * w, w, -1}}
	}
}

func newFlatEntry() construct.Entry {
	return construct.Entry{
		Name:  "ortho-flat",
		Title: "Orthogonal, three planes",
		Summary: "The vertices lie on a diagonal of the middle plane, and each edge takes a row of one end and a " +
			"column of the other.",
		Group: construct.GroupOrthogonal,
		Citation: `Biedl, Johansen, Shermer and Wood, "Orthogonal Drawings with Few Layers", 2001; for degree 4, ` +
			cycleCoverCitation,
		Class: construct.MaxDegreeSix,
		Bound: "2n × 3n × 3, 4 bends; for degree 4, 2n × n × 3, 3 bends",
		Examples: []construct.Example{
			{Title: "K_7 in three planes", Input: "gen:complete:7"},
			{Title: "The 4-cube with three bends", Input: "gen:hypercube:4"},
		},
		CheckCounts: construct.NewCostCheck(4),
		Check:       checkDegree,
		Build:       buildFlat,
	}
}

func (l flatLayout) buildLesson(g *model.Graph, final *model.Drawing) []model.Step {
	placementCaption := "Vertex i stands in row 3i of the plane z = 0. It owns that row, the rows on either side, " +
		"and the columns 2i and 2i + 1, so no two vertices share a row or a column."
	routeCaptions := []string{
		"Cover 0 runs along the row of its tail, rises to z = 1, follows the spare column of its head, and comes " +
			"down beside it.",
		"Cover 1 steps along +y to the next row and runs along it. It rises to z = 1 in the column of its head, " +
			"and enters from above.",
		"Cover 2 is the mirror image: it steps along −y, sinks to z = −1, and enters from below. Rows are used " +
			"only at z = 0 and columns only off it, so nothing crosses.",
	}
	if l.usedCoverCount < coverCount {
		placementCaption = "No vertex has more than four edges, so two covers are enough. The vertices are " +
			"numbered along the paths and cycles of cover 0, and vertex i goes to (2i, i, 0)."
		routeCaptions = []string{
			"Cover 0 is a staircase that turns in the odd columns. The edge that closes a cycle goes back " +
				"underneath, at z = −1.",
			"Cover 1 rises to z = 1 and follows the row of its tail. It comes down in the even column of its " +
				"head, which the staircase leaves free.",
		}
	}
	return buildCoverLesson(l.buildDrawing(g), final, l.order, "A diagonal in the plane", placementCaption,
		func(c int) string { return routeCaptions[c] })
}

package boxes

import (
	"context"

	"grid3d/algos/internal/construct"
	"grid3d/algos/internal/lesson"
	"grid3d/algos/internal/linearlayout"
	"grid3d/model"
)

// buildTwoBends implements Wood's theorem that any graph has an orthogonal drawing of volume O(nm) with two bends per
// edge.
//
// Vertex i is a segment along y at x = i, z = 0. The edges are partitioned into lanes of disjoint intervals, and each
// row y holds two lanes: one at z = 1, and one at z = −1. It takes O((n + m) log n) time.
func buildTwoBends(ctx context.Context, in construct.Input) (*construct.Result, error) {
	g := in.Graph
	l := findMinPartSplit(ctx, g, linearlayout.Layout.AssignStrictLanes)
	if ctx.Err() != nil {
		return nil, ctx.Err()
	}
	vertices, hasPort := make([]model.Box, g.Order()), make([]bool, g.Order())
	for v, x := range l.Rank {
		vertices[v] = model.BoxOf(construct.NewPoint(x, 0, 0))
	}
	for i, s := range l.Spans {
		for _, x := range [2]int{s.Left, s.Right} {
			v, port := l.Order[x], construct.NewPoint(x, l.Parts.PartOf[i]/2, 0)
			if !hasPort[v] {
				vertices[v], hasPort[v] = model.BoxOf(port), true
			}
			vertices[v] = vertices[v].With(port)
		}
	}
	d := newBoxDrawing(g, vertices, lesson.MakeClassNames("row", construct.CeilDiv(l.Parts.Count(), 2)))
	for i, s := range l.Spans {
		y, z := l.Parts.PartOf[i]/2, 1-2*(l.Parts.PartOf[i]%2)
		setRoute(d, s.Edge, l.Order[s.Left], y,
			construct.NewPoint(s.Left, y, 0), construct.NewPoint(s.Left, y, z), construct.NewPoint(s.Right, y, z),
			construct.NewPoint(s.Right, y, 0))
	}
	addPlaneGuides(d, d.Box(), 1)
	return &construct.Result{
		Drawing: d,
		Promise: construct.Promise{Box: construct.NewSize(g.Order(), construct.CeilDiv(g.Size(), 2), 3), Bends: 2},
		Facts:   []construct.Fact{construct.NewIntFact("lanes", l.Parts.Count()), l.Fact()},
		Lesson:  func() []model.Step { return buildTwoBendsLesson(l, d) },
	}, nil
}

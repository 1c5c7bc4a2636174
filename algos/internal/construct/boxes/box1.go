package boxes

import (
	"context"

	"grid3d/algos/internal/construct"
	"grid3d/algos/internal/lesson"
	"grid3d/algos/internal/linearlayout"
	"grid3d/model"
)

// buildOneBend implements the theorem of Biedl, Shermer, Whitesides and Wismath that any graph has an orthogonal
// drawing in n × n × ⌈n/2⌉ with one bend per edge, if its vertices may be segments.
//
// Vertex i is a vertical segment at (i, i). The edges are partitioned into sheets, in which no two interleave or share
// a left or a right endpoint, so a sheet fits on one side of the diagonal in one horizontal plane. It takes O((n + m)
// log n) time.
func buildOneBend(ctx context.Context, in construct.Input) (*construct.Result, error) {
	g, n := in.Graph, in.Graph.Order()
	l := findMinPartSplit(ctx, g, linearlayout.Layout.AssignSheets)
	if ctx.Err() != nil {
		return nil, ctx.Err()
	}
	planeCount, basePoints := max(1, construct.CeilDiv(l.Parts.Count(), sheetsPerPlane)), make([]model.Point, n)
	for i := range basePoints {
		basePoints[i] = construct.NewPoint(i, i, 0)
	}
	edgePlanes := l.PartByEdge()
	for e, sheet := range edgePlanes {
		edgePlanes[e] = planeOfSheet(sheet)
	}
	d := linearlayout.NewVerticalSegmentDrawing(g, l.PointsByVertex(basePoints), planeCount, edgePlanes)
	d.Constraints.Orthogonal, d.Classes = true, lesson.MakeClassNames("plane", planeCount)
	for i, s := range l.Spans {
		sheet, e := l.Parts.PartOf[i], &d.Edges[s.Edge]
		z := planeOfSheet(sheet)
		corners := [sheetsPerPlane]model.Point{
			construct.NewPoint(s.Right, s.Left, z), construct.NewPoint(s.Left, s.Right, z),
		}
		e.Class, e.Bends = z, []model.Point{corners[sheet%sheetsPerPlane]}
	}
	if n > 1 {
		addPlaneGuides(d, model.BoxOf(basePoints[0], basePoints[n-1]), planeCount)
	}
	return &construct.Result{
		Drawing: d,
		Promise: construct.Promise{Box: construct.NewSize(n, n, construct.CeilDiv(n, 2)), Bends: 1},
		Facts: []construct.Fact{
			construct.NewIntFact("planes", planeCount), construct.NewIntFact("sheets", l.Parts.Count()), l.Fact(),
		},
		Lesson: func() []model.Step { return buildOneBendLesson(l, d) },
	}, nil
}

// sheetsPerPlane is one sheet for each side of the diagonal.
const sheetsPerPlane = 2

func planeOfSheet(sheet int) int { return sheet / sheetsPerPlane }

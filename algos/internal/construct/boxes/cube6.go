package boxes

import (
	"context"

	"grid3d/algos/internal/construct"
	"grid3d/algos/internal/lesson"
	"grid3d/model"
)

// buildPackedCubes implements the theorem of Biedl, Thiele and Wood that any graph has an orthogonal drawing of volume
// O(m^1.5), which is asymptotically optimal, with six bends per edge and each vertex a cube of surface O(degree).
//
// The top faces of the cubes are packed into a square of side O(√m) in the plane z = 0, and each edge has its own cell
// on the top face of each endpoint. An edge ascends to its level, runs on odd lines along the row of its tail and the
// column of its head, and descends.
func buildPackedCubes(ctx context.Context, in construct.Input) (*construct.Result, error) {
	g := in.Graph
	topFaces, area := make([]model.Size, g.Order()), 0
	for v := range topFaces {
		side := construct.CeilSqrt(g.Degree(v))
		topFaces[v], area = construct.NewSize(side, side, 1), area+side*side
	}
	width := construct.CeilSqrt(2 * area)
	corners, cubes := construct.PackOnShelves(topFaces, int64(width)), make([]model.Box, g.Order())
	for v, c := range corners {
		corner, extent := c.Add(c), 2*(topFaces[v][model.X]-1)
		cubes[v] = model.BoxOf(corner, corner.Add(model.Point{extent, extent, -extent}))
	}
	assignedCount, options := make([]int, g.Order()), make([][2]junction, g.Size())
	nextCell := func(v int) (column, row int) {
		side, cellIndex := int(topFaces[v][model.X]), assignedCount[v]
		assignedCount[v]++
		return int(corners[v][model.X]) + cellIndex%side, int(corners[v][model.Y]) + cellIndex/side
	}
	for i, e := range g.Edges() {
		column, row := nextCell(e.Source)
		otherColumn, otherRow := nextCell(e.Target)
		options[i] = [2]junction{{row, otherColumn}, {otherRow, column}}
	}
	levels, err := assignLevels(ctx, options, width)
	if err != nil {
		return nil, err
	}
	d := newBoxDrawing(g, cubes, lesson.MakeClassNames("level", levels.levelCount))
	for i, e := range g.Edges() {
		option, z := levels.option[i], 2*levels.level[i]+1
		selected, reverse := options[i][option], options[i][1-option]
		x, y, toX, toY := 2*reverse[1], 2*selected[0], 2*selected[1], 2*reverse[0]
		setRoute(d, i, endpoints(e)[option], levels.level[i],
			construct.NewPoint(x, y, 0), construct.NewPoint(x, y, z), construct.NewPoint(x, y+1, z),
			construct.NewPoint(toX+1, y+1, z),
			construct.NewPoint(toX+1, y+1, z+1), construct.NewPoint(toX+1, toY, z+1),
			construct.NewPoint(toX, toY, z+1), construct.NewPoint(toX, toY, 0))
	}
	addPlaneGuides(d, d.Box(), 1)
	return &construct.Result{
		Drawing: d,
		Promise: construct.Promise{Box: construct.NewSize(2*width, 2*width, 4*width), Bends: 6},
		Facts:   []construct.Fact{newLargestCubeFact(cubes), construct.NewIntFact("levels", levels.levelCount)},
		Lesson:  func() []model.Step { return buildPackedCubesLesson(d) },
	}, nil
}

package boxes

import (
	"context"
	"slices"

	"grid3d/algos/internal/construct"
	"grid3d/algos/internal/lesson"
	"grid3d/algos/internal/theory/graphalg"
	"grid3d/model"
)

// buildFourBends implements the theorem of Biedl, Thiele and Wood that any graph has an orthogonal drawing of volume
// O(m√n), which is asymptotically optimal, with four bends per edge.
//
// The vertices are vertical segments on a square of side k = ⌈√n⌉, distributed so that every row and column has O(m/k)
// edges; a vertex of higher degree is a wall, a vertical rectangle behind the square. An edge runs along the row of its
// tail in an even plane, and along the column of its head in the next. Edges of one row, or of one column, get
// different levels, where a level is a pair of planes.
func buildFourBends(ctx context.Context, in construct.Input) (*construct.Result, error) {
	g, k := in.Graph, construct.CeilSqrt(in.Graph.Order())
	edgesPerLine := max(1, construct.CeilDiv(g.Size(), k))
	plan := newFloorPlan(g, k, 4*edgesPerLine)
	innerEdges, wallEdges := plan.directEdges()
	options := make([][2]junction, len(innerEdges))
	for i, e := range innerEdges {
		options[i] = [2]junction{e.junction(), e.reversedIfPossible(k).junction()}
	}
	levels, err := assignLevels(ctx, options, k)
	if err != nil {
		return nil, err
	}
	wallLevels := assignWallEdgeLevels(wallEdges)
	levelCount := max(levels.levelCount, len(wallLevels))
	d := newBoxDrawing(g, plan.vertexBoxes(max(2*levelCount-1, 0)), lesson.MakeClassNames("level", levelCount))
	for i, e := range innerEdges {
		if levels.option[i] == 1 {
			e = e.reversedIfPossible(k)
		}
		setRoute(d, e.edge, e.tail.vertex, levels.level[i], e.routeThroughSquare(k, 2*levels.level[i])...)
	}
	for level, edges := range wallLevels {
		for lane, e := range edges {
			setRoute(d, e.edge, e.tail.vertex, level, e.routeBehindWalls(k, lane+1, 2*level)...)
		}
	}
	return &construct.Result{
		Drawing: d,
		Promise: construct.Promise{Box: construct.NewSize(2*k, 5*k/2+1, 20*edgesPerLine), Bends: 4},
		Facts: []construct.Fact{
			construct.NewIntFact("levels", levelCount), construct.NewIntFact("walls", plan.wallCount),
		},
		Lesson: func() []model.Step { return buildFourBendsLesson(plan, d) },
	}, nil
}

// floorPlan assigns a row and a column to each vertex. The walls are in row k.
type floorPlan struct {
	g              *model.Graph
	k, wallCount   int
	columnCapacity int        // maximum edge count of a segment vertex, and of one column of a wall
	cells          []gridCell // by vertex; for a wall, its first cell
}

type gridCell struct{ vertex, column, row int }

func newFloorPlan(g *model.Graph, k, columnCapacity int) floorPlan {
	plan := floorPlan{g: g, k: k, columnCapacity: columnCapacity, cells: make([]gridCell, g.Order())}
	order := graphalg.Identity(g.Order())
	slices.SortStableFunc(order, func(u, v int) int { return g.Degree(v) - g.Degree(u) })
	column := 0
	for i, v := range order {
		if g.Degree(v) > columnCapacity {
			plan.cells[v] = gridCell{v, column, k}
			plan.wallCount, column = plan.wallCount+1, column+construct.CeilDiv(g.Degree(v), columnCapacity)
			continue
		}
		i -= plan.wallCount
		plan.cells[v] = gridCell{v, (i + i/k) % k, i % k}
	}
	return plan
}

func (p floorPlan) vertexBoxes(maxZ int) []model.Box {
	boxes := make([]model.Box, len(p.cells))
	for v, c := range p.cells {
		left, right := 2*c.column, 2*c.column
		if c.row == p.k {
			left, right = left+1, right+2*construct.CeilDiv(p.g.Degree(v), p.columnCapacity)-1
		}
		boxes[v] = model.BoxOf(construct.NewPoint(left, 2*c.row, 0), construct.NewPoint(right, 2*c.row, maxZ))
	}
	return boxes
}

// directedEdge is an edge with a direction, and with a cell for each endpoint.
type directedEdge struct {
	edge       int
	tail, head gridCell
}

// directEdges directs the edges, and assigns those of each wall to its columns round-robin. The tail of an inner edge
// is not a wall; both endpoints of a wall edge are walls.
func (p floorPlan) directEdges() (innerEdges, wallEdges []directedEdge) {
	assignedCount := make([]int, len(p.cells))
	nextCell := func(v int) gridCell {
		c := p.cells[v]
		c.column += assignedCount[v] % construct.CeilDiv(p.g.Degree(v), p.columnCapacity)
		assignedCount[v]++
		return c
	}
	for i, e := range p.g.Edges() {
		directed := directedEdge{i, nextCell(e.Source), nextCell(e.Target)}.reversedIfPossible(p.k)
		if directed.tail.row == p.k {
			wallEdges = append(wallEdges, directed)
		} else {
			innerEdges = append(innerEdges, directed)
		}
	}
	return innerEdges, wallEdges
}

func (e directedEdge) reversedIfPossible(wallRow int) directedEdge {
	if e.head.row == wallRow {
		return e
	}
	return directedEdge{e.edge, e.head, e.tail}
}

func (e directedEdge) junction() junction { return junction{e.tail.row, e.head.column} }

func (e directedEdge) routeThroughSquare(wallRow, z int) []model.Point {
	x, y, toX, toY := 2*e.tail.column, 2*e.tail.row, 2*e.head.column, 2*e.head.row
	path := []model.Point{
		construct.NewPoint(x, y, z), construct.NewPoint(x, y+1, z), construct.NewPoint(toX+1, y+1, z),
		construct.NewPoint(toX+1, y+1, z+1), construct.NewPoint(toX+1, toY, z+1), construct.NewPoint(toX, toY, z+1),
	}
	if e.head.row == wallRow {
		return path[:len(path)-1]
	}
	return path
}

func (e directedEdge) routeBehindWalls(wallRow, lane, z int) []model.Point {
	x, toX, y := 2*e.tail.column+1, 2*e.head.column+1, 2*wallRow
	return []model.Point{
		construct.NewPoint(x, y, z+1), construct.NewPoint(x, y+lane, z+1), construct.NewPoint(x, y+lane, z),
		construct.NewPoint(toX, y+lane, z), construct.NewPoint(toX, y+lane, z+1), construct.NewPoint(toX, y, z+1),
	}
}

// assignWallEdgeLevels assigns each edge between walls to the lowest level on which both its columns are free.
func assignWallEdgeLevels(edges []directedEdge) (levels [][]directedEdge) {
	for len(edges) > 0 {
		var level []directedEdge
		occupied := map[int]bool{}
		edges = slices.DeleteFunc(edges, func(e directedEdge) bool {
			if occupied[e.tail.column] || occupied[e.head.column] {
				return false
			}
			level, occupied[e.tail.column], occupied[e.head.column] = append(level, e), true, true
			return true
		})
		levels = append(levels, level)
	}
	return levels
}

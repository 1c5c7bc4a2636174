package boxes

import (
	"context"

	"grid3d/algos/internal/construct"
	"grid3d/algos/internal/linearlayout"
	"grid3d/internal/budget"
	"grid3d/model"
)

// buildDiagonalCubes implements the theorem of Biedl and of Wood that any graph has an orthogonal drawing of volume
// O((nm)^1.5) with two bends per edge, in which each vertex is a cube of surface O(degree).
//
// The cubes are consecutive along a diagonal, so only edges with a common endpoint share a plane. An edge leaves the
// lower cube along x, runs along y, and enters the higher one along z; the ports are assigned so that such edges nest.
func buildDiagonalCubes(ctx context.Context, in construct.Input) (*construct.Result, error) {
	g, n := in.Graph, in.Graph.Order()
	var minSide construct.MinVolumeSelector[diagonalLayout]
	for l := range linearlayout.Candidates(ctx, g) {
		candidate := newDiagonalLayout(l)
		minSide.Consider(candidate, construct.NewSize(1, 1, candidate.start[n]))
	}
	if budget.Poll(ctx) != nil {
		return nil, budget.Poll(ctx)
	}
	l, cubes := minSide.Best, make([]model.Box, n)
	for v, i := range l.Rank {
		low, high := l.start[i], l.start[i+1]-1
		cubes[v] = model.BoxOf(construct.NewPoint(low, low, low), construct.NewPoint(high, high, high))
	}
	d := newBoxDrawing(g, cubes, make([]string, 0, n))
	outPortCount, inPortCount := make([]int, n), make([]int, n)
	for _, s := range l.Spans {
		if outPortCount[s.Left] == 0 {
			d.Classes = append(d.Classes, "edges from "+g.Name(l.Order[s.Left]))
		}
		y, z := l.portCoordinates(s.Left, outPortCount[s.Left])
		toY, toX := l.portCoordinates(s.Right, inPortCount[s.Right])
		outPortCount[s.Left]++
		inPortCount[s.Right]++
		setRoute(d, s.Edge, l.Order[s.Left], len(d.Classes)-1, construct.NewPoint(l.start[s.Left+1]-1, y, z),
			construct.NewPoint(toX, y, z), construct.NewPoint(toX, toY, z),
			construct.NewPoint(toX, toY, l.start[s.Right]))
	}
	side := n + construct.CeilSqrt(2*n*g.Size())
	return &construct.Result{
		Drawing: d,
		Promise: construct.Promise{Box: construct.NewSize(side, side, side), Bends: 2},
		Facts:   []construct.Fact{newLargestCubeFact(cubes), l.Fact()},
		Lesson:  func() []model.Step { return buildDiagonalCubesLesson(l.Layout, d) },
	}, nil
}

// diagonalLayout is a vertex order in which the cube at position i covers the coordinates start[i] to start[i+1] − 1.
type diagonalLayout struct {
	linearlayout.Layout
	start []int
}

func newDiagonalLayout(l linearlayout.Layout) diagonalLayout {
	n := len(l.Order)
	outDegree, inDegree, start := make([]int, n), make([]int, n), make([]int, n+1)
	for _, s := range l.Spans {
		outDegree[s.Left]++
		inDegree[s.Right]++
	}
	for i := range n {
		start[i+1] = start[i] + construct.CeilSqrt(max(outDegree[i], inDegree[i]))
	}
	return diagonalLayout{l, start}
}

// portCoordinates returns the coordinates of port portIndex on a face of the cube at position: y decreases with each
// port, and the other coordinate increases with each row of ports.
func (l diagonalLayout) portCoordinates(position, portIndex int) (y, other int) {
	low, side := l.start[position], l.start[position+1]-l.start[position]
	return low + side - 1 - portIndex%side, low + portIndex/side
}

func newLargestCubeFact(cubes []model.Box) construct.Fact {
	side := 0
	for _, cube := range cubes {
		side = max(side, int(cube.Size()[model.X]))
	}
	return construct.NewIntFact("side of the largest cube", side)
}

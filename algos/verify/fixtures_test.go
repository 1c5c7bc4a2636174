package verify_test

import (
	"math/rand/v2"

	"grid3d/internal/exact"
	"grid3d/model"
)

func straightLineDrawing(positions []model.Point, edges ...[2]int) *model.Drawing {
	d := model.NewDrawing(model.NewGraph(len(positions), nil), positions)
	d.Edges = make([]model.Route, len(edges))
	for i, e := range edges {
		d.Edges[i] = model.Route{Edge: model.Edge{Source: e[0], Target: e[1]}, Class: model.None}
	}
	return d
}

func generatePoints(n int, position func(i int64) model.Point) []model.Point {
	points := make([]model.Point, n)
	for i := range points {
		points[i] = position(int64(i))
	}
	return points
}

func shuffleDrawing(d *model.Drawing, rng *rand.Rand) *model.Drawing {
	result, newIndex := d.Clone(), rng.Perm(len(d.Vertices))
	for v, vertex := range d.Vertices {
		result.Vertices[newIndex[v]] = vertex
	}
	for i, position := range rng.Perm(len(d.Edges)) {
		e := d.Edges[i]
		e.Source, e.Target = newIndex[e.Source], newIndex[e.Target]
		result.Edges[position] = e
	}
	return result
}

func modularMomentCurve(n int) []model.Point {
	p := int64(exact.PrimeAtLeast(n + 1))
	return generatePoints(n, func(i int64) model.Point { return model.Point{i, i * i % p, i * i % p * i % p} })
}

// pathPowerEdges returns the edges that join each of n vertices to the next power vertices.
func pathPowerEdges(n, power int) (edges [][2]int) {
	for v := range n {
		for w := v + 1; w <= v+power && w < n; w++ {
			edges = append(edges, [2]int{v, w})
		}
	}
	return edges
}

func cliqueDrawing(n int) *model.Drawing {
	return straightLineDrawing(modularMomentCurve(n), pathPowerEdges(n, n)...)
}

// rodsDrawing returns n vertices on five tracks, each joined to the next four.
func rodsDrawing(n int) *model.Drawing {
	return straightLineDrawing(generatePoints(n, func(i int64) model.Point {
		track := i%5 + 1
		return model.Point{track, track * track % 7, track*track*track%7 + i/5*7}
	}), pathPowerEdges(n, 4)...)
}

func randomDrawing(n, m int, side int64) *model.Drawing {
	rng := rand.New(rand.NewPCG(9, 9))
	cells := rng.Perm(int(side * side * side))
	return straightLineDrawing(generatePoints(n, func(i int64) model.Point {
		cell := int64(cells[i])
		return model.Point{cell % side, cell / side % side, cell / side / side}
	}), randomEdges(n, m)...)
}

func randomEdges(n, m int) (edges [][2]int) {
	rng, seen := rand.New(rand.NewPCG(8, 8)), map[[2]int]bool{}
	for len(edges) < m {
		if e := [2]int{rng.IntN(n), rng.IntN(n)}; e[0] < e[1] && !seen[e] {
			edges, seen[e] = append(edges, e), true
		}
	}
	return edges
}

// prismDrawing returns a triangular prism with perRod long, oblique, parallel edges on each side.
func prismDrawing(perRod int) *model.Drawing {
	var edges [][2]int
	for v := range 3 * perRod {
		edges = append(edges, [2]int{v, (v + perRod) % (3 * perRod)})
	}
	return straightLineDrawing(generatePoints(3*perRod, func(i int64) model.Point {
		rod := i / int64(perRod)
		return model.Point{rod % 2, rod / 2, i}
	}), edges...)
}

// flatLadderDrawing returns long, oblique, parallel edges in one plane, with too many columns for the bundle search.
func flatLadderDrawing(edgeCount int) *model.Drawing {
	var edges [][2]int
	for v := range edgeCount {
		edges = append(edges, [2]int{v, edgeCount + v})
	}
	return straightLineDrawing(generatePoints(2*edgeCount, func(i int64) model.Point {
		side, row := i/int64(edgeCount), i%int64(edgeCount)
		return model.Point{side*int64(2*edgeCount) + row, side*int64(3*edgeCount) - row}
	}), edges...)
}

func starDrawing(n int) *model.Drawing {
	var edges [][2]int
	for v := 1; v < n; v++ {
		edges = append(edges, [2]int{0, v})
	}
	return straightLineDrawing(modularMomentCurve(n), edges...)
}

// fansDrawing returns n vertices on one line and m edges, each with one bend in a separate plane.
func fansDrawing(n, m int) *model.Drawing {
	d := straightLineDrawing(generatePoints(n, func(i int64) model.Point {
		return model.Point{0, 0, i}
	}), randomEdges(n, m)...)
	for i := range d.Edges {
		d.Edges[i].Bends = []model.Point{{1, int64(i), int64(d.Edges[i].Source)}}
	}
	return d
}

func momentCurveDrawing(n, m int) *model.Drawing {
	return straightLineDrawing(generatePoints(n, func(i int64) model.Point { return model.Point{i, i * i, i * i * i} }),
		randomEdges(n, m)...)
}

package pointset

import (
	"math"
	"math/rand/v2"

	"grid3d/algos/internal/construct"
	"grid3d/model"
)

var shapeOption = construct.Option{
	Key: "shape", Title: "Points", Kind: construct.ChoiceOption, Default: "random",
	Choices: []string{"random", "cube", "line", "plane", "sphere"},
	Help:    "where the vertices go when no points are given; the seed chooses among the places",
}

// generatePoints returns n distinct points of the given shape with positive coordinates, in random order.
func generatePoints(shape string, n int, seed uint64) []model.Point {
	rng := rand.New(rand.NewPCG(seed, uint64(n)))
	switch shape {
	case "cube":
		return fillCube(n, minSide(n, 3), rng)
	case "line":
		return fillCube(n, n, rng)
	case "plane":
		return fillCube(n, minSide(n, 2), rng)
	case "sphere":
		radius := int64(minSide(n, 2) + 2)
		return sampleDistinctPoints(n, func() model.Point { return sampleSpherePoint(radius, rng) })
	default:
		side := int64(3 * minSide(n, 3))
		return sampleDistinctPoints(n, func() model.Point {
			return model.Point{1 + rng.Int64N(side), 1 + rng.Int64N(side), 1 + rng.Int64N(side)}
		})
	}
}

// minSide returns the minimum side of a square (2 dimensions) or cube (3) with at least n grid points.
func minSide(n, dimensions int) int {
	side := 1
	for math.Pow(float64(side), float64(dimensions)) < float64(n) {
		side++
	}
	return side
}

// fillCube returns the first n points of a cube in row-major order, shuffled. A large side gives a plane or a line.
func fillCube(n, side int, rng *rand.Rand) []model.Point {
	points := make([]model.Point, n)
	for v, cell := range rng.Perm(n) {
		points[v] = model.Point{int64(1 + cell%side), int64(1 + cell/side%side), int64(1 + cell/side/side)}
	}
	return points
}

func sampleDistinctPoints(n int, samplePoint func() model.Point) []model.Point {
	points, seen := make([]model.Point, 0, n), make(map[model.Point]bool, n)
	for len(points) < n {
		if p := samplePoint(); !seen[p] {
			points, seen[p] = append(points, p), true
		}
	}
	return points
}

// sampleSpherePoint returns a random grid point within half a unit of a sphere. There are more than 3·radius² such
// points.
func sampleSpherePoint(radius int64, rng *rand.Rand) model.Point {
	for {
		a, b := rng.Int64N(2*radius+1)-radius, rng.Int64N(2*radius+1)-radius
		if remainder := radius*radius - a*a - b*b; remainder >= 0 {
			axis, c := rng.IntN(3), int64(math.Round(math.Sqrt(float64(remainder))))
			var p model.Point
			p[axis], p[(axis+1)%3], p[(axis+2)%3] = c*(2*rng.Int64N(2)-1), a, b
			return p.Add(model.Point{radius + 1, radius + 1, radius + 1})
		}
	}
}

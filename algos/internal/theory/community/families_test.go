package community

import (
	"math"
	"math/rand/v2"

	"grid3d/model"
)

// newPlantedPartition returns a graph whose vertex v is in block v % blockCount. About the share mixing of its edges
// joins two blocks.
func newPlantedPartition(order, blockCount, meanDegree int, mixing float64) *model.Graph {
	random := rand.New(rand.NewPCG(2, 0))
	edges := make([]model.Edge, order*meanDegree/2)
	for i := range edges {
		u, v := random.IntN(order), random.IntN(order)
		if random.Float64() >= mixing {
			v = random.IntN(order/blockCount)*blockCount + u%blockCount
		}
		edges[i] = model.Edge{Source: u, Target: v}
	}
	return model.NewGraph(order, edges)
}

// newGeometricGraph joins the random points of the unit square or cube that are within radius of each other.
func newGeometricGraph(order, dimension int, radius float64) *model.Graph {
	random, points := rand.New(rand.NewPCG(3, 0)), make([][3]float64, order)
	var edges []model.Edge
	for v := range points {
		for axis := range dimension {
			points[v][axis] = random.Float64()
		}
		for u, p := range points[:v] {
			if q := points[v]; math.Hypot(math.Hypot(p[0]-q[0], p[1]-q[1]), p[2]-q[2]) < radius {
				edges = append(edges, model.Edge{Source: u, Target: v})
			}
		}
	}
	return model.NewGraph(order, edges)
}

// newRoadNetwork returns a square grid with 70% of its edges, and a bridge from every 20th vertex, so it is not planar.
func newRoadNetwork(side int) *model.Graph {
	random := rand.New(rand.NewPCG(4, 0))
	var edges []model.Edge
	for v := range side * side {
		for _, step := range []struct {
			dx, dy      int
			probability float64
		}{{1, 0, 0.7}, {0, 1, 0.7}, {3, 2, 0.05}} {
			if v%side+step.dx < side && v/side+step.dy < side && random.Float64() < step.probability {
				edges = append(edges, model.Edge{Source: v, Target: v + step.dx + step.dy*side})
			}
		}
	}
	return model.NewGraph(side*side, edges)
}

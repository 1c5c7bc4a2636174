package corpus

import (
	"math"
	"math/rand/v2"

	"grid3d/internal/gen"
	"grid3d/model"
)

// Shape is a family of graphs with an extreme degree distribution, density or component count.
type Shape struct {
	Name string
	// IsNarrow marks a shape that is there for the constructions whose class has few of the others.
	IsNarrow bool

	generateEdges func(edgeCount int, rng *rand.Rand) []model.Edge
}

// Shapes returns the shapes on which growth and cancellation are measured.
func Shapes() []Shape {
	return []Shape{
		{"wheel", false, newHubGenerator(1, listCycleEdges)},
		{"two-hubs", false, newHubGenerator(2, nil)},
		{"windmill", false, newHubGenerator(1, listMatchingEdges)},
		{"scale-free", false, generateScaleFreeEdges},
		{"geometric", false, generateGeometricEdges},
		{"components", false, generateComponentEdges},
		{"dense", false, generateDenseEdges},
		{"star", true, newHubGenerator(1, nil)},
		{"fan", true, newHubGenerator(1, listPathEdges)},
		{"bipyramid", true, newHubGenerator(2, listCycleEdges)},
		{"path", true, func(edgeCount int, _ *rand.Rand) []model.Edge { return listPathEdges(edgeCount + 1) }},
		{"caterpillar", true, generateCaterpillarEdges},
	}
}

// Generate returns a shuffled graph of the shape with about edgeCount edges. If isDirected is set it is a DAG.
func (s Shape) Generate(edgeCount int, isDirected bool) *model.Graph {
	rng := rand.New(rand.NewPCG(1, 2))
	edges, order := s.generateEdges(edgeCount, rng), 0
	for _, e := range edges {
		order = max(order, e.Source+1, e.Target+1)
	}
	g := gen.Shuffle(model.NewGraph(order, edges), rng)
	if !isDirected {
		return g
	}
	arcs := make([]model.Edge, g.Size())
	for i, e := range g.Edges() {
		arcs[i] = model.Edge{Source: min(e.Source, e.Target), Target: max(e.Source, e.Target), Direction: model.Forward}
	}
	return g.WithEdges(arcs)
}

// newHubGenerator returns a generator of hubCount vertices that are adjacent to each vertex of a rim. listRimEdges is
// nil if the rim has no edges.
func newHubGenerator(hubCount int, listRimEdges func(order int) []model.Edge) func(int, *rand.Rand) []model.Edge {
	return func(edgeCount int, _ *rand.Rand) (edges []model.Edge) {
		rimOrder := edgeCount / hubCount
		if listRimEdges != nil {
			rimOrder = edgeCount / (hubCount + 1)
			edges = listRimEdges(rimOrder)
		}
		for i := range hubCount * rimOrder {
			edges = append(edges, model.Edge{Source: rimOrder + i/rimOrder, Target: i % rimOrder})
		}
		return edges
	}
}

func listPathEdges(order int) (edges []model.Edge) {
	for v := range order - 1 {
		edges = append(edges, model.Edge{Source: v, Target: v + 1})
	}
	return edges
}

func listCycleEdges(order int) []model.Edge {
	return append(listPathEdges(order), model.Edge{Source: order - 1, Target: 0})
}

func listMatchingEdges(order int) (edges []model.Edge) {
	for v := 1; v < order; v += 2 {
		edges = append(edges, model.Edge{Source: v - 1, Target: v})
	}
	return edges
}

// generateScaleFreeEdges uses preferential attachment, with 3 edges for each new vertex.
func generateScaleFreeEdges(edgeCount int, rng *rand.Rand) []model.Edge {
	edges := listCycleEdges(3)
	for i := len(edges); i < edgeCount; i++ {
		e := edges[rng.IntN(i-i%3)]
		edges = append(edges, model.Edge{Source: 2 + i/3, Target: [2]int{e.Source, e.Target}[rng.IntN(2)]})
	}
	return edges
}

// generateGeometricEdges joins the points at distance less than 1, among 8/π random points per unit square on average:
// the mean degree is 8.
func generateGeometricEdges(edgeCount int, rng *rand.Rand) (edges []model.Edge) {
	points, cells := make([][2]float64, edgeCount/4), map[[2]int][]int{}
	side := math.Sqrt(float64(len(points)) * math.Pi / 8)
	for v := range points {
		x, y := side*rng.Float64(), side*rng.Float64()
		for i := range 9 {
			for _, w := range cells[[2]int{int(x) + i/3 - 1, int(y) + i%3 - 1}] {
				if math.Hypot(x-points[w][0], y-points[w][1]) < 1 {
					edges = append(edges, model.Edge{Source: v, Target: w})
				}
			}
		}
		cell := [2]int{int(x), int(y)}
		points[v], cells[cell] = [2]float64{x, y}, append(cells[cell], v)
	}
	return edges
}

// generateComponentEdges returns disjoint cycles of 3 to 6 vertices.
func generateComponentEdges(edgeCount int, rng *rand.Rand) (edges []model.Edge) {
	for len(edges) < edgeCount {
		offset := len(edges)
		for _, e := range listCycleEdges(3 + rng.IntN(4)) {
			edges = append(edges, model.Edge{Source: offset + e.Source, Target: offset + e.Target})
		}
	}
	return edges
}

// generateDenseEdges joins each pair of vertices with probability 1/2.
func generateDenseEdges(edgeCount int, rng *rand.Rand) (edges []model.Edge) {
	for v := 0; len(edges) < edgeCount; v++ {
		for w := range v {
			if rng.IntN(2) == 0 {
				edges = append(edges, model.Edge{Source: v, Target: w})
			}
		}
	}
	return edges
}

// generateCaterpillarEdges returns a path with 4 leaves at each vertex, so that the maximum degree is 6.
func generateCaterpillarEdges(edgeCount int, _ *rand.Rand) (edges []model.Edge) {
	for v := range edgeCount {
		edges = append(edges, model.Edge{Source: v - v%5, Target: v + 1})
	}
	return edges
}

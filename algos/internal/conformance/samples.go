package conformance

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"

	"grid3d/algos/internal/construct"
	"grid3d/internal/gen"
	"grid3d/model"
)

// sample is a test graph, with a name that specifies how to reproduce it.
type sample struct {
	name  string
	graph *model.Graph
}

// classSampler generates graphs of a construct.Class.
type classSampler struct {
	fixedSpecs []string
	randomSpec func(n int, rng *rand.Rand) string // returns a family specification with about n ≥ 4 vertices
	directed   bool                               // the generated edges get random directions
	monotone   bool                               // the class is closed under edge deletion

	transformOneComponent bool   // the union of two transformed graphs may be outside the class
	connectedOnly         bool   // the class has no trivial or disconnected graph, so those must be refused
	nonMemberSpec         string // a family outside the class; needed only if the class contains K_8

	transform func(g *model.Graph, rng *rand.Rand) *model.Graph // maps a generated graph into the class; may be nil
}

func chooseSpec(rng *rand.Rand, specs ...string) string { return specs[rng.IntN(len(specs))] }

func formatSpec(family string, numbers ...int) string {
	for _, number := range numbers {
		family += fmt.Sprint(":", number)
	}
	return family
}

// chooseEdgeCount returns a random number of edges for n vertices: any density when n is small, and sparse otherwise.
func chooseEdgeCount(n int, rng *rand.Rand) int { return 1 + rng.IntN(min(n*(n-1)/2, max(60, 2*n))) }

var samplers = map[construct.Class]classSampler{
	construct.AnyGraph: {
		fixedSpecs: []string{
			"path:2", "complete:3", "complete:4", "complete:5", "complete:8", "bipartite:3x4", "bipartite:1x9",
			"petersen", "grid:3x4",
		},
		randomSpec: func(n int, rng *rand.Rand) string {
			random := formatSpec("random", n, chooseEdgeCount(n, rng))
			return chooseSpec(rng, random, random, random, formatSpec("tree", n),
				formatSpec("k-tree", n, 2+rng.IntN(2)), formatSpec("series-parallel", n), formatSpec("halin", n))
		},
		monotone: true,
	},
	construct.Forests: {
		fixedSpecs: []string{"path:2", "path:9", "bipartite:1x9", "binary-tree:4"},
		randomSpec: func(n int, rng *rand.Rand) string {
			return chooseSpec(rng, formatSpec("tree", n), formatSpec("tree", n), formatSpec("caterpillar", n))
		},
		monotone: true,
	},
	construct.DirectedForests: {
		fixedSpecs: []string{"path:2", "path:9", "bipartite:1x9", "binary-tree:4"},
		randomSpec: func(n int, rng *rand.Rand) string {
			return chooseSpec(rng, formatSpec("tree", n), formatSpec("tree", n), formatSpec("caterpillar", n),
				formatSpec("path", n))
		},
		directed: true,
		monotone: true,
	},
	construct.Outerplanar: {
		fixedSpecs: []string{
			"path:2", "cycle:3", "cycle:8", "bipartite:1x9", "grid:2x6", "binary-tree:3", "path-power:9:2",
		},
		randomSpec: func(n int, _ *rand.Rand) string { return formatSpec("outerplanar", n) },
		monotone:   true,
	},
	construct.Planar: {
		fixedSpecs: []string{
			"path:2", "cycle:3", "complete:4", "bipartite:2x6", "bipartite:1x9", "grid:3x4", "icosahedron",
			"dodecahedron", "nested-triangles:5",
		},
		randomSpec: func(n int, rng *rand.Rand) string {
			return chooseSpec(rng, formatSpec("triangulation", n), formatSpec("triangulation", n),
				formatSpec("apollonian", n), formatSpec("halin", n), formatSpec("series-parallel", n),
				formatSpec("tree", n))
		},
		monotone: true,
	},
	construct.FlatSeriesParallel: {
		fixedSpecs: []string{"path:2", "path:7", "cycle:3", "cycle:8", "bipartite:2x5"},
		randomSpec: func(n int, _ *rand.Rand) string { return formatSpec("flat-series-parallel", n) },
	},
	construct.MaxDegreeSix: {
		fixedSpecs: []string{
			"path:2", "complete:3", "complete:7", "bipartite:6x6", "bipartite:1x6", "petersen", "grid:3x3x3",
		},
		randomSpec: func(n int, rng *rand.Rand) string { return formatSpec("regular", n+n%2, 1+rng.IntN(min(6, n-1))) },
		monotone:   true,
	},
	construct.DegreeSixForests: {
		fixedSpecs: []string{"path:2", "path:9", "bipartite:1x6", "binary-tree:4"},
		randomSpec: func(n int, rng *rand.Rand) string {
			return chooseSpec(rng, formatSpec("tree", n), formatSpec("tree", n), formatSpec("caterpillar", n))
		},
		transform: limitDegreeToSix,
		monotone:  true,
	},
	construct.Polyhedral: {
		fixedSpecs: []string{"complete:4", "hypercube:3", "icosahedron", "dodecahedron", "wheel:7", "prism:7"},
		randomSpec: func(n int, rng *rand.Rand) string {
			n = min(n, 40) // larger graphs may exceed the coordinate range
			return chooseSpec(rng, formatSpec("triangulation", n), formatSpec("apollonian", n), formatSpec("halin", n),
				formatSpec("prism", max(3, n/2)))
		},
		connectedOnly: true,
	},
	construct.FourConnected: {
		fixedSpecs: []string{"complete:5", "complete:8", "bipartite:4x5", "icosahedron", "hypercube:4"},
		randomSpec: func(n int, rng *rand.Rand) string {
			return chooseSpec(rng, formatSpec("k-tree", n+2, 4), formatSpec("path-power", n+2, 5),
				fmt.Sprintf("torus:3x%d", 2+n/3))
		},
		connectedOnly: true,
		nonMemberSpec: "grid:3x3",
	},
	construct.ApexGraphs: {
		fixedSpecs: []string{"path:2", "complete:4", "bipartite:2x6", "grid:3x4", "icosahedron"},
		randomSpec: func(n int, rng *rand.Rand) string {
			return chooseSpec(rng, formatSpec("triangulation", n), formatSpec("halin", n),
				formatSpec("series-parallel", n), formatSpec("tree", n))
		},
		transform:             addApex,
		transformOneComponent: true,
		monotone:              true,
	},
	construct.VisibilityGraphs: {
		fixedSpecs: []string{"path:2", "complete:4", "complete:5", "complete:22", "bipartite:4x7", "bipartite:1x9"},
		randomSpec: func(n int, rng *rand.Rand) string {
			return chooseSpec(rng, formatSpec("triangulation", n), formatSpec("halin", n),
				formatSpec("series-parallel", n), formatSpec("tree", n))
		},
		monotone:      true,
		nonMemberSpec: "petersen",
	},
	construct.DAGs: {
		fixedSpecs: []string{"dag:2:1", "dag:3:3", "dag:4:6", "dag:8:28", "dag:12:8"},
		randomSpec: func(n int, rng *rand.Rand) string { return formatSpec("dag", n, chooseEdgeCount(n, rng)) },
		monotone:   true,
	},
}

func (c classSampler) generateSample(t *testing.T, family string, rng *rand.Rand) sample {
	t.Helper()
	seed := rng.Uint64N(1000)
	g, err := gen.Graph(gen.Prefix+family, seed)
	if err != nil {
		t.Fatal(err)
	}
	if c.transform != nil {
		g = c.transform(g, rng)
	}
	g = gen.Shuffle(g, rng)
	if c.directed { // Shuffle has reversed edges at random
		arcs := slices.Clone(g.Edges())
		for i := range arcs {
			arcs[i].Direction = model.Forward
		}
		g = g.WithEdges(arcs)
	}
	return sample{fmt.Sprintf("%s%s (seed %d, shuffled)", gen.Prefix, family, seed), g}
}

func limitDegreeToSix(g *model.Graph, _ *rand.Rand) *model.Graph {
	degree := make([]int, g.Order())
	return g.WithEdges(slices.DeleteFunc(slices.Clone(g.Edges()), func(e model.Edge) bool {
		degree[e.Source]++
		degree[e.Target]++
		return max(degree[e.Source], degree[e.Target]) > 6
	}))
}

// addApex returns g with a new vertex that is adjacent to each other vertex with probability 3/4.
func addApex(g *model.Graph, rng *rand.Rand) *model.Graph {
	edges := slices.Clone(g.Edges())
	for v := range g.Order() {
		if rng.IntN(4) > 0 {
			edges = append(edges, model.Edge{Source: v, Target: g.Order()})
		}
	}
	return model.NewGraph(g.Order()+1, edges)
}

// trivialMembers returns those of trivialSamples that are in the class.
func (c classSampler) trivialMembers() []sample {
	if c.connectedOnly {
		return nil
	}
	return trivialSamples()
}

// nonMembers returns graphs that are outside the class, unless it contains all graphs.
func (c classSampler) nonMembers(t *testing.T, rng *rand.Rand) []sample {
	samples := []sample{{"K_8 with a directed cycle", newCyclicClique()}}
	if c.nonMemberSpec != "" {
		samples[0] = classSampler{}.generateSample(t, c.nonMemberSpec, rng)
	}
	if c.connectedOnly {
		g := c.generateSample(t, c.fixedSpecs[0], rng).graph
		samples = append(append(samples, trivialSamples()...), sample{"two components", gen.Union(g, g)})
	}
	return samples
}

func trivialSamples() []sample {
	return []sample{
		{"no vertex", model.NewGraph(0, nil)},
		{"one vertex", model.NewGraph(1, nil)},
		{"no edge", model.NewGraph(5, nil)},
	}
}

func (c classSampler) generateFixedSamples(t *testing.T, rng *rand.Rand) []sample {
	var samples []sample
	for _, family := range c.fixedSpecs {
		samples = append(samples, c.generateSample(t, family, rng))
	}
	return samples
}

// generateRandomSamples returns count graphs of up to about maxVertices vertices. Where the class allows, a quarter are
// disconnected and a quarter have random edges deleted.
func (c classSampler) generateRandomSamples(t *testing.T, count, maxVertices int, rng *rand.Rand) []sample {
	samples := make([]sample, count)
	for i := range samples {
		n := 4 + rng.IntN(maxVertices-3)
		s := c.generateSample(t, c.randomSpec(n, rng), rng)
		switch {
		case i%4 == 2 && !c.connectedOnly:
			first, secondSampler := c.generateSample(t, c.randomSpec(max(4, n/2), rng), rng), c
			if c.transformOneComponent {
				secondSampler.transform = nil
			}
			second := secondSampler.generateSample(t, c.randomSpec(max(4, n/3), rng), rng)
			union := gen.Union(first.graph, model.NewGraph(rng.IntN(3), nil), second.graph)
			s = sample{first.name + " union " + second.name, gen.Shuffle(union, rng)}
		case i%4 == 3 && c.monotone:
			kept := slices.DeleteFunc(slices.Clone(s.graph.Edges()), func(model.Edge) bool { return rng.IntN(4) == 0 })
			s = sample{s.name + " with random edges deleted", s.graph.WithEdges(kept)}
		}
		samples[i] = s
	}
	return samples
}

// newCyclicClique returns an orientation of K_8 with a directed cycle, which few classes contain.
func newCyclicClique() *model.Graph {
	var arcs []model.Edge
	for v := range 8 {
		arcs = append(arcs, model.Edge{Source: v, Target: (v + 1) % 8, Direction: model.Forward})
		for w := v + 2; w < 8 && w-v < 7; w++ {
			arcs = append(arcs, model.Edge{Source: v, Target: w, Direction: model.Forward})
		}
	}
	return model.NewGraph(8, arcs)
}

// generatePoints returns n distinct points at a random offset from the origin: filling a cube, a line or a square, or
// sparse in a larger box.
func generatePoints(n int, rng *rand.Rand) []model.Point {
	ceilRoot := func(power int) (side int) {
		for cellCount := 0; cellCount < n; {
			side, cellCount = side+1, 1
			for range power {
				cellCount *= side
			}
		}
		return max(side, 1)
	}
	size := [][3]int{
		{ceilRoot(3), ceilRoot(3), ceilRoot(3)}, {ceilRoot(1), 1, 1}, {ceilRoot(2), ceilRoot(2), 1},
		{ceilRoot(2) + 3, ceilRoot(2) + 5, 7},
	}[rng.IntN(4)]
	rng.Shuffle(3, func(i, j int) { size[i], size[j] = size[j], size[i] })
	origin := model.Point{rng.Int64N(41) - 20, rng.Int64N(41) - 20, rng.Int64N(41) - 20}
	points := make([]model.Point, n)
	for i, cell := range rng.Perm(size[0] * size[1] * size[2])[:n] {
		points[i] = origin.Add(model.Point{
			int64(cell % size[0]), int64(cell / size[0] % size[1]), int64(cell / size[0] / size[1]),
		})
	}
	return points
}

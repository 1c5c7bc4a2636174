package gen

import (
	"errors"
	"fmt"
	"math"

	"grid3d/model"
)

var families = []Family{
	{"complete", ":N", "every two of N vertices joined", singleParameter("N", 1, 6, 30), completeSize, buildComplete},
	{"bipartite", ":AxB", "complete bipartite graph", sideParameters(1, 12, 3, 3), multipartiteSize, buildMultipartite},
	{
		"multipartite", ":AxBxC…", "complete multipartite graph with parts of these sizes",
		sideParameters(1, 8, 2, 2, 2), multipartiteSize, buildMultipartite,
	},
	{"path", ":N", "path on N vertices", singleParameter("N", 1, 10, 100), treeSize, buildPath},
	{"cycle", ":N", "cycle on N vertices", singleParameter("N", 3, 10, 100), cycleSize, buildCycle},
	{
		"wheel", ":N", "cycle on N vertices, and a hub joined to each",
		singleParameter("N", 3, 8, 40), wheelSize, buildWheel,
	},
	{
		"prism", ":N", "two cycles on N vertices, joined rung by rung",
		singleParameter("N", 3, 6, 40), prismSize, buildPrism,
	},
	{
		"path-power", ":N:K", "N vertices in a row, each joined to the next K",
		[]Parameter{{"N", 1, 20, 100}, {"K", 1, 3, 8}}, pathPowerSize, buildPathPower,
	},
	{"grid", ":AxB[xC]", "grid in two or three dimensions", sideParameters(1, 15, 5, 5, 1), gridSize, buildGrid},
	{
		"torus", ":AxB", "grid whose rows and columns close into cycles",
		sideParameters(3, 30, 12, 6), torusSize, buildTorus,
	},
	{"hypercube", ":D", "hypercube in D dimensions", singleParameter("D", 0, 4, 8), hypercubeSize, buildHypercube},
	singleGraphFamily("tetrahedron", "the Platonic solid with 4 vertices", buildComplete([]int{4}, nil)),
	singleGraphFamily("octahedron", "the Platonic solid with 6 vertices", buildMultipartite([]int{2, 2, 2}, nil)),
	singleGraphFamily("cube", "the Platonic solid with 8 vertices", buildHypercube([]int{3}, nil)),
	singleGraphFamily("icosahedron", "the Platonic solid with 12 vertices", buildIcosahedron()),
	singleGraphFamily("dodecahedron", "the Platonic solid with 20 vertices",
		buildGeneralisedPetersen([]int{10, 2}, nil)),
	singleGraphFamily("c60", "the fullerene C60, a truncated icosahedron", buildC60()),
	singleGraphFamily("petersen", "the Petersen graph", buildGeneralisedPetersen([]int{5, 2}, nil)),
	singleGraphFamily("heawood", "the Heawood graph", buildHeawood()),
	singleGraphFamily("moebius-kantor", "the Möbius–Kantor graph", buildGeneralisedPetersen([]int{8, 3}, nil)),
	{
		"petersen-family", ":K", "the Kth of the 7 least graphs that are always linked; 1 is K6, and 7 Petersen's",
		singleParameter("K", 1, 1, 7), petersenFamilySize, buildPetersenFamily,
	},
	{
		"generalised-petersen", ":N:K", "cycle on N vertices, with spokes to a star polygon of step K",
		[]Parameter{{"N", 3, 12, 30}, {"K", 1, 5, 14}}, generalisedPetersenSize, buildGeneralisedPetersen,
	},
	{
		"tree", ":N", "uniformly random tree on N vertices",
		singleParameter("N", 1, 40, 300), treeSize, buildRandomTree,
	},
	{
		"binary-tree", ":DEPTH", "complete binary tree; depth 0 is one vertex",
		singleParameter("DEPTH", 0, 4, 8), binaryTreeSize, buildBinaryTree,
	},
	{
		"caterpillar", ":N", "random path with leaves, N vertices in all",
		singleParameter("N", 1, 30, 200), treeSize, buildCaterpillar,
	},
	{
		"k-tree", ":N:K", "random K-tree: each new vertex joins a clique of K",
		[]Parameter{{"N", 1, 20, 200}, {"K", 1, 2, 6}}, pathPowerSize, buildKTree,
	},
	{
		"outerplanar", ":N", "random triangulated polygon, a maximal outerplanar graph",
		singleParameter("N", 1, 20, 200), outerplanarSize, buildOuterplanar,
	},
	{
		"series-parallel", ":N", "random series-parallel graph with poles 0 and 1",
		singleParameter("N", 2, 20, 200), seriesParallelSize, buildSeriesParallel,
	},
	{
		"flat-series-parallel", ":N", "random series-parallel graph that is flat with poles 0 and 1",
		singleParameter("N", 2, 20, 200), seriesParallelSize, buildFlatSeriesParallel,
	},
	{
		"halin", ":N", "random plane tree with a cycle through its leaves",
		singleParameter("N", 4, 24, 200), halinSize, buildHalin,
	},
	{
		"triangulation", ":N", "Delaunay triangulation of a large triangle and N − 3 random points inside it",
		singleParameter("N", 3, 40, 300), triangulationSize, buildDelaunay,
	},
	{
		"apollonian", ":N", "random Apollonian network: each new vertex splits a triangle",
		singleParameter("N", 3, 30, 300), triangulationSize, buildApollonian,
	},
	{
		"nested-triangles", ":K", "K triangles, each inside the last, and triangulated between",
		singleParameter("K", 1, 6, 50), nestedTrianglesSize, buildNestedTriangles,
	},
	{
		"random", ":N:M", "uniformly random graph with N vertices and M edges",
		[]Parameter{{"N", 1, 30, 200}, {"M", 0, 45, 400}}, randomSize, buildRandomGraph,
	},
	{
		"regular", ":N:D", "random graph with N vertices, all of degree D",
		[]Parameter{{"N", 2, 20, 200}, {"D", 1, 3, 8}}, regularSize, buildRandomRegular,
	},
	{
		"dag", ":N:M", "random directed acyclic graph with N vertices and M arcs",
		[]Parameter{{"N", 1, 16, 200}, {"M", 0, 24, 400}}, randomSize, buildRandomDAG,
	},
	{
		"nested-dag", ":N", "directed path on 2N vertices with N nested arcs, which needs volume N^1.5 upward",
		singleParameter("N", 1, 9, 100), nestedDAGSize, buildNestedDAG,
	},
}

func singleParameter(name string, minValue, defaultValue, maxValue int) []Parameter {
	return []Parameter{{name, minValue, defaultValue, maxValue}}
}

// sideParameters returns the parameters A, B, … with the given defaults and a common range.
func sideParameters(minValue, maxValue int, defaults ...int) (parameters []Parameter) {
	for i, value := range defaults {
		parameters = append(parameters, Parameter{string(rune('A' + i)), minValue, value, maxValue})
	}
	return parameters
}

// singleGraphFamily returns a family with no parameters. Its graph must have no isolated vertex.
func singleGraphFamily(name, description string, edges []model.Edge) Family {
	size := func([]float64) (float64, float64, error) {
		return float64(countVertices(edges)), float64(len(edges)), nil
	}
	return Family{name, "", description, nil, size, func([]int, *generator) []model.Edge { return edges }}
}

func countVertices(edges []model.Edge) (n int) {
	for _, e := range edges {
		n = max(n, e.Source+1, e.Target+1)
	}
	return n
}

func countPairs(n float64) float64 { return n * (n - 1) / 2 }

func completeSize(args []float64) (float64, float64, error) { return args[0], countPairs(args[0]), nil }

func multipartiteSize(parts []float64) (vertices, edges float64, err error) {
	for _, part := range parts {
		edges += vertices * part
		vertices += part
	}
	return vertices, edges, nil
}

// pathPowerSize is the size function of the families in which vertex i has min(i, K) earlier neighbours.
func pathPowerSize(args []float64) (float64, float64, error) {
	n, k := args[0], min(args[1], args[0])
	return n, countPairs(k) + (n-k)*k, nil
}

func gridSize(sides []float64) (vertices, edges float64, err error) {
	vertices = 1
	for _, side := range sides {
		edges = edges*side + vertices*(side-1)
		vertices *= side
	}
	return vertices, edges, nil
}

func hypercubeSize(args []float64) (float64, float64, error) {
	n := math.Exp2(args[0])
	return n, n * args[0] / 2, nil
}

func binaryTreeSize(args []float64) (float64, float64, error) {
	n := math.Exp2(args[0]+1) - 1
	return n, n - 1, nil
}

func randomSize(args []float64) (float64, float64, error) {
	n, m := args[0], args[1]
	if m > countPairs(n) {
		return 0, 0, fmt.Errorf("%.15g vertices have only %.15g pairs, so M is too large", n, math.Abs(countPairs(n)))
	}
	return n, m, nil
}

func regularSize(args []float64) (float64, float64, error) {
	n, d := args[0], args[1]
	switch {
	case d >= n:
		return 0, 0, errors.New("the degree D must be less than N")
	case math.Mod(n*d, 2) != 0:
		return 0, 0, errors.New("every edge has two ends, so N or D must be even")
	}
	return n, n * d / 2, nil
}

// linearSize returns the size function of a family whose vertex and edge counts are linear in its only parameter.
func linearSize(
	name string, minValue, vertices, extraVertices, edges, extraEdges float64,
) func([]float64) (float64, float64, error) {
	return func(args []float64) (float64, float64, error) {
		if args[0] < minValue {
			return 0, 0, fmt.Errorf("the size %s must be at least %g", name, minValue)
		}
		return vertices*args[0] + extraVertices, max(0, math.Ceil(edges*args[0]+extraEdges)), nil
	}
}

var (
	treeSize            = linearSize("N", 0, 1, 0, 1, -1)
	cycleSize           = linearSize("N", 3, 1, 0, 1, 0)
	outerplanarSize     = linearSize("N", 0, 1, 0, 2, -3)
	seriesParallelSize  = linearSize("N", 2, 1, 0, 1, -1)
	halinSize           = linearSize("N", 4, 1, 0, 1.5, 0)
	wheelSize           = linearSize("N", 3, 1, 1, 2, 0)
	prismSize           = linearSize("N", 3, 2, 0, 3, 0)
	triangulationSize   = linearSize("N", 3, 1, 0, 3, -6)
	nestedTrianglesSize = linearSize("K", 1, 3, 0, 9, -6)
	nestedDAGSize       = linearSize("N", 1, 2, 0, 3, -2)
)

func torusSize(sides []float64) (float64, float64, error) {
	if min(sides[0], sides[1]) < 3 {
		return 0, 0, errors.New("each side must be at least 3")
	}
	return sides[0] * sides[1], 2 * sides[0] * sides[1], nil
}

func generalisedPetersenSize(args []float64) (float64, float64, error) {
	if args[1] < 1 || 2*args[1] >= args[0] {
		return 0, 0, errors.New("the step K must be at least 1 and below N/2")
	}
	return 2 * args[0], 3 * args[0], nil
}

func petersenFamilySize(args []float64) (float64, float64, error) {
	if args[0] < 1 || args[0] > 7 {
		return 0, 0, errors.New("the number K must be from 1 to 7")
	}
	edges := buildPetersenFamily([]int{int(args[0])}, nil)
	return float64(countVertices(edges)), float64(len(edges)), nil
}

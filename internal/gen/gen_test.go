package gen

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/graph/simple"
	"gonum.org/v1/gonum/graph/topo"

	"grid3d/model"
)

func mustGraph(t *testing.T, spec string, seed uint64) *model.Graph {
	t.Helper()
	g, err := Graph(Prefix+spec, seed)
	if err != nil {
		t.Fatal(err)
	}
	return g
}

func TestFamiliesHaveExpectedOrderAndSize(t *testing.T) {
	for spec, want := range map[string][2]int{
		"complete:0": {0, 0}, "complete:1": {1, 0}, "complete:6": {6, 15}, "bipartite:3x4": {7, 12},
		"multipartite:2x2x2": {6, 12}, "path:5": {5, 4}, "cycle:5": {5, 5}, "path-power:10:3": {10, 24},
		"path-power:3:99999999999999999999": {3, 3}, "grid:3x4": {12, 17}, "grid:2×3×4": {24, 46}, "grid:0x5": {0, 0},
		"hypercube:0": {1, 0}, "hypercube:4": {16, 32}, "petersen": {10, 15}, "tree:30": {30, 29},
		"binary-tree:3": {15, 14}, "caterpillar:20": {20, 19}, "k-tree:20:3": {20, 54}, "k-tree:2:5": {2, 1},
		"k-tree:4:0": {4, 0}, "outerplanar:2": {2, 1}, "outerplanar:20": {20, 37}, "halin:4": {4, 6},
		"random:10:7": {10, 7}, "random:10:44": {10, 44}, "random:1:0": {1, 0}, "dag:10:30": {10, 30},
		"wheel:5": {6, 10}, "prism:4": {8, 12}, "torus:3x4": {12, 24}, "nested-dag:4": {8, 10}, "nested-dag:1": {2, 1},
		"triangulation:3": {3, 3}, "triangulation:500": {500, 1494}, "apollonian:30": {30, 84},
		"nested-triangles:4": {12, 30},
	} {
		if g := mustGraph(t, spec, 1); [2]int{g.Order(), g.Size()} != want {
			t.Errorf("%s has %d vertices and %d edges, want %v", spec, g.Order(), g.Size(), want)
		}
	}
}

func TestGraphRejectsInvalidSpecs(t *testing.T) {
	for spec, want := range map[string]string{
		"complete:10000000": "edges are too many", "path:1000000000000": "vertices are too many",
		"hypercube:9999": "too many", "grid:4294967296x4294967296": "too many", "cycle:2": "at least 3",
		"grid:5": "write gen:grid:AxB[xC]", "path:-1": "not a whole number", "path:2.5": "not a whole number",
		"petersen:3": "too many numbers", "random:4:7": "only 6 pairs", "regular:5:3": "even",
		"wheel:2": "at least 3", "torus:2x9": "at least 3", "petersen-family:8": "1 to 7",
		"generalised-petersen:6:3": "below N/2", "cubic": "did you mean cube",
	} {
		if _, err := Graph(Prefix+spec, 1); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want %q", spec, err, want)
		}
	}
}

func TestSeedDeterminesGraph(t *testing.T) {
	for _, spec := range []string{"tree:40", "random:40:60", "regular:40:3", "halin:40", "flat-series-parallel:40"} {
		first := mustGraph(t, spec, 1).Edges()
		if !slices.Equal(first, mustGraph(t, spec, 1).Edges()) || slices.Equal(first, mustGraph(t, spec, 2).Edges()) {
			t.Errorf("%s must give equal graphs for equal seeds, and different graphs otherwise", spec)
		}
	}
}

func TestRegularHasUniformDegree(t *testing.T) {
	for n := 1; n < 14; n++ {
		for d := 0; d < n; d += 1 + n%2 {
			g := mustGraph(t, fmt.Sprintf("regular:%d:%d", n, d), 3)
			for v := range n {
				if g.Degree(v) != d {
					t.Fatalf("regular:%d:%d has a vertex of degree %d", n, d, g.Degree(v))
				}
			}
		}
	}
}

func TestFamiliesAreConnected(t *testing.T) {
	for _, name := range []string{
		"tree", "caterpillar", "outerplanar", "series-parallel", "flat-series-parallel", "halin",
	} {
		for n := 4; n < 60; n++ {
			g := mustGraph(t, fmt.Sprintf("%s:%d", name, n), uint64(n))
			if len(topo.ConnectedComponents(g.Gonum())) != 1 {
				t.Fatalf("%s:%d is not connected", name, n)
			}
			for v := range n {
				if name == "halin" && g.Degree(v) < 3 {
					t.Fatalf("halin:%d has a vertex of degree %d", n, g.Degree(v))
				}
			}
		}
	}
}

func TestShuffledDAGStaysAcyclic(t *testing.T) {
	g := Shuffle(Union(mustGraph(t, "dag:30:200", 1), mustGraph(t, "dag:10:40", 2)), rand.New(rand.NewPCG(1, 1)))
	arcs := simple.NewDirectedGraph()
	for _, e := range g.Edges() {
		if e.Direction == model.Forward {
			arcs.SetEdge(simple.Edge{F: simple.Node(e.Source), T: simple.Node(e.Target)})
		}
	}
	if _, err := topo.Sort(arcs); err != nil || arcs.Edges().Len() != 240 || g.Order() != 40 {
		t.Errorf("%d vertices, %d arcs, %v", g.Order(), arcs.Edges().Len(), err)
	}
}

// component is a two-terminal part of a series-parallel graph.
type component struct {
	parallel, startsWithEdge, endsWithEdge bool
	depth                                  int // of nested parallel components
}

// reduceSeriesParallel applies series and parallel reductions until g is one edge between 0 and 1, and reports whether
// g is flat.
func reduceSeriesParallel(t *testing.T, g *model.Graph) (root component, flat bool) {
	parts := map[[2]int]component{}
	for _, e := range g.Edges() {
		parts[[2]int{e.Source, e.Target}] = component{startsWithEdge: true, endsWithEdge: true}
	}
	flat = true
	branchDepth := func(c component) int {
		if c.parallel {
			return c.depth
		}
		flat = flat && c.startsWithEdge && c.endsWithEdge
		return c.depth + 1
	}
	for prevCount := 0; prevCount != len(parts); {
		prevCount = len(parts)
		for v := 2; v < g.Order(); v++ {
			var in, out [][2]int
			for ends := range parts {
				if ends[1] == v {
					in = append(in, ends)
				} else if ends[0] == v {
					out = append(out, ends)
				}
			}
			if len(in) != 1 || len(out) != 1 {
				continue
			}
			a, b, ends := parts[in[0]], parts[out[0]], [2]int{in[0][0], out[0][1]}
			delete(parts, in[0])
			delete(parts, out[0])
			combined := component{
				startsWithEdge: a.startsWithEdge, endsWithEdge: b.endsWithEdge, depth: max(a.depth, b.depth),
			}
			if sibling, ok := parts[ends]; ok {
				combined = component{parallel: true, depth: max(branchDepth(sibling), branchDepth(combined))}
			}
			parts[ends] = combined
		}
	}
	if len(parts) != 1 {
		t.Fatal("not series-parallel")
	}
	return parts[[2]int{0, 1}], flat
}

func TestSeriesParallelFlatnessAndDepth(t *testing.T) {
	nested := 0
	for n := 2; n < 100; n++ {
		root, flat := reduceSeriesParallel(t, mustGraph(t, fmt.Sprintf("flat-series-parallel:%d", n), uint64(n)))
		if !flat || n >= 60 && root.depth < 6 {
			t.Errorf("n = %d: flat %t, depth %d", n, flat, root.depth)
		}
		if _, flat := reduceSeriesParallel(t, mustGraph(t, fmt.Sprintf("series-parallel:%d", n), uint64(n))); !flat {
			nested++
		}
	}
	if nested == 0 {
		t.Error("every general series-parallel graph was flat")
	}
}

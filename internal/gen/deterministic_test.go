package gen

import (
	"fmt"
	"slices"
	"testing"

	gonumgen "gonum.org/v1/gonum/graph/graphs/gen"
	"gonum.org/v1/gonum/graph/simple"
	"gonum.org/v1/gonum/graph/topo"

	"grid3d/model"
)

// computeGirth returns the length of a shortest cycle of g.
func computeGirth(g *model.Graph) int {
	minLength := g.Order()
	for root := range g.Order() {
		depth, parent := map[int]int{root: 0}, map[int]int{root: root}
		for queue := []int{root}; len(queue) > 0; queue = queue[1:] {
			v := queue[0]
			for _, w := range g.Neighbours(v) {
				if _, seen := depth[w]; !seen {
					depth[w], parent[w], queue = depth[v]+1, v, append(queue, w)
				} else if parent[v] != w {
					minLength = min(minLength, depth[v]+depth[w]+1)
				}
			}
		}
	}
	return minLength
}

func sortedDegrees(g *model.Graph) (list []int) {
	for v := range g.Order() {
		list = append(list, g.Degree(v))
	}
	slices.Sort(list)
	return list
}

func TestNamedGraphsHaveExpectedDegreeAndGirth(t *testing.T) {
	for name, want := range map[string]struct{ order, degree, girth int }{
		"tetrahedron": {4, 3, 3}, "octahedron": {6, 4, 3}, "cube": {8, 3, 4}, "icosahedron": {12, 5, 3},
		"dodecahedron": {20, 3, 5}, "c60": {60, 3, 5}, "petersen": {10, 3, 5}, "heawood": {14, 3, 6},
		"moebius-kantor": {16, 3, 6}, "petersen-family:1": {6, 5, 3}, "petersen-family:7": {10, 3, 5},
	} {
		g := mustGraph(t, name, 1)
		if !slices.Equal(sortedDegrees(g), slices.Repeat([]int{want.degree}, want.order)) ||
			computeGirth(g) != want.girth {
			t.Errorf("%s has degrees %v and girth %d", name, sortedDegrees(g), computeGirth(g))
		}
	}
}

func TestPetersenFamilyHasSevenMembers(t *testing.T) {
	seen := map[string]bool{}
	for k := 1; k <= 7; k++ {
		g := mustGraph(t, fmt.Sprint("petersen-family:", k), 1)
		if g.Size() != 15 || seen[fmt.Sprint(sortedDegrees(g))] {
			t.Errorf("member %d has degrees %v", k, sortedDegrees(g))
		}
		seen[fmt.Sprint(sortedDegrees(g))] = true
	}
}

func TestDefaultParametersGiveNonEmptyGraph(t *testing.T) {
	for _, family := range Families() {
		spec := family.Name
		for _, p := range family.Parameters {
			spec += fmt.Sprint(":", p.Default)
			if p.Default < p.Min || p.Default > p.Max {
				t.Errorf("%s has the parameter %+v", family.Name, p)
			}
		}
		if g := mustGraph(t, spec, 1); g.Size() == 0 {
			t.Errorf("%s has no edge", spec)
		}
	}
}

// Random Delaunay triangulations have few vertices of high degree, unlike Apollonian networks.
func TestTriangulationHasFewHighDegrees(t *testing.T) {
	if list := sortedDegrees(mustGraph(t, "triangulation:3000", 1)); list[0] < 3 || list[len(list)-4] > 14 {
		t.Errorf("the degrees run from %d to %v", list[0], list[len(list)-4:])
	}
}

func TestFixedFamiliesAgreeWithGonum(t *testing.T) {
	const n = 15
	ids := gonumgen.IDRange{First: 0, Last: n - 1}
	for spec, build := range map[string]func(*simple.UndirectedGraph){
		"complete:15":   func(g *simple.UndirectedGraph) { gonumgen.Complete(g, ids) },
		"path:15":       func(g *simple.UndirectedGraph) { gonumgen.Path(g, ids) },
		"cycle:15":      func(g *simple.UndirectedGraph) { gonumgen.Cycle(g, ids) },
		"binary-tree:3": func(g *simple.UndirectedGraph) { gonumgen.Tree(g, 2, ids) },
		"bipartite:1x14": func(g *simple.UndirectedGraph) {
			gonumgen.Star(g, 0, gonumgen.IDRange{First: 1, Last: n - 1})
		},
	} {
		want := simple.NewUndirectedGraph()
		build(want)
		if got := mustGraph(t, spec, 1); !topo.Equal(got.Gonum(), want) {
			t.Errorf("%s differs from gonum's graph: %v", spec, got.Edges())
		}
	}
}

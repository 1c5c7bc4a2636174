package planarbook

import (
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"

	"grid3d/algos/internal/theory/planarity"
	"grid3d/internal/gen"
	"grid3d/internal/testutil/corpus"
	"grid3d/model"
)

// checkBook returns an error unless l is a book embedding of g in at most maxPages pages. It simulates a stack for each
// page.
func checkBook(g *model.Graph, l model.OrderedLayout, maxPages int) error {
	rank := slices.Repeat([]int{-1}, g.Order())
	for i, v := range l.Order {
		rank[v] = i
	}
	if len(l.Order) != g.Order() || slices.Contains(rank, -1) {
		return fmt.Errorf("order %v is not a permutation of %d vertices", l.Order, g.Order())
	}
	pages := make([][][2]int, maxPages)
	for i, e := range g.Edges() {
		page, a, b := l.PartOf[i], rank[e.Source], rank[e.Target]
		if page < 0 || page >= maxPages {
			return fmt.Errorf("edge %v has page %d, want 0 to %d", e, page, maxPages-1)
		}
		pages[page] = append(pages[page], [2]int{min(a, b), -max(a, b)})
	}
	for page, spans := range pages {
		slices.SortFunc(spans, func(a, b [2]int) int { return slices.Compare(a[:], b[:]) })
		var openEnds []int
		for _, span := range spans {
			left, right := span[0], -span[1]
			for len(openEnds) > 0 && openEnds[len(openEnds)-1] <= left {
				openEnds = openEnds[:len(openEnds)-1]
			}
			if len(openEnds) > 0 && openEnds[len(openEnds)-1] < right {
				return fmt.Errorf("the edge from position %d to %d has a crossing on page %d", left, right, page)
			}
			openEnds = append(openEnds, right)
		}
	}
	return nil
}

func triangulate(t testing.TB, g *model.Graph) planarity.Triangulation {
	t.Helper()
	triangulation, err := planarity.NewTriangulation(t.Context(), g)
	if err != nil {
		t.Fatal(err)
	}
	return triangulation
}

func checkFourPages(t *testing.T, name string, triangulation planarity.Triangulation) {
	t.Helper()
	l, err := EmbedInFourPages(t.Context(), triangulation)
	if err == nil {
		err = checkBook(triangulation.Graph, l, 4)
	}
	if err != nil {
		t.Fatalf("%s, from dart %d: %v", name, triangulation.Outer, err)
	}
}

// generatePlanarGraph returns a random triangulation that is mixed by edge flips, which create chords and cut vertices
// within levels. Random faces are then stacked, which creates separating triangles.
func generatePlanarGraph(n int, rng *rand.Rand) *model.Graph {
	apex := map[[2]int]int{} // by dart: the third vertex of its face
	var darts [][2]int       // includes deleted ones
	addFace := func(a, b, c int) {
		apex[[2]int{a, b}], apex[[2]int{b, c}], apex[[2]int{c, a}] = c, a, b
		darts = append(darts, [2]int{a, b}, [2]int{b, c}, [2]int{c, a})
	}
	addFace(0, 1, 2)
	addFace(2, 1, 0)
	flipsPerVertex, lastFlipOrder := rng.IntN(12), n-rng.IntN(2*n/3)
	for v := 3; v < n; {
		d := darts[rng.IntN(len(darts))]
		c, exists := apex[d]
		if !exists {
			continue
		}
		a, b, opposite := d[0], d[1], apex[[2]int{d[1], d[0]}]
		if v > lastFlipOrder || rng.IntN(1+flipsPerVertex) == 0 {
			addFace(a, b, v)
			addFace(b, c, v)
			addFace(c, a, v)
			v++
		} else if _, adjacent := apex[[2]int{c, opposite}]; !adjacent && c != opposite {
			delete(apex, d)
			delete(apex, [2]int{b, a})
			addFace(c, a, opposite)
			addFace(opposite, b, c)
		}
	}
	var edges []model.Edge
	for _, d := range darts {
		if _, exists := apex[d]; exists {
			edges = append(edges, model.Edge{Source: d[0], Target: d[1]})
		}
	}
	return model.NewGraph(n, edges)
}

// deleteRandomEdges returns g without each edge with the given probability.
func deleteRandomEdges(g *model.Graph, probability float64, rng *rand.Rand) *model.Graph {
	return model.NewGraph(g.Order(),
		slices.DeleteFunc(slices.Clone(g.Edges()), func(model.Edge) bool { return rng.Float64() < probability }))
}

func TestEmbedInFourPagesHasNoCrossingOnRandomPlanarGraphs(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	for i := range 600 {
		g := generatePlanarGraph(3+rng.IntN(1+i), rng)
		if i%3 == 0 {
			g = deleteRandomEdges(g, rng.Float64(), rng)
		}
		triangulation := triangulate(t, g)
		for range 4 {
			checkFourPages(t, fmt.Sprint("graph ", i), triangulation)
			triangulation.Outer = planarity.Dart(rng.IntN(int(triangulation.DartCount())))
		}
	}
}

func TestEmbedInFourPagesHandlesDeepNestingAndHighDegrees(t *testing.T) {
	for _, family := range []string{
		"nested-triangles:5000", "apollonian:5000", "triangulation:5000", "bipartite:2x5000", "wheel:5000",
		"bipartite:1x5000",
		"grid:70x70",
	} {
		checkFourPages(t, family, triangulate(t, corpus.ShuffledGraph(t, family, 1)))
	}
}

func TestEmbedInFourPagesStopsWhenCancelled(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	_, err := EmbedInFourPages(ctx, triangulate(t, corpus.FamilyGraph(t, "triangulation:50", 1)))
	if !errors.Is(err, context.Canceled) {
		t.Errorf("got error %v, want %v", err, context.Canceled)
	}
}

func TestFindTwoPagesSucceedsOnRandomTriangulationsAndSubgraphs(t *testing.T) {
	rng := rand.New(rand.NewPCG(2, 2))
	for seed := range uint64(40) {
		g := corpus.ShuffledGraph(t, fmt.Sprint("triangulation:", []int{8, 60, 150, 400}[seed%4]), seed)
		if seed >= 28 {
			g = gen.Shuffle(deleteRandomEdges(g, rng.Float64(), rng), rng)
		}
		l, ok := FindTwoPages(t.Context(), triangulate(t, g), 0)
		if !ok {
			t.Errorf("seed %d: no embedding found for %d vertices and %d edges", seed, g.Order(), g.Size())
		} else if err := checkBook(g, l, 2); err != nil {
			t.Errorf("seed %d: %v", seed, err)
		}
	}
}

func TestFindTwoPagesSucceedsOnNestedTriangles(t *testing.T) {
	g := corpus.ShuffledGraph(t, "nested-triangles:50", 1)
	l, ok := FindTwoPages(t.Context(), triangulate(t, g), 0)
	if !ok {
		t.Fatal("no embedding found")
	}
	if err := checkBook(g, l, 2); err != nil {
		t.Error(err)
	}
}

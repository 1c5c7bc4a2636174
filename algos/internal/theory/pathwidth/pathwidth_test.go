package pathwidth

import (
	"context"
	"fmt"
	"math/bits"
	"math/rand/v2"
	"reflect"
	"slices"
	"testing"

	"grid3d/algos/internal/theory/graphalg"
	"grid3d/internal/budget"
	"grid3d/internal/gen"
	"grid3d/internal/testutil/corpus"
	"grid3d/internal/testutil/oracle"
	"grid3d/model"
)

func newRandomGraph(t testing.TB, seed uint64, maxOrder int) *model.Graph {
	rng := rand.New(rand.NewPCG(seed, 3))
	n := 2 + rng.IntN(maxOrder-1)
	return corpus.ShuffledGraph(t, fmt.Sprintf("random:%d:%d", n, 1+rng.IntN(min(3*n, n*(n-1)/2))), seed)
}

// solveBySubsetDP returns the vertex separation number of g, by dynamic programming over vertex subsets.
func solveBySubsetDP(g *model.Graph) int {
	neighbourMask := make([]int, g.Order())
	for _, e := range g.Edges() {
		neighbourMask[e.Source] |= 1 << e.Target
		neighbourMask[e.Target] |= 1 << e.Source
	}
	width := make([]int, 1<<g.Order())
	for set := 1; set < len(width); set++ {
		boundarySize, prefixWidth := 0, g.Order()
		for v := range neighbourMask {
			if set>>v&1 == 1 {
				boundarySize += min(neighbourMask[v]&^set, 1)
				prefixWidth = min(prefixWidth, width[set^1<<v])
			}
		}
		width[set] = max(boundarySize, prefixWidth)
	}
	return width[len(width)-1]
}

func checkResult(t testing.TB, g *model.Graph, r Result) {
	t.Helper()
	if !slices.Equal(slices.Sorted(slices.Values(r.Order)), graphalg.Identity(g.Order())) {
		t.Fatalf("%v is not an order of the vertices", r.Order)
	}
	if width := VertexSeparation(g, r.Order); width != r.Upper || r.Lower > r.Upper {
		t.Fatalf("the bounds are %d and %d, and the order has width %d", r.Lower, r.Upper, width)
	}
}

func TestExactAndBoundsAgreeWithSubsetDP(t *testing.T) {
	for seed := range uint64(500) {
		g := newRandomGraph(t, seed, 15)
		want := solveBySubsetDP(g)
		exact := Exact(t.Context(), g, nil)
		bounds, _ := Bounds(t.Context(), g)
		checkResult(t, g, exact)
		checkResult(t, g, bounds)
		if exact.Lower != want || exact.Upper != want || bounds.Lower > want {
			t.Fatalf("seed %d: exact %v, bounds %v, want %d", seed, exact, bounds, want)
		}
	}
}

// In Exact the heuristic solves most inputs first, so the exhaustive search is tested directly, with several bit set
// sizes.
func TestExhaustiveSearchAgreesWithSubsetDP(t *testing.T) {
	for seed := range uint64(300) {
		for _, c := range newProblem(newRandomGraph(t, seed, 15)).components {
			want := solveBySubsetDP(c.g)
			for _, s := range []searcher{
				newSearcher(c.g), newSearchSpace[[2]uint64](c.g), newSearchSpace[[16]uint64](c.g),
			} {
				stepBudget := budget.New(t.Context(), maxExactSteps)
				if want > 0 && s.searchExhaustively(want-1, stepBudget) != nil {
					t.Fatalf("seed %d: found an ordering of width less than %d", seed, want)
				}
				moves := s.searchExhaustively(want, stepBudget)
				if moves == nil || runSweep(c.g, moves, followGuide, noWidthLimit).width != want {
					t.Fatalf("seed %d: the moves %v do not give width %d", seed, moves, want)
				}
			}
		}
	}
}

func TestExactMatchesKnownPathwidths(t *testing.T) {
	for family, want := range map[string]int{
		"petersen": 5, "hypercube:4": 7, "grid:7x7": 7, "grid:4x40": 4, "grid:3x150": 3, "bipartite:6x9": 6,
		"complete:30": 29,
	} {
		g := corpus.ShuffledGraph(t, family, 1)
		r := Exact(t.Context(), g, nil)
		checkResult(t, g, r)
		if r.Lower != want || r.Upper != want {
			t.Errorf("%s: bounds [%d, %d], want %d", family, r.Lower, r.Upper, want)
		}
	}
}

func TestHeuristicIsExactOnTrees(t *testing.T) {
	for seed := range uint64(300) {
		g := corpus.ShuffledGraph(t, fmt.Sprint("tree:", 2+seed/2), seed)
		r, _ := Heuristic(t.Context(), g)
		checkResult(t, g, r)
		if r.Lower != r.Upper ||
			newSearcher(g).searchExhaustively(r.Lower-1, budget.New(t.Context(), maxExactSteps)) != nil {
			t.Fatalf("seed %d: the bounds %d and %d are not the path-width", seed, r.Lower, r.Upper)
		}
	}
	for depth := 1; depth <= 14; depth++ {
		g := corpus.ShuffledGraph(t, fmt.Sprint("binary-tree:", depth), 1)
		r, _ := Heuristic(t.Context(), g)
		checkResult(t, g, r)
		if r.Upper != bits.Len(uint(g.Order()))/2 {
			t.Errorf("the binary tree of depth %d has width %d", depth, r.Upper)
		}
	}
}

func TestHeuristicIsExactOnSimpleFamilies(t *testing.T) {
	for family, want := range map[string]int{
		"caterpillar:9": 1, "caterpillar:1500": 1, "bipartite:1x40": 1, "path:2": 1,
		"cycle:3": 2, "cycle:1500": 2, "path-power:1500:4": 4, "grid:20x70": 20,
	} {
		for seed := range uint64(15) {
			g := gen.Union(corpus.ShuffledGraph(t, family, seed),
				corpus.ShuffledGraph(t, "caterpillar:20", seed))
			r, _ := Heuristic(t.Context(), g)
			checkResult(t, g, r)
			if r.Upper != want {
				t.Fatalf("%s, seed %d: width %d, want %d", family, seed, r.Upper, want)
			}
		}
	}
}

func TestHeuristicIsLogarithmicOnSmallTreewidth(t *testing.T) {
	for family, treewidth := range map[string]int{"series-parallel:20000": 2, "k-tree:20000:3": 3, "halin:20000": 3} {
		g := corpus.ShuffledGraph(t, family, 1)
		r, _ := Heuristic(t.Context(), g)
		checkResult(t, g, r)
		if r.Upper > treewidth*bits.Len(uint(g.Order())) {
			t.Errorf("%s: width %d exceeds treewidth · log₂ n", family, r.Upper)
		}
	}
}

func TestExactReturnsBestBoundsWhenCancelled(t *testing.T) {
	g := corpus.ShuffledGraph(t, "random:150:500", 1)
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	var reported []Result
	r := Exact(ctx, g, func(r Result) {
		reported = append(reported, r)
		if len(reported) == 2 {
			cancel()
		}
	})
	checkResult(t, g, r)
	if r.Lower == r.Upper || !reflect.DeepEqual(r, reported[len(reported)-1]) {
		t.Errorf("got bounds %d and %d after %d reports", r.Lower, r.Upper, len(reported))
	}
	checkResult(t, g, Exact(ctx, g, nil))
}

func TestLayoutUsesSeparationPlusOneTracks(t *testing.T) {
	for seed := range uint64(200) {
		g := newRandomGraph(t, seed, 25)
		order := rand.New(rand.NewPCG(seed, 1)).Perm(g.Order())
		layout := Layout(g, order)
		if err := oracle.CheckLayout(g, layout, true); err != nil || len(layout) != VertexSeparation(g, order)+1 {
			t.Fatalf("seed %d: %d tracks, %v", seed, len(layout), err)
		}
	}
}

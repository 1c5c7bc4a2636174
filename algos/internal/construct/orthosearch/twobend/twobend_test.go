package twobend

import (
	"context"
	"math/rand/v2"
	"reflect"
	"slices"
	"strings"
	"testing"

	"grid3d/internal/budget"
	"grid3d/internal/gen"
	"grid3d/internal/testutil/corpus"
	"grid3d/internal/testutil/oracle"
	"grid3d/model"
)

const testSteps = 100_000_000

func TestDrawingsAreValidWithAtMostTwoBends(t *testing.T) {
	for _, families := range []string{
		"complete:7", "bipartite:6x6", "regular:12:6", "regular:30:6", "regular:16:3", "grid:3x3x3", "path:1", "path:2",
		"complete:7 path:1 path:1 cycle:3 bipartite:1x6", "",
	} {
		for seed := range uint64(3) {
			var components []*model.Graph
			for family := range strings.FieldsSeq(families) {
				components = append(components, corpus.FamilyGraph(t, family, seed))
			}
			d := FindDrawing(budget.New(t.Context(), testSteps), gen.Union(components...), seed)
			if d == nil {
				t.Fatalf("%q, seed %d: no drawing in %d steps", families, seed, testSteps)
			}
			if err := oracle.CheckDrawing(d); err != nil || !d.Constraints.Orthogonal {
				t.Errorf("%q, seed %d: %v; orthogonal: %v", families, seed, err, d.Constraints.Orthogonal)
			}
			if slices.ContainsFunc(d.Edges, func(e model.Route) bool { return len(e.Bends) > 2 }) {
				t.Errorf("%q, seed %d: an edge has more than 2 bends", families, seed)
			}
		}
	}
}

func TestSeedDeterminesDrawing(t *testing.T) {
	g := corpus.FamilyGraph(t, "regular:12:6", 1)
	draw := func(seed uint64) *model.Drawing { return FindDrawing(budget.New(t.Context(), testSteps), g, seed) }
	if first := draw(1); !reflect.DeepEqual(first, draw(1)) || reflect.DeepEqual(first, draw(2)) {
		t.Error("want equal drawings for equal seeds only")
	}
}

func TestExhaustedBudgetGivesNoDrawing(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	for name, b := range map[string]*budget.Budget{
		"step limit": budget.New(t.Context(), 1000), "cancellation": budget.New(ctx, budget.NoLimit),
	} {
		if FindDrawing(b, corpus.FamilyGraph(t, "regular:200:6", 1), 1) != nil {
			t.Errorf("%s did not stop the search", name)
		}
	}
}

func TestIncrementalCrossingsMatchAllPairs(t *testing.T) {
	g, rng := corpus.FamilyGraph(t, "regular:10:6", 1), rand.New(rand.NewPCG(1, 1))
	// With weights of 0, every move is accepted.
	s := search{state: newState(budget.New(t.Context(), testSteps), g, rng), rng: rng, weights: make([]int64, g.Size())}
	for i := range 2000 {
		s.tryMove(s.sampleMove(&s.edges[rng.IntN(g.Size())]))
		if i%100 == 0 {
			s.spacePlanesEvenly()
		}
		for e, a := range s.edges {
			var want []int32
			for f, b := range s.edges {
				if e != f && a.violations == 0 && b.violations == 0 && a.crosses(&b) {
					want = append(want, int32(f))
				}
			}
			got, isFaulty := slices.Sorted(slices.Values(s.crossings[e])), slices.Contains(s.faultyEdges, int32(e))
			if !slices.Equal(got, want) || isFaulty != (len(want) > 0 || s.lookUpViolations(&a) > 0) {
				t.Fatalf("move %d: edge %d crosses %v, want %v; faulty: %v", i, e, got, want, isFaulty)
			}
		}
	}
}

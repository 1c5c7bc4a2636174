package graphalg

import (
	"testing"

	"grid3d/internal/gen"
)

func TestMinDegreeBoundsEqualTreewidth(t *testing.T) {
	for family, want := range map[string]int{
		"gen:tree:50": 1, "gen:cycle:9": 2, "gen:series-parallel:200": 2,
		"gen:k-tree:60:5": 5, "gen:complete:7": 6, "gen:petersen": 4, "gen:grid:3x3": 3,
	} {
		g, err := gen.Graph(family, 1)
		if err != nil {
			t.Fatal(err)
		}
		merges, lower := ContractMinDegree(t.Context(), g)
		e, ok := EliminateMinDegree(t.Context(), g, 10_000)
		if !ok || lower != want || e.Width != want {
			t.Errorf("%s: bounds %d and %d, want %d", family, lower, e.Width, want)
		}
		for mergeCount := range len(merges) + 1 {
			if order := Minor(g, merges[:mergeCount]).Order(); order != g.Order()-mergeCount {
				t.Fatalf("%s: %d merges leave %d vertices", family, mergeCount, order)
			}
		}
	}
}

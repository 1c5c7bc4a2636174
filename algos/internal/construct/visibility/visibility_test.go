package visibility

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"grid3d/algos/internal/conformance"
	"grid3d/algos/internal/construct"
	"grid3d/internal/gen"
	"grid3d/internal/testutil/corpus"
	"grid3d/model"
)

func generateShuffledUnion(t testing.TB, families ...string) *model.Graph {
	var components []*model.Graph
	for _, family := range families {
		components = append(components, corpus.FamilyGraph(t, family, 1))
	}
	return gen.Shuffle(gen.Union(components...), rand.New(rand.NewPCG(1, 2)))
}

func buildAndCountHeights(t testing.TB, g *model.Graph) int64 {
	return conformance.BuildValid(t, Entries()[0], construct.Input{Graph: g}).Drawing.Size()[model.Z]
}

func TestBuildDrawsComponentsOfEveryKind(t *testing.T) {
	for n := 1; n <= maxKnownCompleteOrder; n++ {
		buildAndCountHeights(t, generateShuffledUnion(t, fmt.Sprint("complete:", n), fmt.Sprintf("bipartite:%dx3", n),
			"wheel:6", "path:1"))
	}
}

func TestBuildDrawsSubgraphsOfTriangulations(t *testing.T) {
	rng := rand.New(rand.NewPCG(3, 4))
	for n := 4; n < 80; n++ {
		g := generateShuffledUnion(t, fmt.Sprint("triangulation:", n))
		buildAndCountHeights(t, g.WithEdges(slices.DeleteFunc(slices.Clone(g.Edges()), func(model.Edge) bool {
			return rng.IntN(8) <= n%5
		})))
	}
}

func TestBuildReusesHeights(t *testing.T) {
	for family, maxHeights := range map[string]int64{
		"bipartite:1x50": 2, "bipartite:9x9": 2, "binary-tree:6": 7, "path:21": 11, "grid:12x12": 48,
	} {
		if got := buildAndCountHeights(t, generateShuffledUnion(t, family)); got > maxHeights {
			t.Errorf("%s: %d heights, want at most %d", family, got, maxHeights)
		}
	}
}

func TestRefusalsStateKnownResults(t *testing.T) {
	for family, want := range map[string]string{
		"complete:23": "no drawing is known", "complete:56": "no drawing exists", "petersen": "subdivided K_3,3",
	} {
		err := check(t.Context(), construct.Input{Graph: generateShuffledUnion(t, "complete:6", family)})
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: error = %v, want one containing %q", family, err, want)
		}
	}
}

func BenchmarkVisibility(b *testing.B) {
	for _, family := range []string{
		"triangulation:33336", "grid:224x224", "tree:100001", "cycle:100000", "bipartite:316x316", "bipartite:1x100000",
		"outerplanar:50000", "caterpillar:100001",
	} {
		b.Run(family, func(b *testing.B) {
			g := generateShuffledUnion(b, family)
			for b.Loop() {
				b.ReportMetric(float64(buildAndCountHeights(b, g)), "heights")
			}
		})
	}
}

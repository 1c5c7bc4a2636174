package thickness

import (
	"fmt"
	"math/rand/v2"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"grid3d/algos/internal/conformance"
	"grid3d/algos/internal/construct"
	"grid3d/algos/internal/linearlayout"
	"grid3d/formats"
	"grid3d/internal/gen"
	"grid3d/internal/testutil/corpus"
	"grid3d/model"
)

func buildVerified(t testing.TB, g *model.Graph) *construct.Result {
	t.Helper()
	return conformance.BuildValid(t, newLayersEntry(), construct.Input{Graph: g, Seed: 1})
}

func countLayers(result *construct.Result) int { return int(result.Drawing.Size()[model.Z]) }

func TestLayersReachKnownThicknesses(t *testing.T) {
	for family, want := range map[string]int{
		"triangulation:200": 1, "tree:50": 1, "complete:4": 1, "petersen": 2, "regular:300:3": 2, "regular:300:4": 2,
		"complete:8": 2, "complete:12": 3, "complete:16": 4, "bipartite:4x60": 2, "bipartite:5x5": 2,
		"multipartite:4x4x2": 2,
	} {
		g := gen.Union(corpus.ShuffledGraph(t, family, 1), model.NewGraph(2, nil),
			corpus.FamilyGraph(t, "grid:3x3", 1))
		if result := buildVerified(t, g); countLayers(result) != want || !result.Objective.IsOptimal() {
			t.Errorf("%s: want %d layers, proved optimal; facts = %v", family, want, result.Facts)
		}
	}
}

func TestCompleteGraphsUseNOverFourLayers(t *testing.T) {
	for n := 1; n <= 60; n += 1 + n/14 {
		result := buildVerified(t, corpus.ShuffledGraph(t, fmt.Sprint("complete:", n), 1))
		if countLayers(result) != construct.CeilDiv(n, 4) || n >= 25 && result.Objective.IsOptimal() {
			t.Errorf("K_%d: %v", n, result.Facts)
		}
	}
}

func TestLayerCountIsAtMostPageCountAndNOverFour(t *testing.T) {
	for _, family := range []string{"random:14:80", "random:20:70", "k-tree:18:6", "bipartite:7x8"} {
		g := corpus.ShuffledGraph(t, family, 2)
		book, _ := linearlayout.FindBookEmbedding(t.Context(), g, 1)
		if layers := countLayers(buildVerified(t, g)); layers > min(book.Parts.Count(),
			construct.CeilDiv(g.Order(), 4)) {
			t.Errorf("%s: %d layers, want at most n/4 and at most the page count %d", family, layers,
				book.Parts.Count())
		}
	}
}

func TestDegreeFourUsesTwoLayers(t *testing.T) {
	rng := rand.New(rand.NewPCG(4, 4))
	for seed := range uint64(40) {
		g := corpus.ShuffledGraph(t, fmt.Sprintf("regular:%d:4", 5+rng.IntN(25)), seed)
		g = g.WithEdges(g.Edges()[rng.IntN(4):])
		if result := buildVerified(t, g); countLayers(result) > 2 || len(result.Notes) > 0 {
			t.Errorf("%v: %v", g.Edges(), result.Facts)
		}
	}
}

// TestTorusFitsQuadraticBox covers breakCycles: a random colouring of a torus has deeply nested short cycles, and each
// would multiply a side.
func TestTorusFitsQuadraticBox(t *testing.T) {
	const side, n = 40, 40 * 40
	var edges []model.Edge
	for v := range n {
		edges = append(edges, model.Edge{Source: v, Target: (v + side) % n},
			model.Edge{Source: v, Target: v/side*side + (v+1)%side})
	}
	if size := buildVerified(t, model.NewGraph(n, edges)).Drawing.Size(); !size.Within(construct.NewSize(n*n, n*n, 2)) {
		t.Errorf("size = %v, want within n² × n² × 2", size)
	}
}

func TestNearlyPlanarGraphUsesTwoLayers(t *testing.T) {
	g := corpus.ShuffledGraph(t, "triangulation:300", 1)
	g = g.WithEdges(append(slices.Clone(g.Edges()), model.Edge{Source: 0, Target: 1}, model.Edge{Source: 0, Target: 2}))
	if result := buildVerified(t, g); countLayers(result) != 2 {
		t.Errorf("want 2 layers; facts = %v", result.Facts)
	}
}

func TestDegreeFourReportsFallbackOnGridOverflow(t *testing.T) {
	g := corpus.ShuffledGraph(t, "regular:30:4", 1)
	components, s := splitComponents(g), newSolver(t.Context(), construct.Input{Graph: g})
	s.maxTotalSide = 0
	if err := s.solveByTheorem(t.Context(), components[0]); err != nil || components[0].layerCount != 0 {
		t.Fatalf("%d layers, %v", components[0].layerCount, err)
	}
	if err := s.solveBySearch(t.Context(), components[0], 2, g.Size()); err != nil || components[0].layerCount == 0 {
		t.Fatal("solveBySearch found no fallback layout:", err)
	}
	if got := collectNotes(components); len(got) != 1 || !strings.Contains(got[0], "2^60") {
		t.Errorf("notes = %q, want one that names the limit 2^60", got)
	}
}

// compareWithBook reports the mean layer count, the mean page count of a book embedding, and the number of samples
// whose layer count is proved optimal.
func compareWithBook(b *testing.B, samples ...*model.Graph) {
	var layers, pages, optimalCount float64
	for b.Loop() {
		layers, optimalCount = 0, 0
		for _, g := range samples {
			result := buildVerified(b, g)
			layers += float64(countLayers(result))
			if result.Objective.IsOptimal() {
				optimalCount++
			}
		}
	}
	b.ReportMetric(b.Elapsed().Seconds()/float64(b.N*len(samples)), "s/graph")
	for _, g := range samples {
		book, _ := linearlayout.FindBookEmbedding(b.Context(), g, 1)
		pages += float64(book.Parts.Count())
	}
	b.ReportMetric(layers/float64(len(samples)), "layers")
	b.ReportMetric(pages/float64(len(samples)), "pages")
	b.ReportMetric(optimalCount, "optimal")
}

func loadGraphs(b *testing.B, paths []string, name string) (samples []*model.Graph) {
	for _, path := range paths {
		if name != "" && filepath.Base(path) != name {
			continue
		}
		document, err := formats.Open(path, formats.Options{})
		if err != nil {
			b.Fatal(err)
		}
		samples = append(samples, document.Graph)
	}
	return samples
}

func BenchmarkLayers(b *testing.B) {
	b.Run("rome", func(b *testing.B) { compareWithBook(b, loadGraphs(b, corpus.ListFiles(b, "rome"), "")...) })
	for _, name := range []string{"karate", "dolphins", "lesmis"} {
		b.Run(name, func(b *testing.B) {
			compareWithBook(b, loadGraphs(b, corpus.ListFiles(b, "wild"), "newman-"+name+".gml")...)
		})
	}
	for _, family := range []string{
		"bipartite:5x5", "bipartite:6x6", "bipartite:8x8", "bipartite:12x12", "bipartite:20x20",
		"hypercube:6", "random:60:160", "random:200:800",
	} {
		b.Run(family, func(b *testing.B) { compareWithBook(b, corpus.ShuffledGraph(b, family, 1)) })
	}
}

// BenchmarkLarge draws and verifies about 100,000 edges.
func BenchmarkLarge(b *testing.B) {
	for _, family := range []string{
		"triangulation:33000", "regular:50000:4", "complete:447", "bipartite:10x10000", "random:33000:100000",
	} {
		b.Run(family, func(b *testing.B) { compareWithBook(b, corpus.ShuffledGraph(b, family, 1)) })
	}
}

func TestExpiredTimeoutSkipsTheSearch(t *testing.T) {
	g := gen.Union(corpus.FamilyGraph(t, "random:30:70", 1), corpus.FamilyGraph(t, "random:20:50", 1))
	expired := conformance.BuildValid(t, newLayersEntry(), construct.Input{Graph: g, Seed: 1, Timeout: 1})
	searched := buildVerified(t, g)
	if countLayers(expired) <= countLayers(searched) {
		t.Errorf("%d layers with an expired timeout, and %d with none", countLayers(expired), countLayers(searched))
	}
}

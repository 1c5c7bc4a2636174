package tracknumber

import (
	"context"
	"fmt"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"testing"
	"time"

	"gonum.org/v1/gonum/stat"

	"grid3d/algos/internal/theory/layoutsat"
	"grid3d/formats"
	"grid3d/internal/gen"
	"grid3d/internal/testutil/corpus"
	"grid3d/internal/testutil/oracle"
	"grid3d/model"
)

func openGraph(t testing.TB, input string) *model.Graph {
	t.Helper()
	document, err := formats.Open(input, formats.Options{})
	if err != nil {
		t.Fatal(err)
	}
	return document.Graph
}

func runExact(ctx context.Context, t testing.TB, g *model.Graph, onProgress func(Result)) Result {
	t.Helper()
	r, err := Exact(ctx, g, layoutsat.Options{Reproducible: true}, onProgress)
	if err != nil {
		t.Fatal(err)
	}
	return r
}

func checkResult(t testing.TB, g *model.Graph, r Result) {
	t.Helper()
	if err := oracle.CheckLayout(g, r.Layout, true); err != nil || len(r.Layout) != r.Upper || r.Lower > r.Upper {
		t.Fatalf("%v: %+v: %v", g.Edges(), r, err)
	}
}

// canExtendLayout reports whether layout extends to the vertices from v on, by trying every position on every track.
func canExtendLayout(g *model.Graph, layout model.TrackLayout, v int) bool {
	edges := slices.DeleteFunc(slices.Clone(g.Edges()), func(e model.Edge) bool {
		return max(e.Source, e.Target) >= v
	})
	if oracle.CheckLayout(model.NewGraph(v, edges), layout, true) != nil {
		return false
	}
	for t := 0; v < g.Order() && t < len(layout) && (t == 0 || len(layout[t-1]) > 0); t++ {
		for position := range len(layout[t]) + 1 {
			next := slices.Clone(layout)
			next[t] = slices.Insert(slices.Clone(layout[t]), position, v)
			if canExtendLayout(g, next, v+1) {
				return true
			}
		}
	}
	return v == g.Order()
}

func TestExactAgreesWithBruteForce(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	for range 60 {
		n := 1 + rng.IntN(7)
		edges := make([]model.Edge, rng.IntN(4*n))
		for i := range edges {
			edges[i] = model.Edge{Source: rng.IntN(n), Target: rng.IntN(n)}
		}
		g, want := model.NewGraph(n, edges), 1
		for !canExtendLayout(g, make(model.TrackLayout, want), 0) {
			want++
		}
		r := runExact(t.Context(), t, g, func(r Result) { checkResult(t, g, r) })
		checkResult(t, g, r)
		if r.Lower != want || r.Upper != want {
			t.Fatalf("%v: %+v, want %d", g.Edges(), r, want)
		}
	}
}

func TestExactMatchesKnownTrackNumbers(t *testing.T) {
	for name, want := range map[string]int{
		"bipartite:4x4": 5, "bipartite:5x5": 6, "complete:30": 30, "caterpillar:500": 2, "binary-tree:10": 3,
		"grid:20x20": 3,
	} {
		g := openGraph(t, "gen:"+name)
		r := runExact(t.Context(), t, g, nil)
		checkResult(t, g, r)
		if !r.IsProved() || r.Upper != want {
			t.Errorf("%s: bounds [%d, %d], want %d", name, r.Lower, r.Upper, want)
		}
	}
}

func TestExactSolvesComponentsSeparatelyAndDeterministically(t *testing.T) {
	g := gen.Union(openGraph(t, "gen:halin:14"), openGraph(t, "gen:path:400"), openGraph(t, "gen:bipartite:4x4"))
	r := runExact(t.Context(), t, g, nil)
	checkResult(t, g, r)
	if !r.IsProved() || r.Upper != 5 || !reflect.DeepEqual(r.Layout, runExact(t.Context(), t, g, nil).Layout) {
		t.Errorf("bounds [%d, %d], or two runs differ", r.Lower, r.Upper)
	}
}

func TestLocalSearchRemovesTracks(t *testing.T) {
	before, after := 0, 0
	for _, name := range []string{"triangulation:50", "outerplanar:60", "halin:40", "random:30:70", "path:1"} {
		g := openGraph(t, "gen:"+name)
		r := computeMergedBounds(t.Context(), g)
		before += r.Upper
		r.removeTracks(t.Context(), g)
		checkResult(t, g, r)
		after += r.Upper
	}
	if after > before-3 {
		t.Errorf("the total of tracks went from %d to %d, want at least 3 fewer", before, after)
	}
}

func TestExactReturnsHeuristicLayoutForLargeGraph(t *testing.T) {
	g := openGraph(t, "gen:random:400:700")
	r := runExact(t.Context(), t, g, nil)
	checkResult(t, g, r)
	if r.IsProved() || !strings.Contains(r.Note, "too large") {
		t.Errorf("bounds [%d, %d]: %q", r.Lower, r.Upper, r.Note)
	}
}

func TestExactReturnsBestBoundsWhenCancelled(t *testing.T) {
	g := openGraph(t, "gen:random:40:160")
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	var reports []Result
	r := runExact(ctx, t, g, func(r Result) {
		reports = append(reports, r)
		if len(reports) == 2 {
			cancel()
		}
	})
	checkResult(t, g, r)
	if r.IsProved() || r.Note != "" || r.Upper-r.Lower >= reports[0].Upper-reports[0].Lower {
		t.Errorf("%+v after %+v", r, reports[0])
	}
}

// BenchmarkExact measures the time to prove a track number. Each corpus file has its track number in its name.
func BenchmarkExact(b *testing.B) {
	prove := func(b *testing.B, input string, want int) {
		g := openGraph(b, input)
		for b.Loop() {
			r := runExact(b.Context(), b, g, nil)
			checkResult(b, g, r)
			if r.Lower != want || r.Upper != want {
				b.Fatalf("bounds [%d, %d], want %d", r.Lower, r.Upper, want)
			}
		}
		b.ReportMetric(float64(want), "tracks-proved")
	}
	for _, n := range []int{4, 6, 8, 10} {
		b.Run(fmt.Sprintf("K%d,%d", n, n), func(b *testing.B) {
			prove(b, fmt.Sprintf("gen:bipartite:%dx%d", n, n), n+1)
		})
	}
	b.Run("Corpus", func(b *testing.B) {
		for _, file := range corpus.ListFiles(b, "tracks") {
			name, want := filepath.Base(file), 0
			if _, err := fmt.Sscanf(name[strings.Index(name, "_"):], "_%dtracks", &want); err != nil {
				b.Fatal(err)
			}
			b.Run(name, func(b *testing.B) { prove(b, file, want) })
		}
	})
}

// BenchmarkCadicalSpeedup reports the geometric mean of gophersat's time over CaDiCaL's, each capped at 20 s.
func BenchmarkCadicalSpeedup(b *testing.B) {
	if _, err := exec.LookPath("cadical"); err != nil {
		b.Skip("cadical is not installed")
	}
	measureSeconds := func(g *model.Graph, path string) float64 {
		b.Setenv("PATH", path)
		ctx, cancel := context.WithTimeout(b.Context(), 20*time.Second)
		defer cancel()
		start := time.Now()
		if _, err := Exact(ctx, g, layoutsat.Options{}, nil); err != nil {
			b.Fatal(err)
		}
		return time.Since(start).Seconds()
	}
	path := os.Getenv("PATH")
	measureSpeedup := func(b *testing.B, graphs []*model.Graph) {
		for b.Loop() {
			var ratios []float64
			for _, g := range graphs {
				ratios = append(ratios, measureSeconds(g, "")/measureSeconds(g, path))
			}
			b.ReportMetric(stat.GeometricMean(ratios, nil), "speedup")
			b.ReportMetric(slices.Min(ratios), "min-speedup")
		}
	}
	b.Run("hard", func(b *testing.B) {
		var graphs []*model.Graph
		for _, file := range corpus.ListFiles(b, "hard") {
			graphs = append(graphs, openGraph(b, file))
		}
		measureSpeedup(b, graphs)
	})
	// These graphs are a hold-out set: tune the search on other seeds.
	b.Run("fresh", func(b *testing.B) {
		var graphs []*model.Graph
		for _, name := range []string{
			"triangulation:40", "triangulation:45", "triangulation:48", "triangulation:50", "triangulation:55",
			"triangulation:60", "outerplanar:90", "regular:30:4", "series-parallel:80", "torus:6x7",
		} {
			graphs = append(graphs, corpus.FamilyGraph(b, name, 31))
		}
		measureSpeedup(b, graphs)
	})
}

func BenchmarkBounds(b *testing.B) {
	for _, name := range []string{
		"grid:500x500", "tree:500000", "k-tree:100000:4", "random:20000:60000", "random:200000:600000",
	} {
		b.Run(name, func(b *testing.B) {
			g := openGraph(b, "gen:"+name)
			for b.Loop() {
				r, _ := Bounds(b.Context(), g)
				b.ReportMetric(float64(r.Lower), "lower")
				b.ReportMetric(float64(r.Upper), "upper")
			}
		})
	}
}

package algos_test

import (
	"math/rand/v2"
	"slices"
	"testing"

	"grid3d/algos"
	"grid3d/internal/gen"
	"grid3d/model"
)

// bruteForceTreeWidth returns the minimum width over all elimination orders of remaining in the matrix adjacent.
func bruteForceTreeWidth(adjacent [][]bool, remaining []int) int {
	minWidth := max(0, len(remaining)-1)
	for i, v := range remaining {
		rest := slices.Delete(slices.Clone(remaining), i, i+1)
		clique := slices.DeleteFunc(slices.Clone(rest), func(w int) bool { return !adjacent[v][w] })
		if len(clique) >= minWidth {
			continue
		}
		filled := slices.Clone(adjacent)
		for _, a := range clique {
			filled[a] = slices.Clone(adjacent[a])
			for _, b := range clique {
				filled[a][b] = true
			}
		}
		minWidth = min(minWidth, max(len(clique), bruteForceTreeWidth(filled, rest)))
	}
	return minWidth
}

func TestTreeWidthOfSmallGraphsIsExact(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	for trial := range 300 {
		n, density := trial%9, rng.Float64()
		var edges []model.Edge
		var vertices []int
		adjacent := make([][]bool, n)
		for v := range n {
			adjacent[v], vertices = make([]bool, n), append(vertices, v)
			for w := range v {
				if rng.Float64() < density {
					adjacent[v][w], adjacent[w][v], edges = true, true, append(edges, model.Edge{Source: v, Target: w})
				}
			}
		}
		got, err := algos.TreeWidth(t.Context(), model.NewGraph(n, edges))
		if want := bruteForceTreeWidth(adjacent, vertices); err != nil ||
			got != (algos.Bounds{Lower: want, Upper: want}) {
			t.Errorf("%v: got %v, %v, want %d", edges, got, err, want)
		}
	}
}

func TestParametersOfKnownGraphs(t *testing.T) {
	for spec, want := range map[string]struct {
		planar, outerplanar bool
		degeneracy, width   int
	}{
		"gen:path:500": {true, true, 1, 1}, "gen:cycle:500": {true, true, 2, 2},
		"gen:bipartite:2x40": {true, false, 2, 2}, "gen:petersen": {false, false, 3, 4},
		"gen:grid:4x4": {true, false, 2, 4}, "gen:grid:30x30": {true, false, 2, 30},
		"gen:complete:600": {false, false, 599, 599},
	} {
		g, err := gen.Graph(spec, 1)
		if err != nil {
			t.Fatal(err)
		}
		got, err := algos.TreeWidth(t.Context(), g)
		if err != nil || got.Lower > want.width || got.Upper != want.width || !got.Proved() && g.Order() < 900 {
			t.Errorf("%s: got tree-width %v, %v, want %d", spec, got, err, want.width)
		}
		if algos.Planar(g) != want.planar || algos.Outerplanar(g) != want.outerplanar ||
			algos.Degeneracy(g) != want.degeneracy {
			t.Errorf("%s: got %v, %v and %d", spec, algos.Planar(g), algos.Outerplanar(g), algos.Degeneracy(g))
		}
	}
}

func BenchmarkParametersOfAMillionEdges(b *testing.B) {
	for _, spec := range []string{"gen:grid:708x708", "gen:random:200000:1000000"} {
		b.Run(spec, func(b *testing.B) {
			g, err := gen.Graph(spec, 1)
			if err != nil {
				b.Fatal(err)
			}
			for b.Loop() {
				_, _, _ = algos.Planar(g), algos.Outerplanar(g), algos.Degeneracy(g)
				width, _ := algos.TreeWidth(b.Context(), g)
				b.ReportMetric(float64(width.Lower), "lower")
				b.ReportMetric(float64(width.Upper), "upper")
			}
		})
	}
}

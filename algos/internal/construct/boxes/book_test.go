package boxes

import (
	"strings"
	"testing"

	"grid3d/algos/internal/conformance"
	"grid3d/algos/internal/construct"
	"grid3d/internal/gen"
	"grid3d/internal/testutil/corpus"
	"grid3d/model"
)

func TestBookBoundsPageCountOfPlanarGraphs(t *testing.T) {
	for _, c := range []struct {
		family     string
		maxPages   int
		conclusion string
	}{
		{"triangulation:150", 2, "a cycle through every vertex"},
		{"triangulation:1000", 2, "a cycle through every vertex"},
		{"apollonian:400", 4, "Yannakakis"},
	} {
		g := gen.Union(corpus.ShuffledGraph(t, c.family, 1), model.NewGraph(2, nil))
		result := conformance.BuildValid(t, newBookEntry(), construct.Input{Graph: g})
		if got := len(result.Drawing.Classes); got > c.maxPages {
			t.Errorf("%s: %d pages, want at most %d", c.family, got, c.maxPages)
		}
		if got := result.Promise.Box[model.Z]; got != 4 {
			t.Errorf("%s: promised height %d, want 4", c.family, got)
		}
		steps := result.Lesson()
		if got := steps[len(steps)-1].Caption; !strings.Contains(got, c.conclusion) {
			t.Errorf("%s: last caption %q, want it to contain %q", c.family, got, c.conclusion)
		}
	}
}

// BenchmarkPlanarBook draws planar graphs of 100,000 vertices. The target is 10 s each.
func BenchmarkPlanarBook(b *testing.B) {
	for _, family := range []string{
		"triangulation:100000", "apollonian:100000", "nested-triangles:33334", "grid:317x317", "bipartite:2x99998",
	} {
		b.Run(family, func(b *testing.B) {
			in := construct.Input{Graph: corpus.ShuffledGraph(b, family, 1)}
			for b.Loop() {
				result, err := conformance.Build(b.Context(), newBookEntry(), in)
				if err != nil {
					b.Fatal(err)
				}
				b.ReportMetric(float64(len(result.Drawing.Classes)), "pages")
			}
			b.ReportMetric(b.Elapsed().Seconds()/float64(b.N), "s")
		})
	}
}

package links

import (
	"testing"

	"grid3d/internal/testutil/corpus"
	"grid3d/model"
)

// newPlanarMesh returns a triangulated side × side grid in the plane z = 0. It has no link, so a search uses all its
// steps.
func newPlanarMesh(side int) *model.Drawing {
	var edges []model.Edge
	positions := make([]model.Point, side*side)
	for v := range positions {
		x, y := v%side, v/side
		positions[v] = model.Point{int64(x), int64(y), 0}
		for _, step := range [][2]int{{1, 0}, {0, 1}, {1, 1}} {
			if x+step[0] < side && y+step[1] < side {
				edges = append(edges, model.Edge{Source: v, Target: v + step[0] + side*step[1]})
			}
		}
	}
	return model.NewDrawing(model.NewGraph(len(positions), edges), positions)
}

func BenchmarkSearch(b *testing.B) {
	for name, d := range map[string]*model.Drawing{
		"K7":    newRandomDrawing(b, newRNG(), corpus.FamilyGraph(b, "complete:7", 1), 100, 0),
		"cubic": newRandomDrawing(b, newRNG(), corpus.FamilyGraph(b, "regular:2000:3", 1), 1<<30, 0),
		"flat":  newPlanarMesh(125),
	} {
		b.Run(name, func(b *testing.B) {
			found := 0.0
			for b.Loop() {
				found = 0
				if link, _ := FindLink(b.Context(), d, Options{}); link != nil {
					found++
				}
				if knot, _ := FindKnot(b.Context(), d, Options{}); knot != nil {
					found++
				}
			}
			b.ReportMetric(found, "found")
		})
	}
}

func BenchmarkLinkless(b *testing.B) {
	for _, name := range []string{"random:8:19", "k-tree:30:3", "regular:100000:3", "grid:40x40x40"} {
		b.Run(name, func(b *testing.B) {
			g := corpus.FamilyGraph(b, name, 1)
			for b.Loop() {
				if _, decided := IsLinkless(b.Context(), g); !decided {
					b.Fatal("not decided")
				}
			}
		})
	}
}

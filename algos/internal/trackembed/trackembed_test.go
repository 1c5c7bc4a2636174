package trackembed

import (
	"math/rand/v2"
	"slices"
	"testing"

	"grid3d/algos/internal/theory/graphalg"
	"grid3d/algos/internal/theory/tracklayout"
	"grid3d/internal/testutil/oracle"
	"grid3d/model"
)

// newRandomDAG returns a graph of m random arcs, each from a lower to a higher vertex index.
func newRandomDAG(rng *rand.Rand, n, m int) *model.Graph {
	edges := make([]model.Edge, m)
	for i := range edges {
		u, v := rng.IntN(n), rng.IntN(n)
		edges[i] = model.Edge{Source: min(u, v), Target: max(u, v), Direction: model.Forward}
	}
	return model.NewGraph(n, edges)
}

func TestFramesDrawGreedyLayoutsWithinBounds(t *testing.T) {
	rng := rand.New(rand.NewPCG(2, 2))
	for range 150 {
		n := 1 + rng.IntN(16)
		g := newRandomDAG(rng, n, rng.IntN(2*n))
		layout, err := tracklayout.LayOutGreedily(t.Context(), g, graphalg.Identity(n))
		if err != nil || oracle.CheckLayout(g, layout, true) != nil {
			t.Fatalf("layout %v of %v: %v", layout, g.Edges(), err)
		}
		for _, layout := range []model.TrackLayout{layout, tracklayout.Balance(layout)} {
			for _, frame := range []Frame{NewLemma4Frame(len(layout)), NewMinimalFrame(len(layout))} {
				d := frame.Draw(g, layout)
				err := oracle.CheckDrawing(d)
				if err != nil || d.Size() != frame.Size(layout) ||
					!d.Size().Within(frame.SizeBound(layout.MaxTrackLength())) {
					t.Fatalf("layout %v on %v has box %v: %v", layout, frame, d.Size(), err)
				}
				upward, ok := frame.DrawUpward(g, layout)
				if !ok || oracle.CheckDrawing(upward) != nil || !upward.Size().Within(frame.SizeBound(n)) {
					t.Fatalf("layout %v of %v is not drawn upward", layout, g.Edges())
				}
			}
		}
	}
}

func TestDrawUpwardFailsOnCycleThroughTrack(t *testing.T) {
	g := model.NewGraph(3, []model.Edge{{Source: 0, Target: 1}, {Source: 1, Target: 2}})
	if _, ok := NewMinimalFrame(2).DrawUpward(g, model.TrackLayout{{2, 0}, {1}}); ok {
		t.Error("vertex 2 cannot be both above and below vertex 0")
	}
}

func TestCheckpointsAreSortedAndCoverTheRange(t *testing.T) {
	for _, last := range []int{3, 4, 8, 9, 30, 1_000_000} {
		counts := ChooseCheckpoints(3, last)
		if counts[0] != 3 || counts[len(counts)-1] != last || len(counts) > 10 || !slices.IsSorted(counts) {
			t.Errorf("from 3 to %d: %v", last, counts)
		}
	}
}

func TestDrawFlatAvoidsVertexEdgeIntersections(t *testing.T) {
	rng := rand.New(rand.NewPCG(3, 3))
	for range 50 {
		g := newRandomDAG(rng, 25, 50)
		layout, err := tracklayout.LayOutGreedily(t.Context(), g, graphalg.Identity(g.Order()))
		if err != nil {
			t.Fatal(err)
		}
		for _, fault := range oracle.FindFaults(DrawFlat(g, layout)) {
			if len(fault.Vertices) > 0 {
				t.Fatalf("in %v, edge %v intersects vertex %v", layout, fault.Edges, fault.Vertices)
			}
		}
	}
}

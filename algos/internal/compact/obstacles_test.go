package compact

import (
	"math/rand/v2"
	"slices"
	"testing"

	"grid3d/algos/internal/theory/graphalg"
	"grid3d/internal/budget"
	"grid3d/model"
)

func TestHashObstaclesAgreeWithSingleBucket(t *testing.T) {
	const rodCount, order = 60, 900
	rng := rand.New(rand.NewPCG(1, 1))
	// Each pair of rods has two edges, one above the other, so this is a track layout.
	var edges []model.Edge
	for a := range rodCount {
		for b := range a {
			for _, baseLevel := range []int{0, 8} {
				u, v := a+rodCount*(baseLevel+rng.IntN(7)), b+rodCount*(baseLevel+rng.IntN(7))
				edges = append(edges, model.Edge{Source: u, Target: v})
			}
		}
	}
	g, positions := model.NewGraph(order, edges), make([]model.Point, order)
	for v := range positions {
		positions[v] = model.Point{int64(v % rodCount), 0, int64(v)}
	}
	d := model.NewDrawing(g, positions)
	d.TracksFromColumns()
	tracks := newTrackDrawing(budget.New(t.Context(), 200_000_000), d, graphalg.Identity(len(positions)))
	for range 3 {
		rodPositions, vertexOrder := tracks.sampleCrossSection(1e6, rng), tracks.orderByRodLength(rng)
		tracks.edgeCount = maxSingleBucketEdges
		want := tracks.assignMinHeights(rodPositions, vertexOrder, 1000)
		tracks.edgeCount++
		if got := tracks.assignMinHeights(rodPositions, vertexOrder, 1000); want == nil || !slices.Equal(got, want) {
			t.Fatalf("on %v the heights are %v, want %v", rodPositions, got, want)
		}
	}
}

package verify

import (
	"math"
	"testing"

	"gonum.org/v1/gonum/spatial/r3"

	"grid3d/internal/testutil/corpus"
	"grid3d/model"
)

func TestLegibilityMeterComputesDistancesOncePerGraph(t *testing.T) {
	var meter LegibilityMeter
	var firstRows []*int32
	for _, family := range []string{"cycle:9", "cycle:9", "path:9"} {
		positions := make([]model.Point, 9)
		for v := range positions {
			positions[v] = model.Point{int64(v), int64(v * v), int64(len(firstRows) * v * v * v)}
		}
		d := model.NewDrawing(corpus.FamilyGraph(t, family, 1), positions)
		got, err := meter.Measure(t.Context(), d)
		if want, _ := MeasureLegibility(t.Context(), d); err != nil || got.Stress != want.Stress {
			t.Fatalf("%s: the stress is %v, want %v (%v)", family, got.Stress, want.Stress, err)
		}
		firstRows = append(firstRows, &meter.distances[0][0])
	}
	if firstRows[0] != firstRows[1] || firstRows[1] == firstRows[2] {
		t.Error("the distances must be reused exactly when the graph is the same")
	}
}

// A windmill on three rods has a fan of long edges beside all the other elements.
func TestClosestPairSearchSeparatesAFanFromOtherSegments(t *testing.T) {
	const bladeCount = 2000
	var segments []clippedSegment
	for i := range int32(bladeCount) {
		p, q := r3.Vec{X: 1, Z: float64(i)}, r3.Vec{Y: 1, Z: float64(i)}
		u, v := 2*i+1, 2*i+2
		segments = append(segments, clippedSegment{b: p, ends: [2]int32{0, u}},
			clippedSegment{b: q, ends: [2]int32{0, v}}, clippedSegment{a: p, b: q, ends: [2]int32{u, v}},
			clippedSegment{a: p, b: p, ends: [2]int32{u, model.None}},
			clippedSegment{a: q, b: q, ends: [2]int32{v, model.None}})
	}
	pairCount := 0
	err := findClosestPair(t.Context(), segments, math.Hypot(bladeCount, 2), func(_, _ int32) float64 {
		pairCount++
		return 1.0 / bladeCount
	})
	if err != nil || pairCount > 30*len(segments) {
		t.Errorf("measured %d pairs of %d segments (%v)", pairCount, len(segments), err)
	}
}

package linlog

import (
	"context"
	"errors"
	"math"
	"math/rand/v2"
	"slices"
	"testing"
	"time"

	"gonum.org/v1/gonum/spatial/r3"

	"grid3d/algos/internal/realdrawing"
	"grid3d/internal/testutil/corpus"
)

const communitySize = 15

// newTwoCommunityDrawing returns a random drawing of a complete graph, and weights that split it into two communities.
func newTwoCommunityDrawing(t *testing.T) (start *realdrawing.Drawing, weights []float64) {
	t.Helper()
	start, rng := realdrawing.New(corpus.FamilyGraph(t, "complete:30", 1)), rand.New(rand.NewPCG(1, 1))
	for v := range start.Positions {
		start.Positions[v] = realdrawing.RandomVector(rng, 1)
	}
	for _, e := range start.Graph.Edges() {
		weight := 0.01
		if e.Source/communitySize == e.Target/communitySize {
			weight = 1
		}
		weights = append(weights, weight)
	}
	return start, weights
}

func TestLayoutSeparatesCommunitiesWithoutOverlaps(t *testing.T) {
	start, weights := newTwoCommunityDrawing(t)
	layout, err := ComputeLayout(t.Context(), start, weights, realdrawing.Options{Seed: 1})
	if err != nil {
		t.Fatal(err)
	}
	maxWithin, minBetween := 0.0, math.Inf(1)
	for u, p := range layout.Positions {
		for v, q := range layout.Positions[:u] {
			distance := r3.Norm(r3.Sub(p, q))
			if !(distance >= minDistance) {
				t.Errorf("vertices %d and %d are %g apart, expected at least %g", u, v, distance, minDistance)
			}
			if u/communitySize == v/communitySize {
				maxWithin = max(maxWithin, distance)
			} else {
				minBetween = min(minBetween, distance)
			}
		}
	}
	if maxWithin >= minBetween {
		t.Errorf("distances reach %g within a community, and start at %g between the two", maxWithin, minBetween)
	}
}

func TestLayoutIsDeterministicAndPreservesStart(t *testing.T) {
	start, weights := newTwoCommunityDrawing(t)
	original := slices.Clone(start.Positions)
	var positions [2][]r3.Vec
	for i := range positions {
		layout, err := ComputeLayout(t.Context(), start, weights, realdrawing.Options{Seed: 1})
		if err != nil {
			t.Fatal(err)
		}
		positions[i] = layout.Positions
	}
	if !slices.Equal(positions[0], positions[1]) {
		t.Error("two layouts with seed 1 differ")
	}
	if !slices.Equal(start.Positions, original) {
		t.Error("ComputeLayout modifies start.Positions")
	}
}

func TestCancellationAndDeadlineSkipIterations(t *testing.T) {
	start, weights := newTwoCommunityDrawing(t)
	reportCount := 0
	_, err := ComputeLayout(t.Context(), start, weights, realdrawing.Options{
		Deadline: time.Now().Add(-time.Second), OnProgress: func(float64, func() []r3.Vec) { reportCount++ },
	})
	if err != nil || reportCount > 3 {
		t.Errorf("error %v after %d progress reports, expected none after at most 3", err, reportCount)
	}

	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	_, err = ComputeLayout(ctx, start, weights, realdrawing.Options{
		OnProgress: func(float64, func() []r3.Vec) { cancel() },
	})
	if !errors.Is(err, context.Canceled) {
		t.Errorf("error %v, expected %v", err, context.Canceled)
	}
}

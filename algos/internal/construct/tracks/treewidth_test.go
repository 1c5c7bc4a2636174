package tracks

import (
	"errors"
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"

	"grid3d/algos/internal/construct"
	"grid3d/internal/gen"
	"grid3d/internal/testutil/oracle"
	"grid3d/model"
)

// newPartialKTree returns a shuffled k-tree with random edges deleted.
func newPartialKTree(t testing.TB, n, k int, seed uint64) *model.Graph {
	g, err := gen.Graph(fmt.Sprintf("gen:k-tree:%d:%d", n, k), seed)
	if err != nil {
		t.Fatal(err)
	}
	rng := rand.New(rand.NewPCG(seed, 1))
	deletionProbability := float64(seed%4) / 8
	edges := slices.DeleteFunc(slices.Clone(g.Edges()), func(model.Edge) bool {
		return rng.Float64() < deletionProbability
	})
	return gen.Shuffle(g.WithEdges(edges), rng)
}

func TestTreewidthLayoutIsValidForEveryWidth(t *testing.T) {
	for seed := range uint64(250) {
		g := newPartialKTree(t, 8+int(seed/2), 1+int(seed%5), seed)
		layout, err := findTreewidthLayout(t.Context(), g)
		if err != nil {
			t.Fatal(err)
		}
		if err := oracle.CheckLayout(g, layout.tracks, true); err != nil {
			t.Fatalf("seed %d: %v", seed, err)
		}
	}
}

func TestTreewidthTrackCountIsBounded(t *testing.T) {
	for k, maxTracks := range map[int]int{1: 5, 2: 15, 3: 250} { // balancing may split the 3 tracks of a forest
		for seed := range uint64(6) {
			g := newPartialKTree(t, 5000, k, seed)
			result, err := buildTreewidth(t.Context(), construct.Input{Graph: g})
			if err != nil {
				t.Fatal(err)
			}
			layout := result.Drawing.Layout()
			if err := oracle.CheckLayout(g, layout, false); len(layout) > maxTracks || err != nil {
				t.Errorf("width %d, seed %d: %d tracks, %v", k, seed, len(layout), err)
			}
		}
	}
}

func countApollonianRods(t testing.TB, seed uint64) int {
	g, err := gen.Graph("gen:apollonian:3000", seed)
	if err != nil {
		t.Fatal(err)
	}
	result, err := buildTreewidth(t.Context(), construct.Input{Graph: g})
	if err != nil {
		t.Fatal(err)
	}
	return len(result.Drawing.Tracks)
}

func TestPlanarThreeTreesUseAtMost25Tracks(t *testing.T) {
	for seed := range uint64(3) {
		if rodCount := countApollonianRods(t, seed); rodCount > 25 {
			t.Errorf("seed %d: %d rods", seed, rodCount)
		}
	}
}

func BenchmarkTreewidthRods(b *testing.B) {
	for b.Loop() {
		b.ReportMetric(float64(countApollonianRods(b, 1)), "apollonian-3000")
		for _, k := range []int{2, 3} {
			result, err := buildTreewidth(b.Context(), construct.Input{Graph: newPartialKTree(b, 10_000, k, 4)})
			if err != nil {
				b.Fatal(err)
			}
			b.ReportMetric(float64(len(result.Drawing.Tracks)), fmt.Sprintf("%d-tree-10000", k))
		}
	}
}

func TestTreewidthRefusesExcessiveFillIn(t *testing.T) {
	g, err := gen.Graph("gen:random:1000:40000", 1)
	if err != nil {
		t.Fatal(err)
	}
	err = newTreewidthEntry().CheckInput(t.Context(), construct.Input{Graph: g})
	if refusal, ok := errors.AsType[*construct.Refusal](err); !ok || refusal.Alternative == "" {
		t.Errorf("got %v, want a refusal that suggests an alternative", err)
	}
}

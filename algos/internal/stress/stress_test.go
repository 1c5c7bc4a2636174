package stress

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
	"grid3d/algos/internal/theory/graphalg"
	"grid3d/internal/testutil/corpus"
	"grid3d/model"
)

// graphSpecs has a graph with springs for all pairs, and one with pivots.
var graphSpecs = []struct {
	spec     string
	isSparse bool
}{{"grid:8:8", false}, {"grid:24:24", true}}

func mustComputeLayout(t *testing.T, g *model.Graph, options realdrawing.Options) *Layout {
	t.Helper()
	layout, err := ComputeLayout(t.Context(), g, options)
	if err != nil {
		t.Fatal(err)
	}
	return layout
}

// measureStress returns the mean squared relative error of the distances of all pairs of the connected graph g.
func measureStress(g *model.Graph, positions []r3.Vec) float64 {
	sum := 0.0
	for u := range g.Order() {
		depths := graphalg.NewDepths(g)
		for _, v := range graphalg.BreadthFirst(g, u, depths, nil)[1:] {
			relativeError := Distance(positions[u], positions[v])/float64(depths[v]) - 1
			sum += relativeError * relativeError
		}
	}
	return sum / float64(g.Order()*(g.Order()-1))
}

func TestPivotMDSRecoversGridDistances(t *testing.T) {
	g := corpus.FamilyGraph(t, "grid:12:30", 1)
	search := &distanceSearch{g: g, rng: rand.New(rand.NewPCG(1, 1)), depth: graphalg.NewDepths(g)}
	c, positions := &component{vertices: graphalg.Components(g)[0]}, make([]r3.Vec, g.Order())
	if err := search.addPivots(t.Context(), c, mdsPivotCount, time.Time{}); err != nil {
		t.Fatal(err)
	}
	c.placeByPivotMDS(positions, search.rng)
	if stress := measureStress(g, positions); !(stress < 0.1) {
		t.Errorf("stress = %g, expected less than 0.1", stress)
	}
	// Graph distances in a grid are L1 distances, so their best Euclidean fit stretches the diagonal.
	diagonal, diameter := math.Hypot(11, 29), 11.0+29
	if distance := Distance(positions[0], positions[g.Order()-1]); !(diagonal < distance && distance < diameter) {
		t.Errorf("opposite corners are %g apart, expected between %g and %g", distance, diagonal, diameter)
	}
}

func TestSchedulesReduceStress(t *testing.T) {
	for _, test := range graphSpecs {
		g := corpus.FamilyGraph(t, test.spec, 1)
		coarse, err := ComputeCoarseLayout(t.Context(), g, 1)
		if err != nil {
			t.Fatal(err)
		}
		full := mustComputeLayout(t, g, realdrawing.Options{Seed: 1})
		for name, layout := range map[string]*Layout{"coarse": coarse, "full": full} {
			if layout.IsSparse != test.isSparse {
				t.Errorf("%s, %s: IsSparse = %t, expected %t", test.spec, name, layout.IsSparse, test.isSparse)
			}
			initial, final := measureStress(g, layout.Snapshots[0]), measureStress(g, layout.Positions)
			if !(final < min(initial, 0.02)) {
				t.Errorf("%s, %s: stress goes from %g to %g, expected a decrease to less than 0.02",
					test.spec, name, initial, final)
			}
			if distortion := layout.Distortion(layout.Positions); math.Abs(distortion-final) > final/4 {
				t.Errorf("%s, %s: Distortion = %g, expected about %g", test.spec, name, distortion, final)
			}
		}
	}
}

func TestComponentsAreSeparatedInTheFrontView(t *testing.T) {
	g := corpus.FamilyGraph(t, "random:80:45", 1)
	layout := mustComputeLayout(t, g, realdrawing.Options{Seed: 1})
	for u, p := range layout.Positions {
		for v, q := range layout.Positions[:u] {
			gap := max(math.Abs(p.X-q.X), math.Abs(p.Z-q.Z))
			if layout.componentOf[u].component != layout.componentOf[v].component && !(gap > 0.99) {
				t.Fatalf("vertices %d and %d of different components are %g apart, expected at least 1", u, v, gap)
			}
		}
	}
}

func TestSeedDeterminesLayout(t *testing.T) {
	for _, test := range graphSpecs {
		g := corpus.FamilyGraph(t, test.spec, 1)
		computePositions := func(seed uint64) []r3.Vec {
			return mustComputeLayout(t, g, realdrawing.Options{Seed: seed}).Positions
		}
		positions := computePositions(1)
		if !slices.Equal(positions, computePositions(1)) {
			t.Errorf("%s: two layouts with seed 1 differ", test.spec)
		}
		if slices.Equal(positions, computePositions(2)) {
			t.Errorf("%s: the layouts with seeds 1 and 2 are equal", test.spec)
		}
	}
}

func TestCancellationStopsLayout(t *testing.T) {
	for _, test := range graphSpecs {
		ctx, cancel := context.WithCancel(t.Context())
		reportCount := 0
		options := realdrawing.Options{OnProgress: func(float64, func() []r3.Vec) {
			reportCount++
			cancel()
		}}
		_, err := ComputeLayout(ctx, corpus.FamilyGraph(t, test.spec, 1), options)
		cancel()
		if !errors.Is(err, context.Canceled) || reportCount != 1 {
			t.Errorf("%s: error %v after %d progress reports, expected cancellation after 1",
				test.spec, err, reportCount)
		}
	}
}

func TestExpiredDeadlineSkipsEpochs(t *testing.T) {
	for _, test := range graphSpecs {
		g, reportCount := corpus.FamilyGraph(t, test.spec, 1), 0
		layout := mustComputeLayout(t, g, realdrawing.Options{
			Deadline: time.Now().Add(-time.Second), OnProgress: func(float64, func() []r3.Vec) { reportCount++ },
		})
		if stress := measureStress(g, layout.Positions); reportCount > 4 || !(stress < 0.1) {
			t.Errorf("%s: stress %g after %d progress reports, expected less than 0.1 after at most 4",
				test.spec, stress, reportCount)
		}
	}
}

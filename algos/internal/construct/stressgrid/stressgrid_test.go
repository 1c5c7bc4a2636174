package stressgrid

import (
	"context"
	"math/rand/v2"
	"reflect"
	"runtime"
	"slices"
	"testing"
	"time"

	"gonum.org/v1/gonum/spatial/r3"

	"grid3d/algos/internal/construct"
	"grid3d/algos/internal/realdrawing"
	"grid3d/algos/verify"
	"grid3d/internal/exact"
	"grid3d/internal/gen"
	"grid3d/internal/testutil/corpus"
	"grid3d/internal/testutil/oracle"
	"grid3d/model"
)

func buildResult(t testing.TB, g *model.Graph, objective string) *construct.Result {
	t.Helper()
	in := construct.Input{Graph: g, Seed: 1, Settings: construct.Settings{objectiveKey: objective}}
	result, err := build(t.Context(), in)
	if err != nil {
		t.Fatal(err)
	}
	return result
}

func buildDrawing(t testing.TB, g *model.Graph) *model.Drawing {
	t.Helper()
	return buildResult(t, g, stressObjective).Drawing
}

func measureLegibility(t testing.TB, d *model.Drawing) verify.Legibility {
	t.Helper()
	l, err := verify.MeasureLegibility(t.Context(), d)
	if err != nil {
		t.Fatal(err)
	}
	return l
}

func TestSparseGraphsReachTargetClearanceOnCoarseGrid(t *testing.T) {
	for family, maxStress := range map[string]float64{
		"halin:50": 0.05, "tree:80": 0.03, "random:50:70": 0.06, "grid:30x30": 0.02, "tree:1500": 0.04,
	} {
		d := buildDrawing(t, corpus.ShuffledGraph(t, family, 1))
		l := measureLegibility(t, d)
		if l.Stress > maxStress || l.Gap.RelativeDistance < 0.2 || l.Angle.Degrees < 30 || meanEdgeLength(d) > 20 {
			t.Errorf("%s: stress %.3f, gap %.3f, angle %.1f, %.1f steps to an edge",
				family, l.Stress, l.Gap.RelativeDistance, l.Angle.Degrees, meanEdgeLength(d))
		}
	}
}

func TestFlatGraphIsAlignedWithViewPlane(t *testing.T) {
	size := buildDrawing(t, corpus.ShuffledGraph(t, "grid:6x14", 1)).Size()
	if size[model.X] <= size[model.Z] || size[model.Z] <= size[model.Y] {
		t.Errorf("size = %v, want x > z > y", size)
	}
}

func TestComponentsDoNotOverlapInFrontView(t *testing.T) {
	const count, order = 7, 12
	var components []*model.Graph
	for seed := range uint64(count) {
		components = append(components, corpus.FamilyGraph(t, "halin:12", seed))
	}
	d, boxes := buildDrawing(t, gen.Union(components...)), make([]model.Box, count)
	for v, p := range d.Positions() {
		p[model.Y] = 0
		if v%order == 0 {
			boxes[v/order] = model.BoxOf(p)
		}
		boxes[v/order] = boxes[v/order].With(p)
	}
	for i, box := range boxes {
		for _, other := range boxes[:i] {
			if exact.BoxesIntersect(box, other) {
				t.Errorf("%v overlaps %v", box, other)
			}
		}
	}
	if size := d.Size(); size[model.X] > 3*size[model.Z] || size[model.Z] > 3*size[model.X] {
		t.Errorf("size = %v, want an aspect ratio of at most 3 in the xz-plane", size)
	}
}

func TestLargeDrawingIsIndependentOfCoreCount(t *testing.T) {
	g := corpus.ShuffledGraph(t, "k-tree:700:2", 1)
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(1))
	singleCore := buildDrawing(t, g)
	runtime.GOMAXPROCS(3)
	if !reflect.DeepEqual(singleCore, buildDrawing(t, g)) {
		t.Error("the drawings differ")
	}
	if report, err := verify.Check(t.Context(), singleCore, verify.Options{}); err != nil || !report.OK() {
		t.Errorf("got %+v, %v", report, err)
	}
}

func TestRepairFaultsGivesValidDrawingForAnyPoints(t *testing.T) {
	cancelledCtx, cancel := context.WithCancel(t.Context())
	cancel()
	rng, g := rand.New(rand.NewPCG(1, 1)), corpus.FamilyGraph(t, "complete:12", 1)
	for side := range int64(4) {
		positions := make([]model.Point, g.Order())
		for v := range positions {
			positions[v] = model.Point{rng.Int64N(side+1) - 1, rng.Int64N(side + 1), 0}
		}
		for _, ctx := range []context.Context{t.Context(), cancelledCtx} {
			d := repairFaults(ctx, construct.Input{Graph: g}, slices.Clone(positions))
			if err := oracle.CheckDrawing(d); err != nil {
				t.Errorf("side %d: %v", side, err)
			}
		}
	}
}

func TestScaleFreeStressIsCloseToThatOfAllPairs(t *testing.T) {
	g := generateScaleFree(700, 3)
	got, reference := measureLegibility(t, buildDrawing(t, g)).Stress, measureLegibility(t, runPlainSGD(g)).Stress
	if got > 1.1*reference {
		t.Errorf("stress = %.4f, want at most 1.1 times %.4f", got, reference)
	}
}

// TestLargeMeshGainsClearance uses more vertices than one window of the annealing's spatial order.
func TestLargeMeshGainsClearance(t *testing.T) {
	d := buildDrawing(t, generateSphere(4500))
	l := measureLegibility(t, d)
	if l.Stress > 0.01 || l.Gap.RelativeDistance < 0.15 || l.Angle.Degrees < 20 || meanEdgeLength(d) > 10 {
		t.Errorf("stress %.3f, gap %.3f, angle %.1f, %.1f steps to an edge",
			l.Stress, l.Gap.RelativeDistance, l.Angle.Degrees, meanEdgeLength(d))
	}
}

func TestExpiredTimeoutShortensLayout(t *testing.T) {
	for _, objective := range []string{stressObjective, communitiesObjective} {
		reportCount := 0
		_, err := objectives[objective](t.Context(), corpus.FamilyGraph(t, "wheel:2000", 1), realdrawing.Options{
			Deadline: time.Now(), OnProgress: func(float64, func() []r3.Vec) { reportCount++ },
		})
		if err != nil || reportCount > 8 {
			t.Errorf("%s: %d iterations, error %v", objective, reportCount, err)
		}
	}
}

func TestCancellationDuringAnnealingGivesValidDrawing(t *testing.T) {
	for _, objective := range []string{stressObjective, communitiesObjective} {
		ctx, cancel := context.WithCancel(t.Context())
		sweepCount := 0
		result, err := build(ctx, construct.Input{
			Graph: corpus.FamilyGraph(t, "wheel:1500", 1), Settings: construct.Settings{objectiveKey: objective},
			OnProgress: func(p construct.Progress) {
				if p.Text == "Making room" && p.Fraction > 0 {
					sweepCount++
					cancel()
				}
			},
		})
		cancel()
		if err != nil {
			t.Fatal(err)
		}
		if report, err := verify.Check(t.Context(), result.Drawing, verify.Options{}); err != nil || !report.OK() ||
			sweepCount != 1 {
			t.Errorf("%s: %d sweeps, report %+v, error %v", objective, sweepCount, report, err)
		}
	}
}

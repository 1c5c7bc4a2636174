package compact_test

import (
	"context"
	"math/rand/v2"
	"reflect"
	"slices"
	"testing"

	"grid3d/algos/internal/catalogue"
	"grid3d/algos/internal/compact"
	"grid3d/algos/internal/conformance"
	"grid3d/algos/internal/construct"
	"grid3d/internal/testutil/corpus"
	"grid3d/internal/testutil/oracle"
	"grid3d/model"
)

// The conformance suite checks that compaction preserves the conventions of every construction's drawings. These tests
// check the volume ratio, and drawings that no construction produces.

func buildDrawing(t testing.TB, name string, g *model.Graph) *model.Drawing {
	t.Helper()
	entry, err := catalogue.Find(name)
	if err != nil {
		t.Fatal(err)
	}
	result, err := conformance.Build(t.Context(), entry, construct.Input{Graph: g})
	if err != nil {
		t.Fatal(err)
	}
	return result.Drawing
}

func compactDrawing(t testing.TB, d *model.Drawing) *model.Drawing {
	t.Helper()
	compacted, err := compact.Drawing(t.Context(), d, 1)
	if err != nil {
		t.Fatal(err)
	}
	return compacted
}

func volumeRatio(before, after *model.Drawing) float64 {
	volumeBefore, _ := before.Size().Volume().Float64()
	volumeAfter, _ := after.Size().Volume().Float64()
	return volumeBefore / volumeAfter
}

func TestDrawingReducesVolumeDeterministically(t *testing.T) {
	for _, c := range []struct {
		name, graph string
		minRatio    float64
	}{
		{"pathwidth", "gen:random:50:70", 4}, {"pathwidth", "gen:path-power:100:4", 4},
		{"moment", "gen:random:40:60", 1e6}, {"ortho3", "gen:regular:20:3", 4},
		{"upward", "gen:dag:25:40", 10}, {"points-logbend", "gen:petersen", 1.5},
	} {
		d := buildDrawing(t, c.name, corpus.FamilyGraph(t, c.graph, 1))
		compacted := compactDrawing(t, d)
		if err := oracle.CheckDrawing(compacted); err != nil || volumeRatio(d, compacted) < c.minRatio {
			t.Errorf("%s: %v became %v (%v)", c.name, d.Size(), compacted.Size(), err)
		}
		if !reflect.DeepEqual(compacted, compactDrawing(t, d)) {
			t.Errorf("%s: two runs differ", c.name)
		}
	}
}

func TestDrawingRemovesRedundantBends(t *testing.T) {
	g := model.NewGraph(4, []model.Edge{{Source: 0, Target: 1}, {Source: 2, Target: 3}})
	d := model.NewDrawing(g, []model.Point{{0, 0, 0}, {2, 2, 0}, {2, 0, 0}, {0, 2, 0}})
	d.Constraints.FixedPoints = true
	d.Edges[0].Bends, d.Edges[1].Bends = []model.Point{{0, 0, 7}, {1, 1, 7}, {2, 2, 7}}, []model.Point{{1, 1, -5}}
	compacted := compactDrawing(t, d)
	bends := len(compacted.Edges[0].Bends) + len(compacted.Edges[1].Bends)
	if bends != 1 || compacted.Size() != (model.Size{3, 3, 2}) || oracle.CheckDrawing(compacted) != nil {
		t.Errorf("the diagonals of a square need one bend and one more level, but got %+v", compacted.Edges)
	}
}

func TestDrawingResizesStripGuides(t *testing.T) {
	d := buildDrawing(t, "tree", corpus.FamilyGraph(t, "gen:binary-tree:3", 1))
	for p := range d.Points() {
		p[model.Z] *= 3
	}
	compacted := compactDrawing(t, d)
	if len(compacted.Guides) == 0 || volumeRatio(d, compacted) < 2 {
		t.Fatalf("%v became %v, with %d guides", d.Size(), compacted.Size(), len(compacted.Guides))
	}
	for _, guide := range compacted.Guides {
		if box := model.BoxOf(guide.Points[0], guide.Points...); box.Size()[model.Z] != compacted.Size()[model.Z] {
			t.Errorf("the face %v does not fit %v", guide.Points, compacted.Box())
		}
	}
}

func TestDrawingFitsPrismToMovedRods(t *testing.T) {
	d := buildDrawing(t, "prism8", corpus.FamilyGraph(t, "gen:flat-series-parallel:14", 1))
	compacted := compactDrawing(t, d)
	if compacted.Size()[model.X] == d.Size()[model.X] || len(compacted.Guides) == 0 {
		t.Fatalf("%v became %v, with %d guides", d.Size(), compacted.Size(), len(compacted.Guides))
	}
	corners := compacted.Guides[0].Points
	for _, track := range compacted.Tracks {
		if !slices.ContainsFunc(corners, track.Contains) || len(corners) != len(compacted.Tracks) {
			t.Errorf("the prism %v does not match the track %v", corners, track)
		}
	}
}

func TestDrawingNeverAddsFaultsOrVolume(t *testing.T) {
	rng := rand.New(rand.NewPCG(3, 3))
	for round := range 200 {
		d := oracle.RandomDrawing(rng, 7, 6, 9)
		if round%3 == 0 {
			d.TracksFromColumns()
		}
		if round%4 == 0 {
			d = oracle.ScaleRandomly(rng, d)
		}
		d.Constraints.FixedPoints = round%5 == 0
		compacted := compactDrawing(t, d)
		if d.Size().Smaller(compacted.Size()) || len(oracle.FindFaults(compacted)) > len(oracle.FindFaults(d)) ||
			d.Constraints.FixedPoints && !slices.Equal(d.Positions(), compacted.Positions()) {
			t.Fatalf("round %d: %+v became %+v", round, d, compacted)
		}
	}
}

func TestCancelledDrawingReturnsInputAndRejectsInvalidEdge(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	for _, spec := range []string{"gen:petersen", "gen:path:40000"} {
		d := buildDrawing(t, "pathwidth", corpus.FamilyGraph(t, spec, 1))
		if compacted, err := compact.Drawing(ctx, d, 1); err != nil ||
			!slices.Equal(compacted.Positions(), d.Positions()) {
			t.Errorf("%s: err = %v, want nil and unchanged positions", spec, err)
		}
		d.Edges[0].Target = -1
		if _, err := compact.Drawing(ctx, d, 1); err == nil {
			t.Errorf("%s: an edge with target -1 was accepted", spec)
		}
	}
}

package tracks

import (
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"reflect"
	"slices"
	"testing"

	"grid3d/algos/internal/conformance"
	"grid3d/algos/internal/construct"
	"grid3d/algos/internal/theory/graphalg"
	"grid3d/internal/testutil/corpus"
	"grid3d/internal/testutil/oracle"
	"grid3d/model"
)

func mustBuild(t testing.TB, entry construct.Entry, in construct.Input) *construct.Result {
	t.Helper()
	result, err := conformance.Build(t.Context(), entry, in)
	if err != nil {
		t.Fatal(err)
	}
	return result
}

func factValue(result *construct.Result, name string) string {
	return result.Facts[slices.IndexFunc(result.Facts, func(f construct.Fact) bool { return f.Name == name })].Value
}

func TestSortLayersByParentsDetectsFlatLayers(t *testing.T) {
	const trialCount = 2000
	flatCount := 0
	for seed := range uint64(trialCount) {
		g := corpus.ShuffledGraph(t, fmt.Sprintf("random:9:%d", 7+seed%9), seed)
		layers, isFlat := sortLayersByParents(g, buildBFSForest(g, graphalg.Components(g), 0))
		if err := oracle.CheckLayout(g, layers, false); isFlat != (err == nil) {
			t.Fatalf("layers %v of %v: the oracle returns %v", layers, g.Edges(), err)
		}
		if isFlat {
			flatCount++
		}
	}
	if flatCount < trialCount/10 || flatCount > trialCount*9/10 {
		t.Errorf("%d of %d layerings are flat, want 10%% to 90%%", flatCount, trialCount)
	}
}

func TestCheckRefusesExpensiveVerification(t *testing.T) {
	inOrder := corpus.FamilyGraph(t, "gen:path-power:150000:4", 1)
	shuffled := corpus.ShuffledGraph(t, "path-power:150000:4", 1)
	dense := corpus.FamilyGraph(t, "gen:complete:2300", 1)
	for i, c := range []struct {
		entry   construct.Entry
		g       *model.Graph
		refused bool
	}{
		{newMomentEntry(), inOrder, false},
		{newMomentEntry(), shuffled, true},
		{newModpEntry(), shuffled, false},
		{newModpEntry(), dense, true},
		{newPathwidthEntry(), dense, true},
		{newWrapEntry(), dense, true},
		{newNaiveEntry(), shuffled, false},
		{newNaiveEntry(), corpus.ShuffledGraph(t, "random:20000:100000", 1), true},
	} {
		err := c.entry.CheckInput(t.Context(), construct.Input{Graph: c.g})
		if _, refused := errors.AsType[*construct.Refusal](err); refused != c.refused {
			t.Errorf("case %d, %s: %v", i, c.entry.Name, err)
		}
	}
}

func TestCompleteGraphsLieOnModularMomentCurve(t *testing.T) {
	for n, p := range map[int64]int64{1: 2, 2: 3, 3: 5, 6: 7, 7: 11, 13: 17} {
		in := construct.Input{Graph: corpus.FamilyGraph(t, fmt.Sprint("gen:complete:", n), 1)}
		var want []model.Point
		for i := int64(1); i <= n; i++ {
			want = append(want, model.Point{i, i * i % p, i * i * i % p})
		}
		for _, entry := range []construct.Entry{newPathwidthEntry(), newModpEntry()} {
			if got := mustBuild(t, entry, in).Drawing.Positions(); !slices.Equal(got, want) {
				t.Errorf("%s of K_%d is %v, want %v", entry.Name, n, got, want)
			}
		}
	}
}

func TestAutoBalanceSelectsSmallerBox(t *testing.T) {
	outcomes := map[bool]bool{}
	for _, name := range []string{"cycle:30", "bipartite:12x200", "bipartite:1x30", "tree:60"} {
		sizeWith := func(setting string) model.Size {
			in := construct.Input{
				Graph: corpus.ShuffledGraph(t, name, 1), Settings: construct.Settings{balanceKey: setting},
			}
			return mustBuild(t, newPathwidthEntry(), in).Drawing.Size()
		}
		on, off, auto := sizeWith("on"), sizeWith("off"), sizeWith("auto")
		outcomes[on.Smaller(off)] = true
		if on.Smaller(auto) || off.Smaller(auto) {
			t.Errorf("%s: auto gives %v, on %v and off %v", name, auto, on, off)
		}
	}
	if len(outcomes) < 2 {
		t.Error("the same setting gave the smaller box for every graph")
	}
}

func TestGivenDecompositionIsUsed(t *testing.T) {
	in := construct.Input{
		Graph: corpus.FamilyGraph(t, "gen:path:5", 1), Decomposition: [][]int{{0, 2, 4, 1}, {2, 4, 3}},
	}
	result := mustBuild(t, newPathwidthEntry(), in)
	if err := oracle.CheckDrawing(result.Drawing); err != nil || factValue(result, "width") != "3 (as given)" {
		t.Errorf("the width is %s; %v", factValue(result, "width"), err)
	}
}

func TestCancelledExactSearchReturnsDrawing(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	in := construct.Input{
		Graph: corpus.ShuffledGraph(t, "random:80:240", 1), Settings: construct.Settings{exactKey: "true"},
		OnProgress: func(construct.Progress) { cancel() },
	}
	result, err := conformance.Build(ctx, newPathwidthEntry(), in)
	if err != nil {
		t.Fatal(err)
	}
	if err := oracle.CheckLayout(in.Graph, result.Drawing.Layout(), true); err != nil || len(result.Notes) != 1 {
		t.Errorf("the notes are %q; %v", result.Notes, err)
	}
}

func TestAspectRespectsEveryPieceLength(t *testing.T) {
	g := corpus.ShuffledGraph(t, "grid:3x20", 1)
	const maxR = 60 / 4
	for r := 1; r <= maxR+1; r++ {
		result := mustBuild(t, newAspectEntry(), construct.Input{
			Graph: g, Settings: construct.Settings{pieceLengthKey: fmt.Sprint(r)},
		})
		effectiveR := min(r, maxR)
		if result.Ranges[pieceLengthKey] != (construct.Range{Min: 1, Max: maxR, Value: effectiveR}) ||
			len(result.Notes) != r-effectiveR {
			t.Errorf("r = %d: range %v, notes %q", r, result.Ranges, result.Notes)
		}
		if d := result.Drawing; d.Layout().MaxTrackLength() != effectiveR || !d.Size().Within(result.Promise.Box) {
			t.Errorf("r = %d: the longest track has %d and the box is %v", r, d.Layout().MaxTrackLength(), d.Size())
		}
	}
}

func TestWrapFindsSpanOne(t *testing.T) {
	names := []string{"grid:3x40", "cycle:31", "tree:300", "binary-tree:7", "outerplanar:200", "outerplanar:9000"}
	for k := 2; k <= 40; k++ {
		names = append(names, fmt.Sprintf("grid:%dx%d", k, k))
	}
	for _, name := range append(names, "grid:101x101") {
		for seed := range uint64(3) {
			g := corpus.ShuffledGraph(t, name, seed)
			result := mustBuild(t, newWrapEntry(), construct.Input{Graph: g})
			size := result.Drawing.Size()
			if factValue(result, "span") != "1" || !size.Within(model.Size{2, 2, int64(g.Order())}) {
				t.Fatalf("%s, seed %d: span %s, box %v", name, seed, factValue(result, "span"), size)
			}
		}
	}
}

func TestWrapReportsActualSpan(t *testing.T) {
	for _, name := range []string{"complete:6", "petersen", "grid:4x4x12", "random:40:80"} {
		result := mustBuild(t, newWrapEntry(), construct.Input{Graph: corpus.ShuffledGraph(t, name, 1)})
		d, span := result.Drawing, 0
		for _, e := range d.Edges {
			levelDifference := d.Vertices[e.Source].Level - d.Vertices[e.Target].Level
			span = max(span, levelDifference, -levelDifference)
		}
		if factValue(result, "span") != fmt.Sprint(span) || len(result.Notes) != 1 {
			t.Errorf("%s: the span is %d, but the facts are %v and the notes %q",
				name, span, result.Facts, result.Notes)
		}
	}
}

func TestGreedyStarColouringHasNoXCrossing(t *testing.T) {
	for seed := range uint64(100) {
		g := corpus.ShuffledGraph(t, fmt.Sprintf("random:30:%d", 10+seed), seed)
		classes, err := computeGreedyStarColouring(t.Context(), g, rand.New(rand.NewPCG(seed, 0)).Perm(g.Order()),
			int(seed%20))
		if err != nil {
			t.Fatal(err)
		}
		// A pair of disjoint edges between two classes would cross in one of these two orders.
		for i := range classes {
			for range 2 {
				slices.Reverse(classes[i])
				if err := oracle.CheckLayout(g, classes, true); err != nil {
					t.Fatalf("seed %d: %v", seed, err)
				}
			}
		}
	}
}

func TestBaselineExamplesHaveCrossings(t *testing.T) {
	for _, entry := range []construct.Entry{newNaiveEntry(), newSpringEntry()} {
		for seed := range uint64(4) {
			in := construct.Input{Graph: corpus.FamilyGraph(t, entry.Examples[0].Input, seed), Seed: seed}
			if len(oracle.FindFaults(mustBuild(t, entry, in).Drawing)) == 0 {
				t.Errorf("%s, seed %d: no crossing", entry.Name, seed)
			}
		}
	}
}

func TestSpringIsDeterministicOnLargeGraphs(t *testing.T) {
	in := construct.Input{Graph: corpus.ShuffledGraph(t, "grid:20x20", 1)}
	d := mustBuild(t, newSpringEntry(), in).Drawing
	if !reflect.DeepEqual(d, mustBuild(t, newSpringEntry(), in).Drawing) {
		t.Error("two runs differ")
	}
	points := d.Positions()
	slices.SortFunc(points, model.Point.Compare)
	if len(slices.Compact(points)) != in.Graph.Order() {
		t.Error("two vertices share a point")
	}
}

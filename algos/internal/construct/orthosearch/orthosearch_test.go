package orthosearch

import (
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"reflect"
	"slices"
	"strings"
	"testing"
	"time"

	"grid3d/algos/internal/conformance"
	"grid3d/algos/internal/construct"
	"grid3d/algos/internal/construct/ortho"
	"grid3d/algos/internal/construct/orthosearch/router"
	"grid3d/internal/gen"
	"grid3d/internal/testutil/corpus"
	"grid3d/model"
)

var searchEntry = Entries(ortho.Entries())[0]

// newInput returns the shuffled disjoint union of families, with the bends option set to maxBends.
func newInput(t testing.TB, maxBends string, seed uint64, families ...string) construct.Input {
	var components []*model.Graph
	for _, family := range families {
		components = append(components, corpus.FamilyGraph(t, family, seed))
	}
	g := gen.Shuffle(gen.Union(components...), rand.New(rand.NewPCG(seed, 1)))
	return construct.Input{Graph: g, Seed: seed, Settings: construct.Settings{bendsKey: maxBends}}
}

func resultVolume(r *construct.Result) int { return int(r.Drawing.Size().Volume().Int64()) }

func TestSmallGraphsReachKnownVolumes(t *testing.T) {
	for family, want := range map[string]int{"complete:4": 8, "complete:5": 18, "complete:6": 36, "petersen": 32} {
		if got := resultVolume(conformance.BuildValid(t, searchEntry, newInput(t, construct.Auto, 3, family))); got >
			want {
			t.Errorf("%s has volume %d, more than %d", family, got, want)
		}
	}
}

func TestK5HasSevenBendsDeterministically(t *testing.T) {
	in := newInput(t, construct.Auto, 1, "complete:5")
	first, second := conformance.BuildValid(t, searchEntry, in), conformance.BuildValid(t, searchEntry, in)
	if bends := drawingToLayout(first.Drawing).BendCount; bends != 7 ||
		!reflect.DeepEqual(first.Drawing, second.Drawing) {
		t.Errorf("bend count = %d, want 7 and identical drawings from both runs", bends)
	}
}

func TestPathsCyclesAndGridsMeetLowerBound(t *testing.T) {
	for families, want := range map[string]int{
		"path:300": 300, "cycle:200": 200, "cycle:201": 202, "grid:12x17": 204, "grid:4x5x6": 120,
		"cycle:3 cycle:7 path:3 path:5": 20, "binary-tree:2": 8, "path:1 path:1 path:2": 4,
	} {
		result := conformance.BuildValid(t, searchEntry, newInput(t, construct.Auto, 2, strings.Fields(families)...))
		if got := resultVolume(result); got > want || !result.Objective.IsOptimal() {
			t.Errorf("%s has volume %d, want %d; optimal: %v", families, got, want, result.Objective.IsOptimal())
		}
	}
}

func TestK7IsDrawnWithTwoBends(t *testing.T) {
	for seed := range uint64(3) {
		ctx, cancel := context.WithCancel(t.Context())
		in := newInput(t, "2", seed, "complete:7")
		in.OnProgress = func(p construct.Progress) {
			if p.Best != nil {
				cancel()
			}
		}
		result, err := conformance.Build(ctx, searchEntry, in)
		cancel()
		if err == nil {
			err = conformance.CheckResult(searchEntry, in, result)
		}
		if err != nil || result.Promise.Bends != 2 {
			t.Fatalf("seed %d: %v", seed, err)
		}
	}
}

func TestInfeasibleBendLimitsAreRefused(t *testing.T) {
	for _, c := range []struct {
		family, maxBends, reason string
		vertexCount, edgeCount   int
	}{
		{"complete:4", "0", "triangle", 3, 3},
		{"bipartite:3x3", "0", "common neighbours", 5, 6},
		{"complete:6", "1", "K_5", 5, 10},
		{"petersen", "0", "longer budget", 0, 0},
	} {
		in := newInput(t, c.maxBends, 1, c.family)
		in.Timeout = time.Nanosecond
		_, err := conformance.Build(t.Context(), searchEntry, in)
		refusal, ok := errors.AsType[*construct.Refusal](err)
		if !ok || !strings.Contains(refusal.Reason, c.reason) ||
			len(refusal.Vertices) != c.vertexCount || len(refusal.Edges) != c.edgeCount {
			t.Errorf("%s with %s bends: %#v", c.family, c.maxBends, err)
		}
	}
}

func TestCancelledBuildReturnsValidDrawing(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	in := newInput(t, construct.Auto, 1, "regular:30:6")
	result, err := conformance.Build(ctx, searchEntry, in)
	if err == nil {
		err = conformance.CheckResult(searchEntry, in, result)
	}
	if err != nil {
		t.Error(err)
	}
}

func TestFindMinBoxAgreesWithBruteForce(t *testing.T) {
	for _, family := range []string{"complete:7", "petersen", "cycle:9", "regular:14:5", "bipartite:1x5", "path:7"} {
		constraints := newBoxConstraints(corpus.FamilyGraph(t, family, 1))
		var volumes []int
		for i := range 20 * 20 * 20 {
			if b := (router.Box{i%20 + 1, i/20%20 + 1, i/400 + 1}); constraints.admits(b) {
				volumes = append(volumes, b.Volume())
			}
		}
		if got := constraints.findMinBox(); !constraints.admits(got) || got.Volume() != slices.Min(volumes) {
			t.Errorf("%s: findMinBox() = %v, want volume %d", family, got, slices.Min(volumes))
		}
	}
}

func TestTimedOutLargeGraphGetsSmallestInitialDrawing(t *testing.T) {
	in := newInput(t, construct.Auto, 1, "regular:1000:6")
	in.Timeout = time.Nanosecond
	if start := conformance.BuildValid(t, searchEntry, in).Facts[0].Value; !strings.HasPrefix(start, "ortho7") {
		t.Errorf("initial drawing = %s, want ortho7", start)
	}
}

func TestStopAtFirstReturnsFirstDrawing(t *testing.T) {
	for _, c := range []struct{ family, maxBends, start string }{
		{"complete:7", "2", twoBendInitialName},
		{"regular:200:6", "2", twoBendInitialName},
		{"complete:6", "2", "ortho2"},
		{"complete:7", construct.Auto, "ortho"},
		{"complete:4", "1", searchInitialName},
	} {
		in := newInput(t, c.maxBends, 1, c.family)
		in.Settings[stopKey] = stopAtFirst
		result := conformance.BuildValid(t, searchEntry, in)
		start, wantSuffix := result.Facts[0].Value, fmt.Sprint(", volume ", resultVolume(result))
		if !strings.HasPrefix(start, c.start) || !strings.HasSuffix(start, wantSuffix) || len(result.Notes) > 0 {
			t.Errorf("%+v: start = %q, want the suffix %q; notes: %q", c, start, wantSuffix, result.Notes)
		}
	}
}

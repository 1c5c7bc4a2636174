package verify_test

import (
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"grid3d/algos/verify"
	"grid3d/internal/testutil/oracle"
	"grid3d/model"
)

func formatFaults(faults []verify.Fault) string {
	var lines []string
	for _, f := range faults {
		lines = append(lines, fmt.Sprint(f.Kind, f.Vertices, f.Edges, " ", f.At[0].RatString(), " ",
			f.At[1].RatString(), " ", f.At[2].RatString()))
	}
	return strings.Join(lines, "; ")
}

func TestCheckReportsKnownFaults(t *testing.T) {
	type points = []model.Point
	modify := func(d *model.Drawing, change func(d *model.Drawing)) *model.Drawing { change(d); return d }
	withBends := func(d *model.Drawing, bends ...points) *model.Drawing {
		for i := range bends {
			d.Edges[i].Bends = bends[i]
		}
		return d
	}
	withBoxVertex := func(ends [2]model.Point) *model.Drawing {
		d := straightLineDrawing(points{{0, 0, 0}, {0, 0, 9}}, [2]int{0, 1})
		d.Vertices[0].To, d.Edges[0].Ends = &model.Point{0, 0, 4}, &ends
		return d
	}
	first, second := [2]int{0, 1}, [2]int{2, 3}
	const maxCoord = model.MaxCoordinate
	for _, c := range []struct {
		name string
		d    *model.Drawing
		want string
	}{
		{"empty", &model.Drawing{}, ""},
		{
			"crossing",
			straightLineDrawing(points{{0, 0, 0}, {1, 1, 0}, {1, 0, 0}, {0, 2, 0}}, first, second),
			"edge-edge[] [0 1] 2/3 2/3 0",
		},
		{
			"T-junction",
			straightLineDrawing(points{{0, 0, 0}, {2, 0, 0}, {1, 0, 0}, {1, 1, 0}}, first, second),
			"vertex-edge[2] [0] 1 0 0; edge-edge[] [0 1] 1 0 0",
		},
		{
			"one ray",
			straightLineDrawing(points{{0, 0, 0}, {2, 0, 0}, {1, 0, 0}}, first, [2]int{0, 2}),
			"vertex-edge[2] [0] 1 0 0; edge-edge[] [0 1] 1/2 0 0",
		},
		{"opposite rays", straightLineDrawing(points{{0, 0, 0}, {2, 0, 0}, {-1, 0, 0}}, first, [2]int{0, 2}), ""},
		{
			"isolated vertex", straightLineDrawing(points{{0, 0, 0}, {2, 2, 2}, {1, 1, 1}}, first),
			"vertex-edge[2] [0] 1 1 1",
		},
		{"one point", straightLineDrawing(points{{1, 2, 3}, {1, 2, 3}}, first), "vertex-vertex[0 1] [] 1 2 3"},
		{
			"repeated edge", straightLineDrawing(points{{0, 0, 0}, {1, 0, 0}}, first, [2]int{1, 0}),
			"edge-edge[] [0 1] 1/2 0 0",
		},
		{
			"repeated edge, bent",
			withBends(straightLineDrawing(points{{0, 0, 0}, {1, 0, 0}}, first, first), points{{0, 1, 0}}),
			"",
		},
		{
			"shared bend",
			withBends(straightLineDrawing(points{{0, 0, 0}, {2, 0, 0}, {0, 2, 0}, {2, 2, 0}}, first, second),
				points{{1, 1, 1}}, points{{1, 1, 1}}),
			"edge-edge[] [0 1] 1 1 1",
		},
		{
			"repeated bend",
			withBends(straightLineDrawing(points{{0, 0, 0}, {2, 0, 0}}, first),
				points{{0, 0, 0}, {1, 1, 0}, {1, 1, 0}}),
			"",
		},
		{
			"turning back",
			withBends(straightLineDrawing(points{{0, 0, 0}, {2, 0, 0}}, first), points{{4, 0, 0}}),
			"edge-self[] [0] 3 0 0",
		},
		{"loop", withBends(straightLineDrawing(points{{0, 0, 0}}, [2]int{0, 0}), points{{1, 0, 0}, {0, 1, 0}}), ""},
		{"loop of no length", straightLineDrawing(points{{0, 0, 0}}, [2]int{0, 0}), "edge-self[] [0] 0 0 0"},
		{
			"crossing at the coordinate limit",
			straightLineDrawing(points{
				{-maxCoord, -maxCoord, -maxCoord}, {maxCoord, maxCoord, maxCoord}, {-maxCoord, maxCoord, 1},
				{maxCoord, -maxCoord, -1},
			}, first, second),
			"edge-edge[] [0 1] 0 0 0",
		},
		{
			"near miss at the coordinate limit",
			straightLineDrawing(points{
				{-maxCoord, -maxCoord, -maxCoord}, {maxCoord, maxCoord, maxCoord}, {-maxCoord, maxCoord, 1},
				{maxCoord, -maxCoord, 0},
			}, first, second),
			"",
		},
		{"leaving a box", withBoxVertex([2]model.Point{{0, 0, 4}, {0, 0, 9}}), ""},
		{"inside its own box", withBoxVertex([2]model.Point{{0, 0, 2}, {0, 0, 9}}), "vertex-edge[0] [0] 0 0 3"},
		{"off its box", withBoxVertex([2]model.Point{{0, 0, 5}, {0, 0, 9}}), "detached-end[0] [0] 0 0 5"},
		{"conventions", modify(straightLineDrawing(points{{0, 0, 0}, {2, 2, 0}}, first), func(d *model.Drawing) {
			d.Constraints = model.Constraints{Orthogonal: true, Upward: true}
		}), "not-orthogonal[] [0] 1 1 0; not-upward[] [0] 1 1 0"},
	} {
		report := checkAll(t, c.d)
		if got := formatFaults(report.Faults); got != c.want {
			t.Errorf("%s: got %q, want %q", c.name, got, c.want)
		}
		assertFaults(t, c.d, report, sortedFaultKeys(oracle.FindFaults(c.d)))
	}
}

func TestCheckRejectsOutOfRangeValues(t *testing.T) {
	outOfRange := model.Point{0, -model.MaxCoordinate - 1, 0}
	for i, corrupt := range []func(d *model.Drawing){
		func(d *model.Drawing) { d.Vertices[0].At = outOfRange },
		func(d *model.Drawing) { d.Vertices[1].To = &outOfRange },
		func(d *model.Drawing) { d.Edges[0].Source = -1 },
		func(d *model.Drawing) { d.Edges[0].Target = 3 },
		func(d *model.Drawing) { d.Edges[0].Bends = []model.Point{outOfRange} },
		func(d *model.Drawing) { d.Edges[0].Ends = &[2]model.Point{{}, outOfRange} },
	} {
		d := cliqueDrawing(3)
		corrupt(d)
		_, err := verify.Check(t.Context(), d, verify.Options{})
		_, recheckErr := verify.Recheck(t.Context(), cliqueDrawing(3), &verify.Report{}, d, verify.Options{})
		if err == nil || recheckErr == nil {
			t.Errorf("case %d: Check returned %v and Recheck %v, want two errors", i, err, recheckErr)
		}
	}
}

func TestMaxFaultsListsPrefixOfFullReport(t *testing.T) {
	d := randomDrawing(200, 1500, 6)
	all := checkAll(t, d)
	for maxFaults, want := range map[int]int{0: 1000, 1: 1, 77: 77} {
		report, err := verify.Check(t.Context(), d, verify.Options{MaxFaults: maxFaults})
		if err != nil || report.FaultCount != all.FaultCount ||
			formatFaults(report.Faults) != formatFaults(all.Faults[:want]) {
			t.Errorf("with MaxFaults %d the report is not a prefix of the full report: %v", maxFaults, err)
		}
	}
}

func TestCheckReportsProgressAndStopsOnCancel(t *testing.T) {
	var fractions []float64
	opts := verify.Options{OnProgress: func(f float64) { fractions = append(fractions, f) }}
	if _, err := verify.Check(t.Context(), cliqueDrawing(90), opts); err != nil {
		t.Fatal(err)
	}
	if len(fractions) < 10 || !slices.IsSorted(fractions) || fractions[len(fractions)-1] != 1 {
		t.Errorf("progress = %v, want at least 10 increasing values that end with 1", fractions)
	}
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	var last float64
	_, err := verify.Check(ctx, cliqueDrawing(150), verify.Options{OnProgress: func(f float64) { last = f; cancel() }})
	if !errors.Is(err, context.Canceled) || last > 0.5 {
		t.Errorf("after cancellation, progress = %v and err = %v", last, err)
	}
}

func TestMeasureCountsBoxBendsAndTracks(t *testing.T) {
	d := cliqueDrawing(20)
	d.Edges[0].Bends, d.Edges[1].Bends = []model.Point{{-1, 0, 0}, {0, 22, 0}}, []model.Point{{0, 0, 41}}
	d.Vertices[0].Track, d.Vertices[1].Track, d.Vertices[2].Track = 7, 7, 2
	if got, want := fmt.Sprint(verify.Measure(d)), "{21 × 23 × 42 20286 2 3 2 2 48}"; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}

func sortedFaultKeys(faults []oracle.Fault) []string {
	var keys []string
	for _, f := range faults {
		keys = append(keys, fmt.Sprint(f.Kind, f.Vertices, f.Edges))
	}
	slices.Sort(keys)
	return keys
}

func checkAll(t testing.TB, d *model.Drawing) *verify.Report {
	t.Helper()
	report, err := verify.Check(t.Context(), d, verify.Options{MaxFaults: -1})
	if err != nil {
		t.Fatal(err)
	}
	return report
}

func assertFaults(t *testing.T, d *model.Drawing, report *verify.Report, want []string) {
	t.Helper()
	var faults []oracle.Fault
	for _, f := range report.Faults {
		faults = append(faults, oracle.Fault{Kind: oracle.Kind(f.Kind), Vertices: f.Vertices, Edges: f.Edges, At: f.At})
	}
	if got := sortedFaultKeys(faults); !slices.Equal(got, want) || report.FaultCount != int64(len(want)) {
		t.Fatalf("%d faults %v\nthe oracle has %v\nin %+v", report.FaultCount, got, want, d)
	}
	for _, f := range faults[:min(len(faults), 20)] {
		if !oracle.IsLocationCorrect(d, f) {
			t.Fatalf("%v has an incorrect location in %+v", f, d)
		}
	}
}

func TestTinyGridsAgreeWithOracle(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	for range 1500 {
		d := oracle.RandomDrawing(rng, 6, 5, 5)
		want := sortedFaultKeys(oracle.FindFaults(d))
		assertFaults(t, d, checkAll(t, d), want)
		large := oracle.ScaleRandomly(rng, d)
		assertFaults(t, large, checkAll(t, large), want)
		// A perturbation by 1 turns exact intersections into near misses that floating point cannot resolve.
		for p := range large.Points() {
			if axis := rng.IntN(12); axis < 3 && p[axis] < model.MaxCoordinate {
				p[axis]++
			}
		}
		assertFaults(t, large, checkAll(t, large), sortedFaultKeys(oracle.FindFaults(large)))
	}
}

func TestDenseGridsAgreeWithOracle(t *testing.T) {
	rng := rand.New(rand.NewPCG(2, 1))
	for range 6 {
		d := oracle.RandomDrawing(rng, 100, 120, 12)
		want := sortedFaultKeys(oracle.FindFaults(d))
		for _, scaled := range []*model.Drawing{d, oracle.ScaleRandomly(rng, d)} {
			assertFaults(t, scaled, checkAll(t, scaled), want)
		}
	}
}

func TestCheckDeduplicatesFaultsOfEdgesWithManyBends(t *testing.T) {
	rng := rand.New(rand.NewPCG(3, 1))
	d := straightLineDrawing([]model.Point{{0, 0, 0}, {5, 5, 5}, {0, 5, 0}}, [2]int{0, 1}, [2]int{1, 2})
	for i := range 200 {
		d.Edges[i%2].Bends = append(d.Edges[i%2].Bends, model.Point{rng.Int64N(6), rng.Int64N(6), rng.Int64N(6)})
	}
	assertFaults(t, d, checkAll(t, d), sortedFaultKeys(oracle.FindFaults(d)))
}

// Drawings this large take the production code paths: the bundle search or the cell search, on several goroutines.
func TestLargeDrawingsAgreeWithOracle(t *testing.T) {
	rng := rand.New(rand.NewPCG(4, 1))
	for name, d := range map[string]*model.Drawing{
		"rods": shuffleDrawing(rodsDrawing(420), rng), "prism": prismDrawing(340), "star": starDrawing(1100),
		"fans": fansDrawing(300, 900), "flat": flatLadderDrawing(700),
	} {
		t.Run(name, func(t *testing.T) {
			if report := checkAll(t, d); !report.OK() {
				t.Fatalf("a valid drawing has the fault %v", report.Faults[0])
			}
			for range 6 {
				v, w := &d.Vertices[rng.IntN(len(d.Vertices))], d.Vertices[rng.IntN(len(d.Vertices))]
				v.At[model.Z] = w.At[model.Z]
				d.Edges[rng.IntN(len(d.Edges))].Target = rng.IntN(len(d.Vertices))
			}
			want := sortedFaultKeys(oracle.FindFaults(d))
			for _, scaled := range []*model.Drawing{d, oracle.ScaleRandomly(rng, d)} {
				assertFaults(t, scaled, checkAll(t, scaled), want)
			}
		})
	}
}

func TestRecheckAgreesWithCheck(t *testing.T) {
	rng := rand.New(rand.NewPCG(5, 1))
	for iteration := range 400 {
		before := oracle.RandomDrawing(rng, 20, 16, 9)
		after, opts := before.Clone(), verify.Options{MaxFaults: []int{-1, 3}[iteration%2]}
		points := slices.Collect(after.Points())
		for range rng.IntN(3) {
			points[rng.IntN(len(points))][rng.IntN(3)] += rng.Int64N(5) - 2
		}
		if len(after.Edges) > 0 && iteration%5 == 0 {
			after.Edges[0].Source = rng.IntN(len(after.Vertices))
		}
		if len(after.Edges) > 0 && iteration%7 == 0 {
			after.Edges = after.Edges[1:]
		}
		got, err := verify.Recheck(t.Context(), before, checkAll(t, before), after, opts)
		want, wantErr := verify.Check(t.Context(), after, opts)
		if err != nil || wantErr != nil {
			t.Fatal(err, wantErr)
		}
		if got.FaultCount != want.FaultCount || fmt.Sprint(got.Faults) != fmt.Sprint(want.Faults) {
			t.Fatalf("iteration %d: Recheck returned %d faults %v\nCheck returned %d: %v",
				iteration, got.FaultCount, got.Faults, want.FaultCount, want.Faults)
		}
	}
}

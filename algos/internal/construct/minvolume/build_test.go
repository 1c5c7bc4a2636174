package minvolume

import (
	"context"
	"math/rand/v2"
	"reflect"
	"runtime"
	"slices"
	"strings"
	"testing"

	"grid3d/algos/internal/construct"
	"grid3d/algos/verify"
	"grid3d/internal/testutil/corpus"
	"grid3d/model"
)

func verifiedVolume(t testing.TB, d *model.Drawing) int {
	t.Helper()
	if report, err := verify.Check(context.Background(), d, verify.Options{}); err != nil || !report.OK() {
		t.Fatalf("the drawing is faulty: %v, %v", report, err)
	}
	return int(d.Size().Volume().Int64())
}

func TestFindMinBoxGivesKnownLowerBounds(t *testing.T) {
	for name, want := range map[string]int{
		"path:7": 7, "cycle:7": 8, "complete:4": 8, "grid:3x3": 9, "petersen": 12, "complete:8": 18,
		"complete:16": 64, "complete:17": 125, "bipartite:8x8": 24,
	} {
		if got := newBoxConstraints(corpus.FamilyGraph(t, name, 1)).findMinBox(false).volume(); got != want {
			t.Errorf("%s: lower bound = %d, want %d", name, got, want)
		}
	}
}

// fitsByBruteForce reports whether positions can be extended to a drawing in b, by trying every placement of the
// remaining vertices.
func fitsByBruteForce(p *problem, b box, positions []vec, segments []segment) bool {
	v := len(positions)
	if v == len(p.incident) {
		return true
	}
	for cell := range b.volume() {
		c := b.cell(cell)
		all := append(segments, newSegment(c, c))
		for _, edge := range p.incident[v] {
			if edge.neighbour < v {
				all = append(all, newSegment(c, positions[edge.neighbour]))
			}
		}
		hasConflict := slices.ContainsFunc(all[len(segments):], func(s segment) bool {
			return slices.ContainsFunc(all, func(other segment) bool { return s.conflictsWith(&other) })
		})
		if !hasConflict && !slices.Contains(positions, c) && fitsByBruteForce(p, b, append(positions, c), all) {
			return true
		}
	}
	return false
}

func TestBuildFindsMinimumVolumeOfTinyGraphs(t *testing.T) {
	rng := rand.New(rand.NewPCG(3, 3))
	for range 40 {
		n := 2 + rng.IntN(5)
		edges := make([]model.Edge, rng.IntN(4*n))
		for i := range edges {
			edges[i] = model.Edge{Source: rng.IntN(n), Target: rng.IntN(n)}
		}
		g := model.NewGraph(n, edges)
		result := build(t.Context(), construct.Input{Graph: g}, nil)
		got := verifiedVolume(t, result.Drawing)
		if !result.Objective.IsOptimal() {
			t.Errorf("%v: %v is not proved optimal", g.Edges(), result.Facts)
		}
		if bound := newBoxConstraints(g).findMinBox(false).volume(); bound > got {
			t.Fatalf("%v: the bound %d exceeds the volume %d", g.Edges(), bound, got)
		}
		for x := 1; x*x*x < got; x++ {
			for y := x; x*y*y < got; y++ {
				if b := (box{x, y, (got - 1) / (x * y)}); fitsByBruteForce(newProblem(t.Context(), g), b, nil, nil) {
					t.Fatalf("%v: found %d, but it fits in %v", g.Edges(), got, b)
				}
			}
		}
	}
}

func TestBuildReportsOptimalAtLowerBound(t *testing.T) {
	for name, want := range map[string]string{
		"petersen": "12, optimal", "path:31": "31, optimal", "tree:1500": "1500, optimal",
		"complete:5": "8, optimal", "complete:6": "18, optimal", "complete:7": "24, optimal",
		"complete:8": "27, optimal",
	} {
		result := build(t.Context(), construct.Input{Graph: corpus.FamilyGraph(t, name, 1)}, nil)
		verifiedVolume(t, result.Drawing)
		if !slices.Contains(result.Facts, construct.Fact{Name: "volume", Value: want}) {
			t.Errorf("%s: %v, want %s", name, result.Facts, want)
		}
	}
}

func TestBuildIsIndependentOfCoreCount(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(1))
	for _, name := range []string{"complete:9", "tree:1200"} {
		runtime.GOMAXPROCS(1)
		in := construct.Input{Graph: corpus.FamilyGraph(t, name, 1), Seed: 5}
		first := build(t.Context(), in, nil)
		runtime.GOMAXPROCS(7)
		second := build(t.Context(), in, nil)
		if !reflect.DeepEqual(first.Drawing, second.Drawing) || !slices.Equal(first.Facts, second.Facts) {
			t.Errorf("%s: the results differ", name)
		}
	}
}

func TestCubeOptionGivesNearCubicBox(t *testing.T) {
	in := construct.Input{Graph: corpus.FamilyGraph(t, "path:59", 1), Settings: construct.Settings{cubeKey: "true"}}
	if d := build(t.Context(), in, nil).Drawing; verifiedVolume(t, d) != 64 || !newSortedBox(d.Size()).isNearCubic() {
		t.Errorf("size = %v, want a near-cubic box of volume 64", d.Size())
	}
}

func TestBuildReportsDecreasingVolumesUntilCancelled(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	var volumes []int
	in := construct.Input{Graph: corpus.FamilyGraph(t, "complete:12", 1), OnProgress: func(p construct.Progress) {
		if p.Best != nil {
			volumes = append(volumes, verifiedVolume(t, p.Best))
			if len(volumes) == 3 {
				cancel()
			}
		}
	}}
	got := verifiedVolume(t, build(ctx, in, nil).Drawing)
	if len(volumes) != 3 || volumes[1] >= volumes[0] || volumes[2] >= volumes[1] || got != volumes[2] {
		t.Errorf("reported %v, returned %d", volumes, got)
	}
}

func TestInitialSolutionIsStraightAndFaultless(t *testing.T) {
	newEntry := func(name string, spacing int64, modify func(*construct.Entry, *model.Drawing)) construct.Entry {
		d := model.NewDrawing(corpus.FamilyGraph(t, "path:5", 1), []model.Point{
			{}, {0, 0, spacing}, {0, 0, 2 * spacing}, {0, 0, 3 * spacing}, {0, 0, 4 * spacing},
		})
		e := construct.Entry{Name: name, Build: func(context.Context, construct.Input) (*construct.Result, error) {
			return &construct.Result{Drawing: d}, nil
		}}
		modify(&e, d)
		return e
	}
	initialEntries := []construct.Entry{
		newEntry("good", 2, func(*construct.Entry, *model.Drawing) {}),
		newEntry("large", 3, func(*construct.Entry, *model.Drawing) {}),
		newEntry("crossing", 1, func(e *construct.Entry, _ *model.Drawing) {
			e.AllowedFaults = construct.EdgeCrossings
		}),
		newEntry("searching", 1, func(e *construct.Entry, _ *model.Drawing) { e.Searches = true }),
		newEntry("bent", 1, func(_ *construct.Entry, d *model.Drawing) { d.Edges[0].Bends = []model.Point{{1, 0, 0}} }),
		newEntry("boxed", 1, func(_ *construct.Entry, d *model.Drawing) { d.Vertices[0].To = &model.Point{1, 0, 0} }),
		newEntry("refusing", 1, func(e *construct.Entry, _ *model.Drawing) {
			e.Check = func(context.Context, construct.Input) error { return construct.NewNotApplicableError("no") }
		}),
	}
	in := construct.Input{Graph: corpus.FamilyGraph(t, "path:5", 1)}
	result, err := Entries(initialEntries)[0].Build(t.Context(), in)
	if err != nil || !strings.HasPrefix(result.Facts[0].Value, "good,") {
		t.Errorf("facts = %v, err = %v, want a start from \"good\"", result.Facts, err)
	}
}

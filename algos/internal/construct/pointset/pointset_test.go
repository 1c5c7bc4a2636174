package pointset

import (
	"errors"
	"fmt"
	"math/rand/v2"
	"runtime"
	"slices"
	"strings"
	"testing"

	"grid3d/algos/internal/conformance"
	"grid3d/algos/internal/construct"
	"grid3d/algos/verify"
	"grid3d/internal/testutil/corpus"
	"grid3d/model"
)

func checkValid(tb testing.TB, result *construct.Result) {
	tb.Helper()
	d := result.Drawing
	report, err := verify.Check(tb.Context(), d, verify.Options{})
	if err != nil || !report.OK() || !d.Size().Within(result.Promise.Box) ||
		verify.Measure(d).MaxBends > result.Promise.Bends {
		tb.Fatalf("points %v: box %v, promise %v, report %+v, error %v",
			d.Positions(), d.Size(), result.Promise, report, err)
	}
}

// generateExtremePoints returns a random shape that is sheared, has its axes permuted, and is often scaled up or far
// from the origin.
func generateExtremePoints(n int, rng *rand.Rand) []model.Point {
	points := generatePoints(shapeOption.Choices[rng.IntN(len(shapeOption.Choices))], n, rng.Uint64())
	axes, shear := rng.Perm(3), rng.Int64N(3)-1
	var scale, shift model.Point
	for axis := range 3 {
		scale[axis] = []int64{1, 1, 1, -1, 2, 1 << 32, -1 << 53}[rng.IntN(7)]
		shift[axis] = []int64{0, -7, 1 << 59, -1 << 59}[rng.IntN(4)]
	}
	for v, p := range points {
		p[model.Y] += shear * p[model.X]
		for axis := range 3 {
			points[v][axis] = p[axes[axis]]*scale[axis] + shift[axis]
		}
	}
	return points
}

func TestExtremePointsGiveValidDrawings(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	for seed := range uint64(600) {
		n := 2 + rng.IntN(14)
		g := corpus.FamilyGraph(t, fmt.Sprintf("random:%d:%d", n, 1+rng.IntN(n*(n-1)/2)), seed)
		in := construct.Input{Graph: g, Points: generateExtremePoints(n, rng)}
		for _, entry := range Entries() {
			result, err := conformance.Build(t.Context(), entry, in)
			if err != nil || !slices.Equal(result.Drawing.Positions(), in.Points) {
				t.Fatalf("%s on %v: the vertices moved, or %v", entry.Name, in.Points, err)
			}
			checkValid(t, result)
		}
	}
}

func TestInvalidInputIsRejected(t *testing.T) {
	const limit = model.MaxCoordinate
	singleEdge := corpus.FamilyGraph(t, "path:2", 1)
	for _, c := range []struct {
		in      construct.Input
		message string
		refusal bool
	}{
		{construct.Input{Graph: singleEdge, Points: []model.Point{{0, 0, 0}, {0, 0, limit}}}, "edge of the grid", true},
		{
			construct.Input{Graph: singleEdge, Points: []model.Point{{limit - 1, 0, 0}, {limit, 0, 0}}},
			"edge of the grid", true,
		},
		{construct.Input{Graph: corpus.FamilyGraph(t, "complete:300", 1)}, "too large", true},
		{
			construct.Input{Graph: singleEdge, Points: []model.Point{{1, 2, 3}, {1, 2, 3}}},
			"both given the point (1, 2, 3)",
			false,
		},
		{construct.Input{Graph: singleEdge, Points: []model.Point{{1, 2, 3}}}, "1 point given for 2 vertices", false},
	} {
		for _, entry := range Entries() {
			_, err := conformance.Build(t.Context(), entry, c.in)
			_, refused := errors.AsType[*construct.Refusal](err)
			if refused != c.refusal || !strings.Contains(fmt.Sprint(err), c.message) {
				t.Errorf("%s on %v: %v", entry.Name, c.in.Points, err)
			}
		}
	}
}

func TestPointsMaySpanTheCoordinateRange(t *testing.T) {
	const extreme = model.MaxCoordinate - 3
	points := []model.Point{
		{-extreme, -extreme, -extreme}, {extreme, extreme, extreme}, {0, 0, 0}, {extreme, -extreme, 0},
		{-extreme, extreme, 0},
	}
	for _, entry := range Entries() {
		in := construct.Input{Graph: corpus.FamilyGraph(t, "complete:5", 1), Points: points}
		result, err := conformance.Build(t.Context(), entry, in)
		if err == nil {
			err = conformance.CheckResult(entry, in, result)
		}
		if err != nil {
			t.Errorf("%s: %v", entry.Name, err)
		}
	}
}

// The theorems guarantee a visible point somewhere in the rectangle, so the candidates must include every point.
func TestCandidatesCoverTheRectangleExactly(t *testing.T) {
	bounds := model.BoxOf(model.Point{-3, 5, 9}, model.Point{56, 74, 9})
	seen := map[model.Point]bool{}
	for p := range newRectangle("R", bounds, model.Point{20, 30}).candidates(bounds.Min) {
		seen[p] = true
		if !bounds.Contains(p) {
			t.Fatalf("%v is outside the rectangle", p)
		}
	}
	if len(seen) != 60*70 {
		t.Errorf("%d distinct candidates, want %d", len(seen), 60*70)
	}
}

func TestLessonMarksOnlyBlockedPoints(t *testing.T) {
	in := construct.Input{
		Graph: corpus.FamilyGraph(t, "complete:8", 1), Settings: construct.Settings{"shape": "cube"},
	}
	result, err := conformance.Build(t.Context(), newOneBendEntry(), in)
	if err != nil {
		t.Fatal(err)
	}
	markCount := 0
	for _, step := range result.Lesson() {
		guide := step.Drawing.Guides[len(step.Drawing.Guides)-1]
		if guide.Kind != model.GuideMarks {
			continue
		}
		blockedNodes := slices.DeleteFunc(slices.Clone(step.Chart.Nodes), func(n model.ChartNode) bool {
			return n.Colour != blockedMark.Colour
		})
		if len(blockedNodes) != len(guide.Points) {
			t.Errorf("%s: the chart has %d blocked points, want %d", step.Title, len(blockedNodes), len(guide.Points))
		}
		for _, p := range guide.Points {
			d := step.Drawing.Clone()
			d.Edges[step.Edges[0]].Bends[0] = p
			if report, err := verify.Check(t.Context(), d, verify.Options{}); err != nil || report.OK() {
				t.Fatalf("%s: %v is marked as blocked, but is a valid bend (%v)", step.Title, p, err)
			}
			markCount++
		}
	}
	if markCount == 0 {
		t.Error("no point is marked as blocked")
	}
}

func TestShapesHaveExpectedSizeAndDependOnSeed(t *testing.T) {
	for shape, want := range map[string]model.Size{"cube": {4, 4, 4}, "plane": {8, 8, 1}, "line": {64, 1, 1}} {
		points := generatePoints(shape, 64, 1)
		if size := model.BoxOf(points[0], points...).Size(); size != want {
			t.Errorf("the %s is %v", shape, size)
		}
	}
	for _, shape := range shapeOption.Choices {
		if slices.Equal(generatePoints(shape, 20, 1), generatePoints(shape, 20, 2)) {
			t.Errorf("the seed does not change the %s", shape)
		}
	}
}

// BenchmarkShapes measures the time and the total allocation, which bounds the peak memory, for each shape.
func BenchmarkShapes(b *testing.B) {
	g := corpus.FamilyGraph(b, "random:200:1000", 1)
	for _, entry := range Entries() {
		for _, shape := range shapeOption.Choices {
			b.Run(entry.Name+"/"+shape, func(b *testing.B) {
				in := construct.Input{Graph: g, Settings: construct.Settings{"shape": shape}, Seed: 1}
				var before, after runtime.MemStats
				var result *construct.Result
				var err error
				runtime.ReadMemStats(&before)
				for b.Loop() {
					result, err = conformance.Build(b.Context(), entry, in)
					if err != nil {
						b.Fatal(err)
					}
				}
				runtime.ReadMemStats(&after)
				checkValid(b, result)
				b.ReportMetric(float64(after.TotalAlloc-before.TotalAlloc)/1e6/float64(b.N), "MB")
				b.ReportMetric(float64(result.Drawing.Size().Volume().Int64()), "volume")
				b.ReportMetric(float64(result.Promise.Box.Volume().Int64()), "volume-promised")
			})
		}
	}
}

// The grid and the shadows must give the answers of a scan of all obstacles, and the grid must test few of them.
func TestVisibilityAgreesWithLinearScan(t *testing.T) {
	g := corpus.FamilyGraph(t, "random:1000:1500", 1)
	for _, shape := range shapeOption.Choices {
		inst, err := newInstance(construct.Input{Graph: g, Settings: construct.Settings{"shape": shape}},
			(*instance).oneBendBounds)
		if err != nil {
			t.Fatal(err)
		}
		indexed, scanned := inst.newObstacleSet(), inst.newObstacleSet()
		scanned.resolution = 1
		scanned.rebuildGrid(inst.box)
		upper, shadowQueryCount := newRectangle("R_C", inst.rectangleCBounds(), inst.box.Max), 0
		for _, e := range g.Edges() {
			endpoints := []model.Point{inst.points[e.Source], inst.points[e.Target]}
			for bend := range upper.candidates(upper.projectMidpoint(endpoints)) {
				expected := !scanned.bends[bend] && !scanned.isOccludedInGrid(endpoints[0], bend) &&
					!scanned.isOccludedInGrid(endpoints[1], bend)
				if indexed.isVisible(endpoints, bend) != expected {
					t.Fatalf("%s: isVisible(%v, %v) = %t, expected %t", shape, endpoints, bend, !expected, expected)
				}
				if len(indexed.viewpoints[0].shadows) > 0 {
					shadowQueryCount++
				}
				if expected {
					indexed.addSegments(endpoints, bend)
					scanned.addSegments(endpoints, bend)
					upper.used = upper.used.With(bend)
					break
				}
			}
		}
		if shape == "random" && 5*indexed.pairCount > scanned.pairCount {
			t.Errorf("the index tests %d pairs, and a scan %d", indexed.pairCount, scanned.pairCount)
		}
		if shape == "plane" && shadowQueryCount == 0 {
			t.Error("no query on coplanar points uses the shadows")
		}
	}
}

package verify_test

import (
	"fmt"
	"maps"
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"
	"testing"

	"grid3d/algos/verify"
	"grid3d/internal/testutil/oracle"
	"grid3d/model"
)

// polyhedronDrawing returns the polyhedron with the given vertex positions. Each word of faces is a face, with one
// digit per vertex index.
func polyhedronDrawing(faces string, positions ...model.Point) *model.Drawing {
	var edges []model.Edge
	var faceList []model.Face
	for face := range strings.FieldsSeq(faces) {
		faceList = append(faceList, strings.Split(face, ""))
		for i := range face {
			if u, v := int(face[i]-'0'), int(face[(i+1)%len(face)]-'0'); u < v {
				edges = append(edges, model.Edge{Source: u, Target: v})
			}
		}
	}
	d := model.NewDrawing(model.NewGraph(len(positions), edges), positions)
	d.Constraints.Convex, d.Faces = true, faceList
	return d
}

func cubeDrawing() *model.Drawing {
	var positions []model.Point
	for i := range int64(8) {
		positions = append(positions, model.Point{i & 1 * 4, i & 2 * 2, i & 4})
	}
	return polyhedronDrawing("0231 4576 0154 2673 0462 1375", positions...)
}

func octahedronDrawing() *model.Drawing {
	return polyhedronDrawing("024 214 134 304 205 125 315 035",
		model.Point{2}, model.Point{-2}, model.Point{0, 2}, model.Point{0, -2}, model.Point{0, 0, 2},
		model.Point{0, 0, -2})
}

func listAllFaults(t *testing.T, d *model.Drawing) []verify.Fault {
	t.Helper()
	report, err := verify.Check(t.Context(), d, verify.Options{MaxFaults: -1})
	if err != nil || report.FaultCount != int64(len(report.Faults)) {
		t.Fatal(report, err)
	}
	return report.Faults
}

func TestRecheckReportsViolatedClaims(t *testing.T) {
	mirrored := func() *model.Drawing {
		d := octahedronDrawing()
		d.Constraints = model.Constraints{Symmetric: true}
		d.Symmetries = []model.Symmetry{{Matrix: [3][3]int64{{1, 0, 0}, {0, 1, 0}, {0, 0, -1}}}}
		return d
	}
	pyramid := func() *model.Drawing {
		d := polyhedronDrawing("014 124 234 304 0321",
			model.Point{}, model.Point{4}, model.Point{4, 4}, model.Point{0, 4}, model.Point{2, 2, 3})
		d.Constraints = model.Constraints{Apex: "4"}
		return d
	}
	move := func(v int, to model.Point) func(*model.Drawing) {
		return func(d *model.Drawing) { d.Vertices[v].At = to }
	}
	deleteEdge := func(d *model.Drawing) { d.Edges = d.Edges[1:] }
	for name, c := range map[string]struct {
		drawing func() *model.Drawing
		edit    func(*model.Drawing)
		kind    verify.Kind
		count   int
	}{
		"cube vertex moved": {cubeDrawing, move(7, model.Point{4, 4, 5}), verify.NotFlat, 1},
		"vertex made flat":  {octahedronDrawing, move(4, model.Point{1, 0, 0}), verify.NotConvex, 4},
		"an edge deleted":   {cubeDrawing, deleteEdge, verify.NotPolyhedron, 2},
		"a face deleted":    {cubeDrawing, func(d *model.Drawing) { d.Faces = d.Faces[1:] }, verify.NotPolyhedron, 4},
		"one pole moved":    {mirrored, move(4, model.Point{0, 0, 3}), verify.NotSymmetric, 2},
		"image deleted":     {mirrored, func(d *model.Drawing) { d.Edges = d.Edges[:11] }, verify.NotSymmetric, 1},
		"base vertex moved": {pyramid, move(0, model.Point{0, 0, -1}), verify.NotApex, 1},
		"apex moved":        {pyramid, move(4, model.Point{9, 1, -5}), "", 0},
		"still convex":      {octahedronDrawing, move(4, model.Point{1, 0, 3}), "", 0},
	} {
		before := c.drawing()
		after := before.Clone()
		c.edit(after)
		report, err := verify.Recheck(t.Context(), before, &verify.Report{}, after, verify.Options{})
		if err != nil || len(listAllFaults(t, before)) > 0 || len(report.Faults) != c.count ||
			slices.ContainsFunc(report.Faults, func(f verify.Fault) bool { return f.Kind != c.kind }) {
			t.Errorf("%s: %+v, %v", name, report, err)
		}
	}
}

// Two opposite faces, each listed twice, pass every test of a single face or edge.
func TestConvexClaimRejectsDuplicateFaces(t *testing.T) {
	d := polyhedronDrawing("0231 0132 4576 4675", cubeDrawing().Positions()...)
	if faults := listAllFaults(t, d); len(faults) != 2 || faults[0].Kind != verify.NotPolyhedron {
		t.Errorf("%+v", faults)
	}
}

func TestClaimsAgreeWithOracle(t *testing.T) {
	rng := rand.New(rand.NewPCG(19, 1))
	valid := 0
	for iteration := range 900 {
		d := []func() *model.Drawing{cubeDrawing, octahedronDrawing, octahedronDrawing}[iteration%3]()
		if iteration%3 == 2 {
			d.Constraints = model.Constraints{Symmetric: true}
			d.Symmetries = []model.Symmetry{{Matrix: [3][3]int64{{0, 1, 0}, {1, 0, 0}, {0, 0, 1}}}}
		}
		for range 1 + rng.IntN(2) {
			d.Vertices[rng.IntN(6)].At[rng.IntN(3)] += rng.Int64N(7) - 3
		}
		for p := range d.Points() {
			*p = model.Point{p[0] << (iteration % 57), p[1] << (iteration % 57), p[2] << (iteration % 57)}
		}
		faults, err := listAllFaults(t, d), oracle.CheckDrawing(d)
		if (len(faults) == 0) != (err == nil) {
			t.Fatalf("%v: the verifier finds %+v, and the oracle %v", d.Positions(), faults, err)
		}
		if err == nil {
			valid++
		}
	}
	if valid < 100 || valid > 800 {
		t.Errorf("%d drawings are valid, want 100 to 800", valid)
	}
}

func TestVisibilityAgreesWithOracle(t *testing.T) {
	rng := rand.New(rand.NewPCG(19, 2))
	for range 500 {
		d := &model.Drawing{Constraints: model.Constraints{Visibility: true}}
		for v := range 2 + rng.IntN(14) {
			minCorner := model.Point{rng.Int64N(7), rng.Int64N(7), rng.Int64N(12)}
			maxCorner := minCorner.Add(model.Point{1 + rng.Int64N(5), 1 + rng.Int64N(5)})
			d.Vertices = append(d.Vertices, model.Vertex{ID: strconv.Itoa(v), At: minCorner, To: &maxCorner})
		}
		start := d.Vertices[0].At
		d.Edges = []model.Route{{
			Edge: model.Edge{Target: 1}, Ends: &[2]model.Point{start, start.Add(model.Point{2: 1})},
		}}
		want, got := oracle.VisiblePairs(d), map[[2]int]bool{{0, 1}: true}
		for _, f := range listAllFaults(t, d) {
			if f.Kind == verify.ExtraVisibility {
				got[[2]int(f.Vertices)] = true
			}
			if f.Kind == verify.MissingVisibility {
				delete(got, [2]int{0, 1})
			}
		}
		if !maps.Equal(want, got) {
			t.Fatalf("%+v: want visible pairs %v, got %v", d.Vertices, want, got)
		}
	}
}

func TestOffTrackFaultsAgreeWithOracle(t *testing.T) {
	rng, offTrackCount := rand.New(rand.NewPCG(6, 1)), 0
	for iteration := range 300 {
		before := oracle.RandomDrawing(rng, 8, 4, 4)
		before.TracksFromColumns()
		isOffTrack := func(f verify.Fault) bool { return f.Kind == verify.OffTrack }
		if slices.ContainsFunc(checkAll(t, before).Faults, isOffTrack) {
			t.Fatalf("TracksFromColumns gave an off-track vertex in %+v", before)
		}
		before.Vertices[0].Track = rng.IntN(len(before.Tracks)+1) - 1
		after := before.Clone()
		after.Vertices[rng.IntN(len(after.Vertices))].At[rng.IntN(3)]++
		after.Vertices[0].Track = rng.IntN(len(after.Tracks)+1) - 1
		if iteration%3 == 0 {
			after.Tracks = nil
		}
		want := sortedFaultKeys(oracle.FindFaults(after))
		for _, d := range []*model.Drawing{after, oracle.ScaleRandomly(rng, after)} {
			assertFaults(t, d, checkAll(t, d), want)
		}
		full := checkAll(t, after)
		got, err := verify.Recheck(t.Context(), before, checkAll(t, before), after, verify.Options{MaxFaults: -1})
		if err != nil || got.FaultCount != full.FaultCount || fmt.Sprint(got.Faults) != fmt.Sprint(full.Faults) {
			t.Fatalf("Recheck returned %v, %v; want %v", got, err, full)
		}
		if slices.ContainsFunc(full.Faults, isOffTrack) {
			offTrackCount++
		}
	}
	if offTrackCount < 50 {
		t.Errorf("only %d drawings had an off-track vertex", offTrackCount)
	}
}

package tracks

import (
	"math/rand/v2"
	"strings"
	"testing"

	"grid3d/algos/internal/construct"
	"grid3d/internal/gen"
	"grid3d/internal/testutil/oracle"
	"grid3d/model"
)

func TestUserLayoutIsRefusedIffDrawingHasFault(t *testing.T) {
	rng, outcomeCounts := rand.New(rand.NewPCG(4, 4)), map[string]int{}
	for seed := range uint64(400) {
		g, err := gen.Graph("random:9:8", seed)
		if err != nil {
			t.Fatal(err)
		}
		layout := make(model.TrackLayout, 2+rng.IntN(6))
		for _, v := range rng.Perm(g.Order()) {
			track := rng.IntN(len(layout))
			layout[track] = append(layout[track], v)
		}
		result, err := buildUserLayout(t.Context(), construct.Input{Graph: g, Tracks: layout})
		if err != nil {
			t.Fatal(err)
		}
		violation, faults := findLayoutViolation(g, layout), oracle.FindFaults(result.Drawing)
		if (violation == nil) != (len(faults) == 0) || !result.Drawing.Size().Within(result.Promise.Box) {
			t.Fatalf("%v on %v: the violation is %v, the faults are %v", g.Edges(), layout, violation, faults)
		}
		if violation == nil {
			outcomeCounts["valid"]++
			continue
		}
		kind, _, _ := strings.Cut(violation.Reason, ":")
		outcomeCounts[kind]++
		witnessDrawing := *result.Drawing
		witnessDrawing.Edges = nil
		for _, e := range violation.Edges {
			witnessDrawing.Edges = append(witnessDrawing.Edges, result.Drawing.Edges[e])
		}
		if len(oracle.FindFaults(&witnessDrawing)) == 0 {
			t.Fatalf("%v on %v: the witness edges of %v have no fault", g.Edges(), layout, violation)
		}
		if last := result.Lesson()[1]; last.Drawing != result.Drawing || len(last.Edges) == 0 {
			t.Fatalf("the lesson ends with %q", last.Title)
		}
	}
	if len(outcomeCounts) != 3 {
		t.Errorf("outcomes = %v, want 3 kinds", outcomeCounts)
	}
}

// The graph is a perfect matching between two tracks, so every edge must be sorted.
func BenchmarkLayoutCheckOnMillionVertices(b *testing.B) {
	const half = 500_000
	layout, edges := make(model.TrackLayout, 2), make([]model.Edge, half)
	for i, v := range rand.New(rand.NewPCG(1, 1)).Perm(half) {
		layout[0], layout[1] = append(layout[0], v), append(layout[1], half+v)
		edges[i] = model.Edge{Source: i, Target: half + i}
	}
	g := model.NewGraph(2*half, edges)
	for b.Loop() {
		if violation := findLayoutViolation(g, layout); violation != nil {
			b.Fatal(violation)
		}
	}
	b.ReportMetric(b.Elapsed().Seconds()/float64(b.N), "s/layout")
}

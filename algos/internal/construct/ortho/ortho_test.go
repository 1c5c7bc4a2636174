package ortho

import (
	"errors"
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"grid3d/algos/internal/conformance"
	"grid3d/algos/internal/construct"
	"grid3d/algos/verify"
	"grid3d/internal/gen"
	"grid3d/internal/testutil/corpus"
	"grid3d/model"
)

// TestCoverConstructionsDrawUnionsOfRegularGraphs uses many short cycles to reach every case of routeInPlane.
func TestCoverConstructionsDrawUnionsOfRegularGraphs(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	for iteration := range uint64(60) {
		var components []*model.Graph
		for range 1 + rng.IntN(8) {
			components = append(components,
				corpus.ShuffledGraph(t, fmt.Sprintf("regular:%d:%d", 7+rng.IntN(8), 2+iteration%3*2),
					iteration), corpus.ShuffledGraph(t, "cycle:3", 0))
		}
		g := gen.Shuffle(gen.Union(components...), rng)
		for _, entry := range []construct.Entry{newOrtho3Entry(), newOrtho7Entry(), newFlatEntry()} {
			if !conformance.BuildValid(t, entry, construct.Input{Graph: g}).Drawing.Constraints.Orthogonal {
				t.Fatalf("%s: the drawing's Orthogonal flag is not set", entry.Name)
			}
		}
	}
}

func TestCheckNamesVertexOfDegreeSeven(t *testing.T) {
	var b model.Builder
	for leaf := range 7 {
		b.AddEdge(model.Edge{Source: b.Vertex(fmt.Sprint(leaf)), Target: b.Vertex("hub")})
	}
	g, _ := b.Graph()
	for _, entry := range Entries() {
		r, ok := errors.AsType[*construct.Refusal](entry.CheckInput(t.Context(), construct.Input{Graph: g}))
		if !ok || !strings.Contains(r.Reason, "vertex hub has 7 edges") || r.Alternative != "ortho-box" ||
			!slices.Equal(r.Vertices, []int{1}) || len(r.Edges) != 7 {
			t.Errorf("%s: %+v", entry.Name, r)
		}
	}
}

func TestFlatPromisesBoundsForEachDegree(t *testing.T) {
	for degree, want := range map[int]construct.Promise{
		3: {Box: model.Size{80, 40, 3}, Bends: 3}, 4: {Box: model.Size{80, 40, 3}, Bends: 3},
		5: {Box: model.Size{80, 120, 3}, Bends: 4}, 6: {Box: model.Size{80, 120, 3}, Bends: 4},
	} {
		g := corpus.ShuffledGraph(t, fmt.Sprint("regular:40:", degree), 1)
		if got := conformance.BuildValid(t, newFlatEntry(), construct.Input{Graph: g}).Promise; got != want {
			t.Errorf("degree %d: promise = %+v, want %+v", degree, got, want)
		}
	}
}

// randomForest attaches most vertices to a low-index vertex with a free port, so that many vertices have degree 6.
func randomForest(n int, rng *rand.Rand) *model.Graph {
	var edges []model.Edge
	degree := make([]int, n)
	for v := 1; v < n; v++ {
		parent := rng.IntN(1 + v/3)
		for degree[parent] == maxDegree {
			parent++
		}
		if rng.IntN(30) > 0 {
			edges = append(edges, model.Edge{Source: parent, Target: v})
			degree[parent]++
			degree[v]++
		}
	}
	return gen.Shuffle(model.NewGraph(n, edges), rng)
}

func TestTreeSidesSumToNPlusTwo(t *testing.T) {
	rng := rand.New(rand.NewPCG(2, 2))
	for n := 1; n < 150; n += 3 {
		for _, axes := range []string{minimalAxes, evenAxes} {
			in := construct.Input{Graph: randomForest(n, rng), Settings: construct.Settings{"axes": axes}}
			result := conformance.BuildValid(t, newTreeEntry(), in)
			if size := result.Drawing.Size(); size[0]+size[1]+size[2] != int64(n+2) || result.Promise.Bends != 0 {
				t.Fatalf("n = %d, axes = %s: size = %v, want sides that sum to n + 2 and no bends", n, axes, size)
			}
		}
	}
}

// BenchmarkHundredThousandEdges measures the time to build and verify drawings of about 100,000 edges.
func BenchmarkHundredThousandEdges(b *testing.B) {
	regularGraph := func(family string) func() *model.Graph {
		return func() *model.Graph { return corpus.ShuffledGraph(b, "regular:"+family, 1) }
	}
	for _, c := range []struct {
		entry construct.Entry
		name  string
		graph func() *model.Graph
	}{
		{newOrtho2Entry(), "degree5", regularGraph("40000:5")},
		{newOrtho2Entry(), "degree6", regularGraph("33334:6")},
		{newOrtho2Entry(), "unionK6", func() *model.Graph { return newCliqueCopies(6, 6667, false) }},
		{newOrtho2Entry(), "ringK6", func() *model.Graph { return newCliqueCopies(6, 6667, true) }},
		{newOrtho2Entry(), "unionK7", func() *model.Graph { return newCliqueCopies(7, 4762, false) }},
		{newOrtho2Entry(), "ringK7", func() *model.Graph { return newCliqueCopies(7, 4762, true) }},
		{newFlatEntry(), "degree4", regularGraph("50000:4")},
		{newFlatEntry(), "degree6", regularGraph("33334:6")},
		{newDynamicEntry(), "degree6", regularGraph("33334:6")},
		{newTreeEntry(), "forest", func() *model.Graph { return randomForest(103_500, rand.New(rand.NewPCG(1, 1))) }},
	} {
		b.Run(c.entry.Name+"/"+c.name, func(b *testing.B) {
			g := c.graph()
			var result *construct.Result
			for b.Loop() {
				result = conformance.BuildValid(b, c.entry, construct.Input{Graph: g, Seed: 1})
			}
			measures := verify.Measure(result.Drawing)
			b.ReportMetric(float64(measures.Bends)/float64(g.Size()), "bends/edge")
			b.ReportMetric(float64(measures.MaxBends), "most-bends")
			b.ReportMetric(float64(len(result.Notes)), "fallbacks")
		})
	}
}

package community

import (
	"context"
	"errors"
	"math/rand/v2"
	"slices"
	"strconv"
	"testing"
	"time"

	"grid3d/internal/testutil/corpus"
	"grid3d/model"
)

func detect(t *testing.T, g *model.Graph) []int {
	t.Helper()
	communities, err := Detect(t.Context(), g)
	if err != nil {
		t.Fatal(err)
	}
	return communities
}

func TestDetectRecoversPlantedBlocksInAnyEdgeOrder(t *testing.T) {
	const blockCount = 8
	for _, order := range []int{maxGonumOrder / 2, 16 * maxGonumOrder} {
		g := newPlantedPartition(order, blockCount, 20, 0.1)
		got := detect(t, g)
		for v, c := range got {
			if c != got[v%blockCount] || slices.Max(got) != blockCount-1 {
				t.Fatalf("order %d: vertex %d is in community %d of %d, and its block in %d", order, v, c,
					slices.Max(got)+1, got[v%blockCount])
			}
		}
	}
	for _, g := range []*model.Graph{newRoadNetwork(15), newRoadNetwork(60)} { // they have many near-optimal partitions
		edges := slices.Clone(g.Edges())
		slices.Reverse(edges)
		if !slices.Equal(detect(t, g), detect(t, model.NewGraph(g.Order(), edges))) {
			t.Errorf("order %d: the communities depend on the order of the edges", g.Order())
		}
	}
}

func TestDetectUsesPositiveWeights(t *testing.T) {
	for _, test := range []struct {
		weights []string // of the edges of a 6-cycle
		want    []int
	}{
		{[]string{"9", "9", "1", "9", "9", "1"}, []int{0, 0, 0, 1, 1, 1}},
		{[]string{"1", "1e308", "1e308", "1", "1e308", "1e308"}, []int{0, 1, 1, 1, 0, 0}},
		{[]string{"-5", "1", "1", "0", "1", "0"}, []int{2, 0, 0, 0, 1, 1}},
		{[]string{"0", "0", "-1", "0", "0", "0"}, []int{0, 1, 2, 3, 4, 5}},
	} {
		var b model.Builder
		for v := range test.weights {
			b.Vertex(strconv.Itoa(v))
		}
		for v, weight := range test.weights {
			b.AddEdge(model.Edge{Source: v, Target: (v + 1) % len(test.weights)})
			b.SetEdgeAttribute(v, model.WeightAttribute, weight)
		}
		g, _ := b.Graph()
		if got := detect(t, g); !slices.Equal(got, test.want) {
			t.Errorf("weights %v: got %v, want %v", test.weights, got, test.want)
		}
	}
}

func TestDetectHandlesEmptyGraphAndCancellation(t *testing.T) {
	if got := detect(t, model.NewGraph(0, nil)); got == nil || len(got) > 0 {
		t.Errorf("got %#v for the empty graph, want an empty list", got)
	}
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := Detect(ctx, newRoadNetwork(40)); !errors.Is(err, context.Canceled) {
		t.Errorf("got the error %v, want cancellation", err)
	}
}

func TestOnlySmallWorldsWithSignificantModularityHaveHiddenCommunities(t *testing.T) {
	check := func(name string, g *model.Graph, want bool) {
		if got, err := HasHiddenCommunities(t.Context(), g); got != want || err != nil {
			t.Errorf("%s with %d vertices: got %t and the error %v, want %t", name, g.Order(), got, err, want)
		}
	}
	for _, mixing := range []float64{0.05, 0.2, 0.4} {
		check("planted partition", newPlantedPartition(2000, 20, 12, mixing), true)
	}
	check("planted partition", newPlantedPartition(200, 4, 10, 0.1), true)
	check("weak planted partition", newPlantedPartition(2000, 20, 12, 0.7), false)
	for _, side := range []int{10, 20, 50} {
		check("road network", newRoadNetwork(side), false)
	}
	check("geometric graph", newGeometricGraph(100, 2, 0.2), false)
	check("geometric graph", newGeometricGraph(1000, 2, 0.07), false)
	check("geometric graph in 3D", newGeometricGraph(1000, 3, 0.15), false)
	for _, family := range []string{
		"grid:8x8", "grid:60x60", "grid:4x4x4", "grid:5x5x5", "grid:10x10x10", "torus:12x12", "torus:40x40",
		"hypercube:7", "hypercube:9", "triangulation:100", "triangulation:2000", "apollonian:1000", "tree:1000",
		"binary-tree:9", "halin:500", "random:100:300", "random:1000:1500", "random:1000:5000", "regular:1000:3",
		"complete:40", "path:1",
	} {
		check(family, corpus.FamilyGraph(t, family, 1), false)
	}
}

// BenchmarkDetect reports the time of gonum's Louvain alone, as a multiple of that of Detect.
func BenchmarkDetect(b *testing.B) {
	g := newWeightedGraph(newPlantedPartition(8000, 20, 12, 0.2), nil)
	start := time.Now()
	modularise(b.Context(), g, rand.New(rand.NewPCG(seed, 0)))
	gonumTime := time.Since(start)
	for b.Loop() {
		_, _ = partition(b.Context(), g) // the context is not cancelled
	}
	b.ReportMetric(float64(gonumTime)*float64(b.N)/float64(b.Elapsed()), "gonum/detect")
}

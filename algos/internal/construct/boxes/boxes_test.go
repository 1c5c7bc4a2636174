package boxes

import (
	"errors"
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"grid3d/algos/internal/conformance"
	"grid3d/algos/internal/construct"
	"grid3d/internal/gen"
	"grid3d/internal/testutil/corpus"
	"grid3d/model"
)

type variant struct {
	entry construct.Entry
	bends string
}

func allVariants() []variant {
	box, cube := newOrthoBoxEntry(), newOrthoCubeEntry()
	return []variant{{box, "2"}, {box, "3"}, {box, "4"}, {cube, "2"}, {cube, "6"}}
}

func (v variant) String() string { return v.entry.Name + "-" + v.bends }

func (v variant) input(g *model.Graph) construct.Input {
	return construct.Input{Graph: g, Settings: withBends(v.bends)}
}

// randomHubGraph returns a graph with a clique of hubCount hubs, in which each other vertex is adjacent to one or two
// hubs.
func randomHubGraph(n, hubCount int, rng *rand.Rand) *model.Graph {
	var edges []model.Edge
	for v := range n {
		for hub := range hubCount {
			if v < hubCount {
				edges = append(edges, model.Edge{Source: v, Target: hub})
			}
		}
		edges = append(edges,
			model.Edge{Source: v, Target: rng.IntN(hubCount)}, model.Edge{Source: v, Target: rng.IntN(2)})
	}
	return gen.Shuffle(model.NewGraph(n, edges), rng)
}

func TestVariantsSatisfyPromisedBounds(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	samples := []*model.Graph{randomHubGraph(200, 2, rng), randomHubGraph(700, 4, rng)}
	for _, family := range []string{"complete:25", "complete:37", "bipartite:1x150", "bipartite:3x90", "random:99:40"} {
		samples = append(samples, corpus.ShuffledGraph(t, family, 1))
	}
	for range 15 {
		n := 2 + rng.IntN(30)
		samples = append(samples, corpus.ShuffledGraph(t, fmt.Sprintf("random:%d:%d", n, rng.IntN(n*(n-1)/2)), 1))
	}
	for _, v := range allVariants() {
		for _, g := range samples {
			conformance.BuildValid(t, v.entry, v.input(g))
		}
	}
}

func TestFourBendsDrawsHighDegreeVerticesAsWalls(t *testing.T) {
	g := randomHubGraph(700, 4, rand.New(rand.NewPCG(1, 2)))
	result := conformance.BuildValid(t, newOrthoBoxEntry(), construct.Input{Graph: g, Settings: withBends("4")})
	columnCapacity := 4 * construct.CeilDiv(g.Size(), construct.CeilSqrt(g.Order()))
	for v, vertex := range result.Drawing.Vertices {
		if width := vertex.Box().Size()[model.X]; width != int64(2*construct.CeilDiv(g.Degree(v), columnCapacity)-1) {
			t.Errorf("degree %d: unexpected width %d for column capacity %d", g.Degree(v), width, columnCapacity)
		}
	}
	if slices.Contains(result.Facts, construct.NewIntFact("walls", 0)) {
		t.Error("wall count = 0, want at least 1")
	}
}

func TestCubesAreSizedByDegree(t *testing.T) {
	g := gen.Union(randomHubGraph(120, 3, rand.New(rand.NewPCG(3, 4))), model.NewGraph(1, nil))
	for bends, factor := range map[string]int64{"2": 12, "6": 30} {
		d := conformance.BuildValid(t, newOrthoCubeEntry(),
			construct.Input{Graph: g, Settings: withBends(bends)}).Drawing
		for v, vertex := range d.Vertices {
			size := vertex.Box().Size()
			side := size[model.X]
			if size != (model.Size{side, side, side}) || 6*side*side > factor*int64(max(g.Degree(v), 1)) {
				t.Errorf("bends = %s, degree %d: size = %v, want a cube of surface O(degree)", bends, g.Degree(v), size)
			}
		}
	}
}

func TestSizeLimitDependsOnBendCount(t *testing.T) {
	const n = 2000
	edges := make([]model.Edge, maxSegmentCount/5+1)
	for i := range edges {
		edges[i] = model.Edge{Source: i % n, Target: (i%n + construct.CeilDiv(i+1, n)) % n}
	}
	g := model.NewGraph(n, edges)
	for _, v := range append(allVariants(), variant{newOrthoBoxEntry(), "1"}) {
		refusal, refused := errors.AsType[*construct.Refusal](v.entry.CheckInput(t.Context(), v.input(g)))
		if refused != (v.bends >= "4") || refused && !strings.Contains(refusal.Reason, fmt.Sprint(g.Size())) {
			t.Errorf("%v: unexpected refusal %v", v, refusal)
		}
	}
}

// BenchmarkLarge draws and verifies 100,000 edges: in a sparse graph, a dense one, and one with ten hubs.
func BenchmarkLarge(b *testing.B) {
	for _, family := range []string{"random:33000:100000", "complete:447", "bipartite:10x10000"} {
		g := corpus.ShuffledGraph(b, family, 1)
		for _, v := range allVariants() {
			b.Run(v.String()+"/"+family, func(b *testing.B) {
				b.ReportAllocs()
				for b.Loop() {
					conformance.BuildValid(b, v.entry, v.input(g))
				}
				b.ReportMetric(b.Elapsed().Seconds()/float64(b.N), "s")
			})
		}
	}
}

func TestBookReachesKnownThicknesses(t *testing.T) {
	want := map[string]int{"outerplanar:300": 1, "tree:300": 1, "grid:2x40": 1, "hypercube:3": 2, "petersen": 3}
	for n := 4; n <= 20; n++ {
		want[fmt.Sprint("complete:", n)] = (n + 1) / 2
	}
	for family, pages := range want {
		g := corpus.ShuffledGraph(t, family, 1)
		d := conformance.BuildValid(t, newBookEntry(),
			construct.Input{Graph: gen.Union(g, model.NewGraph(2, nil))}).Drawing
		if len(d.Classes) != pages {
			t.Errorf("%s: %d pages, want %d", family, len(d.Classes), pages)
		}
	}
}

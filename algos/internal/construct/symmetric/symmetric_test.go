package symmetric

import (
	"context"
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

func generateShuffled(t testing.TB, family string, copies int, seed uint64) *model.Graph {
	g := corpus.FamilyGraph(t, family, 1)
	return gen.Shuffle(gen.Union(slices.Repeat([]*model.Graph{g}, copies)...), rand.New(rand.NewPCG(seed, 2)))
}

func buildValid(t testing.TB, g *model.Graph) *construct.Result {
	return conformance.BuildValid(t, Entries()[0], construct.Input{Graph: g})
}

// symmetryGroupOrder returns the number of vertex permutations that d.Symmetries generate.
func symmetryGroupOrder(d *model.Drawing) int {
	images := [][]model.Point{d.Positions()}
	for next := 0; next < len(images); next++ {
		for _, s := range d.Symmetries {
			image := make([]model.Point, len(d.Vertices))
			for v, p := range images[next] {
				image[v] = s.Apply(p)
			}
			if !slices.ContainsFunc(images, func(positions []model.Point) bool {
				return slices.Equal(positions, image)
			}) {
				images = append(images, image)
			}
		}
	}
	return len(images)
}

var classicGraphs = []struct {
	family string
	order  int
	box    model.Size
}{
	{"cube", 48, model.Size{2, 2, 2}},
	{"octahedron", 48, model.Size{3, 3, 3}},
	{"icosahedron", 24, model.Size{3, 3, 3}},
	{"dodecahedron", 24, model.Size{3, 3, 3}},
	{"petersen", 6, model.Size{5, 5, 5}},
	{"complete:4", 24, model.Size{2, 2, 2}},
	{"complete:5", 24, model.Size{3, 3, 3}},
	{"complete:6", 8, model.Size{3, 3, 4}},
	{"bipartite:3x3", 8, model.Size{2, 3, 3}},
	{"heawood", 6, model.Size{3, 3, 3}},
	{"hypercube:4", 48, model.Size{4, 4, 4}},
	{"complete:12", 12, model.Size{7, 7, 7}},
}

func TestClassicGraphsAreIndependentOfLabelling(t *testing.T) {
	for _, c := range classicGraphs {
		for seed := range uint64(3) {
			result := buildValid(t, generateShuffled(t, c.family, 1, seed))
			box := result.Drawing.Size()
			slices.Sort(box[:])
			if order := symmetryGroupOrder(result.Drawing); order != c.order || box != c.box || len(result.Notes) > 0 {
				t.Errorf("%s: order %d, box %v, notes %q; want %d, %v and no notes", c.family, order, box,
					result.Notes, c.order, c.box)
			}
		}
	}
}

func TestGridGraphKeepsItsBoxAndSymmetries(t *testing.T) {
	d := buildValid(t, generateShuffled(t, "grid:4x4x4", 1, 1)).Drawing
	if symmetryGroupOrder(d) != 48 || d.Size() != (model.Size{4, 4, 4}) {
		t.Errorf("group order %d in box %v, want 48 in 4×4×4", symmetryGroupOrder(d), d.Size())
	}
}

// withTwinLeaves returns g with two new leaves attached to vertex 0.
func withTwinLeaves(g *model.Graph) *model.Graph {
	n := g.Order()
	return model.NewGraph(n+2, append(slices.Clone(g.Edges()), model.Edge{Target: n}, model.Edge{Target: n + 1}))
}

func TestPlanarGraphWithTwinsHasReflection(t *testing.T) {
	d := buildValid(t, withTwinLeaves(generateShuffled(t, "triangulation:20", 1, 1))).Drawing
	if got := symmetryGroupOrder(d); got != 2 {
		t.Errorf("group order = %d, want 2", got)
	}
}

func TestNoteExplainsMissingSymmetry(t *testing.T) {
	asymmetric := generateShuffled(t, "random:12:34", 1, 1)
	var chiralEdges []model.Edge // a graph with 5 rotations and no reflection
	for i := range 5 {
		v, next := 3*i, 3*((i+1)%5)
		for _, ends := range [][2]int{{v, next}, {v, v + 1}, {v + 1, next}, {v + 1, v + 2}, {v + 2, next}} {
			chiralEdges = append(chiralEdges, model.Edge{Source: ends[0], Target: ends[1]})
		}
	}
	chiral := model.NewGraph(15, chiralEdges)
	for want, g := range map[string]*model.Graph{
		"has no symmetry": asymmetric, "would not form a planar graph": withTwinLeaves(asymmetric),
		"has 5 automorphisms, but the grid can show none of them: none has period 2 or 3": chiral,
	} {
		result := buildValid(t, g)
		if d := result.Drawing; d.Constraints.Symmetric || len(result.Notes) != 1 ||
			!strings.Contains(result.Notes[0], want) {
			t.Errorf("notes %q, conventions %+v; want one note with %q and no symmetry", result.Notes, d.Constraints,
				want)
		}
	}
}

func TestCancellationReturnsBestDrawing(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	in := construct.Input{Graph: generateShuffled(t, "bipartite:1x100", 1, 1), OnProgress: func(p construct.Progress) {
		if p.Best != nil {
			cancel()
		}
	}}
	result, err := conformance.Build(ctx, Entries()[0], in)
	if err != nil || symmetryGroupOrder(result.Drawing) != 24 {
		t.Fatal(result, err)
	}
}

func benchmarkGraph(b *testing.B, g *model.Graph) {
	for b.Loop() {
		d := buildValid(b, g).Drawing
		volume, _ := d.Size().Volume().Float64()
		b.ReportMetric(float64(symmetryGroupOrder(d)), "symmetries")
		b.ReportMetric(volume, "volume")
	}
}

func BenchmarkClassics(b *testing.B) {
	for _, c := range classicGraphs {
		b.Run(c.family, func(b *testing.B) { benchmarkGraph(b, generateShuffled(b, c.family, 1, 1)) })
	}
}

func BenchmarkLarger(b *testing.B) {
	for _, family := range []string{
		"c60", "torus:12x6", "hypercube:6", "grid:10x10", "complete:30", "complete:60", "bipartite:1x1000",
		"binary-tree:11", "tree:5000",
	} {
		b.Run(family, func(b *testing.B) { benchmarkGraph(b, generateShuffled(b, family, 1, 1)) })
	}
	b.Run("100 triangles", func(b *testing.B) { benchmarkGraph(b, generateShuffled(b, "cycle:3", 100, 1)) })
}

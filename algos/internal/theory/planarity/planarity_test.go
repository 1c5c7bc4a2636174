package planarity_test

import (
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"

	"grid3d/algos/internal/theory/graphalg"
	"grid3d/algos/internal/theory/planarity"
	"grid3d/internal/gen"
	"grid3d/model"
)

func generateGraph(t testing.TB, name string, seed uint64) *model.Graph {
	g, err := gen.Graph(gen.Prefix+name, seed)
	if err != nil {
		t.Fatal(err)
	}
	return g
}

// verifyCertificate checks the embedding or obstruction that Embed returns, so that no reference implementation is
// needed.
func verifyCertificate(ctx context.Context, g *model.Graph) (planar bool, err error) {
	e, err := planarity.Embed(ctx, g)
	if o, ok := errors.AsType[*planarity.Obstruction](err); ok {
		return false, checkObstruction(g, o)
	} else if err != nil {
		return false, err
	}
	eulerCharacteristic := 0 // 2 for each component with an edge, and 1 for each isolated vertex
	for _, component := range graphalg.Components(g) {
		eulerCharacteristic += min(len(component), 2)
	}
	if _, faces := e.Faces(); g.Order()-g.Size()+len(faces) != eulerCharacteristic {
		return true, fmt.Errorf("the embedding has %d faces", len(faces))
	}
	if g.Order() < 3 {
		return true, nil
	}
	return true, checkTriangulation(e.Triangulate(g))
}

func checkTriangulation(t planarity.Triangulation) error {
	n := t.Order()
	_, faces := t.Faces()
	if t.Graph.Size() != 3*n-6 || int(t.DartCount()) != 6*n-12 || len(faces) != 2*n-4 {
		return fmt.Errorf("the triangulation has %d edges and %d faces", t.Graph.Size(), len(faces))
	}
	weights, orientationCounts := t.SchnyderWood().BarycentricCoordinates(), map[int]int{}
	for _, d := range faces {
		corners := t.Corners(d)
		a, b, c := weights[corners[0]], weights[corners[1]], weights[corners[2]]
		orientationCounts[max(-1, min(1, (b[0]-a[0])*(c[1]-a[1])-(b[1]-a[1])*(c[0]-a[0])))]++
	}
	if orientationCounts[1] != 1 || orientationCounts[-1] != len(faces)-1 {
		return fmt.Errorf("face orientation counts = %v, want exactly one positive and no zero", orientationCounts)
	}
	return nil
}

func checkObstruction(g *model.Graph, o *planarity.Obstruction) error {
	var expected, found [][2]int
	for _, u := range o.Sides[0] {
		for _, v := range o.Sides[len(o.Sides)-1] {
			if u < v || len(o.Sides) == 2 {
				expected = append(expected, [2]int{min(u, v), max(u, v)})
			}
		}
	}
	vertices := slices.Concat(o.Sides...)
	valid := len(vertices) == 5 && len(expected) == 10 || len(vertices) == 6 && len(expected) == 9
	for _, path := range o.Paths {
		last := len(path) - 1
		found = append(found, [2]int{min(path[0], path[last]), max(path[0], path[last])})
		vertices = append(vertices, path[1:last]...)
		for i := range last {
			valid = valid && g.Adjacent(path[i], path[i+1])
		}
	}
	slices.Sort(vertices)
	isMissing := func(pair [2]int) bool { return !slices.Contains(found, pair) }
	if !valid || len(found) != len(expected) || slices.ContainsFunc(expected, isMissing) ||
		len(vertices) != len(slices.Compact(vertices)) {
		return fmt.Errorf("sides %v and paths %v are not a subdivision of K_5 or K_3,3", o.Sides, o.Paths)
	}
	return nil
}

func TestEmbedReturnsValidCertificate(t *testing.T) {
	rng, resultCounts := rand.New(rand.NewPCG(1, 7)), map[bool]int{}
	for seed := range uint64(3000) {
		n := 5 + rng.IntN(5+int(seed%60))
		g := generateGraph(t, fmt.Sprint([]string{"triangulation:", "apollonian:", "halin:", "tree:"}[seed%4], n), seed)
		deletionRate := rng.Float64() * rng.Float64()
		edges := slices.DeleteFunc(slices.Clone(g.Edges()), func(model.Edge) bool {
			return rng.Float64() < deletionRate
		})
		for range rng.IntN(6) {
			edges = append(edges, model.Edge{Source: rng.IntN(n), Target: rng.IntN(n)})
		}
		g = gen.Shuffle(g.WithEdges(edges), rng)
		planar, err := verifyCertificate(t.Context(), g)
		if err != nil || planar != planarity.IsPlanar(g) {
			t.Fatalf("seed %d, edges %v: %v", seed, g.Edges(), err)
		}
		resultCounts[planar]++
	}
	if min(resultCounts[true], resultCounts[false]) < 500 {
		t.Errorf("result counts = %v, want at least 500 of each", resultCounts)
	}
}

// newMoebiusBand returns a triangulated Möbius band. Each of its obstructions spans the whole length.
func newMoebiusBand(length, width int) *model.Graph {
	vertexAt := func(i, j int) int {
		if i == length {
			return width - 1 - j
		}
		return i*width + j
	}
	var edges []model.Edge
	for i := range length {
		for j := range width {
			edges = append(edges, model.Edge{Source: vertexAt(i, j), Target: vertexAt(i+1, j)})
			if j > 0 {
				edges = append(edges, model.Edge{Source: vertexAt(i, j), Target: vertexAt(i, j-1)},
					model.Edge{Source: vertexAt(i, j), Target: vertexAt(i+1, j-1)})
			}
		}
	}
	return model.NewGraph(length*width, edges)
}

func TestEmbedFindsObstructionInNonPlanarFamilies(t *testing.T) {
	rng := rand.New(rand.NewPCG(2, 7))
	for i, g := range []*model.Graph{
		generateGraph(t, "complete:5", 1), generateGraph(t, "complete:60", 1), generateGraph(t, "bipartite:3x3", 1),
		generateGraph(t, "bipartite:3x400", 1), generateGraph(t, "petersen", 1),
		generateGraph(t, "random:3000:2500", 1),
		newMoebiusBand(3000, 2), newMoebiusBand(2000, 3), newMoebiusBand(40, 40),
		gen.Union(generateGraph(t, "grid:9x9", 1), model.NewGraph(4, nil), generateGraph(t, "petersen", 1),
			generateGraph(t, "tree:30", 1)),
	} {
		for _, g := range []*model.Graph{g, gen.Shuffle(g, rng)} {
			if planar, err := verifyCertificate(t.Context(), g); planar || err != nil {
				t.Errorf("graph %d: planar %v, %v", i, planar, err)
			}
		}
	}
}

func TestCheckReturnsContextErrorWhenCancelled(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if err := planarity.Check(ctx, newMoebiusBand(100, 3)); !errors.Is(err, context.Canceled) {
		t.Errorf("err = %v, want context.Canceled", err)
	}
}

// BenchmarkPlanarityCheck runs Check on graphs of about a million edges.
func BenchmarkPlanarityCheck(b *testing.B) {
	const n = 333_000
	newTriangulation := func() *model.Graph { return generateGraph(b, fmt.Sprint("triangulation:", n), 1) }
	for _, c := range []struct {
		name  string
		graph func() *model.Graph
	}{
		{"planar", newTriangulation},
		{"random", func() *model.Graph { return generateGraph(b, "random:400000:1000000", 1) }},
		{"one-edge-too-many", func() *model.Graph {
			g := newTriangulation()
			return g.WithEdges(append(slices.Clone(g.Edges()), model.Edge{Source: n / 3, Target: n - 1}))
		}},
		{"twisted-band", func() *model.Graph { return newMoebiusBand(143_000, 3) }},
	} {
		b.Run(c.name, func(b *testing.B) {
			g := c.graph()
			for b.Loop() {
				if err := planarity.Check(b.Context(), g); (err == nil) != (c.name == "planar") {
					b.Fatal(err)
				}
			}
			b.ReportMetric(b.Elapsed().Seconds()/float64(b.N), "s")
		})
	}
}

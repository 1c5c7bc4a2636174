package ortho

import (
	"fmt"
	"math/rand/v2"
	"reflect"
	"slices"
	"testing"

	"grid3d/algos/internal/conformance"
	"grid3d/algos/internal/construct"
	"grid3d/internal/gen"
	"grid3d/model"
)

// applyRandomEdits returns g with a few random vertices and edges deleted and others added, and with its vertex indices
// permuted.
func applyRandomEdits(g *model.Graph, iteration int, rng *rand.Rand) *model.Graph {
	var b model.Builder
	for _, v := range rng.Perm(g.Order()) {
		if rng.IntN(12) > 0 {
			b.Vertex(g.ID(v))
		}
	}
	b.Vertex(fmt.Sprint("new ", iteration))
	degree := make([]int, b.Order())
	addEdge := func(u, v int) {
		if max(degree[u], degree[v]) < maxDegree {
			b.AddEdge(model.Edge{Source: u, Target: v})
			degree[u]++
			degree[v]++
		}
	}
	for _, e := range g.Edges() {
		u, hasU := b.Find(g.ID(e.Source))
		if v, hasV := b.Find(g.ID(e.Target)); hasU && hasV && rng.IntN(8) > 0 {
			addEdge(v, u)
		}
	}
	for range 40 {
		addEdge(rng.IntN(b.Order()), rng.IntN(b.Order()))
	}
	next, _ := b.Graph()
	return next
}

// pointsByID returns the points of each vertex and edge of d, keyed by vertex IDs.
func pointsByID(d *model.Drawing) map[[2]string][]model.Point {
	points := map[[2]string][]model.Point{}
	for _, v := range d.Vertices {
		points[[2]string{v.ID}] = []model.Point{v.At}
	}
	for i, e := range d.Edges {
		u, v, path := d.Vertices[e.Source].ID, d.Vertices[e.Target].ID, d.AppendPath(nil, i)
		if u > v {
			slices.Reverse(path)
		}
		points[[2]string{min(u, v), max(u, v)}] = path
	}
	return points
}

func TestDynamicPreservesUneditedGeometry(t *testing.T) {
	rng, g := rand.New(rand.NewPCG(3, 3)), model.NewGraph(12, nil)
	previous, portPairs := &model.Drawing{}, map[[2]port]bool{}
	for iteration := range 400 {
		g = applyRandomEdits(g, iteration, rng)
		result := conformance.BuildValid(t, newDynamicEntry(), construct.Input{Graph: g, Previous: previous})
		oldPoints := pointsByID(previous)
		for id, path := range pointsByID(result.Drawing) {
			if oldPath, ok := oldPoints[id]; ok && !slices.Equal(oldPath, path) || len(result.Notes) > 0 {
				t.Fatalf("iteration %d: %q moved from %v to %v; notes = %q", iteration, id, oldPath, path, result.Notes)
			}
			if last := len(path) - 1; last > 0 {
				if path[0].Compare(path[last]) > 0 {
					slices.Reverse(path)
				}
				out, in := portTowards(path[0], path[1]), portTowards(path[last], path[last-1])
				portPairs[[2]port{out, in}] = true
				if bends := last - 1; bends > typicalDynamicBends && (out.axis() != model.Y || in != plusY) {
					t.Fatalf("%v has %d bends", path, bends)
				}
			}
		}
		previous = result.Drawing
	}
	if len(portPairs) != maxDegree*maxDegree {
		t.Errorf("only %d of the 36 port pairs were covered", len(portPairs))
	}
}

func TestDynamicReusesFirstFreeSlot(t *testing.T) {
	previous := model.NewDrawing(model.NewGraph(3, nil), []model.Point{slotPoint(0), slotPoint(9), slotPoint(2)})
	result := conformance.BuildValid(t, newDynamicEntry(), construct.Input{
		Graph: model.NewGraph(5, nil), Previous: previous,
	})
	want := []model.Point{slotPoint(0), slotPoint(9), slotPoint(2), slotPoint(1), slotPoint(3)}
	if got := result.Drawing.Positions(); !slices.Equal(got, want) {
		t.Errorf("positions = %v, want %v", got, want)
	}
}

func TestDynamicRepairsNonconformingPreviousDrawing(t *testing.T) {
	g, _ := gen.Graph("gen:complete:7", 1)
	for name, corrupt := range map[string]func(d *model.Drawing){
		"a moved vertex":  func(d *model.Drawing) { d.Vertices[2].At[model.Z]++ },
		"a far vertex":    func(d *model.Drawing) { d.Vertices[2].At = slotPoint(1 << 57) },
		"a shared slot":   func(d *model.Drawing) { d.Vertices[2].At = d.Vertices[1].At },
		"a moved bend":    func(d *model.Drawing) { d.Edges[4].Bends[1][model.Z] += 9 },
		"a straight edge": func(d *model.Drawing) { d.Edges[4].Bends = nil },
		"a shared port":   func(d *model.Drawing) { d.Edges[4].Bends = d.Edges[3].Bends },
	} {
		previous := conformance.BuildValid(t, newDynamicEntry(), construct.Input{Graph: g}).Drawing
		corrupt(previous)
		snapshot := previous.Clone()
		result := conformance.BuildValid(t, newDynamicEntry(), construct.Input{Graph: g, Previous: previous})
		if len(result.Notes) != 1 || !reflect.DeepEqual(snapshot, previous.Clone()) {
			t.Errorf("%s: notes = %q; want one note and an unmodified previous drawing", name, result.Notes)
		}
	}
}

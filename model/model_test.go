package model_test

import (
	"reflect"
	"slices"
	"strconv"
	"testing"

	"gonum.org/v1/gonum/graph/simple"
	"gonum.org/v1/gonum/graph/topo"

	"grid3d/model"
)

func TestBuilderDropsLoopsAndMergesRepeats(t *testing.T) {
	var b model.Builder
	for _, pair := range []string{"ab", "bb", "ba", "cb", "cb", "ac"} {
		b.AddEdge(model.Edge{Source: b.Vertex(pair[:1]), Target: b.Vertex(pair[1:]), Direction: model.Forward})
	}
	g, dropped := b.Graph()
	want := []model.Edge{
		{Source: 0, Target: 1, Direction: model.Bidirectional}, {Source: 2, Target: 1, Direction: model.Forward},
		{Source: 0, Target: 2, Direction: model.Forward},
	}
	if !slices.Equal(g.Edges(), want) || dropped != (model.DroppedEdges{Loops: 1, Repeats: 1}) ||
		!slices.Equal(g.Neighbours(1), []int{0, 2}) {
		t.Errorf("edges %v, dropped %+v", g.Edges(), dropped)
	}
}

func TestGraphConvertsToAndFromGonum(t *testing.T) {
	source := simple.NewDirectedGraph()
	source.SetEdge(simple.Edge{F: simple.Node(30), T: simple.Node(-4)})
	source.AddNode(simple.Node(7))
	g := model.FromGonum(source)
	if !slices.Equal(g.Edges(), []model.Edge{{Source: 2, Target: 0, Direction: model.Forward}}) || g.ID(0) != "-4" {
		t.Errorf("edges %v, first id %s", g.Edges(), g.ID(0))
	}
	if components := topo.ConnectedComponents(g.Gonum()); len(components) != 2 || g.Gonum().Node(3) != nil {
		t.Errorf("got components %v, want 2", components)
	}
}

func TestTracksFromColumnsAssignsOneTrackPerColumn(t *testing.T) {
	d := model.NewDrawing(model.NewGraph(4, nil), []model.Point{{1, 0, 9}, {0, 5, 0}, {1, 0, -2}, {0, 5, 1}})
	d.TracksFromColumns()
	want := model.TrackLayout{{1, 3}, {2, 0}}
	if !reflect.DeepEqual(d.Layout(), want) || d.Size() != (model.Size{2, 6, 12}) {
		t.Errorf("layout %v in %v", d.Layout(), d.Size())
	}
}

func TestCloneSharesNoPoints(t *testing.T) {
	d := model.NewDrawing(model.NewGraph(2, []model.Edge{{Target: 1}}), []model.Point{{}, {1, 1, 1}})
	d.Vertices[0].To, d.Edges[0].Bends, d.Edges[0].Ends = &model.Point{}, []model.Point{{}}, &[2]model.Point{}
	for p := range d.Clone().Points() {
		p[model.Z] = 99
	}
	if d.Size() != (model.Size{2, 2, 2}) {
		t.Errorf("modifying the clone changed the original's size to %v", d.Size())
	}
}

func TestMaxVolumeIsExact(t *testing.T) {
	const c = model.MaxCoordinate
	got := model.BoxOf(model.Point{-c, -c, 0}, model.Point{c, c, 0}).Size().Volume().String()
	if got != "5316911983139663496226914259548766209" {
		t.Errorf("Volume = %s, want (2^61 + 1)²", got)
	}
}

func TestAttributesArePreservedByConversions(t *testing.T) {
	var b model.Builder
	ann, bob, _ := b.Vertex("ann"), b.Vertex("bob"), b.Vertex("cy")
	b.SetAttribute(bob, "club", "chess")
	b.SetAttribute(ann, "unset", "")
	b.SetAttribute(ann, "age", "7")
	g, _ := b.Graph()
	d := model.NewDrawing(g.WithEdges(nil), make([]model.Point, 3))
	d.Clone().Attributes[0].Values[bob] = "changed in the copy"
	roundTrip, _ := d.Graph()
	for _, got := range [][]model.Attribute{g.Attributes(), d.Attributes, roundTrip.Attributes()} {
		if len(got) != 2 || got[0].Value(bob) != "chess" || got[0].Value(2) != "" || got[1].Value(ann) != "7" {
			t.Errorf("got %+v", got)
		}
	}
}

func TestDistinctIDsMapToDistinctVertices(t *testing.T) {
	// Non-canonical forms of a number, and numbers that would overflow or that collide in a table of any size.
	ids := []string{"", "00", "007", "+7", "7.0", "/", ":", "4294967303", "2147483655"}
	for i := range 3000 {
		ids = append(ids, strconv.Itoa(i), strconv.Itoa((i+1)<<18), "v"+strconv.Itoa(i))
	}
	var b model.Builder
	for want, id := range ids {
		if _, found := b.Find(id); found || b.Vertex(id) != want {
			t.Fatalf("id %q collides with an earlier id", id)
		}
	}
	for want, id := range ids {
		if v := b.Vertex(id); v != want {
			t.Fatalf("Vertex(%q) = %d, want %d", id, v, want)
		}
	}
	g, _ := b.Graph()
	for want, id := range ids {
		if v, found := g.Index(id); !found || v != want {
			t.Fatalf("Index(%q) = %d, want %d", id, v, want)
		}
	}
}

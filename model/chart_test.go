package model

import (
	"testing"
)

func TestTrackChartOrdersVerticesAndEdges(t *testing.T) {
	g := NewGraph(4, []Edge{{Source: 0, Target: 1}, {Source: 0, Target: 2}, {Source: 2, Target: 3}})
	d := NewDrawing(g, []Point{{0, 0, 9}, {0, 0, 1}, {0, 0, 5}, {1, 0, 0}})
	if d.TrackChart() != nil {
		t.Error("a drawing without tracks has a chart")
	}
	d.TracksFromColumns()
	c, positions := d.TrackChart(), map[string]ChartPoint{}
	for _, node := range c.Nodes {
		positions[node.Vertex] = node.At
	}
	if positions["1"].X >= positions["2"].X || positions["2"].X >= positions["0"].X ||
		positions["0"].Y != positions["1"].Y || positions["3"].Y >= positions["0"].Y {
		t.Errorf("the vertices are at %v", positions)
	}
	if len(c.Edges) != 3 || len(c.Y.Ticks) != 2 {
		t.Fatalf("got %d edges and %d rows, want 3 and 2", len(c.Edges), len(c.Y.Ticks))
	}
	for i, edge := range c.Edges {
		if edge.From != positions[edge.Vertex] || edge.To != positions[edge.OtherVertex] || edge.Arc != (i == 0) {
			t.Errorf("edge %d is %+v; only the first passes a vertex on its own track", i, edge)
		}
	}
	d.Tracks = make([]Track, maxChartTracks+1)
	if d.TrackChart() != nil {
		t.Error("a drawing with too many tracks has a chart")
	}
}

func TestArcDiagramRequiresConvexPosition(t *testing.T) {
	g := NewGraph(4, []Edge{{Source: 0, Target: 1}})
	for corner, want := range map[Point]bool{{4, 4, 0}: true, {2, 2, 0}: false, {1, 1, 0}: false} {
		d := NewDrawing(g, []Point{{0, 4, 0}, {4, 0, 0}, {0, 0, 0}, corner})
		d.Classes, d.Edges[0].Class = []string{"page 0"}, 0
		if got := d.TrackChart() != nil; got != want {
			t.Errorf("with the corner %v: has a chart = %v, want %v", corner, got, want)
		}
	}
}

func TestOtherDrawingsWithClassesHaveNoArcDiagram(t *testing.T) {
	corners, edge := []Point{{0, 0, 0}, {1, 0, 0}, {0, 1, 0}}, []Edge{{Source: 0, Target: 1}}
	for name, g := range map[string]*Graph{
		"two vertices": NewGraph(2, edge), "no edge": NewGraph(3, nil), "symmetric": NewGraph(3, edge),
	} {
		d := NewDrawing(g, corners[:g.Order()])
		d.Classes, d.Constraints.Symmetric = []string{"orbit 0"}, name == "symmetric"
		for i := range d.Edges {
			d.Edges[i].Class = 0
		}
		if chart := d.TrackChart(); chart != nil {
			t.Errorf("%s: the drawing has the chart %q", name, chart.Title)
		}
	}
}

package scene

import (
	"fmt"
	"testing"

	"grid3d/model"
)

// newParallelEdgesDrawing returns a drawing of edgeCount disjoint vertical edges.
func newParallelEdgesDrawing(edgeCount int) *model.Drawing {
	d := &model.Drawing{}
	for i := range 2 * edgeCount {
		position := model.Point{int64(i / 2 % 50), int64(i / 100), int64(50 * (i % 2))}
		d.Vertices = append(d.Vertices, model.Vertex{
			ID: fmt.Sprint(i), At: position, Track: model.None, Level: model.None,
		})
	}
	for i := range edgeCount {
		d.Edges = append(d.Edges, model.Route{Edge: model.Edge{Source: 2 * i, Target: 2*i + 1}, Class: model.None})
	}
	return d
}

func TestHighlightedEdgeHasMinimumRadiusInDenseScene(t *testing.T) {
	d := newParallelEdgesDrawing(2500)
	d.Annotations = model.Annotations{{ElementRef: d.ElementRef(model.EdgeElement, 0), Highlight: true}}
	s := Build(d, Options{})
	view := s.Projection(DefaultCamera(), 800, 800)
	if radius := view.Radius(s.Tubes[0].Radius, ScreenPoint{Scale: 1}); radius < 1.2 {
		t.Errorf("radius = %.2f pixels, want at least 1.2", radius)
	}
}

func TestSlabDoesNotClipSelectedEdge(t *testing.T) {
	d := newParallelEdgesDrawing(2)
	s := Build(d, Options{
		View:  model.View{Slab: model.Slab{Axis: model.Z, From: 0.4, To: 0.6}},
		Focus: &Focus{Edges: []int{0}, Selected: []Item{NewItem(EdgeItem, 0, 0)}},
	})
	for edge, tube := range s.Tubes {
		if isUnclipped := tube.From == s.Frame.Place(d.Vertices[2*edge].At); isUnclipped != (edge == 0) {
			t.Errorf("edge %d: unclipped = %v, want true only for edge 0", edge, isUnclipped)
		}
	}
}

package viewport

import (
	"slices"
	"testing"

	"grid3d/model"
	"grid3d/scene"
	"grid3d/ui/internal/state/document"
)

func TestFocusHasEveryPartOfSelectedEdge(t *testing.T) {
	d := &model.Drawing{Vertices: make([]model.Vertex, 3)}
	for _, ends := range [][2]int{{0, 1}, {0, 2}, {1, 0}, {2, 0}} {
		d.Edges = append(d.Edges, model.Route{
			Edge: model.Edge{Source: ends[0], Target: ends[1]}, Ends: &[2]model.Point{},
		})
	}
	focus := ComputeFocus(document.NewUnverified(d), []scene.Item{scene.NewItem(scene.EdgeItem, 2, 0)})
	if got := slices.Sorted(slices.Values(focus.Edges)); !slices.Equal(got, []int{0, 2}) {
		t.Errorf("the edges in focus are %v, want both halves, 0 and 2", got)
	}
}

package algos_test

import (
	"context"
	"fmt"
	"log"
	"strings"
	"testing"

	"grid3d/algos"
	"grid3d/model"
)

// After an edit, the remaining vertices keep their positions.
func ExampleOptions_previous() {
	var previous *model.Drawing
	for _, ids := range []string{"a b c", "b c", "b c d"} {
		var path model.Builder
		for _, id := range strings.Fields(ids) {
			if v := path.Vertex(id); v > 0 {
				path.AddEdge(model.Edge{Source: v - 1, Target: v})
			}
		}
		g, _ := path.Graph()
		d, err := algos.Draw(context.Background(), "ortho-dynamic", g, algos.Options{Previous: previous})
		if err != nil {
			log.Fatal(err)
		}
		fmt.Println(ids, d.Positions())
		previous = d
	}
	// Output:
	// a b c [(0, 0, 0) (4, 5, 0) (8, 10, 0)]
	// b c [(4, 5, 0) (8, 10, 0)]
	// b c d [(4, 5, 0) (8, 10, 0) (0, 0, 0)]
}

func TestDrawRejectsMalformedPreviousDrawing(t *testing.T) {
	previous := &model.Drawing{Edges: []model.Route{{Edge: model.Edge{Target: 3}}}}
	_, err := algos.Draw(t.Context(), "ortho-dynamic", model.NewGraph(2, nil), algos.Options{Previous: previous})
	if err == nil || !strings.Contains(err.Error(), "edge 0 of the previous drawing") {
		t.Errorf("unexpected error: %v", err)
	}
}

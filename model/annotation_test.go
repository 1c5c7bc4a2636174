package model_test

import (
	"maps"
	"slices"
	"testing"

	"grid3d/model"
)

func TestHighlightPropagatesToIncidentElements(t *testing.T) {
	d := &model.Drawing{Tracks: []model.Track{{Name: "T_0"}, {}}}
	for i, id := range []string{"a", "b", "c"} {
		d.Vertices = append(d.Vertices, model.Vertex{ID: id, Track: i / 2})
		d.Edges = append(d.Edges, model.Route{Edge: model.Edge{Source: i, Target: (i + 1) % 3}})
	}
	highlight := func(kind model.ElementKind, id, other string) model.Annotation {
		return model.Annotation{ElementRef: model.ElementRef{Kind: kind, ID: id, OtherID: other}, Highlight: true}
	}
	highlightedIndices := func(resolved map[int]model.Annotation) []int {
		return slices.DeleteFunc(slices.Sorted(maps.Keys(resolved)), func(i int) bool { return !resolved[i].Highlight })
	}
	for _, c := range []struct {
		annotations     model.Annotations
		vertices, edges []int
	}{
		{model.Annotations{highlight(model.TrackElement, "T_0", "")}, []int{0, 1}, []int{0}},
		{
			model.Annotations{highlight(model.TrackElement, "1", ""), highlight(model.VertexElement, "gone", "")},
			[]int{2}, nil,
		},
		{
			model.Annotations{highlight(model.EdgeElement, "b", "a"), highlight(model.EdgeElement, "b", "c")},
			[]int{0, 1, 2}, []int{0, 1},
		},
	} {
		d.Annotations = c.annotations
		resolved := d.ResolveAnnotations()
		if !slices.Equal(highlightedIndices(resolved.Vertices), c.vertices) ||
			!slices.Equal(highlightedIndices(resolved.Edges), c.edges) {
			t.Errorf("%v highlights the vertices %v and the edges %v", c.annotations,
				highlightedIndices(resolved.Vertices), highlightedIndices(resolved.Edges))
		}
	}
	if remaining := d.Annotations.With(model.Annotation{ElementRef: d.ElementRef(model.EdgeElement, 0)}); len(
		remaining) !=
		1 {
		t.Errorf("an empty annotation of a--b left %v, want 1 annotation", remaining)
	}
}

package figure_test

import (
	"testing"

	"gonum.org/v1/gonum/spatial/r2"

	"grid3d/model"
	"grid3d/scene"
	"grid3d/scene/figure"
)

func TestOffsetAfterDragMovesLabelByDelta(t *testing.T) {
	d := &model.Drawing{Vertices: []model.Vertex{{ID: "a", Track: model.None}}}
	placeLabel := func() figure.PlacedLabel {
		s := scene.Build(d, scene.Options{View: model.View{Show: model.DisplayOptions{Labels: true}}})
		return figure.PlaceLabels(new(figure.LabelPlacer), s, s.Projection(scene.DefaultCamera(), 800, 600), 14)[0]
	}
	before, delta := placeLabel(), r2.Vec{X: -40, Y: 25}
	subject, _ := before.Item.ElementRef(d)
	d.Annotations = d.Annotations.With(model.Annotation{ElementRef: subject, Offset: before.OffsetAfterDrag(delta)})
	if moved := r2.Sub(placeLabel().Bounds.Min, before.Bounds.Min); r2.Norm(r2.Sub(moved, delta)) > 1e-9 {
		t.Errorf("the label moved by %v, want %v", moved, delta)
	}
}

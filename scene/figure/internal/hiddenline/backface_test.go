package hiddenline_test

import (
	"testing"

	"grid3d/model"
	"grid3d/scene"
	"grid3d/scene/figure"
	"grid3d/scene/figure/internal/figuretest"
)

func TestBackEdgesAreDashedInInkStyle(t *testing.T) {
	// For the front camera, vertex 3 is behind the triangle 0, 1, 2.
	corners := []model.Point{{0, 0, 0}, {12, 0, 0}, {6, 0, 12}, {6, 8, 4}}
	d := figuretest.NewStraightDrawing(corners, 0, 1, 1, 2, 2, 0, 0, 3, 1, 3, 2, 3)
	for i := range d.Edges {
		d.Edges[i].Class = model.None
	}
	for _, style := range []model.Style{model.StyleInk, model.StyleColour} {
		s := scene.Build(d, scene.Options{View: model.View{Style: style}})
		for _, face := range [][3]int{{0, 1, 2}, {0, 1, 3}, {1, 2, 3}, {0, 2, 3}} {
			faceCorners := []scene.Vec{s.Balls[face[0]].Centre, s.Balls[face[1]].Centre, s.Balls[face[2]].Centre}
			s.Polygons = append(s.Polygons, scene.Polygon{Corners: faceCorners})
		}
		gaps := countGaps(t, figure.Figure{Scene: s, Camera: figuretest.FrontCamera()})
		for edge := range d.Edges {
			if dashed := gaps[edge] > 1; dashed != (edge >= 3 && style == model.StyleInk) {
				t.Errorf("%s: edge %d has %d gaps", style, edge, gaps[edge])
			}
		}
	}
}

package raster_test

import (
	"image"
	"testing"

	"grid3d/model"
	"grid3d/scene/figure"
	"grid3d/scene/figure/internal/figuretest"
	"grid3d/scene/figure/internal/layout"
)

func TestBandsJoinWithoutSeams(t *testing.T) {
	// The wide image takes several bands. The narrow one equals its centre and takes a single band.
	fig := figuretest.NewFullFigure(t, model.StyleColour)
	narrow := figuretest.RenderImage(t, fig, figure.Options{Width: 600, Height: 500})
	wide := figuretest.RenderImage(t, fig, figure.Options{Width: layout.MaxSide, Height: 500})
	middle := &image.RGBA{Pix: wide.Pix[4*(layout.MaxSide-600)/2:], Stride: wide.Stride, Rect: narrow.Rect}
	if difference := figuretest.MeanDifference(narrow, middle); difference > 0.002 {
		t.Errorf("the images differ by %g", difference)
	}
}

package png_test

import (
	"image"
	"strings"
	"testing"

	"grid3d/model"
	"grid3d/scene/figure"
	"grid3d/scene/figure/internal/figuretest"
)

func TestPNGMatchesImage(t *testing.T) {
	fig := figuretest.NewFullFigure(t, model.StyleDark)
	for _, transparent := range []bool{false, true} {
		options := figure.Options{Width: 300, Height: 400, Transparent: transparent, DPI: 254}
		path := figuretest.SaveTemp(t, "f.png", fig, options)
		img := figuretest.ReadPNG(t, path)
		difference := figuretest.MeanDifference(img, figuretest.RenderImage(t, fig, options))
		if img.Bounds().Size() != image.Pt(300, 400) || difference > 0.05 {
			t.Errorf("the PNG is %v and differs from figure.Image by %g", img.Bounds(), difference)
		}
		if _, _, _, alpha := img.At(0, 0).RGBA(); (alpha == 0) != transparent {
			t.Errorf("transparent is %t, but the corner's alpha is %d", transparent, alpha)
		}
		if !strings.Contains(figuretest.ReadFile(t, path), "pHYs\x00\x00\x27\x10\x00\x00\x27\x10\x01") {
			t.Error("the PNG is not tagged 10,000 pixels per metre")
		}
	}
}

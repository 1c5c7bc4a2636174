package figure_test

import (
	"fmt"
	"image"
	"testing"

	"grid3d/model"
	"grid3d/scene"
	"grid3d/scene/figure"
	"grid3d/scene/figure/internal/figuretest"
	"grid3d/scene/figure/internal/layout"
)

// External programs render the files, so a format is skipped if its renderer is not installed.
func TestVectorFormatsMatchPNG(t *testing.T) {
	d := figuretest.NewRandomDrawing(3, 14, 22, 9)
	d.Edges[0].Bends = []model.Point{{4, 4, 10}}
	d.Guides = []model.Guide{{Kind: model.GuideFace, Points: []model.Point{{0, 0, 0}, {8, 0, 0}, {8, 0, 8}}}}
	view := model.View{
		Style: model.StyleDark, TrueScale: true, Show: model.DisplayOptions{Box: true, Faces: true, Bends: true},
	}
	fig := figure.Figure{Scene: scene.Build(d, scene.Options{View: view}), Camera: scene.DefaultCamera()}
	options := figure.Options{Height: 700}
	want := figuretest.RenderImage(t, fig, options)
	shifted := &image.RGBA{Pix: want.Pix[4*5:], Stride: want.Stride, Rect: want.Rect.Inset(3).Sub(image.Pt(3, 3))}
	shiftDifference := figuretest.MeanDifference(shifted, want)
	for extension, tolerance := range map[string]float64{".svg": 0.7, ".pdf": 1.5, ".tex": 2.5} {
		t.Run(extension, func(t *testing.T) {
			var diagnostics string
			path := figuretest.SaveTemp(t, "f"+extension, fig, options)
			switch extension {
			case ".svg":
				diagnostics = figuretest.RunInFileDir(t, path, "rsvg-convert", "-o", "seen.png", path)
			case ".tex":
				path = figuretest.RunPDFLaTeX(t, path)
				fallthrough
			default:
				dpi := fmt.Sprint(layout.DefaultDPI)
				diagnostics = figuretest.RunInFileDir(t, path, "pdftoppm", "-png", "-singlefile", "-r", dpi, path,
					"seen")
			}
			if tolerance >= shiftDifference {
				t.Fatalf("the tolerance exceeds the difference of a 5-pixel shift, %.2f", shiftDifference)
			}
			got := figuretest.ReadPNG(t, figuretest.SiblingPath(path, "seen.png"))
			difference, excess := figuretest.MeanDifference(want, got), got.Bounds().Size().Sub(want.Rect.Size())
			if difference > tolerance || diagnostics != "" || max(excess.X, excess.Y) > 3 {
				t.Errorf("bounds = %v, want %v; difference = %.2f; %s", got.Bounds(), want.Rect, difference,
					diagnostics)
			}
		})
	}
}

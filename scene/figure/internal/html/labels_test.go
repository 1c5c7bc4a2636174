package html_test

import (
	"encoding/json"
	"math"
	"testing"

	"github.com/chromedp/chromedp"

	"grid3d/model"
	"grid3d/scene"
	"grid3d/scene/figure"
	"grid3d/scene/figure/internal/figuretest"
	"grid3d/scene/internal/labelling"
)

func newCrowdedFigure() figure.Figure {
	view := model.View{Show: model.DisplayOptions{Labels: true}}
	s := scene.Build(figuretest.NewRandomDrawing(1, 400, 30, 100), scene.Options{View: view})
	return figure.Figure{Scene: s, Camera: scene.DefaultCamera()}
}

func TestPageOpensWithReportedGoPlacement(t *testing.T) {
	b, fig := openBrowserTab(t), newCrowdedFigure()
	b.openFigure(fig)
	b.waitForFinalFrame()
	boxes := runAction(b, chromedp.Evaluate[map[string][4]float64]("Object.fromEntries(textBoxes)"))
	height := runAction(b, chromedp.Evaluate[float64](`document.querySelector("canvas").clientHeight`))
	var omitted figure.OmittedLabels
	figuretest.SaveTemp(t, "f.html", fig, figure.Options{
		Width: viewportWidth, Height: int(height), OnOmittedLabels: func(o figure.OmittedLabels) { omitted = o },
	})
	if omitted.TotalCount-omitted.Count != len(boxes) || omitted.WiderSize.X <= viewportWidth {
		t.Errorf("%d labels are drawn, with the report %#v", len(boxes), omitted)
	}
	var page struct {
		Constants struct{ LabelFontSize float64 }
		Layouts   []struct {
			Width, Height float64
			Camera        model.Camera
		}
	}
	data := runAction(b, chromedp.Evaluate[string](`document.getElementById("drawing").textContent`))
	b.requireNoError(json.Unmarshal([]byte(data), &page))
	for _, l := range page.Layouts {
		p, factor := fig.Scene.Projection(l.Camera, l.Width, l.Height), min(viewportWidth/l.Width, height/l.Height)
		options, matchCount := labelling.NewWindowOptions(p, page.Constants.LabelFontSize), 0
		for _, label := range new(labelling.Placer).Place(fig.Scene, p, options).Labels {
			origin, box := label.LineOrigin(0), boxes[label.Text.Main]
			x, y := viewportWidth/2+factor*(origin.X-l.Width/2), height/2+factor*(origin.Y-l.Height/2)
			if math.Hypot(box[0]-x, box[3]-1-y) < 0.5 {
				matchCount++
			}
		}
		if matchCount == len(boxes) {
			return
		}
	}
	t.Error("the labels are not at the positions that the Go placer chose for any layout")
}

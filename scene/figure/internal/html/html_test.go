package html_test

import (
	"strings"
	"testing"

	"grid3d/algos"
	"grid3d/internal/gen"
	"grid3d/model"
	"grid3d/scene"
	"grid3d/scene/figure"
	"grid3d/scene/figure/internal/figuretest"
)

func TestPageOfK100IsUnder200KB(t *testing.T) {
	g, err := gen.Graph("gen:complete:100", 1)
	if err != nil {
		t.Fatal(err)
	}
	result, err := algos.Run(t.Context(), "bend2", g, algos.Options{}) // three segments for each edge
	if err != nil {
		t.Fatal(err)
	}
	view := model.DefaultView()
	view.Show.Labels, view.Show.Legend = true, true
	s := scene.Build(result.Drawing, scene.Options{View: view})
	fig := figure.Figure{Scene: s, Camera: scene.DefaultCamera()}
	if size := len(figuretest.ReadFile(t, figuretest.SaveTemp(t, "f.html", fig, figure.Options{}))); size >=
		200_000 {
		t.Errorf("the page has %d bytes", size)
	}
}

const markup = `</script><!--<script>"'&`

// newMarkupFigure returns a figure with markup in every field that holds user text.
func newMarkupFigure(t *testing.T) figure.Figure {
	fig := figuretest.NewFullFigure(t, model.StyleColour)
	fig.Title, fig.Caption = markup, markup
	fig.Scene.Labels[1].Text, fig.Scene.Legend[0].Text = scene.Text{Main: markup}, scene.Text{Main: markup}
	return fig
}

func TestWriteEscapesUserText(t *testing.T) {
	page := figuretest.ReadFile(t, figuretest.SaveTemp(t, "f.html", newMarkupFigure(t), figure.Options{}))
	if strings.Count(page, "</script") != 2 || strings.Contains(page, "<!--") || strings.Contains(page, "ZgotmplZ") {
		t.Error(page)
	}
}

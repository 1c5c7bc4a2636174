package svg_test

import (
	"encoding/xml"
	"slices"
	"testing"

	"grid3d/model"
	"grid3d/scene/figure"
	"grid3d/scene/figure/internal/figuretest"
)

func TestSVGStoresLabelsAsText(t *testing.T) {
	var svg struct {
		Title string   `xml:"title"`
		Texts []string `xml:"text"`
	}
	fig := figuretest.NewFullFigure(t, model.StyleColour)
	content := figuretest.ReadFile(t, figuretest.SaveTemp(t, "f.svg", fig, figure.Options{}))
	if err := xml.Unmarshal([]byte(content), &svg); err != nil {
		t.Fatal(err)
	}
	others := []string{"Привет", "中文", "😀", "]]>", "a\ufffdb \ufffd\ufffd", fig.Scene.Frame.StretchNote()}
	for _, label := range append(others, figuretest.SpecialCharacterLabels...) {
		if !slices.Contains(svg.Texts, label) {
			t.Errorf("%q is not among %q", label, svg.Texts)
		}
	}
	if svg.Title != fig.Title {
		t.Errorf("the title is %q", svg.Title)
	}
}

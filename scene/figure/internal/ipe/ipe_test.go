package ipe_test

import (
	"encoding/xml"
	"fmt"
	"strings"
	"testing"

	"grid3d/model"
	"grid3d/scene"
	"grid3d/scene/figure"
	"grid3d/scene/figure/internal/figuretest"
	"grid3d/scene/figure/internal/layout"
)

type object struct {
	XMLName xml.Name
	Layer   string `xml:"layer,attr"`
	Content string `xml:",chardata"`
}

// readObjectsByLayer parses the document at path. Ipe writes the layer attribute only where it changes.
func readObjectsByLayer(t *testing.T, path string) map[string][]object {
	var document struct {
		Page struct {
			Objects []object `xml:",any"`
		} `xml:"page"`
	}
	if err := xml.Unmarshal([]byte(figuretest.ReadFile(t, path)), &document); err != nil {
		t.Fatal(err)
	}
	byLayer, layer := map[string][]object{}, ""
	for _, o := range document.Page.Objects {
		if o.Layer != "" {
			layer = o.Layer
		}
		byLayer[layer] = append(byLayer[layer], o)
	}
	return byLayer
}

func runIpe(t *testing.T, path, program string, arguments ...string) {
	t.Helper()
	t.Setenv("IPELATEXDIR", t.TempDir())
	figuretest.RunInFileDir(t, path, program, arguments...)
}

func TestIpePreservesLayersAndLabelText(t *testing.T) {
	for _, style := range []model.Style{model.StyleColour, model.StyleInk} {
		fig := figuretest.NewFullFigure(t, style)
		fig.Chart = nil
		path := figuretest.SaveTemp(t, "f.ipe", fig, figure.Options{})
		runIpe(t, path, "ipetoipe", "-xml", path, "again.ipe")
		byLayer := readObjectsByLayer(t, figuretest.SiblingPath(path, "again.ipe"))
		for _, layer := range strings.Fields("faces guides rods edges arrows vertices labels") {
			if len(byLayer[layer]) == 0 {
				t.Errorf("%s: the layer %s is empty", style, layer)
			}
		}
		const cubeFaceCount = 3
		if bends := len(byLayer["bends"]); len(byLayer["faults"]) != len(fig.Scene.Rings) || bends < 1 ||
			bends > cubeFaceCount {
			t.Errorf("%s: got the faults %v and the bends %v", style, byLayer["faults"], byLayer["bends"])
		}
		runIpe(t, path, "ipetoipe", "-pdf", path, "f.pdf")
		figuretest.CheckPDFText(t, figuretest.SiblingPath(path, "f.pdf"), "<b>&", "50%_x", `\input{x}`, `a--b"#$`,
			"(x))")
	}
}

func TestOccludedEdgeIsOnePathWithGap(t *testing.T) {
	d := figuretest.NewStraightDrawing([]model.Point{{0, 0, 0}, {8, 0, 8}, {0, 5, 8}, {8, 5, 0}}, 0, 1, 2, 3)
	path := figuretest.SaveTemp(t, "f.ipe", figuretest.NewMinimalFigure(d, figuretest.FrontCamera()), figure.Options{})
	byLayer := readObjectsByLayer(t, path)
	if edges := byLayer["edges"]; len(edges) != 2 || len(byLayer["vertices"]) != 4 ||
		strings.Count(edges[0].Content, " m") != 2 || strings.Count(edges[1].Content, " m") != 1 {
		t.Errorf("objects = %v, want 4 vertices and 2 edges, the first with a gap", byLayer)
	}
}

func TestIpeRenderingMatchesPNG(t *testing.T) {
	d := figuretest.NewRandomDrawing(3, 14, 22, 9)
	view := model.View{Style: model.StyleDark, TrueScale: true, Show: model.DisplayOptions{Box: true}}
	fig := figure.Figure{Scene: scene.Build(d, scene.Options{View: view}), Camera: scene.DefaultCamera()}
	options := figure.Options{Height: 700}
	path := figuretest.SaveTemp(t, "f.ipe", fig, options)
	runIpe(t, path, "iperender", "-png", "-nocrop", "-resolution", fmt.Sprint(layout.DefaultDPI), path, "seen.png")
	want := figuretest.RenderImage(t, fig, options)
	got := figuretest.ReadPNG(t, figuretest.SiblingPath(path, "seen.png"))
	if difference := figuretest.MeanDifference(want, got); difference > 2 {
		t.Errorf("bounds = %v, want %v; difference = %.2f", got.Bounds(), want.Rect, difference)
	}
}

package tikz_test

import (
	"os"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
	"testing"

	"grid3d/model"
	"grid3d/scene"
	"grid3d/scene/figure"
	"grid3d/scene/figure/internal/figuretest"
	"grid3d/scene/figure/internal/tikz"
)

func TestTikZCompilesStandalone(t *testing.T) {
	fig := figuretest.NewFullFigure(t, model.StyleGreyscale)
	// Every character that escapeText accepts must compile.
	for r := rune(' '); r < 0x2300; r++ {
		if _, ok := tikz.EscapeText(string(r)); ok {
			fig.Caption += string(r)
		}
	}
	pdf := figuretest.RunPDFLaTeX(t, figuretest.SaveTemp(t, "f.tex", fig, figure.Options{}))
	figuretest.CheckPDFText(t, pdf, figuretest.SpecialCharacterLabels...)
}

func TestTikZCompilesInDocument(t *testing.T) {
	path := figuretest.SaveTemp(t, "f.tex", figuretest.NewFullFigure(t, model.StyleColour), figure.Options{})
	document := `\documentclass{article}\usepackage{tikz}\begin{document}
		\begin{figure}\input{f}\caption{Once}\end{figure}
		\resizebox{4cm}{!}{\input{f}} Afterwards
		\end{document}`
	if err := os.WriteFile(figuretest.SiblingPath(path, "paper.tex"), []byte(document), 0o600); err != nil {
		t.Fatal(err)
	}
	pdf := figuretest.RunPDFLaTeX(t, figuretest.SiblingPath(path, "paper.tex"))
	figuretest.CheckPDFText(t, pdf, append(figuretest.SpecialCharacterLabels, "Once", "Afterwards")...)
}

func TestWriteRejectsFigureOverTeXMemoryLimit(t *testing.T) {
	path := filepath.Join(t.TempDir(), "f.tex")
	fig := figuretest.NewMinimalFigure(figuretest.NewRandomDrawing(1, 5000, 20_000, 1000), figuretest.FrontCamera())
	err := figure.Save(t.Context(), path, fig, figure.Options{})
	if _, statErr := os.Stat(path); err == nil || !strings.Contains(err.Error(), "save a PDF") || statErr == nil {
		t.Errorf("got %v, want an error and no file", err)
	}
}

func TestLongLabelsAreTypesetWithinPage(t *testing.T) {
	labels := []string{"Municipal water treatment", "Northern pumping station", "Southern storage reservoir"}
	d := figuretest.NewStraightDrawing([]model.Point{{0, 0, 0}, {4, 0, 1}, {8, 0, 0}}, 0, 1, 1, 2)
	for i, label := range labels {
		d.Vertices[i].Label = label
		d.Annotations = append(d.Annotations, model.Annotation{
			ElementRef: d.ElementRef(model.VertexElement, i), Offset: [2]float64{2 * float64(i-1), 1},
		})
	}
	wordPattern := regexp.MustCompile(`<word xMin="(.*?)" yMin=".*?" xMax="(.*?)"`)
	for _, settings := range []model.FigureSettings{
		{Serif: true, Width: 227, FontSize: 8}, {Serif: true, Width: 150}, {Width: 227, FontSize: 6},
	} {
		view := model.View{Show: model.DisplayOptions{Labels: true}, Figure: settings}
		fig := figure.Figure{Scene: scene.Build(d, scene.Options{View: view}), Camera: figuretest.FrontCamera()}
		pdf := figuretest.RunPDFLaTeX(t, figuretest.SaveTemp(t, "f.tex", fig, figure.Options{}))
		figuretest.CheckPDFText(t, pdf, labels...)
		left, right := settings.Width, 0.0
		boxes := figuretest.RunInFileDir(t, pdf, "pdftotext", "-bbox", pdf, "-")
		for _, match := range wordPattern.FindAllStringSubmatch(boxes, -1) {
			xMin, _ := strconv.ParseFloat(match[1], 64)
			xMax, _ := strconv.ParseFloat(match[2], 64)
			left, right = min(left, xMin), max(right, xMax)
		}
		if left < 0 || right > settings.Width || right-left < 0.9*settings.Width {
			t.Errorf("%+v: the text spans %.1f to %.1f pt, want over 90%% of the page", settings, left, right)
		}
	}
}

package pdf_test

import (
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"grid3d/model"
	"grid3d/scene/figure"
	"grid3d/scene/figure/internal/figuretest"
)

func TestPDFEmbedsFontAndText(t *testing.T) {
	path := figuretest.SaveTemp(t, "f.pdf", figuretest.NewFullFigure(t, model.StyleColour), figure.Options{})
	figuretest.CheckPDFText(t, path, append(figuretest.SpecialCharacterLabels, "Привет", "中文", "😀")...)
	fonts := figuretest.RunInFileDir(t, path, "pdffonts", path)
	if !regexp.MustCompile(`(?m)^[A-Z]{6}\+GoRegular .*Identity-H\s+yes yes`).MatchString(fonts) {
		t.Errorf("the font is not embedded as a tagged subset:\n%s", fonts)
	}
}

func TestSaveLessonWritesOnePagePerStep(t *testing.T) {
	steps := []figure.Figure{
		figuretest.NewFullFigure(t, model.StyleColour),
		figuretest.NewMinimalFigure(&model.Drawing{}, figuretest.FrontCamera()),
		figuretest.NewFullFigure(t, model.StyleDark),
	}
	steps[1].Title, steps[1].Caption = "Nothing yet", "The second caption."
	path := filepath.Join(t.TempDir(), "lesson.pdf")
	if figure.SaveLesson(t.Context(), figuretest.SiblingPath(path, "lesson.svg"), steps, figure.Options{}) == nil ||
		figure.SaveLesson(t.Context(), path, nil, figure.Options{}) == nil {
		t.Error("a lesson as an SVG, or one without steps, was not rejected")
	}
	if err := figure.SaveLesson(t.Context(), path, steps, figure.Options{}); err != nil {
		t.Fatal(err)
	}
	pages := strings.Split(figuretest.RunInFileDir(t, path, "pdftotext", path, "-"), "\f")
	if len(pages) != len(steps)+1 || !strings.Contains(pages[1], steps[1].Caption) ||
		!strings.Contains(pages[2], "Track layout") {
		t.Errorf("page texts = %q", pages)
	}
}

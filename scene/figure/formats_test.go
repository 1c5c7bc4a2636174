package figure_test

import (
	"context"
	"encoding/xml"
	"errors"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"grid3d/model"
	"grid3d/scene"
	"grid3d/scene/figure"
	"grid3d/scene/figure/internal/figuretest"
	"grid3d/scene/figure/internal/layout"
)

var smallOptions = figure.Options{Width: 120, Height: 100}

func TestSaveIsDeterministic(t *testing.T) {
	for _, extension := range figure.Extensions() {
		var progress []float64
		withProgress := smallOptions
		withProgress.OnProgress = func(fraction float64) { progress = append(progress, fraction) }
		first := figure.Files(figuretest.SaveTemp(t, "f"+extension, figuretest.NewFullFigure(t, model.StyleColour),
			smallOptions))
		second := figure.Files(figuretest.SaveTemp(t, "f"+extension, figuretest.NewFullFigure(t, model.StyleColour),
			withProgress))
		for i, path := range first {
			if figuretest.ReadFile(t, path) != figuretest.ReadFile(t, second[i]) {
				t.Errorf("%s differs between two saves", filepath.Base(path))
			}
		}
		if written, _ := os.ReadDir(filepath.Dir(first[0])); len(written) != len(first) {
			t.Errorf("%s: wrote %v, but Files lists %v", extension, written, first)
		}
		if !slices.IsSorted(progress) || progress[len(progress)-1] != 1 {
			t.Errorf("%s: progress values are %v, want them ascending to 1", extension, progress)
		}
	}
}

func TestCancelledSaveKeepsExistingFiles(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	for _, extension := range figure.Extensions() {
		paths := figure.Files(filepath.Join(t.TempDir(), "f"+extension))
		for _, path := range paths {
			if err := os.WriteFile(path, []byte("old"), 0o600); err != nil {
				t.Fatal(err)
			}
		}
		err := figure.Save(ctx, paths[0], figuretest.NewFullFigure(t, model.StyleColour), smallOptions)
		if !errors.Is(err, context.Canceled) {
			t.Errorf("%s: got %v, want context.Canceled", extension, err)
		}
		for _, path := range paths {
			if figuretest.ReadFile(t, path) != "old" {
				t.Errorf("%s was modified", filepath.Base(path))
			}
		}
	}
}

func TestCheckValidatesPathAndOptions(t *testing.T) {
	for _, test := range []struct {
		path    string
		options figure.Options
		want    string
	}{
		{"F.PNG", figure.Options{Width: layout.MaxSide, Height: layout.MaxSide}, ""},
		{"f.jpg", figure.Options{}, ".svg .pdf"},
		{"svg", figure.Options{}, ".svg .pdf"},
		{"f.png", figure.Options{Width: layout.MaxSide + 1}, "16001"},
		{"f.svg", figure.Options{Height: -5}, "-5"},
		{"f.png", figure.Options{DPI: math.NaN()}, "DPI is out of range"},
		{"f.gif", figure.Options{Width: 4000, Height: 3000}, "exceeds the area limit"},
	} {
		err := figure.Check(test.path, test.options)
		if (err == nil) != (test.want == "") || err != nil && !strings.Contains(err.Error(), test.want) {
			t.Errorf("%s %+v: got %v, want %q", test.path, test.options, err, test.want)
		}
	}
}

func TestSaveHandlesDegenerateDrawings(t *testing.T) {
	const limit = model.MaxCoordinate
	for name, d := range map[string]*model.Drawing{
		"empty":      {},
		"one vertex": figuretest.NewStraightDrawing([]model.Point{{3, 3, 3}}),
		"a loop":     figuretest.NewStraightDrawing([]model.Point{{0, 0, 0}, {0, 0, 0}}, 0, 0, 0, 1),
		"end on":     figuretest.NewStraightDrawing([]model.Point{{0, 0, 0}, {0, 9, 0}}, 0, 1, 1, 0),
		"elongated": figuretest.NewStraightDrawing([]model.Point{{-limit, 0, 0}, {limit, 1, 0}, {limit, 0, 1}}, 0, 1,
			1, 2),
	} {
		view := model.DefaultView()
		view.Show.Labels, view.TrueScale, d.Constraints.Upward = true, true, true
		fig := figure.Figure{Scene: scene.Build(d, scene.Options{View: view}), Camera: figuretest.FrontCamera()}
		for _, extension := range figure.Extensions() {
			content := figuretest.ReadFile(t, figuretest.SaveTemp(t, "f"+extension, fig, smallOptions))
			isText := slices.Contains([]string{".svg", ".tex", ".obj"}, extension)
			if isText && (strings.Contains(content, "NaN") || strings.Contains(content, "Inf")) {
				t.Errorf("%s as %s contains NaN or Inf", name, extension)
			}
		}
	}
}

func BenchmarkSave(b *testing.B) {
	run := func(name string, d *model.Drawing, options figure.Options) {
		b.Run(name, func(b *testing.B) {
			s := scene.Build(d, scene.Options{View: model.DefaultView()})
			fig := figure.Figure{Scene: s, Camera: scene.DefaultCamera()}
			for b.Loop() {
				info, err := os.Stat(figuretest.SaveTemp(b, name, fig, options))
				if err != nil {
					b.Fatal(err)
				}
				b.ReportMetric(float64(info.Size())/1e6, "file-MB")
			}
		})
	}
	smallDrawing := figuretest.NewRandomDrawing(1, 50, 70, 20)
	largeDrawing := figuretest.NewRandomDrawing(1, 20_000, 100_000, 20_000)
	for _, extension := range figure.Extensions() {
		run("70-edges"+extension, smallDrawing, figure.Options{})
	}
	run("16000-pixels.png", smallDrawing, figure.Options{Width: layout.MaxSide, Height: layout.MaxSide})
	for _, extension := range []string{".svg", ".pdf", ".png", ".obj"} {
		run("100000-edges"+extension, largeDrawing, figure.Options{})
	}
}

func TestXMLFiguresHaveNoForbiddenCharacters(t *testing.T) {
	text := "\ufffe\uffff\xff\xed\xa0\x80"
	for r := range rune(' ') {
		text += string(r)
	}
	d := model.NewDrawing(model.NewGraph(3, []model.Edge{{Target: 1}}), []model.Point{{}, {1, 0, 1}, {0, 1, 2}})
	d.TracksFromColumns()
	d.Vertices[0].ID, d.Vertices[1].Label = text, "v_{"+text+"}"
	d.Tracks[0].Name, d.Tracks[1].Name, d.Tracks[2].Group = text, "T_"+text, text
	d.Classes, d.Edges[0].Class = []string{text}, 0
	d.Attributes = []model.Attribute{{Name: text, Values: []string{text}}}
	d.Guides = []model.Guide{{Kind: model.GuideBox, Name: text, Points: []model.Point{{}, {1, 1, 1}}}}
	d.Annotations = model.Annotations{{ElementRef: d.ElementRef(model.EdgeElement, 0), Label: text}}
	for options := range 8 {
		view := model.DefaultView()
		view.Show.Labels, view.Show.Legend = true, true
		view.Figure.Maths, view.Figure.TrackLayout = options&1 != 0, options&2 != 0
		if options&4 != 0 {
			view.ColourAttribute = text
		}
		fig := figure.OfScene(t.Context(), scene.Build(d, scene.Options{View: view}), view.Camera)
		fig.Title = text
		for _, name := range []string{"f.svg", "f.ipe"} {
			content := figuretest.ReadFile(t, figuretest.SaveTemp(t, name, fig, figure.Options{}))
			if err := xml.Unmarshal([]byte(content), new(struct{})); err != nil {
				t.Errorf("%s with %+v: %v", name, view.Figure, err)
			}
		}
	}
}

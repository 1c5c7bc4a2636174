package layout_test

import (
	"slices"
	"testing"

	"grid3d/model"
	"grid3d/scene"
	"grid3d/scene/figure/internal/figuretest"
	"grid3d/scene/figure/internal/layout"
	"grid3d/scene/internal/displaylist"
)

func newLabelledJob(d *model.Drawing, settings model.FigureSettings) layout.Job {
	view := model.View{Show: model.DisplayOptions{Labels: true}, Figure: settings}
	return layout.Job{
		Figure: layout.Figure{Scene: scene.Build(d, scene.Options{View: view}), Camera: scene.DefaultCamera()},
	}
}

// listDisjointTexts returns the texts of page, and fails the test if two overlap.
func listDisjointTexts(t *testing.T, page *displaylist.DisplayList) (names []string) {
	t.Helper()
	texts := figuretest.FilterShapes[displaylist.Text](page)
	for i, text := range texts {
		for _, other := range texts[:i] {
			// Bounds has a margin above and below the glyphs.
			if text.Bounds().Expand(-0.11 * text.Size).Intersects(other.Bounds()) {
				t.Fatalf("%q overlaps %q", text.Text, other.Text)
			}
		}
		names = append(names, text.Text)
	}
	return names
}

func TestSuggestedWidthFitsReportedLabels(t *testing.T) {
	const vertexCount, pointsPerCentimetre = 200, 72 / 2.54
	d := figuretest.NewRandomDrawing(4, vertexCount, 150, 100)
	for _, settings := range []model.FigureSettings{{}, {Width: 150}, {Width: 241, FontSize: 9}} {
		var omitted layout.OmittedLabels
		countLabels := func(onOmitted func(layout.OmittedLabels)) int {
			job := newLabelledJob(d, settings)
			job.OnOmittedLabels = onOmitted
			page, err := job.LayOutPage(t.Context(), layout.CropTight)
			if err != nil {
				t.Fatal(err)
			}
			return len(listDisjointTexts(t, page))
		}
		count := countLabels(func(o layout.OmittedLabels) { omitted = o })
		settings.Width = omitted.WiderWidth * pointsPerCentimetre
		widerCount := countLabels(nil)
		if omitted.TotalCount != vertexCount || count != vertexCount-omitted.Count ||
			widerCount != vertexCount-omitted.WiderCount || widerCount <= count {
			t.Errorf("%+v: got %d labels and then %d, with the report %#v", settings, count, widerCount, omitted)
		}
	}
}

func TestOrbitLabelsNeitherOverlapNorFlicker(t *testing.T) {
	const minRunLength = 8
	d := figuretest.NewRandomDrawing(6, 90, 40, 100)
	orbit, err := newLabelledJob(d, model.FigureSettings{}).LayOutOrbit(t.Context())
	if err != nil {
		t.Fatal(err)
	}
	var frames [layout.OrbitFrameCount][]string
	for i := range frames {
		page, err := orbit.LayOutFrame(t.Context(), i)
		if err != nil {
			t.Fatal(err)
		}
		if frames[i] = listDisjointTexts(t, page); 2*len(frames[i]) < len(d.Vertices) {
			t.Errorf("frame %d has only %d labels", i, len(frames[i]))
		}
	}
	appearanceCount := 0
	for i, previous := range frames {
		for _, name := range frames[(i+1)%len(frames)] {
			if slices.Contains(previous, name) {
				continue
			}
			appearanceCount++
			for j := range minRunLength {
				if !slices.Contains(frames[(i+1+j)%len(frames)], name) {
					t.Fatalf("%q appears after frame %d for only %d frames", name, i, j)
				}
			}
		}
	}
	if appearanceCount > 2*len(d.Vertices) {
		t.Errorf("labels appear %d times in one revolution of %d vertices", appearanceCount, len(d.Vertices))
	}
}

func TestLessonReportsOmittedLabelsAndSizeThatFitsMore(t *testing.T) {
	const vertexCount = 300
	steps := []layout.Figure{
		newLabelledJob(figuretest.NewRandomDrawing(4, 5, 4, 100), model.FigureSettings{}).Figure,
		newLabelledJob(figuretest.NewRandomDrawing(4, vertexCount, 150, 100), model.FigureSettings{}).Figure,
	}
	countLabels := func(options layout.Options) int {
		page, err := layout.NewLesson(steps, options).LayOutPage(t.Context(), 1)
		if err != nil {
			t.Fatal(err)
		}
		return len(slices.DeleteFunc(listDisjointTexts(t, page), func(text string) bool { return text == "" }))
	}
	const maxPixels = 2560 * 1600
	var omitted layout.OmittedLabels
	layout.ReportLessonLabels(t.Context(), steps,
		layout.Options{OnOmittedLabels: func(o layout.OmittedLabels) { omitted = o }}, maxPixels)
	count := countLabels(layout.Options{})
	widerCount := countLabels(layout.Options{Width: omitted.WiderSize.X, Height: omitted.WiderSize.Y})
	if count != vertexCount-omitted.Count || widerCount != vertexCount-omitted.WiderCount || widerCount <= count ||
		omitted.WiderSize.X*omitted.WiderSize.Y > maxPixels {
		t.Errorf("got %d labels and then %d, with the report %#v", count, widerCount, omitted)
	}
}

package figure_test

import (
	"context"
	"errors"
	"image/gif"
	"image/png"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"grid3d/model"
	"grid3d/scene/figure"
	"grid3d/scene/figure/internal/figuretest"
)

// newLessonSteps returns a step with a caption and a chart, and two without.
func newLessonSteps(t *testing.T) []figure.Figure {
	step := figuretest.NewFullFigure(t, model.StyleColour)
	return []figure.Figure{step, step.Bare(), step.Bare()}
}

func TestLessonGIFHasThePNGFrames(t *testing.T) {
	dir, steps, options := t.TempDir(), newLessonSteps(t), figure.Options{Width: 333, Height: 251}
	gifPath, pngPath := filepath.Join(dir, "a.gif"), filepath.Join(dir, "a.png")
	if err := errors.Join(figure.SaveLesson(t.Context(), gifPath, steps, options),
		figure.SaveLesson(t.Context(), pngPath, steps, options)); err != nil {
		t.Fatal(err)
	}
	animation, err := gif.DecodeAll(strings.NewReader(figuretest.ReadFile(t, gifPath)))
	if err != nil || len(animation.Image) != len(steps) || animation.Delay[0] <= animation.Delay[1] {
		t.Fatalf("want a frame for each step, and a longer delay for a caption; error %v", err)
	}
	for i, path := range figure.LessonFiles(pngPath, len(steps)) {
		frame, err := png.Decode(strings.NewReader(figuretest.ReadFile(t, path)))
		if err != nil || frame.Bounds().Dx() != options.Width || frame.Bounds().Dy() != options.Height {
			t.Fatalf("%s is not a PNG of the requested size; error %v", path, err)
		}
		same := figuretest.MeanDifference(frame, animation.Image[i])
		if other := figuretest.MeanDifference(frame, animation.Image[1-min(i, 1)]); same >= other/2 {
			t.Errorf("frame %d differs from its GIF frame by %g, and from another by %g", i, same, other)
		}
	}
}

func TestLessonFramesReplaceOnlyEarlierFrames(t *testing.T) {
	dir, steps, options := t.TempDir(), newLessonSteps(t), figure.Options{Width: 64, Height: 48}
	path, unrelated := filepath.Join(dir, "a.png"), filepath.Join(dir, "a-04.png")
	checkFiles := func(event string, want ...string) {
		t.Helper()
		if got, _ := filepath.Glob(filepath.Join(dir, "*")); !slices.Equal(got, want) {
			t.Errorf("after %s, files = %q, want %q", event, got, want)
		}
	}
	if err := figure.Save(t.Context(), unrelated, steps[1], options); err != nil {
		t.Fatal(err)
	}
	if figure.SaveLesson(t.Context(), path, append(steps, steps[0]), options) == nil {
		t.Error("a frame replaced a figure")
	}
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	cancelling := options
	cancelling.OnProgress = func(float64) { cancel() }
	if err := figure.SaveLesson(ctx, path, steps, cancelling); !errors.Is(err, context.Canceled) {
		t.Errorf("error = %v, want a cancellation", err)
	}
	checkFiles("a rejection and a cancellation", unrelated)
	for _, stepCount := range []int{3, 2} {
		if err := figure.SaveLesson(t.Context(), path, steps[:stepCount], options); err != nil {
			t.Fatal(err)
		}
		checkFiles("a lesson", append(figure.LessonFiles(path, stepCount), unrelated)...)
	}
}

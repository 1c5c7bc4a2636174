package figure

import (
	"context"
	"errors"
	"fmt"
	"image"
	"io"
	"slices"

	"grid3d/algos"
	"grid3d/internal/english"
	"grid3d/model"
	"grid3d/scene"
	"grid3d/scene/figure/internal/layout"
	"grid3d/scene/figure/internal/png"
)

// OfPage returns the figure of the lesson step pages[index], whose scene is s.
func OfPage(pages []algos.VerifiedStep, index int, s *scene.Scene, camera model.Camera) Figure {
	page := pages[index]
	if page.Chart == nil {
		page.Chart = page.Drawing.TrackChart()
	}
	title := fmt.Sprintf("Step %d of %d: %s", index+1, len(pages), page.Title)
	return Figure{Scene: s, Camera: camera, Title: title, Caption: page.Caption, Chart: page.Chart}
}

// OfLesson returns a figure for each step of a lesson.
func OfLesson(pages []algos.VerifiedStep, view model.View) []Figure {
	figures := make([]Figure, len(pages))
	view.Figure.AsOnScreen, view.Figure.TrackLayout = false, false // a page shows its entire step
	for i, page := range pages {
		s := scene.Build(page.Drawing, scene.StepOptions(page.Step, page.Faults(), view))
		figures[i] = OfPage(pages, i, s, scene.StepCamera(page.Step, view.Camera))
	}
	return figures
}

// Bare returns f without its title, caption and chart.
func (f Figure) Bare() Figure {
	f.Title, f.Caption, f.Chart = "", "", nil
	return f
}

// framesExtension is the format in which a lesson is a numbered file for each step.
const framesExtension = ".png"

// LessonExtensions returns the file extensions that SaveLesson supports.
func LessonExtensions() (extensions []string) {
	for _, f := range formats {
		if f.writeLesson != nil || f.extension == framesExtension {
			extensions = append(extensions, f.extension)
		}
	}
	return extensions
}

// LessonFiles returns the paths of all files that SaveLesson writes for path and stepCount steps.
func LessonFiles(path string, stepCount int) []string {
	if normaliseExtension(path) == framesExtension {
		return png.ListFramePaths(path, stepCount)
	}
	return []string{path}
}

// CheckLesson is [Check] for a lesson of stepCount steps. It also returns an error if a numbered PNG frame would
// replace a file that is not such a frame.
func CheckLesson(path string, stepCount int, options Options) error {
	var err error
	switch extension := normaliseExtension(path); {
	case !slices.Contains(LessonExtensions(), extension):
		err = fmt.Errorf("the extension of a lesson must be %s", english.JoinWords(LessonExtensions(), "or"))
	case stepCount == 0:
		err = errors.New("the lesson has no steps")
	case extension == framesExtension:
		err = png.CheckFrames(path, stepCount)
	}
	if err != nil {
		return fmt.Errorf("cannot write %s: %w", path, err)
	}
	return Check(path, options)
}

// SaveLesson writes steps in the format selected by the extension of path: a PDF with a page for each, a looping GIF,
// the numbered PNG files of [LessonFiles], or a web page with Back and Forward. Pages and frames have the size in
// options, by default 1600 × 1200 pixels, with the title on top, the drawing beside its chart, and the caption below.
func SaveLesson(ctx context.Context, path string, steps []Figure, options Options) error {
	if err := CheckLesson(path, len(steps), options); err != nil {
		return err
	}
	figures, err := convertSteps(steps)
	if err != nil {
		return fmt.Errorf("cannot write %s: %w", path, err)
	}
	f, _ := findFormat(path)
	if f.extension == framesExtension {
		return png.SaveFrames(ctx, path, figures, layout.Options(options))
	}
	write := func(w io.Writer) error { return f.writeLesson(ctx, w, figures, layout.Options(options)) }
	return writeAtomically(ctx, path, options, write)
}

// LessonImage renders steps[index] as the page or frame that [SaveLesson] writes for it.
func LessonImage(ctx context.Context, steps []Figure, index int, options Options) (image.Image, error) {
	figures, err := convertSteps(steps)
	if err != nil {
		return nil, err
	}
	job := layout.Job{Figure: figures[index], Options: layout.Options(options)}
	if err := job.Validate(); err != nil {
		return nil, err
	}
	page, err := layout.NewLesson(figures, job.Options).LayOutPage(ctx, index)
	if err != nil {
		return nil, err
	}
	return png.RenderPage(ctx, page, job)
}

// convertSteps returns steps as the figures of package layout, or an error if one is in stereo.
func convertSteps(steps []Figure) ([]layout.Figure, error) {
	figures := make([]layout.Figure, len(steps))
	for i, step := range steps {
		if step.Scene.Stereo {
			return nil, errors.New("a lesson cannot be saved in stereo; switch stereo off")
		}
		figures[i] = layout.Figure(step)
	}
	return figures, nil
}

package layout

import (
	"context"
	"fmt"
	"math"

	"grid3d/internal/budget"
	"grid3d/scene"
	"grid3d/scene/internal/displaylist"
	"grid3d/scene/internal/screen"
)

// A lesson page is laid out in units in which its area is DefaultWidth × DefaultHeight.
const (
	lessonMargin       = 56
	lessonFontSize     = 32
	minLessonLabelSize = 0.02 * drawingSize // in the drawing's layout units, on a page of up to the default size
	chartWidthFraction = 0.47               // of the body, if the step has a chart
)

// ForEachLessonPage lays out each of steps at the common page size, calls visit with the page and a job that reports no
// progress, and reports the progress and the omitted labels to options.
func ForEachLessonPage(
	ctx context.Context, steps []Figure, options Options, visit func(*displaylist.DisplayList, Job) error,
) error {
	lesson := NewLesson(steps, options)
	// An explicit DPI keeps pages from being scaled to a column.
	pageOptions := Options{Transparent: options.Transparent, DPI: options.EffectiveDPI()}
	for i, step := range steps {
		page, err := lesson.LayOutPage(ctx, i)
		if err != nil {
			return err
		}
		if err := visit(page, Job{Figure: step, Options: pageOptions}); err != nil {
			return err
		}
		options.ReportProgress(float64(i+1) / float64(len(steps)))
	}
	ReportLessonLabels(ctx, steps, options, MaxSide*MaxSide)
	return budget.Poll(ctx)
}

// Lesson is the layout shared by all pages, so that elements keep their positions from slide to slide.
type Lesson struct {
	EmptyPage displaylist.DisplayList // the size of every page, in pixels

	steps         []Figure
	scale         float64 // pixels per layout unit
	width, height float64
	body          screen.Rect // the area between the longest title and the longest caption
}

// NewLesson returns a layout that reserves space for the longest title and the longest caption of steps.
func NewLesson(steps []Figure, options Options) Lesson {
	width, height := options.resolvePageSize(DefaultWidth)
	l := Lesson{scale: min(math.Sqrt(width*height/(DefaultWidth*DefaultHeight)), min(width, height)/800)}
	l.steps, l.width, l.height = steps, width/l.scale, height/l.scale
	l.EmptyPage = displaylist.DisplayList{Width: math.Round(width), Height: math.Round(height)}
	inner := screen.Rect{Right: l.width, Bottom: l.height}.Expand(-lessonMargin)
	l.body = inner
	for _, step := range steps {
		title, caption := l.layOutTitleAndCaption(step)
		l.body.Top = max(l.body.Top, inner.Top+title.bottom+lessonFontSize/2)
		l.body.Bottom = min(l.body.Bottom, inner.Bottom-caption.bottom-lessonFontSize)
	}
	l.body.Bottom = max(l.body.Bottom, l.body.Top+l.height/4)
	return l
}

func (l Lesson) newTextConstraints() textConstraints {
	return textConstraints{minLabelSize: minLessonLabelSize / max(1, l.scale)}
}

// ReportLessonLabels calls options.OnOmittedLabels with the counts of the step that omits the most labels, if any does.
// The size that it suggests has at most maxPixels.
func ReportLessonLabels(ctx context.Context, steps []Figure, options Options, maxPixels int) {
	options.ReportOmittedAtSizes(DefaultWidth, maxPixels, func(width, height float64) (placedCount, omittedCount int) {
		constraints := NewLesson(nil, Options{Width: int(width), Height: int(height)}).newTextConstraints()
		for i := 0; i < len(steps) && budget.Poll(ctx) == nil; i++ {
			placement, _ := steps[i].buildViews()[0].withTextConstraints(constraints).fitLabels()
			if placement.OmittedCount > omittedCount {
				placedCount, omittedCount = len(placement.Labels), placement.OmittedCount
			}
		}
		return placedCount, omittedCount
	})
}

func (l Lesson) layOutTitleAndCaption(step Figure) (title, caption column) {
	title = column{centreX: l.width / 2, width: l.width - 2*lessonMargin, face: selectFace(step.Scene)}
	caption = title
	title.addParagraph(step.Title, displaylist.Left, 1.45*lessonFontSize, step.Scene.Theme.Foreground)
	caption.addParagraph(step.Caption, displaylist.Left, lessonFontSize, step.Scene.Theme.Foreground)
	return title, caption
}

// LayOutPage lays out the step at index, at its final size in pixels. A step with a title has a page number.
func (l Lesson) LayOutPage(ctx context.Context, index int) (*displaylist.DisplayList, error) {
	step := l.steps[index]
	var content displaylist.DisplayList
	theme, available := step.Scene.Theme, l.body
	title, caption := l.layOutTitleAndCaption(step)
	content.AddTransformed(title.Shapes, displaylist.Transform{
		Scale: 1, Translation: displaylist.Point{Y: lessonMargin * 0.7},
	})
	if step.Chart != nil {
		width := chartWidthFraction * l.body.Width()
		height := min(0.85*l.body.Height(), 0.95*chartWidthFraction*l.body.Width())
		corner := displaylist.Point{X: l.body.Right - width, Y: l.body.Top + (l.body.Height()-height)/2}
		available.Right = corner.X - lessonFontSize
		if l.height > l.width { // on a portrait page the chart goes below the drawing
			width, height, available = l.body.Width(), 0.33*l.body.Height(), l.body
			corner = displaylist.Point{X: l.body.Left, Y: l.body.Bottom - height}
			available.Bottom = corner.Y - lessonFontSize
		}
		chart := step.NewChartStyle().BuildChart(step.Chart, width, height, 0.8*lessonFontSize, nil)
		content.AddTransformed(chart.Shapes, displaylist.Transform{Scale: 1, Translation: corner})
	}
	drawingOnly := Figure{Scene: step.Scene, Camera: step.Camera}
	drawing, err := drawingOnly.compose(ctx, drawingOnly.buildViews(),
		l.newTextConstraints())
	if err != nil {
		return nil, err
	}
	content.AddTransformed(drawing.shapes, displaylist.FitTransform(addMargin(displaylist.Bounds(drawing.shapes)),
		available))
	content.AddTransformed(caption.Shapes, displaylist.Transform{
		Scale: 1, Translation: displaylist.Point{Y: l.body.Bottom + lessonFontSize*0.7},
	})
	if step.Title != "" {
		corner := displaylist.Point{X: l.width - lessonMargin, Y: l.height - lessonMargin/2}
		number := scene.Text{Main: fmt.Sprintf("%d / %d", index+1, len(l.steps))}
		content.Add(displaylist.LayOutText(title.face, number, corner, displaylist.Right, 0.7*lessonFontSize,
			theme.Muted)...)
	}

	page := l.EmptyPage
	page.AddTransformed(content.Shapes, displaylist.Transform{Scale: l.scale})
	return &page, nil
}

// NewChartStyle returns the style of a chart beside f.Scene.
func (f Figure) NewChartStyle() displaylist.ChartStyle {
	return displaylist.ChartStyle{Theme: f.Scene.Theme, Face: selectFace(f.Scene)}
}

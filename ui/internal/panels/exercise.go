package panels

import (
	"image"

	"gioui.org/layout"

	"grid3d/ui/internal/report"
	"grid3d/ui/internal/state"
)

// dockExercise lays out the exercise bar, if any, along the bottom of free, where it covers no vertex.
func dockExercise(gtx layout.Context, w *widgets, a *state.App, free *image.Rectangle) {
	bar := buildExerciseBar(w, a)
	if bar == nil || free.Empty() {
		return
	}
	gtx.Constraints = layout.Constraints{Min: image.Pt(free.Dx(), 0), Max: image.Pt(free.Dx(), free.Dy()/2)}
	dims, call := recordWidget(gtx, bar)
	w.dock(gtx, free, dockBottom, dims.Size.Y, func(gtx layout.Context) layout.Dimensions {
		defer pushNamedArea(gtx, "exercise", dims.Size).Pop()
		call.Add(gtx.Ops)
		return dims
	})
}

// buildExerciseBar returns the bar that shows whether the displayed drawing solves the exercise. It returns nil if
// there is no exercise, or during a lesson, whose steps are not the answer.
func buildExerciseBar(w *widgets, a *state.App) layout.Widget {
	const maxNames = 3
	grade, isCurrent := a.Exercise().Grade()
	if grade == nil || a.Lesson().IsOpen() {
		return nil
	}
	title, background, foreground := "Exercise: not solved yet", w.control, w.Foreground
	if !isCurrent {
		title = "Exercise: checking…"
	} else if grade.OK() {
		title, background, foreground = "Exercise: solved", w.successFill, w.success
	}
	var items []layout.Widget
	for _, requirement := range report.ListRequirements(grade, maxNames) {
		mark, colour := "×", w.Fault
		if requirement.IsMet {
			mark, colour = "√", w.success
		}
		text := w.label(a.Store().Document().GroupDigits(requirement.Text), bodyTextSize, w.Foreground)
		text.MaxLines = 2
		items = append(items, row(4, w.bold(mark, bodyTextSize, colour), text.Layout, spacer(8)))
	}
	content := withPadding(12, 6, column(2, w.bold(title, bodyTextSize, foreground), flow(2, items...)))
	return withFill(background, 0, content)
}

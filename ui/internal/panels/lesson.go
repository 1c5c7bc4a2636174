package panels

import (
	"fmt"
	"slices"

	"gioui.org/layout"
	"gioui.org/unit"

	"grid3d/algos"
	"grid3d/ui/internal/state"
)

// defaultLessonFraction returns the default fraction of the free width for the lesson, which is smaller if no step has
// a chart.
func defaultLessonFraction(a *state.App) float64 {
	hasChart := func(step algos.VerifiedStep) bool { return step.Chart != nil || len(step.Drawing.Tracks) > 0 }
	if slices.ContainsFunc(a.Lesson().Steps(), hasChart) {
		return 0.42
	}
	return 0.32
}

func buildLessonPanel(w *widgets, a *state.App) layout.Widget {
	l := a.Lesson()
	step, last := l.CurrentStep(), len(l.Steps())-1
	play := "Play"
	if l.IsPlaying() {
		play = "Pause"
	}
	goTo := func(index int) func() { return enableIf(index >= 0 && index <= last, func() { l.GoTo(index) }) }
	slider := w.slider("step", algos.Range{Max: last, Value: l.Index()}, l.GoTo)
	back, playButton := w.button("Back", goTo(l.Index()-1)), w.chip("Play", play, l.IsPlaying(), l.TogglePlay)
	forward, text := w.button("Forward", goTo(l.Index()+1)), a.Store().Document().GroupDigits(step.Caption)
	if w.captionStep != step {
		w.captionStep = step
		w.listState("caption").ScrollTo(0)
	}
	buildCaption := func(verticalPadding unit.Dp, parts ...layout.Widget) layout.Widget {
		return w.scrollList("caption", 1, func(int) layout.Widget {
			return withPadding(14, verticalPadding, column(5, parts...))
		})
	}
	if w.isCompact() { // layOutCompact adds the step number, the chart and the Close button
		return flexColumn(0, 0,
			buildCaption(6, w.bold(step.Title, bodyTextSize, w.Foreground), w.paragraph(text, bodyTextSize)),
			w.separator, withBarLayout(flexRow(1, 6, playButton, slider, back, forward)))
	}
	controls := column(2, slider,
		flexRow(3, 4, back, playButton, forward, emptyWidget, w.chip("Close lesson", "Close", false, l.Close)))
	caption := buildCaption(10, w.smallText(fmt.Sprintf("%s: step %d of %d", l.Title(), l.Index()+1, last+1)),
		w.heading(step.Title), w.paragraph(text, bodyTextSize+1))
	if a.Viewport().Main().Chart() == nil {
		return flexColumn(0, 0, caption, withPadding(14, 8, controls))
	}
	// The caption's height is fixed, so that the chart keeps its position between steps.
	return flexColumn(1, 0, withHeight(176, caption), buildChartPane(w, a), withPadding(14, 8, controls))
}

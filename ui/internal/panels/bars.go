package panels

import (
	"fmt"
	"image"

	"gioui.org/layout"
	"gioui.org/unit"

	"grid3d/internal/english"
	"grid3d/ui/internal/state"
	"grid3d/ui/internal/state/task"
)

// narrowToolbarWidth is the toolbar width, in dp, at or below which "Copy link" moves to the status bar.
const narrowToolbarWidth = 1090

// minPaddedToolbarWidth is the toolbar width, in dp, below which its buttons fit only with less padding.
const minPaddedToolbarWidth = 1010

func buildToolbar(w *widgets, a *state.App) layout.Widget {
	return withAlignment(layout.W, withPadding(8, 0, func(gtx layout.Context) layout.Dimensions {
		gtx.Constraints.Min.X = gtx.Constraints.Max.X
		available := gtx.Metric.PxToDp(gtx.Constraints.Max.X)
		w.hasNarrowButtons = available < minPaddedToolbarWidth
		defer func() { w.hasNarrowButtons = false }()
		return flexRow(4, 8,
			row(4, listFileButtons(w, a)...), row(4, listHistoryButtons(w, a)...), row(4, listModeButtons(w, a)...),
			showIf(available > 1240, buildCameraButtons(w, a, available > 1420)),
			emptyWidget, row(4, listWindowButtons(w, a, available > narrowToolbarWidth)...),
		)(gtx)
	}))
}

func listFileButtons(w *widgets, a *state.App) []layout.Widget {
	return []layout.Widget{
		w.button("New", a.Files().NewGraph), w.button("Open…", a.Files().PromptToOpen),
		w.button("Families", a.OpenFamilyDialog),
		w.button("Gallery", func() { a.Gallery().Open(a.Settings().View().Style) }),
		w.button("Save", a.Files().Save), w.button("Export…", func() { a.Export().Open(".pdf") }),
	}
}

func listHistoryButtons(w *widgets, a *state.App) []layout.Widget {
	return []layout.Widget{
		w.button("Undo", enableIf(a.Store().CanUndo(), a.Builder().Undo)),
		w.button("Redo", enableIf(a.Store().CanRedo(), a.Builder().Redo)),
	}
}

func listModeButtons(w *widgets, a *state.App) []layout.Widget {
	return []layout.Widget{
		w.chip("Lesson", "Lesson", a.Lesson().IsOpen(), a.ToggleLesson),
		w.chip("2D layout", "2D layout", a.Settings().IsChartVisible(), a.Settings().ToggleChart),
		w.chip("Side by side", "Side by side", a.Viewport().Side() != nil, a.ToggleSidePane),
		w.chip("Compare", "Compare", a.Comparison().IsOpen(), a.Comparison().Toggle),
	}
}

func listWindowButtons(w *widgets, a *state.App, withCopyLink bool) []layout.Widget {
	return []layout.Widget{
		showIf(withCopyLink, w.button("Copy link", a.Share().Open)),
		w.chip("Present", "Present", a.Workspace().IsPresenting(), a.Workspace().TogglePresenting),
		w.button("Keys ?", a.Dialogs().ShowHelp),
	}
}

func buildStatusBar(w *widgets, a *state.App) layout.Widget {
	return withAlignment(layout.W, withPadding(12, 0, func(gtx layout.Context) layout.Dimensions {
		gtx.Constraints.Min.X = gtx.Constraints.Max.X
		// The status bar's padding is 8 dp more than the toolbar's.
		narrow := gtx.Metric.PxToDp(gtx.Constraints.Max.X)+8 <= narrowToolbarWidth
		return flexRow(2, 24,
			row(10, w.singleLine(a.Store().Document().Summary(), bodyTextSize, w.Foreground),
				showIf(a.Files().CanReadAs(), w.link("Read as…", "Read as…", bodyTextSize, a.Files().ReadAs)),
				showIf(narrow, w.link("Copy link", "Copy link", bodyTextSize, a.Share().Open))),
			buildGraphSelector(w, a), row(0, buildPhraseLine(w, a.Selection().HoverLine(), w.accent)),
			buildProgressBar(w, a))(gtx)
	}))
}

// buildGraphSelector returns the previous and next buttons for a file of several graphs, or nil for a single graph.
func buildGraphSelector(w *widgets, a *state.App) layout.Widget {
	doc := a.Store().Document()
	if doc.GraphCount() < 2 {
		return nil
	}
	number := max(1, doc.ReadOptions().GraphIndex)
	arrange := row
	if w.isCompact() {
		arrange = flow
	}
	return arrange(6, w.smallText(english.GroupDigits(fmt.Sprintf("graph %d of %d", number, doc.GraphCount()))),
		w.button("Previous graph", enableIf(number > 1, func() { a.Files().OpenGraphAt(number - 1) })),
		w.button("Next graph", enableIf(number < doc.GraphCount(), func() { a.Files().OpenGraphAt(number + 1) })))
}

// buildProgressBar returns the progress and the Stop button of the background task, or nil if none is running.
func buildProgressBar(w *widgets, a *state.App) layout.Widget {
	activity, ok := a.Tasks().Activity()
	if !ok {
		return nil
	}
	bar := func(gtx layout.Context) layout.Dimensions {
		bounds := image.Rect(0, 0, gtx.Dp(110), gtx.Dp(6))
		fillRect(gtx, bounds, 3, w.hover)
		fillRect(gtx, image.Rect(0, 0, int(float64(bounds.Dx())*min(1, activity.Fraction)), bounds.Dy()), 3, w.accent)
		return layout.Dimensions{Size: bounds.Max}
	}
	text := activity.Text
	if a.Tasks().IsRunning(task.BuildSlot) { // the text of other tasks contains file names
		text = english.GroupDigits(text)
	}
	label := w.singleLine(text+"…", smallTextSize, w.Foreground)
	stop := w.button("Stop", a.Tasks().StopVisible)
	if w.isCompact() { // the button is first, so that a long text cannot displace it
		return row(8, stop, column(4, label, showIf(activity.Fraction > 0, bar)))
	}
	return row(8, label, showIf(activity.Fraction > 0, bar), stop)
}

func buildCameraButtons(w *widgets, a *state.App, withAxes bool) layout.Widget {
	viewButton := func(title, name string) layout.Widget {
		return w.button(title, func() { a.Camera().SetNamedView(name) })
	}
	return row(4, w.button("Fit", a.Camera().Fit), w.button("Best view", a.Navigator().FindBestView),
		showIf(withAxes, row(4, viewButton("Front", "front"), viewButton("Side", "side"), viewButton("Top", "top"))))
}

const welcomeHeight unit.Dp = 46

// buildWelcomeBanner returns the banner that tells a new user what is on screen and what to try.
func buildWelcomeBanner(w *widgets, a *state.App) layout.Widget {
	description := "grid3d draws graphs with their vertices on the points of the 3D integer grid."
	hint := "Open a file, type a graph after New, or pick an example from the Gallery."
	if verified := a.Store().Displayed(); len(verified.Drawing.Vertices) > 0 {
		description = "This is a graph with its vertices on the points of the 3D integer grid."
		if verified.Report != nil && verified.Report.OK() {
			description = "This is a graph with its vertices on the 3D integer grid, and no two edges crossing."
		}
		hint = "Drag to turn it, choose another construction on the left, or press Lesson to see it built."
		if a.Store().Current().Construction == "" {
			hint = "Drag to turn it, click a vertex to inspect it, or choose a construction on the left."
		}
	}
	return withFill(w.selection, 0,
		withAlignment(layout.W, withPadding(12, 0, func(gtx layout.Context) layout.Dimensions {
			gtx.Constraints.Min.X = gtx.Constraints.Max.X
			return flexRow(0, 8,
				column(1, w.singleLine(description, bodyTextSize, w.Foreground),
					w.singleLine(hint, bodyTextSize, w.Foreground)),
				w.primaryButton("Got it", a.Settings().DismissWelcome))(gtx)
		})))
}

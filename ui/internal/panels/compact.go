package panels

import (
	"fmt"
	"image"
	"slices"

	"gioui.org/layout"
	"gioui.org/unit"

	"grid3d/ui/internal/state"
	"grid3d/ui/internal/state/settings"
)

// A window below either minimum, which the docked panels need, gets the compact layout: the picture and one panel,
// with everything else in a menu.
const minDockedWidth, minDockedHeight unit.Dp = 900, 560

// The dimensions of the compact layout. All lengths are multiplied by compactScale, which makes smallTextSize 14 dp and
// compactTargetSize 44 dp.
const (
	compactScale              = 14 / float32(smallTextSize)
	compactTargetSize unit.Dp = 38
	compactBarHeight          = compactTargetSize + 8
	compactPanelWidth unit.Dp = 324 // in landscape
	minLandscapeWidth unit.Dp = 480
	minSplitLength    unit.Dp = 420 // a smaller area shows a chart instead of the picture, not beside it
)

// The fractions of the window's height that a panel below the picture takes.
const menuFraction, compactLessonFraction = 0.62, 0.38

// formFactor selects the layout of the window.
type formFactor uint8

const (
	formDocked formFactor = iota
	formPortrait
	formLandscape
)

func selectFormFactor(gtx layout.Context) formFactor {
	switch size := gtx.Constraints.Max; {
	case size.X >= gtx.Dp(minDockedWidth) && size.Y >= gtx.Dp(minDockedHeight):
		return formDocked
	case size.X > size.Y && size.X >= gtx.Dp(minLandscapeWidth*unit.Dp(compactScale)):
		return formLandscape
	default:
		return formPortrait
	}
}

func (w *widgets) isCompact() bool { return w.formFactor != formDocked }

// layOutCompact lays out the picture, with the menu, the comparison or the lesson below it or, in landscape, beside it.
func (p *Panels) layOutCompact(gtx layout.Context) {
	w, a := p.widgets, p.app
	free := image.Rectangle{Max: gtx.Constraints.Max}
	dockPanel := func(heightFraction float64, bar, body layout.Widget) {
		side, thickness := dockBottom, int(heightFraction*float64(free.Dy()))
		if w.formFactor == formLandscape {
			side, thickness = dockRight, min(gtx.Dp(compactPanelWidth), free.Dx()*3/5)
		}
		if heightFraction == 1 {
			side, thickness = dockBottom, free.Dy()
		}
		w.dock(gtx, &free, side, thickness, flexColumn(2, 0, bar, w.separator, body))
	}
	hasChart := a.Settings().IsChartVisible()
	if a.Lesson().IsOpen() {
		hasChart = a.Workspace().IsLessonChartVisible() && a.Viewport().Main().Chart() != nil
	}
	switch {
	case a.Workspace().IsMenuOpen():
		hasChart = false
		dockPanel(menuFraction, buildMenuBar(w, a), p.buildMenuPage())
	case a.Comparison().IsOpen():
		hasChart = false
		title := w.barTitle(a.Comparison().Title())
		closeButton := w.chip("Close comparison", "Close", false, a.Comparison().Toggle)
		fraction := menuFraction
		if a.Comparison().IsPlotted() { // its legend alone would fill a panel
			fraction = 1
		}
		dockPanel(fraction, buildCompactBar(w, a, title, closeButton), buildComparisonTable(w, a))
	case a.Lesson().IsOpen():
		dockPanel(compactLessonFraction, buildCompactLessonBar(w, a, hasChart), buildLessonPanel(w, a))
	default:
		title := w.barTitle(a.Store().Document().Summary())
		if w.formFactor == formLandscape && a.Viewport().Side() == nil {
			title = row(24, buildPaneCaption(w, a, a.Viewport().Main()), title)
			p.viewport.isCaptionInBar = true
		}
		w.dock(gtx, &free, dockBottom, gtx.Dp(compactBarHeight), buildCompactBar(w, a, title,
			showIf(hasChart, w.chip("2D layout", "2D layout", true, a.Settings().ToggleChart)),
			w.button("Fit", a.Camera().Fit), w.primaryButton("Lesson", a.ToggleLesson)))
	}
	if hasChart {
		side, thickness := dockBottom, free.Dy()/2
		switch minLength := gtx.Dp(minSplitLength); {
		case free.Dy() >= minLength:
		case free.Dx() >= minLength*3/2:
			side, thickness = dockRight, free.Dx()/2
		default: // the chart replaces the picture, and a drag in it can solve an exercise
			dockExercise(gtx, w, a, &free)
			thickness = free.Dy()
		}
		w.dock(gtx, &free, side, thickness, buildChartPane(w, a))
	}
	if !free.Empty() {
		p.viewport.layOut(gtx, w, a, free)
		return
	}
	// The panes keep their areas, which the panels cover.
	p.viewport.overScene, p.viewport.transparentArea = false, image.Rectangle{}
}

// barTitle returns a label of at most two lines, which fit in a bar.
func (w *widgets) barTitle(text string) layout.Widget {
	label := w.label(text, smallTextSize, w.Foreground)
	label.MaxLines = 2
	return label.Layout
}

// withBarLayout centres content vertically in a bar of compactBarHeight.
func withBarLayout(content layout.Widget) layout.Widget {
	return withHeight(compactBarHeight, withPadding(6, 4, content))
}

// buildCompactBar returns the Menu button, title and buttons in a row.
func buildCompactBar(w *widgets, a *state.App, title layout.Widget, buttons ...layout.Widget) layout.Widget {
	return withBarLayout(flexRow(1, 8, w.button("Menu", a.Workspace().ToggleMenu), title, row(4, buttons...)))
}

func buildCompactLessonBar(w *widgets, a *state.App, hasChart bool) layout.Widget {
	l := a.Lesson()
	title := column(0, w.bold(fmt.Sprintf("Step %d of %d", l.Index()+1, len(l.Steps())), smallTextSize, w.Foreground),
		w.singleLine(l.Title(), smallTextSize, w.Muted))
	toggleChart := enableIf(a.Viewport().Main().Chart() != nil, a.Workspace().ToggleLessonChart)
	return buildCompactBar(w, a, title,
		w.chip("Chart", "Chart", hasChart, toggleChart), w.chip("Close lesson", "Close", false, l.Close))
}

func buildMenuBar(w *widgets, a *state.App) layout.Widget {
	workspace := a.Workspace()
	pages := []settings.MenuPage{settings.ConstructionsPage, settings.DetailsPage, settings.CommandsPage}
	// The button that closes the menu is at the end of the bar on which Menu is.
	return withBarLayout(flexRow(1, 8,
		w.colouredButton("Close menu", "Done", workspace.ToggleMenu, w.accent, w.accentHoverColour(), w.onAccent),
		buildRadioGroup(w, "menu", pages, workspace.MenuPage(), workspace.ShowMenuPage)))
}

func (p *Panels) buildMenuPage() layout.Widget {
	w, a := p.widgets, p.app
	switch a.Workspace().MenuPage() {
	case settings.ConstructionsPage:
		return p.constructions.buildPanel(w, a)
	case settings.DetailsPage:
		return buildSidebar(w, a)
	default:
		return buildCommandsPage(w, a)
	}
}

// buildCommandsPage returns the contents of the toolbar and the status bar. A command that shows something closes the
// menu.
func buildCommandsPage(w *widgets, a *state.App) layout.Widget {
	closingMenu := func(content layout.Widget) layout.Widget {
		return func(gtx layout.Context) layout.Dimensions {
			actionCount := len(w.pendingActions)
			dims := content(gtx)
			if len(w.pendingActions) > actionCount {
				w.pendingActions = slices.Insert(w.pendingActions, actionCount, a.Workspace().CloseMenu)
			}
			return dims
		}
	}
	buttons := slices.Concat(listModeButtons(w, a), listFileButtons(w, a), listWindowButtons(w, a, true))
	parts := column(10,
		flow(4, append(listHistoryButtons(w, a), closingMenu(buildCameraButtons(w, a, false)))...), w.separator,
		closingMenu(flow(4, buttons...)), w.separator,
		w.bodyText(a.Store().Document().Summary()),
		showIf(a.Files().CanReadAs(), w.button("Read as…", a.Files().ReadAs)), buildGraphSelector(w, a))
	return w.scrollList("commands", 1, func(int) layout.Widget { return withPadding(10, 10, parts) })
}

// buildSelectionCard returns a button that names the selection and opens its details, or nil if nothing is selected or
// the menu is open.
func buildSelectionCard(w *widgets, a *state.App) layout.Widget {
	if a.Selection().IsEmpty() || a.Workspace().IsMenuOpen() || a.Camera().IsInCloseUp() {
		return nil
	}
	buildText := func(text string, textSize unit.Sp) layout.Widget { return w.singleLine(text, textSize, w.accent) }
	title := buildPhrase(a.Selection().Details().Title, bodyTextSize, buildText)
	return w.clickable("selection", func() { showInspectTab(w, a) }, func(bool) layout.Widget {
		return withFill(w.selection, cornerRadius, w.withTargetSize(withPadding(10, 4, title)))
	})
}

func showInspectTab(w *widgets, a *state.App) {
	a.Workspace().ShowTab(settings.InspectTab)
	if w.isCompact() {
		a.Workspace().ShowMenuPage(settings.DetailsPage)
	}
}

// withTargetSize centres content in at least the size of a touch target, if the layout is compact.
func (w *widgets) withTargetSize(content layout.Widget) layout.Widget {
	if !w.isCompact() {
		return content
	}
	return func(gtx layout.Context) layout.Dimensions {
		dims, call := recordWidget(gtx, content)
		side := gtx.Dp(compactTargetSize)
		gtx.Constraints = layout.Exact(image.Pt(max(side, dims.Size.X), max(side, dims.Size.Y)))
		return layout.Center.Layout(gtx, func(gtx layout.Context) layout.Dimensions {
			call.Add(gtx.Ops)
			return dims
		})
	}
}

// splitDialog returns preview with controls of controlsWidth to its right or, in portrait, below it.
func (w *widgets) splitDialog(preview layout.Widget, controlsWidth unit.Dp, controls layout.Widget) layout.Widget {
	return func(gtx layout.Context) layout.Dimensions {
		if w.formFactor == formPortrait {
			previewHeight := gtx.Metric.PxToDp(gtx.Constraints.Max.Y * 2 / 5)
			return flexColumn(1, 10, withHeight(previewHeight, preview), controls)(gtx)
		}
		width := min(controlsWidth, gtx.Metric.PxToDp(gtx.Constraints.Max.X*3/5))
		return flexLayout(layout.Flex{}, 16, 0, []layout.Widget{preview, withWidth(width, controls)})(gtx)
	}
}

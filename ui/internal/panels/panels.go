// Package panels lays out everything in the window except the 3D views, with Gio. Each panel is built by a function of
// a widget factory (widgets) and a state.App, whose models it reads and calls. The package stores only widget state.
package panels

import (
	"image"
	"image/color"
	"slices"

	"gioui.org/layout"
	"gioui.org/unit"

	"grid3d/ui/internal/state"
	"grid3d/ui/internal/state/settings"
)

// The dimensions of the parts of the window.
const (
	toolbarHeight     unit.Dp = 44
	statusHeight      unit.Dp = 30
	listWidth         unit.Dp = 224
	sidebarWidth      unit.Dp = 304
	presentationScale         = 1.55
	labelSize         unit.Sp = 13
)

// Panels arranges the panels in the window.
type Panels struct {
	app           *state.App
	widgets       *widgets
	constructions constructionList
	viewport      viewportPanel
	dialogs       dialogLayer
	dividerTags   [settings.DividerCount]byte // the addresses are the dividers' event tags
	labelSize     float64
	wasInLesson   bool // in the previous frame
}

// New returns the panels of app.
func New(app *state.App) *Panels { return &Panels{app: app, widgets: newWidgets()} }

// IsTyping reports whether a text field has the keyboard focus.
func (p *Panels) IsTyping() bool { return p.widgets.typing }

// ClearFocus removes the keyboard focus from any text field or control.
func (p *Panels) ClearFocus() { p.widgets.clearFocus() }

// HandleListKey passes key to the construction list if its search field has the focus, and reports whether the list
// consumed it.
func (p *Panels) HandleListKey(key string) bool {
	return p.widgets.focusedID == constructionSearchID && p.constructions.handleKey(p.widgets, p.app, key)
}

// IsOverScene reports whether the pointer is over a 3D view, where moving it changes no widget.
func (p *Panels) IsOverScene() bool { return p.viewport.overScene }

// HoveredID returns the id of the button or row under the pointer, or "".
func (p *Panels) HoveredID() string { return p.widgets.hoveredID }

// LabelSize returns the font size, in pixels, of the labels in the 3D views.
func (p *Panels) LabelSize() float64 { return p.labelSize }

// TransparentArea returns an area in which the panels paint nothing, so that the renderer can skip blending there.
func (p *Panels) TransparentArea() image.Rectangle { return p.viewport.transparentArea }

// Background returns the window's background colour.
func (p *Panels) Background() color.NRGBA { return p.widgets.Background }

// Layout records the operations of one frame, and then runs the actions that the user's input triggered.
func (p *Panels) Layout(gtx layout.Context) {
	w, a := p.widgets, p.app
	if a.Lesson().IsActive() && !p.wasInLesson && a.Dialogs().Top() == nil && w.typing {
		w.clearFocus() // a text field would consume the keys that step the lesson
	}
	p.wasInLesson = a.Lesson().IsActive()
	w.beginFrame(gtx, a.Settings().View().Style)
	p.consumeFocusRequests()
	scale := float32(1)
	if w.isCompact() {
		scale = compactScale
	} else if a.Workspace().IsPresenting() {
		scale = presentationScale
	}
	gtx.Metric.PxPerDp *= scale
	gtx.Metric.PxPerSp *= scale
	p.labelSize = float64(gtx.Sp(labelSize))

	w.behindDialog, p.viewport.isCaptionInBar = a.Dialogs().Top() != nil, false
	if w.isCompact() {
		p.layOutCompact(gtx)
	} else {
		a.Workspace().CloseMenu()
		p.viewport.layOut(gtx, w, a, p.dockAll(gtx))
	}
	w.behindDialog = false
	if p.dialogs.setTop(w, a.Dialogs().Top()) {
		p.viewport.overScene = false
	}
	p.dialogs.layOut(gtx, w, a)
	w.endFrame(gtx)
}

// consumeFocusRequests focuses the text field that a command has requested, and opens the menu page that has it.
func (p *Panels) consumeFocusRequests() {
	w, a := p.widgets, p.app
	requestFocus := func(isRequested bool, id string, page settings.MenuPage) {
		if !isRequested {
			return
		}
		w.focusRequest = id
		if w.isCompact() {
			a.Workspace().ShowMenuPage(page)
		}
	}
	requestFocus(a.Workspace().ConsumeSearchRequest(), vertexSearchID, settings.DetailsPage)
	requestFocus(a.ConstructionSearch().ConsumeFocusRequest(), constructionSearchID, settings.ConstructionsPage)
	requestFocus(a.Workspace().ConsumeTypingRequest(), edgesFieldID, settings.DetailsPage)
}

// dockAll lays out the panels along the sides of the window, and returns the remaining area.
func (p *Panels) dockAll(gtx layout.Context) image.Rectangle {
	w, a := p.widgets, p.app
	free, presenting := image.Rectangle{Max: gtx.Constraints.Max}, a.Workspace().IsPresenting()
	if !presenting {
		w.dock(gtx, &free, dockTop, gtx.Dp(toolbarHeight), buildToolbar(w, a))
		w.dock(gtx, &free, dockBottom, gtx.Dp(statusHeight), buildStatusBar(w, a))
	}
	dockTable := func() {
		p.dockResizable(gtx, &free, dockBottom, settings.TableDivider, 0.38, buildComparisonTable(w, a))
	}
	hasTable, inLesson := a.Comparison().IsOpen(), a.Lesson().IsOpen()
	underSidePanels := hasTable && (inLesson || free.Dx() < gtx.Dp(listWidth+minTableWidth(w, a)+sidebarWidth))
	if underSidePanels {
		dockTable()
	}
	if !presenting {
		w.dock(gtx, &free, dockLeft, gtx.Dp(listWidth), p.constructions.buildPanel(w, a))
	}
	if inLesson {
		p.dockResizable(gtx, &free, dockRight, settings.LessonDivider, defaultLessonFraction(a), buildLessonPanel(w, a))
		return free
	}
	if !presenting && !a.Settings().IsWelcomeDismissed() && !hasTable {
		w.dock(gtx, &free, dockTop, gtx.Dp(welcomeHeight), buildWelcomeBanner(w, a))
	}
	if !presenting {
		w.dock(gtx, &free, dockRight, gtx.Dp(sidebarWidth), buildSidebar(w, a))
	}
	if hasTable && !underSidePanels {
		dockTable()
	}
	if a.Settings().IsChartVisible() {
		p.dockResizable(gtx, &free, dockBottom, settings.ChartDivider, 0.28, buildChartPane(w, a))
	}
	return free
}

func buildSidebar(w *widgets, a *state.App) layout.Widget {
	var parts []layout.Widget
	switch a.Workspace().Tab() {
	case settings.DrawingTab:
		parts = buildDrawingTab(w, a)
	case settings.EdgesTab:
		parts = buildEdgesTab(w, a)
	case settings.InspectTab:
		parts = buildInspectTab(w, a)
	case settings.ViewTab:
		parts = buildViewTab(w, a)
	}
	parts = slices.DeleteFunc(parts, func(v layout.Widget) bool { return v == nil })
	all := []settings.Tab{settings.DrawingTab, settings.InspectTab, settings.ViewTab, settings.EdgesTab}
	tabs := buildRadioGroup(w, "tab", all, a.Workspace().Tab(), a.Workspace().ShowTab)
	return flexColumn(1, 0, withPadding(14, 9, tabs),
		w.scrollList(string(a.Workspace().Tab()), len(parts), func(i int) layout.Widget {
			return withPadding(14, 3.5, parts[i])
		}))
}

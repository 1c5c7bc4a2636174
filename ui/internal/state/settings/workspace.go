package settings

import (
	"cmp"

	"grid3d/ui/internal/state/task"
)

// Tab is a page of the panel on the right.
type Tab string

// The tabs.
const (
	DrawingTab Tab = "Drawing"
	EdgesTab   Tab = "Edges"
	InspectTab Tab = "Inspect"
	ViewTab    Tab = "View"
)

// MenuPage is a page of the menu, which has the panels of a small window.
type MenuPage string

// The menu's pages.
const (
	ConstructionsPage MenuPage = "Constructions"
	DetailsPage       MenuPage = "Details"
	CommandsPage      MenuPage = "More"
)

// Workspace is the layout of the window: the active tab, the menu, the dividers and presentation mode. It is not
// persisted.
type Workspace struct {
	tab            *task.Value[Tab]
	menuPage       *task.Value[MenuPage]
	menuOpen       *task.Value[bool]
	lessonChart    *task.Value[bool]
	presenting     *task.Value[bool]
	typingRequest  *task.Request
	searchRequest  *task.Request
	panelFractions *task.Value[[DividerCount]float64]
}

// NewWorkspace returns the initial layout.
func NewWorkspace(changes *task.ChangeCounter) *Workspace {
	return &Workspace{
		tab:            task.NewValue(changes, DrawingTab),
		menuPage:       task.NewValue(changes, ConstructionsPage),
		menuOpen:       task.NewValue(changes, false),
		lessonChart:    task.NewValue(changes, false),
		presenting:     task.NewValue(changes, false),
		typingRequest:  task.NewRequest(changes),
		searchRequest:  task.NewRequest(changes),
		panelFractions: task.NewValue(changes, [DividerCount]float64{}),
	}
}

// Tab returns the active tab.
func (w *Workspace) Tab() Tab { return w.tab.Get() }

// ShowTab activates tab.
func (w *Workspace) ShowTab(tab Tab) { w.tab.Set(tab) }

// IsMenuOpen reports whether the menu is open.
func (w *Workspace) IsMenuOpen() bool { return w.menuOpen.Get() }

// ToggleMenu closes the menu, or opens it at its last page.
func (w *Workspace) ToggleMenu() { w.menuOpen.Set(!w.IsMenuOpen()) }

// CloseMenu closes the menu.
func (w *Workspace) CloseMenu() { w.menuOpen.Set(false) }

// MenuPage returns the active page of the menu.
func (w *Workspace) MenuPage() MenuPage { return w.menuPage.Get() }

// ShowMenuPage opens the menu at page.
func (w *Workspace) ShowMenuPage(page MenuPage) {
	w.menuPage.Set(page)
	w.menuOpen.Set(true)
}

// IsLessonChartVisible reports whether a small window shows a lesson's chart. A large one always does.
func (w *Workspace) IsLessonChartVisible() bool { return w.lessonChart.Get() }

// ToggleLessonChart shows or hides a lesson's chart in a small window.
func (w *Workspace) ToggleLessonChart() { w.lessonChart.Set(!w.IsLessonChartVisible()) }

// IsPresenting reports whether the window is full screen, with large text and no panels.
func (w *Workspace) IsPresenting() bool { return w.presenting.Get() }

// TogglePresenting enters or leaves full screen.
func (w *Workspace) TogglePresenting() { w.presenting.Set(!w.IsPresenting()) }

// RequestSearch requests keyboard focus for the search field.
func (w *Workspace) RequestSearch() {
	w.ShowTab(InspectTab)
	w.searchRequest.Set()
}

// ConsumeSearchRequest reports whether RequestSearch was called, and clears the request.
func (w *Workspace) ConsumeSearchRequest() bool { return w.searchRequest.Consume() }

// RequestTyping requests keyboard focus for the edge list editor.
func (w *Workspace) RequestTyping() {
	w.ShowTab(EdgesTab)
	w.typingRequest.Set()
}

// ConsumeTypingRequest reports whether RequestTyping was called, and clears the request.
func (w *Workspace) ConsumeTypingRequest() bool { return w.typingRequest.Consume() }

// Divider is a draggable border of the 3D viewport.
type Divider uint8

// The dividers.
const (
	ChartDivider Divider = iota
	LessonDivider
	TableDivider
	DividerCount // the number of dividers
)

// The limits of a panel's fraction, which keep both sides of a divider visible.
const minPanelFraction, maxPanelFraction = 0.2, 0.85

// PanelFraction returns the fraction of the available space that the panel beyond d occupies: defaultFraction, until
// the user drags d.
func (w *Workspace) PanelFraction(d Divider, defaultFraction float64) float64 {
	return cmp.Or(w.panelFractions.Get()[d], defaultFraction)
}

// SetPanelFraction moves d to fraction, clamped to the limits.
func (w *Workspace) SetPanelFraction(d Divider, fraction float64) {
	w.panelFractions.Modify(func(fractions *[DividerCount]float64) {
		fractions[d] = max(minPanelFraction, min(maxPanelFraction, fraction))
	})
}

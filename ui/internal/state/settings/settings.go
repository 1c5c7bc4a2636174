// Package settings holds the view options and other preferences, which persist between runs ([Settings]), and the
// window's layout, which does not ([Workspace]).
package settings

import (
	"image"
	"maps"
	"path/filepath"
	"slices"

	"grid3d/model"
	"grid3d/ui/internal/state/task"
)

// Settings holds the current view and the other preferences as observable values.
type Settings struct {
	view             *task.Value[model.View] // without a camera, which moves too often to be observed
	preferredView    model.View              // the view as the user last set it; a file or a lesson may override view
	motion           *task.Value[bool]
	showChart        *task.Value[bool]
	recentFiles      *task.List[string]
	collapsedGroups  *task.List[string]
	welcomeDismissed *task.Value[bool]
	siteURL          *task.Value[string]
	isFreeForm       *task.Value[bool] // see SetFreeForm
	windowSize       image.Point
	export           ExportPreferences
	vertexTables     map[string]string // see Preferences.RecentVertexTables; replaced, never modified
	viewChanged      task.Event[model.View]

	labelsForced bool // view shows labels only because of ForceLabels
}

// New returns settings initialised from p.
func New(changes *task.ChangeCounter, p Preferences) *Settings {
	p.View = ClearGraphSpecific(p.View)
	p.View.Camera = model.Camera{}
	return &Settings{
		view: task.NewValue(changes, p.View), preferredView: p.View, isFreeForm: task.NewValue(changes, false),
		motion: task.NewValue(changes, p.Motion), showChart: task.NewValue(changes, p.ShowChart),
		recentFiles: task.NewList(changes, p.RecentFiles...), windowSize: image.Pt(p.Width, p.Height),
		collapsedGroups:  task.NewList(changes, p.CollapsedGroups...),
		welcomeDismissed: task.NewValue(changes, p.WelcomeDismissed),
		siteURL:          task.NewValue(changes, p.SiteURL), export: p.Export, vertexTables: p.RecentVertexTables,
	}
}

// OnViewChange subscribes handler to the user's changes of the view.
func (s *Settings) OnViewChange(handler func(before model.View)) { s.viewChanged.Subscribe(handler) }

// Preferences returns the preferences to persist for the next run.
func (s *Settings) Preferences() Preferences {
	return Preferences{
		View: s.preferredView, Motion: s.IsMotionEnabled(), ShowChart: s.IsChartVisible(), RecentFiles: s.RecentFiles(),
		Width: s.windowSize.X, Height: s.windowSize.Y, CollapsedGroups: s.collapsedGroups.Get(),
		WelcomeDismissed: s.IsWelcomeDismissed(),
		SiteURL:          s.SiteURL(), Export: s.export, RecentVertexTables: s.vertexTables,
	}
}

// View returns the style and display options, with a zero camera.
func (s *Settings) View() model.View { return s.view.Get() }

// ViewWithCamera returns View with the given camera.
func (s *Settings) ViewWithCamera(camera model.Camera) model.View {
	view := s.View()
	view.Camera = camera
	return view
}

// DocumentView returns the view as it is saved with a drawing: without labels that only ForceLabels shows.
func (s *Settings) DocumentView() model.View {
	view := s.View()
	view.Show.Labels = view.Show.Labels && !s.labelsForced
	return view
}

// ForceLabels shows labels temporarily, or with false restores the user's setting.
func (s *Settings) ForceLabels(force bool) {
	view := s.DocumentView()
	s.labelsForced = force && !view.Show.Labels
	view.Show.Labels = view.Show.Labels || force
	s.view.Set(view)
}

// OverrideView sets a view that the user did not choose, and that is therefore not persisted.
func (s *Settings) OverrideView(view model.View) {
	view.Camera, s.labelsForced = model.Camera{}, false
	s.view.Set(view)
}

// ChangeView applies change to the view, and persists the result in Preferences.
func (s *Settings) ChangeView(change func(*model.View)) {
	before := s.View()
	s.view.Modify(change)
	s.labelsForced = s.labelsForced && s.View().Show.Labels
	s.preferredView = ClearGraphSpecific(s.DocumentView())
	s.viewChanged.Emit(before)
}

// IsMotionEnabled reports whether scene transitions and camera moves are animated.
func (s *Settings) IsMotionEnabled() bool { return s.motion.Get() }

// ToggleMotion enables or disables animation.
func (s *Settings) ToggleMotion() { s.motion.Set(!s.IsMotionEnabled()) }

// IsChartVisible reports whether the 2D pane is open.
func (s *Settings) IsChartVisible() bool { return s.showChart.Get() }

// ToggleChart shows or hides the 2D pane.
func (s *Settings) ToggleChart() { s.showChart.Set(!s.IsChartVisible()) }

// IsCollapsed reports whether group is collapsed in the list of constructions.
func (s *Settings) IsCollapsed(group string) bool {
	return slices.Contains(s.collapsedGroups.Get(), group)
}

// ToggleCollapsed collapses or expands group.
func (s *Settings) ToggleCollapsed(group string) {
	if s.IsCollapsed(group) {
		s.collapsedGroups.Set(slices.DeleteFunc(s.collapsedGroups.Get(), func(other string) bool {
			return other == group
		}))
	} else {
		s.collapsedGroups.Push(group)
	}
}

// IsWelcomeDismissed reports whether the hint for new users has been dismissed.
func (s *Settings) IsWelcomeDismissed() bool { return s.welcomeDismissed.Get() }

// DismissWelcome dismisses the hint for new users permanently.
func (s *Settings) DismissWelcome() { s.welcomeDismissed.Set(true) }

// SiteURL returns the URL, as typed, at which the user has published the viewer's web page.
func (s *Settings) SiteURL() string { return s.siteURL.Get() }

// SetSiteURL sets the base URL of copied links.
func (s *Settings) SetSiteURL(site string) { s.siteURL.Set(site) }

// Export returns the values with which the export dialog opens.
func (s *Settings) Export() ExportPreferences { return s.export }

// SetExport sets the values with which the export dialog opens.
func (s *Settings) SetExport(export ExportPreferences) { s.export = export }

// WindowSize returns the size, in dp, that the window opens with.
func (s *Settings) WindowSize() image.Point { return s.windowSize }

// SetWindowSize sets the window size for the next run.
func (s *Settings) SetWindowSize(size image.Point) { s.windowSize = size }

const maxRecentFiles = 8

// RecentFiles lists the files last opened or saved, the latest first.
func (s *Settings) RecentFiles() []string { return s.recentFiles.Get() }

// AddRecentFile moves path to the front of RecentFiles. tablePath is the table of vertices that is read with it, or "".
func (s *Settings) AddRecentFile(path, tablePath string) {
	absolute, err := filepath.Abs(path)
	if err != nil {
		return
	}
	others := slices.DeleteFunc(s.RecentFiles(), func(other string) bool { return other == absolute })
	others = others[:min(len(others), maxRecentFiles-1)]
	s.recentFiles.Set(append([]string{absolute}, others...))
	tables := map[string]string{}
	maps.Copy(tables, s.vertexTables)
	maps.DeleteFunc(tables, func(file, _ string) bool { return !slices.Contains(others, file) })
	if absoluteTable, err := filepath.Abs(tablePath); err == nil && tablePath != "" && tablePath != "-" {
		tables[absolute] = absoluteTable
	}
	s.vertexTables = tables
}

// FindRecentVertexTable returns the table of vertices that the recent file at path was last read with, or "".
func (s *Settings) FindRecentVertexTable(path string) string { return s.vertexTables[path] }

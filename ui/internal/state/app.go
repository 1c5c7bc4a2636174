// Package state wires together the components of the viewer's state, which are in the packages below this one, and
// binds keys to them. It is independent of windows, widgets and OpenGL, so it is tested without them.
//
// A component stores whatever a panel shows in a [task.Value] or [task.List], which count their changes; the window
// repaints the panels when [App.ChangeCount] has changed. A component calls its dependencies directly. Notifications in
// the other direction are events ([task.Event]); the handlers that connect packages are in events.go.
//
// An App must be used from one goroutine. Long operations run in tasks, which post their results; Update applies them.
package state

import (
	"time"

	"grid3d/model"
	"grid3d/ui/internal/state/analysis"
	"grid3d/ui/internal/state/dialog"
	"grid3d/ui/internal/state/editor"
	"grid3d/ui/internal/state/export"
	"grid3d/ui/internal/state/files"
	"grid3d/ui/internal/state/lesson"
	"grid3d/ui/internal/state/session"
	"grid3d/ui/internal/state/settings"
	"grid3d/ui/internal/state/task"
	"grid3d/ui/internal/state/viewport"
)

// App is the whole state of the viewer.
type App struct {
	changes   task.ChangeCounter
	clipboard func() string

	notifier  *task.Notifier
	tasks     *task.Runner
	workspace *settings.Workspace
	settings  *settings.Settings
	dialogs   *dialog.Stack

	store              *session.Store
	applicability      *session.Applicability
	baseline           *session.Baseline
	builder            *session.Builder
	specEditor         *session.SpecEditor
	drawingEditor      *session.DrawingEditor
	constructionSearch *session.ConstructionSearch
	metrics            *analysis.MetricsModel
	exercise           *analysis.ExerciseChecker

	camera         *viewport.Camera
	selection      *viewport.Selection
	viewport       *viewport.Viewport
	navigator      *viewport.Navigator
	lesson         *lesson.Player
	linkFinder     *analysis.LinkFinder
	editor         *editor.Editor
	annotator      *editor.Annotator
	layoutEditor   *editor.LayoutEditor
	edgeListEditor *editor.EdgeListEditor
	gestures       *editor.GestureTracker

	files      *files.Manager
	comparison *analysis.Comparison
	export     *export.FigureDialog
	gallery    *files.GalleryDialog
	families   *files.FamilyDialog
	share      *export.ShareDialog
}

// New returns a viewer with nothing open. onPost is called, from any goroutine, when Update has results to apply.
//
// It constructs the components in dependency order, so each argument is a field that is already set, and only then
// subscribes to their events.
func New(preferences settings.Preferences, onPost func()) *App {
	a := &App{clipboard: func() string { return "" }}
	changes := &a.changes
	a.notifier = task.NewNotifier(changes)
	a.tasks = task.NewRunner(changes, a.notifier, onPost)
	a.workspace = settings.NewWorkspace(changes)
	a.settings = settings.New(changes, preferences)
	a.dialogs = dialog.NewStack(changes, a.tasks)

	a.store = session.NewStore(changes, a.tasks)
	a.applicability = session.NewApplicability(changes, a.tasks, a.store)
	a.baseline = session.NewBaseline(changes, a.settings, a.store)
	a.builder = session.NewBuilder(a.tasks, a.notifier, a.store)
	a.specEditor = session.NewSpecEditor(a.notifier, a.store, a.applicability, a.baseline, a.builder)
	a.drawingEditor = session.NewDrawingEditor(a.tasks, a.notifier, a.store, a.baseline, a.builder)
	a.constructionSearch = session.NewConstructionSearch(changes, a.applicability, a.specEditor)
	a.metrics = analysis.NewMetricsModel(changes, a.tasks)
	a.exercise = analysis.NewExerciseChecker(changes, a.store)

	a.camera = viewport.NewCamera(changes, a.tasks, a.settings)
	a.selection = viewport.NewSelection(changes, a.notifier)
	a.viewport = viewport.New(changes, a.tasks, a.settings, a.camera, a.selection)
	a.navigator = viewport.NewNavigator(a.tasks, a.notifier, a.viewport, a.camera, a.selection)
	a.lesson = lesson.New(changes, lesson.Dependencies{
		Tasks: a.tasks, Notifier: a.notifier, Settings: a.settings, Store: a.store,
		Viewport: a.viewport, Camera: a.camera, Selection: a.selection,
	})
	a.linkFinder = analysis.NewLinkFinder(changes, a.tasks, a.settings, a.store, a.viewport)
	a.editor = editor.New(a.notifier, a.store, a.drawingEditor, a.selection, a.lesson.BlocksEdits)
	a.annotator = editor.NewAnnotator(a.notifier, a.store, a.drawingEditor, a.viewport, a.selection, a.lesson.IsOpen)
	a.layoutEditor = editor.NewLayoutEditor(changes, a.store, a.specEditor, a.viewport.Main())
	a.edgeListEditor = editor.NewEdgeListEditor(a.store, a.specEditor)
	a.gestures = editor.NewGestureTracker(a.viewport, a.camera, a.selection, a.editor, a.annotator,
		a.metrics.MeasureIfSmall)

	writer := dialog.NewFileWriter(a.tasks, a.notifier, a.dialogs)
	a.files = files.New(changes, files.Dependencies{
		Tasks: a.tasks, Notifier: a.notifier, Dialogs: a.dialogs, Writer: writer,
		Store: a.store, Baseline: a.baseline, Builder: a.builder, SpecEditor: a.specEditor,
		Settings: a.settings, Camera: a.camera, SidePane: a.viewport,
	})
	a.comparison = analysis.NewComparison(changes, analysis.ComparisonDependencies{
		Tasks: a.tasks, Notifier: a.notifier, Dialogs: a.dialogs, Writer: writer,
		Store: a.store, Baseline: a.baseline, SpecEditor: a.specEditor,
	})
	a.export = export.NewFigureDialog(changes, export.FigureDependencies{
		Tasks: a.tasks, Notifier: a.notifier, Dialogs: a.dialogs, Writer: writer,
		Settings: a.settings, Store: a.store, Viewport: a.viewport, Camera: a.camera, Lesson: a.lesson,
	})
	a.gallery = files.NewGalleryDialog(changes, a.tasks, a.dialogs, a.files)
	a.families = files.NewFamilyDialog(changes, a.tasks, a.dialogs, a.files)
	a.share = export.NewShareDialog(changes, export.ShareDependencies{
		Dialogs: a.dialogs, Settings: a.settings, Store: a.store, Lesson: a.lesson, LinkFinder: a.linkFinder,
		Exercise: a.exercise, Comparison: a.comparison, Workspace: a.workspace,
		Viewport: a.viewport, Camera: a.camera, Selection: a.selection,
	})

	a.subscribe()
	a.viewport.Present(a.store.Displayed(), false)
	return a
}

// UseClipboard sets the function that returns the clipboard's text.
func (a *App) UseClipboard(text func() string) { a.clipboard = text }

// ChangeCount returns a counter that increases whenever the panels need repainting. Camera moves do not affect it.
func (a *App) ChangeCount() int { return a.changes.Count() }

// Update applies the results of tasks, advances animations to now and rebuilds stale scenes. It returns when it should
// next be called: now during an animation, and the zero time if nothing is scheduled.
func (a *App) Update(now time.Time) (next time.Time) {
	a.notifier.Update(now)
	a.tasks.ApplyResults()
	nextStep := a.lesson.Update(now)
	a.viewport.Update(now)
	a.camera.Update(now)
	nextRotation := a.camera.UpdateAutoRotate(now, a.dialogs.Top() != nil || a.lesson.IsFacingFlatStep())
	if a.camera.IsAnimating() || a.viewport.IsInTransition() {
		return now
	}
	return EarlierDeadline(EarlierDeadline(nextStep, nextRotation), a.notifier.ExpiresAt())
}

// EarlierDeadline returns the earlier of two times, where the zero time means never.
func EarlierDeadline(a, b time.Time) time.Time {
	if a.IsZero() || !b.IsZero() && b.Before(a) {
		return b
	}
	return a
}

// IsBusy reports whether, as of the last Update, an animation or a task other than the file watcher is running.
func (a *App) IsBusy() bool {
	return a.tasks.IsBusy() || a.camera.IsAnimating() || a.viewport.IsInTransition()
}

// View returns the style, the display options and the camera.
func (a *App) View() model.View { return a.settings.ViewWithCamera(a.camera.Pose()) }

// Title returns the window's title.
func (a *App) Title() string {
	name := a.store.Document().Name()
	if name == "" {
		return "grid3d"
	}
	if a.baseline.HasUnsavedWork() {
		name += " (edited)"
	}
	return name + " – grid3d"
}

// Notifier returns the holder of the message shown to the user.
func (a *App) Notifier() *task.Notifier { return a.notifier }

// Tasks returns the runner of background tasks.
func (a *App) Tasks() *task.Runner { return a.tasks }

// Workspace returns the layout of the window.
func (a *App) Workspace() *settings.Workspace { return a.workspace }

// Settings returns the view options and preferences.
func (a *App) Settings() *settings.Settings { return a.settings }

// Dialogs returns the stack of open dialogs.
func (a *App) Dialogs() *dialog.Stack { return a.dialogs }

// Store returns the open document, with its spec, drawing and history.
func (a *App) Store() *session.Store { return a.store }

// Applicability returns the refusals and suggestions for the open graph.
func (a *App) Applicability() *session.Applicability { return a.applicability }

// Baseline returns the record of what is saved.
func (a *App) Baseline() *session.Baseline { return a.baseline }

// Builder returns the component that draws revisions, including those of an undo or a redo.
func (a *App) Builder() *session.Builder { return a.builder }

// SpecEditor returns the editor of the construction and its options.
func (a *App) SpecEditor() *session.SpecEditor { return a.specEditor }

// ConstructionSearch returns the search field of the list of constructions.
func (a *App) ConstructionSearch() *session.ConstructionSearch { return a.constructionSearch }

// Metrics returns the legibility metrics of the displayed drawing.
func (a *App) Metrics() *analysis.MetricsModel { return a.metrics }

// Exercise returns the checker of the exercise that a link or the share dialog has set.
func (a *App) Exercise() *analysis.ExerciseChecker { return a.exercise }

// Camera returns the camera that all panes share.
func (a *App) Camera() *viewport.Camera { return a.camera }

// Selection returns the selected, hovered and isolated items.
func (a *App) Selection() *viewport.Selection { return a.selection }

// Viewport returns the 3D panes.
func (a *App) Viewport() *viewport.Viewport { return a.viewport }

// Navigator returns the component that moves the camera to elements of the drawing.
func (a *App) Navigator() *viewport.Navigator { return a.navigator }

// Lesson returns the lesson player.
func (a *App) Lesson() *lesson.Player { return a.lesson }

// LinkFinder returns the search for links and knots.
func (a *App) LinkFinder() *analysis.LinkFinder { return a.linkFinder }

// Editor returns the editor of the drawing and the graph.
func (a *App) Editor() *editor.Editor { return a.editor }

// Annotator returns the editor of annotations.
func (a *App) Annotator() *editor.Annotator { return a.annotator }

// LayoutEditor returns the editor of the track layout in the 2D pane.
func (a *App) LayoutEditor() *editor.LayoutEditor { return a.layoutEditor }

// EdgeListEditor returns the editor of the graph as text.
func (a *App) EdgeListEditor() *editor.EdgeListEditor { return a.edgeListEditor }

// Gestures returns the tracker of mouse gestures over the panes.
func (a *App) Gestures() *editor.GestureTracker { return a.gestures }

// Files returns the component that opens, saves and quits.
func (a *App) Files() *files.Manager { return a.files }

// Comparison returns the table of all constructions.
func (a *App) Comparison() *analysis.Comparison { return a.comparison }

// Export returns the dialog that writes a figure.
func (a *App) Export() *export.FigureDialog { return a.export }

// Share returns the dialog that copies a link.
func (a *App) Share() *export.ShareDialog { return a.share }

// Gallery returns the dialog of examples.
func (a *App) Gallery() *files.GalleryDialog { return a.gallery }

// Families returns the dialog that picks a graph from a family.
func (a *App) Families() *files.FamilyDialog { return a.families }

// ShowAttribute makes channel show the named attribute, or none if name is "". It rejects text as a size or width.
func (a *App) ShowAttribute(channel model.Channel, name string) {
	if err := a.Store().Displayed().Drawing.ValidateChannel(channel, name); name != "" && err != nil {
		a.Notifier().ShowError(err)
		return
	}
	a.Settings().SetAttribute(channel, name)
}

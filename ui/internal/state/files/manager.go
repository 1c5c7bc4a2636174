// Package files opens, reloads and saves the session's document, and asks for confirmation before edits would be lost
// ([Manager]). It also has the dialogs that open generated graphs: [GalleryDialog] and [FamilyDialog].
package files

import (
	"grid3d/ui/internal/state/dialog"
	"grid3d/ui/internal/state/document"
	"grid3d/ui/internal/state/session"
	"grid3d/ui/internal/state/settings"
	"grid3d/ui/internal/state/task"
	"grid3d/ui/internal/state/viewport"
)

// Dependencies are the components that a Manager uses.
type Dependencies struct {
	Tasks      *task.Runner
	Notifier   *task.Notifier
	Dialogs    *dialog.Stack
	Writer     *dialog.FileWriter
	Settings   *settings.Settings
	Store      *session.Store
	Baseline   *session.Baseline
	Builder    *session.Builder
	SpecEditor *session.SpecEditor
	Camera     *viewport.Camera
	SidePane   SidePane // may be nil
}

// Manager opens and saves the document, and tracks its input file and its saved files.
type Manager struct {
	changes     *task.ChangeCounter
	deps        Dependencies
	watched     document.OpenRequest // the input that is reloaded when it changes
	savePath    string               // where Save writes; "" until the user has chosen
	stamps      map[string]fileStamp // by resolved path, of the files in the session's baseline
	tableStamps map[string]fileStamp // by path, of the tables of vertices in the history, as last read
	inputFile   inputState
	views       viewsBySource
	hasQuit     bool
}

// New returns a Manager with nothing open.
func New(changes *task.ChangeCounter, deps Dependencies) *Manager {
	return &Manager{
		changes: changes, deps: deps, stamps: map[string]fileStamp{}, tableStamps: map[string]fileStamp{},
		views: viewsBySource{},
	}
}

// UseDownloads passes every file that the viewer writes to download, as a browser requires.
func (m *Manager) UseDownloads(download func(path string)) { m.deps.Writer.UseDownloads(download) }

// ConfirmDiscardAll calls proceed, which discards the document, asking first if there is unsaved work. action completes
// the question "Save your edits before you …?".
func (m *Manager) ConfirmDiscardAll(action string, proceed func()) {
	m.confirmDiscard(document.AllComponents, "Save your edits before you "+action+"?", proceed)
}

// ConfirmReplacement calls proceed, which replaces components of the document, asking first if they are unsaved.
func (m *Manager) ConfirmReplacement(components document.Components, proceed func()) {
	title := "Save “As edited” before this edit replaces it?"
	if components.Has(document.LayoutComponent) {
		title = "Save your track layout before another replaces it?"
	}
	m.confirmDiscard(components, title, proceed)
}

// confirmDiscard calls proceed once every one of components is saved, or the user has agreed to discard them. One file
// may not be able to contain them all, so after a save it checks again.
func (m *Manager) confirmDiscard(components document.Components, title string, proceed func()) {
	m.removeChangedFiles()
	baseline := m.deps.Baseline
	unsaved := baseline.Unsaved() & components
	if unsaved == 0 {
		proceed()
		return
	}
	checkAgain := func() { m.confirmDiscard(components, title, proceed) }
	m.deps.Dialogs.Ask(title, "Unsaved changes to "+m.deps.Store.Document().Name()+": "+unsaved.String()+".",
		dialog.Answer{Title: "Cancel"},
		dialog.Answer{Title: "Discard edits", OnSelect: proceed},
		dialog.Answer{Title: "Save edits", OnSelect: func() {
			m.save(baseline.Capture(unsaved), "", ".json", checkAgain)
		}})
}

// Quit closes the viewer, first asking about unsaved edits.
func (m *Manager) Quit() {
	m.deps.Dialogs.CloseAll()
	m.ConfirmDiscardAll("quit", func() { m.hasQuit = true })
}

// HasQuit reports whether the window should close.
func (m *Manager) HasQuit() bool { return m.hasQuit }

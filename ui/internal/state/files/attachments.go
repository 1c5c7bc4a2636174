package files

import (
	"path/filepath"
	"strings"

	"grid3d/algos"
	"grid3d/model"
	"grid3d/ui/internal/state/dialog"
	"grid3d/ui/internal/state/document"
	"grid3d/ui/internal/state/task"
)

// loadAttachment reads, in the background, a file associated with the open graph, and passes its content to onRead if
// that graph is still open.
func loadAttachment[T []model.Point | [][]int | model.TrackLayout](
	m *Manager, title, path string, read func(string, *model.Graph) (T, error), onRead func(T),
) {
	g := m.deps.Store.Requested().Document.Graph()
	m.deps.Tasks.Start(task.OpenSlot, title, func(t *task.Task) error {
		content, err := read(path, g)
		if err == nil {
			t.Post(func() {
				if g == m.deps.Store.Requested().Document.Graph() {
					onRead(content)
				}
			})
		}
		return err
	})
}

// PromptForPoints shows the Open dialog for a file of points.
func (m *Manager) PromptForPoints() {
	m.deps.Dialogs.ChooseFile(dialog.FileRequest{
		Title: "Open a file of points", ButtonLabel: "Open",
		SuggestedPath: m.deps.Writer.StartDir(m.deps.Store.Document()),
	}, m.LoadPoints)
}

// LoadPoints reads the given points from a file, and switches to a construction that uses them.
func (m *Manager) LoadPoints(path string) {
	loadAttachment(m, "Reading points", path, m.deps.Store.Requested().Document.ReadOptions().ReadPoints,
		func(points []model.Point) {
			m.deps.SpecEditor.SetPoints(points, filepath.Base(path))
			if entry, _ := m.deps.Store.Requested().CatalogueEntry(); !entry.UsesPoints {
				m.deps.SpecEditor.SelectConstruction(algos.DefaultForPoints())
			}
		})
}

// LoadDecomposition reads a path decomposition of the open graph.
func (m *Manager) LoadDecomposition(path string) {
	readOptions := m.deps.Store.Requested().Document.ReadOptions()
	loadAttachment(m, "Reading the decomposition", path, readOptions.ReadDecomposition, func(bags [][]int) {
		m.deps.SpecEditor.SetDecomposition(bags)
		m.deps.Notifier.ShowInfo("Using the path decomposition in %s", filepath.Base(path))
	})
}

const layoutExtension = ".tracks"

func isLayoutPath(path string) bool { return strings.EqualFold(filepath.Ext(path), layoutExtension) }

// PromptForLayout shows the Open dialog for a track layout.
func (m *Manager) PromptForLayout() {
	m.deps.Dialogs.ChooseFile(dialog.FileRequest{
		Title: "Open a track layout", ButtonLabel: "Open",
		SuggestedPath: m.deps.Writer.StartDir(m.deps.Store.Document()),
	}, m.LoadLayout)
}

// LoadLayout reads a track layout of the open graph, and draws it.
func (m *Manager) LoadLayout(path string) {
	loadAttachment(m, "Reading the layout", path, m.deps.Store.Requested().Document.ReadOptions().ReadTracks,
		func(tracks model.TrackLayout) {
			m.deps.SpecEditor.SetLayout(&document.Layout{
				Tracks: tracks, Origin: document.OriginFile, SourceName: filepath.Base(path),
			})
		})
}

// SaveLayout prompts for a path and writes the displayed track layout there.
func (m *Manager) SaveLayout() {
	m.save(m.deps.Baseline.CaptureDisplayed(), "", layoutExtension, nil)
}

// NewGraph opens an empty graph, first asking about unsaved edits.
func (m *Manager) NewGraph() {
	m.ConfirmDiscardAll("start a new graph", func() {
		blank := document.NewBlankRequest()
		blank.Spec.Seed = m.deps.Store.Current().Seed
		m.StartOpen(blank)
	})
}

package files

import (
	"errors"
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"grid3d/formats"
	"grid3d/internal/english"
	"grid3d/ui/internal/state/document"
	"grid3d/ui/internal/state/task"
)

// OpenDropped opens the files that were dropped on the window: a decomposition, a layout or a table of vertices for the
// open graph, or a graph, with or without its table of vertices.
func (m *Manager) OpenDropped(paths ...string) {
	m.deps.Dialogs.CloseAll()
	switch {
	case len(paths) == 0:
	case len(paths) > 1 && slices.ContainsFunc(paths, isAttachmentPath):
		m.deps.Notifier.ShowError(errors.New("drop a .td or .tracks file alone, after its graph is open"))
	case isDecompositionPath(paths[0]):
		m.LoadDecomposition(paths[0])
	case isLayoutPath(paths[0]):
		m.LoadLayout(paths[0])
	default:
		m.deps.Tasks.Start(task.OpenSlot, "Reading "+filepath.Base(paths[0]), func(t *task.Task) error {
			var graphPaths, tablePaths []string
			for _, path := range paths {
				// A pipe has size 0, and can be read only once.
				if statFile(path).size > 0 && formats.IsVertexTable(t.Context(), path) {
					tablePaths = append(tablePaths, path)
				} else {
					graphPaths = append(graphPaths, path)
				}
			}
			if t.Context().Err() == nil {
				t.Post(func() { m.openWithTables(graphPaths, tablePaths) })
			}
			return nil
		})
	}
}

func isDecompositionPath(path string) bool { return strings.EqualFold(filepath.Ext(path), ".td") }

func isAttachmentPath(path string) bool { return isDecompositionPath(path) || isLayoutPath(path) }

func (m *Manager) openWithTables(graphPaths, tablePaths []string) {
	switch {
	case len(tablePaths) > 1 || len(graphPaths) > 1:
		m.deps.Notifier.ShowError(fmt.Errorf("found %s and %s; drop one graph, alone or with one table of its "+
			"vertices that has an Id column", english.FormatCount(len(graphPaths), "graph"),
			english.FormatCount(len(tablePaths), "vertex table")))
	case len(tablePaths) == 0:
		m.Open(graphPaths[0])
	case len(graphPaths) == 0:
		m.joinVertexTable(tablePaths[0])
	default:
		m.confirmAndOpen(document.OpenRequest{
			Input: graphPaths[0], ReadOptions: formats.Options{VerticesPath: tablePaths[0]},
		})
	}
}

// joinVertexTable joins the table at path to the open graph, as one undo step. If they have no vertex in common, it
// opens the file as a graph instead.
func (m *Manager) joinVertexTable(path string) {
	doc, name := m.deps.Store.Requested().Document, filepath.Base(path)
	m.deps.Tasks.Start(task.OpenSlot, "Reading "+name, func(t *task.Task) error {
		stamp := statFile(path)
		joined, notes, err := doc.JoinVertexTable(t.Context(), path)
		if errors.Is(err, formats.ErrNoCommonVertex) {
			t.Post(func() { m.Open(path) })
			return nil
		} else if err != nil {
			return err
		}
		t.Post(func() {
			if doc != m.deps.Store.Requested().Document {
				m.deps.Notifier.ShowError(fmt.Errorf("the graph changed while %s was read; open it again", name))
				return
			}
			m.deps.SpecEditor.EditSpec("", func(spec *document.DrawingSpec) {
				spec.Document = joined.WithPrevious(spec.Document.Previous())
			})
			m.tableStamps[path] = stamp
			m.restartWatcher()
			if joined.IsFile() {
				m.deps.Settings.AddRecentFile(joined.Input(), joined.VerticesPath())
			}
			notes = slices.Insert(notes, 0, "Joined the vertices in "+name+" to "+doc.Name())
			m.deps.Notifier.ShowInfo("%s", strings.Join(notes, "\n"))
		})
		return nil
	})
}

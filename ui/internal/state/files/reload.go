package files

import (
	"cmp"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"time"
	"weak"

	"grid3d/model"
	"grid3d/ui/internal/state/dialog"
	"grid3d/ui/internal/state/document"
	"grid3d/ui/internal/state/task"
)

const watchInterval = 300 * time.Millisecond

type fileStamp struct {
	modified int64
	size     int64
}

func statFile(path string) fileStamp {
	info, err := os.Stat(path)
	if err != nil {
		return fileStamp{}
	}
	return fileStamp{info.ModTime().UnixNano(), info.Size()}
}

// inputStamps are the stamps of the files that one request reads.
type inputStamps struct{ graph, table fileStamp }

func statInputs(request document.OpenRequest) inputStamps {
	return inputStamps{statFile(request.Input), statFile(request.ReadOptions.VerticesPath)}
}

// resolvePath returns the same string for every path of one file.
func resolvePath(path string) string {
	if absolute, err := filepath.Abs(path); err == nil {
		path = absolute
	}
	if target, err := filepath.EvalSymlinks(path); err == nil {
		return target
	}
	return path
}

// restartWatcher polls the inputs and the saved files, and calls handleChange when one has changed. Polling, unlike
// change notification, works with editors that replace the file and on network drives, and lets a writer finish first.
func (m *Manager) restartWatcher() {
	m.deps.Tasks.Cancel(task.WatchSlot)
	known := maps.Clone(m.stamps)
	maps.Copy(known, m.tableStamps)
	if m.inputFile.stamp != (fileStamp{}) {
		known[m.watched.Input] = m.inputFile.stamp
	}
	if len(known) == 0 || m.deps.Writer.UsesDownloads() { // a browser has only a copy of the file
		return
	}
	m.deps.Tasks.Start(task.WatchSlot, "", func(t *task.Task) error {
		for previous := maps.Clone(known); ; {
			select {
			case <-t.Context().Done():
				return nil
			case <-time.After(watchInterval):
			}
			for path := range known {
				stamp := statFile(path)
				if stamp != known[path] && stamp == previous[path] {
					known[path] = stamp
					t.Post(func() { m.handleChange(path, stamp) })
				}
				previous[path] = stamp
			}
		}
	})
}

func (m *Manager) handleChange(path string, stamp fileStamp) {
	m.removeChangedFiles()
	request := m.watched
	request.ReadOptions.VerticesPath = m.deps.Store.Requested().Document.VerticesPath() // undo may have changed it
	switch {
	case stamp == fileStamp{} || request.Input == "":
		return
	case path == request.Input && stamp != m.inputFile.stamp:
		m.inputFile.stamp = stamp
	case path == request.ReadOptions.VerticesPath && stamp != m.tableStamps[path]:
		m.tableStamps[path] = stamp
	default:
		return
	}
	request.Spec = m.deps.Store.ReloadSpec()
	m.startRead(request, reasonFileChanged)
}

// removeChangedFiles removes from the baseline every file that was modified or deleted since it was recorded.
func (m *Manager) removeChangedFiles() {
	for path, stamp := range m.stamps {
		if !m.deps.Writer.UsesDownloads() && statFile(path) != stamp {
			delete(m.stamps, path)
			m.deps.Baseline.Remove(path)
		}
	}
}

// recordFile adds to the baseline that the file at path, when it had stamp, contained snapshot.
func (m *Manager) recordFile(path string, snapshot document.Snapshot, stamp fileStamp) {
	path = resolvePath(path)
	m.stamps[path] = stamp
	m.deps.Baseline.Record(path, snapshot)
}

// inputState is the watched file as it was last read or written.
type inputState struct {
	stamp fileStamp   // zero if the input is not a file
	view  *model.View // nil if the file has none
}

// viewsBySource has the view settings to restore when a reload is undone or redone. The keys are weak, so that a
// document which the history has dropped is freed.
type viewsBySource map[weak.Pointer[document.Document]]model.View

func fileView(doc *document.Document) *model.View {
	if doc.StoredDrawing() == nil {
		return nil
	}
	return doc.StoredDrawing().View
}

// confirmReload displays the changed input, which was read into result. It asks first if that would replace work that
// neither the changed file nor any other contains.
func (m *Manager) confirmReload(request document.OpenRequest, result document.ReadResult, stamp fileStamp) {
	doc, oldView := result.Spec.Document, cmp.Or(m.inputFile.view, &model.View{})
	result.Spec.Document = doc.WithPrevious(cmp.Or(doc.Previous(), request.Spec.Document.Previous()))
	newView := cmp.Or(fileView(doc), oldView)
	m.removeChangedFiles()
	if doc.StoredDrawing() != nil && doc.IsFile() {
		content := document.Snapshot{
			Spec: document.DrawingSpec{Document: doc}, Drawing: doc.StoredDrawing(), WasRead: true,
		}
		content.View = *newView
		m.recordFile(request.Input, content, stamp)
	}
	replacesView := !document.EqualViews(*oldView, *newView)
	reload := func() {
		m.deps.Notifier.ShowInfo("%s", strings.Join(slices.Insert(result.Notes, 0, "Reloaded "+request.Name()), "\n"))
		m.deps.Builder.Reload(result.Spec, func() {
			m.inputFile.view = fileView(doc)
			if replacesView {
				m.deps.Settings.OverrideView(*newView)
			}
			if newView.Camera != oldView.Camera {
				m.deps.Camera.Restore(newView.Camera)
			}
			m.openSideFile(doc)
		})
	}
	unsaved := m.deps.Baseline.Unsaved() &^ document.ViewComponent.If(!replacesView)
	if unsaved == 0 {
		reload()
		return
	}
	changedName := request.Name()
	if path := request.ReadOptions.VerticesPath; path != "" {
		changedName += " or " + filepath.Base(path)
	}
	m.deps.Dialogs.Ask(changedName+" has changed on disk.",
		"Reloading it replaces your unsaved "+unsaved.String()+".",
		dialog.Answer{Title: "Keep my edits"}, dialog.Answer{Title: "Reload", OnSelect: reload})
}

// RestoreSourceView is called for every new drawing, with the source of the document before it. When an undo or a redo
// crosses a reload, it restores the view settings that the document had.
func (m *Manager) RestoreSourceView(previousSource *document.Document) {
	source := m.deps.Store.Document().Source()
	if source == previousSource || fileView(source) == nil && fileView(previousSource) == nil {
		return
	}
	m.views[weak.Make(previousSource)] = m.deps.Settings.DocumentView()
	if view, ok := m.views[weak.Make(source)]; ok {
		m.deps.Settings.OverrideView(view)
	}
}

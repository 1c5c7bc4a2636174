package files

import (
	"cmp"
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"grid3d/algos"
	"grid3d/formats"
	"grid3d/model"
	"grid3d/ui/internal/report"
	"grid3d/ui/internal/state/dialog"
	"grid3d/ui/internal/state/document"
	"grid3d/ui/internal/state/task"
)

// Save writes the drawing and its view to the last saved path. The first save of a document prompts for the path.
func (m *Manager) Save() {
	m.saveDisplayed(m.savePath)
}

// SaveAs prompts for a path and writes the drawing there.
func (m *Manager) SaveAs() { m.saveDisplayed("") }

func (m *Manager) saveDisplayed(path string) {
	if err := m.deps.Store.CheckFinished(); err != nil {
		m.deps.Notifier.ShowError(err)
		return
	}
	m.save(m.deps.Baseline.CaptureDisplayed(), path, ".json", nil)
}

// save writes snapshot to path. If path is "", it prompts for one and suggests extension. onSaved, if not nil, is
// called after a successful write.
func (m *Manager) save(snapshot document.Snapshot, path, extension string, onSaved func()) {
	if path != "" {
		outputs := m.listOutputs(snapshot, path)
		work, onDone := m.prepareWrite(outputs, onSaved)
		overwrite := func() { m.deps.Writer.Overwrite(listPaths(outputs), work, onDone) }
		title, text := m.findConflict(outputs)
		if title == "" {
			overwrite()
			return
		}
		m.deps.Dialogs.Ask(title, text, dialog.Answer{Title: "Cancel"},
			dialog.Answer{Title: "Replace", OnSelect: overwrite},
			dialog.Answer{Title: "Save as…", OnSelect: func() { m.save(snapshot, "", extension, onSaved) }})
		return
	}
	m.deps.Dialogs.ChooseFile(dialog.FileRequest{
		Title: "Save the drawing as .json, .graphml or .gml, or its layout as .tracks", ButtonLabel: "Save",
		SuggestedPath: m.deps.Writer.SuggestDrawingPath(snapshot.Spec, extension),
	}, func(path string) {
		if filepath.Ext(path) == "" {
			path += extension
		}
		if err := formats.CheckDrawingPath(path); err != nil {
			m.deps.Notifier.ShowError(err)
			return
		}
		outputs := m.listOutputs(snapshot, path)
		work, onDone := m.prepareWrite(outputs, onSaved)
		m.deps.Writer.Write(listPaths(outputs), work, onDone)
	})
}

// findConflict returns the question to ask before outputs overwrite existing files, or "" if nothing would be lost. Its
// text has a line for each file that would lose content.
func (m *Manager) findConflict(outputs []outputFile) (title, text string) {
	if m.deps.Writer.UsesDownloads() { // a download replaces no file
		return "", ""
	}
	m.removeChangedFiles()
	var losses []string
	for i, output := range outputs {
		if loss := m.describeLoss(output, i == 0); loss != "" {
			title, losses = cmp.Or(title, "Replace "+filepath.Base(output.path)+"?"), append(losses, loss)
		}
	}
	return title, strings.Join(losses, "\n")
}

// describeLoss returns why writing output may lose content of the existing file, or "". wasSaved is true if the viewer
// has written that path before.
func (m *Manager) describeLoss(output outputFile, wasSaved bool) string {
	name := filepath.Base(output.path)
	existing, known := m.deps.Baseline.Find(resolvePath(output.path))
	if known {
		if lost := existing.ReplacedBy(output.Snapshot); lost != 0 {
			return name + " has work that the drawing on screen lacks: " + lost.String() + "."
		}
	}
	switch {
	case known && !existing.WasRead, statFile(output.path) == fileStamp{}:
		return ""
	case wasSaved:
		// Even after a reload, the snapshot has only the part of the file that the viewer reads.
		return name + " has changed on disk since you saved it. Replacing it also discards anything that grid3d " +
			"does not write, such as unknown keys or other graphs."
	default:
		return output.path + " already exists."
	}
}

func listPaths(outputs []outputFile) (paths []string) {
	for _, output := range outputs {
		paths = append(paths, output.path)
	}
	return paths
}

// prepareWrite returns the background work that writes outputs, and the function that records them afterwards. The
// first output refers to the others, so it is written last.
func (m *Manager) prepareWrite(outputs []outputFile, onSaved func()) (work func(*task.Task) error, onDone func()) {
	stamps, input := make([]fileStamp, len(outputs)), outputs[0].Spec.Document.Input()
	work = func(t *task.Task) error {
		for i, output := range slices.Backward(outputs) {
			drawing, err := output.Draw(t.Context())
			if err == nil {
				err = formats.SaveDrawing(output.path, drawing)
			}
			if err != nil {
				return err
			}
			stamps[i] = statFile(output.path)
		}
		return nil
	}
	return work, func() {
		if !outputs[0].LayoutOnly {
			m.deps.Settings.AddRecentFile(outputs[0].path, "")
		}
		if m.deps.Store.Document().Input() == input { // otherwise another was opened during the write
			m.recordOutputs(outputs, stamps)
		}
		if onSaved != nil {
			onSaved()
		} else {
			m.reportOmitted(outputs[0])
		}
	}
}

func (m *Manager) recordOutputs(outputs []outputFile, stamps []fileStamp) {
	if !outputs[0].LayoutOnly {
		m.savePath = outputs[0].path
	}
	for i, output := range slices.Backward(outputs) {
		m.recordFile(output.path, output.Snapshot, stamps[i])
		if m.inputFile.stamp != (fileStamp{}) && resolvePath(output.path) == resolvePath(m.watched.Input) {
			m.inputFile = inputState{stamps[i], &output.View} // the viewer's own write causes no reload
		}
	}
	m.restartWatcher()
}

// reportOmitted adds to the message about a saved drawing the positions or layout that are still in no file.
func (m *Manager) reportOmitted(output outputFile) {
	omitted := m.deps.Baseline.Unsaved() & (document.PositionsComponent | document.LayoutComponent)
	if omitted != 0 {
		m.deps.Notifier.ShowInfo("%s\nNot in %s, and still unsaved: your %v.",
			m.deps.Notifier.Message().Text, filepath.Base(output.path), omitted)
	}
}

// SidePane is the second pane. A drawing file holds one drawing, and refers to the file of the second pane's drawing.
type SidePane interface {
	SideDrawing() *model.Drawing // nil if the pane is closed
	SideSpec() document.DrawingSpec
	OpenSide(document.DrawingSpec, document.VerifiedDrawing)
}

// outputFile is one of the files that a Save writes.
type outputFile struct {
	path string
	document.Snapshot
}

// listOutputs returns the files that saving snapshot to path writes: that one, and one for an open second pane.
func (m *Manager) listOutputs(snapshot document.Snapshot, path string) []outputFile {
	snapshot.View, snapshot.LayoutOnly = m.deps.Settings.DocumentView(), isLayoutPath(path)
	snapshot.View.Camera = m.deps.Camera.TargetPose()
	snapshot.View.Figure.Panels.SetBesidePaths()
	if m.deps.SidePane == nil || m.deps.SidePane.SideDrawing() == nil || snapshot.LayoutOnly {
		return []outputFile{{path, snapshot}}
	}
	side := outputFile{
		strings.TrimSuffix(path, filepath.Ext(path)) + "-beside" + filepath.Ext(path),
		document.Snapshot{Spec: m.deps.SidePane.SideSpec(), Drawing: m.deps.SidePane.SideDrawing()},
	}
	side.View = snapshot.View
	side.View.Figure.Panels = model.PanelSettings{}
	side.Spec.Document = side.Spec.Document.WithAnnotations(side.Drawing.Annotations)
	// The panels after the second have no pane, but stay in the figure.
	besidePaths := listBesidePaths(snapshot.Spec.Document.Source())
	for i, besidePath := range besidePaths {
		snapshot.View.Figure.Panels.Beside[i] = report.RelativisePath(path, besidePath)
	}
	snapshot.View.Figure.Panels.Beside[0] = filepath.Base(side.path)
	return []outputFile{{path, snapshot}, side}
}

// listBesidePaths returns the paths of the drawing files that the view in doc's file refers to.
func listBesidePaths(doc *document.Document) (paths []string) {
	if stored := doc.StoredDrawing(); doc.IsFile() && stored != nil && stored.View != nil {
		for _, path := range stored.View.Figure.Panels.BesidePaths() {
			paths = append(paths, report.ResolveSavedPath(doc.Input(), path))
		}
	}
	return paths
}

// openSideFile opens in the second pane the first drawing file that doc's view refers to, if any.
func (m *Manager) openSideFile(doc *document.Document) {
	paths := listBesidePaths(doc)
	if m.deps.SidePane == nil || len(paths) == 0 {
		return
	}
	if len(paths) > 1 {
		m.deps.Notifier.ShowInfo("This figure has %d panels, and the window shows the first two. "+
			"'grid3d export' draws all of them.", len(paths)+1)
	}
	path := paths[0]
	m.deps.Tasks.Start(task.SideDrawingSlot, "Reading "+filepath.Base(path), func(t *task.Task) error {
		result, err := document.OpenRequest{Input: path}.Read(t.Context())
		if err != nil {
			return fmt.Errorf("the drawing beside this one: %w", err)
		}
		displayed, err := result.Spec.Draw(t.Context(), func(p algos.Progress) {
			t.ReportProgress(p.Text, p.Fraction)
		})
		if err == nil {
			t.Post(func() {
				if m.deps.Store.Document().Input() == doc.Input() {
					m.deps.SidePane.OpenSide(result.Spec, displayed)
				}
			})
		}
		return err
	})
}

package files_test

import (
	"path/filepath"
	"testing"

	"grid3d/ui/internal/state/dialog"
	"grid3d/ui/internal/state/document"
	"grid3d/ui/internal/state/files"
	"grid3d/ui/internal/state/statetest"
)

func TestQuitWaitsForSaveAndSavedFileReopens(t *testing.T) {
	f, path := statetest.New(t), filepath.Join(t.TempDir(), "mine")
	sess := f.NewSession("gen:path:3")
	_, camera, _ := f.NewViewport(sess.Store.Displayed())
	manager := files.New(f.Changes, files.Dependencies{
		Tasks: f.Tasks, Notifier: f.Notifier, Dialogs: f.Dialogs,
		Writer: dialog.NewFileWriter(f.Tasks, f.Notifier, f.Dialogs),
		Store:  sess.Store, Baseline: sess.Baseline, Builder: sess.Builder, SpecEditor: sess.SpecEditor,
		Settings: f.Settings, Camera: camera,
	})
	f.RunActions(func() {
		sess.DrawingEditor.ApplyGraphEdit(document.DeleteEdge(sess.Store.Displayed().Drawing, 0))
	}, manager.Quit)
	f.RunActions(func() { f.Dialogs.Reply(f.Dialogs.Top().(*dialog.Question).Answers()[2]) })
	f.Expect(!manager.HasQuit(), "to wait for a name")
	f.RunActions(func() { f.Dialogs.Top().(*dialog.FileChooser).Accept(path) })
	f.Expect(manager.HasQuit() && !sess.Baseline.HasUnsavedWork() && f.Settings.RecentFiles()[0] == path+".json",
		"a saved file")

	f.RunActions(func() { manager.Open(path + ".json") })
	f.Expect(sess.Store.Document().Name() == "mine.json" && len(sess.Store.Displayed().Drawing.Edges) == 1, "the edit")
	f.RunActions(func() { manager.Open(path + ".missing") })
	f.Expect(f.Notifier.Message().IsError && sess.Store.Document().Name() == "mine.json", "the drawing to stay")
}

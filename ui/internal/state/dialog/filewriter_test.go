package dialog_test

import (
	"os"
	"path/filepath"
	"testing"

	"grid3d/ui/internal/state/dialog"
	"grid3d/ui/internal/state/statetest"
	"grid3d/ui/internal/state/task"
)

func TestFileWriterConfirmsOverwriteAndKeepsDir(t *testing.T) {
	f, path, writeCount := statetest.New(t), filepath.Join(t.TempDir(), "out"), 0
	w, spec := dialog.NewFileWriter(f.Tasks, f.Notifier, f.Dialogs), f.ReadSpec("gen:grid:2x2")
	work := func(*task.Task) error { return os.WriteFile(path, nil, 0o600) }
	write := func() { w.Write([]string{path}, work, func() { writeCount++ }) }
	f.RunActions(write, write)
	question, asked := f.Dialogs.Top().(*dialog.Question)
	f.Expect(asked && writeCount == 1, "a question the second time")
	f.RunActions(func() { f.Dialogs.Reply(question.Answers()[1]) })
	f.Expect(writeCount == 2, "the file to be replaced")
	f.Expect(w.SuggestDrawingPath(spec, ".pdf") == filepath.Join(filepath.Dir(path), "grid-2x2-pathwidth.pdf"),
		"a name")
}

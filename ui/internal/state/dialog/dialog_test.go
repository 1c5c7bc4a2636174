package dialog_test

import (
	"os"
	"path/filepath"
	"slices"
	"testing"

	"grid3d/ui/internal/state/dialog"
	"grid3d/ui/internal/state/statetest"
)

func TestAskReplacesDuplicateQuestion(t *testing.T) {
	f := statetest.New(t)
	answered := false
	yes := dialog.Answer{Title: "Yes", OnSelect: func() { answered = true }}
	f.Dialogs.ShowHelp()
	f.Dialogs.Ask("Reload?", "", yes)
	f.Dialogs.Ask("Reload?", "", yes)
	f.Dialogs.Reply(yes)
	f.Expect(answered && f.Dialogs.Top() == dialog.HelpDialog{}, "the dialog below")
}

func TestFileChooserListsEntersAndChooses(t *testing.T) {
	f, dir, chosen := statetest.New(t), t.TempDir(), ""
	for _, name := range []string{"B", "a", ".hidden"} {
		f.Expect(os.WriteFile(filepath.Join(dir, name), nil, 0o600) == nil, "a file")
	}
	f.Expect(os.Mkdir(filepath.Join(dir, "z"), 0o700) == nil, "a directory")
	request := dialog.FileRequest{SuggestedPath: filepath.Join(dir, "new")}
	f.RunActions(func() { f.Dialogs.ChooseFile(request, func(path string) { chosen = path }) })
	chooser := f.Dialogs.Top().(*dialog.FileChooser)
	listing := []dialog.DirEntry{{Name: "z", IsDir: true}, {Name: "a"}, {Name: "B"}}
	f.Expect(slices.Equal(chooser.Entries(), listing) && chooser.Name() == "new", "directories first, then by name")
	f.Expect(!chooser.Accept("z") && chooser.Name() == "", "to enter the directory")
	f.Expect(chooser.Accept(" g ") && chosen == filepath.Join(dir, "z", "g") && f.Dialogs.Top() == nil, "a choice")
}

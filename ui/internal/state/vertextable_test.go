package state

import (
	"fmt"
	"os"
	"testing"

	"grid3d/model"
	"grid3d/ui/internal/state/dialog"
)

func (f *documentFixture) expectVertexTable(vertexCount int, labelOfA string) {
	f.t.Helper()
	d := f.store.Displayed().Drawing
	f.expect(len(d.Vertices) == vertexCount && d.Vertices[findVertex(d, "a")].Label == labelOfA,
		fmt.Sprintf("%d vertices and the label %q, not %v", vertexCount, labelOfA, d.Vertices))
}

func TestDroppedPairIsOneGraphAndBothFilesAreWatched(t *testing.T) {
	runWithDocument(t, func(f *documentFixture) {
		writeFile(t, f.pathOf("people.csv"), "Id,Label\na,Ann\nz,Zoe\n")
		writeFile(t, f.pathOf("ties.csv"), "Source,Target\na,b\n")
		f.runActions(func() { f.files.OpenDropped(f.pathOf("people.csv"), f.pathOf("ties.csv")) })
		f.expectVertexTable(3, "Ann")
		writeFile(t, f.pathOf("people.csv"), "Id,Label\na,Anna\n")
		f.touch("people.csv")
		f.expectVertexTable(2, "Anna")
		writeFile(t, f.pathOf("ties.csv"), "Source,Target\na,b\nb,c\n")
		f.touch("ties.csv")
		f.expectVertexTable(3, "Anna")
		f.expectSilentQuit()
	})
}

func TestDroppedVertexTableJoinsOpenGraph(t *testing.T) {
	runWithDocument(t, func(f *documentFixture) {
		writeFile(t, f.pathOf("nodes.csv"), "Id,Label\na,Ann\nz,Zoe\n")
		f.openFile("nodes.csv")
		f.expectVertexTable(7, "Ann")
		writeFile(t, f.pathOf("nodes.csv"), "Id,Label\na,Anna\n")
		f.touch("nodes.csv")
		f.expectVertexTable(6, "Anna")
		f.runActions(f.builder.Undo, f.builder.Undo)
		f.touch("nodes.csv")
		f.expectVertexTable(6, "")
		f.expectSilentQuit()
	})
}

func TestDroppedVertexTableKeepsEdits(t *testing.T) {
	runWithDocument(t, func(f *documentFixture) {
		f.typeLine("a-g")
		f.moveVertex("a", movedPoint)
		writeFile(t, f.pathOf("nodes.csv"), "Id,Label,age\na,Ann,3\nz,Zoe,4\n")
		f.openFile("nodes.csv")
		f.expectVertexTable(8, "Ann")
		d := f.store.Displayed().Drawing
		f.expect(hasMove(d) && d.Attributes[0].Type == model.IntegerAttribute, "the move and the ages")
		f.touch("nodes.csv")
		f.expectQuestion("nodes.csv has changed on disk")
	})
}

func TestDroppedTableOfAnotherGraphIsNotJoined(t *testing.T) {
	runWithDocument(t, func(f *documentFixture) {
		writeFile(t, f.pathOf("nodes.csv"), "Id,Label\nz,Zoe\n")
		f.openFile("nodes.csv")
		f.expectVertexTable(6, "")
		f.expect(f.dialogs.Top() != nil, "the read options dialog")
	})
}

func TestDroppedFilesAreNeverIgnoredSilently(t *testing.T) {
	runWithDocument(t, func(f *documentFixture) {
		writeFile(t, f.pathOf("ties.csv"), "Source,Target\na,b\n")
		for _, name := range []string{"people.csv", "layout.tracks"} {
			writeFile(t, f.pathOf(name), "Person,Town\na,Ayr\nb,Ely\n")
			f.runActions(f.notifier.Dismiss, func() { f.files.OpenDropped(f.pathOf("ties.csv"), f.pathOf(name)) })
			f.expect(f.notifier.Message().IsError, "an error for "+name)
			f.expectVertexTable(6, "")
		}
	})
}

func TestRecentFileReopensWithItsVertexTable(t *testing.T) {
	runWithDocument(t, func(f *documentFixture) {
		chooseRecentFile := func(index int) {
			f.runActions(f.files.PromptToOpen, func() {
				f.dialogs.Top().(*dialog.FileChooser).Accept(f.settings.RecentFiles()[index])
			})
		}
		writeFile(t, f.pathOf("nodes.csv"), "Id,Label\na,Ann\nz,Zoe\n")
		writeFile(t, f.pathOf("ties.csv"), "Source,Target\na,b\n")
		f.runActions(func() { f.files.OpenDropped(f.pathOf("ties.csv"), f.pathOf("nodes.csv")) })
		f.expect(f.settings.Preferences().RecentVertexTables[f.pathOf("ties.csv")] == f.pathOf("nodes.csv"),
			"the table in the preferences")
		chooseRecentFile(1)
		f.expectVertexTable(6, "")
		chooseRecentFile(1)
		f.expectVertexTable(3, "Ann")

		chooseRecentFile(1)
		f.expect(os.Remove(f.pathOf("nodes.csv")) == nil, "the table to be deleted")
		chooseRecentFile(1)
		f.expect(f.notifier.Message().IsError, "an error for the missing table")
		chooseRecentFile(0)
		f.expectVertexTable(2, "")
	})
}

package state

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"testing/synctest"
	"time"

	"grid3d/algos"
	"grid3d/formats"
	"grid3d/model"
	"grid3d/ui/internal/state/dialog"
	"grid3d/ui/internal/state/settings"
)

const hexagonEdges = "a b\nb c\nc d\nd e\ne f\nf a\n"

var movedPoint = model.Point{40, 41, 42}

// documentFixture is a viewer with g.txt open, in a directory of its own. It runs on synctest's clock, so the file
// watcher's polling takes no time.
type documentFixture struct {
	*appHarness
	dir        string
	writeCount int
}

func runWithDocument(t *testing.T, test func(*documentFixture)) {
	t.Helper()
	synctest.Test(t, func(t *testing.T) {
		path := writeTempFile(t, "g.txt", hexagonEdges)
		f := &documentFixture{appHarness: startApp(t, path), dir: filepath.Dir(path)}
		f.settings.ToggleMotion()
		test(f)
	})
}

func (f *documentFixture) pathOf(name string) string { return filepath.Join(f.dir, name) }

// touch gives a file a new modification time, and waits until the viewer has reacted.
func (f *documentFixture) touch(name string) {
	f.writeCount++
	modified := time.Unix(int64(f.writeCount), 0)
	if err := os.Chtimes(f.pathOf(name), modified, modified); err != nil {
		f.t.Fatal(err)
	}
	f.waitForWatcher()
}

func (f *documentFixture) waitForWatcher() {
	time.Sleep(time.Second)
	f.waitUntilIdle()
}

// modifyDrawing changes a drawing file as another program would.
func (f *documentFixture) modifyDrawing(name string, change func(*model.Drawing)) {
	d := f.readDrawing(name)
	change(d)
	if err := formats.SaveDrawing(f.pathOf(name), d); err != nil {
		f.t.Fatal(err)
	}
	f.touch(name)
}

func (f *documentFixture) readDrawing(name string) *model.Drawing {
	f.t.Helper()
	read, err := formats.OpenContext(f.t.Context(), f.pathOf(name), formats.Options{})
	if err != nil {
		f.t.Fatal(err)
	}
	return read.Drawing
}

func (f *documentFixture) selectVertex(id string) { f.selection.Select(f.selection.FindItem(id, "")) }

func (f *documentFixture) moveVertex(id string, to model.Point) {
	f.selectVertex(id)
	f.runActions(func() { f.editor.MoveTo(to.String()) })
}

func (f *documentFixture) dragToNewTrack(id string) {
	f.layoutEditor.BeginDrag(id)
	f.runActions(func() { f.layoutEditor.DragTo(99, "") }, f.layoutEditor.EndDrag)
}

func (f *documentFixture) typeLine(line string) {
	text, _ := f.edgeListEditor.Text()
	f.runActions(func() { f.edgeListEditor.SetText(text + line + "\n") })
}

func (f *documentFixture) acceptName(name string) {
	f.runActions(func() { f.acceptFileName(f.pathOf(name)) })
}

func (f *documentFixture) saveAs(name string) {
	f.runActions(f.files.SaveAs)
	f.acceptName(name)
}

func (f *documentFixture) openFile(name string) {
	f.runActions(func() { f.files.OpenDropped(f.pathOf(name)) })
}

// questionText returns the title and text of the question on top, or "".
func (f *documentFixture) questionText() string {
	if question, ok := f.dialogs.Top().(*dialog.Question); ok {
		return question.Title() + " " + question.Text()
	}
	return ""
}

func (f *documentFixture) expectQuestion(substring string) {
	f.t.Helper()
	f.expect(strings.Contains(f.questionText(), substring), "a question with "+substring+", not: "+f.questionText())
}

func (f *documentFixture) expectSilentQuit() {
	f.t.Helper()
	f.expect(f.dialogs.Top() == nil, "no question, not: "+f.questionText())
	f.runActions(f.files.Quit)
	f.expect(f.files.HasQuit(), "no question on quit, not: "+f.questionText())
}

func hasMove(d *model.Drawing) bool { return slices.Contains(d.Positions(), movedPoint) }

func TestReloadIsUndoableAndSaveAsksBeforeReplacingSavedWork(t *testing.T) {
	runWithDocument(t, func(f *documentFixture) {
		f.moveVertex("a", movedPoint)
		f.saveAs("fig.json")
		f.touch("g.txt")
		f.expect(f.dialogs.Top() == nil && !hasMove(f.store.Displayed().Drawing), "a reload without a question")
		f.runActions(f.files.Save)
		f.expectQuestion("lacks: positions")
		f.answerQuestion("Cancel")
		f.runActions(f.builder.Undo)
		f.expect(hasMove(f.readDrawing("fig.json")) && hasMove(f.store.Displayed().Drawing), "the move in both")
		f.runActions(f.files.Save)
		f.expectSilentQuit()
	})
}

func TestSaveAsksBeforeAnotherConstructionReplacesSavedPositions(t *testing.T) {
	runWithDocument(t, func(f *documentFixture) {
		f.moveVertex("a", movedPoint)
		f.saveAs("fig.json")
		f.selectConstruction("moment")
		f.runActions(f.files.Save)
		f.answerQuestion("Replace")
		f.expect(strings.Contains(f.notifier.Message().Text, "still unsaved: your positions"), "a message")
		f.runActions(f.files.Quit)
		f.expectQuestion("positions")
	})
}

func TestSaveAfterReloadIsSilentIfFileHasNoWork(t *testing.T) {
	runWithDocument(t, func(f *documentFixture) {
		f.saveAs("fig.json")
		writeFile(f.t, f.pathOf("g.txt"), "a b\n")
		f.touch("g.txt")
		f.runActions(f.files.Save)
		f.expect(len(f.readDrawing("fig.json").Vertices) == 2, "the new graph in the file")
		f.expectSilentQuit()
	})
}

func TestSaveAsksBeforeReplacingFileChangedOnDisk(t *testing.T) {
	runWithDocument(t, func(f *documentFixture) {
		f.moveVertex("a", movedPoint)
		f.saveAs("fig.json")
		f.modifyDrawing("fig.json", func(d *model.Drawing) { d.Vertices[0].At = model.Point{7, 7, 7} })
		f.expect(f.baseline.HasUnsavedWork(), "the move to be unsaved again")
		f.runActions(f.files.Save)
		f.expectQuestion("changed on disk")
		f.answerQuestion("Save as…")
		f.acceptName("other.json")
		f.expect(!hasMove(f.readDrawing("fig.json")) && hasMove(f.readDrawing("other.json")), "both versions")
		if err := os.Remove(f.pathOf("other.json")); err != nil {
			f.t.Fatal(err)
		}
		f.runActions(f.files.Quit)
		f.expectQuestion("positions")
	})
}

func TestReloadOfOpenDrawingFileAsksOnlyIfWorkIsLost(t *testing.T) {
	runWithDocument(t, func(f *documentFixture) {
		f.saveAs("fig.json")
		f.openFile("fig.json")
		f.moveVertex("a", movedPoint)
		f.saveAs("fig.json")
		f.answerQuestion("Replace")
		f.touch("fig.json")
		f.expect(f.dialogs.Top() == nil && hasMove(f.store.Displayed().Drawing), "a silent reload")

		f.moveVertex("b", model.Point{50, 50, 50})
		f.runActions(f.files.Save)
		f.answerQuestion("Replace")
		f.modifyDrawing("fig.json", func(d *model.Drawing) { d.Vertices[1].At = model.Point{7, 7, 7} })
		f.answerQuestion("Keep my edits")
		f.runActions(f.files.Save)
		f.expectQuestion("Replace fig.json?")
	})
}

func TestSaveAsksBeforeDiscardingUnsupportedContent(t *testing.T) {
	const gmlDrawing = `graph [ node [ id 1 graphics [ x 0 y 0 z 0 ] ] node [ id 2 graphics [ x 1 y 2 z 3 ] ]
		edge [ source 1 target 2 ] ]` + "\n"
	for name, addContent := range map[string]func(saved string) string{
		"unknown-key.json": func(saved string) string { return strings.Replace(saved, "{", `{"note": "mine",`, 1) },
		"two-graphs.gml":   func(saved string) string { return saved + gmlDrawing },
	} {
		t.Run(name, func(t *testing.T) {
			runWithDocument(t, func(f *documentFixture) {
				path := f.pathOf(name)
				readText := func() string {
					data, err := os.ReadFile(path)
					f.expect(err == nil, "a readable file")
					return string(data)
				}
				f.saveAs(name)
				content := addContent(readText())
				writeFile(f.t, path, content)
				f.openFile(name)
				f.runActions(f.files.Save)
				f.acceptName(name)
				f.expectQuestion("Replace " + name + "?")
				f.expect(readText() == content, "the opened file to be unchanged before the answer")
				f.answerQuestion("Replace")

				// The viewer has a save path, and reloads the file after another program has extended it.
				content = addContent(readText())
				writeFile(f.t, path, content)
				f.touch(name)
				f.expect(f.dialogs.Top() == nil, "a reload without a question")
				f.runActions(f.files.Save)
				f.expectQuestion("unknown keys or other graphs")
				f.answerQuestion("Cancel")
				f.expect(readText() == content, "the reloaded file to be unchanged after Cancel")

				f.runActions(f.files.Save)
				f.answerQuestion("Replace")
				f.expect(readText() != content, "the file to be replaced")
				f.runActions(f.files.Save)
				f.expectSilentQuit()
			})
		})
	}
}

func TestSaveQuestionNamesSidePaneFile(t *testing.T) {
	runWithDocument(t, func(f *documentFixture) {
		f.runActions(f.ToggleSidePane)
		f.saveAs("pair.json")
		f.openFile("pair.json")
		f.saveAs("pair.json")
		f.expectQuestion("pair.json already exists")
		f.expectQuestion("pair-beside.json already exists")
		f.answerQuestion("Replace")

		f.touch("pair-beside.json")
		f.touch("pair.json")
		f.runActions(f.files.Save)
		f.expectQuestion("pair.json has changed on disk")
		f.expectQuestion("pair-beside.json already exists")
	})
}

func TestReloadAdoptsChangedViewAndUndoRestoresIt(t *testing.T) {
	runWithDocument(t, func(f *documentFixture) {
		f.saveAs("fig.json")
		f.openFile("fig.json")
		f.modifyDrawing("fig.json", func(d *model.Drawing) { d.View.Style, d.View.Camera.Azimuth = model.StyleDark, 7 })
		f.expect(f.View().Style == model.StyleDark && f.View().Camera.Azimuth == 7, "the file's new view")
		f.runActions(f.builder.Undo)
		f.expect(f.View().Style == model.StyleColour, "the old style")
		f.runActions(f.builder.Redo)
		f.expect(f.View().Style == model.StyleDark && !f.baseline.HasUnsavedWork(), "the new style again")

		f.runActions(f.settings.ToggleTrueScale)
		f.touch("fig.json")
		f.expect(f.dialogs.Top() == nil && f.View().TrueScale, "the user's setting to outlast an unchanged view")
		f.modifyDrawing("fig.json", func(d *model.Drawing) { d.View.BallSize = 2 })
		f.expectQuestion("view settings")
	})
}

func TestSaveEditsWritesMoveHiddenByConstructionAndTypedEdge(t *testing.T) {
	runWithDocument(t, func(f *documentFixture) {
		f.moveVertex("a", movedPoint)
		f.selectConstruction("pathwidth")
		f.typeLine("a d")
		f.runActions(func() { f.files.Open("gen:petersen") })
		f.answerQuestion("Save edits")
		f.acceptName("fig.json")
		saved := f.readDrawing("fig.json")
		f.expect(hasMove(saved) && len(saved.Edges) == 7, "the move and the edge in the file")
		f.expect(f.store.Document().Input() == "gen:petersen", "the other graph to be open")
	})
}

func TestGraphEditUnderConstructionKeepsEditedDrawing(t *testing.T) {
	for _, construction := range []string{"moment", incrementalConstruction()} {
		runWithDocument(t, func(f *documentFixture) {
			f.moveVertex("a", movedPoint)
			f.selectConstruction(construction)
			f.runActions(func() { f.editor.AddVertex("new") })
			f.expect(f.store.Current().Construction == construction, "the construction to stay")
			f.expect(slices.Equal(f.selection.IDs(), []string{"new"}), "the new vertex to be selected")
			f.typeLine("a c, a d, a e, a new, a x") // more edges at a than an orthogonal drawing has room for
			f.selectConstruction("")
			f.expect(hasMove(f.store.Displayed().Drawing) && len(f.store.Displayed().Drawing.Vertices) == 8,
				"all edits")
		})
	}
}

func TestMoveInAnotherConstructionAsksBeforeReplacingEditedDrawing(t *testing.T) {
	runWithDocument(t, func(f *documentFixture) {
		f.moveVertex("a", movedPoint)
		f.selectConstruction("moment")
		f.moveVertex("b", model.Point{9, 9, 9})
		f.answerQuestion("Cancel")
		f.expect(f.store.Current().Construction == "moment" && hasMove(f.store.Document().StoredDrawing()),
			"no change")
		f.moveVertex("b", model.Point{9, 9, 9})
		f.answerQuestion("Save edits")
		f.acceptName("first.json")
		f.expect(hasMove(f.readDrawing("first.json")) && f.store.Displayed().Drawing.Vertices[1].At[0] == 9,
			"both moves")
	})
}

func TestReplacingUnsavedLayoutAsks(t *testing.T) {
	for name, replace := range map[string]func(*documentFixture){
		"a .tracks file": func(f *documentFixture) { f.openFile("other.tracks") },
		"greedy":         func(f *documentFixture) { f.runActions(func() { f.specEditor.SetLayout(nil) }) },
		"a drag in another construction": func(f *documentFixture) {
			f.selectConstruction("wrap")
			f.dragToNewTrack("d")
		},
	} {
		t.Run(name, func(t *testing.T) {
			runWithDocument(t, func(f *documentFixture) {
				writeFile(f.t, f.pathOf("other.tracks"), "a c e\nb d f\n")
				f.dragToNewTrack("a")
				arranged := f.formatTracks()
				replace(f)
				f.expectQuestion("track layout")
				f.answerQuestion("Save edits")
				f.acceptName("mine.json")
				f.expect(f.dialogs.Top() == nil && f.formatTracks() != arranged, "the other layout")
				f.expect(startApp(f.t, f.pathOf("mine.json")).formatTracks() == arranged,
					"the first layout in the file")
			})
		})
	}
}

func TestPositionsAndLayoutAreSavedInTurn(t *testing.T) {
	runWithDocument(t, func(f *documentFixture) {
		f.moveVertex("a", movedPoint)
		f.selectConstruction("wrap")
		f.dragToNewTrack("b")
		f.selectConstruction("moment")
		f.runActions(func() { f.editor.AddVertex("new") }, f.files.Quit)
		for _, name := range []string{"positions.json", "layout.json"} {
			f.answerQuestion("Save edits")
			f.acceptName(name)
		}
		layout := f.readDrawing("layout.json")
		f.expect(f.files.HasQuit() && hasMove(f.readDrawing("positions.json")), "the move in the first file")
		f.expect(layout.Algorithm == algos.DefaultForTracks() && len(layout.Vertices) == 7, "the layout in the second")
	})
}

func TestDeletedVertexLosesItsAnnotations(t *testing.T) {
	runWithDocument(t, func(f *documentFixture) {
		for _, deleteVertex := range []func(){
			func() { f.selectVertex("a"); f.editor.Delete() },
			func() { f.edgeListEditor.SetText("b c\n") },
		} {
			f.selection.Select(f.selection.FindItem("a", ""), f.selection.FindItem("a", "b"),
				f.selection.FindItem("c", ""))
			f.runActions(f.annotator.Hide, deleteVertex, f.builder.Undo)
			f.expect(len(f.annotator.Hidden()) == 3, "undo to restore the annotations")
			f.runActions(f.builder.Redo)
			f.typeLine("a b")
			hidden := f.store.Displayed().Drawing.Annotations
			f.expect(len(hidden) == 1 && hidden[0].ID == "c", "only the vertex that was never deleted to be hidden")
		}
	})
}

func TestBrowsingAsksNothing(t *testing.T) {
	runWithDocument(t, func(f *documentFixture) {
		browseConstructions := func() {
			for _, name := range []string{"moment", algos.DefaultForTracks(), "tree", "wrap"} {
				f.selectConstruction(name)
			}
			f.runActions(f.specEditor.ToggleCompact, f.specEditor.NextSeed, func() {
				f.camera.Orbit(9, 9)
			}, f.lesson.Start)
			f.expect(f.View().Show.Labels && !f.baseline.HasUnsavedWork(), "a lesson's labels not to be an edit")
		}
		browseConstructions()
		f.runActions(f.lesson.Close, f.settings.ToggleDark) // the preferences keep the theme
		f.expect(!f.baseline.HasUnsavedWork(), "a preference not to be an edit")
		f.saveAs("fig.json")
		f.openFile("fig.json")
		browseConstructions()
		f.expectSilentQuit()
	})
}

func TestReversedEditsAreNotUnsaved(t *testing.T) {
	runWithDocument(t, func(f *documentFixture) {
		expectReversible := func(name string, edit, reverse func()) {
			f.runActions(edit)
			f.expect(f.baseline.HasUnsavedWork(), name+" to be unsaved")
			f.runActions(reverse)
			f.expect(!f.baseline.HasUnsavedWork(), name+" to be reversed")
		}
		start := f.store.Displayed().Drawing.Vertices[0].At
		expectReversible("a move", func() { f.moveVertex("a", movedPoint) }, func() { f.moveVertex("a", start) })
		expectReversible("a highlight", f.annotator.ToggleHighlight, f.annotator.ToggleHighlight)
		expectReversible("an edge", f.replaceTextAction("a->b\n", ""), func() { f.typeLine("a->b") })
		expectReversible("a slab", func() {
			f.settings.SetSlab(settings.SlabPercent{Thickness: 20})
		}, f.settings.ClearSlab)
		f.saveAs("fig.json")
		expectReversible("a switch", f.settings.ToggleTrueScale, f.settings.ToggleTrueScale)
		f.moveVertex("a", movedPoint)
		f.runActions(f.files.Save)
		expectReversible("undoing a saved move", f.builder.Undo, f.builder.Redo)
	})
}

func TestOnlyAnEditDiscardsRedoSteps(t *testing.T) {
	runWithDocument(t, func(f *documentFixture) {
		f.moveVertex("a", movedPoint)
		f.runActions(f.builder.Undo)
		f.selectConstruction("moment")
		f.touch("g.txt")
		f.runActions(f.builder.Redo)
		f.expect(hasMove(f.store.Displayed().Drawing), "the move to be redone after a switch and a reload")
		f.runActions(f.builder.Undo, func() { f.editor.AddVertex("new") })
		f.expect(!f.store.CanRedo(), "an edit to discard it")
	})
}

func TestEditThatIsStillBeingDrawnIsUnsavedAndSurvivesStop(t *testing.T) {
	h := startAppWith(t, "gen:cycle:600", algos.Default)
	h.selectConstruction(incrementalConstruction())
	h.editor.AddVertex("new")
	h.expect(h.store.HasPendingEdit() && h.baseline.HasUnsavedWork(), "the pending edit to be unsaved")
	h.expect(len(h.baseline.CaptureDisplayed().Drawing.Vertices) == 601, "a save to include it")
	h.runActions(h.tasks.StopVisible)
	h.expect(len(h.store.Displayed().Drawing.Vertices) == 601, "the new vertex after Stop")
}

func TestStoppedComparisonIsLabelledAndCannotBeSaved(t *testing.T) {
	h := startApp(t, "gen:petersen")
	h.comparison.Toggle()
	h.waitUntil("a row", func() bool { return len(h.comparison.Rows()) > 0 })
	h.expect(!h.comparison.CanSave() && strings.Contains(h.comparison.Title(), "so far"), "a table in progress")
	h.runActions(h.tasks.StopVisible, func() { h.comparison.Save(".csv") })
	h.expect(strings.HasPrefix(h.comparison.Title(), "Stopped after"), "the title to say so: "+h.comparison.Title())
	h.expect(!h.comparison.CanSave() && h.dialogs.Top() == nil, "no way to save it")
}

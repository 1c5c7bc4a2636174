package state

import (
	"image"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"grid3d/formats"
	"grid3d/model"
	"grid3d/scene"
	"grid3d/ui/internal/state/dialog"
	"grid3d/ui/internal/state/document"
	"grid3d/ui/internal/state/editor"
	"grid3d/ui/internal/state/settings"
	"grid3d/ui/internal/state/statetest"
	"grid3d/ui/internal/state/task"
	"grid3d/ui/internal/state/viewport"
)

// appHarness runs an App as the window does, on a simulated clock.
type appHarness struct {
	*App
	t      *testing.T
	poller *statetest.Poller
	clock  time.Time
}

func startApp(t *testing.T, input string) *appHarness { return startAppWith(t, input, "") }

func startAppWith(t *testing.T, input, construction string) *appHarness {
	h := &appHarness{t: t, poller: statetest.NewPoller(), clock: time.Now()}
	h.App = New(settings.DefaultPreferences(), h.poller.Wake)
	t.Cleanup(h.tasks.Close)
	h.viewport.SetPaneArea(h.viewport.Main(), image.Rect(0, 0, 800, 600))
	h.files.StartOpen(document.OpenRequest{
		Input: input, Spec: document.DrawingSpec{Construction: construction},
	})
	h.waitUntilIdle()
	return h
}

func (h *appHarness) waitUntil(description string, condition func() bool) {
	h.t.Helper()
	step := func() (done, idle bool) {
		h.clock = h.clock.Add(100 * time.Millisecond)
		next := h.Update(h.clock)
		// Advancing the simulated clock while a task runs would expire a message before the test can read it.
		onlyMessageIsDue := next.Equal(h.notifier.ExpiresAt()) && h.tasks.IsBusy()
		return condition(), next.IsZero() || onlyMessageIsDue
	}
	if !h.poller.Poll(step) {
		h.t.Fatalf("timed out waiting for %s; message %q", description, h.notifier.Message().Text)
	}
}

func (h *appHarness) waitUntilIdle() {
	h.t.Helper()
	h.waitUntil("an idle app", func() bool { return !h.IsBusy() })
}

func (h *appHarness) runActions(actions ...func()) {
	h.t.Helper()
	for _, action := range actions {
		action()
		h.waitUntilIdle()
	}
}

func (h *appHarness) selectConstruction(name string) {
	h.runActions(func() { h.specEditor.SelectConstruction(name) })
}

// acceptFileName submits name to the file dialog on top.
func (h *appHarness) acceptFileName(name string) { h.dialogs.Top().(*dialog.FileChooser).Accept(name) }

func (h *appHarness) answerQuestion(title string) {
	h.t.Helper()
	question, ok := h.dialogs.Top().(*dialog.Question)
	if !ok {
		h.t.Fatalf("no question is being asked, to answer %q", title)
	}
	index := slices.IndexFunc(question.Answers(), func(a dialog.Answer) bool { return a.Title == title })
	h.runActions(func() { h.dialogs.Reply(question.Answers()[index]) })
}

func (h *appHarness) expect(condition bool, description string) {
	h.t.Helper()
	if !condition {
		h.t.Fatalf("expected %s; showing %q, message %q",
			description, h.store.Current().Construction, h.notifier.Message().Text)
	}
}

func vertexItem(v int) scene.Item { return scene.NewItem(scene.VertexItem, v, 0) }

func writeTempFile(t *testing.T, name, text string) string {
	path := filepath.Join(t.TempDir(), name)
	writeFile(t, path, text)
	return path
}

func writeFile(t *testing.T, path, text string) {
	if err := os.WriteFile(path, []byte(text), 0o600); err != nil {
		t.Fatal(err)
	}
}

func TestNewerRequestCancelsOlder(t *testing.T) {
	h := startApp(t, "gen:complete:14")
	h.specEditor.SetBudget(time.Hour)
	h.specEditor.SelectConstruction("smallest")
	h.selectConstruction("moment")
	h.expect(h.store.Displayed().Result.Construction.Name == "moment" && h.store.Displayed().Report.OK(),
		"the newer construction")
}

func TestRefusalKeepsDrawingAndHighlightsOffendingEdges(t *testing.T) {
	h := startApp(t, writeTempFile(t, "lollipop.txt", "a b\nb c\nc a\nc d\nd e\n"))
	before := h.store.Displayed().Drawing
	h.selectConstruction("tree")
	h.expect(h.store.Displayed().Drawing == before && h.store.BuildError() != nil &&
		h.applicability.Refusal("tree") != nil,
		"a refusal")
	h.expect(slices.Equal(h.store.BuildError().Offending.Edges, []int{0, 1, 2}), "the triangle to be highlighted")
	h.runActions(h.HandleEscape)
	h.expect(h.store.BuildError() == nil && h.store.Requested().Construction == "pathwidth",
		"Escape to revert the request")
}

func TestOptionMakesRefusedConstructionApplicable(t *testing.T) {
	h := startApp(t, "gen:cycle:5")
	h.selectConstruction("upward")
	h.expect(h.store.BuildError() != nil, "a refusal of the undirected graph")
	h.runActions(func() { h.specEditor.SetOption("orient", "true") })
	h.expect(h.store.BuildError() == nil && len(h.viewport.Main().Scene().Arrows) == 5, "five arrows")
}

func TestUndoAndRedoSpanConstructionSwitch(t *testing.T) {
	h := startApp(t, "gen:petersen")
	original := h.store.Displayed().Drawing.Positions()
	h.runActions(func() { h.selection.Select(vertexItem(0)) }, func() { h.editor.MoveTo(original[1].String()) })
	h.expect(!h.store.Displayed().Report.OK() && h.baseline.HasUnsavedWork(), "a fault")
	moved := h.store.Displayed().Drawing
	h.selectConstruction("modp")
	h.expect(h.store.Displayed().Report.OK() && h.baseline.HasUnsavedWork(),
		"the edit to stay unsaved after the switch")
	h.runActions(h.builder.Undo)
	h.expect(h.store.Displayed().Drawing == moved && !h.store.Displayed().Report.OK(), "the edit")
	h.runActions(h.builder.Undo)
	h.expect(slices.Equal(h.store.Displayed().Drawing.Positions(), original) && !h.baseline.HasUnsavedWork() &&
		!h.store.CanUndo(), "the original")
	h.builder.Redo()
	h.runActions(h.builder.Redo)
	h.expect(h.store.Current().Construction == "modp" && !h.store.CanRedo(), "the switch again")
}

func TestGraphEditAndRebuildAreOneUndoStep(t *testing.T) {
	h := startApp(t, "gen:path:5")
	h.selectConstruction("tree")
	h.runActions(func() {
		h.editor.AddVertex("new")
	}, func() { h.selection.Click(vertexItem(0), true) }, h.editor.AddEdge)
	h.expect(h.store.Current().Construction == "tree" && len(h.store.Displayed().Drawing.Edges) == 5 &&
		h.store.Displayed().Report.OK(), "a larger tree")
	h.runActions(func() { h.selection.Select(vertexItem(4), vertexItem(5)) }, h.editor.AddEdge)
	h.expect(h.store.BuildError() != nil && len(h.store.Displayed().Drawing.Edges) == 6 &&
		h.store.Displayed().Report != nil,
		"the cycle, refused but kept and verified")
	h.runActions(h.builder.Undo, func() { h.selection.Select(vertexItem(2)) }, h.editor.Delete)
	h.expect(len(h.store.Displayed().Drawing.Vertices) == 5 && len(h.store.Displayed().Drawing.Edges) == 3 &&
		len(h.selection.Items()) == 0, "a deleted vertex")
	h.runActions(h.builder.Undo, h.builder.Undo, h.builder.Undo)
	h.expect(h.store.Document().Graph().Order() == 5 && !h.baseline.HasUnsavedWork(), "the path")
}

func TestBendsAreAddedMovedAndDeleted(t *testing.T) {
	h := startApp(t, "gen:cycle:4")
	h.runActions(func() { h.selection.Select(scene.NewItem(scene.EdgeItem, 1, 0)) }, h.editor.AddBend)
	_, before, _ := h.editor.MovableSelection()
	h.runActions(func() { h.HandleKey("PageUp") })
	h.expect(slices.Equal(h.store.Displayed().Drawing.Edges[1].Bends,
		[]model.Point{before.Add(model.Point{0, 0, 1})}),
		"a raised bend")
	h.runActions(func() { h.editor.MoveTo("1, 2.5, 3") })
	h.expect(h.notifier.Message().IsError, "an error for the non-integer coordinate")
	h.runActions(h.editor.Delete)
	h.expect(h.store.Displayed().Measures.Bends == 0 && len(h.store.Displayed().Drawing.Edges) == 4,
		"a straight edge")
}

func TestUnsavedEditsSurviveOpenQuitAndReload(t *testing.T) {
	path := writeTempFile(t, "graph.txt", "a b\nb c\n")
	h := startApp(t, path)
	h.runActions(func() { h.editor.AddVertex("") })
	h.runActions(func() { h.files.Open("gen:petersen") })
	h.answerQuestion("Cancel")
	h.runActions(h.files.Quit)
	h.answerQuestion("Cancel")
	writeFile(t, path, "a b\n")
	h.waitUntil("the question about reloading", func() bool { return h.dialogs.Top() != nil })
	h.answerQuestion("Keep my edits")
	h.expect(!h.files.HasQuit() && h.store.Document().Graph().Order() == 4, "the edits")

	h.runActions(h.files.Quit)
	h.answerQuestion("Save edits")
	h.runActions(func() { h.acceptFileName("missing/out.json") })
	h.expect(!h.files.HasQuit() && h.notifier.Message().IsError && h.baseline.HasUnsavedWork(),
		"a failed save not to quit")
	h.runActions(h.files.Quit)
	h.answerQuestion("Discard edits")
	h.expect(h.files.HasQuit(), "the app to quit")
}

func TestConstructionSwitchKeepsUnsavedMove(t *testing.T) {
	h := startApp(t, "gen:path:3")
	dir := t.TempDir()
	saveAs := func(name string) { h.acceptFileName(filepath.Join(dir, name)) }
	h.runActions(func() { h.selection.Select(vertexItem(0)) }, func() { h.editor.MoveTo("40 41 42") })
	h.selectConstruction("modp")
	h.runActions(h.files.Save, func() { saveAs("modp.json") }, h.files.Quit)
	h.answerQuestion("Save edits")
	h.runActions(func() { saveAs("mine.json") })
	edited := startApp(t, filepath.Join(dir, "mine.json")).store.Displayed().Drawing
	h.expect(h.files.HasQuit() && edited.Vertices[0].At == model.Point{40, 41, 42},
		"the move in the file")
}

func TestSavedDrawingReopensWithView(t *testing.T) {
	h := startApp(t, "gen:grid:3x3")
	path := filepath.Join(t.TempDir(), "grid.json")
	h.runActions(func() {
		h.camera.Orbit(17, 5)
	}, func() { h.HandleKey("L") }, h.files.Save, func() { h.acceptFileName(path) })
	reopened := startApp(t, path)
	reopened.expect(reopened.View() == h.View() && reopened.store.Current().Construction == "",
		"the same view of the file's own drawing")
	reopened.expect(slices.Equal(reopened.store.Displayed().Drawing.Positions(),
		h.store.Displayed().Drawing.Positions()),
		"the same points")
}

func TestSavedDirectionIsFittedAndSavedZoomIsKept(t *testing.T) {
	for _, zoom := range []float64{1, 0.5} {
		d := model.NewDrawing(model.NewGraph(3, nil), []model.Point{{0, 0, 0}, {9, 2, 1}, {3, 8, 9}})
		d.View = new(model.DefaultView())
		d.View.Camera = scene.DefaultCamera()
		d.View.Camera.Zoom = zoom
		path := filepath.Join(t.TempDir(), "fig.json")
		if err := formats.SaveDrawing(path, d); err != nil {
			t.Fatal(err)
		}
		h := startApp(t, path)
		pose := h.camera.Pose()
		h.expect(pose.Azimuth == d.View.Camera.Azimuth && pose.Elevation == d.View.Camera.Elevation,
			"the saved direction")
		h.expect((pose.Zoom == zoom) == (zoom != 1), "a fitted zoom exactly if the file has none of its own")
		h.expect(!h.baseline.HasUnsavedWork(), "no unsaved work")
	}
}

func TestLessonPlaysAndKeepsSelection(t *testing.T) {
	h := startApp(t, "gen:grid:3x4")
	h.runActions(func() { h.navigator.SearchVertex("7") }, h.lesson.Start)
	h.expect(h.lesson.IsOpen() && h.viewport.Main().Chart() != nil && slices.Equal(h.selection.IDs(), []string{"7"}),
		"a lesson with vertex 7 selected")
	h.lesson.TogglePlay()
	h.waitUntil("the last step", func() bool { return !h.lesson.IsPlaying() })
	h.expect(h.lesson.Index() == len(h.lesson.Steps())-1, "the last step")
	h.selectConstruction("wrap")
	h.expect(h.lesson.IsOpen() && h.lesson.Index() == 0, "the next construction's lesson")
}

func TestComparisonRowShowsItsDrawing(t *testing.T) {
	h := startApp(t, "gen:cycle:6")
	h.runActions(h.ToggleSidePane, h.comparison.Toggle)
	applicable, _ := h.applicability.ListConstructions()
	h.expect(len(h.comparison.Rows()) == len(applicable), "a row for each construction that applies")
	h.expect(h.comparison.CanSave() && strings.HasPrefix(h.comparison.Title(), "All that apply"), "a complete table")
	for _, row := range h.comparison.Rows() {
		h.runActions(func() { h.comparison.ShowRow(row.Name) })
		h.expect(h.store.Displayed().Measures.Box == row.Box &&
			h.viewport.Side().Displayed().Result.Construction.Name == "pathwidth",
			"the row's box, beside the first drawing")
	}
}

func TestSelectionDescribesEdgePairAndIsolatesStrip(t *testing.T) {
	h := startApp(t, "gen:complete:5")
	h.runActions(func() { h.selection.Click(h.selection.FindItem("0", "1"), false) },
		func() { h.selection.Click(h.selection.FindItem("2", "3"), true) })
	isDeterminant := func(f viewport.DetailRow) bool { return f.Name == "determinant" && f.Value.Text != "0" }
	h.expect(slices.ContainsFunc(h.selection.Details().Rows, isDeterminant), "a determinant")
	h.runActions(func() { h.selection.Click(h.selection.FindItem("0", "1"), false) }, h.selection.ToggleIsolation)
	h.expect(len(h.viewport.Main().Scene().Balls) == 2, "two tracks of one vertex each")
}

func TestPointsLoadFromLastDrawingOrFile(t *testing.T) {
	h := startApp(t, "gen:complete:3")
	before := h.store.Displayed().Drawing.Positions()
	h.selectConstruction("points-1bend")
	h.runActions(func() { h.specEditor.UsePointsFrom(h.store.LastDrawing(), "the last drawing") })
	h.expect(slices.Equal(h.store.Displayed().Drawing.Positions(), before), "the vertices to stay")
	h.runActions(func() { h.files.LoadPoints(writeTempFile(t, "twice.txt", "0 0 0\n1 1 1\n0 0 0\n")) })
	h.expect(strings.Contains(h.notifier.Message().Text, "twice.txt") &&
		slices.Equal(h.store.Displayed().Drawing.Positions(), before), "an error")
}

func TestUserCameraMoveCancelsBestViewSearch(t *testing.T) {
	h := startApp(t, "gen:petersen")
	h.navigator.FindBestView()
	h.runActions(func() { h.camera.SetNamedView("top") })
	h.expect(h.View().Camera.Elevation == 90, "the top view")
}

func TestAttachmentsApplyToOpenGraph(t *testing.T) {
	h := startApp(t, "gen:path:3")
	h.runActions(func() { h.files.OpenDropped(writeTempFile(t, "wide.td", "s td 1 3 3\nb 1 1 2 3\n")) })
	h.expect(len(h.store.Document().Decomposition()) == 1, "the decomposition")
	h.runActions(func() { h.files.LoadPoints(writeTempFile(t, "points.txt", "0 0 0\n5 1 1\n2 7 2\n")) })
	h.expect(h.store.Displayed().Drawing.Constraints.FixedPoints &&
		h.store.Displayed().Drawing.Vertices[1].At == model.Point{5, 1, 1}, "a drawing on the points")
}

// Any sequence of keys and clicks must leave the state consistent.
func TestRandomKeysAndClicksKeepStateConsistent(t *testing.T) {
	var keys []string
	for _, section := range CommandSections() {
		for _, command := range section.Commands {
			keys = append(keys, command.Keys...)
		}
	}
	keys = slices.DeleteFunc(keys, func(key string) bool {
		return slices.Contains([]string{"Ctrl+G", "Ctrl+T", "Ctrl+Q", "Ctrl+E", "Ctrl+P"}, key)
	})
	for seed := range uint64(4) {
		rng := rand.New(rand.NewPCG(seed, 0))
		h := startApp(t, "gen:outerplanar:7")
		h.specEditor.SetBudget(20 * time.Millisecond)
		for range 1500 {
			pointer := editor.PointerState{X: 200 + 400*rng.Float64(), Y: 600 * rng.Float64(), Shift: rng.IntN(4) == 0}
			if vertexCount := h.viewport.Main().Scene().Balls; len(vertexCount) > 0 && rng.IntN(2) == 0 {
				view := h.viewport.Projection(h.viewport.Main())
				screenPoint := view.Project(vertexCount[rng.IntN(len(vertexCount))].Centre)
				pointer.X, pointer.Y = screenPoint.X, screenPoint.Y
			}
			switch rng.IntN(8) {
			case 0:
				h.gestures.Press(h.viewport.Main(), pointer)
			case 1:
				h.gestures.Move(h.viewport.Main(), pointer)
			case 2:
				h.gestures.Press(h.viewport.Main(), pointer)
				h.gestures.Release(pointer)
			case 3:
				h.dialogs.Close()
				h.waitUntil("the build", func() bool { return !h.tasks.IsRunning(task.BuildSlot) })
			default:
				h.HandleKey(keys[rng.IntN(len(keys))])
			}
			h.Update(h.clock)
			h.expect(!strings.HasPrefix(h.notifier.Message().Text, "internal error"), "no internal error")
			h.expect(len(h.store.Displayed().Drawing.Vertices) == h.store.Document().Graph().Order(),
				"a drawing of the open graph")
		}
	}
}

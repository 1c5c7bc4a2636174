package recovery_test

import (
	"os"
	"path/filepath"
	"reflect"
	"strings"
	"testing"
	"time"

	"grid3d/model"
	"grid3d/ui/internal/state"
	"grid3d/ui/internal/state/dialog"
	"grid3d/ui/internal/state/document"
	"grid3d/ui/internal/state/recovery"
	"grid3d/ui/internal/state/settings"
	"grid3d/ui/internal/state/statetest"
)

type viewer struct {
	*state.App
	autosaver *recovery.Autosaver
	t         *testing.T
}

func startViewer(t *testing.T, dir string, request document.OpenRequest) viewer {
	preferences := settings.DefaultPreferences()
	preferences.Motion = false
	app := state.New(preferences, func() {})
	t.Cleanup(app.Tasks().Close)
	app.Files().StartOpen(request)
	v := viewer{app, recovery.Start(app, recovery.Directory(dir)), t}
	v.waitUntilIdle()
	return v
}

func (v viewer) waitUntilIdle() {
	for deadline := time.Now().Add(time.Minute); time.Now().Before(deadline); time.Sleep(time.Millisecond) {
		v.Update(time.Now())
		v.autosaver.Sync()
		if !v.IsBusy() {
			return
		}
	}
	v.t.Fatal("timed out waiting for the viewer to be idle")
}

func (v viewer) pressKeys(keys ...string) viewer {
	for _, key := range keys {
		v.HandleKey(key)
		v.waitUntilIdle()
	}
	return v
}

func (v viewer) answerQuestion(question, title string) {
	v.t.Helper()
	topQuestion, ok := v.Dialogs().Top().(*dialog.Question)
	if !ok || !strings.Contains(topQuestion.Title(), question) {
		v.t.Fatalf("expected a question about %q, got %+v", question, v.Dialogs().Top())
	}
	for _, answer := range topQuestion.Answers() {
		if answer.Title == title {
			v.Dialogs().Reply(answer)
		}
	}
	v.waitUntilIdle()
}

func (v viewer) closeAutosaver() {
	v.t.Helper()
	if _, err := v.autosaver.Close(); err != nil {
		v.t.Fatal(err)
	}
}

func listDrawingFiles(dir string) []string {
	paths, _ := filepath.Glob(filepath.Join(dir, "*", "drawing.json"))
	return paths
}

var path3 = document.OpenRequest{Input: "gen:path:3"}

func TestCopyExistsOnlyWhileEditsAreUnsaved(t *testing.T) {
	finalActions := map[string]func(viewer){
		"undo": func(v viewer) { v.pressKeys("Ctrl+Z") },
		"save": func(v viewer) {
			v.pressKeys("Ctrl+S").Dialogs().Top().(*dialog.FileChooser).Accept(filepath.Join(t.TempDir(), "a.json"))
			v.waitUntilIdle()
		},
		"open another": func(v viewer) { v.Files().Open("gen:petersen"); v.answerQuestion("Save", "Discard edits") },
		"quit": func(v viewer) {
			v.pressKeys("Ctrl+Q").answerQuestion("Save", "Discard edits")
			v.closeAutosaver()
		},
	}
	for name, finalAction := range finalActions {
		dir := t.TempDir()
		v := startViewer(t, dir, path3).pressKeys("Ctrl+N")
		if len(listDrawingFiles(dir)) != 1 {
			t.Fatalf("%s: an edit left %v", name, listDrawingFiles(dir))
		}
		finalAction(v)
		if remaining, _ := os.ReadDir(dir); len(remaining) > 0 {
			t.Errorf("%s left %v", name, remaining)
		}
	}
}

func TestCopyIsOfferedAfterExitAndClaimedOnce(t *testing.T) {
	dir := t.TempDir()
	first := startViewer(t, dir, document.NewTextRequest("a b\nb c\n")).pressKeys("Ctrl+N")
	if startViewer(t, dir, path3).Dialogs().Top() != nil {
		t.Fatal("the edits of a running viewer were offered")
	}
	first.HandleKey("Ctrl+N") // Close must write the edit that was not autosaved
	first.closeAutosaver()
	startViewer(t, dir, path3).answerQuestion("pasted text", "Later")

	second, third := startViewer(t, dir, path3), startViewer(t, dir, path3)
	second.answerQuestion("pasted text", "Recover")
	if n := len(second.Store().Displayed().Drawing.Vertices); n != 5 || second.Title() != first.Title() {
		t.Fatalf("recovered %d vertices as %q", n, second.Title())
	}
	third.answerQuestion("pasted text", "Discard edits")
	if len(listDrawingFiles(dir)) != 1 || !strings.Contains(third.Notifier().Message().Text, "nother grid3d window") {
		t.Errorf("remaining files = %v, message = %q", listDrawingFiles(dir), third.Notifier().Message().Text)
	}
	second.closeAutosaver()
	startViewer(t, dir, path3).answerQuestion("pasted text", "Discard edits")
	if remaining, _ := os.ReadDir(dir); len(remaining) > 0 {
		t.Errorf("discarding left %v", remaining)
	}
}

func TestCorruptCopyIsReportedAndKept(t *testing.T) {
	dir := t.TempDir()
	startViewer(t, dir, path3).pressKeys("Ctrl+N").closeAutosaver()
	corruptPath := listDrawingFiles(dir)[0]
	if err := os.Truncate(corruptPath, 40); err != nil {
		t.Fatal(err)
	}
	v := startViewer(t, dir, path3)
	v.answerQuestion("gen:path:3", "Recover")
	if message := v.Notifier().Message().Text; !strings.Contains(message, corruptPath) ||
		len(listDrawingFiles(dir)) != 1 {
		t.Errorf("message = %q, remaining files = %v", message, listDrawingFiles(dir))
	}
}

func (v viewer) runActions(actions ...func()) {
	for _, action := range actions {
		action()
		v.waitUntilIdle()
	}
}

func TestCopyHasPositionsLayoutAndViewBehindAnotherConstruction(t *testing.T) {
	dir, point := t.TempDir(), model.Point{40, 41, 42}
	first := startViewer(t, dir, document.OpenRequest{Input: "gen:grid:3x3"})
	first.runActions(
		func() { first.Editor().Move(statetest.VertexItem(0), point, false) },
		func() { first.SpecEditor().SelectConstruction("wrap") },
		func() { first.LayoutEditor().BeginDrag(first.Store().Document().Graph().ID(4)) },
		func() { first.LayoutEditor().DragTo(99, "") }, first.LayoutEditor().EndDrag,
		func() { first.SpecEditor().SelectConstruction("moment") },
		func() { first.Editor().AddVertex("new") },
		func() { first.Settings().SetSlab(settings.SlabPercent{Thickness: 30}) })
	first.closeAutosaver()

	second := startViewer(t, dir, path3)
	second.answerQuestion("gen:grid:3x3", "Recover")
	got, want := second.Store().Document(), first.Store().Document()
	if got.StoredDrawing().Vertices[0].At != point || got.Graph().Order() != 10 ||
		second.View().Slab != first.View().Slab {
		t.Errorf("recovered %+v, with the view %+v", got.StoredDrawing().Vertices, second.View())
	}
	if got.EditedLayout() == nil || !reflect.DeepEqual(got.TrackIDs(), want.TrackIDs()) {
		t.Errorf("recovered the layout %v, want %v", got.TrackIDs(), want.TrackIDs())
	}
}

func TestCopyFollowsViewSettingsAndSavedFile(t *testing.T) {
	dir, path := t.TempDir(), filepath.Join(t.TempDir(), "saved.json")
	v := startViewer(t, dir, path3)
	expectCopies := func(want int, after string) {
		t.Helper()
		if got := len(listDrawingFiles(dir)); got != want {
			t.Fatalf("%d copies after %s, want %d", got, after, want)
		}
	}
	v.runActions(func() { v.SpecEditor().SelectConstruction("moment") }, v.Settings().ToggleDark)
	expectCopies(0, "browsing")
	v.pressKeys("Ctrl+S")
	v.runActions(func() { v.Dialogs().Top().(*dialog.FileChooser).Accept(path) }, v.Settings().ToggleDark)
	expectCopies(1, "a change to the saved view")
	v.runActions(v.Settings().ToggleDark)
	expectCopies(0, "reversing it")
}

// The first release's origin.json has only these keys.
func TestCopyWithOnlyInputAndNameIsRecoveredAsEditedPositions(t *testing.T) {
	dir := t.TempDir()
	startViewer(t, dir, path3).pressKeys("Ctrl+N").closeAutosaver()
	metadataPath := filepath.Join(filepath.Dir(listDrawingFiles(dir)[0]), "origin.json")
	if err := os.WriteFile(metadataPath, []byte(`{"input":"gen:path:3","name":"gen:path:3"}`), 0o600); err != nil {
		t.Fatal(err)
	}
	v := startViewer(t, dir, path3)
	v.answerQuestion("gen:path:3", "Recover")
	if unsaved := v.Baseline().Unsaved(); unsaved != document.GraphComponent|document.PositionsComponent {
		t.Errorf("unsaved after recovery: %v", unsaved)
	}
}

func TestRecoveryKeepsAttributesAndVertexTable(t *testing.T) {
	dir, inputDir := t.TempDir(), t.TempDir()
	request := document.OpenRequest{Input: filepath.Join(inputDir, "g.gml")}
	request.ReadOptions.VerticesPath = filepath.Join(inputDir, "nodes.csv")
	const graph = "graph [ year 1999 node [ id 1 ] node [ id 2 ] edge [ source 1 target 2 weight 0.5 ] ]"
	for path, text := range map[string]string{
		request.Input:                    graph,
		request.ReadOptions.VerticesPath: "id,label,age\n2,Bob,7\n",
	} {
		if err := os.WriteFile(path, []byte(text), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	startViewer(t, dir, request).pressKeys("Ctrl+N").closeAutosaver()
	v := startViewer(t, dir, path3)
	v.answerQuestion("Recover", "Recover")
	defer v.closeAutosaver()
	doc := v.Store().Document()
	g := doc.Graph()
	if g.Order() != 3 || g.Label(1) != "Bob" || doc.VerticesPath() != request.ReadOptions.VerticesPath ||
		len(g.Attributes()) != 1 || g.Attributes()[0].Number(1) != 7 ||
		len(g.EdgeAttributes()) != 1 || g.EdgeAttributes()[0].Number(0) != 0.5 ||
		len(g.GraphAttributes()) != 1 || g.GraphAttributes()[0].Number(0) != 1999 {
		t.Errorf("recovered %v, %v and %v, with the table %q",
			g.Attributes(), g.EdgeAttributes(), g.GraphAttributes(), doc.VerticesPath())
	}
}

func TestWriteFailureIsReportedOnceAndRetried(t *testing.T) {
	obstruction := filepath.Join(t.TempDir(), "file")
	if err := os.WriteFile(obstruction, nil, 0o600); err != nil {
		t.Fatal(err)
	}
	dir := filepath.Join(obstruction, "recovery")
	v := startViewer(t, dir, path3).pressKeys("Ctrl+N")
	if message := v.Notifier().Message().Text; !strings.Contains(message, "no recovery copy") {
		t.Errorf("the first failure showed %q", message)
	}
	v.Notifier().Dismiss()
	if message := v.pressKeys("Ctrl+N").Notifier().Message(); message.IsError {
		t.Errorf("the second failure showed %q", message.Text)
	}
	if hasUnsaved, err := v.autosaver.Close(); !hasUnsaved || err == nil {
		t.Fatalf("Close() = %v, %v; want true and an error", hasUnsaved, err)
	}
	if err := os.Remove(obstruction); err != nil {
		t.Fatal(err)
	}
	if v.pressKeys("Ctrl+N"); len(listDrawingFiles(dir)) != 1 {
		t.Errorf("an edit after the failed Close left %v, want one copy", listDrawingFiles(dir))
	}
}

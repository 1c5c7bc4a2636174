package web

import (
	"image"
	"strings"
	"testing"
	"time"

	"grid3d/ui/internal/state"
	"grid3d/ui/internal/state/settings"
)

func TestURLSyncKeepsFragmentAndAppConsistent(t *testing.T) {
	app, url := state.New(settings.DefaultPreferences(), func() {}), ""
	t.Cleanup(app.Tasks().Close)
	app.Settings().ToggleMotion()
	app.Viewport().SetPaneArea(app.Viewport().Main(), image.Rect(0, 0, 800, 600))
	syncer := newURLSync(app, func(fragment string) { url = fragment })
	checkState := func(want string, step int, wantError string) {
		t.Helper()
		for busy := true; busy; time.Sleep(time.Millisecond) {
			app.Update(time.Now())
			syncer.update()
			busy = app.IsBusy()
		}
		message, gotStep := app.Notifier().Message(), 0
		if app.Lesson().IsOpen() {
			gotStep = app.Lesson().Index() + 1
		}
		if url != want || gotStep != step && step >= 0 ||
			message.IsError != (wantError != "") || !strings.Contains(message.Text, wantError) {
			t.Fatalf("at #%s, step %d, %+v; want #%s, step %d, %q", url, gotStep, message, want, step, wantError)
		}
	}
	navigate := func(fragment string, step int, wantError string) {
		t.Helper()
		url = fragment
		syncer.navigate(fragment)
		checkState(fragment, step, wantError)
	}
	navigate("gen:grid:4x4&algorithm=wrap&step=2", 2, "")
	app.HandleKey("Right")
	checkState("gen:grid:4x4&algorithm=wrap&step=3", 3, "")
	navigate("gen:grid:4x4&algorithm=wrap&step=1", 1, "")
	navigate("gen:grid:4x4&algorithm=wrap&step=999", -1, "step 999")
	navigate("gen:nothing", -1, "nothing")
	navigate("gen:petersen&oops", -1, "oops")
	navigate("gen:complete:6&find=link&step=2", 2, "")
	if !app.Lesson().IsSupplement() {
		t.Error("the lesson is not the one on links")
	}
	copied := ""
	app.Share().UseClipboard(func(text string) { copied = text })
	app.HandleKey("Ctrl+C")
	app.Share().SetSiteURL("example.edu/course")
	if !strings.HasPrefix(copied, "https://example.edu/course/grid3d.html#gen:complete:6&view=") ||
		!strings.HasSuffix(copied, "&find=link&step=2") || app.Dialogs().Top() != app.Share() {
		t.Errorf("the clipboard has %q, or the share dialog is not open", copied)
	}
	navigate("gen:complete:6&step=2", 2, "")
	navigate("gen:complete:7&find=knot", 0, "")
	navigate("gen:petersen&view=30,20,90", 0, "")
	app.HandleKey(">")
	app.Share().Open()
	if !strings.HasSuffix(copied, "#gen:petersen&view=30,20,105") {
		t.Errorf("link = %s, want the view 30,20,105", copied)
	}
	navigate("gen:petersen&view=30", 0, "view takes")
	navigate("gen:petersen", 0, "")
	app.HandleKey("C")
	checkState("gen:petersen&compact", 0, "")
	app.HandleKey("Ctrl+N")
	checkState("gen:petersen&compact", 0, "")
	navigate("gen:cycle:5", 0, "")
	if app.Dialogs().Top() == nil {
		t.Error("a link replaced unsaved edits without confirmation")
	}
}

package state

import (
	"math"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"grid3d/scene"
)

func TestLessonKeysStepWhateverIsSelected(t *testing.T) {
	for _, startKey := range []string{"T", "Ctrl+Shift+L"} {
		h := startApp(t, "gen:complete:6")
		h.pressKeys(startKey)
		last, drawing := len(h.lesson.Steps())-1, h.store.Displayed().Drawing
		h.runActions(func() { h.lesson.GoTo(last) })
		for _, keys := range [][2]string{
			{"Left", "Right"}, {"Up", "Down"}, {"PageUp", "PageDown"}, {"Backspace", "Enter"},
		} {
			h.runActions(func() { h.selection.Select(vertexItem(0)) })
			h.pressKeys(keys[1], keys[0])
			h.expect(h.lesson.IsOpen() && h.lesson.Index() == last-1, keys[0]+" to step back")
			h.pressKeys(keys[1])
			h.expect(h.lesson.Index() == last && h.store.Displayed().Drawing == drawing, keys[1]+" to step forward")
		}
	}
}

func TestArrowKeyDoesNotEditWhileLessonIsBuilt(t *testing.T) {
	h := startApp(t, "gen:complete:6")
	h.runActions(func() { h.selection.Select(vertexItem(0)) }, func() {
		h.HandleKey("T")
		h.HandleKey("Right")
	})
	h.expect(h.lesson.IsOpen() && !h.baseline.HasUnsavedWork(), "a lesson, and no edit")
}

func TestLinkLessonClearsSelection(t *testing.T) {
	h := startApp(t, "gen:complete:6")
	h.runActions(func() { h.selection.Select(vertexItem(0)) }, h.ToggleLinkLesson)
	h.expect(h.lesson.IsOpen() && h.selection.IsEmpty(), "a lesson without a selection")
}

func TestSwitchingConstructionAfterCloseUpFitsDrawing(t *testing.T) {
	h := startApp(t, "gen:complete:6")
	for _, zoomIn := range []func(){
		func() { h.camera.EnterCloseUp(scene.LookAt(scene.Orbit(h.camera.Pose(), 50, 0), scene.Vec{X: 0.5})) },
		func() { h.camera.CentreOn(scene.Vec{X: 0.5}, 8) }, // as for a fault
		func() { h.navigator.Zoom(8) },
	} {
		for _, name := range []string{"moment", "pathwidth"} {
			azimuth := h.camera.Pose().Azimuth
			h.runActions(zoomIn)
			h.selectConstruction(name)
			pose := h.camera.Pose()
			h.expect(math.Abs(pose.Zoom/h.viewport.FitPose(pose).Zoom-1) < 0.01 && !h.camera.IsInCloseUp() &&
				pose.Azimuth == azimuth, "the whole drawing, from the previous direction")
		}
	}
}

func TestExportWritesLessonFramesAndBareStep(t *testing.T) {
	h, dir := startApp(t, "gen:path:3"), t.TempDir()
	h.pressKeys("T")
	export := func(name string, toggle func()) {
		h.runActions(func() { h.export.Open(".png") }, func() {
			h.export.SetSize("160x120")
			h.export.SetPath(filepath.Join(dir, name))
			toggle()
		}, h.export.Export)
	}
	export("a.png", h.export.ToggleWholeLesson)
	frames, _ := filepath.Glob(filepath.Join(dir, "a-*.png"))
	h.expect(len(frames) == len(h.lesson.Steps()), "a frame for each step")
	export("a.png", h.export.ToggleWholeLesson)
	h.answerQuestion("Replace")

	h.runActions(func() { h.export.Open(".png") }, h.export.ToggleWholeLesson, func() { h.export.SetSize("") })
	size := h.export.Preview().Bounds().Size()
	h.expect(3*size.X == 4*size.Y, "a preview of a 4:3 slide")
	h.runActions(h.export.ToggleWholeLesson)
	h.expect(h.export.Preview().Bounds().Size() != size, "a preview of a figure")

	export("step.svg", h.export.ToggleBare)
	export("lesson.html", func() { h.export.ToggleWholeLesson(); h.export.ToggleBare() })
	for name, want := range map[string]string{"step.svg": "<circle", "lesson.html": ">Forward<"} {
		content, _ := os.ReadFile(filepath.Join(dir, name))
		h.expect(strings.Contains(string(content), want) && !strings.Contains(string(content), "Step 1"),
			name+" without a title")
	}
}

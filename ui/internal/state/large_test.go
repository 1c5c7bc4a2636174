package state

import (
	"fmt"
	"image"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"grid3d/algos"
	"grid3d/formats"
	"grid3d/model"
	"grid3d/scene"
	"grid3d/ui/internal/state/document"
	"grid3d/ui/internal/state/editor"
	"grid3d/ui/internal/state/session"
	"grid3d/ui/internal/state/settings"
	"grid3d/ui/internal/state/statetest"
	"grid3d/ui/internal/state/task"
)

// writeCliques writes the edge list of count cliques on 8 vertices. Each vertex has an edge to another clique.
func writeCliques(t *testing.T, count int) string {
	var text strings.Builder
	for u := range 8 * count {
		for v := u + 1; v%8 != 0; v++ {
			fmt.Fprintln(&text, u, v)
		}
	}
	for u := 0; u < 8*count; u += 2 {
		fmt.Fprintln(&text, u, (u+9+8*(u%8))%(8*count))
	}
	return writeTempFile(t, "cliques.edges", text.String())
}

func (h *appHarness) countVertexColours() int {
	colours := map[[3]uint8]bool{}
	for _, ball := range h.viewport.Main().Scene().Balls {
		colours[[3]uint8{ball.Colour.R, ball.Colour.G, ball.Colour.B}] = true
	}
	return len(colours)
}

func TestCommunitiesAreDetectedOnceForEachGraph(t *testing.T) {
	h := startApp(t, writeCliques(t, 20))
	h.runActions(func() { h.annotator.HideMatching("community=1") })
	h.expect(len(h.annotator.Hidden()) == 8, "a condition to detect the communities")
	h.runActions(h.builder.Undo, func() { h.ShowAttribute(model.VertexColour, model.Community) })
	h.expect(h.countVertexColours() == 20, "a colour for each clique")
	detected := h.viewport.Main().Displayed().Drawing.Communities
	h.runActions(h.specEditor.NextSeed, h.ToggleSidePane)
	for _, p := range h.viewport.Panes() {
		h.expect(&p.Displayed().Drawing.Communities[0] == &detected[0], "another drawing to reuse the communities")
	}
	h.runActions(func() { h.viewport.SelectLegendMembers(h.viewport.Main(), h.viewport.Main().Legend()[1]) })
	h.expect(h.selection.IsExactly(scene.VertexItem, 8), "a legend entry to select its community")
	h.runActions(func() { h.editor.AddVertex("new") })
	h.expect(h.countVertexColours() == 21, "an edit to detect the communities again")
}

func TestStoppedDetectionDoesNotRestart(t *testing.T) {
	h := startAppWith(t, "gen:path:7000", algos.Default)
	h.ShowAttribute(model.VertexColour, model.Community)
	h.viewport.Update(h.clock)
	h.runActions(h.tasks.StopVisible)
	isDetected := h.viewport.Main().Displayed().Drawing.Communities != nil // the task may have ended before the stop
	h.expect(isDetected == h.settings.View().ShowsCommunities(), "the view to show communities only if there are any")
}

func TestOnlyLargeGraphWithoutDrawingOpensOnClear(t *testing.T) {
	drawingPath := filepath.Join(t.TempDir(), "drawing.json")
	err := formats.SaveDrawing(drawingPath, model.NewDrawing(model.NewGraph(501, nil), make([]model.Point, 501)))
	if err != nil {
		t.Fatal(err)
	}
	for input, want := range map[string]string{
		"gen:path:500": algos.Default, "gen:path:501": algos.Clear, drawingPath: "",
	} {
		result, err := document.OpenRequest{Input: input}.Read(t.Context())
		if got := result.Spec.Construction; got != want || err != nil {
			t.Errorf("%s opens on %q with the error %v, want %q", input, got, err, want)
		}
	}
}

func TestPreviewIsNeitherExportedNorEdited(t *testing.T) {
	h, previewCount := startApp(t, "gen:petersen"), 0
	h.store.OnDraw(func(session.Change) {
		if !h.store.Displayed().IsPreview {
			return
		}
		previewCount++
		for _, action := range []func(){
			h.files.Save, func() { h.export.Open(".png") }, func() { h.editor.AddVertex("new") }, h.ToggleSidePane,
		} {
			h.notifier.Dismiss()
			action()
			h.expect(strings.Contains(h.notifier.Message().Text, "unverified preview") && h.dialogs.Top() == nil &&
				h.viewport.Side() == nil, "a preview to be refused")
		}
		h.expect(h.baseline.CaptureDisplayed().Drawing == nil, "no snapshot of a preview")
		h.camera.Orbit(10, 0)
		h.tasks.StopVisible()
	})
	h.runActions(func() { h.files.Open("gen:grid:23x23") })
	h.expect(previewCount > 0, "a preview")
	if h.store.Displayed().IsPreview {
		h.expect(h.store.CheckFinished() != nil, "a stopped preview to stay unfinished")
	} else {
		h.expect(h.store.Displayed().Report.OK(), "a stopped construction to give a verified drawing")
	}
	h.expect(h.camera.Pose().Azimuth != scene.DefaultCamera().Azimuth && !h.store.CanUndo(),
		"previews to keep the camera, and to add no undo step")
}

func TestLargeDrawingIsQueriedInBackground(t *testing.T) {
	h := startAppWith(t, "gen:path:7000", algos.Default)
	main := h.viewport.Main()
	h.viewport.SetPaneArea(main, image.Rect(0, 0, 800, 600))
	projection := h.viewport.Projection(main)
	point := projection.Project(main.Scene().Balls[3500].Centre)
	pointer := editor.PointerState{X: point.X, Y: point.Y}
	h.gestures.Press(main, pointer)
	h.gestures.Release(pointer)
	h.expect(h.selection.IsEmpty() && h.tasks.IsRunning(task.QuerySlot), "a click to pick in the background")
	h.waitUntilIdle()
	h.expect(h.selection.IsExactly(scene.VertexItem, 1), "the click to select a vertex")

	h.gestures.Move(main, pointer)
	h.runActions(h.gestures.Leave)
	h.expect(h.selection.Hover().Kind == scene.NoItem, "no hover after the pointer has left")

	h.viewport.SelectMatching("degree=1")
	h.expect(h.selection.IsExactly(scene.VertexItem, 1), "a condition to be evaluated in the background")
	h.waitUntilIdle()
	h.expect(slices.Equal(h.selection.Items(), []scene.Item{vertexItem(0), vertexItem(6999)}), "the path's two ends")
}

func TestCommunitiesAreSuggestedUntilShown(t *testing.T) {
	h := startApp(t, writeCliques(t, 8))
	h.expect(h.applicability.SuggestsCommunities(), "a suggestion for cliques")
	h.runActions(h.ShowCommunities)
	h.expect(!h.applicability.SuggestsCommunities() && h.store.BuildError() == nil &&
		h.store.Current().Construction == algos.Clear && h.countVertexColours() == 8, "the communities drawn apart")
	h = startApp(t, "gen:grid:12x12")
	h.expect(!h.applicability.SuggestsCommunities(), "no suggestion for a mesh")
}

func TestCommunitiesAreNotSuggestedForDrawingColouredByCommunity(t *testing.T) {
	drawing := *startApp(t, writeCliques(t, 8)).store.Displayed().Drawing
	for _, attribute := range []string{"", model.Community} {
		drawing.View = new(model.DefaultView())
		drawing.View.ColourAttribute = attribute
		path := filepath.Join(t.TempDir(), "cliques.json")
		if err := formats.SaveDrawing(path, &drawing); err != nil {
			t.Fatal(err)
		}
		h := startApp(t, path)
		h.expect(h.applicability.SuggestsCommunities() == (attribute == ""),
			"a suggestion unless coloured by community")
	}
}

// BenchmarkFirstPreview opens a grid of 100,000 vertices. It reports the time until its first scene is built,
// and that as a fraction of the time until the verified drawing.
func BenchmarkFirstPreview(b *testing.B) {
	poller := statetest.NewPoller()
	a := New(settings.DefaultPreferences(), poller.Wake)
	defer a.tasks.Close()
	a.viewport.SetPaneArea(a.viewport.Main(), image.Rect(0, 0, 800, 600))
	start := time.Now()
	waitUntil := func(condition func() bool) float64 {
		for step := func() (done, idle bool) { a.Update(time.Now()); return condition(), true }; !poller.Poll(step); {
			b.Log("still drawing after", time.Since(start))
		}
		return time.Since(start).Seconds()
	}
	a.files.Open("gen:grid:316x317")
	first := waitUntil(func() bool { return len(a.viewport.Main().Scene().Balls) > 0 })
	b.ReportMetric(first, "first-s")
	b.ReportMetric(first/waitUntil(func() bool { return !a.tasks.IsRunning(task.BuildSlot) }), "first/final")
}

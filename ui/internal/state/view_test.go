package state

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"grid3d/model"
	"grid3d/scene"
	"grid3d/ui/internal/state/editor"
	"grid3d/ui/internal/state/settings"
	"grid3d/ui/internal/state/viewport"
)

const clubsGML = `graph [ node [ id 1 label "T_5" club "red" ] node [ id 2 club "blue" ] node [ id 3 club "red" ]
 edge [ source 1 target 2 ] edge [ source 2 target 3 ] ]`

func TestAttributesAndSlabAreSavedPerDrawing(t *testing.T) {
	h, saved := startApp(t, writeTempFile(t, "clubs.gml", clubsGML)), filepath.Join(t.TempDir(), "saved.json")
	h.settings.SetAttribute(model.VertexColour, "club")
	h.settings.SetAttribute(model.VertexSize, model.Degree)
	h.settings.SetSlab(settings.SlabPercent{Axis: model.Z, Position: 10, Thickness: 60})
	h.settings.SetLegendTitle(model.VertexColour, "Club")
	h.settings.SetEdgeSize(0.5)
	h.runActions(h.settings.ToggleStereo, h.files.SaveAs, func() { h.acceptFileName(saved) })
	savedView := h.settings.View()
	h.expect(len(h.viewport.Main().Legend()) > 2 && h.viewport.MainOptions().View == savedView,
		"a legend, and the same figure")
	h.runActions(func() { h.files.Open("gen:path:3") })
	h.expect(h.settings.View() == settings.ClearGraphSpecific(savedView), "no graph-specific setting on another graph")
	h.runActions(func() { h.files.Open(saved) })
	h.expect(h.settings.View() == savedView, "every setting restored from the saved drawing")

	h.runActions(func() { h.navigator.SearchVertex("T_5") })
	details := h.selection.Details()
	h.expect(details.Title == viewport.TextSpan{Text: "Vertex T_5"}, "a name with no subscript")
	h.expect(details.Attributes[0].Rows[0].Value.Text == "red" && slices.Equal(details.Neighbours, []int{1}),
		"its club")
}

func TestNeighbourhoodRecentresOnSelectedVertex(t *testing.T) {
	h := startApp(t, "gen:path:9")
	showsVertices := func(want ...int) bool {
		h.waitUntilIdle()
		var got []int
		for _, ball := range h.viewport.Main().Scene().Balls {
			got = append(got, int(ball.Item.Index))
		}
		return slices.Equal(slices.Sorted(slices.Values(got)), want)
	}
	h.HandleKey("Ctrl+K")
	h.expect(!h.selection.Neighbourhood().Enabled, "to need a vertex")
	h.navigator.GoToVertex(4)
	h.HandleKey("Ctrl+K")
	h.expect(showsVertices(3, 4, 5), "one step")
	isFitted := func() bool { return h.camera.Pose() == h.viewport.FitPose(h.camera.Pose()) }
	h.expect(isFitted(), "the neighbourhood to fill the pane")
	h.HandleKey("]")
	h.navigator.GoToVertex(1)
	h.expect(showsVertices(0, 1, 2, 3), "two steps from the next")
	h.HandleEscape()
	h.selectConstruction("moment")
	h.expect(showsVertices(0, 1, 2, 3), "the same in another drawing, with nothing selected")
	h.navigator.GoToVertex(8)
	h.runActions(h.editor.Delete)
	h.expect(showsVertices(0, 1, 2, 3, 4, 5, 6, 7), "everything once its centre is gone")
	h.expect(isFitted(), "the whole drawing in view again")
}

func TestAutoRotateRepaintsNoPanelAndStopsOnDrag(t *testing.T) {
	h := startApp(t, "gen:petersen")
	h.runActions(func() { h.HandleKey("Q") })
	rotates := func() bool {
		h.Update(h.clock)
		before, changes := h.camera.Pose(), h.ChangeCount()
		h.clock = h.clock.Add(50 * time.Millisecond)
		return !h.Update(h.clock).IsZero() && h.camera.Pose().Azimuth != before.Azimuth && h.ChangeCount() == changes
	}
	h.expect(rotates(), "a rotation that repaints no panel")
	h.dialogs.ShowHelp()
	h.expect(!rotates(), "a pause under a dialog")
	h.HandleEscape()
	h.expect(rotates(), "the rotation to resume")
	h.gestures.Press(h.viewport.Main(), editor.PointerState{X: 5, Y: 5})
	h.gestures.Move(h.viewport.Main(), editor.PointerState{X: 90, Y: 40})
	h.expect(h.staysIdle(func() {}), "an idle app after a drag")
}

func TestSwitchToDrawingToScaleFindsBestView(t *testing.T) {
	h := startApp(t, "gen:petersen")
	top := func() { h.camera.SetNamedView("top") }
	h.runActions(top)
	h.selectConstruction("moment")
	h.expect(h.camera.Pose().Elevation == 90, "no best-view search for a stretched drawing")
	h.runActions(func() {
		h.specEditor.SelectConstruction("clear")
		top()
	})
	h.expect(h.camera.Pose().Elevation == 90, "no search once the user has chosen")
	h.selectConstruction("moment")
	h.selectConstruction("clear")
	best := scene.Build(h.store.Displayed().Drawing, h.viewport.MainOptions()).FindBestView(t.Context(),
		h.camera.Pose())
	h.expect(h.camera.Pose().Azimuth == best.Azimuth && h.camera.Pose().Elevation == best.Elevation, "the best view")
}

// staysIdle reports whether, after action, the viewer requests no frame, repaints no panel and rebuilds no scene.
func (h *appHarness) staysIdle(action func()) bool {
	changes, built := h.ChangeCount(), h.viewport.Main().Scene()
	action()
	return h.Update(h.clock).IsZero() && h.ChangeCount() == changes && h.viewport.Main().Scene() == built
}

func TestIdlingAndOrbitingRepaintNothing(t *testing.T) {
	for _, input := range []string{"gen:petersen", "gen:path:1", "no such file"} {
		h := startApp(t, input)
		h.expect(h.staysIdle(func() {}), "an idle app with "+input)
		h.expect(h.staysIdle(func() {
			h.gestures.Press(h.viewport.Main(), editor.PointerState{X: 5, Y: 5})
			h.gestures.Move(h.viewport.Main(), editor.PointerState{X: 90, Y: 40})
			h.gestures.Scroll(h.viewport.Main(), 5, 5, 2)
		}), "no repaint from an orbit of "+input)
	}
}

func TestPanelKeysCauseRepaint(t *testing.T) {
	h := startApp(t, "gen:path:3")
	for _, key := range []string{"L", "S", "H", "D", "M", "W", "O", "P", "/", "C", "Ctrl+D", "?", "Escape"} {
		before := h.ChangeCount()
		h.HandleKey(key)
		h.expect(h.ChangeCount() != before, "a repaint after "+key)
	}
}

func TestLegendClickAndConditionsSelectMembers(t *testing.T) {
	h := startApp(t, writeTempFile(t, "clubs.gml", clubsGML))
	h.runActions(func() { h.ShowAttribute(model.VertexSize, "club") })
	h.expect(h.settings.View().SizeAttribute == "" && strings.Contains(h.Notifier().Message().Text, `"club" is text`),
		"text to be rejected as a size")
	h.runActions(func() { h.ShowAttribute(model.VertexColour, "club") })
	main := h.viewport.Main()
	clickLastEntry := func() { h.viewport.SelectLegendMembers(main, main.Legend()[2]) }
	h.runActions(clickLastEntry)
	h.expect(slices.Equal(h.selection.IDs(), []string{"1", "3"}), "the members of the red club")
	h.runActions(clickLastEntry)
	h.expect(h.selection.IsEmpty(), "a second click to deselect")

	h.runActions(func() {
		h.Annotator().HighlightMatching("degree>1")
	}, func() { h.Annotator().HideMatching("club=red") })
	annotations := h.Annotator().All()
	h.expect(len(annotations) == 3 && annotations[0].ID == "2" && annotations[0].Highlight, "vertex 2 highlighted")
	h.expect(len(main.Scene().Balls) == 1, "two vertices hidden")
	h.runActions(func() { h.Annotator().HideMatching("club=green") })
	h.expect(strings.Contains(h.Notifier().Message().Text, `"club=green" matches nothing`), "an error")
}

func TestEnablingLabelsReportsMissingGlyph(t *testing.T) {
	path := filepath.Join(t.TempDir(), "edges.txt")
	if err := os.WriteFile(path, []byte("a b\nb c\u0378\n"), 0o600); err != nil {
		t.Fatal(err)
	}
	h := startApp(t, path)
	h.runActions(func() { h.HandleKey("L") })
	h.expect(strings.Contains(h.notifier.Message().Text, "U+0378"), "a note that names the character")
}

func TestBoxToggleOfFreeFormDrawingIsIndependent(t *testing.T) {
	h := startApp(t, "gen:petersen")
	h.selectConstruction("clear")
	countLines := func() int { return len(h.viewport.Main().Scene().Lines) }
	h.expect(countLines() == 0, "no box")
	h.runActions(func() { h.HandleKey("K") })
	h.expect(countLines() == 12 && h.camera.Pose() == h.viewport.FitPose(h.camera.Pose()), "a box within the pane")
	h.runActions(func() { h.HandleKey("K") })
	h.selectConstruction("moment")
	h.expect(h.settings.View().Show.Box && countLines() >= 12, "the box of another construction")
}

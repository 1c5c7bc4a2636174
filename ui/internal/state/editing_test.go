package state

import (
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"testing"

	"grid3d/algos"
	"grid3d/model"
	"grid3d/scene/figure"
	"grid3d/ui/internal/state/editor"
	"grid3d/ui/internal/state/export"
)

// formatTracks formats the displayed layout as "a b|c d".
func (h *appHarness) formatTracks() string {
	d := h.store.Displayed().Drawing
	var tracks []string
	for _, track := range d.Layout() {
		var ids []string
		for _, v := range track {
			ids = append(ids, d.Vertices[v].ID)
		}
		tracks = append(tracks, strings.Join(ids, " "))
	}
	return strings.Join(tracks, "|")
}

func (h *appHarness) countFaultyChartEdges() (count int) {
	for _, link := range h.viewport.Main().Chart().Edges {
		if link.Fault {
			count++
		}
	}
	return count
}

func openSquareWithLayout(t *testing.T, layout string) *appHarness {
	h := startApp(t, writeTempFile(t, "square.txt", "a b\nb c\nc d\nd a\n"))
	h.runActions(func() { h.files.OpenDropped(writeTempFile(t, "mine.tracks", layout)) })
	return h
}

func TestXCrossingIsMarkedAndRemovedByDrag(t *testing.T) {
	h := openSquareWithLayout(t, "a b\nc d\n")
	displayed := h.store.Displayed()
	h.expect(len(displayed.Faults()) == 1 && displayed.FaultKind(displayed.Faults()[0]) == "X-crossing",
		"an X-crossing")
	h.expect(h.settings.IsChartVisible() && h.countFaultyChartEdges() == 2 && !h.baseline.HasUnsavedWork(),
		"its edges in the 2D pane")

	rowCount := func() int { return len(h.layoutEditor.Chart().Y.Ticks) }
	h.layoutEditor.BeginDrag("d")
	h.runActions(func() { h.layoutEditor.DragTo(2, "") })
	h.expect(h.formatTracks() == "a b|c|d" && rowCount() == 3, "a new track in the spare row")
	h.runActions(func() { h.layoutEditor.DragTo(1, "c") }, h.layoutEditor.EndDrag)
	h.expect(h.formatTracks() == "a b|d c" && h.countFaultyChartEdges() == 0 && h.baseline.HasUnsavedWork(),
		"a crossing-free layout, unsaved")
	h.runActions(h.builder.Undo)
	h.expect(h.formatTracks() == "a b|c d" && !h.baseline.HasUnsavedWork(), "one undo step")
}

func TestVertexOfArcDiagramCanBeDraggedToNewTrack(t *testing.T) {
	h := startApp(t, "gen:complete:4")
	h.selectConstruction("book")
	h.expect(h.layoutEditor.Chart().ArcDiagram && !h.layoutEditor.CanDrag(), "no drag in a drawing without tracks")
	h.selectConstruction("bend2")
	h.expect(h.layoutEditor.Chart().ArcDiagram && h.layoutEditor.CanDrag(), "an arc diagram of one track")
	h.layoutEditor.BeginDrag("0")
	h.expect(len(h.layoutEditor.Chart().Y.Ticks) == 2, "rows for the spine and a new track")
	h.runActions(func() { h.layoutEditor.DragTo(1, "") }, h.layoutEditor.EndDrag)
	h.expect(strings.HasSuffix(h.formatTracks(), "|0"), "a second track: "+h.formatTracks())
}

func TestEndDragRemovesEmptyTrack(t *testing.T) {
	h := openSquareWithLayout(t, "a\nb\nc d\n")
	h.layoutEditor.BeginDrag("a")
	h.runActions(func() { h.layoutEditor.DragTo(1, "") })
	h.expect(h.formatTracks() == "|b a|c d", "the empty track to stay during the drag")
	h.runActions(h.layoutEditor.EndDrag, func() { h.editor.AddVertex("e") })
	h.expect(h.formatTracks() == "b a e|c d", "two tracks, which take a new vertex: "+h.formatTracks())
}

func TestTracksInheritsDisplayedLayoutUnlessManual(t *testing.T) {
	h, tracksConstruction := startApp(t, "gen:grid:4x4"), algos.DefaultForTracks()
	for _, name := range []string{"wrap", "pathwidth"} {
		h.selectConstruction(name)
		before := h.formatTracks()
		h.selectConstruction(tracksConstruction)
		h.expect(h.formatTracks() == before && !h.baseline.HasUnsavedWork(), "the layout of "+name)
	}
	h.selectConstruction("wrap")
	h.layoutEditor.BeginDrag(h.store.Document().Graph().ID(0))
	h.runActions(func() { h.layoutEditor.DragTo(99, "") }, h.layoutEditor.EndDrag)
	edited := h.store.Displayed().Drawing
	h.expect(h.store.Current().Construction == tracksConstruction, "a drag to select the tracks construction")
	h.selectConstruction("moment")
	h.expect(h.baseline.HasUnsavedWork(), "the layout to stay unsaved after the switch")
	h.selectConstruction(tracksConstruction)
	h.expect(reflect.DeepEqual(h.store.Displayed().Drawing.Layout(), edited.Layout()), "the manual layout again")
}

func TestLayoutFileSavesOnlyLayoutEdits(t *testing.T) {
	h, dir := openSquareWithLayout(t, "a b\nc d\n"), t.TempDir()
	h.layoutEditor.BeginDrag("c")
	h.runActions(func() { h.layoutEditor.DragTo(1, "") }, h.layoutEditor.EndDrag)
	h.runActions(h.files.SaveLayout, func() { h.acceptFileName(filepath.Join(dir, "first")) })
	text, _ := os.ReadFile(filepath.Join(dir, "first.tracks"))
	h.expect(strings.HasSuffix(string(text), "\na b\nd c\n") && !h.baseline.HasUnsavedWork(), "the layout, saved")

	h.runActions(func() { h.editor.AddVertex("e") }, h.files.Quit)
	h.answerQuestion("Save edits")
	h.runActions(func() { h.acceptFileName(filepath.Join(dir, "second.tracks")) })
	h.expect(h.baseline.HasUnsavedWork() && !h.files.HasQuit(), "the new vertex not to be lost")
}

func (h *appHarness) typeEdges(text string) {
	for _, char := range text {
		before, _ := h.edgeListEditor.Text()
		h.runActions(func() { h.edgeListEditor.SetText(before + string(char)) })
	}
}

func TestTypedEdgesUpdateNewGraph(t *testing.T) {
	h, path := startApp(t, "gen:petersen"), filepath.Join(t.TempDir(), "typed.json")
	size := func() string { return h.store.Document().SizeText() }
	h.runActions(h.files.NewGraph)
	h.expect(size() == "0 vertices, 0 edges" && h.workspace.ConsumeTypingRequest(), "an empty graph to type in")
	h.selectConstruction("tree")
	h.typeEdges("a b\nb-c-")
	parseErrors := h.edgeListEditor.ParseErrors()
	h.expect(size() == "3 vertices, 2 edges" && len(parseErrors) == 1 && parseErrors[0].Line == 2,
		"a path and a parse error")
	h.typeEdges("a")
	h.expect(len(h.store.Displayed().Drawing.Edges) == 3 && h.store.BuildError() != nil,
		"a cycle, drawn though refused")
	h.runActions(h.builder.Undo)
	text, _ := h.edgeListEditor.Text()
	h.expect(text == "a b" && h.store.Current().Construction == "tree", "one undo step per line: "+text)
	h.runActions(h.builder.Redo, h.files.Save, func() { h.acceptFileName(path) }, func() { h.files.Open(path) })
	text, _ = h.edgeListEditor.Text()
	h.expect(text == "a-b\nb-c\nc-a\n", "the saved graph as a text: "+text)

	before := h.store.Displayed().Drawing.Positions()
	h.typeEdges("c d")
	after := h.store.Displayed().Drawing.Positions()
	h.expect(len(after) == 4 && slices.Equal(after[:3], before), "the stored drawing to keep its positions")
}

func TestTypingKeepsLabelsAndAttributes(t *testing.T) {
	h := startApp(t, writeTempFile(t, "clubs.gml", clubsGML))
	before := h.store.Document().Graph()
	text, _ := h.edgeListEditor.Text()
	h.runActions(func() { h.edgeListEditor.SetText("") }, func() { h.edgeListEditor.SetText(text) })
	after := h.store.Document().Graph()
	h.expect(len(after.Attributes()) > 0 && reflect.DeepEqual(after.Attributes(), before.Attributes()), "attributes")
}

func TestFamilyDialogShowsPreviewOrError(t *testing.T) {
	h := startApp(t, "gen:path:3")
	h.runActions(h.OpenFamilyDialog, func() { h.families.SelectFamily("random") })
	h.expect(h.families.Preview().Image != nil && h.families.Preview().IsRandom, "a random graph")
	limits := h.families.Family().Parameters
	h.runActions(func() {
		h.families.SetParameter(0, limits[0].Min)
	}, func() { h.families.SetParameter(1, limits[1].Max) })
	h.runActions(h.families.Accept)
	h.expect(h.families.Preview().ErrorText != "" && h.dialogs.Top() == h.families, "an error for too many edges")

	h.runActions(func() {
		h.families.SelectFamily("cycle")
	}, func() { h.families.SetParameter(0, 9) }, h.families.NextSeed)
	h.expect(!h.families.Preview().IsRandom && h.families.Preview().SizeText == "9 vertices, 9 edges", "a cycle")
	h.runActions(func() { h.HandleKey("Enter") })
	h.expect(h.store.Document().Input() == "gen:cycle:9" && h.store.Current().Seed == 2, "the cycle to be opened")
}

func TestAnnotationsSurviveSwitchingUndoAndSaving(t *testing.T) {
	h, path := startApp(t, "gen:cycle:6"), filepath.Join(t.TempDir(), "marked.json")
	vertexCount := func() int { return len(h.viewport.Main().Scene().Balls) }
	for _, ends := range [][2]string{{"0", ""}, {"2", "3"}, {"4", ""}, {"5", ""}, {"5", ""}} {
		h.selection.Click(h.selection.FindItem(ends[0], ends[1]), true)
	}
	h.expect(h.selection.Details().Title.Text == "3 selected", "a second click to deselect")
	result := h.store.Displayed().Result
	h.runActions(func() { h.annotator.SetColour("#123456") }, func() { h.annotator.SetDash(model.Dotted) },
		h.annotator.ToggleHighlight, h.builder.Undo, h.builder.Redo)
	h.expect(h.store.Displayed().Result == result && h.annotator.IsHighlighted(), "no drawing to be made again")

	h.selection.Click(h.selection.FindItem("1", ""), false)
	h.runActions(func() { h.annotator.SetLabel("u") }, func() { h.annotator.SetLabel("u_1") }, h.builder.Undo)
	h.expect(len(h.annotator.All()) == 3, "one undo step per label")
	h.runActions(h.annotator.Hide)
	h.selectConstruction("moment")
	annotations := h.annotator.All()
	h.expect(vertexCount() == 5 && slices.Equal(h.store.Displayed().Drawing.Annotations, annotations),
		"the annotations in another drawing")

	h.runActions(h.files.Save, func() { h.acceptFileName(path) }, func() { h.files.Open(path) })
	h.expect(len(annotations) == 4 && slices.Equal(h.annotator.All(), annotations) && vertexCount() == 5,
		"the annotations in the file")
	h.runActions(func() { h.annotator.Unhide(h.annotator.Hidden()...) })
	h.expect(vertexCount() == 6 && h.baseline.HasUnsavedWork(), "the hidden vertex back")
}

func TestLabelDragMovesLabel(t *testing.T) {
	const labelSize = 13
	h := startApp(t, "gen:path:3")
	h.runActions(func() { h.HandleKey("L") })
	main := h.viewport.Main()
	labels := func() []figure.PlacedLabel {
		return figure.PlaceLabels(main.LabelPlacer(), main.Scene(), h.viewport.Projection(main), labelSize)
	}
	label, pose := labels()[0], h.camera.Pose()
	from := label.Bounds.Center()
	h.gestures.Press(main, editor.PointerState{X: from.X, Y: from.Y, LabelSize: labelSize})
	for _, offset := range []float64{10, 30} {
		h.runActions(func() { h.gestures.Move(main, editor.PointerState{X: from.X + offset, Y: from.Y + offset}) })
	}
	h.gestures.Release(editor.PointerState{})
	moved := labels()[0].Bounds.Center() // a placed label comes first
	h.expect(int(moved.X-from.X+0.5) == 30 && int(moved.Y-from.Y+0.5) == 30 && h.camera.Pose() == pose, "a move")
	h.runActions(h.builder.Undo)
	h.expect(len(h.annotator.All()) == 0, "one undo step")
}

func TestExportOptionsChangePreviewAndAreSaved(t *testing.T) {
	h, path := startApp(t, "gen:cycle:5"), filepath.Join(t.TempDir(), "figure.json")
	d := h.export
	h.selection.Click(h.selection.FindItem("1", ""), false)
	h.runActions(func() { h.annotator.SetLabel("v_1") }, h.ToggleSidePane, func() { h.navigator.Zoom(2) })
	h.runActions(func() { d.Open(".pdf") })
	for i, choose := range []func(){
		d.ToggleSideBySide, d.ToggleHighlight, d.ToggleMaths, func() { d.SetSerif(true) },
		func() { d.SetFontSize("14pt") }, func() { d.SetWidth("5cm") }, func() { h.settings.SetStyle(model.StyleInk) },
		func() { d.SetFrame(export.FrameLayout) }, func() { d.SetFrame(export.FrameAsOnScreen) },
	} {
		before := d.Preview()
		h.runActions(choose)
		if d.ErrorText() != "" || reflect.DeepEqual(before, d.Preview()) {
			t.Errorf("choice %d leaves the preview as it was; error %q", i, d.ErrorText())
		}
	}
	h.runActions(func() { d.SetWidth("5c") }, d.Export)
	h.expect(d.ErrorText() != "" && h.dialogs.Top() == d, "an error for the invalid length")
	h.expect(h.settings.Preferences().View.Style == model.StyleInk, "the ink style in the preferences")

	h.runActions(h.dialogs.Close, h.files.Save, func() { h.acceptFileName(path) })
	h = startApp(t, path)
	h.runActions(func() { h.export.Open(".pdf") })
	form := h.export.Form()
	h.expect(form.Width == "5cm" && form.FontSize == "14pt" && h.export.Frame() == export.FrameAsOnScreen,
		"the same form")
}

func TestSaveWritesBothPanes(t *testing.T) {
	h, path := startApp(t, "gen:cycle:5"), filepath.Join(t.TempDir(), "pair.json")
	right := h.store.Displayed().Drawing.Positions()
	h.runActions(h.ToggleSidePane, func() {
		h.specEditor.SelectConstruction("moment")
	}, h.files.Save, func() { h.acceptFileName(path) })
	h = startApp(t, path)
	h.expect(h.viewport.Side() != nil && slices.Equal(h.viewport.SideDrawing().Positions(), right),
		"both panes to reopen")
	h.runActions(h.ToggleSidePane, h.files.Save, func() { h.acceptFileName(path) })
	h.answerQuestion("Replace")
	h.expect(startApp(t, path).viewport.Side() == nil, "only the main pane")
}

func TestHighlightCycleIsOneUndoStep(t *testing.T) {
	h := startApp(t, "gen:cycle:6")
	h.selection.Click(h.selection.FindItem("0", ""), false)
	h.selection.Click(h.selection.FindItem("2", "3"), true)
	h.runActions(h.annotator.HighlightCycle)
	h.expect(len(h.annotator.All()) == 6 && h.selection.IsEmpty(), "all six edges")
	h.runActions(h.builder.Undo)
	h.expect(len(h.annotator.All()) == 0, "one undo step")
}

package state

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"grid3d/formats"
	"grid3d/ui/internal/state/dialog"
	"grid3d/ui/internal/state/document"
)

// ambiguousCSV has a first row that may be a header.
const ambiguousCSV = "Pupil,Tutor\nAnn,Bo\nBo,Cy\n"

func (h *appHarness) readOptionsDialog() *dialog.ReadOptionsDialog {
	h.t.Helper()
	d, ok := h.dialogs.Top().(*dialog.ReadOptionsDialog)
	h.expect(ok, "the read options dialog")
	return d
}

func (h *appHarness) edgeCount() int { return h.store.Document().Graph().Size() }

func TestAmbiguousFilePromptsOnceAndKeepsReadOptions(t *testing.T) {
	h, path := startApp(t, "gen:path:9"), writeTempFile(t, "pairs.csv", ambiguousCSV)
	h.runActions(func() { h.files.OpenDropped(path) })
	attempt, _ := h.readOptionsDialog().Attempt()
	h.expect(len(attempt.Warnings) > 0 && h.readOptionsDialog().Lines()[1] == "Ann,Bo" &&
		h.readOptionsDialog().Thumbnail() != nil, "a preview")
	h.runActions(h.HandleEscape)
	h.expect(h.edgeCount() == 8 && h.dialogs.Top() == nil, "Cancel to keep the drawing")

	h.runActions(func() { h.files.Open(path) }, func() {
		h.readOptionsDialog().ChangeOverrides(func(o *dialog.ReadOverrides) { o.Header = "no" })
		h.readOptionsDialog().Accept() // before it has been read again
	})
	h.expect(h.edgeCount() == 3 && h.dialogs.Top() == nil, "the first row as an edge")
	h.expect(os.WriteFile(path, []byte(ambiguousCSV+"Cy,Di\n"), 0o600) == nil, "a longer file")
	h.waitUntil("a reload with the same choices", func() bool { return h.edgeCount() == 4 })

	h.runActions(func() { h.editor.AddVertex("") }, h.files.ReadAs)
	h.expect(h.readOptionsDialog().Overrides().Header == "no", "the choices to be shown again")
	h.runActions(func() {
		h.readOptionsDialog().ChangeOverrides(func(o *dialog.ReadOverrides) { o.Header = "yes" })
	}, h.readOptionsDialog().Accept)
	h.answerQuestion("Discard edits")
	h.expect(h.edgeCount() == 3, "the first row as a header")
}

func TestUnparsableStdinCanBeReadWithOtherOptions(t *testing.T) {
	h := startApp(t, "gen:path:9")
	options := formats.Options{Stdin: strings.NewReader("1 2\n2 3\n"), Format: "graphml"}
	h.runActions(func() {
		h.files.StartOpen(document.OpenRequest{Input: "-", ReadOptions: options})
	}, func() { h.readOptionsDialog().Accept() })
	attempt, _ := h.readOptionsDialog().Attempt()
	h.expect(attempt.Err != nil && h.edgeCount() == 8, "the error, and nothing opened")
	h.runActions(func() {
		h.readOptionsDialog().ChangeOverrides(func(o *dialog.ReadOverrides) { o.Format = "edgelist" })
	}, h.readOptionsDialog().Accept)
	h.expect(h.edgeCount() == 2 && h.store.Document().Name() == "standard input", "the graph")
}

func TestOpenReportsUnrecoverableParseError(t *testing.T) {
	h, validPath := startApp(t, "gen:path:9"), writeTempFile(t, "good.gml", clubsGML)
	missing := filepath.Join(t.TempDir(), "missing")
	for _, request := range []document.OpenRequest{
		{Input: missing}, {Input: t.TempDir()}, {Input: writeTempFile(t, "empty", "")}, {Input: "gen:nothing"},
		{Input: validPath, PointsPath: missing},
	} {
		h.runActions(h.notifier.Dismiss, func() { h.files.StartOpen(request) })
		h.expect(h.dialogs.Top() == nil && h.notifier.Message().IsError, "an error for "+request.Input)
	}
}

func TestPasteOpensTextAfterConfirmation(t *testing.T) {
	h := startApp(t, "gen:path:9")
	paste := func(text string) {
		h.UseClipboard(func() string { return text })
		h.runActions(func() { h.HandleKey("Ctrl+V") })
	}
	h.runActions(func() { h.editor.AddVertex("") })
	paste(" \n")
	h.expect(h.dialogs.Top() == nil, "nothing to ask")
	paste("graph { a -- b -- c }")
	h.answerQuestion("Discard edits")
	h.expect(h.edgeCount() == 2 && h.Title() == "pasted text – grid3d" && len(h.settings.RecentFiles()) == 0,
		"the text")
	paste("file://" + writeTempFile(t, "clubs.gml", clubsGML) + "\r\n")
	h.expect(h.store.Document().Name() == "clubs.gml", "a copied file")
	paste("graph { a -- ")
	attempt, _ := h.readOptionsDialog().Attempt()
	h.expect(strings.HasPrefix(attempt.Err.Error(), "pasted text: "), "an error that names it")
}

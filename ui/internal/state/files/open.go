package files

import (
	"errors"
	"fmt"
	"net/url"
	"path/filepath"
	"strings"

	"grid3d/formats"
	"grid3d/ui/internal/state/dialog"
	"grid3d/ui/internal/state/document"
	"grid3d/ui/internal/state/task"
)

// PromptToOpen shows the Open dialog.
func (m *Manager) PromptToOpen() {
	m.deps.Dialogs.ChooseFile(dialog.FileRequest{
		Title: "Open a graph or a drawing", ButtonLabel: "Open",
		SuggestedPath: m.deps.Writer.StartDir(m.deps.Store.Document()),
		Placeholder:   "file name", RecentFiles: m.deps.Settings.RecentFiles(),
	}, m.openChosenFile)
}

// openChosenFile opens path. If it is a recent file, the table of vertices that it was read with is joined again.
func (m *Manager) openChosenFile(path string) {
	tablePath := m.deps.Settings.FindRecentVertexTable(path)
	if tablePath == "" {
		m.OpenDropped(path)
	} else if statFile(tablePath) != (fileStamp{}) {
		m.openWithTables([]string{path}, []string{tablePath})
	} else {
		m.deps.Settings.AddRecentFile(path, "")
		m.deps.Notifier.ShowError(fmt.Errorf("%s was read with the vertices in %s, which is missing; open it again "+
			"to read it alone", filepath.Base(path), tablePath))
	}
}

// OpenPasted parses text as a graph; or, if text is only the path of a file or the name of a family, opens that.
func (m *Manager) OpenPasted(text string) {
	name := strings.TrimSpace(text)
	if parsedURL, err := url.Parse(name); err == nil && parsedURL.Scheme == "file" {
		name = parsedURL.Path
	}
	isSingleLine := !strings.Contains(name, "\n")
	switch {
	case name == "":
		m.deps.Notifier.ShowInfo("There is no text to paste")
	case isSingleLine && strings.HasPrefix(name, formats.FamilyPrefix):
		m.Open(name)
	case isSingleLine && filepath.IsAbs(name) && statFile(name) != fileStamp{}:
		m.OpenDropped(name)
	default:
		m.confirmAndOpen(document.NewTextRequest(text))
	}
}

// Open replaces the document with input, a path or a family, first asking about unsaved edits.
func (m *Manager) Open(input string) { m.confirmAndOpen(document.OpenRequest{Input: input}) }

func (m *Manager) confirmAndOpen(request document.OpenRequest) {
	seed := m.deps.Store.Current().Seed
	request.ReadOptions.Seed, request.Spec.Seed = seed, seed
	m.ConfirmDiscardAll("open "+request.Name(), func() { m.StartOpen(request) })
}

// OpenGraphAt opens another graph of a file that contains several. number is 1-based.
func (m *Manager) OpenGraphAt(number int) {
	request := m.deps.Store.Document().OpenRequest()
	request.Spec, request.ReadOptions.GraphIndex = m.deps.Store.Current(), number
	request.PointsPath, request.DecompositionPath, request.TracksPath = "", "", ""
	m.ConfirmDiscardAll("open another graph", func() { m.startRead(request, reasonOtherGraph) })
}

// StartOpen opens request without asking about unsaved edits. The current drawing stays until reading succeeds. If the
// input has warnings or a parse error, the read options dialog opens.
func (m *Manager) StartOpen(request document.OpenRequest) {
	m.startRead(request.WithBufferedInput(), reasonNewInput)
}

// readReason is why an input is read. The read options dialog opens only for reasonNewInput.
type readReason uint8

const (
	reasonNewInput readReason = iota
	reasonOtherGraph
	reasonFileChanged
)

func (m *Manager) startRead(request document.OpenRequest, reason readReason) {
	baseline := m.deps.Baseline
	docBefore, viewBefore := baseline.Document(), m.deps.Settings.DocumentView()
	m.deps.Tasks.Start(task.OpenSlot, "Reading "+request.Name(), func(t *task.Task) error {
		stamps, withProgress := statInputs(request), request
		withProgress.ReadOptions.OnProgress = t.ReportFraction
		result, err := withProgress.Read(t.Context())
		showResult := func(request document.OpenRequest, result document.ReadResult) {
			proceed := func() { m.showResult(request, result, stamps) }
			switch {
			case reason == reasonFileChanged:
				m.confirmReload(request, result, stamps.graph)
			case baseline.Document().Diff(docBefore) == 0 && m.deps.Settings.DocumentView() == viewBefore:
				proceed()
			default: // the user edited the document during the read
				m.ConfirmDiscardAll("open "+request.Name(), proceed)
			}
		}
		isAmbiguous := len(result.Warnings) > 0 || errors.As(err, new(document.InputError))
		if isAmbiguous && reason == reasonNewInput && t.Context().Err() == nil && request.HasText() {
			t.Post(func() {
				m.promptForReadOptions(request, &dialog.ReadAttempt{ReadResult: result, Err: err}, showResult)
			})
			return nil
		}
		if err == nil {
			t.Post(func() { showResult(request, result) })
		}
		return err
	})
}

// showResult draws result, which was read from inputs that had the given stamps.
func (m *Manager) showResult(request document.OpenRequest, result document.ReadResult, stamps inputStamps) {
	m.deps.Notifier.ShowInfo("%s", strings.Join(result.Notes, "\n"))
	m.deps.Builder.Open(result.Spec, func() {
		m.resetForDocument(result.Spec.Document, request, stamps)
		m.openSideFile(result.Spec.Document)
	})
}

// resetForDocument clears the state of the previous document, and applies the view that was saved with doc. It watches
// the inputs of request whose stamps are not zero.
func (m *Manager) resetForDocument(doc *document.Document, request document.OpenRequest, stamps inputStamps) {
	m.savePath, m.watched, m.inputFile = "", request, inputState{stamps.graph, fileView(doc)}
	m.tableStamps = map[string]fileStamp{}
	if stamps.table != (fileStamp{}) {
		m.tableStamps[request.ReadOptions.VerticesPath] = stamps.table
	}
	clear(m.stamps)
	clear(m.views)
	m.restartWatcher()
	m.deps.Camera.Reset()
	m.deps.Settings.ResetGraphSpecific()
	if view := m.inputFile.view; view != nil {
		m.deps.Settings.OverrideView(*view)
		m.deps.Camera.Restore(view.Camera)
	}
	if doc.IsFile() {
		m.deps.Settings.AddRecentFile(doc.Input(), doc.VerticesPath())
	}
}

// CanReadAs reports whether the open graph was read from a file, standard input or pasted text.
func (m *Manager) CanReadAs() bool {
	doc := m.deps.Store.Document()
	return doc.IsFile() || doc.Input() == "-" && !doc.IsBlank() && doc.Link() == nil
}

// ReadAs opens the read options dialog for the current input.
func (m *Manager) ReadAs() {
	request := m.deps.Store.Document().OpenRequest()
	if !request.HasText() {
		m.deps.Notifier.ShowInfo("There is no file to read again")
		return
	}
	stamps := statInputs(request)
	request.Spec.Seed = m.deps.Store.Current().Seed
	m.promptForReadOptions(request, nil, func(request document.OpenRequest, result document.ReadResult) {
		m.ConfirmDiscardAll("read it again", func() { m.showResult(request, result, stamps) })
	})
}

func (m *Manager) promptForReadOptions(
	request document.OpenRequest, initialAttempt *dialog.ReadAttempt, onAccept func(document.OpenRequest,
		document.ReadResult),
) {
	m.deps.Notifier.Dismiss()
	dialog.OpenReadOptions(m.changes, m.deps.Tasks, m.deps.Dialogs, dialog.ReadOptionsRequest{
		Input: request, InitialAttempt: initialAttempt, Style: m.deps.Settings.View().Style,
		OnAccept: func(request document.OpenRequest, result document.ReadResult) {
			result.Notes = nil // the dialog has shown them
			onAccept(request, result)
		},
	})
}

// OpenRecovered opens a recovered document, which has no file to watch. onOpen is called once it is displayed.
func (m *Manager) OpenRecovered(spec document.DrawingSpec, onOpen func()) {
	m.deps.Builder.Open(spec, func() {
		m.resetForDocument(spec.Document, document.OpenRequest{}, inputStamps{})
		onOpen()
	})
}

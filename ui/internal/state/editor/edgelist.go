package editor

import (
	"fmt"
	"strings"

	"grid3d/ui/internal/state/document"
	"grid3d/ui/internal/state/session"
)

// The limits of an editable edge list, which is parsed again at every keystroke.
const (
	MaxEdgeListElements = 5000 // vertices and edges
	MaxEdgeListLength   = 200_000
)

// EdgeListEditor edits the graph as a text of edges. The text is stored in the document, so undo restores it too.
type EdgeListEditor struct {
	store      *session.Store
	specEditor *session.SpecEditor

	// Cached, since computing them from the requested document takes linear time.
	cachedDocument *document.Document
	list           *document.EdgeList // nil if the graph exceeds the limits
	parseErrors    []document.ParseError
}

// NewEdgeListEditor returns an editor of store's graph.
func NewEdgeListEditor(store *session.Store, specEditor *session.SpecEditor) *EdgeListEditor {
	return &EdgeListEditor{store: store, specEditor: specEditor}
}

// Text returns the typed text, or else the graph's edge list. ok is false if the graph exceeds the limits.
func (e *EdgeListEditor) Text() (text string, ok bool) {
	e.refreshCache()
	if e.list == nil {
		return "", false
	}
	return e.list.Text(), true
}

// ParseErrors lists the syntax errors in Text.
func (e *EdgeListEditor) ParseErrors() []document.ParseError {
	e.refreshCache()
	return e.parseErrors
}

func (e *EdgeListEditor) refreshCache() {
	doc := e.store.Requested().Document
	if doc == e.cachedDocument {
		return
	}
	e.cachedDocument, e.list, e.parseErrors = doc, nil, nil
	if g := doc.Graph(); doc.IsTyped() {
		e.list = doc.EdgeList()
		_, e.parseErrors = e.list.Parse()
	} else if g.Order()+g.Size() <= MaxEdgeListElements {
		if list := doc.EdgeList(); len(list.Text()) <= MaxEdgeListLength {
			e.list = list
		}
	}
}

// SetText replaces the text and draws its graph. Consecutive edits that keep the line count are one undo step.
func (e *EdgeListEditor) SetText(text string) {
	if previous, ok := e.Text(); !ok || text == previous {
		return
	}
	list := e.list.WithText(text)
	e.specEditor.EditSpec(fmt.Sprint("typing ", strings.Count(text, "\n")), func(spec *document.DrawingSpec) {
		*spec = spec.ForGraphEdit()
		doc, stored := spec.Document.WithEdgeList(list), spec.Document.StoredDrawing()
		if stored != nil {
			stored = document.AdaptDrawing(stored, doc.Graph())
		}
		if doc.Input() == "" {
			doc = doc.WithInput("-", document.NewBlankRequest().Name())
		}
		spec.Document = doc.WithStored(stored)
	})
}

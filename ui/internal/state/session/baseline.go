package session

import (
	"slices"

	"grid3d/model"
	"grid3d/ui/internal/state/document"
	"grid3d/ui/internal/state/settings"
	"grid3d/ui/internal/state/task"
)

// Baseline records what the files contain that were written since the document was opened, and computes the unsaved
// work by comparing the document with them.
type Baseline struct {
	settings *settings.Settings
	store    *Store

	files     *task.Value[*[]savedFile] // in the order of writing; each change makes a new slice
	replacing task.Event[Replacement]

	// The comparison takes linear time, so its result is cached for as long as its inputs are the same.
	cacheKey baselineInputs
	unsaved  document.Components
}

type savedFile struct {
	path string
	document.Snapshot
}

type baselineInputs struct {
	document *document.Document
	view     model.View
	files    *[]savedFile
}

// Replacement is a request to confirm an action that would replace part of the user's work.
type Replacement struct {
	Components document.Components // those that would be replaced
	Proceed    func()              // runs the action
}

// NewBaseline returns a baseline without files, which is cleared whenever store opens a document.
func NewBaseline(changes *task.ChangeCounter, viewSettings *settings.Settings, store *Store) *Baseline {
	b := &Baseline{settings: viewSettings, store: store, files: task.NewValue(changes, new([]savedFile))}
	store.opened.Subscribe(func() { b.files.Set(new([]savedFile)) })
	return b
}

// OnReplace subscribes handler to replacements. The action runs only if, and when, handler calls Proceed.
func (b *Baseline) OnReplace(handler func(Replacement)) { b.replacing.Subscribe(handler) }

// confirmReplacement calls apply, which makes next the document. If next replaces any of the user's work, the
// OnReplace handler decides; apply is then skipped if another revision was requested meanwhile, since next would lack
// it.
func (b *Baseline) confirmReplacement(next *document.Document, apply func()) {
	requested := b.store.requested.Get()
	replaced := b.Document().ReplacedBy(next)
	if replaced == 0 || next.Source() != b.store.Document().Source() { // an open asks its own question
		apply()
		return
	}
	b.replacing.Emit(Replacement{Components: replaced, Proceed: func() {
		if b.store.requested.Get() == requested {
			apply()
		}
	}})
}

// HasUnsavedWork reports whether the user has made anything that no file contains.
func (b *Baseline) HasUnsavedWork() bool { return b.Unsaved() != 0 }

// Record stores that the file at path contains snapshot.
func (b *Baseline) Record(path string, snapshot document.Snapshot) {
	b.Remove(path)
	b.files.Set(new(append(slices.Clip(*b.files.Get()), savedFile{path, snapshot})))
}

// Remove marks the content of the file at path as unknown.
func (b *Baseline) Remove(path string) {
	b.files.Set(new(slices.DeleteFunc(slices.Clone(*b.files.Get()), func(f savedFile) bool { return f.path == path })))
}

// Find returns what the file at path contains, if that is known.
func (b *Baseline) Find(path string) (document.Snapshot, bool) {
	for _, file := range *b.files.Get() {
		if file.path == path {
			return file.Snapshot, true
		}
	}
	return document.Snapshot{}, false
}

// Document returns the document with every edit, including a pending one.
func (b *Baseline) Document() *document.Document {
	if b.store.HasPendingEdit() {
		return b.store.requested.Get().Document
	}
	return b.store.Document()
}

// Unsaved returns the components of the user's work that no file contains.
func (b *Baseline) Unsaved() document.Components {
	inputs := baselineInputs{b.Document(), b.settings.DocumentView(), b.files.Get()}
	if inputs != b.cacheKey {
		b.cacheKey, b.unsaved = inputs, computeUnsaved(inputs.document, inputs.view, *inputs.files)
	}
	return b.unsaved
}

// computeUnsaved looks for edited positions and an edited layout in every file, since one file cannot contain both.
// Every drawing file has the other components, so those are compared with the last one written from doc's source (or
// else with that source), and with the files that were recorded after it.
func computeUnsaved(doc *document.Document, view model.View, files []savedFile) document.Components {
	const inEveryDrawing = document.GraphComponent | document.AnnotationsComponent | document.ViewComponent
	unsaved := doc.Diff(doc.Source())&inEveryDrawing | document.ViewComponent.If(!matchesSourceView(doc, view))
	manual := document.PositionsComponent.If(doc.EditedPositions() != nil) |
		document.LayoutComponent.If(doc.EditedLayout() != nil)
	var contained document.Components
	for _, file := range files {
		if !file.LayoutOnly && file.Spec.Document.Source() == doc.Source() {
			undone := file.HasEditedPositions() && doc.EditedPositions() == nil
			unsaved = inEveryDrawing | document.PositionsComponent.If(undone)
		}
		inFile := file.Contains(doc, view)
		unsaved &^= inFile & inEveryDrawing
		contained |= inFile
	}
	return unsaved | manual&^contained
}

// matchesSourceView compares view with that of the file that doc was read from. If the file has none, only the
// settings that belong to one graph count: the preferences keep the others.
func matchesSourceView(doc *document.Document, view model.View) bool {
	if stored := doc.Source().StoredDrawing(); stored != nil && stored.View != nil {
		return document.EqualViews(*stored.View, view)
	}
	return document.EqualViews(settings.ClearGraphSpecific(view), view) ||
		doc.Link() != nil && document.EqualViews(doc.Link().View, view)
}

// CaptureDisplayed returns a snapshot of the displayed drawing. If that is not a drawing of the edited graph, the
// snapshot has a placeholder drawing, so that no vertex or edge is lost. The snapshot of a preview has no drawing, so
// writing it runs the construction to its end.
func (b *Baseline) CaptureDisplayed() document.Snapshot {
	snapshot := document.Snapshot{Spec: b.store.Current(), Drawing: b.store.Displayed().Drawing}
	doc := b.Document()
	if g := doc.Graph(); doc != snapshot.Spec.Document || len(snapshot.Drawing.Vertices) != g.Order() {
		snapshot.Spec = newPlaceholderSpec(doc, snapshot.Drawing)
		snapshot.Drawing = snapshot.Spec.Document.StoredDrawing()
	} else if b.store.Displayed().IsPreview {
		snapshot.Drawing = nil
	}
	return snapshot
}

// Capture returns a snapshot that contains as many of components as one file can, preferring the displayed drawing.
func (b *Baseline) Capture(components document.Components) document.Snapshot {
	displayed, doc := b.CaptureDisplayed(), b.Document()
	manual := components & (document.PositionsComponent.If(doc.EditedPositions() != nil) | document.LayoutComponent)
	switch {
	case manual == 0 || displayed.Contains(doc, model.View{}).Has(manual):
		return displayed
	case manual.Has(document.PositionsComponent):
		return document.Snapshot{Spec: document.DrawingSpec{Document: doc}, Drawing: doc.StoredDrawing()}
	default:
		return doc.LayoutSnapshot()
	}
}

// newPlaceholderSpec returns a spec that displays doc without running a construction: its stored drawing, or else
// displayed adapted to its graph.
func newPlaceholderSpec(doc *document.Document, displayed *model.Drawing) document.DrawingSpec {
	if doc.IsStoredGenerated() {
		doc = doc.WithStored(document.AdaptDrawing(displayed, doc.Graph()))
	}
	return document.DrawingSpec{Document: doc}
}

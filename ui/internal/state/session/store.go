// Package session holds the open document, independently of how it is rendered. Each of its types depends only on
// those listed before it:
//
//   - [Store] has the requested and the displayed drawing, and the undo history.
//   - [Applicability] computes which constructions refuse the graph, and which are suggested.
//   - [Baseline] computes the unsaved work, and guards against its replacement.
//   - [Builder] draws and verifies the requested revision in the background.
//   - [SpecEditor] and [DrawingEditor] turn the user's edits into revisions.
//   - [ConstructionSearch] is the search field of the list of constructions.
package session

import (
	"errors"
	"maps"

	"grid3d/algos"
	"grid3d/algos/verify"
	"grid3d/model"
	"grid3d/scene"
	"grid3d/ui/internal/state/document"
	"grid3d/ui/internal/state/task"
)

// revision is a spec with its metadata in the undo history.
type revision struct {
	document.DrawingSpec
	merges       bool                      // it replaces the previous revision, as during a slider drag
	mergeKey     string                    // the option that was set, or the key of a sequence of edits
	cachedResult *document.VerifiedDrawing // a search's result, which is expensive to recompute
	base         *revision                 // the revision whose drawing this one re-annotates, or nil
	followUp     *revision                 // requested once this revision is displayed
	onOpen       func()                    // called once, when it is first displayed
	onDisplay    func()                    // called once, after the OnDraw handlers
	addsEdge     bool                      // the edit adds an edge, and is reverted if it is refused
}

// cloneSpec returns a copy of rev's spec that shares no mutable state with it.
func (rev *revision) cloneSpec() document.DrawingSpec {
	spec := rev.DrawingSpec
	spec.Settings = maps.Clone(spec.Settings)
	return spec
}

// baseRevision returns the revision that built rev's drawing, which later revisions may have annotated.
func (rev *revision) baseRevision() *revision {
	if rev.base != nil {
		return rev.base
	}
	return rev
}

// Change describes how a new drawing differs from the one before.
type Change struct {
	OnOpen              func() // not nil for the first drawing of an opened document; one OnDraw handler must call it
	ConstructionChanged bool
	GraphChanged        bool
	AnnotationsOnly     bool // only the annotations differ

	PreviousSource *document.Document // the Source of the document before
}

// Store holds the requested revision, the current one with its drawing, and the undo history.
type Store struct {
	tasks *task.Runner

	requested, current *task.Value[*revision]
	displayed          *task.Value[document.VerifiedDrawing]
	buildError         *task.Value[*BuildError]
	lastFreeDrawing    *task.Value[*model.Drawing]
	history            *history

	drawn            task.Event[Change]
	verified, opened task.Signal
}

// NewStore returns a store with an empty document.
func NewStore(changes *task.ChangeCounter, tasks *task.Runner) *Store {
	empty := &revision{DrawingSpec: document.DrawingSpec{
		Document: document.New(model.NewGraph(0, nil)), Construction: algos.Default,
	}}
	return &Store{
		tasks:           tasks,
		requested:       task.NewValue(changes, empty),
		current:         task.NewValue(changes, empty),
		displayed:       task.NewValue(changes, document.NewUnverified(&model.Drawing{})),
		buildError:      task.NewValue[*BuildError](changes, nil),
		lastFreeDrawing: task.NewValue[*model.Drawing](changes, nil),
		history:         newHistory(changes, empty),
	}
}

// OnDraw subscribes handler to changes of the displayed drawing.
func (s *Store) OnDraw(handler func(Change)) { s.drawn.Subscribe(handler) }

// OnVerify subscribes handler to the arrival of the displayed drawing's report, if that is computed afterwards.
func (s *Store) OnVerify(handler func()) { s.verified.Subscribe(handler) }

// Requested returns the spec that the user last requested. It differs from Current during a build or after a refusal.
func (s *Store) Requested() document.DrawingSpec { return s.requested.Get().cloneSpec() }

// Current returns the spec of the displayed drawing.
func (s *Store) Current() document.DrawingSpec { return s.current.Get().cloneSpec() }

// Document returns the document of Current.
func (s *Store) Document() *document.Document { return s.current.Get().Document }

// Displayed returns the finished drawing, a running search's best so far, or a preview.
func (s *Store) Displayed() document.VerifiedDrawing { return s.displayed.Get() }

// CheckFinished returns an error if the displayed drawing is a preview, which must not be exported or edited.
func (s *Store) CheckFinished() error {
	switch {
	case !s.Displayed().IsPreview:
		return nil
	case s.tasks.IsRunning(task.BuildSlot):
		return errors.New("this is an unverified preview: wait for the drawing, or press Stop to finish it early")
	default:
		return errors.New("this is an unverified preview: draw it again, or choose another construction")
	}
}

// LastDrawing returns the last drawing of the open graph that was not made on given points, or nil.
func (s *Store) LastDrawing() *model.Drawing {
	d := s.lastFreeDrawing.Get()
	if d == nil || len(d.Vertices) != s.Requested().Document.Graph().Order() {
		return nil
	}
	return d
}

// BuildError returns a copy of the error from building Requested, or nil if there is none.
func (s *Store) BuildError() *BuildError {
	if buildError := s.buildError.Get(); buildError != nil {
		return new(*buildError)
	}
	return nil
}

// BuildError describes why the requested spec cannot be drawn.
type BuildError struct {
	Text        string
	Alternative string       // a construction to try instead, or ""
	Offending   *scene.Focus // the part of the displayed drawing that causes the refusal, or nil
}

// ReloadSpec returns the spec with which to redraw the graph after its file has changed.
func (s *Store) ReloadSpec() document.DrawingSpec {
	spec := s.Current()
	if requested := s.Requested(); requested.UsesPrevious() && requested.Document.Graph() == spec.Document.Graph() {
		spec = requested // the change may make the refused construction applicable
	}
	spec.Document = spec.Document.WithPreviousFrom(s.Current(), s.Displayed())
	return spec
}

// HasPendingEdit reports whether an edit is not displayed yet, so that another edit would not include it.
func (s *Store) HasPendingEdit() bool {
	requested, current := s.requested.Get(), s.current.Get()
	return requested != current && requested != s.history.head && requested.onOpen == nil &&
		s.tasks.IsRunning(task.BuildSlot) &&
		requested.Document.Diff(current.Document) != 0
}

// AfterPendingEdit calls onDisplay as soon as the last edit is displayed, and never if that edit is abandoned.
func (s *Store) AfterPendingEdit(onDisplay func()) {
	if s.HasPendingEdit() {
		s.requested.Get().onDisplay = onDisplay
	} else {
		onDisplay()
	}
}

// CanUndo reports whether there is a revision to undo.
func (s *Store) CanUndo() bool { return s.history.undo.Len() > 0 || s.HasPendingEdit() }

// CanRedo reports whether there is a revision to redo.
func (s *Store) CanRedo() bool { return s.history.redo.Len() > 0 && !s.HasPendingEdit() }

// Revert resets the requested spec to the displayed one, and clears the build error.
func (s *Store) Revert() {
	s.setRequested(s.current.Get())
	s.history.seek(s.current.Get())
}

// forkRequested returns a new revision initialised from the requested one.
func (s *Store) forkRequested() *revision {
	// the document may not be displayed yet
	next := &revision{DrawingSpec: s.Requested(), onOpen: s.requested.Get().onOpen}
	if next.onOpen == nil {
		next.Document = next.Document.WithPreviousFrom(s.Current(), s.Displayed())
	}
	return next
}

// setRequested makes next the requested revision, and clears the build error.
func (s *Store) setRequested(next *revision) {
	s.requested.Set(next)
	s.buildError.Set(nil)
}

// setBuildError records why the requested revision cannot be drawn.
func (s *Store) setBuildError(buildError *BuildError) { s.buildError.Set(buildError) }

// setReport attaches report to the displayed drawing.
func (s *Store) setReport(report *verify.Report) {
	s.displayed.Modify(func(displayed *document.VerifiedDrawing) { displayed.Report = report })
	s.verified.Emit()
}

// markOpened makes the current revision the first of a new document.
func (s *Store) markOpened() {
	s.history.reset(s.current.Get())
	s.opened.Emit()
}

// commit makes next the current revision, displays its drawing and notifies the OnDraw handlers.
func (s *Store) commit(next *revision, displayed document.VerifiedDrawing) {
	before := s.current.Get()
	change := Change{
		OnOpen:              next.onOpen,
		ConstructionChanged: next.Construction != before.Construction,
		GraphChanged:        next.Document.Graph() != before.Document.Graph(),
		AnnotationsOnly: next != before && next.baseRevision() == before.baseRevision() &&
			displayed.Report == s.Displayed().Report,

		PreviousSource: before.Document.Source(),
	}
	displayed = displayed.WithAnnotations(next.Document.Annotations())
	next.onOpen = nil
	s.current.Set(next)
	s.displayed.Set(displayed)
	s.history.record(next)
	if entry, _ := next.CatalogueEntry(); !entry.UsesPoints && !displayed.IsPreview {
		s.lastFreeDrawing.Set(displayed.Drawing)
	}
	s.drawn.Emit(change)
	if onDisplay := next.onDisplay; onDisplay != nil {
		next.onDisplay = nil
		onDisplay()
	}
}

package session

import (
	"context"
	"errors"
	"time"

	"grid3d/algos"
	"grid3d/algos/verify"
	"grid3d/internal/english"
	"grid3d/model"
	"grid3d/scene"
	"grid3d/ui/internal/message"
	"grid3d/ui/internal/state/document"
	"grid3d/ui/internal/state/task"
)

// A search's intermediate drawing is verified only if it has at most maxPreviewEdgesVerified edges.
const maxPreviewEdgesVerified = 3000

// An edit of a graph with at most maxSynchronousElements vertices and edges is drawn synchronously. That takes a frame
// or two, and the next edit need not wait.
const maxSynchronousElements = 1000

// Two previews are at least previewIntervalPerElement apart for each vertex and edge, so that a software renderer can
// finish each picture.
const previewIntervalPerElement = 10 * time.Microsecond

// Builder draws and verifies the revisions that are requested, and commits the results to the Store.
type Builder struct {
	tasks    *task.Runner
	notifier *task.Notifier
	store    *Store

	rejection rejectionMessage
	refused   task.Event[bool]
}

// NewBuilder returns a builder of store's revisions.
func NewBuilder(tasks *task.Runner, notifier *task.Notifier, store *Store) *Builder {
	return &Builder{tasks: tasks, notifier: notifier, store: store}
}

// OnRefusal subscribes handler to refusals of the requested construction. hasOffending is true if the refusal names a
// part of the displayed drawing.
func (b *Builder) OnRefusal(handler func(hasOffending bool)) { b.refused.Subscribe(handler) }

// Open draws a document that has been read. When it is first displayed, the history is reset and onOpen is called.
func (b *Builder) Open(spec document.DrawingSpec, onOpen func()) {
	b.Reload(spec, func() {
		b.store.markOpened()
		onOpen()
	})
}

// Reload is Open for a document that was read again. It keeps the history, and is an undo step.
func (b *Builder) Reload(spec document.DrawingSpec, onOpen func()) {
	b.requestBuild(&revision{DrawingSpec: spec, onOpen: onOpen})
}

// Undo reverts the last edit, switch of construction or change of option.
func (b *Builder) Undo() {
	if b.store.HasPendingEdit() { // that edit is not in the history yet
		b.tasks.Cancel(task.BuildSlot)
		b.store.Revert()
		return
	}
	b.moveInHistory(b.store.history.undo, b.store.history.redo)
}

// Redo reapplies the revision that was last undone.
func (b *Builder) Redo() {
	if b.store.CanRedo() {
		b.moveInHistory(b.store.history.redo, b.store.history.undo)
	}
}

func (b *Builder) moveInHistory(source, target *task.List[*revision]) {
	if source.Len() > 0 {
		b.store.history.move(source, target)
		b.requestBuild(b.store.history.head)
	}
}

// requestBuild builds the requested revision in the background, cancelling any running build.
func (b *Builder) requestBuild(requested *revision) {
	b.store.setRequested(requested)
	current := b.store.current.Get()
	if requested != current && requested.baseRevision() == current.baseRevision() &&
		b.store.Displayed().Report != nil && !b.tasks.IsRunning(task.BuildSlot) {
		b.commit(requested, b.store.Displayed())
		return
	}
	if requested.cachedResult != nil {
		b.tasks.Cancel(task.BuildSlot)
		b.commit(requested, *requested.cachedResult)
		return
	}
	b.tasks.Start(task.BuildSlot, "Drawing", func(t *task.Task) error {
		onProgress := func(p algos.Progress) {
			t.ReportProgress(p.Text, p.Fraction)
			if p.Best != nil {
				best := wrapBest(t.Context(), *p.Best)
				t.Post(func() { b.commit(requested, best) })
			}
		}
		displayed, err := requested.DrawWithPreviews(t.Context(), onProgress, b.newPreviewHandler(t, requested))
		stopped := t.Context().Err() != nil
		t.Post(func() { b.finishBuild(requested, displayed, err, stopped) })
		return nil
	})
}

// newPreviewHandler returns the function that displays the intermediate layouts of requested, or nil. A small graph is
// drawn too quickly to need them, and an edited one keeps its drawing, which can be edited further.
func (b *Builder) newPreviewHandler(t *task.Task, requested *revision) func(*model.Drawing) {
	if doc := requested.Document; !doc.IsLarge() || doc.Graph() != doc.Source().Graph() {
		return nil
	}
	g := requested.Document.Graph()
	interval, lastTime := time.Duration(g.Order()+g.Size())*previewIntervalPerElement, time.Time{}
	return func(d *model.Drawing) {
		if time.Since(lastTime) < interval {
			return
		}
		lastTime = time.Now()
		preview := document.NewUnverified(d)
		preview.IsPreview = true
		t.Post(func() { b.commit(requested, preview) })
	}
}

// Restart builds the current revision again, after it was stopped at a preview.
func (b *Builder) Restart() { b.requestBuild(b.store.current.Get()) }

// wrapBest wraps a search's best drawing for display. d is a copy, since the construction still modifies the labels of
// its result.
func wrapBest(ctx context.Context, d model.Drawing) document.VerifiedDrawing {
	preview := document.NewUnverified(&d)
	if len(d.Edges) <= maxPreviewEdgesVerified {
		preview.Report, _ = verify.Check(ctx, &d, verify.Options{}) // if cancelled, it stays unverified
	}
	return preview
}

// buildIncremental draws an edited graph with an incremental construction. The displayed drawing stays until it ends.
func (b *Builder) buildIncremental(next *revision) {
	if g := next.Document.Graph(); g.Order()+g.Size() > maxSynchronousElements || next.Compact {
		b.requestBuild(next)
		return
	}
	b.tasks.Cancel(task.BuildSlot)
	b.store.setRequested(next)
	displayed, err := next.Draw(context.Background(), nil)
	b.finishBuild(next, displayed, err, false)
}

func (b *Builder) finishBuild(requested *revision, displayed document.VerifiedDrawing, err error, stopped bool) {
	switch {
	case err == nil:
		if displayed.Result != nil && displayed.Result.Construction.IsSearch {
			requested.cachedResult = &displayed
		}
		b.commit(requested, displayed)
		if next := requested.followUp; next != nil {
			requested.followUp = nil
			b.requestBuild(next)
		}
	case stopped:
		if b.store.HasPendingEdit() { // the construction is cancelled, and the edit is kept
			placeholder := newPlaceholderSpec(requested.Document, b.store.Displayed().Drawing)
			placeholder.Seed, placeholder.Budget = requested.Seed, requested.Budget
			b.requestBuild(&revision{DrawingSpec: placeholder, merges: requested.merges, mergeKey: requested.mergeKey})
		} else {
			b.store.Revert()
		}
		b.notifier.ShowInfo("Stopped")
	case requested.addsEdge:
		b.store.Revert()
		b.rejection = showRejection(b.notifier, err)
	case requested.Document.Graph() == b.store.Document().Graph():
		b.reportBuildError(err)
	case requested.Construction != "" && requested.followUp == nil:
		// A new graph is first drawn with the default construction, so that the error can be highlighted on it.
		b.requestBuild(&revision{
			DrawingSpec: newFallbackSpec(requested.DrawingSpec),
			followUp:    &revision{DrawingSpec: requested.DrawingSpec},
			merges:      requested.merges, mergeKey: requested.mergeKey,
			onOpen: requested.onOpen, onDisplay: requested.onDisplay,
		})
	default:
		// The graph stays open with an empty drawing, since another construction may apply to it.
		b.commit(requested, document.NewUnverified(&model.Drawing{}))
		b.store.setBuildError(&BuildError{Text: message.FormatForViewer(err.Error())})
	}
}

// commit displays next, and discards the verification and the rejection that concern the drawing before it.
func (b *Builder) commit(next *revision, displayed document.VerifiedDrawing) {
	b.tasks.Cancel(task.RecheckSlot)
	if next.Document.Graph() != b.store.Document().Graph() {
		b.rejection.dismiss(b.notifier)
	}
	b.store.commit(next, displayed)
}

// commitStored displays doc's stored drawing immediately, and verifies it incrementally in the background.
func (b *Builder) commitStored(doc *document.Document, merges bool) {
	d, before, current := doc.StoredDrawing(), b.store.Displayed(), b.store.Current()
	d.Algorithm, d.Options = "", nil
	next := &revision{
		DrawingSpec: document.DrawingSpec{Document: doc, Seed: current.Seed, Budget: current.Budget}, merges: merges,
	}
	b.tasks.Cancel(task.BuildSlot)
	b.store.setRequested(next)
	b.commit(next, document.NewUnverified(d))
	b.tasks.Start(task.RecheckSlot, "Verifying", func(t *task.Task) error {
		options := verify.Options{MaxFaults: document.MaxFaults}
		report, err := verify.Recheck(t.Context(), before.Drawing, before.Report, d, options)
		if err == nil {
			t.Post(func() { b.store.setReport(report) })
		}
		return err
	})
}

// newFallbackSpec converts a spec that cannot be drawn into one that can, on which the error can be highlighted.
func newFallbackSpec(spec document.DrawingSpec) document.DrawingSpec {
	if previous := spec.Document.Previous(); previous != nil && spec.UsesPrevious() {
		spec.Document = spec.Document.WithFallback(document.AdaptDrawing(previous, spec.Document.Graph()))
	}
	spec.Construction, spec.Settings = spec.Document.DefaultConstruction(), nil
	return spec
}

// reportBuildError records err, the error of a construction on the displayed graph.
func (b *Builder) reportBuildError(err error) {
	buildError := &BuildError{Text: message.FormatForViewer(err.Error())}
	if refusal := algos.AsRefusal(err); refusal != nil {
		buildError.Alternative = refusal.Alternative
		buildError.Offending = findOffending(refusal, b.store.Document().Graph(), b.store.Displayed().Drawing)
		b.refused.Emit(buildError.Offending != nil)
	}
	b.store.setBuildError(buildError)
}

// findOffending returns the vertices and edges of d, a drawing of g, that refusal names, or nil.
func findOffending(refusal *algos.Refusal, g *model.Graph, d *model.Drawing) *scene.Focus {
	if len(refusal.Vertices)+len(refusal.Edges) == 0 || len(d.Vertices) == 0 {
		return nil
	}
	// d may have more edges than g: a file's loops and parallel edges.
	isOffending := map[[2]int]bool{}
	for _, i := range refusal.Edges {
		e := g.Edges()[i]
		isOffending[[2]int{e.Source, e.Target}], isOffending[[2]int{e.Target, e.Source}] = true, true
	}
	focus := &scene.Focus{Vertices: refusal.Vertices}
	for i, e := range d.Edges {
		if isOffending[[2]int{e.Source, e.Target}] {
			focus.Edges = append(focus.Edges, i)
		}
	}
	return focus
}

// rejectionMessage is the last message about an added edge that the construction refused, and that was reverted.
type rejectionMessage string

func showRejection(notifier *task.Notifier, cause error) rejectionMessage {
	text := "The edge was not added. " + english.Capitalise(cause.Error())
	notifier.ShowError(errors.New(text))
	return rejectionMessage(text)
}

// dismiss clears the message if it is still displayed, since it would seem to refer to a later edit.
func (m rejectionMessage) dismiss(notifier *task.Notifier) {
	if m != "" && notifier.Message().Text == string(m) {
		notifier.Dismiss()
	}
}

package session

import (
	"errors"

	"grid3d/model"
	"grid3d/ui/internal/state/document"
	"grid3d/ui/internal/state/task"
)

// DrawingEditor turns edits of the displayed drawing into revisions: of its positions, its graph or its annotations.
type DrawingEditor struct {
	tasks    *task.Runner
	notifier *task.Notifier
	store    *Store
	baseline *Baseline
	builder  *Builder
}

// NewDrawingEditor returns an editor of store's displayed drawing.
func NewDrawingEditor(
	tasks *task.Runner, notifier *task.Notifier, store *Store, baseline *Baseline, builder *Builder,
) *DrawingEditor {
	return &DrawingEditor{tasks: tasks, notifier: notifier, store: store, baseline: baseline, builder: builder}
}

// ApplyDrawingEdit commits d, an edited drawing of the same graph. If merges is true, it is one undo step with the
// previous edit.
func (e *DrawingEditor) ApplyDrawingEdit(d *model.Drawing, merges bool) {
	current, displayed := e.store.Current(), e.store.Displayed()
	doc := current.WithPositions(d, displayed.Drawing).WithPreviousFrom(current, displayed)
	e.baseline.confirmReplacement(doc, func() { e.builder.commitStored(doc, merges) })
}

// ApplyGraphEdit commits d, a drawing of an edited graph, and then rebuilds the current construction, if any.
func (e *DrawingEditor) ApplyGraphEdit(d *model.Drawing) {
	d.Algorithm, d.Options = "", nil
	g, _ := d.Graph()
	rebuildSpec := e.store.Current().ForGraphEdit()
	doc := rebuildSpec.Document.WithPreviousFrom(e.store.Current(), e.store.Displayed())
	keepsStored := e.store.Current().Construction != "" && !doc.IsStoredGenerated()
	if keepsStored {
		d = document.AdaptDrawing(doc.StoredDrawing(), g)
	}
	rebuildSpec.Document = doc.WithGraph(g).WithStored(d)
	switch {
	case rebuildSpec.UsesPrevious():
		addsEdge := g.Size() > e.store.Document().Graph().Size()
		e.builder.buildIncremental(&revision{DrawingSpec: rebuildSpec, addsEdge: addsEdge})
	case keepsStored:
		e.builder.requestBuild(&revision{DrawingSpec: rebuildSpec})
	default:
		e.builder.commitStored(rebuildSpec.Document, false)
		if rebuildSpec.Construction != "" {
			e.builder.requestBuild(&revision{DrawingSpec: rebuildSpec, merges: true})
		}
	}
}

// SetAnnotations replaces the annotations without rebuilding the drawing. It returns false during a build.
func (e *DrawingEditor) SetAnnotations(annotations model.Annotations, mergeKey string) bool {
	if e.tasks.IsRunning(task.BuildSlot) {
		e.notifier.ShowError(errors.New("wait for the drawing, or stop the search, before you change its look"))
		return false
	}
	current := e.store.current.Get()
	next := &revision{
		DrawingSpec: current.DrawingSpec, cachedResult: current.cachedResult, base: current.baseRevision(),
	}
	next.Document = next.Document.WithAnnotations(annotations)
	e.builder.requestBuild(e.store.history.setMergeKey(next, mergeKey))
	return true
}

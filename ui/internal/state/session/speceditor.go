package session

import (
	"fmt"
	"slices"
	"time"

	"grid3d/algos"
	"grid3d/model"
	"grid3d/ui/internal/state/document"
	"grid3d/ui/internal/state/task"
)

// SpecEditor changes the requested spec: the construction, its options, and its input other than the drawing.
type SpecEditor struct {
	notifier      *task.Notifier
	store         *Store
	applicability *Applicability
	baseline      *Baseline
	builder       *Builder

	selected task.Signal
}

// NewSpecEditor returns an editor of store's requested spec.
func NewSpecEditor(
	notifier *task.Notifier, store *Store, applicability *Applicability, baseline *Baseline, builder *Builder,
) *SpecEditor {
	return &SpecEditor{
		notifier: notifier, store: store, applicability: applicability, baseline: baseline, builder: builder,
	}
}

// OnSelect subscribes handler to the user's selection of a construction. It is called before the build starts.
func (e *SpecEditor) OnSelect(handler func()) { e.selected.Subscribe(handler) }

// EditSpec applies change to a copy of the requested spec and builds the result. Consecutive edits with the same
// non-empty mergeKey are one undo step.
func (e *SpecEditor) EditSpec(mergeKey string, change func(*document.DrawingSpec)) {
	next := e.store.forkRequested()
	change(&next.DrawingSpec)
	e.baseline.confirmReplacement(next.Document, func() {
		e.builder.requestBuild(e.store.history.setMergeKey(next, mergeKey))
	})
}

// modifySpec is EditSpec with no merge key.
func (e *SpecEditor) modifySpec(change func(*document.DrawingSpec)) { e.EditSpec("", change) }

// RequestDrawing draws spec. cachedResult, if not nil, is its drawing, which is then not recomputed.
func (e *SpecEditor) RequestDrawing(spec document.DrawingSpec, cachedResult *document.VerifiedDrawing) {
	e.selected.Emit()
	spec.Document = spec.Document.WithPreviousFrom(e.store.Current(), e.store.Displayed())
	e.builder.requestBuild(&revision{DrawingSpec: spec, cachedResult: cachedResult})
}

// SelectConstruction switches to the named construction, or to the stored drawing if name is "".
func (e *SpecEditor) SelectConstruction(name string) {
	e.selected.Emit()
	e.modifySpec(func(spec *document.DrawingSpec) {
		spec.Construction, spec.Settings = name, nil
		e.inheritLayout(spec)
	})
}

// inheritLayout copies the displayed drawing's track layout into spec, if spec draws a given layout and the user has
// not supplied one.
func (e *SpecEditor) inheritLayout(spec *document.DrawingSpec) {
	hasUserLayout := spec.Document.Layout() != nil && spec.Document.Layout().Origin != document.OriginDrawing
	if spec.UsesTracks() && !hasUserLayout && !e.store.Current().UsesTracks() &&
		spec.Document.Graph() == e.store.Document().Graph() {
		layout := document.ExtractLayout(e.store.Displayed().Drawing, e.store.Current().Title())
		spec.Document = spec.Document.WithLayout(layout)
	}
}

// SelectNextConstruction moves the selection by offset, cyclically, among the applicable constructions.
func (e *SpecEditor) SelectNextConstruction(offset int) {
	var names []string
	if e.store.Requested().Document.StoredDrawing() != nil {
		names = append(names, "")
	}
	applicable, _ := e.applicability.ListConstructions()
	for _, entry := range applicable {
		names = append(names, entry.Name)
	}
	if len(names) > 0 {
		index := slices.Index(names, e.store.Requested().Construction)
		e.SelectConstruction(names[(index+offset+len(names))%len(names)])
	}
}

// SetOption sets one option of the requested construction. Consecutive changes to one key are one undo step.
func (e *SpecEditor) SetOption(key, value string) {
	next, head := e.store.forkRequested(), e.store.history.head
	if next.Settings == nil {
		next.Settings = map[string]string{}
	}
	next.Settings[key] = value
	next.mergeKey, next.merges = key, head.mergeKey == key && head.Construction == next.Construction
	e.builder.requestBuild(next)
}

// ToggleCompact switches compaction on or off.
func (e *SpecEditor) ToggleCompact() {
	e.modifySpec(func(spec *document.DrawingSpec) { spec.Compact = !spec.Compact })
}

// NextSeed increments the seed and rebuilds the drawing.
func (e *SpecEditor) NextSeed() { e.modifySpec(func(spec *document.DrawingSpec) { spec.Seed++ }) }

// SetBudget sets the running time of a search; 0 selects its fixed step count.
func (e *SpecEditor) SetBudget(budget time.Duration) {
	e.modifySpec(func(spec *document.DrawingSpec) { spec.Budget = budget })
}

// SetPoints sets the input of the point-set constructions: a point for each vertex, or nil for a generated point set.
// sourceName describes the points to the user.
func (e *SpecEditor) SetPoints(points []model.Point, sourceName string) {
	e.modifySpec(func(spec *document.DrawingSpec) { spec.Document = spec.Document.WithPoints(points, sourceName) })
}

// UsePointsFrom calls SetPoints with the vertex positions of d, a drawing of the open graph, if they are distinct.
func (e *SpecEditor) UsePointsFrom(d *model.Drawing, sourceName string) {
	points := d.Positions()
	distinct := slices.Compact(slices.SortedFunc(slices.Values(points), model.Point.Compare))
	if len(distinct) != e.store.Requested().Document.Graph().Order() {
		e.notifier.ShowError(fmt.Errorf("two vertices of %s share a point", sourceName))
		return
	}
	e.SetPoints(points, sourceName)
}

// SetDecomposition sets the path decomposition of the open graph that the constructions use.
func (e *SpecEditor) SetDecomposition(bags [][]int) {
	e.modifySpec(func(spec *document.DrawingSpec) { spec.Document = spec.Document.WithDecomposition(bags) })
}

// SetLayout draws the open graph on layout, or on a greedy layout if that is nil.
func (e *SpecEditor) SetLayout(layout *document.Layout) {
	e.selected.Emit()
	e.modifySpec(func(spec *document.DrawingSpec) {
		spec.Document = spec.Document.WithLayout(layout)
		spec.Construction, spec.Settings = algos.DefaultForTracks(), nil
	})
}

// RedrawFromScratch redraws the graph without the incremental construction's previous drawing.
func (e *SpecEditor) RedrawFromScratch() {
	e.modifySpec(func(spec *document.DrawingSpec) { spec.Document = spec.Document.WithPrevious(nil) })
}

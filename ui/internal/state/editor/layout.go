package editor

import (
	"fmt"
	"slices"

	"grid3d/algos"
	"grid3d/model"
	"grid3d/ui/internal/state/document"
	"grid3d/ui/internal/state/session"
	"grid3d/ui/internal/state/task"
	"grid3d/ui/internal/state/viewport"
)

// maxChartTracks is the maximum number of tracks that the 2D pane shows.
const maxChartTracks = 64

// LayoutEditor moves vertices along and between the tracks of the 2D pane. The result is a manual layout, whichever
// construction was displayed.
type LayoutEditor struct {
	store      *session.Store
	specEditor *session.SpecEditor
	pane       *viewport.Pane
	drag       *task.Value[*layoutDrag]
	dragCount  int

	chartCache struct { // the last chart that was extended with an empty row
		source, extended *model.Chart
		row              int
	}
}

// layoutDrag is the state from BeginDrag to EndDrag. Empty tracks are kept meanwhile, so that no row moves.
type layoutDrag struct {
	graph        *model.Graph
	initial      document.Layout // the layout that the drag edits
	initialChart *model.Chart    // as rows, even if the drawing is a linear layout
	vertex       int
	others       model.TrackLayout // without the vertex
	track, rank  int               // the vertex's current position
	moved        bool
}

// NewLayoutEditor returns an editor of the drawing in pane.
func NewLayoutEditor(
	changes *task.ChangeCounter, store *session.Store, specEditor *session.SpecEditor, pane *viewport.Pane,
) *LayoutEditor {
	return &LayoutEditor{
		store: store, specEditor: specEditor, pane: pane, drag: task.NewValue[*layoutDrag](changes, nil),
	}
}

// Chart returns the pane's chart with an extra empty row, which represents a new track. Row t is at height −t. An arc
// diagram has no rows, so the track layout replaces it during a drag.
func (e *LayoutEditor) Chart() *model.Chart {
	c, cache := e.pane.Chart(), &e.chartCache
	if drag := e.drag.Get(); drag != nil && c != nil && c.ArcDiagram {
		c = drag.initialChart
	}
	if c == nil || c.ArcDiagram {
		return c
	}
	row := len(e.pane.Displayed().Drawing.CompleteLayout())
	if drag := e.drag.Get(); drag != nil {
		row = len(drag.others)
	}
	if cache.source != c || cache.row != row {
		cache.source, cache.extended, cache.row = c, new(*c), row
		newTrackTick := model.ChartTick{At: -float64(row), Label: "new"}
		hasTick := slices.ContainsFunc(c.Y.Ticks, func(tick model.ChartTick) bool { return tick.At == newTrackTick.At })
		if !hasTick && row < maxChartTracks {
			cache.extended.Y.Ticks = append(slices.Clip(c.Y.Ticks), newTrackTick)
		}
	}
	return cache.extended
}

// CanDrag reports whether the vertices of the chart are on tracks. Those of a book in convex position are not.
func (e *LayoutEditor) CanDrag() bool {
	d := e.store.Displayed().Drawing
	return d != nil && d.Layout().MaxTrackLength() > 0
}

// BeginDrag starts dragging the vertex with the given id.
func (e *LayoutEditor) BeginDrag(id string) {
	g, d := e.store.Document().Graph(), e.store.Displayed().Drawing
	v, ok := g.Index(id)
	if !ok || len(d.Vertices) != g.Order() {
		return
	}
	drag := &layoutDrag{
		graph: g, initial: e.store.Document().LayoutForEditing(d), vertex: v, others: d.CompleteLayout(),
	}
	withoutPages := *d
	withoutPages.Classes = nil
	drag.initialChart = withoutPages.TrackChart()
	track, rank := drag.others.Positions(g.Order())
	drag.track, drag.rank = track[v], rank[v]
	drag.others[drag.track] = slices.Delete(drag.others[drag.track], drag.rank, drag.rank+1)
	e.dragCount++
	e.drag.Set(drag)
}

// DragTo moves the vertex to track, just below the vertex nextID, or to the top if nextID is not on that track. The
// index after the last track creates a new one.
func (e *LayoutEditor) DragTo(track int, nextID string) {
	drag := e.drag.Get()
	if drag == nil {
		return
	}
	track, rank := max(0, min(track, len(drag.others))), 0
	if track < len(drag.others) {
		others := drag.others[track]
		rank = slices.IndexFunc(others, func(v int) bool { return drag.graph.ID(v) == nextID })
		if rank < 0 {
			rank = len(others)
		}
	}
	if track != drag.track || rank != drag.rank {
		drag.track, drag.rank, drag.moved = track, rank, true
		e.applyLayout(drag, drag.currentLayout())
	}
}

// EndDrag ends the drag, and removes any track that it has left empty.
func (e *LayoutEditor) EndDrag() {
	drag := e.drag.Get()
	e.drag.Set(nil)
	if drag == nil || !drag.moved {
		return
	}
	layout := drag.currentLayout()
	if occupied := layout.WithoutEmptyTracks(); len(occupied) < len(layout) {
		e.applyLayout(drag, occupied)
	}
}

func (d *layoutDrag) currentLayout() model.TrackLayout {
	layout := slices.Clone(d.others)
	if d.track == len(layout) {
		layout = append(layout, nil)
	}
	layout[d.track] = slices.Insert(slices.Clone(layout[d.track]), d.rank, d.vertex)
	return layout
}

func (e *LayoutEditor) applyLayout(drag *layoutDrag, layout model.TrackLayout) {
	if drag.graph != e.store.Requested().Document.Graph() {
		return // the graph was reloaded or edited during the drag
	}
	edited := drag.initial
	edited.Tracks = layout
	e.specEditor.EditSpec(fmt.Sprint("drag ", e.dragCount), func(spec *document.DrawingSpec) {
		spec.Document = spec.Document.WithLayout(&edited)
		spec.Construction, spec.Settings, spec.Compact = algos.DefaultForTracks(), nil, false
	})
}

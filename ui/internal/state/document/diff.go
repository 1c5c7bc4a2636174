package document

import (
	"slices"
	"sync/atomic"

	"grid3d/internal/english"
	"grid3d/model"
)

// Components is a set of the kinds of work that a user makes.
type Components uint8

// The components.
const (
	GraphComponent       Components = 1 << iota // vertices and edges
	PositionsComponent                          // the vertices and bends of a manually edited stored drawing
	LayoutComponent                             // a manually edited track layout
	AnnotationsComponent                        // Document.Annotations
	ViewComponent                               // the view settings, excluding the camera

	AllComponents = ViewComponent<<1 - 1
)

// If returns c if condition holds, and otherwise the empty set.
func (c Components) If(condition bool) Components {
	if condition {
		return c
	}
	return 0
}

// Has reports whether c and other intersect.
func (c Components) Has(other Components) bool { return c&other != 0 }

// String lists the components for the user, such as "positions and annotations".
func (c Components) String() string {
	var names []string
	for i, name := range []string{"graph edits", "positions", "track layout", "annotations", "view settings"} {
		if c.Has(1 << i) {
			names = append(names, name)
		}
	}
	return english.JoinWords(names, "and")
}

// lineage identifies a stored drawing or a track layout across edits: an edit keeps the id, and a replacement does not.
// The zero value is the lineage of a generated one.
type lineage struct {
	id       int64
	unedited *model.Drawing // the drawing before the first manual edit; nil if it is unknown
}

var lastLineageID atomic.Int64

func newLineage(unedited *model.Drawing) lineage { return lineage{lastLineageID.Add(1), unedited} }

// IsStoredGenerated reports whether StoredDrawing is nil or only a fallback for a construction, so that it may be
// replaced.
func (d *Document) IsStoredGenerated() bool { return d.storedLineage.id == 0 }

// EditedPositions returns StoredDrawing if its geometry differs from that before the user's first edit, and otherwise
// nil.
func (d *Document) EditedPositions() *model.Drawing {
	if d.IsStoredGenerated() || equalGeometry(d.stored, d.storedLineage.unedited) {
		return nil
	}
	return d.stored
}

// EditedLayout returns Layout if it differs from that before the user's first drag, and otherwise nil.
func (d *Document) EditedLayout() *Layout {
	if d.layout == nil || d.layout.Origin != OriginManual || d.hasLayoutOf(d.layout.lineage.unedited) {
		return nil
	}
	return d.layout
}

// Source returns the document as it was read, before any edit. Each reload has another.
func (d *Document) Source() *Document { return d.source }

// IsEdited reports whether the document differs from its Source in any component.
func (d *Document) IsEdited() bool { return d.Diff(d.source) != 0 }

// Diff returns the components in which two documents differ. It takes linear time.
func (d *Document) Diff(other *Document) Components {
	return GraphComponent.If(!equalGraphs(d.graph, other.graph)) |
		PositionsComponent.If(!equalGeometry(d.EditedPositions(), other.EditedPositions())) |
		LayoutComponent.If(!equalLayouts(d.editedTrackIDs(), other.editedTrackIDs())) |
		AnnotationsComponent.If(!equalAnnotations(d.annotations, other.annotations))
}

// ReplacedBy returns the components of d, among its edited positions and layout, that next neither has nor derives
// its own from.
func (d *Document) ReplacedBy(next *Document) Components {
	positions := d.storedLineage.id != next.storedLineage.id && d.EditedPositions() != nil &&
		!equalGeometry(d.stored, next.stored)
	layout := d.layoutLineageID() != next.layoutLineageID() && d.EditedLayout() != nil &&
		!equalLayouts(d.TrackIDs(), next.TrackIDs())
	return PositionsComponent.If(positions) | LayoutComponent.If(layout)
}

func (d *Document) layoutLineageID() int64 {
	if d.layout == nil {
		return 0
	}
	return d.layout.lineage.id
}

// TrackIDs lists the vertex ids on each occupied track of Layout. It is nil if there is no layout.
func (d *Document) TrackIDs() [][]string {
	if d.layout == nil {
		return nil
	}
	return listTrackIDs(d.layout.Tracks, d.graph.ID)
}

func (d *Document) editedTrackIDs() [][]string {
	if d.EditedLayout() == nil {
		return nil
	}
	return d.TrackIDs()
}

// hasLayoutOf reports whether Layout equals the track layout of drawing, which may be nil.
func (d *Document) hasLayoutOf(drawing *model.Drawing) bool {
	if drawing == nil || d.layout == nil {
		return false
	}
	getID := func(v int) string { return drawing.Vertices[v].ID }
	return equalLayouts(d.TrackIDs(), listTrackIDs(drawing.CompleteLayout(), getID))
}

func listTrackIDs(layout model.TrackLayout, getID func(v int) string) (tracks [][]string) {
	for _, track := range layout.WithoutEmptyTracks() {
		ids := make([]string, len(track))
		for rank, v := range track {
			ids[rank] = getID(v)
		}
		tracks = append(tracks, ids)
	}
	return tracks
}

func equalLayouts(a, b [][]string) bool { return slices.EqualFunc(a, b, slices.Equal) }

// equalGraphs compares ids, labels, edges and the values of attributes, in any order.
func equalGraphs(g, h *model.Graph) bool {
	if g == h || g.Order() != h.Order() || g.Size() != h.Size() {
		return g == h
	}
	indexInH := make([]int, g.Order())
	for v := range indexInH {
		index, ok := h.Index(g.ID(v))
		if !ok || g.Label(v) != h.Label(index) {
			return false
		}
		indexInH[v] = index
	}
	indexByEdge := make(map[model.Edge]int, h.Size())
	for i, e := range h.Edges() {
		indexByEdge[e] = i
	}
	edgeIndexInH := make([]int, g.Size())
	for i, e := range g.Edges() {
		e.Source, e.Target = indexInH[e.Source], indexInH[e.Target]
		index, ok := indexByEdge[e]
		if !ok && e.Direction == model.Undirected {
			index, ok = indexByEdge[model.Edge{Source: e.Target, Target: e.Source}]
		}
		if !ok {
			return false
		}
		edgeIndexInH[i] = index
	}
	return equalValues(g.Attributes(), h.Attributes(), indexInH) &&
		equalValues(g.EdgeAttributes(), h.EdgeAttributes(), edgeIndexInH) &&
		equalValues(g.GraphAttributes(), h.GraphAttributes(), []int{0})
}

// equalValues reports whether each element i has the same values in a as the element indexInB[i] has in b.
func equalValues(a, b []model.Attribute, indexInB []int) bool {
	findColumn := func(attributes []model.Attribute, name string) model.Attribute {
		if index := model.FindAttribute(attributes, name); index >= 0 {
			return attributes[index]
		}
		return model.Attribute{}
	}
	for _, attribute := range slices.Concat(a, b) {
		inA, inB := findColumn(a, attribute.Name), findColumn(b, attribute.Name)
		for i, j := range indexInB {
			if inA.Value(i) != inB.Value(j) || inA.ArcValue(i, true) != inB.ArcValue(j, true) {
				return false
			}
		}
	}
	return true
}

// equalGeometry compares the points of the vertices and bends of two drawings, either of which may be nil.
func equalGeometry(a, b *model.Drawing) bool {
	if a == b || a == nil || b == nil {
		return a == b
	}
	equalVertices := func(u, v model.Vertex) bool { return u.At == v.At && u.ID == v.ID }
	equalRoutes := func(e, f model.Route) bool { return e.Edge == f.Edge && slices.Equal(e.Bends, f.Bends) }
	return slices.EqualFunc(a.Vertices, b.Vertices, equalVertices) && slices.EqualFunc(a.Edges, b.Edges, equalRoutes)
}

// equalAnnotations compares two lists in any order.
func equalAnnotations(a, b model.Annotations) bool {
	if len(a) != len(b) || slices.Equal(a, b) {
		return len(a) == len(b)
	}
	inB := make(map[model.Annotation]bool, len(b))
	for _, annotation := range b {
		inB[annotation] = true
	}
	return !slices.ContainsFunc(a, func(annotation model.Annotation) bool { return !inB[annotation] })
}

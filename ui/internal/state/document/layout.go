package document

import (
	"slices"

	"grid3d/internal/columns"
	"grid3d/model"
)

// LayoutOrigin is the source of a document's track layout.
type LayoutOrigin uint8

// The layout origins.
const (
	OriginDrawing LayoutOrigin = iota // extracted from the displayed drawing; the next one may replace it
	OriginFile
	OriginManual
)

// Layout is a track layout, the input of the construction that draws a given layout.
type Layout struct {
	Tracks     model.TrackLayout
	Origin     LayoutOrigin
	SourceName string // the name of the file or construction, for the user

	lineage lineage // zero unless Origin is OriginManual
}

// ExtractLayout returns the track layout of d, or nil if no vertex is on a track.
func ExtractLayout(d *model.Drawing, sourceName string) *Layout {
	if !HasTracks(d) {
		return nil
	}
	return &Layout{Tracks: columns.CompleteLayout(d).WithoutEmptyTracks(), SourceName: sourceName}
}

// HasTracks reports whether any vertex of a drawing is on a track.
func HasTracks(d *model.Drawing) bool {
	return slices.ContainsFunc(d.Vertices, func(v model.Vertex) bool { return v.Track != model.None })
}

// Layout returns the given track layout, or nil.
func (d *Document) Layout() *Layout { return d.layout }

// WithLayout returns d with layout, which may be nil.
func (d *Document) WithLayout(layout *Layout) *Document {
	next := *d
	next.layout = layout
	return &next
}

// LayoutForEditing returns the layout that a drag in the 2D pane edits: d's, if it is manual and displayed is a drawing
// of it, and otherwise a new one extracted from displayed.
func (d *Document) LayoutForEditing(displayed *model.Drawing) Layout {
	if d.layout != nil && d.layout.Origin == OriginManual && d.hasLayoutOf(displayed) {
		return *d.layout
	}
	return Layout{Tracks: columns.CompleteLayout(displayed), Origin: OriginManual, lineage: newLineage(displayed)}
}

// remapVertices returns l for the graph after. Each vertex of before keeps its track and order, and a new vertex is
// appended to the shortest track.
func (l *Layout) remapVertices(before, after *model.Graph) *Layout {
	next := *l
	next.Tracks = make(model.TrackLayout, max(1, len(l.Tracks)))
	for t, track := range l.Tracks {
		for _, old := range track {
			if v, ok := after.Index(before.ID(old)); ok {
				next.Tracks[t] = append(next.Tracks[t], v)
			}
		}
	}
	for v := range after.Order() {
		if _, existed := before.Index(after.ID(v)); !existed {
			shortest := 0
			for t, track := range next.Tracks {
				if len(track) < len(next.Tracks[shortest]) {
					shortest = t
				}
			}
			next.Tracks[shortest] = append(next.Tracks[shortest], v)
		}
	}
	next.Tracks = next.Tracks.WithoutEmptyTracks()
	return &next
}

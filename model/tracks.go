package model

import (
	"cmp"
	"slices"
)

// TrackLayout partitions the vertices of a graph into ordered lists, one for each track.
type TrackLayout [][]int

// Positions returns, for each of the n vertices, its track and its rank on that track, or None if it is on no track.
func (l TrackLayout) Positions(n int) (track, rank []int) {
	track, rank = slices.Repeat([]int{None}, n), slices.Repeat([]int{None}, n)
	for t, vertices := range l {
		for r, v := range vertices {
			track[v], rank[v] = t, r
		}
	}
	return track, rank
}

// MaxTrackLength returns the maximum number of vertices on one track.
func (l TrackLayout) MaxTrackLength() int {
	maxLength := 0
	for _, vertices := range l {
		maxLength = max(maxLength, len(vertices))
	}
	return maxLength
}

// WithoutEmptyTracks returns a copy of l with only its non-empty tracks.
func (l TrackLayout) WithoutEmptyTracks() TrackLayout {
	return slices.DeleteFunc(slices.Clone(l), func(track []int) bool { return len(track) == 0 })
}

// Contains reports whether p has the x and y of t.
func (t Track) Contains(p Point) bool { return p[X] == t.X && p[Y] == t.Y }

// HasTracks reports whether d lists a track, or has a vertex on a track with a positive index. Without either, a
// Track of 0 is only the zero value of that field.
func (d *Drawing) HasTracks() bool {
	return len(d.Tracks) > 0 || slices.ContainsFunc(d.Vertices, func(v Vertex) bool { return v.Track > 0 })
}

// Layout returns the vertices on each of d's tracks, by increasing z. Empty tracks are included.
func (d *Drawing) Layout() TrackLayout {
	layout := make(TrackLayout, len(d.Tracks))
	for i, v := range d.Vertices {
		if v.Track == None {
			continue
		}
		for len(layout) <= v.Track {
			layout = append(layout, nil)
		}
		layout[v.Track] = append(layout[v.Track], i)
	}
	for _, vertices := range layout {
		slices.SortStableFunc(vertices, func(u, v int) int {
			return cmp.Compare(d.Vertices[u].At[Z], d.Vertices[v].At[Z])
		})
	}
	return layout
}

// TracksFromColumns replaces the track data of d by one track for each occupied (x, y) column, in order of x and
// then y. For a valid straight-line drawing the result has no X-crossing: Lemma 1 of Dujmović, Morin and Wood,
// "Path-Width and Three-Dimensional Straight-Line Grid Drawings of Graphs".
func (d *Drawing) TracksFromColumns() {
	columnOf := func(v Vertex) Point { return Point{v.At[X], v.At[Y]} }
	columns := make([]Point, len(d.Vertices))
	for i, v := range d.Vertices {
		columns[i] = columnOf(v)
	}
	slices.SortFunc(columns, Point.Compare)
	columns = slices.Compact(columns)
	d.Tracks = make([]Track, len(columns))
	for t, column := range columns {
		d.Tracks[t] = Track{X: column[X], Y: column[Y]}
	}
	for i, v := range d.Vertices {
		d.Vertices[i].Track, _ = slices.BinarySearchFunc(columns, columnOf(v), Point.Compare)
	}
}

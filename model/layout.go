package model

import "slices"

// LayoutKind is a kind of layout that orders the vertices, and partitions the vertices or the edges.
type LayoutKind string

// The kinds of layout. A part of a stack or queue layout is called a page.
const (
	TrackKind LayoutKind = "tracks" // no edge lies within a track, and no two edges form an X-crossing
	StackKind LayoutKind = "stacks" // no two edges of a page cross; also called a book embedding
	QueueKind LayoutKind = "queues" // no edge nests another of its page
)

// OrderedLayout is a track, stack or queue layout.
type OrderedLayout struct {
	Order  []int // every vertex; in a track layout only the order within each track is significant
	PartOf []int // the track of each vertex, or the page of each edge, from 0
}

// PartCount returns the number of tracks or pages, including empty ones before the last.
func (l OrderedLayout) PartCount() int {
	if len(l.PartOf) == 0 {
		return 0
	}
	return slices.Max(l.PartOf) + 1
}

// Tracks returns the vertices on each track of l, which must be a track layout.
func (l OrderedLayout) Tracks() TrackLayout {
	tracks := make(TrackLayout, l.PartCount())
	for _, v := range l.Order {
		tracks[l.PartOf[v]] = append(tracks[l.PartOf[v]], v)
	}
	return tracks
}

// MaxPartIndex is the highest track or page that a constraint may name.
const MaxPartIndex = 999

// LayoutConstraints restrict the layouts of a graph. Tracks and pages are numbered from 0.
type LayoutConstraints struct {
	// Before lists pairs of vertices of which the first precedes the second. In a track layout that applies only if
	// they share a track.
	Before [][2]int
	Pages  map[int]int // by edge index; ignored in a track layout
	Tracks map[int]int // by vertex; ignored in a stack or queue layout
}

// IsEmpty reports whether there is no constraint.
func (c LayoutConstraints) IsEmpty() bool { return len(c.Before)+len(c.Pages)+len(c.Tracks) == 0 }

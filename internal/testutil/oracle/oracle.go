// Package oracle is the brute-force reference implementation that tests compare the product with. It tests every pair
// in math/big arithmetic and shares no code with the verifier.
package oracle

import (
	"fmt"
	"math/big"
	"slices"

	"grid3d/model"
)

// Kind is the name of a kind of fault, as docs/verifier.md spells it.
type Kind string

// The kinds of fault that FindFaults reports.
const (
	VertexVertex  Kind = "vertex-vertex"
	VertexEdge    Kind = "vertex-edge"
	EdgeEdge      Kind = "edge-edge"
	EdgeSelf      Kind = "edge-self"
	NotOrthogonal Kind = "not-orthogonal"
	NotUpward     Kind = "not-upward"
	DetachedEnd   Kind = "detached-end"
	OffTrack      Kind = "off-track"
)

// Fault is a violation by the vertices and edges with the given indices, at a point.
type Fault struct {
	Kind            Kind
	Vertices, Edges []int
	At              [3]*big.Rat
}

// FindFaults returns every fault of d, in quadratic time, except violations of its claimed shape: see [CheckClaims].
func FindFaults(d *model.Drawing) []Fault {
	var faults []Fault
	addFault := func(kind Kind, vertices, edges []int, point vector) {
		faults = append(faults, Fault{Kind: kind, Vertices: vertices, Edges: edges, At: point})
	}
	vertexPrimitives, paths := make([]primitive, len(d.Vertices)), make([][]primitive, len(d.Edges))
	for v := range vertexPrimitives {
		vertexPrimitives[v] = vertexPrimitive(d, v)
		for u, p := range vertexPrimitives[:v] {
			if q := vertexPrimitives[v]; boundsIntersect(p, q) {
				addFault(VertexVertex, []int{u, v}, nil,
					toRational(model.Point{max(p.a[0], q.a[0]), max(p.a[1], q.a[1]), max(p.a[2], q.a[2])}))
			}
		}
	}
	ends := make([][2]edgeEnd, len(d.Edges))
	for e := range paths {
		paths[e], ends[e] = edgeSegments(d, e), edgeEnds(d, e)
		for v := range vertexPrimitives {
			var buffer [2]model.Point
			if point, ok := findForbiddenContact(paths[e], vertexPrimitives[v:v+1],
				appendEndsAt(buffer[:0], ends[e], v)); ok {
				addFault(VertexEdge, []int{v}, []int{e}, point)
			}
		}
		for f := range e {
			var buffer [4]model.Point
			if point, ok := findForbiddenContact(paths[f], paths[e],
				appendCommonEnds(buffer[:0], ends[e], ends[f])); ok {
				addFault(EdgeEdge, nil, []int{f, e}, point)
			}
		}
		if point, ok := findSelfIntersection(paths[e], ends[e]); ok {
			addFault(EdgeSelf, nil, []int{e}, point)
		}
		if i := slices.IndexFunc(paths[e], isOblique); d.Constraints.Orthogonal && i >= 0 {
			addFault(NotOrthogonal, nil, []int{e}, toRational(paths[e][i].a))
		}
		nonAscending := slices.IndexFunc(paths[e], func(p primitive) bool { return p.b[2] <= p.a[2] })
		if d.Constraints.Upward && nonAscending >= 0 {
			addFault(NotUpward, nil, []int{e}, toRational(paths[e][nonAscending].a))
		}
		reported := model.None
		for _, end := range ends[e] {
			if !boundsIntersect(vertexPrimitives[end.vertex], primitive{a: end.point, b: end.point}) &&
				end.vertex != reported {
				addFault(DetachedEnd, []int{end.vertex}, []int{e}, toRational(end.point))
				reported = end.vertex
			}
		}
	}
	for v, vertex := range d.Vertices {
		if isOffTrack(d, vertex) {
			addFault(OffTrack, []int{v}, nil, toRational(vertex.At))
		}
	}
	return faults
}

// isOffTrack compares v with its track or, if d does not list that, with the first vertex on it. Track 0 in a drawing
// that mentions no other track is the zero value, and claims nothing.
func isOffTrack(d *model.Drawing, v model.Vertex) bool {
	switch {
	case v.Track < 0:
		return false
	case v.Track < len(d.Tracks):
		return v.At[0] != d.Tracks[v.Track].X || v.At[1] != d.Tracks[v.Track].Y
	}
	first := d.Vertices[slices.IndexFunc(d.Vertices, func(u model.Vertex) bool { return u.Track == v.Track })]
	return (v.At[0] != first.At[0] || v.At[1] != first.At[1]) &&
		slices.ContainsFunc(d.Vertices, func(u model.Vertex) bool { return u.Track > 0 })
}

// CheckDrawing returns an error that describes a fault of d, if it has any.
func CheckDrawing(d *model.Drawing) error {
	faults := FindFaults(d)
	if len(faults) == 0 {
		return CheckClaims(d)
	}
	f := faults[0]
	return fmt.Errorf("%d faults; the first is %s of vertices %v and edges %v at %v",
		len(faults), f.Kind, f.Vertices, f.Edges, f.At)
}

// IsLocationCorrect reports whether f.At lies on every element of f, and is not a point where they may intersect.
func IsLocationCorrect(d *model.Drawing, f Fault) bool {
	for _, e := range f.Edges {
		if !slices.ContainsFunc(edgeSegments(d, e), func(p primitive) bool { return p.contains(f.At) }) {
			return false
		}
	}
	for _, v := range f.Vertices {
		if vertexPrimitive(d, v).contains(f.At) == (f.Kind == DetachedEnd) {
			return false
		}
	}
	switch f.Kind {
	case EdgeEdge:
		return !containsPoint(f.At, appendCommonEnds(nil, edgeEnds(d, f.Edges[0]), edgeEnds(d, f.Edges[1])))
	case VertexEdge:
		return !containsPoint(f.At, appendEndsAt(nil, edgeEnds(d, f.Edges[0]), f.Vertices[0]))
	}
	return true
}

func isOblique(p primitive) bool {
	varyingAxes := 0
	for axis := range 3 {
		if p.a[axis] != p.b[axis] {
			varyingAxes++
		}
	}
	return varyingAxes > 1
}

// CheckLayout returns an error unless layout is a track layout of g: every vertex is on exactly one track and no
// two edges form an X-crossing. An improper layout may also join neighbours on one track; a proper one may not.
func CheckLayout(g *model.Graph, layout model.TrackLayout, proper bool) error {
	type position struct{ track, rank int }
	positions := make(map[int]position)
	for track, vertices := range layout {
		for rank, v := range vertices {
			if _, isDuplicate := positions[v]; isDuplicate || v < 0 || v >= g.Order() {
				return fmt.Errorf("track %d holds vertex %d, which is unknown or placed twice", track, v)
			}
			positions[v] = position{track, rank}
		}
	}
	if len(positions) != g.Order() {
		return fmt.Errorf("%d of %d vertices are on a track", len(positions), g.Order())
	}
	edgesByTracks := make(map[[2]int][][3]int) // for two tracks: the two ranks and the index of each edge
	for i, e := range g.Edges() {
		p, q := positions[e.Source], positions[e.Target]
		if p.track > q.track {
			p, q = q, p
		}
		if p.track == q.track {
			if proper || p.rank-q.rank != 1 && q.rank-p.rank != 1 {
				return fmt.Errorf("edge %d joins ranks %d and %d of track %d", i, p.rank, q.rank, p.track)
			}
			continue
		}
		tracks := [2]int{p.track, q.track}
		for _, other := range edgesByTracks[tracks] {
			if (other[0]-p.rank)*(other[1]-q.rank) < 0 {
				return fmt.Errorf("edges %d and %d form an X-crossing between tracks %d and %d",
					other[2], i, p.track, q.track)
			}
		}
		edgesByTracks[tracks] = append(edgesByTracks[tracks], [3]int{p.rank, q.rank, i})
	}
	return nil
}

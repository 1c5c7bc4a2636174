// Package planarity tests planarity and certifies either result: with an Embedding, which can be triangulated and
// decomposed into a Schnyder wood, or with an Obstruction. It also computes blocks, st-orderings, and the tripod
// partition that gives planar graphs their product structure. These algorithms take near-linear time.
// FindApex repeats the test to find a vertex whose deletion makes a graph planar.
package planarity

import (
	"context"
	"iter"
	"slices"

	"grid3d/internal/budget"
	"grid3d/model"
)

// IsPlanar reports whether g is planar, in O(n log n) time.
func IsPlanar(g *model.Graph) bool { return new(Tester).IsPlanar(g.Order(), g.Edges()) }

// Check returns an *Obstruction if g is not planar.
func Check(ctx context.Context, g *model.Graph) error {
	if IsPlanar(g) {
		return budget.Poll(ctx)
	}
	return findObstruction(ctx, g)
}

// Embed returns an embedding of g, or an *Obstruction if g is not planar.
func Embed(ctx context.Context, g *model.Graph) (*Embedding, error) {
	if !exceedsEulerBound(g.Order(), g.Size()) {
		if t := newLeftRightTest(newMultigraph(g)); t.runTest() {
			return t.buildEmbedding(), budget.Poll(ctx)
		}
	}
	return nil, findObstruction(ctx, g)
}

func exceedsEulerBound(order, size int) bool { return order > 2 && size > 3*order-6 }

// edge is a pair of vertex indices.
type edge [2]int32

func (e edge) otherEnd(v int32) int32 { return e[0] ^ e[1] ^ v }

// multigraph is an edge list that may have parallel edges but no loops. It is far cheaper to build than a model.Graph.
type multigraph struct {
	order int
	edges []edge
}

func newMultigraph(g *model.Graph) multigraph {
	return multigraph{g.Order(), appendEdges(nil, g.Edges())}
}

func appendEdges(buffer []edge, edges []model.Edge) []edge {
	buffer = slices.Grow(buffer, len(edges))
	for _, e := range edges {
		buffer = append(buffer, edge{int32(e.Source), int32(e.Target)})
	}
	return buffer
}

func (g multigraph) isPlanar() bool { return newLeftRightTest(g).runTest() }

// incidenceLists returns the indices of the edges at each vertex. The lists share one backing array.
func (g multigraph) incidenceLists() [][]int32 { return new(incidenceBuffer).buildLists(g) }

// incidenceBuffer is reusable storage for incidence lists.
type incidenceBuffer struct {
	degrees, edgeIndices []int32
	lists                [][]int32
}

// buildLists returns the incidence lists of g, which are valid until the next call.
func (b *incidenceBuffer) buildLists(g multigraph) [][]int32 {
	b.degrees, b.lists = refill(b.degrees, g.order, 0), refill(b.lists, g.order, nil)
	b.edgeIndices = slices.Grow(b.edgeIndices, 2*len(g.edges))
	for _, e := range g.edges {
		b.degrees[e[0]]++
		b.degrees[e[1]]++
	}
	lists, buffer := b.lists, b.edgeIndices[:2*len(g.edges)]
	for v, d := range b.degrees {
		lists[v], buffer = buffer[:0:d], buffer[d:]
	}
	for i, e := range g.edges {
		lists[e[0]], lists[e[1]] = append(lists[e[0]], int32(i)), append(lists[e[1]], int32(i))
	}
	return lists
}

// Dart is an edge with a direction. Edge i has the dart 2i from its Source to its Target, and 2i + 1 back.
type Dart int32

// Twin returns the dart of the same edge in the opposite direction.
func (d Dart) Twin() Dart { return d ^ 1 }

// Embedding is a rotation system: the cyclic order of the darts that leave each vertex of a plane graph.
type Embedding struct {
	multigraph
	next, prev []Dart  // by dart: its neighbours in the rotation of its tail
	first      []Dart  // by vertex; none if it has no edge
	roots      []int32 // a vertex of each component
}

func newEmbedding(g multigraph) *Embedding {
	return &Embedding{
		multigraph: g, next: make([]Dart, 2*len(g.edges)), prev: make([]Dart, 2*len(g.edges)),
		first: slices.Repeat([]Dart{none}, g.order),
	}
}

// Order returns the number of vertices.
func (e *Embedding) Order() int { return e.order }

// DartCount returns the number of darts, which is twice the number of edges.
func (e *Embedding) DartCount() Dart { return Dart(len(e.next)) }

// Tail returns the vertex that d leaves.
func (e *Embedding) Tail(d Dart) int { return int(e.edges[d/2][d%2]) }

// Head returns the vertex that d enters.
func (e *Embedding) Head(d Dart) int { return e.Tail(d.Twin()) }

// NextAroundVertex returns the dart that follows d in the rotation of its tail.
func (e *Embedding) NextAroundVertex(d Dart) Dart { return e.next[d] }

// PrevAroundVertex returns the dart that precedes d in the rotation of its tail.
func (e *Embedding) PrevAroundVertex(d Dart) Dart { return e.prev[d] }

// NextInFace returns the dart that follows d on the boundary of its face.
func (e *Embedding) NextInFace(d Dart) Dart { return e.next[d.Twin()] }

// Rotation yields the darts that leave v, in cyclic order.
func (e *Embedding) Rotation(v int) iter.Seq[Dart] {
	return iterateOrbit(e.first[v], e.NextAroundVertex)
}

// Face yields the darts on the boundary of the face of d, starting with d.
func (e *Embedding) Face(d Dart) iter.Seq[Dart] { return iterateOrbit(d, e.NextInFace) }

func iterateOrbit(start Dart, step func(Dart) Dart) iter.Seq[Dart] {
	return func(yield func(Dart) bool) {
		for d := start; d != none && yield(d); {
			d = step(d)
			if d == start {
				return
			}
		}
	}
}

// Faces numbers the faces. It returns the face of each dart, and a dart of each face. Every component with an edge has
// an outer face of its own.
func (e *Embedding) Faces() (faceOf []int, darts []Dart) {
	faceOf = slices.Repeat([]int{none}, len(e.next))
	for start := range e.DartCount() {
		if faceOf[start] == none {
			for d := range e.Face(start) {
				faceOf[d] = len(darts)
			}
			darts = append(darts, start)
		}
	}
	return faceOf, darts
}

// appendDart makes d the last dart in the rotation of its tail.
func (e *Embedding) appendDart(d Dart) {
	v := e.Tail(d)
	if e.first[v] == none {
		e.first[v], e.next[d], e.prev[d] = d, d, d
		return
	}
	e.insertDart(d, e.first[v])
}

// insertDart inserts d before next, which must have the same tail.
func (e *Embedding) insertDart(d, next Dart) {
	prev := e.prev[next]
	e.next[prev], e.prev[d], e.next[d], e.prev[next] = d, prev, next, d
}

package seriesparallel

import (
	"context"

	"grid3d/internal/budget"
	"grid3d/model"
)

// poleRole specifies whether a vertex must be a pole.
type poleRole uint8

const (
	nonPole poleRole = iota
	sourcePole
	sinkPole
)

// composition is a series or parallel composition of two subgraphs.
type composition struct {
	left, right subgraphRef
	leftEnd     int32 // in series: the outer endpoint of left
	middle      int32 // in series: the vertex between left and right
}

// subgraphRef is an index into reducer.compositions with the Kind in its two lowest bits, so that reading the kind
// causes no cache miss.
type subgraphRef int32

const singleEdge = subgraphRef(Q)

func (r subgraphRef) kind() Kind { return Kind(r & 3) }

// halfEdge is one end of an edge of the reduced graph. That edge represents a subgraph of the original graph.
type halfEdge struct {
	to, twin int32
	subgraph subgraphRef
}

// orientedSubgraph is a subgraph with its two terminals in order.
type orientedSubgraph struct {
	subgraph subgraphRef
	from, to int32
}

// reducer applies series and parallel reductions to a graph. As in Valdes, Tarjan and Lawler, "The Recognition of
// Series Parallel Digraphs", parallel edges are merged lazily, so no table of vertex pairs is needed.
type reducer struct {
	halfEdges    []halfEdge
	adjacency    []struct{ start, end int32 } // by vertex: its range in halfEdges
	compositions []composition
	pendants     []orientedSubgraph // the edges removed with vertices of degree 1
}

func newReducer(g *model.Graph) *reducer {
	r := &reducer{
		halfEdges:    make([]halfEdge, 2*g.Size()),
		adjacency:    make([]struct{ start, end int32 }, g.Order()),
		compositions: make([]composition, 0, min(g.Size(), 2*g.Order())),
	}
	var start int32
	for v := range r.adjacency {
		r.adjacency[v].start, r.adjacency[v].end = start, start
		start += int32(g.Degree(v))
	}
	for _, e := range g.Edges() {
		sourceEnd, targetEnd := &r.adjacency[e.Source].end, &r.adjacency[e.Target].end
		r.halfEdges[*sourceEnd] = halfEdge{int32(e.Target), *targetEnd, singleEdge}
		r.halfEdges[*targetEnd] = halfEdge{int32(e.Source), *sourceEnd, singleEdge}
		*sourceEnd++
		*targetEnd++
	}
	return r
}

func (r *reducer) incidentEdges(v int32) []halfEdge {
	return r.halfEdges[r.adjacency[v].start:r.adjacency[v].end]
}

// suppressDegreeTwo repeatedly removes non-pole vertices with two neighbours, until there are none.
func (r *reducer) suppressDegreeTwo(ctx context.Context, roles []poleRole) error {
	return r.reduceWhile(ctx, func(v int32) bool { return len(r.incidentEdges(v)) == 2 && roles[v] == nonPole })
}

// removeLowDegree repeatedly removes vertices with one or two neighbours, until there are none.
func (r *reducer) removeLowDegree(ctx context.Context) error {
	return r.reduceWhile(ctx, func(v int32) bool {
		return len(r.incidentEdges(v)) == 1 || len(r.incidentEdges(v)) == 2
	})
}

func (r *reducer) reduceWhile(ctx context.Context, isRemovable func(v int32) bool) error {
	var worklist []int32
	for next, steps := int32(0), 0; int(next) < len(r.adjacency) || len(worklist) > 0; steps++ {
		if steps%(1<<14) == 0 && budget.Poll(ctx) != nil {
			return budget.Poll(ctx)
		}
		v := next
		if last := len(worklist) - 1; last >= 0 {
			v, worklist = worklist[last], worklist[:last]
		} else {
			next++
		}
		r.mergeLeadingParallels(v)
		if !isRemovable(v) {
			continue
		}
		for _, edge := range r.incidentEdges(v) {
			if edge.to < next {
				worklist = append(worklist, edge.to)
			}
		}
		r.removeVertex(v)
	}
	return nil
}

// mergeLeadingParallels merges parallel edges at v until its first three edges have distinct neighbours.
func (r *reducer) mergeLeadingParallels(v int32) {
	list := &r.adjacency[v]
	for i := list.start + 1; i < min(list.end, list.start+3); {
		switch r.halfEdges[i].to {
		case r.halfEdges[list.start].to:
			r.mergeParallel(v, list.start, i)
		case r.halfEdges[i-1].to:
			r.mergeParallel(v, i-1, i)
		default:
			i++
		}
	}
}

// mergeParallel merges the half-edge at index duplicate of v into the parallel one at index kept.
func (r *reducer) mergeParallel(v, kept, duplicate int32) {
	merged := r.addComposition(P, composition{left: r.halfEdges[kept].subgraph, right: r.halfEdges[duplicate].subgraph})
	r.halfEdges[kept].subgraph, r.halfEdges[r.halfEdges[kept].twin].subgraph = merged, merged
	r.deleteHalfEdge(r.halfEdges[duplicate].to, r.halfEdges[duplicate].twin)
	r.deleteHalfEdge(v, duplicate)
}

// removeVertex removes v, which must have one edge, or two edges to distinct neighbours.
func (r *reducer) removeVertex(v int32) {
	edges := r.incidentEdges(v)
	if a := edges[0]; len(edges) == 1 {
		r.pendants = append(r.pendants, orientedSubgraph{a.subgraph, a.to, v})
		r.deleteHalfEdge(a.to, a.twin)
	} else {
		b := edges[1]
		merged := r.addComposition(S, composition{left: a.subgraph, right: b.subgraph, leftEnd: a.to, middle: v})
		r.halfEdges[a.twin], r.halfEdges[b.twin] = halfEdge{b.to, b.twin, merged}, halfEdge{a.to, a.twin, merged}
	}
	r.adjacency[v].end = r.adjacency[v].start
}

func (r *reducer) addComposition(kind Kind, c composition) subgraphRef {
	r.compositions = append(r.compositions, c)
	return subgraphRef(len(r.compositions)-1)<<2 | subgraphRef(kind)
}

// deleteHalfEdge deletes the half-edge of v at index i by moving the last half-edge of v to that index.
func (r *reducer) deleteHalfEdge(v, i int32) {
	r.adjacency[v].end--
	if last := r.adjacency[v].end; i != last {
		r.halfEdges[i] = r.halfEdges[last]
		r.halfEdges[r.halfEdges[i].twin].twin = i
	}
}

// listComponent returns the vertices connected to root in the reduced graph, in breadth-first order.
func (r *reducer) listComponent(root int32) []int32 {
	visited := make([]bool, len(r.adjacency))
	visited[root] = true
	order := []int32{root}
	for i := 0; i < len(order); i++ {
		for _, edge := range r.incidentEdges(order[i]) {
			if !visited[edge.to] {
				visited[edge.to] = true
				order = append(order, edge.to)
			}
		}
	}
	return order
}

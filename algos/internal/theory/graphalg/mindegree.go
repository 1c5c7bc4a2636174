package graphalg

import (
	"context"
	"math"
	"slices"

	"grid3d/internal/budget"
	"grid3d/model"
)

// Elimination is an elimination ordering: each vertex is removed after its neighbours have been made a clique.
type Elimination struct {
	Order           []int
	LaterNeighbours [][]int // by vertex: its neighbours at its removal; these edges form a chordal supergraph
	Width           int     // the maximum length in LaterNeighbours; ≥ the tree-width, with equality if that is ≤ 2
}

// EliminateMinDegree runs the minimum-degree heuristic, in O(m + n·Width²) time. It returns the partial elimination and
// false if ctx is cancelled or the step count exceeds maxSteps. Each pair of neighbours costs one step, and each added
// edge 12 more.
func EliminateMinDegree(ctx context.Context, g *model.Graph, maxSteps int) (e Elimination, ok bool) {
	return eliminate(ctx, g, maxSteps, g.Order())
}

// EliminateWithinWidth is like EliminateMinDegree without a step limit, but stops as soon as Width exceeds maxWidth.
func EliminateWithinWidth(ctx context.Context, g *model.Graph, maxWidth int) (e Elimination, ok bool) {
	return eliminate(ctx, g, math.MaxInt, maxWidth)
}

func eliminate(ctx context.Context, g *model.Graph, maxSteps, maxWidth int) (e Elimination, ok bool) {
	const stepsPerNewEdge = 12
	stepBudget := budget.New(ctx, min(int64(maxSteps), budget.NoLimit-1)+1) // exhausted once maxSteps is exceeded
	h := newEliminationGraph(g)
	e.LaterNeighbours = make([][]int, g.Order())
	for range g.Order() {
		v, clique := h.removeMinDegreeVertex()
		e.Width = max(e.Width, len(clique))
		if !stepBudget.TrySpend(len(clique)*(len(clique)-1)/2) || e.Width > maxWidth || ctx.Err() != nil {
			return e, false
		}
		e.Order, e.LaterNeighbours[v] = append(e.Order, v), clique
		prevEdgeCount := len(h.addedEdges)
		for i, u := range clique {
			h.addEdges(u, clique[i+1:])
		}
		stepBudget.Spend(stepsPerNewEdge * (len(h.addedEdges) - prevEdgeCount))
	}
	return e, true
}

// ChordalCompletion returns g plus the fill edges of e. The edges of g keep their indices.
func (e Elimination) ChordalCompletion(g *model.Graph) *model.Graph {
	edges := slices.Clone(g.Edges())
	for v, later := range e.LaterNeighbours {
		for _, w := range later {
			edges = append(edges, model.Edge{Source: v, Target: w})
		}
	}
	return g.WithEdges(edges)
}

// ContractMinDegree merges a vertex of minimum degree into its neighbour of minimum degree until no edge remains or ctx
// is cancelled. It returns the merges, Source into Target, and the maximum over the intermediate minors of the minimum
// degree. That is a lower bound on tree-width and path-width: MMD+ of Bodlaender, Koster and Wolle, "Contraction and
// Treewidth Lower Bounds". It takes O(m + n·lowerBound) time.
func ContractMinDegree(ctx context.Context, g *model.Graph) (merges []model.Edge, lowerBound int) {
	h := newEliminationGraph(g)
	for remaining := g.Order(); remaining > 0 && ctx.Err() == nil; remaining-- {
		v, neighbours := h.removeMinDegreeVertex()
		if len(neighbours) == 0 {
			continue
		}
		lowerBound = max(lowerBound, len(neighbours))
		target := slices.MinFunc(neighbours, func(a, b int) int { return h.degree[a] - h.degree[b] })
		merges = append(merges, model.Edge{Source: v, Target: target})
		h.addEdges(target, neighbours)
		for _, w := range neighbours {
			h.requeue(w)
		}
	}
	return merges, lowerBound
}

// Minor returns g with the Source of each element of merges merged into its Target. It takes near-linear time.
func Minor(g *model.Graph, merges []model.Edge) *model.Graph {
	sets := NewUnionFind(g.Order())
	for _, pair := range merges {
		sets.MergeInto(pair.Source, pair.Target)
	}
	index, n := make([]int, g.Order()), 0
	for v := range index {
		if sets.Find(v) == v {
			index[v] = n
			n++
		}
	}
	edges := make([]model.Edge, g.Size())
	for i, e := range g.Edges() {
		edges[i] = model.Edge{Source: index[sets.Find(e.Source)], Target: index[sets.Find(e.Target)]}
	}
	return model.NewGraph(n, edges)
}

// eliminationGraph is a mutable view of a graph that supports removing a vertex of minimum degree and adding edges.
type eliminationGraph struct {
	base            *model.Graph
	addedEdges      map[uint64]bool
	addedNeighbours [][]int // by vertex: its neighbours along addedEdges
	neighbourStamp  []int   // by vertex: u + 1 for some known neighbour u
	degree          []int   // model.None once a vertex is removed
	degreeBuckets   [][]int // the vertices of each degree; may contain stale entries
	minDegree       int     // a lower bound on every degree
}

func newEliminationGraph(g *model.Graph) *eliminationGraph {
	n := g.Order()
	h := &eliminationGraph{
		base: g, addedEdges: map[uint64]bool{},
		addedNeighbours: make([][]int, n), neighbourStamp: make([]int, n), degree: make([]int, n),
		degreeBuckets: make([][]int, n),
	}
	for v := range n {
		h.degree[v] = g.Degree(v)
		h.requeue(v)
	}
	return h
}

// requeue adds v to the bucket of its degree. It must be called after any change to that degree.
func (h *eliminationGraph) requeue(v int) {
	d := h.degree[v]
	h.degreeBuckets[d], h.minDegree = append(h.degreeBuckets[d], v), min(h.minDegree, d)
}

// removeMinDegreeVertex removes a vertex of minimum degree and returns it with its neighbours, which the caller must
// requeue.
func (h *eliminationGraph) removeMinDegreeVertex() (v int, neighbours []int) {
	for v = model.None; v == model.None || h.degree[v] != h.minDegree; {
		if bucket := h.degreeBuckets[h.minDegree]; len(bucket) > 0 {
			v, h.degreeBuckets[h.minDegree] = bucket[0], bucket[1:]
		} else {
			v, h.minDegree = model.None, h.minDegree+1
		}
	}
	neighbours = slices.DeleteFunc(slices.Concat(h.base.Neighbours(v), h.addedNeighbours[v]), func(w int) bool {
		return h.degree[w] == model.None
	})
	h.degree[v], h.addedNeighbours[v] = model.None, nil
	for _, w := range neighbours {
		h.degree[w]--
	}
	return v, neighbours
}

// addEdges adds the missing edges from u to others, which may include u, and requeues u.
func (h *eliminationGraph) addEdges(u int, others []int) {
	// Stamping a neighbour is far cheaper than a map lookup, but too slow on every call if u has a high degree.
	const stampsPerLookup = 32
	useStamps := h.base.Degree(u)+len(h.addedNeighbours[u]) <= stampsPerLookup*len(others)
	if useStamps {
		for _, list := range [][]int{h.base.Neighbours(u), h.addedNeighbours[u]} {
			for _, w := range list {
				h.neighbourStamp[w] = u + 1
			}
		}
	}
	for _, v := range others {
		if v == u || h.neighbourStamp[v] == u+1 {
			continue
		}
		key := uint64(min(u, v))<<32 | uint64(max(u, v))
		if useStamps || !h.addedEdges[key] && !h.base.Adjacent(u, v) {
			h.addedEdges[key] = true
			h.addedNeighbours[u] = append(h.addedNeighbours[u], v)
			h.addedNeighbours[v] = append(h.addedNeighbours[v], u)
			h.degree[u]++
			h.degree[v]++
		}
	}
	h.requeue(u)
}

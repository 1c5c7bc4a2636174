package links

import (
	"cmp"
	"iter"
	"slices"

	"grid3d/algos/internal/theory/graphalg"
	"grid3d/internal/budget"
	"grid3d/model"
)

// dart is a directed edge: twice the edge index, plus 1 if it is directed from Target to Source.
type dart int

const noDart dart = -1

func forwardDart(edge int) dart { return dart(2 * edge) }
func (a dart) edge() int        { return int(a >> 1) }
func (a dart) reverse() dart    { return a ^ 1 }
func (a dart) isBackward() bool { return a&1 == 1 }

func reversePath(path []dart) []dart {
	result := make([]dart, len(path))
	for i, a := range path {
		result[len(path)-1-i] = a.reverse()
	}
	return result
}

// multigraph may have loops and parallel edges, as a drawing may.
type multigraph struct {
	edges []model.Edge
	out   [][]dart // by node: its outgoing darts, by increasing head
}

func newMultigraph(order int, edges []model.Edge) *multigraph {
	g := &multigraph{edges, make([][]dart, order)}
	for a := range forwardDart(len(edges)) {
		g.out[g.tail(a)] = append(g.out[g.tail(a)], a)
	}
	for _, darts := range g.out {
		slices.SortStableFunc(darts, func(a, b dart) int { return cmp.Compare(g.head(a), g.head(b)) })
	}
	return g
}

// compactIndices renumbers the ends of edges as 0..order−1, which drops the isolated nodes. The edges keep their
// indices.
func compactIndices(edges []model.Edge) (order int, result []model.Edge) {
	var newIndex []int // by node: its new index plus 1
	lookUp := func(v int) int {
		newIndex = append(newIndex, make([]int, max(0, v+1-len(newIndex)))...)
		if newIndex[v] == 0 {
			order++
			newIndex[v] = order
		}
		return newIndex[v] - 1
	}
	result = make([]model.Edge, len(edges))
	for i, e := range edges {
		result[i] = model.Edge{Source: lookUp(e.Source), Target: lookUp(e.Target)}
	}
	return order, result
}

// newDegeneracyOrderedGraph returns the multigraph of edges with its nodes renumbered in smallest-last order, so that
// the densest core comes first and each node has few earlier neighbours.
func newDegeneracyOrderedGraph(edges []model.Edge) *multigraph {
	order, renumberedEdges := compactIndices(edges)
	rank := graphalg.Ranks(graphalg.SmallestLastOrder(model.NewGraph(order, renumberedEdges)))
	for i, e := range renumberedEdges {
		renumberedEdges[i] = model.Edge{Source: rank[e.Source], Target: rank[e.Target]}
	}
	return newMultigraph(order, renumberedEdges)
}

func dartTail(e model.Edge, a dart) int {
	if a.isBackward() {
		return e.Target
	}
	return e.Source
}

func (g *multigraph) tail(a dart) int { return dartTail(g.edges[a.edge()], a) }
func (g *multigraph) head(a dart) int { return g.tail(a.reverse()) }

// findDart returns a dart from u to v, or noDart.
func (g *multigraph) findDart(u, v int) dart {
	i, found := slices.BinarySearchFunc(g.out[u], v, func(a dart, v int) int { return cmp.Compare(g.head(a), v) })
	if !found {
		return noDart
	}
	return g.out[u][i]
}

// findClique returns a clique of size nodes, found by backtracking, or nil.
func (g *multigraph) findClique(size int, stepBudget *budget.Budget) []int {
	for v := size - 1; v < len(g.out) && !stepBudget.Exhausted(); v++ {
		var earlier []int
		for _, a := range g.out[v] {
			if g.head(a) < v {
				earlier = append(earlier, g.head(a))
			}
		}
		if rest := g.findCliqueAmong(slices.Compact(earlier), size-1, stepBudget); rest != nil {
			return append(rest, v)
		}
	}
	return nil
}

func (g *multigraph) findCliqueAmong(nodes []int, size int, stepBudget *budget.Budget) []int {
	if size == 0 {
		return []int{}
	}
	for i := size - 1; i < len(nodes) && stepBudget.TrySpend(edgeVisitCost*(i+1)); i++ {
		isNonAdjacent := func(u int) bool { return g.findDart(nodes[i], u) == noDart }
		common := slices.DeleteFunc(slices.Clone(nodes[:i]), isNonAdjacent)
		if rest := g.findCliqueAmong(common, size-1, stepBudget); rest != nil {
			return append(rest, nodes[i])
		}
	}
	return nil
}

// Sentinel depths of the nodes that are in no tree.
const (
	unreached = -1
	excluded  = -2
)

// spanningForest is a breadth-first spanning forest of a multigraph minus the nodes of one cycle. The fundamental
// cycles of its non-tree edges are a cycle basis.
type spanningForest struct {
	*multigraph
	depth      []int
	parentDart []dart // by node: the dart from its parent
	order      []int
}

func newSpanningForest(g *multigraph) *spanningForest {
	return &spanningForest{multigraph: g, depth: make([]int, len(g.out)), parentDart: make([]dart, len(g.out))}
}

// build recomputes the forest without the nodes of excludedCycle. The first tree is rooted at root.
func (f *spanningForest) build(root int, excludedCycle []dart, stepBudget *budget.Budget) {
	stepBudget.Spend(edgeVisitCost * (len(f.out) + 2*len(f.edges)))
	for v := range f.depth {
		f.depth[v], f.parentDart[v] = unreached, noDart
	}
	for _, a := range excludedCycle {
		f.depth[f.tail(a)] = excluded
	}
	f.order = f.order[:0]
	f.growTree(root)
	for v := range f.depth {
		f.growTree(v)
	}
}

func (f *spanningForest) growTree(root int) {
	if f.depth[root] != unreached {
		return
	}
	f.depth[root], f.order = 0, append(f.order, root)
	for i := len(f.order) - 1; i < len(f.order); i++ {
		for _, a := range f.out[f.order[i]] {
			if next := f.head(a); f.depth[next] == unreached {
				f.depth[next], f.parentDart[next], f.order = f.depth[f.order[i]]+1, a, append(f.order, next)
			}
		}
	}
}

// isNonTreeEdge reports whether edge is outside the forest and has both ends in it.
func (f *spanningForest) isNonTreeEdge(edge int) bool {
	u, v := f.edges[edge].Source, f.edges[edge].Target
	return f.depth[u] >= 0 && f.depth[v] >= 0 && f.parentDart[u].edge() != edge && f.parentDart[v].edge() != edge
}

// fundamentalCycle returns the cycle that starts with nonTreeDart and continues through the forest.
func (f *spanningForest) fundamentalCycle(nonTreeDart dart) []dart {
	var down []dart
	up := []dart{nonTreeDart}
	for from, to := f.head(nonTreeDart), f.tail(nonTreeDart); from != to; {
		if f.depth[from] >= f.depth[to] {
			up, from = append(up, f.parentDart[from].reverse()), f.tail(f.parentDart[from])
		} else {
			down, to = append(down, f.parentDart[to]), f.tail(f.parentDart[to])
		}
	}
	slices.Reverse(down)
	return append(up, down...)
}

// cycleEnumerator enumerates the cycles of one length by backtracking, each from its maximum node.
type cycleEnumerator struct {
	*multigraph
	budget    *budget.Budget
	chordless bool
	yield     func([]dart) bool

	length, start       int
	path                []dart
	onPath              []bool
	pathNeighbourCount  []int // by node: its neighbours on the path, excluding start
	mayHaveLongerCycles bool
}

// enumerateCycles yields every cycle once, or only the chordless ones, by increasing length until stepBudget is
// exhausted. The yielded slice is reused.
func (g *multigraph) enumerateCycles(chordless bool, stepBudget *budget.Budget) iter.Seq[[]dart] {
	return func(yield func([]dart) bool) {
		e := cycleEnumerator{
			multigraph: g, budget: stepBudget, chordless: chordless, yield: yield, mayHaveLongerCycles: true,
		}
		e.onPath, e.pathNeighbourCount = make([]bool, len(g.out)), make([]int, len(g.out))
		for e.length = 1; e.mayHaveLongerCycles; e.length++ {
			e.mayHaveLongerCycles = false
			for e.start = range g.out {
				if !e.extendPath(e.start) {
					return
				}
			}
		}
	}
}

// extendPath recursively extends the path that ends at tip. It returns false to stop the enumeration.
func (e *cycleEnumerator) extendPath(tip int) bool {
	switch {
	case !e.budget.TrySpend(edgeVisitCost * (1 + len(e.out[tip]))):
		return false
	case len(e.path) == e.length-1:
		e.mayHaveLongerCycles = true
		return e.closeCycles(tip)
	case e.chordless && len(e.path) >= 2 && e.findDart(e.start, tip) != noDart:
		return true
	case e.chordless && tip != e.start:
		e.updateNeighbourCounts(tip, 1)
		defer e.updateNeighbourCounts(tip, -1)
	}
	for _, a := range e.out[tip] {
		next := e.head(a)
		if next >= e.start {
			break
		}
		if e.onPath[next] || e.pathNeighbourCount[next] > 1 {
			continue
		}
		e.path, e.onPath[next] = append(e.path, a), true
		if !e.extendPath(next) {
			return false
		}
		e.path, e.onPath[next] = e.path[:len(e.path)-1], false
	}
	return true
}

func (e *cycleEnumerator) updateNeighbourCounts(v, delta int) {
	for i, a := range e.out[v] {
		if i == 0 || e.head(a) != e.head(e.out[v][i-1]) {
			e.pathNeighbourCount[e.head(a)] += delta
		}
	}
}

// closeCycles yields the cycles that an edge from tip to start completes, each in only one of its two directions.
func (e *cycleEnumerator) closeCycles(tip int) bool {
	for _, a := range e.out[e.start] {
		if e.head(a) > tip {
			break
		}
		isCanonical := len(e.path) == 0 && a.isBackward() || len(e.path) > 0 && a.edge() > e.path[0].edge()
		if e.head(a) == tip && isCanonical && !e.yield(append(e.path, a.reverse())) {
			return false
		}
	}
	return true
}

package pathwidth

import (
	"cmp"
	"context"
	"math/rand/v2"
	"slices"

	"grid3d/algos/internal/theory/graphalg"
	"grid3d/internal/budget"
	"grid3d/model"
)

// Result contains bounds on a graph's path-width. If they are equal, the path-width is proved.
type Result struct {
	Lower, Upper int
	Order        []int // its vertex separation is Upper
}

// component is a connected component, with the best ordering found so far.
type component struct {
	g             *model.Graph
	originalIndex []int // for each vertex of g, its index in the whole graph
	best          ordering
}

// problem is a graph split into components. Its path-width is the maximum of theirs.
type problem struct {
	components []*component
	lowerBound int
}

// newProblem solves the components of g that are trees, and runs one greedy sweep from a peripheral vertex on each of
// the others.
func newProblem(g *model.Graph) *problem {
	p, index := &problem{}, make([]int, g.Order())
	for _, vertices := range graphalg.Components(g) {
		degreeSum := 0
		for i, v := range vertices {
			index[v], degreeSum = i, degreeSum+g.Degree(v)
		}
		edges := make([]model.Edge, 0, degreeSum/2)
		for i, v := range vertices {
			for _, w := range g.Neighbours(v) {
				if i < index[w] {
					edges = append(edges, model.Edge{Source: i, Target: index[w]})
				}
			}
		}
		c := &component{g: model.NewGraph(len(vertices), edges), originalIndex: vertices}
		if len(edges) < len(vertices) {
			c.best = solveTree(c.g)
			p.lowerBound = max(p.lowerBound, c.best.width)
		} else {
			c.best = runSweep(c.g, []int{findFarthestVertex(c.g, 0)}, minCostFIFO, noWidthLimit)
		}
		p.components = append(p.components, c)
	}
	return p
}

// unsolvedComponents returns the components whose width exceeds lowerBound, by decreasing width.
func (p *problem) unsolvedComponents() []*component {
	components := slices.DeleteFunc(slices.Clone(p.components), func(c *component) bool {
		return c.best.width <= p.lowerBound
	})
	slices.SortStableFunc(components, func(a, b *component) int { return b.best.width - a.best.width })
	return components
}

func (p *problem) upperBound() int {
	width := 0
	for _, c := range p.components {
		width = max(width, c.best.width)
	}
	return width
}

func (p *problem) result() Result {
	r := Result{Lower: p.lowerBound, Upper: p.upperBound()}
	for _, c := range p.components {
		for _, v := range slices.Backward(c.best.order) {
			r.Order = append(r.Order, c.originalIndex[v])
		}
	}
	return r
}

// trySweep runs a sweep, and replaces c.best if the width is smaller. It reports whether it did; an empty guide gives
// false.
func (c *component) trySweep(guide []int, rule selectionRule) bool {
	if len(guide) == 0 {
		return false
	}
	result := runSweep(c.g, guide, rule, c.best.width)
	if result.order != nil {
		c.best = result
	}
	return result.order != nil
}

// Limits on the heuristic beyond its fixed number of linear passes. totalRestartSize and the beam search's steps are
// divided among the components.
const (
	totalRestartSize   = 1 << 18 // vertices plus edges, summed over the restarted sweeps
	maxRestarts        = 8
	beamStepsPerVertex = 130_000
	defaultBeamSize    = 32
	maxBeamOrder       = 512 // on a larger component, a beam search would not finish within its steps
)

// Heuristic finds an order of small width in near-linear time. It is exact on forests and cycles, and within a
// logarithmic factor when the tree-width is small. It fails only when ctx is cancelled.
func Heuristic(ctx context.Context, g *model.Graph) (Result, error) {
	return solveHeuristically(ctx, g).result(), ctx.Err()
}

func solveHeuristically(ctx context.Context, g *model.Graph) *problem {
	p := newProblem(g)
	for _, c := range p.unsolvedComponents() {
		p.lowerBound = max(p.lowerBound, graphalg.Degeneracy(c.g))
	}
	components, targetWidth := p.unsolvedComponents(), p.lowerBound
	for _, c := range components {
		c.improveBySweeps(ctx, targetWidth, totalRestartSize/len(components))
		if n := c.g.Order(); n <= maxBeamOrder && c.best.width > targetWidth {
			stepBudget := budget.New(ctx, int64(beamStepsPerVertex*n/len(components)))
			c.improveByBeamSearch(targetWidth, defaultBeamSize, 0, stepBudget)
		}
		targetWidth = max(targetWidth, c.best.width)
	}
	return p
}

// improveBySweeps runs sweeps until the width of c is at most targetWidth: one guided by the elimination tree, one by
// the input order, and two greedy ones from each of up to maxRestarts start vertices. totalSize limits the vertices
// plus edges that the restarts process.
func (c *component) improveBySweeps(ctx context.Context, targetWidth, totalSize int) {
	g, size := c.g, c.g.Order()+c.g.Size()
	shouldContinue := func() bool { return c.best.width > targetWidth && ctx.Err() == nil }
	if !shouldContinue() {
		return
	}
	// The elimination tree helps only when the tree-width is small, and then it is cheap to compute.
	if e, ok := graphalg.EliminateMinDegree(ctx, g, totalSize+16*size); ok {
		c.trySweep(orderByEliminationTree(e), followGuide)
	}
	inputOrder := graphalg.Identity(g.Order())
	slices.SortFunc(inputOrder, func(u, v int) int { return c.originalIndex[v] - c.originalIndex[u] })
	c.trySweep(inputOrder, followGuide)

	rng, start := rand.New(rand.NewPCG(1, 2)), findFarthestVertex(g, findFarthestVertex(g, 0))
	for range min(1+totalSize/size, maxRestarts) {
		for _, rule := range []selectionRule{minCostFIFO, minCostLIFO} {
			if shouldContinue() {
				c.trySweep([]int{start}, rule)
			}
		}
		start = rng.IntN(g.Order())
	}
}

// improveByBeamSearch runs beam searches until the width of c is at most targetWidth. The beam size starts at 2 and is
// multiplied by 4 after each failure, up to maxBeamSize.
func (c *component) improveByBeamSearch(targetWidth, maxBeamSize int, seed uint64, stepBudget *budget.Budget) {
	s := newSearcher(c.g)
	for beamSize := 2; beamSize <= maxBeamSize && c.best.width > targetWidth && !stepBudget.Exhausted(); {
		if !c.trySweep(s.searchBeam(c.best.width-1, beamSize, seed, stepBudget), followGuide) {
			beamSize *= 4
		}
	}
}

// findFarthestVertex returns a vertex of minimum degree among those at the maximum distance from root.
func findFarthestVertex(g *model.Graph, root int) int {
	depth := graphalg.NewDepths(g)
	return slices.MinFunc(graphalg.BreadthFirst(g, root, depth, make([]int, 0, g.Order())), func(u, v int) int {
		return cmp.Or(depth[v]-depth[u], g.Degree(u)-g.Degree(v))
	})
}

// orderByEliminationTree returns the post-order of the elimination tree of a connected graph, visiting children by
// decreasing Strahler number. A vertex is pending with a finished child only while a child of smaller Strahler number
// is being visited, which is true of at most log₂ n vertices at a time. So closing the vertices in this order has width
// O(e.Width · log n).
func orderByEliminationTree(e graphalg.Elimination) []int {
	n := len(e.Order)
	rank := graphalg.Ranks(e.Order)
	children := make([][]int, n)
	strahler, size := make([]int, n), make([]int, n)
	for _, v := range e.Order {
		siblings := children[v]
		slices.SortFunc(siblings, func(a, b int) int { return cmp.Or(strahler[b]-strahler[a], size[b]-size[a], a-b) })
		size[v]++
		for i, child := range siblings {
			strahler[v] = max(strahler[v], strahler[child]+min(i, 1))
			size[v] += size[child]
		}
		if len(e.LaterNeighbours[v]) > 0 {
			parent := slices.MinFunc(e.LaterNeighbours[v], func(a, b int) int { return rank[a] - rank[b] })
			children[parent] = append(children[parent], v)
		}
	}
	order, start := make([]int, n), make([]int, n)
	for _, v := range slices.Backward(e.Order) {
		position := start[v]
		for _, child := range children[v] {
			start[child] = position
			position += size[child]
		}
		order[position] = v
	}
	return order
}

package links

import (
	"context"
	"iter"
	"slices"

	"grid3d/algos/internal/theory/graphalg"
	"grid3d/algos/internal/theory/planarity"
	"grid3d/algos/verify"
	"grid3d/internal/budget"
	"grid3d/model"
)

// A drawing with more than maxFaults faults is not searched.
const maxFaults = 50_000

// cycleCore is the 2-core of a drawing, which contains all its cycles, with the vertices of degree 2 smoothed. Each of
// its edges is a chain: a path of the drawing whose inner vertices have degree 2 in the 2-core.
type cycleCore struct {
	*multigraph
	drawing *model.Drawing
	chains  [][]dart // by edge: a path of the drawing
}

// buildCycleCore returns the core of d without the vertices and edges that are involved in a geometric fault. report
// may be nil.
func buildCycleCore(ctx context.Context, d *model.Drawing, report *verify.Report) (*cycleCore, error) {
	isComplete := func() bool { return report.FaultCount == int64(len(report.Faults)) }
	if report == nil || !isComplete() {
		var err error
		unconstrained := &model.Drawing{Vertices: d.Vertices, Edges: d.Edges}
		report, err = verify.Check(ctx, unconstrained, verify.Options{MaxFaults: maxFaults})
		if err != nil {
			return nil, err
		}
	}
	if !isComplete() {
		return newCycleCore(d, nil), nil
	}
	edges := make([]model.Edge, len(d.Edges))
	for i := range edges {
		edges[i] = d.Edges[i].Edge
	}
	extractor := newChainExtractor(newMultigraph(len(d.Vertices), edges))
	for _, fault := range report.Faults {
		if isGeometricFault(fault) {
			extractor.removeFault(fault)
		}
	}
	extractor.prunePendantTrees()
	return newCycleCore(d, extractor.extractChains()), ctx.Err()
}

// isGeometricFault reports whether fault leaves the linking numbers of its elements undefined. A violated convention
// does not.
func isGeometricFault(fault verify.Fault) bool {
	return slices.Contains([]verify.Kind{
		verify.VertexVertex, verify.VertexEdge, verify.EdgeEdge, verify.EdgeSelf, verify.DetachedEnd,
	}, fault.Kind)
}

func newCycleCore(d *model.Drawing, chains [][]dart) *cycleCore {
	ends := make([]model.Edge, len(chains))
	for i, chain := range chains {
		ends[i] = model.Edge{Source: tailVertex(d, chain[0]), Target: tailVertex(d, chain[len(chain)-1].reverse())}
	}
	return &cycleCore{newDegeneracyOrderedGraph(ends), d, chains}
}

func tailVertex(d *model.Drawing, a dart) int { return dartTail(d.Edges[a.edge()].Edge, a) }

// expandPath converts a path of the core to a path of the drawing.
func (core *cycleCore) expandPath(path []dart) (result []dart) {
	for _, a := range path {
		if chain := core.chains[a.edge()]; a.isBackward() {
			result = append(result, reversePath(chain)...)
		} else {
			result = append(result, chain...)
		}
	}
	return result
}

func (core *cycleCore) polygon(cycle []dart) []segment {
	return buildPolygon(core.drawing, core.expandPath(cycle))
}

// appendPoints appends the points along a path of d. Where one edge ends and the next starts at different points of a
// box vertex, the segment between them stays in that box.
func appendPoints(points []model.Point, d *model.Drawing, path ...dart) []model.Point {
	for _, a := range path {
		start := len(points)
		points = d.AppendPath(points, a.edge())
		if a.isBackward() {
			slices.Reverse(points[start:])
		}
	}
	return points
}

// buildPolygon returns the segments of the closed curve that cycle traces in d.
func buildPolygon(d *model.Drawing, cycle []dart) []segment {
	points := appendPoints(nil, d, cycle...)
	return toSegments(append(points, points[0]))
}

func toSegments(points []model.Point) []segment {
	points = slices.Compact(points)
	segments := make([]segment, len(points)-1)
	for i := range segments {
		segments[i] = segment{points[i], points[i+1]}
	}
	return segments
}

// chainExtractor decomposes a multigraph into chains.
type chainExtractor struct {
	*multigraph
	removed []bool // by edge
	degree  []int
}

func newChainExtractor(g *multigraph) *chainExtractor {
	x := &chainExtractor{g, make([]bool, len(g.edges)), make([]int, len(g.out))}
	for v, darts := range g.out {
		x.degree[v] = len(darts)
	}
	return x
}

func (x *chainExtractor) removeEdge(edge int) {
	if !x.removed[edge] {
		x.removed[edge] = true
		x.degree[x.edges[edge].Source]--
		x.degree[x.edges[edge].Target]--
	}
}

func (x *chainExtractor) removeFault(fault verify.Fault) {
	for _, edge := range fault.Edges {
		x.removeEdge(edge)
	}
	for _, v := range fault.Vertices {
		for i := 0; x.degree[v] > 0; i++ {
			x.removeEdge(x.out[v][i].edge())
		}
	}
}

// remainingDart returns a dart from v whose edge has not been removed. One must exist.
func (x *chainExtractor) remainingDart(v int) dart {
	return x.out[v][slices.IndexFunc(x.out[v], func(a dart) bool { return !x.removed[a.edge()] })]
}

// prunePendantTrees repeatedly removes the edges at vertices of degree 1.
func (x *chainExtractor) prunePendantTrees() {
	for v := range x.out {
		for x.degree[v] == 1 {
			a := x.remainingDart(v)
			x.removeEdge(a.edge())
			v = x.head(a)
		}
	}
}

// extractChains removes all edges and returns them as chains: first those that start at vertices of degree at least 3,
// and then the cycles that have no such vertex.
func (x *chainExtractor) extractChains() (chains [][]dart) {
	for _, minDegree := range []int{3, 2} {
		for v, darts := range x.out {
			for _, a := range darts {
				if x.degree[v] >= minDegree && !x.removed[a.edge()] {
					chains = append(chains, x.followChain(a))
				}
			}
		}
	}
	return chains
}

func (x *chainExtractor) followChain(first dart) (chain []dart) {
	for a := first; ; a = x.remainingDart(x.head(a)) {
		chain, x.removed[a.edge()] = append(chain, a), true
		if v := x.head(a); x.degree[v] > 2 || v == x.tail(first) {
			return chain
		}
	}
}

// A block of at most maxSmallBlockSize edges is searched separately, before the many cycles of the whole graph.
const maxSmallBlockSize = 200

// candidateBlocks yields the non-planar blocks of g with between petersenEdgeCount and maxEdges edges, which could
// have a minor in the Petersen family. With each it yields the vertex of g for each vertex of the block.
func candidateBlocks(g *model.Graph, maxEdges int) iter.Seq2[*model.Graph, []int] {
	return func(yield func(*model.Graph, []int) bool) {
		root, edges := g.Order(), slices.Clone(g.Edges())
		for _, component := range graphalg.Components(g) {
			edges = append(edges, model.Edge{Source: root, Target: component[0]})
		}
		for _, block := range planarity.FindBlocks(model.NewGraph(root+1, edges), root) {
			if len(block.Edges) < petersenEdgeCount || len(block.Edges) > maxEdges {
				continue
			}
			subgraph := model.NewGraph(len(block.Vertices), block.Edges)
			if !planarity.IsPlanar(subgraph) && !yield(subgraph, block.Vertices) {
				return
			}
		}
	}
}

// prioritySubgraphs yields the subgraphs to search first, each with its budget: a complete graph of the given order,
// and then the small candidate blocks. The complete graph contains a link (order 6) or a knot (order 7) by Conway and
// Gordon's theorem, and has few cycles, so its search has no step limit.
func (core *cycleCore) prioritySubgraphs(order int, stepBudget *budget.Budget) iter.Seq2[*cycleCore, *budget.Budget] {
	return func(yield func(*cycleCore, *budget.Budget) bool) {
		ctx := stepBudget.Context()
		complete := core.findCompleteSubgraph(ctx, order)
		if complete != nil && !yield(complete, newUnlimitedBudget(ctx)) {
			return
		}
		sharedBudget := stepBudget.Child(maxEnumerationSteps)
		if len(core.edges) <= maxSmallBlockSize || sharedBudget.Exhausted() {
			return
		}
		for block, nodes := range candidateBlocks(model.NewGraph(len(core.out), core.edges), maxSmallBlockSize) {
			if !yield(core.subgraph(nodes, block.Edges()), sharedBudget) || sharedBudget.Exhausted() {
				return
			}
		}
	}
}

// findCompleteSubgraph returns a complete subgraph of the given order, or nil if it finds none within maxCliqueSteps.
func (core *cycleCore) findCompleteSubgraph(ctx context.Context, order int) *cycleCore {
	nodes := core.findClique(order, budget.New(ctx, maxCliqueSteps))
	if nodes == nil {
		return nil
	}
	var pairs []model.Edge
	for j := range nodes {
		for i := range j {
			pairs = append(pairs, model.Edge{Source: i, Target: j})
		}
	}
	return core.subgraph(nodes, pairs)
}

// subgraph returns the core with one chain for each of pairs, whose ends are indices into nodes.
func (core *cycleCore) subgraph(nodes []int, pairs []model.Edge) *cycleCore {
	chains := make([][]dart, len(pairs))
	for i, pair := range pairs {
		chains[i] = core.chains[core.findDart(nodes[pair.Source], nodes[pair.Target]).edge()]
	}
	return newCycleCore(core.drawing, chains)
}

package thickness

import (
	"context"
	"errors"
	"math/rand/v2"
	"slices"
	"sync"
	"time"

	"grid3d/algos/internal/construct"
	"grid3d/algos/internal/linearlayout"
	"grid3d/algos/internal/theory/graphalg"
	"grid3d/algos/internal/theory/planarity"
	"grid3d/internal/budget"
	"grid3d/model"
)

// The step limits apply to the whole graph, and are divided among the components in proportion to their edge counts.
const (
	chainAttemptEdges      = 60_000      // edges, summed over the attempts of drawDegreeFour
	maxChainAttempts       = 30          // attempts of drawDegreeFour
	maxSearchSteps         = 200_000_000 // crossing tests
	searchStepsPerEdgePair = 3000        // crossing tests per edge pair, which limits a small component
	maxSearchEdgeCount     = 20_000      // edges of one component, for the local search
	maxPlacementEdgeCount  = 300_000     // unsolved edges in total, for the placements that need colourCrossings
	minNonPlanarPages      = 3           // lower bound on the page count of a non-planar graph
)

type solver struct {
	construct.Input
	rng           *rand.Rand
	start         time.Time
	maxTotalSide  int64                     // limit on the sum of the components' sides
	bookEmbedding func() (rank, page []int) // of the whole graph, identical to that of the book construction
}

func newSolver(ctx context.Context, in construct.Input) solver {
	s := solver{Input: in, rng: rand.New(rand.NewPCG(in.Seed, 4)), start: time.Now()}
	s.maxTotalSide = model.MaxCoordinate / 2
	s.bookEmbedding = sync.OnceValues(func() (rank, page []int) {
		ctx, cancel := s.withDeadline(ctx, in.Timeout+in.Timeout/2) // it follows a search that may use the timeout
		defer cancel()
		embedding, _ := linearlayout.FindBookEmbedding(ctx, in.Graph, in.Seed)
		return embedding.Rank, embedding.PartByEdge()
	})
	return s
}

// withDeadline returns a copy of ctx that ends timeout after s.start, unless timeout is 0.
func (s solver) withDeadline(ctx context.Context, timeout time.Duration) (context.Context, context.CancelFunc) {
	if timeout <= 0 {
		return ctx, func() {}
	}
	return context.WithDeadline(ctx, s.start.Add(timeout))
}

// solveByTheorem sets the layout of c if a theorem applies, and otherwise leaves it zero.
func (s solver) solveByTheorem(ctx context.Context, c *component) (err error) {
	n, m := c.g.Order(), c.g.Size()
	switch {
	case m <= n || planarity.IsPlanar(c.g):
		c.layout = newLayout(schnyderMethod, nil, make([]int, m))
		c.positions, err = planarity.DrawInPlane(ctx, c.g)
	case hasMaxDegreeFour(c.g):
		maxSide := s.maxTotalSide / int64(s.Graph.Size()) * int64(m)
		attemptCount := min(construct.CeilDiv(chainAttemptEdges, s.Graph.Size()), maxChainAttempts)
		positions, layer, err := drawDegreeFour(ctx, c.g, attemptCount, maxSide, s.rng)
		if errors.Is(err, errGridOverflow) {
			c.fallbackReason = "the two layers of degree 4 would take coordinates beyond 2^60"
			return nil
		}
		c.layout = newLayout(chainsMethod, positions, layer)
		return err
	case m == n*(n-1)/2:
		err = c.tryRings(ctx)
	}
	if err != nil {
		return err
	}
	return budget.Poll(ctx)
}

// solveBySearch sets the layout of c to the one with the fewest layers that it finds, and stops once it has at most
// targetLayers. unsolvedEdgeCount is the total edge count of the components that need a search.
func (s solver) solveBySearch(ctx context.Context, c *component, targetLayers, unsolvedEdgeCount int) error {
	s.ReportProgress(construct.Progress{Text: "Looking for few layers"})
	c.keepIfBetter(buildStarsLayout(c.g))
	if unsolvedEdgeCount <= maxPlacementEdgeCount && !c.hasAtMostLayers(targetLayers) {
		budgetShare := float64(c.g.Size()) / float64(unsolvedEdgeCount)
		searchCtx, cancel := s.withDeadline(ctx, s.Timeout)
		defer cancel()
		err := budget.Poll(searchCtx)
		if err == nil {
			err = s.searchFromPlacements(searchCtx, c, targetLayers, budgetShare)
		}
		if err != nil && (!errors.Is(err, context.DeadlineExceeded) || budget.Poll(ctx) != nil) {
			return err
		}
	}
	if !c.hasAtMostLayers(max(targetLayers, minNonPlanarPages)) {
		if rank, page := s.bookEmbedding(); budget.Poll(ctx) == nil {
			c.keepIfBetter(c.restrictBookLayout(rank, page))
		}
	}
	if !c.hasAtMostLayers(construct.CeilDiv(c.g.Order(), 4)) && c.fallbackReason != ringsFaultReason {
		return c.tryRings(ctx)
	}
	return budget.Poll(ctx)
}

// searchFromPlacements runs reduceLayers from each initial layout, halving the step limit each time, and keeps the best
// result in c.
func (s solver) searchFromPlacements(ctx context.Context, c *component, targetLayers int, budgetShare float64) error {
	g, m := c.g, c.g.Size()
	maxSteps := min(searchStepsPerEdgePair*m*m/2, int(budgetShare*maxSearchSteps))
	for initial, err := range generateInitialLayouts(ctx, g, budgetShare, s.rng) {
		if err != nil {
			return err
		}
		result := initial
		// A start with over twice the best layer count would exhaust the budget before it improved on it.
		if m <= maxSearchEdgeCount && (c.layerCount == 0 || initial.layerCount <= 2*c.layerCount) {
			positions, layer := reduceLayers(ctx, g, initial.positions, initial.layer, targetLayers, maxSteps, s.rng)
			if improved := newLayout(initial.method, positions, layer); improved.layerCount < initial.layerCount {
				result, result.initial = improved, &initial
			}
			maxSteps /= 2
		}
		c.keepIfBetter(result)
		if c.hasAtMostLayers(targetLayers) {
			break
		}
	}
	if c.initial != nil {
		improveReadability(ctx, g, c.positions, c.layer, int(budgetShare*maxSearchSteps), s.rng)
		c.keepIfBetter(newLayout(c.method, c.positions, slices.Clone(c.layer)))
	}
	return budget.Poll(ctx)
}

func (l *layout) hasAtMostLayers(maxLayers int) bool {
	return l.layerCount > 0 && l.layerCount <= maxLayers
}

func (l *layout) keepIfBetter(candidate layout) {
	if candidate.layerCount > 0 && !l.hasAtMostLayers(candidate.layerCount) {
		*l = candidate
	}
}

const ringsFaultReason = "the two rings had a fault once they were rounded to the grid"

func (c *component) tryRings(ctx context.Context) error {
	l, err := buildRingsLayout(ctx, c.g)
	if l.layerCount == 0 {
		c.fallbackReason = ringsFaultReason
	}
	c.keepIfBetter(l)
	return err
}

// restrictBookLayout returns the layout of c in convex position that the book embedding (rank, page) of the whole graph
// induces.
func (c *component) restrictBookLayout(rank, page []int) layout {
	ranks, layer := make([]int, len(c.vertices)), make([]int, len(c.edges))
	for i, v := range c.vertices {
		ranks[i] = rank[v]
	}
	for i, e := range c.edges {
		layer[i] = page[e]
	}
	sorted := slices.Sorted(slices.Values(ranks))
	for i, r := range ranks {
		ranks[i], _ = slices.BinarySearch(sorted, r)
	}
	positions := linearlayout.Layout{Rank: ranks}.PointsByVertex(construct.PlaceInConvexPosition(len(ranks)))
	return newLayout(bookMethod, positions, layer)
}

// eulerLowerBound returns a lower bound on the layer count of the connected graph g. On any n ≥ 3 vertices a layer has
// at most 3n − 6 edges, or 2n − 4 if g is bipartite. The vertex sets tried are the prefixes of the smallest-last order.
func eulerLowerBound(g *model.Graph) int {
	if g.Size() <= g.Order() {
		return 1
	}
	edgesPerVertex := 3
	if findBipartition(g) != nil {
		edgesPerVertex = 2
	}
	bound, edgeCount, inSubgraph := 1, 0, make([]bool, g.Order())
	for i, v := range graphalg.SmallestLastOrder(g) {
		inSubgraph[v] = true
		for _, w := range g.Neighbours(v) {
			if inSubgraph[w] {
				edgeCount++
			}
		}
		if n := i + 1; n >= 3 {
			bound = max(bound, construct.CeilDiv(edgeCount, edgesPerVertex*(n-2)))
		}
	}
	return bound
}

// cliqueLowerBound returns ⌈n/5.646 + 0.342⌉, the lower bound of Dillencourt, Eppstein and Hirschberg on the geometric
// thickness of K_n: (14.2) of Dujmović and Whitesides's survey. It holds from n = 12; K_4 would get 2 layers.
func cliqueLowerBound(n int) int {
	if n < 12 {
		return 1
	}
	return construct.CeilDiv(1_000_000*n+342*5646, 5_646_000)
}

// findBipartition returns the two sides of a connected bipartite graph, the smaller first, or nil if g is not
// bipartite.
func findBipartition(g *model.Graph) [][]int {
	c := graphalg.GreedyColouring(g, graphalg.BreadthFirst(g, 0, graphalg.NewDepths(g), nil))
	if c.Count != 2 {
		return nil
	}
	return slices.SortedStableFunc(slices.Values(c.Classes()), func(a, b []int) int { return len(a) - len(b) })
}

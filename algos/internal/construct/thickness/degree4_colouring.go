package thickness

import (
	"context"
	"math/rand/v2"
	"slices"

	"grid3d/algos/internal/theory/graphalg"
	"grid3d/internal/budget"
	"grid3d/model"
)

// edgeColouring gives each edge one of two colours, so that no vertex has more than two edges of one colour. The edges
// of the apex have colour 0, and are omitted from the adjacency lists.
type edgeColouring struct {
	g         *model.Graph
	apex      int         // or None
	adjacency []adjacency // by vertex
	colour    []uint8
	rng       *rand.Rand
}

// adjacency stores the edges at a vertex inline, because tracing cycles dominates the running time.
type adjacency struct {
	halfEdges [maxChainDegree]halfEdge
	degree    int32
}

type halfEdge struct{ to, edge int32 }

func (c *edgeColouring) halfEdges(v int) []halfEdge {
	return c.adjacency[v].halfEdges[:c.adjacency[v].degree]
}

func (c *edgeColouring) colourOf(e int) int { return int(c.colour[e]) }

func (c *edgeColouring) edgeLayers() []int {
	layer := make([]int, len(c.colour))
	for e := range layer {
		layer[e] = c.colourOf(e)
	}
	return layer
}

// newEdgeColouring alternates the colours along a random Euler tour. A dummy vertex makes the odd degrees even, and the
// tour starts where an odd length is harmless: a 4-regular graph has an even number of edges.
func newEdgeColouring(g *model.Graph, rng *rand.Rand) *edgeColouring {
	n, edges, start := g.Order(), slices.Clone(g.Edges()), rng.IntN(g.Order())
	for v := range n {
		if g.Degree(v)%2 == 1 {
			edges, start = append(edges, model.Edge{Source: v, Target: n}), n
		} else if g.Degree(v) < maxChainDegree && start != n {
			start = v
		}
	}
	c := &edgeColouring{
		g: g, apex: model.None, adjacency: make([]adjacency, n), colour: make([]uint8, g.Size()), rng: rng,
	}
	incident := make([][]int, n+1)
	for _, e := range rng.Perm(len(edges)) {
		u, v := edges[e].Source, edges[e].Target
		incident[u], incident[v] = append(incident[u], e), append(incident[v], e)
	}
	for i, e := range findEulerTour(g, edges, incident, start) {
		if e < g.Size() {
			c.colour[e] = uint8(i % 2)
		}
	}
	if g.Size() == 2*n {
		c.apex = start
	}
	for i, e := range g.Edges() {
		if e.Source == c.apex || e.Target == c.apex {
			c.colour[i] = 0
			continue
		}
		for _, v := range [2]int{e.Source, e.Target} {
			a := &c.adjacency[v]
			a.halfEdges[a.degree] = halfEdge{int32(e.Other(v)), int32(i)}
			a.degree++
		}
	}
	return c
}

// findEulerTour returns an Euler tour from v of a connected graph with even degrees, by Hierholzer's algorithm, and
// consumes incident. It traverses two sides of a triangle consecutively where it can, so that the triangle gets both
// colours.
func findEulerTour(g *model.Graph, edges []model.Edge, incident [][]int, v int) (tour []int) {
	used, n, tookTriangleSide := make([]bool, len(edges)), g.Order(), false
	var trail []int
	for len(tour) < len(edges) {
		for len(incident[v]) > 0 && used[incident[v][0]] {
			incident[v] = incident[v][1:]
		}
		if len(incident[v]) == 0 {
			e := trail[len(trail)-1]
			trail, tour, v = trail[:len(trail)-1], append(tour, e), edges[e].Other(v)
			continue
		}
		triangleIndex := model.None
		if len(trail) > 0 && v < n && !tookTriangleSide {
			prev := edges[trail[len(trail)-1]].Other(v)
			triangleIndex = slices.IndexFunc(incident[v], func(e int) bool {
				return !used[e] && e < g.Size() && prev < n && g.Adjacent(prev, edges[e].Other(v))
			})
		}
		e := incident[v][max(triangleIndex, 0)]
		tookTriangleSide = triangleIndex != model.None
		used[e], trail, v = true, append(trail, e), edges[e].Other(v)
	}
	return tour
}

func (c *edgeColouring) colourDegree(v, colour int) (degree int) {
	for _, h := range c.halfEdges(v) {
		if c.colourOf(int(h.edge)) == colour {
			degree++
		}
	}
	return degree
}

// nextEdge returns an edge of the given colour at v other than excludedEdge, and its other endpoint. edge is None if
// there is no such edge.
func (c *edgeColouring) nextEdge(v, colour, excludedEdge int) (to, edge int) {
	for _, h := range c.halfEdges(v) {
		if e := int(h.edge); c.colourOf(e) == colour && e != excludedEdge {
			return int(h.to), e
		}
	}
	return v, model.None
}

// traceComponent returns the vertices of the cycle of the given colour through start, or of the path that ends at
// start.
func (c *edgeColouring) traceComponent(start, colour int) []int {
	vertices := []int{start}
	for v, e := c.nextEdge(start, colour, model.None); e != model.None && v != start; v, e = c.nextEdge(v, colour, e) {
		vertices = append(vertices, v)
	}
	return vertices
}

// The limits of breakCycles. A step is the traversal of one edge.
const (
	breakStepsPerVertex = 150 // for each value of maxLength
	bfsStateSteps       = 2   // the cost of expanding one state in extendTrail
	baseBreakSteps      = 3000
	initialCycleLength  = 16
	maxStalledRounds    = 8
)

// breakCycles is a local search that recolours the edges to leave few monochromatic cycles, since each one stretches
// the drawing. It swaps the colours along a short alternating trail through a cycle, and keeps the change unless the
// cycle count rises. Cycles longer than maxLength are ignored, so a change costs time proportional to the cycle that it
// breaks; maxLength starts at initialCycleLength and is quadrupled in each phase.
func (c *edgeColouring) breakCycles(ctx context.Context) {
	n := c.g.Order()
	b := cycleBreaker{edgeColouring: c, visitStamp: make([]int, 2*n), parentEdge: make([]int, 2*n)}
	allVertices := graphalg.Identity(n)
	for b.maxLength = initialCycleLength; b.maxLength < 4*n; b.maxLength *= 4 {
		b.budget = budget.New(ctx, baseBreakSteps+breakStepsPerVertex*int64(n))
		minCycleCount, stalledRounds := n, 0
		for ; minCycleCount > 0 && stalledRounds < maxStalledRounds && !b.budget.Exhausted(); stalledRounds++ {
			cycles := b.findCyclesThrough(allVertices)
			if len(cycles) < minCycleCount {
				minCycleCount, stalledRounds = len(cycles), 0
			}
			for i := 0; i < len(cycles) && !b.budget.Exhausted() && budget.Poll(ctx) == nil; i++ {
				b.breakCycle(cycles[i]/2, cycles[i]%2)
			}
		}
		if budget.Poll(ctx) != nil {
			return
		}
	}
}

// cycleBreaker is the state of breakCycles. It encodes a vertex and a colour as the state 2·vertex + colour.
type cycleBreaker struct {
	*edgeColouring
	budget                 *budget.Budget // of the current maxLength
	maxLength              int
	stamp                  int
	visitStamp, parentEdge []int // by state: the stamp of the last visit, and the edge by which it was reached
}

// findCyclesThrough returns one state on each cycle of length at most maxLength through any of vertices.
func (b *cycleBreaker) findCyclesThrough(vertices []int) (states []int) {
	b.stamp++
	for _, start := range vertices {
		for colour := range 2 {
			v, e := start, model.None
			for length := 0; length < b.maxLength && b.visitStamp[2*v+colour] != b.stamp; length++ {
				b.visitStamp[2*v+colour] = b.stamp
				b.budget.Spend(1)
				v, e = b.nextEdge(v, colour, e)
				if v == start && e != model.None {
					states = append(states, 2*start+colour)
				}
			}
		}
	}
	return states
}

// breakCycle makes up to maxAttempts attempts to break the cycle of the given colour through v.
func (b *cycleBreaker) breakCycle(v, colour int) {
	const maxAttempts = 8
	for range maxAttempts {
		if !slices.Contains(b.findCyclesThrough([]int{v}), 2*v+colour) {
			return
		}
		cycle := b.traceComponent(v, colour)
		_, e := b.nextEdge(cycle[b.rng.IntN(len(cycle))], colour, model.None)
		b.trySwapColours(b.findAlternatingTrail(e))
	}
}

// trySwapColours swaps the colours on trail, and reverts the swap if a vertex gets three edges of one colour or the
// cycle count rises.
func (b *cycleBreaker) trySwapColours(trail []int) {
	var endpoints []int
	for _, e := range trail {
		endpoints = append(endpoints, b.g.Edges()[e].Source, b.g.Edges()[e].Target)
	}
	swapColours := func() {
		for _, e := range trail {
			b.colour[e] = 1 - b.colour[e]
		}
	}
	oldCycleCount := len(b.findCyclesThrough(endpoints))
	swapColours()
	exceedsDegree := slices.ContainsFunc(endpoints, func(v int) bool {
		return max(b.colourDegree(v, 0), b.colourDegree(v, 1)) > 2
	})
	if exceedsDegree || len(b.findCyclesThrough(endpoints)) > oldCycleCount {
		swapColours()
	}
}

// findAlternatingTrail returns an alternating trail through e that is closed, or whose end vertices can take another
// edge of the opposite colour. It returns nil if the bounded search finds none.
func (b *cycleBreaker) findAlternatingTrail(e int) []int {
	u, v := b.g.Edges()[e].Source, b.g.Edges()[e].Target
	forward, closed := b.extendTrail(v, e, u)
	if forward == nil || closed {
		return forward
	}
	backward, _ := b.extendTrail(u, e, model.None)
	if backward == nil {
		return nil
	}
	return append(forward, backward[:len(backward)-1]...)
}

// extendTrail searches breadth first from the endpoint from of firstEdge, for target or for a vertex that can take
// another edge. In a state, the vertex has gained an edge of the colour and must lose another. trail is in reverse
// order, and ends with firstEdge.
func (b *cycleBreaker) extendTrail(from, firstEdge, target int) (trail []int, closed bool) {
	b.stamp++
	start := 2*from + 1 - b.colourOf(firstEdge)
	b.visitStamp[start] = b.stamp
	queue := []int{start}
	for next := 0; next < len(queue) && next < 8*b.maxLength; next++ {
		state := queue[next]
		v, colour := state/2, state%2
		closed = v == target && colour == b.colourOf(firstEdge)
		if closed || b.colourDegree(v, colour) < 2 {
			for ; state != start; state = 2*b.g.Edges()[b.parentEdge[state]].Other(state/2) + 1 - state%2 {
				trail = append(trail, b.parentEdge[state])
			}
			return append(trail, firstEdge), closed
		}
		b.budget.Spend(bfsStateSteps)
		halfEdges, offset := b.halfEdges(v), b.rng.IntN(maxChainDegree)
		for i := range halfEdges {
			h := halfEdges[(i+offset)%len(halfEdges)]
			e, nextState := int(h.edge), 2*int(h.to)+1-colour
			if e != firstEdge && b.colourOf(e) == colour && b.visitStamp[nextState] != b.stamp {
				b.visitStamp[nextState], b.parentEdge[nextState], queue = b.stamp, e, append(queue, nextState)
			}
		}
	}
	return nil, false
}

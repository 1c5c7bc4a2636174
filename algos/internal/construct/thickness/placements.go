package thickness

import (
	"cmp"
	"context"
	"iter"
	"math"
	"math/rand/v2"
	"slices"

	"grid3d/algos/internal/construct"
	"grid3d/algos/internal/stress"
	"grid3d/algos/internal/theory/graphalg"
	"grid3d/algos/internal/theory/planarity"
	"grid3d/algos/verify"
	"grid3d/internal/budget"
	"grid3d/model"
)

const (
	maxPlanaritySteps    = 2_000_000 // vertices and edges, summed over the planarity tests of drawPlanarSubgraph
	maxRingStartVertices = 120       // maximum vertex count for which the rings are an initial layout
)

// buildStarsLayout draws a bipartite graph in half as many layers as its smaller side has vertices. The larger side is
// on a line, and a layer has the edges of one vertex on either side of it. It returns the zero layout if g is not
// bipartite.
func buildStarsLayout(g *model.Graph) layout {
	bipartition := findBipartition(g)
	if bipartition == nil {
		return layout{}
	}
	smallSide, largeSide := bipartition[0], bipartition[1]
	positions, pair, layer := make([]model.Point, g.Order()), make([]int, g.Order()), make([]int, g.Size())
	for i, v := range largeSide {
		positions[v] = construct.NewPoint(i, 0, 0)
	}
	for i, v := range smallSide {
		positions[v], pair[v] = construct.NewPoint((i/2*2+1)*len(largeSide)/(len(smallSide)+1), 1-2*(i%2), 0), i/2
	}
	for i, e := range g.Edges() {
		layer[i] = pair[e.Source] + pair[e.Target]
	}
	return newLayout(starsMethod, positions, layer)
}

// generateInitialLayouts yields initial layouts for the local search, the most promising first. It skips any that would
// exceed budgetShare of its step limit.
func generateInitialLayouts(
	ctx context.Context, g *model.Graph, budgetShare float64, rng *rand.Rand,
) iter.Seq2[layout, error] {
	return func(yield func(layout, error) bool) {
		yieldIfFound := func(l layout, err error) bool { return l.layerCount == 0 && err == nil || yield(l, err) }
		assignLayers := func(m placementMethod, positions []model.Point, err error) (layout, error) {
			if err != nil || positions == nil || !resolveDegeneracies(ctx, g, positions, rng) {
				return layout{}, err
			}
			if layer := colourCrossings(ctx, g, positions, budgetShare); layer != nil {
				return newLayout(m, positions, layer), nil
			}
			return layout{}, ctx.Err()
		}
		stressPositions, err := projectStressLayout(ctx, g, rng.Uint64())
		if !yieldIfFound(assignLayers(stressMethod, slices.Clone(stressPositions), err)) {
			return
		}
		positions, err := drawPlanarSubgraph(ctx, g, stressPositions, int64(budgetShare*maxPlanaritySteps))
		if yieldIfFound(assignLayers(planarSubgraphMethod, positions, err)) && g.Order() <= maxRingStartVertices {
			yieldIfFound(buildRingsLayout(ctx, g))
		}
	}
}

// projectStressLayout projects a stress layout along its thinnest direction, onto a grid just fine enough that few
// edges pass through a vertex.
func projectStressLayout(ctx context.Context, g *model.Graph, seed uint64) ([]model.Point, error) {
	l, err := stress.ComputeCoarseLayout(ctx, g, seed)
	if err != nil {
		return nil, err
	}
	minX, maxX, minZ, maxZ := math.Inf(1), math.Inf(-1), math.Inf(1), math.Inf(-1)
	for _, p := range l.Positions {
		minX, maxX, minZ, maxZ = min(minX, p.X), max(maxX, p.X), min(minZ, p.Z), max(maxZ, p.Z)
	}
	const baseSide, minExtent = 24, 1e-3
	side, positions := float64(baseSide+g.Size()), make([]model.Point, g.Order())
	for v, p := range l.Positions {
		x, y := (p.X-minX)/max(maxX-minX, minExtent), (p.Z-minZ)/max(maxZ-minZ, minExtent)
		positions[v] = construct.NewPoint(int(side*x), int(side*y), 0)
	}
	return positions, nil
}

// drawPlanarSubgraph greedily selects a maximal planar subgraph, and returns the positions of its planar drawing. It
// prefers edges in triangles, and then those that are short in reference. It returns nil if maxSteps is reached
// with under 4/5 of the edges kept.
func drawPlanarSubgraph(
	ctx context.Context, g *model.Graph, reference []model.Point, maxSteps int64,
) ([]model.Point, error) {
	if g.Size() > 6*g.Order() {
		return nil, nil
	}
	cost := make([]float64, g.Size())
	for i, e := range g.Edges() {
		delta := reference[e.Source].Sub(reference[e.Target])
		cost[i] = math.Hypot(float64(delta[model.X]), float64(delta[model.Y]))
		if !isInTriangle(g, e.Source, e.Target) {
			cost[i] += model.MaxCoordinate >> 30
		}
	}
	order, edges := graphalg.Identity(g.Size()), make([]model.Edge, g.Size())
	slices.SortStableFunc(order, func(a, b int) int { return cmp.Compare(cost[a], cost[b]) })
	for i, e := range order {
		edges[i] = g.Edges()[e]
	}
	steps := budget.New(ctx, maxSteps)
	var kept []model.Edge
	var addBatch func(batch []model.Edge)
	addBatch = func(batch []model.Edge) {
		if steps.Exhausted() || ctx.Err() != nil {
			return
		}
		extended := append(kept, batch...) //nolint:gocritic // kept is unchanged unless extended is planar
		steps.Spend(g.Order() + len(extended))
		if planarity.IsPlanar(g.WithEdges(extended)) {
			kept = extended
		} else if len(batch) > 1 {
			addBatch(batch[:len(batch)/2])
			addBatch(batch[len(batch)/2:])
		}
	}
	addBatch(edges)
	if steps.Exhausted() && 5*len(kept) < 4*len(edges) {
		return nil, ctx.Err()
	}
	positions, err := planarity.DrawInPlane(ctx, g.WithEdges(kept))
	const scale = 8 // leaves free grid points for the local search
	for v, p := range positions {
		positions[v] = model.Point{scale * p[model.X], scale * p[model.Y], 0}
	}
	return positions, err
}

func isInTriangle(g *model.Graph, u, v int) bool {
	if g.Degree(u) > g.Degree(v) {
		u, v = v, u
	}
	return slices.ContainsFunc(g.Neighbours(u), func(w int) bool { return g.Adjacent(v, w) })
}

// buildRingsLayout implements the theorem of Dillencourt, Eppstein and Hirschberg that K_n, and so any graph, fits in
// ⌈n/4⌉ layers.
//
// Half the vertices are on an inner ring and half far outside. A layer has a zigzag path through each ring, and the
// edges from two opposite outer vertices to all the inner ones. The radii are not proved, so the result is verified,
// and the zero layout is returned if it fails. For a small graph, smaller outer radii are tried first.
func buildRingsLayout(ctx context.Context, g *model.Graph) (layout, error) {
	const maxRingSizeForRatioSearch = 12
	layerCount := construct.CeilDiv(g.Order(), 4)
	k, layer := 2*layerCount, make([]int, g.Size())
	for e, edge := range g.Edges() {
		switch i, j := min(edge.Source, edge.Target), max(edge.Source, edge.Target); {
		case j < k:
			layer[e] = (i + j) % k / 2
		case i >= k:
			layer[e] = (i + j - layerCount) % k / 2
		default:
			layer[e] = j % layerCount
		}
	}
	l, ratio := newLayout(ringsMethod, nil, layer), 2*k
	if k <= maxRingSizeForRatioSearch {
		ratio = 2
	}
	for ; ratio <= 2*k; ratio++ {
		l.positions = computeRingPoints(layerCount, float64(ratio))[:g.Order()]
		report, err := verify.Check(ctx, l.buildDrawing(g), verify.Options{MaxFaults: 1})
		if err != nil || report.OK() {
			return l, err
		}
	}
	return layout{}, nil
}

// computeRingPoints returns the points of the inner ring and then of the outer, whose radius is ratio times as large.
// Each outer pair is shifted sideways, so that the edge between them misses the inner ring.
func computeRingPoints(layerCount int, ratio float64) []model.Point {
	k := 2 * layerCount
	positions, innerRadius := make([]model.Point, 2*k), float64(k*k)
	roundToGrid := func(x, y float64) model.Point { return model.Point{int64(math.Round(x)), int64(math.Round(y)), 0} }
	for i := range k {
		sin, cos := math.Sincos(2 * math.Pi * float64(i) / float64(k))
		positions[i] = roundToGrid(innerRadius*cos, innerRadius*sin)
		sin, cos = math.Sincos(math.Pi * float64(4*(i%layerCount)+1) / float64(2*k))
		outerRadius := innerRadius * ratio * float64(1-2*(i/layerCount))
		positions[k+i] = roundToGrid((innerRadius+2)*cos-outerRadius*sin, (innerRadius+2)*sin+outerRadius*cos)
	}
	return positions
}

const (
	maxSweepSteps    = 150_000_000 // edge pairs tested
	maxCrossingCount = 1_000_000
)

// colourCrossings colours the crossing graph, and returns a layer for each edge so that crossing edges differ. It
// returns nil if the sweep exceeds budgetShare of maxSweepSteps or of maxCrossingCount, or if ctx is cancelled.
func colourCrossings(ctx context.Context, g *model.Graph, positions []model.Point, budgetShare float64) []int {
	type indexedSegment struct {
		segment
		edge int
	}
	edges := make([]indexedSegment, g.Size())
	for i, e := range g.Edges() {
		edges[i] = indexedSegment{projectSegment(positions[e.Source], positions[e.Target]), i}
	}
	slices.SortStableFunc(edges, func(a, b indexedSegment) int { return cmp.Compare(a.minX(), b.minX()) })
	var crossings []model.Edge
	steps := budget.New(ctx, int64(budgetShare*maxSweepSteps)+1) // +1: the limit is inclusive
	for i := range edges {
		e := &edges[i]
		k := i + 1
		for ; k < len(edges) && edges[k].minX() < e.maxX(); k++ {
			if e.crosses(&edges[k].segment) {
				crossings = append(crossings, model.Edge{Source: e.edge, Target: edges[k].edge})
			}
		}
		if !steps.TrySpend(k-i-1) || len(crossings) > int(budgetShare*maxCrossingCount) || ctx.Err() != nil {
			return nil
		}
	}
	return graphalg.FindBestColouring(model.NewGraph(g.Size(), crossings)).VertexColour
}

package thickness

import (
	"context"
	"math"
	"math/bits"
	"math/rand/v2"
	"slices"

	"grid3d/algos/internal/linearlayout"
	"grid3d/algos/internal/theory/graphalg"
	"grid3d/internal/budget"
	"grid3d/model"
)

// reduceLayers returns a drawing with as few layers as it finds in maxSteps crossing tests, but no fewer than
// targetLayers. It does not modify positions or layer.
//
// It is a min-conflicts search with the breakout method: it redistributes the edges of the smallest layer, and then
// moves endpoints of edges that cross within a layer. The weight of an edge rises by 1 each time it still has a
// crossing after its move, which drives the search out of a local minimum.
func reduceLayers(
	ctx context.Context, g *model.Graph, positions []model.Point, layer []int, targetLayers, maxSteps int,
	rng *rand.Rand,
) ([]model.Point, []int) {
	search := newLayerSearch(g, positions, layer, budget.New(ctx, int64(maxSteps)), rng)
	for search.layerCount > targetLayers {
		search.removeSmallestLayer()
		if !search.removeCrossings(ctx) {
			break
		}
		positions, layer = search.positions(), slices.Clone(search.layer)
	}
	return positions, layer
}

// layerSearch is the state of a local search on a straight-line drawing in layers, in which edges of one layer may
// cross. It moves one vertex at a time, and no move puts a vertex on an edge. Coordinates must be below 2^28 in
// magnitude, so that every test is exact.
type layerSearch struct {
	g        *model.Graph
	incident [][]int
	rng      *rand.Rand
	budget   *budget.Budget // a step is one crossing test or one point lookup

	bounds                       model.Box // contains every position
	points                       []point
	vertexAt                     vertexByPoint
	layerCount                   int
	segments                     []segment             // by edge
	layer, weight, crossingCount []int                 // by edge
	costs                        [][candidateCount]int // scratch buffer of evaluateCandidates
}

func newLayerSearch(
	g *model.Graph, positions []model.Point, layer []int, steps *budget.Budget, rng *rand.Rand,
) *layerSearch {
	n, m := g.Order(), g.Size()
	search := &layerSearch{
		g: g, incident: graphalg.IncidentEdges(g), rng: rng, budget: steps,
		bounds: model.BoxOf(positions[0], positions...), points: make([]point, n), vertexAt: make(vertexByPoint, n),
		layerCount: slices.Max(layer) + 1, segments: make([]segment, m),
		layer: slices.Clone(layer), weight: slices.Repeat([]int{1}, m), crossingCount: make([]int, m),
	}
	for v, p := range positions {
		search.points[v], search.vertexAt[pointOf(p)] = pointOf(p), v
	}
	for i, e := range g.Edges() {
		search.segments[i] = newSegment(search.points[e.Source], search.points[e.Target])
	}
	return search
}

func (s *layerSearch) positions() []model.Point {
	positions := make([]model.Point, len(s.points))
	for v, p := range s.points {
		positions[v] = p.toModel()
	}
	return positions
}

// removeSmallestLayer moves each edge of the smallest layer to a random other layer, and resets the weights.
func (s *layerSearch) removeSmallestLayer() {
	sizes := linearlayout.NewPartition(s.layer).Sizes
	smallest := slices.Index(sizes, slices.Min(sizes))
	s.layerCount = max(len(sizes)-1, 1)
	var unassigned []int
	for e, layer := range s.layer {
		s.weight[e] = 1
		if layer == smallest {
			s.layer[e], unassigned = model.None, append(unassigned, e)
		} else if layer > smallest {
			s.layer[e]--
		}
	}
	for _, e := range unassigned {
		s.layer[e] = s.rng.IntN(s.layerCount)
		s.updateCrossingCounts(e, 1)
	}
}

// removeCrossings reports whether it removed every crossing within a layer before the budget was exhausted.
func (s *layerSearch) removeCrossings(ctx context.Context) bool {
	for !s.budget.Exhausted() && ctx.Err() == nil {
		e := s.selectCrossedEdge()
		if e == model.None {
			return true
		}
		v := s.g.Edges()[e].Source
		if s.rng.IntN(2) == 0 {
			v = s.g.Edges()[e].Target
		}
		s.moveVertex(v)
		if s.crossingCount[e] > 0 {
			s.weight[e]++
		}
	}
	return false
}

// selectCrossedEdge returns a uniformly random edge that has a crossing (reservoir sampling), or None.
func (s *layerSearch) selectCrossedEdge() int {
	selected, crossedCount := model.None, 0
	for e, count := range s.crossingCount {
		if count > 0 {
			crossedCount++
			if s.rng.IntN(crossedCount) == 0 {
				selected = e
			}
		}
	}
	return selected
}

// updateCrossingCounts adds sign, 1 or −1, to crossingCount for each crossing of e within its layer.
func (s *layerSearch) updateCrossingCounts(e, sign int) {
	seg, edgeLayer := &s.segments[e], s.layer[e]
	for f, layer := range s.layer {
		if layer == edgeLayer && seg.crosses(&s.segments[f]) {
			s.crossingCount[e], s.crossingCount[f] = s.crossingCount[e]+sign, s.crossingCount[f]+sign
		}
	}
	s.budget.Spend(len(s.layer))
}

// candidateCount is the number of positions that one move evaluates. The last is the current position of the vertex.
const candidateCount = 16

// moveCandidates holds candidate positions for a vertex, and the total weight of its crossings at each.
type moveCandidates struct {
	vertex    int
	points    [candidateCount]point
	totalCost [candidateCount]int
}

// moveVertex moves v to the valid candidate position of minimum cost, and each of its edges to its minimum-cost layer
// there.
func (s *layerSearch) moveVertex(v int) {
	for _, e := range s.incident[v] {
		if s.crossingCount[e] > 0 {
			s.updateCrossingCounts(e, -1)
		}
	}
	candidates := s.evaluateCandidates(v)
	for {
		best := slices.Index(candidates.totalCost[:], slices.Min(candidates.totalCost[:]))
		if s.canMoveTo(v, candidates.points[best]) {
			s.applyMove(&candidates, best)
			return
		}
		candidates.totalCost[best] = math.MaxInt
	}
}

// evaluateCandidates samples positions round v and its neighbours, with radii that are random powers of 2, and computes
// their costs.
func (s *layerSearch) evaluateCandidates(v int) moveCandidates {
	candidates, size := moveCandidates{vertex: v}, s.bounds.Size()
	scaleCount := bits.Len64(uint64(max(size[model.X], size[model.Y])))
	for i := range candidates.points {
		centre, neighbours := s.points[v], s.g.Neighbours(v)
		if i%3 == 0 {
			centre = s.points[neighbours[s.rng.IntN(len(neighbours))]]
		}
		p := centre.randomNear(1<<(scaleCount-s.rng.IntN(min(scaleCount, 8))), s.rng)
		for attempt := 0; !s.bounds.Contains(p.toModel()); attempt++ {
			p = centre.randomNear(1<<max(scaleCount-1-attempt/2, 0), s.rng)
		}
		candidates.points[i] = p
	}
	candidates.points[candidateCount-1] = s.points[v]
	s.costs = slices.Grow(s.costs[:0], s.layerCount*len(s.incident[v]))[:s.layerCount*len(s.incident[v])]
	clear(s.costs)
	for i, e := range s.incident[v] {
		costs := s.costs[i*s.layerCount:][:s.layerCount]
		s.addEdgeCosts(&candidates, e, costs)
		for candidate := range candidates.totalCost {
			candidates.totalCost[candidate] += costs[findMinCostLayer(costs, candidate, 0)][candidate]
		}
	}
	return candidates
}

// addEdgeCosts adds to costs, by layer and by candidate, the weights of the crossings that e, an edge of the moving
// vertex, would have.
func (s *layerSearch) addEdgeCosts(candidates *moveCandidates, e int, costs [][candidateCount]int) {
	anchor := s.points[s.g.Edges()[e].Other(candidates.vertex)]
	var rays [candidateCount]point
	for i, p := range candidates.points {
		rays[i] = p.sub(anchor)
	}
	for f, seg := range s.segments {
		from, to := seg.left.sub(anchor), seg.right.sub(anchor)
		area := from.cross(to)
		if area == 0 || seg.left == s.points[candidates.vertex] || seg.right == s.points[candidates.vertex] {
			continue
		}
		if area < 0 {
			from, to, area = to, from, -area
		}
		// e crosses f if the candidate is between the rays to the endpoints of f and beyond its line: three negative
		// signs.
		row, weight := &costs[s.layer[f]], s.weight[e]+s.weight[f]
		for i := range rays {
			fromSide, toSide := rays[i].cross(from), to.cross(rays[i])
			row[i] += weight & int((fromSide&toSide&(fromSide+toSide+area))>>63)
		}
	}
	s.budget.Spend(candidateCount * len(s.segments))
}

// findMinCostLayer returns the layer of minimum cost for candidate. Ties go to the first in cyclic order from
// firstLayer.
func findMinCostLayer(costs [][candidateCount]int, candidate, firstLayer int) int {
	best := firstLayer
	for i := range costs {
		if layer := (firstLayer + i) % len(costs); costs[layer][candidate] < costs[best][candidate] {
			best = layer
		}
	}
	return best
}

// canMoveTo reports whether p is unoccupied or the position of v, and moving v there puts no vertex on an edge.
func (s *layerSearch) canMoveTo(v int, p point) bool {
	if occupant, occupied := s.vertexAt[p]; occupied {
		return occupant == v
	}
	for f := range s.segments {
		if seg := &s.segments[f]; seg.contains(p) && seg.left != s.points[v] && seg.right != s.points[v] {
			return false
		}
	}
	delete(s.vertexAt, s.points[v])
	blocked := slices.ContainsFunc(s.g.Neighbours(v), func(u int) bool {
		w, lookupCount := s.vertexAt.findVertexBetween(p, s.points[u])
		s.budget.Spend(lookupCount)
		return w != model.None
	})
	s.vertexAt[s.points[v]] = v
	return !blocked
}

// applyMove moves the vertex of the last evaluateCandidates call to candidate. Its crossings must not be in
// crossingCount.
func (s *layerSearch) applyMove(candidates *moveCandidates, candidate int) {
	v, p := candidates.vertex, candidates.points[candidate]
	delete(s.vertexAt, s.points[v])
	s.points[v], s.vertexAt[p] = p, v
	for _, e := range s.incident[v] {
		s.segments[e] = newSegment(p, s.points[s.g.Edges()[e].Other(v)])
	}
	for i, e := range s.incident[v] {
		costs := s.costs[i*s.layerCount:][:s.layerCount]
		s.layer[e] = findMinCostLayer(costs, candidate, s.rng.IntN(s.layerCount))
		if costs[s.layer[e]][candidate] > 0 {
			s.updateCrossingCounts(e, 1)
		}
	}
}

const readabilitySweepCount = 6

// improveReadability runs readabilitySweepCount sweeps of greedy descent on readabilityCost: it shortens edges, and
// keeps vertices clear of other edges. It updates positions and layer in place, within maxSteps/8 steps, and creates
// no crossing within a layer.
func improveReadability(
	ctx context.Context, g *model.Graph, positions []model.Point, layer []int, maxSteps int, rng *rand.Rand,
) {
	search := newLayerSearch(g, positions, layer, budget.New(ctx, int64(maxSteps/8)), rng)
	moveCount := readabilitySweepCount * len(positions)
	for move := 0; move < moveCount && !search.budget.Exhausted() && ctx.Err() == nil; move++ {
		v := move % len(positions)
		candidates := search.evaluateCandidates(v)
		best, minCost := candidateCount-1, search.readabilityCost(v, search.points[v])
		for i, p := range candidates.points[:candidateCount-1] {
			if candidates.totalCost[i] > 0 {
				continue
			}
			if cost := search.readabilityCost(v, p); cost < minCost && search.canMoveTo(v, p) {
				best, minCost = i, cost
			}
		}
		search.applyMove(&candidates, best)
	}
	copy(positions, search.positions())
	copy(layer, search.layer)
}

// readabilityCost returns the cost of v at p. It penalises edge lengths that differ from the mean vertex spacing, and
// short distances between vertices and edges.
func (s *layerSearch) readabilityCost(v int, p point) (sum float64) {
	const clearance = 0.3 // relative to meanSpacing
	size := s.bounds.Size()
	// meanSpacing is squared, like every length in this function.
	meanSpacing := float64(size[model.X]) * float64(size[model.Y]) / float64(len(s.points))
	proximityCost := func(seg segment, q point) float64 {
		return clearance * meanSpacing / (seg.squaredDistance(q) + 1e-3)
	}
	for _, seg := range s.segments {
		if seg.left != s.points[v] && seg.right != s.points[v] {
			sum += proximityCost(seg, p)
		}
	}
	for _, u := range s.g.Neighbours(v) {
		seg := newSegment(p, s.points[u])
		length := segment{p, p}.squaredDistance(s.points[u])
		sum += length/meanSpacing + meanSpacing/(length+1e-3)
		for w, q := range s.points {
			if w != v && w != u {
				sum += proximityCost(seg, q)
			}
		}
	}
	return sum
}

func (s segment) squaredDistance(p point) float64 {
	direction, offset := s.right.sub(s.left), p.sub(s.left)
	squaredLength := direction.x*direction.x + direction.y*direction.y
	projection := direction.x*offset.x + direction.y*offset.y
	if projection >= squaredLength {
		offset = p.sub(s.right)
	} else if projection > 0 {
		area := float64(direction.cross(offset))
		return area * area / float64(squaredLength)
	}
	return float64(offset.x*offset.x + offset.y*offset.y)
}

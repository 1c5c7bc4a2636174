package links

import (
	"context"
	"math/rand/v2"

	"grid3d/internal/budget"
	"grid3d/internal/exact"
	"grid3d/model"
)

// FindLink returns two cycles of d whose linking number is not 0, or nil.
//
// The linking number is linear in each cycle. So a chord splits the first cycle into two, of which one is still linked,
// and the second need only range over a cycle basis of the rest of the graph. A search that enumerates all chordless
// cycles is therefore complete.
func FindLink(ctx context.Context, d *model.Drawing, options Options) (*Link, error) {
	stepBudget := options.newBudget(ctx)
	core, err := buildCycleCore(ctx, d, options.Report)
	if err != nil {
		return nil, err
	}
	var link *Link
	for subgraph, subgraphBudget := range core.prioritySubgraphs(6, stepBudget) {
		link = newLinkSearch(subgraph, subgraphBudget).search(options.newRNG())
		if link != nil {
			break
		}
	}
	if link == nil && !stepBudget.Exhausted() {
		link = newLinkSearch(core, stepBudget).search(options.newRNG())
	}
	if link == nil {
		return nil, ctx.Err()
	}
	link.Number = sumOverCrossings(link.Cycles[0].polygon(d), link.Cycles[1].polygon(d), newUnlimitedBudget(ctx))
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	return link, nil
}

const (
	cyclesBeforeSampling = 200 // the number of cycles that search enumerates before it samples any
	maxPartnerRoots      = 8   // the maximum number of roots that findLinkedCycle tries
)

// linkSearch is the state of the search for a link in one cycleCore.
type linkSearch struct {
	*cycleCore
	budget *budget.Budget
	curves [][]segment // by edge
	bounds []model.Box

	forest    *spanningForest
	onCycle   []bool
	weight    []int // by edge: the sum of the signs of its crossings under the current cycle
	potential []int // by node: the sum of the weights on the tree path from its root
}

func newLinkSearch(core *cycleCore, stepBudget *budget.Budget) *linkSearch {
	s := &linkSearch{
		cycleCore: core, budget: stepBudget, curves: make([][]segment, len(core.edges)),
		bounds: make([]model.Box, len(core.edges)),
		forest: newSpanningForest(core.multigraph), onCycle: make([]bool, len(core.out)),
		weight: make([]int, len(core.edges)), potential: make([]int, len(core.out)),
	}
	var points []model.Point
	for i, chain := range core.chains {
		// All chains at a box vertex are extended to one corner of it, so that they concatenate to closed curves.
		from, to := tailVertex(core.drawing, chain[0]), tailVertex(core.drawing, chain[len(chain)-1].reverse())
		points = appendPoints(append(points[:0], core.drawing.Vertices[from].At), core.drawing, chain...)
		s.curves[i] = toSegments(append(points, core.drawing.Vertices[to].At))
		s.bounds[i] = projectedBoundsOf(s.curves[i])
	}
	return s
}

// search enumerates the chordless cycles and returns the first link. A large graph has too many short cycles, so half
// of the steps go to random cycles of any length.
func (s *linkSearch) search(rng *rand.Rand) *Link {
	var cycleCount, samplingSteps int64
	for cycle := range s.enumerateCycles(true, s.budget) {
		if partner := s.findLinkedCycle(cycle); partner != nil {
			return s.buildLink(cycle, partner)
		}
		cycleCount++
		for cycleCount > cyclesBeforeSampling && 2*samplingSteps < s.budget.Spent() && !s.budget.Exhausted() {
			prevSpent := s.budget.Spent()
			sample := s.sampleCycle(rng)
			if partner := s.findLinkedCycle(sample); partner != nil {
				return s.buildLink(sample, partner)
			}
			samplingSteps += s.budget.Spent() - prevSpent
		}
	}
	return nil
}

func (s *linkSearch) buildLink(first, second []dart) *Link {
	return &Link{Cycles: [2]Cycle{newCycle(s.drawing, s.expandPath(first)), newCycle(s.drawing, s.expandPath(second))}}
}

// sampleCycle returns a random fundamental cycle of a spanning forest with a random root.
func (s *linkSearch) sampleCycle(rng *rand.Rand) []dart {
	s.forest.build(rng.IntN(len(s.out)), nil, s.budget)
	for {
		if edge := rng.IntN(len(s.edges)); s.forest.isNonTreeEdge(edge) {
			return s.forest.fundamentalCycle(forwardDart(edge))
		}
	}
}

// findLinkedCycle returns a short cycle that is linked with cycle, or nil.
func (s *linkSearch) findLinkedCycle(cycle []dart) (shortest []dart) {
	crossed := s.computeWeights(cycle)
	if s.budget.Exhausted() {
		return nil
	}
	for i := 0; i < len(crossed); i += 1 + len(crossed)/maxPartnerRoots {
		s.forest.build(s.edges[crossed[i]].Source, cycle, s.budget)
		edge := s.findUnbalancedEdge()
		if edge == model.None {
			return nil
		}
		if found := s.forest.fundamentalCycle(forwardDart(edge)); shortest == nil || len(found) < len(shortest) {
			shortest = found
		}
	}
	return shortest
}

// computeWeights sets s.weight for cycle, and returns the edges whose weight is not 0.
func (s *linkSearch) computeWeights(cycle []dart) (crossed []int) {
	clear(s.onCycle)
	clear(s.weight)
	for _, a := range cycle {
		s.onCycle[s.tail(a)] = true
	}
	polygon := s.polygon(cycle)
	bounds := projectedBoundsOf(polygon)
	s.budget.Spend(len(s.edges) + crossingTestCost*len(polygon))
	for i := 0; i < len(s.edges) && !s.budget.Exhausted(); i++ {
		if exact.BoxesOverlap(&bounds, &s.bounds[i]) && !s.onCycle[s.edges[i].Source] && !s.onCycle[s.edges[i].Target] {
			s.weight[i] = sumOverCrossings(polygon, s.curves[i], s.budget)
		}
		if s.weight[i] != 0 {
			crossed = append(crossed, i)
		}
	}
	return crossed
}

// findUnbalancedEdge returns the non-tree edge of minimum depth whose fundamental cycle has a total weight other than
// 0, or model.None.
func (s *linkSearch) findUnbalancedEdge() int {
	for _, v := range s.forest.order {
		switch a := s.forest.parentDart[v]; {
		case a == noDart:
			s.potential[v] = 0
		case a.isBackward():
			s.potential[v] = s.potential[s.tail(a)] - s.weight[a.edge()]
		default:
			s.potential[v] = s.potential[s.tail(a)] + s.weight[a.edge()]
		}
	}
	best, minDepth := model.None, 2*len(s.out)
	for i, e := range s.edges {
		depth := s.forest.depth[e.Source] + s.forest.depth[e.Target]
		if depth < minDepth && s.forest.isNonTreeEdge(i) && s.potential[e.Source]+s.weight[i] != s.potential[e.Target] {
			best, minDepth = i, depth
		}
	}
	return best
}

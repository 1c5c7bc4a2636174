package links

import (
	"context"
	"math/rand/v2"
	"slices"

	"grid3d/internal/budget"
	"grid3d/model"
)

// FindKnot returns a cycle of d whose determinant is not 1, or nil. It enumerates the cycles by length. If that exceeds
// maxEnumerationSteps it samples long cycles, and shortens the first that is knotted.
func FindKnot(ctx context.Context, d *model.Drawing, options Options) (*Knot, error) {
	stepBudget := options.newBudget(ctx)
	core, err := buildCycleCore(ctx, d, options.Report)
	if err != nil {
		return nil, err
	}
	for subgraph, subgraphBudget := range core.prioritySubgraphs(7, stepBudget) {
		if cycle := subgraph.findKnotByEnumeration(subgraphBudget); cycle != nil {
			return subgraph.buildKnot(ctx, cycle)
		}
	}
	enumerationBudget := stepBudget.Child(maxEnumerationSteps)
	cycle := core.findKnotByEnumeration(enumerationBudget)
	if cycle == nil && enumerationBudget.Exhausted() {
		cycle = core.findKnotBySampling(options.newRNG(), stepBudget)
		cycle = core.shortenKnot(cycle, stepBudget.Child(maxShorteningSteps))
	}
	if cycle == nil {
		return nil, budget.Poll(ctx)
	}
	return core.buildKnot(ctx, cycle)
}

func (core *cycleCore) buildKnot(ctx context.Context, cycle []dart) (*Knot, error) {
	stepBudget := newUnlimitedBudget(ctx)
	knot := &Knot{
		newCycle(core.drawing, core.expandPath(cycle)),
		computeDeterminant(certifyKnot(core.polygon(cycle), stepBudget), stepBudget),
	}
	if err := budget.Poll(ctx); err != nil {
		return nil, err
	}
	return knot, nil
}

func (core *cycleCore) isKnot(cycle []dart, stepBudget *budget.Budget) bool {
	polygon := core.polygon(cycle)
	return stepBudget.TrySpend(crossingTestCost*len(polygon)) && certifyKnot(polygon, stepBudget) != nil
}

func (core *cycleCore) findKnotByEnumeration(stepBudget *budget.Budget) []dart {
	for cycle := range core.enumerateCycles(false, stepBudget) {
		if core.isKnot(cycle, stepBudget) {
			return cycle
		}
	}
	return nil
}

// findKnotBySampling tests one long cycle in each of many random breadth-first balls of 8, 16, 32, … nodes. A larger
// ball is more likely to contain a knot, but costs more and gives a less legible diagram, so each iteration uses the
// size that has consumed the fewest steps.
func (core *cycleCore) findKnotBySampling(rng *rand.Rand, stepBudget *budget.Budget) []dart {
	sizes := []int{8}
	for last := sizes[0]; last < len(core.out); last *= 2 {
		sizes = append(sizes, 2*last)
	}
	dfs := randomDFS{multigraph: core.multigraph, rng: rng, depth: slices.Repeat([]int{excluded}, len(core.out))}
	spent := make([]int64, len(sizes))
	for i, size := range sizes {
		spent[i] = min(defaultSearchSteps/20, int64(size)*int64(size)*crossingTestCost) // so that small sizes run first
	}
	for !stepBudget.Exhausted() {
		i, prevSpent := slices.Index(spent, slices.Min(spent)), stepBudget.Spent()
		if cycle := dfs.findLongCycle(sizes[i], stepBudget); cycle != nil && core.isKnot(cycle, stepBudget) {
			return cycle
		}
		spent[i] += stepBudget.Spent() - prevSpent
	}
	return nil
}

// randomDFS is the state of a depth-first search that visits neighbours in random order.
type randomDFS struct {
	*multigraph
	rng   *rand.Rand
	depth []int

	path, longest []dart
}

// findLongCycle runs one search in a breadth-first ball of at most size nodes around a random node. It returns the
// longest cycle that a back edge closes, or nil.
func (s *randomDFS) findLongCycle(size int, stepBudget *budget.Budget) []dart {
	ball := []int{s.rng.IntN(len(s.out))}
	s.depth[ball[0]] = unreached
	for i := 0; i < len(ball); i++ {
		stepBudget.Spend(3 * edgeVisitCost * (1 + len(s.out[ball[i]])))
		for _, a := range s.out[ball[i]] {
			if next := s.head(a); s.depth[next] == excluded && len(ball) < size {
				ball, s.depth[next] = append(ball, next), unreached
			}
		}
	}
	s.longest = nil
	s.visit(ball[s.rng.IntN(len(ball))], stepBudget)
	for _, v := range ball {
		s.depth[v] = excluded
	}
	return s.longest
}

func (s *randomDFS) visit(v int, stepBudget *budget.Budget) {
	s.depth[v] = len(s.path)
	for _, i := range s.rng.Perm(len(s.out[v])) {
		a := s.out[v][i]
		switch depth := s.depth[s.head(a)]; {
		case depth == unreached && !stepBudget.Exhausted():
			s.path = append(s.path, a)
			s.visit(s.head(a), stepBudget)
			s.path = s.path[:len(s.path)-1]
		case depth < 0 || len(s.path) > 0 && a == s.path[len(s.path)-1].reverse():
		case len(s.path)-depth >= len(s.longest):
			s.longest = append(append(s.longest[:0], s.path[depth:]...), a)
			stepBudget.Spend(len(s.longest))
		}
	}
}

// shortenKnot repeatedly replaces a path of cycle by a chord, as long as the cycle stays knotted.
func (core *cycleCore) shortenKnot(cycle []dart, stepBudget *budget.Budget) []dart {
	for failures := 0; failures < len(cycle) && !stepBudget.Exhausted(); failures++ {
		cycle = slices.Concat(cycle[1:], cycle[:1])
		stepBudget.Spend(edgeVisitCost * len(cycle))
		for prefixLength := 2; prefixLength < len(cycle)-1; prefixLength++ {
			chord := core.findDart(core.tail(cycle[prefixLength]), core.tail(cycle[0]))
			if chord == noDart {
				continue
			}
			if shorter := append(cycle[:prefixLength:prefixLength], chord); core.isKnot(shorter, stepBudget) {
				cycle, failures = shorter, -1
			}
		}
	}
	return cycle
}

package symmetric

import (
	"cmp"
	"context"
	"math/rand/v2"
	"slices"

	"grid3d/algos/internal/construct/symmetric/group"
	"grid3d/internal/budget"
	"grid3d/model"
)

// stressPlacer searches for a readable placement, with low stress and clearance between edges. It implements the
// "roomy" choice of the box option.
type stressPlacer struct {
	springs    *springModel
	rng        *rand.Rand
	stageSteps int64            // step limit of one stage
	onBest     func(*placement) // called with each improved placement
	best       *placement
}

// placeActions computes stress layouts of actions, and fits those with the lowest stress to the coarsest grids that
// give them clearance. It returns the best placement, or nil if it finds none.
func (s stressPlacer) placeActions(ctx context.Context, actions []*group.Action) *placement {
	layouts := s.computeLayouts(ctx, actions)
	fitCount, total := 0, s.newTwoStageBudget(ctx)
	for _, l := range layouts[:min(len(layouts), maxFitAttempts)] {
		found, spent := s.searchGridScales(ctx, l)
		total.Spend(int(spent))
		if found {
			fitCount++
		}
		if fitCount == targetFitCount || total.Exhausted() ||
			fitCount > 0 && (total.Spent() > s.stageSteps || l.Group.Size() == 1) {
			break
		}
	}
	// Stress ignores crossings, and inside a mirror plane local moves may be unable to remove them.
	i := slices.IndexFunc(layouts, hasSingleAxialMirror)
	if i >= 0 && (s.best == nil || s.best.cost > layouts[i].stress+planarRestartThreshold) {
		s.placeFromPlanarDrawing(ctx, layouts[i])
	}
	return s.best
}

// newTwoStageBudget returns a budget that is exhausted above twice stageSteps.
func (s *stressPlacer) newTwoStageBudget(ctx context.Context) *budget.Budget {
	return budget.New(ctx, 2*s.stageSteps+1)
}

// planarRestartThreshold is the excess of a placement's cost over a layout's stress above which placeFromPlanarDrawing
// is tried.
const planarRestartThreshold = 0.04

// computeLayouts returns the best layout of each action and then the remaining layouts, both by increasing stress.
func (s *stressPlacer) computeLayouts(ctx context.Context, actions []*group.Action) []*continuousLayout {
	const maxLayoutsPerAction = 8
	steps, byAction := budget.New(ctx, s.stageSteps/2), make([][]*continuousLayout, len(actions))
	for i := 0; i < min(maxLayouts, maxLayoutsPerAction*len(actions)) && (i == 0 || !steps.Exhausted()); i++ {
		a := actions[i%len(actions)]
		byAction[i%len(actions)] = append(byAction[i%len(actions)], s.springs.computeLayout(ctx, a, s.rng))
		steps.Spend(s.springs.layoutSteps(a))
	}
	byStress := func(a, b *continuousLayout) int { return cmp.Compare(a.stress, b.stress) }
	var bestPerAction, rest []*continuousLayout
	for _, list := range byAction {
		slices.SortStableFunc(list, byStress)
		if len(list) > 0 {
			bestPerAction, rest = append(bestPerAction, list[0]), append(rest, list[1:]...)
		}
	}
	slices.SortStableFunc(bestPerAction, byStress)
	slices.SortStableFunc(rest, byStress)
	return append(bestPerAction, rest...)
}

// searchGridScales fits l at increasing grid scales until two in a row bring no improvement or the step limit is
// reached. It returns whether any fit succeeded, and the steps spent.
func (s *stressPlacer) searchGridScales(ctx context.Context, l *continuousLayout) (found bool, spent int64) {
	minCost, scalesSinceImprovement, total := infeasible, 0, s.newTwoStageBudget(ctx)
	first, _ := slices.BinarySearch(gridScales, minGridScale(l.Graph))
	for i := min(first, len(gridScales)-1); i < len(gridScales) && budget.Poll(ctx) == nil; i++ {
		steps := budget.New(ctx, s.stageSteps)
		scalesSinceImprovement++
		if p := s.fitAtScale(l, gridScales[i], steps); p != nil && p.cost < minCost {
			minCost, scalesSinceImprovement, found = p.cost, 0, true
		}
		used := s.stageSteps - steps.Remaining()
		total.Spend(int(used))
		if found && (scalesSinceImprovement >= 2 || total.Spent() > s.stageSteps) || total.Exhausted() {
			break
		}
		if !found && used > s.stageSteps/10 { // failures are expensive, so skip a scale
			i = max(i, min(i+1, len(gridScales)-2))
		}
	}
	return found, total.Spent()
}

// fitAtScale returns the best placement of l at scale over the candidate parities, or nil.
func (s *stressPlacer) fitAtScale(l *continuousLayout, scale float64, steps *budget.Budget) (best *placement) {
	for _, parity := range candidateParities(l.Action, scale) {
		f := newGridFitter(l, s.springs, 2*scale/l.meanEdgeLength(), parity, s.rng, steps)
		if steps.Exhausted() || !f.placeAllOrbits() {
			continue
		}
		f.anneal(s.sweepCount(l, maxGreedySweeps, 10), 0)
		p := f.scorePlacement()
		s.updateBest(p)
		if best == nil || p.cost < best.cost {
			best = p
		}
	}
	return best
}

// sweepCount returns the number of annealing sweeps, at most maxSweeps, that cost about stageSteps/stepDivisor steps.
func (s *stressPlacer) sweepCount(l *continuousLayout, maxSweeps, stepDivisor int) int {
	stepsPerSweep := s.springs.layoutSteps(l.Action)/12 + estimateProximitySteps(l.Graph)/l.Group.Size()
	return min(maxSweeps, 1+int(s.stageSteps)/stepDivisor/stepsPerSweep)
}

func (s *stressPlacer) updateBest(p *placement) {
	if s.best == nil || p.cost < s.best.cost {
		s.best = p
		s.onBest(p)
	}
}

// candidateParities returns the coordinate parities to try, which determine the position of the centre. Odd parities
// matter only at the coarsest scale.
func candidateParities(a *group.Action, scale float64) []model.Point {
	all := []model.Point{{}}
	for i := int64(1); i < 8 && scale == gridScales[0] && a.Group.Size() > 1; i++ {
		if parity := (model.Point{i & 1, i >> 1 & 1, i >> 2}); admitsParity(a, parity) {
			all = append(all, parity)
		}
	}
	return all
}

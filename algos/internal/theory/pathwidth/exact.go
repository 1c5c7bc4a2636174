package pathwidth

import (
	"context"
	"math/rand/v2"

	"grid3d/algos/internal/theory/graphalg"
	"grid3d/internal/budget"
	"grid3d/model"
)

// Step limits of Bounds and Exact.
const (
	maxBoundsSteps = 20_000_000
	maxExactSteps  = 2_000_000_000

	maxContractedSize = 300_000 // vertices plus edges; above it Bounds uses only the degeneracy
)

// Bounds is Heuristic with a better lower bound, which costs at most maxBoundsSteps further steps. It fails only when
// ctx is cancelled.
func Bounds(ctx context.Context, g *model.Graph) (Result, error) {
	p := solveHeuristically(ctx, g)
	components := p.unsolvedComponents()
	if len(components) > 0 && components[0].g.Order()+components[0].g.Size() <= maxContractedSize {
		newComponentSolver(ctx, p, components[0]).raiseLowerBound(budget.New(ctx, maxBoundsSteps))
	}
	return p.result(), ctx.Err()
}

// Exact searches for the path-width of g, and passes each improved Result to onProgress, which may be nil. If ctx has a
// deadline it runs until then; otherwise it stops after maxExactSteps steps (a few seconds) and is deterministic. When
// it stops early or is cancelled, it returns the best bounds so far.
func Exact(ctx context.Context, g *model.Graph, onProgress func(Result)) Result {
	p, stepBudget := solveHeuristically(ctx, g), budget.New(ctx, maxExactSteps)
	if _, hasDeadline := ctx.Deadline(); hasDeadline {
		stepBudget = budget.New(ctx, budget.NoLimit)
	}
	reported := Result{Upper: model.None}
	report := func() {
		if onProgress != nil && (p.lowerBound != reported.Lower || p.upperBound() != reported.Upper) {
			reported = p.result()
			onProgress(reported)
		}
	}
	report()
	solvers := map[*component]*componentSolver{}
	for ctx.Err() == nil && !stepBudget.Exhausted() {
		components := p.unsolvedComponents()
		if len(components) == 0 {
			break
		}
		widest := components[0]
		if solvers[widest] == nil {
			solvers[widest] = newComponentSolver(ctx, p, widest)
		}
		solvers[widest].runRound(stepBudget)
		stepBudget.Spend(stepsPerElement * len(p.components)) // the cost of selecting the next component
		report()
	}
	return p.result()
}

const (
	firstRoundSteps = 4_000_000
	maxDoublings    = 30
	stepsPerElement = 40 // the cost of a linear pass, per vertex and edge
)

// componentSolver improves both bounds of one component.
//
// Path-width is minor-monotone, so lower bounds are proved on a sequence of minors of increasing order, in which leaves
// and paths are contracted first. The smallest minor whose width exceeds the lower bound usually has about half of the
// vertices, and the cost of the search is exponential in their number.
type componentSolver struct {
	*problem
	*component
	merges     []model.Edge
	minorOrder int // the order of the smallest minor whose width may exceed lowerBound
	roundCount int
}

func newComponentSolver(ctx context.Context, p *problem, c *component) *componentSolver {
	merges, bound := graphalg.ContractMinDegree(ctx, c.g)
	p.lowerBound = max(p.lowerBound, bound)
	return &componentSolver{problem: p, component: c, merges: merges, minorOrder: 2}
}

// runRound searches for a better upper bound and then for a better lower bound, each with twice the steps of the
// previous round.
func (s *componentSolver) runRound(stepBudget *budget.Budget) {
	doublings := min(s.roundCount, maxDoublings)
	maxSteps := int64(firstRoundSteps) << doublings
	s.roundCount++
	runWithSubBudget(stepBudget, maxSteps, func(subBudget *budget.Budget) {
		if s.g.Order() <= maxSearchOrder {
			s.improveByBeamSearch(s.lowerBound, defaultBeamSize<<doublings, uint64(s.roundCount), subBudget)
		} else {
			s.runRandomSweeps(subBudget)
		}
	})
	runWithSubBudget(stepBudget, maxSteps, s.raiseLowerBound)
}

// runRandomSweeps runs greedy sweeps from random vertices, for a component that exceeds maxSearchOrder.
func (s *componentSolver) runRandomSweeps(stepBudget *budget.Budget) {
	rng := rand.New(rand.NewPCG(uint64(s.roundCount), 0))
	for s.lowerBound < s.best.width && !stepBudget.Exhausted() {
		s.trySweep([]int{rng.IntN(s.g.Order())}, []selectionRule{minCostFIFO, minCostLIFO}[rng.IntN(2)])
		stepBudget.Spend(stepsPerElement * (s.g.Order() + s.g.Size()))
	}
}

// raiseLowerBound increments lowerBound for each exhaustive search that fails on a minor, and moves to a minor about 4%
// larger after each that succeeds. It stops when the bounds meet, the minor exceeds maxSearchOrder, or the steps are
// exhausted.
func (s *componentSolver) raiseLowerBound(stepBudget *budget.Budget) {
	const initialBeamSize = 8
	n := s.g.Order()
	for s.lowerBound < s.best.width && s.minorOrder <= maxSearchOrder && !stepBudget.Exhausted() {
		search := newSearcher(graphalg.Minor(s.g, s.merges[:n-s.minorOrder]))
		stepBudget.Spend(stepsPerElement * (n + s.g.Size()))
		moves := search.searchBeam(s.lowerBound, initialBeamSize, 0, stepBudget)
		if moves == nil {
			moves = search.searchExhaustively(s.lowerBound, stepBudget)
		}
		switch {
		case moves == nil && stepBudget.Exhausted():
			return
		case moves == nil:
			s.lowerBound++
		case s.minorOrder == n:
			s.trySweep(moves, followGuide)
		default:
			s.minorOrder = min(s.minorOrder+1+s.minorOrder/24, n)
		}
	}
}

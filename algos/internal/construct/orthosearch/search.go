package orthosearch

import (
	"context"
	"math/rand/v2"
	"runtime"
	"sync"
	"time"

	"grid3d/algos/internal/construct"
	"grid3d/algos/internal/construct/orthosearch/router"
	"grid3d/internal/budget"
)

// parallelSearch is the state that the workers share. Each worker runs attempts on its own RoutingState. Without a
// timeout there is one worker, so that the result does not depend on timing.
type parallelSearch struct {
	*builder
	itemCount int // vertices plus edges
	layout    *initialLayout

	mutex              sync.Mutex // guards the fields below, builder.solutions and builder.budget
	selector           boxSelector
	stepsAtImprovement int // totalSteps when the volume last decreased
	lastReportTime     time.Time
	lastReported       *router.Layout
}

func (b *builder) runSearch(ctx context.Context) {
	g := b.in.Graph
	s := &parallelSearch{builder: b, itemCount: g.Order() + g.Size(), lastReported: b.solutions.best}
	if b.isTooLarge || b.isFinished() || s.isOptimal() && b.solutions.best.BendCount == 0 {
		return
	}
	states := make([]*router.RoutingState, s.workerCount())
	for worker := range states {
		states[worker] = router.NewRoutingState(g, b.maxBends, rand.New(rand.NewPCG(b.in.Seed, uint64(worker))))
	}
	if !s.isOptimal() && budget.Poll(ctx) == nil {
		s.layout = b.computeLayout(ctx)
		sparseVolume := s.estimateSparseVolume(ctx, states[0])
		exceedsMaxVolume := sparseVolume > 2*router.MaxVolume
		// Without a layout, the estimate may be too high only because of the timeout.
		b.isTooLarge = exceedsMaxVolume && s.layout.Positions != nil
		s.selector = newBoxSelector(b, s.layout, sparseVolume)
		if !exceedsMaxVolume {
			runInParallel(states, func(state *router.RoutingState) { s.minimiseVolume(ctx, state) })
		}
	}
	if best := b.solutions.best; best != nil && !b.isFinished() && best.Box().IsWithinLimits() {
		s.minimiseBends(ctx, states)
	}
}

func runInParallel(states []*router.RoutingState, task func(*router.RoutingState)) {
	var group sync.WaitGroup
	for _, state := range states {
		group.Go(func() { task(state) })
	}
	group.Wait()
}

func (s *parallelSearch) workerCount() int {
	switch {
	case s.in.Timeout <= 0:
		return 1
	case s.itemCount > maxItemsForAllWorkers:
		return min(runtime.GOMAXPROCS(0), 2)
	}
	return min(runtime.GOMAXPROCS(0), maxWorkers)
}

// totalSteps returns the number of steps that all workers have charged.
func (s *parallelSearch) totalSteps() int { return int(s.budget.Spent()) }

func (s *parallelSearch) isOptimal() bool { return s.solutions.best != nil && s.solutions.IsOptimal() }

// minimiseVolume runs attempts in boxes of decreasing volume while canContinueShrinking.
func (s *parallelSearch) minimiseVolume(ctx context.Context, state *router.RoutingState) {
	for budget.Poll(ctx) == nil {
		s.mutex.Lock()
		a, ok := s.selector.nextAttempt(s.solutions.best)
		ok = ok && s.canContinueShrinking()
		s.mutex.Unlock()
		if !ok {
			return
		}
		l := s.runAttempt(ctx, state, a, func() bool {
			best := s.solutions.best
			return s.canContinueShrinking() && (best == nil || a.box.Size().Smaller(best.Size))
		})
		s.mutex.Lock()
		if l != nil && s.solutions.best == nil {
			s.solutions.InitialName = searchInitialName
		}
		if l != nil && s.solutions.addIfBetter(l) {
			s.stepsAtImprovement = s.totalSteps()
		}
		s.selector.recordOutcome(a, state, l != nil)
		s.mutex.Unlock()
	}
}

// canContinueShrinking reports whether to keep searching for a smaller drawing.
func (s *parallelSearch) canContinueShrinking() bool {
	switch {
	case s.isOptimal(), s.isFinished():
		return false
	case s.in.Timeout > 0:
		return s.solutions.best == nil || s.budget.Fraction() < volumePhaseFraction
	case s.solutions.best == nil:
		return s.totalSteps() < 2*maxTotalSteps(s.itemCount)
	case s.stepsAtImprovement == 0: // a large graph's first box is slow to route, and gives the largest improvement
		return s.totalSteps() < min(2*maxTotalSteps(s.itemCount), maxStalledSteps(s.itemCount))
	}
	return s.budget.Remaining() > 0 && s.totalSteps()-s.stepsAtImprovement < maxStalledSteps(s.itemCount)
}

// runAttempt returns a valid drawing in a.box, or nil once the router stalls or canContinue returns false.
func (s *parallelSearch) runAttempt(
	ctx context.Context, state *router.RoutingState, a attempt, canContinue func() bool,
) *router.Layout {
	chargedSteps := state.StepCount()
	if a.parent != nil {
		state.LoadScaledLayout(a.box, a.parent)
	} else {
		positions := state.AnnealPlacement(ctx, a.box, a.coordinates, s.placementMovesPerVertex(a.stepFactor))
		state.PlaceVertices(a.box, positions)
	}
	if a.bendCost > 0 && a.parent != nil {
		state.RerouteWithBendCost(ctx, a.bendCost)
	}
	minFaults, stepsAtImprovement, sweepsAtImprovement := router.NoLimit, state.StepCount(), 0
	for budget.Poll(ctx) == nil {
		isValid := state.ResolveFaults(ctx, quantumSteps(s.itemCount))
		isNeeded := s.chargeAndCheck(state.StepCount()-chargedSteps, canContinue)
		chargedSteps = state.StepCount()
		if isValid {
			return state.ExtractLayout()
		}
		if state.MinFaults() < minFaults-minFaults/16 {
			minFaults = state.MinFaults()
			stepsAtImprovement, sweepsAtImprovement = state.StepCount(), state.SweepCount()
		}
		isStalled := state.SweepCount() > sweepsAtImprovement+minStallSweeps &&
			state.StepCount()-stepsAtImprovement > maxAttemptStallSteps(s.itemCount, minFaults, a.stepFactor)
		if !isNeeded || isStalled {
			break
		}
	}
	return nil
}

// chargeAndCheck charges steps, reports progress, and returns the result of predicate, all under the mutex.
func (s *parallelSearch) chargeAndCheck(steps int, predicate func() bool) bool {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	s.budget.Spend(steps)
	if s.in.OnProgress != nil && time.Since(s.lastReportTime) >= reportInterval {
		p := construct.Progress{
			Text:     firstDrawingStatus,
			Fraction: s.budget.Fraction(),
		}
		if s.solutions.best != nil {
			p.Text = s.solutions.Status()
		}
		if s.solutions.best != s.lastReported {
			s.lastReported, p.Best = s.solutions.best, layoutToDrawing(s.in.Graph, s.solutions.best)
		}
		s.in.ReportProgress(p)
		s.lastReportTime = time.Now()
	}
	return predicate()
}

// minimiseBends reduces the bend count of the best drawing. If ctx has ended, it still runs for up to stepsAfterCancel
// steps.
func (s *parallelSearch) minimiseBends(ctx context.Context, states []*router.RoutingState) {
	if budget.Poll(ctx) != nil {
		if state, best := states[0], s.solutions.best; best.Box().Volume() <= stepsAfterCancel {
			state.LoadScaledLayout(best.Box(), best)
			state.MinimiseBends(context.WithoutCancel(ctx), min(stepsAfterCancel, bendAnnealingSteps(s.itemCount)/8))
			s.solutions.addIfBetter(state.ExtractLayout())
		}
		return
	}
	stepLimit, runsToTimeout := s.totalSteps()+bendPhaseSteps(s.itemCount), s.in.Timeout > 0 && !s.isOptimal()
	canContinue := func() bool {
		return s.solutions.best.BendCount > 0 && (runsToTimeout || s.totalSteps() < stepLimit)
	}
	runInParallel(states, func(state *router.RoutingState) {
		for round := 0; budget.Poll(ctx) == nil && s.chargeAndCheck(0, canContinue); round++ {
			s.runBendRound(ctx, state, round, canContinue)
		}
	})
}

// runBendRound anneals the bends of the best drawing. After round 0, it first reroutes that drawing with one of
// roundBendCosts or, if the graph is small, routes a new one in the same box.
func (s *parallelSearch) runBendRound(
	ctx context.Context, state *router.RoutingState, round int, canContinue func() bool,
) {
	s.mutex.Lock()
	best := s.solutions.best
	s.mutex.Unlock()
	a := attempt{box: best.Box(), parent: best, stepFactor: 1, bendCost: roundBendCosts[round%len(roundBendCosts)]}
	if round%3 != 0 && s.itemCount <= maxItemsForRestart {
		a.parent = nil
	}
	if s.runAttempt(ctx, state, a, canContinue) == nil {
		return
	}
	stepsBefore := state.StepCount()
	state.MinimiseBends(ctx, bendAnnealingSteps(s.itemCount))
	l := state.ExtractLayout()
	s.chargeAndCheck(state.StepCount()-stepsBefore, func() bool { return s.solutions.addIfBetter(l) })
}

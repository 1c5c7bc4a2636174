package minvolume

import (
	"cmp"
	"context"
	"math/rand/v2"
	"runtime"
	"slices"
	"sync"

	"grid3d/internal/budget"
)

// A quantum is the number of steps that a local search runs in one round. A step takes 1 to 2 ns.
const (
	defaultWorkerCount = 4 // local searches per round; GOMAXPROCS if that is greater and a timeout is set
	minQuantum         = 4_000_000
	quantumPerItem     = 8_000
	maxQuantumFactor   = 16 // relative to the initial quantum

	maxCacheEntries   = 48 << 20 // divided among the workers
	poolSizePerWorker = 8
)

// portfolioSearch runs local searches in boxes of decreasing volume. In each round, every worker runs one local search
// for one quantum. All scheduling decisions are made between rounds, so the result does not depend on timing.
type portfolioSearch struct {
	*problem
	constraints boxConstraints
	nearCubic   bool
	seed        uint64
	hasTimeout  bool
	workerCount int

	lowerBound int   // the minimum volume of an allowed box
	upperBound int   // the volume to improve on
	best       []vec // nil until a local search succeeds
	bestBox    box

	pool         []*localSearch // unsolved, with volumes below upperBound
	triedBoxes   map[box]bool
	prover       boundProver
	layerRemoval *layerRemoval // nil outside that phase
	tabuPhase    *tabuPhase    // nil outside that phase

	budget                  *budget.Budget // charged with the steps of the local searches after each round
	initialQuantum, quantum int
	stalledSteps            int // since the last improvement
	successStreak           int // incremented by a round that improves, halved by one that does not
}

func (b *builder) newPortfolioSearch(p *problem, upperBound int) *portfolioSearch {
	s := &portfolioSearch{
		problem:        p,
		constraints:    b.constraints,
		nearCubic:      b.nearCubic,
		seed:           b.in.Seed,
		hasTimeout:     b.in.Timeout > 0,
		workerCount:    defaultWorkerCount,
		lowerBound:     b.constraints.findMinBox(b.nearCubic).volume(),
		upperBound:     upperBound,
		triedBoxes:     map[box]bool{},
		budget:         b.budget,
		initialQuantum: max(minQuantum, quantumPerItem*len(p.endpoints)),
	}
	s.quantum = s.initialQuantum
	if s.hasTimeout {
		s.workerCount = max(s.workerCount, runtime.GOMAXPROCS(0))
	}
	return s
}

// boxSearch is a resumable search for a drawing in one box: a localSearch or a tabuSearch.
type boxSearch interface {
	runQuantum(ctx context.Context, maxSteps, cacheCapacity int)
	totalSteps() int
	isSolved() bool
	placement() (b box, cellOf []int)
}

// runRound runs one round, and reports whether it found a better drawing and whether any box is left to search.
func (s *portfolioSearch) runRound(ctx context.Context) (improved, hasMore bool) {
	scheduled := s.scheduleTabuSearches()
	if len(scheduled) == 0 {
		for _, ls := range s.scheduleRound() {
			scheduled = append(scheduled, ls)
		}
	}
	stepsBefore := make([]int, len(scheduled))
	var group sync.WaitGroup
	for i, search := range scheduled {
		stepsBefore[i] = search.totalSteps()
		group.Go(func() { search.runQuantum(ctx, s.quantum, maxCacheEntries/s.workerCount) })
	}
	group.Go(func() { s.raiseLowerBound(ctx) })
	group.Wait()
	for i, search := range scheduled {
		steps := search.totalSteps() - stepsBefore[i]
		s.budget.Spend(steps)
		s.stalledSteps += steps
		if search.isSolved() {
			improved = s.acceptSolution(search.placement()) || improved
		}
	}
	improved = s.acceptExhaustiveSolution() || improved
	if improved {
		s.stalledSteps, s.successStreak = 0, s.successStreak+1
	} else {
		s.quantum, s.successStreak = min(s.quantum+s.quantum/3, maxQuantumFactor*s.initialQuantum), s.successStreak/2
	}
	s.pool = slices.DeleteFunc(s.pool, func(ls *localSearch) bool {
		return ls.box.volume() >= s.upperBound || slices.Contains(s.constraints.Infeasible, ls.box.toBound())
	})
	return improved, (len(scheduled) > 0 || s.prover.current != nil) && s.upperBound > s.lowerBound
}

// acceptSolution records the drawing with the given cells of b, and reports true, if its volume is below upperBound.
func (s *portfolioSearch) acceptSolution(b box, cells []int) bool {
	positions := b.cells(cells)
	low, high := positions[0], positions[0]
	for _, c := range positions {
		low, high = low.min(c), high.max(c)
	}
	boundingBox := newSortedBox(box(high.sub(low).add(vec{1, 1, 1})).size())
	if s.nearCubic && !boundingBox.isNearCubic() {
		boundingBox = b
	}
	if boundingBox.volume() >= s.upperBound {
		return false
	}
	for v := range positions {
		positions[v] = positions[v].sub(low)
	}
	if s.layerRemoval != nil {
		permuteAxesToFit(boundingBox, positions, high.sub(low))
	}
	s.best, s.bestBox, s.upperBound = positions, boundingBox, boundingBox.volume()
	return true
}

// scheduleRound returns the local searches of the next round: new ones in untried boxes, and the pooled ones of lowest
// schedulingCost.
func (s *portfolioSearch) scheduleRound() []*localSearch {
	if s.layerRemoval != nil {
		if scheduled := s.scheduleLayerRemoval(); len(scheduled) > 0 {
			return scheduled
		}
	}
	for len(s.pool) > poolSizePerWorker*s.workerCount {
		worst := slices.MaxFunc(s.pool, func(a, b *localSearch) int {
			return a.residualConflicts() - b.residualConflicts()
		})
		s.pool = slices.DeleteFunc(s.pool, func(ls *localSearch) bool { return ls == worst })
	}
	slices.SortStableFunc(s.pool, func(a, b *localSearch) int {
		return cmp.Compare(a.schedulingCost(), b.schedulingCost())
	})
	newBoxes := s.selectNewBoxes()
	resumedCount := min(len(s.pool), s.workerCount-len(newBoxes))
	scheduled := slices.Clone(s.pool[:resumedCount])
	allocatedCount := 0
	for _, ls := range s.pool[resumedCount:] {
		if ls.searchState != nil {
			allocatedCount++
			if allocatedCount > s.workerCount/2 {
				ls.releaseState()
			}
		}
	}
	for _, b := range newBoxes {
		ls := newLocalSearch(s.problem, b, rand.New(rand.NewPCG(s.seed, uint64(b.x)<<40|uint64(b.y)<<20|uint64(b.z))))
		if s.best != nil {
			ls.initialPositions, _ = reusePositions(s.best, b, ls.rng)
		}
		scheduled, s.pool = append(scheduled, ls), append(s.pool, ls)
	}
	return scheduled
}

// residualConflicts returns the number of conflicting items at which ls has stalled, or 0 during its initial descent.
func (ls *localSearch) residualConflicts() int {
	if !ls.descent.isFinished {
		return 0
	}
	return ls.minConflicts
}

// schedulingCost is lowest for the local search that should run next. Each gets a share of the steps that is inversely
// proportional to the square of residualConflicts.
func (ls *localSearch) schedulingCost() float64 {
	return float64(ls.totalSteps()) * float64(ls.residualConflicts()*ls.residualConflicts())
}

// selectNewBoxes returns the boxes of new local searches, for the workers not occupied by an initial descent. The first
// is from shrinkBestBox. If there is a gap between upperBound and the largest volume in the pool, the others subdivide
// it geometrically; otherwise they are other shapes just below upperBound.
func (s *portfolioSearch) selectNewBoxes() []box {
	freeWorkers, maxPoolVolume := s.workerCount, s.lowerBound-1
	for _, ls := range s.pool {
		maxPoolVolume = max(maxPoolVolume, ls.box.volume())
		if !ls.descent.isFinished {
			freeWorkers--
		}
	}
	var newBoxes []box
	add := func(b box, ok bool) {
		if ok && len(newBoxes) < freeWorkers {
			newBoxes, s.triedBoxes[b] = append(newBoxes, b), true
		}
	}
	if len(s.triedBoxes) == 0 {
		for _, volume := range s.initialVolumes() {
			add(s.findMaxCapacityBox(0, min(volume, s.upperBound-1), maxSide))
		}
	} else {
		add(s.shrinkBestBox())
		volumes := geometricSequence(maxPoolVolume+1, min(s.upperBound, 16*(maxPoolVolume+1)))
		count := freeWorkers - len(newBoxes) - min(len(s.pool), s.workerCount/4)
		for i := 0; i < count && len(volumes) > 0; i++ {
			add(s.findMaxCapacityBox(maxPoolVolume, volumes[len(volumes)*(i+1)/(count+1)], maxSide))
		}
	}
	for range max(s.workerCount-len(s.pool), s.workerCount/4) - len(newBoxes) {
		add(s.findMaxCapacityBox(0, max(s.lowerBound, s.upperBound-1-s.upperBound/64), maxSide))
	}
	return newBoxes
}

// estimateFeasibleVolume returns a volume V in which a local search should succeed. Two random edges cross with a
// probability of about 2/V, and the search resolves about 12 crossings per randomly placed vertex. So V = m²/3n.
func (s *portfolioSearch) estimateFeasibleVolume() int {
	n, m := s.constraints.VertexCount, s.constraints.EdgeCount
	return max(m*m/(3*n), s.lowerBound+s.lowerBound/8)
}

// initialVolumes returns volumes that bracket estimateFeasibleVolume. The last is sparse enough to give a large graph
// its first drawing quickly.
func (s *portfolioSearch) initialVolumes() []int {
	estimate := s.estimateFeasibleVolume()
	return []int{max(s.lowerBound, estimate*3/8), estimate, 2 * estimate, 20 * estimate}
}

// geometricSequence returns the volumes in [low, high) with a ratio of about 65/64.
func geometricSequence(low, high int) (volumes []int) {
	for volume := low; volume < high; volume += 1 + volume/64 {
		volumes = append(volumes, volume)
	}
	return volumes
}

// shrinkBestBox returns an untried box that is bestBox minus a layer, so that most of the best drawing can be reused.
// It removes up to successStreak more layers, but at most 1/7 of the volume.
func (s *portfolioSearch) shrinkBestBox() (box, bool) {
	b := s.bestBox
	for range 1 + s.successStreak {
		if next := newSortedBox(box{b.x, b.y, b.z - 1}.size()); 7*next.volume() >= 6*s.bestBox.volume() {
			b = next
		}
	}
	if b != s.bestBox && s.isCandidate(b) {
		return b, true
	}
	for _, layer := range []vec{{0, 0, 1}, {0, 1, 0}, {1, 0, 0}} {
		if b := box(vec(s.bestBox).sub(layer)); 0 < b.x && b.x <= b.y && b.y <= b.z && s.isCandidate(b) {
			return b, true
		}
	}
	return box{}, false
}

// findMaxCapacityBox returns the candidate box of maximum EdgeCapacity among those whose volume is in (low, high] and
// would exceed high, or whose length would exceed maxLength, with another layer.
func (s *portfolioSearch) findMaxCapacityBox(low, high, maxLength int) (best box, ok bool) {
	for x := 1; x*x*x <= high; x++ {
		for y := x; x*y*y <= high && y <= maxLength; y++ {
			b := box{x, y, min(high/(x*y), maxLength)}
			if s.nearCubic {
				b.z = min(b.z, b.maxNearCubicSide())
			}
			if b.volume() > low && (!ok || b.toBound().EdgeCapacity() > best.toBound().EdgeCapacity()) &&
				s.isCandidate(b) {
				best, ok = b, true
			}
		}
	}
	return best, ok
}

func (s *portfolioSearch) isCandidate(b box) bool {
	return s.isFeasible(b) && (!s.nearCubic || b.isNearCubic()) && !s.triedBoxes[b]
}

// isFeasible reports whether b satisfies the constraints.
func (s *portfolioSearch) isFeasible(b box) bool {
	shortest, possible := s.constraints.FindShortestBox(b.x, b.y)
	return possible && b.z >= shortest.Z
}

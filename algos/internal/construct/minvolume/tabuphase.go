package minvolume

import (
	"cmp"
	"math"
	"math/rand/v2"
	"slices"
)

const (
	// Below minTabuOrder vertices, exhaustive search finds the optimum at once. A tabuSearch on n points takes about
	// 15n³ bytes, so the number of workers is limited to maxTabuCubeSum/n³.
	minTabuOrder, maxTabuOrder = 9, 200
	maxTabuCubeSum             = 1 << 24

	minTabuDensity     = 0.7 // the fraction of vertex pairs that are edges
	maxAsymmetricOrder = 48  // above it, a symmetric search in the next smaller cube succeeds sooner
	maxAsymmetricCount = 12  // the boxes tried without symmetry since the last improvement
)

// tabuPhase is the first phase of a search on a dense graph. It draws the complete graph on the same vertices, which
// gives a drawing of every subgraph.
type tabuPhase struct {
	rng         *rand.Rand
	workerCount int
	share       float64       // the fraction of the budget after which a stalled phase ends; 1 for a complete graph
	pool        []*tabuSearch // started since the last improvement
}

func (s *portfolioSearch) startTabuPhase() {
	n := s.constraints.VertexCount
	density := float64(2*s.constraints.EdgeCount) / float64(n*(n-1))
	if n < minTabuOrder || n > maxTabuOrder || density < minTabuDensity {
		return
	}
	// A localSearch exploits missing edges, so it gets most of the budget unless nearly all edges are present.
	s.tabuPhase = &tabuPhase{
		rng: rand.New(rand.NewPCG(s.seed, 2)), workerCount: min(s.workerCount, maxTabuCubeSum/(n*n*n)),
		share: math.Pow(density, 16),
	}
}

// scheduleTabuSearches returns the tabu searches of the next round. If the phase has stalled and used its share of the
// budget, or has no box to search, it returns none and ends the phase.
func (s *portfolioSearch) scheduleTabuSearches() (scheduled []boxSearch) {
	phase := s.tabuPhase
	if phase == nil {
		return nil
	}
	if s.stalledSteps == 0 {
		phase.pool = nil
		clear(s.triedBoxes)
	}
	usedShare := s.budget.Fraction()
	if !s.hasTimeout {
		usedShare = max(usedShare, float64(s.stalledSteps)/float64(maxStalledSteps(len(s.endpoints))))
	}
	s.addTabuSearches()
	if len(phase.pool) == 0 || s.stalledSteps > 0 && usedShare > phase.share {
		s.tabuPhase, s.stalledSteps, s.successStreak, s.quantum = nil, 0, 0, s.initialQuantum
		clear(s.triedBoxes)
		return nil
	}
	slices.SortStableFunc(phase.pool, func(a, b *tabuSearch) int {
		return cmp.Compare(a.schedulingCost(s.upperBound), b.schedulingCost(s.upperBound))
	})
	for _, t := range phase.pool[:min(len(phase.pool), phase.workerCount)] {
		scheduled = append(scheduled, t)
	}
	return scheduled
}

// computeInitialSide returns the side of a cube that a symmetric search on n points solves within a few moves of its
// greedy start. That side grows slightly faster than n.
func computeInitialSide(n int) int { return max(n/2+2, 2*n/3-15) }

// addTabuSearches fills the pool with one symmetric search per worker: in successive cubes below upperBound in the
// round after an improvement, and afterwards all in the largest. Each later round also adds a search without symmetry.
func (s *portfolioSearch) addTabuSearches() {
	phase, n := s.tabuPhase, s.constraints.VertexCount
	add := func(b box, isSymmetric bool) {
		phase.pool = append(phase.pool, newTabuSearch(n, b, isSymmetric, rand.New(rand.NewPCG(phase.rng.Uint64(), 0))))
	}
	side := computeInitialSide(n)
	for side*side*side >= s.upperBound {
		side--
	}
	phase.pool = slices.DeleteFunc(phase.pool, func(t *tabuSearch) bool { return t.orbitSize > 1 && t.box.x != side })
	for count := len(phase.pool) - len(s.triedBoxes); count < phase.workerCount; count++ {
		if cube := (box{side, side, side}); side > 0 && s.isFeasible(cube) {
			add(cube, true)
		}
		if s.stalledSteps == 0 {
			side--
		}
	}
	for n <= maxAsymmetricOrder && len(s.triedBoxes) < maxAsymmetricCount {
		b, ok := s.findMaxCapacityBox(0, max(s.lowerBound, s.upperBound-1-s.upperBound/64), n-1)
		if !ok || s.stalledSteps == 0 && len(phase.pool) >= phase.workerCount {
			return
		}
		s.triedBoxes[b] = true
		if add(b, false); len(phase.pool) >= phase.workerCount {
			return
		}
	}
}

// schedulingCost is lowest for the tabu search that should run next. Each gets a share of the steps that is
// proportional to the volume that it would save, and halves with each unit of its mean cost: the time to a solution
// grows exponentially with that mean.
func (t *tabuSearch) schedulingCost(upperBound int) float64 {
	meanCost := float64(t.costSum) / float64(max(1, t.moveCount-t.filledCount))
	return math.Log2(float64(t.totalSteps())/float64(upperBound-t.box.volume())) + meanCost
}

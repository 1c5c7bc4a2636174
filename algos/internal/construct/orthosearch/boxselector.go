package orthosearch

import (
	"math"
	"math/rand/v2"
	"slices"

	"grid3d/algos/internal/construct/orthosearch/router"
)

// attempt describes one run of the router: its box and its initial state.
type attempt struct {
	box         router.Box
	parent      *router.Layout // the drawing to scale into box; nil to anneal a new placement
	coordinates [][3]float64   // the start of that annealing; may be nil
	isInitial   bool
	bendCost    int     // if not 0, the cost of a bend, in eighths of the cost of a free cell
	stepFactor  float64 // at least 1; scales the stall limit and the annealing moves
}

// boxSelector chooses the box of each attempt. The initial phase tries sparse boxes, larger after each failure. After
// the first success, it mostly scales the best drawing down by an adaptive shrinkRate, and otherwise restarts in a box
// of random shape.
type boxSelector struct {
	constraints boxConstraints
	layout      *initialLayout
	rng         *rand.Rand
	lowerBound  int
	vertexCount int

	initialSparseVolume, sparseVolume int // sparseVolume is 0 after the initial phase
	shrinkRate                        float64
	failureCount                      int // since the last success
	failuresByBox                     map[router.Box]failureStats
}

// failureStats summarises the failed attempts in one box.
type failureStats struct{ count, minFaults int }

func newBoxSelector(b *builder, layout *initialLayout, sparseVolume int) boxSelector {
	sparseVolume = min(sparseVolume, router.MaxVolume)
	return boxSelector{
		constraints: b.constraints, layout: layout, rng: rand.New(rand.NewPCG(b.in.Seed, maxWorkers)),
		lowerBound: b.constraints.findMinBox().Volume(), vertexCount: b.in.Graph.Order(),
		initialSparseVolume: sparseVolume, sparseVolume: sparseVolume, shrinkRate: initialShrinkRate,
		failuresByBox: map[router.Box]failureStats{},
	}
}

// nextAttempt returns an attempt at a smaller drawing than best, which may be nil. It returns false if no box is left
// to try.
func (bs *boxSelector) nextAttempt(best *router.Layout) (attempt, bool) {
	a := attempt{coordinates: bs.layout.Positions, stepFactor: 1 + stepFactorPerFailure*float64(bs.failureCount)}
	for bs.sparseVolume > 0 {
		a.box, a.isInitial = bs.layout.fitBox(bs.sparseVolume, bs.constraints.minSparseSide()), true
		if best != nil && !a.box.Size().Smaller(best.Size) {
			bs.sparseVolume = 0
			break
		}
		if bs.isCandidate(a.box) {
			return a, true
		}
		if bs.sparseVolume >= router.MaxVolume {
			return a, false
		}
		bs.growSparseVolume()
	}
	a.isInitial = false
	if !best.Box().IsWithinLimits() {
		return a, false
	}
	upperBound := best.Box().Volume()
	target := max(bs.lowerBound, min(upperBound-1, int(float64(upperBound)*(1-bs.shrinkRate))))
	if bs.shrinkRate > minShrinkRate || bs.rng.Float64() >= restartProbability(bs.vertexCount) {
		if box, ok := bs.selectBox(func() router.Box { return bs.sampleSimilarBox(best.Box(), target) }); ok {
			a.box, a.parent = box, best
			return a, true
		}
	}
	if bs.vertexCount <= maxOrderForRandomStart && bs.rng.IntN(2) == 0 {
		a.coordinates = nil
	}
	box, ok := bs.selectBox(func() router.Box { return bs.sampleRandomBox(upperBound - 1) })
	if !ok {
		box = bs.constraints.findMinBox()
	}
	a.box = box
	return a, a.box.IsWithinLimits()
}

func (bs *boxSelector) isCandidate(b router.Box) bool {
	return b.IsWithinLimits() && bs.constraints.admits(b)
}

// growSparseVolume multiplies sparseVolume by 1.5. Beyond two grid planes per vertex on each axis, more volume does not
// help, so it returns to initialSparseVolume.
func (bs *boxSelector) growSparseVolume() {
	side := min(2*bs.vertexCount+2, 1000)
	if bs.sparseVolume > side*side*side {
		bs.sparseVolume = bs.initialSparseVolume
	} else {
		bs.sparseVolume = min(bs.sparseVolume+bs.sparseVolume/2+1, router.MaxVolume)
	}
}

// selectBox samples up to maxCandidateBoxes candidate boxes, and returns the largest untried one, or else the one with
// the lowest failure count times squared minFaults.
func (bs *boxSelector) selectBox(sample func() router.Box) (best router.Box, ok bool) {
	minScore := math.Inf(1)
	candidateCount := 0
	for sampleCount := 0; sampleCount < 16*maxCandidateBoxes && candidateCount < maxCandidateBoxes; sampleCount++ {
		b := sample()
		if !bs.isCandidate(b) {
			continue
		}
		candidateCount++
		stats := bs.failuresByBox[sortSides(b)]
		score := float64(stats.count) * float64(stats.minFaults*stats.minFaults)
		if score < minScore || score == minScore && b.Volume() > best.Volume() {
			best, minScore, ok = b, score, true
		}
	}
	return best, ok
}

// sampleSimilarBox returns a box with about the proportions of b, and as large as possible within volume.
func (bs *boxSelector) sampleSimilarBox(b router.Box, volume int) router.Box {
	scale, freeAxis := math.Cbrt(float64(volume)/float64(b.Volume())), bs.rng.IntN(3)
	crossSection := 1
	for axis, side := range b {
		if axis != freeAxis {
			b[axis] = max(1, int(float64(side)*scale+0.5+sideStdDev*bs.rng.NormFloat64()))
			crossSection *= b[axis]
		}
	}
	b[freeAxis] = volume / crossSection
	return b
}

// sampleRandomBox returns a box of random proportions, as large as possible within volume.
func (bs *boxSelector) sampleRandomBox(volume int) router.Box {
	z := 1 + bs.rng.IntN(int(math.Cbrt(float64(volume))+0.01))
	y := z + bs.rng.IntN(max(1, int(math.Sqrt(float64(volume/z)))-z+1))
	return router.Box{volume / (y * z), y, z}
}

func sortSides(b router.Box) router.Box {
	slices.Sort(b[:])
	return b
}

// recordOutcome adapts shrinkRate, sparseVolume and the failure statistics to the outcome of a.
func (bs *boxSelector) recordOutcome(a attempt, state *router.RoutingState, succeeded bool) {
	switch {
	case succeeded:
		rateFactor := min(1.5, math.Sqrt(targetSweepCount/float64(state.SweepCount()+1)))
		bs.sparseVolume, bs.failureCount = 0, bs.failureCount/2
		bs.shrinkRate = max(minShrinkRate, min(maxShrinkRate, rateFactor*bs.shrinkRate))
	case a.isInitial:
		bs.failureCount++
		if bs.sparseVolume > 0 {
			bs.growSparseVolume()
		}
	default:
		bs.failureCount, bs.shrinkRate = bs.failureCount+1, max(minShrinkRate, bs.shrinkRate/2)
		stats, known := bs.failuresByBox[sortSides(a.box)]
		if !known || state.MinFaults() < stats.minFaults {
			stats.minFaults = state.MinFaults()
		}
		stats.count++
		bs.failuresByBox[sortSides(a.box)] = stats
	}
}

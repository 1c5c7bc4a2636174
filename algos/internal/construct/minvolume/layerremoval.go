package minvolume

import (
	"context"
	"math/rand/v2"
	"runtime"
	"slices"
)

const (
	layerRemovalWorkers      = 2    // or GOMAXPROCS, if that is greater and a timeout is set
	layerRemovalStepsPerItem = 2000 // the quantum, divided by the item count
	maxStalledQuanta         = 12   // quanta without progress before a search is abandoned; doubles with each stall
	maxStallCount            = 4    // consecutive abandoned searches that end the phase
	layerTrialCount          = 6

	maxMeanEdgeLength = 7 // Manhattan length in the initial positions; above it, shadowIndex is more effective
)

// layerRemoval is the first phase of a search on a large graph with short edges, where a restart would have to resolve
// the conflicts of every vertex. It finds one drawing in a sparse box, and then repeatedly removes layers from the best
// drawing and repairs the conflicts at the cuts.
type layerRemoval struct {
	rng           *rand.Rand
	workerCount   int
	initialVolume int // of the largest box tried for a first drawing
	stallCount    int
}

// startLayerRemoval creates the first local search of the layerRemoval phase, if the positions derived from layout have
// a mean edge length of at most maxMeanEdgeLength.
func (s *portfolioSearch) startLayerRemoval(ctx context.Context, layout *initialLayout) {
	if layout == nil || s.upperBound <= s.lowerBound {
		return
	}
	b := layout.fitBox(min(s.estimateFeasibleVolume(), s.upperBound-1), s.nearCubic)
	if !s.isCandidate(b) {
		return
	}
	s.layout = layout
	ls := newLocalSearch(s.problem, b, rand.New(rand.NewPCG(s.seed, 0)))
	positions, steps := s.computeInitialPositions(ctx, b, ls.rng)
	ls.initialPositions = positions
	s.budget.Spend(steps)
	totalLength := 0
	for _, endpoints := range s.endpoints {
		totalLength += positions[endpoints[0]].sub(positions[endpoints[1]]).manhattanNorm()
	}
	meanLength := max(1, float64(totalLength)/float64(max(1, s.constraints.EdgeCount)))
	if meanLength > maxMeanEdgeLength {
		s.layout = nil
		return
	}
	// If edges can be short, a high penalty keeps them from meeting. Otherwise a vertex needs many candidate cells.
	s.squaredLengthPenalty = min(unitCost/4, int(3*unitCost/(meanLength*meanLength*meanLength)))
	s.pool, s.quantum = []*localSearch{ls}, layerRemovalStepsPerItem*len(s.endpoints)
	s.layerRemoval = &layerRemoval{
		rng: rand.New(rand.NewPCG(s.seed, 1)), workerCount: layerRemovalWorkers, initialVolume: b.volume(),
	}
	if s.hasTimeout {
		s.layerRemoval.workerCount = max(layerRemovalWorkers, runtime.GOMAXPROCS(0))
	}
}

// scheduleLayerRemoval returns the local searches of the next round. If no layer can be removed, or maxStallCount
// searches in a row have stalled, it returns none and ends the phase.
func (s *portfolioSearch) scheduleLayerRemoval() []*localSearch {
	phase, poolSizeBefore := s.layerRemoval, len(s.pool)
	s.quantum = layerRemovalStepsPerItem * len(s.endpoints)
	s.pool = slices.DeleteFunc(s.pool, func(ls *localSearch) bool {
		return ls.totalSteps()-ls.stepsAtBest > s.quantum*maxStalledQuanta<<phase.stallCount
	})
	phase.stallCount += poolSizeBefore - len(s.pool)
	if s.stalledSteps == 0 {
		phase.stallCount = 0
	}
	for range 4 * phase.workerCount {
		if phase.stallCount >= maxStallCount || len(s.pool) >= phase.workerCount {
			break
		}
		if ls := s.newLayerRemovalSearch(); ls != nil {
			s.pool = append(s.pool, ls)
		}
	}
	if len(s.pool) == 0 {
		s.layerRemoval, s.quantum = nil, s.initialQuantum
		if phase.stallCount > 0 {
			s.layout = nil // window moves may succeed where local moves have failed
		}
	}
	return slices.Clone(s.pool)
}

// newLayerRemovalSearch returns a local search in the best box minus some layers or, if there is no drawing yet, in a
// box of four times initialVolume. It returns nil if there is no such box.
func (s *portfolioSearch) newLayerRemovalSearch() *localSearch {
	phase := s.layerRemoval
	rng := rand.New(rand.NewPCG(phase.rng.Uint64(), 0))
	if s.best != nil {
		positions, b := s.removeLayers(rng)
		if b == s.bestBox {
			return nil
		}
		ls := newLocalSearch(s.problem, b, rng)
		ls.initialPositions = positions
		return ls
	}
	if s.stalledSteps == 0 || 4*phase.initialVolume >= s.upperBound {
		return nil
	}
	phase.initialVolume *= 4
	return newLocalSearch(s.problem, s.layout.fitBox(phase.initialVolume, s.nearCubic), rng)
}

// removeLayers returns the best drawing with up to 2^(successStreak-1) layers removed, and its box.
func (s *portfolioSearch) removeLayers(rng *rand.Rand) (positions []vec, b box) {
	positions, b = slices.Clone(s.best), s.bestBox
	var displaced []int
	for range 1 << min(max(s.successStreak-1, 0), 12) {
		axis := b.selectCutAxis(s.nearCubic, rng)
		next := box(vec(b).sub(axis))
		if b != s.bestBox && 5*next.volume() < 4*s.bestBox.volume() || next.x < 1 || !s.isCandidate(next) {
			break
		}
		layer := selectSparseLayer(positions, axis, vec(b).dot(axis), rng)
		for v, c := range positions {
			if c.dot(axis) == layer {
				displaced = append(displaced, v)
			} else if c.dot(axis) > layer {
				positions[v] = c.sub(axis)
			}
		}
		b = next
	}
	slices.Sort(displaced)
	relocateVertices(positions, slices.Compact(displaced), b, rng)
	return positions, b
}

// selectCutAxis returns the unit vector of z, or of y with a probability proportional to its length, such that the
// sides stay sorted after the cut.
func (b box) selectCutAxis(nearCubic bool, rng *rand.Rand) vec {
	switch {
	case b.z > b.y && (nearCubic || b.y <= max(b.x, 2*minLayoutSide) || rng.IntN(b.y+b.z) < b.z):
		return vec{0, 0, 1}
	case b.y > b.x:
		return vec{0, 1, 0}
	default:
		return vec{1, 0, 0}
	}
}

// selectSparseLayer samples 1 + layerTrialCount layers, and returns the one with the fewest vertices within distance 2.
func selectSparseLayer(positions []vec, axis vec, layerCount int, rng *rand.Rand) int {
	counts := make([]int, layerCount)
	for _, c := range positions {
		counts[min(c.dot(axis), layerCount-1)]++
	}
	density := func(layer int) (sum int) {
		for nearby := layer - 2; nearby <= layer+2; nearby++ {
			sum += counts[min(max(nearby, 0), layerCount-1)]
		}
		return sum + counts[layer]
	}
	best := rng.IntN(layerCount)
	for range layerTrialCount {
		if layer := rng.IntN(layerCount); density(layer) < density(best) {
			best = layer
		}
	}
	return best
}

// permuteAxesToFit sorts the axes of positions by extent, unless b already contains maxCorner.
func permuteAxesToFit(b box, positions []vec, maxCorner vec) {
	if b.contains(maxCorner) {
		return
	}
	axes := []vec{{1, 0, 0}, {0, 1, 0}, {0, 0, 1}}
	slices.SortStableFunc(axes, func(p, q vec) int { return maxCorner.dot(p) - maxCorner.dot(q) })
	for v, c := range positions {
		positions[v] = vec{c.dot(axes[0]), c.dot(axes[1]), c.dot(axes[2])}
	}
}

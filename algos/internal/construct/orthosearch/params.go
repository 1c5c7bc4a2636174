package orthosearch

import (
	"math"
	"time"

	"grid3d/algos/internal/construct/orthosearch/router"
)

// Thresholds on the size of the graph. Items are vertices and edges; the order is the number of vertices.
const (
	maxItems               = 300_000
	maxItemsForAllWorkers  = 2000 // each worker allocates its own grid
	maxWorkers             = 8
	maxItemsForRestart     = 60 // restarts that only reduce bends
	minOrderToSortEntries  = 1000
	minOrderForLayout      = 40
	maxOrderForRandomStart = 200 // placements that ignore the initial layout
)

// The parameters of boxSelector. A shrink rate is the fraction of the volume that an attempt tries to remove.
const (
	initialShrinkRate, maxShrinkRate, minShrinkRate = 0.12, 0.2, 0.005

	targetSweepCount     = 150 // a success in fewer sweeps raises the shrink rate
	sideStdDev           = 0.7 // in grid points
	maxCandidateBoxes    = 4
	stepFactorPerFailure = 0.1

	volumePerEdgePoint     = 2.8 // in the first box
	estimateMovesPerVertex = 30
)

// volumeByDegree is the volume per vertex in the first box.
var volumeByDegree = [maxDegree + 1]int{1, 2, 2, 4, 8, 16, 30}

// restartProbability returns the probability that an attempt ignores the best drawing. It is low for a large graph,
// where a restart rarely reaches the best volume.
func restartProbability(vertexCount int) float64 { return 0.4 * min(1, 100/float64(vertexCount)) }

// Steps are those of RoutingState.StepCount.
const (
	stepDuration        = 100 * time.Nanosecond // approximate
	volumePhaseFraction = 0.92                  // of the timeout; the rest is for minimising bends
	stepsAfterCancel    = 400_000
	minStallSweeps      = 12 // since the last improvement, before an attempt may be abandoned
	reportInterval      = 200 * time.Millisecond
)

// maxTotalSteps returns the step limit of a search without a timeout.
func maxTotalSteps(itemCount int) int { return min(15_000_000+itemCount*10_000, 50_000_000) }

// maxTwoBendSteps returns the step limit of twobend.FindDrawing without a timeout.
func maxTwoBendSteps(itemCount int) int64 { return 500_000_000 + int64(itemCount)*200_000 }

// maxStalledSteps returns the limit on the steps since the volume last decreased, in a search without a timeout.
func maxStalledSteps(itemCount int) int { return itemCount * itemCount * 5000 }

// quantumSteps returns the steps that a worker runs between synchronisations.
func quantumSteps(itemCount int) int { return min(100*itemCount, 200_000) }

// maxAttemptStallSteps returns the steps that an attempt may run without improvement. It grows as faultCount falls.
func maxAttemptStallSteps(itemCount, faultCount int, stepFactor float64) int {
	return int(stepFactor * min(6000*float64(itemCount), 4e6) / (1 + float64(faultCount)/(3+float64(itemCount)/50)))
}

// placementMovesPerVertex returns the number of annealing moves per vertex before any edge is routed. They use at most
// 1/8 of the budget.
func (s *parallelSearch) placementMovesPerVertex(stepFactor float64) int {
	maxSteps := maxTotalSteps(s.itemCount)
	if s.in.Timeout > 0 {
		maxSteps = int(s.in.Timeout / stepDuration)
	}
	return min(int(math.Sqrt(stepFactor)*min(10*float64(s.itemCount), 4000)),
		maxSteps/8/(router.StepsPerMove*s.in.Graph.Order()))
}

// roundBendCosts holds the bend costs of successive rounds, cyclically.
var roundBendCosts = []int{0, 10, 5, 20}

// bendAnnealingSteps returns the step limit of one call of MinimiseBends.
func bendAnnealingSteps(itemCount int) int { return min(3000*itemCount, 6_000_000) }

// bendPhaseSteps returns the step limit of the bend phase, unless it runs until the timeout.
func bendPhaseSteps(itemCount int) int { return min(itemCount*itemCount*2000, 3_000_000) }

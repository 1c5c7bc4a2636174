package clearance

import (
	"math"

	"grid3d/model"
)

// schedule holds every parameter of the annealing that depends on the size of the graph.
type schedule struct {
	runCount int // MaximiseClearance keeps the best of that many concurrent runs
	// If isIncremental is set, a run starts by measuring all vertices. Each sweep then visits only those below the
	// target, and the run ends when there are none. Otherwise each sweep measures and visits all.
	isIncremental bool
	batchCount    int // the vertices of a window are evaluated concurrently in that many batches

	// A run is limited to maxSteps, and to passCount times the steps of the first measurement, if it is incremental.
	maxSteps, passCount float64
	// satisfiedSweepCount replaces maxSweepCount once all but targetQuantile of the vertices satisfy MaxTarget.
	satisfiedSweepCount float64
	// The spatial hash is rebuilt after reindexInterval times the steps that it took.
	reindexInterval int64

	violatingMove, satisfiedMove moveParams // for a vertex below the target, and for any other
	temperatureFactor            float64
	// A higher softness lets an edge pass through another more easily.
	penaltyWeight, softness geometricSchedule

	// An adaptive target is earlyTargetFactor times the targetQuantile of the clearances, which expands the dense
	// regions. From lateTargetProgress on, it is lateTargetFactor times the minimum, but at least minLateTarget.
	targetQuantile, lateTargetProgress, lateTargetFactor float64
	minLateTarget                                        Clearance
	// With an adaptive target, clearances are measured up to measurementFactor times the target.
	measurementFactor float64

	// FindCoarsestGrid accepts coarseTolerance times the clearance that it aims for. It stops after maxCoarseRunCount
	// scales, once it has accepted one.
	coarseTolerance   float64
	maxCoarseRunCount int
}

// moveParams describes the moves that a vertex tries in a sweep, with the given probability. maxRadius is their maximum
// length along an axis, in units of the layout.
type moveParams struct {
	probability float64
	trialCount  int
	maxRadius   float64
}

// geometricSchedule is a parameter that changes geometrically during a run.
type geometricSchedule struct{ initial, final float64 }

func (s geometricSchedule) valueAt(progress float64) float64 {
	return s.initial * math.Pow(s.final/s.initial, progress)
}

// selectSchedule returns simulated annealing of all vertices for a small graph, and for a large one a greedy descent of
// only the vertices that miss the target.
func selectSchedule(g *model.Graph) *schedule {
	const maxSmallOrder = 600
	if g.Order() <= maxSmallOrder {
		return &schedule{
			runCount: 2, batchCount: windowSize, maxSteps: baseStepLimit, satisfiedSweepCount: 120, reindexInterval: 4,
			violatingMove: moveParams{1, 24, 1}, satisfiedMove: moveParams{0.2, 12, 0.2}, temperatureFactor: 1,
			penaltyWeight: geometricSchedule{0.1, 60}, softness: geometricSchedule{0.3, 0.1},
			targetQuantile: 0.1, lateTargetProgress: 0.5, lateTargetFactor: 1.15,
			minLateTarget: initialTarget.scale(0.1), measurementFactor: 1,
			coarseTolerance: 1, maxCoarseRunCount: len(coarseScales),
		}
	}
	edgeCount := float64(g.Size())
	return &schedule{
		runCount: 1, isIncremental: true, batchCount: 48,
		maxSteps: min(4000*edgeCount, 25_000_000+40*edgeCount), passCount: 24,
		satisfiedSweepCount: maxSweepCount, reindexInterval: 8,
		violatingMove: moveParams{1, 8, 0.25},
		// There are too few sweeps to spend any on a low weight.
		penaltyWeight: geometricSchedule{2.5, 60}, softness: geometricSchedule{0.1, 0.1},
		targetQuantile: 0.01, lateTargetProgress: 0.6, lateTargetFactor: 1.5,
		minLateTarget: minTarget, measurementFactor: 4,
		coarseTolerance:   0.8, // the minimum over thousands of vertices is noisy
		maxCoarseRunCount: 1 + 100_000/(g.Size()+1),
	}
}

package clearance

// coarseScales are the candidates of FindCoarsestGrid, in grid units per unit of the layout. Clearance is first
// maximised on a finer grid, where a vertex among many edges can make a move that is smaller than its gaps.
var coarseScales = []float64{2, 3, 4, 5, 6, 8, 11, 16, 22, 32, 45}

const (
	initialScale = 64
	maxScale     = 1024
)

// The parameters of FindCoarsestGrid.
const (
	minClearanceRatio           = 0.92 // applies to a clearance below MaxTarget
	relativeDistortionTolerance = 0.04
	absoluteDistortionTolerance = 0.0005
	coarseStepFactor            = 0.25 // the stepFactor of one candidate scale
	// safeGapSteps is a gap, in grid units, that the annealing nearly always keeps.
	safeGapSteps = 0.85
)

// An adaptive target starts at initialTarget, or lower if that is far above the measured clearances, but not below
// minTarget.
var (
	initialTarget = Clearance{Gap: 0.02, Angle: 4}
	minTarget     = initialTarget.scale(0.001)
)

const (
	earlyTargetFactor = 1.6
	targetMargin      = 1.03 // the mean edge length drifts, and a penalty is weak near its threshold
)

// A run ends at a limit on sweeps or on steps, whichever comes first. A step is about one distance computation.
const (
	maxSweepCount = 800
	baseStepLimit = 40_000_000
	// If the context has a deadline, a run is scheduled to end after deadlineFraction of the remaining time.
	deadlineFraction = 0.6
)

// The temperature falls to zero at zeroTemperatureProgress. For a vertex below the target it grows with the penalty
// weight, which would otherwise trap the vertex in a local minimum.
const (
	baseTemperature         = 0.01
	temperaturePerWeight    = 0.3
	zeroTemperatureProgress = 0.8
)

const (
	// A sweep visits the vertices in spatial order, shuffled within windows of windowSize, which keeps memory access
	// local.
	windowSize = 4096
	// minConcurrentBatchSize is the number of vertices that repays the start of a goroutine.
	minConcurrentBatchSize = 8
	// Moving a vertex costs the square of its degree, so above maxMovableDegree only its neighbours move.
	maxMovableDegree = 64
	// Above maxAngleDegree the angles at a vertex are ignored, since they cost as much and cannot be large.
	maxAngleDegree = 1000
)

package stressgrid

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"
	"time"

	"grid3d/algos/internal/construct"
	"grid3d/algos/verify"
	"grid3d/model"
)

// The limits of repairFaults: on rounds in total, and on rounds with no fewer faults than before, after which the grid
// is refined.
const (
	maxPerturbationRounds = 100
	maxPerturbedFaults    = 500 // with more, a round would have to verify most of the drawing again
	maxStalledRounds      = 6
)

// repairGracePeriod is how long faults are still repaired after a cancellation, and at least how long after a timeout.
const repairGracePeriod = 500 * time.Millisecond

// newRepairContext returns a context that ends repairGracePeriod after ctx. Unless timeout is 0, it also ends when the
// time since start exceeds timeout by half, and by repairGracePeriod.
func newRepairContext(ctx context.Context, timeout time.Duration, start time.Time) (context.Context, func()) {
	repairCtx, cancel := context.WithCancel(context.WithoutCancel(ctx))
	stop := context.AfterFunc(ctx, func() { time.AfterFunc(repairGracePeriod, cancel) })
	if timeout > 0 {
		time.AfterFunc(time.Until(start.Add(timeout).Add(max(timeout/2, repairGracePeriod))), cancel)
	}
	return repairCtx, func() {
		stop()
		cancel()
	}
}

// repairFaults returns a crossing-free drawing with every vertex near its position. Each round randomly perturbs one
// vertex of each fault, or refines the grid if faults abound or persist. The fallback, also if ctx ends, is
// construct.PerturbToGeneralPosition, which needs no verification.
func repairFaults(ctx context.Context, in construct.Input, positions []model.Point) *model.Drawing {
	rng, options := rand.New(rand.NewPCG(in.Seed, 3)), verify.Options{MaxFaults: len(positions)}
	var previous *model.Drawing
	var report *verify.Report
	minFaultCount, stalledRounds := int64(math.MaxInt64), 0
	for range maxPerturbationRounds {
		d := model.NewDrawing(in.Graph, positions)
		var err error
		if report, err = verify.Recheck(ctx, previous, report, d, options); err != nil {
			break
		}
		if report.OK() {
			return construct.NewToScaleDrawing(in.Graph, positions)
		}
		previous = d
		if stalledRounds++; report.FaultCount < minFaultCount {
			minFaultCount, stalledRounds = report.FaultCount, 0
		}
		excess := float64(report.FaultCount) / float64(min(len(positions)/2+1, maxPerturbedFaults))
		if stalledRounds == maxStalledRounds || excess > 1 {
			// The chance that two edges meet falls with the cube of the scale.
			refineGrid(positions, int64(2*math.Cbrt(max(1, excess))), rng)
			minFaultCount = math.MaxInt64
			continue
		}
		for _, fault := range report.Faults {
			v := selectVertexToMove(in.Graph, fault, rng)
			positions[v] = positions[v].Add(model.Point{rng.Int64N(3) - 1, rng.Int64N(3) - 1, rng.Int64N(3) - 1})
		}
	}
	positions, _ = construct.PerturbToGeneralPosition(positions)
	return construct.NewToScaleDrawing(in.Graph, positions)
}

// refineGrid multiplies positions by factor, and moves each to a random point of its old grid cell.
func refineGrid(positions []model.Point, factor int64, rng *rand.Rand) {
	for v := range positions {
		for axis := range positions[v] {
			positions[v][axis] = positions[v][axis]*factor + rng.Int64N(factor)
		}
	}
}

// selectVertexToMove samples two vertices involved in fault, and returns the one of lower degree.
func selectVertexToMove(g *model.Graph, fault verify.Fault, rng *rand.Rand) int {
	involved := slices.Clone(fault.Vertices)
	for _, e := range fault.Edges {
		involved = append(involved, g.Edges()[e].Source, g.Edges()[e].Target)
	}
	u, v := involved[rng.IntN(len(involved))], involved[rng.IntN(len(involved))]
	if g.Degree(v) < g.Degree(u) {
		return v
	}
	return u
}

func meanEdgeLength(d *model.Drawing) (mean float64) {
	for e := range d.Edges {
		mean += verify.EdgeLength(d, e) / float64(len(d.Edges))
	}
	return mean
}

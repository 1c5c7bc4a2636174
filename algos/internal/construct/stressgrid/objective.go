package stressgrid

import (
	"context"
	"fmt"
	"math"
	"slices"
	"time"

	"grid3d/algos/internal/clearance"
	"grid3d/algos/internal/construct"
	"grid3d/algos/internal/linlog"
	"grid3d/algos/internal/realdrawing"
	"grid3d/algos/internal/stress"
	"grid3d/algos/verify"
	"grid3d/internal/budget"
	"grid3d/internal/english"
	"grid3d/model"
)

// The key of the objective option, and its values.
const (
	objectiveKey         = "objective"
	stressObjective      = "stress"
	communitiesObjective = "communities"
)

// objectives has the layout function of each objective.
var objectives = map[string]func(context.Context, *model.Graph, realdrawing.Options) (*layoutResult, error){
	stressObjective: minimiseStress, communitiesObjective: separateCommunities,
}

// layoutResult is a layout that minimises one objective, and how to put it on the grid.
type layoutResult struct {
	drawing   *realdrawing.Drawing
	objective clearance.Objective
	scale     float64 // of the grid on which clearance is maximised
	// If isScaleFinal is set, no coarser grid is tried afterwards.
	isScaleFinal bool
	facts        []construct.Fact
	notes        []string
	// describeSnapshots returns a title and a caption for each snapshot, and for the final positions.
	describeSnapshots func() snapshotTexts
}

func minimiseStress(ctx context.Context, g *model.Graph, options realdrawing.Options) (*layoutResult, error) {
	layout, err := stress.ComputeLayout(ctx, g, options)
	if err != nil {
		return nil, err
	}
	return &layoutResult{
		drawing: layout.Drawing, objective: layout, scale: clearance.SelectFineScale(layout.Positions),
		describeSnapshots: func() snapshotTexts { return describeStressSnapshots(layout) },
	}, nil
}

// separateCommunities minimises the LinLog energy, starting from a stress layout.
func separateCommunities(ctx context.Context, g *model.Graph, options realdrawing.Options) (*layoutResult, error) {
	const startShare = 0.2 // of the time and of the progress
	start, err := stress.ComputeLayout(ctx, g, options.ForPhase(0, startShare))
	if err != nil {
		return nil, err
	}
	weights, weightName := g.EdgeWeights()
	layout, err := linlog.ComputeLayout(ctx, start.Drawing, weights, options.ForPhase(startShare, 1))
	if err != nil {
		return nil, err
	}
	result := &layoutResult{
		drawing: layout.Drawing, objective: layout, isScaleFinal: true,
		describeSnapshots: func() snapshotTexts { return describeLinLogSnapshots(layout, weights != nil) },
	}
	if weights != nil {
		result.facts = []construct.Fact{{Name: "edge weights", Value: weightName}}
	}
	if count := len(slices.DeleteFunc(slices.Clone(weights), func(w float64) bool { return w > 0 })); count > 0 {
		result.notes = []string{fmt.Sprintf("%s is zero or negative on %s, which counts as no attraction",
			weightName, english.FormatCount(count, "edge"))}
	}
	result.scale, err = selectCoarsestScale(ctx, layout.Drawing, options.Deadline)
	return result, err
}

// The parameters of selectCoarsestScale.
const (
	// minCommunityScale is the coarsest grid on which rounding leaves the balls of a LinLog layout apart.
	minCommunityScale = 4
	// maxFaultsPerVertex is the number of faults that the annealing removes reliably.
	maxFaultsPerVertex = 0.1
	// uncountedScale is fine enough for nearly any graph.
	uncountedScale = 64
)

// selectCoarsestScale returns the lowest scale at which rounding layout leaves few enough faults. It counts them at
// minCommunityScale and extrapolates, since the chance that two edges meet falls with the cube of the scale. If the
// count is not finished by deadline, unless that is zero, it returns uncountedScale.
func selectCoarsestScale(ctx context.Context, layout *realdrawing.Drawing, deadline time.Time) (float64, error) {
	countCtx := ctx
	if !deadline.IsZero() {
		var cancel context.CancelFunc
		countCtx, cancel = context.WithDeadline(ctx, deadline.Add(repairGracePeriod/2))
		defer cancel()
	}
	d := model.NewDrawing(layout.Graph, clearance.RoundToPoints(layout.Positions, minCommunityScale))
	report, err := verify.Check(countCtx, d, verify.Options{MaxFaults: 1})
	if err != nil {
		return uncountedScale, budget.Poll(ctx)
	}
	excess := float64(report.FaultCount) / (maxFaultsPerVertex * float64(max(1, len(d.Vertices))))
	return math.Ceil(minCommunityScale * math.Cbrt(max(1, excess))), nil
}

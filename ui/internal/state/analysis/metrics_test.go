package analysis_test

import (
	"testing"

	"grid3d/algos/verify"
	"grid3d/model"
	"grid3d/ui/internal/state/analysis"
	"grid3d/ui/internal/state/statetest"
)

func TestOnlySmallDrawingIsMeasuredAutomatically(t *testing.T) {
	f := statetest.New(t)
	metrics := analysis.NewMetricsModel(f.Changes, f.Tasks)
	metrics.Reset(f.DrawInput("gen:complete:4").Drawing)
	f.RunActions(metrics.MeasureIfSmall)
	f.Expect(len(metrics.Metrics()) == 4 && !metrics.NeedsRequest(), "stress, gap, angle and separation")
	metrics.Reset(&model.Drawing{Edges: make([]model.Route, 3001)})
	f.RunActions(metrics.MeasureIfSmall)
	f.Expect(len(metrics.Metrics()) == 0 && metrics.NeedsRequest(), "no measurement without a request")
}

func TestFindClosestEdgesMeasuresOnDemand(t *testing.T) {
	f := statetest.New(t)
	metrics := analysis.NewMetricsModel(f.Changes, f.Tasks)
	metrics.Reset(f.DrawInput("gen:complete:4").Drawing)
	var closest *verify.Gap
	f.RunActions(func() { metrics.FindClosestEdges(func(gap *verify.Gap) { closest = gap }) })
	f.Expect(closest != nil && closest.Vertex == model.None && closest.Edge != closest.OtherEdge, "two edges")
}

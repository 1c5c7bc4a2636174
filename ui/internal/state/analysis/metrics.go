package analysis

import (
	"context"
	"fmt"
	"time"

	"grid3d/algos/verify"
	"grid3d/internal/english"
	"grid3d/model"
	"grid3d/ui/internal/report"
	"grid3d/ui/internal/state/task"
)

// Angles and gaps can take quadratic time, so a drawing with more edges than these limits is measured only on request.
// A drawing to scale has short edges, which are faster to measure.
const maxAutoMeasureEdges, maxAutoMeasureEdgesToScale = 3000, 50_000

// measureDelay postpones measuring, so that it does not compete for a core with the frame that displays the drawing.
const measureDelay = 80 * time.Millisecond

// MetricsModel holds the legibility metrics of one drawing.
type MetricsModel struct {
	tasks   *task.Runner
	drawing *task.Value[*model.Drawing]
	metrics *task.List[Metric]
}

// NewMetricsModel returns a model with an empty drawing.
func NewMetricsModel(changes *task.ChangeCounter, tasks *task.Runner) *MetricsModel {
	return &MetricsModel{
		tasks: tasks, drawing: task.NewValue(changes, &model.Drawing{}), metrics: task.NewList[Metric](changes),
	}
}

// Metrics lists the metrics; it is empty until they are computed.
func (m *MetricsModel) Metrics() []Metric { return m.metrics.Get() }

// NeedsRequest reports whether the metrics will be computed only if Measure is called.
func (m *MetricsModel) NeedsRequest() bool {
	return m.metrics.Len() == 0 && !m.isSmall() && !m.tasks.IsRunning(task.MetricsSlot)
}

func (m *MetricsModel) isSmall() bool {
	d := m.drawing.Get()
	return len(d.Edges) <= maxAutoMeasureEdges || d.ToScale && len(d.Edges) <= maxAutoMeasureEdgesToScale
}

// Reset cancels any measurement, clears the metrics and sets the drawing to d.
func (m *MetricsModel) Reset(d *model.Drawing) {
	m.tasks.Cancel(task.MetricsSlot)
	m.drawing.Set(d)
	m.metrics.Set(nil)
}

// MeasureIfSmall calls Measure if the drawing is within the limits for automatic measurement.
func (m *MetricsModel) MeasureIfSmall() {
	if m.isSmall() {
		m.Measure()
	}
}

// Measure computes the metrics in the background.
func (m *MetricsModel) Measure() { m.startMeasure(func() {}) }

// FindClosestEdges calls onResult with the closest pair of edges, or with nil if every pair shares an endpoint. It
// measures the drawing first if necessary.
func (m *MetricsModel) FindClosestEdges(onResult func(*verify.Gap)) {
	deliver := func() {
		if metrics := m.Metrics(); len(metrics) > 0 {
			onResult(metrics[len(metrics)-1].Gap)
		}
	}
	if m.metrics.Len() > 0 {
		deliver()
	} else {
		m.startMeasure(deliver)
	}
}

func (m *MetricsModel) startMeasure(onDone func()) {
	d := m.drawing.Get()
	m.tasks.Start(task.MetricsSlot, "Measuring angles and gaps", func(t *task.Task) error {
		select {
		case <-t.Context().Done():
			return nil
		case <-time.After(measureDelay):
		}
		metrics, err := computeMetrics(t.Context(), d)
		t.Post(func() {
			m.metrics.Set(metrics)
			onDone()
		})
		return err
	})
}

// Metric is one legibility measure. If it is attained at a specific location, Location and either Gap or Angle are set.
type Metric struct {
	Name, Value, Location string
	Gap                   *verify.Gap
	Angle                 *verify.Angle
}

// computeMetrics returns the stress, smallest gap, angular resolution and edge separation of d, in that order.
func computeMetrics(ctx context.Context, d *model.Drawing) ([]Metric, error) {
	legibility, err := verify.MeasureLegibility(ctx, d)
	if err != nil {
		return nil, err
	}
	nearest, err := verify.Separation(ctx, d)
	if err != nil {
		return nil, err
	}
	formatted := report.ListLegibilityFacts(legibility)
	stress := Metric{Name: formatted[0].Name, Value: formatted[0].Value}
	gap := Metric{Name: formatted[1].Name, Value: formatted[1].Value, Gap: legibility.Gap}
	angle := Metric{
		Name: formatted[2].Name + " (angular resolution)", Value: formatted[2].Value, Angle: legibility.Angle,
	}
	separation := Metric{Name: "edge separation", Value: report.NoValue}
	if nearest != nil {
		separation.Value = english.GroupDigits(fmt.Sprintf("%.3g", nearest.Distance()))
		separation.Gap = &verify.Gap{
			Edge: nearest.Edges[0], OtherEdge: nearest.Edges[1], Vertex: model.None, Nearest: nearest.Nearest,
		}
	}
	gap.Location, separation.Location = describeGap(d, gap.Gap), describeGap(d, separation.Gap)
	if angle.Angle != nil {
		angle.Location = "at " + d.Vertices[angle.Angle.Vertex].Name()
	}
	return []Metric{stress, gap, angle, separation}, nil
}

func describeGap(d *model.Drawing, gap *verify.Gap) string {
	switch {
	case gap == nil:
		return ""
	case gap.Vertex != model.None:
		return report.FormatEdge(d, gap.Edge) + " to vertex " + d.Vertices[gap.Vertex].Name()
	default:
		return report.FormatEdge(d, gap.Edge) + " to " + report.FormatEdge(d, gap.OtherEdge)
	}
}

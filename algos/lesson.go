package algos

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"grid3d/algos/verify"
	"grid3d/internal/english"
	"grid3d/model"
)

// maxLessonSize limits the vertices plus edges of a lesson. Every step stores a copy of the drawing, and a larger one
// would be unreadable.
const maxLessonSize = 50_000

// VerifiedStep is a step of a lesson, with the verifier's report on its drawing.
type VerifiedStep struct {
	model.Step
	Report *verify.Report // nil for a sketch
}

// Faults returns the faults to mark in the step.
func (s VerifiedStep) Faults() []verify.Fault {
	if s.Report == nil {
		return nil
	}
	return s.Report.Faults
}

// Lesson replays the construction in at most about forty steps, of which the last shows Drawing. Compaction, if there
// was any, is one more step. It returns an error if the graph is too large for a readable lesson.
func (r *Result) Lesson(ctx context.Context) ([]VerifiedStep, error) {
	if r.buildLesson == nil {
		return nil, errors.New("the result has no lesson, because no construction produced it")
	}
	if size := len(r.Drawing.Vertices) + len(r.Drawing.Edges); size > maxLessonSize {
		return nil, fmt.Errorf("a lesson is limited to %d vertices and edges in total, and this graph has %d",
			maxLessonSize, size)
	}
	steps := r.buildLesson()
	if r.Drawing != r.Original {
		caption := fmt.Sprintf("Compaction takes the box from %s to %s, checking every move exactly.",
			english.FormatSizeWithVolume(r.Original.Size()), english.FormatSizeWithVolume(r.Drawing.Size()))
		steps = append(steps, model.Step{Title: "Compact", Drawing: r.Drawing, Caption: caption})
	}
	return verifySteps(ctx, steps)
}

func verifySteps(ctx context.Context, steps []model.Step) ([]VerifiedStep, error) {
	verified := make([]VerifiedStep, len(steps))
	for i, step := range steps {
		step.Sketch = step.Sketch || i < len(steps)-1 && isFlat(step.Drawing)
		verified[i].Step = step
		if step.Sketch {
			continue
		}
		d := step.Drawing
		if i < len(steps)-1 {
			d = removeTracks(d) // an intermediate step may show vertices that have yet to move to their tracks
		}
		report, err := verify.Check(ctx, d, verify.Options{})
		if err != nil {
			return nil, err
		}
		verified[i].Report = report
	}
	return verified, nil
}

// isFlat reports whether d, with its rods and outlined boxes, lies in a plane perpendicular to an axis. Facing the
// plane of the vertices alone could make two rods coincide.
func isFlat(d *model.Drawing) bool {
	box := d.Box()
	for _, track := range d.Tracks {
		box = box.With(model.Point{track.X, track.Y, box.Min[model.Z]})
	}
	for _, guide := range d.Guides {
		if guide.Kind == model.GuideBox {
			box = box.With(guide.Points[0]).With(guide.Points[1])
		}
	}
	size := box.Size()
	return min(size[model.X], size[model.Y], size[model.Z]) <= 1
}

// removeTracks returns a copy of d in which no vertex is on a track.
func removeTracks(d *model.Drawing) *model.Drawing {
	d = new(*d)
	d.Vertices = slices.Clone(d.Vertices)
	for v := range d.Vertices {
		d.Vertices[v].Track = model.None
	}
	return d
}

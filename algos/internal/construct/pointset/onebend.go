package pointset

import (
	"context"
	"fmt"

	"grid3d/algos/internal/construct"
	"grid3d/model"
)

// buildOneBend implements Theorem 2 of Barahimi and Wismath: with its vertices on any given points in w × l × h, a
// graph has a one-bend drawing in max(w, 4k) × max(l, 4k) × (h + 1), for k = max(n, m).
//
// The rectangle R_C above the points is so large that the vertices and earlier edges cannot occlude all of it from the
// two endpoints of the next edge. This is the paper's Algorithm 3.1, but visibility is tested on demand, with no stored
// sets of visible points. Each test takes O(n + m) time at worst, and visits only the obstacles in the grid cells along
// its segments.
func buildOneBend(ctx context.Context, in construct.Input) (*construct.Result, error) {
	inst, err := newInstance(in, (*instance).oneBendBounds)
	if err != nil {
		return nil, err
	}
	upper, obstacles := newRectangle("R_C", inst.rectangleCBounds(), inst.box.Max), inst.newObstacleSet()
	choices, bends := make([][]bendChoice, inst.g.Size()), make([][]model.Point, inst.g.Size())
	for i, e := range inst.g.Edges() {
		reportProgress(in, i)
		choice, err := upper.findBend(ctx, obstacles, inst.points[e.Source], inst.points[e.Target])
		if err != nil {
			return nil, err
		}
		choices[i], bends[i] = []bendChoice{choice}, []model.Point{choice.bend}
	}
	promise := construct.Promise{Box: inst.oneBendBounds().Size(), Bends: 1}
	result := inst.buildResult(bends, []model.Guide{upper.guide()}, promise, upper.trialCount)
	result.Lesson = func() []model.Step { return inst.buildOneBendLesson(result, upper, choices) }
	return result, nil
}

func (inst *instance) rectangleCBounds() model.Box {
	return inst.rectangleBounds(4*inst.k(), inst.box.Max[model.Z]+1)
}

// oneBendBounds returns the bounding box that Theorem 2 guarantees.
func (inst *instance) oneBendBounds() model.Box { return inst.box.With(inst.rectangleCBounds().Max) }

func newOneBendEntry() construct.Entry {
	return construct.Entry{
		Name:     "points-1bend",
		Title:    "Given points, one bend",
		Summary:  "Each edge bends once, at a point of a rectangle above the vertices that both its ends can see.",
		Group:    construct.GroupPointSets,
		Featured: true,
		Citation: citation + ", Theorem 2",
		Class:    construct.AnyGraph,
		Bound:    "max(w, 4k) × max(l, 4k) × (h + 1) for points in w × l × h and k = max(n, m); 1 bend",
		Options:  []construct.Option{shapeOption},
		Examples: []construct.Example{
			{Title: "K_5 on given points, one bend", Input: "gen:complete:5"},
			{
				Title:    "The Petersen graph on a line",
				Input:    "gen:petersen",
				Settings: construct.Settings{"shape": "line"},
			},
		},
		UsesPoints:  true,
		CheckCounts: checkCounts,
		Check:       newBoundsCheck((*instance).oneBendBounds),
		Build:       buildOneBend,
	}
}

func (inst *instance) buildOneBendLesson(
	result *construct.Result, upper *rectangle, choices [][]bendChoice,
) []model.Step {
	d, size := result.Drawing, upper.bounds.Size()
	steps := inst.buildOpeningSteps(d,
		fmt.Sprintf("The rectangle R_C, of %d × %d points, lies one unit above the box. It is so "+
			"large that some point of it is always visible from both ends of the next edge.", size[model.X],
			size[model.Y]))
	if len(choices) == 0 {
		return steps
	}
	steps = append(steps, inst.buildEdgeSteps(d, choices, construct.MaxLessonSteps-len(steps)-1)...)
	return append(steps, model.Step{Title: "Every edge has its bend", Drawing: d, Caption: fmt.Sprintf(
		"The bends fit in %d × %d points of R_C, so the box is %v, where the theorem allows %v.",
		upper.used.Size()[model.X], upper.used.Size()[model.Y], d.Size(), result.Promise.Box)})
}

package tracks

import (
	"context"
	"fmt"

	"grid3d/algos/internal/construct"
	"grid3d/algos/internal/theory/tracklayout"
	"grid3d/algos/internal/trackembed"
	"grid3d/model"
)

// buildNaive is buildPathwidth without the offsets of Lemma 4, to demonstrate that they are necessary. The k rods fit
// in k × 2k × (longest track), but four vertices on four rods can be coplanar, and then their edges may cross.
func buildNaive(ctx context.Context, in construct.Input) (*construct.Result, error) {
	d, err := findDecomposition(ctx, in)
	if err != nil {
		return nil, err
	}
	balanced, _ := d.balanceLayout(construct.Auto)
	m, err := trackembed.MergeTracks(ctx, in, balanced, lemma4Size, tracklayout.MergeLimits{})
	if err != nil {
		return nil, err
	}
	layout := m.Layout
	frame := trackembed.NewLemma4Frame(len(layout))
	drawing := frame.WithoutOffsets().Draw(d.g, layout)
	k := int64(len(layout))
	return m.AddFactTo(&construct.Result{
		Drawing: drawing,
		Promise: construct.Promise{Box: model.Size{k, 2 * k, int64(layout.MaxTrackLength())}},
		Facts:   d.listFacts(layout),
		Lesson:  func() []model.Step { return d.buildNaiveLesson(m, frame, drawing) },
	}), nil
}

func newNaiveEntry() construct.Entry {
	return construct.Entry{
		Name:  "naive-rods",
		Title: "Rods without offsets",
		Summary: "The rods of the path-width drawing with z = rank: without the offsets, " +
			"edges on four different rods cross.",
		Group:         construct.GroupCrossings,
		Citation:      pathwidthCitation + ", Theorem 1 without its last step",
		Class:         construct.AnyGraph,
		Bound:         "k × 2k × (longest track) for k tracks",
		Options:       []construct.Option{trackembed.NewMergeOption(false)},
		Examples:      []construct.Example{{Title: "Why the offsets are needed", Input: "gen:path-power:15:4"}},
		AllowedFaults: construct.EdgeCrossings,
		CheckCounts:   checkNaiveCounts,
		Check:         checkNaive,
		Build:         buildNaive,
	}
}

func (d decomposition) buildNaiveLesson(
	m trackembed.MergeResult, frame trackembed.Frame, drawing *model.Drawing,
) []model.Step {
	steps := append(d.buildLessonSteps(), d.buildBalancingStep(m.Before))
	return append(append(steps, m.BuildLessonSteps(frame)...), model.Step{
		Title: "Rods, and no offsets",
		Caption: fmt.Sprintf("Track i moves to (i, i² mod %d), and entry j stays at z = j, for a box of only %v. "+
			"But four vertices on four rods can be coplanar, and then their edges may cross.",
			frame.Stride, drawing.Size()),
		Drawing: drawing,
	})
}

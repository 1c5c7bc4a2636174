package tracks

import (
	"context"
	"fmt"
	"slices"
	"strconv"

	"grid3d/algos/internal/construct"
	"grid3d/algos/internal/theory/pathwidth"
	"grid3d/algos/internal/theory/tracklayout"
	"grid3d/algos/internal/trackembed"
	"grid3d/internal/budget"
	"grid3d/model"
)

// buildPathwidth implements Theorem 1 of Dujmović, Morin and Wood: a graph of path-width k − 1 has a straight-line
// drawing in 2k × 4k × 4(n + k).
//
// A path decomposition gives a layout on k tracks (Lemma 2), balancing splits the long tracks (Lemma 3), and each track
// becomes a rod whose offset modulo a prime prevents crossings (Lemma 4).
func buildPathwidth(ctx context.Context, in construct.Input) (*construct.Result, error) {
	d, err := findDecomposition(ctx, in)
	if err != nil {
		return nil, err
	}
	layout, box := d.balanceLayout(in.Settings[balanceKey])
	m, err := trackembed.MergeTracks(ctx, in, layout, lemma4Size, tracklayout.MergeLimits{})
	if err != nil {
		return nil, err
	}
	if m.Improved {
		box = lemma4SizeBound(len(m.Layout), m.Layout.MaxTrackLength())
	}
	frame := trackembed.NewLemma4Frame(len(m.Layout))
	drawing := frame.Draw(d.g, m.Layout)
	result := &construct.Result{
		Drawing: drawing,
		Promise: construct.Promise{Box: box},
		Facts:   d.listFacts(m.Layout),
		Lesson: func() []model.Step {
			return slices.Concat(d.buildLessonSteps(), []model.Step{d.buildBalancingStep(layout)},
				m.BuildFinalSteps(frame, drawing), d.buildProofSteps(frame, m.Layout, drawing, box))
		},
	}
	switch {
	case !in.Settings.IsEnabled(exactKey):
	case d.isUserSupplied:
		result.Notes = []string{"the decomposition was given, so no exact search was made"}
	case d.Lower < d.Upper:
		result.Notes = []string{
			fmt.Sprintf("the exact search stopped early: the path-width is from %d to %d", d.Lower, d.Upper),
		}
	}
	return m.AddFactTo(result), nil
}

// balanceLayout applies Lemma 3 if setting is "on", or if it is auto and the box shrinks. It returns the layout and the
// paper's bound for it.
func (d decomposition) balanceLayout(setting string) (model.TrackLayout, model.Size) {
	split := tracklayout.Balance(d.layout)
	if setting == "on" || setting != "off" && lemma4Size(split).Smaller(lemma4Size(d.layout)) {
		return split, balancedSizeBound(d.layout)
	}
	return d.layout, lemma4SizeBound(len(d.layout), d.layout.MaxTrackLength())
}

// lemma4Size returns the exact size of the drawing of layout by Lemma 4.
func lemma4Size(layout model.TrackLayout) model.Size {
	return trackembed.NewLemma4Frame(len(layout)).Size(layout)
}

const (
	balanceKey = "balance"
	exactKey   = construct.ExactKey
)

func newPathwidthEntry() construct.Entry {
	return construct.Entry{
		Name:  "pathwidth",
		Title: "Path-width rods",
		Summary: "A path decomposition of width k − 1 puts the vertices on k rods, " +
			"and offsets modulo a prime keep the edges apart.",
		Group:    construct.GroupStraight,
		Featured: true,
		Citation: pathwidthCitation + ", Theorem 1",
		Class:    construct.AnyGraph,
		Bound:    "2k × 4k × 4(n + k) for width k − 1; unbalanced, k × 2k × 2k·(longest track)",
		Options: []construct.Option{{
			Key: balanceKey, Title: "Balance the tracks", Kind: construct.ChoiceOption,
			Default: construct.Auto, Choices: []string{construct.Auto, "on", "off"},
			Help: "Cut long tracks into pieces of at most n/k vertices. With auto, only if the box gets smaller.",
		}, {
			Key: exactKey, Title: "Exact path-width", Kind: construct.SwitchOption, Default: "false",
			Help: "Search for the narrowest decomposition, for some seconds or until the budget ends.",
		}, trackembed.NewMergeOption(false)},
		Examples: []construct.Example{
			{Title: "A tower of cubes on five rods", Input: "gen:grid:2x2x6"},
			{Title: "K_6 on rods", Input: "gen:complete:6"},
			{Title: "The Petersen graph on rods", Input: "gen:petersen"},
		},
		CheckCounts: construct.CheckDensity,
		Build:       buildPathwidth,
	}
}

// decomposition is a path decomposition of a graph, with the track layout that Lemma 2 derives from it.
type decomposition struct {
	pathwidth.Result
	g              *model.Graph
	layout         model.TrackLayout
	isUserSupplied bool
}

// findDecomposition returns in.Decomposition if it is set, and otherwise computes a path decomposition.
func findDecomposition(ctx context.Context, in construct.Input) (decomposition, error) {
	g := in.Graph
	d := decomposition{g: g, isUserSupplied: in.Decomposition != nil}
	var err error
	switch {
	case d.isUserSupplied:
		d.Order = pathwidth.OrderFromBags(g, in.Decomposition)
		d.Upper, err = pathwidth.VertexSeparation(g, d.Order), budget.Poll(ctx)
	case in.Settings.IsEnabled(exactKey):
		d.Result = findExactPathwidth(ctx, in)
	default:
		d.Result, err = pathwidth.Heuristic(ctx, g)
	}
	if err != nil {
		return d, err
	}
	d.layout = pathwidth.Layout(g, d.Order)
	return d, nil
}

func findExactPathwidth(ctx context.Context, in construct.Input) pathwidth.Result {
	if in.Timeout > 0 {
		var cancel context.CancelFunc
		ctx, cancel = context.WithTimeout(ctx, in.Timeout)
		defer cancel()
	}
	return pathwidth.Exact(ctx, in.Graph, func(r pathwidth.Result) {
		in.ReportProgress(construct.Progress{Text: fmt.Sprintf("path-width from %d to %d", r.Lower, r.Upper)})
	})
}

func (d decomposition) widthFact() construct.Fact {
	value := strconv.Itoa(d.Upper)
	switch {
	case d.isUserSupplied:
		value += " (as given)"
	case d.Lower == d.Upper:
		value += " (optimal)"
	}
	return construct.Fact{Name: "width", Value: value}
}

// listFacts describes the drawing of layout on the frame of Lemma 4. layout is d.layout or is derived from it.
func (d decomposition) listFacts(layout model.TrackLayout) []construct.Fact {
	return []construct.Fact{
		d.widthFact(),
		construct.NewIntFact("prime", int(trackembed.NewLemma4Frame(len(layout)).Stride)),
		construct.NewIntFact("longest track", layout.MaxTrackLength()),
	}
}

// lemma4SizeBound returns the paper's bound for k tracks with at most maxLength vertices each.
func lemma4SizeBound(k, maxLength int) model.Size {
	return model.Size{int64(k), 2 * int64(k), 2 * int64(k) * int64(maxLength)}
}

// balancedSizeBound returns the paper's bound for layout after balancing by Lemma 3.
func balancedSizeBound(layout model.TrackLayout) model.Size {
	return lemma4SizeBound(2*len(layout), tracklayout.MeanTrackLength(layout))
}

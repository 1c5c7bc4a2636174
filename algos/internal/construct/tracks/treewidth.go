package tracks

import (
	"context"
	"fmt"
	"slices"
	"strconv"

	"grid3d/algos/internal/construct"
	"grid3d/algos/internal/theory/chordal"
	"grid3d/algos/internal/theory/graphalg"
	"grid3d/algos/internal/theory/planarity"
	"grid3d/algos/internal/theory/tracklayout"
	"grid3d/algos/internal/trackembed"
	"grid3d/internal/budget"
	"grid3d/model"
)

// buildTreewidth implements the theorem of Dujmović, Morin and Wood that graphs of bounded tree-width have a bounded
// number of tracks, and so straight-line drawings of linear volume.
//
// The graph is completed to a chordal graph. Its breadth-first layers then split into bags of smaller width, which are
// laid out recursively and share their tracks: see selectRules. The tracks are balanced and drawn as rods.
func buildTreewidth(ctx context.Context, in construct.Input) (*construct.Result, error) {
	l, err := findTreewidthLayout(ctx, in.Graph)
	if err != nil {
		return nil, err
	}
	m, err := trackembed.MergeTracks(ctx, in, l.balanceTracks(), trackembed.MinimalFrameSize, tracklayout.MergeLimits{})
	if err != nil {
		return nil, err
	}
	layout, frame := m.Layout, trackembed.NewMinimalFrame(len(m.Layout))
	drawing := frame.Draw(l.g, layout)
	drawing.LevelNames.Noun = "layer"
	for v, depth := range l.computeDepths() {
		drawing.Vertices[v].Level = depth
	}
	result := &construct.Result{
		Drawing: drawing,
		Promise: construct.Promise{Box: frame.SizeBound(layout.MaxTrackLength())},
		Facts: []construct.Fact{
			{Name: "width", Value: strconv.Itoa(l.width)},
			{Name: "edges added", Value: strconv.Itoa(l.chordal.Size() - l.g.Size())},
			{Name: "rule", Value: l.rule.name},
		},
		Lesson: func() []model.Step {
			return slices.Concat(l.buildLessonSteps(), trackembed.BuildBalancingSteps(l.g, l.tracks, m.Before),
				m.BuildFinalSteps(frame, drawing))
		},
	}
	if len(l.tracks) > chordal.MaxPlanarTracks {
		result.Notes = []string{
			fmt.Sprintf("width %d took %d tracks; pathwidth or colouring may give a smaller box",
				l.width, len(l.tracks)),
		}
	}
	return m.AddFactTo(result), nil
}

// treewidthLayout is a track layout of g, with the intermediate results that the lesson shows.
type treewidthLayout struct {
	g, chordal *model.Graph
	width      int
	maxTracks  int
	rule       assignmentRule
	components [][]int           // each starts with its root
	tracks     model.TrackLayout // the output of rule, before balancing
}

func (l treewidthLayout) computeDepths() []int {
	depth := graphalg.NewDepths(l.chordal)
	for _, c := range l.components {
		graphalg.BreadthFirst(l.chordal, c[0], depth, nil)
	}
	return depth
}

func newTreewidthEntry() construct.Entry {
	return construct.Entry{
		Name:  "treewidth",
		Title: "Tree-width tracks",
		Summary: "The breadth-first layers of a chordal supergraph fall into bags of smaller tree-width, " +
			"which share a few tracks.",
		Group:    construct.GroupStraight,
		Citation: `Dujmović, Morin and Wood, "Layout of Graphs with Bounded Tree-Width", 2005`,
		Class:    construct.AnyGraph,
		Bound: "t × 2t × 2tn for t tracks; t ≤ 15 for tree-width 2, t ≤ 25 for planar 3-trees, and t is bounded " +
			"for any fixed tree-width",
		Options:     []construct.Option{trackembed.NewMergeOption(false)},
		Examples:    []construct.Example{{Title: "A series-parallel graph on rods", Input: "gen:series-parallel:12"}},
		CheckCounts: construct.NewCostCheck(0),
		Check: func(ctx context.Context, in construct.Input) error {
			if in.Graph.Order() <= maxUncheckedOrder {
				return nil
			}
			_, err := findElimination(ctx, in.Graph)
			return err
		},
		Build: buildTreewidth,
	}
}

const (
	treewidthRootSteps = 1 << 14 // limits width × (n + m), summed over the roots that are tried
	maxTreewidthRoots  = 24

	// The base step limit of the elimination is enough for any graph of at most maxUncheckedOrder vertices.
	baseEliminationSteps = 1 << 24
	maxUncheckedOrder    = 440

	eliminationStepsPerElement = 8 // added to the limit for each vertex and edge
)

// findTreewidthLayout applies each rule, from several roots if g is small, and returns the layout with the smallest
// box.
func findTreewidthLayout(ctx context.Context, g *model.Graph) (treewidthLayout, error) {
	elimination, err := findElimination(ctx, g)
	if err != nil {
		return treewidthLayout{}, err
	}
	h := elimination.ChordalCompletion(g)
	components := graphalg.Components(h)
	rules, maxTracks := selectRules(h, elimination.Width)
	var selector construct.MinVolumeSelector[treewidthLayout]
	trialCount := min(1+treewidthRootSteps/(1+elimination.Width*(h.Order()+h.Size())), maxTreewidthRoots)
	for trial := range trialCount {
		candidate := treewidthLayout{g: g, chordal: h, width: elimination.Width, maxTracks: maxTracks}
		for _, c := range components {
			root := trial * len(c) / trialCount
			candidate.components = append(candidate.components, slices.Concat(c[root:], c[:root]))
		}
		for _, candidate.rule = range rules {
			candidate.tracks, err = candidate.rule.layOut(ctx, candidate)
			if err != nil {
				return candidate, err
			}
			if len(candidate.tracks) <= maxTracks {
				selector.Consider(candidate, trackembed.MinimalFrameSize(candidate.balanceTracks()))
			}
		}
	}
	return selector.Best, nil
}

// balanceTracks returns l.tracks with long tracks split, if that shrinks the box and gives at most l.maxTracks tracks.
func (l treewidthLayout) balanceTracks() model.TrackLayout {
	if layout, _ := trackembed.ChooseSmallestLayout(l.tracks); len(layout) <= l.maxTracks {
		return layout
	}
	return l.tracks
}

func findElimination(ctx context.Context, g *model.Graph) (graphalg.Elimination, error) {
	maxSteps := baseEliminationSteps + eliminationStepsPerElement*(g.Order()+g.Size())
	elimination, ok := graphalg.EliminateMinDegree(ctx, g, maxSteps)
	if ok || budget.Poll(ctx) != nil {
		return elimination, budget.Poll(ctx)
	}
	refusal := construct.NewNotApplicableError(
		"too wide: making the graph chordal reaches width %d, and its limit of %d steps, "+
			"with %d vertices still to go", elimination.Width, maxSteps, g.Order()-len(elimination.Order))
	refusal.Alternative = "pathwidth"
	return elimination, refusal
}

// assignmentRule is a method of assigning the vertices of the bags to shared tracks.
type assignmentRule struct {
	name    string
	caption string // describes the method in the lesson
	layOut  func(ctx context.Context, l treewidthLayout) (model.TrackLayout, error)
}

var (
	parityRule = assignmentRule{
		"three layers",
		"A track is named by the layer modulo 3, the parity of the bag's parent clique, and the depth within the bag " +
			"modulo 3.",
		layOutByTrackKey,
	}
	cliqueRule = assignmentRule{
		"parent cliques",
		"A track is named by the layer modulo 3, the tracks of the bag's parent clique, and the vertex's track " +
			"within its bag.",
		layOutByTrackKey,
	}
	firstFitRule = assignmentRule{
		"first fit",
		"Bag by bag, each vertex joins the first track where it has no neighbour and makes no X-crossing.",
		func(ctx context.Context, l treewidthLayout) (model.TrackLayout, error) {
			_, sequence := layOutChordal(ctx, l.chordal, l.components, l.width)
			return tracklayout.LayOutGreedily(ctx, l.g, sequence)
		},
	}
	treeBagRule = assignmentRule{
		"five floors of trees",
		"A bag goes one or two floors above its parent, by the parity of its clique. A track is named by the floor " +
			"modulo 5, and the depth within the bag modulo 3.",
		func(ctx context.Context, l treewidthLayout) (model.TrackLayout, error) {
			return chordal.LayOutTreewidth2(ctx, l.chordal, l.components)
		},
	}
	outerplanarBagRule = assignmentRule{
		"five floors of outerplanar bags",
		"The graph is planar, so its bags are outerplanar, and each goes one or two floors above its parent. A track " +
			"is named by the floor modulo 5, and the level within the bag modulo 5.",
		func(ctx context.Context, l treewidthLayout) (model.TrackLayout, error) {
			return chordal.LayOutPlanar(ctx, l.chordal, l.components)
		},
	}
)

func layOutByTrackKey(ctx context.Context, l treewidthLayout) (model.TrackLayout, error) {
	layout, _ := layOutChordal(ctx, l.chordal, l.components, l.width)
	return layout, budget.Poll(ctx)
}

// selectRules returns the rules that apply to the chordal graph h, and a track count that at least one of them is
// guaranteed not to exceed.
func selectRules(h *model.Graph, width int) (rules []assignmentRule, maxTracks int) {
	switch {
	case width <= 2:
		return []assignmentRule{parityRule, treeBagRule}, chordal.MaxTreewidth2Tracks
	case width == 3 && planarity.IsPlanar(h):
		return []assignmentRule{firstFitRule, outerplanarBagRule}, chordal.MaxPlanarTracks
	}
	return []assignmentRule{cliqueRule, firstFitRule}, h.Order()
}

package upward

import (
	"context"
	"fmt"
	"slices"
	"strconv"

	"grid3d/algos/internal/construct"
	"grid3d/algos/internal/theory/graphalg"
	"grid3d/algos/internal/theory/tracklayout"
	"grid3d/algos/internal/trackembed"
	"grid3d/internal/budget"
	"grid3d/internal/english"
	"grid3d/model"
)

// buildTracks follows Di Giacomo, Liotta, Meijer and Wismath: a DAG on t tracks, whose orders form no cycle with the
// arcs, has an upward straight-line drawing in t × 2t × 2tn.
//
// Tracks that are filled in topological order form no such cycle. Each is mapped to a rod, with each vertex as low as
// its predecessors and its rod's offset allow: see drawTrackLayout. It takes O((n + m)·t) time.
func buildTracks(ctx context.Context, in construct.Input, g digraph) (*construct.Result, error) {
	best, err := findMinVolumeTrackPlan(ctx, g)
	if err != nil {
		return nil, err
	}
	m, err := trackembed.MergeTracks(ctx, in, best.layout, func(layout model.TrackLayout) model.Size {
		return drawTrackLayout(g, layout).Size()
	}, tracklayout.MergeLimits{Rank: best.rank})
	if err != nil {
		return nil, err
	}
	d, frame := drawTrackLayout(g, m.Layout), trackembed.NewMinimalFrame(len(m.Layout))
	_, depth := g.sortByDepth()
	d.LevelNames.Noun = "depth"
	for v := range d.Vertices {
		d.Vertices[v].Level = depth[v]
	}
	return m.AddFactTo(&construct.Result{
		Drawing: d,
		Promise: construct.Promise{Box: frame.SizeBound(g.Order())},
		Facts: []construct.Fact{
			{Name: "tracks", Value: strconv.Itoa(len(m.Layout))}, {Name: "vertex order", Value: best.orderName},
		},
		Lesson: func() []model.Step { return buildTracksLesson(g, m, frame, d) },
	}), nil
}

type trackPlan struct {
	orderName string
	rank      []int // by vertex: its index in that order
	layout    model.TrackLayout
}

// newTrackPlan returns the greedy track layout of g for one topological order.
func newTrackPlan(ctx context.Context, g digraph, name string, order []int) (trackPlan, error) {
	layout, err := tracklayout.LayOutGreedily(ctx, g.Graph, order)
	return trackPlan{name, graphalg.Ranks(order), layout}, err
}

// drawTrackLayout draws a layout whose tracks all follow one topological order, and so form no cycle with the arcs.
func drawTrackLayout(g digraph, layout model.TrackLayout) *model.Drawing {
	d, _ := trackembed.NewMinimalFrame(len(layout)).DrawUpward(g.Graph, layout)
	return d
}

func newTracksEntry() construct.Entry {
	return newDAGEntry(construct.Entry{
		Name:  "upward-tracks",
		Title: "Upward, on tracks",
		Summary: "A track layout built in topological order goes on vertical rods, " +
			"with each vertex above its predecessors.",
		Citation: `Di Giacomo, Liotta, Meijer and Wismath, "Volume Requirements of 3D Upward Drawings", 2005`,
		Bound:    "t × 2t × 2tn for t tracks",
		Options:  []construct.Option{trackembed.NewMergeOption(false)},
		Examples: []construct.Example{{
			Title: "A grid, oriented, on rods", Input: "gen:grid:4x5", Settings: construct.Settings{orientKey: "true"},
		}, {
			Title: "Nested arcs need many rods", Input: "gen:nested-dag:12",
		}},
		CheckCounts: construct.NewCostCheck(0),
		Check:       checkTracksCost,
	}, buildTracks)
}

// orderSearchStepsPerVertex limits the search over orders. A step is the test of one edge against one track.
const orderSearchStepsPerVertex = 12_000

// findMinVolumeTrackPlan tries topological orders until the step limit is exceeded, and returns the plan of minimum
// volume.
func findMinVolumeTrackPlan(ctx context.Context, g digraph) (trackPlan, error) {
	var minVolume construct.MinVolumeSelector[trackPlan]
	steps := budget.New(ctx, orderSearchStepsPerVertex*int64(g.Order())+1) // +1: the limit is inclusive
	for name, order := range g.topologicalOrders(ctx) {
		p, err := newTrackPlan(ctx, g, name, order)
		if err != nil {
			return trackPlan{}, err
		}
		minVolume.Consider(p, drawTrackLayout(g, p.layout).Size())
		if !steps.TrySpend(g.Size() * len(p.layout)) {
			break
		}
	}
	return minVolume.Best, nil
}

// maxGreedySteps limits edges × tracks, as estimated by checkTracksCost. A random graph at the limit takes about a
// minute.
const maxGreedySteps = 1e12

// checkTracksCost bounds the cost of the greedy layout, which may test every track for every edge. If the order has
// bandwidth b, only the last 2b vertices can exclude a track, so there are at most 2b + 1 tracks.
func checkTracksCost(_ context.Context, in construct.Input) error {
	g := in.Graph
	if g.Size()*g.Order() <= maxGreedySteps {
		return nil
	}
	if in.Settings.IsEnabled(orientKey) {
		g, _ = orientEdges(g)
	}
	order, _ := newDigraph(g).sortByDepth()
	rank, bandwidth := graphalg.Ranks(order), 0
	for _, e := range g.Edges() {
		bandwidth = max(bandwidth, rank[e.Target]-rank[e.Source])
	}
	if maxTrackCount := min(g.Order(), 2*bandwidth+1); g.Size()*maxTrackCount > maxGreedySteps {
		refusal := construct.NewNotApplicableError(
			"too large: fitting %d arcs to as many as %d tracks could take minutes",
			g.Size(), maxTrackCount)
		refusal.Alternative = "upward-colouring"
		return refusal
	}
	return nil
}

func buildTracksLesson(g digraph, m trackembed.MergeResult, frame trackembed.Frame, d *model.Drawing) []model.Step {
	return slices.Concat([]model.Step{buildDAGStep(g), {
		Title: "An upward track layout", Drawing: trackembed.DrawFlat(g.Graph, m.Before),
		Caption: fmt.Sprintf("In topological order, each vertex joins the first track where it has no neighbour and "+
			"makes no X-crossing. That takes %s, and going up the tracks closes no cycle with the arcs.",
			english.FormatCount(len(m.Before), "track")),
	}}, m.BuildFinalSteps(frame, d))
}

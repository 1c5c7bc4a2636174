// Package planar holds the constructions for planar graphs: one on a bounded number of rods, and one in a plane.
package planar

import (
	"context"
	"slices"
	"strconv"

	"grid3d/algos/internal/construct"
	"grid3d/algos/internal/theory/chordal"
	"grid3d/algos/internal/theory/graphalg"
	"grid3d/algos/internal/theory/planarity"
	"grid3d/algos/internal/theory/tracklayout"
	"grid3d/algos/internal/trackembed"
	"grid3d/algos/internal/witness"
	"grid3d/model"
)

// Entries returns the constructions of this package.
func Entries() []construct.Entry { return []construct.Entry{newPlanarEntry(), newSchnyderEntry()} }

// buildPlanar implements the theorem of Dujmović, Joret, Micek, Morin, Ueckerdt and Wood that planar graphs have
// bounded track number, and so straight-line drawings of linear volume. With Pupyrev's layout the bound is 225.
//
// The graph is triangulated and partitioned into tripods. Their quotient is planar and chordal, and needs at most 25
// tracks, each of which becomes nine. A subgraph of a planar chordal graph needs no tripods. It takes O(n log n) time.
func buildPlanar(ctx context.Context, in construct.Input) (*construct.Result, error) {
	s, err := computeTrackLayout(ctx, in)
	if err != nil {
		return nil, err
	}
	m, err := trackembed.MergeTracks(ctx, in, s.tracks, trackembed.MinimalFrameSize, tracklayout.MergeLimits{})
	if err != nil {
		return nil, err
	}
	frame := trackembed.NewMinimalFrame(len(m.Layout))
	drawing := frame.Draw(in.Graph, m.Layout)
	drawing.LevelNames.Noun = "layer"
	for v, depth := range s.depth {
		drawing.Vertices[v].Level = depth
	}
	return m.AddFactTo(&construct.Result{
		Drawing: drawing,
		Promise: construct.Promise{Box: frame.SizeBound(m.Layout.MaxTrackLength())},
		Facts:   s.buildFacts(),
		Lesson:  func() []model.Step { return slices.Concat(s.buildSteps(), m.BuildFinalSteps(frame, drawing)) },
	}), nil
}

// solution holds a track layout of graph, and the intermediate results for the lesson.
type solution struct {
	graph  *model.Graph
	tracks model.TrackLayout // before merging
	depth  []int             // breadth-first depth by vertex

	// chordal is a planar chordal supergraph of graph, or nil.
	chordal *model.Graph
	// The tripod partition, set if chordal is nil.
	triangulation  planarity.Triangulation
	partition      planarity.TripodPartition
	quotientTracks model.TrackLayout
}

// solveByTripods computes a track layout of g from a tripod partition of its triangulation t, with the breadth-first
// tree rooted at the tail of first.
func solveByTripods(
	ctx context.Context, g *model.Graph, t planarity.Triangulation, first planarity.Dart,
) (solution, error) {
	p, err := planarity.PartitionIntoTripods(ctx, t, first)
	if err != nil {
		return solution{}, err
	}
	quotient, err := chordal.LayOutPlanar(ctx, p.Quotient, graphalg.Components(p.Quotient))
	return solution{
		graph: g, tracks: p.ProductLayout(quotient), depth: p.Depth, triangulation: t, partition: p,
		quotientTracks: quotient,
	}, err
}

// solveChordal computes a track layout of g from h, a planar chordal supergraph of g.
func solveChordal(ctx context.Context, g, h *model.Graph) (solution, error) {
	components, depth := graphalg.Components(h), graphalg.NewDepths(h)
	for _, c := range components {
		graphalg.BreadthFirst(h, c[0], depth, nil)
	}
	tracks, err := chordal.LayOutPlanar(ctx, h, components)
	return solution{graph: g, tracks: tracks, depth: depth, chordal: h}, err
}

func (s solution) buildFacts() []construct.Fact {
	const tracksPerQuotientTrack = 9
	if s.chordal != nil {
		return []construct.Fact{
			{Name: "method", Value: "within a planar 3-tree"},
			{Name: "tracks guaranteed", Value: strconv.Itoa(chordal.MaxPlanarTracks)},
		}
	}
	return []construct.Fact{
		{Name: "method", Value: "tripods"}, {Name: "tripods", Value: strconv.Itoa(len(s.partition.Tripods))},
		{Name: "tracks of the quotient", Value: strconv.Itoa(len(s.quotientTracks))},
		{Name: "tracks guaranteed", Value: strconv.Itoa(tracksPerQuotientTrack * chordal.MaxPlanarTracks)},
	}
}

const shortcutKey = "shortcut"

func newPlanarEntry() construct.Entry {
	return construct.Entry{
		Name:  "planar",
		Title: "Planar, linear volume",
		Summary: "Tripods that climb a breadth-first tree split a planar graph into a planar 3-tree, " +
			"which gives it a bounded number of rods.",
		Group: construct.GroupPlanar,
		Citation: `Dujmović, Joret, Micek, Morin, Ueckerdt and Wood, "Planar Graphs Have Bounded Queue-Number", ` +
			`2020; Pupyrev, "Improved Bounds for Track Numbers of Planar Graphs", 2020`,
		Class: construct.Planar,
		Bound: "t × 2t × 2tn for t ≤ 225 tracks; t ≤ 25 for planar 3-trees",
		Options: []construct.Option{trackembed.NewMergeOption(true), {
			Key: shortcutKey, Title: "Shortcut for 3-trees", Kind: construct.SwitchOption, Default: "true",
			Help: "Lay a graph out directly, on at most 25 tracks, if it is found to lie in a planar 3-tree.",
		}},
		Examples: []construct.Example{
			{Title: "A triangulation, by tripods", Input: "gen:triangulation:24"},
			{Title: "The icosahedron, by tripods", Input: "gen:icosahedron"},
			{Title: "A planar 3-tree", Input: "gen:apollonian:20"},
		},
		CheckCounts: construct.NewCostCheck(0),
		Check:       witness.CheckPlanarity,
		Build:       buildPlanar,
	}
}

// computeTrackLayout uses a planar chordal completion if the shortcut option is on and one is found. Otherwise it roots
// the tripod partition at each vertex of the outer face, or at one for a large graph, and returns the solution with the
// smallest box.
func computeTrackLayout(ctx context.Context, in construct.Input) (solution, error) {
	g := in.Graph
	if g.Order() < 3 {
		return solveChordal(ctx, g, g)
	}
	if in.Settings.IsEnabled(shortcutKey) {
		if h := findPlanarChordalCompletion(ctx, g); h != nil {
			return solveChordal(ctx, g, h)
		}
	}
	t, err := planarity.NewTriangulation(ctx, g)
	if err != nil {
		return solution{}, err
	}
	const maxVerticesForAllRoots = 2000
	var smallest construct.MinVolumeSelector[solution]
	for first := range t.Face(t.Outer) {
		s, err := solveByTripods(ctx, g, t, first)
		if err != nil {
			return solution{}, err
		}
		smallest.Consider(s, trackembed.MinimalFrameSize(s.tracks))
		if g.Order() > maxVerticesForAllRoots {
			break
		}
	}
	return smallest.Best, nil
}

// findPlanarChordalCompletion returns g with the fill edges of a minimum-degree elimination if the result is planar,
// and otherwise nil. It always succeeds for a planar 3-tree, and for tree-width 2.
func findPlanarChordalCompletion(ctx context.Context, g *model.Graph) *model.Graph {
	const maxWidth = 3
	e, ok := graphalg.EliminateWithinWidth(ctx, g, maxWidth)
	if !ok {
		return nil
	}
	if h := e.ChordalCompletion(g); planarity.IsPlanar(h) {
		return h
	}
	return nil
}

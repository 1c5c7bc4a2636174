package tracks

import (
	"context"
	"fmt"
	"math"
	"slices"

	"grid3d/algos/internal/construct"
	"grid3d/algos/internal/theory/graphalg"
	"grid3d/algos/internal/theory/tracklayout"
	"grid3d/algos/internal/trackembed"
	"grid3d/internal/english"
	"grid3d/model"
)

// buildStar implements a theorem of Dujmović and Wood: a strong star colouring with t colours is a layout on t tracks,
// and so gives a straight-line drawing in t × 2t × 2t·(longest track).
//
// The edges between any two colours share one vertex, and an X-crossing needs two edges with no common endpoint. So
// each colour class is a track, in any order.
func buildStar(ctx context.Context, in construct.Input) (*construct.Result, error) {
	g := in.Graph
	classes, err := findBestStarColouring(ctx, g)
	if err != nil {
		return nil, err
	}
	balanced, _ := trackembed.ChooseSmallestLayout(classes)
	m, err := trackembed.MergeTracks(ctx, in, balanced, trackembed.MinimalFrameSize, tracklayout.MergeLimits{})
	if err != nil {
		return nil, err
	}
	layout, frame := m.Layout, trackembed.NewMinimalFrame(len(m.Layout))
	drawing := frame.Draw(g, layout)
	return m.AddFactTo(&construct.Result{
		Drawing: drawing,
		Promise: construct.Promise{Box: frame.SizeBound(layout.MaxTrackLength())},
		Facts: []construct.Fact{
			construct.NewIntFact("colours", len(classes)),
			construct.NewIntFact("longest track", layout.MaxTrackLength()),
			construct.NewIntFact("colours guaranteed", starColourBound(g, graphalg.Degeneracy(g))),
		},
		Lesson: func() []model.Step {
			return slices.Concat(buildStarSteps(g, classes), trackembed.BuildBalancingSteps(g, classes, balanced),
				m.BuildFinalSteps(frame, drawing))
		},
	}), nil
}

func newStarEntry() construct.Entry {
	return construct.Entry{
		Name:        "star-colouring",
		Title:       "Strong star colouring",
		Summary:     "If the edges between any two colours form a star, each colour can be a track, in any order.",
		Group:       construct.GroupStraight,
		Citation:    `Dujmović and Wood, "Three-Dimensional Grid Drawings with Sub-Quadratic Volume", 2004`,
		Class:       construct.AnyGraph,
		Bound:       "t × 2t × 2t·(longest track) for t tracks, from at most 4m^(2/3) + 1 colours",
		Options:     []construct.Option{trackembed.NewMergeOption(false)},
		Examples:    []construct.Example{{Title: "A tree, strongly star coloured", Input: "gen:binary-tree:3"}},
		CheckCounts: construct.NewCostCheck(0),
		Check:       checkStar,
		Build:       buildStar,
	}
}

// Limits on the cost of the greedy colouring, in edges × colours.
const (
	maxMultiStartStarCost = 2e7 // below this cost, several vertex orders and load limits are tried
	maxStarCost           = 3e10
)

// findBestStarColouring returns the colouring with the smallest box among computeBoundedStarColouring and a greedy
// colouring in order of decreasing degree. Below maxMultiStartStarCost it also tries other orders and load limits.
// Colourings with more than starColourBound colours are rejected.
func findBestStarColouring(ctx context.Context, g *model.Graph) (model.TrackLayout, error) {
	byDecreasingDegree := graphalg.Identity(g.Order())
	slices.SortStableFunc(byDecreasingDegree, func(u, v int) int { return g.Degree(v) - g.Degree(u) })
	orders, sqrtM := [][]int{byDecreasingDegree}, construct.CeilSqrt(g.Size())
	maxLoads := []int{sqrtM}
	if estimateStarCost(g) < maxMultiStartStarCost {
		orders = append(orders, graphalg.SmallestLastOrder(g), graphalg.PeripheralOrder(g))
		maxLoads = append(maxLoads, sqrtM/4, sqrtM/2, 2*sqrtM, g.Size())
	}
	var selector construct.MinVolumeSelector[model.TrackLayout]
	maxColours := starColourBound(g, graphalg.Degeneracy(g))
	consider := func(classes model.TrackLayout) {
		if len(classes) <= maxColours {
			layout, frame := trackembed.ChooseSmallestLayout(classes)
			selector.Consider(classes, frame.Size(layout))
		}
	}
	for _, order := range orders {
		for _, maxLoad := range maxLoads {
			classes, err := computeGreedyStarColouring(ctx, g, order, maxLoad)
			if err != nil {
				return nil, err
			}
			consider(classes)
		}
	}
	classes, err := computeBoundedStarColouring(ctx, g)
	consider(classes)
	return selector.Best, err
}

// estimateStarCost returns edges × colours for about m^(2/3) colours, the order of the theorem's bound.
func estimateStarCost(g *model.Graph) float64 {
	m := float64(g.Size())
	return m * min(float64(g.Order()), math.Cbrt(m*m))
}

func checkStar(_ context.Context, in construct.Input) error {
	if cost := estimateStarCost(in.Graph); cost > maxStarCost {
		refusal := construct.NewNotApplicableError(
			"too large: colouring %d edges may take %.0e steps, and the limit is %.0e",
			in.Graph.Size(), cost, maxStarCost)
		refusal.Alternative = "pathwidth"
		return refusal
	}
	return nil
}

func buildStarSteps(g *model.Graph, classes model.TrackLayout) []model.Step {
	flat, circular := trackembed.DrawFlat(g, classes), trackembed.DrawOnCircle(g, graphalg.PeripheralOrder(g))
	circular.LevelNames.Noun = "colour class"
	for v := range circular.Vertices {
		circular.Vertices[v].Level = flat.Vertices[v].Track
	}
	steps := []model.Step{{
		Title: "A strong star colouring",
		Caption: fmt.Sprintf("Each vertex in turn takes a colour that keeps this rule: all the edges between any two "+
			"colours meet at one vertex. That takes %s.", english.FormatCount(len(classes), "colour")),
		Drawing: circular,
	}, {
		Title: "A track for each colour",
		Caption: fmt.Sprintf("Each colour becomes a track, in any order. The longest has %s.",
			english.FormatCount(classes.MaxTrackLength(), "vertex")),
		Drawing: flat,
	}}
	largestPair, star := findBusiestTrackPair(flat)
	if len(star) == 0 {
		return steps
	}
	return append(steps, model.Step{
		Title: "A star cannot cross itself",
		Caption: fmt.Sprintf("Tracks T_%d and T_%d are joined by a star of %s. An X-crossing needs two edges with no "+
			"common end, so no pair of tracks has one.",
			largestPair[0], largestPair[1], english.FormatCount(len(star), "edge")),
		Drawing:  flat,
		Vertices: slices.Concat(classes[largestPair[0]], classes[largestPair[1]]),
		Edges:    star,
	})
}

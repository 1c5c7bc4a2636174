// Package orthosearch searches for an orthogonal drawing of minimum volume. It chooses the boxes; package router fits
// the graph into each. Package twobend finds a first drawing with two bends on an edge.
package orthosearch

import (
	"context"

	"grid3d/algos/internal/construct"
	"grid3d/algos/internal/construct/orthosearch/router"
)

const (
	bendsKey     = "bends"
	maxBendLimit = 20

	stopKey        = "stop"
	stopAtSmallest = "smallest"
	stopAtFirst    = "first"
)

// Entries lists this family's constructions. The search starts from the best drawing that initialEntries produce; one
// of them must draw every graph of degree 6.
func Entries(initialEntries []construct.Entry) []construct.Entry {
	initialEntries = filterInitialEntries(initialEntries)
	return []construct.Entry{{
		Name:  "ortho-smallest",
		Title: "Orthogonal, least volume",
		Summary: "Squeeze the drawing into ever smaller boxes, in which edges bid for the grid points until no two " +
			"share one.",
		Group: construct.GroupOrthogonal,
		Citation: `Local search, routing as in McMurchie and Ebeling, "PathFinder: A Negotiation-Based ` +
			`Performance-Driven Router for FPGAs", 1995`,
		Class: construct.MaxDegreeSix,
		Bound: "the least volume found; no box is promised, and the bends are as set",
		Options: []construct.Option{{
			Key: bendsKey, Title: "Most bends on an edge", Kind: construct.IntegerOption, Default: construct.Auto,
			Max: maxBendLimit, Help: "The most bends that any one edge may have; auto sets no limit.",
		}, {
			Key: stopKey, Title: "Stop at", Kind: construct.ChoiceOption, Default: stopAtSmallest,
			Choices: []string{stopAtSmallest, stopAtFirst},
			Help:    "Search for the smallest drawing, or return the first one within the limit on bends.",
		}},
		Examples: []construct.Example{
			{Title: "K_6 in 36 grid points", Input: "gen:complete:6"},
			{Title: "The Petersen graph, tightly wired", Input: "gen:petersen"},
			{Title: "K_5 with two bends an edge", Input: "gen:complete:5", Settings: construct.Settings{bendsKey: "2"}},
		},
		Searches:    true,
		CheckCounts: construct.NewCostCheck(0),
		Check: func(ctx context.Context, in construct.Input) error {
			if err := checkInitialEntries(ctx, initialEntries, in); err != nil {
				return err
			}
			return checkBendLimit(in.Graph, parseBendLimit(in))
		},
		Build: func(ctx context.Context, in construct.Input) (*construct.Result, error) {
			return build(ctx, in, initialEntries)
		},
	}}
}

func parseBendLimit(in construct.Input) int {
	if maxBends, given := in.Settings.Int(bendsKey); given {
		return maxBends
	}
	return router.NoLimit
}

// Package minvolume searches for a straight-line drawing of minimum volume.
//
// A portfolioSearch divides its steps among a pool of local searches, one per box. A localSearch keeps every vertex in
// its box, and applies min-conflicts moves until no items conflict. Its conflictIndex evaluates all candidate cells of
// a vertex at once: from a table in a small box, and by shadow casting in a large one.
//
// A large graph with short edges starts with layerRemoval: it is drawn once from its stress layout, and repaired after
// each removal of layers. For a small graph, an exhaustiveSearch refutes boxes from the lower bound up.
//
// A dense graph starts with a tabuPhase, and a complete graph has no other: each tabuSearch looks for a point set on
// which the complete graph has no conflict.
package minvolume

import (
	"context"
	"slices"

	"grid3d/algos/internal/construct"
)

const cubeKey = "cube"

// Entries lists this family's constructions. The search starts from the best drawing that initialEntries produce.
func Entries(initialEntries []construct.Entry) []construct.Entry {
	initialEntries = slices.DeleteFunc(slices.Clone(initialEntries), func(e construct.Entry) bool {
		return !canInitialise(e)
	})
	return []construct.Entry{{
		Name:  "smallest",
		Title: "Smallest volume (search)",
		Summary: "Start from the best construction, then move vertices about in ever smaller boxes until " +
			"nothing crosses.",
		Group:            construct.GroupStraight,
		SuggestionReason: construct.ReasonSmallest,
		Citation: `Local search. Lower bounds: Bose, Czyzowicz, Morin and Wood, "The Maximum Number of Edges in a ` +
			`Three-Dimensional Grid-Drawing", 2004; Cohen, Eades, Lin and Ruskey, ` +
			`"Three-Dimensional Graph Drawing", 1996`,
		Class: construct.AnyGraph,
		Bound: "the least volume found; no box is promised",
		Options: []construct.Option{{
			Key: cubeKey, Title: "Prefer a cube", Kind: construct.SwitchOption, Default: "false",
			Help: "Search only boxes whose longest side exceeds the shortest by at most a quarter, or by 1.",
		}},
		Examples: []construct.Example{
			{Title: "A Halin graph with no grid point to spare", Input: "gen:halin:27"},
			{Title: "The Petersen graph, optimally", Input: "gen:petersen"},
			{
				Title:    "Ten mutual neighbours in a near-cube",
				Input:    "gen:complete:10",
				Settings: construct.Settings{cubeKey: "true"},
			},
		},
		Searches:    true,
		CheckCounts: construct.CheckDensity,
		Build: func(ctx context.Context, in construct.Input) (*construct.Result, error) {
			return build(ctx, in, initialEntries), nil
		},
	}}
}

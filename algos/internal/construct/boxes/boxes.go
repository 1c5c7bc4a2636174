// Package boxes holds the constructions whose vertices are boxes or segments: orthogonal ones and books.
package boxes

import (
	"context"

	"grid3d/algos/internal/construct"
)

// Entries returns the constructions of this package.
func Entries() []construct.Entry {
	return []construct.Entry{newOrthoBoxEntry(), newOrthoCubeEntry(), newBookEntry()}
}

const (
	bendsKey = "bends"

	boundsCitation        = `Biedl, Shermer, Whitesides and Wismath, "Bounds for Orthogonal 3-D Graph Drawing", 1999`
	optimalVolumeCitation = `Biedl, Thiele and Wood, "Three-Dimensional Orthogonal Graph Drawing with Optimal ` +
		`Volume", 2006`
)

// builderByBends maps each bend count that an entry supports to its Build function.
type builderByBends map[int]func(context.Context, construct.Input) (*construct.Result, error)

func (b builderByBends) build(ctx context.Context, in construct.Input) (*construct.Result, error) {
	return b[requestedBends(in.Settings)](ctx, in)
}

func requestedBends(settings construct.Settings) int {
	bends, _ := settings.Int(bendsKey)
	return bends
}

func withBends(bends string) construct.Settings { return construct.Settings{bendsKey: bends} }

func newOrthoBoxEntry() construct.Entry {
	return construct.Entry{
		Name:    "ortho-box",
		Title:   "Orthogonal, any degree",
		Summary: "The vertices are segments, so they may have any degree; more bends on an edge buy a smaller box.",
		Group:   construct.GroupOrthogonal,
		Citation: boundsCitation + ` (1 and 3 bends); Wood, "Bounded Degree Book Embeddings and Three-Dimensional ` +
			`Orthogonal Graph Drawing", 2001 (2 bends); ` + optimalVolumeCitation + " (4 bends)",
		Class: construct.AnyGraph,
		Bound: "n × n × (n + 1)/2, 1 bend; volume O(nm), O(n^2.5) or O(m√n) with 2, 3 or 4 bends",
		Options: []construct.Option{{
			Key: bendsKey, Title: "Bends on an edge", Kind: construct.IntegerOption, Default: "1", Min: 1, Max: 4,
			Help: "The volume is O(n³) with 1, O(nm) with 2, O(n^2.5) with 3, and O(m√n) with 4.",
		}},
		Examples: []construct.Example{
			{Title: "K_7 with vertices as segments", Input: "gen:complete:7"},
			{Title: "K_6 in three planes, two bends", Input: "gen:complete:6", Settings: withBends("2")},
			{Title: "Petersen on a square, three bends", Input: "gen:petersen", Settings: withBends("3")},
			{Title: "K_6 with four bends", Input: "gen:complete:6", Settings: withBends("4")},
		},
		CheckCounts: checkBox,
		Build:       builderByBends{1: buildOneBend, 2: buildTwoBends, 3: buildThreeBends, 4: buildFourBends}.build,
	}
}

func newOrthoCubeEntry() construct.Entry {
	return construct.Entry{
		Name:    "ortho-cube",
		Title:   "Orthogonal, with cubes",
		Summary: "Each vertex is a cube whose surface is in proportion to its degree.",
		Group:   construct.GroupOrthogonal,
		Citation: `Biedl, "Three Approaches to 3D-Orthogonal Box-Drawings", 1998, and Wood, "Multi-Dimensional ` +
			`Orthogonal Graph Drawing with Small Boxes", 1999 (2 bends); ` + optimalVolumeCitation + " (6 bends)",
		Class: construct.AnyGraph,
		Bound: "s × s × s for s = n + √(2nm), 2 bends; volume O((n + m)^1.5) with 6 bends",
		Options: []construct.Option{{
			Key: bendsKey, Title: "Bends on an edge", Kind: construct.ChoiceOption, Default: "2",
			Choices: []string{"2", "6"},
			Help:    "With 2 the cubes stand on a diagonal. With 6 they share a floor, in the least order of volume.",
		}},
		Examples: []construct.Example{
			{Title: "K_6 as cubes on a diagonal", Input: "gen:complete:6"},
			{Title: "K_5 as cubes on a floor", Input: "gen:complete:5", Settings: withBends("6")},
		},
		CheckCounts: checkCube,
		Build:       builderByBends{2: buildDiagonalCubes, 6: buildPackedCubes}.build,
	}
}

const (
	maxSegmentCount         = 4_000_000 // about 2 GB including verification; about a minute for ortho-cube
	maxPlaneAssignmentSteps = 6e8       // edge count times the side of the square, for three bends: about a minute
)

func checkBox(c construct.Counts) error {
	bends := requestedBends(c.Settings)
	if bends == 1 {
		return construct.CheckCostLimit(c, 3) // the two attachment points of an edge cost as much as two bends
	}
	if err := checkSegmentCount(c, bends); err != nil || bends != 3 {
		return err
	}
	if k := construct.CeilSqrt(c.Order); float64(c.Size)*float64(k) > maxPlaneAssignmentSteps {
		return construct.NewNotApplicableError(
			"too large for 3 bends: %d edges across a square of side %d would take %.1e steps "+
				"to stack; the limit is %.1e", c.Size, k, float64(c.Size)*float64(k), maxPlaneAssignmentSteps)
	}
	return nil
}

func checkCube(c construct.Counts) error {
	return checkSegmentCount(c, requestedBends(c.Settings))
}

func checkSegmentCount(c construct.Counts, bends int) error {
	if segments := c.Size * (bends + 1); segments > maxSegmentCount {
		return construct.NewNotApplicableError(
			"too large for %d bends: %d edges would be %d segments, and take gigabytes to "+
				"verify; the limit is %d segments, or %d edges",
			bends, c.Size, segments, maxSegmentCount, maxSegmentCount/(bends+1))
	}
	return construct.CheckCostLimit(c, bends)
}

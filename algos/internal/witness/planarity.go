package witness

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"grid3d/algos/internal/construct"
	"grid3d/algos/internal/theory/planarity"
	"grid3d/internal/budget"
	"grid3d/model"
)

// planarityCacheKey is the key under which the constructions share the planarity test of g.
type planarityCacheKey struct{ g *model.Graph }

// CheckPlanarity is an Entry.Check that refuses a non-planar graph, with a subdivided K_5 or K_3,3 as the witness. Its
// callers share one cached test.
func CheckPlanarity(ctx context.Context, in construct.Input) error {
	g := in.Graph
	obstruction, err := construct.Memoise(ctx, planarityCacheKey{g}, func() (*planarity.Obstruction, error) {
		obstruction, _ := errors.AsType[*planarity.Obstruction](planarity.Check(ctx, g))
		return obstruction, budget.Poll(ctx)
	})
	if err != nil || obstruction == nil {
		return err
	}
	reason := fmt.Sprintf("not planar: vertices %s are joined pairwise by separate paths, a subdivided K_5",
		FormatVertices(g, obstruction.Sides[0]))
	if len(obstruction.Sides) == 2 {
		reason = fmt.Sprintf("not planar: separate paths join each of vertices %s to each of %s, a subdivided K_3,3",
			FormatVertices(g, obstruction.Sides[0]), FormatVertices(g, obstruction.Sides[1]))
	}
	return &construct.Refusal{
		Reason: reason, Vertices: slices.Concat(obstruction.Sides...),
		Edges: ListPathEdges(g, obstruction.Paths...),
	}
}

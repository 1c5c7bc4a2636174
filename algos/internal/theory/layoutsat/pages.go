package layoutsat

import (
	"context"
	"slices"

	"grid3d/algos/internal/theory/graphalg"
	"grid3d/algos/internal/theory/sat"
	"grid3d/internal/budget"
	"grid3d/model"
)

// addPageClauses encodes a stack or queue layout: the vertex order is total, and two edges without a common endpoint
// share a page only if their endpoints are in none of the eight orders in which they cross, or nest.
func (e *Encoding) addPageClauses(ctx context.Context, vertices []int) error {
	edges, rank := e.Graph.Edges(), graphalg.Ranks(e.priority)
	byPriority := graphalg.Identity(len(edges))
	lastRank := func(i int) int { return max(rank[edges[i].Source], rank[edges[i].Target]) }
	slices.SortStableFunc(byPriority, func(i, j int) int { return lastRank(i) - lastRank(j) })
	e.addPartition(byPriority)
	err := e.addOrder(ctx, vertices, func(int, int) (uBeforeV, vBeforeU sat.Literal) {
		uBeforeV = e.NewVariable()
		return uBeforeV, -uBeforeV
	})
	if err != nil {
		return err
	}
	for i, a := range edges {
		if err := budget.Poll(ctx); err != nil {
			return err
		}
		for j, b := range edges[:i] {
			if a.Source != b.Source && a.Source != b.Target && a.Target != b.Source && a.Target != b.Target {
				samePage := e.NewVariable()
				e.implyIfSamePart(i, j, samePage)
				e.forbidConflicts(a, b, samePage)
				e.forbidConflicts(b, a, samePage)
			}
		}
	}
	e.breakSpineSymmetry()
	return nil
}

// forbidConflicts forbids, if samePage is true, the four conflicting orders that start with an endpoint of first.
func (e *Encoding) forbidConflicts(first, second model.Edge, samePage sat.Literal) {
	for _, a := range [2]int{first.Source, first.Target} {
		for _, c := range [2]int{second.Source, second.Target} {
			b, d := first.Other(a), second.Other(c)
			if e.Kind == model.QueueKind {
				b, d = d, b
			}
			e.AddNegatedClause(e.precedes[a][c], e.precedes[c][b], e.precedes[b][d], samePage)
		}
	}
}

// breakSpineSymmetry fixes the first vertex of a stack layout, whose order is cyclic, and the direction of the order.
// Any layout can be reversed, then rotated, and then have its twins sorted, which moves neither the vertices of
// asymmetric nor priority[0], the first of its twins.
func (e *Encoding) breakSpineSymmetry() {
	if len(e.Constraints.Before) > 0 || len(e.priority) == 0 {
		return
	}
	pair := e.asymmetric
	if e.Kind == model.StackKind {
		first := e.priority[0]
		for _, v := range e.priority[1:] {
			e.AddClause(e.precedes[first][v])
		}
		pair = slices.DeleteFunc(slices.Clone(pair), func(v int) bool { return v == first })
	}
	if len(pair) >= 2 {
		e.AddClause(e.precedes[pair[0]][pair[1]])
	}
}

package seriesparallel

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"grid3d/model"
)

// decompose returns an SPQ-tree for each component that has an edge, or an *Obstruction. It uses the poles that roles
// requires, and chooses the others.
func decompose(ctx context.Context, g *model.Graph, roles []poleRole) ([]Tree, error) {
	r := newReducer(g)
	if err := r.suppressDegreeTwo(ctx, roles); err != nil {
		return nil, err
	}
	var roots []orientedSubgraph
	for v := range int32(g.Order()) {
		switch edges := r.incidentEdges(v); {
		case len(edges) > 1:
			return nil, r.findObstruction(ctx, g, roles, v)
		case len(edges) == 1 && v < edges[0].to:
			root := orientedSubgraph{edges[0].subgraph, v, edges[0].to}
			if roles[root.from] == sinkPole || roles[root.to] == sourcePole {
				root.from, root.to = root.to, root.from
			}
			roots = append(roots, root)
		}
	}
	return r.buildTrees(ctx, roots)
}

// findObstruction returns the reason that the component of unreduced did not reduce to a single edge.
func (r *reducer) findObstruction(ctx context.Context, g *model.Graph, roles []poleRole, unreduced int32) error {
	var poles, leaves []int
	for _, v := range r.listComponent(unreduced) {
		if roles[v] != nonPole {
			poles = append(poles, int(v))
		} else if len(r.incidentEdges(v)) == 1 {
			leaves = append(leaves, int(v))
		}
	}
	if err := r.checkK4Free(ctx, g); err != nil {
		return PrefixReason("not series-parallel", err)
	}
	prefix := "not series-parallel"
	if len(poles) > 0 {
		prefix += " with the poles given"
	}
	// Without a K_4 at least two vertices have fewer than three neighbours, so there are at least two terminals.
	terminals := append(poles, leaves...)
	switch {
	case len(terminals) == 2:
		return PrefixReason(prefix, findWheatstoneBridge(ctx, g, terminals[0], terminals[1]))
	case len(poles) == 0:
		return &Obstruction{Vertices: terminals[:3], Reason: fmt.Sprintf(
			"%s: it branches into dead ends at vertices %s, %s and %s; each needs a pole, and there are only two",
			prefix, g.Name(terminals[0]), g.Name(terminals[1]), g.Name(terminals[2]))}
	default:
		return &Obstruction{Vertices: terminals[:3], Reason: fmt.Sprintf(
			"%s: vertex %s is in a dead end, on no path between %s and %s",
			prefix, g.Name(terminals[2]), g.Name(terminals[0]), g.Name(terminals[1]))}
	}
}

// findWheatstoneBridge returns, as an *Obstruction, the subdivided K_4 that an edge from s to t would complete, without
// that edge.
func findWheatstoneBridge(ctx context.Context, g *model.Graph, s, t int) error {
	augmented := g.WithEdges(append(slices.Clip(g.Edges()), model.Edge{Source: s, Target: t}))
	err := newReducer(augmented).checkK4Free(ctx, augmented)
	k4, found := errors.AsType[*Obstruction](err)
	if !found {
		return err
	}
	bridge := &Obstruction{Vertices: []int{s, t}, Reason: fmt.Sprintf(
		"two routes between the ends %s and %s are joined by a cross path, as in a Wheatstone bridge",
		g.Name(s), g.Name(t))}
	for _, path := range k4.Paths {
		start := 0
		for i := 1; i <= len(path); i++ {
			if i == len(path) || !g.Adjacent(path[i-1], path[i]) {
				bridge.Paths, start = append(bridge.Paths, path[start:i]), i
			}
		}
	}
	return bridge
}

// PrefixReason prepends prefix to the reason of an *Obstruction, and returns err. Other errors are unchanged.
func PrefixReason(prefix string, err error) error {
	if obstruction, ok := errors.AsType[*Obstruction](err); ok {
		obstruction.Reason = prefix + ": " + obstruction.Reason
	}
	return err
}

package orthosearch

import (
	"slices"

	"grid3d/algos/internal/construct"
	"grid3d/algos/internal/witness"
	"grid3d/model"
)

// checkBendLimit refuses a graph of degree at most 6 with a subgraph known to need more than maxBends bends on some
// edge.
func checkBendLimit(g *model.Graph, maxBends int) error {
	if maxBends >= 2 {
		return nil
	}
	for v := range g.Order() {
		if clique := extendClique(g, []int{v}, 5); clique != nil {
			return newSubgraphRefusal(g, clique,
				"some edge needs 2 bends: vertices %s form a K_5, which Wood showed to have no orthogonal "+
					"drawing with fewer")
		}
		if maxBends > 0 {
			continue
		}
		if triangle := extendClique(g, []int{v}, 3); triangle != nil {
			return newSubgraphRefusal(g, triangle,
				"some edge needs a bend: vertices %s form a triangle, whose sides cannot all be parallel to axes")
		}
		if subgraph := findK23(g, v); subgraph != nil {
			return newSubgraphRefusal(g, subgraph,
				"some edge needs a bend: of vertices %s, the first two are joined to all the "+
					"others, but straight edges along the axes give two points at most two common neighbours")
		}
	}
	return nil
}

// extendClique extends clique to the given size with vertices of higher index, or returns nil.
func extendClique(g *model.Graph, clique []int, size int) []int {
	if len(clique) == size {
		return clique
	}
	last := clique[len(clique)-1]
	for _, w := range g.Neighbours(last) {
		if w > last && !slices.ContainsFunc(clique, func(v int) bool { return !g.Adjacent(v, w) }) {
			if found := extendClique(g, append(clique, w), size); found != nil {
				return found
			}
		}
	}
	return nil
}

// findK23 returns the vertices of a K_2,3 subgraph: v, another vertex, and three neighbours of both. It returns nil if
// there is none.
func findK23(g *model.Graph, v int) []int {
	for _, middle := range g.Neighbours(v) {
		for _, w := range g.Neighbours(middle) {
			subgraph := append(make([]int, 0, 8), v, w)
			for _, u := range g.Neighbours(v) {
				if g.Adjacent(u, w) {
					subgraph = append(subgraph, u)
				}
			}
			if w != v && len(subgraph) >= 5 {
				return slices.Clone(subgraph[:5])
			}
		}
	}
	return nil
}

// newSubgraphRefusal returns a refusal whose witness is the subgraph induced by the given vertices. reason is a format
// string with one %s for their names.
func newSubgraphRefusal(g *model.Graph, subgraph []int, reason string) error {
	refusal := construct.NewNotApplicableError(reason, witness.FormatVertices(g, subgraph))
	refusal.Vertices = subgraph
	for i, e := range g.Edges() {
		if slices.Contains(subgraph, e.Source) && slices.Contains(subgraph, e.Target) {
			refusal.Edges = append(refusal.Edges, i)
		}
	}
	return refusal
}

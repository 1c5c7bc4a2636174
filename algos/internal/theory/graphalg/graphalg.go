// Package graphalg provides the basic graph algorithms that several constructions share: traversals, vertex orders,
// colourings, cliques, vertex separators, and the minimum-degree heuristics that bound tree-width (from above by
// elimination, and from below by contraction).
package graphalg

import (
	"slices"

	"grid3d/model"
)

// Unreached is the depth of a vertex that no search has reached.
const Unreached = -1

// NewDepths returns the initial depth argument of BreadthFirst: Unreached for every vertex.
func NewDepths(g *model.Graph) []int { return slices.Repeat([]int{Unreached}, g.Order()) }

// BreadthFirst runs a breadth-first search from root over the vertices whose depth is Unreached. It records their
// distance from root in depth, and returns order with them appended.
func BreadthFirst(g *model.Graph, root int, depth, order []int) []int {
	depth[root] = 0
	next := len(order)
	for order = append(order, root); next < len(order); next++ {
		v := order[next]
		for _, w := range g.Neighbours(v) {
			if depth[w] == Unreached {
				depth[w] = depth[v] + 1
				order = append(order, w)
			}
		}
	}
	return order
}

// Components returns the connected components, each in breadth-first order from its minimum vertex. gonum's
// topo.ConnectedComponents lists them depth first, and callers rely on the last vertex being the farthest.
func Components(g *model.Graph) [][]int {
	var components [][]int
	depth, order := NewDepths(g), make([]int, 0, g.Order())
	for v := range g.Order() {
		if depth[v] == Unreached {
			start := len(order)
			order = BreadthFirst(g, v, depth, order)
			components = append(components, slices.Clip(order[start:]))
		}
	}
	return components
}

// IncidentEdges returns, for each vertex, the indices of its edges in increasing order.
func IncidentEdges(g *model.Graph) [][]int {
	incident := make([][]int, g.Order())
	for i, e := range g.Edges() {
		incident[e.Source] = append(incident[e.Source], i)
		incident[e.Target] = append(incident[e.Target], i)
	}
	return incident
}

// Ranks returns the inverse permutation of order: the position of each vertex.
func Ranks(order []int) []int {
	rank := make([]int, len(order))
	for position, v := range order {
		rank[v] = position
	}
	return rank
}

// Identity returns 0, 1, …, n−1.
func Identity(n int) []int {
	order := make([]int, n)
	for v := range order {
		order[v] = v
	}
	return order
}

// ApproximateCentre returns the midpoint of a shortest path from v to the vertex farthest from v. In a tree, if v is
// itself the farthest from some vertex, that is a centre. It takes time linear in the size of the component.
func ApproximateCentre(g *model.Graph, v int) int {
	depth, order := map[int]int{v: 0}, []int{v}
	for next := 0; next < len(order); next++ {
		for _, w := range g.Neighbours(order[next]) {
			if _, visited := depth[w]; !visited {
				depth[w], order = depth[order[next]]+1, append(order, w)
			}
		}
	}
	midpoint := order[len(order)-1]
	for range depth[midpoint] / 2 {
		midpoint = slices.MinFunc(g.Neighbours(midpoint), func(u, w int) int { return depth[u] - depth[w] })
	}
	return midpoint
}

// AreTwins reports whether u and v have the same neighbours, apart from each other.
func AreTwins(g *model.Graph, u, v int) bool {
	return g.Degree(u) == g.Degree(v) &&
		!slices.ContainsFunc(g.Neighbours(u), func(w int) bool { return w != v && !g.Adjacent(v, w) })
}

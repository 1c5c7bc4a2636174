// Package witness finds the subgraph that proves a refusal, such as a cycle or a vertex separator.
package witness

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"grid3d/algos/internal/construct"
	"grid3d/algos/internal/theory/graphalg"
	"grid3d/internal/english"
	"grid3d/model"
)

// ListPathEdges returns the indices of the edges that join consecutive vertices of the paths.
func ListPathEdges(g *model.Graph, paths ...[]int) []int {
	edgeKey := func(u, v int) [2]int { return [2]int{min(u, v), max(u, v)} }
	isPathEdge, isPathVertex := map[[2]int]bool{}, make([]bool, g.Order())
	for _, path := range paths {
		for i, v := range path {
			isPathVertex[v] = true
			if i > 0 {
				isPathEdge[edgeKey(path[i-1], v)] = true
			}
		}
	}
	var edges []int
	for i, e := range g.Edges() {
		if isPathVertex[e.Source] && isPathVertex[e.Target] && isPathEdge[edgeKey(e.Source, e.Target)] {
			edges = append(edges, i)
		}
	}
	return edges
}

// FormatVertices returns the comma-separated names of the first eight vertices, for a message.
func FormatVertices(g *model.Graph, vertices []int) string {
	const maxNames = 8
	var names []string
	for _, v := range vertices[:min(maxNames, len(vertices))] {
		names = append(names, g.Name(v))
	}
	if len(vertices) > maxNames {
		names = append(names, "…")
	}
	return strings.Join(names, ", ")
}

// FindCycle returns a refusal whose witness is a cycle of g, ignoring edge directions, or nil if g is a forest.
func FindCycle(g *model.Graph) *construct.Refusal {
	closingEdge, found := findFirstCycleEdge(g)
	if !found {
		return nil
	}
	cycle := findShortestCycleThrough(g, closingEdge)
	return &construct.Refusal{
		Reason: fmt.Sprintf("not a forest: vertices %s form a cycle of length %d", FormatVertices(g, cycle),
			len(cycle)),
		Vertices: cycle,
		Edges:    ListPathEdges(g, cycle, []int{closingEdge.Source, closingEdge.Target}),
	}
}

// findFirstCycleEdge returns the first edge whose endpoints the earlier edges connect, using union–find. gonum's
// topo.UndirectedCyclesIn builds a whole cycle basis, and this check runs on every graph that is opened.
func findFirstCycleEdge(g *model.Graph) (model.Edge, bool) {
	components := graphalg.NewUnionFind(g.Order())
	for _, e := range g.Edges() {
		if !components.Union(e.Source, e.Target) {
			return e, true
		}
	}
	return model.Edge{}, false
}

// findShortestCycleThrough returns the vertices of a shortest cycle that contains e, from e.Source to e.Target.
func findShortestCycleThrough(g *model.Graph, e model.Edge) []int {
	depth := graphalg.NewDepths(g)
	depth[e.Source] = g.Order() // excludes e.Source from the search
	graphalg.BreadthFirst(g, e.Target, depth, nil)
	cycle := []int{e.Source}
	for v := e.Source; v != e.Target; cycle = append(cycle, v) {
		nearest := v
		for _, w := range g.Neighbours(v) {
			if depth[w] != graphalg.Unreached && depth[w] < depth[nearest] && (v != e.Source || w != e.Target) {
				nearest = w
			}
		}
		v = nearest
	}
	return cycle
}

// CheckMinDegree refuses g if its order or its minimum degree is too small for it to be k-connected.
func CheckMinDegree(g *model.Graph, k int) error {
	if g.Order() <= k {
		return construct.NewNotApplicableError(
			"not %d-connected: that takes at least %d vertices, and the graph has %d",
			k, k+1, g.Order())
	}
	if separator, found := graphalg.FindNeighbourhoodSeparator(g, k); found {
		return newSeparatorRefusal(g, k, separator)
	}
	return nil
}

type connectivityKey struct {
	g *model.Graph
	k int
}

// CheckConnectivity refuses g if it is not k-connected. The witness is a separator of fewer than k vertices.
func CheckConnectivity(ctx context.Context, g *model.Graph, k int) error {
	if err := CheckMinDegree(g, k); err != nil {
		return err
	}
	refusal, err := construct.Memoise(ctx, connectivityKey{g, k}, func() (*construct.Refusal, error) {
		separator, found, err := graphalg.FindSeparator(ctx, g, k)
		if !found {
			return nil, err
		}
		return newSeparatorRefusal(g, k, separator), nil
	})
	if refusal != nil {
		return refusal
	}
	return err
}

// newSeparatorRefusal returns a refusal whose witness is separator without its redundant vertices, and the edges from
// it to the smallest component that it separates.
func newSeparatorRefusal(g *model.Graph, k int, separator []int) *construct.Refusal {
	component := findSmallestComponent(g, separator)
	for i := len(separator) - 1; i >= 0; i-- {
		reduced := slices.Delete(slices.Clone(separator), i, i+1)
		if smallest := findSmallestComponent(g, reduced); smallest != nil {
			separator, component = reduced, smallest
		}
	}
	description := "vertex " + FormatVertices(g, component)
	if len(component) > 1 {
		description = fmt.Sprintf("%s (%s)", english.FormatCount(len(component), "vertex"),
			FormatVertices(g, component))
	}
	if len(separator) == 0 {
		reason := fmt.Sprintf("not %d-connected: no path leads from %s to the rest", k, description)
		return &construct.Refusal{Reason: reason, Vertices: component}
	}
	noun, inComponent := "vertices", make([]bool, g.Order())
	if len(separator) == 1 {
		noun = "vertex"
	}
	for _, v := range component {
		inComponent[v] = true
	}
	refusal := &construct.Refusal{
		Reason: fmt.Sprintf("not %d-connected: removing %s %s cuts off %s", k, noun, FormatVertices(g, separator),
			description),
		Vertices: separator,
	}
	for i, e := range g.Edges() {
		if inComponent[e.Source] != inComponent[e.Target] {
			refusal.Edges = append(refusal.Edges, i)
		}
	}
	return refusal
}

// findSmallestComponent deletes the vertices in removed from g and returns the smallest remaining component, or nil if
// the remainder is connected.
func findSmallestComponent(g *model.Graph, removed []int) (smallest []int) {
	depth := graphalg.NewDepths(g)
	for _, v := range removed {
		depth[v] = 0 // excludes v from the searches
	}
	order := make([]int, 0, g.Order())
	for v := range depth {
		if depth[v] == graphalg.Unreached {
			start := len(order)
			order = graphalg.BreadthFirst(g, v, depth, order)
			if smallest == nil || len(order)-start < len(smallest) {
				smallest = order[start:]
			}
		}
	}
	if len(smallest) == len(order) {
		return nil
	}
	return smallest
}

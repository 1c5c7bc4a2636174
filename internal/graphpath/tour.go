// Package graphpath finds a short cycle through given vertices of a drawing, for a user to highlight.
package graphpath

import (
	"errors"
	"fmt"
	"slices"

	"grid3d/model"
)

// FindCycle returns the edges of a cycle that visits waypoints in order. For one waypoint it is a shortest such cycle.
// For more it is greedy: consecutive waypoints are joined by shortest paths that avoid the earlier paths, so a cycle
// that needs a longer path may be missed.
func FindCycle(d *model.Drawing, waypoints []int) (edges []int, err error) {
	if len(waypoints) > 1 && waypoints[0] == waypoints[len(waypoints)-1] {
		waypoints = waypoints[:len(waypoints)-1]
	}
	if len(waypoints) == 0 {
		return nil, errors.New("a cycle needs a vertex to pass through")
	}
	g := newGraph(d)
	for i, v := range waypoints {
		if slices.Contains(waypoints[:i], v) {
			return nil, fmt.Errorf("a cycle cannot visit %q twice", d.Vertices[v].Name())
		}
		edges = g.shortestCycleThrough(v)
		if edges == nil {
			return nil, fmt.Errorf("%q is on no cycle", d.Vertices[v].Name())
		}
	}
	if len(waypoints) == 1 {
		return edges, nil
	}
	for first := range waypoints { // try each rotation, since an earlier path can block a later one
		if edges := g.connectWaypoints(slices.Concat(waypoints[first:], waypoints[:first])); edges != nil {
			return edges, nil
		}
	}
	return nil, errors.New("shortest paths join these vertices in no cycle; try another order, or other vertices")
}

type graph struct {
	edges    []model.Route
	incident [][]int // the indices of the edges at each vertex
}

func newGraph(d *model.Drawing) graph {
	g := graph{d.Edges, make([][]int, len(d.Vertices))}
	for i, e := range d.Edges {
		g.incident[e.Source], g.incident[e.Target] = append(g.incident[e.Source], i), append(g.incident[e.Target], i)
	}
	return g
}

// treeNode is a vertex in a breadth-first tree: its parent edge, the first edge of its path from the root, and its
// depth.
type treeNode struct{ edge, branch, depth int }

// breadthFirst returns the breadth-first tree from root, using only the edges that canTraverse accepts.
func (g graph) breadthFirst(root int, canTraverse func(edge, to int) bool) map[int]treeNode {
	tree := map[int]treeNode{root: {model.None, model.None, 0}}
	for queue := []int{root}; len(queue) > 0; queue = queue[1:] {
		v := queue[0]
		for _, e := range g.incident[v] {
			w := g.edges[e].Other(v)
			if _, seen := tree[w]; seen || !canTraverse(e, w) {
				continue
			}
			next := treeNode{e, tree[v].branch, tree[v].depth + 1}
			if v == root {
				next.branch = e
			}
			tree[w], queue = next, append(queue, w)
		}
	}
	return tree
}

// pathToRoot returns the edges from v to the root of tree.
func (g graph) pathToRoot(tree map[int]treeNode, v int) (edges []int) {
	for tree[v].depth > 0 {
		e := tree[v].edge
		edges, v = append(edges, e), g.edges[e].Other(v)
	}
	return edges
}

// shortestCycleThrough returns a shortest cycle through v, or nil if there is none. It is closed by the shallowest edge
// between two branches of the breadth-first tree from v.
func (g graph) shortestCycleThrough(v int) []int {
	tree := g.breadthFirst(v, func(int, int) bool { return true })
	closingEdge, minDepthSum := model.None, len(g.incident)
	for i, e := range g.edges {
		a, b := tree[e.Source], tree[e.Target]
		if a.branch != b.branch && a.edge != i && b.edge != i && a.depth+b.depth < minDepthSum {
			closingEdge, minDepthSum = i, a.depth+b.depth
		}
	}
	if closingEdge == model.None {
		return nil
	}
	e := g.edges[closingEdge]
	return slices.Concat(g.pathToRoot(tree, e.Source), []int{closingEdge}, g.pathToRoot(tree, e.Target))
}

// connectWaypoints joins consecutive waypoints by internally disjoint shortest paths. It returns nil if one pair has no
// path.
func (g graph) connectWaypoints(waypoints []int) (edges []int) {
	visited, used := make([]bool, len(g.incident)), make([]bool, len(g.edges))
	for _, v := range waypoints {
		visited[v] = true
	}
	for i, from := range waypoints {
		target := waypoints[(i+1)%len(waypoints)]
		tree := g.breadthFirst(from, func(edge, to int) bool { return !used[edge] && (to == target || !visited[to]) })
		path := g.pathToRoot(tree, target)
		if path == nil {
			return nil
		}
		for _, e := range path {
			used[e], visited[g.edges[e].Source], visited[g.edges[e].Target] = true, true, true
		}
		edges = append(edges, path...)
	}
	return edges
}

package model

import (
	"cmp"
	"slices"
	"strconv"

	"gonum.org/v1/gonum/graph"
	"gonum.org/v1/gonum/graph/iterator"
	"gonum.org/v1/gonum/graph/simple"
)

// Gonum returns g as an undirected gonum graph whose node ids are the vertex indices. Nothing is copied.
func (g *Graph) Gonum() graph.Undirected { return gonumView{g} }

// FromGonum copies a gonum graph. Vertices are ordered by node id, and their ids are the node ids in decimal. The edges
// of a graph.Directed keep their direction.
func FromGonum(source graph.Graph) *Graph {
	direction := Undirected
	if _, directed := source.(graph.Directed); directed {
		direction = Forward
	}
	var b Builder
	vertex := func(node graph.Node) int { return b.Vertex(strconv.FormatInt(node.ID(), 10)) }
	nodes := sortedNodes(source.Nodes())
	for _, node := range nodes {
		vertex(node)
	}
	for u, node := range nodes {
		for _, next := range sortedNodes(source.From(node.ID())) {
			if v := vertex(next); direction == Forward || u < v {
				b.AddEdge(Edge{Source: u, Target: v, Direction: direction})
			}
		}
	}
	g, _ := b.Graph()
	return g
}

func sortedNodes(nodes graph.Nodes) []graph.Node {
	list := graph.NodesOf(nodes)
	slices.SortFunc(list, func(a, b graph.Node) int { return cmp.Compare(a.ID(), b.ID()) })
	return list
}

type gonumView struct{ g *Graph }

func (v gonumView) hasNode(id int64) bool { return id >= 0 && id < int64(v.g.Order()) }

func (v gonumView) Node(id int64) graph.Node {
	if !v.hasNode(id) {
		return nil
	}
	return simple.Node(id)
}

func (v gonumView) Nodes() graph.Nodes {
	if v.g.Order() == 0 {
		return graph.Empty
	}
	return iterator.NewImplicitNodes(0, v.g.Order(), func(id int) graph.Node { return simple.Node(id) })
}

func (v gonumView) From(id int64) graph.Nodes {
	if !v.hasNode(id) || v.g.Degree(int(id)) == 0 {
		return graph.Empty
	}
	neighbours := v.g.Neighbours(int(id))
	nodes := make([]graph.Node, len(neighbours))
	for i, w := range neighbours {
		nodes[i] = simple.Node(w)
	}
	return iterator.NewOrderedNodes(nodes)
}

func (v gonumView) HasEdgeBetween(x, y int64) bool {
	return v.hasNode(x) && v.hasNode(y) && v.g.Adjacent(int(x), int(y))
}

func (v gonumView) Edge(x, y int64) graph.Edge { return v.EdgeBetween(x, y) }

func (v gonumView) EdgeBetween(x, y int64) graph.Edge {
	if !v.HasEdgeBetween(x, y) {
		return nil
	}
	return simple.Edge{F: simple.Node(x), T: simple.Node(y)}
}

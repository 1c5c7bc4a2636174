// Package seriesparallel recognises series-parallel graphs, builds their SPQ-trees, and finds poles that make them
// flat. Every operation takes O(n + m) time, including the search for an obstruction.
package seriesparallel

import (
	"context"
	"slices"

	"grid3d/internal/budget"
	"grid3d/model"
)

// Kind is the type of a node of an SPQ-tree.
type Kind uint8

// The kinds of node.
const (
	Q Kind = iota // a single edge
	S             // children in series, in order from source to sink; none is an S-node
	P             // children in parallel; none is a P-node
)

// Node represents the subgraph between two poles.
type Node struct {
	Kind         Kind
	Source, Sink int32
	First, End   int32 // the children are Tree[First:End]
}

// Tree is an SPQ-tree. Its nodes are in breadth-first order from the root, from left to right.
type Tree []Node

// Children returns the children of node.
func (t Tree) Children(node Node) []Node { return t[node.First:node.End] }

// IsPath reports whether node is an S*-node: a series of single edges.
func (t Tree) IsPath(node Node) bool {
	return node.Kind == S && !slices.ContainsFunc(t.Children(node), func(child Node) bool { return child.Kind != Q })
}

// FindPath returns the vertices of one path through node, from its source to its sink.
func (t Tree) FindPath(node Node) []int {
	path := []int{int(node.Source)}
	for stack := []Node{node}; len(stack) > 0; {
		node, stack = stack[len(stack)-1], stack[:len(stack)-1]
		switch node.Kind {
		case Q:
			path = append(path, int(node.Sink))
		case P:
			stack = append(stack, t[node.First])
		case S:
			for _, child := range slices.Backward(t.Children(node)) {
				stack = append(stack, child)
			}
		}
	}
	return path
}

// DecomposeChains partitions the edges of g into chains of blocks (biconnected components), and returns an SPQ-tree for
// each chain. That is possible unless g contains a subdivided K_4, which is then returned as an *Obstruction.
func DecomposeChains(ctx context.Context, g *model.Graph) ([]Tree, error) {
	r := newReducer(g)
	if err := r.checkK4Free(ctx, g); err != nil {
		return nil, err
	}
	return r.buildTrees(ctx, r.pendants)
}

// splitSubgraph returns the two operands of p. For a series composition, first is the one at p.from.
func (r *reducer) splitSubgraph(p orientedSubgraph) (first, second orientedSubgraph) {
	switch parent := r.compositions[p.subgraph>>2]; {
	case p.subgraph.kind() == P:
		return orientedSubgraph{parent.left, p.from, p.to}, orientedSubgraph{parent.right, p.from, p.to}
	case parent.leftEnd == p.from:
		return orientedSubgraph{parent.left, p.from, parent.middle}, orientedSubgraph{parent.right, parent.middle, p.to}
	default:
		return orientedSubgraph{parent.right, p.from, parent.middle}, orientedSubgraph{parent.left, parent.middle, p.to}
	}
}

// buildTrees expands each of roots into its SPQ-tree.
func (r *reducer) buildTrees(ctx context.Context, roots []orientedSubgraph) ([]Tree, error) {
	trees := make([]Tree, len(roots))
	nodes := make([]Node, 0, 2*len(r.compositions)+len(roots))
	// Until a node is expanded, First holds its subgraphRef.
	newUnexpandedNode := func(p orientedSubgraph) Node {
		return Node{Kind: p.subgraph.kind(), Source: p.from, Sink: p.to, First: int32(p.subgraph)}
	}
	var stack []orientedSubgraph
	for t, root := range roots {
		base := len(nodes)
		nodes = append(nodes, newUnexpandedNode(root))
		for i := base; i < len(nodes); i++ {
			if i%(1<<14) == 0 && budget.Poll(ctx) != nil {
				return nil, budget.Poll(ctx)
			}
			node, first := nodes[i], len(nodes)
			if node.Kind != Q {
				stack = append(stack, orientedSubgraph{subgraphRef(node.First), node.Source, node.Sink})
			}
			for len(stack) > 0 {
				p := stack[len(stack)-1]
				stack = stack[:len(stack)-1]
				if p.subgraph.kind() == node.Kind {
					firstHalf, secondHalf := r.splitSubgraph(p)
					stack = append(stack, secondHalf, firstHalf)
				} else {
					nodes = append(nodes, newUnexpandedNode(p))
				}
			}
			nodes[i].First, nodes[i].End = int32(first-base), int32(len(nodes)-base)
		}
		trees[t] = slices.Clip(nodes[base:])
	}
	return trees, nil
}

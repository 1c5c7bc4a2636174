// Package community partitions a graph into communities by maximising modularity, and tests whether they are
// significant.
package community

import (
	"cmp"
	"context"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/graph"
	gonumcommunity "gonum.org/v1/gonum/graph/community"
	"gonum.org/v1/gonum/graph/iterator"
	"gonum.org/v1/gonum/graph/simple"

	"grid3d/algos/internal/theory/graphalg"
	"grid3d/internal/budget"
	"grid3d/model"
)

// maxGonumOrder is the largest graph that is passed to gonum's Louvain, which evaluates a move in time linear in the
// size of the target community, and so takes quadratic time overall.
const maxGonumOrder = 500

// seed is fixed, so that every drawing of a graph has the same communities.
const seed = 1

// Detect returns the community of each vertex of g by the Louvain method (Blondel et al. 2008), with the weights of
// [model.Graph.EdgeWeights]. It ignores an edge whose weight is not positive. The communities are numbered from 0, in
// order of decreasing size. The result does not depend on the order of the edges.
func Detect(ctx context.Context, g *model.Graph) ([]int, error) {
	weights, _ := g.EdgeWeights()
	return partition(ctx, newWeightedGraph(g, weights))
}

// partition contracts input to at most maxGonumOrder vertices with Louvain levels that take linear time for each sweep,
// and leaves the remaining levels to gonum. It then refines the result by moving single vertices of the input.
func partition(ctx context.Context, input weightedGraph) ([]int, error) {
	g, random := input, rand.New(rand.NewPCG(seed, 0))
	communities := graphalg.Identity(len(g.arcs))
	for isFinal := false; !isFinal; {
		var level []int
		if isFinal = len(g.arcs) <= maxGonumOrder; isFinal {
			level = modularise(ctx, g, random)
		} else {
			level = graphalg.Identity(len(g.arcs))
			moveVertices(ctx, g, level, random)
		}
		if err := budget.Poll(ctx); err != nil {
			return nil, err
		}
		count := renumberBySize(level)
		for v, c := range communities {
			communities[v] = level[c]
		}
		if isFinal = isFinal || count == len(level); !isFinal {
			g = g.contract(ctx, level, count)
		}
	}
	moveVertices(ctx, input, communities, random)
	renumberBySize(communities)
	return communities, budget.Poll(ctx)
}

// modularise returns the communities of g from gonum's Louvain. That ignores the loops of its input, so each loop
// becomes an edge to a new leaf, which always ends in its neighbour's community.
func modularise(ctx context.Context, g weightedGraph, random *rand.Rand) []int {
	order, input := len(g.arcs), simple.NewWeightedUndirectedGraph(0, 0)
	for v := range order {
		input.AddNode(simple.Node(v))
	}
	for v, arcs := range g.arcs {
		for _, a := range arcs {
			if a.target == v {
				a = arc{order + v, a.weight / 2}
			}
			input.SetWeightedEdge(simple.WeightedEdge{F: simple.Node(v), T: simple.Node(a.target), W: a.weight})
		}
	}
	communities := make([]int, order)
	reduced := gonumcommunity.Modularize(sortedGraph{input}, 1, yieldingSource{ctx, random})
	for _, members := range reduced.Communities() {
		members = slices.DeleteFunc(members, func(n graph.Node) bool { return n.ID() >= int64(order) })
		for _, member := range members {
			communities[member.ID()] = int(members[0].ID())
		}
	}
	return communities
}

// sortedGraph lists neighbours by id, so that gonum's floating-point sums do not depend on the order of a map.
type sortedGraph struct {
	*simple.WeightedUndirectedGraph
}

func (g sortedGraph) From(id int64) graph.Nodes {
	nodes := graph.NodesOf(g.WeightedUndirectedGraph.From(id))
	slices.SortFunc(nodes, func(a, b graph.Node) int { return cmp.Compare(a.ID(), b.ID()) })
	return iterator.NewOrderedNodes(nodes)
}

// yieldingSource yields to the browser whenever gonum shuffles its vertices, which is before every sweep.
type yieldingSource struct {
	ctx    context.Context
	source rand.Source
}

func (s yieldingSource) Uint64() uint64 {
	_ = budget.Poll(s.ctx) // gonum cannot be cancelled; partition returns the error afterwards
	return s.source.Uint64()
}

// renumberBySize renumbers communities, whose values are below its length, by decreasing size and then by first vertex.
// It returns their count.
func renumberBySize(communities []int) (count int) {
	sizes := make([]int, len(communities))
	var used []int
	for _, c := range communities {
		if sizes[c]++; sizes[c] == 1 {
			used = append(used, c)
		}
	}
	slices.SortStableFunc(used, func(a, b int) int { return sizes[b] - sizes[a] })
	ranks := make([]int, len(communities))
	for rank, c := range used {
		ranks[c] = rank
	}
	for v, c := range communities {
		communities[v] = ranks[c]
	}
	return len(used)
}

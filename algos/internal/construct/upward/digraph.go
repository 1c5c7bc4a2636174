package upward

import (
	"context"
	"iter"
	"slices"

	"grid3d/algos/internal/theory/graphalg"
	"grid3d/internal/budget"
	"grid3d/model"
)

// digraph is a graph with adjacency lists of its Forward arcs. Undirected and two-way edges are not in the lists.
type digraph struct {
	*model.Graph
	predecessors, successors [][]int // by vertex
}

func newDigraph(g *model.Graph) digraph {
	// All the lists share one buffer, with Degree(v) elements for each vertex v, predecessors first.
	n := g.Order()
	d, buffer := digraph{g, make([][]int, n), make([][]int, n)}, make([]int, 2*g.Size())
	inDegree := make([]int, n)
	for _, e := range g.Edges() {
		if e.Direction == model.Forward {
			inDegree[e.Target]++
		}
	}
	for v := range n {
		d.predecessors[v], d.successors[v], buffer = buffer[:0], buffer[inDegree[v]:inDegree[v]], buffer[g.Degree(v):]
	}
	for _, e := range g.Edges() {
		if e.Direction == model.Forward {
			d.predecessors[e.Target] = append(d.predecessors[e.Target], e.Source)
			d.successors[e.Source] = append(d.successors[e.Source], e.Target)
		}
	}
	return d
}

// reversed returns d with predecessors and successors swapped. The edges of d.Graph are unchanged.
func (d digraph) reversed() digraph { return digraph{d.Graph, d.successors, d.predecessors} }

// dfsPostorder returns the postorder of a depth-first search along predecessors, with roots taken in the order
// preferred. The result is topological if there is no directed cycle, and otherwise only arcs on cycles point
// backwards. It takes O(n + m) time.
func (d digraph) dfsPostorder(preferred []int) []int {
	order := make([]int, 0, d.Order())
	discovered, nextIndex := make([]bool, d.Order()), make([]int, d.Order())
	var stack []int
	push := func(v int) {
		if !discovered[v] {
			discovered[v], stack = true, append(stack, v)
		}
	}
	for _, root := range preferred {
		for push(root); len(stack) > 0; {
			if v := stack[len(stack)-1]; nextIndex[v] < len(d.predecessors[v]) {
				nextIndex[v]++
				push(d.predecessors[v][nextIndex[v]-1])
			} else {
				order, stack = append(order, v), stack[:len(stack)-1]
			}
		}
	}
	return order
}

// sortByDepth returns a topological order of a DAG by depth, the length of the longest path to a vertex, and the depths
// (Kahn's algorithm). gonum's topo.Sort gives no depths, and its depth-first order would change the drawings.
func (d digraph) sortByDepth() (order, depth []int) {
	inDegree, depth := make([]int, d.Order()), make([]int, d.Order())
	for v := range inDegree {
		inDegree[v] = len(d.predecessors[v])
		if inDegree[v] == 0 {
			order = append(order, v)
		}
	}
	for next := 0; next < len(order); next++ {
		for _, w := range d.successors[order[next]] {
			inDegree[w]--
			if inDegree[w] == 0 {
				order, depth[w] = append(order, w), depth[order[next]]+1
			}
		}
	}
	return order, depth
}

// topologicalOrders yields a few named topological orders of a DAG; fewer if the DAG is large or ctx is cancelled.
func (d digraph) topologicalOrders(ctx context.Context) iter.Seq2[string, []int] {
	const maxSizeForAllOrders = 200_000 // vertices plus edges
	reverse := func(order []int) []int {
		slices.Reverse(order)
		return order
	}
	return func(yield func(string, []int) bool) {
		fromSources, _ := d.sortByDepth()
		fromSinks, _ := d.reversed().sortByDepth()
		if !yield("layers from the sources", fromSources) || !yield("layers from the sinks", reverse(fromSinks)) {
			return
		}
		for name, preferred := range graphalg.CandidateOrders(d.Graph) {
			if budget.Poll(ctx) != nil || !yield(name, d.dfsPostorder(preferred)) {
				return
			}
			if !yield(name, reverse(d.reversed().dfsPostorder(preferred))) || d.Order()+d.Size() > maxSizeForAllOrders {
				return
			}
		}
	}
}

package upward

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"grid3d/algos/internal/construct"
	"grid3d/algos/internal/theory/graphalg"
	"grid3d/internal/english"
	"grid3d/model"
)

const (
	orientKey  = "orient"
	orientHint = `the option "Orient the edges" (--set orient=true)`
)

// checkDAG returns a refusal if g has a directed cycle or an undirected edge, and otherwise nil.
func checkDAG(g *model.Graph) error {
	if cycle := findDirectedCycle(g); cycle != nil {
		return newCycleRefusal(g, cycle)
	}
	var undirected []int
	for i, e := range g.Edges() {
		if e.Direction == model.Undirected {
			undirected = append(undirected, i)
		}
	}
	if len(undirected) == 0 {
		return nil
	}
	refusal := construct.NewNotApplicableError(
		"not directed: an upward drawing needs arcs, but the graph has %s; use %s to give "+
			"directions that make no cycle", english.FormatCount(len(undirected), "undirected edge"), orientHint)
	if len(undirected) < g.Size() { // highlighting every edge would be uninformative
		refusal.Edges = undirected
	}
	return refusal
}

// findDirectedCycle returns the vertices of a short directed cycle in order, or nil. It takes O(n + m) time. gonum's
// topo.DirectedCyclesIn lists every cycle, and there can be exponentially many.
func findDirectedCycle(g *model.Graph) []int {
	d := newDigraph(g)
	rank := graphalg.Ranks(d.dfsPostorder(graphalg.Identity(g.Order())))
	for _, e := range g.Edges() {
		if e.Direction == model.Bidirectional {
			return []int{e.Source, e.Target}
		}
		if e.Direction == model.Forward && rank[e.Source] > rank[e.Target] {
			return d.findShortestPath(e.Target, e.Source)
		}
	}
	return nil
}

// findShortestPath returns the vertices of a shortest directed path between from and to. Such a path must exist.
func (d digraph) findShortestPath(from, to int) []int {
	next := slices.Repeat([]int{model.None}, d.Order())
	next[to] = to
	for queue := []int{to}; next[from] == model.None; queue = queue[1:] {
		for _, w := range d.predecessors[queue[0]] {
			if next[w] == model.None {
				next[w], queue = queue[0], append(queue, w)
			}
		}
	}
	path := []int{from}
	for v := from; v != to; v = next[v] {
		path = append(path, next[v])
	}
	return path
}

func newCycleRefusal(g *model.Graph, cycle []int) *construct.Refusal {
	const maxNameCount = 30
	minIndex := slices.Index(cycle, slices.Min(cycle))
	cycle = slices.Concat(cycle[minIndex:], cycle[:minIndex])
	var names []string
	for _, v := range cycle[:min(len(cycle), maxNameCount)] {
		names = append(names, g.Name(v))
	}
	if len(cycle) > maxNameCount {
		names = append(names, fmt.Sprintf("(%d more)", len(cycle)-maxNameCount))
	}
	refusal := construct.NewNotApplicableError(
		"not acyclic: the directed cycle %s → %s cannot rise all the way round; use %s to "+
			"reverse some arcs", strings.Join(names, " → "), names[0], orientHint)
	refusal.Vertices = cycle
	next := slices.Repeat([]int{model.None}, g.Order())
	for i, v := range cycle {
		next[v] = cycle[(i+1)%len(cycle)]
	}
	for i, e := range g.Edges() {
		if next[e.Source] == e.Target {
			refusal.Edges = append(refusal.Edges, i)
		}
	}
	return refusal
}

// orientEdges directs every edge along one vertex order, and returns notes that count the changes. Only arcs on
// directed cycles are reversed. A minimum feedback arc set is NP-hard to find, so it takes the best of three
// depth-first searches.
func orientEdges(g *model.Graph) (dag *model.Graph, notes []string) {
	d, peripheralOrder := newDigraph(g), graphalg.PeripheralOrder(g)
	sinksFirst := slices.Clone(peripheralOrder)
	slices.SortStableFunc(sinksFirst, func(u, v int) int {
		return len(d.successors[u]) - len(d.predecessors[u]) - (len(d.successors[v]) - len(d.predecessors[v]))
	})
	var rank []int
	reversedCount := math.MaxInt
	for _, preferred := range [][]int{peripheralOrder, graphalg.Identity(g.Order()), sinksFirst} {
		candidate, backwardCount := graphalg.Ranks(d.dfsPostorder(preferred)), 0
		for _, e := range g.Edges() {
			if e.Direction == model.Forward && candidate[e.Source] > candidate[e.Target] {
				backwardCount++
			}
		}
		if backwardCount < reversedCount {
			rank, reversedCount = candidate, backwardCount
		}
	}
	arcs := make([]model.Edge, g.Size())
	var countByDirection [model.Bidirectional + 1]int
	for i, e := range g.Edges() {
		countByDirection[e.Direction]++
		if rank[e.Source] > rank[e.Target] {
			e.Source, e.Target = e.Target, e.Source
		}
		arcs[i] = model.Edge{Source: e.Source, Target: e.Target, Direction: model.Forward}
	}
	addNote := func(format string, count int, noun string) {
		if count > 0 {
			notes = append(notes, fmt.Sprintf(format, english.FormatCount(count, noun)))
		}
	}
	addNote("gave a direction to %s", countByDirection[model.Undirected], "undirected edge")
	addNote("kept one direction of %s that ran both ways", countByDirection[model.Bidirectional], "edge")
	addNote("reversed %s to break the directed cycles", reversedCount, "arc")
	return g.WithEdges(arcs), notes
}

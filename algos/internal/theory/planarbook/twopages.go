package planarbook

import (
	"context"
	"math/rand/v2"
	"slices"

	"grid3d/algos/internal/theory/planarity"
	"grid3d/internal/budget"
	"grid3d/model"
)

// A step of the search is the move of one vertex within a path.
const (
	stepsPerVertexPair   = 200 // limits one attempt on a small graph
	maxStepsPerAttempt   = 40_000_000
	stepsPerRotation     = 16 // in addition to the vertices that it moves
	stepsPerFaceMove     = 8
	attemptCount         = 6
	maxSearchVertexCount = 20_000
)

// FindTwoPages searches for a book embedding of t.Graph in two pages. One exists if and only if t has a Hamiltonian
// cycle: the cycle is the spine, and its two sides are the pages. That is NP-complete, so the attempts, which alternate
// between two heuristics, have a step limit, and ok = false proves nothing.
func FindTwoPages(ctx context.Context, t planarity.Triangulation, seed uint64) (l model.OrderedLayout, ok bool) {
	n := t.Order()
	if n > maxSearchVertexCount {
		return l, false
	}
	rng := rand.New(rand.NewPCG(seed, 2))
	for attempt := range attemptCount {
		steps := budget.New(ctx, int64(min(stepsPerVertexPair*n*n, maxStepsPerAttempt)))
		var order []int
		if attempt%2 == 0 {
			order = findCycleByRotation(t.Graph, steps, rng)
		} else {
			order = findCycleByInsertion(t, steps, rng)
		}
		if order != nil {
			return model.OrderedLayout{Order: order, PartOf: assignSides(t, order)}, true
		}
		if budget.Poll(ctx) != nil {
			break
		}
	}
	return l, false
}

// assignSides returns, for each edge of t, the side of the Hamiltonian cycle on which it lies: 0 or 1.
func assignSides(t planarity.Triangulation, cycle []int) []int {
	sides := make([]int, t.Graph.Size())
	for i, v := range cycle {
		previous, next := cycle[(i+len(cycle)-1)%len(cycle)], cycle[(i+1)%len(cycle)]
		for d := range t.Rotation(v) {
			if t.Head(d) != next {
				continue
			}
			for d = t.NextAroundVertex(d); t.Head(d) != previous; d = t.NextAroundVertex(d) {
				sides[d/2] = 1
			}
		}
	}
	return sides
}

// findCycleByRotation returns the vertices of g in the order of a cycle, or nil once steps is exhausted. It extends a
// path greedily, and where that is impossible applies a random Pósa rotation: the last vertex is joined to a neighbour
// on the path, and the part after that neighbour is reversed.
func findCycleByRotation(g *model.Graph, steps *budget.Budget, rng *rand.Rand) []int {
	const rotationsPerReversal = 32 // on average; a reversal of the whole path makes its other end the active one
	n := g.Order()
	path, index, unvisitedDegree := make([]int, 0, n), slices.Repeat([]int{model.None}, n), make([]int, n)
	for v := range n {
		unvisitedDegree[v] = g.Degree(v)
	}
	extendPath := func(v int) {
		index[v], path = len(path), append(path, v)
		for _, w := range g.Neighbours(v) {
			unvisitedDegree[w]--
		}
	}
	extendPath(rng.IntN(n))
	for steps.TrySpend(stepsPerRotation) {
		last := path[len(path)-1]
		neighbours := g.Neighbours(last)
		if unvisitedDegree[last] > 0 {
			best := model.None // Warnsdorff's rule: the neighbour with the fewest unvisited neighbours
			for _, w := range neighbours {
				if index[w] == model.None && (best == model.None || unvisitedDegree[w] < unvisitedDegree[best]) {
					best = w
				}
			}
			steps.Spend(len(neighbours))
			extendPath(best)
			continue
		}
		if len(path) == n && g.Adjacent(last, path[0]) {
			return path
		}
		from := 0
		if rng.IntN(rotationsPerReversal) > 0 {
			from = index[neighbours[rng.IntN(len(neighbours))]] + 1
		}
		slices.Reverse(path[from:])
		for i := from; i < len(path); i++ {
			index[path[i]] = i
		}
		steps.Spend(len(path) - from)
	}
	return nil
}

// findCycleByInsertion is like findCycleByRotation, but grows a cycle, which suits deeply nested graphs. Each move
// takes a random face on an edge of the cycle. If its third vertex is off the cycle, it is inserted; if the face has
// two edges on the cycle, the vertex between them may be removed.
func findCycleByInsertion(t planarity.Triangulation, steps *budget.Budget, rng *rand.Rand) []int {
	const movesPerRemoval = 100 // on average, of those that could remove a vertex
	n := t.Order()
	outgoing := slices.Repeat([]planarity.Dart{model.None}, n) // by vertex: its dart along the cycle
	for d := range t.Face(planarity.Dart(rng.IntN(int(t.DartCount())))) {
		outgoing[t.Tail(d)] = d
	}
	for length := 3; length < n; {
		if !steps.TrySpend(stepsPerFaceMove) {
			return nil
		}
		u := rng.IntN(n)
		d := outgoing[u]
		if d == model.None {
			continue
		}
		toApex, fromApex := t.NextAroundVertex(d), t.PrevAroundVertex(d.Twin()).Twin()
		if rng.IntN(2) == 0 {
			toApex, fromApex = t.PrevAroundVertex(d), t.NextAroundVertex(d.Twin()).Twin()
		}
		if v, apex := t.Head(d), t.Head(toApex); outgoing[apex] == model.None {
			outgoing[u], outgoing[apex], length = toApex, fromApex, length+1
		} else if outgoing[v] == fromApex.Twin() && length > 3 && rng.IntN(movesPerRemoval) == 0 {
			outgoing[u], outgoing[v], length = toApex, model.None, length-1
		}
	}
	cycle := make([]int, n)
	for i := 1; i < n; i++ {
		cycle[i] = t.Head(outgoing[cycle[i-1]])
	}
	return cycle
}

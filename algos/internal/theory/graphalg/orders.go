package graphalg

import (
	"cmp"
	"iter"
	"slices"

	"grid3d/model"
)

// CandidateOrders yields named vertex orders that tend to keep edges short, each in O((n + m) log n) time, for
// constructions that accept any order. The caller owns each slice.
func CandidateOrders(g *model.Graph) iter.Seq2[string, []int] {
	return func(yield func(string, []int) bool) {
		if !yield("as given", Identity(g.Order())) {
			return
		}
		breadthFirst := PeripheralOrder(g)
		if !yield("breadth-first", slices.Clone(breadthFirst)) ||
			!yield("depth-first", DepthFirstOrder(g, breadthFirst)) {
			return
		}
		greedy := orderByGreedyCut(g, breadthFirst)
		_ = yield("least cut", slices.Clone(greedy)) &&
			yield("smoothed breadth-first", smoothOrder(g, breadthFirst)) &&
			yield("smoothed least cut", smoothOrder(g, greedy))
	}
}

// PeripheralOrder returns a breadth-first order of each component, rooted at a vertex that is farthest from the
// component's minimum vertex.
func PeripheralOrder(g *model.Graph) []int {
	depth, order := NewDepths(g), make([]int, 0, g.Order())
	for _, component := range Components(g) {
		order = BreadthFirst(g, component[len(component)-1], depth, order)
	}
	return order
}

// DepthFirstOrder returns the vertices in depth-first preorder. Roots and neighbours are visited in the order of
// priority, a permutation of all the vertices.
func DepthFirstOrder(g *model.Graph, priority []int) []int {
	rank, visited := Ranks(priority), make([]bool, g.Order())
	order := make([]int, 0, g.Order())
	stack := slices.Clone(priority)
	for slices.Reverse(stack); len(stack) > 0; {
		v := stack[len(stack)-1]
		stack = stack[:len(stack)-1]
		if visited[v] {
			continue
		}
		visited[v] = true
		order = append(order, v)
		start := len(stack)
		for _, w := range g.Neighbours(v) {
			if !visited[w] {
				stack = append(stack, w)
			}
		}
		slices.SortFunc(stack[start:], func(a, b int) int { return rank[b] - rank[a] })
	}
	return order
}

// orderByGreedyCut repeatedly appends the frontier vertex that minimises the number of edges between visited and
// unvisited vertices. Ties go to the most recently queued vertex. Each component starts at its first vertex in roots.
func orderByGreedyCut(g *model.Graph, roots []int) []int {
	order := make([]int, 0, g.Order())
	visited, visitedNeighbourCount := make([]bool, g.Order()), make([]int, g.Order())
	var queue vertexQueue
	for _, root := range roots {
		for queue.enqueue(queueEntry{vertex: root}); len(queue) > 0; {
			v := queue.dequeue()
			if visited[v] {
				continue
			}
			visited[v] = true
			order = append(order, v)
			for _, w := range g.Neighbours(v) {
				if !visited[w] {
					visitedNeighbourCount[w]++
					queue.enqueue(queueEntry{w, 2*visitedNeighbourCount[w] - g.Degree(w), len(order)})
				}
			}
		}
	}
	return order
}

// smoothOrder applies up to 30 rounds of the barycentre heuristic to order, in place, and returns it. A round sorts the
// vertices by the mean rank of their closed neighbourhoods.
func smoothOrder(g *model.Graph, order []int) []int {
	const maxRounds, maxTotalSteps, precision = 30, 1 << 21, 1 << 10
	mean := make([]int, len(order))
	for range min(maxRounds, 1+maxTotalSteps/(1+g.Order()+g.Size())) {
		rank := Ranks(order)
		for v, sum := range rank {
			for _, w := range g.Neighbours(v) {
				sum += rank[w]
			}
			mean[v] = sum * precision / (g.Degree(v) + 1)
		}
		slices.SortFunc(order, func(a, b int) int { return cmp.Or(mean[a]-mean[b], rank[a]-rank[b]) })
	}
	return order
}

// SmallestLastOrder orders the vertices so that none has more earlier neighbours than the degeneracy of g: Matula and
// Beck, "Smallest-last ordering and clustering and graph coloring algorithms", 1983. It takes O(n + m) time. gonum's
// topo.DegeneracyOrdering scans a bucket for each edge, which is quadratic on a grid.
func SmallestLastOrder(g *model.Graph) []int {
	order := make([]int, 0, g.Order())
	degree, degreeBuckets := make([]int, g.Order()), make([][]int, g.Order())
	for v := range degree {
		degree[v] = g.Degree(v)
		degreeBuckets[degree[v]] = append(degreeBuckets[degree[v]], v)
	}
	for minDegree := 0; len(order) < len(degree); {
		bucket := degreeBuckets[minDegree]
		if len(bucket) == 0 {
			minDegree++
			continue
		}
		v := bucket[len(bucket)-1]
		degreeBuckets[minDegree] = bucket[:len(bucket)-1]
		if degree[v] != minDegree {
			continue
		}
		degree[v] = model.None
		order = append(order, v)
		for _, w := range g.Neighbours(v) {
			if degree[w] != model.None {
				degree[w]--
				degreeBuckets[degree[w]] = append(degreeBuckets[degree[w]], w)
			}
		}
		minDegree = max(minDegree-1, 0)
	}
	slices.Reverse(order)
	return order
}

// sortByDegree returns the vertices of g by increasing degree, and by decreasing index within a degree.
func sortByDegree(g *model.Graph) []int {
	order := Identity(g.Order())
	slices.SortFunc(order, func(a, b int) int { return cmp.Or(g.Degree(a)-g.Degree(b), b-a) })
	return order
}

// Degeneracy returns the maximum over the subgraphs of g of the minimum degree, which is a lower bound on tree-width
// and path-width.
func Degeneracy(g *model.Graph) int {
	visited, maxBackDegree := make([]bool, g.Order()), 0
	for _, v := range SmallestLastOrder(g) {
		backDegree := 0
		for _, w := range g.Neighbours(v) {
			if visited[w] {
				backDegree++
			}
		}
		visited[v], maxBackDegree = true, max(maxBackDegree, backDegree)
	}
	return maxBackDegree
}

// FindLargeClique returns a large clique of g, which need not be maximum. It extends a clique greedily from each
// vertex, using the neighbours that precede the vertex in smallest-last order. For a clique of size k it takes O(km log
// n) time. gonum's topo.BronKerbosch enumerates all maximal cliques, of which there can be exponentially many.
func FindLargeClique(g *model.Graph) []int {
	order := SmallestLastOrder(g)
	rank := Ranks(order)
	var best, clique, candidates []int
	for _, v := range slices.Backward(order) {
		clique, candidates = append(clique[:0], v), candidates[:0]
		for _, w := range g.Neighbours(v) {
			if rank[w] < rank[v] {
				candidates = append(candidates, w)
			}
		}
		for len(candidates) > 0 && len(clique)+len(candidates) > len(best) {
			next := slices.MinFunc(candidates, func(a, b int) int { return rank[a] - rank[b] })
			clique = append(clique, next)
			candidates = slices.DeleteFunc(candidates, func(w int) bool { return !g.Adjacent(next, w) })
		}
		if len(clique) > len(best) {
			best = slices.Clone(clique)
		}
	}
	return best
}

package gen

import (
	"slices"

	"grid3d/model"
)

// edgeKey is an undirected edge, lower end first.
type edgeKey [2]int32

func newEdgeKey(u, v int) edgeKey { return edgeKey{int32(min(u, v)), int32(max(u, v))} }

// buildRandomGraph samples pairs until m are distinct. If m exceeds half of all pairs it samples the complement. O(m)
// expected. gonum's gen.Gnm would give other graphs for the same seeds.
func buildRandomGraph(args []int, g *generator) []model.Edge {
	n, m := args[0], args[1]
	if all := n * (n - 1) / 2; m > all/2 {
		return g.buildComplement(n, buildRandomGraph([]int{n, all - m}, g))
	}
	edges := g.takeBuffer()
	seen := make(map[edgeKey]bool, m)
	for len(edges) < m && g.canContinue() {
		u, v := g.IntN(n), g.IntN(n)
		if u != v && !seen[newEdgeKey(u, v)] {
			seen[newEdgeKey(u, v)] = true
			edges = append(edges, newEdge(min(u, v), max(u, v)))
		}
	}
	return edges
}

// buildRandomDAG orients a random graph along a random permutation, so that the ids do not reveal a topological order.
func buildRandomDAG(args []int, g *generator) []model.Edge {
	edges, order := buildRandomGraph(args, g), g.Perm(args[0])
	for i, e := range edges {
		edges[i] = model.Edge{Source: order[e.Source], Target: order[e.Target], Direction: model.Forward}
	}
	return edges
}

// swapsPerEdge is enough for buildRandomRegular to move nearly every edge.
const swapsPerEdge = 5

// buildRandomRegular randomises a circulant graph by double edge swaps. O(nd).
func buildRandomRegular(args []int, g *generator) (edges []model.Edge) {
	n, d := args[0], args[1]
	if 2*d >= n {
		return g.buildComplement(n, buildRandomRegular([]int{n, n - 1 - d}, g))
	}
	edges = g.takeBuffer()
	for v := 0; v < n && g.canContinue(); v++ {
		for step := 1; step <= d/2 && g.canContinue(); step++ {
			edges = append(edges, newEdge(v, (v+step)%n))
		}
		if d%2 == 1 && v < n/2 {
			edges = append(edges, newEdge(v, v+n/2))
		}
	}
	present := make(map[edgeKey]bool, len(edges))
	for i := 0; i < len(edges) && g.canContinue(); i++ {
		present[newEdgeKey(edges[i].Source, edges[i].Target)] = true
	}
	for i := 0; i < swapsPerEdge*len(edges) && g.canContinue(); i++ {
		e, f := &edges[g.IntN(len(edges))], &edges[g.IntN(len(edges))]
		if g.IntN(2) == 0 {
			f.Source, f.Target = f.Target, f.Source
		}
		first, second := newEdgeKey(e.Source, f.Target), newEdgeKey(f.Source, e.Target)
		if e.Source == f.Target || f.Source == e.Target || present[first] || present[second] {
			continue
		}
		delete(present, newEdgeKey(e.Source, e.Target))
		delete(present, newEdgeKey(f.Source, f.Target))
		present[first], present[second] = true, true
		e.Target, f.Target = f.Target, e.Target
	}
	return edges
}

func (g *generator) buildComplement(n int, edges []model.Edge) []model.Edge {
	excluded := model.NewGraph(n, edges)
	isExcluded := func(e model.Edge) bool { return !g.canContinue() || excluded.Adjacent(e.Source, e.Target) }
	return slices.DeleteFunc(buildComplete([]int{n}, g), isExcluded)
}

// buildRandomTree is uniform over labelled trees, up to the numbering: Algorithm 2 of Aldous, "The Random Walk
// Construction of Uniform Spanning Trees and Uniform Labelled Trees". O(n).
func buildRandomTree(args []int, g *generator) []model.Edge {
	edges := g.takeBuffer()
	for v := 1; v < args[0] && g.canContinue(); v++ {
		edges = append(edges, newEdge(min(g.IntN(args[0]), v-1), v))
	}
	return edges
}

func buildCaterpillar(args []int, g *generator) []model.Edge {
	edges := g.takeBuffer()
	spineEnd := 0
	for v := 1; v < args[0] && g.canContinue(); v++ {
		edges = append(edges, newEdge(spineEnd, v))
		if g.IntN(3) == 0 {
			spineEnd = v
		}
	}
	return edges
}

// buildKTree joins each new vertex to all but one member of an earlier clique of k + 1. O(nk).
func buildKTree(args []int, g *generator) []model.Edge {
	n, k := args[0], args[1]
	edges := buildComplete([]int{min(n, k+1)}, g)
	if n <= k+1 {
		return edges
	}
	cliques := make([]int, k+1, (n-k)*(k+1)) // concatenated, k + 1 vertices each
	for v := range cliques {
		cliques[v] = v
	}
	for v := k + 1; v < n && g.canContinue(); v++ {
		start := g.IntN(v-k) * (k + 1)
		skipped := g.IntN(k + 1)
		for i, u := range cliques[start : start+k+1] {
			if i != skipped {
				edges = append(edges, newEdge(u, v))
				cliques = append(cliques, u)
			}
		}
		cliques = append(cliques, v)
	}
	return edges
}

// buildOuterplanar joins each new vertex to both ends of a random side of the current polygon.
func buildOuterplanar(args []int, g *generator) []model.Edge {
	n := args[0]
	edges := buildComplete([]int{min(n, 3)}, g)
	sides := slices.Clone(edges)
	for v := 3; v < n && g.canContinue(); v++ {
		side := &sides[g.IntN(len(sides))]
		left, right := newEdge(side.Source, v), newEdge(side.Target, v)
		edges = append(edges, left, right)
		*side = left
		sides = append(sides, right)
	}
	return edges
}

// buildHalin starts from a star with three leaves, and repeatedly gives a random leaf two children or an adjacent
// sibling.
func buildHalin(args []int, g *generator) []model.Edge {
	n := args[0]
	type leaf struct{ vertex, parent, next int } // next indexes leaves, in the order of the cycle
	leaves := []leaf{{1, 0, 1}, {2, 0, 2}, {3, 0, 0}}
	edges := []model.Edge{newEdge(0, 1), newEdge(0, 2), newEdge(0, 3)}
	for v := 4; v < n && g.canContinue(); v++ {
		chosen := &leaves[g.IntN(len(leaves))]
		if v+1 < n && g.IntN(4) > 0 {
			edges = append(edges, newEdge(chosen.vertex, v))
			chosen.vertex, chosen.parent = v, chosen.vertex
			v++
		}
		edges = append(edges, newEdge(chosen.parent, v))
		sibling := leaf{v, chosen.parent, chosen.next}
		chosen.next = len(leaves)
		leaves = append(leaves, sibling)
	}
	for _, l := range leaves {
		edges = append(edges, newEdge(l.vertex, leaves[l.next].vertex))
	}
	return edges
}

// buildSeriesParallel repeatedly subdivides a random edge, or adds a parallel path of two edges. Edges run from pole 0
// towards pole 1.
func buildSeriesParallel(args []int, g *generator) []model.Edge {
	edges := []model.Edge{newEdge(0, 1)}
	for v := 2; v < args[0] && g.canContinue(); v++ {
		i := g.IntN(len(edges))
		old := edges[i]
		if g.IntN(2) == 0 {
			edges[i].Target = v
		} else {
			edges = append(edges, newEdge(old.Source, v))
		}
		edges = append(edges, newEdge(v, old.Target))
	}
	return edges
}

// minNestingDepth is the depth to which buildFlatSeriesParallel nests before it chooses edges at random. That takes at
// most 65 vertices.
const minNestingDepth = 7

// buildFlatSeriesParallel replaces edges by bundles of parallel paths. The first and last edge of a path in a bundle
// are never replaced, which is what flat means in Di Giacomo, "Drawing Series-Parallel Graphs on Restricted Integer 3D
// Grids". Edges run from pole 0 towards pole 1.
func buildFlatSeriesParallel(args []int, g *generator) []model.Edge {
	n, next := args[0], 2
	var fixed, replaceable []model.Edge
	addPath := func(ends model.Edge, innerCount int, inBundle bool) {
		innerCount = min(innerCount, n-next)
		from := ends.Source
		for i := range innerCount + 1 {
			to := ends.Target
			if i < innerCount {
				to = next
				next++
			}
			if inBundle && (i == 0 || i == innerCount) {
				fixed = append(fixed, newEdge(from, to))
			} else {
				replaceable = append(replaceable, newEdge(from, to))
			}
			from = to
		}
	}
	addPath(newEdge(0, 1), g.IntN(3), false)
	for bundles := 0; next < n && g.canContinue(); bundles++ {
		last := len(replaceable) - 1
		if bundles >= minNestingDepth && g.IntN(3) > 0 {
			i := g.IntN(len(replaceable))
			replaceable[i], replaceable[last] = replaceable[last], replaceable[i]
		}
		ends := replaceable[last]
		replaceable = replaceable[:last]
		// Two inner vertices leave a replaceable edge for the next bundle.
		addPath(ends, 2+g.IntN(2), true)
		if g.IntN(3) == 0 && next < n {
			addPath(ends, 1+g.IntN(3), true)
		}
		if g.IntN(2) == 0 && next < n {
			addPath(ends, 1+g.IntN(3), true)
		} else {
			fixed = append(fixed, ends)
		}
	}
	return append(fixed, replaceable...)
}

package automorphism

import (
	"iter"
	"math/big"
	"slices"

	"grid3d/algos/internal/theory/graphalg"
	"grid3d/internal/budget"
	"grid3d/model"
)

// Group holds the order and the vertex orbits of a graph's automorphism group.
type Group struct {
	Order      *big.Int
	OrbitOf    []int // orbit index of each vertex, from 0
	OrbitCount int
	Complete   bool // false if the budget was exhausted; the other fields then describe a subgroup
}

// Find computes the automorphism group of g within the budget steps. It builds a base by individualising vertices until
// the partition is discrete. By the orbit-stabiliser theorem, the group order is the product of the base vertices'
// orbit sizes, each under the pointwise stabiliser of the earlier ones. The orbits are computed from the last base
// vertex to the first, so that the automorphisms already found prune nearly all searches.
func Find(g *model.Graph, steps *budget.Budget) Group {
	p := NewPartition(g, initialColours(g), steps)
	var base, checkpoints []int
	for cell := p.nextNonSingletonCell(0); cell < g.Order(); cell = p.nextNonSingletonCell(cell) {
		v := int(p.vertices[cell])
		base, checkpoints = append(base, v), append(checkpoints, p.Checkpoint())
		p.Individualise(v)
	}
	group := Group{Order: big.NewInt(1), OrbitOf: make([]int, g.Order())}
	knownOrbits := graphalg.NewUnionFind(g.Order())
	for level, v := range slices.Backward(base) {
		p.Undo(checkpoints[level])
		group.Order.Mul(group.Order, big.NewInt(int64(p.computeOrbitSize(v, knownOrbits))))
	}
	for v := range group.OrbitOf {
		group.OrbitOf[v] = group.OrbitOf[knownOrbits.Find(v)]
		if knownOrbits.Find(v) == v {
			group.OrbitOf[v] = group.OrbitCount
			group.OrbitCount++
		}
	}
	group.Complete = len(base) == 0 || !steps.Exhausted()
	return group
}

func (p *Partition) computeOrbitSize(v int, knownOrbits graphalg.UnionFind) (size int) {
	members := slices.Clone(p.Members(p.CellOf(v)))
	var representatives []int // one for each orbit other than that of v
	for _, member := range members {
		w := int(member)
		switch {
		case p.isKnownEquivalent(v, w, knownOrbits):
			knownOrbits.Union(v, w)
		case p.budget.Exhausted():
		case slices.ContainsFunc(representatives, func(u int) bool { return p.isKnownEquivalent(u, w, knownOrbits) }):
		case !p.findAutomorphism(v, w, &knownOrbits):
			representatives = append(representatives, w)
		}
	}
	for _, w := range members {
		if knownOrbits.Find(int(w)) == knownOrbits.Find(v) {
			size++
		}
	}
	return size
}

// initialColours returns a vertex invariant to start refinement from. Refinement alone cannot split the vertices of a
// regular graph, so each gets a hash of the breadth-first layers of a small ball around it. For any other graph all
// colours are 0.
func initialColours(g *model.Graph) []uint64 {
	const minBallSize = 100
	colours := make([]uint64, g.Order())
	for v := range colours {
		if g.Degree(v) != g.Degree(0) {
			return colours
		}
	}
	depth := graphalg.NewDepths(g)
	var ball []int
	for v := range colours {
		ball, depth[v] = append(ball[:0], v), 0
		for head := 0; head < len(ball) && len(ball) < minBallSize; {
			for layerEnd := len(ball); head < layerEnd; head++ {
				u := ball[head]
				for _, w := range g.Neighbours(u) {
					if depth[w] == graphalg.Unreached {
						depth[w], ball = depth[u]+1, append(ball, w)
					}
					colours[v] += MixHash(uint64(depth[u])<<fieldBits, uint64(depth[w]))
				}
			}
		}
		for _, u := range ball {
			depth[u] = graphalg.Unreached
		}
	}
	return colours
}

// findTwins returns, for each vertex, the smallest vertex whose transposition with it is an automorphism.
func findTwins(g *model.Graph) []int {
	twin, firstWithHash := graphalg.Identity(g.Order()), map[uint64]int{}
	for v := range twin {
		var neighbourhoodHash uint64
		for _, w := range g.Neighbours(v) {
			neighbourhoodHash += MixHash(0, uint64(w))
		}
		for _, hash := range []uint64{neighbourhoodHash, neighbourhoodHash + MixHash(0, uint64(v))} {
			u, seen := firstWithHash[hash]
			if !seen {
				firstWithHash[hash] = v
			} else if graphalg.AreTwins(g, v, u) {
				twin[v] = u
			}
		}
	}
	return twin
}

// OrbitRepresentatives yields the candidates, skipping each that a cell-preserving automorphism maps an earlier one to.
// The loop body may modify p if it undoes the change before the next iteration. The sequence ends early if the budget
// is exhausted.
func (p *Partition) OrbitRepresentatives(candidates []int32) iter.Seq[int] {
	return func(yield func(int) bool) {
		var representatives []int
		var knownOrbits graphalg.UnionFind
		for _, candidate := range candidates {
			w := int(candidate)
			p.budget.Spend(1 + len(representatives)/2)
			isKnown := func(v int) bool { return p.isKnownEquivalent(v, w, knownOrbits) }
			isFound := func(v int) bool { return p.findAutomorphism(v, w, &knownOrbits) }
			isEquivalent := slices.ContainsFunc(representatives, isKnown) ||
				slices.ContainsFunc(representatives, isFound)
			if p.budget.Exhausted() || !isEquivalent && !yield(w) {
				return
			}
			if !isEquivalent {
				representatives = append(representatives, w)
			}
		}
	}
}

func (p *Partition) isKnownEquivalent(v, w int, knownOrbits graphalg.UnionFind) bool {
	return p.cellOf[v] == p.cellOf[w] &&
		(p.twin[v] == p.twin[w] || knownOrbits != nil && knownOrbits.Find(v) == knownOrbits.Find(w))
}

// findAutomorphism reports whether it finds a cell-preserving automorphism that maps v to w. If so, it merges the
// cycles of that automorphism into knownOrbits.
func (p *Partition) findAutomorphism(v, w int, knownOrbits *graphalg.UnionFind) bool {
	if p.cellOf[v] != p.cellOf[w] {
		return false
	}
	if p.scratch == nil {
		p.scratch = allocatePartition(p.graph, p.twin, p.budget)
	}
	p.scratch.copyFrom(p)
	defer p.Undo(p.Checkpoint())
	if p.Individualise(v) != p.scratch.Individualise(w) || !p.extendMapping(p.scratch, 0) {
		return false
	}
	if *knownOrbits == nil {
		*knownOrbits = graphalg.NewUnionFind(len(p.vertices))
	}
	for i, u := range p.vertices {
		knownOrbits.Union(int(u), int(p.scratch.vertices[i]))
	}
	return true
}

// nextNonSingletonCell returns the first cell at or after cell that has several vertices, or len(p.vertices).
func (p *Partition) nextNonSingletonCell(cell int) int {
	for cell < len(p.vertices) && int(p.cellEnd[cell]) == cell+1 {
		cell++
	}
	return cell
}

// extendMapping individualises vertices in p and q, with backtracking, until mapping p.vertices to q.vertices is an
// automorphism. It reports whether it succeeded. All cells before cell are singletons.
func (p *Partition) extendMapping(q *Partition, cell int) bool {
	cell = p.nextNonSingletonCell(cell)
	if cell == len(p.vertices) {
		p.budget.Spend(len(p.vertices) + p.graph.Size())
		return PreservesEdges(p.graph, func(v int) int { return int(q.vertices[p.position[v]]) })
	}
	trace, qCheckpoint := p.Individualise(int(p.vertices[cell])), q.Checkpoint()
	pCheckpoint := p.Checkpoint()
	tryImage := func(w int32) bool {
		if !p.budget.Exhausted() && q.Individualise(int(w)) == trace && p.extendMapping(q, cell) {
			return true
		}
		p.Undo(pCheckpoint)
		q.Undo(qCheckpoint)
		return false
	}
	// A pseudorandom first candidate gives an automorphism with large support, which merges many orbits.
	members := q.Members(cell)
	first := members[MixHash(trace, uint64(members[0]))%uint64(len(members))]
	if tryImage(first) {
		return true
	}
	return !p.budget.Exhausted() && slices.ContainsFunc(slices.Clone(q.Members(cell)), func(w int32) bool {
		return p.twin[w] != p.twin[first] && tryImage(w)
	})
}

// PreservesEdges reports whether the vertex permutation image maps every edge of g to an edge.
func PreservesEdges(g *model.Graph, image func(v int) int) bool {
	return !slices.ContainsFunc(g.Edges(), func(e model.Edge) bool {
		u, v := image(e.Source), image(e.Target)
		return (u != e.Source || v != e.Target) && !g.Adjacent(u, v)
	})
}

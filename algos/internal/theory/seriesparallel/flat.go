package seriesparallel

import (
	"context"
	"fmt"
	"math"
	"slices"

	"grid3d/algos/internal/theory/graphalg"
	"grid3d/model"
)

// Poles are the requested poles of one component: two different vertices, of which either or both may be model.None.
type Poles struct{ Source, Sink int }

// DecomposeFlat returns a flat SPQ-tree for each component that has an edge: one in which every S-child of a P-node
// begins and ends with a single edge. It chooses the poles that are not requested. If no choice is flat, it returns an
// *Obstruction.
func DecomposeFlat(ctx context.Context, g *model.Graph, requested Poles) ([]Tree, error) {
	roles := make([]poleRole, g.Order())
	if requested.Source != model.None {
		roles[requested.Source] = sourcePole
	}
	if requested.Sink != model.None {
		roles[requested.Sink] = sinkPole
	}
	trees, err := decompose(ctx, g, roles)
	if err := checkPolesConnected(g, requested, trees); err != nil {
		return nil, err
	}
	if err != nil {
		return nil, err
	}
	if !slices.ContainsFunc(trees, Tree.isNested) {
		return trees, nil
	}
	for _, tree := range trees {
		s, t := tree.findFlatPoles(roles)
		roles[s], roles[t] = sourcePole, sinkPole
	}
	trees, err = decompose(ctx, g, roles)
	if err != nil {
		return nil, err
	}
	if index := slices.IndexFunc(trees, Tree.isNested); index >= 0 {
		return nil, trees[index].newNestingObstruction(g, requested)
	}
	return trees, nil
}

// checkPolesConnected checks that two requested poles are in one component. It skips the search if a tree has both as
// its poles.
func checkPolesConnected(g *model.Graph, requested Poles, trees []Tree) error {
	hasBoth := func(t Tree) bool { return requested == Poles{int(t[0].Source), int(t[0].Sink)} }
	if requested.Source == model.None || requested.Sink == model.None || slices.ContainsFunc(trees, hasBoth) {
		return nil
	}
	depth := graphalg.NewDepths(g)
	graphalg.BreadthFirst(g, requested.Source, depth, nil)
	if depth[requested.Sink] != graphalg.Unreached {
		return nil
	}
	return &Obstruction{Vertices: []int{requested.Source, requested.Sink}, Reason: fmt.Sprintf(
		"not series-parallel with the poles given: no path joins %s and %s", g.Name(requested.Source),
		g.Name(requested.Sink))}
}

// nesting is a P-node, inner, that shares a pole with its grandparent, outer.
type nesting struct {
	outer, inner Node
	branch       int // the index of the child of outer that contains inner
	pole         int32
}

func (t Tree) findFirstNesting() (nesting, bool) {
	for _, outer := range t {
		if outer.Kind != P {
			continue
		}
		for i, branch := range t.Children(outer) {
			switch {
			case branch.Kind != S:
			case t[branch.First].Kind == P:
				return nesting{outer, t[branch.First], i, outer.Source}, true
			case t[branch.End-1].Kind == P:
				return nesting{outer, t[branch.End-1], i, outer.Sink}, true
			}
		}
	}
	return nesting{}, false
}

func (t Tree) isNested() bool {
	_, found := t.findFirstNesting()
	return found
}

// newNestingObstruction returns an obstruction with one cycle from each of two nested parallel components.
func (t Tree) newNestingObstruction(g *model.Graph, requested Poles) *Obstruction {
	n, _ := t.findFirstNesting()
	name := func(v int32) string { return g.Name(int(v)) }
	advice := "no other choice of poles is flat either"
	if int(t[0].Source) == requested.Source || int(t[0].Sink) == requested.Sink {
		advice = "other poles may do: leave them unset to search"
	}
	outer, inner := t.Children(n.outer), t.Children(n.inner)
	innerEnd, outerEnd := n.inner.Source+n.inner.Sink-n.pole, n.outer.Source+n.outer.Sink-n.pole
	return &Obstruction{
		Reason: fmt.Sprintf("series-parallel, but not flat: vertex %s is a pole of two nested parallel components, "+
			"which end at %s and at %s (with source %s and sink %s; %s)",
			name(n.pole), name(innerEnd), name(outerEnd), name(t[0].Source), name(t[0].Sink), advice),
		Vertices: []int{int(n.pole), int(innerEnd), int(outerEnd)},
		Paths: [][]int{
			t.FindPath(inner[0]), t.FindPath(inner[1]), t.FindPath(outer[n.branch]),
			t.FindPath(outer[(n.branch+1)%len(outer)]),
		},
	}
}

// findFlatPoles returns poles that make the graph of t flat, if any do, keeping those that roles requires. The blocks
// of a series-parallel graph form a chain, so only the outer pole of each end block can change.
func (t Tree) findFlatPoles(roles []poleRole) (s, z int32) {
	root := t[0]
	s, z = root.Source, root.Sink
	first, last := root, root
	if root.Kind == S {
		first, last = t[root.First], t[root.End-1]
	} else if root.Kind == P && roles[s] == nonPole && roles[z] == nonPole {
		return t.searchBlockPoles(root, model.None)
	}
	if roles[s] == nonPole && first.Kind == P {
		_, s = t.searchBlockPoles(first, first.Sink)
	}
	if roles[z] == nonPole && last.Kind == P {
		_, z = t.searchBlockPoles(last, last.Source)
	}
	return s, z
}

// poleSearch evaluates every rooting of the SPQ-tree of one block, in one pass.
//
// In the unrooted tree, each S-node is a cycle whose sides are single edges or P-nodes. Two vertices can be poles only
// if they share a cycle, and flat poles only if they are the poles of a P-node, or have single edges on both sides.
// Every other cycle then has one parent side, and is a nesting if a side adjacent to that one is also a P-node. Moving
// the root to an adjacent node changes the parent side of only one cycle, so the nesting count is updated
// incrementally.
type poleSearch struct {
	tree           Tree
	fixedPole      int32 // a vertex that must be a pole, or model.None
	queue          []rootCandidate
	cycle          []cycleSide
	candidatePoles []int32

	best        [2]int32 // the fixed pole comes first
	minNestings int
}

// rootCandidate is a P-node, with the nesting count for the root at that node, relative to the initial root.
type rootCandidate struct {
	node         Node
	nestingCount int
}

// cycleSide is a side of a cycle, with the vertex at which it starts.
type cycleSide struct {
	node Node
	from int32
}

// searchBlockPoles returns the poles of block with the minimum nesting count. fixedPole is model.None, or one of the
// current poles, which is then returned first.
func (t Tree) searchBlockPoles(block Node, fixedPole int32) (int32, int32) {
	s := poleSearch{tree: t, fixedPole: fixedPole, minNestings: math.MaxInt}
	s.considerPoles(block.Source, block.Sink, math.MaxInt) // the fallback if there is no other candidate
	if branches := t.Children(block); len(branches) == 2 {
		// Two branches with no parent form one cycle, which the current poles split in two.
		s.addSides(branches[0])
		secondStart := len(s.cycle)
		s.addSides(branches[1])
		slices.Reverse(s.cycle[secondStart:])
		for i := secondStart; i < len(s.cycle); i++ {
			s.cycle[i].from = s.cycle[i].node.Sink
		}
		s.visitCycle(0, len(s.cycle))
	} else {
		s.queue = append(s.queue, rootCandidate{block, 0})
	}
	for ; len(s.queue) > 0; s.queue = s.queue[1:] {
		s.visitParallel(s.queue[0])
	}
	return s.best[0], s.best[1]
}

func (s *poleSearch) addSides(branch Node) {
	if branch.Kind == Q {
		s.cycle = append(s.cycle, cycleSide{branch, branch.Source})
	}
	for _, child := range s.tree.Children(branch) {
		s.cycle = append(s.cycle, cycleSide{child, child.Source})
	}
}

func (s *poleSearch) visitParallel(candidate rootCandidate) {
	s.considerPoles(candidate.node.Source, candidate.node.Sink, candidate.nestingCount)
	for _, branch := range s.tree.Children(candidate.node) {
		if branch.Kind != S {
			continue
		}
		s.cycle = s.cycle[:0]
		s.addSides(branch)
		parent := len(s.cycle)
		s.cycle = append(s.cycle, cycleSide{candidate.node, branch.Sink})
		s.visitCycle(candidate.nestingCount-s.nestingCountFrom(parent), parent)
	}
}

// visitCycle evaluates the root on s.cycle, and enqueues the P-nodes among the first childCount sides, which are its
// children.
func (s *poleSearch) visitCycle(nestingCount, childCount int) {
	s.candidatePoles = s.candidatePoles[:0]
	for i, side := range s.cycle[:childCount] {
		if s.isParallel(i) {
			s.queue = append(s.queue, rootCandidate{side.node, nestingCount + s.nestingCountFrom(i)})
		} else if !s.isParallel(i - 1) {
			s.candidatePoles = append(s.candidatePoles, side.from)
		}
	}
	if count := len(s.candidatePoles); count >= 2 {
		index := max(0, slices.Index(s.candidatePoles, s.fixedPole))
		s.considerPoles(s.candidatePoles[index], s.candidatePoles[(index+count/2)%count], nestingCount)
	}
}

func (s *poleSearch) isParallel(i int) bool {
	return s.cycle[(i+len(s.cycle))%len(s.cycle)].node.Kind == P
}

// nestingCountFrom returns 1 if s.cycle is a nesting when side i is its parent side, and otherwise 0.
func (s *poleSearch) nestingCountFrom(i int) int {
	if s.isParallel(i-1) || s.isParallel(i+1) {
		return 1
	}
	return 0
}

func (s *poleSearch) considerPoles(a, b int32, nestingCount int) {
	if b == s.fixedPole {
		a, b = b, a
	}
	if (s.fixedPole == model.None || a == s.fixedPole) && nestingCount <= s.minNestings {
		s.best, s.minNestings = [2]int32{a, b}, nestingCount
	}
}

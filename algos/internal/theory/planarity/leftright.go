package planarity

import (
	"cmp"
	"slices"

	"grid3d/model"
)

const none = model.None

// leftRightTest is the state of the algorithm of Brandes, "The Left-Right Planarity Test". A depth-first search orients
// each edge as a tree arc or a back arc. The graph is planar if the back arcs can be partitioned between the left and
// the right of the tree.
type leftRightTest struct {
	multigraph
	arcs          []arc     // by edge
	outArcs       [][]int32 // by vertex: its incident edges, and after finishVertex only its outgoing arcs
	height        []int32
	parentArc     []int32 // by vertex: the tree arc that enters it
	roots         []int32
	conflictStack []conflictPair
	dfsStack      []dfsFrame
	incidence     incidenceBuffer // the storage of outArcs
}

// arc is an edge, oriented by the depth-first search.
type arc struct {
	from, to            int32
	lowpoint, lowpoint2 int32 // the minimum and second minimum height of a return point
	lowpointArc         int32 // a back arc that returns to lowpoint
	stackBottom         int32 // the size of conflictStack when the arc was traversed
	ref                 int32 // the arc that determines its side; within an interval, the next lower arc
	flipped             bool  // it is on the opposite side to ref, or on the left if ref is none
	oriented            bool
}

// interval is a list of back arcs, linked by ref, that must be on the same side of the tree.
type interval struct{ low, high int32 }

// conflictPair is two intervals that must be on opposite sides.
type conflictPair struct{ left, right interval }

var (
	emptyInterval = interval{none, none}
	emptyPair     = conflictPair{emptyInterval, emptyInterval}
)

type dfsFrame struct{ vertex, nextIndex int32 }

func newLeftRightTest(g multigraph) *leftRightTest {
	t := new(leftRightTest)
	t.reset(g)
	return t
}

// reset prepares t for testing g, and keeps its buffers.
func (t *leftRightTest) reset(g multigraph) {
	t.multigraph, t.arcs, t.outArcs = g, refill(t.arcs, len(g.edges), arc{}), t.incidence.buildLists(g)
	t.height, t.parentArc = refill(t.height, g.order, none), refill(t.parentArc, g.order, none)
	t.roots, t.conflictStack = t.roots[:0], t.conflictStack[:0]
}

// runTest reports whether the graph is planar.
func (t *leftRightTest) runTest() bool {
	for root := range int32(t.order) {
		if t.height[root] == none {
			t.roots = append(t.roots, root)
			t.orientEdges(root)
			if !t.partitionBackArcs(root) {
				return false
			}
		}
	}
	return true
}

// orientEdges orients the component of root, computes its lowpoints and sorts each outArcs list by nestingDepth.
func (t *leftRightTest) orientEdges(root int32) {
	t.height[root] = 0
	for t.dfsStack = append(t.dfsStack[:0], dfsFrame{root, 0}); len(t.dfsStack) > 0; {
		frame := &t.dfsStack[len(t.dfsStack)-1]
		v := frame.vertex
		if int(frame.nextIndex) == len(t.outArcs[v]) {
			t.dfsStack = t.dfsStack[:len(t.dfsStack)-1]
			t.finishVertex(v)
			continue
		}
		i := t.outArcs[v][frame.nextIndex]
		frame.nextIndex++
		if t.arcs[i].oriented {
			continue
		}
		w := t.edges[i].otherEnd(v)
		t.arcs[i] = arc{
			from: v, to: w, lowpoint: t.height[v], lowpoint2: t.height[v], lowpointArc: i, ref: none, oriented: true,
		}
		if t.height[w] == none {
			t.parentArc[w], t.height[w] = i, t.height[v]+1
			t.dfsStack = append(t.dfsStack, dfsFrame{w, 0})
		} else {
			t.arcs[i].lowpoint = t.height[w]
		}
	}
}

// nestingDepth returns the sort key of arc i. Of two siblings on the same side, the one with the smaller key encloses
// the other.
func (t *leftRightTest) nestingDepth(i int32) int32 {
	a := &t.arcs[i]
	return 2*a.lowpoint + min(1, t.height[a.from]-a.lowpoint2)
}

// finishVertex reduces outArcs[v] to the sorted outgoing arcs, and propagates their lowpoints to the parent arc of v.
func (t *leftRightTest) finishVertex(v int32) {
	t.outArcs[v] = slices.DeleteFunc(t.outArcs[v], func(i int32) bool { return t.arcs[i].from != v })
	slices.SortFunc(t.outArcs[v], func(i, j int32) int { return cmp.Compare(t.nestingDepth(i), t.nestingDepth(j)) })
	if t.parentArc[v] == none {
		return
	}
	inArc := &t.arcs[t.parentArc[v]]
	for _, i := range t.outArcs[v] {
		switch a := &t.arcs[i]; {
		case a.lowpoint < inArc.lowpoint:
			inArc.lowpoint2 = min(inArc.lowpoint, a.lowpoint2)
			inArc.lowpoint, inArc.lowpointArc = a.lowpoint, a.lowpointArc
		case a.lowpoint > inArc.lowpoint:
			inArc.lowpoint2 = min(inArc.lowpoint2, a.lowpoint)
		default:
			inArc.lowpoint2 = min(inArc.lowpoint2, a.lowpoint2)
		}
	}
}

// partitionBackArcs reports whether the back arcs of the component of root have a left-right partition.
func (t *leftRightTest) partitionBackArcs(root int32) bool {
	for t.dfsStack = append(t.dfsStack[:0], dfsFrame{root, 0}); ; {
		frame := &t.dfsStack[len(t.dfsStack)-1]
		var current int32
		switch v := frame.vertex; {
		case int(frame.nextIndex) < len(t.outArcs[v]):
			current = t.outArcs[v][frame.nextIndex]
			frame.nextIndex++
			t.arcs[current].stackBottom = int32(len(t.conflictStack))
			if w := t.arcs[current].to; t.parentArc[w] == current {
				t.dfsStack = append(t.dfsStack, dfsFrame{w, 0})
				continue
			}
			t.conflictStack = append(t.conflictStack, conflictPair{emptyInterval, interval{current, current}})
		case v == root:
			return true
		default:
			t.dfsStack, current = t.dfsStack[:len(t.dfsStack)-1], t.parentArc[v]
			t.removeBackArcs(&t.arcs[current])
		}
		a := &t.arcs[current]
		if v := a.from; a.lowpoint < t.height[v] && current != t.outArcs[v][0] &&
			!t.addConstraints(a, &t.arcs[t.parentArc[v]]) {
			return false
		}
	}
}

// addConstraints merges the back arcs of a into one side of a conflict pair, and those of its earlier siblings that
// return higher into the other. It returns false if the constraints are unsatisfiable.
func (t *leftRightTest) addConstraints(a, parent *arc) bool {
	merged := emptyPair
	for len(t.conflictStack) > int(a.stackBottom) {
		c := t.popPair()
		if c.left != emptyInterval {
			c.left, c.right = c.right, c.left
		}
		if c.left != emptyInterval {
			return false
		}
		if lowArc := &t.arcs[c.right.low]; lowArc.lowpoint > parent.lowpoint {
			t.extendInterval(&merged.right, c.right)
		} else {
			lowArc.ref = parent.lowpointArc
		}
	}
	isConflicting := func(i interval) bool { return i != emptyInterval && t.arcs[i.high].lowpoint > a.lowpoint }
	for len(t.conflictStack) > 0 && (isConflicting(t.conflictStack[len(t.conflictStack)-1].left) ||
		isConflicting(t.conflictStack[len(t.conflictStack)-1].right)) {
		c := t.popPair()
		if isConflicting(c.right) {
			c.left, c.right = c.right, c.left
		}
		if isConflicting(c.right) {
			return false
		}
		t.extendInterval(&merged.right, c.right)
		t.extendInterval(&merged.left, c.left)
	}
	if merged != emptyPair {
		t.conflictStack = append(t.conflictStack, merged)
	}
	return true
}

// removeBackArcs removes the back arcs that end at the tail of the tree arc a, and sets a.ref to the highest remaining
// one.
func (t *leftRightTest) removeBackArcs(a *arc) {
	for len(t.conflictStack) > 0 {
		c := t.popPair()
		t.trimInterval(&c.left, c.right, a.from)
		t.trimInterval(&c.right, c.left, a.from)
		if c == emptyPair {
			continue
		}
		t.conflictStack = append(t.conflictStack, c)
		if a.lowpoint < t.height[a.from] {
			a.ref = c.right.high
			if c.left != emptyInterval &&
				(c.right == emptyInterval || t.arcs[c.left.high].lowpoint > t.arcs[c.right.high].lowpoint) {
				a.ref = c.left.high
			}
		}
		return
	}
}

func (t *leftRightTest) popPair() conflictPair {
	c := t.conflictStack[len(t.conflictStack)-1]
	t.conflictStack = t.conflictStack[:len(t.conflictStack)-1]
	return c
}

func (t *leftRightTest) extendInterval(i *interval, lower interval) {
	switch {
	case lower == emptyInterval:
	case *i == emptyInterval:
		*i = lower
	default:
		t.arcs[i.low].ref, i.low = lower.high, lower.low
	}
}

// trimInterval removes from i the arcs that end at v. If i becomes empty, the ref of its lowest arc is set to opposite.
func (t *leftRightTest) trimInterval(i *interval, opposite interval, v int32) {
	for i.high != none && t.arcs[i.high].to == v {
		i.high = t.arcs[i.high].ref
	}
	if i.high == none && i.low != none {
		t.arcs[i.low].ref, t.arcs[i.low].flipped = opposite.low, opposite != emptyInterval
		i.low = none
	}
}

// buildEmbedding returns the rotation system of the graph. runTest must have returned true.
func (t *leftRightTest) buildEmbedding() *Embedding {
	t.resolveSides()
	e := newEmbedding(t.multigraph)
	e.roots = t.roots
	signedNestingDepth := func(i int32) int32 {
		if t.arcs[i].flipped {
			return -t.nestingDepth(i)
		}
		return t.nestingDepth(i)
	}
	for _, out := range t.outArcs {
		slices.SortFunc(out, func(i, j int32) int { return cmp.Compare(signedNestingDepth(i), signedNestingDepth(j)) })
		for _, i := range out {
			e.appendDart(t.arcDart(i))
		}
	}
	// A back arc is inserted at its head next to the tree arc that is being traversed there, and inside the earlier
	// back arcs.
	left, right := make([]Dart, t.order), make([]Dart, t.order)
	for _, root := range t.roots {
		for t.dfsStack = append(t.dfsStack[:0], dfsFrame{root, 0}); len(t.dfsStack) > 0; {
			frame := &t.dfsStack[len(t.dfsStack)-1]
			v := frame.vertex
			if int(frame.nextIndex) == len(t.outArcs[v]) {
				t.dfsStack = t.dfsStack[:len(t.dfsStack)-1]
				continue
			}
			i := t.outArcs[v][frame.nextIndex]
			frame.nextIndex++
			switch d, w := t.arcDart(i), t.arcs[i].to; {
			case t.parentArc[w] == i:
				e.appendDart(d.Twin())
				left[v], right[v], t.dfsStack = d, d, append(t.dfsStack, dfsFrame{w, 0})
			case t.arcs[i].flipped:
				e.insertDart(d.Twin(), left[w])
				left[w] = d.Twin()
			default:
				e.insertDart(d.Twin(), e.NextAroundVertex(right[w]))
			}
		}
	}
	return e
}

// resolveSides follows the ref pointers, so that flipped is true exactly for the arcs on the left.
func (t *leftRightTest) resolveSides() {
	var refPath []int32
	for i := range int32(len(t.arcs)) {
		refPath = refPath[:0]
		for j := i; t.arcs[j].ref != none; j = t.arcs[j].ref {
			refPath = append(refPath, j)
		}
		for _, j := range slices.Backward(refPath) {
			a := &t.arcs[j]
			a.flipped, a.ref = a.flipped != t.arcs[a.ref].flipped, none
		}
	}
}

// arcDart returns the dart that has the direction of arc i.
func (t *leftRightTest) arcDart(i int32) Dart {
	if t.edges[i][0] == t.arcs[i].from {
		return Dart(2 * i)
	}
	return Dart(2*i + 1)
}

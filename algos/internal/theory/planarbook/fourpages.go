// Package planarbook computes book embeddings of planar graphs: in four pages always, and in two if a bounded search
// finds a subhamiltonian cycle.
package planarbook

import (
	"context"
	"slices"

	"grid3d/algos/internal/theory/graphalg"
	"grid3d/algos/internal/theory/planarity"
	"grid3d/internal/budget"
	"grid3d/model"
)

// MaxPages is the maximum book thickness of a planar graph.
const MaxPages = 4

// EmbedInFourPages returns a book embedding of t.Graph with page indices below MaxPages, in O(n) time and without
// recursion. The levels, blocks and dominators are those of Yannakakis, "Embedding Planar Graphs in Four Pages", 1989.
//
// The level of a vertex is its distance from one edge. The vertices of a level induce blocks, each a cycle with chords
// or a single edge. One vertex of a block, its leader, is already on the spine; the others are inserted consecutively,
// beside a vertex of the enclosing cycle, the dominator. A block has three distinct pages:
//
//   - own, for the edges from its leader into it;
//   - back, for its edges to the dominator;
//   - forward, for its edges to the rest of the enclosing cycle.
//
// Forward edges leave only a prefix of the block. Back edges reach only the last vertex of that prefix, and the suffix.
// So the interior of the block can use the own page and the fourth page anywhere, the back page within the prefix, and
// the forward page within the suffix. That gives three pages at each position, as the next level needs, provided that
// every edge from the prefix to the suffix is on one of the first two; placeRegion selects dominators to that end.
func EmbedInFourPages(ctx context.Context, t planarity.Triangulation) (model.OrderedLayout, error) {
	n, x, y := t.Order(), t.Tail(t.Outer), t.Head(t.Outer)
	e := &embedder{
		Triangulation: t, spine: newSpine(n, x, y), level: computeLevels(t.Graph, x, y),
		pageOf: slices.Repeat([]int{model.None}, t.Graph.Size()), localPage: make([]int, n), inPrefix: make([]bool, n),
	}
	root := frame{cycle: &cycle{leader: model.None, own: 0, fourth: 1}, direction: rightward}
	e.scheduleGap(root, t.Outer, root.own, root.own)
	for len(e.tasks) > 0 {
		if err := budget.Poll(ctx); err != nil {
			return model.OrderedLayout{}, err
		}
		task := e.tasks[len(e.tasks)-1]
		e.tasks = e.tasks[:len(e.tasks)-1]
		task()
	}
	return model.OrderedLayout{Order: e.spine.listVertices(), PartOf: e.pageOf}, nil
}

// computeLevels returns the distance of each vertex of the connected graph g from the nearer of x and y.
func computeLevels(g *model.Graph, x, y int) []int {
	levels, depthsFromY := graphalg.NewDepths(g), graphalg.NewDepths(g)
	graphalg.BreadthFirst(g, x, levels, nil)
	graphalg.BreadthFirst(g, y, depthsFromY, nil)
	for v, depth := range depthsFromY {
		levels[v] = min(levels[v], depth)
	}
	return levels
}

type embedder struct {
	planarity.Triangulation
	spine *spine
	tasks []func() // a stack

	pageOf    []int  // by edge
	level     []int  // by vertex
	inPrefix  []bool // by vertex, in the one block that contains it and that it does not lead
	localPage []int  // by vertex: the third page that is available within its prefix or suffix
}

// cycle is the boundary of a block whose interior is being embedded.
type cycle struct {
	leader       int
	leaderCursor int // replaces the leader's cursor on the spine, since the leader may be far from the block
	own, fourth  int // the pages that are available throughout
}

// frame is a cycle with a direction of travel, which is given both on the spine and in the plane.
type frame struct {
	*cycle
	direction direction
	reversed  bool // rotations are read backwards
}

func (f frame) mirror() frame { return frame{f.cycle, f.direction.opposite(), !f.reversed} }

// rotate returns the dart that follows d around its tail in the orientation of f.
func (e *embedder) rotate(f frame, d planarity.Dart) planarity.Dart {
	if f.reversed {
		return e.PrevAroundVertex(d)
	}
	return e.NextAroundVertex(d)
}

// rotateToLevel returns the first dart after d around its tail whose head has at most maxLevel.
func (e *embedder) rotateToLevel(f frame, d planarity.Dart, maxLevel int) planarity.Dart {
	for d = e.rotate(f, d); e.level[e.Head(d)] > maxLevel; {
		d = e.rotate(f, d)
	}
	return d
}

// insertBeside reserves an interval of the spine next to v, beyond the earlier ones, and returns its start.
func (e *embedder) insertBeside(f frame, v int) int {
	if v == f.leader {
		return e.spine.reserveInterval(&f.leaderCursor, f.direction)
	}
	return e.spine.reserveInterval(&e.spine.cursors[v][f.direction], f.direction)
}

// scheduleGap puts the edge of d, a side or chord of the cycle, on edgePage, and schedules placeGap for it.
func (e *embedder) scheduleGap(f frame, d planarity.Dart, edgePage, tailPage int) {
	if e.pageOf[d/2] == model.None { // only the edge of level 0 is reached twice, once from each face
		e.pageOf[d/2] = edgePage
		e.tasks = append(e.tasks, func() { e.placeGap(f, d, tailPage) })
	}
}

// placeGap embeds the part of the cycle's interior that lies between the ends of d, which points in the direction of
// f. Its edges at the tail of d go on tailPage, because they pass over the blocks that are already beside the tail.
func (e *embedder) placeGap(f frame, d planarity.Dart, tailPage int) {
	toApex := e.rotate(f, d)
	tail, apex, apexToHead := e.Tail(d), e.Head(toApex), e.rotate(f, toApex.Twin())
	switch e.level[apex] - e.level[tail] { // −1 if d is a side of the cycle
	case 0:
		e.scheduleGap(f, toApex, tailPage, tailPage)
		e.scheduleGap(f, apexToHead, f.own, f.own)
	case 1:
		c := chain{frame: f, dominator: tail, back: tailPage, forward: f.fourth, lastEdgePage: tailPage}
		c.own = findUnusedPage(c.back, c.forward)
		e.spine.insert(apex, e.insertBeside(f, tail), f.direction)
		e.placeChain(c, e.attachVertex(c, apexToHead, toApex.Twin()))
	}
}

func findUnusedPage(used ...int) (page int) {
	for slices.Contains(used, page) {
		page++
	}
	return page
}

// region is the part of a cycle's interior between two darts from a vertex inside it, the leader, to the cycle. No
// other dart to the cycle lies between far and near, so the region is a face, or else one block in it has that leader.
type region struct{ far, near planarity.Dart }

// chain is a sequence of blocks with one dominator, each inserted after its leader in the previous one.
type chain struct {
	frame
	dominator          int
	own, back, forward int
	lastEdgePage       int // of the side or chord from the dominator at which the chain ends
}

// placeRegion embeds r, whose leader precedes both of its ends in the direction of f, and has its edges on leaderPage.
func (e *embedder) placeRegion(f frame, r region, leaderPage int) {
	near, far := e.Head(r.near), e.Head(r.far)
	gap := e.rotateToLevel(f, r.near.Twin(), e.level[near])
	if e.rotate(f, r.far) == r.near {
		e.scheduleGap(f, gap, f.own, f.own)
		return
	}
	// The back page is the dominator's local page, so the gap beside the dominator must not join prefix and suffix.
	// If the region has no other gap, that edge takes the forward page, and the condition passes to the next gap
	// inside.
	c := chain{frame: f, dominator: near, own: leaderPage, forward: f.own + f.fourth - leaderPage}
	useFar := e.joinsPrefixAndSuffix(gap)
	isOnlyGap := useFar && e.Head(gap) == far
	if isOnlyGap && e.inPrefix[near] {
		useFar = !e.hasLocalInnerGap(f, gap)
	} else if isOnlyGap {
		useFar = e.hasLocalInnerGap(f.mirror(), gap.Twin())
	}
	if useFar {
		c.frame, c.dominator, r = f.mirror(), far, region{far: r.near, near: r.far}
	}
	c.back, c.lastEdgePage = e.localPage[c.dominator], e.localPage[c.dominator]
	if isOnlyGap {
		c.lastEdgePage = c.forward
	}
	e.placeChain(c, e.placeBlock(c, r, e.insertBeside(c.frame, c.dominator), useFar))
}

func (e *embedder) joinsPrefixAndSuffix(d planarity.Dart) bool {
	return e.inPrefix[e.Tail(d)] != e.inPrefix[e.Head(d)]
}

// hasLocalInnerGap reports whether d is a chord, and the next side or chord at its tail stays within the prefix or the
// suffix. By planarity, if d joins the two, that holds for at least one of its ends.
func (e *embedder) hasLocalInnerGap(f frame, d planarity.Dart) bool {
	level := e.level[e.Tail(d)]
	inner := e.rotateToLevel(f, d, level)
	return e.level[e.Head(inner)] == level && !e.joinsPrefixAndSuffix(inner)
}

// placeChain embeds the remaining blocks of c, from the region r whose near end is the dominator.
func (e *embedder) placeChain(c chain, r region) {
	for e.rotate(c.frame, r.far) != r.near {
		start := e.spine.reserveInterval(&e.spine.cursors[e.Tail(r.near)][c.direction], c.direction)
		r = e.placeBlock(c, r, start, false)
	}
	e.scheduleGap(c.frame, e.rotate(c.frame, r.near.Twin()), c.lastEdgePage, c.back)
}

// placeBlock inserts the block of r after the spine node start, schedules its interior, and returns the next region of
// c. leaderFollows is true if the leader lies after the block in the direction of c.
func (e *embedder) placeBlock(c chain, r region, start int, leaderFollows bool) (next region) {
	leader, backwards := e.Tail(r.far), c.mirror()
	toFirst, toLast := e.rotate(c.frame, r.far), e.rotate(backwards, r.near)
	inPrefix := true
	for d := toFirst; e.Head(d) != leader; {
		v := e.Head(d)
		e.spine.insert(v, start, c.direction)
		last := e.rotateToLevel(backwards, d.Twin(), e.level[v]-1)
		e.inPrefix[v] = inPrefix
		if inPrefix {
			e.localPage[v], next = c.back, e.attachVertex(c, e.rotate(c.frame, d.Twin()), last)
			inPrefix = e.Head(last) != c.dominator
		} else {
			e.localPage[v], e.pageOf[last/2] = c.forward, c.back
		}
		start, d = v, e.rotate(c.frame, last)
	}
	interior := frame{
		cycle:     &cycle{leader: leader, own: c.own, fourth: findUnusedPage(c.own, c.back, c.forward)},
		direction: c.direction, reversed: !c.reversed,
	}
	toNearest, toFarthest := toFirst, toLast
	if leaderFollows {
		interior, toNearest, toFarthest = interior.mirror(), toLast, toFirst
	}
	e.tasks = append(e.tasks, func() { // deferred until the rest of the chain has its intervals
		towardsLeader := interior.direction.opposite()
		interior.leaderCursor = e.spine.insertMarker(e.spine.cursors[e.Head(toNearest)][towardsLeader], towardsLeader)
		e.scheduleGap(interior, toFarthest, c.own, c.own)
	})
	return next
}

// attachVertex assigns pages to the darts from one vertex to the cycle, from first to last, and schedules the regions
// between them. If last leads to the dominator, the final region continues c, and is returned instead.
func (e *embedder) attachVertex(c chain, first, last planarity.Dart) region {
	for d := first; d != last; {
		r := region{far: d, near: e.rotateToLevel(c.frame, d, e.level[c.dominator])}
		e.pageOf[d/2] = c.forward
		if e.Head(r.near) == c.dominator {
			e.pageOf[r.near/2] = c.back
			return r
		}
		e.tasks = append(e.tasks, func() { e.placeRegion(c.frame, r, c.forward) })
		d = r.near
	}
	e.pageOf[last/2] = c.forward
	return region{}
}

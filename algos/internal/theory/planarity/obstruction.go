package planarity

import (
	"context"
	"slices"
	"sort"

	"grid3d/algos/internal/theory/graphalg"
	"grid3d/model"
)

// Obstruction is a subdivision of K_5 or K_3,3, which every non-planar graph contains by Kuratowski's theorem.
type Obstruction struct {
	Sides [][]int // the branch vertices: one list of five, or two lists of three
	Paths [][]int // each from one branch vertex to another; they share only their ends
}

// Vertices returns the branch vertices of o, followed by the interior vertices of each path.
func (o *Obstruction) Vertices() []int {
	vertices := slices.Concat(o.Sides...)
	for _, path := range o.Paths {
		vertices = append(vertices, path[1:len(path)-1]...)
	}
	return vertices
}

func (o *Obstruction) Error() string {
	if len(o.Sides) == 1 {
		return "not planar: the graph contains a subdivided K_5"
	}
	return "not planar: the graph contains a subdivided K_3,3"
}

// findObstruction returns an *Obstruction of the non-planar graph g, or ctx.Err(). It runs O(log n) planarity tests.
//
// Deleting edges one at a time would take a test for each, and they cannot be deleted in batches while a large and
// unknown fraction of them is required. So g is first reduced to a tree plus deletable edges, of which few are
// required.
func findObstruction(ctx context.Context, g *model.Graph) error {
	b := growNonPlanarBall(ctx, g, 0, g.Size())
	pivot := b.findPivot(ctx)
	// An obstruction often exists near the pivot, and a local one is easier to see in a drawing.
	if pivotBall := growNonPlanarBall(ctx, g, b.vertices[pivot], len(b.edges)/2); pivotBall != nil {
		b, pivot = pivotBall, pivotBall.findPivot(ctx)
	}
	if ctx.Err() != nil {
		return ctx.Err()
	}
	s := b.extractSubdivision(pivot).deleteRedundantChains(ctx)
	for i := range s {
		s[i].deletable = true
	}
	s = s.deleteRedundantChains(ctx)
	if ctx.Err() != nil {
		return ctx.Err()
	}
	return s.toObstruction(b.vertices)
}

// bfsBall is the subgraph induced by a prefix of a breadth-first order, with the vertices renumbered in that order.
// Each edge has its smaller end first, and the edges are sorted by their larger end.
type bfsBall struct {
	multigraph
	vertices []int // by local index: the vertex of the original graph
}

// growNonPlanarBall doubles the edge count of a ball around root until the ball is non-planar. It returns nil if that
// takes more than maxEdges edges. A ball that reaches all of g is returned without a test.
func growNonPlanarBall(ctx context.Context, g *model.Graph, root, maxEdges int) *bfsBall {
	b, localIndex := &bfsBall{}, slices.Repeat([]int32{none}, g.Order())
	discover := func(v int) {
		if localIndex[v] == none {
			localIndex[v], b.vertices = int32(len(b.vertices)), append(b.vertices, v)
		}
	}
	discover(root)
	for nextTestSize, nextRoot := 9, 0; len(b.edges) <= maxEdges; {
		for ; b.order == len(b.vertices); nextRoot++ {
			discover(nextRoot)
		}
		v := int32(b.order)
		b.order++
		for _, w := range g.Neighbours(b.vertices[v]) {
			discover(w)
			if localIndex[w] < v {
				b.edges = append(b.edges, edge{localIndex[w], v})
			}
		}
		switch {
		case len(b.edges) == g.Size() && maxEdges == g.Size():
			return b
		case len(b.edges) < nextTestSize:
		case ctx.Err() != nil || !b.isPlanar():
			return b
		default:
			nextTestSize = 2 * len(b.edges)
		}
	}
	return nil
}

// firstEdgeAfter returns the index of the first edge that has an end greater than v.
func (b *bfsBall) firstEdgeAfter(v int32) int {
	return sort.Search(len(b.edges), func(i int) bool { return b.edges[i][1] > v })
}

// contractPrefix returns the minor in which the vertices 0..v are contracted into vertex 0. Its edges are those from
// b.firstEdgeAfter(v) on.
func (b *bfsBall) contractPrefix(v int32) multigraph {
	edges := slices.Clone(b.edges[b.firstEdgeAfter(v):])
	for i, e := range edges {
		edges[i] = edge{max(e[0]-v, 0), e[1] - v}
	}
	return multigraph{b.order - int(v), edges}
}

// findPivot returns the minimum v for which contractPrefix(v) is planar, by binary search.
func (b *bfsBall) findPivot(ctx context.Context) int32 {
	isPlanar := func(v int) bool { return ctx.Err() != nil || b.contractPrefix(int32(v)).isPlanar() }
	return int32(sort.Search(b.order-1, isPlanar))
}

// extractSubdivision returns a non-planar subgraph of b: the search tree up to pivot, and the boundaries of the faces
// at the contracted vertex.
//
// On the vertices after pivot those boundaries form a cactus. Its edges to pivot cannot be separated from its edges to
// the earlier vertices, because either they alternate around a cycle or three branches have both kinds. So at most
// seven edges outside a spanning tree are required: six of those, and one to close a cycle.
func (b *bfsBall) extractSubdivision(pivot int32) subdivision {
	t, offset := newLeftRightTest(b.contractPrefix(pivot)), b.firstEdgeAfter(pivot)
	t.runTest()
	e, onBoundary := t.buildEmbedding(), make([]bool, 2*len(t.edges))
	for start := range e.Rotation(0) {
		for d := start; !onBoundary[d]; d = e.NextInFace(d) {
			onBoundary[d] = true
		}
	}
	var s subdivision
	addChain := func(ends edge, deletable bool) {
		s = append(s, chain{edge: ends, path: []int32{ends[0], ends[1]}, deletable: deletable})
	}
	hasParent := make([]bool, pivot+1) // by vertex: an edge to an earlier vertex has been added
	for _, ends := range b.edges[:offset] {
		if !hasParent[ends[1]] {
			hasParent[ends[1]] = true
			addChain(ends, false)
		}
	}
	cactus := graphalg.NewUnionFind(b.order)
	for i, ends := range b.edges[offset:] {
		if onBoundary[2*i] || onBoundary[2*i+1] {
			addChain(ends, ends[0] <= pivot || !cactus.Union(int(ends[0]), int(ends[1])))
		}
	}
	return s.smoothVertices()
}

// chain is a path whose inner vertices have degree 2 in the current subgraph, and which is treated as one edge.
type chain struct {
	edge              // its ends, as indices among the ends of all the chains
	path      []int32 // its vertices in the bfsBall, from the first end to the second
	deletable bool    // deleteRedundantChains may try to delete it
}

// subdivision is a non-planar subgraph, stored as the chains between its branch vertices.
type subdivision []chain

func (s subdivision) toMultigraph(keep func(i int) bool) multigraph {
	g := multigraph{edges: make([]edge, 0, len(s))}
	for i := range s {
		if e := s[i].edge; keep(i) {
			g.order, g.edges = max(g.order, int(e[0])+1, int(e[1])+1), append(g.edges, e)
		}
	}
	return g
}

// deleteRedundantChains deletes deletable chains, in batches of decreasing size, until deleting any remaining one would
// make the graph planar. If only a few are required, each round deletes a constant fraction of them.
func (s subdivision) deleteRedundantChains(ctx context.Context) subdivision {
	for batchCount := 2; ; {
		var deletable []int
		for i := range s {
			if s[i].deletable {
				deletable = append(deletable, i)
			}
		}
		batchSize, prevCount := max(1, (len(deletable)+batchCount-1)/batchCount), len(s)
		deleted := make([]bool, len(s))
		for batch := range slices.Chunk(deletable, batchSize) {
			if ctx.Err() != nil {
				return s
			}
			for _, i := range batch {
				deleted[i] = true
			}
			isRequired := s.toMultigraph(func(i int) bool { return !deleted[i] }).isPlanar()
			for _, i := range batch {
				deleted[i] = !isRequired
			}
		}
		kept := s[:0]
		for i := range s {
			if !deleted[i] {
				kept = append(kept, s[i])
			}
		}
		s = kept.smoothVertices()
		if batchSize == 1 {
			return s
		}
		if len(kept) == prevCount {
			batchCount *= 2
		}
	}
}

// smoothVertices removes pendant trees and loops, and concatenates the chains that meet at a vertex of degree 2. A
// concatenation is deletable if any of its parts is.
func (s subdivision) smoothVertices() subdivision {
	g := s.toMultigraph(func(int) bool { return true })
	incident, used, degree := g.incidenceLists(), make([]bool, len(s)), make([]int, g.order)
	takeChain := func(v int32) (chain, int32) {
		for used[incident[v][0]] {
			incident[v] = incident[v][1:]
		}
		i := incident[v][0]
		used[i] = true
		return s[i], s[i].otherEnd(v)
	}
	for v := range degree {
		degree[v] = len(incident[v])
	}
	for start := range int32(g.order) {
		for v := start; degree[v] == 1; degree[v]-- {
			degree[v] = 0
			_, v = takeChain(v)
		}
	}
	branchIndex, branchCount := make([]int32, g.order), int32(0)
	for v, d := range degree {
		if d > 2 {
			branchIndex[v], branchCount = branchCount, branchCount+1
		}
	}
	var result subdivision
	for start := range int32(g.order) {
		for degree[start] > 2 && slices.ContainsFunc(incident[start], func(i int32) bool { return !used[i] }) {
			merged, v := chain{}, start
			for merged.path == nil || degree[v] == 2 {
				part, end := takeChain(v)
				merged.appendChain(part, part.edge[0] != v)
				v = end
			}
			if v != start {
				merged.edge = edge{branchIndex[start], branchIndex[v]}
				result = append(result, merged)
			}
		}
	}
	return result
}

// appendChain appends the path of part, which must start where c ends (end there, if reversed). It takes ownership of
// part.path.
func (c *chain) appendChain(part chain, reversed bool) {
	if reversed {
		slices.Reverse(part.path)
	}
	if c.path == nil {
		c.path = part.path
	} else {
		c.path = append(c.path, part.path[1:]...)
	}
	c.deletable = c.deletable || part.deletable
}

// toObstruction converts s, which must be minimally non-planar, to an Obstruction. vertices maps the local indices to
// those of the original graph.
func (s subdivision) toObstruction(vertices []int) *Obstruction {
	const k5EdgeCount = 10
	o := &Obstruction{}
	var branches []int
	for _, c := range s {
		path := make([]int, len(c.path))
		for i, v := range c.path {
			path[i] = vertices[v]
		}
		o.Paths, branches = append(o.Paths, path), append(branches, path[0], path[len(path)-1])
	}
	slices.Sort(branches)
	branches = slices.Compact(branches)
	if len(s) == k5EdgeCount {
		o.Sides = [][]int{branches}
		return o
	}
	o.Sides = make([][]int, 2)
	for _, v := range branches {
		side := 0
		for _, path := range o.Paths {
			if first, last := path[0], path[len(path)-1]; min(first, last) == branches[0] && max(first, last) == v {
				side = 1
			}
		}
		o.Sides[side] = append(o.Sides[side], v)
	}
	return o
}

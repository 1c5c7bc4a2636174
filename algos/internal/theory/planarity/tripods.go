package planarity

import (
	"context"
	"slices"

	"grid3d/algos/internal/theory/graphalg"
	"grid3d/model"
)

// TripodPartition partitions a triangulation into tripods, which gives its product structure: Dujmović, Joret, Micek,
// Morin, Ueckerdt and Wood, "Planar Graphs Have Bounded Queue-Number", 2020. A tripod is up to three vertical paths of
// a breadth-first tree that start at the corners of one face, so it has at most three vertices of any depth.
type TripodPartition struct {
	Order    []int        // breadth-first, from the root
	Depth    []int        // by vertex
	Parent   []int        // by vertex; model.None for the root
	TripodOf []int        // by vertex: its index in Tripods
	Tripods  [][]int      // in the order in which they were found
	Quotient *model.Graph // the tripods, adjacent if an edge joins them; it is chordal and planar
}

// PartitionIntoTripods returns the partition whose breadth-first tree is rooted at the tail of first, and whose first
// tripod is the face of first. It takes O(n log n) time.
//
// The tripods found so far divide the plane into regions, each bounded by at most three of them. In a region with
// three, Sperner's lemma gives a face whose corners have vertical paths to all three, and that is the next tripod. It
// is found without a search: it is the median, in the dual tree, of the faces of the three transition darts.
func PartitionIntoTripods(ctx context.Context, t Triangulation, first Dart) (TripodPartition, error) {
	p := newTripodPartitioner(t, first)
	for regions := []region{{entry: first}}; len(regions) > 0; {
		if err := ctx.Err(); err != nil {
			return TripodPartition{}, err
		}
		r := regions[0]
		regions = p.splitRegion(r, regions[1:])
	}
	edges := make([]model.Edge, 0, t.Graph.Size())
	for _, e := range t.Graph.Edges() {
		edges = append(edges, model.Edge{Source: p.TripodOf[e.Source], Target: p.TripodOf[e.Target]})
	}
	p.Quotient = model.NewGraph(len(p.Tripods), edges)
	return p.TripodPartition, nil
}

// region is a component of the dual tree minus the used faces. The faces of its darts are inside it.
type region struct {
	entry       Dart   // any dart of its boundary
	transitions []Dart // the boundary darts that join two different tripods: none, two or three
}

type tripodPartitioner struct {
	TripodPartition
	triangulation Triangulation
	parentDart    []Dart // by vertex: the dart to its parent
	faces         dualTree
	used          []bool // by face
}

func newTripodPartitioner(t Triangulation, first Dart) *tripodPartitioner {
	n, root := t.Order(), t.Tail(first)
	p := &tripodPartitioner{triangulation: t, parentDart: slices.Repeat([]Dart{model.None}, n),
		TripodPartition: TripodPartition{
			Order: []int{root}, Depth: graphalg.NewDepths(t.Graph),
			Parent: slices.Repeat([]int{model.None}, n), TripodOf: slices.Repeat([]int{model.None}, n),
		}}
	p.Depth[root] = 0
	for next := 0; next < len(p.Order); next++ {
		v := p.Order[next]
		for d := range t.Rotation(v) {
			if w := t.Head(d); p.Depth[w] == graphalg.Unreached {
				p.Depth[w], p.Parent[w], p.parentDart[w], p.Order = p.Depth[v]+1, v, d.Twin(), append(p.Order, w)
			}
		}
	}
	p.faces = newDualTree(t, p.isTreeDart)
	p.used = make([]bool, len(p.faces.dart))
	return p
}

func (p *tripodPartitioner) isTreeDart(d Dart) bool {
	return p.parentDart[p.triangulation.Tail(d)] == d || p.parentDart[p.triangulation.Head(d)] == d.Twin()
}

// splitRegion removes a face and its tripod from r. It returns regions with the remaining subregions appended, at most
// one across each edge of the face.
func (p *tripodPartitioner) splitRegion(r region, regions []region) []region {
	face := p.faces.faceOf[r.entry]
	switch len(r.transitions) {
	case 2:
		face = p.faces.faceOf[r.transitions[0]]
	case 3:
		faceOf := p.faces.faceOf
		face = p.faces.findMedian(faceOf[r.transitions[0]], faceOf[r.transitions[1]], faceOf[r.transitions[2]])
	}
	p.used[face] = true
	transitions := append(r.transitions, p.addTripod(face)...)
	for side := range p.triangulation.Face(p.faces.dart[face]) {
		adjacent := region{entry: side.Twin()}
		if p.isTreeDart(side) || p.used[p.faces.faceOf[adjacent.entry]] {
			continue
		}
		if p.TripodOf[p.triangulation.Tail(side)] != p.TripodOf[p.triangulation.Head(side)] {
			adjacent.transitions = append(adjacent.transitions, adjacent.entry)
		}
		for _, transition := range transitions {
			if p.faces.isStepTowards(face, p.faces.faceOf[adjacent.entry], p.faces.faceOf[transition]) {
				adjacent.transitions = append(adjacent.transitions, transition)
			}
		}
		regions = append(regions, adjacent)
	}
	return regions
}

// addTripod makes a tripod of the vertical paths of unassigned vertices that start at the corners of face. It returns
// both darts of each edge by which a path reaches an earlier tripod.
func (p *tripodPartitioner) addTripod(face int) (transitions []Dart) {
	var tripod []int
	for _, corner := range p.triangulation.Corners(p.faces.dart[face]) {
		for v := corner; v != model.None && p.TripodOf[v] == model.None; v = p.Parent[v] {
			p.TripodOf[v], tripod = len(p.Tripods), append(tripod, v)
			if parent := p.Parent[v]; parent != model.None && p.TripodOf[parent] != model.None &&
				p.TripodOf[parent] != p.TripodOf[v] {
				transitions = append(transitions, p.parentDart[v], p.parentDart[v].Twin())
			}
		}
	}
	if len(tripod) > 0 {
		p.Tripods = append(p.Tripods, tripod)
	}
	return transitions
}

// ProductLayout converts a layout of the quotient on t tracks into a layout of the triangulation on at most 9t. The
// track of a vertex is determined by its tripod's track, its depth modulo 3, and its index among the tripod's vertices
// of that depth. Each track is sorted by depth, and then by tripod position. It takes O(n log n) time.
func (p TripodPartition) ProductLayout(quotient model.TrackLayout) model.TrackLayout {
	const width = 3
	layout, layerCount := make(model.TrackLayout, 3*width*len(quotient)), make([]int, len(p.Depth))
	for t, track := range quotient {
		for _, tripod := range track {
			for _, v := range p.Tripods[tripod] {
				trackIndex := (3*t+p.Depth[v]%3)*width + layerCount[p.Depth[v]]
				layout[trackIndex] = append(layout[trackIndex], v)
				layerCount[p.Depth[v]]++
			}
			for _, v := range p.Tripods[tripod] {
				layerCount[p.Depth[v]] = 0
			}
		}
	}
	for _, track := range layout {
		slices.SortStableFunc(track, func(u, v int) int { return p.Depth[u] - p.Depth[v] })
	}
	return layout.WithoutEmptyTracks()
}

// dualTree is a spanning tree of the dual graph: two faces are adjacent if their common edge is not in a given spanning
// tree of the triangulation. Faces are numbered in depth-first preorder, so each subtree is a contiguous range.
type dualTree struct {
	faceOf       []int  // by dart
	dart         []Dart // this and the following fields are indexed by face
	parent       []int
	subtreeSize  []int
	heavyPathTop []int // a heavy path continues to the child that has more than half of the subtree
}

func newDualTree(t Triangulation, isTreeDart func(Dart) bool) dualTree {
	tree := dualTree{faceOf: slices.Repeat([]int{model.None}, int(t.DartCount()))}
	for stack := []Dart{0}; len(stack) > 0; {
		entry := stack[len(stack)-1]
		stack = stack[:len(stack)-1]
		for d := range t.Face(entry) {
			tree.faceOf[d] = len(tree.dart)
			if !isTreeDart(d) && tree.faceOf[d.Twin()] == model.None {
				stack = append(stack, d.Twin())
			}
		}
		tree.dart, tree.parent = append(tree.dart, entry), append(tree.parent, tree.faceOf[entry.Twin()])
	}
	tree.subtreeSize, tree.heavyPathTop = slices.Repeat([]int{1}, len(tree.dart)), make([]int, len(tree.dart))
	for face := len(tree.dart) - 1; face > 0; face-- {
		tree.subtreeSize[tree.parent[face]] += tree.subtreeSize[face]
	}
	for face := 1; face < len(tree.dart); face++ {
		tree.heavyPathTop[face] = face
		if parent := tree.parent[face]; 2*tree.subtreeSize[face] > tree.subtreeSize[parent] {
			tree.heavyPathTop[face] = tree.heavyPathTop[parent]
		}
	}
	return tree
}

// findCommonAncestor returns the lowest common ancestor of faces a and b, in O(log n) time.
func (tree dualTree) findCommonAncestor(a, b int) int {
	for tree.heavyPathTop[a] != tree.heavyPathTop[b] {
		if tree.heavyPathTop[a] < tree.heavyPathTop[b] {
			a, b = b, a
		}
		a = tree.parent[tree.heavyPathTop[a]]
	}
	return min(a, b)
}

// findMedian returns the face that lies on the tree path between each two of a, b and c.
func (tree dualTree) findMedian(a, b, c int) int {
	return max(tree.findCommonAncestor(a, b), tree.findCommonAncestor(b, c), tree.findCommonAncestor(a, c))
}

// isStepTowards reports whether next, a neighbour of the face from, is on the tree path from there to target.
func (tree dualTree) isStepTowards(from, next, target int) bool {
	subtreeHasTarget := func(face int) bool { return face <= target && target < face+tree.subtreeSize[face] }
	if next > from {
		return subtreeHasTarget(next)
	}
	return !subtreeHasTarget(from)
}

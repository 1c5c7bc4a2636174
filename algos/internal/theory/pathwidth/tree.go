package pathwidth

import (
	"math/bits"
	"slices"

	"grid3d/model"
)

// treeLabel describes a rooted tree, as in Ellis, Sudborough and Turner, "The Vertex Separation and Search Number of a
// Graph". The highest bit of widths is the tree's path-width k. That bit of critical is set if some vertex has two
// child subtrees of width k, and then the lower bits describe the tree without that vertex's subtree.
type treeLabel struct{ widths, critical uint32 }

func (l treeLabel) width() int { return bits.Len32(l.widths) - 1 }

// childLabels aggregates the labels of a vertex's children: bit masks of the widths that occur at least once, twice and
// three times, and of the critical ones.
type childLabels struct{ once, twice, thrice, critical uint32 }

func (c *childLabels) add(l treeLabel) {
	*c = childLabels{c.once | l.widths, c.twice | c.once&l.widths, c.thrice | c.twice&l.widths, c.critical | l.critical}
}

// parentLabel returns the label of the parent, by Parsons's lemma: the width of a tree exceeds k ≥ 1 if and only if
// some vertex has three branches of width at least k.
func (c childLabels) parentLabel() treeLabel {
	l := treeLabel{widths: 1 << (c.once & 1)}
	for k := uint32(2); k <= c.once; k <<= 1 {
		switch critical := c.critical&k != 0; {
		case c.once&k == 0:
		case c.thrice&k != 0, critical && (c.twice|l.widths)&k != 0:
			l = treeLabel{widths: k << 1}
		case critical:
			l = treeLabel{l.widths | k, l.critical | k}
		default:
			l = treeLabel{k, c.twice & k}
		}
	}
	return l
}

// treeSolver is the state of solveTree, which decomposes a tree by recursively removing paths.
type treeSolver struct {
	g           *model.Graph
	removed     []bool
	parent      []int
	width       []int
	childLabels []childLabels
	queue       []int
	order       []int
}

// solveTree returns an ordering of minimum width of the tree g, in O(n log n) operations on labels.
func solveTree(g *model.Graph) ordering {
	n := g.Order()
	s := treeSolver{
		g: g, removed: make([]bool, n), parent: make([]int, n), width: make([]int, n),
		childLabels: make([]childLabels, n),
	}
	width := s.closeSubtree(0)
	return ordering{s.order, width}
}

// closeSubtree closes the remaining tree that contains root. It follows a path whose removal leaves trees of smaller
// width, and closes those recursively. It returns the width of the tree, which also bounds the recursion depth.
func (s *treeSolver) closeSubtree(root int) int {
	s.computeWidths(root)
	width, path := s.width[root], s.followWidestChild(root)
	branchVertex := path[len(path)-1]
	if widest := s.findWidestChildren(branchVertex); len(widest) == 2 {
		path = s.followWidestChild(widest[0])
		slices.Reverse(path)
		path = append(append(path, branchVertex), s.followWidestChild(widest[1])...)
	}
	for _, v := range path {
		s.removed[v] = true
	}
	for _, v := range path {
		for _, w := range s.g.Neighbours(v) {
			if !s.removed[w] {
				s.closeSubtree(w)
			}
		}
		s.order = append(s.order, v)
	}
	return width
}

// computeWidths sets the parent and the subtree width of each vertex of the remaining tree rooted at root.
func (s *treeSolver) computeWidths(root int) {
	s.queue, s.parent[root] = append(s.queue[:0], root), model.None
	for i := 0; i < len(s.queue); i++ {
		v := s.queue[i]
		s.childLabels[v] = childLabels{}
		for _, w := range s.g.Neighbours(v) {
			if !s.removed[w] && w != s.parent[v] {
				s.queue, s.parent[w] = append(s.queue, w), v
			}
		}
	}
	for _, v := range slices.Backward(s.queue) {
		l := s.childLabels[v].parentLabel()
		s.width[v] = l.width()
		if v != root {
			s.childLabels[s.parent[v]].add(l)
		}
	}
}

// followWidestChild returns the path from v that descends for as long as exactly one child has the width of its parent.
func (s *treeSolver) followWidestChild(v int) []int {
	path := []int{v}
	for widest := s.findWidestChildren(v); len(widest) == 1; widest = s.findWidestChildren(widest[0]) {
		path = append(path, widest[0])
	}
	return path
}

func (s *treeSolver) findWidestChildren(v int) (widest []int) {
	for _, w := range s.g.Neighbours(v) {
		if !s.removed[w] && w != s.parent[v] && s.width[w] == s.width[v] {
			widest = append(widest, w)
		}
	}
	return widest
}

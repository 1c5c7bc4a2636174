// Package outerplanar recognises outerplanar graphs and orders their vertices along the outer face, in O(n + m) time.
package outerplanar

import (
	"context"
	"fmt"
	"slices"

	"grid3d/algos/internal/theory/seriesparallel"
	"grid3d/model"
)

// Embedding stores the outer cycle of each block of an outerplanar graph. The cycle of a bridge is its two ends.
type Embedding struct {
	corners     []corner
	firstCorner []int32 // a corner of each vertex, or model.None
}

// corner is an occurrence of a vertex on one outer cycle.
type corner struct {
	vertex  int32
	prev    int32 // the previous corner on the cycle
	sibling int32 // another corner of the same vertex, or model.None
}

// Embed finds the outer cycles of g. If g is not outerplanar it returns a *seriesparallel.Obstruction, which is a
// subdivided K_4 or K_2,3.
//
// A block without a K_4 is series-parallel. It is outerplanar if no two poles are joined by three paths other than
// an edge, and then its outer cycle takes the S-child of every P-node.
func Embed(ctx context.Context, g *model.Graph) (*Embedding, error) {
	chains, err := seriesparallel.DecomposeChains(ctx, g)
	if err != nil {
		return nil, seriesparallel.PrefixReason("not outerplanar", err)
	}
	b := embeddingBuilder{Embedding: Embedding{
		corners:     make([]corner, 0, g.Order()),
		firstCorner: slices.Repeat([]int32{model.None}, g.Order()),
	}}
	for _, tree := range chains {
		blocks := tree[:1]
		if tree[0].Kind == seriesparallel.S {
			blocks = tree.Children(tree[0])
		}
		for _, block := range blocks {
			if conflict, ok := b.addBlock(tree, block); !ok {
				return nil, buildK23Obstruction(g, tree, conflict)
			}
		}
	}
	return &b.Embedding, ctx.Err()
}

type embeddingBuilder struct {
	Embedding
	cycle []int32
	stack []seriesparallel.Node
}

// findSeriesChildren returns the first two children of node that are S-nodes, and the number of such children.
func findSeriesChildren(tree seriesparallel.Tree, node seriesparallel.Node) (first [2]seriesparallel.Node, count int) {
	for _, child := range tree.Children(node) {
		if child.Kind == seriesparallel.S {
			if count < len(first) {
				first[count] = child
			}
			count++
		}
	}
	return first, count
}

// addBlock records the outer cycle of block. If there is none, it returns false and a P-node whose poles are joined by
// three paths of at least two edges.
func (b *embeddingBuilder) addBlock(
	tree seriesparallel.Tree, block seriesparallel.Node,
) (conflict seriesparallel.Node, ok bool) {
	sides, count := findSeriesChildren(tree, block)
	if count > 2 {
		return block, false
	}
	b.cycle = b.cycle[:0]
	for i, pole := range [2]int32{block.Source, block.Sink} {
		b.cycle = append(b.cycle, pole)
		if i >= count {
			continue
		}
		start := len(b.cycle)
		conflict, ok = b.appendSide(tree, sides[i])
		if !ok {
			return conflict, false
		}
		if i == 1 {
			slices.Reverse(b.cycle[start:])
		}
	}
	base, length := len(b.corners), len(b.cycle)
	for i, v := range b.cycle {
		b.corners = append(b.corners, corner{v, int32(base + (i+length-1)%length), b.firstCorner[v]})
		b.firstCorner[v] = int32(base + i)
	}
	return conflict, true
}

// appendSide appends to b.cycle the vertices strictly between the poles of side. It fails like addBlock.
func (b *embeddingBuilder) appendSide(
	tree seriesparallel.Tree, side seriesparallel.Node,
) (conflict seriesparallel.Node, ok bool) {
	for b.stack = append(b.stack[:0], side); len(b.stack) > 0; {
		node := b.stack[len(b.stack)-1]
		b.stack = b.stack[:len(b.stack)-1]
		switch node.Kind {
		case seriesparallel.Q:
			if node.Sink != side.Sink {
				b.cycle = append(b.cycle, node.Sink)
			}
		case seriesparallel.S:
			for _, child := range slices.Backward(tree.Children(node)) {
				b.stack = append(b.stack, child)
			}
		case seriesparallel.P:
			paths, count := findSeriesChildren(tree, node)
			if count > 1 { // the rest of the block contains a third path
				return node, false
			}
			b.stack = append(b.stack, paths[0])
		}
	}
	return conflict, true
}

// buildK23Obstruction returns a subdivided K_2,3: two paths from the children of node, a P-node, and a third found by
// breadth-first search.
func buildK23Obstruction(
	g *model.Graph, tree seriesparallel.Tree, node seriesparallel.Node,
) *seriesparallel.Obstruction {
	s, t := int(node.Source), int(node.Sink)
	children, _ := findSeriesChildren(tree, node)
	paths := [][]int{tree.FindPath(children[0]), tree.FindPath(children[1])}
	parent := slices.Repeat([]int{model.None}, g.Order())
	for _, v := range slices.Concat(paths...) {
		parent[v] = v
	}
	parent[t] = model.None
	for queue := []int{s}; parent[t] == model.None; queue = queue[1:] {
		for _, w := range g.Neighbours(queue[0]) {
			if parent[w] == model.None && (queue[0] != s || w != t) {
				parent[w], queue = queue[0], append(queue, w)
			}
		}
	}
	thirdPath := []int{t}
	for v := t; v != s; v = parent[v] {
		thirdPath = append(thirdPath, parent[v])
	}
	return &seriesparallel.Obstruction{Vertices: []int{s, t}, Paths: append(paths, thirdPath), Reason: fmt.Sprintf(
		"not outerplanar: vertices %s and %s are joined by three separate paths of two edges or more, as in K_2,3, "+
			"so one path is always shut in by the other two", g.Name(s), g.Name(t))}
}

// AppendOrder appends to order the vertices of the component of root, in order of first occurrence on the outer face,
// starting from root. With the vertices on a line in that order, no two edges interleave.
func (e *Embedding) AppendOrder(order []int, root int) []int {
	// entry is the corner by which the vertex was reached. Of its cycles, only that one has been traversed.
	type frame struct{ vertex, entry int32 }
	for stack := []frame{{int32(root), model.None}}; len(stack) > 0; {
		current := stack[len(stack)-1]
		stack = stack[:len(stack)-1]
		order = append(order, int(current.vertex))
		for start := e.firstCorner[current.vertex]; start != model.None; start = e.corners[start].sibling {
			if start == current.entry {
				continue
			}
			for c := e.corners[start].prev; c != start; c = e.corners[c].prev {
				stack = append(stack, frame{e.corners[c].vertex, c})
			}
		}
	}
	return order
}

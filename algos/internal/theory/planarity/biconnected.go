package planarity

import "grid3d/model"

// Block is a bridge or a maximal 2-connected subgraph.
type Block struct {
	Vertices []int        // the first is the one nearest to the root
	Edges    []model.Edge // their ends are indices into Vertices
}

// FindBlocks returns the blocks of the connected graph g in O(n + m) time. Each block follows all the blocks that it
// separates from root.
func FindBlocks(g *model.Graph, root int) (blocks []Block) {
	n := g.Order()
	preorder, low, nextIndex, localIndex := make([]int, n), make([]int, n), make([]int, n), make([]int, n)
	preorder[root], low[root] = 1, 1
	var vertexStack []int // vertices whose block is not complete
	for dfsStack, count := []int{root}, 1; ; {
		v := dfsStack[len(dfsStack)-1]
		if nextIndex[v] < g.Degree(v) {
			w := g.Neighbours(v)[nextIndex[v]]
			nextIndex[v]++
			if preorder[w] == 0 {
				count++
				preorder[w], low[w], dfsStack, vertexStack = count, count, append(dfsStack, w), append(vertexStack, w)
			}
			low[v] = min(low[v], preorder[w])
			continue
		}
		dfsStack = dfsStack[:len(dfsStack)-1]
		if len(dfsStack) == 0 {
			return blocks
		}
		parent := dfsStack[len(dfsStack)-1]
		low[parent] = min(low[parent], low[v])
		if low[v] < preorder[parent] {
			continue
		}
		first := len(vertexStack) - 1
		for vertexStack[first] != v {
			first--
		}
		b := Block{Vertices: append([]int{parent}, vertexStack[first:]...)}
		for i, u := range b.Vertices {
			localIndex[u] = i
		}
		for _, u := range vertexStack[first:] {
			for _, w := range g.Neighbours(u) {
				if preorder[w] < preorder[u] {
					b.Edges = append(b.Edges, model.Edge{Source: localIndex[w], Target: localIndex[u]})
				}
			}
		}
		blocks, vertexStack = append(blocks, b), vertexStack[:first]
	}
}

// STOrder returns an st-ordering of the 2-connected plane graph e: an order from s to t in which every other vertex has
// both an earlier and a later neighbour. s and t must share a face. It takes O(n + m) time.
//
// Vertices are removed starting from s, each as soon as it is not a cut vertex of the remaining graph. That follows
// breadth-first order where possible, so monotone paths are far shorter than in the usual depth-first ordering.
func STOrder(e *Embedding, s, t int) []int {
	faceOf, faces := e.Faces()
	merged, removed := make([]bool, len(faces)), make([]bool, e.Order())
	// The faces at the removed vertices are merged into one. A vertex that occurs twice on its boundary is a cut vertex
	// of the remaining graph.
	incidenceCount := make([]int, e.Order())
	order := make([]int, 0, e.Order())
	for queue := []int{s}; len(queue) > 0; queue = queue[1:] {
		v := queue[0]
		if removed[v] || v == t || incidenceCount[v] > 1 {
			continue
		}
		removed[v], order = true, append(order, v)
		for d := range e.Rotation(v) {
			incidenceCount[e.Head(d)]--
			queue = append(queue, e.Head(d))
			if !merged[faceOf[d]] {
				merged[faceOf[d]] = true
				for side := range e.Face(d) {
					incidenceCount[e.Tail(side)]++
				}
			}
		}
	}
	return append(order, t)
}

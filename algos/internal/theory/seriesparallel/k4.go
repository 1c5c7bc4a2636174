package seriesparallel

import (
	"context"
	"fmt"
	"slices"

	"grid3d/model"
)

// Obstruction is the certificate that a graph is outside a class.
type Obstruction struct {
	Reason   string
	Vertices []int   // the vertices that Reason names
	Paths    [][]int // the paths that Reason refers to, each as a list of vertices
}

func (o *Obstruction) Error() string { return o.Reason }

// checkK4Free calls removeLowDegree. If any edge remains, it returns a subdivided K_4 as an *Obstruction.
func (r *reducer) checkK4Free(ctx context.Context, g *model.Graph) error {
	if err := r.removeLowDegree(ctx); err != nil {
		return err
	}
	for v := range int32(len(r.adjacency)) {
		if len(r.incidentEdges(v)) == 0 {
			continue
		}
		branchVertices, walks := r.findK4(v)
		obstruction := &Obstruction{Vertices: branchVertices}
		for _, walk := range walks {
			obstruction.Paths = append(obstruction.Paths, r.expandWalk(walk))
		}
		obstruction.Reason = fmt.Sprintf(
			"vertices %s, %s, %s and %s are joined in pairs by six separate paths, as in K_4",
			g.Name(branchVertices[0]), g.Name(branchVertices[1]), g.Name(branchVertices[2]), g.Name(branchVertices[3]))
		return obstruction
	}
	return nil
}

// findK4 returns the branch vertices of a subdivided K_4, and walks in the reduced graph that cover it, in the
// component of root, where every vertex has at least three neighbours. It grows a breadth-first tree from root, adding
// each vertex whose removal leaves a cycle outside the tree. Because of those degrees, at least three vertices are
// rejected. They lie on every remaining cycle, and the tree joins them to a fourth branch vertex.
func (r *reducer) findK4(root int32) (branchVertices []int, walks [][]int32) {
	core := r.newTwoCore(root)
	parent := slices.Repeat([]int32{model.None}, len(r.adjacency))
	parent[root] = root
	for queue := []int32{root}; len(walks) < 3; queue = queue[1:] {
		v := queue[0]
		if !core.tryRemove(v) {
			walk := []int32{v}
			for ; v != root; v = parent[v] {
				walk = append(walk, parent[v])
			}
			branchVertices, walks = append(branchVertices, int(walk[0])), append(walks, walk)
			continue
		}
		for _, edge := range r.incidentEdges(v) {
			if parent[edge.to] == model.None {
				parent[edge.to] = v
				queue = append(queue, edge.to)
			}
		}
	}
	branchVertex := trimCommonSuffix(walks)
	branchVertices = append(branchVertices, int(branchVertex))
	slices.Sort(branchVertices)
	return branchVertices, append(walks, core.findCycle(walks[0][0]))
}

// trimCommonSuffix removes the common suffix of three walks from a tree's vertices to its root, and returns the vertex
// at which they branch.
func trimCommonSuffix(walks [][]int32) (branchVertex int32) {
	commonSuffixLength := func(a, b []int32) (count int) {
		for count < min(len(a), len(b)) && a[len(a)-1-count] == b[len(b)-1-count] {
			count++
		}
		return count
	}
	suffixLengths := []int{
		commonSuffixLength(walks[0], walks[1]), commonSuffixLength(walks[1], walks[2]),
		commonSuffixLength(walks[2], walks[0]),
	}
	deepest := slices.Index(suffixLengths, slices.Max(suffixLengths))
	branchVertex = walks[deepest][len(walks[deepest])-suffixLengths[deepest]]
	for i, walk := range walks {
		walks[i] = walk[:len(walk)-slices.Min(suffixLengths)+1]
	}
	return branchVertex
}

// twoCore is the 2-core of a component: the subgraph that remains after repeatedly removing vertices of degree below 2.
type twoCore struct {
	*reducer
	degree  []int32 // the number of neighbours in the core; valid for vertices in the core
	inCore  []bool
	size    int
	removed []int32
}

func (r *reducer) newTwoCore(root int32) *twoCore {
	c := &twoCore{reducer: r, degree: make([]int32, len(r.adjacency)), inCore: make([]bool, len(r.adjacency))}
	halfEdgeTo := slices.Repeat([]int32{model.None}, len(r.adjacency))
	for _, v := range r.listComponent(root) {
		for i := r.adjacency[v].start; i < r.adjacency[v].end; {
			if earlier := &halfEdgeTo[r.halfEdges[i].to]; r.adjacency[v].start <= *earlier && *earlier < i {
				r.mergeParallel(v, *earlier, i)
			} else {
				*earlier = i
				i++
			}
		}
		c.degree[v], c.inCore[v] = int32(len(r.incidentEdges(v))), true
		c.size++
	}
	return c
}

// tryRemove removes v from the core and returns true, unless no cycle would remain.
func (c *twoCore) tryRemove(v int32) bool {
	if !c.inCore[v] {
		return true
	}
	c.inCore[v], c.removed = false, append(c.removed[:0], v)
	for i := 0; i < len(c.removed); i++ {
		for _, edge := range c.incidentEdges(c.removed[i]) {
			c.degree[edge.to]--
			if c.inCore[edge.to] && c.degree[edge.to] < 2 {
				c.inCore[edge.to], c.removed = false, append(c.removed, edge.to)
			}
		}
	}
	if len(c.removed) < c.size {
		c.size -= len(c.removed)
		return true
	}
	for _, w := range c.removed {
		c.inCore[w] = true
		for _, edge := range c.incidentEdges(w) {
			c.degree[edge.to]++
		}
	}
	return false
}

// findCycle follows a non-backtracking walk from v until a vertex repeats, and returns the closed part of the walk.
func (c *twoCore) findCycle(v int32) []int32 {
	visited := make([]bool, len(c.adjacency))
	var walk []int32
	for prev := v; !visited[v]; {
		visited[v], walk = true, append(walk, v)
		next := slices.IndexFunc(c.incidentEdges(v), func(edge halfEdge) bool {
			return c.inCore[edge.to] && edge.to != prev
		})
		prev, v = v, c.incidentEdges(v)[next].to
	}
	return append(walk[slices.Index(walk, v):], v)
}

// expandWalk converts a walk in the reduced graph to a walk in the original graph.
func (r *reducer) expandWalk(walk []int32) []int {
	path := []int{int(walk[0])}
	var stack []orientedSubgraph
	for i, to := range walk[1:] {
		edges := r.incidentEdges(walk[i])
		edge := edges[slices.IndexFunc(edges, func(edge halfEdge) bool { return edge.to == to })]
		for stack = append(stack, orientedSubgraph{edge.subgraph, walk[i], to}); len(stack) > 0; {
			p := stack[len(stack)-1]
			stack = stack[:len(stack)-1]
			if p.subgraph.kind() == Q {
				path = append(path, int(p.to))
				continue
			}
			firstHalf, secondHalf := r.splitSubgraph(p)
			if p.subgraph.kind() == S {
				stack = append(stack, secondHalf)
			}
			stack = append(stack, firstHalf)
		}
	}
	return path
}

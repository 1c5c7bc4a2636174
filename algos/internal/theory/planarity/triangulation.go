package planarity

import (
	"context"
	"slices"

	"grid3d/model"
)

// Triangulation is a simple plane graph in which every face is a triangle. It has 2n − 4 faces.
type Triangulation struct {
	*Embedding
	Graph *model.Graph // the edges of the graph that was triangulated keep their indices, and the added ones follow
	Outer Dart         // a dart of the preferred outer face: within the longest face, by maximum degree sum
}

// NewTriangulation embeds and triangulates g, which must be planar and have at least three vertices.
func NewTriangulation(ctx context.Context, g *model.Graph) (Triangulation, error) {
	e, err := Embed(ctx, g)
	if err != nil {
		return Triangulation{}, err
	}
	return e.Triangulate(g), ctx.Err()
}

// Triangulate adds edges to g, which e must embed, and which must have at least three vertices. It connects the
// components in a path, and then triangulates each face by ear clipping. It takes O(n log n) time, and does not modify
// e.
func (e *Embedding) Triangulate(g *model.Graph) Triangulation {
	t := &Embedding{
		multigraph: multigraph{e.order, slices.Clone(e.edges)}, roots: e.roots[:1],
		next: slices.Clone(e.next), prev: slices.Clone(e.prev), first: slices.Clone(e.first),
	}
	edges, added := slices.Clone(g.Edges()), map[edge]bool{}
	key := func(u, v int) edge { return edge{int32(min(u, v)), int32(max(u, v))} }
	addEdge := func(u, v int) Dart {
		edges, added[key(u, v)] = append(edges, model.Edge{Source: u, Target: v}), true
		t.edges = append(t.edges, edge{int32(u), int32(v)})
		t.next, t.prev = append(t.next, none, none), append(t.prev, none, none)
		return t.DartCount() - 2
	}
	for i, root := range e.roots[1:] {
		d := addEdge(int(e.roots[i]), int(root))
		t.appendDart(d)
		t.appendDart(d.Twin())
	}
	_, faces := t.Faces()
	var outer Dart
	var bestScore [2]int
	for _, d := range faces {
		chordCount := 0
		for {
			opposite := t.NextInFace(t.NextInFace(d))
			if t.NextInFace(opposite) == d {
				break
			}
			u, v := t.Tail(d), t.Tail(opposite)
			if u == v || added[key(u, v)] || g.Adjacent(u, v) {
				d = t.NextInFace(d)
				continue
			}
			chord := addEdge(u, v)
			t.insertDart(chord, d)
			t.insertDart(chord.Twin(), opposite)
			d, chordCount = opposite, chordCount+1 // advancing keeps the degrees low
		}
		degreeSum := g.Degree(t.Tail(d)) + g.Degree(t.Head(d)) + g.Degree(t.Head(t.NextInFace(d)))
		if score := [2]int{chordCount, degreeSum}; slices.Compare(score[:], bestScore[:]) > 0 {
			outer, bestScore = d, score
		}
	}
	return Triangulation{t, g.WithEdges(edges), outer}
}

// Corners returns the vertices of the face of d, starting with the tail of d.
func (t Triangulation) Corners(d Dart) [3]int {
	return [3]int{t.Tail(d), t.Head(d), t.Head(t.NextInFace(d))}
}

// SchnyderWood is a partition of the inner edges of a triangulation into three trees, each of which spans the inner
// vertices and one outer vertex: Schnyder, "Embedding Planar Graphs on the Grid", 1990.
type SchnyderWood struct {
	Roots  [3]int   // the corners of the outer face
	Parent [3][]int // by tree and vertex; model.None for an outer vertex
	Inner  []int    // children come before their parents in trees 0 and 1, and after them in tree 2
}

// SchnyderWood computes a Schnyder wood of t by shelling from the outer face, in O(n) time. The contour is a path from
// root 0 to root 1; each step removes a contour vertex that is not incident to a chord.
func (t Triangulation) SchnyderWood() SchnyderWood {
	n := t.Order()
	w := SchnyderWood{Roots: t.Corners(t.Outer)}
	for i := range w.Parent {
		w.Parent[i] = slices.Repeat([]int{none}, n)
	}
	prev, next := make([]int, n), make([]int, n)
	onContour := make([]bool, n)
	contourDegree := make([]int, n) // by vertex: its neighbours on the contour
	var queue []int
	addToContour := func(v, left int) {
		onContour[v], prev[v], next[left], queue = true, left, v, append(queue, v)
		for d := range t.Rotation(v) {
			if onContour[t.Head(d)] {
				contourDegree[v]++
				contourDegree[t.Head(d)]++
			}
		}
	}
	onContour[w.Roots[0]] = true
	addToContour(w.Roots[2], w.Roots[0])
	addToContour(w.Roots[1], w.Roots[2])
	for ; len(queue) > 0; queue = queue[1:] {
		v := queue[0]
		if !onContour[v] || contourDegree[v] != 2 || v == w.Roots[0] || v == w.Roots[1] {
			continue
		}
		left, right := prev[v], next[v]
		if v != w.Roots[2] {
			w.Parent[0][v], w.Parent[1][v], w.Inner = left, right, append(w.Inner, v)
		}
		onContour[v], queue = false, append(queue, left, right)
		contourDegree[left]--
		contourDegree[right]--
		d := t.first[v]
		for t.Head(d) != left {
			d = t.NextAroundVertex(d)
		}
		for d = t.NextAroundVertex(d); t.Head(d) != right; d = t.NextAroundVertex(d) {
			addToContour(t.Head(d), left)
			left = t.Head(d)
			w.Parent[2][left] = v
		}
		next[left], prev[right] = right, left
	}
	return w
}

// BarycentricCoordinates returns, for each vertex, the weights of the three regions into which its paths to the roots
// divide the outer triangle. Region i is opposite root i, and its weight is its vertex count minus that of one bounding
// path. The weights of a vertex sum to n − 1, and they preserve the orientation of every face. It takes O(n) time.
func (w SchnyderWood) BarycentricCoordinates() [][3]int {
	n := len(w.Parent[0])
	reversed := slices.Clone(w.Inner)
	slices.Reverse(reversed)
	parentsFirst := [3][]int{reversed, reversed, w.Inner}
	sumAlongPaths := func(tree int, values []int) []int {
		sums := slices.Clone(values)
		for _, v := range parentsFirst[tree] {
			sums[v] += sums[w.Parent[tree][v]]
		}
		return sums
	}
	ones, weights := slices.Repeat([]int{1}, n), make([][3]int, n)
	for i, root := range w.Roots {
		subtreeSize := slices.Clone(ones)
		for _, v := range slices.Backward(parentsFirst[i]) {
			subtreeSize[w.Parent[i][v]] += subtreeSize[v]
		}
		next, last := (i+1)%3, (i+2)%3
		nextSums, lastSums := sumAlongPaths(next, subtreeSize), sumAlongPaths(last, subtreeSize)
		pathLength := sumAlongPaths(last, ones)
		for _, v := range w.Inner {
			weights[v][i] = nextSums[v] + lastSums[v] - subtreeSize[v] - pathLength[v]
		}
		weights[root][i], weights[root][next] = n-2, 1
	}
	return weights
}

// DrawInPlane returns the vertex positions of Schnyder's crossing-free straight-line drawing of the planar graph g, in
// the plane z = 0.
func DrawInPlane(ctx context.Context, g *model.Graph) ([]model.Point, error) {
	positions := make([]model.Point, g.Order())
	if g.Order() < 3 {
		for v := range positions {
			positions[v] = model.Point{int64(v), 0, 0}
		}
		return positions, nil
	}
	t, err := NewTriangulation(ctx, g)
	if err != nil {
		return nil, err
	}
	for v, weight := range t.SchnyderWood().BarycentricCoordinates() {
		positions[v] = model.Point{int64(weight[1]), int64(weight[0]), 0}
	}
	return positions, nil
}

package polyhedron

import (
	"slices"

	"grid3d/algos/internal/theory/planarity"
	"grid3d/model"
)

// planarMap is a plane graph with its faces. Edge i has the darts 2i and 2i + 1, so d^1 is the reverse of d.
type planarMap struct {
	tail, face             []int   // by dart
	vertexDarts, faceDarts [][]int // the darts leaving each vertex and bounding each face, in cyclic order
}

func newPlanarMap(e *planarity.Embedding) *planarMap {
	face, starts := e.Faces()
	pm := &planarMap{
		tail: make([]int, len(face)), face: face, vertexDarts: make([][]int, e.Order()),
		faceDarts: make([][]int, len(starts)),
	}
	for v := range pm.vertexDarts {
		for d := range e.Rotation(v) {
			pm.tail[d], pm.vertexDarts[v] = v, append(pm.vertexDarts[v], int(d))
		}
	}
	for f, start := range starts {
		for d := range e.Face(start) {
			pm.faceDarts[f] = append(pm.faceDarts[f], int(d))
		}
	}
	return pm
}

// dual returns the map with vertices and faces exchanged.
func (pm *planarMap) dual() *planarMap {
	return &planarMap{tail: pm.face, face: pm.tail, vertexDarts: pm.faceDarts, faceDarts: pm.vertexDarts}
}

func (pm *planarMap) edgeCount() int { return len(pm.tail) / 2 }

// endpoints returns the two vertices of edge.
func (pm *planarMap) endpoints(edge int) (u, v int) { return pm.tail[2*edge], pm.tail[2*edge+1] }

func (pm *planarMap) toGraph() *model.Graph {
	edges := make([]model.Edge, pm.edgeCount())
	for i := range edges {
		edges[i].Source, edges[i].Target = pm.endpoints(i)
	}
	return model.NewGraph(len(pm.vertexDarts), edges)
}

func (pm *planarMap) faceVertices(f int) []int {
	vertices := make([]int, len(pm.faceDarts[f]))
	for i, d := range pm.faceDarts[f] {
		vertices[i] = pm.tail[d]
	}
	return vertices
}

// isNonTriangle reports whether face f has more than three vertices, so that it is not automatically planar.
func (pm *planarMap) isNonTriangle(f int) bool { return len(pm.faceDarts[f]) > 3 }

func (pm *planarMap) nonTriangleCount() (count int) {
	for f := range pm.faceDarts {
		if pm.isNonTriangle(f) {
			count++
		}
	}
	return count
}

// nonTrianglesAt returns the non-triangular faces at v.
func (pm *planarMap) nonTrianglesAt(v int) (faces []int) {
	for _, d := range pm.vertexDarts[v] {
		if pm.isNonTriangle(pm.face[d]) {
			faces = append(faces, pm.face[d])
		}
	}
	return faces
}

// computeOppositeVertices returns, for each dart, the vertex that follows its edge on the face of the reverse dart.
func (pm *planarMap) computeOppositeVertices() []int {
	opposite := make([]int, len(pm.tail))
	for _, darts := range pm.faceDarts {
		for i, d := range darts {
			opposite[d^1] = pm.tail[darts[(i+2)%len(darts)]]
		}
	}
	return opposite
}

// indexOfLongest returns the index of the first list of maximum length.
func indexOfLongest(lists [][]int) int {
	maxLength := len(slices.MaxFunc(lists, func(a, b []int) int { return len(a) - len(b) }))
	return slices.IndexFunc(lists, func(list []int) bool { return len(list) == maxLength })
}

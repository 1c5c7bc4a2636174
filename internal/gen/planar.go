package gen

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r2"

	"grid3d/model"
)

func buildApollonian(args []int, g *generator) []model.Edge {
	edges, faces := buildCycle([]int{3}, g), [][3]int{{0, 1, 2}}
	for v := 3; v < args[0] && g.canContinue(); v++ {
		chosen := g.IntN(len(faces))
		a, b, c := faces[chosen][0], faces[chosen][1], faces[chosen][2]
		edges = append(edges, newEdge(a, v), newEdge(b, v), newEdge(c, v))
		faces[chosen] = [3]int{a, b, v}
		faces = append(faces, [3]int{b, c, v}, [3]int{c, a, v})
	}
	return edges
}

// triangulation is a triangulation of points. Floating point only selects among triangulations: the result of every
// flip is still one.
type triangulation struct {
	points         []r2.Vec
	oppositeVertex map[[2]int32]int32 // the third corner of the triangle to the left of an arc
}

// buildDelaunay builds a Delaunay triangulation incrementally. It inserts the points strip by strip, locates each one's
// triangle by a walk from the previous point, and flips edges until every circumcircle is empty again. Expected O(n log
// n).
func buildDelaunay(args []int, g *generator) (edges []model.Edge) {
	n := args[0]
	m := triangulation{
		points:         []r2.Vec{{X: -9, Y: -5}, {X: 10, Y: -5}, {X: 0.5, Y: 11}},
		oppositeVertex: make(map[[2]int32]int32, 6*n),
	}
	for len(m.points) < n && g.canContinue() {
		m.points = append(m.points, r2.Vec{X: g.Float64(), Y: g.Float64()})
	}
	strips := math.Sqrt(float64(n)) / 2
	sortKey := func(p r2.Vec) float64 { // alternate strips run in opposite directions
		strip := int(p.Y * strips)
		return float64(strip) + math.Abs(float64(strip%2)-p.X)
	}
	slices.SortFunc(m.points[3:], func(p, q r2.Vec) int { return cmp.Compare(sortKey(p), sortKey(q)) })
	m.addTriangle(0, 1, 2)
	a, b := int32(0), int32(1)
	for v := int32(3); v < int32(n) && g.canContinue(); v++ {
		a, b = m.insertVertex(v, a, b)
	}
	edges = g.takeBuffer()
	for arc := range m.oppositeVertex {
		if !g.canContinue() {
			return nil
		}
		if _, hasReverse := m.oppositeVertex[[2]int32{arc[1], arc[0]}]; arc[0] < arc[1] || !hasReverse {
			edges = append(edges, newEdge(int(arc[0]), int(arc[1])))
		}
	}
	slices.SortFunc(edges, func(e, f model.Edge) int { return cmp.Or(e.Source-f.Source, e.Target-f.Target) })
	return edges
}

func (t triangulation) addTriangle(a, b, c int32) {
	t.oppositeVertex[[2]int32{a, b}], t.oppositeVertex[[2]int32{b, c}], t.oppositeVertex[[2]int32{c, a}] = c, a, b
}

func (t triangulation) isRightOf(a, b, v int32) bool {
	return r2.Cross(r2.Sub(t.points[b], t.points[a]), r2.Sub(t.points[v], t.points[a])) < 0
}

// insertVertex locates v by a walk from the arc ab, inserts it, and returns an arc incident with v.
func (t triangulation) insertVertex(v, a, b int32) (from, to int32) {
	if t.isRightOf(a, b, v) {
		a, b = b, a
	}
	for {
		switch c := t.oppositeVertex[[2]int32{a, b}]; {
		case t.isRightOf(b, c, v):
			a = c
		case t.isRightOf(c, a, v):
			b = c
		default:
			t.addTriangle(a, b, v)
			t.addTriangle(b, c, v)
			t.addTriangle(c, a, v)
			t.legaliseEdge(a, b, v)
			t.legaliseEdge(b, c, v)
			t.legaliseEdge(c, a, v)
			return v, a
		}
	}
}

// legaliseEdge flips the side ab of the triangle abv if the opposite vertex is inside its circumcircle, and recurses on
// the two sides that this exposes.
func (t triangulation) legaliseEdge(a, b, v int32) {
	opposite, isInterior := t.oppositeVertex[[2]int32{b, a}]
	if _, isAdjacent := t.oppositeVertex[[2]int32{v, opposite}]; !isInterior || isAdjacent {
		return
	}
	origin := t.points[opposite]
	p, q, r := r2.Sub(t.points[a], origin), r2.Sub(t.points[b], origin), r2.Sub(t.points[v], origin)
	if r2.Norm2(p)*r2.Cross(q, r)+r2.Norm2(q)*r2.Cross(r, p)+r2.Norm2(r)*r2.Cross(p, q) <= 0 {
		return
	}
	delete(t.oppositeVertex, [2]int32{a, b})
	delete(t.oppositeVertex, [2]int32{b, a})
	t.addTriangle(a, opposite, v)
	t.addTriangle(opposite, b, v)
	t.legaliseEdge(a, opposite, v)
	t.legaliseEdge(opposite, b, v)
}

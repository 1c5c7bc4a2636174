package clearance

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r3"

	"grid3d/algos/internal/theory/graphalg"
	"grid3d/model"
)

// element is the endpoints of an edge, or the same vertex twice.
type element [2]int32

func (e element) hasVertex(v int) bool { return int(e[0]) == v || int(e[1]) == v }

// elementTable lists the edges of a graph and its vertices of degree below 3. Anything near another vertex is also near
// one of that vertex's edges with which it shares no endpoint.
type elementTable struct {
	order    []int // the vertices, along a space-filling curve, but those above maxMovableDegree last
	elements []element
	// The elements of order[i] are elements[firstElement[i]:firstElement[i+1]]. An edge belongs to its endpoint of
	// lower degree.
	firstElement []int32
}

func newElementTable(g *model.Graph, positions []r3.Vec) elementTable {
	t := elementTable{
		order: sortByMortonCode(positions), elements: make([]element, 0, g.Size()),
		firstElement: make([]int32, 1, g.Order()+1),
	}
	isMovable := func(v int) bool { return g.Degree(v) <= maxMovableDegree }
	immovable := slices.DeleteFunc(slices.Clone(t.order), isMovable)
	t.order = append(slices.DeleteFunc(t.order, func(v int) bool { return !isMovable(v) }), immovable...)
	for _, v := range t.order {
		for _, u := range g.Neighbours(v) {
			if cmp.Or(g.Degree(v)-g.Degree(u), v-u) < 0 {
				t.elements = append(t.elements, element{int32(v), int32(u)})
			}
		}
		if g.Degree(v) < 3 {
			t.elements = append(t.elements, element{int32(v), int32(v)})
		}
		t.firstElement = append(t.firstElement, int32(len(t.elements)))
	}
	return t
}

// sortByMortonCode returns the indices of positions in Z-order, on a grid of 1,024 cells a side. If they fit in one
// window, it returns them in increasing order.
func sortByMortonCode(positions []r3.Vec) []int {
	const bitCount = 10
	order := graphalg.Identity(len(positions))
	if len(order) <= windowSize {
		return order
	}
	radius := 1.0
	for _, p := range positions {
		radius = max(radius, 1+math.Abs(p.X), 1+math.Abs(p.Y), 1+math.Abs(p.Z))
	}
	keys := make([]uint64, len(positions)) // the code, and then the index
	for v, p := range positions {
		keys[v] = uint64(v)
		for axis, c := range [...]float64{p.X, p.Y, p.Z} {
			cell := uint64((c/radius + 1) * (1 << (bitCount - 1)))
			for bit := range bitCount {
				keys[v] |= cell >> bit & 1 << (32 + 3*bit + axis)
			}
		}
	}
	slices.Sort(keys)
	for i, key := range keys {
		order[i] = int(uint32(key))
	}
	return order
}

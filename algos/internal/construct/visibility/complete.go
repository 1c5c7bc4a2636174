package visibility

import (
	"slices"

	"grid3d/algos/internal/construct"
	"grid3d/model"
)

// layOutBipartite lays out a complete bipartite graph: one side as parallel bars at z = 0, and the other as
// perpendicular bars at z = 1.
func layOutBipartite(g *model.Graph) *componentLayout {
	const pitch = minBarWidth + 1
	l, upper := newComponentLayout(g), g.Neighbours(0)
	lower := g.Neighbours(upper[0])
	for j, w := range upper {
		l.setRectangle(w, model.BoxOf(construct.NewPoint(0, pitch*j, 1),
			construct.NewPoint(pitch*len(lower)-1, pitch*j+minBarWidth, 1)))
	}
	for i, v := range lower {
		l.setRectangle(v, model.BoxOf(construct.NewPoint(pitch*i, 0, 0),
			construct.NewPoint(pitch*i+minBarWidth, pitch*len(upper)-1, 0)))
		for j, w := range upper {
			l.edgePositions[edgeKey(v, w)] = construct.NewPoint(pitch*i+1, pitch*j+1, 0)
		}
	}
	return l
}

// No representation is known for a complete graph above maxKnownCompleteOrder. Bose and others proved that none exists
// from minImpossibleCompleteOrder on.
const (
	maxKnownCompleteOrder      = 22
	minImpossibleCompleteOrder = 56
)

// completeGraphExtents[axis][side][v] is the distance that rectangle v, counted from the bottom, extends from a common
// vertical line: in the negative direction for side 0, and the positive for side 1. All 22 rectangles are mutually
// visible, and so are the first n.
var completeGraphExtents = [2][2][maxKnownCompleteOrder]int{
	{
		{13, 3, 1, 9, 15, 5, 7, 8, 20, 6, 16, 21, 19, 4, 2, 14, 17, 11, 10, 18, 12, 22},
		{11, 10, 9, 8, 2, 7, 6, 1, 20, 3, 19, 18, 21, 4, 5, 13, 12, 14, 16, 17, 22, 15},
	},
	{
		{21, 18, 19, 12, 10, 13, 17, 22, 7, 20, 5, 2, 1, 15, 16, 8, 4, 9, 11, 3, 6, 14},
		{21, 16, 14, 13, 22, 12, 11, 19, 1, 15, 2, 5, 8, 18, 20, 6, 9, 3, 4, 10, 17, 7},
	},
}

// layOutComplete lays out a complete graph from the ranks of completeGraphExtents. Visibility depends only on their
// order.
func layOutComplete(g *model.Graph) *componentLayout {
	l, n := newComponentLayout(g), g.Order()
	for v := range n {
		r := model.BoxOf(construct.NewPoint(0, 0, v))
		for axis, sides := range completeGraphExtents {
			rank := func(side int) int {
				return 1 + slices.Index(slices.Sorted(slices.Values(sides[side][:n])), sides[side][v])
			}
			r.Min[axis], r.Max[axis] = int64(2*(n-rank(0))), int64(2*(n+rank(1)))
		}
		l.setRectangle(v, r)
	}
	l.chooseEdgePositions()
	return l
}

// chooseEdgePositions greedily places each edge in the cell, among those where its endpoints are mutually visible, that
// is farthest from the edges already placed. The longest edges have the fewest candidates, so they are placed first.
func (l *componentLayout) chooseEdgePositions() {
	cells := map[[2]int][]model.Point{}
	for x := int64(1); x < l.maxCorner[model.X]; x += 2 {
		for y := int64(1); y < l.maxCorner[model.Y]; y += 2 {
			below := model.None
			for v, r := range l.rectangles {
				if r.Contains(model.Point{x, y, int64(v)}) {
					cells[[2]int{below, v}] = append(cells[[2]int{below, v}], model.Point{x, y, 0})
					below = v
				}
			}
		}
	}
	var used []model.Point
	for span := len(l.rectangles) - 1; span > 0; span-- {
		for v := range len(l.rectangles) - span {
			pair, maxClearance := edgeKey(v, v+span), int64(-1)
			for _, p := range cells[pair] {
				clearance := 2 * l.maxCorner[model.X] * l.maxCorner[model.X]
				for _, q := range used {
					d := p.Sub(q)
					clearance = min(clearance, d[model.X]*d[model.X]+d[model.Y]*d[model.Y])
				}
				if clearance > maxClearance {
					l.edgePositions[pair], maxClearance = p, clearance
				}
			}
			used = append(used, l.edgePositions[pair])
		}
	}
}

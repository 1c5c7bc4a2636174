package router

import (
	"math"
	"slices"

	"grid3d/model"
)

// These limits on a routed box bound its memory use.
const (
	MaxVolume = 3 << 20
	MaxSide   = 1<<15 - 1
)

// Box is the number of grid points along each axis. Its first point is the origin.
type Box [3]int

// Volume returns the number of points of b.
func (b Box) Volume() int { return b[0] * b[1] * b[2] }

// Size converts b to a model.Size.
func (b Box) Size() model.Size { return model.Size{int64(b[0]), int64(b[1]), int64(b[2])} }

// IsWithinLimits reports whether b is within MaxSide and MaxVolume.
func (b Box) IsWithinLimits() bool {
	return max(b[0], b[1], b[2]) <= MaxSide && b.Volume() <= MaxVolume
}

// GridPoint is a point of a Box.
type GridPoint [3]int

func (b Box) contains(p GridPoint) bool {
	return uint(p[0]) < uint(b[0]) && uint(p[1]) < uint(b[1]) && uint(p[2]) < uint(b[2])
}

func (b Box) clamp(p GridPoint) GridPoint {
	for axis := range p {
		p[axis] = max(0, min(p[axis], b[axis]-1))
	}
	return p
}

// portCount returns the number of directions in which an edge can leave p and stay in b.
func (b Box) portCount(p GridPoint) (count int) {
	for axis, c := range p {
		count += min(c, 1) + min(b[axis]-1-c, 1)
	}
	return count
}

func (p GridPoint) toModelPoint() model.Point {
	return model.Point{int64(p[0]), int64(p[1]), int64(p[2])}
}

// Distance returns the Manhattan distance from p to q.
func (p GridPoint) Distance(q GridPoint) int { return abs(p[0]-q[0]) + abs(p[1]-q[1]) + abs(p[2]-q[2]) }

// minBendsTo returns the minimum number of bends of a route from p to a different point q.
func (p GridPoint) minBendsTo(q GridPoint) int {
	return min(abs(p[0]-q[0]), 1) + min(abs(p[1]-q[1]), 1) + min(abs(p[2]-q[2]), 1) - 1
}

func abs(n int) int { return max(n, -n) }

// grid holds the points of a box, surrounded by blocked sentinel cells so that a move needs no bounds check. A cell is
// an index into nodes and usage.
type grid struct {
	box     Box
	offsets [6]int32 // by direction; direction d runs along axis d/2, and d^1 is its opposite
	nodes   []node
	usage   []cellUsage

	overlaps         int // the sum of the occupancies above 1
	congestionFactor int // the relative increase of a cell's cost per occupant, in units of 1/16
}

// node holds the fields of a cell that aStarSearch reads, in 16 bytes.
type node struct {
	searchMark int64 // owned by aStarSearch
	cost       uint16
	x, y, z    int16
}

type cellUsage struct {
	vertex    int32  // or None
	occupancy uint16 // the number of vertices and routes in the cell
	history   uint16 // the cost added by past overlaps, times historyScale
}

const blockedMark = math.MinInt64

// reset empties g and sets its box, reusing its memory if possible.
func (g *grid) reset(box Box) {
	row, layer := box[0]+1, (box[0]+1)*(box[1]+1)
	cellCount := layer * (box[2] + 2)
	g.box, g.overlaps = box, 0
	g.offsets = [6]int32{1, -1, int32(row), int32(-row), int32(layer), int32(-layer)}
	g.nodes, g.usage = slices.Grow(g.nodes[:0], cellCount)[:cellCount], slices.Grow(g.usage[:0], cellCount)[:cellCount]
	for c := range cellCount {
		g.nodes[c], g.usage[c] = node{searchMark: blockedMark}, cellUsage{vertex: model.None}
	}
	for z := range box[2] {
		for y := range box[1] {
			first := int(g.cell(GridPoint{0, y, z}))
			for x := range box[0] {
				g.nodes[first+x] = node{cost: stepCost, x: int16(x), y: int16(y), z: int16(z)}
			}
		}
	}
}

func (g *grid) cell(p GridPoint) int32 {
	return int32(p[0]) + int32(p[1])*g.offsets[2] + int32(p[2]+1)*g.offsets[4]
}

func (g *grid) point(c int32) GridPoint {
	n := &g.nodes[c]
	return GridPoint{int(n.x), int(n.y), int(n.z)}
}

func (g *grid) updateCost(c int32) {
	u := g.usage[c]
	cost := (stepCost + int(u.history)/historyScale) * (16 + g.congestionFactor*int(u.occupancy)) / 16
	g.nodes[c].cost = uint16(min(cost, maxCellCost))
}

// occupy increments the occupancy of each cell, and returns the sum of their costs before that.
func (g *grid) occupy(cells ...int32) (cost int) {
	for _, c := range cells {
		cost += int(g.nodes[c].cost)
		g.overlaps += int(min(g.usage[c].occupancy, 1))
		g.usage[c].occupancy++
		g.updateCost(c)
	}
	return cost
}

// vacate undoes occupy, and returns the sum of the costs of the cells after that.
func (g *grid) vacate(cells ...int32) (cost int) {
	for _, c := range cells {
		g.usage[c].occupancy--
		g.overlaps -= int(min(g.usage[c].occupancy, 1))
		g.updateCost(c)
		cost += int(g.nodes[c].cost)
	}
	return cost
}

// appendDirectRoute appends the cells after from on the route to cell to that follows each axis in turn.
func (g *grid) appendDirectRoute(route []int32, from, to int32) []int32 {
	s, t := g.point(from), g.point(to)
	for axis := range s {
		offset := g.offsets[2*axis]
		if t[axis] < s[axis] {
			offset = -offset
		}
		for range abs(t[axis] - s[axis]) {
			from += offset
			route = append(route, from)
		}
	}
	return route
}

func isBendAt(route []int32, i int) bool { return route[i]-route[i-1] != route[i+1]-route[i] }

func countBends(route []int32) (bends int) {
	for i := 1; i < len(route)-1; i++ {
		if isBendAt(route, i) {
			bends++
		}
	}
	return bends
}

// interiorCells returns route without its endpoints.
func interiorCells(route []int32) []int32 { return route[1:max(1, len(route)-1)] }

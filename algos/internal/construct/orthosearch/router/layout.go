package router

import (
	"slices"

	"grid3d/model"
)

// Layout is an immutable, valid orthogonal drawing whose box starts at the origin.
type Layout struct {
	Size      model.Size
	Positions []model.Point
	Bends     [][]model.Point // by edge, from its source to its target

	BendCount, MaxBends int
}

// NewLayout takes ownership of positions and bends. It translates them to the origin, and permutes the axes so that the
// sides of their box decrease from x to z.
func NewLayout(positions []model.Point, bends [][]model.Point) *Layout {
	l := &Layout{Positions: positions, Bends: bends}
	if len(positions) == 0 {
		return l
	}
	bounds := model.BoxOf(positions[0], positions...)
	for _, corners := range bends {
		l.BendCount, l.MaxBends = l.BendCount+len(corners), max(l.MaxBends, len(corners))
		for _, p := range corners {
			bounds = bounds.With(p)
		}
	}
	size, axes := bounds.Size(), []int{model.X, model.Y, model.Z}
	slices.SortStableFunc(axes, func(a, b int) int { return int(size[b] - size[a]) })
	l.Size = model.Size{size[axes[0]], size[axes[1]], size[axes[2]]}
	for _, points := range append([][]model.Point{positions}, bends...) {
		for i, p := range points {
			p = p.Sub(bounds.Min)
			points[i] = model.Point{p[axes[0]], p[axes[1]], p[axes[2]]}
		}
	}
	return l
}

// Box returns the bounding box.
func (l *Layout) Box() Box { return Box{int(l.Size[0]), int(l.Size[1]), int(l.Size[2])} }

// IsBetterThan reports whether l has less volume than other, or the same volume and fewer bends. Any layout is better
// than nil.
func (l *Layout) IsBetterThan(other *Layout) bool {
	return other == nil || l.Size.Smaller(other.Size) || !other.Size.Smaller(l.Size) && l.BendCount < other.BendCount
}

// ExtractLayout returns the current drawing, which must have no faults.
func (rs *RoutingState) ExtractLayout() *Layout {
	positions, bends := make([]model.Point, len(rs.cellOf)), make([][]model.Point, len(rs.routes))
	for v, c := range rs.cellOf {
		positions[v] = rs.point(c).toModelPoint()
	}
	for e, route := range rs.routes {
		rs.budget.Spend(len(route))
		for i := 1; i < len(route)-1; i++ {
			if isBendAt(route, i) {
				bends[e] = append(bends[e], rs.point(route[i]).toModelPoint())
			}
		}
	}
	return NewLayout(positions, bends)
}

// LoadScaledLayout resets rs to l, scaled to box by merging or inserting grid planes. Routes keep their shapes, so
// faults arise only at those planes.
func (rs *RoutingState) LoadScaledLayout(box Box, l *Layout) {
	var planes [3][]int
	for axis, side := range l.Box() {
		phase := rs.rng.IntN(side)
		if box[axis] < side {
			phase = rs.rng.IntN(box[axis])
		}
		for c := range side {
			planes[axis] = append(planes[axis], min((c*box[axis]+phase)/side, box[axis]-1))
		}
	}
	scalePoint := func(p model.Point) GridPoint { return GridPoint{planes[0][p[0]], planes[1][p[1]], planes[2][p[2]]} }
	positions := make([]GridPoint, len(l.Positions))
	for v, p := range l.Positions {
		positions[v] = scalePoint(p)
	}
	rs.PlaceVertices(box, positions)
	rs.unrouted = rs.unrouted[:0]
	for _, e := range rs.edgeOrder {
		source, target := rs.endpointCells(e)
		route := append(rs.routes[e], source)
		for _, p := range l.Bends[e] {
			route = rs.appendDirectRoute(route, route[len(route)-1], rs.cell(scalePoint(p)))
		}
		route = removeBacktracks(rs.appendDirectRoute(route, route[len(route)-1], target))
		rs.budget.Spend(len(route))
		if rs.countExcessBends(route) > 0 {
			rs.unrouted = append(rs.unrouted, e)
		} else {
			rs.insertRoute(e, route)
		}
	}
}

// removeBacktracks removes, in place, the parts where route reverses its direction.
func removeBacktracks(route []int32) []int32 {
	kept := route[:0]
	for _, c := range route {
		if last := len(kept) - 1; last > 0 && kept[last-1] == c {
			kept = kept[:last]
		} else {
			kept = append(kept, c)
		}
	}
	return kept
}

package model

import (
	"cmp"
	"math/big"
	"slices"
)

// findSpine returns the vertex order of d if it draws a linear layout, and otherwise nil. In such a drawing every edge
// has a class, its page, and the vertices are all on one track, or else in convex position with a plane for each page.
func (d *Drawing) findSpine() []int {
	if len(d.Classes) == 0 || d.Constraints.ClaimsShape() ||
		slices.ContainsFunc(d.Edges, func(e Route) bool { return e.Class == None }) {
		return nil
	}
	if layout := d.Layout(); len(layout) == 1 && len(layout[0]) == len(d.Vertices) {
		return layout[0]
	} else if layout.MaxTrackLength() > 0 || len(d.Vertices) < 3 || len(d.Edges) == 0 {
		return nil
	}
	bottom := d.Box().Min[Z]
	for i, e := range d.Edges {
		path := d.AppendPath(nil, i)
		if len(path) > 2 || path[0][Z] != path[1][Z] || path[0][Z]-bottom != int64(e.Class) {
			return nil
		}
	}
	return findConvexOrder(d.Positions())
}

// findConvexOrder returns the indices of three or more points in anticlockwise order from the one with the minimum
// (y, x), if their projections to the xy-plane are the corners of a strictly convex polygon. Otherwise it returns nil.
func findConvexOrder(points []Point) []int {
	order := make([]int, len(points))
	for i := range order {
		order[i] = i
	}
	slices.SortFunc(order, func(a, b int) int {
		return cmp.Or(cmp.Compare(points[a][Y], points[b][Y]), cmp.Compare(points[a][X], points[b][X]))
	})
	// orient is positive for a left turn at b.
	orient := func(a, b, c int) int {
		multiply := func(x, y int64) *big.Int { return new(big.Int).Mul(big.NewInt(x), big.NewInt(y)) }
		p, q := points[b].Sub(points[a]), points[c].Sub(points[a])
		return multiply(p[X], q[Y]).Cmp(multiply(p[Y], q[X]))
	}
	first, n := order[0], len(order)
	slices.SortStableFunc(order[1:], func(a, b int) int { return orient(first, b, a) })
	for i := range n {
		if orient(order[i], order[(i+1)%n], order[(i+2)%n]) <= 0 {
			return nil
		}
	}
	return order
}

package verify

import (
	"slices"

	"grid3d/internal/exact"
	"grid3d/model"
)

// edgePath overwrites buffer with the points of edge and returns it. No segment has length zero, unless the whole edge
// has.
func edgePath(buffer []model.Point, d *model.Drawing, edge int) []model.Point {
	path := slices.Compact(d.AppendPath(buffer[:0], edge))
	if len(path) == 1 {
		path = append(path, path[0])
	}
	return path
}

// allowedContacts holds the points, at most two, at which two parts may intersect.
type allowedContacts struct {
	points [2]model.Point
	count  int
}

func (a *allowedContacts) addIf(condition bool, p model.Point) {
	if condition {
		a.points[a.count] = p
		a.count++
	}
}

// forbids reports whether the segments pq and rs intersect outside the allowed points.
func (a *allowedContacts) forbids(p, q, r, s model.Point) bool {
	contact := exact.ClassifySegments(p, q, r, s)
	if contact == exact.Touch {
		for _, x := range a.points[:a.count] {
			if (x == p || x == q || exact.OnSegment(x, p, q)) && (x == r || x == s || exact.OnSegment(x, r, s)) {
				return false
			}
		}
	}
	return contact != exact.Disjoint
}

// forbidsInBox reports whether the segment pq intersects box outside the allowed points.
func (a *allowedContacts) forbidsInBox(p, q model.Point, box model.Box) bool {
	contact := exact.ClassifySegmentBox(p, q, box)
	if contact == exact.Touch {
		for _, x := range a.points[:a.count] {
			if box.Contains(x) && exact.OnSegment(x, p, q) {
				return false
			}
		}
	}
	return contact != exact.Disjoint
}

// findWitness returns a point of the segment between from and to that is not an allowed point.
func (a *allowedContacts) findWitness(from, to exact.Rational) exact.Rational {
	point := from.Midpoint(to)
	for range a.count {
		if slices.ContainsFunc(a.points[:a.count], point.EqualsPoint) {
			point = from.Midpoint(point)
		}
	}
	return point
}

func edgeEndpoints(d *model.Drawing, edge int) [2]model.Point {
	e := &d.Edges[edge]
	if e.Ends != nil {
		return *e.Ends
	}
	return [2]model.Point{d.Vertices[e.Source].At, d.Vertices[e.Target].At}
}

// allowedAtVertex returns the points at which edge may touch vertex v.
func allowedAtVertex(d *model.Drawing, v, edge int) (a allowedContacts) {
	ends := edgeEndpoints(d, edge)
	a.addIf(d.Edges[edge].Source == v, ends[0])
	a.addIf(d.Edges[edge].Target == v, ends[1])
	return a
}

// allowedBetweenEdges returns the points at which the distinct edges first and second may intersect.
func allowedBetweenEdges(d *model.Drawing, first, second int) (a allowedContacts) {
	e, f := &d.Edges[first], &d.Edges[second]
	for side, v := range [2]int{e.Source, e.Target} {
		if v == f.Source || v == f.Target {
			p, others := edgeEndpoints(d, first)[side], edgeEndpoints(d, second)
			a.addIf(v == f.Source && p == others[0] || v == f.Target && p == others[1], p)
		}
	}
	return a
}

// allowedWithinEdge returns the points at which segments i < j of edge, which has count segments, may intersect.
func allowedWithinEdge(d *model.Drawing, edge, i, j, count int, startOfJ model.Point) (a allowedContacts) {
	a.addIf(i+1 == j, startOfJ)
	if e := &d.Edges[edge]; e.Source == e.Target && i == 0 && j == count-1 {
		ends := edgeEndpoints(d, edge)
		a.addIf(ends[0] == ends[1], ends[0])
	}
	return a
}

func isOblique(p, q model.Point) bool {
	step := q.Sub(p)
	return step[0] != 0 && (step[1] != 0 || step[2] != 0) || step[1] != 0 && step[2] != 0
}

func isNonAscending(p, q model.Point) bool { return q[model.Z] <= p[model.Z] }

// findFirstSegment returns the index of the first segment of path that satisfies predicate, or model.None.
func findFirstSegment(path []model.Point, predicate func(p, q model.Point) bool) int {
	for i := range len(path) - 1 {
		if predicate(path[i], path[i+1]) {
			return i
		}
	}
	return model.None
}

// checkSingleEdge calls report for each fault of edge that involves no second part: a loop of length zero, a violated
// constraint or a detached end.
func checkSingleEdge(d *model.Drawing, edge int, path []model.Point, report func(key faultKey, segment int)) {
	e := &d.Edges[edge]
	if e.Source == e.Target && path[0] == path[1] {
		report(newFaultKey(edgeSelf, edge, 0), 0)
	}
	if d.Constraints.Orthogonal {
		if i := findFirstSegment(path, isOblique); i != model.None {
			report(newFaultKey(notOrthogonal, edge, 0), i)
		}
	}
	if d.Constraints.Upward {
		if i := findFirstSegment(path, isNonAscending); i != model.None {
			report(newFaultKey(notUpward, edge, 0), i)
		}
	}
	if e.Ends != nil {
		sourceDetached := !d.Vertices[e.Source].Box().Contains(e.Ends[0])
		if sourceDetached {
			report(newFaultKey(detachedEnd, e.Source, edge), 0)
		}
		if !d.Vertices[e.Target].Box().Contains(e.Ends[1]) && (!sourceDetached || e.Source != e.Target) {
			report(newFaultKey(detachedEnd, e.Target, edge), 0)
		}
	}
}

package compact

import (
	"slices"

	"grid3d/algos/internal/construct"
	"grid3d/internal/budget"
	"grid3d/internal/exact"
	"grid3d/model"
)

// simplify makes the changes that alter no contact, and so need no search: it removes collinear bends, and divides each
// axis by the gcd of its offsets. From an orthogonal drawing it removes every empty plane.
func simplify(d *model.Drawing) *model.Drawing {
	d = d.Clone()
	var path []model.Point
	for i := range d.Edges {
		if e := &d.Edges[i]; len(e.Bends) > 0 {
			path = d.AppendPath(path[:0], i)
			e.Bends = findProperBends(path)
		}
	}
	if d.Constraints.FixedPoints {
		return d
	}
	origin := d.Box().Min
	if (d.Constraints.Orthogonal || d.Constraints.Visibility) && isOrthogonal(d) {
		d.Guides = nil // they can lie outside the box; updateTracksAndGuides restores them
		construct.RemoveEmptyPlanes(d)
		for p := range d.Points() {
			*p = p.Add(origin)
		}
		return d
	}
	for axis := range 3 {
		var step int64
		for p := range d.Points() {
			step = exact.GCD(step, p[axis]-origin[axis])
			if step == 1 {
				break
			}
		}
		if step > 1 {
			for p := range d.Points() {
				p[axis] = origin[axis] + (p[axis]-origin[axis])/step
			}
		}
	}
	return d
}

// findProperBends returns the interior points of path at which its direction changes.
func findProperBends(path []model.Point) (bends []model.Point) {
	last := path[0]
	for i, p := range path[1 : len(path)-1] {
		if !exact.OnSegment(p, last, path[i+2]) {
			bends, last = append(bends, p), p
		}
	}
	return bends
}

// countDifferingAxes returns the number of coordinates in which p and q differ.
func countDifferingAxes(p, q model.Point) (count int) {
	for axis := range 3 {
		if p[axis] != q[axis] {
			count++
		}
	}
	return count
}

func isOrthogonal(d *model.Drawing) bool {
	var path []model.Point
	for e := range d.Edges {
		path = d.AppendPath(path[:0], e)
		for i, p := range path[1:] {
			if countDifferingAxes(path[i], p) > 1 {
				return false
			}
		}
	}
	return true
}

// maxShortcutSegments is the maximum number of segments that a shortcut replaces, unless it replaces the whole edge.
const maxShortcutSegments = 8

// removeBends replaces subpaths of edges by shortcuts with fewer bends. A shortcut stays within the bounding box of its
// endpoints.
func removeBends(b *budget.Budget, d *model.Drawing) *model.Drawing {
	ix := newCollisionIndex(b, d)
	for edge := range ix.routes {
		if last := len(ix.segments[edge]); last > maxShortcutSegments && !ix.Exhausted() {
			ix.tryShortcut(edge, 0, last)
		}
		for length := min(len(ix.segments[edge]), maxShortcutSegments); length >= 2; length-- {
			for from := 0; from+length <= len(ix.segments[edge]) && !ix.Exhausted(); from++ {
				ix.tryShortcut(edge, from, from+length)
			}
		}
	}
	return ix.toDrawing()
}

// tryShortcut tries to connect the points at the indices from and to of the route of edge with fewer segments.
func (ix *collisionIndex) tryShortcut(edge, from, to int) {
	route, old := ix.routes[edge], ix.segments[edge][from:to]
	for _, element := range old {
		ix.boxes[element] = removedBox
	}
	pointCount, elementCount := len(ix.points), len(ix.elements)
	for _, bends := range ix.minBendPaths(ix.points[route[from]], ix.points[route[to]]) {
		if len(bends)+1 >= len(old) {
			break
		}
		path, segments := ix.addPath(route[from], bends, route[to])
		if ix.isFaultless(segments) {
			ix.routes[edge] = slices.Replace(route, from, to+1, path...)
			ix.segments[edge] = slices.Replace(ix.segments[edge], from, to, segments...)
			return
		}
		ix.points, ix.owner = ix.points[:pointCount], ix.owner[:pointCount]
		ix.elements, ix.boxes, ix.lines = ix.elements[:elementCount], ix.boxes[:elementCount], ix.lines[:elementCount]
	}
	for _, element := range old {
		ix.updateElement(element)
	}
}

// minBendPaths returns the bends of each path from p to q with the minimum bend count that the conventions allow.
func (ix *collisionIndex) minBendPaths(p, q model.Point) (paths [][]model.Point) {
	if !ix.d.Constraints.Orthogonal || countDifferingAxes(p, q) <= 1 {
		return [][]model.Point{nil}
	}
	for axis := range 3 {
		if bend := p; p[axis] != q[axis] {
			bend[axis] = q[axis]
			for _, rest := range ix.minBendPaths(bend, q) {
				paths = append(paths, append([]model.Point{bend}, rest...))
			}
		}
	}
	return paths
}

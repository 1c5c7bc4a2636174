package compact

import (
	"slices"

	"grid3d/internal/budget"
	"grid3d/internal/exact"
	"grid3d/model"
)

// collisionIndex holds a drawing as points and elements (vertices and segments), so that a change to a few points can
// be tested against the rest. A change is kept only if every affected element is free of faults, so no fault is ever
// added.
type collisionIndex struct {
	*budget.Budget
	d      *model.Drawing // supplies everything except the positions
	points []model.Point
	// owner identifies, by point, its vertex by index, or its bend by a unique higher number.
	owner []int
	// elements holds the two corners of each vertex, then the two endpoints of each segment, as indices into points.
	elements [][2]int
	boxes    []model.Box
	lines    []exact.Line
	routes   [][]int // by edge, its points
	segments [][]int // by edge, its elements
}

// removedBox is the box of a removed segment. It lies outside the coordinate range.
var removedBox = model.BoxOf(model.Point{2 * model.MaxCoordinate})

func newCollisionIndex(b *budget.Budget, d *model.Drawing) *collisionIndex {
	ix := &collisionIndex{Budget: b, d: d, routes: make([][]int, len(d.Edges)), segments: make([][]int, len(d.Edges))}
	for v, vertex := range d.Vertices {
		ix.addPoint(vertex.At, v)
	}
	for v, vertex := range d.Vertices {
		corner := v
		if vertex.To != nil {
			corner = ix.addPoint(*vertex.To, v)
		}
		ix.addElement(v, corner)
	}
	for i, edge := range d.Edges {
		from, to := edge.Source, edge.Target
		if edge.Ends != nil {
			from, to = ix.addPoint(edge.Ends[0], from), ix.addPoint(edge.Ends[1], to)
		}
		ix.routes[i], ix.segments[i] = ix.addPath(from, edge.Bends, to)
	}
	b.Spend(50 * len(ix.elements))
	return ix
}

func (ix *collisionIndex) addPoint(p model.Point, owner int) int {
	ix.points, ix.owner = append(ix.points, p), append(ix.owner, owner)
	return len(ix.points) - 1
}

func (ix *collisionIndex) addElement(a, b int) int {
	ix.elements = append(ix.elements, [2]int{a, b})
	ix.boxes, ix.lines = append(ix.boxes, removedBox), append(ix.lines, exact.Line{})
	ix.updateElement(len(ix.elements) - 1)
	return len(ix.elements) - 1
}

func (ix *collisionIndex) addPath(from int, bends []model.Point, to int) (route, segments []int) {
	route = []int{from}
	for _, bend := range bends {
		route = append(route, ix.addPoint(bend, len(ix.points)))
	}
	route = append(route, to)
	for i, point := range route[1:] {
		segments = append(segments, ix.addElement(route[i], point))
	}
	return route, segments
}

func (ix *collisionIndex) updateElement(element int) {
	a, b := &ix.points[ix.elements[element][0]], &ix.points[ix.elements[element][1]]
	for axis := range 3 {
		ix.boxes[element].Min[axis], ix.boxes[element].Max[axis] = min(a[axis], b[axis]), max(a[axis], b[axis])
	}
	ix.lines[element] = exact.LineThrough(a, b)
}

func (ix *collisionIndex) isVertex(element int) bool { return element < len(ix.d.Vertices) }

// toDrawing returns a drawing with the current points and routes.
func (ix *collisionIndex) toDrawing() *model.Drawing {
	d := ix.d.Clone()
	for v := range d.Vertices {
		d.Vertices[v].At = ix.points[v]
		if d.Vertices[v].To != nil {
			*d.Vertices[v].To = ix.points[ix.elements[v][1]]
		}
	}
	for i, route := range ix.routes {
		path := make([]model.Point, len(route))
		for k, point := range route {
			path[k] = ix.points[point]
		}
		d.Edges[i].Bends = findProperBends(path)
		if d.Edges[i].Ends != nil {
			*d.Edges[i].Ends = [2]model.Point{path[0], path[len(path)-1]}
		}
	}
	return d
}

// isFaultless reports whether elements, which must be up to date, are involved in no fault. It reports false
// once the context is done, because a move of a hub tests many elements.
func (ix *collisionIndex) isFaultless(elements []int) bool {
	return !slices.ContainsFunc(elements, ix.isMalformed) && !slices.ContainsFunc(elements, func(element int) bool {
		return budget.Poll(ix.Context()) != nil || ix.hasCollision(element)
	})
}

// isMalformed reports whether element is a segment that has zero length, violates a convention or is detached from its
// vertex.
func (ix *collisionIndex) isMalformed(element int) bool {
	if ix.isVertex(element) {
		return false
	}
	for _, point := range ix.elements[element] {
		if v := ix.owner[point]; v != point && !ix.boxes[v].Contains(ix.points[point]) {
			return true
		}
	}
	a, b := ix.points[ix.elements[element][0]], ix.points[ix.elements[element][1]]
	return a == b || ix.d.Constraints.Upward && b[model.Z] <= a[model.Z] ||
		ix.d.Constraints.Orthogonal && countDifferingAxes(a, b) > 1
}

func (ix *collisionIndex) hasCollision(element int) bool {
	// The coplanarity test is the faster filter, except for vertices and in orthogonal drawings, where few lines are
	// skew.
	boxTestCount, box := len(ix.d.Vertices), &ix.boxes[element]
	if ix.isVertex(element) || ix.d.Constraints.Orthogonal {
		boxTestCount = len(ix.elements)
	}
	for other := range ix.boxes[:boxTestCount] {
		if exact.BoxesOverlap(box, &ix.boxes[other]) && ix.formsFault(element, other) {
			ix.Spend(other)
			return true
		}
	}
	line, lines := &ix.lines[element], ix.lines
	for other := line.NextCoplanar(lines, boxTestCount); other < len(lines); other = line.NextCoplanar(lines, other+1) {
		ix.Spend(4)
		if exact.BoxesOverlap(box, &ix.boxes[other]) && ix.formsFault(element, other) {
			ix.Spend(other)
			return true
		}
	}
	ix.Spend(len(ix.elements))
	return false
}

// formsFault reports whether the elements i and k, whose boxes meet, form a fault.
func (ix *collisionIndex) formsFault(i, k int) bool {
	ix.Spend(16)
	i, k = min(i, k), max(i, k)
	if i == k || ix.isVertex(k) {
		return i != k
	}
	p, q := ix.elements[i], ix.elements[k]
	if ix.isVertex(i) {
		isIncident := ix.owner[q[0]] == i || ix.owner[q[1]] == i
		if p[0] == p[1] {
			return !isIncident && exact.Collinear(ix.points[q[0]], ix.points[q[1]], ix.points[i])
		}
		contact := exact.ClassifySegmentBox(ix.points[q[0]], ix.points[q[1]], ix.boxes[i])
		return contact == exact.Overlap || contact == exact.Touch && !isIncident
	}
	for s, a := range p {
		for t, b := range q {
			if ix.owner[a] == ix.owner[b] && ix.points[a] == ix.points[b] {
				return exact.CompareRays(ix.points[p[1-s]].Sub(ix.points[a]), ix.points[q[1-t]].Sub(ix.points[b])) == 0
			}
		}
	}
	return exact.SegmentsIntersect(ix.points[p[0]], ix.points[p[1]], ix.points[q[0]], ix.points[q[1]])
}

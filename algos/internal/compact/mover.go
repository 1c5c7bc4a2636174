package compact

import (
	"slices"

	"grid3d/algos/internal/theory/graphalg"
	"grid3d/model"
)

// pointMover moves the points of a collisionIndex. Coordinates that must stay equal are tied, and change together:
// those of a rod, those perpendicular to an orthogonal segment, and those perpendicular to a flat box.
type pointMover struct {
	*collisionIndex
	tied         [3][][]int // by axis and point, the points that share that coordinate, including the point itself
	dependents   [][]int    // by point, the elements whose validity depends on it
	below, above []int      // by vertex, its neighbours on its rod, or model.None
	rods         model.TrackLayout
	rodOf        []int // by vertex, or model.None

	affected []int // the elements of the current move; marked is its membership set
	marked   []bool
}

func newPointMover(ix *collisionIndex) *pointMover {
	n := len(ix.d.Vertices)
	m := &pointMover{
		collisionIndex: ix,
		dependents:     make([][]int, len(ix.points)),
		below:          slices.Repeat([]int{model.None}, n),
		above:          slices.Repeat([]int{model.None}, n),
		rods:           collectRods(ix.d),
		marked:         make([]bool, len(ix.elements)),
	}
	m.rodOf, _ = m.rods.Positions(n)
	for _, rod := range m.rods {
		for i, v := range rod[1:] {
			m.below[v], m.above[rod[i]] = rod[i], v
		}
	}
	for element, endpoints := range ix.elements {
		for _, point := range endpoints {
			dependencies := []int{point}
			if v := ix.owner[point]; v < n {
				dependencies = append(dependencies, ix.elements[v][:]...)
			}
			for _, p := range dependencies {
				if list := m.dependents[p]; len(list) == 0 || list[len(list)-1] != element {
					m.dependents[p] = append(list, element)
				}
			}
		}
	}
	for axis := range 3 {
		m.tied[axis] = m.computeTiedClasses(axis)
	}
	return m
}

func (m *pointMover) computeTiedClasses(axis int) [][]int {
	var pairs []model.Edge
	tieIfEqual := func(p, q int) {
		if m.points[p][axis] == m.points[q][axis] {
			pairs = append(pairs, model.Edge{Source: p, Target: q})
		}
	}
	for element, endpoints := range m.elements {
		if m.isVertex(element) || m.d.Constraints.Orthogonal {
			tieIfEqual(endpoints[0], endpoints[1])
		}
	}
	for point, v := range m.owner {
		if m.isVertex(v) && m.boxes[v].Min[axis] == m.boxes[v].Max[axis] {
			tieIfEqual(point, v)
		}
	}
	for v, below := range m.below {
		if axis != model.Z && below != model.None {
			tieIfEqual(v, below)
		}
	}
	if axis == model.Z && !m.d.Constraints.Orthogonal && m.hasBoxes() {
		// Slanted edges between boxes lie in pages, each of which moves as a whole.
		first := map[int64]int{}
		for point, p := range m.points {
			if _, exists := first[p[axis]]; !exists {
				first[p[axis]] = point
			}
			tieIfEqual(point, first[p[axis]])
		}
	}
	tied := make([][]int, len(m.points))
	for _, class := range graphalg.Components(model.NewGraph(len(m.points), pairs)) {
		if m.d.Constraints.FixedPoints && slices.ContainsFunc(class, m.isCorner) {
			continue
		}
		for _, point := range class {
			tied[point] = class
		}
	}
	return tied
}

func (m *pointMover) hasBoxes() bool {
	return slices.ContainsFunc(m.elements[:len(m.d.Vertices)], func(corners [2]int) bool {
		return corners[0] != corners[1]
	})
}

func (m *pointMover) isCorner(point int) bool {
	v := m.owner[point]
	return m.isVertex(v) && slices.Contains(m.elements[v][:], point)
}

// tryMove moves point to the position to, with its tied coordinates, and reports true if no dependent element then has
// a fault. Otherwise it undoes the move. A fixed coordinate has an empty tied class, and does not change.
func (m *pointMover) tryMove(point int, to model.Point) bool {
	from := m.points[point]
	m.affected = m.affected[:0]
	m.setCoordinates(point, from, to)
	ok := m.areRodsValid(point, from) && m.isFaultless(m.affected)
	if !ok {
		m.setCoordinates(point, to, from)
	}
	for _, element := range m.affected {
		m.marked[element] = false
	}
	m.Spend(30 + 20*len(m.affected))
	return ok
}

// setCoordinates sets the coordinates in which from and to differ, adds their dependents to m.affected, and updates
// those.
func (m *pointMover) setCoordinates(point int, from, to model.Point) {
	for axis := range 3 {
		if from[axis] == to[axis] {
			continue
		}
		for _, p := range m.tied[axis][point] {
			m.points[p][axis] = to[axis]
			for _, element := range m.dependents[p] {
				if !m.marked[element] {
					m.marked[element], m.affected = true, append(m.affected, element)
				}
			}
		}
	}
	for _, element := range m.affected {
		m.updateElement(element)
	}
}

// areRodsValid reports whether the rods are still distinct, and their vertices in order, after point has moved.
func (m *pointMover) areRodsValid(point int, from model.Point) bool {
	movedInXY := projectXY(from) != projectXY(m.points[point])
	for _, v := range m.affected {
		if !m.isVertex(v) || m.rodOf[v] == model.None {
			continue
		}
		z, below, above := m.points[v][model.Z], m.below[v], m.above[v]
		if below != model.None && m.points[below][model.Z] >= z ||
			above != model.None && m.points[above][model.Z] <= z {
			return false
		}
		if movedInXY && below == model.None {
			m.Spend(len(m.rods))
			coincides := func(rod []int) bool {
				return rod[0] != v && projectXY(m.points[rod[0]]) == projectXY(m.points[v])
			}
			if slices.ContainsFunc(m.rods, coincides) {
				return false
			}
		}
	}
	return true
}

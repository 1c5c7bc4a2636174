package twobend

import (
	"math/rand/v2"
	"slices"

	"grid3d/algos/internal/construct"
	"grid3d/internal/budget"
	"grid3d/model"
)

const (
	none = -1 // no vertex, edge or index

	// A vertex's coordinates are multiples of slotWidth, so the planes at distance 1 on each side belong to its own
	// plane. Two routes can therefore meet only if an endpoint of one shares a plane with an endpoint of the other.
	slotWidth      = 3
	slotsPerVertex = 16
)

// state is an assignment of positions and ports, with its faults. An edge is faulty if it has violations or crossings.
type state struct {
	budget    *budget.Budget
	positions []point
	edgeAt    [][portCount]int32 // by vertex and port
	edges     []edge
	crossings [][]int32 // by edge, the edges that it crosses

	firstInPlane [3][]int32 // by axis and slot, the head of a linked list of vertices
	nextInPlane  [3][]int32 // by axis and vertex

	faultyEdges []int32
	faultyIndex []int32 // by edge, its index in faultyEdges

	visitedAt  []int // by edge, the value of queryCount when appendCrossings last tested it
	queryCount int
}

// newState returns a random state in which no two vertices share a plane.
func newState(b *budget.Budget, g *model.Graph, rng *rand.Rand) *state {
	n, m := g.Order(), g.Size()
	s := &state{
		budget: b, positions: make([]point, n), edges: make([]edge, m), crossings: make([][]int32, m),
		edgeAt:      slices.Repeat([][portCount]int32{{none, none, none, none, none, none}}, n),
		faultyIndex: slices.Repeat([]int32{none}, m), visitedAt: make([]int, m),
	}
	for axis := range s.firstInPlane {
		s.firstInPlane[axis] = slices.Repeat([]int32{none}, (n+1)*slotsPerVertex)
		s.nextInPlane[axis] = slices.Repeat([]int32{none}, n)
		for rank, v := range rng.Perm(n) {
			s.firstInPlane[axis][rank] = int32(v)
		}
	}
	for i, e := range g.Edges() {
		for end, v := range [2]int{e.Source, e.Target} {
			free := slices.Index(s.edgeAt[v][:], none)
			s.edgeAt[v][free], s.edges[i].ends[end], s.edges[i].ports[end] = int32(i), int32(v), port(free)
		}
	}
	s.spacePlanesEvenly()
	for e := range int32(m) {
		for _, pair := range s.appendCrossings(nil, e, nil) {
			s.crossings[e] = append(s.crossings[e], pair[1])
		}
		s.updateFaulty(e)
	}
	return s
}

// spacePlanesEvenly moves the occupied planes slotsPerVertex apart. It keeps their order, and so the faults.
func (s *state) spacePlanesEvenly() {
	for axis, heads := range s.firstInPlane {
		occupied := slices.DeleteFunc(slices.Clone(heads), func(v int32) bool { return v == none })
		for slot := range heads {
			heads[slot] = none
		}
		for rank, head := range occupied {
			slot := (rank + 1) * slotsPerVertex
			heads[slot] = head
			for v := head; v != none; v = s.nextInPlane[axis][v] {
				s.positions[v][axis] = int32(slot * slotWidth)
			}
		}
	}
	for e := range s.edges {
		s.updateRoute(&s.edges[e])
	}
}

// relinkVertex moves v between the lists of the planes at coordinates from and to.
func (s *state) relinkVertex(v int32, axis int, from, to int32) {
	heads, next := s.firstInPlane[axis], s.nextInPlane[axis]
	link := &heads[from/slotWidth]
	for *link != v {
		link = &next[*link]
	}
	*link = next[v]
	next[v], heads[to/slotWidth] = heads[to/slotWidth], v
}

func (s *state) swapPorts(v int32, a, b port) {
	edgeAt := &s.edgeAt[v]
	edgeAt[a], edgeAt[b] = edgeAt[b], edgeAt[a]
	for _, p := range [2]port{a, b} {
		if edgeAt[p] != none {
			e := &s.edges[edgeAt[p]]
			e.ports[e.endIndex(v)] = p
		}
	}
}

func (s *state) lookUpViolations(e *edge) uint8 {
	return violationTable[e.ports[0]][e.ports[1]][findOctant(&s.positions[e.ends[0]], &s.positions[e.ends[1]])]
}

func (s *state) updateRoute(e *edge) {
	if e.violations = s.lookUpViolations(e); e.violations == 0 {
		source, target := s.positions[e.ends[0]], s.positions[e.ends[1]]
		first, second := computeBends(source, target, e.ports[0], e.ports[1])
		e.segments = [3]segment{newSegment(source, first), newSegment(target, second), newSegment(first, second)}
	}
}

// appendCrossings appends the pair (e, f) for each edge f that e crosses, except those in skipped. An edge with
// violations has no route, and crosses nothing.
func (s *state) appendCrossings(pairs [][2]int32, e int32, skipped []int32) [][2]int32 {
	if s.edges[e].violations > 0 {
		return pairs
	}
	s.queryCount++
	s.visitedAt[e] = s.queryCount
	for _, f := range skipped {
		s.visitedAt[f] = s.queryCount
	}
	for _, v := range s.edges[e].ends {
		for axis, c := range s.positions[v] {
			for w := s.firstInPlane[axis][c/slotWidth]; w != none; w = s.nextInPlane[axis][w] {
				if w != v || axis == model.X {
					pairs = s.appendCrossingsAt(pairs, e, w)
				}
			}
		}
	}
	return pairs
}

// appendCrossingsAt tests e against the edges of v that the current query has not visited.
func (s *state) appendCrossingsAt(pairs [][2]int32, e, v int32) [][2]int32 {
	s.budget.Spend(stepsPerVertexTest)
	for _, f := range &s.edgeAt[v] {
		if f != none && s.visitedAt[f] != s.queryCount {
			s.visitedAt[f] = s.queryCount
			if s.edges[f].violations == 0 && s.edges[e].crosses(&s.edges[f]) {
				pairs = append(pairs, [2]int32{e, f})
			}
		}
	}
	return pairs
}

// replaceCrossings replaces the crossings of the changed edges by pairs.
func (s *state) replaceCrossings(changed []int32, pairs [][2]int32) {
	for _, e := range changed {
		for _, f := range s.crossings[e] {
			s.crossings[f] = slices.DeleteFunc(s.crossings[f], func(other int32) bool { return other == e })
			s.updateFaulty(f)
		}
		s.crossings[e] = s.crossings[e][:0]
	}
	for _, pair := range pairs {
		e, f := pair[0], pair[1]
		s.crossings[e], s.crossings[f] = append(s.crossings[e], f), append(s.crossings[f], e)
		s.updateFaulty(f)
	}
	for _, e := range changed {
		s.updateFaulty(e)
	}
}

// updateFaulty adds e to faultyEdges, or removes it.
func (s *state) updateFaulty(e int32) {
	switch isFaulty, index := s.edges[e].violations > 0 || len(s.crossings[e]) > 0, s.faultyIndex[e]; {
	case isFaulty && index == none:
		s.faultyIndex[e], s.faultyEdges = int32(len(s.faultyEdges)), append(s.faultyEdges, e)
	case !isFaulty && index != none:
		last := s.faultyEdges[len(s.faultyEdges)-1]
		s.faultyEdges[index], s.faultyIndex[last] = last, index
		s.faultyEdges, s.faultyIndex[e] = s.faultyEdges[:len(s.faultyEdges)-1], none
	}
}

// buildDrawing returns the drawing of a state without faults. A vertex on another's route is a crossing only if it has
// an edge, so isolated vertices go in a row beyond the least x.
func (s *state) buildDrawing(g *model.Graph) *model.Drawing {
	toModelPoint := func(p point) model.Point { return model.Point{int64(p[0]), int64(p[1]), int64(p[2])} }
	positions := make([]model.Point, g.Order())
	for v, p := range s.positions {
		positions[v] = toModelPoint(p)
		if g.Degree(v) == 0 {
			positions[v] = construct.NewPoint(-slotWidth-v, 0, 0)
		}
	}
	d := model.NewDrawing(g, positions)
	d.Constraints.Orthogonal = true
	for i, e := range s.edges {
		first, second := computeBends(s.positions[e.ends[0]], s.positions[e.ends[1]], e.ports[0], e.ports[1])
		if first != second {
			d.Edges[i].Bends = []model.Point{toModelPoint(first), toModelPoint(second)}
		} else if e.ports[0].axis() != e.ports[1].axis() {
			d.Edges[i].Bends = []model.Point{toModelPoint(first)}
		}
	}
	construct.RemoveEmptyPlanes(d)
	return d
}

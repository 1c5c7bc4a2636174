// Package twobend searches for an orthogonal drawing with at most two bends on an edge, of any volume.
//
// It uses no grid. A state gives each end of an edge its own port, and orders the vertices on each axis, with ties.
// These determine every route, or show that an edge has none. Ties are necessary: the last vertex on an axis can use
// its outward port only for a U to a neighbour in a common plane.
package twobend

import (
	"math/rand/v2"
	"slices"

	"grid3d/internal/budget"
	"grid3d/model"
)

// The parameters of the search. A move is a swap of ports, a shift on one axis, or both.
const (
	swapOnlyPercent  = 40
	shiftOnlyPercent = 40
	tiePercent       = 35 // of the shifts, those into the plane of the neighbour

	initialWeight = 50
	violationCost = 3 // times the edge's weight; a crossing costs the sum of its edges' weights

	movesPerVertex = 40 // between calls of spacePlanesEvenly

	stepsPerMove       = 20
	stepsPerVertexTest = 20
)

// FindDrawing returns a drawing of g, which must have degree at most 6, or nil once b is exhausted.
//
// It is a min-conflicts search with constraint weighting. Each iteration picks a faulty edge, adds 1 to its weight, and
// tries a random move at one of its endpoints, which it keeps unless the weighted cost rises.
func FindDrawing(b *budget.Budget, g *model.Graph, seed uint64) *model.Drawing {
	rng := rand.New(rand.NewPCG(seed, 0))
	s := search{state: newState(b, g, rng), rng: rng, weights: slices.Repeat([]int64{initialWeight}, g.Size())}
	for len(s.faultyEdges) > 0 {
		for i := 0; i < movesPerVertex*g.Order() && len(s.faultyEdges) > 0; i++ {
			if !b.TrySpend(stepsPerMove) {
				return nil
			}
			e := s.faultyEdges[rng.IntN(len(s.faultyEdges))]
			s.weights[e]++
			s.tryMove(s.sampleMove(&s.edges[e]))
		}
		s.spacePlanesEvenly()
	}
	return s.buildDrawing(g)
}

type search struct {
	*state
	rng     *rand.Rand
	weights []int64    // by edge
	pairs   [][2]int32 // the buffer for the crossings after a move
}

// move swaps two ports of a vertex, and changes its coordinate on one axis. Either part may be the identity.
type move struct {
	vertex   int32
	ports    [2]port
	axis     int
	from, to int32
}

// sampleMove returns a move that changes the port of e at one endpoint, or that endpoint's order relative to the other.
func (s *search) sampleMove(e *edge) move {
	end, axis, kind := s.rng.IntN(2), s.rng.IntN(3), s.rng.IntN(100)
	v, p := e.ends[end], e.ports[end]
	m := move{vertex: v, ports: [2]port{p, p}, axis: axis, from: s.positions[v][axis], to: s.positions[v][axis]}
	if kind >= shiftOnlyPercent {
		m.ports[1] = (p + 1 + port(s.rng.IntN(portCount-1))) % portCount
	}
	if kind < 100-swapOnlyPercent {
		m.to = s.sampleCoordinate(v, axis, s.positions[e.ends[1-end]][axis])
	}
	return m
}

// sampleCoordinate returns origin, or a coordinate between it and the next neighbour of v on a random side.
func (s *search) sampleCoordinate(v int32, axis int, origin int32) int32 {
	if s.rng.IntN(100) < tiePercent {
		return origin
	}
	sign, gap := int32(-1), origin+slotWidth
	if s.rng.IntN(2) == 0 {
		sign, gap = 1, int32(len(s.firstInPlane[axis]))*slotWidth-origin
	}
	for _, i := range &s.edgeAt[v] {
		if i != none {
			e := &s.edges[i]
			if distance := (s.positions[e.ends[1-e.endIndex(v)]][axis] - origin) * sign; distance > 0 {
				gap = min(gap, distance)
			}
		}
	}
	if gap == slotWidth {
		return origin
	}
	return origin + sign*slotWidth*(1+s.rng.Int32N(gap/slotWidth-1))
}

// tryMove applies m unless it raises the cost. The violations alone reject most moves, before any route is computed.
func (s *search) tryMove(m move) {
	v := m.vertex
	s.swapPorts(v, m.ports[0], m.ports[1])
	s.positions[v][m.axis] = m.to
	changed, gain := make([]int32, 0, portCount), int64(0)
	for p, e := range &s.edgeAt[v] {
		if e == none || m.from == m.to && port(p) != m.ports[0] && port(p) != m.ports[1] {
			continue
		}
		gain += violationCost * s.weights[e] * (int64(s.edges[e].violations) - int64(s.lookUpViolations(&s.edges[e])))
		for _, f := range s.crossings[e] {
			if !slices.Contains(changed, f) {
				gain += s.weights[e] + s.weights[f]
			}
		}
		changed = append(changed, e)
	}
	if gain < 0 || !s.tryReroute(m, changed, gain) {
		s.positions[v][m.axis] = m.from
		s.swapPorts(v, m.ports[0], m.ports[1])
	}
}

// tryReroute completes m and reports true if the new crossings of the changed edges cost at most maxCost.
func (s *search) tryReroute(m move, changed []int32, maxCost int64) bool {
	s.relinkVertex(m.vertex, m.axis, m.from, m.to)
	var saved [portCount]edge
	for i, e := range changed {
		saved[i] = s.edges[e]
		s.updateRoute(&s.edges[e])
	}
	s.pairs = s.pairs[:0]
	for i := 0; i < len(changed) && maxCost >= 0; i++ {
		start := len(s.pairs)
		s.pairs = s.appendCrossings(s.pairs, changed[i], changed[:i])
		for _, pair := range s.pairs[start:] {
			maxCost -= s.weights[pair[0]] + s.weights[pair[1]]
		}
	}
	if maxCost >= 0 {
		s.replaceCrossings(changed, s.pairs)
		return true
	}
	for i, e := range changed {
		s.edges[e] = saved[i]
	}
	s.relinkVertex(m.vertex, m.axis, m.to, m.from)
	return false
}

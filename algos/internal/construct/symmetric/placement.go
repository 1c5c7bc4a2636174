package symmetric

import (
	"math"
	"slices"

	"grid3d/algos/internal/clearance"
	"grid3d/algos/internal/construct/symmetric/group"
	"grid3d/algos/internal/spatial"
	"grid3d/internal/budget"
	"grid3d/internal/exact"
	"grid3d/model"
)

// placement is a crossing-free drawing that realises an action.
type placement struct {
	action       *group.Action
	positions    []model.Point // in doubled coordinates
	isMinimumBox bool          // found by placeInMinimumBox
	cost         float64       // lower is more readable
}

// segment holds the endpoints of an edge, or the same vertex twice to represent that vertex.
type segment [2]int32

func (s segment) sharesVertex(t segment) bool {
	return s[0] == t[0] || s[0] == t[1] || s[1] == t[0] || s[1] == t[1]
}

// partialPlacement is a crossing-free placement of a subset of the orbits, with a uniform-grid spatial index.
type partialPlacement struct {
	*group.Action
	budget        *budget.Budget
	positions     []model.Point
	placed        []bool // by orbit
	maxCoordinate int64  // bound on the absolute value of a coordinate
	minClearance  int64  // segments closer than this incur a proximity penalty

	cells          spatial.Grid
	segmentsByCell [][]segment
	blockingVertex int // an endpoint of the last segment that caused a collision

	segmentBuffer []segment
	cellBuffer    []int
}

// Limits of the spatial index. Up to maxSegmentsUnindexed segments, a single cell is used.
const (
	maxSegmentsUnindexed = 250
	maxCellsPerAxis      = 48
)

// newPartialPlacement returns an empty placement whose index cells have a side of at least edgeLength.
func newPartialPlacement(a *group.Action, maxCoordinate, edgeLength int64, steps *budget.Budget) *partialPlacement {
	n := a.Graph.Order()
	pp := &partialPlacement{
		Action: a, budget: steps, positions: make([]model.Point, n), placed: make([]bool, len(a.Orbits)),
		maxCoordinate: maxCoordinate,
	}
	shift, cellLimit := uint8(0), int64(1)
	if segmentCount := n + a.Graph.Size(); segmentCount > maxSegmentsUnindexed {
		cellLimit = min(maxCellsPerAxis, int64(math.Sqrt(float64(segmentCount))))
	}
	for 1<<shift < edgeLength || 2*maxCoordinate>>shift >= cellLimit {
		shift++
	}
	cellsPerAxis := int(2*maxCoordinate>>shift) + 1
	pp.cells = spatial.Grid{
		Shift: [3]uint8{shift, shift, shift}, Stride: [3]int{1, cellsPerAxis, cellsPerAxis * cellsPerAxis},
	}
	pp.segmentsByCell = make([][]segment, cellsPerAxis*cellsPerAxis*cellsPerAxis)
	steps.Spend(n + len(pp.segmentsByCell))
	return pp
}

func (pp *partialPlacement) snapshot() *placement {
	return &placement{action: pp.Action, positions: slices.Clone(pp.positions)}
}

func (pp *partialPlacement) representative(orbit int) int { return pp.Orbits[orbit].Vertices[0] }

func (pp *partialPlacement) isPlaced(v int) bool { return pp.placed[pp.Memberships[v].Orbit] }

// setOrbitPosition moves an unplaced orbit so that its representative is at p, without updating the index.
func (pp *partialPlacement) setOrbitPosition(orbit int, p model.Point) {
	for _, v := range pp.Orbits[orbit].Vertices {
		pp.positions[v] = group.Apply(pp.Memberships[v].Transversal, p)
	}
}

// orbitSegments returns the segments that placing orbit adds. The first representativeCount of them belong to its
// representative. The slice is valid until the next call.
func (pp *partialPlacement) orbitSegments(orbit int) (segments []segment, representativeCount int) {
	segments = pp.segmentBuffer[:0]
	for i, v := range pp.Orbits[orbit].Vertices {
		segments = append(segments, segment{int32(v), int32(v)})
		for _, w := range pp.Graph.Neighbours(v) {
			sameOrbit := pp.Memberships[w].Orbit == orbit
			if sameOrbit && pp.precedes(v, w) || !sameOrbit && pp.isPlaced(w) {
				segments = append(segments, segment{int32(min(v, w)), int32(max(v, w))})
			}
		}
		if i == 0 {
			representativeCount = len(segments)
		}
	}
	pp.segmentBuffer = segments
	pp.budget.Spend(len(segments))
	return segments, representativeCount
}

// precedes orders the vertices of an orbit, with the representative first.
func (pp *partialPlacement) precedes(v, w int) bool {
	return pp.Memberships[v].Transversal < pp.Memberships[w].Transversal
}

func (pp *partialPlacement) cellsOf(s segment) []int {
	if len(pp.segmentsByCell) == 1 {
		pp.cellBuffer = append(pp.cellBuffer[:0], 0)
		return pp.cellBuffer
	}
	offset := model.Point{pp.maxCoordinate, pp.maxCoordinate, pp.maxCoordinate}
	pp.cellBuffer = pp.cells.AppendSegmentCells(pp.cellBuffer[:0], pp.positions[s[0]].Add(offset),
		pp.positions[s[1]].Add(offset))
	pp.budget.Spend(4 + len(pp.cellBuffer))
	return pp.cellBuffer
}

// insertOrbit places orbit with its representative at p. proximityPenalty must be finite there.
func (pp *partialPlacement) insertOrbit(orbit int, p model.Point) {
	pp.setOrbitPosition(orbit, p)
	segments, _ := pp.orbitSegments(orbit)
	for _, added := range segments {
		for _, cell := range pp.cellsOf(added) {
			pp.segmentsByCell[cell] = append(pp.segmentsByCell[cell], added)
		}
	}
	pp.placed[orbit] = true
}

func (pp *partialPlacement) removeOrbit(orbit int) {
	segments, _ := pp.orbitSegments(orbit)
	for _, removed := range segments {
		for _, cell := range pp.cellsOf(removed) {
			list := pp.segmentsByCell[cell]
			i := slices.Index(list, removed)
			list[i], pp.segmentsByCell[cell] = list[len(list)-1], list[:len(list)-1]
			pp.budget.Spend(1 + i/16)
		}
	}
	pp.placed[orbit] = false
}

// infeasible is the penalty of a position that is not allowed.
var infeasible = math.Inf(1)

// proximityPenalty returns the sum of squared relative clearance deficits of orbit with its representative at p. It
// returns infeasible if p is out of bounds, segments would intersect, or the sum exceeds limit. By symmetry, only the
// representative and its edges need checking.
func (pp *partialPlacement) proximityPenalty(orbit int, p model.Point, limit float64) (sum float64) {
	if max(p[0], p[1], p[2], -p[0], -p[1], -p[2]) > pp.maxCoordinate {
		return infeasible
	}
	pp.setOrbitPosition(orbit, p)
	segments, representativeCount := pp.orbitSegments(orbit)
	for _, probe := range segments[:representativeCount] {
		sum += pp.segmentPenalty(probe, segments) / 2
		for _, cell := range pp.cellsOf(probe) {
			if sum < infeasible {
				sum += pp.segmentPenalty(probe, pp.segmentsByCell[cell])
			}
		}
		if sum > limit || sum == infeasible {
			return infeasible
		}
	}
	return sum
}

// segmentPenalty returns the proximity penalty of probe against others, or infeasible if they intersect. It skips
// segments that share a vertex with probe: if two such edges overlap, an endpoint of one lies on the other.
func (pp *partialPlacement) segmentPenalty(probe segment, others []segment) (sum float64) {
	from, to := pp.positions[probe[0]], pp.positions[probe[1]]
	box, margin := model.BoxOf(from, to), model.Point{pp.minClearance, pp.minClearance, pp.minClearance}
	low, high := box.Min.Sub(margin), box.Max.Add(margin)
	pp.budget.Spend(2 + len(others)/2)
	for _, other := range others {
		p, q := &pp.positions[other[0]], &pp.positions[other[1]]
		if max(p[0], q[0]) < low[0] || min(p[0], q[0]) > high[0] || max(p[1], q[1]) < low[1] ||
			min(p[1], q[1]) > high[1] || max(p[2], q[2]) < low[2] || min(p[2], q[2]) > high[2] ||
			probe.sharesVertex(other) {
			continue
		}
		pp.budget.Spend(6)
		if exact.SegmentsIntersect(from, to, *p, *q) {
			pp.blockingVertex = int(other[0])
			return infeasible
		}
		if pp.minClearance > 0 {
			deficit := max(0, 1-clearance.SegmentDistance(model.ToVec(from), model.ToVec(to), model.ToVec(*p),
				model.ToVec(*q))/float64(pp.minClearance))
			sum += deficit * deficit
		}
	}
	return sum
}

// admitsParity reports whether points with the given coordinate parities can have the stabiliser of every orbit.
func admitsParity(a *group.Action, parity model.Point) bool {
	for _, orbit := range a.Orbits {
		for axis, odd := range parity {
			if odd == 1 && !slices.ContainsFunc(orbit.FixedBasis, func(b model.Point) bool { return b[axis] != 0 }) {
				return false
			}
		}
	}
	return a.Group.PreservesBox(parity)
}

package pointset

import (
	"math"
	"math/bits"

	"grid3d/algos/internal/spatial"
	"grid3d/internal/exact"
	"grid3d/model"
)

// obstacle is a segment from a vertex to a bend, or a single vertex if from equals to.
type obstacle struct {
	from, to  model.Point
	lastQuery int // the last that tested it exactly, which need not be repeated in another cell
}

// occludes reports whether o meets the segment from vertex to bend, which must not be the bend of any obstacle.
func (o *obstacle) occludes(vertex, bend model.Point) bool {
	// Segments from one vertex overlap only if they end at one bend, as each side has one plane of bends.
	return o.from != vertex && exact.SegmentsIntersect(vertex, bend, o.from, o.to)
}

// obstacleSet holds the vertices and the segments drawn so far, indexed by a uniform grid. A segment is in each cell
// that its interior passes through. That suffices: its vertex is an obstacle too, and its bend is in bends.
type obstacleSet struct {
	obstacles []obstacle
	lines     []exact.Line // by obstacle, a line that contains it
	bends     map[model.Point]bool

	bounds     model.Box // covered by the grid; it grows to contain each tested bend
	grid       spatial.Grid
	cells      [][]int32   // indices into obstacles
	resolution int64       // the maximum number of cells along an axis
	scale      model.Point // of coordinates, so that a thin axis has cells shorter than one unit
	cellBuffer []int
	queryCount int
	pairCount  int // of the segments and obstacles tested through the grid

	viewpoints [2]viewpoint // one for each endpoint of a visibility test
}

// genericDirection gives a line through a single vertex. Any direction is correct; this one is rarely coplanar with a
// segment.
var genericDirection = model.Point{1, 1_000_003, 1_000_006_000_019}

// resolutionFactor, times the cube root of the number of vertices plus edges, is the resolution of the grid.
const resolutionFactor = 2

// newObstacleSet returns the set of the vertices of inst.
func (inst *instance) newObstacleSet() *obstacleSet {
	points, edgeCount := inst.points, inst.g.Size()
	s := &obstacleSet{bends: make(map[model.Point]bool, edgeCount)}
	s.resolution = 1 + int64(resolutionFactor*math.Cbrt(float64(len(points)+edgeCount)))
	for _, p := range points {
		second := p.Add(genericDirection)
		s.obstacles, s.lines =
			append(s.obstacles, obstacle{from: p, to: p}), append(s.lines, exact.LineThrough(&p, &second))
	}
	if len(points) > 0 {
		s.rebuildGrid(inst.box)
	}
	return s
}

// rebuildGrid indexes the obstacles in a grid that covers box. If box is too large for spatial.Grid, there is one cell.
func (s *obstacleSet) rebuildGrid(box model.Box) {
	cellCount, bitCount := 1, 0
	for axis, side := range box.Size() {
		s.scale[axis] = max(1, s.resolution/side)
		side = (side-1)*s.scale[axis] + 1
		shift := bits.Len64(uint64((side - 1) / s.resolution))
		count := (side-1)>>shift + 1
		s.grid.Shift[axis], s.grid.Stride[axis] = uint8(shift), cellCount
		cellCount, bitCount = cellCount*int(count), bitCount+bits.Len64(uint64(count+1))+shift
	}
	const maxGridBits = 61
	if bitCount > maxGridBits {
		cellCount = 1
	}
	s.bounds, s.cells = box, make([][]int32, cellCount)
	for i := range s.obstacles {
		s.indexObstacle(i)
	}
}

// cover extends the grid to p. It at least doubles a side that grows, so that rebuilds are rare. An extension below the
// minimum corner is exact, because bends lie at most one unit beyond it.
func (s *obstacleSet) cover(p model.Point) {
	if s.bounds.Contains(p) || len(s.cells) == 1 {
		return
	}
	box := s.bounds.With(p)
	for _, axis := range [2]int{model.X, model.Y} {
		if p[axis] > s.bounds.Max[axis] {
			box.Max[axis] = max(p[axis], min(s.bounds.Max[axis]+s.bounds.Size()[axis], model.MaxCoordinate))
		}
	}
	s.rebuildGrid(box)
}

// listCells returns the cells of the segment from a to b, which the grid must cover. It reuses its result.
func (s *obstacleSet) listCells(a, b model.Point) []int {
	if len(s.cells) == 1 {
		s.cellBuffer = append(s.cellBuffer[:0], 0)
	} else {
		s.cellBuffer = s.grid.AppendSegmentCells(s.cellBuffer[:0], s.toGrid(a), s.toGrid(b))
	}
	return s.cellBuffer
}

func (s *obstacleSet) toGrid(p model.Point) model.Point {
	for axis := range p {
		p[axis] = (p[axis] - s.bounds.Min[axis]) * s.scale[axis]
	}
	return p
}

func (s *obstacleSet) indexObstacle(i int) {
	for _, cell := range s.listCells(s.obstacles[i].from, s.obstacles[i].to) {
		s.cells[cell] = append(s.cells[cell], int32(i))
	}
}

// addSegments adds a segment from each of the endpoints to bend.
func (s *obstacleSet) addSegments(endpoints []model.Point, bend model.Point) {
	s.cover(bend)
	for _, endpoint := range endpoints {
		s.obstacles = append(s.obstacles, obstacle{from: endpoint, to: bend})
		s.lines = append(s.lines, exact.LineThrough(&endpoint, &bend))
		s.indexObstacle(len(s.obstacles) - 1)
	}
	s.bends[bend] = true
}

// isVisible reports whether bend can be joined to all the endpoints, which are one or two vertices. The segments of two
// endpoints overlap only if one passes through the other endpoint, which is also an obstacle.
func (s *obstacleSet) isVisible(endpoints []model.Point, bend model.Point) bool {
	if s.bends[bend] {
		return false
	}
	s.cover(bend)
	for i, endpoint := range endpoints {
		if s.viewpoints[i].isOccluded(s, endpoint, bend) {
			return false
		}
	}
	return true
}

func (s *obstacleSet) isOccludedInGrid(vertex, bend model.Point) bool {
	s.queryCount++
	line, lines := exact.LineThrough(&vertex, &bend), s.lines
	for _, cell := range s.listCells(bend, vertex) { // the obstacles are densest near the bends
		s.pairCount += len(s.cells[cell])
		// The most recent segments end nearest to the free points, so they are the most likely to occlude bend.
		for rest := s.cells[cell]; len(rest) > 0; rest = rest[:len(rest)-1] {
			i := rest[len(rest)-1]
			if !line.MayBeCoplanar(&lines[i]) || s.obstacles[i].lastQuery == s.queryCount {
				continue
			}
			s.obstacles[i].lastQuery = s.queryCount
			if s.obstacles[i].occludes(vertex, bend) {
				return true
			}
		}
	}
	return false
}

package labelling

import (
	"math"

	"gonum.org/v1/gonum/spatial/r2"

	"grid3d/scene"
	"grid3d/scene/internal/screen"
)

// The cost of covering one square em of each kind of shape.
const (
	edgeCost       = 0.15 // of an area that is filled with ordinary edges
	bendCost       = 0.4
	sphereCost     = 2
	emphasisedCost = 3 // of a fault ring, or of an edge in focus
)

const (
	cellsPerEm = 3
	// Above maxSampledTubes tubes, the cost map has an even sample of the ordinary ones.
	maxSampledTubes = 1500
	// costUnit is the cost of one unit of costMap.sums in a cell of one square em. Integer sums cancel exactly.
	costUnit = 1.0 / 256
)

// costMap is a summed-area table of the cost of covering the shapes of a scene with a label.
type costMap struct {
	grid
	sums     []int32 // has a leading row and column of zeros
	unitCost float64
}

func newCostMap(s *scene.Scene, p *scene.Projection, area screen.Rect, fontSize float64) *costMap {
	m := &costMap{grid: newGrid(area, fontSize/cellsPerEm)}
	m.sums = make([]int32, (m.columnCount+1)*(m.rowCount+1))
	m.unitCost = costUnit * m.cellSize * m.cellSize / (fontSize * fontSize)
	stride := len(s.Tubes)/maxSampledTubes + 1
	for i := range s.Tubes {
		if tube := &s.Tubes[i]; s.IsEmphasised(tube.Item) {
			m.addTube(tube, p, emphasisedCost)
		} else if i%stride == 0 {
			m.addTube(tube, p, edgeCost)
		}
	}
	for cost, spheres := range map[float64][]scene.Sphere{bendCost: s.Cubes, sphereCost: s.Balls} {
		for i := range spheres {
			point := p.Project(spheres[i].Centre)
			m.addSquare(toVec(point), 0.7*p.Radius(spheres[i].Radius, point), cost)
		}
	}
	for _, ring := range s.Rings {
		m.addSquare(toVec(p.Project(ring.Centre)), p.RingRadius(ring.Radius), emphasisedCost)
	}
	width := m.columnCount + 1
	for row := 1; row <= m.rowCount; row++ {
		var rowSum int32
		for i := row*width + 1; i < (row+1)*width; i++ {
			rowSum += m.sums[i]
			m.sums[i] = rowSum + m.sums[i-width]
		}
	}
	return m
}

// raiseCell raises the value of a cell to at least cost. It is valid only before the values are summed.
func (m *costMap) raiseCell(column, row int, cost float64) {
	cell := &m.sums[(row+1)*(m.columnCount+1)+column+1]
	*cell = max(*cell, int32(cost/costUnit))
}

func (m *costMap) addSquare(centre r2.Vec, radius, cost float64) {
	if computeDistance(m.area, centre) > radius {
		return
	}
	left, top := m.findCell(centre.X-radius, centre.Y-radius)
	right, bottom := m.findCell(centre.X+radius, centre.Y+radius)
	for row := top; row <= bottom; row++ {
		for column := left; column <= right; column++ {
			m.raiseCell(column, row, cost)
		}
	}
}

func (m *costMap) addTube(tube *scene.Tube, p *scene.Projection, cost float64) {
	a, b := p.Project(tube.From), p.Project(tube.To)
	from, to := m.area.ClipSegment(a.X, a.Y, b.X, b.Y)
	if !(from < to) {
		return
	}
	axis, radius := r2.Sub(toVec(b), toVec(a)), p.Radius(tube.Radius, a)
	stepCount := math.Ceil((to - from) * max(math.Abs(axis.X), math.Abs(axis.Y)) / m.cellSize)
	point, step := r2.Add(toVec(a), r2.Scale(from, axis)), r2.Scale((to-from)/stepCount, axis)
	for range int(stepCount) {
		if point = r2.Add(point, step); radius > m.cellSize/2 {
			m.addSquare(point, radius, cost)
		} else {
			column, row := m.findCell(point.X, point.Y)
			m.raiseCell(column, row, cost)
		}
	}
}

// sumCost returns the cost of the cells whose centres are in r.
func (m *costMap) sumCost(r screen.Rect) float64 {
	half, width := m.cellSize/2, m.columnCount+1
	left, top := m.findCell(r.Left+half, r.Top+half)
	right, bottom := m.findCell(r.Right+half, r.Bottom+half)
	return m.unitCost *
		float64(m.sums[bottom*width+right]-m.sums[bottom*width+left]-m.sums[top*width+right]+m.sums[top*width+left])
}

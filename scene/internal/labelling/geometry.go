package labelling

import (
	"math"

	"gonum.org/v1/gonum/spatial/r2"

	"grid3d/scene"
	"grid3d/scene/internal/screen"
)

// Segment is a line segment in image coordinates.
type Segment struct{ From, To r2.Vec }

// IsZero reports whether s is the zero Segment, which stands for none.
func (s Segment) IsZero() bool { return s == Segment{} }

func (s Segment) bounds() screen.Rect {
	return newCentredRect(s.From, 0, 0).Union(newCentredRect(s.To, 0, 0))
}

func (s Segment) intersectsRect(r screen.Rect) bool {
	from, to := r.ClipSegment(s.From.X, s.From.Y, s.To.X, s.To.Y)
	return from < to
}

// crosses reports whether s and t intersect at a point interior to both.
func (s Segment) crosses(t Segment) bool {
	separates := func(line, other Segment) bool {
		axis := r2.Sub(line.To, line.From)
		return r2.Cross(axis, r2.Sub(other.From, line.From))*r2.Cross(axis, r2.Sub(other.To, line.From)) < 0
	}
	return separates(s, t) && separates(t, s)
}

func (s Segment) distanceTo(point r2.Vec) float64 {
	axis, offset := r2.Sub(s.To, s.From), r2.Sub(point, s.From)
	t := max(0, min(1, r2.Dot(offset, axis)/r2.Norm2(axis)))
	return math.Sqrt(r2.Norm2(r2.Sub(offset, r2.Scale(t, axis))))
}

func toVec(point scene.ScreenPoint) r2.Vec { return r2.Vec{X: point.X, Y: point.Y} }

func newCentredRect(centre r2.Vec, halfWidth, halfHeight float64) screen.Rect {
	return screen.NewRect(centre.X-halfWidth, centre.Y-halfHeight, centre.X+halfWidth, centre.Y+halfHeight)
}

func computeCentre(r screen.Rect) r2.Vec {
	return r2.Vec{X: (r.Left + r.Right) / 2, Y: (r.Top + r.Bottom) / 2}
}

func containsRect(outer, inner screen.Rect) bool {
	return inner.Left >= outer.Left && inner.Right <= outer.Right && inner.Top >= outer.Top &&
		inner.Bottom <= outer.Bottom
}

// clamp is several times as fast as the built-in min and max, which handle NaN and signed zeros. It maps NaN to low.
func clamp(value, low, high float64) float64 {
	if value > high {
		return high
	}
	if value > low {
		return value
	}
	return low
}

func findNearestPoint(r screen.Rect, point r2.Vec) r2.Vec {
	return r2.Vec{X: clamp(point.X, r.Left, r.Right), Y: clamp(point.Y, r.Top, r.Bottom)}
}

func computeDistance(r screen.Rect, point r2.Vec) float64 {
	return math.Sqrt(r2.Norm2(r2.Sub(findNearestPoint(r, point), point)))
}

// grid divides an area into square cells. A point outside the area belongs to the nearest cell.
type grid struct {
	area                  screen.Rect
	cellSize              float64
	columnCount, rowCount int
}

// newGrid returns a grid whose cells have the side cellSize, or larger if it would have over 512 cells on a side.
func newGrid(area screen.Rect, cellSize float64) grid {
	const maxSideCells = 512
	cellSize = max(cellSize, area.Width()/maxSideCells, area.Height()/maxSideCells, 1e-9)
	countCells := func(length float64) int { return int(clamp(length/cellSize, 0, maxSideCells)) + 1 }
	return grid{area, cellSize, countCells(area.Width()), countCells(area.Height())}
}

func (g *grid) findCell(x, y float64) (column, row int) {
	return int(clamp((x-g.area.Left)/g.cellSize, 0, float64(g.columnCount-1))),
		int(clamp((y-g.area.Top)/g.cellSize, 0, float64(g.rowCount-1)))
}

// spatialIndex finds the items whose bounds may intersect a rectangle.
type spatialIndex[T any] struct {
	grid
	items     []T
	isRemoved []bool  // indexed like items
	heads     []int32 // for each cell, 1 + the index of its first node, or 0
	nodes     []indexNode
}

// indexNode is an element of the linked list of a cell.
type indexNode struct{ item, next int32 }

func newSpatialIndex[T any](area screen.Rect, cellSize float64, capacity int) spatialIndex[T] {
	g := newGrid(area, cellSize)
	return spatialIndex[T]{
		g, make([]T, 0, capacity), make([]bool, 0, capacity), make([]int32, g.columnCount*g.rowCount),
		make([]indexNode, 0, 2*capacity),
	}
}

func (s *spatialIndex[T]) add(item T, bounds screen.Rect) {
	left, top := s.findCell(bounds.Left, bounds.Top)
	right, bottom := s.findCell(bounds.Right, bounds.Bottom)
	for row := top; row <= bottom; row++ {
		for cell := row*s.columnCount + left; cell <= row*s.columnCount+right; cell++ {
			s.nodes = append(s.nodes, indexNode{int32(len(s.items)), s.heads[cell]})
			s.heads[cell] = int32(len(s.nodes))
		}
	}
	s.items, s.isRemoved = append(s.items, item), append(s.isRemoved, false)
}

func (s *spatialIndex[T]) remove(index int) { s.isRemoved[index] = true }

// containsFunc reports whether predicate holds for an item in a cell that bounds intersects. It may test an item more
// than once.
func (s *spatialIndex[T]) containsFunc(bounds screen.Rect, predicate func(*T) bool) bool {
	left, top := s.findCell(bounds.Left, bounds.Top)
	right, bottom := s.findCell(bounds.Right, bounds.Bottom)
	for row := top; row <= bottom; row++ {
		for _, node := range s.heads[row*s.columnCount+left : row*s.columnCount+right+1] {
			for ; node != 0; node = s.nodes[node-1].next {
				if item := s.nodes[node-1].item; !s.isRemoved[item] && predicate(&s.items[item]) {
					return true
				}
			}
		}
	}
	return false
}

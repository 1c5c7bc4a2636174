package minvolume

import (
	"slices"

	"grid3d/model"
)

// vec is a cell of a box, or the difference of two. Unlike a model.Point, it is kept in registers.
type vec struct{ x, y, z int }

func (a vec) add(b vec) vec      { return vec{a.x + b.x, a.y + b.y, a.z + b.z} }
func (a vec) sub(b vec) vec      { return vec{a.x - b.x, a.y - b.y, a.z - b.z} }
func (a vec) scale(k int) vec    { return vec{a.x * k, a.y * k, a.z * k} }
func (a vec) div(k int) vec      { return vec{a.x / k, a.y / k, a.z / k} }
func (a vec) min(b vec) vec      { return vec{min(a.x, b.x), min(a.y, b.y), min(a.z, b.z)} }
func (a vec) max(b vec) vec      { return vec{max(a.x, b.x), max(a.y, b.y), max(a.z, b.z)} }
func (a vec) chebyshevNorm() int { return max(abs(a.x), abs(a.y), abs(a.z)) }
func (a vec) manhattanNorm() int { return abs(a.x) + abs(a.y) + abs(a.z) }
func (a vec) dot(b vec) int      { return a.x*b.x + a.y*b.y + a.z*b.z }
func (a vec) cross(b vec) vec {
	return vec{a.y*b.z - a.z*b.y, a.z*b.x - a.x*b.z, a.x*b.y - a.y*b.x}
}

func (a vec) point() model.Point { return model.Point{int64(a.x), int64(a.y), int64(a.z)} }

// gcd returns the greatest common divisor of the coordinates.
func (a vec) gcd() int {
	if g := gcd(abs(a.x), abs(a.y)); g != 1 {
		return gcd(abs(a.z), g)
	}
	return 1
}

func abs(a int) int { return max(a, -a) }

const gcdTableSide = 128

var gcdTable = func() (table [gcdTableSide][gcdTableSide]uint8) {
	for a := range gcdTableSide {
		table[a][0], table[0][a] = uint8(a), uint8(a)
		for b := 1; b <= a; b++ {
			table[a][b], table[b][a] = table[a-b][b], table[a-b][b]
		}
	}
	return table
}()

func gcd(a, b int) int {
	for a|b >= gcdTableSide {
		if b == 0 {
			return a
		}
		a, b = b, a%b
	}
	return int(gcdTable[a][b])
}

// segment is an edge, with to = from + latticeLength·direction and direction a primitive vector; or a vertex, with
// latticeLength 0.
type segment struct {
	from, to, direction vec
	latticeLength       int
}

func newSegment(from, to vec) segment {
	s := segment{from: from, to: to, direction: to.sub(from)}
	s.latticeLength = s.direction.gcd()
	if s.latticeLength > 1 {
		s.direction = s.direction.div(s.latticeLength)
	}
	return s
}

// conflictsWith reports whether two edges cross at a point interior to both, or a vertex lies in the interior of an
// edge. Every fault of a drawing on distinct points implies one of these: overlapping edges put a vertex in an edge.
func (s *segment) conflictsWith(t *segment) bool {
	normal, w := s.direction.cross(t.direction), t.from.sub(s.from)
	switch {
	case normal.dot(w) != 0:
		return false
	case s.latticeLength == 0:
		return t.passesThrough(s.from)
	case t.latticeLength == 0:
		return s.passesThrough(t.from)
	}
	// Unless parallel, the lines meet at s.from + i/denominator·s.direction = t.from + j/denominator·t.direction.
	denominator, i, j := normal.dot(normal), w.cross(t.direction).dot(normal), w.cross(s.direction).dot(normal)
	return 0 < i && i < denominator*s.latticeLength && 0 < j && j < denominator*t.latticeLength
}

func (s *segment) passesThrough(c vec) bool {
	if s.latticeLength < 2 {
		return false
	}
	u, v := s.from.sub(c), s.to.sub(c)
	return u.dot(v) < 0 && u.cross(v) == vec{}
}

// These limits on a searched box keep memory small, and every product of coordinates within 63 bits.
const (
	maxVolume = 1 << 22
	maxSide   = 1 << 14
)

// box is the number of cells along each axis. Its first cell is the origin. A searched box has x ≤ y ≤ z.
type box vec

// newSortedBox returns the box with the sides of s in increasing order.
func newSortedBox(s model.Size) box {
	slices.Sort(s[:])
	return box{int(s[0]), int(s[1]), int(s[2])}
}

func (b box) volume() int      { return b.x * b.y * b.z }
func (b box) size() model.Size { return model.Size(vec(b).point()) }
func (b box) index(c vec) int  { return (c.z*b.y+c.y)*b.x + c.x }
func (b box) cell(i int) vec   { return vec{i % b.x, i / b.x % b.y, i / (b.x * b.y)} }
func (b box) maxCell() vec     { return vec(b).sub(vec{1, 1, 1}) }

func (b box) cells(indices []int) []vec {
	positions := make([]vec, len(indices))
	for i, index := range indices {
		positions[i] = b.cell(index)
	}
	return positions
}

func (b box) contains(c vec) bool {
	return uint(c.x) < uint(b.x) && uint(c.y) < uint(b.y) && uint(c.z) < uint(b.z)
}

func (b box) isNearCubic() bool { return b.z <= b.maxNearCubicSide() }

func (b box) maxNearCubicSide() int { return b.x + max(1, b.x/4) }

// window is an axis-aligned sub-box of a box.
type window struct {
	origin vec
	box
}

// windowAround returns the cells of b within Chebyshev distance radius of centre.
func (b box) windowAround(centre vec, radius int) window {
	span := vec{radius, radius, radius}
	low, high := centre.sub(span).max(vec{}), centre.add(span).min(b.maxCell())
	return window{low, box(high.sub(low).add(vec{1, 1, 1}))}
}

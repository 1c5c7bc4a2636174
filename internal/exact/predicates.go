// Package exact provides intersection predicates for points, segments and boxes of the grid. Every result is exact for
// coordinates up to model.MaxCoordinate in magnitude, and no predicate allocates.
package exact

import (
	"cmp"
	"math"

	"grid3d/model"
)

// CompareProducts returns the sign of a·b − c·d.
func CompareProducts(a, b, c, d int64) int {
	return multiply(a, b).sub(multiply(c, d)).sign()
}

// otherAxes lists, for each axis, the two that follow it cyclically.
var otherAxes = [3][2]int{{model.Y, model.Z}, {model.Z, model.X}, {model.X, model.Y}}

// cross returns the component of u × v on axis.
func cross(u, v *model.Point, axis int) int128 {
	i, j := otherAxes[axis][0], otherAxes[axis][1]
	return multiply(u[i], v[j]).sub(multiply(u[j], v[i]))
}

func crossSign(u, v *model.Point, axis int) int { return cross(u, v, axis).sign() }

// CompareRays orders vectors so that two are equal exactly when they have the same direction.
func CompareRays(u, v model.Point) int {
	for axis := range 3 {
		if order := cmp.Compare(cmp.Compare(u[axis], 0), cmp.Compare(v[axis], 0)); order != 0 {
			return order
		}
		if u[axis] != 0 {
			// Both are scaled to the same first component, and the other two are compared.
			i, j := otherAxes[axis][0], otherAxes[axis][1]
			uScale, vScale := max(v[axis], -v[axis]), max(u[axis], -u[axis])
			if order := CompareProducts(u[i], uScale, v[i], vScale); order != 0 {
				return order
			}
			return CompareProducts(u[j], uScale, v[j], vScale)
		}
	}
	return 0
}

// Parallel reports whether u × v is zero.
func Parallel(u, v model.Point) bool {
	return crossSign(&u, &v, model.X) == 0 && crossSign(&u, &v, model.Y) == 0 && crossSign(&u, &v, model.Z) == 0
}

// Collinear reports whether three points lie on one line.
func Collinear(a, b, c model.Point) bool { return Parallel(b.Sub(a), c.Sub(a)) }

// magnitude returns |x|, or |x| − 1 if x is negative.
func magnitude(x int64) int64 { return x ^ x>>63 }

// isLinearlyDependent reports whether the determinant of u, v and w is zero.
func isLinearlyDependent(u, v, w *model.Point) bool {
	// Overflow wraps, so this is the determinant modulo 2^64, which decides nearly every case.
	if w[0]*(u[1]*v[2]-u[2]*v[1])+w[1]*(u[2]*v[0]-u[0]*v[2])+w[2]*(u[0]*v[1]-u[1]*v[0]) != 0 {
		return false
	}
	var magnitudes int64
	for axis := range 3 {
		magnitudes |= magnitude(u[axis]) | magnitude(v[axis]) | magnitude(w[axis])
	}
	if magnitudes < 1<<20 {
		return true // six terms of at most 2^60 cannot overflow
	}
	var determinant int192
	for axis := range 3 {
		determinant.addProduct(cross(u, v, axis), w[axis])
	}
	return determinant == int192{}
}

// Plane is the plane through three points, with its normal precomputed for repeated calls of Side.
type Plane struct {
	origin model.Point
	normal [3]int128
}

// PlaneThrough returns the plane abc. If those are collinear, every point is on it.
func PlaneThrough(a, b, c model.Point) Plane {
	p, u, v := Plane{origin: a}, b.Sub(a), c.Sub(a)
	for axis := range p.normal {
		p.normal[axis] = cross(&u, &v, axis)
	}
	return p
}

// Side returns the sign of det(b − a, c − a, d − a), where p is the plane abc.
func (p *Plane) Side(d model.Point) int {
	var determinant int192
	for axis, offset := range d.Sub(p.origin) {
		determinant.addProduct(p.normal[axis], offset)
	}
	switch {
	case determinant == int192{}:
		return 0
	case determinant.isNegative():
		return -1
	}
	return 1
}

// SideOfBox returns the Side that all points of box have, or 0 if box intersects p.
func (p *Plane) SideOfBox(box model.Box) int {
	lowest, highest := box.Min, box.Max
	for axis, component := range p.normal {
		if component.sign() < 0 {
			lowest[axis], highest[axis] = highest[axis], lowest[axis]
		}
	}
	if side := p.Side(lowest); side == p.Side(highest) {
		return side
	}
	return 0
}

// Line holds the Plücker coordinates of a line, modulo 2^64. Intersecting lines have a product of zero, and hence of
// zero modulo 2^64, so the product is a filter without false negatives for coordinates of any size. The zero Line,
// which LineThrough returns for two equal points, passes every filter.
type Line struct{ x, y, z, yz, zx, xy int64 }

// LineThrough returns the line through two points.
func LineThrough(a, b *model.Point) Line {
	return Line{
		b[0] - a[0], b[1] - a[1], b[2] - a[2],
		a[1]*b[2] - a[2]*b[1], a[2]*b[0] - a[0]*b[2], a[0]*b[1] - a[1]*b[0],
	}
}

// MayBeCoplanar reports false only if p and q are skew.
func (p *Line) MayBeCoplanar(q *Line) bool {
	return p.x*q.yz+p.y*q.zx+p.z*q.xy+p.yz*q.x+p.zx*q.y+p.xy*q.z == 0
}

// PlaneNormal returns a normal, modulo 2^64, of the plane through p and point. A line through point is skew to p if the
// dot product of its direction and the normal is not zero.
func (p *Line) PlaneNormal(point *model.Point) (x, y, z int64) {
	return p.yz + p.y*point[2] - p.z*point[1], p.zx + p.z*point[0] - p.x*point[2], p.xy + p.x*point[1] - p.y*point[0]
}

// NextCoplanar returns the first index, at least from, of a line that may be coplanar with p, or len(lines) if there is
// none. It is not inlined, so that its loop does not compete with the caller's for registers.
//
//go:noinline
func (p *Line) NextCoplanar(lines []Line, from int) int {
	x, y, z, yz, zx, xy := p.x, p.y, p.z, p.yz, p.zx, p.xy
	for k := uint(from); k < uint(len(lines)); k++ {
		if q := &lines[k]; x*q.yz+y*q.zx+z*q.xy+yz*q.x+zx*q.y+xy*q.z == 0 {
			return int(k)
		}
	}
	return len(lines)
}

// BoxesOverlap is BoxesIntersect for inner loops: it neither copies nor branches.
func BoxesOverlap(p, q *model.Box) bool {
	return (q.Max[0]-p.Min[0])|(p.Max[0]-q.Min[0])|
		(q.Max[1]-p.Min[1])|(p.Max[1]-q.Min[1])|
		(q.Max[2]-p.Min[2])|(p.Max[2]-q.Min[2]) >= 0
}

// Orientation returns twice the signed area of the triangle abp, projected along axis. Its sign is exact, and its value
// is within three roundings.
func Orientation(a, b, p *model.Point, axis int) float64 {
	i, j := otherAxes[axis][0], otherAxes[axis][1]
	return multiply(b[i]-a[i], p[j]-a[j]).sub(multiply(b[j]-a[j], p[i]-a[i])).toFloat()
}

// LineDistance returns the distance between the lines ab and cd, within twenty roundings, or 0 if they are parallel.
func LineDistance(a, b, c, d model.Point) float64 {
	u, v, w := b.Sub(a), d.Sub(c), c.Sub(a)
	var determinant int192
	var squared float64
	for axis := range 3 {
		normal := cross(&u, &v, axis)
		determinant.addProduct(normal, w[axis])
		squared += normal.toFloat() * normal.toFloat()
	}
	if squared == 0 {
		return 0
	}
	return determinant.absFloat() / math.Sqrt(squared)
}

package oracle

import (
	"math/big"
	"slices"

	"grid3d/model"
)

type vector = [3]*big.Rat

func toRational(p model.Point) vector {
	return vector{big.NewRat(p[0], 1), big.NewRat(p[1], 1), big.NewRat(p[2], 1)}
}

func equalVectors(p, q vector) bool {
	return p[0].Cmp(q[0]) == 0 && p[1].Cmp(q[1]) == 0 && p[2].Cmp(q[2]) == 0
}

// primitive is the closed segment ab, or the solid box with corners a and b.
type primitive struct {
	a, b  model.Point
	isBox bool
}

func (p primitive) pointAt(t *big.Rat) vector {
	point := toRational(p.a)
	for axis, c := range point {
		c.Add(c, new(big.Rat).Mul(t, big.NewRat(p.b[axis]-p.a[axis], 1)))
	}
	return point
}

// interval is a closed range of the parameter t that runs from 0 to 1 along a segment. It is empty when low > high.
type interval struct{ low, high *big.Rat }

// restrict narrows s to the values of t with constant + slope·t ≥ 0.
func (s *interval) restrict(constant, slope *big.Int) {
	if slope.Sign() == 0 {
		if constant.Sign() < 0 {
			s.low = big.NewRat(2, 1)
		}
		return
	}
	root := new(big.Rat).SetFrac(new(big.Int).Neg(constant), slope)
	if slope.Sign() > 0 && root.Cmp(s.low) > 0 {
		s.low = root
	}
	if slope.Sign() < 0 && root.Cmp(s.high) < 0 {
		s.high = root
	}
}

func (s *interval) isEmpty() bool { return s.low.Cmp(s.high) > 0 }

func boundsIntersect(p, q primitive) bool {
	for axis := range 3 {
		if max(p.a[axis], p.b[axis]) < min(q.a[axis], q.b[axis]) ||
			max(q.a[axis], q.b[axis]) < min(p.a[axis], p.b[axis]) {
			return false
		}
	}
	return true
}

// crossComponent returns u[i]·v[j] − u[j]·v[i] for the two axes i, j that follow axis.
func crossComponent(u, v model.Point, axis int) *big.Int {
	i, j := (axis+1)%3, (axis+2)%3
	left := new(big.Int).Mul(big.NewInt(u[i]), big.NewInt(v[j]))
	return left.Sub(left, new(big.Int).Mul(big.NewInt(u[j]), big.NewInt(v[i])))
}

// isTriviallySkew is a fast path: a determinant that is not zero modulo 2^64 is not zero.
func isTriviallySkew(p, q primitive) bool {
	rows := [3]model.Point{p.b.Sub(p.a), q.a.Sub(p.a), q.b.Sub(p.a)}
	var determinant int64
	for i := range 3 {
		j, k := (i+1)%3, (i+2)%3
		determinant += rows[0][i]*rows[1][j]*rows[2][k] - rows[0][k]*rows[1][j]*rows[2][i]
	}
	return determinant != 0
}

// isTriviallySeparated is a fast path: projected along some axis, p lies strictly on one side of the line of q. It
// returns false if a coordinate difference exceeds 2^30.
func isTriviallySeparated(p, q primitive) bool {
	direction, first, second := q.b.Sub(q.a), p.a.Sub(q.a), p.b.Sub(q.a)
	for axis := range 3 {
		if max(direction[axis], -direction[axis], first[axis], -first[axis], second[axis], -second[axis]) > 1<<30 {
			return false
		}
	}
	for i := range 3 {
		j := (i + 1) % 3
		firstSide := direction[i]*first[j] - direction[j]*first[i]
		secondSide := direction[i]*second[j] - direction[j]*second[i]
		if firstSide > 0 && secondSide > 0 || firstSide < 0 && secondSide < 0 {
			return true
		}
	}
	return false
}

// findTrivialCommonEnd is a fast path: segments with a common end that are not parallel modulo 2^64 intersect only
// there.
func findTrivialCommonEnd(p, q primitive) (commonEnd model.Point, ok bool) {
	u, v := p.b.Sub(p.a), q.b.Sub(q.a)
	if u[0]*v[1] == u[1]*v[0] && u[1]*v[2] == u[2]*v[1] && u[0]*v[2] == u[2]*v[0] {
		return commonEnd, false
	}
	if p.a == q.a || p.a == q.b {
		return p.a, true
	}
	return p.b, p.b == q.a || p.b == q.b
}

// intersectionInterval returns the parameters at which the segment p lies in q, by solving linear inequalities: a point
// is on a segment when it is in the segment's bounding box and on its line.
func intersectionInterval(p, q primitive) interval {
	s := interval{new(big.Rat), big.NewRat(1, 1)}
	step := p.b.Sub(p.a)
	for axis := 0; axis < 3 && !q.isBox && !s.isEmpty(); axis++ {
		constant, slope := crossComponent(p.a.Sub(q.a), q.b.Sub(q.a), axis), crossComponent(step, q.b.Sub(q.a), axis)
		s.restrict(constant, slope)
		s.restrict(constant.Neg(constant), slope.Neg(slope))
	}
	for axis := 0; axis < 3 && !s.isEmpty(); axis++ {
		s.restrict(big.NewInt(p.a[axis]-min(q.a[axis], q.b[axis])), big.NewInt(step[axis]))
		s.restrict(big.NewInt(max(q.a[axis], q.b[axis])-p.a[axis]), big.NewInt(-step[axis]))
	}
	return s
}

// contains reports whether x is a point of p.
func (p primitive) contains(x vector) bool {
	var t *big.Rat
	for axis, c := range x {
		low, high := min(p.a[axis], p.b[axis]), max(p.a[axis], p.b[axis])
		if c.Cmp(big.NewRat(low, 1)) < 0 || c.Cmp(big.NewRat(high, 1)) > 0 {
			return false
		}
		if low != high {
			t = new(big.Rat).Sub(c, big.NewRat(p.a[axis], 1))
			t.Quo(t, big.NewRat(p.b[axis]-p.a[axis], 1))
		}
	}
	return p.isBox || t == nil || equalVectors(p.pointAt(t), x)
}

func vertexPrimitive(d *model.Drawing, v int) primitive {
	box := d.Vertices[v].Box()
	return primitive{a: box.Min, b: box.Max, isBox: true}
}

// edgeSegments returns the segments of edge e, omitting those of length zero unless the whole edge has length zero.
func edgeSegments(d *model.Drawing, e int) []primitive {
	points := slices.Compact(d.AppendPath(nil, e))
	if len(points) == 1 {
		return []primitive{{a: points[0], b: points[0]}}
	}
	var segments []primitive
	for i, p := range points[1:] {
		segments = append(segments, primitive{a: points[i], b: p})
	}
	return segments
}

type edgeEnd struct {
	vertex int
	point  model.Point
}

func edgeEnds(d *model.Drawing, e int) [2]edgeEnd {
	points := d.AppendPath(nil, e)
	return [2]edgeEnd{{d.Edges[e].Source, points[0]}, {d.Edges[e].Target, points[len(points)-1]}}
}

func appendEndsAt(points []model.Point, ends [2]edgeEnd, v int) []model.Point {
	for _, end := range ends {
		if end.vertex == v {
			points = append(points, end.point)
		}
	}
	return points
}

func appendCommonEnds(points []model.Point, first, second [2]edgeEnd) []model.Point {
	for _, end := range first {
		if end == second[0] || end == second[1] {
			points = append(points, end.point)
		}
	}
	return points
}

func containsPoint(x vector, points []model.Point) bool {
	return slices.ContainsFunc(points, func(p model.Point) bool { return equalVectors(x, toRational(p)) })
}

// findForbiddenContact returns a point that is in both path and others, but not in allowed.
func findForbiddenContact(path, others []primitive, allowed []model.Point) (point vector, found bool) {
	for _, p := range path {
		for _, q := range others {
			if !boundsIntersect(p, q) || !q.isBox && (isTriviallySkew(p, q) || isTriviallySeparated(p, q)) {
				continue
			}
			if commonEnd, ok := findTrivialCommonEnd(p, q); ok && !q.isBox && slices.Contains(allowed, commonEnd) {
				continue
			}
			if q.a == q.b && (slices.Contains(allowed, q.a) || isTriviallySeparated(q, p)) {
				continue
			}
			s := intersectionInterval(p, q)
			if s.isEmpty() {
				continue
			}
			// At most two points are allowed, so one of three samples of an overlap is forbidden.
			middle := new(big.Rat).Add(s.low, s.high)
			for _, t := range []*big.Rat{s.low, s.high, middle.Quo(middle, big.NewRat(2, 1))} {
				if point := p.pointAt(t); !containsPoint(point, allowed) {
					return point, true
				}
			}
		}
	}
	return point, false
}

// findSelfIntersection returns a point at which path intersects itself. A loop may close, but must have positive
// length.
func findSelfIntersection(path []primitive, ends [2]edgeEnd) (point vector, found bool) {
	closed := ends[0] == ends[1]
	if closed && path[0].a == path[0].b {
		return toRational(path[0].a), true
	}
	for j := range path {
		for i := range j {
			var allowed []model.Point
			if i+1 == j {
				allowed = append(allowed, path[j].a)
			}
			if closed && i == 0 && j == len(path)-1 {
				allowed = append(allowed, path[0].a)
			}
			if point, ok := findForbiddenContact(path[i:i+1], path[j:j+1], allowed); ok {
				return point, true
			}
		}
	}
	return point, false
}

package exact

import (
	"math/big"

	"grid3d/model"
)

// Rational is a point with rational coordinates.
type Rational [3]*big.Rat

// ToRational converts the grid point p.
func ToRational(p model.Point) Rational {
	return Rational{new(big.Rat).SetInt64(p[0]), new(big.Rat).SetInt64(p[1]), new(big.Rat).SetInt64(p[2])}
}

// EqualsPoint reports whether r is the grid point p.
func (r Rational) EqualsPoint(p model.Point) bool {
	for axis, c := range r {
		if !c.IsInt() || !c.Num().IsInt64() || c.Num().Int64() != p[axis] {
			return false
		}
	}
	return true
}

// Interpolate returns a + t·(b − a).
func Interpolate(a, b model.Point, t *big.Rat) Rational {
	r := ToRational(b.Sub(a))
	for axis, c := range r {
		c.Add(c.Mul(c, t), new(big.Rat).SetInt64(a[axis]))
	}
	return r
}

// Midpoint returns the point halfway between r and s.
func (r Rational) Midpoint(s Rational) Rational {
	var middle Rational
	for axis := range middle {
		sum := new(big.Rat).Add(r[axis], s[axis])
		middle[axis] = sum.Mul(sum, big.NewRat(1, 2))
	}
	return middle
}

// SegmentIntersection returns the ends of the intersection of the segments ab and cd, which must not be disjoint. The
// ends are equal for a Touch.
func SegmentIntersection(a, b, c, d model.Point) (from, to Rational) {
	u, v, ac := b.Sub(a), d.Sub(c), c.Sub(a)
	for axis := range 3 {
		if crossSign(&u, &v, axis) != 0 {
			point := Interpolate(a, b,
				new(big.Rat).SetFrac(cross(&ac, &v, axis).toBigInt(), cross(&u, &v, axis).toBigInt()))
			return point, point
		}
	}
	first, last := collinearOverlap(a, b, c, d)
	return ToRational(first), ToRational(last)
}

// ClipToBox returns the ends of the part of ab that lies in box. They must intersect.
func ClipToBox(a, b model.Point, box model.Box) (from, to Rational) {
	enter, leave := clipParameters(a, b, box)
	return Interpolate(a, b, big.NewRat(enter.numerator, enter.denominator)),
		Interpolate(a, b, big.NewRat(leave.numerator, leave.denominator))
}

// Dot returns the scalar product u · v.
func Dot(u, v model.Point) *big.Int {
	sum := new(big.Int)
	for axis := range 3 {
		sum.Add(sum, multiply(u[axis], v[axis]).toBigInt())
	}
	return sum
}

// Determinant returns det(b − a, c − a, d − a): six times the signed volume of the tetrahedron abcd.
func Determinant(a, b, c, d model.Point) *big.Int {
	sum, u, v := new(big.Int), b.Sub(a), c.Sub(a)
	for axis, w := range d.Sub(a) {
		term := cross(&u, &v, axis).toBigInt()
		sum.Add(sum, term.Mul(term, big.NewInt(w)))
	}
	return sum
}

// Ratio is an exact parameter along a segment, from 0 to 1.
type Ratio struct{ numerator, denominator int128 } // the denominator is positive

// FirstIntersection returns the parameter along ab of its first intersection with the segment cd. They must intersect.
func FirstIntersection(a, b, c, d model.Point) Ratio {
	u, v, ac := b.Sub(a), d.Sub(c), c.Sub(a)
	for axis := range 3 {
		switch denominator := cross(&u, &v, axis); denominator.sign() {
		case 1:
			return Ratio{cross(&ac, &v, axis), denominator}
		case -1:
			return Ratio{cross(&v, &ac, axis), int128{}.sub(denominator)}
		}
	}
	return BoxEntry(a, b, model.BoxOf(c, d))
}

// BoxEntry returns the parameter along ab at which it enters box. They must intersect.
func BoxEntry(a, b model.Point, box model.Box) Ratio {
	enter, _ := clipParameters(a, b, box)
	return Ratio{multiply(enter.numerator, 1), multiply(enter.denominator, 1)}
}

// IsScaledBelow reports whether r·step < limit.
func (r Ratio) IsScaledBelow(step, limit int64) bool {
	var difference int192
	difference.addProduct(r.numerator, step)
	difference.addProduct(r.denominator, -limit)
	return difference.isNegative()
}

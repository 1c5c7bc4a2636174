package clearance

import (
	"math"

	"gonum.org/v1/gonum/spatial/r3"
)

// SegmentDistance returns the distance between the segments ab and cd, either of which may be a point. It is inexact,
// and only suitable for guiding a search.
func SegmentDistance(a, b, c, d r3.Vec) float64 { return math.Sqrt(squaredSegmentDistance(a, b, c, d)) }

// unitDirection returns the unit vector from a to b, or zero if they are equal.
func unitDirection(a, b r3.Vec) r3.Vec {
	delta := r3.Sub(b, a)
	return r3.Scale(1/math.Sqrt(r3.Norm2(delta)+1e-18), delta)
}

// squaredSegmentDistance returns the squared distance between the segments ab and cd, either of which may be a point.
// It is the verifier's method in floating point, which is 100 times as fast and only guides the search.
func squaredSegmentDistance(a, b, c, d r3.Vec) float64 {
	u, v, w := r3.Sub(b, a), r3.Sub(d, c), r3.Sub(a, c)
	uu, uv, vv, uw, vw := r3.Dot(u, u), r3.Dot(u, v), r3.Dot(v, v), r3.Dot(u, w), r3.Dot(v, w)
	s := clampFraction(uv*vw-uw*vv, uu*vv-uv*uv)
	t := clampFraction(uv*s+vw, vv)
	if t == 0 || t == 1 {
		s = clampFraction(uv*t-uw, uu)
	}
	return r3.Norm2(r3.Sub(r3.Add(w, r3.Scale(s, u)), r3.Scale(t, v)))
}

// clampFraction returns numerator/denominator, clamped to [0, 1].
func clampFraction(numerator, denominator float64) float64 {
	switch {
	case numerator <= 0 || denominator <= 0:
		return 0
	case numerator >= denominator:
		return 1
	}
	return numerator / denominator
}

func convertCosToDegrees(cos float64) float64 { return math.Acos(min(1, cos)) * 180 / math.Pi }

package displaylist

import (
	"math"

	"gonum.org/v1/gonum/spatial/r2"
)

// Lerp interpolates linearly from a, at t = 0, to b, at t = 1.
func Lerp(a, b Point, t float64) Point { return r2.Add(a, r2.Scale(t, r2.Sub(b, a))) }

// ProjectOntoSegment returns the parameter t of the point of segment ab that is nearest to p, and its distance from p.
func ProjectOntoSegment(p, a, b Point) (t, distance float64) {
	direction := r2.Sub(b, a)
	if squaredLength := r2.Norm2(direction); squaredLength > 0 {
		t = max(0, min(1, r2.Dot(r2.Sub(p, a), direction)/squaredLength))
	}
	return t, math.Sqrt(r2.Norm2(r2.Sub(p, Lerp(a, b, t))))
}

// Direction returns the unit vector from a to b, or (1, 0) if they coincide.
func Direction(a, b Point) Point {
	if r2.Norm2(r2.Sub(b, a)) < 1e-18 {
		return Point{X: 1}
	}
	return r2.Unit(r2.Sub(b, a))
}

// Perpendicular returns v rotated by 90 degrees.
func Perpendicular(v Point) Point { return Point{X: -v.Y, Y: v.X} }

// HalfPlane is the side of the line through Origin that Normal points to.
type HalfPlane struct{ Origin, Normal Point }

// Clip returns the intersection of a convex polygon with h (one Sutherland-Hodgman step). The result is polygon itself
// if it is entirely inside, and nil if it is entirely outside.
func (h HalfPlane) Clip(polygon []Point) []Point {
	signedDistance := func(p Point) float64 { return r2.Dot(r2.Sub(p, h.Origin), h.Normal) }
	insideCount := 0
	for _, p := range polygon {
		if signedDistance(p) >= 0 {
			insideCount++
		}
	}
	switch insideCount {
	case 0:
		return nil
	case len(polygon):
		return polygon
	}
	clipped := make([]Point, 0, insideCount+2)
	for i, p := range polygon {
		next := polygon[(i+1)%len(polygon)]
		distance, nextDistance := signedDistance(p), signedDistance(next)
		if distance >= 0 {
			clipped = append(clipped, p)
		}
		if (distance >= 0) != (nextDistance >= 0) {
			clipped = append(clipped, Lerp(p, next, distance/(distance-nextDistance)))
		}
	}
	return clipped
}

// AppendCap appends a semicircle of segmentCount chords about centre, on the side of the unit vector direction. With
// one chord it is a flat cap. Two caps in opposite directions form a convex polygon.
func AppendCap(polygon []Point, centre, direction Point, radius float64, segmentCount int) []Point {
	for i := range segmentCount + 1 {
		sin, cos := math.Sincos(math.Pi * float64(i) / float64(segmentCount))
		polygon = append(polygon,
			r2.Add(centre, r2.Add(r2.Scale(radius*sin, direction), r2.Scale(radius*cos, Perpendicular(direction)))))
	}
	return polygon
}

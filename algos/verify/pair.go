package verify

import (
	"fmt"
	"math"
	"math/big"
	"slices"

	"gonum.org/v1/gonum/spatial/r3"

	"grid3d/internal/exact"
	"grid3d/model"
)

// EdgeLength returns the length of the polyline of the edge with the given index.
func EdgeLength(d *model.Drawing, edge int) (length float64) {
	for _, s := range edgeSegments(d, edge) {
		length += r3.Norm(model.ToVec(s[1].Sub(s[0])))
	}
	return length
}

// edgeSegments returns the segments of edge, omitting those of length zero unless the whole edge has length zero.
func edgeSegments(d *model.Drawing, edge int) [][2]model.Point {
	path := slices.Compact(d.AppendPath(nil, edge))
	segments := make([][2]model.Point, max(1, len(path)-1))
	for i := range segments {
		segments[i] = [2]model.Point{path[i], path[min(i+1, len(path)-1)]}
	}
	return segments
}

// Relation is the relative position of two edges.
type Relation uint8

// The relations.
const (
	Skew      Relation = iota // the nearest segments are not in one plane
	Coplanar                  // they are in one plane, but disjoint
	CommonEnd                 // the edges intersect only where both end at one vertex
	Crossing                  // they share one point that is not a common end
	Overlap                   // they share a segment of positive length
)

// ClosestPair describes the closest segments and points of two edges.
type ClosestPair struct {
	Edges           [2]int
	Segments        [2][2]model.Point // the ends of the nearest segment of each
	Nearest         [2][3]*big.Rat    // the nearest point of each
	SquaredDistance *big.Rat
	Determinant     *big.Int // det(b − a, c − a, d − a) of the segments ab and cd; zero if they are in one plane
	Relation        Relation
	Why             string // a one-sentence explanation of Relation
}

// Intersects reports whether the edges share a point that is not a common end, which is a fault.
func (c *ClosestPair) Intersects() bool { return c.Relation >= Crossing }

// Distance returns the distance between the edges, rounded for display.
func (c *ClosestPair) Distance() float64 {
	squared, _ := c.SquaredDistance.Float64()
	return math.Sqrt(squared)
}

// Pair returns the closest segments of the distinct edges first and second. An intersection that is a fault takes
// precedence over a common end. The indices in d must be in range, as they are in any drawing that Check accepts.
func Pair(d *model.Drawing, first, second int) *ClosestPair {
	var best *ClosestPair
	secondSegments := edgeSegments(d, second)
	for _, s := range edgeSegments(d, first) {
		for _, t := range secondSegments {
			if best == nil || !best.Intersects() && !isProvablyFurther(s, t, best.Distance()) {
				candidate := newClosestPair(d, [2]int{first, second}, s, t)
				if best == nil || candidate.Intersects() || candidate.SquaredDistance.Cmp(best.SquaredDistance) < 0 {
					best = candidate
				}
			}
		}
	}
	best.Why = describeRelation(d, best)
	return best
}

func newClosestPair(d *model.Drawing, edges [2]int, s, t [2]model.Point) *ClosestPair {
	pair := &ClosestPair{
		Edges: edges, Segments: [2][2]model.Point{s, t}, Determinant: exact.Determinant(s[0], s[1], t[0], t[1]),
	}
	points, squared := findNearestPoints(s, t)
	pair.Nearest, pair.SquaredDistance = [2][3]*big.Rat{points[0], points[1]}, squared
	switch contact := exact.ClassifySegments(s[0], s[1], t[0], t[1]); {
	case contact == exact.Overlap:
		pair.Relation = Overlap
	case contact == exact.Touch && findCommonEnd(d, edges, pair.Nearest[0]) != model.None:
		pair.Relation = CommonEnd
	case contact == exact.Touch:
		pair.Relation = Crossing
	case pair.Determinant.Sign() == 0:
		pair.Relation = Coplanar
	}
	return pair
}

// edgeEnd is an end vertex of an edge, and the point at which the edge leaves it.
type edgeEnd struct {
	vertex int
	point  model.Point
}

func edgeEndsWithVertices(d *model.Drawing, edge int) [2]edgeEnd {
	points := edgeEndpoints(d, edge)
	return [2]edgeEnd{{d.Edges[edge].Source, points[0]}, {d.Edges[edge].Target, points[1]}}
}

// findCommonEnd returns the vertex at which both edges end at point, or model.None.
func findCommonEnd(d *model.Drawing, edges [2]int, point exact.Rational) int {
	others := edgeEndsWithVertices(d, edges[1])
	for _, e := range edgeEndsWithVertices(d, edges[0]) {
		if slices.Contains(others[:], e) && point.EqualsPoint(e.point) {
			return e.vertex
		}
	}
	return model.None
}

func describeRelation(d *model.Drawing, pair *ClosestPair) string {
	s, t, point := pair.Segments[0], pair.Segments[1], pair.Nearest[0]
	switch pair.Relation {
	case Skew:
		return fmt.Sprintf("They are skew: the determinant is %v, not 0, so no plane holds both. "+
			"They pass %.4g apart.", pair.Determinant, pair.Distance())
	case CommonEnd:
		return fmt.Sprintf("They meet only at their common end, %s, which is not a crossing.",
			d.Vertices[findCommonEnd(d, pair.Edges, point)].Name())
	case Crossing:
		return fmt.Sprintf("They meet: the determinant is 0, and both pass through (%s, %s, %s).",
			point[0].RatString(), point[1].RatString(), point[2].RatString())
	case Overlap:
		return "They overlap: they lie on one line and share a stretch of it."
	}
	reason := "they stop short of each other"
	direction := s[1].Sub(s[0])
	if exact.Parallel(direction, t[1].Sub(t[0])) && !exact.Parallel(direction, t[0].Sub(s[0])) {
		reason = "they are parallel"
	}
	return fmt.Sprintf("The determinant is 0, so one plane holds both, but %s. They pass %.4g apart.",
		reason, pair.Distance())
}

// findNearestPoints returns the nearest points of segments s and t, exactly. It minimises over the line of s, clamps,
// projects onto t and, if that parameter was clamped, projects back onto s (Ericson, "Real-Time Collision Detection").
func findNearestPoints(s, t [2]model.Point) (points [2]exact.Rational, squaredDistance *big.Rat) {
	u, v, w := s[1].Sub(s[0]), t[1].Sub(t[0]), s[0].Sub(t[0])
	uu, uv, vv, uw, vw := exact.Dot(u, u), exact.Dot(u, v), exact.Dot(v, v), exact.Dot(u, w), exact.Dot(v, w)
	paramS := clampFraction(determinant2x2(uv, vw, uw, vv), determinant2x2(uu, vv, uv, uv))
	paramT := clampFraction(determinant2x2(uv, paramS.Num(), new(big.Int).Neg(vw), paramS.Denom()),
		new(big.Int).Mul(vv, paramS.Denom()))
	if paramT.IsInt() {
		paramS = clampFraction(determinant2x2(uv, paramT.Num(), uw, paramT.Denom()), uu)
	}
	points = [2]exact.Rational{exact.Interpolate(s[0], s[1], paramS), exact.Interpolate(t[0], t[1], paramT)}
	squaredDistance = new(big.Rat)
	for axis := range 3 {
		delta := new(big.Rat).Sub(points[0][axis], points[1][axis])
		squaredDistance.Add(squaredDistance, delta.Mul(delta, delta))
	}
	return points, squaredDistance
}

// determinant2x2 returns a·b − c·d.
func determinant2x2(a, b, c, d *big.Int) *big.Int {
	left := new(big.Int).Mul(a, b)
	return left.Sub(left, new(big.Int).Mul(c, d))
}

// clampFraction returns numerator/denominator clamped to [0, 1], or 0 if denominator is 0. denominator must not be
// negative.
func clampFraction(numerator, denominator *big.Int) *big.Rat {
	switch {
	case denominator.Sign() == 0 || numerator.Sign() <= 0:
		return new(big.Rat)
	case numerator.Cmp(denominator) >= 0:
		return big.NewRat(1, 1)
	}
	return new(big.Rat).SetFrac(numerator, denominator)
}

// relativeTolerance covers 512 roundings, far more than the relative error of any floating-point filter in this
// package.
const relativeTolerance = 0x1p-44

// isProvablyFurther is a conservative floating-point filter: if it returns true, segments s and t are more than
// distance apart. The gap between their projections onto any line is a lower bound, so rounding in the choice of the
// line is harmless.
func isProvablyFurther(s, t [2]model.Point, distance float64) bool {
	distance *= 1 + relativeTolerance
	u, c, d := model.ToVec(s[1].Sub(s[0])), model.ToVec(t[0].Sub(s[0])), model.ToVec(t[1].Sub(s[0]))
	totalLength := math.Sqrt(3 * (r3.Norm2(u) + r3.Norm2(c) + r3.Norm2(d))) // an upper bound, by Cauchy-Schwarz
	threshold := distance + relativeTolerance*totalLength
	isSeparatedAlong := func(line r3.Vec) bool {
		b, c, d := r3.Dot(u, line), r3.Dot(c, line), r3.Dot(d, line)
		gap := max(min(c, d)-max(0, b), min(0, b)-max(c, d))
		return gap > 0 && gap*gap > threshold*threshold*r3.Norm2(line)
	}
	v := r3.Sub(d, c)
	perpendicular := func(direction, to r3.Vec) r3.Vec { return r3.Cross(direction, r3.Cross(direction, to)) }
	return isSeparatedAlong(r3.Cross(u, v)) ||
		isSeparatedAlong(perpendicular(u, c)) || isSeparatedAlong(perpendicular(v, c)) ||
		isSeparatedAlong(u) || isSeparatedAlong(v) ||
		exact.LineDistance(s[0], s[1], t[0], t[1]) > distance
}

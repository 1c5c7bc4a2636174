package dot

import (
	"math"
	"slices"
	"strings"

	"grid3d/formats/internal/builder"
	"grid3d/formats/internal/number"
	"grid3d/formats/internal/source"
	"grid3d/internal/exact"
	"grid3d/model"
)

// spline is the pos attribute of an edge: the tips of any arrowheads, then cubic Bézier segments from tail to head. It
// is representable if each segment is straight and every turn is at a grid point.
type spline struct {
	text     string
	reversed bool // the edge runs from head to tail
}

type splinePoint struct {
	floatPosition [3]float64
	gridPosition  model.Point // valid if isOnGrid
	isOnGrid      bool
	isKnot        bool // the curve passes through it, so it may be a bend
}

// Tolerances for the distance of a point from a straight segment: two absolute ones in Graphviz points, and an upper
// bound as a fraction of the segment's length. Graphviz rounds its output, and clips an edge at the outline of a node
// only approximately.
const (
	roundingTolerance = 0.01
	clippingTolerance = 0.75
	relativeTolerance = 0.02
)

func newGridPoint(p model.Point) splinePoint {
	return splinePoint{[3]float64{float64(p[0]), float64(p[1]), float64(p[2])}, p, true, true}
}

func (s spline) Bends(from, to model.Point) (bends []model.Point, reason string) {
	if s.reversed {
		bends, reason = spline{text: s.text}.Bends(to, from)
		slices.Reverse(bends)
		return bends, reason
	}
	points, ok := s.parsePoints(from, to)
	if !ok {
		return nil, "has a pos, " + source.Quote(s.text) + ", that is not one spline"
	}
	isClipped := points[1].floatPosition != points[0].floatPosition ||
		points[len(points)-2].floatPosition != points[len(points)-1].floatPosition
	if isStraight(points, isClipped) {
		return nil, ""
	}
	// A clipped end that is collinear with the vertex is not a bend.
	knots := []int{0}
	for i := 1; i < len(points); i++ {
		if points[i].isKnot && points[i].isOnGrid {
			knots = append(knots, i)
		}
	}
	start := 0
	for k := 1; k < len(knots); k++ {
		end := knots[k]
		if !isStraight(points[knots[k-1]:end+1], isClipped) && !isStraight(points[start:end+1], isClipped) {
			return nil, builder.ReasonCurved + ", or bends off the grid"
		}
		if k+1 < len(knots) &&
			!exact.OnSegment(points[end].gridPosition, points[start].gridPosition, points[knots[k+1]].gridPosition) {
			bends, start = append(bends, points[end].gridPosition), end
		}
	}
	return bends, ""
}

// parsePoints returns from, the points of the spline, and to, in path order.
func (s spline) parsePoints(from, to model.Point) (points []splinePoint, ok bool) {
	var controlPoints, tail, head []splinePoint
	for word := range strings.FieldsSeq(s.text) {
		word, isTailTip := strings.CutPrefix(word, "s,")
		word, isHeadTip := strings.CutPrefix(word, "e,")
		p, ok := parseSplinePoint(word, from, to)
		switch {
		case !ok:
			return nil, false
		case isTailTip:
			tail = append(tail, p)
		case isHeadTip:
			head = append(head, p)
		default:
			p.isKnot = len(controlPoints)%3 == 0
			controlPoints = append(controlPoints, p)
		}
	}
	first, last := []splinePoint{newGridPoint(from)}, []splinePoint{newGridPoint(to)}
	points = slices.Concat(first, tail, controlPoints, head, last)
	return points, len(controlPoints)%3 == 1
}

func parseSplinePoint(word string, from, to model.Point) (p splinePoint, ok bool) {
	texts := strings.Split(word, ",")
	if len(texts) != 3 && (len(texts) != 2 || from[model.Z] != to[model.Z]) {
		return p, false
	}
	p = newGridPoint(from)
	for axis, text := range texts {
		value, err := number.ParseCoordinate(text)
		p.gridPosition[axis], p.isOnGrid = value, p.isOnGrid && err == nil
		p.floatPosition[axis], ok = number.Parse(text)
		if !ok {
			return p, false
		}
	}
	return p, true
}

// isStraight reports whether points lie on the segment between the first and the last, which are on the grid. The test
// is exact for grid points, unless Graphviz has clipped the edge.
func isStraight(points []splinePoint, isClipped bool) bool {
	a, b := points[0], points[len(points)-1]
	tolerance := roundingTolerance
	if isClipped {
		tolerance = clippingTolerance
	}
	return !slices.ContainsFunc(points, func(p splinePoint) bool {
		if p.isOnGrid && exact.OnSegment(p.gridPosition, a.gridPosition, b.gridPosition) {
			return false
		}
		return p.isOnGrid && !isClipped || !isNearSegment(p.floatPosition, a.floatPosition, b.floatPosition, tolerance)
	})
}

func isNearSegment(p, a, b [3]float64, tolerance float64) bool {
	var dotProduct, squaredLength, squaredDistance float64
	for axis := range p {
		dotProduct += (p[axis] - a[axis]) * (b[axis] - a[axis])
		squaredLength += (b[axis] - a[axis]) * (b[axis] - a[axis])
	}
	t := max(0, min(1, dotProduct/squaredLength))
	for axis := range p {
		delta := p[axis] - a[axis] - t*(b[axis]-a[axis])
		squaredDistance += delta * delta
	}
	return math.Sqrt(squaredDistance) <= min(tolerance, relativeTolerance*math.Sqrt(squaredLength))
}

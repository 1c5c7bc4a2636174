package builder

import (
	"math/big"
	"slices"
	"strconv"
	"strings"

	"grid3d/formats/internal/number"
	"grid3d/formats/internal/source"
	"grid3d/model"
)

// EdgePath is the geometry of an edge as another tool's file describes it.
type EdgePath interface {
	// Bends returns the bends between from and to, or the reason why the path is not representable, such as "is a
	// curve".
	Bends(from, to model.Point) (bends []model.Point, reason string)
}

// ReasonCurved is the reason that Bends returns for a path that is not piecewise linear.
const ReasonCurved = "is a curve"

// Polyline is an EdgePath through a list of points, which may include the endpoints of the edge.
type Polyline struct {
	IsSmooth bool // the points are the control points of a curve
	IsExact  bool // written by grid3d: each endpoint occurs once, and every other point is a bend

	points        []partialPoint
	portOffsets   [2]model.Point // relative to the centres of the endpoints
	invalidReason string
}

// Invalidate records why the polyline is not representable. Only the first reason is kept.
func (l *Polyline) Invalidate(reason string) {
	if l.invalidReason == "" {
		l.invalidReason = reason
	}
}

// AddPoint appends the point with the coordinates texts. The z coordinate may be empty.
func (l *Polyline) AddPoint(texts [3]string) {
	var p partialPoint
	for axis, text := range texts {
		if text != "" {
			p.position[axis], p.isSet[axis] = l.readCoordinate("a point whose coordinate", text), true
		} else if axis != model.Z {
			l.Invalidate("has a point without both x and y")
		}
	}
	l.points = append(l.points, p)
}

// SetPort sets the x and y offset, either of which may be empty, of the source (end 0) or target (end 1) port from the
// centre of its vertex.
func (l *Polyline) SetPort(end int, offset [2]string) {
	for axis, text := range offset {
		if text != "" {
			l.portOffsets[end][axis] = l.readCoordinate("a port whose offset", text)
		}
	}
}

func (l *Polyline) readCoordinate(description, text string) int64 {
	value, err := parseCoordinate(text)
	if err != nil {
		l.Invalidate("has " + description + " " + source.Quote(text) + " " + err.Error())
	}
	return value
}

// AsPath returns l, or a nil EdgePath if l is nil or empty.
func (l *Polyline) AsPath() EdgePath {
	if l == nil || len(l.points) == 0 && !l.hasPorts() && l.invalidReason == "" {
		return nil
	}
	return l
}

func (l *Polyline) hasPorts() bool { return l.portOffsets != [2]model.Point{} }

// Bends implements EdgePath. It omits points that duplicate an endpoint, and adds a bend at each off-centre port.
func (l *Polyline) Bends(from, to model.Point) (bends []model.Point, reason string) {
	if l.invalidReason != "" {
		return nil, l.invalidReason
	}
	for _, p := range l.points {
		if !p.isSet[model.Z] {
			if from[model.Z] != to[model.Z] {
				return nil, "has a point without z, and ends at two heights"
			}
			p.position[model.Z] = from[model.Z]
		}
		bends = append(bends, p.position)
	}
	last := len(bends) - 1
	if last > 0 && from != to && bends[0] == to && bends[last] == from {
		slices.Reverse(bends) // tools may swap the endpoints of an undirected edge
	}
	if l.IsExact && last > 0 && bends[0] == from && bends[last] == to {
		return bends[1:last], ""
	}
	bends = removeRepeatedPoints(from, bends, to)
	if l.IsSmooth && len(bends) > 0 {
		return nil, ReasonCurved
	}
	if l.hasPorts() {
		ports := [2]model.Point{from.Add(l.portOffsets[0]), to.Add(l.portOffsets[1])}
		if !ports[0].InRange() || !ports[1].InRange() {
			return nil, "has a port that is out of range"
		}
		bends = removeRepeatedPoints(from, slices.Concat(ports[:1], bends, ports[1:]), to)
	}
	return bends, ""
}

// removeRepeatedPoints returns the interior points of the path from, points..., to, without consecutive duplicates.
func removeRepeatedPoints(from model.Point, points []model.Point, to model.Point) []model.Point {
	path := slices.Compact(slices.Concat([]model.Point{from}, points, []model.Point{to}))
	if len(path) <= 2 {
		return nil
	}
	return path[1 : len(path)-1]
}

// MultiplyAdd returns a + b·c, computed exactly from decimal strings. An empty operand is 0. If an operand fails
// isBoundedDecimal, that operand is returned instead.
func MultiplyAdd(a, b, c string) string {
	var terms [3]big.Rat
	for i, text := range []string{a, b, c} {
		text = strings.TrimSpace(text)
		if text == "" {
			continue
		}
		if !isBoundedDecimal(text) {
			return text
		}
		terms[i].SetString(text)
	}
	sum := terms[0].Add(&terms[0], terms[1].Mul(&terms[1], &terms[2]))
	digits, _ := sum.FloatPrec()
	return sum.FloatString(digits)
}

// isBoundedDecimal reports whether text is a decimal number that is short enough to convert to a big.Rat cheaply.
func isBoundedDecimal(text string) bool {
	const maxDigits = 400 // bounds both the length and the absolute exponent
	_, exponent, hasExponent := strings.Cut(strings.ToLower(text), "e")
	shift, err := strconv.Atoi(exponent)
	_, isNumber := number.Parse(text)
	return isNumber && len(text) <= maxDigits &&
		(!hasExponent || err == nil && -maxDigits <= shift && shift <= maxDigits)
}

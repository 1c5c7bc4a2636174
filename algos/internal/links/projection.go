package links

import (
	"cmp"
	"math"
	"math/big"

	"grid3d/internal/budget"
	"grid3d/internal/exact"
	"grid3d/model"
)

// projectionDirection is a symbolically perturbed direction: base + ε⁴·z + ε⁶·x + ε⁷·y, for an infinitesimal ε. So no
// projection is degenerate: three points are collinear in it only if they are in space, and no two crossings coincide.
type projectionDirection struct{ base model.Point }

// topView projects along z, and is the fastest direction. Segments whose bounding boxes are disjoint in x or y do not
// cross in it.
var topView projectionDirection

var perturbationAxes = [3]int{model.Z, model.X, model.Y}

// signedAreas returns twice the signed projected areas of the triangles abp and abq, for the first term of the
// direction that does not make both 0. The signs are exact, and the values are within three roundings.
func (dir projectionDirection) signedAreas(a, b, p, q *model.Point) (areaP, areaQ float64) {
	if dir != topView {
		areaP, _ = exact.Determinant(*a, *b, *p, a.Add(dir.base)).Float64()
		areaQ, _ = exact.Determinant(*a, *b, *q, a.Add(dir.base)).Float64()
	}
	for i := 0; i < len(perturbationAxes) && areaP == 0 && areaQ == 0; i++ {
		areaP, areaQ = exact.Orientation(a, b, p, perturbationAxes[i]), exact.Orientation(a, b, q, perturbationAxes[i])
	}
	return areaP, areaQ
}

// orientation returns 1 if p projects to the left of ab, −1 if to the right, and 0 if it is on that line in space.
func (dir projectionDirection) orientation(a, b, p *model.Point) int {
	area := 0.0
	if dir != topView {
		area = float64(exact.Determinant(*a, *b, *p, a.Add(dir.base)).Sign())
	}
	for i := 0; i < len(perturbationAxes) && area == 0; i++ {
		area = exact.Orientation(a, b, p, perturbationAxes[i])
	}
	return cmp.Compare(area, 0)
}

// segment is directed from its first point to its second.
type segment [2]model.Point

// classifyCrossing returns the sign of the crossing of s and t, or 0 if there is none, and whether s is the upper one.
// They must be disjoint, except for a common end.
func (dir projectionDirection) classifyCrossing(s, t *segment) (sign int, over bool) {
	turn := dir.orientation(&s[0], &s[1], &t[1])
	if turn == 0 || dir.orientation(&s[0], &s[1], &t[0]) != -turn ||
		dir.orientation(&t[0], &t[1], &s[0]) != turn || dir.orientation(&t[0], &t[1], &s[1]) != -turn {
		return 0, false
	}
	sign = exact.Determinant(s[0], s[1], t[0], t[1]).Sign()
	return sign, sign == turn
}

// crossingParameter returns the position along s, from 0 to 1, at which t crosses it. The two areas differ in sign, so
// there is no cancellation, and the error is far below parameterTolerance.
func (dir projectionDirection) crossingParameter(s, t *segment) float64 {
	startArea, endArea := dir.signedAreas(&t[0], &t[1], &s[0], &s[1])
	return math.Abs(startArea / (startArea - endArea))
}

const parameterTolerance = 1e-13

// compareParameters exactly compares the positions along s at which t and u cross it.
func (dir projectionDirection) compareParameters(s, t, u *segment) int {
	tStart, tEnd := dir.perturbedArea(t, s[0]), dir.perturbedArea(t, s[1])
	uStart, uEnd := dir.perturbedArea(u, s[0]), dir.perturbedArea(u, s[1])
	return tStart.Mul(tStart, uEnd).CmpAbs(uStart.Mul(uStart, tEnd))
}

// perturbedArea returns the signed projected area of p and t, scaled to an integer, for ε = 2^−384. Products of two
// areas have coefficients below 2^380, so the terms of such a product do not overlap.
func (dir projectionDirection) perturbedArea(t *segment, p model.Point) *big.Int {
	const bits = 384
	powers := [4]uint{7, 3, 1, 0}
	sum := new(big.Int)
	for i, direction := range [4]model.Point{dir.base, {model.Z: 1}, {model.X: 1}, {model.Y: 1}} {
		area := exact.Determinant(t[0], t[1], p, t[0].Add(direction))
		sum.Add(sum, area.Lsh(area, bits*powers[i]))
	}
	return sum
}

// projectedBounds returns the bounding box of s in x and y.
func (s *segment) projectedBounds() model.Box {
	a, b := &s[0], &s[1]
	return model.Box{
		Min: model.Point{min(a[model.X], b[model.X]), min(a[model.Y], b[model.Y])},
		Max: model.Point{max(a[model.X], b[model.X]), max(a[model.Y], b[model.Y])},
	}
}

func projectedBoundsOf(segments []segment) model.Box {
	result := segments[0].projectedBounds()
	for i := range segments {
		box := segments[i].projectedBounds()
		result = result.With(box.Min).With(box.Max)
	}
	return result
}

// sumOverCrossings returns the sum of the signs of the crossings in which upper passes over lower. For two disjoint
// closed curves, that is their linking number.
func sumOverCrossings(upper, lower []segment, stepBudget *budget.Budget) (sum int) {
	for i := range upper {
		bounds, cost := upper[i].projectedBounds(), len(lower)
		for j := range lower {
			if other := lower[j].projectedBounds(); exact.BoxesOverlap(&bounds, &other) {
				cost += crossingTestCost
				if sign, over := topView.classifyCrossing(&upper[i], &lower[j]); over {
					sum += sign
				}
			}
		}
		if !stepBudget.TrySpend(cost) {
			break
		}
	}
	return sum
}

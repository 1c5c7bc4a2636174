package intersect

import (
	"math"
	"math/bits"
	"slices"

	"grid3d/model"
)

// normaliseSites returns the sites under an exact affine map that scales them to fill the cube from 0 to 2^61, so that
// a split between two grid points has an integer coordinate. If shear is true, the map also spreads out sites that lie
// near a diagonal. Floating point only selects the map: every such map preserves intersections.
func normaliseSites(sites []model.Point, shear bool) []model.Point {
	normalised := slices.Clone(sites)
	for axis := 0; axis < 3 && len(sites) > 0; axis++ {
		normaliseAxis(normalised, axis)
		if shear && decorrelate(normalised, axis) {
			normaliseAxis(normalised, axis)
		}
	}
	return normalised
}

// normaliseAxis translates the coordinates on axis to start at 0, and scales them by the largest power of two that
// keeps them below 2^61.
func normaliseAxis(points []model.Point, axis int) {
	low, high := points[0][axis], points[0][axis]
	for i := range points {
		low, high = min(low, points[i][axis]), max(high, points[i][axis])
	}
	shift := max(0, 61-bits.Len64(uint64(high-low)))
	for i := range points {
		points[i][axis] = (points[i][axis] - low) << shift
	}
}

// decorrelate subtracts from the coordinates on axis their linear regression on the lower axes, if the residual is less
// than 1/8 of the variance. It reports whether it changed points.
func decorrelate(points []model.Point, axis int) bool {
	// Slopes are fixed-point numbers with precision fractional bits, and the result is shifted right by headroom bits
	// so that it cannot overflow. Both are exact only if the coordinates have that many trailing zero bits.
	const precision, headroom = 8, 5
	var usedBits int64
	for i := range points {
		for a := range axis + 1 {
			usedBits |= points[i][a]
		}
	}
	if axis == 0 || bits.TrailingZeros64(uint64(usedBits)) < precision+headroom {
		return false
	}
	fit, residual := fitLeastSquares(points, axis)
	if isGoodFit := residual < 1.0/8 && math.Abs(fit[0]) <= 8 && math.Abs(fit[1]) <= 8; !isGoodFit { // NaN fails
		return false
	}
	slopes := [2]int64{int64(math.Round(fit[0] * (1 << precision))), int64(math.Round(fit[1] * (1 << precision)))}
	for i := range points {
		p := &points[i]
		p[axis] >>= headroom
		for earlier := range axis {
			p[axis] -= p[earlier] >> (precision + headroom) * slopes[earlier]
		}
	}
	return true
}

// fitLeastSquares regresses the coordinates on axis against the lower axes. residual is the unexplained fraction of the
// variance.
func fitLeastSquares(points []model.Point, axis int) (slopes [2]float64, residual float64) {
	// Adding 1 avoids division by zero for a constant axis.
	xx := estimateCovariance(points, 0, 0) + 1
	covarianceX, variance := estimateCovariance(points, 0, axis), estimateCovariance(points, axis, axis)
	if axis == model.Y {
		return [2]float64{covarianceX / xx}, 1 - covarianceX*covarianceX/xx/variance
	}
	xy, yy := estimateCovariance(points, 0, 1), estimateCovariance(points, 1, 1)+1
	covarianceY := estimateCovariance(points, 1, axis)
	slopes = [2]float64{
		(covarianceX*yy - covarianceY*xy) / (xx*yy - xy*xy), (covarianceY*xx - covarianceX*xy) / (xx*yy - xy*xy),
	}
	return slopes, 1 - (slopes[0]*covarianceX+slopes[1]*covarianceY)/variance
}

// estimateCovariance returns the covariance of axes a and b in a sample of points.
func estimateCovariance(points []model.Point, a, b int) float64 {
	const sampleCount = 256
	var sumA, sumB, products float64
	for i := range sampleCount {
		p := &points[sampleIndex(i, len(points))]
		sumA, sumB, products = sumA+float64(p[a]), sumB+float64(p[b]), products+float64(p[a])*float64(p[b])
	}
	return (products - sumA*sumB/sampleCount) / sampleCount
}

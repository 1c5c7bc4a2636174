package polyhedron

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"grid3d/algos/internal/construct"
	"grid3d/algos/internal/theory/linalg"
	"grid3d/algos/verify"
	"grid3d/internal/budget"
	"grid3d/internal/english"
	"grid3d/internal/exact"
	"grid3d/model"
)

// distortionTolerances lists the distortion limits to try, in order. A higher tolerance needs smaller coordinates.
var distortionTolerances = [...]float64{0.01, 0.1, 1}

const (
	// maxEdgesForAllOrientations is the largest edge count for which every orientation is tried, to minimise the box.
	// Above it, the first success is used.
	maxEdgesForAllOrientations = 100
	// maxRoundingSteps limits the multiplications of all attempts together, to a few seconds.
	maxRoundingSteps = 3e9
	// maxNonTriangles limits the dimension of the offset lattice. The cost grows with about its fourth power.
	maxNonTriangles = 600
	// minConvexityMargin is the convexity below which floating-point error dominates.
	minConvexityMargin = 0x1p-50
)

// errRoundingFailed reports that one rounding attempt failed.
var errRoundingFailed = errors.New("no grid polyhedron found within the distortion tolerance")

// rounder rounds a realPolyhedron to the grid.
type rounder struct {
	construct.Input
	budget *budget.Budget // shared by all attempts
}

// buildByRounding computes the Koebe polyhedron, whose edges are tangent to a sphere, and approximates it on the grid.
func buildByRounding(ctx context.Context, in construct.Input, pm *planarMap) (gridPolyhedron, error) {
	if count := pm.nonTriangleCount(); count > maxNonTriangles {
		return gridPolyhedron{}, errors.Join(errCostLimit,
			precisionError(fmt.Sprintf("rounding would take minutes to keep %d faces of "+
				"four or more corners flat, and the limit is %d", count, maxNonTriangles)))
	}
	in.ReportProgress(construct.Progress{Text: "Packing circles"})
	poleEdge := pm.chooseProjectionEdge()
	positions, err := computeKoebePositions(ctx, pm, poleEdge)
	if err != nil {
		return gridPolyhedron{}, err
	}
	orientations := candidateOrientations(pm, positions, poleEdge)
	if convex := slices.Min(orientations[0].convexity) > minConvexityMargin; !convex {
		return gridPolyhedron{},
			precisionError("the round solid has folds of less than 2^-50 of its size, too fine to round")
	}
	r := rounder{Input: in, budget: budget.New(ctx, maxRoundingSteps+1)} // exhausted above maxRoundingSteps
	for _, tolerance := range distortionTolerances {
		in.ReportProgress(construct.Progress{Text: "Rounding to within " + formatPercent(tolerance)})
		isLastTolerance := tolerance == distortionTolerances[len(distortionTolerances)-1]
		var smallest construct.MinVolumeSelector[gridPolyhedron]
		for i, target := range orientations {
			// Seven eighths of the steps are reserved for the highest tolerance.
			mayRetry := r.budget.Spent() < maxRoundingSteps/8 || isLastTolerance
			if r.budget.Exhausted() || i > 0 && !mayRetry ||
				smallest.CandidateCount > 0 && pm.edgeCount() > maxEdgesForAllOrientations {
				break
			}
			found, err := r.roundPolyhedron(ctx, target, tolerance)
			if err == nil {
				smallest.Consider(found, found.drawing.Size())
			} else if !errors.Is(err, errRoundingFailed) && !errors.Is(err, linalg.ErrOverflow) {
				return gridPolyhedron{}, err
			}
		}
		if smallest.CandidateCount > 0 {
			return smallest.Best, nil
		}
	}
	if err := ctx.Err(); err != nil {
		return gridPolyhedron{}, err
	}
	return gridPolyhedron{}, r.failureError(orientations[0])
}

func (r *rounder) failureError(target *realPolyhedron) error {
	task := fmt.Sprintf("rounding that keeps %s of four or more corners flat, and folds of 2^%d of the size convex",
		english.FormatCount(target.nonTriangleCount(), "face"), math.Ilogb(slices.Min(target.convexity)))
	if r.budget.Exhausted() {
		return errors.Join(errCostLimit, precisionError("the search gave up on a "+task))
	}
	return precisionError("the search found no " + task)
}

// roundPolyhedron gives each non-triangular face an integer normal, and then tries increasing scales until the rounded
// polyhedron is convex and within tolerance of target.
func (r *rounder) roundPolyhedron(
	ctx context.Context, target *realPolyhedron, tolerance float64,
) (gridPolyhedron, error) {
	const normalFraction = 0.8 // of tolerance; the rest is for rounding the vertices
	normals, fitted, err := r.chooseNormals(ctx, target, normalFraction*tolerance)
	if err != nil {
		return gridPolyhedron{}, err
	}
	lattice, err := r.buildOffsetLattice(ctx, fitted, normals)
	if err != nil {
		return gridPolyhedron{}, err
	}
	for scale := 1.0; scale < 1<<maxCoordinateBits && ctx.Err() == nil; scale = nextScale(scale) {
		positions, ok := lattice.roundAtScale(scale)
		if !ok || !target.isLocallyConvex(positions) {
			continue
		}
		distortion := slices.Max(target.computeDistortions(target.withPositions(toVecs(positions))))
		if distortion > tolerance {
			continue
		}
		d := newConvexDrawing(r.Graph, target.planarMap, divideByGCD(positions))
		if size := d.Size(); slices.Max(size[:]) > 1<<maxCoordinateBits {
			break
		}
		if report, err := verify.Check(ctx, d, verify.Options{MaxFaults: 1}); err != nil || report.OK() {
			return gridPolyhedron{drawing: d, target: target, distortion: distortion}, err
		}
	}
	if ctx.Err() != nil {
		return gridPolyhedron{}, ctx.Err()
	}
	return gridPolyhedron{}, errRoundingFailed
}

// nextScale returns the grid scale to try after scale: about 6% larger below 256, and double from there. Small scales
// are sampled densely because one of them may happen to round well.
func nextScale(scale float64) float64 {
	if scale < 256 {
		return math.Floor(scale*1.06) + 1
	}
	return scale * 2
}

// isLocallyConvex reports whether positions are strictly convex at every edge, in exact arithmetic. It is a fast subset
// of the verifier's test.
func (poly *realPolyhedron) isLocallyConvex(positions []model.Point) bool {
	for _, darts := range poly.faceDarts {
		plane := exact.PlaneThrough(positions[poly.tail[darts[0]]], positions[poly.tail[darts[1]]],
			positions[poly.tail[darts[2]]])
		if slices.ContainsFunc(darts, func(d int) bool { return plane.Side(positions[poly.oppositeVertex[d]]) >= 0 }) {
			return false
		}
	}
	return true
}

// divideByGCD translates positions[0] to the origin, and divides all coordinates by their greatest common divisor.
func divideByGCD(positions []model.Point) []model.Point {
	var gcd int64
	for _, p := range positions {
		for _, c := range p.Sub(positions[0]) {
			gcd = exact.GCD(gcd, c)
		}
	}
	reduced := make([]model.Point, len(positions))
	for v, p := range positions {
		for axis, c := range p.Sub(positions[0]) {
			reduced[v][axis] = c / gcd
		}
	}
	return reduced
}

package polyhedron

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r3"

	"grid3d/algos/internal/theory/graphalg"
	"grid3d/algos/internal/theory/linalg"
	"grid3d/model"
)

// chooseNormals returns a short integer normal for each non-triangular face, and a convex floating-point polyhedron
// with those normals that is within tolerance of target. Each bit of a normal costs several bits in the coordinates, so
// all normals start short, and only those near an invalid vertex are refined.
func (r *rounder) chooseNormals(
	ctx context.Context, target *realPolyhedron, tolerance float64,
) ([]model.Point, *realPolyhedron, error) {
	const maxIterations, maxLocalIterations, errorFactor = 60, 15, 0.75
	const stepsPerMultiplication, stepsPerDart = 4, 4000 // cost of the sparse solver, and of the rest
	normals := make([]model.Point, len(target.faceDarts))
	if target.nonTriangleCount() == 0 {
		return normals, target, nil
	}
	for f := range normals {
		if target.isNonTriangle(f) {
			normals[f] = approximateDirection(target.normals[f], min(0.5, 8*tolerance, target.minNormalAngle(f)))
		}
	}
	system := linalg.NewMatrix(3*len(target.positions) + len(target.faceDarts))
	isFinal := make([]bool, len(normals)) // no more precise normal exists
	for iteration := range maxIterations {
		prevOperations := system.OperationCount()
		fitted, err := target.fitToNormals(ctx, system, normals)
		if err != nil {
			return nil, nil, err
		}
		r.budget.Spend(stepsPerMultiplication*(system.OperationCount()-prevOperations) + stepsPerDart*len(target.tail))
		normalErrors := make([]float64, len(normals))
		for f, normal := range normals {
			if target.isNonTriangle(f) && !isFinal[f] {
				normalErrors[f] = angularError(normal, target.normals[f])
			}
		}
		imprecise, valid := target.findImpreciseFaces(fitted, normals, normalErrors, tolerance)
		if valid {
			return normals, fitted, nil
		}
		if iteration >= maxLocalIterations || len(imprecise) == 0 {
			imprecise = append(imprecise, target.selectWorstRelativeErrors(normalErrors)...)
			slices.Sort(imprecise)
			imprecise = slices.Compact(imprecise)
		}
		if len(imprecise) == 0 || r.budget.Exhausted() {
			break
		}
		for _, f := range imprecise {
			refined := approximateDirection(target.normals[f], errorFactor*normalErrors[f])
			normals[f], isFinal[f] = refined, refined == normals[f]
		}
	}
	return nil, nil, errRoundingFailed
}

// minNormalAngle returns approximately the minimum angle between the normals of f and of an adjacent face.
func (poly *realPolyhedron) minNormalAngle(f int) float64 {
	minimum := math.Inf(1)
	for _, d := range poly.faceDarts[f] {
		minimum = min(minimum, r3.Norm(r3.Sub(poly.normals[f], poly.normals[poly.face[d^1]])))
	}
	return minimum
}

// angularError returns approximately the angle between p and the unit vector unit.
func angularError(p model.Point, unit r3.Vec) float64 {
	return r3.Norm(r3.Sub(r3.Unit(model.ToVec(p)), unit))
}

// approximateDirection returns approximately the shortest integer vector within angle of unit. Its length is near
// angle^(−2/3), whereas plain rounding would need 1/angle.
func approximateDirection(unit r3.Vec, angle float64) (best model.Point) {
	const maxLength = 1 << 15
	direction := toArray(unit)
	largest, minError := max(math.Abs(unit.X), math.Abs(unit.Y), math.Abs(unit.Z)), math.Inf(1)
	for length := 1.0; length < maxLength && minError > max(angle*angle, 1e-24); length++ {
		var p model.Point
		for axis, c := range direction {
			p[axis] = int64(math.Round(c / largest * length))
		}
		v := model.ToVec(p)
		if squaredError := r3.Norm2(r3.Cross(v, unit)) / r3.Norm2(v); squaredError < 0.999*minError {
			best, minError = p, squaredError
		}
	}
	return best
}

// fitToNormals moves the vertices onto planes with the given normals, by weighted least squares on the change of the
// edge vectors, with the highest weights on short edges. The unknowns are the vertex displacements, followed by the
// plane offsets. Each vertex-plane incidence is a penalty term with a high stiffness.
func (poly *realPolyhedron) fitToNormals(
	ctx context.Context, system *linalg.Matrix, normals []model.Point,
) (*realPolyhedron, error) {
	const stiffness, minLength, iterationCount = 1e8, 1e-3, 8
	n := len(poly.positions)
	weight := func(edge int) float64 { return math.Pow(max(poly.lengths[edge], minLength), -2) }
	type incidence struct {
		v, f   int
		normal r3.Vec
		weight float64
	}
	var incidences []incidence
	system.Clear()
	for v, darts := range poly.vertexDarts {
		var totalWeight float64
		for _, d := range darts {
			totalWeight += weight(d / 2)
			for axis := 0; axis < 3 && d%2 == 0; axis++ {
				system.AddSpring(3*v+axis, 3*poly.tail[d^1]+axis, weight(d/2))
			}
		}
		for axis := range 3 {
			system.Add(3*v+axis, 3*v+axis, 1)
		}
		for _, f := range poly.nonTrianglesAt(v) {
			incidences = append(incidences, incidence{
				v: v, f: f, normal: r3.Unit(model.ToVec(normals[f])), weight: stiffness * totalWeight,
			})
		}
	}
	for f := range poly.faceDarts {
		system.Add(3*n+f, 3*n+f, 1e-6)
	}
	for _, inc := range incidences {
		normal := toArray(inc.normal)
		for i, c := range normal {
			for j := range i + 1 {
				system.Add(3*inc.v+i, 3*inc.v+j, inc.weight*c*normal[j])
			}
			system.Add(3*inc.v+i, 3*n+inc.f, -inc.weight*c)
		}
		system.Add(3*n+inc.f, 3*n+inc.f, inc.weight)
	}
	// Iterative refinement: each solve removes the remaining incidence errors by the smallest further displacement.
	positions, offsets := slices.Clone(poly.positions), make([]float64, len(poly.faceDarts))
	for _, inc := range incidences {
		offsets[inc.f] = r3.Dot(inc.normal, positions[inc.v])
	}
	for range iterationCount {
		forces := make([]float64, 3*n+len(poly.faceDarts))
		for _, inc := range incidences {
			force := inc.weight * (offsets[inc.f] - r3.Dot(inc.normal, positions[inc.v]))
			for axis, c := range toArray(inc.normal) {
				forces[3*inc.v+axis] += force * c
			}
			forces[3*n+inc.f] -= force
		}
		displacements, err := system.Solve(ctx, forces)
		if err != nil {
			return nil, err
		}
		for v := range positions {
			positions[v] = r3.Add(positions[v], model.ToVec([3]float64(displacements[3*v:])))
		}
		for f := range offsets {
			offsets[f] += displacements[3*n+f]
		}
	}
	return poly.withPositions(positions), nil
}

// findImpreciseFaces reports whether fitted, the polyhedron with the given normals, is valid and within tolerance. If
// not, it returns the faces whose normals need refining, among those with a positive normal error.
func (poly *realPolyhedron) findImpreciseFaces(
	fitted *realPolyhedron, normals []model.Point, normalErrors []float64, tolerance float64,
) ([]int, bool) {
	// A normal error either displaces the vertices of a large face, or destroys the convexity around a small one.
	displacement, relative := make([]float64, len(normalErrors)), poly.computeRelativeErrors(normalErrors)
	for f, darts := range poly.faceDarts {
		for _, d := range darts {
			displacement[f] += poly.lengths[d/2] * normalErrors[f]
		}
	}
	var imprecise []int
	valid := true
	for v, distortion := range poly.computeDistortions(fitted) {
		vertexValid := poly.isValidAt(v, fitted, normals)
		if vertexValid && distortion <= tolerance {
			continue
		}
		valid, imprecise = false, append(imprecise, selectLargest(poly.facesNear(v), displacement, 0.6)...)
		if !vertexValid {
			imprecise = append(imprecise, selectLargest(poly.facesNear(v), relative, 0.6)...)
		}
	}
	// The cause may be far from every invalid vertex.
	imprecise = append(imprecise, selectLargest(graphalg.Identity(len(normalErrors)), displacement, 0.99)...)
	slices.Sort(imprecise)
	return slices.Compact(imprecise), valid
}

// computeRelativeErrors returns each face's normal error divided by its minNormalAngle.
func (poly *realPolyhedron) computeRelativeErrors(normalErrors []float64) []float64 {
	ratios := make([]float64, len(normalErrors))
	for f, normalError := range normalErrors {
		ratios[f] = normalError / poly.minNormalAngle(f)
	}
	return ratios
}

// selectWorstRelativeErrors returns the faces to refine when refining near the invalid vertices has not helped.
func (poly *realPolyhedron) selectWorstRelativeErrors(normalErrors []float64) []int {
	return selectLargest(graphalg.Identity(len(normalErrors)), poly.computeRelativeErrors(normalErrors), 0.4)
}

// isValidAt reports whether, in fitted, the edges at v keep a tenth of their convexity and lie in the planes of their
// non-triangular faces.
func (poly *realPolyhedron) isValidAt(v int, fitted *realPolyhedron, normals []model.Point) bool {
	const minConvexityRatio, maxPlaneErrorRatio = 0.1, 0.01
	valid := true
	for _, d := range poly.vertexDarts[v] {
		valid = valid && fitted.convexity[d] > minConvexityRatio*poly.convexity[d]
		if f := poly.face[d]; poly.isNonTriangle(f) {
			planeError := r3.Dot(r3.Unit(model.ToVec(normals[f])),
				r3.Sub(fitted.positions[v], fitted.positions[poly.tail[d^1]]))
			valid = valid && math.Abs(planeError) < maxPlaneErrorRatio*poly.convexity[d]
		}
	}
	return valid
}

// facesNear returns the faces at v and at its neighbours, possibly with duplicates.
func (pm *planarMap) facesNear(v int) (faces []int) {
	const hubDegree = 16 // the faces of a neighbour of at least this degree are skipped
	for _, d := range pm.vertexDarts[v] {
		if w := pm.tail[d^1]; len(pm.vertexDarts[w]) < hubDegree {
			faces = append(faces, gather(pm.face, pm.vertexDarts[w])...)
		}
		faces = append(faces, pm.face[d])
	}
	return faces
}

// selectLargest filters faces in place, keeping those whose score exceeds fraction times the maximum among them.
func selectLargest(faces []int, scores []float64, fraction float64) []int {
	threshold := fraction * slices.Max(gather(scores, faces))
	return slices.DeleteFunc(faces, func(f int) bool { return scores[f] <= threshold })
}

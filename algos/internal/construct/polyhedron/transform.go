package polyhedron

import (
	"math"
	"math/big"
	"slices"

	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/spatial/r3"

	"grid3d/model"
)

// whiteningMatrix returns an upper triangular matrix that gives positions equal variance in all directions. It maps
// horizontal planes to horizontal planes.
func whiteningMatrix(positions []r3.Vec) *mat.Dense {
	var precision, root mat.Dense
	var factor mat.Cholesky
	if precision.Inverse(scatterMatrix(positions)) != nil ||
		!factor.Factorize(mat.NewSymDense(3, precision.RawMatrix().Data)) {
		return mat.DenseCopyOf(mat.NewDiagDense(3, []float64{1, 1, 1}))
	}
	root.CloneFrom(factor.RawU())
	return &root
}

// normaliseAspect removes the shear and the unequal extents of a lift by an integer matrix, as precisely as
// maxCoordinateBits allows. The coordinates must be non-negative and within that limit.
func normaliseAspect(integerPoints []bigPoint) []model.Point {
	positions := make([]model.Point, len(integerPoints))
	for v := range integerPoints {
		positions[v] = model.Point{
			integerPoints[v][0].Int64(), integerPoints[v][1].Int64(), integerPoints[v][2].Int64(),
		}
	}
	sides := toArray(model.ToVec(model.BoxOf(positions[0], positions...).Max))
	whitening := whiteningMatrix(mapPoints(toVecs(positions), func(p r3.Vec) r3.Vec {
		return r3.Vec{X: p.X / sides[0], Y: p.Y / sides[1], Z: p.Z / sides[2]}
	}))
	whitening.Apply(func(_, j int, entry float64) float64 { return entry / sides[j] }, whitening)
	minDiagonal := min(whitening.At(0, 0), whitening.At(1, 1), whitening.At(2, 2))
	for precision := 4.0; precision > 1e-6; precision /= 2 {
		var matrix mat.Dense
		matrix.Scale(precision/minDiagonal, whitening)
		if images, fits := applyIntegerMatrix(integerPoints, &matrix); fits {
			return divideByGCD(images)
		}
	}
	return positions
}

// applyIntegerMatrix rounds the upper triangular matrix to a non-singular integer one, and applies it. fits is false if
// a coordinate exceeds maxCoordinateBits.
func applyIntegerMatrix(integerPoints []bigPoint, matrix *mat.Dense) (positions []model.Point, fits bool) {
	positions = make([]model.Point, len(integerPoints))
	for i := range 3 {
		row := make([]*big.Int, len(integerPoints))
		for v := range integerPoints {
			row[v] = new(big.Int)
			for j := i; j < 3; j++ {
				entry := math.Round(matrix.At(i, j))
				if i == j {
					entry = max(entry, 1)
				}
				term, _ := big.NewFloat(entry).Int(nil)
				row[v].Add(row[v], term.Mul(term, &integerPoints[v][j]))
			}
		}
		low := slices.MinFunc(row, (*big.Int).Cmp)
		for v, c := range row {
			c = new(big.Int).Sub(c, low)
			if c.BitLen() > maxCoordinateBits {
				return nil, false
			}
			positions[v][i] = c.Int64()
		}
	}
	return positions, true
}

// candidateOrientations returns rotations of a polyhedron that are likely to round well: standing on a largest face,
// with poleEdge on top along an axis or a diagonal, and with a vertex of maximum degree on top. The origin must be
// inside the polyhedron.
func candidateOrientations(pm *planarMap, positions []r3.Vec, poleEdge int) []*realPolyhedron {
	baseFace := indexOfLongest(pm.faceDarts)
	if polygon := gather(positions, pm.faceVertices(baseFace)); r3.Dot(areaVector(polygon), polygon[0]) < 0 {
		positions = mapPoints(positions, func(p r3.Vec) r3.Vec { return r3.Scale(-1, p) })
	}
	positions, stretched := clampAspectRatio(positions)
	dartVector := func(d int) r3.Vec { return r3.Sub(positions[pm.tail[d^1]], positions[pm.tail[d]]) }
	orient := func(up, right r3.Vec) *realPolyhedron {
		z := r3.Unit(up)
		y := r3.Unit(r3.Cross(z, right))
		x := r3.Cross(y, z)
		return newRealPolyhedron(pm, mapPoints(positions, func(p r3.Vec) r3.Vec {
			return r3.Vec{X: r3.Dot(p, x), Y: r3.Dot(p, y), Z: r3.Dot(p, z)}
		}), stretched)
	}
	baseNormal := areaVector(gather(positions, pm.faceVertices(baseFace)))
	orientations := []*realPolyhedron{orient(r3.Scale(-1, baseNormal), dartVector(pm.faceDarts[baseFace][0]))}
	topVertex, edgeDirection := indexOfLongest(pm.vertexDarts), r3.Unit(dartVector(2*poleEdge))
	vertexUp := orient(positions[topVertex], dartVector(pm.vertexDarts[topVertex][0]))
	if len(pm.vertexDarts[topVertex]) > len(pm.faceDarts[baseFace]) && stretched {
		return []*realPolyhedron{vertexUp, orientations[0]}
	}
	if stretched { // keep the principal axis vertical
		return orientations
	}
	edgeUp := r3.Cross(edgeDirection, r3.Cross(positions[pm.tail[2*poleEdge]], edgeDirection))
	return append(orientations, orient(edgeUp, edgeDirection),
		orient(edgeUp, r3.Rotate(edgeDirection, math.Pi/4, edgeUp)), vertexUp)
}

// clampAspectRatio scales positions along their principal axes so that each extent is 0.25 to 1.7 times the median
// extent. A linear map preserves planar faces and convexity.
func clampAspectRatio(positions []r3.Vec) (result []r3.Vec, stretched bool) {
	const minRatio, maxRatio = 0.25, 1.7
	var eigen mat.EigenSym
	if !eigen.Factorize(scatterMatrix(positions), true) {
		return positions, false
	}
	var eigenvectors mat.Dense
	eigen.VectorsTo(&eigenvectors)
	var axes [3]r3.Vec
	var widths [3]float64
	for i := range axes {
		axes[i] = model.ToVec([3]float64(mat.Col(nil, i, &eigenvectors)))
		widths[i] = extentAlong(positions, axes[i])
	}
	median := slices.Sorted(slices.Values(widths[:]))[1]
	for i, axis := range axes {
		if clamped := min(max(widths[i], minRatio*median), maxRatio*median); clamped != widths[i] {
			gain := clamped/widths[i] - 1
			positions = mapPoints(positions, func(p r3.Vec) r3.Vec {
				return r3.Add(p, r3.Scale(gain*r3.Dot(p, axis), axis))
			})
			stretched = true
		}
	}
	return positions, stretched
}

// scatterMatrix returns the matrix of the second moments of points about their centroid.
func scatterMatrix(points []r3.Vec) *mat.SymDense {
	moments, centre := mat.NewSymDense(3, nil), centroid(points)
	for _, p := range points {
		offset := toArray(r3.Sub(p, centre))
		moments.SymRankOne(moments, 1, mat.NewVecDense(3, offset[:]))
	}
	return moments
}

package polyhedron

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r3"
)

// realPolyhedron is a polyhedron with floating-point coordinates in [−1, 1]. Its faces are anticlockwise as seen from
// outside.
type realPolyhedron struct {
	*planarMap
	positions []r3.Vec
	stretched bool // by clampAspectRatio

	oppositeVertex []int     // by dart; see computeOppositeVertices
	normals        []r3.Vec  // by face, pointing outwards
	convexity      []float64 // by dart: depth of its opposite vertex below its face; all positive if convex
	lengths        []float64 // by edge
	meanLength     float64
}

func newRealPolyhedron(pm *planarMap, positions []r3.Vec, stretched bool) *realPolyhedron {
	var maxCoordinate float64
	for _, p := range positions {
		maxCoordinate = max(maxCoordinate, math.Abs(p.X), math.Abs(p.Y), math.Abs(p.Z))
	}
	scaled := mapPoints(positions, func(p r3.Vec) r3.Vec { return r3.Scale(1/maxCoordinate, p) })
	poly := &realPolyhedron{planarMap: pm, stretched: stretched, oppositeVertex: pm.computeOppositeVertices()}
	return poly.withPositions(scaled)
}

// withPositions returns a polyhedron with the same faces and the given vertex positions.
func (poly *realPolyhedron) withPositions(positions []r3.Vec) *realPolyhedron {
	result := &realPolyhedron{
		planarMap: poly.planarMap, positions: positions, stretched: poly.stretched, oppositeVertex: poly.oppositeVertex,
	}
	for f := range result.faceDarts {
		result.normals = append(result.normals, r3.Unit(areaVector(gather(positions, result.faceVertices(f)))))
	}
	for d, v := range result.tail {
		result.convexity = append(result.convexity,
			r3.Dot(result.normals[result.face[d]], r3.Sub(positions[v], positions[result.oppositeVertex[d]])))
	}
	for edge := range result.edgeCount() {
		u, v := result.endpoints(edge)
		result.lengths = append(result.lengths, r3.Norm(r3.Sub(positions[u], positions[v])))
		result.meanLength += result.lengths[edge] / float64(result.edgeCount())
	}
	return result
}

// minConvexityAt returns the minimum convexity of a dart at v, which approximates how far v alone may move.
func (poly *realPolyhedron) minConvexityAt(v int) float64 {
	minimum := math.Inf(1)
	for _, d := range poly.vertexDarts[v] {
		minimum = min(minimum, poly.convexity[d], poly.convexity[d^1])
	}
	return minimum
}

// computeDistortions returns, for each vertex, the largest relative error of its edge lengths and of its distance from
// the centroid in other, after scaling other to the same mean edge length. The error of a short edge is relative to the
// mean length, to match visual perception.
func (poly *realPolyhedron) computeDistortions(other *realPolyhedron) []float64 {
	scale, distortions := poly.meanLength/other.meanLength, make([]float64, len(poly.positions))
	centre, otherCentre := centroid(poly.positions), centroid(other.positions)
	for v, darts := range poly.vertexDarts {
		radius := r3.Norm(r3.Sub(poly.positions[v], centre))
		distortions[v] = math.Abs(scale*r3.Norm(r3.Sub(other.positions[v], otherCentre))-radius) / max(radius, 0.5)
		for _, d := range darts {
			length := poly.lengths[d/2]
			distortions[v] = max(distortions[v], math.Abs(scale*other.lengths[d/2]-length)/max(length, poly.meanLength))
		}
	}
	return distortions
}

func mapPoints(points []r3.Vec, transform func(r3.Vec) r3.Vec) []r3.Vec {
	images := make([]r3.Vec, len(points))
	for i, p := range points {
		images[i] = transform(p)
	}
	return images
}

func gather[T any](values []T, indices []int) []T {
	result := make([]T, len(indices))
	for i, index := range indices {
		result[i] = values[index]
	}
	return result
}

func centroid(points []r3.Vec) (sum r3.Vec) {
	for _, p := range points {
		sum = r3.Add(sum, p)
	}
	return r3.Scale(1/float64(len(points)), sum)
}

// areaVector returns a vector that is normal to the planar polygon, with a length of twice its area.
func areaVector(polygon []r3.Vec) (sum r3.Vec) {
	for i := 2; i < len(polygon); i++ {
		sum = r3.Add(sum, r3.Cross(r3.Sub(polygon[i-1], polygon[0]), r3.Sub(polygon[i], polygon[0])))
	}
	return sum
}

func toArray(p r3.Vec) [3]float64 { return [3]float64{p.X, p.Y, p.Z} }

// extentAlong returns the extent of points along the unit vector direction.
func extentAlong(points []r3.Vec, direction r3.Vec) float64 {
	projections := make([]float64, len(points))
	for i, p := range points {
		projections[i] = r3.Dot(p, direction)
	}
	return slices.Max(projections) - slices.Min(projections)
}

package scene

import (
	"cmp"
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/spatial/r3"
	"gonum.org/v1/gonum/stat"

	"grid3d/model"
)

const (
	occlusionImageSize = 1200
	// Two shapes start to overlap at clearanceFactor times the sum of their radii, and overlap fully when they
	// coincide.
	clearanceFactor = 1.3
	// A segment is end on if its projected length is below this fraction of its true length.
	endOnLengthRatio = 0.3
	// The weight of a crossing increases as the sine of its angle falls below this value.
	shallowAngleSine = 0.35
)

// occlusionCounts counts the occlusions in a view, by kind. A partial overlap counts as a fraction. For a large scene
// the counts are estimated from a sample.
type occlusionCounts struct {
	vertexVertex float64 // pairs of vertices that overlap
	vertexEdge   float64 // vertices that overlap a non-incident edge or the rod of another track
	edgeEdge     float64 // pairs of nearly parallel segments or rods that overlap
	endOn        float64 // segments that point at the camera
	downward     float64 // arcs that point up in space but down in the image
	crossings    float64 // apparent crossings; a very shallow one counts up to three times
}

// score returns the weighted sum of the counts; lower is better. The weights reflect how misleading each kind is: a
// hidden vertex changes the perceived graph and a vertex on a non-incident edge its adjacencies, whereas a crossing is
// only clutter.
func (o occlusionCounts) score() float64 {
	return 20*o.vertexVertex + 6*o.vertexEdge + 3*o.edgeEdge + 8*o.endOn + 4*o.downward + 0.5*o.crossings
}

// measureOcclusion counts the occlusions from the direction of camera, ignoring its zoom and target. Its worst-case
// time is quadratic in the size of the sample.
func (sample *sceneSample) measureOcclusion(camera model.Camera) occlusionCounts {
	camera.Zoom, camera.Target = 1, [3]float64{}
	p := sample.scene.Projection(camera, occlusionImageSize, occlusionImageSize)
	sample.projectAndSort(&p)
	var segmentCounts occlusionCounts
	sample.countSegmentOverlaps(&segmentCounts)
	maxRadius := p.Radius(sample.maxVertexRadius, ScreenPoint{Scale: 2})
	pairWeight := sample.segmentWeight * sample.segmentWeight
	o := occlusionCounts{
		vertexVertex: sample.countVertexVertexOverlaps(maxRadius)*sample.vertexWeight*sample.vertexWeight +
			segmentCounts.vertexVertex*pairWeight,
		edgeEdge:   segmentCounts.edgeEdge * pairWeight,
		vertexEdge: sample.countVertexEdgeOverlaps(maxRadius) * sample.vertexWeight * sample.segmentWeight,
		crossings:  segmentCounts.crossings * pairWeight,
	}
	for _, s := range sample.segments {
		if length := s.sceneLength() * p.Scale; length > 0 && !s.hasKind(RodItem) {
			o.endOn += max(0, 1-s.length/(endOnLengthRatio*length)) * sample.segmentWeight
		}
		deltaZ := s.tube.To.Z - s.tube.From.Z
		if len(sample.scene.Arrows) > 0 && s.hasKind(EdgeItem) && deltaZ*s.dy > 0 {
			o.downward += sample.segmentWeight
		}
	}
	return o
}

// computeOverlap returns 1 for shapes whose offset (dx, dy) is zero, falling linearly to 0 at a distance of
// clearanceFactor * radiusSum.
func computeOverlap(dx, dy, radiusSum float64) float64 {
	threshold := clearanceFactor * radiusSum
	if squaredDistance := dx*dx + dy*dy; squaredDistance < threshold*threshold {
		return 1 - math.Sqrt(squaredDistance)/threshold
	}
	return 0
}

// countVertexVertexOverlaps sums the overlaps of all pairs of vertices. Here and in countVertexEdgeOverlaps, maxRadius
// is an upper bound on the projected radius of a vertex.
func (sample *sceneSample) countVertexVertexOverlaps(maxRadius float64) (count float64) {
	for i, a := range sample.vertices {
		for _, b := range sample.vertices[i+1:] {
			if b.y-a.y > 2*clearanceFactor*maxRadius {
				break
			}
			count += computeOverlap(a.x-b.x, a.y-b.y, a.radius+b.radius)
		}
	}
	return count
}

func (sample *sceneSample) countVertexEdgeOverlaps(maxRadius float64) (count float64) {
	first, margin := 0, clearanceFactor*maxRadius
	for i := range sample.segments {
		s := &sample.segments[i]
		for first < len(sample.vertices) && sample.vertices[first].y < s.top-margin {
			first++
		}
		squaredLength := s.length * s.length
		for j := first; j < len(sample.vertices) && sample.vertices[j].y < s.bottom+margin; j++ {
			v := &sample.vertices[j]
			x, y := v.x-s.x, v.y-s.y
			// A vertex beyond an endpoint is counted as a vertex-vertex overlap instead.
			if dot := x*s.dx + y*s.dy; dot > 0 && dot < squaredLength {
				fraction := computeOverlap(x-dot/squaredLength*s.dx, y-dot/squaredLength*s.dy, v.radius+s.radius)
				if fraction > 0 && !s.isIncidentTo(v.position) {
					count += fraction
				}
			}
		}
	}
	return count
}

// countSegmentOverlaps adds the overlaps and crossings among the sampled segments to o, without weighting them.
func (sample *sceneSample) countSegmentOverlaps(o *occlusionCounts) {
	for i := range sample.segments {
		a := &sample.segments[i]
		for j := i + 1; j < len(sample.segments) && sample.segments[j].top < a.bottom; j++ {
			b := &sample.segments[j]
			if b.left > a.right || b.right < a.left {
				continue
			}
			x, y, determinant := b.x-a.x, b.y-a.y, a.dx*b.dy-a.dy*b.dx
			shallowness := 1 - math.Abs(determinant)/(shallowAngleSine*a.length*b.length)
			if shallowness > 0.7 {
				if fraction := computeParallelOverlap(a, b); a.hasKind(VertexItem) && b.hasKind(VertexItem) {
					o.vertexVertex += fraction
				} else {
					o.edgeEdge += fraction
				}
			}
			// The lines intersect at the parameters numeratorA / determinant on a and numeratorB / determinant on b.
			numeratorA, numeratorB := x*b.dy-y*b.dx, x*a.dy-y*a.dx
			crosses := numeratorA*(determinant-numeratorA) > 0 && numeratorB*(determinant-numeratorB) > 0
			if crosses && !a.hasKind(RodItem) && !b.hasKind(RodItem) && !a.hasEndpoint(b.tube.From) &&
				!a.hasEndpoint(b.tube.To) {
				o.crossings += 1 + 2*max(0, shallowness)
			}
		}
	}
}

// computeParallelOverlap returns how much one of two nearly parallel segments occludes the other, from 0 to 1.
func computeParallelOverlap(a, b *sampledSegment) float64 {
	if a.length < b.length {
		a, b = b, a
	}
	start := ((b.x-a.x)*a.dx + (b.y-a.y)*a.dy) / a.length
	end := start + (b.dx*a.dx+b.dy*a.dy)/a.length
	from, to := max(0, min(start, end)), min(a.length, max(start, end))
	if to <= from {
		return 0
	}
	middle := ((from+to)/2 - start) / (end - start)
	perpendicularDistance := ((b.x+middle*b.dx-a.x)*a.dy - (b.y+middle*b.dy-a.y)*a.dx) / a.length
	if fraction := computeOverlap(perpendicularDistance, 0, a.radius+b.radius); fraction > 0 && !a.isCollinearWith(b) {
		return fraction * (to - from) / b.length
	}
	return 0
}

// The maximum size of a sceneSample.
const (
	maxSampledVertices = 200
	maxSampledSegments = 240
)

// sceneSample is the subset of a scene on which views are scored, with buffers for its projected coordinates.
type sceneSample struct {
	scene    *Scene
	vertices []sampledVertex
	segments []sampledSegment
	// The number of the scene's vertices and segments that each sampled one represents.
	vertexWeight, segmentWeight float64
	maxVertexRadius             float32 // relative to Scene.Unit
}

type sampledVertex struct {
	position       Vec
	relativeRadius float32
	x, y, radius   float64
}

type sampledSegment struct {
	tube                     *Tube
	x, y, dx, dy             float64
	length, radius           float64
	left, right, top, bottom float64
}

func newSceneSample(s *Scene) *sceneSample {
	result := &sceneSample{scene: s}
	var balls []*Sphere
	for i := range s.Balls {
		if s.Balls[i].Item.Kind == VertexItem {
			balls = append(balls, &s.Balls[i])
		}
	}
	tubes := make([]*Tube, 0, len(s.Tubes))
	for i := range s.Tubes {
		tubes = append(tubes, &s.Tubes[i])
	}
	balls, result.vertexWeight = sampleShapes(balls, maxSampledVertices)
	tubes, result.segmentWeight = sampleShapes(tubes, maxSampledSegments)
	for _, ball := range balls {
		result.vertices = append(result.vertices, sampledVertex{position: ball.Centre, relativeRadius: ball.Radius})
		result.maxVertexRadius = max(result.maxVertexRadius, ball.Radius)
	}
	for _, tube := range tubes {
		result.segments = append(result.segments, sampledSegment{tube: tube})
	}
	return result
}

// sampleShapes selects up to maxCount of shapes by a partial Fisher-Yates shuffle with a fixed seed. It also returns
// the number of shapes that each selected one represents.
func sampleShapes[T *Sphere | *Tube](shapes []T, maxCount int) ([]T, float64) {
	if len(shapes) <= maxCount {
		return shapes, 1
	}
	rng := rand.New(rand.NewPCG(1, 1))
	for i := range maxCount {
		j := i + rng.IntN(len(shapes)-i)
		shapes[i], shapes[j] = shapes[j], shapes[i]
	}
	return shapes[:maxCount], float64(len(shapes)) / float64(maxCount)
}

// projectAndSort projects the vertices and segments with p and sorts both by image y, for a sweep line. Most drawings
// are longest along z, which is vertical in the image.
func (sample *sceneSample) projectAndSort(p *Projection) {
	for i := range sample.vertices {
		v := &sample.vertices[i]
		projected := p.Project(v.position)
		v.x, v.y, v.radius = projected.X, projected.Y, p.Radius(v.relativeRadius, projected)
	}
	for i := range sample.segments {
		s := &sample.segments[i]
		from, to := p.Project(s.tube.From), p.Project(s.tube.To)
		s.x, s.y, s.dx, s.dy, s.radius = from.X, from.Y, to.X-from.X, to.Y-from.Y, p.Radius(s.tube.Radius, from)
		s.length = math.Sqrt(s.dx*s.dx + s.dy*s.dy)
		s.left, s.right = min(from.X, to.X)-clearanceFactor*s.radius, max(from.X, to.X)+clearanceFactor*s.radius
		s.top, s.bottom = min(from.Y, to.Y)-clearanceFactor*s.radius, max(from.Y, to.Y)+clearanceFactor*s.radius
	}
	slices.SortFunc(sample.vertices, func(a, b sampledVertex) int { return cmp.Compare(a.y, b.y) })
	slices.SortFunc(sample.segments, func(a, b sampledSegment) int { return cmp.Compare(a.top, b.top) })
}

// computeSpread estimates the area of the last projection of the vertices as the square root of the determinant of
// their covariance matrix, with a bonus of up to 5% for horizontal extent.
func (sample *sceneSample) computeSpread() float64 {
	xs, ys := make([]float64, len(sample.vertices)), make([]float64, len(sample.vertices))
	for i, v := range sample.vertices {
		xs[i], ys[i] = v.x, v.y
	}
	if len(xs) < 3 {
		return 1
	}
	// The balls add variance, so that collinear vertices have a non-zero area.
	const ballVariance = 100
	varianceX, varianceY := stat.Variance(xs, nil)+ballVariance, stat.Variance(ys, nil)+ballVariance
	covariance := stat.Covariance(xs, ys, nil)
	return math.Sqrt(varianceX*varianceY-covariance*covariance) * (1 + 0.05*varianceX/(varianceX+varianceY))
}

func (s *sampledSegment) hasEndpoint(position Vec) bool {
	return s.tube.From == position || s.tube.To == position
}

// isIncidentTo reports whether the vertex at position is an endpoint of s, or lies on s if that is a rod.
func (s *sampledSegment) isIncidentTo(position Vec) bool {
	return s.hasEndpoint(position) || s.hasKind(RodItem) && s.tube.From.X == position.X && s.tube.From.Y == position.Y
}

func (s *sampledSegment) hasKind(kind ItemKind) bool { return s.tube.Item.Kind == kind }

// isCollinearWith reports whether s and other lie on one line in space, as an edge and its rod may.
func (s *sampledSegment) isCollinearWith(other *sampledSegment) bool {
	direction := r3.Sub(s.tube.To, s.tube.From)
	return r3.Norm2(r3.Cross(direction, r3.Sub(other.tube.From, s.tube.From))) < 1e-24
}

func (s *sampledSegment) sceneLength() float64 { return r3.Norm(r3.Sub(s.tube.To, s.tube.From)) }

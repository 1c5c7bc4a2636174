package polyhedron

import (
	"context"
	"math"
	"math/cmplx"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/spatial/r3"

	"grid3d/algos/internal/theory/linalg"
)

// computeKoebePositions returns vertex positions for which every edge is tangent to the unit sphere, and the centroid
// of the tangency points is the origin.
//
// Each face meets the sphere in a circle, and each vertex has a horizon circle. Projected stereographically from the
// tangency point of poleEdge, they form a plane pattern in which incident circles are orthogonal, and that determines
// their radii.
func computeKoebePositions(ctx context.Context, pm *planarMap, poleEdge int) ([]r3.Vec, error) {
	p := newCirclePattern(pm, poleEdge)
	if err := p.solveRadii(ctx); err != nil {
		return nil, err
	}
	tangencyPoints := projectToSphere(p.placeCircles(pm.edgeCount()), poleEdge)
	centreOnSphere(tangencyPoints)
	positions := make([]r3.Vec, len(pm.vertexDarts))
	for v, darts := range pm.vertexDarts {
		horizon := make([]r3.Vec, len(darts))
		for i, d := range darts {
			horizon[i] = tangencyPoints[d/2]
		}
		normal := areaVector(horizon)
		positions[v] = r3.Scale(1/r3.Dot(normal, centroid(horizon)), normal)
	}
	return positions, nil
}

// chooseProjectionEdge returns the edge with the largest total degree of its endpoints and faces. Its four circles are
// large, so it is the best pole for the projection.
func (pm *planarMap) chooseProjectionEdge() (best int) {
	degreeSum := func(edge int) (sum int) {
		for d := 2 * edge; d <= 2*edge+1; d++ {
			sum += len(pm.vertexDarts[pm.tail[d]]) + len(pm.faceDarts[pm.face[d]])
		}
		return sum
	}
	for edge := range pm.edgeCount() {
		if degreeSum(edge) > degreeSum(best) {
			best = edge
		}
	}
	return best
}

// circlePattern is an orthogonal circle pattern, with a circle for each vertex followed by one for each face.
type circlePattern struct {
	sectors   [][]sector // anticlockwise around each circle
	isLine    []bool     // the circle passes through the pole
	logRadius []float64
}

// sector is the arc of a circle inside the circle other. It begins at the tangency point of edge.
type sector struct{ edge, other int }

func newCirclePattern(pm *planarMap, poleEdge int) *circlePattern {
	n := len(pm.vertexDarts)
	count := n + len(pm.faceDarts)
	p := &circlePattern{make([][]sector, count), make([]bool, count), make([]float64, count)}
	for v, darts := range pm.vertexDarts {
		for _, d := range darts {
			p.sectors[v] = append(p.sectors[v], sector{d / 2, n + pm.face[d^1]})
		}
	}
	for f, darts := range pm.faceDarts {
		for _, d := range slices.Backward(darts) {
			p.sectors[n+f] = append(p.sectors[n+f], sector{d / 2, pm.tail[d]})
		}
	}
	for d := 2 * poleEdge; d <= 2*poleEdge+1; d++ {
		p.isLine[pm.tail[d]], p.isLine[n+pm.face[d]] = true, true
	}
	return p
}

// halfAngle returns half the angle of the sector of circle i that lies inside circle j.
func (p *circlePattern) halfAngle(i, j int) float64 {
	if p.isLine[j] {
		return math.Pi / 2
	}
	return math.Atan(math.Exp(p.logRadius[j] - p.logRadius[i]))
}

// angleExcess returns, for each circle, the sum of its sectors' half angles minus π.
func (p *circlePattern) angleExcess() []float64 {
	excess := make([]float64, len(p.sectors))
	for i, sectors := range p.sectors {
		if !p.isLine[i] {
			excess[i] = -math.Pi
			for _, sector := range sectors {
				excess[i] += p.halfAngle(i, sector.other)
			}
		}
	}
	return excess
}

// solveRadii drives angleExcess to zero by Newton's method, halving each step until the norm of the excess decreases.
// It stops when no step decreases it.
func (p *circlePattern) solveRadii(ctx context.Context) error {
	const maxIterations, maxHalvings, tolerance = 200, 30, 1e-11
	jacobian, excess := linalg.NewMatrix(len(p.sectors)), p.angleExcess()
	for range maxIterations {
		jacobian.Clear()
		jacobian.Add(slices.Index(p.isLine, false), slices.Index(p.isLine, false), 1) // fixes the scale
		for i, sectors := range p.sectors {
			if p.isLine[i] {
				jacobian.Add(i, i, 1)
				continue
			}
			for _, sector := range sectors {
				if j := sector.other; j > i && !p.isLine[j] {
					jacobian.AddSpring(i, j, 0.5/math.Cosh(p.logRadius[i]-p.logRadius[j]))
				}
			}
		}
		step, err := jacobian.Solve(ctx, excess)
		if err != nil {
			return err
		}
		prevLogRadius, prevNorm := slices.Clone(p.logRadius), floats.Norm(excess, 2)
		for halvings := 0; ; halvings++ {
			floats.AddScaledTo(p.logRadius, prevLogRadius, math.Ldexp(1, -halvings), step)
			excess = p.angleExcess()
			if floats.Norm(excess, 2) < prevNorm {
				break
			}
			if halvings == maxHalvings || prevNorm < tolerance {
				p.logRadius = prevLogRadius
				return nil
			}
		}
	}
	return nil
}

// placeCircles places the circles in breadth-first order, and returns the tangency point of each edge.
func (p *circlePattern) placeCircles(edgeCount int) []complex128 {
	type placedCircle struct {
		circle, parent          int
		centre, parentDirection complex128
	}
	first := slices.Index(p.isLine, false)
	queue, visited := []placedCircle{{first, p.sectors[first][0].other, 0, 1}}, slices.Clone(p.isLine)
	visited[first] = true
	points := make([]complex128, edgeCount)
	for head := 0; head < len(queue); head++ {
		c := queue[head]
		sectors, radius := p.sectors[c.circle], math.Exp(p.logRadius[c.circle])
		start := slices.IndexFunc(sectors, func(sec sector) bool { return sec.other == c.parent })
		direction := c.parentDirection * cmplx.Rect(1, -p.halfAngle(c.circle, c.parent))
		for k := range sectors {
			sector := sectors[(start+k)%len(sectors)]
			points[sector.edge] = c.centre + direction*complex(radius, 0)
			halfRotation := cmplx.Rect(1, p.halfAngle(c.circle, sector.other))
			direction *= halfRotation
			if j := sector.other; !visited[j] {
				distance := complex(math.Hypot(radius, math.Exp(p.logRadius[j])), 0)
				unit := direction / complex(cmplx.Abs(direction), 0)
				queue, visited[j] = append(queue, placedCircle{j, c.circle, c.centre + unit*distance, -unit}), true
			}
			direction *= halfRotation
		}
	}
	return points
}

// projectToSphere applies the inverse stereographic projection whose pole is the tangency point of poleEdge.
func projectToSphere(points []complex128, poleEdge int) []r3.Vec {
	var centre complex128
	for _, z := range points {
		centre += z / complex(float64(len(points)-1), 0)
	}
	points[poleEdge] = centre
	var meanRadius float64
	for _, z := range points {
		meanRadius += cmplx.Abs(z-centre) / float64(len(points)-1)
	}
	positions := make([]r3.Vec, len(points))
	for i, z := range points {
		x, y := real(z-centre)/meanRadius, imag(z-centre)/meanRadius
		q := x*x + y*y
		positions[i] = r3.Scale(1/(q+1), r3.Vec{X: 2 * x, Y: 2 * y, Z: q - 1})
	}
	positions[poleEdge] = r3.Vec{Z: 1}
	return positions
}

// centreOnSphere applies Möbius transformations, which preserve circles and angles, until the centroid of points is the
// origin.
func centreOnSphere(points []r3.Vec) {
	const maxIterations, tolerance = 1000, 1e-14
	for range maxIterations {
		c := r3.Scale(0.5, centroid(points))
		if r3.Norm(c) < tolerance {
			return
		}
		for i, t := range points {
			offset := r3.Sub(t, c)
			points[i] = r3.Unit(r3.Sub(r3.Scale((1-r3.Norm2(c))/r3.Norm2(offset), offset), c))
		}
	}
}

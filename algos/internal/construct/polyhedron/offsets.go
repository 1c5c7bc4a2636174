package polyhedron

import (
	"context"
	"math"
	"math/big"

	"gonum.org/v1/gonum/spatial/r3"

	"grid3d/algos/internal/theory/graphalg"
	"grid3d/algos/internal/theory/linalg"
	"grid3d/model"
)

// offsetLattice represents all grid placements in which each non-triangular face is planar with a given normal N. Such
// a face lies in a plane N·p = d. The vectors of offsets d for which the planes of each vertex meet in a grid point
// form a lattice.
type offsetLattice struct {
	*realPolyhedron
	offsets     linalg.Lattice
	targets     []float64           // the offsets of the real polyhedron
	constraints []vertexConstraints // by vertex
}

// vertexConstraints holds the planes on which one vertex must lie.
type vertexConstraints struct {
	planes []planeConstraint
	kernel linalg.Lattice // the integer vectors parallel to all the planes
}

type planeConstraint struct {
	normal      model.Point
	offsetIndex int
	generator   linalg.Generator // the vector parallel to the earlier planes that changes N·p least
}

func (r *rounder) buildOffsetLattice(
	ctx context.Context, poly *realPolyhedron, normals []model.Point,
) (*offsetLattice, error) {
	ol := &offsetLattice{realPolyhedron: poly, constraints: make([]vertexConstraints, len(poly.positions))}
	offsetIndexOf := map[int]int{}
	// Breadth-first order adds the lattice's dimensions as late as possible.
	for _, v := range graphalg.Components(r.Graph)[0] {
		vc := &ol.constraints[v]
		for _, f := range poly.nonTrianglesAt(v) {
			if _, known := offsetIndexOf[f]; !known {
				offsetIndexOf[f] = len(offsetIndexOf)
				ol.addPlane(f, model.ToVec(normals[f]))
			}
			if err := vc.addPlane(ctx, planeConstraint{normal: normals[f], offsetIndex: offsetIndexOf[f]}); err != nil {
				return nil, err
			}
			modulus := vc.planes[len(vc.planes)-1].generator.Value
			if modulus == 1 || modulus == -1 {
				continue
			}
			prevOperations := ol.offsets.OperationCount()
			_, err := ol.offsets.Restrict(ctx, vc.residual, max(modulus, -modulus))
			r.budget.Spend(ol.offsets.OperationCount() - prevOperations)
			if err != nil {
				return nil, err
			}
			if r.budget.Exhausted() {
				return nil, errRoundingFailed
			}
		}
	}
	return ol, nil
}

// addPlane adds a coordinate for the offset of face f, weighted inversely to the distance that the face may move.
func (ol *offsetLattice) addPlane(f int, normal r3.Vec) {
	vertices, margin := ol.faceVertices(f), math.Inf(1)
	for _, v := range vertices {
		margin = min(margin, ol.minConvexityAt(v))
	}
	ol.offsets.AddCoordinate(1 / (r3.Norm(normal) * margin))
	ol.targets = append(ol.targets, r3.Dot(normal, centroid(gather(ol.positions, vertices))))
}

// roundAtScale returns grid points near the polyhedron multiplied by scale, with every face planar. ok is false if
// there are none at this scale.
func (ol *offsetLattice) roundAtScale(scale float64) (positions []model.Point, ok bool) {
	var offsets []big.Int
	if len(ol.targets) > 0 {
		targets := make([]float64, len(ol.targets))
		for i, target := range ol.targets {
			targets[i] = scale * target
		}
		offsets = ol.offsets.NearestVector(targets)
	}
	positions = make([]model.Point, len(ol.positions))
	for v, p := range ol.positions {
		positions[v], ok = ol.constraints[v].nearestPoint(r3.Scale(scale, p), offsets)
		if !ok || r3.Norm(r3.Sub(model.ToVec(positions[v]), r3.Scale(scale, p))) > scale/2 {
			return nil, false
		}
	}
	return positions, true
}

func (vc *vertexConstraints) addPlane(ctx context.Context, p planeConstraint) (err error) {
	for len(vc.planes) == 0 && vc.kernel.Rank() < 3 {
		vc.kernel.AddCoordinate(1)
	}
	form := func(v []int64) *big.Int { return p.evaluate(newBigPoint(model.Point(v))) }
	p.generator, err = vc.kernel.Restrict(ctx, form, 0)
	vc.planes = append(vc.planes, p)
	return err
}

// residual returns N·p − d of the last plane, for a grid point p on all the other planes. It is linear in offsets,
// which must admit such a point. A grid point on all the planes exists if the result is a multiple of the last
// plane's generator value.
func (vc *vertexConstraints) residual(offsets []int64) *big.Int {
	var p bigPoint
	last := vc.planes[len(vc.planes)-1]
	for _, plane := range vc.planes[:len(vc.planes)-1] {
		plane.moveOnto(&p, big.NewInt(offsets[plane.offsetIndex]))
	}
	value := last.evaluate(&p)
	return value.Sub(value, big.NewInt(offsets[last.offsetIndex]))
}

// nearestPoint returns a grid point on the planes with the given offsets that is approximately nearest to target.
func (vc *vertexConstraints) nearestPoint(target r3.Vec, offsets []big.Int) (point model.Point, ok bool) {
	coordinates := toArray(target)
	for axis, c := range coordinates {
		point[axis] = int64(math.Round(c))
	}
	if len(vc.planes) == 0 {
		return point, point.InRange()
	}
	p := newBigPoint(point)
	for _, plane := range vc.planes {
		plane.moveOnto(p, &offsets[plane.offsetIndex])
	}
	remainder := make([]float64, 3)
	for axis := range remainder {
		displacement, _ := new(big.Int).Sub(&p[axis], big.NewInt(point[axis])).Float64()
		remainder[axis] = coordinates[axis] - float64(point[axis]) - displacement
	}
	correction := vc.kernel.NearestVector(remainder)
	for axis := range p {
		if p[axis].Add(&p[axis], &correction[axis]).BitLen() > maxCoordinateBits {
			return point, false
		}
		point[axis] = p[axis].Int64()
	}
	return point, true
}

// evaluate returns N·p.
func (plane planeConstraint) evaluate(p *bigPoint) *big.Int {
	var sum, term big.Int
	for axis, c := range plane.normal {
		sum.Add(&sum, term.Mul(term.SetInt64(c), &p[axis]))
	}
	return &sum
}

// moveOnto moves p onto the plane with the given offset, by an integer multiple of the generator.
func (plane planeConstraint) moveOnto(p *bigPoint, offset *big.Int) {
	if plane.generator.Value == 0 {
		return
	}
	multiple := plane.evaluate(p)
	var term big.Int
	multiple.Quo(multiple.Sub(offset, multiple), term.SetInt64(plane.generator.Value))
	for axis, c := range plane.generator.Vector {
		p[axis].Add(&p[axis], term.Mul(term.SetInt64(c), multiple))
	}
}

type bigPoint [3]big.Int

func newBigPoint(p model.Point) *bigPoint {
	var b bigPoint
	for axis, c := range p {
		b[axis].SetInt64(c)
	}
	return &b
}

func toVecs(positions []model.Point) []r3.Vec {
	converted := make([]r3.Vec, len(positions))
	for v, p := range positions {
		converted[v] = model.ToVec(p)
	}
	return converted
}

package polyhedron

import (
	"context"
	"fmt"
	"math"
	"math/big"
	"slices"

	"gonum.org/v1/gonum/spatial/r3"

	"grid3d/algos/internal/construct"
	"grid3d/algos/internal/theory/graphalg"
	"grid3d/algos/internal/theory/linalg"
	"grid3d/internal/exact"
	"grid3d/model"
)

// baseCorners holds the pinned positions of the base triangle, as (x, y, 1).
var baseCorners = []model.Point{{0, 0, 1}, {1, 0, 1}, {0, 1, 1}}

// solveTutteExactly pins the triangle outerFace, and places every other vertex at the mean of its neighbours, by sparse
// Gaussian elimination over the rationals.
func solveTutteExactly(ctx context.Context, pm *planarMap, outerFace int) ([]exact.Rational, error) {
	g, positions := pm.toGraph(), make([]exact.Rational, len(pm.vertexDarts))
	elimination, _ := graphalg.EliminateMinDegree(ctx, g, math.MaxInt)
	springs := make([]map[int]*big.Rat, len(positions))
	for v := range springs {
		springs[v] = map[int]*big.Rat{}
		for _, w := range g.Neighbours(v) {
			springs[v][w] = big.NewRat(1, 1)
		}
	}
	for i, v := range pm.faceVertices(outerFace) {
		positions[v] = exact.ToRational(baseCorners[i])
	}
	order := slices.DeleteFunc(elimination.Order, func(v int) bool { return positions[v][0] != nil })
	for _, v := range order {
		if ctx.Err() != nil {
			break
		}
		eliminateVertex(springs, v)
	}
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	for _, v := range slices.Backward(order) {
		positions[v] = exact.ToRational(model.Point{})
		for w, coefficient := range springs[v] {
			positions[v] = addRational(positions[v], scaleRational(positions[w], coefficient))
		}
	}
	return positions, nil
}

// eliminateVertex replaces the springs at v by equivalent springs between its neighbours (a star-mesh transform). It
// normalises springs[v] to sum to 1, for back substitution.
func eliminateVertex(springs []map[int]*big.Rat, v int) {
	var total big.Rat
	for _, weight := range springs[v] {
		total.Add(&total, weight)
	}
	for u, weight := range springs[v] {
		springs[v][u] = new(big.Rat).Quo(weight, &total)
	}
	for u := range springs[v] {
		for w, coefficient := range springs[v] {
			if w > u {
				combined := new(big.Rat).Mul(springs[u][v], coefficient)
				if old := springs[u][w]; old != nil {
					combined.Add(combined, old)
				}
				springs[u][w], springs[w][u] = combined, combined
			}
		}
		delete(springs[u], v)
	}
}

// solveTutteApproximately returns Tutte's drawing in floating point, with the vertices of outerFace fixed at pins.
func solveTutteApproximately(pm *planarMap, outerFace int, pins []r3.Vec) []r3.Vec {
	pinned := map[int]r3.Vec{}
	for i, v := range pm.faceVertices(outerFace) {
		pinned[v] = pins[i]
	}
	weights := slices.Repeat([]float64{1}, pm.edgeCount())
	network := linalg.NewSpringNetwork(pm.toGraph(), pinned)
	positions, _ := network.SolveEquilibrium(context.Background(), weights) // fails only on cancellation
	return positions
}

// baseTriangle identifies the outer face of Tutte's drawing: a triangle of the graph or of its dual.
type baseTriangle struct {
	dual bool
	face int
}

// selectMap returns the map that has b as a face: s or its dual.
func (b baseTriangle) selectMap(pm *planarMap) *planarMap {
	if b.dual {
		return pm.dual()
	}
	return pm
}

// candidateBases returns up to 8 triangles of s, followed by up to 8 of its dual. By Euler's formula, one of the two
// has a triangle.
func candidateBases(pm *planarMap) (candidates []baseTriangle) {
	const maxPerMap = 8
	for _, b := range []baseTriangle{{dual: false}, {dual: true}} {
		side, start := b.selectMap(pm), len(candidates)
		for b.face = range side.faceDarts {
			if !side.isNonTriangle(b.face) {
				candidates = append(candidates, b)
			}
		}
		// A triangle with high-degree vertices leaves the most area for the other vertices.
		degreeSum := func(b baseTriangle) int {
			return len(slices.Concat(gather(side.vertexDarts, side.faceVertices(b.face))...))
		}
		slices.SortStableFunc(candidates[start:], func(a, b baseTriangle) int { return degreeSum(b) - degreeSum(a) })
		candidates = candidates[:min(len(candidates), start+maxPerMap)]
	}
	return candidates
}

// buildByLifting lifts Tutte's drawing to a polyhedron in exact arithmetic. It uses the first base triangle for which
// the coordinates fit in maxCoordinateBits.
func buildByLifting(ctx context.Context, in construct.Input, pm *planarMap) (gridPolyhedron, error) {
	const maxEdges, abandonBits = 600, 2 * maxCoordinateBits
	if pm.edgeCount() > maxEdges {
		return gridPolyhedron{},
			precisionError(fmt.Sprintf("the lift of Tutte's drawing needs ever more bits as edges are added, and "+
				"is not tried beyond %d; there are %d", maxEdges, pm.edgeCount()))
	}
	in.ReportProgress(construct.Progress{Text: "Lifting Tutte's drawing"})
	minBits, abandoned := math.MaxInt, map[bool]bool{}
	for _, b := range candidateBases(pm) {
		if abandoned[b.dual] {
			continue
		}
		side := b.selectMap(pm)
		planePoints, err := solveTutteExactly(ctx, side, b.face)
		if err != nil {
			return gridPolyhedron{}, err
		}
		positions, planes := liftMaxwellCremona(side, b.face, planePoints)
		integerPoints, bits := clearDenominators(levelOuterFace(positions, planes[b.face]))
		if b.dual {
			integerPoints, bits = clearDenominators(computePolar(positions, planes))
		} else if bits > maxCoordinateBits {
			integerPoints, bits = clearDenominators(positions)
		}
		if bits <= maxCoordinateBits {
			return gridPolyhedron{drawing: newConvexDrawing(in.Graph, pm, normaliseAspect(integerPoints)), base: b}, nil
		}
		minBits, abandoned[b.dual] = min(minBits, bits), bits > abandonBits
	}
	return gridPolyhedron{}, precisionError(fmt.Sprintf("the lift of Tutte's drawing needs %d bits", minBits))
}

// liftMaxwellCremona returns the lifted vertices and the plane of each face. Each inner face gets a plane
// z = h·(x, y, 1). Crossing the edge from u to v adds (u, 1) × (v, 1) to h, which is a fold along that edge. The terms
// around a vertex cancel, because it is the mean of its neighbours.
func liftMaxwellCremona(
	pm *planarMap, outerFace int, planePoints []exact.Rational,
) (positions, planes []exact.Rational) {
	planes = make([]exact.Rational, len(pm.faceDarts))
	origin := exact.Rational{new(big.Rat), new(big.Rat), new(big.Rat)}
	first := pm.face[pm.faceDarts[outerFace][0]^1]
	planes[outerFace], planes[first] = origin, origin
	for queue := []int{first}; len(queue) > 0; queue = queue[1:] {
		for _, d := range pm.faceDarts[queue[0]] {
			if g := pm.face[d^1]; planes[g][0] == nil {
				planes[g] = addRational(planes[queue[0]],
					crossRational(planePoints[pm.tail[d]], planePoints[pm.tail[d^1]]))
				queue = append(queue, g)
			}
		}
	}
	positions = slices.Clone(planePoints)
	for v, darts := range pm.vertexDarts {
		inner := darts[slices.IndexFunc(darts, func(d int) bool { return pm.face[d] != outerFace })]
		positions[v][2] = dotRational(planes[pm.face[inner]], planePoints[v])
	}
	// Of the pins (0, 0), (1, 0) and (0, 1), only the last lies outside the first plane.
	planes[outerFace][1] = positions[pm.faceVertices(outerFace)[2]][2]
	return positions, planes
}

// levelOuterFace shears a lifted drawing so that outerPlane becomes z = 0. That looks better, but doubles the bit
// length.
func levelOuterFace(positions []exact.Rational, outerPlane exact.Rational) []exact.Rational {
	positions = slices.Clone(positions)
	for v, p := range positions {
		positions[v][2] = new(big.Rat).Sub(dotRational(outerPlane, p), p[2])
	}
	return positions
}

// computePolar returns a vertex for each face of a lifted drawing: the plane N·(p − o) = 1 gives N, where o is the
// centroid.
func computePolar(positions, planes []exact.Rational) []exact.Rational {
	o := positions[0]
	for _, p := range positions[1:] {
		o = addRational(o, p)
	}
	o = scaleRational(o, big.NewRat(1, int64(len(positions))))
	poles, one := make([]exact.Rational, len(planes)), big.NewRat(1, 1)
	for f, h := range planes {
		height := dotRational(h, exact.Rational{o[0], o[1], one})
		height.Sub(o[2], height)
		poles[f] = scaleRational(exact.Rational{h[0], h[1], big.NewRat(-1, 1)}, height.Inv(height))
	}
	return poles
}

// clearDenominators translates and scales each axis to the smallest non-negative integers, and also returns their
// maximum bit length.
func clearDenominators(positions []exact.Rational) (integerPoints []bigPoint, bits int) {
	integerPoints = make([]bigPoint, len(positions))
	for axis := range 3 {
		low := slices.MinFunc(positions, func(p, q exact.Rational) int { return p[axis].Cmp(q[axis]) })[axis]
		values, numeratorGCD, denominatorLCM := make([]big.Rat, len(positions)), new(big.Int), big.NewInt(1)
		for v, p := range positions {
			value := values[v].Sub(p[axis], low)
			numeratorGCD.GCD(nil, nil, numeratorGCD, value.Num())
			gcd := new(big.Int).GCD(nil, nil, denominatorLCM, value.Denom())
			denominatorLCM.Mul(denominatorLCM, gcd.Quo(value.Denom(), gcd))
		}
		for v := range values {
			c := integerPoints[v][axis].Quo(denominatorLCM, values[v].Denom())
			bits = max(bits, c.Quo(c.Mul(c, values[v].Num()), numeratorGCD).BitLen())
		}
	}
	return integerPoints, bits
}

func addRational(p, q exact.Rational) (sum exact.Rational) {
	for axis := range sum {
		sum[axis] = new(big.Rat).Add(p[axis], q[axis])
	}
	return sum
}

func scaleRational(p exact.Rational, factor *big.Rat) (product exact.Rational) {
	for axis := range product {
		product[axis] = new(big.Rat).Mul(p[axis], factor)
	}
	return product
}

func dotRational(p, q exact.Rational) *big.Rat {
	var sum, term big.Rat
	for axis := range p {
		sum.Add(&sum, term.Mul(p[axis], q[axis]))
	}
	return &sum
}

func crossRational(p, q exact.Rational) (product exact.Rational) {
	for axis := range product {
		i, j := (axis+1)%3, (axis+2)%3
		product[axis] = new(big.Rat).Mul(p[i], q[j])
		product[axis].Sub(product[axis], new(big.Rat).Mul(p[j], q[i]))
	}
	return product
}

package rubberband

import (
	"math"
	"math/rand/v2"

	"gonum.org/v1/gonum/spatial/r3"

	"grid3d/model"
)

// The weights of the energy terms, relative to 1 for the repulsion between vertices.
const (
	shortEdgeWeight     = 0.4 // penalises short edges
	longEdgeWeight      = 0.9 // penalises long edges
	angleWeight         = 1.2 // penalises small angles between edges at a vertex
	edgeClearanceWeight = 1.5 // penalises edges that nearly cross
	boundaryWeight      = 0.2 // penalises vertices near a face of the tetrahedron
)

// maxEdgesForClearance limits the edge clearance term, which takes quadratic time. The term is for small symmetric
// graphs, whose minimum-energy layout would otherwise be symmetric too, with crossing edges.
const maxEdgesForClearance = 50

// epsilon keeps the terms finite at distance 0.
const epsilon = 1e-12

// energyAccumulator sums the energy terms of a layout, and the forces that they exert on each vertex.
type energyAccumulator struct {
	springSystem
	total  float64
	forces []r3.Vec
}

// computeEnergy returns an energy that is low for a readable layout, and its negative gradient by vertex. Large sets of
// vertex pairs and edge pairs are sampled with rng.
func (sys springSystem) computeEnergy(rng *rand.Rand) (energy float64, forces []r3.Vec) {
	acc := energyAccumulator{springSystem: sys, forces: make([]r3.Vec, len(sys.positions))}
	n := float64(len(sys.positions))
	samplePairs(len(sys.positions), rng, func(u, v int, pairWeight float64) { acc.addRepulsion(u, v, pairWeight) })
	for v := range sys.positions {
		neighbours := sys.graph.Neighbours(v)
		samplePairs(len(neighbours), rng, func(i, j int, pairWeight float64) {
			acc.addAnglePenalty(v, neighbours[i], neighbours[j], angleWeight*pairWeight/n)
		})
		acc.addBoundaryBarrier(v, boundaryWeight/n)
	}
	var sumOfSquares float64
	for _, e := range sys.graph.Edges() {
		sumOfSquares += r3.Norm2(r3.Sub(sys.positions[e.Source], sys.positions[e.Target]))
		acc.addRepulsion(e.Source, e.Target, shortEdgeWeight/float64(sys.graph.Size()))
	}
	for _, e := range sys.graph.Edges() {
		acc.applyForcePair(e.Source, e.Target,
			r3.Scale(longEdgeWeight/sumOfSquares, r3.Sub(sys.positions[e.Target], sys.positions[e.Source])))
	}
	if edges := sys.graph.Edges(); len(edges) <= maxEdgesForClearance {
		for i, e := range edges {
			for _, f := range edges[:i] {
				acc.addClearancePenalty(e, f, edgeClearanceWeight/float64(len(edges)))
			}
		}
	}
	return acc.total + longEdgeWeight*math.Log(sumOfSquares)/2, acc.forces
}

// estimateEnergyCost returns the approximate number of multiplications in computeEnergy.
func estimateEnergyCost(g *model.Graph) (cost int) {
	const costPerPair = 40
	for v := range g.Order() {
		cost += costPerPair * (sampleSize + g.Degree(v)*min(g.Degree(v), maxExhaustiveCount)/2)
	}
	return cost
}

// Up to maxExhaustiveCount items, all pairs are evaluated. Above it, each item is paired with sampleSize random others.
const maxExhaustiveCount, sampleSize = 40, 6

// samplePairs calls visit for all pairs of indices below n, or for a random sample, with weights that sum to 1.
func samplePairs(n int, rng *rand.Rand, visit func(i, j int, pairWeight float64)) {
	for i := range n {
		if n <= maxExhaustiveCount {
			for j := range i {
				visit(i, j, 2/float64(n*(n-1)))
			}
			continue
		}
		for range sampleSize {
			visit(i, (i+1+rng.IntN(n-1))%n, 1/float64(n*sampleSize))
		}
	}
}

// applyForcePair adds force to u and subtracts it from v.
func (acc *energyAccumulator) applyForcePair(u, v int, force r3.Vec) {
	acc.forces[u], acc.forces[v] = r3.Add(acc.forces[u], force), r3.Sub(acc.forces[v], force)
}

func (acc *energyAccumulator) addRepulsion(u, v int, weight float64) {
	separation := r3.Sub(acc.positions[u], acc.positions[v])
	squared := r3.Norm2(separation) + epsilon
	acc.total -= weight * math.Log(squared) / 2
	acc.applyForcePair(u, v, r3.Scale(weight/squared, separation))
}

// addAnglePenalty adds a term that widens the angle at v between its edges to a and b.
func (acc *energyAccumulator) addAnglePenalty(v, a, b int, weight float64) {
	toA, toB := r3.Sub(acc.positions[a], acc.positions[v]), r3.Sub(acc.positions[b], acc.positions[v])
	aa, bb := r3.Norm2(toA)+epsilon, r3.Norm2(toB)+epsilon
	lengthProduct, dot := math.Sqrt(aa*bb), r3.Dot(toA, toB)
	versine := 1 - dot/lengthProduct + epsilon
	acc.total -= weight * math.Log(versine) / 2
	factor := weight / (2 * versine * lengthProduct)
	acc.applyForcePair(a, v, r3.Scale(factor, r3.Sub(r3.Scale(dot/aa, toA), toB)))
	acc.applyForcePair(b, v, r3.Scale(factor, r3.Sub(r3.Scale(dot/bb, toB), toA)))
}

// addClearancePenalty adds a term that separates e and f if their interiors are closer than 0.08.
func (acc *energyAccumulator) addClearancePenalty(e, f model.Edge, weight float64) {
	const minClearance = 0.08
	directionE := r3.Sub(acc.positions[e.Target], acc.positions[e.Source])
	directionF := r3.Sub(acc.positions[f.Target], acc.positions[f.Source])
	normal, offset := r3.Cross(directionE, directionF), r3.Sub(acc.positions[f.Source], acc.positions[e.Source])
	squaredArea := r3.Norm2(normal) + epsilon
	s := r3.Dot(r3.Cross(offset, directionF), normal) / squaredArea
	t := r3.Dot(r3.Cross(offset, directionE), normal) / squaredArea
	separation := r3.Scale(-r3.Dot(offset, normal)/squaredArea, normal)
	distance := math.Sqrt(r3.Norm2(separation)) + epsilon
	if min(s, t, 1-s, 1-t) < 0.01 || distance > minClearance { // includes edges with a common endpoint
		return
	}
	deficit := 1 - distance/minClearance
	acc.total += weight * deficit * deficit / 2
	force := r3.Scale(weight*deficit/(minClearance*distance), separation)
	coefficients := [4]float64{1 - s, s, t - 1, -t}
	for i, v := range [4]int{e.Source, e.Target, f.Source, f.Target} {
		acc.forces[v] = r3.Add(acc.forces[v], r3.Scale(coefficients[i], force))
	}
}

// addBoundaryBarrier adds a logarithmic barrier on each barycentric coordinate of v in the tetrahedron.
func (acc *energyAccumulator) addBoundaryBarrier(v int, weight float64) {
	for _, corner := range tetrahedron {
		inwards := r3.Sub(corner, centroid)
		barycentric := max(0, 0.25+r3.Dot(r3.Sub(acc.positions[v], centroid), inwards)) + 1e-6
		acc.total -= weight * math.Log(barycentric)
		acc.forces[v] = r3.Add(acc.forces[v], r3.Scale(weight/barycentric, inwards))
	}
}

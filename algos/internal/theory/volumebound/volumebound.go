// Package volumebound proves lower bounds on the volume of the crossing-free grid drawings of a graph.
package volumebound

import (
	"slices"

	"grid3d/algos/internal/theory/graphalg"
	"grid3d/algos/internal/theory/planarity"
	"grid3d/model"
)

// Box is the number of grid points along each axis.
type Box struct{ X, Y, Z int }

// Volume returns the number of grid points in b.
func (b Box) Volume() int { return b.X * b.Y * b.Z }

// EdgeCapacity returns the maximum number of edges of a drawing in b: Bose, Czyzowicz, Morin and Wood, "The Maximum
// Number of Edges in a Three-Dimensional Grid-Drawing".
func (b Box) EdgeCapacity() int { return (2*b.X-1)*(2*b.Y-1)*(2*b.Z-1) - b.Volume() }

// Constraints are proved necessary conditions on a box that contains a drawing of a graph. The zero value allows every
// box.
type Constraints struct {
	VertexCount, EdgeCount int
	MinClass               BoxClass
	CliqueSize             int   // valid only if the edges are straight and the vertices are points
	Infeasible             []Box // the boxes that a search has refuted, by increasing volume
}

// BoxClass classifies boxes by their two shortest sides, from the most restrictive class to the least.
type BoxClass int

// The classes.
const (
	LineBox  BoxClass = iota // 1 × 1 × z admits only disjoint paths
	StripBox                 // 1 × 2 × z has every point on its boundary, so admits only outerplanar graphs
	PlaneBox                 // 1 × y × z admits only planar graphs
	SolidBox
)

// New returns the constraints on a straight-line drawing of g. It tests planarity only if g has at most
// maxPlanarityItems vertices plus edges.
func New(g *model.Graph, maxPlanarityItems int) Constraints {
	c := Constraints{VertexCount: g.Order(), EdgeCount: g.Size(), CliqueSize: len(graphalg.FindLargeClique(g))}
	if g.Order()+g.Size() <= maxPlanarityItems {
		c.MinClass = computeBoxClass(g)
	}
	return c
}

func computeBoxClass(g *model.Graph) BoxClass {
	if !planarity.IsPlanar(g) {
		return SolidBox
	}
	n, maxDegree := g.Order(), 0
	withApex := slices.Clone(g.Edges())
	for v := range n {
		maxDegree, withApex = max(maxDegree, g.Degree(v)), append(withApex, model.Edge{Source: v, Target: n})
	}
	switch {
	case maxDegree <= 2 && g.Size()+len(graphalg.Components(g)) == n:
		return LineBox
	case planarity.IsPlanar(model.NewGraph(n+1, withApex)):
		return StripBox
	default:
		return PlaneBox
	}
}

// maxCliquePerLayer returns the maximum number of vertices of a clique in a layer whose shorter side is side. That no
// plane contains five is the bound of Cohen, Eades, Lin and Ruskey, "Three-Dimensional Graph Drawing"; a strip cannot
// contain four.
func maxCliquePerLayer(side int) int { return min(side+1, 4) }

// FindShortestBox returns the shortest box of cross-section x × y, with x ≤ y ≤ z, that satisfies c.
func (c Constraints) FindShortestBox(x, y int) (b Box, ok bool) {
	if x == 1 && c.MinClass > min(BoxClass(y-1), PlaneBox) || x*maxCliquePerLayer(y) < c.CliqueSize ||
		y*maxCliquePerLayer(x) < c.CliqueSize {
		return Box{}, false
	}
	firstLayerCapacity := Box{x, y, 1}.EdgeCapacity()
	capacityPerLayer := Box{x, y, 2}.EdgeCapacity() - firstLayerCapacity
	layersForEdges := 1 + (max(0, c.EdgeCount-firstLayerCapacity)+capacityPerLayer-1)/capacityPerLayer
	b = Box{x, y, max(y, (c.VertexCount+x*y-1)/(x*y), layersForEdges)}
	for slices.Contains(c.Infeasible, b) {
		b.Z++
	}
	return b, true
}

// FindMinBox returns a box of minimum volume that satisfies c, among the cubes and the boxes for which accept,
// which may be nil, returns true.
func (c Constraints) FindMinBox(accept func(Box) bool) Box {
	var best Box
	for side := 1; best == (Box{}); side++ {
		if b, ok := c.FindShortestBox(side, side); ok && b.Z == side {
			best = b
		}
	}
	for x := best.X; x >= 1; x-- {
		for y := x; x*y*y < best.Volume(); y++ {
			if b, ok := c.FindShortestBox(x, y); ok && b.Volume() < best.Volume() && (accept == nil || accept(b)) {
				best = b
			}
		}
	}
	return best
}

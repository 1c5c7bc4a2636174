// Package linlog computes a 3D layout that separates communities. It minimises the edge-repulsion LinLog energy of
// Noack, "Energy Models for Graph Clustering": the weighted length of the edges, minus the logarithm of the distance of
// every two vertices times their weighted degrees. Vertices are also balls of diameter 1 that must not overlap.
package linlog

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/spatial/r3"

	"grid3d/algos/internal/realdrawing"
	"grid3d/internal/budget"
	"grid3d/model"
)

const (
	// A component of n vertices has a root-mean-square radius of radiusFactor times the cube root of n. A lower factor
	// makes the balls larger, and the space between communities smaller.
	radiusFactor = 1.5
	// gravity attracts each vertex to the centre, relative to its edges. It keeps loosely attached parts in view.
	gravity = 0.05
	// The length of an edge is smoothed to hypot(length, smoothing). The smoothing falls from the radius of the
	// component to finalSmoothing, so that vertices can change community at first.
	finalSmoothing = 1.0
	momentum       = 0.5
	// From coolingProgress on, the step size falls from 1 to finalStepSize, and so the overlaps are resolved.
	coolingProgress, finalStepSize = 0.6, 0.003
)

// minWeight is the lowest weight of an edge, relative to the highest.
const minWeight = 1e-6

// arc is one direction of an edge.
type arc struct {
	to     int32
	weight float32
}

// optimiser holds the state of the minimisation. Its slices are indexed by vertex.
type optimiser struct {
	positions, velocities []r3.Vec
	arcs                  [][]arc
	masses                []float64 // the weighted degrees
	tree                  particleTree
}

// ComputeLayout returns the layout that is reached from the positions of start, which it does not modify. weights has
// one for each edge, or is nil; an edge whose weight is not positive has almost no attraction. Each component is laid
// out alone. It fails only if ctx ends.
func ComputeLayout(
	ctx context.Context, start *realdrawing.Drawing, weights []float64, options realdrawing.Options,
) (*Layout, error) {
	g, rng := start.Graph, rand.New(rand.NewPCG(options.Seed, 4))
	d := &realdrawing.Drawing{
		Graph: g, Components: start.Components, Positions: slices.Clone(start.Positions), RelativeMargin: 1,
	}
	o := newOptimiser(g, weights, d.Positions)
	for _, vertices := range d.Components {
		o.normaliseScale(vertices)
		for _, v := range vertices {
			d.Positions[v] = r3.Add(d.Positions[v], realdrawing.RandomVector(rng, 0.01)) // no two may coincide
		}
	}
	err := d.Iterate(ctx, selectIterationCount(g), options, func(progress float64) error {
		for _, vertices := range d.Components {
			if err := o.runIteration(ctx, vertices, progress); err != nil {
				return err
			}
		}
		return nil
	})
	if err != nil {
		return nil, err
	}
	d.Arrange()
	return newLayout(ctx, d)
}

// selectIterationCount returns a count from 60 to 200 that falls as g grows.
func selectIterationCount(g *model.Graph) int {
	const maxVertexMoves = 2_000_000
	return min(max(maxVertexMoves/(g.Order()+1), 60), 200)
}

func newOptimiser(g *model.Graph, weights []float64, positions []r3.Vec) *optimiser {
	n := g.Order()
	o := &optimiser{
		positions: positions, velocities: make([]r3.Vec, n), arcs: make([][]arc, n), masses: make([]float64, n),
	}
	for v := range o.arcs {
		o.arcs[v] = make([]arc, 0, g.Degree(v))
	}
	maxWeight := 0.0
	for _, weight := range weights {
		maxWeight = max(maxWeight, weight)
	}
	for i, e := range g.Edges() {
		weight := 1.0
		if maxWeight > 0 {
			weight = max(weights[i]/maxWeight, minWeight)
		}
		for _, v := range [...]int{e.Source, e.Target} {
			o.arcs[v], o.masses[v] = append(o.arcs[v], arc{int32(e.Other(v)), float32(weight)}), o.masses[v]+weight
		}
	}
	return o
}

// normaliseScale centres a component on the origin, scales it as radiusFactor says, and returns its radius.
func (o *optimiser) normaliseScale(vertices []int) float64 {
	var centre r3.Vec
	for _, v := range vertices {
		centre = r3.Add(centre, o.positions[v])
	}
	n, variance := float64(len(vertices)), 1e-18
	centre = r3.Scale(1/n, centre)
	for _, v := range vertices {
		variance += r3.Norm2(r3.Sub(o.positions[v], centre)) / n
	}
	radius := radiusFactor * math.Cbrt(n)
	for _, v := range vertices {
		o.positions[v] = r3.Scale(radius/math.Sqrt(variance), r3.Sub(o.positions[v], centre))
	}
	return radius
}

// computeAttraction returns the force of the edges and of gravity on v, and the curvature of a quadratic upper bound on
// their energy.
func (o *optimiser) computeAttraction(v int, smoothing float64) (force r3.Vec, curvature float64) {
	p := o.positions[v]
	curvature = gravity * o.masses[v] / math.Sqrt(r3.Norm2(p)+smoothing*smoothing)
	force = r3.Scale(-curvature, p)
	for _, a := range o.arcs[v] {
		delta := r3.Sub(o.positions[a.to], p)
		stiffness := float64(a.weight) / math.Sqrt(r3.Norm2(delta)+smoothing*smoothing)
		force, curvature = r3.Add(force, r3.Scale(stiffness, delta)), curvature+stiffness
	}
	return force, curvature
}

// computeRepulsionFactor returns the factor at which repulsion balances attraction at the current scale of a component,
// by the virial theorem. The factor changes only the scale of a minimum.
func (o *optimiser) computeRepulsionFactor(vertices []int, smoothing float64) float64 {
	var virial, mass, squaredMasses float64
	for _, v := range vertices {
		force, _ := o.computeAttraction(v, smoothing)
		virial, mass = virial-r3.Dot(force, o.positions[v]), mass+o.masses[v]
		squaredMasses += o.masses[v] * o.masses[v]
	}
	return 2 * virial / (mass*mass - squaredMasses)
}

// runIteration moves each vertex of one component by a majorisation step with momentum, and away from the vertices that
// it overlaps. progress rises from 0 to 1.
func (o *optimiser) runIteration(ctx context.Context, vertices []int, progress float64) error {
	if len(vertices) == 1 {
		return nil
	}
	radius := o.normaliseScale(vertices)
	smoothing := radius * math.Pow(finalSmoothing/radius, min(1, progress/coolingProgress))
	stepSize := math.Pow(finalStepSize, max(0, progress-coolingProgress)/(1-coolingProgress))
	repulsionFactor := o.computeRepulsionFactor(vertices, smoothing)
	o.tree.rebuild(vertices, o.positions, func(v int) float64 { return o.masses[v] })
	for i := range o.tree.particles {
		if err := budget.Poll(ctx); err != nil {
			return err
		}
		p := &o.tree.particles[i]
		v, contactCount := p.vertex, 0.0
		var separation r3.Vec
		repulsion := o.tree.computeRepulsion(p, 1, func(_ int, delta r3.Vec) {
			separation = r3.Add(separation, r3.Scale(1/math.Sqrt(r3.Norm2(delta)+1e-12)-1, delta))
			contactCount++
		})
		force, curvature := o.computeAttraction(v, smoothing)
		force = r3.Add(force, r3.Scale(repulsionFactor*o.masses[v], repulsion))
		step := r3.Add(r3.Scale(stepSize/curvature, force), r3.Scale(1/max(2, math.Sqrt(contactCount)), separation))
		o.velocities[v] = r3.Add(r3.Scale(momentum, o.velocities[v]), step)
		o.positions[v] = r3.Add(o.positions[v], o.velocities[v])
	}
	return nil
}

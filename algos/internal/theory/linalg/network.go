package linalg

import (
	"context"

	"gonum.org/v1/gonum/spatial/r3"

	"grid3d/model"
)

// SpringNetwork is a connected graph whose edges are springs of rest length 0, with some vertices pinned.
type SpringNetwork struct {
	*Matrix
	graph  *model.Graph
	pins   map[int]r3.Vec
	pinned []bool
}

// NewSpringNetwork returns the network of g with the positions in pins fixed. pins must not be empty.
func NewSpringNetwork(g *model.Graph, pins map[int]r3.Vec) *SpringNetwork {
	n := &SpringNetwork{Matrix: NewMatrix(g.Order()), graph: g, pins: pins, pinned: make([]bool, g.Order())}
	for v := range pins {
		n.pinned[v] = true
	}
	return n
}

// SolveEquilibrium returns the positions at which every free vertex is the weighted mean of its neighbours. weights is
// indexed by edge.
func (n *SpringNetwork) SolveEquilibrium(ctx context.Context, weights []float64) ([]r3.Vec, error) {
	n.Clear()
	forces := make([]r3.Vec, n.graph.Order())
	for i, e := range n.graph.Edges() {
		free, other := e.Source, e.Target
		if n.pinned[free] {
			free, other = other, free
		}
		if !n.pinned[other] {
			n.AddSpring(free, other, weights[i])
		} else if !n.pinned[free] {
			n.Add(free, free, weights[i])
			forces[free] = r3.Add(forces[free], r3.Scale(weights[i], n.pins[other]))
		}
	}
	for v := range n.pins {
		n.Add(v, v, 1)
	}
	positions, err := n.SolveDisplacements(ctx, forces)
	for v, pin := range n.pins {
		positions[v] = pin
	}
	return positions, err
}

// SolveDisplacements returns each vertex's displacement under forces, with the weights of the last SolveEquilibrium
// call.
func (n *SpringNetwork) SolveDisplacements(ctx context.Context, forces []r3.Vec) ([]r3.Vec, error) {
	displacements, rhs := make([]r3.Vec, len(forces)), make([]float64, len(forces))
	for _, axis := range []r3.Vec{{X: 1}, {Y: 1}, {Z: 1}} {
		for v, force := range forces {
			if !n.pinned[v] {
				rhs[v] = r3.Dot(force, axis)
			}
		}
		x, err := n.Solve(ctx, rhs)
		if err != nil {
			return displacements, err
		}
		for v := range displacements {
			displacements[v] = r3.Add(displacements[v], r3.Scale(x[v], axis))
		}
	}
	return displacements, nil
}

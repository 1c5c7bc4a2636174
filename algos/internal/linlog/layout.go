package linlog

import (
	"context"
	"math"

	"gonum.org/v1/gonum/spatial/r3"

	"grid3d/algos/internal/realdrawing"
	"grid3d/algos/internal/theory/graphalg"
	"grid3d/internal/budget"
)

// Layout is a drawing in which vertices are at least about 1 apart, and the limits on their further moves.
type Layout struct {
	*realdrawing.Drawing
	nearVertices [][]int32 // by vertex, those within nearDistance
}

// A vertex may move by maxDisplacement, and not to within minDistance of the vertices that were within nearDistance.
const maxDisplacement, minDistance, nearDistance = 0.6, 0.9, 2.1

func newLayout(ctx context.Context, d *realdrawing.Drawing) (*Layout, error) {
	l := &Layout{Drawing: d, nearVertices: make([][]int32, len(d.Positions))}
	var tree particleTree
	tree.rebuild(graphalg.Identity(len(d.Positions)), d.Positions, func(int) float64 { return 1 })
	for i := range tree.particles {
		if err := budget.Poll(ctx); err != nil {
			return nil, err
		}
		p := &tree.particles[i]
		tree.computeRepulsion(p, nearDistance, func(u int, _ r3.Vec) {
			l.nearVertices[p.vertex] = append(l.nearVertices[p.vertex], int32(u))
		})
	}
	return l, nil
}

// VertexEnergy returns the squared distance of position from that of v in l, and the number of vertices examined. It is
// infinite if the move would exceed maxDisplacement or minDistance. position and positions are scale times those of a
// layout.
func (l *Layout) VertexEnergy(v int, position r3.Vec, positions []r3.Vec, scale float64) (float64, int) {
	energy := r3.Norm2(r3.Sub(r3.Scale(1/scale, position), l.Positions[v]))
	if energy > maxDisplacement*maxDisplacement {
		return math.Inf(1), 0
	}
	for i, u := range l.nearVertices[v] {
		squared := r3.Norm2(r3.Sub(position, positions[u]))
		if squared < minDistance*minDistance*scale*scale && squared < r3.Norm2(r3.Sub(positions[v], positions[u])) {
			return math.Inf(1), i
		}
	}
	return energy, len(l.nearVertices[v])
}

// Distortion returns the squared distance of positions from those of l, relative to the squared norm of those, at the
// scale that minimises it.
func (l *Layout) Distortion(positions []r3.Vec) float64 {
	var product, squares, ownSquares float64
	for v, p := range l.Positions {
		product, squares, ownSquares =
			product+r3.Dot(p, positions[v]), squares+r3.Norm2(positions[v]), ownSquares+r3.Norm2(p)
	}
	return 1 - product*product/(squares*ownSquares+1e-18)
}

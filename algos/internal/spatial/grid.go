// Package spatial lists the cells that a segment passes through. Segments that cross share a cell, so an index by
// cells finds every crossing.
package spatial

import (
	"math"

	"grid3d/model"
)

// Grid partitions space into equal half-open boxes, and gives each a linear index.
type Grid struct {
	Shift  [3]uint8 // a cell is 1 << Shift long on each axis
	Stride [3]int   // the index increment per cell along each axis
}

// AppendSegmentCells appends the index of every cell that contains a point strictly between a and b, or that contains a
// if the two are equal, by voxel traversal (3D DDA). Where the segment passes through a corner it may add a cell that
// is only touched. The product of the segment's three extents, each with a cell added, must be below 2^62.
func (g *Grid) AppendSegmentCells(indices []int, a, b model.Point) []int {
	var extent, nextCrossing, period [3]int64
	var stride [3]int
	for axis := range 3 {
		extent[axis] = max(a[axis]-b[axis], b[axis]-a[axis], 1)
	}
	index, steps := 0, int64(0)
	for axis := range 3 {
		// Times are doubled. A cell includes its lower face, so a step down comes just after a simultaneous step up.
		shift, timePerUnit := g.Shift[axis], 2*extent[(axis+1)%3]*extent[(axis+2)%3]
		first := a[axis] >> shift
		switch {
		case b[axis] > a[axis]:
			steps += (b[axis]-1)>>shift - first
			nextCrossing[axis], stride[axis] = ((first+1)<<shift-a[axis])*timePerUnit, g.Stride[axis]
		case b[axis] < a[axis]:
			first = (a[axis] - 1) >> shift
			steps += first - b[axis]>>shift
			nextCrossing[axis], stride[axis] = (a[axis]-first<<shift)*timePerUnit+1, -g.Stride[axis]
		default:
			nextCrossing[axis] = math.MaxInt64
		}
		index, period[axis] = index+int(first)*g.Stride[axis], timePerUnit<<shift
	}
	indices = append(indices, index)
	for range steps {
		axis := 0
		if nextCrossing[1] < nextCrossing[0] {
			axis = 1
		}
		if nextCrossing[2] < nextCrossing[axis] {
			axis = 2
		}
		index, nextCrossing[axis] = index+stride[axis], nextCrossing[axis]+period[axis]
		indices = append(indices, index)
	}
	return indices
}

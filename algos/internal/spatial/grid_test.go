package spatial

import (
	"math/rand/v2"
	"slices"
	"testing"

	"grid3d/model"
)

func TestAppendSegmentCellsCoversInteriorPoints(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	// The cell changes only at multiples of 1/840, so this samples those parameters and the intervals between them.
	const side, sampleCount = 9, 2 * 840
	for range 1000 {
		grid := Grid{Stride: [3]int{1, side, side * side}}
		var a, b model.Point
		for axis := range 3 {
			a[axis], b[axis], grid.Shift[axis] = rng.Int64N(side), rng.Int64N(side), uint8(rng.IntN(3))
		}
		listed, visited := grid.AppendSegmentCells(nil, a, b), map[int]bool{}
		for i := int64(1); i < sampleCount; i++ {
			index := 0
			for axis := range 3 {
				index += int((a[axis]*(sampleCount-i)+b[axis]*i)/sampleCount>>grid.Shift[axis]) * grid.Stride[axis]
			}
			if !slices.Contains(listed, index) {
				t.Fatalf("%v to %v in %v: %v lacks %d", a, b, grid, listed, index)
			}
			visited[index] = true
		}
		if len(listed) > 3*len(visited) {
			t.Fatalf("%v to %v in %v: %v is far more than %v", a, b, grid, listed, visited)
		}
	}
}

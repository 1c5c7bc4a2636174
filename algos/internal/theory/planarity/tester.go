package planarity

import (
	"slices"

	"grid3d/model"
)

// Tester tests a sequence of graphs for planarity. It reuses its buffers, so it allocates only for a graph that is
// larger than the earlier ones. The zero value is ready to use. It is not safe for concurrent use.
type Tester struct {
	edges []edge
	test  leftRightTest
}

// IsPlanar reports whether the simple graph with the given edges on the vertices 0..order−1 is planar.
func (t *Tester) IsPlanar(order int, edges []model.Edge) bool {
	if exceedsEulerBound(order, len(edges)) {
		return false
	}
	t.edges = appendEdges(t.edges[:0], edges)
	t.test.reset(multigraph{order, t.edges})
	return !hasBranchVertices(t.test.incidence.degrees) || t.test.runTest()
}

// hasBranchVertices reports whether the degrees admit a subdivision of K₃,₃ or K₅.
func hasBranchVertices(degrees []int32) bool {
	atLeast3, atLeast4 := 0, 0
	for _, degree := range degrees {
		if degree >= 3 {
			atLeast3++
		}
		if degree >= 4 {
			atLeast4++
		}
	}
	return atLeast3 >= 6 || atLeast4 >= 5
}

// refill returns count copies of value, in the array of buffer if that is large enough.
func refill[T any](buffer []T, count int, value T) []T {
	buffer = slices.Grow(buffer[:0], count)[:count]
	for i := range buffer {
		buffer[i] = value
	}
	return buffer
}

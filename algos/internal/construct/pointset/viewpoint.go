package pointset

import (
	"slices"

	"grid3d/model"
)

// viewpoint answers successive visibility queries from one vertex to one horizontal plane. It starts with the grid. If
// the cells are crowded, as when the points are coplanar, it changes to a scan of the shadows of all obstacles, which
// is several times cheaper per obstacle.
type viewpoint struct {
	key                   viewpointKey
	queryCount, pairCount int      // in the grid
	shadows               []shadow // by obstacle; empty while the grid is in use
}

// viewpointKey holds what the shadows depend on.
type viewpointKey struct {
	vertex        model.Point
	bendZ         int64
	obstacleCount int
}

// shadow is the line ax + by = c, modulo 2^64, that contains the bends that an obstacle occludes. x and y are relative
// to the vertex.
type shadow struct{ a, b, c int64 }

// The scan starts when the pairs tested in the grid, in total and per query, exceed the number of obstacles divided by
// these. The first amortises the computation of the shadows.
const totalPairsDivisor, queryPairsDivisor = 4, 12

func (v *viewpoint) isOccluded(s *obstacleSet, vertex, bend model.Point) bool {
	obstacleCount := len(s.obstacles)
	if key := (viewpointKey{vertex, bend[model.Z], obstacleCount}); key != v.key {
		*v = viewpoint{key: key, shadows: v.shadows[:0]}
	}
	if len(v.shadows) == 0 {
		if v.pairCount <= max(obstacleCount/totalPairsDivisor, v.queryCount*(obstacleCount/queryPairsDivisor)) {
			previousPairCount := s.pairCount
			isOccluded := s.isOccludedInGrid(vertex, bend)
			v.queryCount, v.pairCount = v.queryCount+1, v.pairCount+s.pairCount-previousPairCount
			return isOccluded
		}
		v.computeShadows(s)
	}
	// The most recent segments end nearest to the free points, so they are the most likely to occlude bend.
	x, y := bend[model.X]-vertex[model.X], bend[model.Y]-vertex[model.Y]
	for i := findLastShadow(v.shadows, x, y); i >= 0; i = findLastShadow(v.shadows[:i], x, y) {
		if s.obstacles[i].occludes(vertex, bend) {
			return true
		}
	}
	return false
}

func (v *viewpoint) computeShadows(s *obstacleSet) {
	vertex, lines := v.key.vertex, s.lines
	shadows, depth := slices.Grow(v.shadows, len(lines))[:len(lines)], vertex[model.Z]-v.key.bendZ
	for i := range lines {
		x, y, z := lines[i].PlaneNormal(&vertex)
		shadows[i] = shadow{x, y, z * depth}
	}
	v.shadows = shadows
}

func (s *shadow) contains(x, y int64) bool { return s.a*x+s.b*y == s.c }

// findLastShadow returns the last index of a shadow that contains (x, y), or -1. Its loop is unrolled, and it is not
// inlined, so that the loop does not compete with the caller's for registers.
//
//go:noinline
func findLastShadow(shadows []shadow, x, y int64) int {
	end := len(shadows)
	for ; end >= 4; end -= 4 {
		s := (*[4]shadow)(shadows[end-4 : end])
		if s[3].contains(x, y) || s[2].contains(x, y) || s[1].contains(x, y) || s[0].contains(x, y) {
			break
		}
	}
	for i := end - 1; i >= 0; i-- {
		if shadows[i].contains(x, y) {
			return i
		}
	}
	return -1
}

package orthosearch

import (
	"fmt"
	"sort"

	"grid3d/algos/internal/construct"
	"grid3d/algos/internal/construct/orthosearch/router"
	"grid3d/algos/internal/theory/graphalg"
	"grid3d/algos/internal/theory/planarity"
	"grid3d/internal/english"
	"grid3d/model"
)

const maxDegree = 6

// boxConstraints are necessary conditions on a box that contains an orthogonal drawing of a graph.
type boxConstraints struct {
	countByMinDegree [maxDegree + 1]int // by d, the number of vertices of degree at least d
	oddCycleCount    int                // edge-disjoint; the grid is bipartite, so each needs a point inside an edge
	cycleRank        int                // at most that of the grid graph of the box
	isNonPlanar      bool
}

func newBoxConstraints(g *model.Graph) boxConstraints {
	c := boxConstraints{cycleRank: g.Size() - g.Order()}
	for v := range g.Order() {
		for d := range g.Degree(v) + 1 {
			c.countByMinDegree[d]++
		}
	}
	depth, used := graphalg.NewDepths(g), map[[2]int]bool{}
	for v := range g.Order() {
		if depth[v] == graphalg.Unreached {
			c.cycleRank++
			c.oddCycleCount += countDisjointOddCycles(g, graphalg.BreadthFirst(g, v, depth, nil), depth, used)
		}
	}
	c.isNonPlanar = c.cycleRank > 3 && !planarity.IsPlanar(g)
	return c
}

// countDisjointOddCycles greedily packs edge-disjoint triangles into component, and marks their edges as used. If there
// are none, an edge between two vertices of equal depth still proves one odd cycle.
func countDisjointOddCycles(g *model.Graph, component, depth []int, used map[[2]int]bool) int {
	triangles, odd := 0, 0
	for _, u := range component {
		for _, v := range g.Neighbours(u) {
			if depth[u] == depth[v] {
				odd = 1
			}
			for _, w := range g.Neighbours(v) {
				uv, vw, uw := [2]int{u, v}, [2]int{v, w}, [2]int{u, w}
				if u < v && v < w && g.Adjacent(u, w) && !used[uv] && !used[vw] && !used[uw] {
					used[uv], used[vw], used[uw] = true, true, true
					triangles++
				}
			}
		}
	}
	return max(triangles, odd)
}

func (c boxConstraints) minPointCount() int { return c.countByMinDegree[0] + c.oddCycleCount }

// admits reports whether b satisfies c. If it does, so does any box that contains it.
func (c boxConstraints) admits(b router.Box) bool {
	if b.Volume() < c.minPointCount() || c.isNonPlanar && min(b[0], b[1], b[2]) == 1 {
		return false
	}
	pointCounts, degreeSum := countPointsByPorts(b), 0
	for ports, suitableCount := maxDegree, 0; ports >= 0; ports-- {
		suitableCount, degreeSum = suitableCount+pointCounts[ports], degreeSum+ports*pointCounts[ports]
		if suitableCount < c.countByMinDegree[ports] {
			return false
		}
	}
	return degreeSum/2-b.Volume()+1 >= c.cycleRank
}

// countPointsByPorts counts the points of b by their number of neighbours in b.
func countPointsByPorts(b router.Box) [maxDegree + 1]int {
	counts := [maxDegree + 1]int{1}
	for _, side := range b {
		if side == 1 {
			continue
		}
		var next [maxDegree + 1]int
		for ports, count := range counts[:maxDegree-1] {
			next[ports+1] += 2 * count
			next[ports+2] += (side - 2) * count
		}
		counts = next
	}
	return counts
}

// findMinBox returns a box of minimum volume that satisfies c, the closest to a cube among equals.
func (c boxConstraints) findMinBox() router.Box {
	if c.minPointCount() == 0 {
		return router.Box{}
	}
	side := 1
	for !c.admits(router.Box{side, side, side}) {
		side++
	}
	best := router.Box{side, side, side}
	for z := side; z >= 1; z-- {
		for y := construct.CeilSqrt(best.Volume() / z); y >= z; y-- {
			longest := (best.Volume() - 1) / (y * z)
			if longest >= y && c.admits(router.Box{longest, y, z}) {
				x := y + sort.Search(longest-y, func(i int) bool { return c.admits(router.Box{y + i, y, z}) })
				best = router.Box{x, y, z}
			}
		}
	}
	return best
}

// explainBound returns the lesson's explanation of bound.
func (c boxConstraints) explainBound(bound router.Box) string {
	text := "Each vertex needs a grid point with a neighbour for each of its edges"
	if c.oddCycleCount > 0 {
		text += fmt.Sprintf(", and the grid has no odd cycle, so edges pass through at least %s more",
			english.FormatCount(c.oddCycleCount, "point"))
	}
	text += "."
	if c.isNonPlanar {
		text += " The graph is not planar, so every side is at least 2."
	}
	return fmt.Sprintf("%s The least box with room for that, and for the graph's cycles, is %s.",
		text, english.FormatSizeWithVolume(bound.Size()))
}

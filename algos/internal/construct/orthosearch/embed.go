package orthosearch

import (
	"slices"

	"grid3d/algos/internal/construct/orthosearch/router"
	"grid3d/algos/internal/theory/graphalg"
	"grid3d/model"
)

// Annealing cannot find the best drawings of a long cycle or a large grid, which use every grid point. These two direct
// embeddings find them in linear time.

// embedWithUnitEdges returns a drawing whose edges all have length 1, or nil. It places each component breadth first
// from a vertex of minimum degree, as if that were the corner of a grid graph.
func embedWithUnitEdges(g *model.Graph) *router.Layout {
	positions, occupied := make([]model.Point, g.Order()), map[model.Point]bool{}
	depth, nextX := graphalg.NewDepths(g), int64(0)
	for _, root := range sortByDegree(g) {
		if depth[root] != graphalg.Unreached {
			continue
		}
		positions[root] = model.Point{nextX}
		for i, v := range graphalg.BreadthFirst(g, root, depth, nil) {
			if depth[v] == 1 && i <= len(positions[v]) {
				positions[v] = positions[root]
				positions[v][i-1]++
			} else if v != root {
				positions[v] = extrapolatePosition(g, v, positions, depth, positions[root])
			}
			if occupied[positions[v]] {
				return nil
			}
			occupied[positions[v]], nextX = true, max(nextX, positions[v][model.X]+1)
		}
	}
	for _, e := range g.Edges() {
		if d := positions[e.Source].Sub(positions[e.Target]); max(d[0], -d[0])+max(d[1], -d[1])+max(d[2], -d[2]) != 1 {
			return nil
		}
	}
	return router.NewLayout(positions, make([][]model.Point, g.Size()))
}

// extrapolatePosition returns the point that completes the square or cube of the neighbours of v at a lower depth. With
// only one such neighbour, it returns the next point away from root.
func extrapolatePosition(g *model.Graph, v int, positions []model.Point, depth []int, root model.Point) model.Point {
	p, parentCount := root, 0
	for _, w := range g.Neighbours(v) {
		if depth[w] < depth[v] {
			p, parentCount = model.BoxOf(p, positions[w]).Max, parentCount+1
		}
	}
	if parentCount == 1 {
		offset := p.Sub(root)
		p[slices.Index(offset[:], slices.Max(offset[:]))]++
	}
	return p
}

func sortByDegree(g *model.Graph) []int {
	order := graphalg.Identity(g.Order())
	slices.SortStableFunc(order, func(u, v int) int { return g.Degree(u) - g.Degree(v) })
	return order
}

// embedOnTwoLines draws a graph of degree at most 2 on two lines, and returns nil for any other. Each cycle runs
// forward along one line and back along the other, a triangle with a bend; then the concatenation of all paths does the
// same.
func embedOnTwoLines(g *model.Graph) *router.Layout {
	order := sortByDegree(g)
	if len(order) == 0 || g.Degree(order[len(order)-1]) > 2 {
		return nil
	}
	positions, nextX := make([]model.Point, g.Order()), 0
	placeOnTwoLines := func(sequence []int) {
		columns := (len(sequence) + 1) / 2
		for i, v := range sequence {
			positions[v] = model.Point{int64(nextX + min(i, 2*columns-1-i)), int64(i / columns)}
		}
		nextX += columns
	}
	var paths []int
	for walk := graphalg.DepthFirstOrder(g, order); len(walk) > 0; {
		end := 1
		for end < len(walk) && g.Adjacent(walk[end-1], walk[end]) {
			end++
		}
		if g.Degree(walk[0]) == 2 {
			corner := model.Point{int64(nextX), 1}
			placeOnTwoLines(walk[:end])
			if end > 3 {
				positions[walk[end-1]] = corner
			}
		} else {
			paths = append(paths, walk[:end]...)
		}
		walk = walk[end:]
	}
	placeOnTwoLines(paths)
	bends := make([][]model.Point, g.Size())
	for i, e := range g.Edges() {
		if p, q := positions[e.Source], positions[e.Target]; p[model.X] != q[model.X] && p[model.Y] != q[model.Y] {
			bends[i] = []model.Point{{min(p[model.X], q[model.X]), 1}}
		}
	}
	return router.NewLayout(positions, bends)
}

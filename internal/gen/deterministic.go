package gen

import (
	"slices"

	"grid3d/model"
)

// gonum's graphs/gen has four of these families, but its graph types do not keep the order of the edges, on which
// drawings depend, and a builder that did would be longer than these loops.

func buildComplete(args []int, g *generator) []model.Edge {
	return buildPathPower([]int{args[0], args[0]}, g)
}

func buildPath(args []int, g *generator) []model.Edge { return buildPathPower([]int{args[0], 1}, g) }

func buildCycle(args []int, g *generator) []model.Edge {
	return append(buildPath(args, g), newEdge(args[0]-1, 0))
}

func buildPathPower(args []int, g *generator) []model.Edge {
	n, k := args[0], args[1]
	_, edgeCount, _ := pathPowerSize([]float64{float64(n), float64(k)})
	edges := slices.Grow(g.takeBuffer(), int(edgeCount))
	for u := 0; u < n && g.canContinue(); u++ {
		for v := u + 1; v < n && v <= u+k && g.canContinue(); v++ {
			edges = append(edges, newEdge(u, v))
		}
	}
	return edges
}

func buildMultipartite(parts []int, g *generator) []model.Edge {
	edges := g.takeBuffer()
	start := 0
	for _, part := range parts {
		for u := 0; u < start && g.canContinue(); u++ {
			for v := start; v < start+part && g.canContinue(); v++ {
				edges = append(edges, newEdge(u, v))
			}
		}
		start += part
	}
	return edges
}

// buildGrid numbers the vertices row by row: the last coordinate changes fastest.
func buildGrid(sides []int, g *generator) []model.Edge {
	edges := g.takeBuffer()
	n := 1
	for _, side := range sides {
		n *= side
	}
	for v := 0; v < n && g.canContinue(); v++ {
		stride := 1
		for _, side := range slices.Backward(sides) {
			if v/stride%side+1 < side {
				edges = append(edges, newEdge(v, v+stride))
			}
			stride *= side
		}
	}
	return edges
}

func buildHypercube(args []int, g *generator) []model.Edge {
	return buildGrid(slices.Repeat([]int{2}, args[0]), g)
}

func buildBinaryTree(args []int, g *generator) []model.Edge {
	edges := g.takeBuffer()
	for v := 1; v < 2<<args[0]-1 && g.canContinue(); v++ {
		edges = append(edges, newEdge((v-1)/2, v))
	}
	return edges
}

func buildWheel(args []int, g *generator) []model.Edge {
	edges := buildCycle(args, g)
	for v := 0; v < args[0] && g.canContinue(); v++ {
		edges = append(edges, newEdge(v, args[0]))
	}
	return edges
}

func buildPrism(args []int, g *generator) []model.Edge {
	return buildGeneralisedPetersen([]int{args[0], 1}, g)
}

func buildGeneralisedPetersen(args []int, g *generator) []model.Edge {
	edges := g.takeBuffer()
	n, k := args[0], args[1]
	for v := 0; v < n && g.canContinue(); v++ {
		edges = append(edges, newEdge(v, (v+1)%n), newEdge(v, v+n), newEdge(v+n, (v+k)%n+n))
	}
	return edges
}

func buildTorus(sides []int, g *generator) []model.Edge {
	edges := g.takeBuffer()
	rows, columns := sides[0], sides[1]
	for v := 0; v < rows*columns && g.canContinue(); v++ {
		edges = append(edges, newEdge(v, v-v%columns+(v+1)%columns), newEdge(v, (v+columns)%(rows*columns)))
	}
	return edges
}

func buildNestedTriangles(args []int, g *generator) []model.Edge {
	edges := g.takeBuffer()
	for v := 0; v < 3*args[0] && g.canContinue(); v++ {
		next := v - v%3 + (v+1)%3
		edges = append(edges, newEdge(v, next))
		if v >= 3 {
			edges = append(edges, newEdge(v-3, v), newEdge(v-3, next))
		}
	}
	return edges
}

// buildNestedDAG is G_n of Di Giacomo, Liotta, Meijer and Wismath, "Volume Requirements of 3D Upward Drawings".
func buildNestedDAG(args []int, g *generator) []model.Edge {
	n := args[0]
	arcs := buildPath([]int{2 * n}, g)
	for v := range n - 1 {
		arcs = append(arcs, newEdge(v, 2*n-1-v))
	}
	for i := range arcs {
		arcs[i].Direction = model.Forward
	}
	return arcs
}

// buildIcosahedron returns a pentagonal antiprism with a pyramid on each pentagon.
func buildIcosahedron() (edges []model.Edge) {
	for i := range 5 {
		upper, lower, next := 1+i, 6+i, (i+1)%5
		edges = append(edges, newEdge(0, upper), newEdge(upper, 1+next), newEdge(upper, lower), newEdge(upper, 6+next),
			newEdge(lower, 6+next), newEdge(lower, 11))
	}
	return edges
}

// buildC60 truncates the icosahedron: each end of an edge becomes a vertex, adjacent to the other end and to the two
// neighbouring ends around the same corner.
func buildC60() (edges []model.Edge) {
	solid := model.NewGraph(12, buildIcosahedron())
	end := func(corner, towards int) int { return 5*corner + slices.Index(solid.Neighbours(corner), towards) }
	for corner := range solid.Order() {
		for _, u := range solid.Neighbours(corner) {
			if corner < u {
				edges = append(edges, newEdge(end(corner, u), end(u, corner)))
			}
			for _, w := range solid.Neighbours(corner) {
				if u < w && solid.Adjacent(u, w) {
					edges = append(edges, newEdge(end(corner, u), end(corner, w)))
				}
			}
		}
	}
	return edges
}

func buildHeawood() []model.Edge {
	edges := buildCycle([]int{14}, nil)
	for v := 0; v < 14; v += 2 {
		edges = append(edges, newEdge(v, (v+5)%14))
	}
	return edges
}

// buildPetersenFamily derives every member except K_3,3,1 from K_6, by Δ-Y transformations.
func buildPetersenFamily(args []int, _ *generator) []model.Edge {
	if args[0] == 2 {
		return buildMultipartite([]int{3, 3, 1}, nil)
	}
	a, b, c, d, disjoint := [3]int{0, 1, 2}, [3]int{0, 3, 4}, [3]int{1, 3, 5}, [3]int{2, 4, 5}, [3]int{3, 4, 5}
	triangles := map[int][][3]int{3: {a}, 4: {a, disjoint}, 5: {a, b}, 6: {a, b, c}, 7: {a, b, c, d}}[args[0]]
	edges := buildComplete([]int{6}, nil)
	for i, corners := range triangles {
		edges = slices.DeleteFunc(edges, func(e model.Edge) bool {
			return slices.Contains(corners[:], e.Source) && slices.Contains(corners[:], e.Target)
		})
		for _, corner := range corners {
			edges = append(edges, newEdge(corner, 6+i))
		}
	}
	return edges
}

package graphalg

import (
	"context"
	"iter"
	"math/bits"
	"slices"

	"grid3d/internal/budget"
	"grid3d/model"
)

// Colouring is a proper vertex colouring that uses each of the colours 0..Count−1.
type Colouring struct {
	VertexColour []int // the colour of each vertex
	Count        int
}

// Classes returns the vertices of each colour, in increasing order.
func (c Colouring) Classes() [][]int {
	classes := make([][]int, c.Count)
	for v, colour := range c.VertexColour {
		classes[colour] = append(classes[colour], v)
	}
	return classes
}

// CandidateColourings yields up to three heuristic colourings of g, each in O((n + m) log n) time: DSATUR, which uses
// two colours if g is bipartite; greedy in smallest-last order, which uses at most degeneracy + 1; and iterated greedy.
// gonum's coloring.Dsatur rescans the graph for each vertex.
func CandidateColourings(g *model.Graph) iter.Seq[Colouring] {
	return func(yield func(Colouring) bool) {
		if !yield(colourBySaturation(g)) {
			return
		}
		c := GreedyColouring(g, SmallestLastOrder(g))
		if !yield(c) || c.Count <= 2 {
			return
		}
		// Culberson's iterated greedy: recolouring class by class never increases Count, and often reduces it.
		for round := range recolouringRounds {
			classes := c.Classes()
			slices.Reverse(classes)
			if round%2 == 1 {
				slices.SortStableFunc(classes, func(a, b []int) int { return len(b) - len(a) })
			}
			c = GreedyColouring(g, slices.Concat(classes...))
		}
		yield(c)
	}
}

const recolouringRounds = 8

// FindBestColouring returns the first of CandidateColourings with the minimum Count.
func FindBestColouring(g *model.Graph) Colouring {
	var best Colouring
	for c := range CandidateColourings(g) {
		if best.VertexColour == nil || c.Count < best.Count {
			best = c
		}
		if best.Count <= 3 { // DSATUR, the first candidate, finds a 2-colouring if one exists
			break
		}
	}
	return best
}

// GreedyColouring gives each vertex of order the minimum colour that no neighbour has, in O(n + m) time.
func GreedyColouring(g *model.Graph, order []int) Colouring {
	colourer := newGreedyColourer(g)
	for _, v := range order {
		colourer.assignColour(v)
	}
	return colourer.Colouring
}

// colourBySaturation implements DSATUR: Brélaz, "New methods to color the vertices of a graph", 1979. Only the first 64
// colours count towards saturation, which keeps the memory linear.
func colourBySaturation(g *model.Graph) Colouring {
	colourer, neighbourColours := newGreedyColourer(g), make([]uint64, g.Order())
	var queue vertexQueue
	for _, root := range slices.Backward(sortByDegree(g)) {
		for queue.enqueue(queueEntry{vertex: root}); len(queue) > 0; {
			v := queue.dequeue()
			if colourer.VertexColour[v] != model.None {
				continue
			}
			bit := uint64(1) << colourer.assignColour(v)
			for _, w := range g.Neighbours(v) {
				prevColours := neighbourColours[w]
				if colourer.VertexColour[w] == model.None && (prevColours|bit != prevColours || prevColours == 0) {
					neighbourColours[w] |= bit
					queue.enqueue(queueEntry{w, bits.OnesCount64(neighbourColours[w]), g.Degree(w)})
				}
			}
		}
	}
	return colourer.Colouring
}

// Balanced returns a proper colouring of g in which vertices have moved from large classes of c to smaller ones. It
// takes O(n·c.Count + m) time.
func (c Colouring) Balanced(g *model.Graph) Colouring {
	colours, classSize := slices.Clone(c.VertexColour), make([]int, c.Count)
	for _, colour := range colours {
		classSize[colour]++
	}
	forbiddenStamp := make([]int, c.Count)
	for iteration := range balancingRounds * len(colours) {
		v := iteration % len(colours)
		for _, w := range g.Neighbours(v) {
			forbiddenStamp[colours[w]] = iteration + 1
		}
		classSize[colours[v]]--
		for colour := range classSize {
			if forbiddenStamp[colour] != iteration+1 && classSize[colour] < classSize[colours[v]] {
				colours[v] = colour
			}
		}
		classSize[colours[v]]++
	}
	return Colouring{colours, c.Count}
}

const balancingRounds = 3

// greedyColourer extends a partial colouring greedily.
type greedyColourer struct {
	Colouring
	g              *model.Graph
	forbiddenStamp []int // by colour: v + 1 for the last vertex v that had a neighbour of that colour
}

func newGreedyColourer(g *model.Graph) *greedyColourer {
	return &greedyColourer{Colouring: Colouring{VertexColour: slices.Repeat([]int{model.None}, g.Order())}, g: g}
}

func (c *greedyColourer) assignColour(v int) (colour int) {
	for _, w := range c.g.Neighbours(v) {
		if c.VertexColour[w] != model.None {
			c.forbiddenStamp[c.VertexColour[w]] = v + 1
		}
	}
	for colour < c.Count && c.forbiddenStamp[colour] == v+1 {
		colour++
	}
	if colour == c.Count {
		c.Count++
		c.forbiddenStamp = append(c.forbiddenStamp, 0)
	}
	c.VertexColour[v] = colour
	return colour
}

// ColourBipartiteEdges returns a proper edge colouring of a bipartite multigraph, by the alternating paths in the proof
// of Kőnig's theorem. Each edge is a left and a right node, both less than nodeCount, and no node may have a degree
// above colourCount. It takes O(len(edges) × (nodeCount + colourCount/64)) time at worst, and usually far less.
func ColourBipartiteEdges(ctx context.Context, edges [][2]int, nodeCount, colourCount int) ([]int, error) {
	table := slices.Repeat([]int{model.None}, 2*nodeCount*colourCount)
	edgesByColour := func(side, node int) []int { return table[(2*node+side)*colourCount:][:colourCount] }
	colour := make([]int, len(edges))
	wordCount := colourCount/64 + 1
	usedBits := make([]uint64, 2*nodeCount*wordCount) // a bit for each entry of table that is in use
	toggleEntry := func(e, entry int) {
		for side, node := range edges[e] {
			edgesByColour(side, node)[colour[e]] = entry
			usedBits[(2*node+side)*wordCount+colour[e]/64] ^= 1 << (colour[e] % 64)
		}
	}
	findFreeColour := func(side, node int) int { return findFirstZeroBit(usedBits[(2*node+side)*wordCount:]) }
	var path []int
	for e, ends := range edges {
		if e%256 == 0 && budget.Poll(ctx) != nil {
			return nil, budget.Poll(ctx)
		}
		// The colour that is free at either end can be freed at the other by swapping colours along an alternating
		// path. Advancing along both paths in turn finds the shorter.
		free := [2]int{findFreeColour(0, ends[0]), findFreeColour(1, ends[1])}
		pathEnds, start := ends, 1
		for length := 0; ; start, length = 1-start, length+1-start {
			side := (start + length) % 2
			next := edgesByColour(side, pathEnds[start])[free[1-side]]
			if next == model.None {
				break
			}
			pathEnds[start] = edges[next][1-side]
		}
		path = path[:0]
		for side, node := start, ends[start]; edgesByColour(side, node)[free[1-side]] != model.None; side = 1 - side {
			next := edgesByColour(side, node)[free[1-side]]
			path, node = append(path, next), edges[next][1-side]
		}
		for _, f := range path {
			toggleEntry(f, model.None)
		}
		for _, f := range path {
			colour[f] = free[0] + free[1] - colour[f]
			toggleEntry(f, f)
		}
		colour[e] = free[1-start]
		toggleEntry(e, e)
	}
	return colour, nil
}

func findFirstZeroBit(words []uint64) int {
	i := slices.IndexFunc(words, func(word uint64) bool { return ^word != 0 })
	return 64*i + bits.TrailingZeros64(^words[i])
}

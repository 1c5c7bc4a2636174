package graphalg

import (
	"context"
	"math/rand/v2"
	"slices"

	"grid3d/internal/budget"
	"grid3d/model"
)

// FindNeighbourhoodSeparator returns the neighbours of a vertex of minimum degree, if that degree is less than k. In a
// graph of more than k vertices they are a separator.
func FindNeighbourhoodSeparator(g *model.Graph, k int) (separator []int, found bool) {
	for v := range g.Order() {
		if g.Degree(v) < k {
			separator, found, k = slices.Clone(g.Neighbours(v)), true, g.Degree(v)
		}
	}
	return separator, found
}

// FindSeparator returns a set of fewer than k vertices whose removal disconnects g, if one exists. g must have more
// than k vertices.
//
// It is Even's connectivity test: the first k vertices must be joined pairwise by k internally disjoint paths, and each
// later vertex must have a fan of k paths to earlier ones. That takes O(knm) time at worst. The order is random, so the
// distance to an earlier vertex soon becomes small, and the time is usually near-linear.
func FindSeparator(ctx context.Context, g *model.Graph, k int) (separator []int, found bool, err error) {
	if separator, found := FindNeighbourhoodSeparator(g, k); found {
		return separator, true, nil
	}
	order, f := shuffleByDegree(g), newFanSearch(g)
	for i, s := range order[:k] {
		for _, t := range order[:i] {
			if g.Adjacent(s, t) {
				continue
			}
			if cut, found := f.findMinCut(s, k, func(v int) bool { return g.Adjacent(v, t) }); found {
				return cut, true, nil
			}
		}
	}
	visited := make([]bool, g.Order())
	for i, s := range order {
		if i%64 == 0 && budget.Poll(ctx) != nil {
			break
		}
		if i >= k {
			if cut, found := f.findMinCut(s, k, func(v int) bool { return visited[v] }); found {
				return cut, true, nil
			}
		}
		visited[s] = true
	}
	return nil, false, budget.Poll(ctx)
}

// shuffleByDegree returns a seeded random order of the non-isolated vertices, weighted by degree, so that few searches
// have to pass through a vertex of high degree.
func shuffleByDegree(g *model.Graph) []int {
	rng := rand.New(rand.NewPCG(1975, 4))
	order, visited := make([]int, 0, g.Order()), make([]bool, g.Order())
	for _, end := range rng.Perm(2 * g.Size()) {
		e := g.Edges()[end/2]
		if v := [2]int{e.Source, e.Target}[end%2]; !visited[v] {
			order, visited[v] = append(order, v), true
		}
	}
	return order
}

// fanSearch finds a fan, a set of paths from one vertex to a vertex set that share only their start, by augmenting
// paths. Vertex v is split into two states: the in-state 2v and the out-state 2v + 1.
type fanSearch struct {
	g            *model.Graph
	predecessor  []int // by vertex: the previous vertex on its path, or None
	pathVertices []int // the vertices whose predecessor has been set
	parent       []int // by state, in the current search; or None
	visited      []int // the states that have a parent
}

func newFanSearch(g *model.Graph) *fanSearch {
	none := []int{model.None}
	return &fanSearch{g: g, predecessor: slices.Repeat(none, g.Order()), parent: slices.Repeat(none, 2*g.Order())}
}

// findMinCut returns a minimum vertex set that intersects every path from s to a target, if its size is less than k.
func (f *fanSearch) findMinCut(s, k int, isTarget func(int) bool) (cut []int, found bool) {
	for _, v := range f.pathVertices {
		f.predecessor[v] = model.None
	}
	f.pathVertices = f.pathVertices[:0]
	for range k {
		end := f.findAugmentingPath(s, isTarget)
		if end == model.None {
			for _, state := range f.visited {
				if state%2 == 0 && f.parent[state+1] == model.None {
					cut = append(cut, state/2)
				}
			}
			slices.Sort(cut)
			return cut, true
		}
		for state := end; state != 2*s+1; state = f.parent[state] {
			if v, prev := state/2, f.parent[state]/2; state%2 == 0 && prev == v {
				f.predecessor[v] = model.None
			} else if state%2 == 0 {
				f.predecessor[v], f.pathVertices = prev, append(f.pathVertices, v)
			}
		}
	}
	return nil, false
}

// findAugmentingPath searches breadth first from s. It returns the in-state of the nearest target at which no path ends
// yet, or None.
func (f *fanSearch) findAugmentingPath(s int, isTarget func(int) bool) int {
	for _, state := range f.visited {
		f.parent[state] = model.None
	}
	f.visited = f.visited[:0]
	visit := func(state, parent int) {
		if f.parent[state] == model.None {
			f.parent[state], f.visited = parent, append(f.visited, state)
		}
	}
	visit(2*s+1, 2*s+1)
	for next := 0; next != len(f.visited); next++ { // visit appends to f.visited
		state := f.visited[next]
		v := state / 2
		switch {
		case state%2 == 0 && f.predecessor[v] == model.None:
			visit(state+1, state)
		case state%2 == 0:
			visit(2*f.predecessor[v]+1, state)
		default:
			if f.predecessor[v] != model.None {
				visit(state-1, state)
			}
			for _, w := range f.g.Neighbours(v) {
				visit(2*w, state)
				if f.predecessor[w] == model.None && isTarget(w) {
					return 2 * w
				}
			}
		}
	}
	return model.None
}

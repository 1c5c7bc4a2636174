package chordal

import (
	"cmp"
	"context"
	"slices"

	"grid3d/algos/internal/theory/graphalg"
	"grid3d/algos/internal/theory/outerplanar"
	"grid3d/model"
)

// The maximum numbers of tracks that LayOutTreewidth2 and LayOutPlanar use.
const (
	MaxTreewidth2Tracks = tierCount * 3
	MaxPlanarTracks     = tierCount * 5
)

// tierCount is the modulus at which tiers wrap. A tier is a group of tracks that contains whole bags, and 2·2 + 1 tiers
// suffice for edges that span at most two.
const tierCount = 5

// LayOutTreewidth2 lays out a chordal graph of tree-width at most 2 on at most 15 tracks, the bound of Di Giacomo,
// Liotta and Meijer, "Computing Straight-Line 3D Grid Drawings of Graphs in Linear Volume", 2005. Each of components is
// searched from its first vertex. It takes O(n log n) time.
//
// Each bag is a tree, in breadth-first order on three tracks. A vertex is only in cliques that end at itself or at a
// child, and the child bags of those two kinds of clique go to different tiers.
func LayOutTreewidth2(ctx context.Context, h *model.Graph, components [][]int) (model.TrackLayout, error) {
	tree := newBagTree(h, components)
	tree.height = tree.depthInBag
	for _, b := range tree.nodes {
		for i, v := range b.Vertices {
			tree.position[v] = i
		}
	}
	return tree.buildLayout(ctx, MaxTreewidth2Tracks/tierCount, func(clique []int) cliqueKey {
		last := slices.MaxFunc(clique, tree.compareVertices)
		return cliqueKey{tree.height[last], tree.position[last]}
	})
}

// cliqueKey is the sort key of a clique within a bag. Cliques whose first entries have the same parity must be in key
// order on every track of the bag.
type cliqueKey [3]int

// bagTree is the forest of the bags of a chordal graph. Within a bag, vertices are ordered by height and then by
// position.
type bagTree struct {
	*BagPartitioner
	nodes, roots     []*bagNode
	height, position []int
}

type bagNode struct {
	*Bag
	children []*bagNode
	key      cliqueKey
}

func newBagTree(h *model.Graph, components [][]int) *bagTree {
	tree := &bagTree{BagPartitioner: NewBagPartitioner(h), position: make([]int, h.Order())}
	for _, component := range components {
		var prevLayer []*bagNode
		for depth, bags := range tree.Partition(component) {
			start := len(tree.nodes)
			for _, b := range bags {
				n := &bagNode{Bag: b}
				tree.nodes = append(tree.nodes, n)
				if depth == 0 {
					tree.roots = append(tree.roots, n)
				} else {
					prevLayer[b.Parent].children = append(prevLayer[b.Parent].children, n)
				}
			}
			prevLayer = tree.nodes[start:]
		}
	}
	return tree
}

func (t *bagTree) compareVertices(u, v int) int {
	return cmp.Or(t.height[u]-t.height[v], t.position[u]-t.position[v])
}

// buildLayout puts each bag one or two tiers after its parent, by the parity of keyOf(Clique)[0], and in the order of
// those keys. So no two tiers have an X-crossing, and the tiers can be wrapped. The track of a vertex is determined by
// its tier and by its height modulo tracksPerTier.
func (t *bagTree) buildLayout(
	ctx context.Context, tracksPerTier int, keyOf func(clique []int) cliqueKey,
) (model.TrackLayout, error) {
	maxSpan := 1
	for _, b := range t.nodes {
		if len(b.Clique) > 0 {
			b.key = keyOf(b.Clique)
			maxSpan = max(maxSpan, 1+b.key[0]%2)
		}
	}
	layout := make(model.TrackLayout, tierCount*tracksPerTier)
	for _, root := range t.roots {
		queues := [3][]*bagNode{{root}} // the bags of this tier and of the next two
		for tier := 0; len(queues[0])+len(queues[1]) > 0; tier++ {
			for _, b := range queues[0] {
				if err := ctx.Err(); err != nil {
					return nil, err
				}
				slices.SortFunc(b.Vertices, t.compareVertices)
				for _, v := range b.Vertices {
					trackIndex := tier%(2*maxSpan+1)*tracksPerTier + t.height[v]%tracksPerTier
					layout[trackIndex] = append(layout[trackIndex], v)
				}
				slices.SortStableFunc(b.children, func(c, d *bagNode) int { return slices.Compare(c.key[:], d.key[:]) })
				for _, child := range b.children {
					step := 1 + child.key[0]%2
					queues[step] = append(queues[step], child)
				}
			}
			queues = [3][]*bagNode{queues[1], queues[2]}
		}
	}
	return layout.WithoutEmptyTracks(), nil
}

// LayOutPlanar lays out a planar chordal graph on at most 25 tracks, the bound of Pupyrev, "Improved Bounds for Track
// Numbers of Planar Graphs", 2020. Each of components is searched from its first vertex. It takes O(n log n) time.
//
// Each bag is outerplanar, and has a levelled planar drawing in which an edge spans at most two levels; the levels wrap
// onto five tracks. The cliques whose lowest level is 2g or 2g + 1 are ordered from left to right, and share no level
// with those of g + 2.
func LayOutPlanar(ctx context.Context, h *model.Graph, components [][]int) (model.TrackLayout, error) {
	tree := newBagTree(h, components)
	bagGraph := h.WithEdges(slices.DeleteFunc(slices.Clone(h.Edges()), func(e model.Edge) bool {
		return tree.layer[e.Source] != tree.layer[e.Target]
	}))
	embedding, err := outerplanar.Embed(ctx, bagGraph)
	if err != nil {
		return nil, err
	}
	order := make([]int, 0, h.Order())
	for _, b := range tree.nodes {
		order = embedding.AppendOrder(order, b.Vertices[0])
	}
	tree.position, tree.height = graphalg.Ranks(order), assignLevels(bagGraph, order)
	return tree.buildLayout(ctx, MaxPlanarTracks/tierCount, func(clique []int) cliqueKey {
		low, high := slices.MinFunc(clique, tree.compareVertices), slices.MaxFunc(clique, tree.compareVertices)
		k := cliqueKey{tree.height[low] / 2, tree.position[high], model.None}
		for _, v := range clique {
			if tree.height[v] == tree.height[high]-1 {
				k[2] = tree.position[v]
			}
		}
		return k
	})
}

// assignLevels returns a level for each vertex of the chordal outerplanar graph g, such that every triangle has three
// consecutive levels. order is a traversal of the outer face; its first edge in each block goes up one level.
func assignLevels(g *model.Graph, order []int) []int {
	level := graphalg.NewDepths(g)
	var stack [][2]int // edges, lower end first, that may have a triangle on their other side
	for _, v := range order {
		if level[v] != graphalg.Unreached {
			continue
		}
		level[v] = 0
		for _, u := range g.Neighbours(v) {
			if level[u] != graphalg.Unreached {
				level[v], stack = level[u]+1, append(stack, [2]int{u, v})
			}
		}
		for len(stack) > 0 {
			low, high := stack[len(stack)-1][0], stack[len(stack)-1][1]
			stack = stack[:len(stack)-1]
			switch w := findUnlevelledNeighbour(g, level, low, high); {
			case w == model.None:
			case level[high] == level[low]+1:
				level[w], stack = level[low]+2, append(stack, [2]int{low, w}, [2]int{high, w})
			default:
				level[w], stack = level[low]+1, append(stack, [2]int{low, w}, [2]int{w, high})
			}
		}
	}
	return level
}

// findUnlevelledNeighbour returns a common neighbour of u and v that has no level yet, or model.None.
func findUnlevelledNeighbour(g *model.Graph, level []int, u, v int) int {
	if g.Degree(u) > g.Degree(v) {
		u, v = v, u
	}
	for _, w := range g.Neighbours(u) {
		if level[w] == graphalg.Unreached && g.Adjacent(v, w) {
			return w
		}
	}
	return model.None
}

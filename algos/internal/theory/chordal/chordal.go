// Package chordal partitions chordal graphs into breadth-first layers of bags, and uses the partition to lay out those
// that are planar or have tree-width at most 2 on a constant number of tracks.
package chordal

import (
	"grid3d/algos/internal/theory/graphalg"
	"grid3d/model"
)

// Bag is a connected component of one breadth-first layer of a chordal graph.
type Bag struct {
	Vertices []int // in breadth-first order within the bag
	Clique   []int // its neighbours in the previous layer, which are pairwise adjacent; empty for the root
	Parent   int   // the index in the previous layer of the bag that contains Clique
}

// BagPartitioner partitions connected subgraphs of a chordal graph into layers of bags. Its slices are indexed by
// vertex.
type BagPartitioner struct {
	graph       *model.Graph
	callStamp   []int // callCount at the last call of Partition that included the vertex
	layer       []int
	bagOf       []int // the index of its bag within its layer
	depthInBag  []int // the distance from the first vertex of the bag
	cliqueStamp []int // bagCount at the last bag that has the vertex in its Clique

	callCount, bagCount int
}

// NewBagPartitioner returns a partitioner for subgraphs of the chordal graph h.
func NewBagPartitioner(h *model.Graph) *BagPartitioner {
	n := h.Order()
	return &BagPartitioner{
		graph:       h,
		callStamp:   make([]int, n),
		layer:       make([]int, n),
		bagOf:       make([]int, n),
		depthInBag:  make([]int, n),
		cliqueStamp: make([]int, n),
	}
}

// Partition returns the bags of each breadth-first layer, from vertices[0], of the connected subgraph that vertices
// induce. It takes time linear in the sum of their degrees.
func (p *BagPartitioner) Partition(vertices []int) (layers [][]*Bag) {
	p.callCount++
	for _, v := range vertices {
		p.callStamp[v], p.layer[v], p.bagOf[v] = p.callCount, graphalg.Unreached, model.None
	}
	p.layer[vertices[0]] = 0
	for current := vertices[:1]; len(current) > 0; {
		var next []int
		var bags []*Bag
		for _, v := range current {
			if p.bagOf[v] == model.None {
				var b *Bag
				b, next = p.collectBag(v, len(bags), next)
				bags = append(bags, b)
			}
		}
		layers, current = append(layers, bags), next
	}
	return layers
}

// DepthInBag returns the distance of v from the first vertex of its bag, in the last partition that included v.
func (p *BagPartitioner) DepthInBag(v int) int { return p.depthInBag[v] }

// collectBag returns the bag that contains first, whose index within its layer is index, and next with the bag's
// unreached neighbours appended.
func (p *BagPartitioner) collectBag(first, index int, next []int) (*Bag, []int) {
	p.bagCount++
	b, depth := &Bag{Vertices: []int{first}}, p.layer[first]
	p.bagOf[first], p.depthInBag[first] = index, 0
	for i := 0; i < len(b.Vertices); i++ {
		v := b.Vertices[i]
		for _, w := range p.graph.Neighbours(v) {
			switch {
			case p.callStamp[w] != p.callCount:
			case p.layer[w] == graphalg.Unreached:
				p.layer[w], next = depth+1, append(next, w)
			case p.layer[w] == depth && p.bagOf[w] == model.None:
				p.bagOf[w], p.depthInBag[w], b.Vertices = index, p.depthInBag[v]+1, append(b.Vertices, w)
			case p.layer[w] < depth && p.cliqueStamp[w] != p.bagCount:
				p.cliqueStamp[w], b.Clique, b.Parent = p.bagCount, append(b.Clique, w), p.bagOf[w]
			}
		}
	}
	return b, next
}

package tracks

import (
	"cmp"
	"context"
	"encoding/binary"
	"slices"

	"grid3d/algos/internal/theory/chordal"
	"grid3d/internal/budget"
	"grid3d/model"
)

// trackKey identifies a track. Bags that may share tracks have the same bagClass, and innerTrackID is the track of a
// vertex within its bag.
type trackKey struct{ layer, bagClass, innerTrackID int }

// trackAssigner assigns each vertex of a chordal graph a track id and a position in a vertex sequence.
type trackAssigner struct {
	*chordal.BagPartitioner
	ctx        context.Context
	trackIDs   map[trackKey]int // track id − 1; id 0 is that of the vertex of a graph of width 0
	bagClasses map[string]int   // keyed by the set of track ids of a parent clique
	trackIDOf  []int
	position   []int
}

// layOutChordal returns a track layout of the chordal graph h, whose cliques have at most width + 1 vertices, and the
// order in which the vertices were placed. Each component is searched from its first vertex. The running time is
// O(width · m log m). The result is invalid if ctx is cancelled.
func layOutChordal(ctx context.Context, h *model.Graph, components [][]int, width int) (model.TrackLayout, []int) {
	a := trackAssigner{
		BagPartitioner: chordal.NewBagPartitioner(h), ctx: ctx, trackIDs: map[trackKey]int{},
		bagClasses: map[string]int{},
		trackIDOf:  make([]int, h.Order()), position: make([]int, h.Order()),
	}
	var layout model.TrackLayout
	var order []int
	trackIndexOf := map[int]int{}
	for _, component := range components {
		var sequence []int
		if width <= 2 {
			sequence = a.layOutWidthTwo(component)
		} else {
			sequence = a.layOutRecursively(component, width)
		}
		for _, v := range sequence {
			t := intern(trackIndexOf, a.trackIDOf[v])
			if t == len(layout) {
				layout = append(layout, nil)
			}
			layout[t] = append(layout[t], v)
		}
		order = append(order, sequence...)
	}
	return layout, order
}

// intern returns the id of key in ids. A new key gets the next id, starting from 0.
func intern[K comparable](ids map[K]int, key K) int {
	id, found := ids[key]
	if !found {
		id = len(ids)
		ids[key] = id
	}
	return id
}

func (a *trackAssigner) assignTrack(v, layer, bagClass, innerTrackID int) {
	a.trackIDOf[v] = 1 + intern(a.trackIDs, trackKey{layer % 3, bagClass, innerTrackID})
}

// layOutWidthTwo uses at most 3·2·3 tracks for width 2. Each bag is a tree, attached to a vertex or an edge of its
// parent bag. The anchor of that clique is its last vertex in the sequence. A vertex is only in the cliques anchored at
// itself and at its children; the parity of the anchor's depth distinguishes those, and bags of one parity follow the
// order of their anchors.
func (a *trackAssigner) layOutWidthTwo(component []int) []int {
	anchorOf := func(b *chordal.Bag) int {
		return slices.MaxFunc(b.Clique, func(u, v int) int { return a.position[u] - a.position[v] })
	}
	sequence := make([]int, 0, len(component))
	for depth, bags := range a.Partition(component) {
		slices.SortStableFunc(bags, func(b, c *chordal.Bag) int {
			return a.position[anchorOf(b)] - a.position[anchorOf(c)]
		})
		for _, b := range bags {
			parity := 0
			if depth > 0 {
				parity = a.DepthInBag(anchorOf(b)) % 2
			}
			for _, v := range b.Vertices {
				a.assignTrack(v, depth, parity, a.DepthInBag(v)%3)
				a.position[v], sequence = len(sequence), append(sequence, v)
			}
		}
	}
	return sequence
}

// layOutRecursively lays out each bag with width − 1, and lets bags share tracks if their parent cliques use the same
// tracks. Such cliques are in the same order on all those tracks, so the sum of their positions sorts them.
func (a *trackAssigner) layOutRecursively(vertices []int, width int) []int {
	if width == 0 || budget.Poll(a.ctx) != nil {
		a.trackIDOf[vertices[0]] = 0
		return vertices
	}
	type placedBag struct {
		*chordal.Bag
		index, layer, bagClass, positionSum int
	}
	var (
		placedBags []placedBag
		rank       []int // of the bags of the previous layer, in placement order
		sequence   = make([]int, 0, len(vertices))
	)
	for depth, bags := range a.Partition(vertices) {
		layer := make([]placedBag, len(bags))
		for i, b := range bags {
			layer[i] = placedBag{Bag: b, index: i, layer: depth}
			for _, v := range b.Clique {
				layer[i].positionSum += a.position[v]
			}
		}
		slices.SortFunc(layer, func(b, c placedBag) int {
			return cmp.Or(rank[b.Parent]-rank[c.Parent], b.positionSum-c.positionSum, b.index-c.index)
		})
		rank = make([]int, len(layer))
		for i, b := range layer {
			rank[b.index] = i
			for _, v := range a.layOutRecursively(b.Vertices, width-1) {
				a.position[v], sequence = len(sequence), append(sequence, v)
			}
			b.bagClass = a.classifyBag(b.Bag)
			placedBags = append(placedBags, b)
		}
	}
	// The inner track ids are needed until every child bag is classified, so they are replaced last.
	for _, b := range placedBags {
		for _, v := range b.Vertices {
			a.assignTrack(v, b.layer, b.bagClass, a.trackIDOf[v])
		}
	}
	return sequence
}

// classifyBag returns the id of the set of inner track ids on b's parent clique. For the root bag it uses b's own
// vertices.
func (a *trackAssigner) classifyBag(b *chordal.Bag) int {
	clique := b.Clique
	if len(clique) == 0 {
		clique = b.Vertices
	}
	trackIDs := make([]int, len(clique))
	for i, v := range clique {
		trackIDs[i] = a.trackIDOf[v]
	}
	slices.Sort(trackIDs)
	var key []byte
	for _, innerTrackID := range trackIDs {
		key = binary.AppendUvarint(key, uint64(innerTrackID))
	}
	return intern(a.bagClasses, string(key))
}

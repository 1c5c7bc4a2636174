package nauty

import (
	"math/bits"
	"slices"

	"grid3d/model"
)

// maxDenseOrder is the maximum vertex count for graph6 and digraph6, whose length is quadratic in it.
const maxDenseOrder = 400

// Encode returns g as a line of graph6, or of digraph6 if it has a directed edge; an undirected edge is then two arcs.
// Above maxDenseOrder vertices it returns sparse6, which has no directions.
func Encode(g *model.Graph) string {
	n := g.Order()
	var w sixBitWriter
	switch {
	case n > maxDenseOrder:
		w.writeOrder(":", n)
		w.writeSparseEdges(g)
	case slices.ContainsFunc(g.Edges(), func(e model.Edge) bool { return e.Direction != model.Undirected }):
		w.writeOrder("&", n)
		w.writeMatrix(n*n, g, func(e model.Edge) (int, int) {
			if e.Direction == model.Forward {
				return e.Source*n + e.Target, e.Source*n + e.Target
			}
			return e.Source*n + e.Target, e.Target*n + e.Source
		})
	default:
		w.writeOrder("", n)
		w.writeMatrix(n*(n-1)/2, g, func(e model.Edge) (int, int) {
			high := max(e.Source, e.Target)
			index := high*(high-1)/2 + e.Other(high)
			return index, index
		})
	}
	return string(w.text)
}

// sixBitWriter packs bits into the characters from '?' to '~'.
type sixBitWriter struct {
	text         []byte
	freeBitCount int // in the last character
}

func (w *sixBitWriter) writeBits(value, width int) {
	for i := width - 1; i >= 0; i-- {
		if w.freeBitCount == 0 {
			w.text, w.freeBitCount = append(w.text, '?'), 6
		}
		w.freeBitCount--
		w.text[len(w.text)-1] += byte(value>>i&1) << w.freeBitCount
	}
}

func (w *sixBitWriter) writeOrder(prefix string, n int) {
	width := 6
	if n > 258047 {
		prefix, width = prefix+"~~", 36
	} else if n > 62 {
		prefix, width = prefix+"~", 18
	}
	w.text = append(w.text, prefix...)
	w.writeBits(n, width)
}

// writeMatrix writes bitCount bits, and sets those that findBits returns for each edge of g.
func (w *sixBitWriter) writeMatrix(bitCount int, g *model.Graph, findBits func(model.Edge) (int, int)) {
	matrix := make([]byte, bitCount)
	for _, e := range g.Edges() {
		i, j := findBits(e)
		matrix[i], matrix[j] = 1, 1
	}
	for _, bit := range matrix {
		w.writeBits(int(bit), 1)
	}
}

// writeSparseEdges is the inverse of decodeSparseEdges. The padding is shorter than a pair above maxDenseOrder.
func (w *sixBitWriter) writeSparseEdges(g *model.Graph) {
	width, current := bits.Len(uint(g.Order()-1)), 0
	for v := range g.Order() {
		for _, u := range g.Neighbours(v) {
			if u > v {
				break
			}
			if v > current+1 {
				w.writeBits(1<<width|v, 1+width)
				current = v
			}
			w.writeBits((v-current)<<width|u, 1+width)
			current = v
		}
	}
	w.writeBits(-1, w.freeBitCount)
}

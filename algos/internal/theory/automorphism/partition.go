// Package automorphism computes the automorphism group of a graph without enumerating it, by McKay's
// individualisation-refinement method. Edge directions are ignored. A graph must have fewer than 2^20 vertices.
package automorphism

import (
	"cmp"
	"slices"

	"grid3d/internal/budget"
	"grid3d/model"
)

// Partition is an ordered equitable partition: any two vertices of a cell have equally many neighbours in each cell. A
// cell is identified by its start index in the vertex order. That index does not depend on the vertex labels, so an
// automorphism that maps the vertices individualised in one partition to those individualised in another maps each cell
// to the cell with the same index.
type Partition struct {
	graph  *model.Graph
	budget *budget.Budget
	twin   []int

	vertices, position []int32
	cellOf             []int32 // by vertex
	cellEnd            []int32 // by cell: the index after its last vertex
	splits             []int32 // undo log: the cells that have been split off, in order

	neighbourCount []int32
	queued         []bool
	queue          []int32
	touched        []uint64
	scratch        *Partition
}

// NewPartition returns the coarsest equitable partition of g that separates vertices of different colours. Its
// operations are charged to steps.
func NewPartition(g *model.Graph, colours []uint64, steps *budget.Budget) *Partition {
	p := allocatePartition(g, findTwins(g), steps)
	for v := range p.vertices {
		p.vertices[v] = int32(v)
	}
	slices.SortStableFunc(p.vertices, func(u, v int32) int { return cmp.Compare(colours[u], colours[v]) })
	start := int32(0)
	for i, v := range p.vertices {
		if colours[v] != colours[p.vertices[start]] {
			start = int32(i)
		}
		p.position[v], p.cellOf[v], p.cellEnd[start] = int32(i), start, int32(i+1)
		p.enqueue(start)
	}
	p.refine(0)
	return p
}

func allocatePartition(g *model.Graph, twin []int, steps *budget.Budget) *Partition {
	allocate := func() []int32 { return make([]int32, g.Order()) }
	return &Partition{
		graph: g, budget: steps, twin: twin, vertices: allocate(), position: allocate(), cellOf: allocate(),
		cellEnd: allocate(), neighbourCount: allocate(), queued: make([]bool, g.Order()),
	}
}

// Clone returns a copy of p whose operations are charged to steps.
func (p *Partition) Clone(steps *budget.Budget) *Partition {
	c := allocatePartition(p.graph, p.twin, steps)
	c.copyFrom(p)
	return c
}

func (p *Partition) copyFrom(q *Partition) {
	copy(p.vertices, q.vertices)
	copy(p.position, q.position)
	copy(p.cellOf, q.cellOf)
	copy(p.cellEnd, q.cellEnd)
	p.splits = p.splits[:0]
	p.budget.Spend(len(p.vertices) / 8)
}

// CellOf returns the index of the cell that contains v.
func (p *Partition) CellOf(v int) int { return int(p.cellOf[v]) }

// Members returns the vertices of cell in arbitrary order. The slice is valid until p changes. The index of the next
// cell is cell plus the length of the slice.
func (p *Partition) Members(cell int) []int32 { return p.vertices[cell:p.cellEnd[cell]] }

// Twin returns the smallest vertex u that has the same neighbours as v, not counting u and v.
func (p *Partition) Twin(v int) int { return p.twin[v] }

// Checkpoint returns an identifier of the current state, for Undo.
func (p *Partition) Checkpoint() int { return len(p.splits) }

// Undo restores the state at checkpoint.
func (p *Partition) Undo(checkpoint int) {
	for _, cell := range slices.Backward(p.splits[checkpoint:]) {
		parent := p.cellOf[p.vertices[cell-1]]
		p.cellEnd[parent] = p.cellEnd[cell]
		for _, v := range p.Members(int(cell)) {
			p.cellOf[v] = parent
		}
	}
	p.splits = p.splits[:checkpoint]
}

// Individualise moves v to a singleton cell and refines p. It returns the trace, a hash of the refinement steps that
// does not depend on the vertex labels.
func (p *Partition) Individualise(v int) uint64 {
	cell := p.cellOf[v]
	last := p.cellEnd[cell] - 1
	if last > cell {
		p.moveVertex(int32(v), last)
		p.splitAt(cell, last)
		p.enqueue(last)
	}
	return p.refine(MixHash(0, uint64(cell)))
}

// MixHash returns hash combined with value.
func MixHash(hash, value uint64) uint64 {
	hash = (hash + value + 1) * 0x9e3779b97f4a7c15
	hash = (hash ^ hash>>32) * 0xd6e8feb86659fd93
	return hash ^ hash>>32
}

func (p *Partition) moveVertex(v, to int32) {
	other, from := p.vertices[to], p.position[v]
	p.vertices[from], p.position[other], p.vertices[to], p.position[v] = other, from, v, to
}

func (p *Partition) splitAt(cell, position int32) {
	p.cellEnd[position], p.cellEnd[cell], p.splits = p.cellEnd[cell], position, append(p.splits, position)
	for _, v := range p.Members(int(position)) {
		p.cellOf[v] = position
	}
}

func (p *Partition) enqueue(cell int32) {
	if !p.queued[cell] {
		p.queued[cell], p.queue = true, append(p.queue, cell)
	}
}

// The sort key of a touched vertex packs its cell, its neighbour count and the vertex into fieldBits bits each.
const (
	fieldBits = 20
	fieldMask = 1<<fieldBits - 1
)

// refine splits cells by their vertices' neighbour counts in each queued cell, and returns the updated trace.
func (p *Partition) refine(trace uint64) uint64 {
	for ; len(p.queue) > 0; p.queue = p.queue[1:] {
		p.queued[p.queue[0]], p.touched = false, p.touched[:0]
		for _, v := range p.Members(int(p.queue[0])) {
			neighbours := p.graph.Neighbours(int(v))
			p.budget.Spend(1 + len(neighbours)/4)
			for _, w := range neighbours {
				if p.neighbourCount[w] == 0 {
					p.touched = append(p.touched, uint64(w))
				}
				p.neighbourCount[w]++
			}
		}
		for i, w := range p.touched {
			p.touched[i] = (uint64(p.cellOf[w])<<fieldBits|uint64(p.neighbourCount[w]))<<fieldBits | w
			p.neighbourCount[w] = 0
		}
		slices.Sort(p.touched)
		p.budget.Spend(3 + 3*len(p.touched))
		first := 0
		for i, key := range p.touched {
			trace = MixHash(trace, key>>fieldBits)
			if i+1 == len(p.touched) || p.touched[i+1]>>(2*fieldBits) != key>>(2*fieldBits) {
				p.splitCell(int32(key>>(2*fieldBits)), p.touched[first:i+1])
				first = i + 1
			}
		}
	}
	return trace
}

// splitCell moves the touched vertices to the end of cell, and splits it wherever the neighbour count changes.
func (p *Partition) splitCell(cell int32, touched []uint64) {
	end := p.cellEnd[cell]
	touchedStart := end - int32(len(touched))
	if touchedStart == cell && touched[0]>>fieldBits == touched[len(touched)-1]>>fieldBits {
		return
	}
	for i, key := range slices.Backward(touched) {
		position := touchedStart + int32(i)
		p.moveVertex(int32(key&fieldMask), position)
		if position > cell && (i == 0 || touched[i-1]>>fieldBits != key>>fieldBits) {
			p.splitAt(cell, position)
		}
	}
	// The counts in one fragment follow from those in the others and in the whole cell, so the largest fragment need
	// not be queued, unless the cell already is.
	largest := cell
	for fragment := cell; fragment < end && !p.queued[cell]; fragment = p.cellEnd[fragment] {
		if p.cellEnd[fragment]-fragment > p.cellEnd[largest]-largest {
			largest = fragment
		}
	}
	for fragment := cell; fragment < end; fragment = p.cellEnd[fragment] {
		if fragment != largest {
			p.enqueue(fragment)
		}
	}
}

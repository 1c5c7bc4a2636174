// Package model holds the data that every other package shares: simple graphs, drawings on the 3D integer grid,
// track layouts, and the steps and charts of lessons. All geometry is exact. Tracks run along z, and z is up.
package model

import (
	"slices"
	"sync"
)

// Direction is the orientation of an edge. Only upward drawings depend on it.
type Direction uint8

// The directions of an edge.
const (
	Undirected    Direction = iota
	Forward                 // from Source to Target
	Bidirectional           // two opposite arcs, merged into one edge
)

// Edge joins two vertices, given by index.
type Edge struct {
	Source, Target int
	Direction      Direction
}

// Other returns the end of e that is not v.
func (e Edge) Other(v int) int { return e.Source + e.Target - v }

// Graph is an immutable simple graph on the vertices 0..Order()−1. Create one with a Builder, NewGraph or FromGonum. It
// is safe for concurrent use. The slices that its methods return must not be modified.
type Graph struct {
	ids        []string
	labels     []string // nil when no vertex has a label
	attributes []Attribute
	edges      []Edge

	graphAttributes []Attribute
	edgeAttributes  func() []Attribute // lazy, since most results of WithEdges never need them; nil if there are none

	// The neighbours of v are neighbours[start[v]:start[v+1]], in increasing order.
	start      []int
	neighbours []int

	indexOnce sync.Once
	index     idTable
}

// Order returns the number of vertices.
func (g *Graph) Order() int { return len(g.ids) }

// Size returns the number of edges.
func (g *Graph) Size() int { return len(g.edges) }

// ID returns the unique identifier of vertex v.
func (g *Graph) ID(v int) string { return g.ids[v] }

// Label returns the label of vertex v in the input, or "".
func (g *Graph) Label(v int) string { return valueAt(g.labels, v) }

// Name returns the display name of vertex v: its label if it has one, and otherwise its id.
func (g *Graph) Name(v int) string {
	if label := g.Label(v); label != "" {
		return label
	}
	return g.ids[v]
}

// Index returns the index of the vertex with the given id.
func (g *Graph) Index(id string) (v int, ok bool) {
	g.indexOnce.Do(func() {
		for v, id := range g.ids {
			g.index.add(id, v)
		}
	})
	return g.index.find(g.ids, id)
}

// Edges returns the edges in order of first occurrence in the input.
func (g *Graph) Edges() []Edge { return g.edges }

// Neighbours returns the neighbours of v in increasing order, ignoring edge directions.
func (g *Graph) Neighbours(v int) []int { return g.neighbours[g.start[v]:g.start[v+1]:g.start[v+1]] }

// Degree returns the number of neighbours of v.
func (g *Graph) Degree(v int) int { return g.start[v+1] - g.start[v] }

// Adjacent reports whether an edge joins u and v, in O(log degree) time.
func (g *Graph) Adjacent(u, v int) bool {
	_, found := slices.BinarySearch(g.Neighbours(u), v)
	return found
}

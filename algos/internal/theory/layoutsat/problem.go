// Package layoutsat encodes track, stack and queue layouts as CNF formulas, and searches for the minimum number of
// tracks or pages with a SAT solver. An element is what a layout partitions: a vertex for tracks, and otherwise an
// edge. A part is a track or a page.
package layoutsat

import (
	"cmp"
	"fmt"
	"maps"
	"slices"

	"grid3d/algos/internal/theory/graphalg"
	"grid3d/model"
)

// Problem specifies a set of layouts.
type Problem struct {
	Graph       *model.Graph
	Kind        model.LayoutKind
	Constraints model.LayoutConstraints
}

// Validate returns an error if the kind is unknown, or a constraint has an index out of range.
func (p Problem) Validate() error {
	if p.Kind != model.TrackKind && p.Kind != model.StackKind && p.Kind != model.QueueKind {
		return fmt.Errorf("unknown layout kind %q; expected tracks, stacks or queues", p.Kind)
	}
	for _, pair := range p.Constraints.Before {
		if pair[0] == pair[1] || min(pair[0], pair[1]) < 0 || max(pair[0], pair[1]) >= p.Graph.Order() {
			return fmt.Errorf("the order constraint %v requires two distinct vertices of the graph", pair)
		}
	}
	for element, part := range p.fixedParts() {
		if element < 0 || element >= p.elementCount() || part < 0 || part > model.MaxPartIndex {
			return fmt.Errorf("the constraint of index %d to %s %d is out of range", element, p.partNoun(), part)
		}
	}
	return nil
}

func (p Problem) elementCount() int {
	if p.Kind == model.TrackKind {
		return p.Graph.Order()
	}
	return p.Graph.Size()
}

func (p Problem) partNoun() string {
	if p.Kind == model.TrackKind {
		return "track"
	}
	return "page"
}

// fixedParts returns the part that the constraints require, by element.
func (p Problem) fixedParts() map[int]int {
	if p.Kind == model.TrackKind {
		return p.Constraints.Tracks
	}
	return p.Constraints.Pages
}

// fixedPartCount returns the number of parts up to the last that a constraint names. The others are interchangeable.
func (p Problem) fixedPartCount() int {
	return model.OrderedLayout{PartOf: slices.Collect(maps.Values(p.fixedParts()))}.PartCount()
}

// markConstrainedVertices reports, by vertex, whether a constraint names it or one of its edges.
func (p Problem) markConstrainedVertices() []bool {
	isConstrained := make([]bool, p.Graph.Order())
	for _, pair := range p.Constraints.Before {
		isConstrained[pair[0]], isConstrained[pair[1]] = true, true
	}
	for element := range p.fixedParts() {
		if p.Kind == model.TrackKind {
			isConstrained[element] = true
		} else {
			e := p.Graph.Edges()[element]
			isConstrained[e.Source], isConstrained[e.Target] = true, true
		}
	}
	return isConstrained
}

// satisfiesConstraints reports whether l, a layout of the graph, satisfies the constraints.
func (p Problem) satisfiesConstraints(l model.OrderedLayout) bool {
	for element, part := range p.fixedParts() {
		if l.PartOf[element] != part {
			return false
		}
	}
	rank := graphalg.Ranks(l.Order)
	return !slices.ContainsFunc(p.Constraints.Before, func(pair [2]int) bool {
		u, v := pair[0], pair[1]
		return rank[u] > rank[v] && (p.Kind != model.TrackKind || l.PartOf[u] == l.PartOf[v])
	})
}

// isValidLayout checks l against the definition of the kind and the constraints, in O(m²) time. It shares no code with
// the encoding.
func (p Problem) isValidLayout(l model.OrderedLayout) bool {
	rank, edges := graphalg.Ranks(l.Order), slices.Clone(p.Graph.Edges())
	key := rank
	if p.Kind == model.TrackKind {
		key = l.PartOf
	}
	for i, e := range edges {
		if key[e.Source] == key[e.Target] {
			return false
		} else if key[e.Source] > key[e.Target] {
			e.Source, e.Target = e.Target, e.Source
		}
		edges[i] = e
		for j, f := range edges[:i] {
			// a is the edge with the earlier source.
			a, b := [2]int{rank[e.Source], rank[e.Target]}, [2]int{rank[f.Source], rank[f.Target]}
			if a[0] > b[0] {
				a, b = b, a
			}
			isOpposite, isConflict := cmp.Compare(a[0], b[0])*cmp.Compare(a[1], b[1]) < 0, false
			switch p.Kind {
			case model.TrackKind:
				isConflict = isOpposite && key[e.Source] == key[f.Source] && key[e.Target] == key[f.Target]
			case model.QueueKind:
				isConflict = isOpposite && l.PartOf[i] == l.PartOf[j]
			case model.StackKind:
				isConflict = a[0] < b[0] && b[0] < a[1] && a[1] < b[1] && l.PartOf[i] == l.PartOf[j]
			}
			if isConflict {
				return false
			}
		}
	}
	return p.satisfiesConstraints(l)
}

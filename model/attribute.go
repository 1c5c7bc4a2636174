package model

import (
	"math"
	"slices"
	"strconv"
)

// AttributeScope is the kind of element that an Attribute describes.
type AttributeScope uint8

// The scopes of attribute.
const (
	VertexScope AttributeScope = iota
	EdgeScope
	GraphScope
)

// AttributeScopes lists every AttributeScope.
var AttributeScopes = [...]AttributeScope{VertexScope, EdgeScope, GraphScope}

// String returns "vertex", "edge" or "graph".
func (s AttributeScope) String() string { return [...]string{"vertex", "edge", "graph"}[s] }

// Attribute is a named, typed column of data about the vertices, the edges or the graph, such as a club or a weight.
type Attribute struct {
	Name string
	// Values are indexed by vertex or by edge; an attribute of the graph has one. A missing value is "", or lies beyond
	// the end of the slice.
	Values []string
	Type   AttributeType
	// ReverseValues are indexed by edge, like Values. A Bidirectional edge has the value of its arc from Source to
	// Target in Values, and that of the opposite arc here.
	ReverseValues []string
}

// IsNumeric reports whether the type of a is integer or real.
func (a Attribute) IsNumeric() bool { return a.Type == IntegerAttribute || a.Type == RealAttribute }

// Number returns the value at index i as a number. It returns NaN if the value is missing, or if a is not numeric.
func (a Attribute) Number(i int) float64 {
	if a.IsNumeric() {
		if number, err := strconv.ParseFloat(a.Value(i), 64); err == nil {
			return number
		}
	}
	return math.NaN()
}

// Value returns the value at index i, or "".
func (a Attribute) Value(i int) string { return valueAt(a.Values, i) }

// ArcValue returns the value for the arc of an edge from Source to Target, or if isReverse is true, for the opposite
// arc of a Bidirectional edge.
func (a Attribute) ArcValue(edge int, isReverse bool) string {
	if isReverse {
		return valueAt(a.ReverseValues, edge)
	}
	return a.Value(edge)
}

// FindAttribute returns the index of the attribute with the given name, or -1.
func FindAttribute(attributes []Attribute, name string) int {
	return slices.IndexFunc(attributes, func(a Attribute) bool { return a.Name == name })
}

// MakeUniqueName returns name, followed by as many underscores as make it differ from the names of attributes.
func MakeUniqueName(attributes []Attribute, name string) string {
	for FindAttribute(attributes, name) >= 0 {
		name += "_"
	}
	return name
}

// SelectValues returns a copy of attributes whose value i is the value indices[i] of the original, or is missing if
// that index is None. It keeps attributes aligned when vertices or edges are deleted, inserted or reordered.
func SelectValues(attributes []Attribute, indices []int) []Attribute {
	selected := slices.Clone(attributes)
	for k, a := range attributes {
		var values, reverseValues []string
		for i, old := range slices.Backward(indices) { // in reverse, so that each column is allocated once
			if old != None {
				values = withValue(values, i, a.Value(old))
				reverseValues = withValue(reverseValues, i, a.ArcValue(old, true))
			}
		}
		selected[k].Values, selected[k].ReverseValues = values, reverseValues
	}
	return selected
}

func valueAt(values []string, v int) string {
	if v >= len(values) {
		return ""
	}
	return values[v]
}

// withValue sets values[v] and returns the slice. It extends the slice only for a non-empty value.
func withValue(values []string, v int, value string) []string {
	if v >= len(values) {
		if value == "" {
			return values
		}
		values = append(values, make([]string, v+1-len(values))...)
	}
	values[v] = value
	return values
}

// Attributes returns the attributes of the vertices, in order of first occurrence.
func (g *Graph) Attributes() []Attribute { return g.attributes }

// EdgeAttributes returns the attributes of the edges, which are indexed like Edges.
func (g *Graph) EdgeAttributes() []Attribute {
	if g.edgeAttributes == nil {
		return nil
	}
	return g.edgeAttributes()
}

// GraphAttributes returns the attributes of the graph itself. Each has one value, at index 0.
func (g *Graph) GraphAttributes() []Attribute { return g.graphAttributes }

// AttributesOf returns d.Attributes, d.EdgeAttributes or d.GraphAttributes.
func (d *Drawing) AttributesOf(scope AttributeScope) []Attribute {
	return [...][]Attribute{d.Attributes, d.EdgeAttributes, d.GraphAttributes}[scope]
}

// ShareAttributes gives d the attributes of g, whose vertices must have the same indices. The edges of d may differ
// from those of g in order and direction: see TransferEdgeAttributes.
func (d *Drawing) ShareAttributes(g *Graph) {
	d.Attributes, d.EdgeAttributes, d.GraphAttributes = g.attributes, g.EdgeAttributes(), g.graphAttributes
	isSameEdge := func(r Route, e Edge) bool { return r.Edge == e }
	if len(d.EdgeAttributes) > 0 && !slices.EqualFunc(d.Edges, g.edges, isSameEdge) {
		d.EdgeAttributes = TransferEdgeAttributes(d.EdgeAttributes, g.edges, d.EdgeList())
	}
}

// SetAttribute sets the value of the attribute name for vertex v. An empty value unsets it. Graph infers the type.
func (b *Builder) SetAttribute(v int, name, value string) { b.setValue(VertexScope, v, name, value) }

// SetEdgeAttribute is SetAttribute for an edge. Edges are indexed in the order of the calls to AddEdge.
func (b *Builder) SetEdgeAttribute(edge int, name, value string) {
	b.setValue(EdgeScope, edge, name, value)
}

// SetGraphAttribute is SetAttribute for the graph itself.
func (b *Builder) SetGraphAttribute(name, value string) { b.setValue(GraphScope, 0, name, value) }

func (b *Builder) setValue(scope AttributeScope, index int, name, value string) {
	columns := b.untypedAttributes[scope]
	if k := FindAttribute(columns, name); k >= 0 {
		columns[k].Values = withValue(columns[k].Values, index, value)
	} else if value != "" {
		b.untypedAttributes[scope] = append(columns, Attribute{Name: name, Values: withValue(nil, index, value)})
	}
}

// AddAttributes adds whole columns, which keep their types. Their names must be new in scope. Edges are indexed in the
// order of the calls to AddEdge. The graph shares the values and does not modify them.
func (b *Builder) AddAttributes(scope AttributeScope, attributes ...Attribute) {
	b.attributes[scope] = append(b.attributes[scope], attributes...)
}

func cloneAttributes(attributes []Attribute) []Attribute {
	attributes = slices.Clone(attributes)
	for i := range attributes {
		attributes[i].Values = slices.Clone(attributes[i].Values)
		attributes[i].ReverseValues = slices.Clone(attributes[i].ReverseValues)
	}
	return attributes
}

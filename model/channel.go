package model

import (
	"cmp"
	"slices"
	"strconv"
)

// Channel is a visual property that can show the values of an attribute.
type Channel uint8

// The channels.
const (
	VertexColour Channel = iota
	VertexSize
	EdgeColour
	EdgeWidth
	// ChannelCount is the number of channels; ranging over it yields each one.
	ChannelCount
)

// ElementKind returns the kind of element whose attributes c shows.
func (c Channel) ElementKind() ElementKind {
	if c == EdgeColour || c == EdgeWidth {
		return EdgeElement
	}
	return VertexElement
}

// IsQuantitative reports whether c is a size, which needs an attribute that has [Attribute.ParseQuantities].
func (c Channel) IsQuantitative() bool { return c == VertexSize || c == EdgeWidth }

func (v *View) attributeField(c Channel) *string {
	return [...]*string{&v.ColourAttribute, &v.SizeAttribute, &v.EdgeColourAttribute, &v.EdgeWidthAttribute}[c]
}

// AttributeName returns the name of the attribute that channel c shows, or "".
func (v View) AttributeName(c Channel) string { return *v.attributeField(c) }

// SetAttributeName makes channel c show the named attribute, or none if name is "". A change clears the channel's
// legend title, which describes the previous attribute.
func (v *View) SetAttributeName(c Channel, name string) {
	if name != v.AttributeName(c) {
		*v.attributeField(c), v.LegendTitles[c] = name, ""
	}
}

// CountElements returns the number of edges of d if kind is EdgeElement, and otherwise the number of vertices.
func (d *Drawing) CountElements(kind ElementKind) int {
	if kind == EdgeElement {
		return len(d.Edges)
	}
	return len(d.Vertices)
}

func (d *Drawing) attributesOf(kind ElementKind) []Attribute {
	if kind == EdgeElement {
		return d.EdgeAttributes
	}
	return d.Attributes
}

// ListAttributeNames returns the names of the attributes of the edges, or else of the vertices, with Degree first
// and Community included.
func (d *Drawing) ListAttributeNames(kind ElementKind) (names []string) {
	if kind != EdgeElement {
		names = []string{Degree}
	}
	for _, a := range d.attributesOf(kind) {
		if a.Name != "" && !slices.Contains(names, a.Name) {
			names = append(names, a.Name)
		}
	}
	if kind != EdgeElement && !slices.Contains(names, Community) {
		names = append(names, Community)
	}
	return names
}

// LookupAttribute returns the attribute with one of the names of [Drawing.ListAttributeNames]. It finds no
// Community while [Drawing.LacksCommunities].
func (d *Drawing) LookupAttribute(kind ElementKind, name string) (a Attribute, ok bool) {
	attributes := d.attributesOf(kind)
	if i := FindAttribute(attributes, name); i >= 0 && name != "" {
		return attributes[i], true
	}
	if kind != EdgeElement && name == Community && d.Communities != nil {
		return newCommunityAttribute(d.Communities), true
	}
	if kind == EdgeElement || name != Degree {
		return Attribute{}, false
	}
	degrees := make([]int, len(d.Vertices))
	for i := range d.Edges {
		degrees[d.Edges[i].Source]++
		degrees[d.Edges[i].Target]++
	}
	a = Attribute{Name: Degree, Type: IntegerAttribute, Values: make([]string, len(degrees))}
	for v, degree := range degrees {
		a.Values[v] = strconv.Itoa(degree)
	}
	return a, true
}

// MergeArcs returns a with one value for each Bidirectional edge: the larger of its arcs' numbers, or else the value
// from Source to Target unless that is missing.
func (a Attribute) MergeArcs() Attribute {
	if len(a.ReverseValues) == 0 {
		return a
	}
	count := max(len(a.Values), len(a.ReverseValues))
	arcs := a.concatenateArcs(count)
	quantities, err := arcs.ParseQuantities(2 * count)
	a.Values, a.ReverseValues = arcs.Values[:count], nil
	for i, reverse := range arcs.Values[count:] {
		if a.Values[i] == "" || err == nil && cmp.Less(quantities.Numbers[i], quantities.Numbers[count+i]) {
			a.Values[i] = reverse
		}
	}
	return a
}

// concatenateArcs returns a copy of a in which the reverse value of each edge i below count is at index count+i.
func (a Attribute) concatenateArcs(count int) Attribute {
	values := make([]string, 2*count)
	copy(values[:count], a.Values)
	copy(values[count:], a.ReverseValues)
	return Attribute{Name: a.Name, Type: a.Type, Values: values}
}

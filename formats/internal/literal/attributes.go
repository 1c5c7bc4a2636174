package literal

import (
	"slices"
	"strconv"

	"grid3d/formats/internal/builder"
	"grid3d/model"
)

// toAttribute returns v as a value of the attribute name. A null, or a value that is not a scalar, has no Text.
func (v value) toAttribute(name string) builder.TypedValue {
	switch {
	case v.isNull() || !v.isScalar():
		return builder.TypedValue{Name: name}
	case v.kind == kindString:
		return builder.TypedValue{Name: name, Text: v.text}
	}
	return builder.ParseUnquotedValue(name, v.text)
}

// convertEdgeData returns the attributes that data gives an edge: the members of a dictionary, a Mathematica rule such
// as EdgeWeight -> 2, a list of such rules, or a weight or label.
func convertEdgeData(data value) (attributes []builder.TypedValue) {
	switch {
	case data.isScalar():
		return []builder.TypedValue{builder.NameEdgeValue(data.toAttribute(""))}
	case data.kind == kindEntry:
		return []builder.TypedValue{data.items[1].toAttribute(data.items[0].formatID())}
	case data.kind == kindArrow:
		if name := data.items[0]; name.kind == kindString {
			return []builder.TypedValue{data.items[1].toAttribute(name.text)}
		}
		return []builder.TypedValue{data.items[1].toAttribute(edgeOptionNames[data.items[0].text])}
	}
	for _, item := range data.items {
		if item.kind == kindEntry || item.kind == kindArrow {
			attributes = append(attributes, convertEdgeData(item)...)
		}
	}
	return attributes
}

// convertEdgeItems returns the attributes in the items of an edge other than its endpoints from and to. The first
// scalar is a weight or label, or NetworkX's key if a dictionary follows it; later ones are named by their position.
func convertEdgeItems(items []value, from, to value) (attributes []builder.TypedValue) {
	hasScalar := false
	for i, item := range items {
		switch {
		case item.withoutKey().offset == from.offset || item.withoutKey().offset == to.offset:
		case !item.isScalar():
			attributes = append(attributes, convertEdgeData(item)...)
		case hasScalar:
			attributes = append(attributes, item.toAttribute("column"+strconv.Itoa(i+1)))
		case i+1 < len(items) && items[i+1].isDictionary():
			attributes, hasScalar = append(attributes, item.toAttribute("key")), true
		default:
			attributes, hasScalar = append(attributes, convertEdgeData(item)...), true
		}
	}
	return attributes
}

// setEdgeAttributes gives attributes to the edge that was added last.
func (r *reader) setEdgeAttributes(attributes ...builder.TypedValue) {
	r.SetTypedValues(model.EdgeScope, r.LastEdgeIndex(), attributes...)
}

// These map the options of Mathematica's Graph that are data, not styling, to attribute names.
var (
	edgeOptionNames = map[string]string{
		"EdgeWeight": model.WeightAttribute, "EdgeCapacity": "capacity", "EdgeCost": "cost", "EdgeLabels": "label",
	}
	vertexOptionNames = map[string]string{"VertexWeight": "weight", "VertexCapacity": "capacity"}
)

// listOptions returns the Mathematica options among arguments, including those in lists.
func listOptions(arguments []value) (options []value) {
	for _, argument := range arguments {
		if isOption(argument) {
			options = append(options, argument)
		} else if argument.isSequence() && allMatch(argument.items, isOption) {
			options = append(options, argument.items...)
		}
	}
	return options
}

// applyOption sets the attribute that option lists, either in the order of the edges or vertices, or as rules.
func (r *reader) applyOption(option value) {
	key, values := option.items[0].text, option.items[1]
	scope, name, count := model.EdgeScope, edgeOptionNames[key], r.Builder.Size()
	if name == "" {
		scope, name, count = model.VertexScope, vertexOptionNames[key], r.Builder.Order()
	}
	if name == "" || !values.isSequence() {
		return
	}
	isPositional := !slices.ContainsFunc(values.items, func(v value) bool { return v.kind == kindArrow })
	if isPositional && len(values.items) != count && key != "EdgeLabels" {
		r.Failf(option.offset, "%s has %d values for %d %s", key, len(values.items), count,
			[...]string{"vertices", "edges"}[scope])
	}
	for index, item := range values.items {
		ok := isPositional && len(values.items) == count
		if item.kind == kindArrow {
			index, ok = r.findElement(scope, item.items[0])
			item = item.items[1]
		}
		if ok {
			r.SetTypedValues(scope, index, item.toAttribute(name))
		} else if item.kind != kindCall && key != "EdgeLabels" {
			r.Failf(item.offset, "this value of %s is for no %s of the graph", key, scope)
		}
	}
}

// findElement returns the index of the vertex or edge v.
func (r *reader) findElement(scope model.AttributeScope, v value) (index int, ok bool) {
	if v.kind == kindTuple && len(v.items) == 1 { // parentheses
		v = v.items[0]
	}
	if scope == model.VertexScope {
		return r.Builder.Find(v.formatID())
	}
	if v.kind != kindArrow {
		return 0, false
	}
	from, hasFrom := r.Builder.Find(v.items[0].formatID())
	to, hasTo := r.Builder.Find(v.items[1].formatID())
	index, ok = r.edgeIndices[[2]int{from, to}]
	if !ok && arrowDirections[v.text] == model.Undirected {
		index, ok = r.edgeIndices[[2]int{to, from}]
	}
	return index, ok && hasFrom && hasTo
}

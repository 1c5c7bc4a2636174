package nodelink

import (
	"cmp"
	"maps"
	"slices"

	"grid3d/formats/internal/builder"
	"grid3d/formats/internal/scan"
	"grid3d/model"
)

// readValue reads the value of the attribute name, with its JSON type. A list, an object or null has no Text.
func (r *reader) readValue(name string) builder.TypedValue {
	first, start := r.Peek(), r.Offset
	if first == '"' {
		return builder.TypedValue{Name: name, Text: r.ReadString()}
	}
	r.SkipValue()
	if first == '[' || first == '{' || first == 'n' {
		return builder.TypedValue{Name: name}
	}
	return builder.ParseUnquotedValue(name, r.Text[start:r.Offset])
}

// readGraphAttributes keeps the scalar members of the graph's object, and those under its graphDataKeys.
func (r *reader) readGraphAttributes() {
	for _, members := range slices.Backward(r.scopes) { // an inner value overrides an outer one
		_, isCytoscapeState := members["elements"] // with the zoom and the like
		for _, key := range sortKeysByOffset(members) {
			switch {
			case slices.Contains(graphDataKeys, key) && r.seekGraphData(members, key):
				r.readGraphData()
			case isCytoscapeState, key == "directed", key == "multigraph", builder.IsVertexCountKey(key):
			case r.SeekMember(members, key) && r.Peek() != '[' && r.Peek() != '{':
				r.graph.SetTypedValues(model.GraphScope, 0, r.readValue(key))
			}
		}
	}
}

// readGraphData reads attributes of the graph from an object, or from NetworkX's list of [name, value] pairs.
func (r *reader) readGraphData() {
	switch r.Peek() {
	case '{':
		for name := range r.Keys() {
			if value := r.readValue(name); name != "directed" {
				r.graph.SetTypedValues(model.GraphScope, 0, value)
			}
		}
	case '[':
		for range r.Items() {
			if r.Peek() != '[' {
				r.SkipValue()
				continue
			}
			var pair []builder.TypedValue
			for range r.Items() {
				pair = append(pair, r.readValue(""))
			}
			if len(pair) == 2 {
				pair[1].Name = pair[0].Text
				r.graph.SetTypedValues(model.GraphScope, 0, pair[1])
			}
		}
	}
}

func sortKeysByOffset(members scan.JSONMembers) []string {
	return slices.SortedFunc(maps.Keys(members), func(a, b string) int { return cmp.Compare(members[a], members[b]) })
}

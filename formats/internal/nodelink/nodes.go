package nodelink

import (
	"bytes"
	"cmp"
	"encoding/json"
	"slices"
	"strconv"
	"strings"

	"grid3d/formats/internal/builder"
	"grid3d/formats/internal/number"
	"grid3d/model"
)

// styleKeys are the node members that D3, Cytoscape.js and vis.js use only for rendering.
var styleKeys = strings.Fields(
	"index vx vy vz fx fy fz px py fixed selected selectable locked grabbable pannable removed shape image font")

// jsonNode is a parsed node object.
type jsonNode struct {
	id, label, name string
	value           reference // the node in NetworkX, which its Cytoscape export uses for the endpoints of links
	position        [3]string // Cytoscape.js's, which overrides an x and y in the data
	attributes      []builder.TypedValue
}

// reference is a value that identifies a node.
type reference struct {
	text     string
	isNumber bool
}

// isReferenceNext reports whether readReference accepts the next value.
func (r *reader) isReferenceNext() bool {
	return strings.IndexByte(`"[tf`, r.Peek()) >= 0 || r.IsNumberNext() && !strings.HasPrefix(r.Text[r.Offset:], "-I")
}

// readReference reads a string, a number, a Boolean, or a list, which is how NetworkX writes the vertex (0, 1) of a
// grid.
func (r *reader) readReference() reference {
	switch start := r.TokenOffset(); r.Peek() {
	case '[':
		r.SkipValue()
		var compact bytes.Buffer
		if json.Compact(&compact, []byte(r.Text[start:r.Offset])) != nil { // it contains NaN or Infinity
			return reference{text: r.Text[start:r.Offset]}
		}
		return reference{text: compact.String()}
	case 't', 'f':
		return reference{text: r.ReadScalar()}
	}
	isNumber := r.IsNumberNext()
	return reference{r.ReadName(), isNumber}
}

// readNodes reads a list of nodes, or an object that maps ids to nodes.
func (r *reader) readNodes() {
	if r.Peek() == '{' {
		for id := range r.Keys() {
			r.readNode(id)
		}
		return
	}
	for range r.Items() {
		r.readNode("")
	}
}

func (r *reader) readNode(key string) {
	start, node := r.TokenOffset(), jsonNode{}
	if r.Peek() == '{' {
		r.readNodeMembers(&node, true)
	} else {
		node.id = r.readReference().text
	}
	id := cmp.Or(key, node.id)
	r.nodes.hasNumericIDs = r.nodes.hasNumericIDs || number.IsNumeric(id)
	if id == "" {
		// Names need not be unique, unless the links use them.
		id = node.name
		if _, exists := r.graph.Builder.Find(id); exists || id == "" {
			id = strconv.Itoa(len(r.nodes.ids))
		}
	}
	v := r.graph.DeclareVertex(start, id)
	r.graph.SetLabel(v, cmp.Or(node.label, node.name))
	r.graph.SetTypedValues(model.VertexScope, v, node.attributes...)
	r.graph.SetCoordinates(v, node.position)
	if node.label != "" && node.name != id {
		r.graph.SetTypedValues(model.VertexScope, v, builder.TypedValue{Name: "name", Text: node.name})
	}
	r.nodes.add(id, node)
}

func (r *reader) readNodeMembers(node *jsonNode, isTopLevel bool) {
	for key := range r.Keys() {
		if start := r.TokenOffset(); key == "value" && !isTopLevel && r.isReferenceNext() {
			node.value = r.readReference()
			r.Offset = start
		}
		switch {
		case key == "id" && (isTopLevel || node.id == ""), key == "key" && node.id == "":
			node.id = r.readReference().text
		case key == "label":
			node.label = r.ReadScalar()
		case key == "name":
			node.name = r.ReadScalar()
		case key == "position" && isTopLevel && r.Peek() == '{':
			node.position = r.readPoint()
		case slices.Contains(nestedKeys, key) && isTopLevel && r.Peek() == '{':
			r.readNodeMembers(node, false)
		case key == "group" && r.AcceptLiteral(`"nodes"`): // Cytoscape.js's marker for a node
		case slices.Contains(styleKeys, key):
			r.SkipValue()
		default:
			node.attributes = append(node.attributes, r.readValue(key))
		}
	}
}

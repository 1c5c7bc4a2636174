package drawing

import (
	"math"
	"strconv"
	"strings"

	"grid3d/formats/internal/builder"
	"grid3d/formats/internal/number"
	"grid3d/formats/internal/scan"
	"grid3d/model"
)

// The keys for attributes. The reader ignores a value of the wrong JSON type under any of them, because a hand-written
// file may use the key for its own data.
const (
	attributesKey        = "attributes" // in a vertex or an edge, the values; at the top level, the vertices' names
	reverseAttributesKey = "reverse_attributes"
	edgeNamesKey         = "edge_attributes"
	graphAttributesKey   = "graph_attributes"
	attributeTypesKey    = "attribute_types"
)

// nameListKeys are the keys of the lists that give the order of the attributes, by scope.
var nameListKeys = map[model.AttributeScope]string{model.VertexScope: attributesKey, model.EdgeScope: edgeNamesKey}

// readAttributeHeader reads the order and the types of the attributes, and the attributes of the graph.
func (r *reader) readAttributeHeader(g *builder.Graph, members scan.JSONMembers) {
	for scope, key := range nameListKeys {
		if r.SeekMember(members, key) && r.Peek() == '[' {
			for range r.Items() {
				if r.Peek() == '"' {
					g.FindOrAddColumn(scope, r.ReadString())
				} else {
					r.SkipValue()
				}
			}
		}
	}
	if r.SeekMember(members, graphAttributesKey) {
		r.readAttributeValues(g, model.GraphScope, 0, (*builder.Column).Set)
	}
}

// readAttributeTypes declares the types of the attributes that have been read.
func (r *reader) readAttributeTypes(g *builder.Graph, members scan.JSONMembers) {
	if !r.SeekMember(members, attributeTypesKey) || r.Peek() != '{' {
		return
	}
	scopes := r.IndexMembers()
	for _, scope := range model.AttributeScopes {
		if r.SeekMember(scopes, scope.String()) && r.Peek() == '{' {
			for name := range r.Keys() {
				g.DeclareTypeName(scope, name, r.ReadScalar())
			}
		}
	}
}

// readAttributeValues reads an object of names and values, and stores each with set. A string declares no type, because
// a file without attributeTypesKey may have numbers in strings.
func (r *reader) readAttributeValues(
	g *builder.Graph, scope model.AttributeScope, index int, set func(*builder.Column, int, string),
) {
	if r.Peek() != '{' {
		r.SkipValue()
		return
	}
	for name := range r.Keys() {
		if isString, value := r.Peek() == '"', r.ReadScalar(); value != "" {
			col := g.FindOrAddColumn(scope, name)
			if set(col, index, value); !isString {
				col.DeclareTypeOf(builder.ParseUnquotedValue(name, value))
			}
		}
	}
}

// copyAttributes gives d the attributes that g has accumulated.
func copyAttributes(d *model.Drawing, g *builder.Graph) {
	d.Attributes, d.EdgeAttributes = g.AttributesOf(model.VertexScope), g.AttributesOf(model.EdgeScope)
	d.GraphAttributes = g.AttributesOf(model.GraphScope)
}

// writeAttributeHeader writes the order and the types of the attributes of d, and the attributes of its graph.
func (w *jsonWriter) writeAttributeHeader(d *model.Drawing) {
	var usedScopes []model.AttributeScope
	for _, scope := range model.AttributeScopes {
		attributes := d.AttributesOf(scope)
		if len(attributes) == 0 {
			continue
		}
		usedScopes = append(usedScopes, scope)
		if key, ok := nameListKeys[scope]; ok {
			w.beginMember(key).writeInline("[]", len(attributes), func(i int) { w.writeString(attributes[i].Name) })
		} else {
			w.writeAttributeValues(",\n  \""+graphAttributesKey+`": {`, attributes, 0, false)
		}
	}
	if usedScopes != nil {
		w.beginMember(attributeTypesKey).writeInline("{}", len(usedScopes), func(i int) {
			attributes := d.AttributesOf(usedScopes[i])
			w.writeString(usedScopes[i].String()).writeRaw(": ").writeInline("{}", len(attributes), func(k int) {
				w.writeString(attributes[k].Name).writeRaw(": ").writeString(attributes[k].Type.String())
			})
		})
	}
}

// writeElementAttributes appends the attributes of the vertex or edge with the given index to its object.
func (w *jsonWriter) writeElementAttributes(attributes []model.Attribute, index int, hasReverseArc bool) {
	w.writeAttributeValues(`, "`+attributesKey+`": {`, attributes, index, false)
	if hasReverseArc {
		w.writeAttributeValues(`, "`+reverseAttributesKey+`": {`, attributes, index, true)
	}
}

// writeAttributeValues writes opening, the values at index and a closing brace, unless all those values are missing.
func (w *jsonWriter) writeAttributeValues(opening string, attributes []model.Attribute, index int, isReverse bool) {
	separator := opening
	for i := range attributes {
		a := &attributes[i]
		if value := a.ArcValue(index, isReverse); value != "" {
			w.writeRaw(separator).writeString(a.Name).writeRaw(": ").writeTypedValue(a.Type, value)
			separator = ", "
		}
	}
	if separator != opening {
		w.writeRaw("}")
	}
}

// writeTypedValue writes value as a JSON literal of type t. An infinity is a string, because JSON has no such number.
func (w *jsonWriter) writeTypedValue(t model.AttributeType, value string) {
	isLiteral := t == model.BooleanAttribute && (value == "true" || value == "false")
	if t == model.IntegerAttribute || t == model.RealAttribute {
		if isLiteral = isJSONNumber(value); !isLiteral {
			value = FormatReal(value)
			isLiteral = isJSONNumber(value)
		}
	}
	if isLiteral {
		w.writeRaw(value)
	} else {
		w.writeString(value)
	}
}

// FormatReal returns a value of a real attribute in a notation that JSON, Python, Java and C all parse, which is its
// own if possible. An infinity is Infinity or -Infinity.
func FormatReal(value string) string {
	if isJSONNumber(value) {
		return value
	}
	switch parsed, err := strconv.ParseFloat(value, 64); {
	case err != nil:
		return value
	case math.IsInf(parsed, 1):
		return "Infinity"
	case math.IsInf(parsed, -1):
		return "-Infinity"
	default:
		return strconv.FormatFloat(parsed, 'g', -1, 64)
	}
}

// isJSONNumber reports whether text follows JSON's grammar for a number.
func isJSONNumber(text string) bool {
	skipDigits := func() bool {
		count := 0
		for count < len(text) && number.IsDigit(text[count]) {
			count++
		}
		text = text[count:]
		return count > 0
	}
	skipOneOf := func(characters string) bool {
		found := text != "" && strings.IndexByte(characters, text[0]) >= 0
		if found {
			text = text[1:]
		}
		return found
	}
	skipOneOf("-")
	if !skipOneOf("0") && !skipDigits() || skipOneOf(".") && !skipDigits() {
		return false
	}
	if skipOneOf("eE") {
		skipOneOf("+-")
		return skipDigits() && text == ""
	}
	return text == ""
}

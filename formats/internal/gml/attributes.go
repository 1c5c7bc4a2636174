package gml

import (
	"fmt"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"grid3d/formats/internal/builder"
	"grid3d/model"
)

// The keys of the lists in the graph's extensionKey list that give the name and the type of each attribute, by scope.
var (
	nameListKeys = [...]string{"attributes", "edgeAttributes", "graphAttributes"}
	typeListKeys = [...]string{"attributeTypes", "edgeAttributeTypes", "graphAttributeTypes"}
)

// attribute is a key that is not part of GML's structure, with its scalar value.
type attribute struct {
	key, value string
	isQuoted   bool
}

// readAttribute reads the scalar value of the last key.
func (r *reader) readAttribute() attribute {
	return attribute{key: r.rawKey, isQuoted: r.peek() == '"', value: r.readScalar()}
}

// setAttribute stores a on the element with the given index. The syntax of the value declares its type, unless Write
// listed the key.
func (r *reader) setAttribute(scope model.AttributeScope, index int, a attribute) {
	if name, ok := r.attributeNames[scope][a.key]; ok {
		r.graph.FindOrAddColumn(scope, name).Set(index, a.value)
		return
	}
	r.graph.SetScopedAttribute(scope, index, a.key, a.value)
	value := builder.TypedValue{Text: a.value}
	if !a.isQuoted {
		value = builder.ParseUnquotedValue(a.key, a.value)
	}
	r.graph.FindColumn(scope, a.key).DeclareTypeOf(value)
}

// readAttributeList reads the list called key if it is one of nameListKeys or typeListKeys, and otherwise skips it.
func (r *reader) readAttributeList(key string) {
	for _, scope := range model.AttributeScopes {
		switch {
		case strings.EqualFold(key, nameListKeys[scope]):
			r.attributeNames[scope] = map[string]string{}
			for range r.listKeys() {
				a := r.readAttribute()
				r.attributeNames[scope][a.key] = a.value
				r.graph.FindOrAddColumn(scope, a.value)
			}
			return
		case strings.EqualFold(key, typeListKeys[scope]):
			for range r.listKeys() {
				a := r.readAttribute()
				r.graph.DeclareTypeName(scope, r.attributeNames[scope][a.key], a.value)
			}
			return
		}
	}
	r.skipValue()
}

// writeAttributeLists writes the name and the type of each attribute under its key.
func (w writer) writeAttributeLists() {
	for _, scope := range model.AttributeScopes {
		attributes := w.drawing.AttributesOf(scope)
		writeList := func(listKey string, getText func(model.Attribute) string) {
			fmt.Fprintf(w, "    %s [\n", listKey)
			for i, a := range attributes {
				fmt.Fprintf(w, "      %s %s\n", w.keys[scope][i], quoteString(getText(a)))
			}
			fmt.Fprint(w, "    ]\n")
		}
		if len(attributes) > 0 {
			writeList(nameListKeys[scope], func(a model.Attribute) string { return a.Name })
			writeList(typeListKeys[scope], func(a model.Attribute) string { return a.Type.String() })
		}
	}
}

func (w writer) writeAttributes(indent string, scope model.AttributeScope, index int, isReverse bool) {
	for i, a := range w.drawing.AttributesOf(scope) {
		if value := a.ArcValue(index, isReverse); value != "" {
			fmt.Fprintf(w, "%s%s %s\n", indent, w.keys[scope][i], formatValue(a.Type, value))
		}
	}
}

// formatValue returns value as a GML literal. GML has no Booleans, so those are 1 and 0.
func formatValue(t model.AttributeType, value string) string {
	switch t {
	case model.BooleanAttribute:
		return formatBool(value == "true")
	case model.IntegerAttribute:
		return value
	case model.RealAttribute:
		return formatReal(value)
	}
	return quoteString(value)
}

func formatBool(value bool) string {
	if value {
		return "1"
	}
	return "0"
}

// formatReal returns value with a decimal point, which marks a real, and without an exponent, of which gml2gv reads
// only one digit. An infinity is written as NetworkX and igraph read it.
func formatReal(value string) string {
	parsed, _ := strconv.ParseFloat(value, 64)
	if math.IsInf(parsed, 0) {
		return strings.ToUpper(strconv.FormatFloat(parsed, 'f', -1, 64))
	}
	if strings.ContainsAny(value, "eE+") {
		value = strconv.FormatFloat(parsed, 'f', -1, 64)
	}
	if !strings.Contains(value, ".") {
		value += ".0"
	}
	return value
}

var (
	invalidKeyChars = regexp.MustCompile(`^[^A-Za-z]+|[^A-Za-z0-9_]`)
	// reservedKeys are the keys that grid3d or other tools interpret, or that gml2gv's grammar restricts.
	reservedKeys = strings.Fields(
		"id hierarchic x y z w h graphics labelgraphics edgeanchor isgroup gid template node edge graph " +
			"source target directed multigraph line point width outlinewidth fontsize inf nan self " + extensionKey)
	// textOnlyKeys are the keys for which gml2gv accepts only a string.
	textOnlyKeys = strings.Fields("label type text color fill style outline outlinestyle fontname")
)

// assignAttributeKeys returns a distinct key for each attribute of scope, as close to its name as GML allows. A name
// that is a valid key has priority over one that had to be changed.
func assignAttributeKeys(scope model.AttributeScope, attributes []model.Attribute) []string {
	keys, usedKeys := make([]string, len(attributes)), slices.Clone(reservedKeys)
	if scope == model.VertexScope {
		usedKeys = append(usedKeys, "label")
	}
	tryKey := func(i int, key string) bool {
		lower := strings.ToLower(key)
		if slices.Contains(usedKeys, lower) ||
			attributes[i].Type != model.TextAttribute && slices.Contains(textOnlyKeys, lower) {
			return false
		}
		keys[i], usedKeys = key, append(usedKeys, lower)
		return true
	}
	for i, a := range attributes {
		if a.Name != "" && !invalidKeyChars.MatchString(a.Name) {
			tryKey(i, a.Name)
		}
	}
	for i, a := range attributes {
		stem := invalidKeyChars.ReplaceAllString(a.Name, "")
		if stem == "" {
			stem = "attribute"
		}
		for n, key := 2, stem; keys[i] == "" && !tryKey(i, key); n++ {
			key = stem + strconv.Itoa(n)
		}
	}
	return keys
}

package graphml

import (
	"cmp"
	"slices"
	"strings"

	"grid3d/formats/internal/builder"
	"grid3d/formats/internal/drawing"
	"grid3d/formats/internal/scan"
	"grid3d/model"
)

// dataKey is a <key> declaration, which defines the meaning of a <data> element.
type dataKey struct {
	title        string // the name as written
	name         string // in lower case
	typeName     string
	defaultValue string
	isStyling    bool
}

// domains are the values of a key's "for", by scope.
var domains = [...]string{model.VertexScope: "node", model.EdgeScope: "edge", model.GraphScope: "graph"}

// The keys that mark an edge of a directed graph as undirected, or as the second of two opposite arcs.
const (
	undirectedKey = "undirected"
	reverseArcKey = "reverse_arc"
)

// reservedNames are the key names with a fixed meaning in a drawing, by scope. NetworkX fails on a node key named self.
var reservedNames = [...][]string{
	model.VertexScope: {"", "id", "label", "name", "x", "y", "z", "to", "track", "level", "self", drawing.Format},
	model.EdgeScope:   {"", "bends", "ends", "class", "both_ways", undirectedKey, reverseArcKey, drawing.Format},
	model.GraphScope:  {"", drawing.Format},
}

// isReservedTitle reports whether title, without trailing underscores, is escapeKey or one of reservedNames. An
// attribute with such a name is written with an extra "_".
func isReservedTitle(scope model.AttributeScope, title string) bool {
	name := strings.ToLower(strings.TrimSpace(strings.TrimRight(title, "_")))
	return slices.Contains(reservedNames[scope], name) || name == escapeKey
}

func escapeAttributeName(scope model.AttributeScope, attribute string) string {
	if isReservedTitle(scope, attribute) {
		return attribute + "_"
	}
	return attribute
}

func unescapeAttributeName(scope model.AttributeScope, title string) string {
	if strings.HasSuffix(title, "_") && isReservedTitle(scope, title) {
		return title[:len(title)-1]
	}
	return title
}

// isDrawingData reports whether k holds a part of the drawing that Write stored.
func (k *dataKey) isDrawingData(scope model.AttributeScope) bool {
	return k.name != "self" && slices.Contains(reservedNames[scope], k.name)
}

func newDataKey(title string) *dataKey {
	return &dataKey{title: title, name: strings.ToLower(strings.TrimSpace(title))}
}

func (r *reader) declareKey(e scan.XMLElement) {
	k := newDataKey(r.unescapeText(e.Attr("attr.name")))
	if k.name == "" {
		k = newDataKey(e.Attr("id"))
	}
	k.typeName = e.KeywordAttr("attr.type")
	k.isStyling = e.Attr("yfiles.type") != "" || e.HasAttrFromDomain("yworks.com")
	_, k.defaultValue = r.ReadContent("default")
	r.keys[e.Attr("id")] = k
	r.isDrawing = r.isDrawing || k.name == drawing.Format
	r.hasGuessedTypes = r.hasGuessedTypes || r.isDrawing && k.name == "both_ways"
	r.isEscaped = r.isEscaped || k.name == escapeKey
	for _, scope := range model.AttributeScopes {
		if domain := e.KeywordAttr("for"); domain == domains[scope] || domain == "all" ||
			domain == "" && scope == model.VertexScope {
			r.keysByScope[scope] = append(r.keysByScope[scope], k)
			if k.name == "z" && scope == model.VertexScope {
				r.zType = cmp.Or(k.typeName, "string")
			}
		}
	}
}

// resolveKey returns the key of a <data> element. The id of an undeclared key serves as its name.
func (r *reader) resolveKey(data scan.XMLElement) *dataKey {
	if k, ok := r.keys[data.Attr("key")]; ok {
		return k
	}
	return newDataKey(data.Attr("key"))
}

// prepareKeys collects the defaults and declares the attributes for a new graph.
func (r *reader) prepareKeys() {
	const maxDefaults = 100 // exceeds what builder.Graph keeps, and bounds the work per element
	for _, scope := range model.AttributeScopes {
		var defaults []*dataKey
		colourChannelCount := 0
		for _, k := range r.keysByScope[scope] {
			if _, isAxis := builder.ParseAxis(k.name); k.defaultValue != "" && (isAxis || len(defaults) < maxDefaults) {
				defaults = append(defaults, k)
			}
			if k.name == "r" || k.name == "g" || k.name == "b" {
				colourChannelCount++
			}
			if r.isDrawing && !k.isDrawingData(scope) && k.name != escapeKey {
				r.graph.FindOrAddColumn(scope, unescapeAttributeName(scope, k.title))
			}
		}
		r.keysWithDefault[scope], r.hasGephiStyle[scope] = defaults, colourChannelCount == 3
	}
}

// setAttribute stores the value of key k on the element with the given index, unless it is part of the drawing, or
// styling.
func (r *reader) setAttribute(scope model.AttributeScope, index int, k *dataKey, value string) {
	var name string
	switch axis, isAxis := builder.ParseAxis(k.name); {
	case isAxis && scope == model.VertexScope && r.isDrawing:
		r.graph.SetCoordinate(index, axis, value)
		return
	case k.isStyling && !isAxis, r.isDrawing && k.isDrawingData(scope):
		return
	case r.isDrawing:
		name = unescapeAttributeName(scope, k.title)
		r.graph.FindOrAddColumn(scope, name).Set(index, value)
	case r.hasGephiStyle[scope] && slices.Contains([]string{"r", "g", "b", "size"}, k.name):
		return
	default:
		name = cmp.Or(strings.TrimSpace(k.title), k.name)
		r.graph.SetScopedAttribute(scope, index, name, value)
	}
	if !r.hasGuessedTypes {
		r.graph.DeclareTypeName(scope, name, k.typeName)
	}
}

package nodelink

import (
	"cmp"
	"iter"
	"slices"
	"strconv"
	"strings"

	"grid3d/formats/internal/builder"
	"grid3d/model"
)

// link is a parsed link, whose endpoints are not yet resolved.
type link struct {
	offset         int
	source, target reference
	direction      model.Direction
	path           builder.EdgePath
	attributes     []builder.TypedValue
}

// linkStyleKeys are the link members that D3 and Cytoscape.js use only for rendering.
var linkStyleKeys = strings.Fields("index position selected selectable locked grabbable grabbed pannable removed")

// addLinks adds links, which it may iterate several times, and ends the graph.
func (r *reader) addLinks(links iter.Seq[link]) {
	if len(r.nodes.ids) == 0 || !r.addLinksByID(links) {
		r.addLinksByScheme(links)
	}
	r.graph.FinishDrawing()
}

// addLinksByID adds links in one pass if all their endpoints are ids. Otherwise it returns false, and has only set the
// attributes of the first links, which do not depend on the endpoints.
func (r *reader) addLinksByID(links iter.Seq[link]) bool {
	type compactEdge struct {
		from, to  int32
		direction model.Direction
	}
	var edges []compactEdge
	linksWithPath := map[int]link{}
	for l := range links {
		from, hasSource := r.findNode(l.source)
		to, hasTarget := r.findNode(l.target)
		if !hasSource || !hasTarget || !r.CheckSize(l.offset, 0, float64(len(edges)+1)) {
			return false
		}
		r.graph.SetTypedValues(model.EdgeScope, len(edges), l.attributes...)
		if l.path != nil {
			linksWithPath[len(edges)] = link{offset: l.offset, path: l.path}
		}
		if len(edges) == cap(edges) {
			edges = slices.Grow(edges, len(edges)) // append grows a long slice by only a quarter
		}
		edges = append(edges, compactEdge{int32(from), int32(to), l.direction})
	}
	for i, e := range edges {
		l := linksWithPath[i]
		r.graph.AddEdgeWithPath(l.offset, model.Edge{Source: int(e.from), Target: int(e.to), Direction: e.direction},
			l.path)
	}
	return true
}

func (r *reader) addLinksByScheme(links iter.Seq[link]) {
	var scheme endpointScheme
	if len(r.nodes.ids) > 0 {
		scheme = r.selectEndpointScheme(links)
	}
	if scheme.warning != "" && r.graph.IsSelected {
		r.Warnf("%s", scheme.warning)
	}
	for l := range links {
		e := builder.NamedEdge{
			Offset: l.offset, Direction: l.direction, Path: l.path,
			Source: r.resolveEndpoint(scheme, l.offset, l.source),
			Target: r.resolveEndpoint(scheme, l.offset, l.target),
		}
		if len(r.nodes.ids) == 0 {
			r.graph.FindOrAddVertex(e.Offset, e.Source)
			r.graph.FindOrAddVertex(e.Offset, e.Target)
		}
		r.graph.AddNamedEdge(e)
		r.graph.SetTypedValues(model.EdgeScope, r.graph.LastEdgeIndex(), l.attributes...)
	}
	r.graph.ResolvePendingEdges()
}

// listLinks yields the links of the list at offset.
func (r *reader) listLinks(offset int) iter.Seq[link] {
	return func(yield func(link) bool) {
		r.Offset = offset
		for range r.Items() {
			if !yield(r.readLink()) {
				return
			}
		}
	}
}

// readLink reads the next link. Its attributes are valid until the next call.
func (r *reader) readLink() link {
	l := link{offset: r.TokenOffset(), direction: r.defaultDirection, attributes: r.attributeBuffer[:0]}
	line := &r.lineBuffer
	if r.Peek() == '[' {
		r.readLinkItems(&l, line)
	} else {
		r.readLinkMembers(&l, line, true)
	}
	if line.AsPath() != nil {
		path := *line
		l.path = &path
	}
	r.lineBuffer, r.attributeBuffer = builder.Polyline{}, l.attributes
	if l.source.text == "" || l.target.text == "" {
		r.Failf(l.offset, `a link needs both a "source" and a "target"`)
	}
	return l
}

// readLinkItems reads a link as a list: its endpoints, and then a weight, a label or an object of attributes.
func (r *reader) readLinkItems(l *link, line *builder.Polyline) {
	for i := range r.Items() {
		switch {
		case i == 0:
			l.source = r.readEndpoint()
		case i == 1:
			l.target = r.readEndpoint()
		case r.Peek() == '{':
			r.readLinkData(l, line, "data", true)
		case i == 2:
			l.attributes = append(l.attributes, builder.NameEdgeValue(r.readValue("")))
		default:
			l.attributes = append(l.attributes, r.readValue("column"+strconv.Itoa(i+1)))
		}
	}
}

// replaceEndpoint reads *end. A value that it already has came from alias, which is then an ordinary attribute.
func (r *reader) replaceEndpoint(l *link, end *reference, alias string) {
	if end.isNumber {
		l.attributes = append(l.attributes, builder.ParseUnquotedValue(alias, end.text))
	} else if end.text != "" {
		l.attributes = append(l.attributes, builder.TypedValue{Name: alias, Text: end.text})
	}
	*end = r.readEndpoint()
}

func (r *reader) readLinkMembers(l *link, line *builder.Polyline, isTopLevel bool) {
	for key := range r.Keys() {
		switch {
		case key == "source", key == "from" && l.source.text == "":
			r.replaceEndpoint(l, &l.source, "from")
		case key == "target", key == "to" && l.target.text == "":
			r.replaceEndpoint(l, &l.target, "to")
		case key == "undirected" && r.AcceptLiteral("true"), key == "directed" && r.AcceptLiteral("false"):
			l.direction = model.Undirected
		case key == "undirected" && r.AcceptLiteral("false"), key == "directed" && r.AcceptLiteral("true"):
			l.direction = model.Forward
		case key == "data" && isTopLevel && l.source.text == "" && r.Peek() == '{':
			r.readLinkMembers(l, line, false)
		default:
			r.readLinkData(l, line, key, isTopLevel)
		}
	}
}

// readLinkData reads the value of a member that is not an endpoint. In an object under key, "source" is ordinary data,
// such as a citation.
func (r *reader) readLinkData(l *link, line *builder.Polyline, key string, isTopLevel bool) {
	switch {
	case slices.Contains(bendKeys, key) && (key != "points" || r.Peek() == '['): // other points are a score
		r.readBends(line)
	case key == "group" && r.AcceptLiteral(`"edges"`): // Cytoscape.js's marker for a link
	case isTopLevel && slices.Contains(linkStyleKeys, key):
		r.SkipValue()
	case slices.Contains(nestedKeys, key) && isTopLevel && r.Peek() == '{':
		for key := range r.Keys() {
			r.readLinkData(l, line, key, false)
		}
	default:
		l.attributes = append(l.attributes, r.readValue(key))
	}
}

// readEndpoint reads the source or target of a link. D3 replaces an endpoint with its node object after a layout.
func (r *reader) readEndpoint() reference {
	if r.Peek() != '{' {
		return r.readReference()
	}
	var node jsonNode
	r.readNodeMembers(&node, true)
	return reference{text: cmp.Or(node.id, node.name)}
}

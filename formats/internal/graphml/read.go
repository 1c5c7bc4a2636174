// Package graphml reads GraphML, and writes drawings in it.
package graphml

import (
	"cmp"
	"strings"
	"unicode"

	"grid3d/formats/internal/builder"
	"grid3d/formats/internal/drawing"
	"grid3d/formats/internal/scan"
	"grid3d/formats/internal/source"
	"grid3d/model"
)

// reader reads GraphML. Nested graphs are flattened, and a group counts as a vertex.
type reader struct {
	*scan.XMLScanner
	keys      map[string]*dataKey // by id
	isDrawing bool                // the file has the key that Write declares
	isEscaped bool                // the file declares escapeKey
	zType     string              // the type of the node key z, or ""
	// hasGuessedTypes is true for a drawing with the key both_ways. Release 9ae98c8 declares that key, and guesses the
	// types of its attributes: a column with 3.1 and 3.10 is a double. The types are then inferred again.
	hasGuessedTypes bool

	keysByScope, keysWithDefault [len(model.AttributeScopes)][]*dataKey
	hasGephiStyle                [len(model.AttributeScopes)]bool // the scope has the keys r, g and b

	graph       *builder.Graph
	drawing     drawing.EmbeddedDrawing
	portOffsets map[portID][2]string // relative to the centre of the node
}

// Recognise reports whether the root element of s is <graphml>. It also accepts XML that is malformed before its root,
// so that Read reports the error.
func Recognise(s *source.Source) bool {
	root, isXML := scan.PeekXMLRoot(s)
	return isXML && (root.Name == "graphml" || root.Name == "")
}

// Read reads each top-level <graph>, with its drawing if it has one.
func Read(in *builder.Input) {
	in.Text = repairPreamble(in.Text)
	r := &reader{XMLScanner: scan.NewXMLScanner(in.Source), keys: map[string]*dataKey{}}
	for range r.Roots("graphml") {
		for e := range r.Children() {
			switch e.Name {
			case "key":
				r.declareKey(e)
			case "graph":
				r.graph, r.drawing, r.portOffsets = in.BeginGraph(), drawing.EmbeddedDrawing{}, map[portID][2]string{}
				r.prepareKeys()
				for _, k := range r.keysWithDefault[model.GraphScope] {
					r.setAttribute(model.GraphScope, 0, k, k.defaultValue)
				}
				r.readGraph(e, model.Forward, true)
				r.graph.ResolvePendingEdges()
				if r.isDrawing {
					r.drawing.Attach(r.graph)
				} else {
					r.graph.FinishDrawing()
				}
			}
		}
	}
}

func (r *reader) readGraph(graph scan.XMLElement, direction model.Direction, isTopLevel bool) {
	switch word := graph.KeywordAttr("edgedefault"); word {
	case "directed", "undirected":
		direction = builder.DirectedIf(word == "directed")
	case "":
	default:
		r.Failf(graph.Offset, "edgedefault is %s, but must be directed or undirected", source.Quote(word))
	}
	for e := range r.Children() {
		switch e.Name {
		case "node":
			r.readNode(e, direction)
		case "edge":
			r.readEdge(e, direction)
		case "hyperedge":
			r.Failf(e.Offset, "a hyperedge cannot be drawn: every edge must have two ends")
		case "data":
			k := r.resolveKey(e)
			if value, _ := r.ReadContent(""); k.name == drawing.Format {
				r.drawing.Preamble = value
			} else if isTopLevel {
				r.setAttribute(model.GraphScope, 0, k, r.unescapeText(value))
			}
		}
	}
}

// node holds the data of a <node>, other than attributes.
type node struct {
	id             string
	label, name    string
	nameKey        *dataKey
	hasCoordinates bool // it has data named x, y or z
	isGroup        bool
	nodeGraphics
}

func (r *reader) readNode(element scan.XMLElement, direction model.Direction) {
	n := node{id: r.unescapeText(r.RequireAttr(element, "id"))}
	v := r.graph.DeclareVertex(element.Offset, n.id)
	if r.isDrawing {
		r.drawing.AddVertex(n.id)
	}
	for _, k := range r.keysWithDefault[model.VertexScope] {
		r.setNodeData(v, &n, k, k.defaultValue)
	}
	for e := range r.Children() {
		switch e.Name {
		case "graph":
			n.isGroup = true
			r.readGraph(e, direction, false)
		case "port":
			r.readPort(n, e)
		case "data":
			k := r.resolveKey(e)
			value := r.Walk(func(inner scan.XMLElement) { r.readNodeGraphics(&n.nodeGraphics, k, inner) })
			r.setNodeData(v, &n, k, r.unescapeText(value))
		}
	}
	label := cmp.Or(strings.TrimSpace(n.label), scan.StripLabelHTML(n.graphicsLabel))
	if label != "" && n.name != "" {
		r.setAttribute(model.VertexScope, v, n.nameKey, n.name)
	}
	r.graph.SetLabel(v, cmp.Or(label, n.name))
	r.setPositionFromBox(v, n)
}

func (r *reader) setNodeData(v int, n *node, k *dataKey, value string) {
	switch k.name {
	case "label":
		n.label = value
	case "name":
		n.name, n.nameKey = value, k
	default:
		_, isAxis := builder.ParseAxis(k.name)
		n.hasCoordinates = n.hasCoordinates || isAxis
		r.setAttribute(model.VertexScope, v, k, value)
	}
	if r.isDrawing && r.Err == nil {
		r.drawing.SetVertexData(v, k.name, value)
	}
}

// setPositionFromBox positions vertex v at the centre of its yEd box, unless n is a group or has coordinate data.
func (r *reader) setPositionFromBox(v int, n node) {
	switch {
	case !n.hasBox:
	case n.isGroup:
		r.graph.InvalidateLayoutf("the group %s is a frame, not a point", source.Quote(n.id))
	case n.hasCoordinates:
		r.graph.InvalidateLayoutf("vertex %s has both coordinates and a place in yEd", source.Quote(n.id))
	default:
		for axis, corner := range n.corner {
			if corner != "" {
				r.graph.SetCoordinate(v, axis, builder.MultiplyAdd(corner, n.size[axis], "0.5"))
			}
		}
	}
}

func (r *reader) readEdge(edge scan.XMLElement, defaultDirection model.Direction) {
	named := builder.NamedEdge{
		Offset: edge.Offset, Direction: defaultDirection,
		Source: r.unescapeText(r.RequireAttr(edge, "source")), Target: r.unescapeText(r.RequireAttr(edge, "target")),
	}
	if word := edge.KeywordAttr("directed"); word != "" {
		named.Direction = builder.DirectedIf(word == "true" || word == "1")
	}
	arc, graphics := drawing.Arc{Route: model.Route{Class: model.None}}, edgeGraphics{line: &builder.Polyline{}}
	var attributes []keyedValue
	for e := range r.Children() {
		switch e.Name {
		case "graph":
			r.readGraph(e, defaultDirection, false)
		case "data":
			k, value := r.resolveKey(e), r.Walk(func(inner scan.XMLElement) { r.readEdgeGraphics(&graphics, inner) })
			switch {
			case r.isDrawing && k.isDrawingData(model.EdgeScope):
				r.setEdgeData(&named, &arc, k.name, value)
			case k.name == "bends" && k.typeName != "int" && k.typeName != "long":
				r.readBendList(graphics.line, value)
			default:
				attributes = append(attributes, keyedValue{k, r.unescapeText(value)})
			}
		}
	}
	if r.isDrawing {
		r.drawing.AddEdge(named, arc)
	} else {
		r.applyPorts(edge, graphics.line)
		named.Path = graphics.line.AsPath()
		r.graph.CheckArrowheads(named, graphics.arrowheads[0], graphics.arrowheads[1])
	}
	r.graph.AddNamedEdge(named)
	r.graph.SetEdgeAttribute("label", scan.StripLabelHTML(graphics.label))
	for _, k := range r.keysWithDefault[model.EdgeScope] {
		r.setAttribute(model.EdgeScope, r.graph.LastEdgeIndex(), k, k.defaultValue)
	}
	for _, a := range attributes {
		r.setAttribute(model.EdgeScope, r.graph.LastEdgeIndex(), a.key, a.value)
	}
}

// keyedValue is the content of a <data> element.
type keyedValue struct {
	key   *dataKey
	value string
}

// setEdgeData stores the value of one of the reservedNames of edges.
func (r *reader) setEdgeData(named *builder.NamedEdge, arc *drawing.Arc, name, value string) {
	switch isTrue := strings.EqualFold(strings.TrimSpace(value), "true"); {
	case name == "both_ways" && isTrue: // one element for both arcs
		named.Direction = model.Bidirectional
	case name == undirectedKey && isTrue:
		named.Direction = model.Undirected
	case name == reverseArcKey:
		arc.IsReverse = isTrue
	default:
		r.drawing.SetEdgeData(&arc.Route, name, value)
	}
}

// readBendList parses value as "x y x y …", as OGDF writes, or as "x y z x y z …" if the nodes have a z. OGDF declares
// a real z but writes 2D bends, so with such a z the number of values decides.
func (r *reader) readBendList(line *builder.Polyline, value string) {
	words := strings.FieldsFunc(value, func(c rune) bool { return unicode.IsSpace(c) || c == ',' })
	dimensions := 2
	switch {
	case len(words) == 0:
	case r.zType == "long" || r.zType == "int" || r.zType != "" && len(words)%2 != 0:
		dimensions = 3
	case r.zType != "" && len(words)%3 == 0:
		line.Invalidate("has bends that may be pairs or triples of numbers")
	}
	if len(words)%dimensions != 0 {
		line.Invalidate("has bends whose numbers do not make whole points")
	}
	for ; len(words) >= dimensions; words = words[dimensions:] {
		var texts [3]string
		copy(texts[:], words[:dimensions])
		line.AddPoint(texts)
	}
}

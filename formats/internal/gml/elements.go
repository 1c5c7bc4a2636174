package gml

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"grid3d/formats/internal/builder"
	"grid3d/formats/internal/drawing"
	"grid3d/formats/internal/scan"
	"grid3d/formats/internal/source"
	"grid3d/model"
)

// node is a parsed node list.
type node struct {
	id, label, name, graphicsLabel string
	isGroup                        bool
	coordinates                    [3]string
	size                           [2]string
	attributes                     []attribute
	extensionData                  [][2]string
}

func (r *reader) readNodeMembers() (n node) {
	for key := range r.listKeys() {
		switch {
		case r.peek() == '[':
			r.readNodeSublist(key, &n)
		case key == "id":
			n.id = r.readID()
		case key == "label":
			n.label = r.readScalar()
		case key == "isgroup":
			n.isGroup = r.readBool()
		case key == "template": // OGDF's styling
			r.skipValue()
		default:
			a := r.readAttribute()
			if key == "name" {
				n.name = a.value
			}
			n.attributes = append(n.attributes, a)
		}
	}
	return n
}

func (r *reader) readNodeSublist(key string, n *node) {
	pairs := r.readPairs()
	if key == extensionKey {
		n.extensionData = pairs
	}
	for _, pair := range pairs {
		switch axis, isAxis := builder.ParseAxis(pair[0]); {
		case key == "labelgraphics" && pair[0] == "text":
			n.graphicsLabel = cmp.Or(n.graphicsLabel, pair[1])
		case key != "graphics":
		case isAxis:
			n.coordinates[axis] = pair[1]
		case pair[0] == "w":
			n.size[0] = pair[1]
		case pair[0] == "h":
			n.size[1] = pair[1]
		}
	}
}

func (r *reader) readNode() {
	start, n := r.offset, r.readNodeMembers()
	id := r.resolveID(n)
	v := r.graph.DeclareVertex(start, id)
	for _, a := range n.attributes {
		if n.label != "" || r.drawing != nil || !strings.EqualFold(a.key, "name") {
			r.setAttribute(model.VertexScope, v, a)
		}
	}
	r.graph.SetCoordinates(v, n.coordinates)
	if n.size != [2]string{} {
		r.sizes[id] = n.size
	}
	if n.isGroup {
		r.graph.InvalidateLayoutf("the group %s is a frame, not a point", source.Quote(id))
	}
	if r.drawing == nil {
		r.graph.SetLabel(v, stripMarkup(cmp.Or(n.label, n.name, n.graphicsLabel)))
		return
	}
	r.graph.SetLabel(v, n.label)
	r.drawing.AddVertex(id)
	if r.Err != nil {
		return
	}
	if n.label != id {
		r.drawing.SetVertexData(v, "label", n.label)
	}
	for _, pair := range n.extensionData {
		if r.drawing.SetVertexData(v, pair[0], pair[1]); pair[0] == "label" {
			r.graph.SetLabel(v, pair[1])
		}
	}
}

// resolveID returns the vertex id of n, preferring the original id that Write stored. An isolated node may have no id,
// and gets its label or an unused number.
func (r *reader) resolveID(n node) string {
	for _, pair := range n.extensionData {
		isID := pair[0] == "vertexid" || pair[0] == "id"
		if _, repeated := r.originalIDs[n.id]; isID && r.drawing != nil && !repeated {
			r.originalIDs[n.id] = pair[1]
			return pair[1]
		}
	}
	if n.id != "" {
		return n.id
	}
	if r.usedIDs == nil {
		r.collectIDs()
	}
	id := n.label
	for id == "" || r.usedIDs[id] {
		r.lastGeneratedID = max(r.lastGeneratedID, r.graph.Builder.Order()) + 1
		id = strconv.Itoa(r.lastGeneratedID)
	}
	r.usedIDs[id] = true
	return id
}

// collectIDs scans the whole graph and stores the ids of its nodes in usedIDs.
func (r *reader) collectIDs() {
	lookahead := &reader{Source: r.CloneForLookahead(), offset: r.startOffset}
	r.usedIDs = map[string]bool{}
	for key := range lookahead.listKeys() {
		if key == "node" {
			r.usedIDs[lookahead.readNodeMembers().id] = true
		} else {
			lookahead.skipValue()
		}
	}
}

// stripMarkup returns the text of a label in yEd's <html> or OGDF's <label font=…> markup, and any other label
// unchanged.
func stripMarkup(label string) string {
	if strings.HasPrefix(label, "<label ") && strings.HasSuffix(label, "</label>") {
		return scan.StripHTML(label)
	}
	return scan.StripLabelHTML(label)
}

// edge is a parsed edge. It is added at the end of its graph, because "directed" and the nodes may come later.
type edge struct {
	builder.NamedEdge
	hasDirection  bool
	arrowheads    [2]bool // at the source and the target
	anchors       *edgeAnchors
	attributes    []attribute
	extensionData [][2]string // the pairs under extensionKey
}

// edgeAnchors are yEd's ports: the x and y offset of each endpoint, in units of half its node's width and height.
type edgeAnchors [2][2]string

var curveTypes = []string{"spline", "bezier", "quadcurve", "arc"}

func (r *reader) readEdge() edge {
	e := edge{NamedEdge: builder.NamedEdge{Offset: r.offset}}
	for key := range r.listKeys() {
		switch isList := r.peek() == '['; {
		case key == "source":
			e.Source = r.readID()
		case key == "target":
			e.Target = r.readID()
		case key == "directed" && !isList:
			e.Direction, e.hasDirection = builder.DirectedIf(r.readBool()), true
		case key == "graphics" && isList:
			r.readEdgeGraphics(&e)
		case key == "edgeanchor" && isList:
			e.anchors = r.readAnchors()
		case key == extensionKey && isList:
			e.extensionData = r.readPairs()
		case key == "labelgraphics" && isList:
			for _, pair := range r.readPairs() {
				if pair[0] == "text" { // first, so that the key label overrides it
					e.attributes = slices.Insert(e.attributes, 0, attribute{"label", stripMarkup(pair[1]), true})
				}
			}
		case !isList && key != "id":
			e.attributes = append(e.attributes, r.readAttribute())
		default:
			r.skipValue()
		}
	}
	if e.Source == "" || e.Target == "" {
		r.Failf(e.Offset, "an edge needs both a source and a target")
	}
	return e
}

func (r *reader) readEdgeGraphics(e *edge) {
	line := &builder.Polyline{IsExact: r.drawing != nil}
	for key := range r.listKeys() {
		if r.peek() == '[' {
			r.readPoints(key, line)
			continue
		}
		switch value := strings.ToLower(r.readScalar()); key {
		case "type":
			line.IsSmooth = line.IsSmooth || slices.Contains(curveTypes, value)
		case "smooth", "spline":
			line.IsSmooth = line.IsSmooth || isTrue(value)
		case "arrow":
			e.arrowheads = [2]bool{value == "first" || value == "both", value == "last" || value == "both"}
		case "sourcearrow":
			e.arrowheads[0] = value != "none"
		case "targetarrow":
			e.arrowheads[1] = value != "none"
		}
	}
	e.Path = line.AsPath()
}

// readPoints adds the points of a Line or point list to line, and skips any other value.
func (r *reader) readPoints(key string, line *builder.Polyline) {
	switch {
	case r.peek() == '[' && key == "line":
		for key := range r.listKeys() {
			r.readPoints(key, line)
		}
	case r.peek() == '[' && key == "point":
		var texts [3]string
		for _, pair := range r.readPairs() {
			if axis, ok := builder.ParseAxis(pair[0]); ok {
				texts[axis] = pair[1]
			}
		}
		line.AddPoint(texts)
	default:
		r.skipValue()
	}
}

func (r *reader) readAnchors() *edgeAnchors {
	var a edgeAnchors
	for _, pair := range r.readPairs() {
		if i := slices.Index([]string{"xsource", "ysource", "xtarget", "ytarget"}, pair[0]); i >= 0 {
			a[i/2][i%2] = pair[1]
		}
	}
	return &a
}

// addEdge adds e to the graph, after all nodes have been read.
func (r *reader) addEdge(e edge, directed bool) {
	if !e.hasDirection {
		e.Direction = builder.DirectedIf(directed)
	}
	for _, end := range []*string{&e.Source, &e.Target} {
		if id, ok := r.originalIDs[*end]; ok {
			*end = id
		}
	}
	if e.anchors != nil {
		r.applyAnchors(&e)
	}
	if r.drawing != nil {
		arc := drawing.Arc{Route: model.Route{Class: model.None}}
		for _, pair := range e.extensionData {
			switch {
			case pair[0] == "bothways" && isTrue(pair[1]): // one list for both arcs
				e.Direction = model.Bidirectional
			case pair[0] == "undirected" && isTrue(pair[1]):
				e.Direction = model.Undirected
			case pair[0] == "reversearc":
				arc.IsReverse = isTrue(pair[1])
			default:
				r.drawing.SetEdgeData(&arc.Route, pair[0], pair[1])
			}
		}
		r.drawing.AddEdge(e.NamedEdge, arc)
	}
	r.graph.CheckArrowheads(e.NamedEdge, e.arrowheads[0], e.arrowheads[1])
	r.graph.AddNamedEdge(e.NamedEdge)
	for _, a := range e.attributes {
		r.setAttribute(model.EdgeScope, r.graph.LastEdgeIndex(), a)
	}
}

func (r *reader) applyAnchors(e *edge) {
	line, ok := e.Path.(*builder.Polyline)
	if !ok {
		line = &builder.Polyline{}
	}
	for end, id := range []string{e.Source, e.Target} {
		var offset [2]string
		for axis, length := range r.sizes[id] {
			offset[axis] = builder.MultiplyAdd("", e.anchors[end][axis], builder.MultiplyAdd("", length, "0.5"))
		}
		line.SetPort(end, offset)
	}
	e.Path = line.AsPath()
}

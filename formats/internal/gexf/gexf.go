// Package gexf reads Gephi's Graph Exchange XML Format.
package gexf

import (
	"cmp"

	"grid3d/formats/internal/builder"
	"grid3d/formats/internal/scan"
	"grid3d/formats/internal/source"
	"grid3d/model"
)

// reader reads GEXF 1.1 to 1.3. Nested nodes are flattened, and a dynamic graph is read as the union over all times.
type reader struct {
	*scan.XMLScanner
	graph            *builder.Graph
	defaultDirection model.Direction
	declarations     [2]map[string]declaration // by scope, then by id
	defaults         [2][]declaration          // by scope: those with a default
}

// declaration is an <attribute> of the nodes or the edges.
type declaration struct{ title, typeName, defaultValue string }

// maxDefaults exceeds the number of attributes that builder.Graph keeps, and bounds the work per element.
const maxDefaults = 100

var directionByType = map[string]model.Direction{
	"directed": model.Forward, "undirected": model.Undirected, "mutual": model.Bidirectional,
}

// Recognise reports whether the root element of s is <gexf>.
func Recognise(s *source.Source) bool {
	root, _ := scan.PeekXMLRoot(s)
	return root.Name == "gexf"
}

// Read reads each <graph>.
func Read(in *builder.Input) {
	x := scan.NewXMLScanner(in.Source)
	for range x.Roots("gexf") {
		for e := range x.Children() {
			if e.Name == "graph" {
				r := &reader{XMLScanner: x, graph: in.BeginGraph(), declarations: [2]map[string]declaration{{}, {}}}
				r.defaultDirection = r.parseEdgeType(e, "defaultedgetype")
				r.graph.SetGraphAttribute("name", e.Attr("name"))
				r.readChildren(model.GraphScope, 0)
				r.graph.ResolvePendingEdges()
				r.graph.FinishDrawing()
			}
		}
	}
}

func (r *reader) parseEdgeType(e scan.XMLElement, attribute string) model.Direction {
	if direction, ok := directionByType[e.KeywordAttr(attribute)]; ok {
		return direction
	}
	return r.defaultDirection
}

// readChildren reads the children of the current element, which belongs to the element of scope with the given index.
func (r *reader) readChildren(scope model.AttributeScope, index int) {
	for e := range r.Children() {
		switch {
		case e.Name == "nodes", e.Name == "edges", e.Name == "attvalues":
			r.readChildren(scope, index)
		case e.Name == "attributes" && e.KeywordAttr("class") == "edge":
			r.readDeclarations(model.EdgeScope)
		case e.Name == "attributes":
			r.readDeclarations(model.VertexScope)
		case e.Name == "node":
			v := r.graph.DeclareVertex(e.Offset, r.RequireAttr(e, "id"))
			r.graph.SetLabel(v, e.Attr("label"))
			r.setDefaults(model.VertexScope, v)
			r.readChildren(model.VertexScope, v)
		case e.Name == "edge":
			r.graph.AddNamedEdge(builder.NamedEdge{
				Offset: e.Offset, Source: r.RequireAttr(e, "source"), Target: r.RequireAttr(e, "target"),
				Direction: r.parseEdgeType(e, "type"),
			})
			edge := r.graph.LastEdgeIndex()
			r.setDefaults(model.EdgeScope, edge)
			for _, d := range builtInEdgeAttributes {
				if value := e.Attr(d.title); value != "" {
					r.setAttribute(model.EdgeScope, edge, d, value)
				}
			}
			r.readChildren(model.EdgeScope, edge)
		case e.Name == "attvalue" && scope != model.GraphScope:
			id := cmp.Or(e.Attr("for"), e.Attr("id"))
			r.setAttribute(scope, index, cmp.Or(r.declarations[scope][id], declaration{title: id}), e.Attr("value"))
		case e.Name == "position" && scope == model.VertexScope:
			r.graph.SetCoordinates(index, [3]string{e.Attr("x"), e.Attr("y"), e.Attr("z")})
		}
	}
}

// builtInEdgeAttributes are the XML attributes of an <edge> that are data.
var builtInEdgeAttributes = []declaration{
	{title: model.WeightAttribute, typeName: "double"}, {title: "label", typeName: "string"},
	{title: "kind", typeName: "string"}, {title: "start"}, {title: "end"},
}

func (r *reader) setDefaults(scope model.AttributeScope, index int) {
	for _, d := range r.defaults[scope] {
		r.setAttribute(scope, index, d, d.defaultValue)
	}
}

func (r *reader) readDeclarations(scope model.AttributeScope) {
	for e := range r.Children() {
		if e.Name == "attribute" {
			d := declaration{title: cmp.Or(e.Attr("title"), e.Attr("id")), typeName: e.KeywordAttr("type")}
			if _, d.defaultValue = r.ReadContent("default"); d.defaultValue != "" &&
				len(r.defaults[scope]) < maxDefaults {
				r.defaults[scope] = append(r.defaults[scope], d)
			}
			r.declarations[scope][e.Attr("id")] = d
		}
	}
}

func (r *reader) setAttribute(scope model.AttributeScope, index int, d declaration, value string) {
	r.graph.SetScopedAttribute(scope, index, d.title, value)
	r.graph.DeclareTypeName(scope, d.title, d.typeName)
}

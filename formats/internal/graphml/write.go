package graphml

import (
	"bufio"
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"

	"grid3d/formats/internal/drawing"
	"grid3d/model"
)

const prologue = `<?xml version="1.0" encoding="UTF-8"?>
<graphml xmlns="http://graphml.graphdrawing.org/xmlns">
  <key id="` + drawing.Format + `" for="graph" attr.name="` + drawing.Format + `" attr.type="string"/>
  <key id="label" for="node" attr.name="label" attr.type="string"/>
  <key id="x" for="node" attr.name="x" attr.type="long"/>
  <key id="y" for="node" attr.name="y" attr.type="long"/>
  <key id="z" for="node" attr.name="z" attr.type="long"/>
  <key id="to" for="node" attr.name="to" attr.type="string"/>
  <key id="track" for="node" attr.name="track" attr.type="int"/>
  <key id="level" for="node" attr.name="level" attr.type="int"/>
  <key id="bends" for="edge" attr.name="bends" attr.type="string"/>
  <key id="ends" for="edge" attr.name="ends" attr.type="string"/>
  <key id="class" for="edge" attr.name="class" attr.type="int"/>
`

// xml.EscapeText could replace both, but it makes the quotes and line breaks of the preamble unreadable.
var (
	textEscaper      = strings.NewReplacer("&", "&amp;", "<", "&lt;", ">", "&gt;", "\r", "&#13;")
	attributeEscaper = strings.NewReplacer(
		"&", "&amp;", "<", "&lt;", `"`, "&quot;", "\r", "&#13;", "\n", "&#10;", "\t", "&#9;",
	)
)

// Write writes d as a graph, with attributes from which Read restores the whole drawing.
func Write(out io.Writer, d *model.Drawing) error {
	preamble, err := drawing.FormatPreamble(d)
	if err != nil {
		return err
	}
	w := writer{bufio.NewWriter(out), needsEscaping(d)}
	isDirected, edgeDefault := drawing.IsDirected(d), "undirected"
	fmt.Fprint(w, prologue)
	if isDirected {
		edgeDefault = "directed"
		for direction, key := range []string{model.Undirected: undirectedKey, model.Bidirectional: reverseArcKey} {
			if key != "" && slices.ContainsFunc(d.Edges, func(e model.Route) bool {
				return int(e.Direction) == direction
			}) {
				w.writeKey(key, model.EdgeScope, key, model.BooleanAttribute)
			}
		}
	}
	if w.isEscaped {
		w.writeKey(escapeKey, model.GraphScope, escapeKey, model.BooleanAttribute)
	}
	for _, scope := range model.AttributeScopes {
		for i, a := range d.AttributesOf(scope) {
			w.writeKey(formatKeyID(scope, i), scope, escapeAttributeName(scope, a.Name), a.Type)
		}
	}
	fmt.Fprintf(w, "  <graph id=\"G\" edgedefault=%q>\n    ", edgeDefault)
	w.writeData(drawing.Format, noncharacterEscaper.Replace(preamble))
	w.writeAttributes(d, model.GraphScope, 0, false)
	for v := range d.Vertices {
		w.writeNode(d, v)
		if err := drawing.FindWriteError(w.Writer); err != nil {
			return err
		}
	}
	for arc := range drawing.Arcs(d) {
		w.writeEdge(d, arc, isDirected)
		if err := drawing.FindWriteError(w.Writer); err != nil {
			return err
		}
	}
	fmt.Fprint(w, "\n  </graph>\n</graphml>\n")
	return w.Flush()
}

// formatKeyID returns the id of the key for the attribute of scope with the given index.
func formatKeyID(scope model.AttributeScope, index int) string {
	return [...]string{model.VertexScope: "a", model.EdgeScope: "e", model.GraphScope: "g"}[scope] + strconv.Itoa(index)
}

var typeNames = [...]string{
	model.TextAttribute: "string", model.BooleanAttribute: "boolean", model.IntegerAttribute: "long",
	model.RealAttribute: "double",
}

func (w writer) writeKey(id string, scope model.AttributeScope, name string, t model.AttributeType) {
	fmt.Fprintf(w, "  <key id=%q for=%q attr.name=\"%s\" attr.type=%q/>\n",
		id, domains[scope], w.encodeAttribute(name), typeNames[t])
}

func (w writer) writeAttributes(d *model.Drawing, scope model.AttributeScope, index int, isReverse bool) {
	for i, a := range d.AttributesOf(scope) {
		value := a.ArcValue(index, isReverse)
		if a.Type == model.RealAttribute && value != "" {
			value = drawing.FormatReal(value)
		}
		w.writeData(formatKeyID(scope, i), w.encodeText(value))
	}
}

type writer struct {
	*bufio.Writer
	isEscaped bool // the file declares escapeKey
}

// encodeText converts an id, a label, or the name or a value of an attribute to characters that XML allows.
func (w writer) encodeText(text string) string {
	if w.isEscaped {
		return escapeText(text)
	}
	return strings.ToValidUTF8(text, "\ufffd")
}

func (w writer) encodeAttribute(text string) string {
	return attributeEscaper.Replace(w.encodeText(text))
}

func (w writer) writeNode(d *model.Drawing, index int) {
	v := d.Vertices[index]
	fmt.Fprintf(w, "\n    <node id=\"%s\">", w.encodeAttribute(v.ID))
	w.writeData("label", w.encodeText(v.Label))
	for axis, name := range []string{"x", "y", "z"} {
		w.writeData(name, strconv.FormatInt(v.At[axis], 10))
	}
	if v.To != nil {
		w.writePoints("to", *v.To)
	}
	w.writeIndex("track", v.Track)
	w.writeIndex("level", v.Level)
	w.writeAttributes(d, model.VertexScope, index, false)
	fmt.Fprint(w, "</node>")
}

func (w writer) writeEdge(d *model.Drawing, e drawing.Arc, isDirected bool) {
	source, target := w.encodeAttribute(d.Vertices[e.Source].ID), w.encodeAttribute(d.Vertices[e.Target].ID)
	fmt.Fprintf(w, "\n    <edge source=\"%s\" target=\"%s\">", source, target)
	w.writePoints("bends", e.Bends...)
	if e.Ends != nil {
		w.writePoints("ends", e.Ends[:]...)
	}
	w.writeIndex("class", e.Class)
	if e.IsReverse {
		w.writeData(reverseArcKey, "true")
	} else if isDirected && e.Direction == model.Undirected {
		w.writeData(undirectedKey, "true")
	}
	w.writeAttributes(d, model.EdgeScope, e.EdgeIndex, e.IsReverse)
	fmt.Fprint(w, "</edge>")
}

func (w writer) writeData(key, value string) {
	if value != "" {
		for _, text := range [...]string{`<data key="`, key, `">`, textEscaper.Replace(value), "</data>"} {
			_, _ = w.WriteString(text) // Flush returns the error
		}
	}
}

func (w writer) writeIndex(key string, value int) {
	if value != model.None {
		w.writeData(key, strconv.Itoa(value))
	}
}

func (w writer) writePoints(key string, points ...model.Point) {
	w.writeData(key, drawing.FormatPoints(points...))
}

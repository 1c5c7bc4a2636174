package conformance

import (
	"fmt"
	"strings"

	"grid3d/model"
)

// The attributes of withAttributes. Each value identifies its element, so a misaligned one is detected.
const (
	idAttribute  = "conformance id"
	arcAttribute = "conformance arc"
)

func formatArc(sourceID, targetID string) string { return fmt.Sprintf("(%q, %q)", sourceID, targetID) }

// withAttributes returns a copy of g in which each vertex and each arc has a value.
func withAttributes(g *model.Graph) *model.Graph {
	d := model.NewDrawing(g, make([]model.Point, g.Order()))
	ids, arcs := model.Attribute{Name: idAttribute}, model.Attribute{Name: arcAttribute}
	for v := range g.Order() {
		ids.Values = append(ids.Values, g.ID(v))
	}
	arcs.ReverseValues = make([]string, g.Size())
	for i, e := range g.Edges() {
		arcs.Values = append(arcs.Values, formatArc(g.ID(e.Source), g.ID(e.Target)))
		if e.Direction == model.Bidirectional {
			arcs.ReverseValues[i] = formatArc(g.ID(e.Target), g.ID(e.Source))
		}
	}
	d.Attributes, d.EdgeAttributes = []model.Attribute{ids}, []model.Attribute{arcs}
	g, _ = d.Graph()
	return g
}

// checkAttributes checks that each element of d that is in g has its values from withAttributes, and that no other
// element has any. It accepts any d if g has no such attributes.
func checkAttributes(g *model.Graph, d *model.Drawing) error {
	if model.FindAttribute(g.Attributes(), idAttribute) < 0 {
		return nil
	}
	ids, arcs := findAttribute(d.Attributes, idAttribute), findAttribute(d.EdgeAttributes, arcAttribute)
	for i, vertex := range d.Vertices {
		if _, isInGraph := g.Index(vertex.ID); isInGraph != (ids.Value(i) == vertex.ID) {
			return fmt.Errorf("vertex %q has the attribute value %q", vertex.ID, ids.Value(i))
		}
	}
	edgeIndices := map[string]int{} // of g, by arc in both directions
	for i, e := range g.Edges() {
		source, target := g.ID(e.Source), g.ID(e.Target)
		edgeIndices[formatArc(source, target)], edgeIndices[formatArc(target, source)] = i, i
	}
	original := findAttribute(g.EdgeAttributes(), arcAttribute)
	for i, e := range d.Edges {
		arc, values := formatArc(d.Vertices[e.Source].ID, d.Vertices[e.Target].ID), arcs.Value(i)+arcs.ArcValue(i, true)
		index, isInGraph := edgeIndices[arc]
		isCorrect := values == ""
		if isInGraph {
			isCorrect = strings.Contains(values, original.Value(index)) &&
				strings.Contains(values, original.ArcValue(index, true)) &&
				(arcs.ArcValue(i, true) == "" || arcs.Value(i) == arc)
		}
		if !isCorrect {
			return fmt.Errorf("edge %d, %s, has the attribute values %q", i, arc, values)
		}
	}
	return nil
}

func findAttribute(attributes []model.Attribute, name string) model.Attribute {
	if index := model.FindAttribute(attributes, name); index >= 0 {
		return attributes[index]
	}
	return model.Attribute{}
}

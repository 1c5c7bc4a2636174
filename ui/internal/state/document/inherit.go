package document

import (
	"slices"

	"grid3d/model"
)

// inheritData returns g with the labels and attributes that it, its vertices and its edges have in reference. Common
// vertices keep their order in reference, so that a small change to the text is a small change to the drawing.
func inheritData(g, reference *model.Graph) *model.Graph {
	var b model.Builder
	keptVertices := listIndices(reference.Order(), func(old int) bool {
		_, isKept := g.Index(reference.ID(old))
		return isKept
	})
	newIndices := slices.Repeat([]int{model.None}, reference.Order())
	for _, old := range keptVertices {
		newIndices[old] = b.Vertex(reference.ID(old))
		b.SetLabel(newIndices[old], reference.Label(old))
	}
	for v := range g.Order() {
		b.Vertex(g.ID(v))
	}
	oldEdges, newEdges := slices.Clone(reference.Edges()), slices.Clone(g.Edges())
	for i, e := range oldEdges {
		oldEdges[i].Source, oldEdges[i].Target = newIndices[e.Source], newIndices[e.Target]
	}
	for i, e := range newEdges {
		newEdges[i].Source, newEdges[i].Target = b.Vertex(g.ID(e.Source)), b.Vertex(g.ID(e.Target))
		b.AddEdge(newEdges[i])
	}
	b.AddAttributes(model.VertexScope, model.SelectValues(reference.Attributes(), keptVertices)...)
	b.AddAttributes(model.EdgeScope, inheritEdgeAttributes(reference.EdgeAttributes(), oldEdges, newEdges)...)
	b.AddAttributes(model.GraphScope, reference.GraphAttributes()...)
	result, _ := b.Graph()
	return result
}

// inheritEdgeAttributes is model.TransferEdgeAttributes, except that a two-way edge that becomes one arc loses the
// values of the opposite arc, which was deleted.
func inheritEdgeAttributes(attributes []model.Attribute, oldEdges, newEdges []model.Edge) []model.Attribute {
	oldTwoWayArcs := map[model.Edge]bool{}
	for _, e := range oldEdges {
		if e.Direction == model.Bidirectional {
			oldTwoWayArcs[model.Edge{Source: e.Source, Target: e.Target, Direction: model.Forward}] = true
			oldTwoWayArcs[model.Edge{Source: e.Target, Target: e.Source, Direction: model.Forward}] = true
		}
	}
	twoWayEdges := slices.Clone(newEdges)
	for i, e := range newEdges {
		if oldTwoWayArcs[e] {
			twoWayEdges[i].Direction = model.Bidirectional
		}
	}
	attributes = slices.Clone(model.TransferEdgeAttributes(attributes, oldEdges, twoWayEdges))
	for k, a := range attributes {
		attributes[k].ReverseValues = slices.Clone(a.ReverseValues)
		for i := range a.ReverseValues {
			if newEdges[i].Direction != model.Bidirectional {
				attributes[k].ReverseValues[i] = ""
			}
		}
	}
	return attributes
}

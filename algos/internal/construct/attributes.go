package construct

import (
	"slices"

	"grid3d/model"
)

// AttachAttributes gives the attributes of g, the input graph, to the drawing of r and to those of its lesson. A
// construction therefore need not keep attributes aligned when it omits, adds or reverses elements.
func (r *Result) AttachAttributes(g *model.Graph) {
	r.Drawing.ShareAttributes(g)
	final, buildLesson := r.Drawing, r.Lesson
	if buildLesson == nil || len(final.Attributes)+len(final.EdgeAttributes)+len(final.GraphAttributes) == 0 {
		return
	}
	r.Lesson = func() []model.Step {
		steps := slices.Clone(buildLesson())
		copies := map[*model.Drawing]*model.Drawing{final: final} // steps that share a drawing still do
		for i, step := range steps {
			if copies[step.Drawing] == nil {
				copies[step.Drawing] = copyWithAttributes(step.Drawing, g)
			}
			steps[i].Drawing = copies[step.Drawing]
		}
		return steps
	}
}

// copyWithAttributes returns a shallow copy of d with the attributes of g. Vertices correspond by id and edges by their
// ends. An element that is not in g has no values.
func copyWithAttributes(d *model.Drawing, g *model.Graph) *model.Drawing {
	indices := make([]int, len(d.Vertices))
	for i, vertex := range d.Vertices {
		if v, ok := g.Index(vertex.ID); ok {
			indices[i] = v
		} else {
			indices[i] = model.None
		}
	}
	edges := d.EdgeList()
	for i, e := range edges {
		edges[i].Source, edges[i].Target = indices[e.Source], indices[e.Target]
	}
	d = new(*d)
	d.Attributes, d.GraphAttributes = model.SelectValues(g.Attributes(), indices), g.GraphAttributes()
	d.EdgeAttributes = model.TransferEdgeAttributes(g.EdgeAttributes(), g.Edges(), edges)
	return d
}

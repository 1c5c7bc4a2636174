package visibility

import (
	"fmt"
	"slices"

	"grid3d/algos/internal/construct"
	"grid3d/algos/internal/lesson"
	"grid3d/internal/english"
	"grid3d/model"
)

const maxHeightSteps = 6

// buildLesson returns steps that reveal d by increasing height, and explain the method of its largest component.
func buildLesson(d *model.Drawing, components []component, layouts []*componentLayout) []model.Step {
	lastStep := lesson.NewFinalStep(d, nil, "Sight is adjacency",
		"Two rectangles see each other along z, through an opening of "+
			"positive area, exactly where an edge joins them.")
	if len(d.Edges) == 0 {
		return []model.Step{lastStep}
	}
	largest := 0
	for i, c := range components {
		if len(c.vertices) > len(components[largest].vertices) {
			largest = i
		}
	}
	c, l := components[largest], layouts[largest]
	firstCaption, laterCaptions := c.buildCaptions(l)
	if len(components) > 1 {
		firstCaption += fmt.Sprintf(" The %d components stand side by side.", len(components))
	}
	steps := []model.Step{buildHeightStep(d, 0, 0)}
	steps[0].Title, steps[0].Caption = "The ground floor", firstCaption
	maxZ := int(d.Size()[model.Z]) - 1
	stride := construct.CeilDiv(maxZ, maxHeightSteps)
	for firstZ := 1; firstZ <= maxZ; firstZ += stride {
		lastZ := min(firstZ+stride-1, maxZ)
		step := buildHeightStep(d, firstZ, lastZ)
		step.Title = fmt.Sprintf("Up to height %d", lastZ)
		step.Caption = fmt.Sprintf("This adds %s and %s. %s", english.FormatCount(len(step.Vertices), "rectangle"),
			english.FormatCount(len(step.Edges), "edge"), laterCaptions[min(len(steps), len(laterCaptions))-1])
		steps = append(steps, step)
	}
	return append(steps, lastStep)
}

// buildCaptions returns the caption of the first lesson step, and the explanations for the later steps in order.
func (c component) buildCaptions(l *componentLayout) (first string, later []string) {
	switch c.kind {
	case kindComplete:
		return fmt.Sprintf("The %d rectangles of a complete graph will be threaded on one vertical axis, and this is "+
				"the lowest. A table says how far each reaches in the four directions.", len(c.vertices)),
			[]string{"Any two have a corner in common that sticks out beyond all those between them."}
	case kindCompleteBipartite:
		return "The vertices of one side are parallel planks at one height, so none sees another.",
			[]string{"The planks of the other side lie across them, and each sees them all."}
	}
	first = fmt.Sprintf("Vertex %s lies under all the rest of its component, which has %s. A block is a bridge, "+
		"or a piece that no single vertex cuts.", c.graph.Name(c.vertices[l.root]),
		english.FormatCount(len(l.blocks), "block"))
	if slices.ContainsFunc(l.blocks, func(b *blockLayout) bool { return len(b.Vertices) > 2 }) {
		later = []string{
			"A block is drawn in the plane with its edges rising. Each vertex becomes a bar that reaches from the " +
				"face on its left to the face on its right, and so sees just its neighbours.",
			"A bar takes the lowest height above its earlier neighbours at which it touches no other.",
		}
	}
	if len(l.blocks) > 1 || later == nil {
		later = append(later, "Each block stands on a terrace: a part of its lowest vertex that nothing else covers.")
	}
	return first, later
}

// buildHeightStep returns a step that shows d up to height lastZ, and highlights the elements from height firstZ on.
func buildHeightStep(d *model.Drawing, firstZ, lastZ int) model.Step {
	partial, index := &model.Drawing{Constraints: d.Constraints}, make([]int, len(d.Vertices))
	step := model.Step{Drawing: partial}
	for v, vertex := range d.Vertices {
		if vertex.Level > lastZ {
			continue
		}
		index[v], partial.Vertices = len(partial.Vertices), append(partial.Vertices, vertex)
		if vertex.Level >= firstZ {
			step.Vertices = append(step.Vertices, index[v])
		}
	}
	for _, e := range d.Edges {
		upperZ := max(d.Vertices[e.Source].Level, d.Vertices[e.Target].Level)
		if upperZ > lastZ {
			continue
		}
		if upperZ >= firstZ {
			step.Edges = append(step.Edges, len(partial.Edges))
		}
		e.Source, e.Target = index[e.Source], index[e.Target]
		partial.Edges = append(partial.Edges, e)
	}
	return step
}

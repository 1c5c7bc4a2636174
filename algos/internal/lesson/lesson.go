// Package lesson derives the drawings, charts and steps of a lesson from a finished drawing.
package lesson

import (
	"fmt"
	"slices"

	"grid3d/algos/internal/construct"
	"grid3d/internal/english"
	"grid3d/model"
)

// FilterEdges returns d with only the edges for which keep is true. The result shares its vertices with d.
func FilterEdges(d *model.Drawing, keep func(model.Route) bool) *model.Drawing {
	result := *d
	result.Edges = slices.DeleteFunc(slices.Clone(d.Edges), func(e model.Route) bool { return !keep(e) })
	return &result
}

// WithoutEdges returns a shallow copy of d with no edges.
func WithoutEdges(d *model.Drawing) *model.Drawing {
	result := *d
	result.Edges = nil
	return &result
}

// MoveVertices returns the straight-line drawing of the graph of d with vertex v at positionOf(v). Classes and levels
// are kept; tracks, guides and constraints are not.
func MoveVertices(d *model.Drawing, positionOf func(v int) model.Point) *model.Drawing {
	moved := &model.Drawing{
		Vertices: slices.Clone(d.Vertices), Edges: slices.Clone(d.Edges), Classes: d.Classes, LevelNames: d.LevelNames,
	}
	for i := range moved.Vertices {
		v := &moved.Vertices[i]
		v.At, v.To, v.Track = positionOf(i), nil, model.None
	}
	for i := range moved.Edges {
		moved.Edges[i].Bends, moved.Edges[i].Ends = nil, nil
	}
	return moved
}

// StraightenEdges returns d with straight edges, and with each vertex reduced to a point at its position.
func StraightenEdges(d *model.Drawing) *model.Drawing {
	return MoveVertices(d, func(v int) model.Point { return d.Vertices[v].At })
}

// maxClassSteps limits the steps of BuildClassSteps, and so the number of copies of a large drawing.
const maxClassSteps = 6

// BuildClassSteps returns steps that add the edges of d one class at a time, or several at a time if there are more
// than maxClassSteps. Each caption gives the number of new edges, followed by describeClass of the first new class.
func BuildClassSteps(d *model.Drawing, chart *model.Chart, describeClass func(class int) string) []model.Step {
	var steps []model.Step
	stride := construct.CeilDiv(len(d.Classes), maxClassSteps)
	for first := 0; first < len(d.Classes); first += stride {
		last := min(first+stride, len(d.Classes)) - 1
		step := model.Step{
			Drawing: FilterEdges(d, func(e model.Route) bool { return e.Class <= last }),
			Chart:   highlightClasses(chart, first, last),
		}
		for i, e := range step.Drawing.Edges {
			if e.Class >= first {
				step.Edges = append(step.Edges, i)
				step.Vertices = append(step.Vertices, e.Source, e.Target)
			}
		}
		if len(step.Edges) == 0 {
			continue
		}
		slices.Sort(step.Vertices)
		step.Vertices = slices.Compact(step.Vertices)
		names, example := d.Classes[first:last+1], ""
		if describeClass(first) != describeClass(last) {
			example = fmt.Sprintf("Take %s as an example. ", names[0])
		}
		step.Title = "Add " + english.JoinWords(names, "and")
		if len(names) > 2 {
			step.Title = fmt.Sprintf("Add %s, …, %s", d.Classes[first], d.Classes[last])
		}
		step.Caption = fmt.Sprintf("This adds %s. %s%s", english.FormatCount(len(step.Edges), "edge"), example,
			describeClass(first))
		steps = append(steps, step)
	}
	return steps
}

// highlightClasses returns a copy of c in which the links of the classes from first to last are Strong.
func highlightClasses(c *model.Chart, first, last int) *model.Chart {
	if c == nil {
		return nil
	}
	result := *c
	result.Edges = slices.Clone(c.Edges)
	for i, link := range c.Edges {
		result.Edges[i].Emphasised = first <= link.Colour && link.Colour <= last
	}
	return &result
}

// NewFinalStep returns a step that shows all of d, with the size of its box appended to caption.
func NewFinalStep(d *model.Drawing, chart *model.Chart, title, caption string) model.Step {
	return model.Step{
		Title: title, Caption: fmt.Sprintf("%s The box is %v.", caption, d.Size()), Drawing: d, Chart: chart,
	}
}

// DescribeSizeChange returns a sentence on the size of before, for the caption of the step that turns it into after.
func DescribeSizeChange(before, after *model.Drawing) string {
	if before.Size() == after.Size() {
		return "Here that saves nothing."
	}
	return fmt.Sprintf("Before this step the drawing took %v.", before.Size())
}

// NewChart returns a chart of the graph of d with vertex v at positionOf(v). Vertices are coloured by level and edges
// by class. An edge between two vertices with equal y is an arc.
func NewChart(d *model.Drawing, title string, positionOf func(v int) (x, y int)) *model.Chart {
	c := &model.Chart{
		Title: title, Nodes: make([]model.ChartNode, len(d.Vertices)), Edges: make([]model.ChartEdge, len(d.Edges)),
	}
	for i, v := range d.Vertices {
		x, y := positionOf(i)
		c.Nodes[i] = model.ChartNode{
			ChartMark: model.ChartMark{Label: v.Name(), Colour: v.Level, Vertex: v.ID},
			At:        model.ChartPoint{X: float64(x), Y: float64(y)},
		}
	}
	for i, e := range d.Edges {
		from, to := c.Nodes[e.Source], c.Nodes[e.Target]
		c.Edges[i] = model.ChartEdge{
			ChartMark: model.ChartMark{Colour: e.Class, Vertex: from.Vertex},
			From:      from.At, To: to.At, OtherVertex: to.Vertex, Arc: from.At.Y == to.At.Y,
		}
	}
	return c
}

// MakeClassNames returns count names: "prefix 0", "prefix 1", and so on.
func MakeClassNames(prefix string, count int) []string {
	names := make([]string, count)
	for i := range names {
		names[i] = fmt.Sprintf("%s %d", prefix, i)
	}
	return names
}

// NewTopViewChart returns the chart of the orthographic projection of d onto the xy-plane, with straight edges.
func NewTopViewChart(d *model.Drawing) *model.Chart {
	c := NewChart(d, "From above", func(v int) (x, y int) {
		return int(d.Vertices[v].At[model.X]), int(d.Vertices[v].At[model.Y])
	})
	for i := range c.Edges {
		c.Edges[i].Arc = false
	}
	return c
}

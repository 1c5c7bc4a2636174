package linearlayout

import (
	"fmt"
	"slices"

	"grid3d/algos/internal/construct"
	"grid3d/algos/internal/lesson"
	"grid3d/internal/english"
	"grid3d/model"
)

// NewSpineDrawing returns a drawing with the vertices of g on the z-axis, spacing apart, in which the class of an edge
// is its part. Edges that l omits stay on the axis, in an extra class after the parts.
func (l Layout) NewSpineDrawing(g *model.Graph, spacing int, parts Partition, className string) *model.Drawing {
	positions := make([]model.Point, g.Order())
	for v := range positions {
		positions[v] = construct.NewPoint(0, 0, spacing*l.Rank[v])
	}
	d := model.NewDrawing(g, positions)
	d.TracksFromColumns()
	l.SetEdgeClasses(d, parts, className)
	if len(l.Spans) < g.Size() {
		for i := range d.Edges {
			if d.Edges[i].Class == model.None {
				d.Edges[i].Class = parts.Count()
			}
		}
		d.Classes = append(d.Classes, "spine edges")
	}
	return d
}

// SetEdgeClasses sets the class of each edge of l to its part, and names the classes className 0, className 1, and so
// on.
func (l Layout) SetEdgeClasses(d *model.Drawing, parts Partition, className string) {
	d.Classes = lesson.MakeClassNames(className, parts.Count())
	for i, s := range l.Spans {
		d.Edges[s.Edge].Class = parts.PartOf[i]
	}
}

// RouteSpan sets the bends of the edge of s, listed from its left endpoint. d retains the slice.
func (l Layout) RouteSpan(d *model.Drawing, s Span, bends ...model.Point) {
	if l.Rank[d.Edges[s.Edge].Source] != s.Left {
		slices.Reverse(bends)
	}
	SetBends(d, s.Edge, bends...)
}

// SetBends routes an edge between point vertices from its source through points, omitting those that are collinear with
// their neighbours on the path. d retains the slice. Coordinates must be below 2^30 in magnitude.
func SetBends(d *model.Drawing, edge int, points ...model.Point) {
	e := &d.Edges[edge]
	kept, prev := points[:0], d.Vertices[e.Source].At
	for i, p := range points {
		next := d.Vertices[e.Target].At
		if i+1 < len(points) {
			next = points[i+1]
		}
		a, b := p.Sub(prev), next.Sub(p)
		if a[0]*b[1] != a[1]*b[0] || a[1]*b[2] != a[2]*b[1] || a[0]*b[2] != a[2]*b[0] {
			kept, prev = append(kept, p), p
		}
	}
	e.Bends = slices.Clip(kept)
}

// MaxGuideCount limits the guides of one kind; more would hide the drawing.
const MaxGuideCount = 48

// AddStripGuides adds, for each column of bends, a guide for the strip between it and the spine.
func AddStripGuides(d *model.Drawing, columnCount int, basePoint func(column int) model.Point) {
	if columnCount > MaxGuideCount {
		return
	}
	top := model.Point{0, 0, d.Box().Max[model.Z]}
	for column := range columnCount {
		corners := []model.Point{{}, basePoint(column), basePoint(column).Add(top), top}
		d.Guides = append(d.Guides, model.Guide{Kind: model.GuideFace, Points: corners})
	}
}

// BuildSpineStep returns the first lesson step for d, a drawing from NewSpineDrawing.
func (l Layout) BuildSpineStep(d *model.Drawing, chart *model.Chart, partitionCaption string) model.Step {
	verticesOnly := lesson.WithoutEdges(d)
	verticesOnly.Guides = nil
	return model.Step{
		Title: "Vertices on a spine", Drawing: verticesOnly, Chart: chart,
		Caption: fmt.Sprintf("The z-axis takes the %s, in the best order found (%s). %s",
			english.FormatCount(len(l.Order), "vertex"), l.Name, partitionCaption),
	}
}

// BuildPartSteps returns the lesson steps that add the edges of d, a drawing from NewSpineDrawing, part by part.
func BuildPartSteps(
	d *model.Drawing, parts Partition, chart *model.Chart, partCaption func(part int) string,
) []model.Step {
	return lesson.BuildClassSteps(d, chart, func(class int) string {
		if class == parts.Count() {
			return "An edge between consecutive vertices needs no bend: it runs along the spine."
		}
		return partCaption(class)
	})
}

// DescribeQueues returns a sentence about queues for a caption.
func DescribeQueues(queues Partition) string {
	return fmt.Sprintf("The edges that pass over a vertex fall into %s, and within a queue none nests another.",
		english.FormatCount(queues.Count(), "queue"))
}

// PointsByVertex returns points, which is indexed by position, indexed by vertex.
func (l Layout) PointsByVertex(points []model.Point) []model.Point {
	positions := make([]model.Point, len(l.Rank))
	for v, position := range l.Rank {
		positions[v] = points[position]
	}
	return positions
}

// NewVerticalSegmentDrawing returns a drawing in which each vertex is a vertical segment from its base point through
// all planeCount planes, and edge e lies in the plane planeOf[e]. With a single plane the vertices are points.
func NewVerticalSegmentDrawing(g *model.Graph, basePoints []model.Point, planeCount int, planeOf []int) *model.Drawing {
	d := model.NewDrawing(g, basePoints)
	if planeCount <= 1 {
		return d
	}
	for v, basePoint := range basePoints {
		d.Vertices[v].To = new(translateZ(basePoint, planeCount-1))
	}
	for i, z := range planeOf {
		e := &d.Edges[i]
		e.Ends = &[2]model.Point{translateZ(basePoints[e.Source], z), translateZ(basePoints[e.Target], z)}
	}
	return d
}

// AddPlaneGuides adds the convex polygon outline as a guide in each plane, unless there would be too many guides or
// points.
func AddPlaneGuides(d *model.Drawing, outline []model.Point, planeCount int) {
	if len(outline) < 3 || planeCount > MaxGuideCount || len(outline)*planeCount > construct.MaxGuidePoints {
		return
	}
	for z := range planeCount {
		guide := model.Guide{Kind: model.GuideFace}
		for _, corner := range outline {
			guide.Points = append(guide.Points, translateZ(corner, z))
		}
		d.Guides = append(d.Guides, guide)
	}
}

// NewBoundsFact returns the fact that the named parameter is between lowerBound and upperBound.
func NewBoundsFact(name string, lowerBound, upperBound int) construct.Fact {
	value := fmt.Sprintf("between %d and %d", lowerBound, upperBound)
	if lowerBound >= upperBound {
		value = fmt.Sprintf("%d, so this is optimal", upperBound)
	}
	return construct.Fact{Name: name, Value: value}
}

func translateZ(p model.Point, z int) model.Point { return p.Add(model.Point{0, 0, int64(z)}) }

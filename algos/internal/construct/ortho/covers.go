// Package ortho holds the orthogonal constructions whose vertices are points.
package ortho

import (
	"context"
	"fmt"
	"slices"

	"grid3d/algos/internal/construct"
	"grid3d/algos/internal/lesson"
	"grid3d/algos/internal/linearlayout"
	"grid3d/algos/internal/theory/graphalg"
	"grid3d/algos/internal/trackembed"
	"grid3d/internal/budget"
	"grid3d/model"
)

// Entries returns the constructions of this package.
func Entries() []construct.Entry {
	return []construct.Entry{
		newOrtho2Entry(), newOrtho3Entry(), newOrtho7Entry(), newFlatEntry(), newDynamicEntry(), newTreeEntry(),
	}
}

const (
	cycleCoverCitation = `Eades, Symvonis and Whitesides, "Three Dimensional Orthogonal Graph Drawing Algorithms", 2000`
	maxDegree          = 6
	coverCount         = maxDegree / 2
)

// checkDegree refuses a graph with a vertex of degree above maxDegree.
func checkDegree(_ context.Context, in construct.Input) error {
	g := in.Graph
	var overLimit []int
	for v := range g.Order() {
		if g.Degree(v) > maxDegree {
			overLimit = append(overLimit, v)
		}
	}
	if len(overLimit) == 0 {
		return nil
	}
	maxDegreeVertex := slices.MaxFunc(overLimit, func(u, v int) int { return g.Degree(u) - g.Degree(v) })
	refusal := construct.NewNotApplicableError(
		"degree above 6: vertex %s has %d edges, but only six axis directions leave a "+
			"grid point", g.Name(maxDegreeVertex), g.Degree(maxDegreeVertex))
	if len(overLimit) > 1 {
		refusal.Reason += fmt.Sprintf(" (%d vertices have too many)", len(overLimit))
	}
	refusal.Reason += "; ortho-box draws vertices as segments, and takes any degree"
	refusal.Vertices, refusal.Alternative = overLimit, "ortho-box"
	for i, e := range g.Edges() {
		if e.Source == maxDegreeVertex || e.Target == maxDegreeVertex {
			refusal.Edges = append(refusal.Edges, i)
		}
	}
	return refusal
}

// findMaxDegree returns the maximum degree in g of the given vertices.
func findMaxDegree(g *model.Graph, vertices []int) (degree int) {
	for _, v := range vertices {
		degree = max(degree, g.Degree(v))
	}
	return degree
}

// cycleCover is a set of vertex-disjoint directed paths and cycles.
type cycleCover struct {
	next, prev []int // by vertex: the successor and the predecessor, or None
	outEdge    []int // by vertex: the index of the edge to the successor
}

// findCycleCovers partitions the edges of g, whose degree is at most 2·count, into count covers, and leaves the
// remaining covers empty. The paper pads the graph until each cover consists of cycles; here a missing arc leaves a
// path.
func findCycleCovers(ctx context.Context, g *model.Graph, count int) (covers [coverCount]cycleCover, err error) {
	arcs, edges := orientAlongTrails(g)
	colours, err := graphalg.ColourBipartiteEdges(ctx, arcs, g.Order(), count)
	if err != nil {
		return covers, err
	}
	newIndexSlice := func() []int { return slices.Repeat([]int{model.None}, g.Order()) }
	for c := range covers {
		covers[c] = cycleCover{newIndexSlice(), newIndexSlice(), newIndexSlice()}
	}
	for i, arc := range arcs {
		c, tail, head := covers[colours[i]], arc[0], arc[1]
		c.next[tail], c.prev[head], c.outEdge[tail] = head, tail, edges[i]
	}
	return covers, budget.Poll(ctx)
}

// orientAlongTrails directs the edges along trails, so that in-degree and out-degree differ by at most 1 at each
// vertex. It returns each arc as {tail, head}, and the index of its edge.
func orientAlongTrails(g *model.Graph) (arcs [][2]int, edges []int) {
	unused := graphalg.IncidentEdges(g)
	walkTrail := func(v int) {
		for len(unused[v]) > 0 {
			e := unused[v][0]
			w := g.Edges()[e].Other(v)
			unused[v], unused[w] = unused[v][1:], slices.DeleteFunc(unused[w], func(f int) bool { return f == e })
			arcs, edges, v = append(arcs, [2]int{v, w}), append(edges, e), w
		}
	}
	for v := range unused {
		if len(unused[v])%2 == 1 {
			walkTrail(v)
		}
	}
	for v := range unused {
		walkTrail(v)
	}
	return arcs, edges
}

// traversalOrder returns the vertices so that each path and each cycle is consecutive and follows its arcs.
func (c cycleCover) traversalOrder() []int {
	order, visited := make([]int, 0, len(c.next)), make([]bool, len(c.next))
	for _, includeCycles := range []bool{false, true} {
		for start, prev := range c.prev {
			if prev != model.None && !includeCycles {
				continue
			}
			for v := start; v != model.None && !visited[v]; v = c.next[v] {
				order, visited[v] = append(order, v), true
			}
		}
	}
	return order
}

// newCoverDrawing returns a drawing of g with the given vertex positions, in which the class of an edge is its cover.
func newCoverDrawing(g *model.Graph, positions []model.Point, covers [coverCount]cycleCover) *model.Drawing {
	d := model.NewDrawing(g, positions)
	d.Constraints.Orthogonal, d.Classes = true, lesson.MakeClassNames("cover", coverCount)
	for class, c := range covers {
		for _, e := range c.outEdge {
			if e != model.None {
				d.Edges[e].Class = class
			}
		}
	}
	return d
}

// addVertexPlaneGuide adds a guide for the plane z = 0, which contains all the vertices.
func addVertexPlaneGuide(d *model.Drawing) {
	if len(d.Vertices) > 1 {
		d.Guides = []model.Guide{construct.NewPlaneGuide(d.Box(), model.Z, 0)}
	}
}

// setBendsFrom sets the bends of edge, which are listed starting at its endpoint from.
func setBendsFrom(d *model.Drawing, edge, from int, bends ...model.Point) {
	if d.Edges[edge].Source != from {
		slices.Reverse(bends)
	}
	linearlayout.SetBends(d, edge, bends...)
}

// buildCoverLesson returns the lesson of a drawing that is built from cycle covers. uncompacted is final before the
// removal of its empty planes.
func buildCoverLesson(
	uncompacted, final *model.Drawing, order []int, placementTitle, placementCaption string,
	classCaption func(coverIndex int) string,
) []model.Step {
	g, _ := final.Graph()
	arcChart := linearlayout.New(g, "", order).Chart(final, "Covers")
	count := len(final.Classes)
	coverSizes := make([]int, count)
	for _, e := range final.Edges {
		coverSizes[e.Class]++
	}
	firstTitle, sizeList := "Two covers", fmt.Sprintf("%d and %d", coverSizes[count-2], coverSizes[count-1])
	if count == coverCount {
		firstTitle, sizeList = "Three covers", fmt.Sprintf("%d, %s", coverSizes[0], sizeList)
	}
	positions := trackembed.DrawOnCircle(g, order).Positions()
	return slices.Concat(
		[]model.Step{{
			Title: firstTitle, Drawing: lesson.MoveVertices(final, func(v int) model.Point { return positions[v] }),
			Chart: arcChart,
			Caption: fmt.Sprintf("Walking along trails directs the edges with at most %d in and %d out at each "+
				"vertex. They then split into covers of %s edges, each made of disjoint paths and cycles.",
				count, count, sizeList),
		}, {
			Title: placementTitle, Caption: placementCaption, Drawing: lesson.WithoutEdges(uncompacted),
			Chart: arcChart,
		}},
		lesson.BuildClassSteps(uncompacted, arcChart, classCaption),
		[]model.Step{lesson.NewFinalStep(final, arcChart, "Remove empty planes",
			"A grid plane with no vertex and no bend can be cut out of an orthogonal drawing. "+
				lesson.DescribeSizeChange(uncompacted, final))},
	)
}

// Package apex draws apex graphs, which are planar after deleting one vertex, without linked cycles.
package apex

import (
	"context"
	"fmt"

	"grid3d/algos/internal/construct"
	"grid3d/algos/internal/lesson"
	"grid3d/algos/internal/theory/planarity"
	"grid3d/algos/internal/witness"
	"grid3d/internal/budget"
	"grid3d/internal/english"
	"grid3d/model"
)

// Entries returns the constructions of this package.
func Entries() []construct.Entry {
	return []construct.Entry{{
		Name:     "apex",
		Title:    "Apex over a plane",
		Summary:  "Find a vertex without which the graph is planar, draw the rest flat, and lift it: no cycles link.",
		Group:    construct.GroupShapes,
		Citation: `The plane is drawn as in Schnyder, "Embedding Planar Graphs on the Grid", 1990`,
		Class:    construct.ApexGraphs,
		Bound:    "(n − 2) × (n − 2) × (n/2 + 1), for n ≥ 4",
		Examples: []construct.Example{
			{Title: "An octahedron under a vertex that sees it all", Input: "gen:multipartite:1x2x2x2"},
			{Title: "K_5 as a pyramid", Input: "gen:complete:5"},
			{Title: "K_3,3 with one vertex lifted", Input: "gen:bipartite:3x3"},
		},
		CheckCounts: checkCounts,
		Check:       check,
		Build:       build,
	}}
}

// build implements the theorem that an apex graph, one that is planar after deleting a vertex, has a linkless drawing.
//
// The other vertices are drawn in a plane, and the apex anywhere above it. Of two disjoint cycles, one avoids the apex,
// so it lies in the plane and bounds a disc below the plane that the other never meets.
func build(ctx context.Context, in construct.Input) (*construct.Result, error) {
	g, n := in.Graph, in.Graph.Order()
	found, err := findApexCached(ctx, g)
	if err != nil {
		return nil, err
	}
	if n == 0 {
		d := model.NewDrawing(g, nil)
		buildSteps := func() []model.Step { return []model.Step{buildFinalStep(d)} }
		return &construct.Result{Drawing: d, Lesson: buildSteps}, nil
	}
	positions, err := drawBase(ctx, g, found.Apex)
	if err != nil {
		return nil, err
	}
	positions[found.Apex] = apexPosition(g, found.Apex, positions)
	d := model.NewDrawing(g, positions)
	d.Constraints.Apex, d.ToScale = g.ID(found.Apex), true
	colourByApex(d, found.Apex)
	result := &construct.Result{
		Drawing: d,
		Promise: construct.Promise{Box: construct.NewSize(max(n-2, 2), max(n-2, 2), n/2+1)},
		Facts:   []construct.Fact{{Name: "apex", Value: g.Name(found.Apex)}},
		Lesson:  func() []model.Step { return buildLesson(g, found, d) },
	}
	if len(found.Obstructions) == 0 {
		result.Notes = []string{"the graph is planar, so any vertex would do; one of the highest degree is lifted"}
	}
	return result, budget.Poll(ctx)
}

// drawBase returns the positions of a planar drawing of g without apex, in the plane z = 0. The entry of apex is unset.
func drawBase(ctx context.Context, g *model.Graph, apex int) ([]model.Point, error) {
	last := g.Order() - 1
	var edges []model.Edge
	for _, e := range g.Edges() {
		if e.Source != apex && e.Target != apex {
			e.Source, e.Target = remapVertex(e.Source, last, apex), remapVertex(e.Target, last, apex)
			edges = append(edges, e)
		}
	}
	planePositions, err := planarity.DrawInPlane(ctx, model.NewGraph(last, edges))
	if err != nil {
		return nil, err
	}
	positions := make([]model.Point, g.Order())
	for v, p := range planePositions {
		positions[remapVertex(v, apex, last)] = p
	}
	return positions, nil
}

func remapVertex(v, from, to int) int {
	if v == from {
		return to
	}
	return v
}

// apexPosition returns the point above the centroid of the neighbours of apex at height n/2, half the width of the
// base, which spreads its edges.
func apexPosition(g *model.Graph, apex int, positions []model.Point) model.Point {
	var sum model.Point
	for _, w := range g.Neighbours(apex) {
		sum = sum.Add(positions[w])
	}
	count := int64(max(g.Degree(apex), 1))
	return model.Point{(sum[model.X] + count/2) / count, (sum[model.Y] + count/2) / count, int64(g.Order() / 2)}
}

func colourByApex(d *model.Drawing, apex int) {
	d.Classes = []string{"edges in the plane", "edges of the apex"}
	d.LevelNames.Labels = []string{"vertices in the plane", "apex"}
	for v := range d.Vertices {
		d.Vertices[v].Level = 0
	}
	d.Vertices[apex].Level = 1
	for i, e := range d.Edges {
		d.Edges[i].Class = max(d.Vertices[e.Source].Level, d.Vertices[e.Target].Level)
	}
}

func buildLesson(g *model.Graph, found planarity.ApexResult, d *model.Drawing) []model.Step {
	projected := lesson.MoveVertices(d, func(v int) model.Point {
		return model.Point{d.Vertices[v].At[model.X], d.Vertices[v].At[model.Y], 0}
	})
	// Move the apex outside the outer triangle, where it hides no other vertex.
	projected.Vertices[found.Apex].At = model.Point{int64(3*g.Order()/4 + 1), int64(3*g.Order()/4 + 1), 0}
	name := g.Name(found.Apex)
	candidateStep := model.Step{
		Title: "Any vertex will do", Drawing: projected, Sketch: true, Vertices: []int{found.Apex},
		Caption: fmt.Sprintf("The graph is planar, and so is the rest without vertex %s, of the highest degree.", name),
	}
	if len(found.Obstructions) > 0 {
		o := found.Obstructions[0]
		candidateStep.Title = "The candidates"
		candidateStep.Vertices, candidateStep.Edges = o.Vertices(), witness.ListPathEdges(g, o.Paths...)
		candidateStep.Caption = fmt.Sprintf(
			"%s. An apex must be one of these %d vertices, and after %s in all, vertex "+
				"%s turns out to be one.", english.Capitalise(fmt.Sprint(o)), len(candidateStep.Vertices),
			english.FormatCount(found.TestCount, "planarity test"), name)
	}
	planeStep := model.Step{
		Title: "The rest lies flat", Drawing: lesson.FilterEdges(projected, func(e model.Route) bool {
			return e.Class == 0
		}),
		Caption: fmt.Sprintf("Without the edges of vertex %s the graph is planar. Schnyder's method draws it on the "+
			"grid in the plane z = 0.", name),
	}
	liftStep := model.Step{
		Title: "Lift the apex", Drawing: d, Vertices: append([]int{found.Apex}, g.Neighbours(found.Apex)...),
		Caption: fmt.Sprintf("Vertex %s rises to height %d, with its %s. An edge from there meets the plane only at "+
			"its end, so nothing crosses.", name, d.Vertices[found.Apex].At[model.Z],
			english.FormatCount(g.Degree(found.Apex), "edge")),
	}
	for i, e := range d.Edges {
		if e.Class == 1 {
			liftStep.Edges = append(liftStep.Edges, i)
		}
	}
	return []model.Step{candidateStep, planeStep, liftStep, buildFinalStep(d)}
}

func buildFinalStep(d *model.Drawing) model.Step {
	return lesson.NewFinalStep(d, nil, "No links",
		"Of two disjoint cycles, one misses the apex and lies in the plane. "+
			"It bounds a bowl under the plane, which the other never enters.")
}

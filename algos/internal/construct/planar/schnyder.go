package planar

import (
	"context"
	"fmt"
	"slices"
	"strconv"

	"grid3d/algos/internal/construct"
	"grid3d/algos/internal/lesson"
	"grid3d/algos/internal/theory/planarity"
	"grid3d/algos/internal/witness"
	"grid3d/internal/budget"
	"grid3d/model"
)

// buildSchnyder implements Schnyder's theorem that a planar graph has a straight-line drawing on an (n − 1) × (n − 1)
// grid.
//
// The inner edges of a triangulation are partitioned into three trees. The paths from a vertex to their roots divide
// the outer triangle into three regions, and the vertex counts of two of those are its coordinates. It takes O(n log n)
// time.
func buildSchnyder(ctx context.Context, in construct.Input) (*construct.Result, error) {
	g, n := in.Graph, in.Graph.Order()
	if n < 3 {
		d := model.NewDrawing(g, collinearLayout(n))
		lesson := func() []model.Step {
			return []model.Step{lesson.NewFinalStep(d, nil, "On a line",
				"With fewer than three vertices, a line will do.")}
		}
		return &construct.Result{
			Drawing: d, Promise: construct.Promise{Box: construct.NewSize(1, 1, n)}, Lesson: lesson,
		}, nil
	}
	t, err := planarity.NewTriangulation(ctx, g)
	if err != nil {
		return nil, err
	}
	wood, positions := t.SchnyderWood(), make([]model.Point, n)
	regions := wood.BarycentricCoordinates()
	for v, weight := range regions {
		positions[v] = construct.NewPoint(weight[1], 0, weight[0])
	}
	d := classifyEdgesByTree(model.NewDrawing(g, positions), wood)
	return &construct.Result{
		Drawing: d,
		Promise: construct.Promise{Box: construct.NewSize(n-1, 1, n-1)},
		Facts:   []construct.Fact{{Name: "edges added", Value: strconv.Itoa(t.Graph.Size() - g.Size())}},
		Lesson:  func() []model.Step { return buildSchnyderLesson(g, t, wood, regions, d) },
	}, budget.Poll(ctx)
}

// classifyEdgesByTree sets the class of each edge of d to the index of its tree in wood, and returns d. Edges of the
// outer face have no class.
func classifyEdgesByTree(d *model.Drawing, wood planarity.SchnyderWood) *model.Drawing {
	d.Classes = lesson.MakeClassNames("tree", len(wood.Parent))
	for i, e := range d.Edges {
		for tree, parent := range wood.Parent {
			if isTreeEdge(parent, e.Edge) {
				d.Edges[i].Class = tree
			}
		}
	}
	return d
}

// isTreeEdge reports whether e belongs to the tree given by parent.
func isTreeEdge(parent []int, e model.Edge) bool {
	return parent[e.Source] == e.Target || parent[e.Target] == e.Source
}

func newSchnyderEntry() construct.Entry {
	return construct.Entry{
		Name:     "schnyder",
		Title:    "Planar, in one plane",
		Summary:  "Three trees cut a triangulation into regions round each vertex, whose sizes are its coordinates.",
		Group:    construct.GroupPlanar,
		Citation: `Schnyder, "Embedding Planar Graphs on the Grid", 1990`,
		Class:    construct.Planar,
		Bound:    "(n − 1) × 1 × (n − 1), for n ≥ 3",
		Examples: []construct.Example{
			{Title: "The icosahedron in a plane", Input: "gen:icosahedron"},
			{Title: "A triangulation and its three trees", Input: "gen:triangulation:24"},
		},
		CheckCounts: construct.NewCostCheck(0),
		Check:       witness.CheckPlanarity,
		Build:       buildSchnyder,
	}
}

func buildSchnyderLesson(
	g *model.Graph, t planarity.Triangulation, wood planarity.SchnyderWood, regions [][3]int, final *model.Drawing,
) []model.Step {
	layout := newSketchLayout(t)
	steps, trees := buildOpeningSteps(g, t.Graph, layout), classifyEdgesByTree(layout.buildDrawing(t.Graph, nil), wood)
	if len(wood.Inner) > 0 {
		steps = append(steps, lesson.BuildClassSteps(trees, nil, func(tree int) string {
			rule := []string{
				"Peeling the triangulation from its outer face, each vertex points to its left neighbour on the rim.",
				"Each vertex also points to its right neighbour on the rim.",
				"The last edge of each vertex leads to the one whose removal uncovered it.",
			}[tree]
			return fmt.Sprintf("%s They form a tree with the root %s.", rule, g.Name(wood.Roots[tree]))
		})...)
		central := slices.MaxFunc(wood.Inner, func(u, v int) int {
			return slices.Min(regions[u][:]) - slices.Min(regions[v][:])
		})
		steps = append(steps, buildRegionStep(t.Graph, wood, central, regions[central], trees))
	}
	return append(steps, lesson.NewFinalStep(final, nil, "Counts are coordinates",
		fmt.Sprintf("The three counts of any vertex add up to n − 1 = %d, and two of them are its x and z. No face is "+
			"turned over, so no edges cross.", g.Order()-1)))
}

// buildRegionStep returns a step that highlights the three paths from the vertex from to the roots of wood.
func buildRegionStep(
	t *model.Graph, wood planarity.SchnyderWood, from int, weights [3]int, trees *model.Drawing,
) model.Step {
	var paths [][]int
	for _, parent := range wood.Parent {
		var path []int
		for v := from; v != model.None; v = parent[v] {
			path = append(path, v)
		}
		paths = append(paths, path)
	}
	return model.Step{
		Title: "Three regions", Drawing: trees, Edges: witness.ListPathEdges(t, paths...),
		Vertices: slices.Concat(paths[0], paths[1][1:], paths[2][1:]),
		Caption: fmt.Sprintf("The paths from vertex %s to the three roots cut the triangle into three regions. "+
			"With each path counted on one side only, their vertices number %d, %d and %d.",
			t.Name(from), weights[0], weights[1], weights[2]),
	}
}

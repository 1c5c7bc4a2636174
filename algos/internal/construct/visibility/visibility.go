// Package visibility draws vertices as horizontal rectangles, of which two are mutually visible along z exactly when
// they are adjacent.
package visibility

import (
	"context"
	"errors"
	"slices"

	"grid3d/algos/internal/construct"
	"grid3d/algos/internal/theory/graphalg"
	"grid3d/algos/internal/theory/planarity"
	"grid3d/algos/internal/witness"
	"grid3d/internal/budget"
	"grid3d/model"
)

// Entries returns the constructions of this package.
func Entries() []construct.Entry {
	return []construct.Entry{{
		Name:     "visibility",
		Title:    "Rectangles in sight",
		Summary:  "Vertices are horizontal rectangles, and two see each other along z exactly when they are adjacent.",
		Group:    construct.GroupShapes,
		Citation: `Bose and others, "A Visibility Representation for Graphs in Three Dimensions", 1998`,
		Class:    construct.VisibilityGraphs,
		Bound:    "8n × 5n × n",
		Examples: []construct.Example{
			{Title: "Seven rectangles that all see each other", Input: "gen:complete:7"},
			{Title: "A tree as terraces", Input: "gen:tree:24"},
			{Title: "The dodecahedron as planks", Input: "gen:dodecahedron"},
		},
		CheckCounts: checkCounts,
		Check:       check,
		Build:       build,
	}}
}

// build implements the theorem of Bose and others that planar graphs, complete bipartite graphs and the complete graphs
// up to K_22 are visibility graphs of horizontal rectangles.
//
// Each component is laid out by the method for its kind. The layouts are packed side by side, so that none is visible
// from another.
func build(ctx context.Context, in construct.Input) (*construct.Result, error) {
	g, n := in.Graph, in.Graph.Order()
	components := classifyComponents(g)
	layouts, sizes := make([]*componentLayout, len(components)), make([]model.Point, len(components))
	for i, c := range components {
		var err error
		layouts[i], err = c.layOut(ctx, maxRootCandidates(g))
		if err != nil {
			return nil, err
		}
		sizes[i] = layouts[i].maxCorner
	}
	corners, _ := packShelves(sizes)
	d := model.NewDrawing(g, make([]model.Point, n))
	d.Constraints.Visibility = true
	componentOf, localIndex := make([]int, n), make([]int, n)
	for i, c := range components {
		for j, v := range c.vertices {
			r := translateBox(layouts[i].rectangles[j], corners[i])
			d.Vertices[v].At, d.Vertices[v].To, d.Vertices[v].Level = r.Min, &r.Max, int(r.Min[model.Z])
			componentOf[v], localIndex[v] = i, j
		}
	}
	for i, e := range g.Edges() {
		c := componentOf[e.Source]
		from := layouts[c].edgePositions[edgeKey(localIndex[e.Source], localIndex[e.Target])].Add(corners[c])
		to := from
		from[model.Z], to[model.Z] = d.Vertices[e.Source].At[model.Z], d.Vertices[e.Target].At[model.Z]
		d.Edges[i].Ends = &[2]model.Point{from, to}
	}
	return &construct.Result{
		Drawing: d,
		Promise: construct.Promise{Box: construct.NewSize(8*n, 5*n, n)},
		Facts:   []construct.Fact{construct.NewIntFact("heights", int(d.Size()[model.Z]))},
		Lesson:  func() []model.Step { return buildLesson(d, components, layouts) },
	}, budget.Poll(ctx)
}

// componentLayout is the layout of one component, with its minimum corner at the origin.
type componentLayout struct {
	rectangles    []model.Box
	edgePositions map[[2]int]model.Point // x and y of each edge, by edgeKey; z is 0
	maxCorner     model.Point
	root          int            // planar method only: the lowest vertex
	blocks        []*blockLayout // planar method only
}

func newComponentLayout(g *model.Graph) *componentLayout {
	return &componentLayout{
		rectangles: make([]model.Box, g.Order()), edgePositions: make(map[[2]int]model.Point, g.Size()),
	}
}

func (l *componentLayout) setRectangle(v int, r model.Box) {
	l.rectangles[v], l.maxCorner = r, model.BoxOf(l.maxCorner, r.Max).Max
}

func edgeKey(u, v int) [2]int { return [2]int{min(u, v), max(u, v)} }

func translateBox(r model.Box, offset model.Point) model.Box {
	return model.BoxOf(r.Min.Add(offset), r.Max.Add(offset))
}

// componentKind selects the method that lays out a component.
type componentKind uint8

const (
	kindOther componentKind = iota // laid out if it is planar
	kindCompleteBipartite
	kindComplete
)

// component is a connected component of graph. Its subgraph is built only in layOut.
type component struct {
	graph    *model.Graph
	vertices []int // in breadth-first order
	kind     componentKind
}

func classifyComponents(g *model.Graph) (components []component) {
	for _, vertices := range graphalg.Components(g) {
		components = append(components, component{g, vertices, classifyComponent(g, vertices)})
	}
	return components
}

// classifyComponent returns the kind of the component of g with the given vertices. Stars and complete graphs up to K_4
// are kindOther, so that they use the planar method.
func classifyComponent(g *model.Graph, vertices []int) componentKind {
	n, first, degreeSum := len(vertices), vertices[0], 0
	for _, v := range vertices {
		degreeSum += g.Degree(v)
	}
	oppositeSideSize := g.Degree(first)
	if n > 4 && degreeSum == n*(n-1) {
		return kindComplete
	}
	if min(oppositeSideSize, n-oppositeSideSize) < 2 || degreeSum != 2*oppositeSideSize*(n-oppositeSideSize) {
		return kindOther
	}
	for _, v := range vertices {
		side := g.Adjacent(first, v)
		for _, w := range g.Neighbours(v) {
			if g.Adjacent(first, w) == side {
				return kindOther
			}
		}
	}
	return kindCompleteBipartite
}

func (c component) layOut(ctx context.Context, maxRoots int) (*componentLayout, error) {
	localIndex := make(map[int]int, len(c.vertices))
	var edges []model.Edge
	for i, v := range c.vertices {
		localIndex[v] = i
		for _, w := range c.graph.Neighbours(v) {
			if j, visited := localIndex[w]; visited {
				edges = append(edges, model.Edge{Source: j, Target: i})
			}
		}
	}
	g := model.NewGraph(len(c.vertices), edges)
	switch c.kind {
	case kindComplete:
		return layOutComplete(g), nil
	case kindCompleteBipartite:
		return layOutBipartite(g), nil
	}
	return layOutFromBestRoot(ctx, g, maxRoots)
}

// maxElements limits vertices plus edges, because verifying visibility can take quadratic time.
const maxElements = 400_000

func check(ctx context.Context, in construct.Input) error {
	g := in.Graph
	hasMethod := make([]bool, g.Order())
	for _, c := range classifyComponents(g) {
		if c.kind == kindComplete && len(c.vertices) > maxKnownCompleteOrder {
			return newCompleteGraphRefusal(c.vertices)
		}
		for _, v := range c.vertices {
			hasMethod[v] = c.kind != kindOther
		}
	}
	remaining := g
	if slices.Contains(hasMethod, true) {
		remaining = g.WithEdges(slices.DeleteFunc(slices.Clone(g.Edges()), func(e model.Edge) bool {
			return hasMethod[e.Source]
		}))
	}
	err := planarity.Check(ctx, remaining)
	obstruction, ok := errors.AsType[*planarity.Obstruction](err)
	if !ok {
		return err
	}
	branches := slices.Concat(obstruction.Sides...)
	refusal := construct.NewNotApplicableError(
		"no method for this graph: the component of vertices %s is neither complete nor "+
			"complete bipartite, and is %v. Rectangles for it may still exist", witness.FormatVertices(g, branches),
		obstruction)
	refusal.Vertices, refusal.Edges = branches, witness.ListPathEdges(g, obstruction.Paths...)
	return refusal
}

func newCompleteGraphRefusal(vertices []int) error {
	refusal := construct.NewNotApplicableError(
		"no drawing is known: rectangles have been found up to K_%d, and cannot exist from "+
			"K_%d on, but K_%d lies between", maxKnownCompleteOrder, minImpossibleCompleteOrder, len(vertices))
	if len(vertices) >= minImpossibleCompleteOrder {
		refusal = construct.NewNotApplicableError(
			"no drawing exists: Bose and others proved that no %d rectangles all see each "+
				"other, and this is K_%d", minImpossibleCompleteOrder, len(vertices))
	}
	refusal.Vertices = vertices
	return refusal
}

func checkCounts(c construct.Counts) error {
	if c.Order+c.Size > maxElements {
		return construct.NewNotApplicableError(
			"too large to verify: checking who sees whom among %d vertices and %d edges could "+
				"take minutes; the limit is %d in all", c.Order, c.Size, maxElements)
	}
	return nil
}

// Package thickness draws a graph with straight edges in few horizontal planes, called layers. Each vertex is a
// vertical segment through all the layers. The minimum number of layers is the graph's geometric thickness.
package thickness

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"

	"grid3d/algos/internal/construct"
	"grid3d/algos/internal/lesson"
	"grid3d/algos/internal/linearlayout"
	"grid3d/algos/internal/theory/graphalg"
	"grid3d/internal/budget"
	"grid3d/internal/english"
	"grid3d/internal/exact"
	"grid3d/model"
)

// buildLayers draws each component by a theorem if one applies: Schnyder's for one layer, that of Duncan, Eppstein and
// Kobourov for degree 4, or that of Dillencourt, Eppstein and Hirschberg for complete graphs. The other components are
// searched, down to the layer count that the lower bound or another component already requires.
func buildLayers(ctx context.Context, in construct.Input) (*construct.Result, error) {
	components, s := splitComponents(in.Graph), newSolver(ctx, in)
	eulerBound, lowerBound, unsolvedEdgeCount := 1, 1, 0
	for _, c := range components {
		if err := s.solveByTheorem(ctx, c); err != nil {
			return nil, err
		}
		eulerBound = max(eulerBound, eulerLowerBound(c.g))
		lowerBound = max(lowerBound, eulerBound, cliqueLowerBound(len(graphalg.FindLargeClique(c.g))))
		if c.method != schnyderMethod {
			lowerBound = max(lowerBound, 2)
		}
		if c.layerCount == 0 {
			unsolvedEdgeCount += c.g.Size()
		}
	}
	targetLayers := max(lowerBound, slices.MaxFunc(components, compareLayerCounts).layerCount)
	for _, c := range components {
		if c.layerCount == 0 {
			if err := s.solveBySearch(ctx, c, targetLayers, unsolvedEdgeCount); err != nil {
				return nil, err
			}
			targetLayers = max(targetLayers, c.layerCount)
		}
	}
	thickest := slices.MaxFunc(components, compareLayerCounts)
	d := packComponents(in.Graph, components, thickest.layerCount)
	return &construct.Result{
		Drawing: d, Promise: computePromise(components), Notes: collectNotes(components),
		Objective: construct.NewCountObjective("layers", thickest.layerCount, lowerBound),
		Facts: []construct.Fact{
			construct.NewIntFact("layers", thickest.layerCount),
			construct.NewIntFact("Euler's lower bound", eulerBound),
			linearlayout.NewBoundsFact("geometric thickness", lowerBound, thickest.layerCount),
			{Name: "placement", Value: thickest.description()},
		},
		Lesson: func() []model.Step { return buildLesson(thickest, len(components), eulerBound, lowerBound, d) },
	}, budget.Poll(ctx)
}

func compareLayerCounts(a, b *component) int { return cmp.Compare(a.layerCount, b.layerCount) }

// layout positions a connected graph in the plane z = 0 so that no vertex is on an edge, and partitions its edges into
// crossing-free layers. The zero value means that no layout was found.
type layout struct {
	positions  []model.Point
	layer      []int // by edge
	layerCount int
	method     placementMethod
	initial    *layout // the start of the local search, if the search removed a layer
}

// newLayout returns a layout with the empty layers removed.
func newLayout(m placementMethod, positions []model.Point, layer []int) layout {
	layers := linearlayout.NewPartition(layer)
	return layout{positions: positions, layer: layers.PartOf, layerCount: max(layers.Count(), 1), method: m}
}

func (l layout) buildDrawing(g *model.Graph) *model.Drawing {
	d := linearlayout.NewVerticalSegmentDrawing(g, l.positions, l.layerCount, l.layer)
	d.Classes = lesson.MakeClassNames("layer", l.layerCount)
	for e, layer := range l.layer {
		d.Edges[e].Class = layer
	}
	return d
}

// computePromise returns the box that a theorem guarantees for the whole graph, or the zero Promise if there is none.
func computePromise(components []*component) construct.Promise {
	n := components[0].g.Order()
	switch {
	case len(components) == 1 && components[0].method == schnyderMethod:
		return construct.Promise{Box: construct.NewSize(max(n-1, 2), n-1, 1)}
	case len(components) == 1 && components[0].method == ringsMethod && components[0].initial == nil:
		k := 2 * construct.CeilDiv(n, 4)
		side := 4*k*k*k + 2*k*k + 5
		return construct.Promise{Box: construct.NewSize(side, side, k/2)}
	}
	return construct.Promise{}
}

func collectNotes(components []*component) (notes []string) {
	for _, c := range components {
		if c.fallbackReason != "" && len(notes) < maxNoteCount {
			notes = append(notes, fmt.Sprintf("For the component of vertex %s, %s. It is drawn in %s instead (%s).",
				c.vertexName, c.fallbackReason, english.FormatCount(c.layerCount, "layer"), c.description()))
		}
	}
	return notes
}

const maxNoteCount = 3

// Entries returns the constructions of this package.
func Entries() []construct.Entry { return []construct.Entry{newLayersEntry()} }

func newLayersEntry() construct.Entry {
	return construct.Entry{
		Name:  "layers",
		Title: "Layers, straight edges",
		Summary: "The vertices are vertical segments, placed so that few horizontal planes hold all the straight " +
			"edges without a crossing.",
		Group: construct.GroupOrthogonal,
		Citation: `Dillencourt, Eppstein and Hirschberg, "Geometric Thickness of Complete Graphs", 2000; Duncan, ` +
			`Eppstein and Kobourov, "The Geometric Thickness of Low Degree Graphs", 2004`,
		Class: construct.AnyGraph,
		Bound: "1 layer if planar, 2 for degree 4, and never more than n/4 rounded up",
		Examples: []construct.Example{
			{Title: "The 4-cube in two layers", Input: "gen:hypercube:4"},
			{Title: "K_4,4,2 in two layers, by search", Input: "gen:multipartite:4x4x2"},
			{Title: "K_12 in three layers", Input: "gen:complete:12"},
		},
		CheckCounts: construct.NewCostCheck(2), // the two attachment points of an edge cost as much as two bends
		Build:       buildLayers,
	}
}

// component is a connected component of the input, and its layout once it has one.
type component struct {
	layout
	g               *model.Graph
	vertices, edges []int  // their indices in the whole graph
	vertexName      string // of its first vertex
	fallbackReason  string // why a theorem that applies could not be used, or ""
}

// splitComponents returns the components of g by decreasing edge count. The empty graph has one component.
func splitComponents(g *model.Graph) []*component {
	vertexSets := graphalg.Components(g)
	if len(vertexSets) == 0 {
		return []*component{{g: g}}
	}
	components := make([]*component, len(vertexSets))
	componentOf, localIndex := make([]*component, g.Order()), make([]int, g.Order())
	for i, vertices := range vertexSets {
		slices.Sort(vertices)
		components[i] = &component{vertices: vertices, vertexName: g.Name(vertices[0])}
		for j, v := range vertices {
			componentOf[v], localIndex[v] = components[i], j
		}
	}
	for i, e := range g.Edges() {
		componentOf[e.Source].edges = append(componentOf[e.Source].edges, i)
	}
	singleVertex := model.NewGraph(1, nil)
	for _, c := range components {
		edges := make([]model.Edge, len(c.edges))
		for j, i := range c.edges {
			edges[j] = model.Edge{Source: localIndex[g.Edges()[i].Source], Target: localIndex[g.Edges()[i].Target]}
		}
		c.g = singleVertex
		if len(edges) > 0 {
			c.g = model.NewGraph(len(c.vertices), edges)
		}
	}
	slices.SortStableFunc(components, func(c, other *component) int { return len(other.edges) - len(c.edges) })
	return components
}

// packComponents returns the drawing of g with the components shelf-packed into a roughly square area.
func packComponents(g *model.Graph, components []*component, layerCount int) *model.Drawing {
	combined := layout{positions: make([]model.Point, g.Order()), layer: make([]int, g.Size()), layerCount: layerCount}
	if g.Order() == 0 {
		return combined.buildDrawing(g)
	}
	minCorners, sizes := make([]model.Point, len(components)), make([]model.Size, len(components))
	var maxWidth int64
	var area float64
	for i, c := range components {
		box := model.BoxOf(c.positions[0], c.positions...)
		minCorners[i], sizes[i] = box.Min, box.Size()
		maxWidth, area = max(maxWidth, sizes[i][model.X]), area+float64(sizes[i][model.X])*float64(sizes[i][model.Y])
	}
	for i, corner := range construct.PackOnShelves(sizes, max(maxWidth, int64(math.Sqrt(area)))) {
		c := components[i]
		for j, v := range c.vertices {
			combined.positions[v] = c.positions[j].Sub(minCorners[i]).Add(corner)
		}
		for j, e := range c.edges {
			combined.layer[e] = c.layer[j]
		}
	}
	d := combined.buildDrawing(g)
	const maxPlaneGuides = 6 // more translucent guides would together be opaque
	if layerCount <= maxPlaneGuides {
		linearlayout.AddPlaneGuides(d, exact.ConvexHull(combined.positions), layerCount)
	}
	return d
}

package planar

import (
	"fmt"
	"slices"

	"grid3d/algos/internal/lesson"
	"grid3d/algos/internal/theory/chordal"
	"grid3d/algos/internal/theory/graphalg"
	"grid3d/algos/internal/trackembed"
	"grid3d/internal/english"
	"grid3d/model"
)

// buildSteps returns the lesson steps from the plane graph to its two-dimensional track layout.
func (s solution) buildSteps() []model.Step {
	if s.chordal != nil {
		return s.buildShortcutSteps()
	}
	t, layout, n := s.triangulation.Graph, newSketchLayout(s.triangulation), s.graph.Order()
	tree := layout.buildDrawing(t, s.depth)
	tree.LevelNames.Noun = "layer"
	layers := model.Step{
		Title: "Breadth-first layers", Drawing: tree, Chart: s.buildLayerChart(tree), Vertices: s.partition.Order,
		Caption: fmt.Sprintf("A breadth-first search from vertex %s gives this tree, and %s, shown by colour. No edge "+
			"skips a layer.", s.graph.Name(s.partition.Order[0]), english.FormatCount(slices.Max(s.depth)+1, "layer")),
	}
	for i, e := range t.Edges() {
		if isTreeEdge(s.partition.Parent, e) {
			layers.Edges = append(layers.Edges, i)
		}
	}
	steps := append(buildOpeningSteps(s.graph, t, layout), layers)
	for _, count := range trackembed.ChooseCheckpoints(1, len(s.partition.Tripods)) {
		steps = append(steps, s.buildTripodStep(layout, count))
	}
	return append(append(steps, s.buildQuotientSteps(layout)...), model.Step{
		Title: "Nine tracks for one", Drawing: trackembed.DrawFlat(s.graph, s.tracks),
		Caption: fmt.Sprintf("A track is named by the tripod's track, the layer modulo 3, and which of the tripod's "+
			"three places in that layer a vertex has. It is sorted by layer, and then as the tripods are. Of the 225 "+
			"names, these %d vertices use %d.", n, len(s.tracks)),
	})
}

// buildOpeningSteps returns a step for the plane graph g, and one for its triangulation t if that has more edges.
func buildOpeningSteps(g, t *model.Graph, layout sketchLayout) []model.Step {
	steps := []model.Step{buildPlaneGraphStep(g, layout)}
	if added := t.Size() - g.Size(); added > 0 {
		steps = append(steps, model.Step{
			Title: "Triangulate", Drawing: layout.buildSupergraphDrawing(g, t),
			Caption: fmt.Sprintf("Adding %s makes every face a triangle, the outer one too. Only the graph's own "+
				"edges will be drawn in the end.", english.FormatCount(added, "edge")),
		})
	}
	return steps
}

func buildPlaneGraphStep(g *model.Graph, layout sketchLayout) model.Step {
	return model.Step{
		Title: "A plane graph", Drawing: layout.buildDrawing(g, nil),
		Caption: fmt.Sprintf("The graph has %s and %s. The left-right planarity test finds an order for the edges "+
			"round each vertex in which none cross.",
			english.FormatCount(g.Order(), "vertex"), english.FormatCount(g.Size(), "edge")),
	}
}

// buildLayerChart returns a chart of the breadth-first tree, with a row for each layer.
func (s solution) buildLayerChart(d *model.Drawing) *model.Chart {
	layers := make(model.TrackLayout, slices.Max(s.depth)+1)
	for _, v := range s.partition.Order {
		layers[s.depth[v]] = append(layers[s.depth[v]], v)
	}
	_, rank := layers.Positions(len(s.depth))
	tree := lesson.FilterEdges(d, func(e model.Route) bool { return isTreeEdge(s.partition.Parent, e.Edge) })
	return lesson.NewChart(tree, "The layers of the tree", func(v int) (x, y int) {
		return 2*rank[v] - len(layers[s.depth[v]]), -s.depth[v]
	})
}

// buildTripodStep returns a step that highlights the first count tripods, each in its own colour.
func (s solution) buildTripodStep(layout sketchLayout, count int) model.Step {
	partition := s.partition
	d := layout.buildDrawing(s.triangulation.Graph, nil)
	step := model.Step{Title: "Tripods", Drawing: d, Vertices: slices.Concat(partition.Tripods[:count]...)}
	d.LevelNames.Noun = "tripod"
	for _, v := range step.Vertices {
		d.Vertices[v].Level = partition.TripodOf[v]
	}
	d.Classes = lesson.MakeClassNames("edges of tripod", count)
	for i, e := range d.Edges {
		if tripod := partition.TripodOf[e.Source]; tripod < count && tripod == partition.TripodOf[e.Target] {
			d.Edges[i].Class, step.Edges = tripod, append(step.Edges, i)
		}
	}
	step.Chart = s.buildLayerChart(d)
	switch {
	case count == 1:
		step.Caption = "A tripod is up to three paths that climb the tree from the corners of one face, so it has at " +
			"most three vertices in any layer. The first is the outer face."
	case count == len(partition.Tripods):
		step.Caption = fmt.Sprintf("In the end %d tripods cover all %d vertices. Each touched at most three earlier "+
			"ones, which all touch each other.", count, len(d.Vertices))
	default:
		step.Caption = fmt.Sprintf("No uncovered region touches more than three tripods. By Sperner's lemma it has a "+
			"face whose corners climb to them all, and those paths are the next tripod. So far %d tripods cover %d "+
			"of the %d vertices.", count, len(step.Vertices), len(d.Vertices))
	}
	return step
}

// buildQuotientSteps returns the steps that show the quotient. Each contracted tripod has the ID of its first vertex,
// so that the transition animates that vertex to it.
func (s solution) buildQuotientSteps(layout sketchLayout) []model.Step {
	h := s.partition.Quotient
	planeDrawing := computeSketchLayout(h).buildDrawing(h, graphalg.Identity(h.Order()))
	planeDrawing.LevelNames.Noun = "tripod"
	trackDrawing := trackembed.DrawFlat(h, s.quotientTracks)
	for i, tripod := range s.partition.Tripods {
		for _, d := range []*model.Drawing{planeDrawing, trackDrawing} {
			d.Vertices[i].ID, d.Vertices[i].Label = s.graph.ID(tripod[0]), fmt.Sprint("t", i)
		}
	}
	return []model.Step{{
		Title: "The quotient", Drawing: planeDrawing,
		Chart: buildPlaneChart(s.buildTripodStep(layout, h.Order()).Drawing, "The tripods"),
		Caption: fmt.Sprintf("Each tripod shrinks to one vertex, which leaves %s and %s. This quotient is planar and "+
			"chordal, so it lies in a planar 3-tree.",
			english.FormatCount(h.Order(), "vertex"), english.FormatCount(h.Size(), "edge")),
	}, {
		Title: "Tracks for the quotient", Drawing: trackDrawing, Caption: chordalTracksCaption(s.quotientTracks),
	}}
}

func chordalTracksCaption(tracks model.TrackLayout) string {
	return fmt.Sprintf("Its breadth-first layers fall into outerplanar bags. Each bag takes five tracks, on one of "+
		"five floors, so %d tracks are always enough. This one uses %d.", chordal.MaxPlanarTracks, len(tracks))
}

func (s solution) buildShortcutSteps() []model.Step {
	layout := computeSketchLayout(s.chordal)
	layered := layout.buildSupergraphDrawing(s.graph, s.chordal)
	layered.LevelNames.Noun = "layer"
	for v, depth := range s.depth {
		layered.Vertices[v].Level = depth
	}
	return []model.Step{buildPlaneGraphStep(s.graph, layout), {
		Title: "Within a planar 3-tree", Drawing: layered,
		Caption: fmt.Sprintf("Remove a vertex of least degree, join its neighbours, and repeat. That adds %s and "+
			"keeps the graph planar, so it lies in a planar 3-tree and needs no tripods. The colours are "+
			"breadth-first layers.", english.FormatCount(s.chordal.Size()-s.graph.Size(), "edge")),
	}, {
		Title: "Bags on floors", Drawing: trackembed.DrawFlat(s.graph, s.tracks),
		Caption: chordalTracksCaption(s.tracks),
	}}
}

package tracks

import (
	"fmt"
	"slices"

	"grid3d/algos/internal/theory/chordal"
	"grid3d/algos/internal/theory/graphalg"
	"grid3d/algos/internal/trackembed"
	"grid3d/internal/english"
	"grid3d/model"
)

// buildLessonSteps returns the steps from the graph to its flat track layout.
func (l treewidthLayout) buildLessonSteps() []model.Step {
	layers, tree := l.plotBagTree()
	circular := trackembed.DrawOnCircle(l.chordal, graphalg.DepthFirstOrder(l.chordal, graphalg.Identity(l.g.Order())))
	layered := trackembed.DrawFlat(l.chordal, layers)
	for _, d := range []*model.Drawing{circular, layered} {
		d.Classes = []string{"edges of the graph", "added edges"}
		for i := range d.Edges {
			d.Edges[i].Class = min(i/l.g.Size(), 1)
		}
	}
	for t := range layered.Tracks {
		layered.Tracks[t].Name = fmt.Sprintf("L_%d", t)
	}
	steps := []model.Step{{
		Title: "Make it chordal",
		Caption: fmt.Sprintf("Remove a vertex of least degree, join its neighbours, and repeat. That adds %s, and no "+
			"vertex leaves with more than %s, so the tree-width is at most %d.",
			english.FormatCount(l.chordal.Size()-l.g.Size(), "edge"), english.FormatCount(l.width, "neighbour"),
			l.width),
		Drawing: circular,
	}, {
		Title: "Layers and bags",
		Caption: fmt.Sprintf("A breadth-first search gives %s, which fall into %s. Each bag is narrower than the "+
			"whole, and hangs from a clique in one bag of the layer before.",
			english.FormatCount(len(layers), "layer"), english.FormatCount(len(tree.Nodes), "connected bag")),
		Drawing: layered,
		Chart:   tree,
	}}
	flat := trackembed.DrawFlat(l.g, l.tracks)
	for _, layerCount := range trackembed.ChooseCheckpoints(2, len(layers)-1) {
		step := trackembed.NewPartialStep(flat, slices.Concat(layers[:layerCount]...))
		step.Title = "The bags go to their tracks"
		step.Caption = fmt.Sprintf("The bags of layer %d follow the order of their parent cliques, and may share "+
			"tracks with other layers. So far %d of %d vertices are placed.",
			layerCount-1, len(step.Drawing.Vertices), l.g.Order())
		placedCount := len(step.Drawing.Vertices)
		step.Vertices = graphalg.Identity(placedCount)[placedCount-len(layers[layerCount-1]):]
		steps = append(steps, step)
	}
	return append(steps, model.Step{
		Title:   "No X-crossing",
		Caption: fmt.Sprintf("%s This graph uses %s.", l.rule.caption, english.FormatCount(len(l.tracks), "track")),
		Drawing: flat,
	})
}

// plotBagTree returns the layers, each ordered by bag, and a chart with each bag below its parent.
func (l treewidthLayout) plotBagTree() (layers model.TrackLayout, tree *model.Chart) {
	tree = &model.Chart{Title: "The tree of bags, with their sizes"}
	splitter := chordal.NewBagPartitioner(l.chordal)
	for _, component := range l.components {
		var parentNodes []model.ChartNode
		for depth, bags := range splitter.Partition(component) {
			if depth == len(layers) {
				layers = append(layers, nil)
			}
			start := len(tree.Nodes)
			for _, b := range bags {
				position := model.ChartPoint{X: float64(2*len(layers[depth])+len(b.Vertices)) / 2, Y: float64(-depth)}
				tree.Nodes = append(tree.Nodes, model.ChartNode{
					ChartMark: model.ChartMark{Label: fmt.Sprint(len(b.Vertices)), Colour: depth}, At: position,
				})
				if depth > 0 {
					tree.Edges = append(tree.Edges, model.ChartEdge{
						ChartMark: model.ChartMark{Colour: model.None}, From: parentNodes[b.Parent].At, To: position,
					})
				}
				layers[depth] = append(layers[depth], b.Vertices...)
			}
			parentNodes = tree.Nodes[start:]
		}
	}
	return layers, tree
}

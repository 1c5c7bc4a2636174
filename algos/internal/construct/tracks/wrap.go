package tracks

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"grid3d/algos/internal/construct"
	"grid3d/algos/internal/theory/graphalg"
	"grid3d/algos/internal/theory/outerplanar"
	"grid3d/algos/internal/theory/pathwidth"
	"grid3d/algos/internal/theory/tracklayout"
	"grid3d/algos/internal/trackembed"
	"grid3d/internal/budget"
	"grid3d/internal/english"
	"grid3d/model"
)

// buildWrap implements Lemma 5 of Dujmović, Morin and Wood: layers with no X-crossing, whose edges span at most s
// layers, wrap onto t = 2s + 1 tracks. Lemmas 3 and 4 then give a straight-line drawing in 2t × 4t × 4(n + t).
func buildWrap(ctx context.Context, in construct.Input) (*construct.Result, error) {
	g := in.Graph
	l, err := findLayering(ctx, g)
	if err != nil {
		return nil, err
	}
	wrapped := l.wrap()
	box := balancedSizeBound(wrapped)
	layout, frame := trackembed.ChooseSmallestLayout(wrapped)
	if !frame.Size(layout).Within(box) {
		layout = tracklayout.Balance(wrapped)
		frame = trackembed.NewMinimalFrame(len(layout))
	}
	drawing := l.draw(g, layout, frame)
	result := &construct.Result{
		Drawing: drawing,
		Promise: construct.Promise{Box: box},
		Facts:   []construct.Fact{construct.NewIntFact("span", l.span), construct.NewIntFact("layers", len(l.layers))},
		Lesson:  func() []model.Step { return l.buildLesson(g, drawing) },
	}
	m, err := trackembed.MergeTracks(ctx, in, layout, trackembed.MinimalFrameSize, tracklayout.MergeLimits{})
	if err != nil {
		return nil, err
	}
	if m.Improved {
		frame = trackembed.NewMinimalFrame(len(m.Layout))
		merged := l.draw(g, m.Layout, frame)
		result.Drawing, result.Promise.Box = merged, frame.SizeBound(m.Layout.MaxTrackLength())
		result.Lesson = func() []model.Step {
			return append(l.buildLesson(g, drawing), m.BuildFinalSteps(frame, merged)...)
		}
	}
	if l.span > 1 {
		result.Notes = []string{fmt.Sprintf("no layering of span 1 was found; %s have span %d", l.description, l.span)}
	}
	return m.AddFactTo(result), nil
}

// draw draws layout on frame with each vertex's layer as its level. With three tracks it adds the prism as a
// guide.
func (l layering) draw(g *model.Graph, layout model.TrackLayout, frame trackembed.Frame) *model.Drawing {
	d := frame.Draw(g, layout)
	d.LevelNames.Noun = "layer"
	for i, layer := range l.layers {
		for _, v := range layer {
			d.Vertices[v].Level = i
		}
	}
	if len(layout) == 3 {
		d.Guides = []model.Guide{model.NewPrismGuide("", frame.Origins, 0, d.Box().Max[model.Z])}
	}
	return d
}

func newWrapEntry() construct.Entry {
	return construct.Entry{
		Name:        "wrap",
		Title:       "Wrapped layers",
		Summary:     "A flat layered drawing whose edges span at most s layers is rolled round 2s + 1 rods.",
		Group:       construct.GroupStraight,
		Featured:    true,
		Citation:    pathwidthCitation + ", Lemma 5",
		Class:       construct.AnyGraph,
		Bound:       "2t × 4t × 4(n + t) for span s and t = 2s + 1",
		Options:     []construct.Option{trackembed.NewMergeOption(false)},
		Examples:    []construct.Example{{Title: "A 5 × 5 grid, rolled up", Input: "gen:grid:5x5"}},
		CheckCounts: construct.NewCostCheck(0),
		Build:       buildWrap,
	}
}

const (
	layeringRootSteps = 1 << 13 // the vertices and edges that searches from additional roots may visit
	maxLayeringRoots  = 12
	maxSplitCost      = 1 << 32 // edges × longest layer: the worst-case cost of splitting layers
)

// layering is a flat layered drawing with no X-crossing.
type layering struct {
	layers      model.TrackLayout
	span        int    // the maximum difference between the layers of an edge's endpoints
	description string // the method that produced the layers
}

func newLayering(g *model.Graph, layers model.TrackLayout, description string) layering {
	l := layering{layers: layers, description: description}
	layer, _ := layers.Positions(g.Order())
	for _, e := range g.Edges() {
		l.span = max(l.span, layer[e.Source]-layer[e.Target], layer[e.Target]-layer[e.Source])
	}
	return l
}

// wrap returns the track layout of Lemma 5.
func (l layering) wrap() model.TrackLayout { return tracklayout.Wrap(l.layers, 2*max(l.span, 1)+1) }

// findLayering searches for breadth-first layers with no X-crossing, which have span 1. If it finds none, it returns
// the layering that wraps into the smallest box: breadth-first layers split greedily, or the tracks of Lemma 2.
func findLayering(ctx context.Context, g *model.Graph) (layering, error) {
	components := graphalg.Components(g)
	var nonFlatLayerings []model.TrackLayout
	for trial := range min(1+layeringRootSteps/(1+g.Order()+g.Size()), maxLayeringRoots) {
		layers, isFlat := sortLayersByParents(g, buildBFSForest(g, components, trial))
		if err := budget.Poll(ctx); err != nil || isFlat {
			return layering{layers: layers, span: min(g.Size(), 1), description: "breadth-first layers"}, err
		}
		nonFlatLayerings = append(nonFlatLayerings, layers)
	}
	if embedding, err := outerplanar.Embed(ctx, g); err == nil {
		layers := sortLayersByOuterFace(g, buildBFSForest(g, components, 0), embedding)
		return newLayering(g, layers, "breadth-first layers in the order of the outer face"), nil
	}

	var selector construct.MinVolumeSelector[layering]
	consider := func(l layering) {
		layout, frame := trackembed.ChooseSmallestLayout(l.wrap())
		selector.Consider(l, frame.Size(layout))
	}
	for _, layers := range nonFlatLayerings {
		if int64(g.Size())*int64(layers.MaxTrackLength()) <= maxSplitCost {
			split, err := tracklayout.LayOutGroupsGreedily(ctx, g, layers)
			if err != nil {
				return layering{}, err
			}
			consider(newLayering(g, split, "split breadth-first layers"))
		}
	}
	pathDecomposition, err := pathwidth.Heuristic(ctx, g)
	consider(newLayering(g, pathwidth.Layout(g, pathDecomposition.Order), "the tracks of a path decomposition"))
	return selector.Best, err
}

// bfsForest holds the visit order and the depths of a breadth-first search of each component in turn.
type bfsForest struct{ order, depth []int }

// buildBFSForest searches each component from one root. For trial 0 the root is the last vertex that an earlier search
// reached, which in a grid is a corner. Later trials use roots evenly spaced through the component.
func buildBFSForest(g *model.Graph, components [][]int, trial int) bfsForest {
	forest := bfsForest{make([]int, 0, g.Order()), graphalg.NewDepths(g)}
	for _, component := range components {
		root := component[len(component)-1-trial*len(component)/maxLayeringRoots]
		forest.order = graphalg.BreadthFirst(g, root, forest.depth, forest.order)
	}
	return forest
}

// splitIntoLayers splits f.order wherever the depth changes or a component starts.
func (f bfsForest) splitIntoLayers() model.TrackLayout {
	var layers model.TrackLayout
	from := 0
	for to := 1; to <= len(f.order); to++ {
		if to == len(f.order) || f.depth[f.order[to]] == 0 || f.depth[f.order[to]] != f.depth[f.order[from]] {
			layers, from = append(layers, f.order[from:to:to]), to
		}
	}
	return layers
}

// sortLayersByParents sorts each layer by first and then last neighbour in the previous layer. Up to ties, that is the
// only order that can be flat: free of X-crossings, and with no edge that passes over a vertex of its own layer.
func sortLayersByParents(g *model.Graph, forest bfsForest) (layers model.TrackLayout, isFlat bool) {
	type parentRanks struct{ first, last int32 } // ranks, from 1
	layers, isFlat = forest.splitIntoLayers(), true
	parentsOf := make([]parentRanks, g.Order())
	for _, layer := range layers {
		slices.SortFunc(layer, func(u, v int) int {
			return cmp.Or(int(parentsOf[u].first-parentsOf[v].first), int(parentsOf[u].last-parentsOf[v].last), u-v)
		})
		for rank, v := range layer {
			prev, next := layer[max(rank-1, 0)], layer[min(rank+1, len(layer)-1)]
			isFlat = isFlat && (rank == 0 || parentsOf[prev].last <= parentsOf[v].first)
			for _, w := range g.Neighbours(v) {
				if forest.depth[w] > forest.depth[v] {
					parentsOf[w] = parentRanks{cmp.Or(parentsOf[w].first, int32(rank+1)), int32(rank + 1)}
				} else if forest.depth[w] == forest.depth[v] && w != prev && w != next {
					isFlat = false
				}
			}
		}
	}
	return layers, isFlat
}

// sortLayersByOuterFace returns the layering of Felsner, Liotta and Wismath, which never has an X-crossing.
func sortLayersByOuterFace(g *model.Graph, forest bfsForest, embedding *outerplanar.Embedding) model.TrackLayout {
	outerOrder := make([]int, 0, g.Order())
	for _, v := range forest.order {
		if forest.depth[v] == 0 {
			outerOrder = embedding.AppendOrder(outerOrder, v)
		}
	}
	layers, rank := forest.splitIntoLayers(), graphalg.Ranks(outerOrder)
	for _, layer := range layers {
		slices.SortFunc(layer, func(u, v int) int { return rank[u] - rank[v] })
	}
	return layers
}

func (l layering) buildLesson(g *model.Graph, final *model.Drawing) []model.Step {
	if l.span > 1 {
		return l.buildLemma5Lesson(g, final)
	}
	wrapped, wrappedDrawing := l.wrap(), final
	if len(wrapped) != len(final.Tracks) {
		wrappedDrawing = l.draw(g, wrapped, trackembed.NewMinimalFrame(len(wrapped)))
	}
	steps := trackembed.BuildWrapSteps(g, l.layers, wrappedDrawing)
	steps[0].Caption += fmt.Sprintf(" These are %s, of span %d, so %s will do.",
		l.description, l.span, english.FormatCount(len(wrapped), "rod"))
	if wrappedDrawing == final {
		return steps
	}
	return append(steps, model.Step{
		Title: "Balancing",
		Caption: fmt.Sprintf("Lemma 3 cuts the tracks into %d pieces of at most %s, and the box becomes %v.",
			len(final.Tracks), english.FormatCount(tracklayout.MeanTrackLength(wrapped), "vertex"), final.Size()),
		Drawing: final,
	})
}

// buildLemma5Lesson is the lesson for a span above 1. The rods then form no prism, so it merges the layers in the
// plane and applies Lemma 4.
func (l layering) buildLemma5Lesson(g *model.Graph, final *model.Drawing) []model.Step {
	layers, wrapped, layout := trackembed.DrawFlat(g, l.layers), l.wrap(), final.Layout()
	for i := range layers.Tracks {
		layers.Tracks[i].Name = fmt.Sprint("L_", i)
	}
	caption := fmt.Sprintf("The span allows %d tracks, and there are no more layers than that, so each layer is a "+
		"track.", 2*l.span+1)
	if len(wrapped) < len(l.layers) {
		caption = fmt.Sprintf("Layer i is appended to track i mod %d. Layers that share a track are more than twice "+
			"the span apart, so their edges make no X-crossing (Lemma 5).", 2*l.span+1)
	}
	return slices.Concat([]model.Step{{
		Title: "Flat layers", Drawing: layers,
		Caption: fmt.Sprintf("The graph lies in one plane, on %d layers with no X-crossing. These are %s, and an "+
			"edge spans at most %d of them.", len(l.layers), l.description, l.span),
	}, {
		Title: "Wrap the layers", Caption: caption, Drawing: trackembed.DrawFlat(g, wrapped),
	}},
		trackembed.BuildBalancingSteps(g, wrapped, layout),
		trackembed.NewMinimalFrame(len(layout)).BuildLessonSteps(g, layout, final))
}

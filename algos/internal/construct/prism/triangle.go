package prism

import (
	"context"
	"fmt"
	"slices"
	"strconv"

	"grid3d/algos/internal/construct"
	"grid3d/algos/internal/lesson"
	"grid3d/algos/internal/theory/graphalg"
	"grid3d/algos/internal/theory/tracklayout"
	"grid3d/algos/internal/trackembed"
	"grid3d/internal/budget"
	"grid3d/internal/english"
	"grid3d/model"
)

const triangleCitation = `Felsner, Liotta and Wismath, "Straight-Line Drawings on Restricted Integer Grids in Two ` +
	`and Three Dimensions", 2003`

var rootOption = construct.Option{
	Key: "root", Title: "Root", Kind: construct.TextOption,
	Help: "the id of the vertex in the first layer; if empty, one that makes the prism short is chosen",
}

func parseRoot(in construct.Input) (int, error) {
	return findVertexByID(in.Graph, rootOption.Key, in.Settings[rootOption.Key])
}

func computeLayering(ctx context.Context, in construct.Input) (*layering, error) {
	root, err := parseRoot(in)
	if err != nil {
		return nil, err
	}
	return newLayering(ctx, in.Graph, root)
}

// buildResult draws the layers on the triangular prism, each sorted as in order. The lesson starts with the step of
// buildIntroStep, unless that is nil, and gives explanation as the reason that the flat layers have no crossing.
func (l *layering) buildResult(
	order []int, explanation string, buildIntroStep func(*model.Drawing) model.Step,
) *construct.Result {
	layers := l.splitIntoLayers(order)
	layout := make(model.TrackLayout, triangleTracks)
	copy(layout, tracklayout.Wrap(layers, triangleTracks))
	frame := trackembed.NewPrismFrame()
	d := frame.Draw(l.g, layout)
	d.LevelNames.Noun = "layer"
	for v, depth := range l.depth {
		d.Vertices[v].Level = depth
	}
	d.Guides = []model.Guide{model.NewPrismGuide("", frame.Origins, 0, d.Box().Max[model.Z])}
	facts := []construct.Fact{{Name: "longest track", Value: strconv.Itoa(layout.MaxTrackLength())}}
	if len(l.roots) > 0 {
		facts = append(facts,
			construct.Fact{Name: "layers", Value: strconv.Itoa(slices.Max(l.depth) + 1)},
			construct.Fact{Name: "root", Value: l.g.Name(l.roots[0])})
	}
	return &construct.Result{
		Drawing: d,
		Promise: construct.Promise{Box: model.Size{2, 2, int64(l.g.Order())}},
		Facts:   facts,
		Lesson:  func() []model.Step { return l.buildLesson(layers, d, explanation, buildIntroStep) },
	}
}

// triangleTracks is the number of tracks of the triangular prism.
const triangleTracks = 3

// rootSearchSteps limits the vertices and edges visited by searches from other roots. On a small graph every root is
// tried.
const rootSearchSteps = 1 << 17

// layering is a breadth-first search of every component, whose layers are wrapped round the triangular prism.
type layering struct {
	g          *model.Graph
	roots      []int
	order      []int // the visit order, component by component
	depth      []int
	rootTracks []uint8             // for each component, the track of its root
	load       [triangleTracks]int // the number of vertices on each track
}

// newLayering searches the component of root from root, unless root is model.None. For every other component it chooses
// a root that keeps the longest track short.
func newLayering(ctx context.Context, g *model.Graph, root int) (*layering, error) {
	l := &layering{g: g, order: make([]int, 0, g.Order()), depth: graphalg.NewDepths(g)}
	if root != model.None {
		l.addComponent(root, 1)
	}
	trialCount := max(1, rootSearchSteps/(1+g.Order()+2*g.Size()))
	for v := range g.Order() {
		if v%(1<<14) == 0 && budget.Poll(ctx) != nil {
			return nil, budget.Poll(ctx)
		}
		if l.depth[v] == graphalg.Unreached {
			l.addComponent(v, trialCount)
		}
	}
	return l, nil
}

func (l *layering) addComponent(root, trialCount int) {
	start := len(l.order)
	l.order = graphalg.BreadthFirst(l.g, root, l.depth, l.order)
	searchFrom := func(root int) {
		for _, v := range l.order[start:] {
			l.depth[v] = graphalg.Unreached
		}
		l.order = graphalg.BreadthFirst(l.g, root, l.depth, l.order[:start])
	}
	rootTrack, load := l.chooseRootTrack(l.order[start:])
	trialCount = min(trialCount, len(l.order)-start)
	if trialCount > 1 {
		component := slices.Clone(l.order[start:])
		for i := 1; i < trialCount; i++ {
			other := component[i*len(component)/trialCount]
			searchFrom(other)
			if otherTrack, otherLoad := l.chooseRootTrack(component); isMoreBalanced(otherLoad, load) {
				root, rootTrack, load = other, otherTrack, otherLoad
			}
		}
		searchFrom(root)
	}
	l.roots, l.rootTracks, l.load = append(l.roots, root), append(l.rootTracks, rootTrack), load
}

// chooseRootTrack returns the track for the root of component that best balances the loads, and the resulting loads.
func (l *layering) chooseRootTrack(component []int) (bestTrack uint8, bestLoad [triangleTracks]int) {
	var count [triangleTracks]int
	for _, v := range component {
		count[l.depth[v]%triangleTracks]++
	}
	for rootTrack := range triangleTracks {
		load := l.load
		for i, added := range count {
			load[(i+rootTrack)%triangleTracks] += added
		}
		if rootTrack == 0 || isMoreBalanced(load, bestLoad) {
			bestTrack, bestLoad = uint8(rootTrack), load
		}
	}
	return bestTrack, bestLoad
}

// isMoreBalanced reports whether a has a smaller maximum load than b, or an equal maximum and a greater minimum.
func isMoreBalanced(a, b [triangleTracks]int) bool {
	maxA, maxB := slices.Max(a[:]), slices.Max(b[:])
	return maxA < maxB || maxA == maxB && slices.Min(a[:]) > slices.Min(b[:])
}

// splitIntoLayers distributes the vertices of order to their layers. order must list the components as l.order does,
// each starting with its root. Layer i belongs on track i mod 3, so a component whose root is on track t starts at
// layer t.
func (l *layering) splitIntoLayers(order []int) model.TrackLayout {
	layerOf := make([]int32, len(order))
	var sizes []int
	component := -1
	for i, v := range order {
		if l.depth[v] == 0 {
			component++
		}
		layer := l.depth[v] + int(l.rootTracks[component])
		for len(sizes) <= layer {
			sizes = append(sizes, 0)
		}
		layerOf[i] = int32(layer)
		sizes[layer]++
	}
	layers, buffer := make(model.TrackLayout, len(sizes)), make([]int, len(order))
	for i, size := range sizes {
		layers[i], buffer = buffer[:0:size], buffer[size:]
	}
	for i, v := range order {
		layers[layerOf[i]] = append(layers[layerOf[i]], v)
	}
	return layers
}

func (l *layering) buildLesson(
	layers model.TrackLayout, d *model.Drawing, explanation string, buildIntroStep func(*model.Drawing) model.Step,
) []model.Step {
	if len(l.roots) == 0 {
		return buildEmptyLesson(d)
	}
	steps := trackembed.BuildWrapSteps(l.g, layers, d)
	steps[0].Caption = fmt.Sprintf("A breadth-first search from %s makes %s, the largest with %s. %s",
		l.formatRoots(), english.FormatCount(len(layers.WithoutEmptyTracks()), "layer"),
		english.FormatCount(layers.MaxTrackLength(), "vertex"), explanation)
	if buildIntroStep != nil {
		steps = slices.Insert(steps, 0, buildIntroStep(d))
	}
	return steps
}

// buildOuterFaceStep shows the vertices in the given order on a circle, where no two edges cross.
func buildOuterFaceStep(l *layering, order []int, final *model.Drawing) model.Step {
	circle := trackembed.DrawOnCircle(l.g, order)
	d := lesson.MoveVertices(final, func(v int) model.Point { return circle.Vertices[v].At })
	return model.Step{
		Title: "The outer face",
		Caption: fmt.Sprintf("An outerplanar graph fits round a circle with no crossing. This one has %s and %s, "+
			"and its order round the circle is read from %s.",
			english.FormatCount(len(order), "vertex"), english.FormatCount(len(d.Edges), "edge"), l.formatRoots()),
		Drawing: d,
	}
}

func (l *layering) formatRoots() string {
	if len(l.roots) == 1 {
		return "vertex " + l.g.Name(l.roots[0])
	}
	return fmt.Sprintf("a root in each of the %d components", len(l.roots))
}

func buildEmptyLesson(d *model.Drawing) []model.Step {
	return []model.Step{{Title: "An empty prism", Caption: "The graph has no vertex to place.", Drawing: d}}
}

package trackembed

import (
	"fmt"
	"math"
	"slices"

	"grid3d/internal/english"
	"grid3d/model"
)

// WithoutOffsets returns f with every origin at z = 0 and a stride of 1. Edges on four different rods may cross.
func (f Frame) WithoutOffsets() Frame {
	result := Frame{Origins: make([]model.Point, len(f.Origins)), Stride: 1, firstTrackNumber: f.firstTrackNumber}
	for t, origin := range f.Origins {
		result.Origins[t] = model.Point{origin[model.X], origin[model.Y]}
	}
	return result
}

// BuildLessonSteps returns the last steps of a lesson, at most three, which follow f.DrawFlat(g, layout): the rods
// leave the plane, and then get their z offsets. The last step shows final, a result of f.Draw or f.DrawUpward.
func (f Frame) BuildLessonSteps(g *model.Graph, layout model.TrackLayout, final *model.Drawing) []model.Step {
	placementCaption, offsetCaption := f.formatCaptions()
	steps := []model.Step{{
		Title: "The rods move out", Caption: placementCaption, Drawing: f.WithoutOffsets().Draw(g, layout),
	}}
	if f.Stride > 1 {
		steps[0].Chart = plotRods(steps[0].Drawing)
		d := f.Draw(g, layout)
		steps = append(steps, model.Step{
			Title: "Offsets in z", Caption: offsetCaption, Drawing: d, Chart: f.plotHeights(d),
		})
	}
	if final.Constraints.Upward {
		steps = append(steps, model.Step{
			Title:   "Every arc climbs",
			Caption: fmt.Sprintf("Each vertex rises in steps of %d until it is above all its predecessors.", f.Stride),
		})
	}
	last := &steps[len(steps)-1]
	last.Drawing = final
	last.Caption += fmt.Sprintf(" The box is %v.", final.Size())
	return steps
}

// plotRods charts the rods of d from above, with a line between each two that an edge joins.
func plotRods(d *model.Drawing) *model.Chart {
	c := &model.Chart{Title: "The rods from above"}
	var maxX, maxY int64
	for t, track := range d.Tracks {
		maxX, maxY = max(maxX, track.X), max(maxY, track.Y)
		c.Nodes = append(c.Nodes, model.ChartNode{
			ChartMark: model.ChartMark{Label: track.Name, Colour: t},
			At:        model.ChartPoint{X: float64(track.X), Y: float64(track.Y)},
		})
	}
	c.X, c.Y = newIntegerAxis("x", maxX, 1), newIntegerAxis("y", maxY, 1)
	isJoined := map[[2]int]bool{}
	for _, e := range d.Edges {
		a, b := d.Vertices[e.Source].Track, d.Vertices[e.Target].Track
		if pair := [2]int{min(a, b), max(a, b)}; a != b && !isJoined[pair] {
			isJoined[pair] = true
			c.Edges = append(c.Edges, model.ChartEdge{
				ChartMark: model.ChartMark{Colour: model.None}, From: c.Nodes[a].At, To: c.Nodes[b].At,
			})
		}
	}
	return c
}

// plotHeights charts the z coordinates of the vertices of d, a drawing on f, with a row for each track and grid lines
// at multiples of the stride. It returns nil if d is too large for a track chart.
func (f Frame) plotHeights(d *model.Drawing) *model.Chart {
	c := d.TrackChart()
	if c == nil {
		return nil
	}
	c.Title, c.X, c.Edges = "The heights on each rod", newIntegerAxis("z", d.Box().Max[model.Z], f.Stride), nil
	for i, v := range slices.Concat(d.Layout()...) { // the order of c.Nodes
		c.Nodes[i].At.X = float64(d.Vertices[v].At[model.Z])
	}
	return c
}

// newIntegerAxis returns an axis from 0 to maxValue with grid lines at multiples of stride, thinned if there are many.
func newIntegerAxis(title string, maxValue, stride int64) model.ChartAxis {
	const maxTicks = 12
	axis := model.ChartAxis{Title: title, GridLines: true}
	for value := int64(0); value <= maxValue; value += stride * (1 + maxValue/stride/maxTicks) {
		axis.Ticks = append(axis.Ticks, model.ChartTick{At: float64(value), Label: fmt.Sprint(value)})
	}
	return axis
}

func (f Frame) formatCaptions() (placementCaption, offsetCaption string) {
	k, p := len(f.Origins), f.Stride
	switch {
	case p == 1:
		return fmt.Sprintf("With %s, the corners of a triangular prism are enough. Each edge lies in one face, "+
			"where only an X-crossing could cross it, and there is none.", english.FormatCount(k, "track")), ""
	case p == 2 && f.firstTrackNumber == 0:
		return "The 4 tracks stand at the corners of a unit square. Edges can now cross only where the two " +
				"diagonal planes meet.",
			"Heights are doubled, and one rod is raised by 1. Edges in one diagonal plane pass the middle at " +
				"whole heights, and those in the other at halves, so none meet."
	default:
		return fmt.Sprintf("With %s the prime is p = %d, and track i moves to (i, i² mod %d). No three rods are "+
				"in one plane, so only edges on four different rods can still cross; any that do are marked.",
				english.FormatCount(k, "track"), p, p),
			fmt.Sprintf("Track i starts at z = i³ mod %d, and its vertices are %d apart. Modulo %d, four vertices on "+
				"different rods give a Vandermonde determinant, which is not zero, so they are not coplanar.", p, p, p)
	}
}

// BuildBalancingSteps returns the step in which Lemma 3 splits original into balanced, or nil if they have the same
// number of tracks.
func BuildBalancingSteps(g *model.Graph, original, balanced model.TrackLayout) []model.Step {
	if len(balanced) == len(original) {
		return nil
	}
	return []model.Step{{
		Title: "Balancing",
		Caption: fmt.Sprintf("The longest track has %d vertices. Cutting the tracks into %d pieces of at most %d "+
			"makes no X-crossing, and a smaller box.", original.MaxTrackLength(), len(balanced),
			balanced.MaxTrackLength()),
		Drawing: DrawFlat(g, balanced),
	}}
}

// BuildWrapSteps returns the lesson steps, at most 13, that wrap a flat layered drawing round a prism. The last step
// shows wrapped, in which all the vertices of a layer must be on one rod.
func BuildWrapSteps(g *model.Graph, layers model.TrackLayout, wrapped *model.Drawing) []model.Step {
	layers = layers.WithoutEmptyTracks()
	_, rank := layers.Positions(g.Order())
	drawFlatLayers := func(positionOf func(layer, v int) model.Point) *model.Drawing {
		d := wrapped.Clone()
		d.Guides, d.Tracks = nil, nil
		for i, layer := range layers {
			for _, v := range layer {
				d.Vertices[v].At, d.Vertices[v].Track = positionOf(i, v), i
			}
			origin := d.Vertices[layer[0]].At
			d.Tracks = append(d.Tracks, model.Track{Name: fmt.Sprint("L_", i), X: origin[model.X], Y: origin[model.Y]})
		}
		return d
	}
	steps := []model.Step{{
		Title: "Flat layers",
		Caption: fmt.Sprintf("The graph lies in one plane, on %s of at most %s. No two edges between the same "+
			"two layers cross.", english.FormatCount(len(layers), "layer"),
			english.FormatCount(layers.MaxTrackLength(), "vertex")),
		Drawing: drawFlatLayers(func(i, v int) model.Point { return model.Point{int64(i), 0, int64(rank[v])} }),
	}, {
		Title: "The layers slide up",
		Caption: "Each layer slides up until it is clear of the earlier layers that will share its rod. " +
			"The order within a layer is kept, so no X-crossing appears.",
		Drawing: drawFlatLayers(func(i, v int) model.Point {
			return model.Point{int64(i), 0, wrapped.Vertices[v].At[model.Z]}
		}),
	}}
	for _, wrappedCount := range ChooseCheckpoints(3, len(layers)-1) {
		steps = append(steps, buildPartialWrapStep(layers, wrappedCount, wrapped))
	}
	return append(steps, model.Step{
		Title: "Rolled up",
		Caption: fmt.Sprintf("The graph's %s now share %s. Edges from different turns are at different heights, "+
			"and the box is %v.", english.FormatCount(len(layers), "layer"),
			english.FormatCount(len(wrapped.Tracks), "rod"),
			wrapped.Size()),
		Drawing: wrapped,
	})
}

// buildPartialWrapStep shows the first wrappedCount layers on their rods, and the other layers in the plane of the last
// face.
func buildPartialWrapStep(layers model.TrackLayout, wrappedCount int, wrapped *model.Drawing) model.Step {
	d := wrapped.Clone()
	column := d.Vertices[layers[wrappedCount-1][0]].At
	stride := column.Sub(d.Vertices[layers[wrappedCount-2][0]].At)
	for _, layer := range layers[wrappedCount:] {
		column = column.Add(stride)
		for _, v := range layer {
			position := &d.Vertices[v].At
			position[model.X], position[model.Y] = column[model.X], column[model.Y]
		}
	}
	return model.Step{
		Title: "Rolling up",
		Caption: fmt.Sprintf("The sheet bends round the prism, one face for each layer: %d of the %d layers are "+
			"on their rods.", wrappedCount, len(layers)),
		Drawing: d,
	}
}

// DrawOnCircle draws g, for a lesson step that precedes the layout, with its vertices in the given order on a vertical
// circle.
func DrawOnCircle(g *model.Graph, order []int) *model.Drawing {
	positions, n := make([]model.Point, g.Order()), float64(len(order))
	for i, v := range order {
		sin, cos := math.Sincos(2 * math.Pi * float64(i) / n)
		positions[v] = model.Point{int64(math.Round(4 * n * sin)), 0, int64(math.Round(-4 * n * cos))}
	}
	return model.NewDrawing(g, positions)
}

// NewPartialStep returns an untitled lesson step that shows the subdrawing of d induced by vertices, in that order.
func NewPartialStep(d *model.Drawing, vertices []int) model.Step {
	subdrawing := &model.Drawing{Tracks: d.Tracks, Classes: d.Classes, LevelNames: d.LevelNames}
	newIndex := slices.Repeat([]int{model.None}, len(d.Vertices))
	for i, v := range vertices {
		newIndex[v], subdrawing.Vertices = i, append(subdrawing.Vertices, d.Vertices[v])
	}
	for _, e := range d.Edges {
		e.Source, e.Target = newIndex[e.Source], newIndex[e.Target]
		if e.Source != model.None && e.Target != model.None {
			subdrawing.Edges = append(subdrawing.Edges, e)
		}
	}
	return model.Step{Drawing: subdrawing}
}

// ChooseCheckpoints returns the iteration counts, from first to last, at which a lesson shows a long process: five
// consecutive counts and then five evenly spaced ones, or two and two if last is large.
func ChooseCheckpoints(first, last int) []int {
	const largeCount = 20_000
	consecutiveCount, spacedCount := 5, 5
	if last > largeCount {
		consecutiveCount, spacedCount = 2, 2
	}
	var counts []int
	for count := max(first, 1); count <= last && len(counts) < consecutiveCount; count++ {
		counts = append(counts, count)
	}
	if len(counts) < consecutiveCount {
		return counts
	}
	from := counts[consecutiveCount-1]
	for i := 1; i <= spacedCount; i++ {
		counts = append(counts, from+(last-from)*i/spacedCount)
	}
	return slices.Compact(counts)
}

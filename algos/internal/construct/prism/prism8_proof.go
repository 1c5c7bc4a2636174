package prism

import (
	"cmp"
	"fmt"
	"slices"

	"grid3d/model"
)

// buildProofSteps adds the jumping edges, shows the chords of the cross-section, and gives an example of each case of
// Lemma 4 that occurs in the drawing.
func (l prism8Lesson) buildProofSteps() (steps []model.Step) {
	if len(l.jumpingEdges) > 0 {
		steps = append(steps, l.buildJumpStep())
	}
	bundles := listBundles(l.final, l.components)
	steps = append(steps, l.buildSectionStep(bundles))
	if step, ok := l.buildStripStep(bundles); ok {
		steps = append(steps, step)
	}
	crossings := findChordCrossings(bundles)
	if i := slices.IndexFunc(crossings, chordCrossing.isSeparatedByOrder); i >= 0 {
		steps = append(steps, l.buildCrossingStep(bundles, crossings, crossings[i]))
	}
	// Parity allows a gap too small to see, so the example is the crossing with the largest.
	if byParity := slices.DeleteFunc(slices.Clone(crossings), chordCrossing.isSeparatedByOrder); len(byParity) > 0 {
		example := slices.MaxFunc(byParity, func(a, b chordCrossing) int {
			return cmp.Compare(a.measureGap(l.final)*b.denominator(), b.measureGap(l.final)*a.denominator())
		})
		steps = append(steps, l.buildCrossingStep(bundles, crossings, example))
	}
	return steps
}

// focusOnEdges highlights in step the given edges of the final drawing, and their ends. All must be in step.Drawing.
func (l prism8Lesson) focusOnEdges(step *model.Step, edges []int) {
	step.Edges = step.Drawing.FindIndices(l.final.ElementRefs(model.EdgeElement, edges))
	for _, i := range step.Edges {
		step.Vertices = append(step.Vertices, step.Drawing.Edges[i].Source, step.Drawing.Edges[i].Target)
	}
	step.Vertices = slices.Compact(slices.Sorted(slices.Values(step.Vertices)))
}

func (l prism8Lesson) buildJumpStep() model.Step {
	step := l.newPrismStep(l.final, func(int) bool { return true })
	l.focusOnEdges(&step, l.jumpingEdges)
	step.Title = "The jumping edges"
	step.Chart = l.plotSchematic(nil, func(e model.Route) bool { return e.Class == jumpingClass })
	step.Caption = fmt.Sprintf("The %d jumping edges go from the two ends of each chain up to the level above, on the "+
		"other ingot. It remains to show that they cross nothing (Lemma 4).", len(l.jumpingEdges))
	return step
}

func (l prism8Lesson) buildSectionStep(bundles []bundle) model.Step {
	chart := plotChords(bundles)
	var usedCounts, counts [len(edgeClassNames)]int
	for _, chord := range chart.Edges {
		counts[chord.Colour]++
		if chord.Emphasised {
			usedCounts[chord.Colour]++
		}
	}
	return model.Step{
		Title: "The cross-section", Drawing: l.final, Chart: chart, Sketch: true,
		Camera: &model.Camera{Elevation: 90, Orthographic: true},
		Caption: fmt.Sprintf("From above, the strip between two tracks is a chord. This graph uses %d of the even "+
			"ingot's %d chords, %d of the odd one's %d, and %d of the %d that jump. Two edges can meet only above one "+
			"chord, or where two chords cross.",
			usedCounts[evenIngotClass], counts[evenIngotClass], usedCounts[oddIngotClass], counts[oddIngotClass],
			usedCounts[jumpingClass], counts[jumpingClass]),
	}
}

// buildStripStep shows the strip that has the most jumping edges. ok is false if no strip has two.
func (l prism8Lesson) buildStripStep(bundles []bundle) (step model.Step, ok bool) {
	var strips [len(eightPrismSection)][len(eightPrismSection)][]int
	var tracks [2]int
	for _, b := range bundles {
		t, u := min(b.ends[0].track, b.ends[1].track), max(b.ends[0].track, b.ends[1].track)
		if b.class == jumpingClass {
			strips[t][u] = append(strips[t][u], b.edges...)
		}
		if len(strips[t][u]) > len(strips[tracks[0]][tracks[1]]) {
			tracks = [2]int{t, u}
		}
	}
	edges := strips[tracks[0]][tracks[1]]
	if len(edges) < 2 {
		return step, false
	}
	step = l.newPrismStep(l.final, func(v int) bool { return slices.Contains(tracks[:], l.final.Vertices[v].Track) })
	l.focusOnEdges(&step, edges)
	d, box := step.Drawing, l.final.Box()
	strip := newTrackPrism("", tracks[:], 0, 0).Points
	bottom, top := model.Point{model.Z: box.Min[model.Z]}, model.Point{model.Z: box.Max[model.Z]}
	d.Guides = []model.Guide{l.final.Guides[0], {Kind: model.GuideFace, Points: []model.Point{
		strip[0].Add(bottom), strip[1].Add(bottom), strip[1].Add(top), strip[0].Add(top),
	}}}
	step.Title = "One chord: the same order"
	names := [2]string{formatTrack(tracks[0]), formatTrack(tracks[1])}
	step.Caption = fmt.Sprintf("The strip between %s and %s holds %d jumping edges. Both tracks take their vertices "+
		"level by level, from left to right in the SPQ-tree. So the edges have the same order on both, and do not "+
		"cross.", names[0], names[1], len(edges))
	step.Chart = &model.Chart{
		Title: "The strip, face on", Y: model.ChartAxis{Title: "z"},
		X: model.ChartAxis{GridLines: true, Ticks: []model.ChartTick{{Label: names[0]}, {At: 1, Label: names[1]}}},
	}
	locate := func(v int) model.ChartPoint {
		vertex := d.Vertices[v]
		return model.ChartPoint{X: float64(slices.Index(tracks[:], vertex.Track)), Y: float64(vertex.At[model.Z])}
	}
	for _, v := range step.Vertices {
		vertex := d.Vertices[v]
		mark := model.ChartMark{Label: vertex.Name(), Colour: vertex.Track, Vertex: vertex.ID}
		step.Chart.Nodes = append(step.Chart.Nodes, model.ChartNode{ChartMark: mark, At: locate(v)})
		step.Chart.Y.Ticks = append(step.Chart.Y.Ticks,
			model.ChartTick{At: locate(v).Y, Label: fmt.Sprint(vertex.At[model.Z])})
	}
	for _, i := range step.Edges {
		e := d.Edges[i]
		step.Chart.Edges = append(step.Chart.Edges, model.ChartEdge{
			ChartMark:   model.ChartMark{Colour: jumpingClass, Vertex: d.Vertices[e.Source].ID, Emphasised: true},
			OtherVertex: d.Vertices[e.Target].ID, From: locate(e.Source), To: locate(e.Target),
		})
	}
	return step, true
}

// buildCrossingStep shows one edge of each bundle of example, and the vertical gap between them above the crossing of
// their chords. Only their levels are drawn, scaled so that the ends of the gap are grid points.
func (l prism8Lesson) buildCrossingStep(bundles []bundle, crossings []chordCrossing, example chordCrossing) model.Step {
	edges, scale := []int{example.bundles[0].edges[0], example.bundles[1].edges[0]}, example.denominator()
	minLevel := min(example.bundles[0].ends[1].level, example.bundles[1].ends[1].level)
	maxLevel := max(example.bundles[0].ends[0].level, example.bundles[1].ends[0].level)
	step := l.newPrismStep(l.final, func(v int) bool {
		level := l.final.Vertices[v].Level
		return l.components[v] == example.bundles[0].component && minLevel <= level && level <= maxLevel
	})
	l.focusOnEdges(&step, edges)
	box := step.Drawing.Box()
	step.Drawing.Guides[0] = newTrackPrism("", octagonTracks, box.Min[model.Z], box.Max[model.Z])
	step.Title, step.Drawing = "Crossing chords: order", step.Drawing.Clone()
	scaleDrawing(step.Drawing, scale)
	var gap []model.Point
	var names, heights [2]string
	for i, edge := range edges {
		ends := orderEnds(l.final, edge)
		gap = append(gap, example.computeScaledPoint(l.final, i, edge))
		names[i] = ends[0].Name() + "–" + ends[1].Name()
		heights[i] = fmt.Sprintf("(%s + %s)/%d = %d/%[3]d", formatProduct(example.weights[i][0], ends[0].At[model.Z]),
			formatProduct(example.weights[i][1], ends[1].At[model.Z]), scale, gap[i][model.Z])
	}
	step.Drawing.Guides = append(step.Drawing.Guides,
		model.Guide{Kind: model.GuideLine, Points: gap}, model.Guide{Kind: model.GuideMarks, Points: gap})
	reason := "The order of the four tracks along z keeps all the edges of one chord above those of the other."
	if !example.isSeparatedByOrder() {
		step.Title = "Crossing chords: parity"
		reason = "As z is even on T_0 to T_3 and odd on T_4 to T_7, one numerator is always odd and the other even."
	}
	step.Caption = fmt.Sprintf(
		"Above X, the jumping edge %s has z = %s, and %s has z = %s. %s",
		names[0], heights[0], names[1], heights[1], reason)
	step.Chart = l.plotCrossings(bundles, crossings, example)
	return step
}

func formatProduct(weight, z int64) string {
	if weight == 1 {
		return fmt.Sprint(z)
	}
	return fmt.Sprintf("%d·%d", weight, z)
}

// scaleDrawing multiplies the coordinates of d, its tracks and its guides by factor, in place.
func scaleDrawing(d *model.Drawing, factor int64) {
	points := slices.Collect(d.Points())
	for _, guide := range d.Guides {
		for i := range guide.Points {
			points = append(points, &guide.Points[i])
		}
	}
	for _, p := range points {
		*p = model.Point{factor * p[model.X], factor * p[model.Y], factor * p[model.Z]}
	}
	for t := range d.Tracks {
		d.Tracks[t].X, d.Tracks[t].Y = factor*d.Tracks[t].X, factor*d.Tracks[t].Y
	}
}

// plotCrossings charts the chords of the two levels that the jumping edges of example join, with a dot wherever the
// chord of such an edge crosses another. It emphasises example.
func (l prism8Lesson) plotCrossings(bundles []bundle, crossings []chordCrossing, example chordCrossing) *model.Chart {
	level, component := example.bundles[0].ends[1].level, example.bundles[0].component
	c := newSectionChart(fmt.Sprintf("Where chords cross, on levels %d and %d", level+1, level), len(edgeClassNames))
	for _, b := range bundles {
		if b.component == component && b.ends[1].level >= level && b.ends[0].level <= level+1 {
			b.addChordTo(c, false)
		}
	}
	addDot := func(crossing chordCrossing, isExample bool) {
		p, scale := crossing.computeScaledPoint(l.final, 0, crossing.bundles[0].edges[0]), crossing.denominator()
		c.Nodes = append(c.Nodes, model.ChartNode{
			ChartMark: model.ChartMark{Colour: model.None, Emphasised: isExample},
			At: model.ChartPoint{
				X: float64(p[model.X]) / float64(scale), Y: float64(p[model.Y]) / float64(scale),
			},
		})
		for _, b := range crossing.bundles {
			b.addChordTo(c, isExample)
		}
	}
	for _, crossing := range crossings {
		if jump := crossing.bundles[0]; jump.component == component && jump.ends[1].level == level {
			addDot(crossing, false)
		}
	}
	addDot(example, true)
	c.Nodes[len(c.Nodes)-1].Label = "X"
	return c
}

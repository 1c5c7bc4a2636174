package pointset

import (
	"fmt"
	"math"
	"slices"

	"grid3d/algos/internal/construct"
	"grid3d/internal/english"
	"grid3d/model"
)

// buildLesson shows phase one edge by edge, phase two in one step, and phase three round by round.
func (r logBendRouting) buildLesson(result *construct.Result) []model.Step {
	final, m, roundCount := result.Drawing, r.g.Size(), r.roundCount()
	size := r.rectangleBounds(2*r.k(), 0).Size()
	steps := r.buildOpeningSteps(final,
		fmt.Sprintf("The rectangles R_A and R_B, of %d × %d points each, lie one unit above and "+
			"below the box. In phase one each edge gets a segment up from one end and a segment down from the other.",
			size[model.X], size[model.Y]))
	if m == 0 {
		return steps
	}
	closingSteps := []model.Step{{
		Title: "Phase two: to the lines", Drawing: r.drawHalves(final), Sketch: true, Chart: r.plotWiring(final, -1),
		Caption: fmt.Sprintf("In order of x and then y, the bends on R_A are joined to %s of L_A, and those on R_B "+
			"likewise to L_B, which keeps the new segments apart. Each edge must now get from L_A to its index on "+
			"L_B, shown in binary.", english.FormatCount(m, "point")),
	}}
	for bit := range roundCount {
		closingSteps = append(closingSteps, r.buildRoundStep(final, bit))
	}
	closingSteps = append(closingSteps, model.Step{
		Title: "The halves meet", Drawing: final, Chart: r.plotWiring(final, roundCount),
		Caption: fmt.Sprintf("After %s of one unit each, every edge is over its index on L_B, and drops straight to "+
			"it. A round adds at most two bends, so an edge has at most %d. The box is %v, where Theorem 1 allows %v.",
			english.FormatCount(roundCount, "round"), result.Promise.Bends, final.Size(), result.Promise.Box),
	})
	edgeSteps := r.buildEdgeSteps(final, r.choices, construct.MaxLessonSteps-len(steps)-len(closingSteps))
	return slices.Concat(steps, edgeSteps, closingSteps)
}

// drawHalves draws each edge as two halves: first those that end on L_A, and then those that end on L_B.
func (r logBendRouting) drawHalves(final *model.Drawing) *model.Drawing {
	d, m := *final, len(final.Edges)
	d.Edges = make([]model.Route, 2*m)
	for i, e := range final.Edges {
		upperBend, lowerBend := r.choices[i][0].bend, r.choices[i][1].bend
		d.Edges[i] = newHalfEdge(e, e.Source, r.points[e.Source],
			r.matching.appendDescent([]model.Point{upperBend}, i, 0)...)
		d.Edges[m+i] = newHalfEdge(e, e.Target, r.points[e.Target], lowerBend, r.matching.pointOnB(i))
	}
	return &d
}

// buildRoundStep shows the rounds up to that of bit in an exploded view. If the edges have no colours of their own,
// they are coloured by that bit.
func (r logBendRouting) buildRoundStep(final *model.Drawing, bit int) model.Step {
	m, oneCount := r.g.Size(), 0
	colouring := *final
	if len(final.Classes) == 0 {
		colouring.Classes = []string{fmt.Sprintf("bit %d is 0", bit), fmt.Sprintf("bit %d is 1", bit)}
		colouring.Edges = slices.Clone(final.Edges)
	}
	for i, index := range r.matching.targetRanks {
		oneCount += index >> bit & 1
		if len(final.Classes) == 0 {
			colouring.Edges[i].Class = index >> bit & 1
		}
	}
	step := model.Step{
		Title:   fmt.Sprintf("Phase three: round %d of %d", bit+1, r.roundCount()),
		Drawing: r.drawExploded(&colouring, bit+1), Chart: r.plotWiring(&colouring, bit), Sketch: true,
		Camera: &model.Camera{Azimuth: 118, Elevation: 10, Orthographic: true},
		Caption: fmt.Sprintf("Sorted by bit %d of their indices, the 0s (%s) go left in the plane of the lines, "+
			"and the 1s (%d) right in the plane behind. Each group keeps its order, so nothing crosses. The two "+
			"planes are shown enlarged.",
			bit, english.FormatCount(m-oneCount, "edge"), oneCount),
	}
	for i := range m {
		step.Edges = append(step.Edges, 2*m+i)
	}
	return step
}

// The regions of the exploded view: that of the points with their bends on R_A and R_B, and that of the radix sort.
var (
	explodedPointsBox = model.Box{Min: model.Point{1800, -2400, 400}, Max: model.Point{3600, -200, 12300}}
	explodedSortBox   = model.Box{Min: model.Point{-700, 0, 0}, Max: model.Point{0, 9000, 12500}}
)

// drawExploded returns the edges of drawHalves, followed by the part of each edge in the first roundCount rounds. The
// points and the radix sort are scaled separately, so that neither hides the other, and the rounds fill the height.
func (r logBendRouting) drawExploded(final *model.Drawing, roundCount int) *model.Drawing {
	pointsBox, m := r.box, r.g.Size()
	for _, choices := range r.choices {
		pointsBox = pointsBox.With(choices[0].bend).With(choices[1].bend)
	}
	startA := r.matching.startA
	sortBox := model.BoxOf(startA, startA.Add(planeOffset).Add(construct.NewPoint(0, m-1, -r.roundCount())))
	mapPoints := func(p model.Point) model.Point { return mapBetweenBoxes(p, pointsBox, explodedPointsBox) }
	mapSort := func(p model.Point) model.Point {
		p[model.Z] = max(p[model.Z], sortBox.Min[model.Z]) // L_B moves up to the last round
		return mapBetweenBoxes(p, sortBox, explodedSortBox)
	}
	d := r.drawHalves(final)
	d.Vertices = slices.Clone(d.Vertices)
	for v := range d.Vertices {
		d.Vertices[v].At, d.Vertices[v].Level = mapPoints(d.Vertices[v].At), model.None
	}
	for i, half := range d.Edges {
		d.Edges[i] = newHalfEdge(half, half.Source, d.Vertices[half.Source].At, mapPoints(half.Bends[0]),
			mapSort(half.Ends[1]))
	}
	for i, e := range final.Edges {
		path := r.matching.appendDescent(nil, i, roundCount)
		for j, p := range path {
			path[j] = mapSort(p)
		}
		d.Edges = append(d.Edges, newHalfEdge(e, e.Source, path[0], path[1:]...))
	}
	d.Guides = []model.Guide{
		newCornerGuide(model.GuideBox, "", explodedSortBox),
		construct.NewPlaneGuide(explodedSortBox, model.X, explodedSortBox.Max[model.X]),
	}
	for i, z := range []int64{explodedSortBox.Max[model.Z], explodedSortBox.Min[model.Z]} {
		d.Guides = append(d.Guides, model.Guide{
			Kind: model.GuideLine, Name: lineNames[i],
			Points: []model.Point{{0, explodedSortBox.Min[model.Y], z}, {0, explodedSortBox.Max[model.Y], z}},
		})
	}
	return d
}

// mapBetweenBoxes applies to p the affine map from one box to another, and rounds the result.
func mapBetweenBoxes(p model.Point, from, to model.Box) model.Point {
	for axis := range p {
		fraction := float64(p[axis]-from.Min[axis]) / float64(max(1, from.Max[axis]-from.Min[axis]))
		p[axis] = to.Min[axis] + int64(math.Round(fraction*float64(to.Max[axis]-to.Min[axis])))
	}
	return p
}

// maxWires limits the edges of a wiring diagram: more would be indistinguishable.
const maxWires = 2048

// plotWiring returns the wiring diagram at the round of bit, in the edge colours of d, or nil if it exceeds maxWires.
func (r logBendRouting) plotWiring(d *model.Drawing, bit int) *model.Chart {
	if len(d.Edges) > maxWires {
		return nil
	}
	wiring := &model.Wiring{BitCount: r.roundCount(), Bit: bit, StartName: lineNames[0], EndName: lineNames[1]}
	for i, e := range d.Edges {
		wire := model.Wire{
			ChartMark:   model.ChartMark{Label: formatEdge(d, e), Colour: e.Class, Vertex: d.Vertices[e.Source].ID},
			OtherVertex: d.Vertices[e.Target].ID,
		}
		for _, ranks := range r.matching.ranks {
			wire.Ranks = append(wire.Ranks, ranks[i])
		}
		wiring.Wires = append(wiring.Wires, wire)
	}
	return &model.Chart{Title: "Radix sort by index", Wiring: wiring}
}

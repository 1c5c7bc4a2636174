package pointset

import (
	"fmt"
	"slices"

	"grid3d/internal/english"
	"grid3d/model"
)

// markerRadius is the L1 distance from the projected midpoint of an edge's endpoints within which a lesson marks
// blocked points.
const markerRadius = 16

// buildOpeningSteps returns the step that shows only the points. Its caption ends with rectangleCaption if the graph
// has an edge.
func (inst *instance) buildOpeningSteps(final *model.Drawing, rectangleCaption string) []model.Step {
	pointsOnly := withEdges(final, nil)
	pointsOnly.Guides = pointsOnly.Guides[:min(1, len(pointsOnly.Guides))]
	caption := fmt.Sprintf("The graph has %s, fixed in a box of %v, and %s to route.",
		english.FormatCount(inst.g.Order(), "vertex"), pointsOnly.Size(), english.FormatCount(inst.g.Size(), "edge"))
	if inst.g.Size() > 0 {
		caption += " " + rectangleCaption
	}
	return []model.Step{{Title: "The points", Caption: caption, Drawing: pointsOnly}}
}

// withEdges returns a copy of final with the given edges, and without the line guides of later phases.
func withEdges(final *model.Drawing, edges []model.Route) *model.Drawing {
	d := *final
	d.Edges = edges
	d.Guides = slices.DeleteFunc(slices.Clone(final.Guides), func(g model.Guide) bool {
		return g.Kind == model.GuideLine
	})
	return &d
}

// newHalfEdge returns a partial route of e that starts at vertex, which is at from, and ends at the last point of path.
func newHalfEdge(e model.Route, vertex int, from model.Point, path ...model.Point) model.Route {
	last := len(path) - 1
	return model.Route{
		Edge:  model.Edge{Source: vertex, Target: e.Other(vertex)},
		Bends: path[:last], Ends: &[2]model.Point{from, path[last]}, Class: e.Class,
	}
}

// buildEdgeSteps replays the choice of bends in at most maxSteps steps. Each highlights one edge and the blocked points
// near it; on a large graph the intermediate edges are added without a step.
func (inst *instance) buildEdgeSteps(final *model.Drawing, choices [][]bendChoice, maxSteps int) []model.Step {
	var steps []model.Step
	var routes []model.Route
	obstacles, stepCount := inst.newObstacleSet(), min(maxSteps, len(choices))
	for i, e := range final.Edges {
		isShown := i+1 == (len(steps)+1)*len(choices)/stepCount
		step := model.Step{Title: fmt.Sprintf("Edge %d of %d", i+1, len(choices)), Vertices: []int{e.Source, e.Target}}
		var blocked []model.Point
		chart := newVisibilityChart()
		for j, choice := range choices[i] {
			route, subject := e, "vertices "+inst.g.Name(e.Source)+" and "+inst.g.Name(e.Target)+" both see"
			if len(choice.endpoints) == 1 {
				step.Sketch = true
				route = newHalfEdge(e, step.Vertices[j], choice.endpoints[0], choice.bend)
				subject = "vertex " + inst.g.Name(step.Vertices[j]) + " sees"
			}
			if isShown {
				nearbyVisible, nearbyBlocked := choice.classifyNearbyPoints(obstacles)
				blocked = append(blocked, nearbyBlocked...)
				choice.addToChart(chart, nearbyVisible, nearbyBlocked)
				step.Caption += fmt.Sprintf("On %s, %s %v, found at try %d. ", choice.rectangle.name, subject,
					choice.bend, choice.trialCount)
				step.Edges = append(step.Edges, len(routes))
			}
			obstacles.addSegments(choice.endpoints, choice.bend)
			routes = append(routes, route)
		}
		if !isShown {
			continue
		}
		step.Drawing, step.Chart = withEdges(final, slices.Clip(routes)), chart
		if len(blocked) == 0 {
			step.Caption += "No point nearby is blocked."
		} else {
			step.Caption += fmt.Sprintf("The marks show %s nearby: taken, or hidden by a vertex or an earlier segment.",
				english.FormatCount(len(blocked), "blocked point"))
			step.Drawing.Guides = append(step.Drawing.Guides, model.Guide{Kind: model.GuideMarks, Points: blocked})
		}
		steps = append(steps, step)
	}
	return steps
}

// classifyNearbyPoints returns the points within markerRadius that were valid bends for c and those that were not, in
// the used part of its rectangle.
func (c bendChoice) classifyNearbyPoints(obstacles *obstacleSet) (visible, blocked []model.Point) {
	for p := range pointsByDistance(c.rectangle.projectMidpoint(c.endpoints), markerRadius, c.rectangle.used) {
		if obstacles.isVisible(c.endpoints, p) {
			visible = append(visible, p)
		} else {
			blocked = append(blocked, p)
		}
	}
	return visible, blocked
}

// The marks of a visibility chart, as its legend shows them.
var (
	visibleMark = model.ChartMark{Label: "visible", Colour: 4}
	blockedMark = model.ChartMark{Label: "blocked", Colour: model.None}
	bendMark    = model.ChartMark{Label: "the new bend", Colour: 1}
)

func newVisibilityChart() *model.Chart {
	return &model.Chart{
		Title: "Nearby grid points, from above", ToScale: true,
		Legend: []model.ChartMark{visibleMark, blockedMark, bendMark},
	}
}

// addToChart adds the bend of c and the points near it to chart, to the right of its other nodes, with a tick that
// names the rectangle.
func (c bendChoice) addToChart(chart *model.Chart, visible, blocked []model.Point) {
	const gap = 4
	left, box := 0.0, model.BoxOf(c.bend, slices.Concat(visible, blocked)...)
	for _, node := range chart.Nodes {
		left = max(left, node.At.X+gap)
	}
	addNodes := func(mark model.ChartMark, points ...model.Point) {
		for _, p := range points {
			offset := p.Sub(box.Min)
			position := model.ChartPoint{X: left + float64(offset[model.X]), Y: float64(offset[model.Y])}
			chart.Nodes = append(chart.Nodes, model.ChartNode{
				ChartMark: model.ChartMark{Colour: mark.Colour}, At: position,
			})
		}
	}
	addNodes(visibleMark, slices.DeleteFunc(visible, func(p model.Point) bool { return p == c.bend })...)
	addNodes(blockedMark, blocked...)
	addNodes(bendMark, c.bend)
	centre := left + float64(box.Size()[model.X]-1)/2
	chart.X.Ticks = append(chart.X.Ticks, model.ChartTick{At: centre, Label: c.rectangle.name})
}

package links

import (
	"context"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r2"
	"gonum.org/v1/gonum/spatial/r3"

	"grid3d/model"
)

// Lengths in a lessonDiagram, which is about 1 unit wide, and the number of grid units in that unit.
const (
	crossingGap     = 0.022 // on each side of a crossing, in the lower strand
	labelOffset     = 0.04
	targetClearance = 0.12
	gridScale       = 1 << 16
)

// lessonDiagram is the projection of one or two cycles in a lesson. Its crossings are computed exactly; floating point
// is used only for their displayed positions.
type lessonDiagram struct {
	drawing    *model.Drawing
	cycles     []Cycle
	segments   []segment
	cycleIndex []int // by segment: its index in cycles
	events     []crossingEvent

	box       model.Box
	right, up r3.Vec
}

// newLessonDiagram tries up to 200 directions on a Fibonacci spiral over the upper hemisphere, and returns the
// projection with the maximum legibilityScore.
func newLessonDiagram(ctx context.Context, d *model.Drawing, cycles ...Cycle) (*lessonDiagram, error) {
	const maxDirections, maxSegmentPairs = 200, 400_000
	base := lessonDiagram{drawing: d, cycles: cycles}
	for i, c := range cycles {
		polygon := c.polygon(d)
		base.segments = append(base.segments, polygon...)
		base.cycleIndex = append(base.cycleIndex, slices.Repeat([]int{i}, len(polygon))...)
	}
	segmentCount := len(base.segments)
	if segmentCount > maxLessonSegments {
		return nil, fmt.Errorf("a lesson supports cycles of at most %d segments, but the segment count is %d",
			maxLessonSegments, segmentCount)
	}
	base.box = model.BoxOf(base.segments[0][0])
	for _, s := range base.segments {
		base.box = base.box.With(s[0])
	}
	var best *lessonDiagram
	bestScore, directionCount := math.Inf(-1), min(maxDirections, 3+maxSegmentPairs/(segmentCount*segmentCount))
	for i := range directionCount {
		p := base
		height, azimuth := (float64(i)+0.5)/float64(directionCount), 2*math.Pi*float64(i)/math.Phi
		radius := math.Sqrt(1 - height*height)
		direction := p.setDirection(r3.Vec{X: radius * math.Cos(azimuth), Y: radius * math.Sin(azimuth), Z: height})
		var ok bool
		p.events, ok = direction.computeDiagram(p.segments, newUnlimitedBudget(ctx))
		if !ok || len(p.events) > 2*maxMatrixSize {
			continue
		}
		if score := p.legibilityScore(); score > bestScore {
			best, bestScore = &p, score
		}
	}
	if best == nil && ctx.Err() == nil {
		return nil, fmt.Errorf("the crossing count of the cycles exceeds a lesson's limit of %d", maxMatrixSize)
	}
	return best, ctx.Err()
}

// maxLessonSegments is the maximum segment count of a lesson's cycles; a larger projection is illegible.
const maxLessonSegments = 1000

// normalise divides v by the sides of p.box, which maps that box to a unit cube. It changes no crossing and no sign.
func (p *lessonDiagram) normalise(v model.Point) r3.Vec {
	size := p.box.Size()
	normaliseAxis := func(axis int) float64 { return float64(v[axis]) / float64(max(1, size[axis]-1)) }
	return r3.Vec{X: normaliseAxis(model.X), Y: normaliseAxis(model.Y), Z: normaliseAxis(model.Z)}
}

// setDirection sets the view axes of p for an integer approximation of direction, a vector in the unit cube, and
// returns that approximation in grid coordinates.
func (p *lessonDiagram) setDirection(direction r3.Vec) (result projectionDirection) {
	size := p.box.Size()
	scale := float64(model.MaxCoordinate/4) / float64(max(size[model.X], size[model.Y], size[model.Z]))
	for axis, component := range []float64{direction.X, direction.Y, direction.Z} {
		result.base[axis] = int64(component*scale*float64(max(1, size[axis]-1))) | 1
	}
	normal := r3.Unit(p.normalise(result.base))
	p.right = r3.Unit(r3.Cross(r3.Vec{Z: 1}, normal))
	p.up = r3.Cross(normal, p.right)
	return result
}

func (p *lessonDiagram) project(point model.Point) r2.Vec {
	v := p.normalise(point.Sub(p.box.Min))
	return r2.Vec{X: r3.Dot(v, p.right), Y: r3.Dot(v, p.up)}
}

func (p *lessonDiagram) segmentVector(segment int) r2.Vec {
	return r2.Sub(p.project(p.segments[segment][1]), p.project(p.segments[segment][0]))
}

func (p *lessonDiagram) pointAt(segment int, parameter float64) r2.Vec {
	return r2.Add(p.project(p.segments[segment][0]), r2.Scale(parameter, p.segmentVector(segment)))
}

// longestSegment returns the index of the segment of cycle that is longest in the projection.
func (p *lessonDiagram) longestSegment(cycle int) int {
	longest := slices.Index(p.cycleIndex, cycle)
	for i := range p.segments {
		if p.cycleIndex[i] == cycle && r2.Norm(p.segmentVector(i)) > r2.Norm(p.segmentVector(longest)) {
			longest = i
		}
	}
	return longest
}

// legibilityScore increases with the clearance around the crossings and corners and with the crossing angles, and
// decreases with the crossing count.
func (p *lessonDiagram) legibilityScore() float64 {
	var crossings []r2.Vec
	penalty := func(clearance float64) float64 { return max(0, targetClearance/(clearance+0.002)-1) }
	total := 0.0
	for _, event := range p.events {
		if event.over {
			crossings = append(crossings, p.pointAt(event.segment, event.parameter))
			u, v := p.segmentVector(event.segment), p.segmentVector(event.otherSegment)
			total += 0.6 + penalty(0.2*math.Abs(r2.Cross(u, v))/(r2.Norm(u)*r2.Norm(v)+1e-30))
		}
	}
	for i, crossing := range crossings {
		for _, other := range crossings[:i] {
			total += penalty(r2.Norm(r2.Sub(crossing, other)))
		}
	}
	for _, s := range p.segments {
		for i, t := range p.segments {
			if t[0] != s[0] && t[1] != s[0] {
				corner, vector := p.project(s[0]), p.segmentVector(i)
				parameter := r2.Dot(r2.Sub(corner, p.pointAt(i, 0)), vector) / (r2.Norm2(vector) + 1e-30)
				total += penalty(r2.Norm(r2.Sub(corner, p.pointAt(i, max(0, min(1, parameter))))))
			}
		}
	}
	return -total
}

// toGridPoint maps a point of the diagram to the grid plane y = 0, which a lesson's camera faces.
func toGridPoint(point r2.Vec) model.Point {
	return model.Point{int64(point.X * gridScale), 0, int64(point.Y * gridScale)}
}

// buildSketch returns a drawing with one edge for each arc, from one under-crossing to the next. An edge's class is its
// arc index if byArc is true, and otherwise its cycle index.
func (p *lessonDiagram) buildSketch(classes []string, byArc bool) *model.Drawing {
	sketch := &model.Drawing{Classes: classes, ToScale: true}
	sketch.Constraints.Upward = true // for the arrowheads
	for i, c := range p.cycles {
		first := len(sketch.Vertices)
		for j, a := range c.darts(p.drawing) {
			v, position := p.drawing.Vertices[c.Vertices[j]], toGridPoint(p.project(appendPoints(nil, p.drawing, a)[0]))
			sketch.Vertices = append(sketch.Vertices,
				model.Vertex{ID: v.ID, Label: v.Label, At: position, Track: model.None, Level: model.None})
		}
		for j, points := range p.splitIntoArcs(i) {
			last := len(points) - 1
			route := model.Route{
				Edge: model.Edge{Source: first, Target: first}, Class: i,
				Ends: &[2]model.Point{points[0], points[last]}, Bends: points[1:last],
			}
			if byArc {
				route.Class = j
			}
			sketch.Edges = append(sketch.Edges, route)
		}
	}
	return sketch
}

// splitIntoArcs splits cycle at its under-crossings into polylines, numbered as in computeOverArcs.
func (p *lessonDiagram) splitIntoArcs(cycle int) [][]model.Point {
	arcs := [][]model.Point{nil}
	addPoint := func(segment int, parameter float64) {
		arcs[len(arcs)-1] = append(arcs[len(arcs)-1], toGridPoint(p.pointAt(segment, parameter)))
	}
	for i, next := 0, 0; i < len(p.segments); i++ {
		if p.cycleIndex[i] == cycle {
			addPoint(i, 0)
		}
		for ; next < len(p.events) && p.events[next].segment == i; next++ {
			if event := p.events[next]; p.cycleIndex[i] == cycle && !event.over {
				halfGap := min(crossingGap/(r2.Norm(p.segmentVector(i))+1e-30), 0.45*p.parameterClearance(next))
				addPoint(i, max(0, event.parameter-halfGap))
				arcs = append(arcs, nil)
				addPoint(i, min(1, event.parameter+halfGap))
			}
		}
	}
	last := len(arcs) - 1
	if last == 0 {
		return [][]model.Point{append(arcs[0], arcs[0][0])}
	}
	arcs[0] = append(arcs[last], arcs[0]...)
	return arcs[:last]
}

// parameterClearance returns the parameter distance from p.events[index] to the nearest other event on its segment, or
// 1 if there is none.
func (p *lessonDiagram) parameterClearance(index int) float64 {
	clearance, event := 1.0, p.events[index]
	for _, i := range []int{index - 1, index + 1} {
		if i >= 0 && i < len(p.events) && p.events[i].segment == event.segment {
			clearance = min(clearance, math.Abs(p.events[i].parameter-event.parameter))
		}
	}
	return clearance
}

// labelCrossing returns a guide that shows text beside the crossing of event, in the wider angle between its strands.
func (p *lessonDiagram) labelCrossing(event crossingEvent, text string) model.Guide {
	u, v := p.segmentVector(event.segment), p.segmentVector(event.otherSegment)
	offset := r2.Sub(r2.Scale(r2.Norm(v), u), r2.Scale(math.Copysign(r2.Norm(u), r2.Dot(u, v)), v))
	offset = r2.Scale(labelOffset/(r2.Norm(offset)+1e-30), offset)
	return newTextGuide(toGridPoint(r2.Add(p.pointAt(event.segment, event.parameter), offset)), text)
}

// newTextGuide returns a line guide of one point, of which only the name is drawn.
func newTextGuide(position model.Point, text string) model.Guide {
	return model.Guide{Kind: model.GuideLine, Name: text, Points: []model.Point{position}}
}

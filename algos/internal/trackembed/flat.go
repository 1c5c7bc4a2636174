package trackembed

import (
	"fmt"
	"math"

	"grid3d/model"
)

// flatSpacing is the distance between the tracks, and between the rows, of a flat drawing. It is large enough for a
// bend to fit between them.
const flatSpacing = 120

// DrawFlat draws layout in one plane for a lesson, with a column for each track and a row for each rank. Edges may
// cross. An edge that would pass through a vertex of an intermediate track gets a bend that avoids it.
func DrawFlat(g *model.Graph, layout model.TrackLayout) *model.Drawing {
	frame := Frame{Origins: make([]model.Point, len(layout)), Stride: flatSpacing}
	for t := range frame.Origins {
		frame.Origins[t][model.X] = int64(t) * flatSpacing
	}
	d := frame.Draw(g, layout)
	const maxReroutedEdges = 2000 // with more edges the drawing is illegible with or without bends
	if len(d.Edges) > maxReroutedEdges {
		return d
	}
	for i := range d.Edges {
		e := &d.Edges[i]
		e.Bends = chooseAvoidingBend(d.Vertices[e.Source].At, d.Vertices[e.Target].At, layout)
	}
	return d
}

// chooseAvoidingBend returns the first candidate bend that keeps the edge from-to a fifth of a row from other vertices,
// or else the candidate with the maximum clearance. It returns nil if the straight edge is good enough or best.
func chooseAvoidingBend(from, to model.Point, layout model.TrackLayout) (bends []model.Point) {
	const targetClearance = flatSpacing / 5
	bestClearance := segmentClearance(from, to, layout)
	// Longer edges get a larger offset but a smaller slope, so that two edges from one vertex do not overlap.
	span := max(to[model.X]-from[model.X], from[model.X]-to[model.X]) / flatSpacing
	baseOffset := flatSpacing * (span + 1) / (span + 6)
	for _, offset := range []int64{
		baseOffset, -baseOffset, baseOffset * 2 / 3, -baseOffset * 2 / 3, baseOffset * 4 / 3, -baseOffset * 4 / 3,
	} {
		if bestClearance >= targetClearance {
			break
		}
		bend := model.Point{(from[model.X] + to[model.X]) / 2, 0, (from[model.Z]+to[model.Z])/2 + offset}
		clearance := min(segmentClearance(from, bend, layout), segmentClearance(bend, to, layout),
			pointClearance(bend, layout))
		if clearance > bestClearance {
			bestClearance, bends = clearance, []model.Point{bend}
		}
	}
	return bends
}

// segmentClearance returns the minimum vertical distance from segment ab to a vertex whose track lies strictly between
// a and b.
func segmentClearance(a, b model.Point, layout model.TrackLayout) float64 {
	minDistance := math.Inf(1)
	left, right := min(a[model.X], b[model.X]), max(a[model.X], b[model.X])
	for t := left/flatSpacing + 1; t*flatSpacing < right; t++ {
		fraction := float64(t*flatSpacing-a[model.X]) / float64(b[model.X]-a[model.X])
		z := float64(a[model.Z]) + fraction*float64(b[model.Z]-a[model.Z])
		minDistance = min(minDistance, distanceToNearestVertex(z, len(layout[t])))
	}
	return minDistance
}

func pointClearance(p model.Point, layout model.TrackLayout) float64 {
	if p[model.X]%flatSpacing != 0 {
		return math.Inf(1)
	}
	return distanceToNearestVertex(float64(p[model.Z]), len(layout[p[model.X]/flatSpacing]))
}

// distanceToNearestVertex returns the distance from height z to the nearest vertex of a track with vertexCount
// vertices.
func distanceToNearestVertex(z float64, vertexCount int) float64 {
	if vertexCount == 0 {
		return math.Inf(1)
	}
	return math.Abs(z - flatSpacing*max(0, min(float64(vertexCount-1), math.Round(z/flatSpacing))))
}

// DrawFlat is like the function DrawFlat, but uses the track names of f.
func (f Frame) DrawFlat(g *model.Graph, layout model.TrackLayout) *model.Drawing {
	d := DrawFlat(g, layout)
	for t := range d.Tracks {
		d.Tracks[t].Name = fmt.Sprintf("T_%d", f.firstTrackNumber+t)
	}
	return d
}

package scene

import (
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r3"

	"grid3d/internal/tint"
	"grid3d/model"
)

// planeTolerance bounds the rounding error, in scene space, in the distance of a point from a plane.
const planeTolerance = 1e-12

// slab is the region between two parallel planes, at the coordinates from and to along normal.
type slab struct {
	normal   Vec // a unit vector
	from, to float64
}

func (s slab) contains(position Vec) bool {
	coordinate := r3.Dot(position, s.normal)
	return coordinate >= s.from-planeTolerance && coordinate <= s.to+planeTolerance
}

// clipSegment returns the part of the segment that is inside s. ok is false if it is outside, or only touches a plane.
func (s slab) clipSegment(from, to Vec) (first, last Vec, ok bool) {
	if s.contains(from) && s.contains(to) {
		return from, to, true
	}
	start, end := r3.Dot(from, s.normal), r3.Dot(to, s.normal)
	if max(start, end) <= s.from+planeTolerance || min(start, end) >= s.to-planeTolerance {
		return from, to, false
	}
	clampEndpoint := func(position Vec, coordinate float64) Vec {
		if s.contains(position) {
			return position
		}
		return lerp(from, to, (max(s.from, min(s.to, coordinate))-start)/(end-start))
	}
	return clampEndpoint(from, start), clampEndpoint(to, end), true
}

// clipTubes clips tubes to s in place, except for those of exemptEdges.
func (s slab) clipTubes(tubes []Tube, exemptEdges map[int32]bool) []Tube {
	clipped := tubes[:0]
	for _, tube := range tubes {
		if tube.Item.Kind == EdgeItem && exemptEdges[tube.Item.Index] {
			clipped = append(clipped, tube)
		} else if from, to, ok := s.clipSegment(tube.From, tube.To); ok {
			tube.From, tube.To = from, to
			clipped = append(clipped, tube)
		}
	}
	return clipped
}

func (s slab) clipPolygons(polygons []Polygon) (clipped []Polygon) {
	for _, polygon := range polygons {
		var corners []Vec
		for i, corner := range polygon.Corners {
			if from, to, ok := s.clipSegment(corner, polygon.Corners[(i+1)%len(polygon.Corners)]); ok {
				corners = append(corners, from, to)
			}
		}
		if len(corners) > 2 {
			clipped = append(clipped, Polygon{slices.Compact(corners), polygon.Colour})
		}
	}
	return clipped
}

// clipToSlab removes the geometry outside View.Slab and adds the slab's outline. Fault rings and selected items are
// kept.
func (b *builder) clipToSlab() {
	requested := b.View.Slab
	if !requested.IsEnabled() || requested.Axis < model.X || requested.Axis > model.Z || len(b.drawing.Vertices) == 0 {
		return
	}
	fractions := [2]float64{max(0, min(1, requested.From)), max(0, min(1, requested.To))}
	box, bit := b.drawing.Box(), 1<<requested.Axis
	boxCorners := b.Scene.Frame.mapCorners(box)
	var corners [8]Vec
	for i := range corners {
		corners[i] = lerp(boxCorners[i&^bit], boxCorners[i|bit], fractions[i>>requested.Axis&1])
	}
	normal := [3]Vec{{X: 1}, {Y: 1}, {Z: 1}}[requested.Axis]
	s := slab{normal, r3.Dot(corners[0], normal), r3.Dot(corners[bit], normal)}

	isOutside := func(sphere Sphere) bool { return !s.contains(sphere.Centre) && !b.selectedItems[sphere.Item] }
	b.Balls, b.Cubes = slices.DeleteFunc(b.Balls, isOutside), slices.DeleteFunc(b.Cubes, isOutside)
	exemptEdges := map[int32]bool{}
	for item := range b.selectedItems {
		if item.Kind == EdgeItem {
			exemptEdges[item.Index] = true
		}
	}
	b.Tubes, b.Arrows = s.clipTubes(b.Tubes, exemptEdges), s.clipTubes(b.Arrows, exemptEdges)
	b.Lines = s.clipTubes(b.Lines, nil)
	b.Polygons = s.clipPolygons(b.Polygons)
	for _, label := range b.Labels {
		if anchor := &label.Anchors[0]; label.Role == TrackLabel && requested.Axis == model.Z {
			anchor.Z = s.to // the top of the clipped rod
		}
	}
	b.Labels = slices.DeleteFunc(b.Labels, func(l Label) bool { return !s.contains(l.Anchors[0]) && !l.Selected })

	lineColour := tint.Mix(b.Theme.Colour(0), b.Theme.Background, 0.3)
	if b.Theme.LineArt { // a black outline would look like edges
		lineColour = tint.Mix(b.Theme.Muted, b.Theme.Background, 0.4)
	}
	for _, edge := range listBoxEdges(corners) {
		b.Lines = append(b.Lines, Tube{From: edge[0], To: edge[1], Radius: 1.4, Colour: lineColour})
	}
	b.Labels = append(b.Labels, Label{
		Text: formatSlabLabel(box, requested.Axis, fractions), Anchors: []Vec{corners[7]},
		Role: GuideLabel, Colour: b.Theme.Colour(0),
	})
}

// formatSlabLabel describes the range of grid coordinates along axis that the slab contains.
func formatSlabLabel(box model.Box, axis int, fractions [2]float64) Text {
	side := float64(box.Max[axis] - box.Min[axis])
	first := box.Min[axis] + int64(math.Ceil(side*(fractions[0]-planeTolerance/2)))
	last := box.Min[axis] + int64(math.Floor(side*(fractions[1]+planeTolerance/2)))
	first, last = max(first, box.Min[axis]), min(last, box.Max[axis])
	if first > last {
		return Text{Main: fmt.Sprintf("%c between %d and %d", "xyz"[axis], last, first)}
	}
	return Text{Main: fmt.Sprintf("%c from %d to %d", "xyz"[axis], first, last)}
}

package scene

import (
	"slices"

	"grid3d/internal/exact"
	"grid3d/model"
)

// guideTrimmer cuts rods and guides back to the graph, so that the camera fits that tightly when the box is hidden. The
// zero value cuts nothing.
type guideTrimmer struct {
	points []model.Point // the bends, and the corners of the vertices
	// extents maps a vertical grid line, as its point at z = 0, to the bounding box of the points on it.
	extents map[model.Point]model.Box
}

func newGuideTrimmer(d *model.Drawing) (t guideTrimmer) {
	for i := range d.Vertices {
		if t.points = append(t.points, d.Vertices[i].At); d.Vertices[i].To != nil {
			corners := listCorners(d.Vertices[i].Box())
			t.points = append(t.points, corners[:]...)
		}
	}
	for i := range d.Edges {
		t.points = append(t.points, d.Edges[i].Bends...)
	}
	t.extents = computeVerticalExtents(d, t.points)
	return t
}

func dropZ(p model.Point) model.Point { return model.Point{p[model.X], p[model.Y]} }

// computeVerticalExtents returns the extents of points on the lines of d that contain a track or a corner of a face or
// prism.
func computeVerticalExtents(d *model.Drawing, points []model.Point) map[model.Point]model.Box {
	isNeeded, extents := map[model.Point]bool{}, map[model.Point]model.Box{}
	for _, track := range d.Tracks {
		isNeeded[model.Point{track.X, track.Y}] = true
	}
	for _, guide := range d.Guides {
		for i := 0; i < len(guide.Points) && (guide.Kind == model.GuideFace || guide.Kind == model.GuidePrism); i++ {
			isNeeded[dropZ(guide.Points[i])] = true
		}
	}
	for _, p := range points {
		if box, exists := extents[dropZ(p)]; exists {
			extents[dropZ(p)] = box.With(p)
		} else if isNeeded[dropZ(p)] {
			extents[dropZ(p)] = model.BoxOf(p)
		}
	}
	return extents
}

// trimPoint clamps p to the extent of its vertical line, if that has one.
func (t guideTrimmer) trimPoint(p model.Point) model.Point {
	if box, exists := t.extents[dropZ(p)]; exists {
		p[model.Z] = max(box.Min[model.Z], min(box.Max[model.Z], p[model.Z]))
	}
	return p
}

// trimGuide returns guide with its corners trimmed if it is a face between two vertical lines. A rectangle becomes the
// convex hull of the graph's projection onto it, and a box becomes empty.
func (t guideTrimmer) trimGuide(guide model.Guide) model.Guide {
	switch corners := guide.Points; {
	case t.points == nil || len(corners) == 0:
	case guide.Kind == model.GuideBox:
		guide.Points = nil
	case guide.Kind == model.GuideRectangle:
		if hull := t.projectOntoRectangle(model.BoxOf(corners[0], corners...)); len(hull) >= 3 {
			guide.Kind, guide.Points = model.GuideFace, hull
		}
	case guide.Kind == model.GuideFace && len(corners) == 4 && dropZ(corners[0]) == dropZ(corners[3]) &&
		dropZ(corners[1]) == dropZ(corners[2]):
		guide.Points = slices.Clone(corners)
		for i, p := range corners {
			guide.Points[i] = t.trimPoint(p)
		}
	}
	return guide
}

// projectOntoRectangle returns the convex hull of those projections of t.points onto the plane of rectangle that lie
// within it. It returns nil if rectangle is not flat.
func (t guideTrimmer) projectOntoRectangle(rectangle model.Box) []model.Point {
	size := rectangle.Size()
	normal := slices.Index(size[:], 1)
	if normal < 0 {
		return nil
	}
	rotate := func(p model.Point, shift int) model.Point {
		return model.Point{p[shift%3], p[(shift+1)%3], p[(shift+2)%3]}
	}
	var projections []model.Point // with the normal as z
	for _, p := range t.points {
		if p[normal] = rectangle.Min[normal]; rectangle.With(p) == rectangle {
			projections = append(projections, rotate(p, normal+1))
		}
	}
	hull := exact.ConvexHull(projections)
	for i, p := range hull {
		hull[i] = rotate(p, 2-normal)
	}
	return hull
}

// trimPrismEnd returns the corners of the end at height z of a prism whose bounding box is box, each trimmed within
// box. A corner on an empty line takes the height of the one that is trimmed most.
func (t guideTrimmer) trimPrismEnd(corners []model.Point, z int64, box model.Box) []model.Point {
	end, innermost := make([]model.Point, len(corners)), z
	for i, p := range corners {
		p[model.Z] = z
		end[i] = clampBox(model.BoxOf(t.trimPoint(p)), box).Min
		if height := end[i][model.Z]; max(height-z, z-height) > max(innermost-z, z-innermost) {
			innermost = height
		}
	}
	for i, p := range end {
		if _, hasPoints := t.extents[dropZ(p)]; !hasPoints {
			end[i][model.Z] = innermost
		}
	}
	return end
}

package scene

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r3"

	"grid3d/internal/rgb"
	"grid3d/model"
)

const (
	// prismOvershoot is how far a prism extends beyond the frame, in scene space, so that the polygons at its ends
	// coincide with neither the box nor an edge.
	prismOvershoot = 0.045
	// The alphas of a tinted prism's faces. A view ray crosses two faces of each prism.
	tintedSideAlpha, tintedEndAlpha = 11, 30
)

// addPrism adds the polygon at each end of a prism, its long edges and its faces. While tracks are isolated, it adds
// only the side faces between them.
func (b *builder) addPrism(guide model.Guide) {
	bottom, top := b.placePrismEnds(guide)
	lineColour, lineRadius, sideColour, endColour := b.Theme.Face, float32(1.6), b.Theme.Face, b.Theme.Face
	lineColour.A, sideColour.A = 0xff, sideColour.A*2/3 // an outline in the faces' hue is not mistaken for an edge
	class := slices.Index(b.drawing.Classes, guide.Name)
	isTinted := func(g model.Guide) bool {
		return g.Kind == model.GuidePrism && g.Name != "" && slices.Contains(b.drawing.Classes, g.Name)
	}
	isColoured := func(g model.Guide) bool { return isTinted(g) || g.Kind == model.GuideFace }
	if isTinted(guide) {
		sideColour = b.Theme.ClassColour(class)
		lineColour, lineRadius, endColour = rgb.Mix(sideColour, b.Theme.Background, 0.4), 1.1, sideColour
		sideColour.A, endColour.A = tintedSideAlpha, tintedEndAlpha
		if b.Theme.LineArt {
			sideColour.A, endColour.A = 2, 6 // its colour is black
		}
	} else if slices.ContainsFunc(b.drawing.Guides, isColoured) { // its own colour would obscure theirs
		lineColour, sideColour, endColour = b.Theme.Muted, b.Theme.Muted, b.Theme.Muted
		sideColour.A, endColour.A = b.Theme.Face.A/4, b.Theme.Face.A/4
	}
	sideColour.A, endColour.A = uint8(float64(sideColour.A)*b.progress), uint8(float64(endColour.A)*b.progress)
	for i := range bottom {
		next := (i + 1) % len(bottom)
		if len(b.VisibleTracks) > 0 && !b.areOnVisibleTracks([]model.Point{guide.Points[i], guide.Points[next]}) {
			continue
		}
		b.Polygons = append(b.Polygons, Polygon{[]Vec{bottom[i], bottom[next], top[next], top[i]}, sideColour})
		for _, ends := range [][2]Vec{{bottom[i], bottom[next]}, {top[i], top[next]}, {bottom[i], top[i]}} {
			b.Lines = append(b.Lines,
				Tube{From: ends[0], To: ends[1], Radius: lineRadius, Colour: b.fadeInColour(lineColour)})
		}
	}
	if len(b.VisibleTracks) > 0 {
		return
	}
	for _, end := range [][]Vec{bottom, top} {
		if math.Abs(end[0].Z) < b.Scene.Frame.size().Z/2 { // within a stack, strong ends would hide the sides
			b.Polygons = append(b.Polygons, Polygon{end, sideColour})
		} else {
			b.Polygons = append(b.Polygons, Polygon{end, endColour})
		}
	}
	if guide.Name != "" && !isTinted(guide) && b.View.Show.Guides { // the legend names a class
		b.addGuideLabel(guide.Name, top[0])
	}
}

// placePrismEnds returns the corners of the two ends of a prism in scene space. An end inside the frame extends by less
// than half a grid step, so that stacked prisms do not touch.
func (b *builder) placePrismEnds(guide model.Guide) (bottom, top []Vec) {
	frame, box := b.Scene.Frame, model.BoxOf(guide.Points[0], guide.Points...)
	placeEnd := func(z, frameZ int64, direction float64) (corners []Vec) {
		overshoot := prismOvershoot * min(1, r3.Norm(frame.size()))
		if z != frameZ {
			overshoot = min(overshoot, 0.35*frame.Step[model.Z])
		}
		for _, p := range b.trimmer.trimPrismEnd(guide.Points, z, box) {
			corners = append(corners, r3.Add(frame.Place(p), Vec{Z: direction * overshoot}))
		}
		return corners
	}
	return placeEnd(box.Min[model.Z], frame.Box.Min[model.Z], -1), placeEnd(box.Max[model.Z], frame.Box.Max[model.Z], 1)
}

package scene

import (
	"cmp"
	"fmt"
	"image/color"
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r3"

	"grid3d/internal/rgb"
	"grid3d/model"
)

const (
	rodRadius           = 0.13
	rodOvershoot        = 0.05
	flatOvershootFactor = 4  // for a drawing with a single height
	maxGridLines        = 24 // along one axis
	maxRods             = 20000
	maxLabelledRods     = 18 // more labels would overlap
)

// addRodsAndGuides adds the rods and guides, and the faces and symmetries that the drawing declares.
func (b *builder) addRodsAndGuides() {
	show := b.View.Show
	if !show.Box && !b.isSketch && len(b.drawing.Tracks)+len(b.drawing.Guides) > 0 {
		b.trimmer = newGuideTrimmer(b.drawing)
	}
	if show.Rods && len(b.drawing.Tracks) <= maxRods {
		b.addRods()
	}
	if b.visibleVertexSet != nil {
		return
	}
	for _, guide := range b.drawing.Guides {
		isSurface := guide.Kind == model.GuideFace || guide.Kind == model.GuidePrism
		if isSurface && show.Faces || !isSurface && show.Guides {
			b.addGuide(b.trimmer.trimGuide(guide))
		}
	}
	if show.Faces && b.drawing.Constraints.Convex {
		b.addFaces()
	}
	if show.Guides && b.drawing.Constraints.Symmetric && len(b.drawing.Vertices) > 0 {
		b.addSymmetries()
	}
}

// addBoxAndGrid adds the bounding box, its dimensions and the grid. They describe the whole drawing, so the slab does
// not clip them.
func (b *builder) addBoxAndGrid() {
	if len(b.drawing.Vertices) == 0 || b.visibleVertexSet != nil {
		return
	}
	show, box := b.View.Show, b.drawing.Box()
	if b.drawing.IsFreeForm() {
		show.Box, show.Dimensions = show.FreeFormBox, show.FreeFormDimensions
	}
	if show.Box {
		b.addBoxOutline(box, 1, b.Theme.Faint)
	}
	if show.Dimensions {
		b.addDimensions(box)
	}
	if show.Grid {
		b.addGrid(box)
	}
}

// fadeInColour interpolates from the background to colour by the progress of the transition.
func (b *builder) fadeInColour(colour color.NRGBA) color.NRGBA {
	return rgb.Mix(b.Theme.Background, colour, b.progress)
}

func (b *builder) addRods() {
	frame := b.Scene.Frame
	// shorter if a shared scale shrinks the drawing
	overshoot := rodOvershoot * min(1, cmp.Or(r3.Norm(frame.size()), 1))
	if frame.Box.Size()[model.Z] == 1 { // the overshoot is the whole rod, and the spheres would hide it
		overshoot *= flatOvershootFactor
	}
	for t, vertices := range b.drawing.Layout() {
		if !b.isTrackVisible(t) || t >= len(b.drawing.Tracks) && len(vertices) == 0 {
			continue
		}
		if b.visibleVertexSet != nil && !slices.ContainsFunc(vertices, b.isVertexVisible) {
			continue
		}
		track := LookupTrack(b.drawing, t)
		bottom := frame.Place(b.trimmer.trimPoint(model.Point{track.X, track.Y, frame.Box.Min[model.Z]}))
		top := frame.Place(b.trimmer.trimPoint(model.Point{track.X, track.Y, frame.Box.Max[model.Z]}))
		var meanDisplacement Vec // during a transition a rod moves with its vertices
		for _, v := range vertices {
			if b.displacements != nil {
				meanDisplacement = r3.Add(meanDisplacement, r3.Scale(1/float64(len(vertices)), b.displacements[v]))
			}
		}
		bottom = r3.Add(bottom, Vec{X: meanDisplacement.X, Y: meanDisplacement.Y, Z: -overshoot})
		top = r3.Add(top, Vec{X: meanDisplacement.X, Y: meanDisplacement.Y, Z: overshoot})

		colour := b.Theme.Colour(t)
		if b.View.ColourBy == model.ByLevel || b.hasNeutralVertices || b.hasForeignColours || b.colourScale != nil ||
			b.Theme.LineArt {
			colour = b.Theme.Muted
		}
		annotation, item := b.annotations.Tracks[t], NewItem(RodItem, t, 0)
		colour = annotatedColour(annotation, colour)
		b.setDash(RodItem, t, annotation.Dash)
		inFocus := b.Focus != nil && slices.Contains(b.Focus.Tracks, t)
		rodColour := b.dimColour(rgb.Mix(colour, b.Theme.Background, 0.35), inFocus)
		b.Tubes = append(b.Tubes, Tube{bottom, top, rodRadius, rodColour, item})
		canShowName := len(b.drawing.Tracks) <= maxLabelledRods && !frame.IsTooSmall() || inFocus ||
			len(b.VisibleTracks) > 0
		if annotation.Label != "" || track.Name != "" && canShowName {
			textColour := rgb.Mix(colour, b.Theme.Foreground, 0.25)
			if b.Theme.LineArt {
				textColour = annotatedColour(annotation, b.Theme.Foreground)
			}
			b.Labels = append(b.Labels, Label{
				Text: b.trackText(t), Anchors: []Vec{top}, Role: TrackLabel, Colour: textColour,
				Item: item, Offset: annotation.Offset,
			})
		}
	}
}

// LookupTrack returns track t of d. A hand-written drawing may assign vertices to tracks that d.Tracks does not list;
// such a track has the x and y coordinates of its first vertex.
func LookupTrack(d *model.Drawing, t int) model.Track {
	if t < len(d.Tracks) {
		return d.Tracks[t]
	}
	position := d.Vertices[slices.IndexFunc(d.Vertices, func(v model.Vertex) bool { return v.Track == t })].At
	return model.Track{X: position[model.X], Y: position[model.Y]}
}

func (b *builder) addGuide(guide model.Guide) {
	if len(guide.Points) == 0 {
		return
	}
	frame := b.Scene.Frame
	points := make([]Vec, len(guide.Points))
	for i, p := range guide.Points {
		points[i] = frame.Place(p)
	}
	box := model.BoxOf(guide.Points[0], guide.Points...)
	lineColour, faceColour := b.fadeInColour(rgb.Mix(b.Theme.Muted, b.Theme.Background, 0.25)), b.Theme.Face
	faceColour.A = uint8(float64(faceColour.A) * b.progress)
	anchor := points[len(points)-1]
	switch guide.Kind {
	case model.GuideFace:
		if len(b.VisibleTracks) > 0 && !b.areOnVisibleTracks(guide.Points) {
			return
		}
		b.Polygons = append(b.Polygons, Polygon{points, faceColour})
	case model.GuidePrism:
		b.addPrism(guide)
		return
	case model.GuideRectangle:
		box = clampBox(box, frame.Box)
		for _, face := range listBoxFaces(frame.mapCorners(box)) {
			b.Polygons = append(b.Polygons, Polygon{face, faceColour})
		}
		fallthrough
	case model.GuideBox:
		b.addBoxOutline(box, 1.3, lineColour)
		anchor = frame.Place(box.Max)
	case model.GuideLine:
		for i := 1; i < len(points); i++ {
			b.Lines = append(b.Lines, Tube{From: points[i-1], To: points[i], Radius: 1.6, Colour: lineColour})
		}
	case model.GuideMarks:
		for _, position := range points {
			b.addCrossMarker(position)
		}
	}
	if guide.Name != "" {
		b.addGuideLabel(guide.Name, anchor)
		if guide.Kind == model.GuideLine && len(points) == 1 { // a guide that is only text gets a prominent label
			label := &b.Labels[len(b.Labels)-1]
			label.Colour, label.Large, label.Radius = b.fadeInColour(b.Theme.Foreground), true, 0.01
		}
	}
}

// addCrossMarker adds a cross at position, large enough to be visible around a bend or a vertex there.
func (b *builder) addCrossMarker(position Vec) {
	for _, halfDiagonal := range []Vec{{X: b.Unit, Y: b.Unit}, {X: b.Unit, Y: -b.Unit}} {
		b.Lines = append(b.Lines, Tube{
			From: r3.Sub(position, halfDiagonal), To: r3.Add(position, halfDiagonal), Radius: 2,
			Colour: b.fadeInColour(b.Theme.Foreground),
		})
	}
}

func (b *builder) addGuideLabel(name string, position Vec) {
	b.Labels = append(b.Labels, Label{
		Text: b.newSymbolText(name), Anchors: []Vec{position}, Role: GuideLabel, Colour: b.fadeInColour(b.Theme.Muted),
	})
}

func (b *builder) areOnVisibleTracks(points []model.Point) bool {
	return !slices.ContainsFunc(points, func(p model.Point) bool {
		return !slices.ContainsFunc(b.VisibleTracks, func(t int) bool {
			return t < len(b.drawing.Tracks) && b.drawing.Tracks[t].X == p[model.X] &&
				b.drawing.Tracks[t].Y == p[model.Y]
		})
	})
}

// clampBox clamps the corners of box to frame.
func clampBox(box, frame model.Box) model.Box {
	for axis := range 3 {
		clamp := func(c int64) int64 { return max(frame.Min[axis], min(frame.Max[axis], c)) }
		box.Min[axis], box.Max[axis] = clamp(box.Min[axis]), clamp(box.Max[axis])
	}
	return box
}

func (b *builder) addBoxOutline(box model.Box, radius float32, colour color.NRGBA) {
	for _, edge := range listBoxEdges(b.Scene.Frame.mapCorners(box)) {
		b.Lines = append(b.Lines, Tube{From: edge[0], To: edge[1], Radius: radius, Colour: colour})
	}
}

func (b *builder) addDimensions(box model.Box) {
	corners := b.Scene.Frame.mapCorners(box)
	for axis, side := range box.Size() {
		if side == 1 {
			continue
		}
		text := Text{Main: fmt.Sprintf("%c: %d", "xyz"[axis], side)}
		label := Label{Text: text, Role: DimensionLabel, Colour: b.Theme.Muted}
		for i, from := range corners {
			if i>>axis&1 == 0 {
				label.Anchors = append(label.Anchors, from, corners[i|1<<axis])
			}
		}
		b.Labels = append(b.Labels, label)
	}
}

// addGrid adds grid lines on the three faces of box that are at the bottom and the back in the default view.
func (b *builder) addGrid(box model.Box) {
	colour := rgb.Mix(b.Theme.Faint, b.Theme.Background, 0.35)
	backCorner := model.Point{box.Min[model.X], box.Max[model.Y], box.Min[model.Z]}
	for axis, side := range box.Size() {
		step := int64(1)
		for i := 0; side/step > maxGridLines; i++ {
			step = step * [3]int64{4, 5, 4}[i%3] / 2 // 1, 2, 5, 10, 20, 50, …
		}
		for c := box.Min[axis]; c <= box.Max[axis]; c += step {
			for _, lineAxis := range []int{(axis + 1) % 3, (axis + 2) % 3} {
				from, to := backCorner, backCorner
				from[axis], to[axis] = c, c
				from[lineAxis], to[lineAxis] = box.Min[lineAxis], box.Max[lineAxis]
				if from != to {
					b.Lines = append(b.Lines, Tube{
						From: b.Scene.Frame.Place(from), To: b.Scene.Frame.Place(to), Radius: 0.7, Colour: colour,
					})
				}
			}
		}
	}
}

// addFaces adds the faces of a polyhedron as translucent polygons. Faces with the same number of corners share a
// colour, and the normal of a face determines its opacity, so that adjacent faces are distinguishable.
func (b *builder) addFaces() {
	const minAlpha, maxAlpha = 26, 84
	lightDirection := r3.Unit(Vec{X: 0.3, Y: -0.5, Z: 0.8})
	faces := slices.DeleteFunc(b.drawing.FaceCorners(), func(corners []int) bool {
		isHidden := func(v int) bool { return v == model.None || !b.isVertexVisible(v) }
		return len(corners) < 3 || slices.ContainsFunc(corners, isHidden)
	})
	var negatedSizes []int
	for _, corners := range faces {
		negatedSizes = append(negatedSizes, -len(corners))
	}
	negatedSizes = slices.Compact(slices.Sorted(slices.Values(negatedSizes)))
	for _, corners := range faces {
		polygon := make([]Vec, len(corners))
		for i, v := range corners {
			polygon[i] = b.mapVertexPoint(b.drawing.Vertices[v].At, v)
		}
		normal := r3.Cross(r3.Sub(polygon[1], polygon[0]), r3.Sub(polygon[2], polygon[0]))
		if r3.Norm(normal) == 0 {
			continue
		}
		colour := b.Theme.Colour(slices.Index(negatedSizes, -len(corners)))
		alpha := minAlpha + (maxAlpha-minAlpha)*math.Abs(r3.Cos(normal, lightDirection))
		if b.Focus != nil || b.Theme.LineArt {
			alpha /= 3
		}
		colour.A = uint8(alpha * b.progress)
		b.Polygons = append(b.Polygons, Polygon{polygon, colour})
	}
}

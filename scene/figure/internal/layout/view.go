package layout

import (
	"context"
	"image/color"
	"slices"

	"grid3d/internal/typeface"
	"grid3d/model"
	"grid3d/scene"
	"grid3d/scene/figure/internal/hiddenline"
	"grid3d/scene/internal/displaylist"
	"grid3d/scene/internal/labelling"
	"grid3d/scene/internal/screen"
)

const (
	// viewportSize replaces the window size, on which some of the scene's radii depend.
	viewportSize = 1200
	maxZoom      = 1e4
	// fontSizeFraction is the font size as a fraction of the figure's width: 7.5 pt in a column of 8.5 cm.
	fontSizeFraction = 0.031
)

// view is a scene projected through one camera, in layout units.
type view struct {
	*scene.Scene
	projection    scene.Projection
	fontSize      float64
	minLabelSize  float64      // see textConstraints
	labelCounts   *labelCounts // may be nil
	fog           screen.Fog
	face          typeface.Face
	fixedFontSize bool                                     // fontSize was requested, and applies to all text
	maxLineWidth  float64                                  // 0 means no limit
	frame         screen.Rect                              // the clip rectangle, or zero
	solidsCache   map[scene.Projection][]displaylist.Shape // solids are independent of the text; may be nil
}

// SelectFamily returns the embedded face that s.Figure selects.
func SelectFamily(s *scene.Scene) typeface.Face {
	if s.Figure.Serif {
		return typeface.Serif
	}
	return typeface.Sans
}

// selectFace returns the face in which the text of s is measured.
func selectFace(s *scene.Scene) typeface.Face {
	if s.TeXFontSize > 0 {
		return SelectFamily(s).ForTeX(s.TeXFontSize)
	}
	return SelectFamily(s)
}

func (v view) withFontSize(size float64, exact bool) view {
	v.fontSize, v.fixedFontSize = size, exact
	return v
}

func (v view) withTextConstraints(constraints textConstraints) view {
	v.minLabelSize, v.labelCounts = constraints.minLabelSize, constraints.labelCounts
	if constraints.fontSize == 0 {
		return v
	}
	v.maxLineWidth = constraints.maxLineWidth
	return v.withFontSize(constraints.fontSize, true)
}

func (v view) chartStyle() displaylist.ChartStyle {
	return displaylist.ChartStyle{Theme: v.Theme, Face: v.face, Maths: v.Figure.Maths, ExactText: v.fixedFontSize}
}

// newView zooms camera so that the drawing's longer side is drawingSize, unless AsOnScreen is set.
func newView(s *scene.Scene, camera model.Camera) view {
	if s.Figure.AsOnScreen && !s.Figure.TrackLayout {
		return newViewportView(s, camera)
	}
	camera = scene.LookAt(camera, scene.Vec{X: camera.Target[0], Y: camera.Target[1], Z: camera.Target[2]})
	camera.Zoom = 1
	return newFittedView(s, camera, ComputeExtent(s, camera))
}

// newFittedView zooms camera so that extent, measured at zoom 1, has drawingSize as its longer side.
func newFittedView(s *scene.Scene, camera model.Camera, extent screen.Rect) view {
	camera.Zoom = min(maxZoom, drawingSize/max(extent.Width(), extent.Height()))
	// A tall figure is printed narrower than its column.
	width := max(camera.Zoom*extent.Width(), 0.85*drawingSize)
	if s.Figure.TrackLayout {
		width = drawingSize
	}
	p := s.Projection(camera, viewportSize, viewportSize)
	return view{Scene: s, projection: p, fog: computeSceneFog(s, p)}.withFontSize(fontSizeFraction*width, false)
}

// computeSceneFog returns the fog for all of s, regardless of the camera's target.
func computeSceneFog(s *scene.Scene, p scene.Projection) screen.Fog {
	const unboundedMargin = 16 * maxZoom * viewportSize
	return screen.ComputeFogInRect(s, &p, screen.Rect{}.Expand(unboundedMargin))
}

// ComputeExtent returns the projected bounding box of the points of s, ignoring radii.
func ComputeExtent(s *scene.Scene, camera model.Camera) screen.Rect {
	return view{Scene: s, projection: s.Projection(camera, viewportSize, viewportSize)}.extent()
}

func (v view) extent() screen.Rect {
	s, p := v.Scene, v.projection
	var points []displaylist.Point
	for _, sphere := range s.Balls {
		points = append(points, displaylist.ToPoint(p.Project(sphere.Centre)))
	}
	for _, tubes := range [][]scene.Tube{s.Tubes, s.Lines} {
		for _, tube := range tubes {
			points = append(points, displaylist.ToPoint(p.Project(tube.From)), displaylist.ToPoint(p.Project(tube.To)))
		}
	}
	for _, panel := range s.Polygons {
		points = append(points, displaylist.ProjectPoints(&p, panel.Corners)...)
	}
	if len(points) == 0 {
		return screen.Rect{}
	}
	return displaylist.Polygon{Corners: points}.Bounds()
}

// estimateBounds returns a rectangle that contains the result of draw, without drawing.
func (v view) estimateBounds(labels []labelling.PlacedLabel) screen.Rect {
	if v.hasFrame() {
		return v.frame
	}
	margin := max(v.projection.Unit, v.projection.RingRadius(1))
	for _, sphere := range v.Balls {
		margin = max(margin, v.projection.Radius(sphere.Radius, scene.ScreenPoint{Scale: 1}))
	}
	if v.Stereo {
		margin += screen.MaxParallax * viewportSize
	}
	bounds := v.extent().Expand(1.3 * margin)
	for _, label := range labels {
		bounds = bounds.Union(label.Bounds)
	}
	return bounds
}

// drawStereo calls draw for each eye. shapes is the right eye's result; left is nil unless the scene is stereo.
func (v view) drawStereo(
	ctx context.Context, labels []labelling.PlacedLabel,
) (shapes, left []displaylist.Shape, err error) {
	if !v.Stereo {
		shapes, err = v.draw(ctx, labels)
		return shapes, nil, err
	}
	var eyeShapes [2][]displaylist.Shape
	for i, projection := range screen.StereoProjections(&v.projection, v.fog) {
		eye := v
		eye.projection = projection
		eyeShapes[i], err = eye.draw(ctx, labelling.ReprojectLabels(labels, &v.projection, &projection))
		if err != nil {
			return nil, nil, err
		}
	}
	return eyeShapes[1], eyeShapes[0], nil
}

// draw returns the shapes of the drawing and labels, from back to front.
func (v view) draw(ctx context.Context, labels []labelling.PlacedLabel) ([]displaylist.Shape, error) {
	solids, err := v.projectSolids(ctx)
	if err != nil {
		return nil, err
	}
	var page displaylist.DisplayList
	// Polygons and thin lines are guides: they go under the graph, where they cannot be mistaken for gaps.
	for _, panel := range v.Polygons {
		page.Add(displaylist.Polygon{
			Corners: displaylist.ProjectPoints(&v.projection, panel.Corners), Colour: panel.Colour,
		})
	}
	lines := slices.Clone(v.Lines)
	slices.SortStableFunc(lines, func(a, b scene.Tube) int { return int(100 * (a.Radius - b.Radius)) })
	for _, line := range lines {
		ends := displaylist.ProjectPoints(&v.projection, []scene.Vec{line.From, line.To})
		width := 2 * screen.LineRadius(&v.projection, line.Radius)
		page.Add(displaylist.Stroke{Points: ends, Width: width, Colour: line.Colour})
	}
	page.Add(solids...)
	page.Add(v.drawLabels(labels)...)
	for _, ring := range v.Rings {
		position := displaylist.ToPoint(v.projection.Project(ring.Centre))
		page.Add(buildFaultRing(position, v.projection.RingRadius(ring.Radius), ring.Colour, v.Theme.Background)...)
	}
	if v.hasFrame() {
		return v.clipToFrame(page.Shapes), nil
	}
	return page.Shapes, nil
}

func (v view) projectSolids(ctx context.Context) ([]displaylist.Shape, error) {
	if solids, cached := v.solidsCache[v.projection]; cached {
		return solids, nil
	}
	solids, err := hiddenline.ProjectSolids(ctx, v.Scene, &v.projection, v.fog, drawingSize)
	if v.solidsCache != nil && err == nil {
		v.solidsCache[v.projection] = solids
	}
	return solids, err
}

// buildFaultRing returns a fault marker. Its outline in the background colour separates it from faulty edges, which
// have the same colour.
func buildFaultRing(centre displaylist.Point, radius float64, colour, background color.NRGBA) []displaylist.Shape {
	return []displaylist.Shape{
		displaylist.Ring{Centre: centre, Radius: 0.88 * radius, Width: 0.42 * radius, Colour: background},
		displaylist.Ring{Centre: centre, Radius: 0.88 * radius, Width: 0.24 * radius, Colour: colour},
		displaylist.Disc{Centre: centre, Radius: 0.2 * radius, Colour: colour},
	}
}

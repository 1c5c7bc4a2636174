package layout

import (
	"context"
	"errors"
	"math"
	"slices"

	"grid3d/internal/budget"
	"grid3d/scene"
	"grid3d/scene/internal/displaylist"
	"grid3d/scene/internal/screen"
)

// ErrNoTrackLayout is returned for a track layout figure of a drawing that has no such chart.
var ErrNoTrackLayout = errors.New(
	"there is no track layout to show: that needs a drawing with 1 to 64 tracks or a linear layout, and at most " +
		"2,000 vertices and 6,000 edges")

// stereoShapes holds the shapes for each eye. left is nil for a monoscopic figure.
type stereoShapes struct {
	shapes, left []displaylist.Shape
	area         screen.Rect // of a grid of panels, including its padding; otherwise zero
}

// addTranslated appends the shapes of other, translated by shift.
func (s *stereoShapes) addTranslated(other stereoShapes, shift displaylist.Point) {
	appendTranslated := func(base, shapes []displaylist.Shape) []displaylist.Shape {
		page := displaylist.DisplayList{Shapes: slices.Clip(base)}
		page.AddTransformed(shapes, displaylist.Transform{Scale: 1, Translation: shift})
		return page.Shapes
	}
	if s.left != nil || other.left != nil {
		s.left = appendTranslated(s.leftEye(), other.leftEye())
	}
	s.shapes = appendTranslated(s.shapes, other.shapes)
}

func (s *stereoShapes) leftEye() []displaylist.Shape {
	if s.left == nil {
		return s.shapes
	}
	return s.left
}

// ListPanels returns f.Grid.Panels, or else the one panel of f.Scene.
func (f Figure) ListPanels() []Panel {
	if f.Grid == nil {
		return []Panel{{Scene: f.Scene, Camera: f.Camera}}
	}
	return f.Grid.Panels
}

// buildViews returns the view of each panel.
func (f Figure) buildViews() []view {
	panels := f.ListPanels()
	views := make([]view, len(panels))
	for i, panel := range panels {
		views[i] = newView(panel.Scene, panel.Camera)
		views[i].face, views[i].solidsCache = selectFace(f.Scene), map[scene.Projection][]displaylist.Shape{}
	}
	if len(panels) > 1 && !f.Scene.Figure.Panels.Fit {
		shareProjectionScale(views, panels)
	}
	return views
}

// shareProjectionScale gives the views of whole 3D drawings the minimum of their scales. It targets the centre of each,
// so that all are at the same distance from the eye.
func shareProjectionScale(views []view, panels []Panel) {
	isWhole := func(v view) bool { return !v.hasFrame() && !v.Figure.TrackLayout }
	scale := math.Inf(1)
	for _, v := range views {
		if isWhole(v) {
			scale = min(scale, v.projection.Scale)
		}
	}
	for i, v := range views {
		if isWhole(v) {
			camera := panels[i].Camera
			camera.Zoom, camera.Target = scale/(viewportSize/2), [3]float64{}
			views[i].projection = v.Projection(camera, viewportSize, viewportSize)
			views[i].fog = computeSceneFog(v.Scene, views[i].projection)
		}
	}
}

// compose lays out views and their decorations, in layout units.
func (f Figure) compose(ctx context.Context, views []view, constraints textConstraints) (stereoShapes, error) {
	if f.Grid != nil {
		return f.composeGrid(ctx, views, constraints)
	}
	v := views[0].withTextConstraints(constraints)
	composite, err := v.drawPanel(ctx)
	if err != nil {
		return stereoShapes{}, err
	}
	decorations := f.layOutDecorations(displaylist.Bounds(composite.shapes), v, true)
	composite.addTranslated(stereoShapes{shapes: decorations}, displaylist.Point{})
	return composite, nil
}

// drawPanel returns the drawing with its labels, or its track layout.
func (v view) drawPanel(ctx context.Context) (p stereoShapes, err error) {
	if !v.Figure.TrackLayout {
		p.shapes, p.left, err = v.drawStereo(ctx, v.placeLabels())
		return p, err
	}
	if v.TrackLayout == nil {
		return p, ErrNoTrackLayout
	}
	chart := *v.TrackLayout
	chart.Title = "" // the document's caption replaces it
	rows, chartStyle := float64(len(chart.Y.Ticks)), v.chartStyle()
	chartStyle.AllLabels = len(v.Labels) >= len(chart.Nodes) &&
		slices.ContainsFunc(v.Labels, func(l scene.Label) bool { return l.Role == scene.VertexLabel })
	height := max(min(drawingSize, 0.13*drawingSize*(rows+0.4)), 1.3*v.fontSize*(rows+2))
	if chart.ArcDiagram {
		height = 0.6 * drawingSize
	}
	return stereoShapes{shapes: chartStyle.BuildChart(&chart, drawingSize, height, v.fontSize, nil).Shapes},
		budget.Poll(ctx)
}

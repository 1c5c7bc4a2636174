package layout

import (
	"cmp"
	"slices"

	"gonum.org/v1/gonum/spatial/r3"

	"grid3d/model"
	"grid3d/scene"
	"grid3d/scene/internal/displaylist"
	"grid3d/scene/internal/screen"
)

const (
	defaultAspect = 4.0 / 3
	maxAspect     = 8.0
	// cullMargin is the distance from the frame within which a shape may overlap it.
	cullMargin = 0.1 * drawingSize
)

// newViewportView returns the view that a pane shows through camera.
func newViewportView(s *scene.Scene, camera model.Camera) view {
	aspect := max(1/maxAspect, min(maxAspect, cmp.Or(s.Figure.Aspect, defaultAspect)))
	frame := screen.Rect{Right: drawingSize * min(1, aspect), Bottom: drawingSize / max(1, aspect)}
	p := s.Projection(scene.ClampCamera(camera), frame.Right, frame.Bottom)
	v := view{
		Scene: cullScene(s.WithoutDashes(), &p, frame), projection: p, fog: screen.ComputeFog(s, &p), frame: frame,
	}
	return v.withFontSize(fontSizeFraction*frame.Right, false)
}

// cullScene returns a copy of s without the shapes beyond cullMargin of frame, which at a high zoom is nearly all.
func cullScene(s *scene.Scene, p *scene.Projection, frame screen.Rect) *scene.Scene {
	cullRect, culled := frame.Expand(cullMargin), *s
	isOutside := func(position scene.Vec, r screen.Rect) bool {
		screenPoint := p.Project(position)
		return screenPoint.X < r.Left || screenPoint.X > r.Right || screenPoint.Y < r.Top || screenPoint.Y > r.Bottom
	}
	for _, spheres := range []*[]scene.Sphere{&culled.Balls, &culled.Cubes, &culled.Rings} {
		*spheres = slices.DeleteFunc(slices.Clone(*spheres), func(b scene.Sphere) bool {
			return isOutside(b.Centre, cullRect)
		})
	}
	culled.Arrows = slices.DeleteFunc(slices.Clone(s.Arrows), func(arrow scene.Tube) bool {
		return isOutside(r3.Scale(0.5, r3.Add(arrow.From, arrow.To)), cullRect)
	})
	culled.Labels = slices.DeleteFunc(slices.Clone(s.Labels), func(label scene.Label) bool {
		return label.Role != scene.DimensionLabel && isOutside(label.Anchors[0], frame)
	})
	culled.Tubes = nil
	for _, tube := range s.Tubes {
		a, b := p.Project(tube.From), p.Project(tube.To)
		start, axis := tube.From, r3.Sub(tube.To, tube.From)
		// Convert the screen-space parameter t to scene space, correcting for perspective.
		position := func(t float64) scene.Vec {
			return r3.Add(start, r3.Scale(t*b.Scale/(t*b.Scale+(1-t)*a.Scale), axis))
		}
		from, to := cullRect.ClipSegment(a.X, a.Y, b.X, b.Y)
		if !(from < to) {
			continue
		}
		if to < 1 { // an unclipped endpoint must stay bit-identical, as its sphere is looked up by position
			tube.To = position(to)
		}
		tube.From = position(from)
		culled.Tubes = append(culled.Tubes, tube)
	}
	return &culled
}

func (v view) hasFrame() bool { return v.frame != screen.Rect{} }

// clipToFrame clips shapes to the frame and adds its border, which shows why edges end there.
func (v view) clipToFrame(shapes []displaylist.Shape) []displaylist.Shape {
	f := v.frame
	corners := []displaylist.Point{{}, {X: f.Right}, {X: f.Right, Y: f.Bottom}, {Y: f.Bottom}, {}}
	shapes = displaylist.ClipShapes(shapes, f)
	for i := range 4 {
		shapes = append(shapes, displaylist.Stroke{Points: corners[i : i+2], Width: 1.6, Colour: v.Theme.Faint})
	}
	return shapes
}

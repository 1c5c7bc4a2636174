package layout

import (
	"context"

	"grid3d/internal/budget"
	"grid3d/model"
	"grid3d/scene"
	"grid3d/scene/internal/displaylist"
	"grid3d/scene/internal/labelling"
	"grid3d/scene/internal/screen"
)

// OrbitFrameCount is the number of frames in one revolution.
const OrbitFrameCount = 72

// minVisibleFrames is the minimum number of consecutive frames that show a label.
const minVisibleFrames = 8

// Orbit is one revolution around the drawing's centre, with a constant scale and page size.
type Orbit struct {
	EmptyPage displaylist.DisplayList // the page size of every frame

	scene       *scene.Scene // unlike those of views, it is not culled
	views       [OrbitFrameCount]view
	labels      [OrbitFrameCount][]labelling.PlacedLabel
	decorations []displaylist.Shape // the title, legend, chart and caption
	transform   displaylist.Transform
}

// LayOutOrbit lays out the figure for a revolution that starts at its camera.
func (j Job) LayOutOrbit(ctx context.Context) (*Orbit, error) {
	o := newOrbit(ctx, j.Scene, j.Camera)
	if err := budget.Poll(ctx); err != nil {
		return nil, err
	}
	layOut := func(constraints textConstraints) (screen.Rect, error) {
		for frame, v := range o.views {
			v.face = selectFace(j.Scene)
			o.views[frame] = v.withTextConstraints(constraints)
		}
		if err := o.placeLabels(ctx); err != nil {
			return screen.Rect{}, err
		}
		bounds := o.estimateBounds(ctx)
		o.decorations = j.layOutDecorations(bounds, o.views[0], true)
		if len(o.decorations) > 0 {
			bounds = bounds.Union(displaylist.Bounds(o.decorations))
		}
		return bounds, budget.Poll(ctx)
	}
	fit, err := j.fitPage(CropExact, layOut)
	if err != nil {
		return nil, err
	}
	o.EmptyPage, o.transform = *fit.page, fit.transform
	fitted := *o // the report lays out o at other widths
	j.reportOmittedLabels(fit.labelCounts, CropExact, layOut)
	return &fitted, nil
}

// LayOutFrame returns the display list of the frame with the given index.
func (o *Orbit) LayOutFrame(ctx context.Context, frame int) (*displaylist.DisplayList, error) {
	shapes, left, err := o.views[frame].drawStereo(ctx, o.labels[frame])
	if err != nil {
		return nil, err
	}
	page := o.EmptyPage
	page.AddTransformed(append(shapes, o.decorations...), o.transform)
	if left != nil {
		page.SetLeftEye(append(left, o.decorations...), o.transform)
	}
	return &page, nil
}

// newOrbit returns the views of a revolution. The result is invalid if ctx is done.
func newOrbit(ctx context.Context, s *scene.Scene, camera model.Camera) *Orbit {
	o := &Orbit{scene: s}
	cameraAt := func(frame int) model.Camera { return scene.Orbit(camera, 360*float64(frame)/OrbitFrameCount, 0) }
	if s.Figure.AsOnScreen {
		for frame := range o.views {
			o.views[frame] = newViewportView(s, cameraAt(frame))
		}
		return o
	}
	camera.Target, camera.Zoom = [3]float64{}, 1
	extent := ComputeExtent(s, camera)
	for frame := 0; frame < OrbitFrameCount && budget.Poll(ctx) == nil; frame++ {
		extent = extent.Union(ComputeExtent(s, cameraAt(frame)))
	}
	for frame := range o.views {
		o.views[frame] = newFittedView(s, cameraAt(frame), extent)
	}
	return o
}

// placeLabels sets o.labels, and counts the labels of frame 0. It places two revolutions and keeps the second, so that
// the last frame resembles the first.
func (o *Orbit) placeLabels(ctx context.Context) error {
	var placer labelling.Placer
	var placements [OrbitFrameCount]labelling.Placement
	_, fontSize := o.views[0].fitLabels()
	for step := range 2 * OrbitFrameCount {
		if err := budget.Poll(ctx); err != nil {
			return err
		}
		v := &o.views[step%OrbitFrameCount]
		options := v.newLabelOptions(fontSize)
		options.IsAnimation = true
		placements[step%OrbitFrameCount] = placer.Place(o.scene, v.projection, options)
	}
	labelling.RemoveBriefLabels(placements[:], minVisibleFrames)
	o.views[0].labelCounts.add(placements[0])
	for frame, placement := range placements {
		o.labels[frame] = placement.Labels
	}
	return nil
}

// estimateBounds returns a rectangle that contains every frame, unless ctx is done.
func (o *Orbit) estimateBounds(ctx context.Context) (bounds screen.Rect) {
	for frame, v := range o.views {
		if budget.Poll(ctx) != nil {
			break
		}
		if frame == 0 {
			bounds = v.estimateBounds(o.labels[frame])
		}
		bounds = bounds.Union(v.estimateBounds(o.labels[frame]))
	}
	return bounds
}

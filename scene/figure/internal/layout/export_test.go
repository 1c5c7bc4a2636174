package layout

import (
	"context"

	"grid3d/scene"
	"grid3d/scene/internal/displaylist"
	"grid3d/scene/internal/screen"
)

// ProjectOntoPage returns the bounding box of points on the page of j, and the page.
func (j Job) ProjectOntoPage(ctx context.Context, points []scene.Vec) (screen.Rect, *displaylist.DisplayList, error) {
	views := j.buildViews()
	fit, err := j.fitPage(CropTight, func(constraints textConstraints) (screen.Rect, error) {
		composite, err := j.compose(ctx, views, constraints)
		return displaylist.Bounds(composite.shapes), err
	})
	if err != nil {
		return screen.Rect{}, nil, err
	}
	polygon := displaylist.Polygon{Corners: displaylist.ProjectPoints(&views[0].projection, points)}
	fit.page.AddTransformed([]displaylist.Shape{polygon}, fit.transform)
	return displaylist.Bounds(fit.page.Shapes), fit.page, nil
}

package viewport

import (
	"image"

	"gonum.org/v1/gonum/spatial/r2"
)

// PaneDecor describes the widgets and text that are drawn over a pane's scene. Lengths are in pixels.
type PaneDecor struct {
	LegendSize image.Point     // from the top left corner
	FooterSize image.Point     // from the bottom left corner
	Cards      image.Rectangle // in the window; they are transient, so labels avoid them but the fit does not
	LabelSize  float64
}

// SetPaneDecor makes the labels of p and the camera's fit avoid decor.
func (v *Viewport) SetPaneDecor(p *Pane, decor PaneDecor) {
	needsFit := decor.LegendSize != p.decor.LegendSize || decor.LabelSize != p.decor.LabelSize
	p.decor = decor
	p.labelPlacer.SetOverlays(p.listCoveredBoxes(decor.Cards.Intersect(p.area).Sub(p.area.Min)))
	isDraggingVertex := v.decorations().Drag.Active
	if needsFit && v.main.scene != nil && !isDraggingVertex {
		v.camera.HandleResize()
	}
}

// listCoveredBoxes returns the legend, the footer and extra, in the pane's coordinates. It omits those that are empty.
func (p *Pane) listCoveredBoxes(extra ...image.Rectangle) (boxes []r2.Box) {
	footer := image.Rect(0, p.area.Dy()-p.decor.FooterSize.Y, p.decor.FooterSize.X, p.area.Dy())
	for _, r := range append(extra, image.Rectangle{Max: p.decor.LegendSize}, footer) {
		if !r.Empty() {
			boxes = append(boxes, r2.NewBox(float64(r.Min.X), float64(r.Min.Y), float64(r.Max.X), float64(r.Max.Y)))
		}
	}
	return boxes
}

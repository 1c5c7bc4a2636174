package figure

import (
	"gonum.org/v1/gonum/spatial/r2"

	"grid3d/scene"
	"grid3d/scene/figure/internal/layout"
	"grid3d/scene/internal/labelling"
)

// PlacedLabel is the position of a vertex, edge or track label in an image. Lengths are in pixels, and y points down.
type PlacedLabel struct {
	Item     scene.Item // the labelled element; see [scene.Item.Subject]
	Bounds   r2.Box
	Anchor   r2.Vec // the projected position of Item
	fontSize float64
}

// LabelPlacer holds the label positions of one pane between frames, which keeps them steady while the camera moves. The
// zero value is ready to use.
type LabelPlacer = labelling.Placer

// OmittedLabels counts the labels that do not fit in a figure. It is a struct with a String method and these fields:
//
//	Count      int         // the labels that are omitted; in a lesson, from the step that omits most
//	TotalCount int         // those, and the ones that are shown
//	WiderWidth float64     // a print width, in centimetres, at which fewer are omitted; 0 if none was found
//	WiderCount int         // the labels that are omitted at WiderWidth or WiderSize
//	WiderSize  image.Point // replaces WiderWidth for a lesson or an HTML figure; in pixels
type OmittedLabels = layout.OmittedLabels

// PlaceLabels returns the labels that package render draws for s, given the same placer, projection p and labelSize. It
// omits labels that belong to no vertex, edge or track.
func PlaceLabels(placer *LabelPlacer, s *scene.Scene, p scene.Projection, labelSize float64) (labels []PlacedLabel) {
	for _, label := range placer.Place(s, p, labelling.NewWindowOptions(p, labelSize)).Labels {
		if b, anchor := label.Bounds, p.Project(label.Anchors[0]); label.Item.Kind != scene.NoItem {
			bounds := r2.NewBox(b.Left, b.Top, b.Right, b.Bottom)
			labels = append(labels, PlacedLabel{label.Item, bounds, r2.Vec{X: anchor.X, Y: anchor.Y}, labelSize})
		}
	}
	return labels
}

// OffsetAfterDrag returns the [model.Annotation] Offset that moves the label by delta pixels.
func (l PlacedLabel) OffsetAfterDrag(delta r2.Vec) [2]float64 {
	offset := r2.Sub(r2.Add(l.Bounds.Center(), delta), l.Anchor)
	return [2]float64{offset.X / l.fontSize, -offset.Y / l.fontSize}
}

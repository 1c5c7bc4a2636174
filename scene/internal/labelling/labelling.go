// Package labelling places the labels of a scene in image coordinates, identically for the window and the figures.
//
// Placement is greedy, in order of priority, with a repair pass. No label overlaps another. With the camera at
// rest, a vertex label is nearer to its own vertex than to any other, or has a leader line. A label that has no such
// position is omitted.
package labelling

import (
	"slices"

	"gonum.org/v1/gonum/spatial/r2"

	"grid3d/internal/typeface"
	"grid3d/scene"
	"grid3d/scene/internal/screen"
)

// LeaderWidth is the width of a leader line, in ems.
const LeaderWidth = 0.055

// PlacedLabel is a label with its position in the image.
type PlacedLabel struct {
	scene.Label
	Index    int // in the scene's Labels
	Lines    []Line
	FontSize float64
	Bounds   screen.Rect
	// CentreOffset is the vector from the projected anchor to the centre of Bounds.
	CentreOffset r2.Vec
	// Alignment is 0 if the lines are flush left, 0.5 if they are centred and 1 if they are flush right. They are flush
	// with the side that faces the anchor.
	Alignment float64
	Leader    Segment // from the labelled element to Bounds, or zero
	// OverlapsShapes is true if the label covers an edge or a vertex, so that the text needs a background.
	OverlapsShapes bool
}

// LineOrigin returns the left end of the baseline of l.Lines[index].
func (l *PlacedLabel) LineOrigin(index int) r2.Vec {
	return r2.Vec{
		X: l.Bounds.Left + l.Alignment*(l.Bounds.Width()-l.Lines[index].Width),
		Y: l.Bounds.Top + l.FontSize*(typeface.Ascent+LineSpacing*float64(index)),
	}
}

// Placement is the result of placing the labels of a scene.
type Placement struct {
	Labels []PlacedLabel
	// OmittedCount is the number of labels that did not fit. It excludes those whose anchor is outside the frame, and
	// those beyond the scene's MaxLabelCount.
	OmittedCount int
}

// Options configure a placement.
type Options struct {
	Face     typeface.Face
	FontSize float64
	Frame    screen.Rect // contains every label that has no Offset; the zero value is unbounded
	// IsAnimation is true if the camera never rests and every frame must be unambiguous. During an orbit a label then
	// moves when its position becomes invalid, and a hidden one may return after minHiddenAngle.
	IsAnimation bool
}

// NewWindowOptions returns the options for a window that shows the projection p, with labels of fontSize pixels.
func NewWindowOptions(p scene.Projection, fontSize float64) Options {
	return Options{Face: typeface.Sans, FontSize: fontSize, Frame: screen.NewRect(0, 0, p.Width, p.Height)}
}

func (o *Options) computeFontSize(label *scene.Label) float64 {
	const largeScale = 1.5
	if label.Large {
		return largeScale * o.FontSize
	}
	return o.FontSize
}

// ReprojectLabels translates labels that were placed under the projection from, so that they keep their offsets from
// their anchors under the projection to.
func ReprojectLabels(labels []PlacedLabel, from, to *scene.Projection) []PlacedLabel {
	if *from == *to {
		return labels
	}
	moved := slices.Clone(labels)
	for i := range moved {
		label := &moved[i]
		position, centre := label.Anchors[0], computeCentre(label.Bounds)
		if label.Role == scene.DimensionLabel {
			position = findNearestMidpoint(label.Anchors, from, centre.X, centre.Y)
		}
		shift := r2.Sub(toVec(to.Project(position)), toVec(from.Project(position)))
		label.Bounds = newCentredRect(r2.Add(centre, shift), label.Bounds.Width()/2, label.Bounds.Height()/2)
		if !label.Leader.IsZero() {
			label.Leader = Segment{r2.Add(label.Leader.From, shift), r2.Add(label.Leader.To, shift)}
		}
	}
	return moved
}

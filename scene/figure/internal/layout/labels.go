package layout

import (
	"cmp"
	"slices"

	"gonum.org/v1/gonum/spatial/r2"

	"grid3d/scene/internal/displaylist"
	"grid3d/scene/internal/labelling"
)

const (
	// minLabelPoints is the printed size to which crowded labels shrink, unless the font size is fixed.
	minLabelPoints    = 6
	labelShrinkFactor = 0.85
	// Labels are crowded if any is omitted, or over maxLeaderFraction of them have leader lines.
	maxLeaderFraction = 0.1
)

// labelCounts accumulates the results of label placement over the panels of a figure.
type labelCounts struct{ placedCount, omittedCount, leaderCount int }

// add counts the labels of placement. It does nothing if c is nil.
func (c *labelCounts) add(placement labelling.Placement) {
	if c == nil {
		return
	}
	c.placedCount, c.omittedCount = c.placedCount+len(placement.Labels), c.omittedCount+placement.OmittedCount
	for _, label := range placement.Labels {
		if !label.Leader.IsZero() && label.Offset == [2]float64{} {
			c.leaderCount++
		}
	}
}

func (c *labelCounts) isCrowded() bool {
	return c.omittedCount > 0 || float64(c.leaderCount) > maxLeaderFraction*float64(c.placedCount)
}

func (v view) newLabelOptions(fontSize float64) labelling.Options {
	options := labelling.Options{Face: v.face, FontSize: fontSize}
	if v.hasFrame() {
		options.Frame = v.frame.Expand(-0.3 * fontSize)
	}
	return options
}

// fitLabels returns the placement at the largest font size at which the labels are not crowded, or else at
// v.minLabelSize, and that size.
func (v view) fitLabels() (labelling.Placement, float64) {
	placeAtSize := func(fontSize float64) (placement labelling.Placement, isCrowded bool) {
		var counts labelCounts
		placement = new(labelling.Placer).Place(v.Scene, v.projection, v.newLabelOptions(fontSize))
		counts.add(placement)
		return placement, counts.isCrowded()
	}
	minSize := min(v.fontSize, cmp.Or(v.minLabelSize, v.fontSize))
	smallest, _ := placeAtSize(minSize)
	for size := v.fontSize; size > minSize && smallest.OmittedCount == 0; size *= labelShrinkFactor {
		placement, isCrowded := placeAtSize(size)
		if !isCrowded {
			return placement, size
		}
	}
	return smallest, minSize
}

func (v view) placeLabels() []labelling.PlacedLabel {
	placement, _ := v.fitLabels()
	v.labelCounts.add(placement)
	return placement.Labels
}

// drawLabels returns the shapes of labels, from back to front: backdrops, leader lines and text.
func (v view) drawLabels(labels []labelling.PlacedLabel) []displaylist.Shape {
	var backdrops, leaders, texts displaylist.DisplayList
	for _, label := range labels {
		if !label.Leader.IsZero() {
			ends, width := []displaylist.Point{label.Leader.From, label.Leader.To}, labelling.LeaderWidth*label.FontSize
			backdrops.Add(v.buildBackdrop(displaylist.Lerp(ends[0], ends[1], 0.1), ends[1], 2*width))
			leaders.Add(displaylist.Stroke{Points: ends, Width: width, Colour: label.Colour})
		}
		for i, line := range label.Lines {
			origin := label.LineOrigin(i)
			if label.OverlapsShapes && line.Width > 0 {
				y, inset := origin.Y-0.33*label.FontSize, min(0.38*label.FontSize, 0.49*line.Width)
				backdrops.Add(v.buildBackdrop(displaylist.Point{X: origin.X + inset, Y: y},
					displaylist.Point{X: origin.X + line.Width - inset, Y: y}, label.FontSize/2))
			}
			// The text is aligned at the end nearer its vertex, so that a wider font extends away from the vertex.
			origin.X += label.Alignment * line.Width
			texts.Add(displaylist.LayOutText(v.face, line.Text, origin, displaylist.Anchor(label.Alignment),
				label.FontSize, label.Colour)...)
		}
	}
	return slices.Concat(backdrops.Shapes, leaders.Shapes, texts.Shapes)
}

// buildBackdrop returns a translucent capsule around the segment between the distinct points from and to, which dims
// the shapes behind text or a leader line.
func (v view) buildBackdrop(from, to displaylist.Point, radius float64) displaylist.Shape {
	axis, colour := r2.Unit(r2.Sub(to, from)), v.Theme.Background
	colour.A = 200
	corners := displaylist.AppendCap(nil, from, r2.Scale(-1, axis), radius, displaylist.CapSegmentCount)
	corners = displaylist.AppendCap(corners, to, axis, radius, displaylist.CapSegmentCount)
	return displaylist.Polygon{Corners: corners, Colour: colour}
}

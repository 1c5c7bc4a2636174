package layout

import (
	"cmp"
	"fmt"
	"image"
	"math"

	"grid3d/internal/english"
	"grid3d/scene/internal/screen"
)

// candidateWidths lists the print widths, in centimetres, that are tried for a figure with omitted labels.
var candidateWidths = []float64{8.5, 12, 17, 25, 40, 60, 100, 150}

// OmittedLabels defines the public type figure.OmittedLabels, whose doc comment describes it.
type OmittedLabels struct {
	Count, TotalCount int
	WiderWidth        float64
	WiderCount        int
	WiderSize         image.Point
}

// String describes o in a sentence.
func (o OmittedLabels) String() string {
	text := english.GroupDigits(fmt.Sprintf("%d of %d labels left out for lack of space", o.Count, o.TotalCount))
	fitted := "all"
	if o.WiderCount > 0 {
		fitted = english.GroupDigits(fmt.Sprint(o.TotalCount - o.WiderCount))
	}
	switch {
	case o.WiderWidth > 0:
		text += fmt.Sprintf("; a width of %gcm fits %s", o.WiderWidth, fitted)
	case o.WiderSize.X > 0:
		text += fmt.Sprintf("; a size of %dx%d pixels fits %s", o.WiderSize.X, o.WiderSize.Y, fitted)
	}
	return text
}

// newOmittedLabels returns the report of counts, with no wider figure.
func newOmittedLabels(counts labelCounts) OmittedLabels {
	count := counts.omittedCount
	return OmittedLabels{Count: count, TotalCount: count + counts.placedCount, WiderCount: count}
}

// isWideEnough reports whether the wider figure fits half of the omitted labels, or twice as many as are placed.
func (o OmittedLabels) isWideEnough() bool {
	return 2*o.WiderCount <= o.Count || o.Count-o.WiderCount >= max(1, o.TotalCount-o.Count)
}

// resolvePageSize returns the size in o. A missing side follows from the default aspect ratio, or from defaultWidth.
func (o Options) resolvePageSize(defaultWidth float64) (width, height float64) {
	width = cmp.Or(float64(o.Width), float64(o.Height)*DefaultWidth/DefaultHeight, defaultWidth)
	return width, cmp.Or(float64(o.Height), width*DefaultHeight/DefaultWidth)
}

// ReportOmittedAtSizes is reportOmittedLabels for a figure whose size is in pixels, by default defaultWidth wide. It
// calls countLabels for that size, and then for multiples of it up to maxPixels in area.
func (o Options) ReportOmittedAtSizes(
	defaultWidth float64, maxPixels int, countLabels func(width, height float64) (placedCount, omittedCount int),
) {
	if o.OnOmittedLabels == nil {
		return
	}
	width, height := o.resolvePageSize(defaultWidth)
	var counts labelCounts
	if counts.placedCount, counts.omittedCount = countLabels(width, height); counts.omittedCount == 0 {
		return
	}
	omitted := newOmittedLabels(counts)
	for _, factor := range []float64{1.4, 2, 3, 4} {
		size := image.Pt(int(math.Round(factor*width)), int(math.Round(factor*height)))
		if omitted.isWideEnough() || max(size.X, size.Y) > MaxSide || size.X*size.Y > maxPixels {
			break
		}
		if _, count := countLabels(float64(size.X), float64(size.Y)); count < omitted.WiderCount {
			omitted.WiderSize, omitted.WiderCount = size, count
		}
	}
	o.OnOmittedLabels(omitted)
}

// layOutFunc lays out a figure under the given constraints, and returns its bounds.
type layOutFunc func(textConstraints) (screen.Rect, error)

// reportOmittedLabels calls j.OnOmittedLabels if counts has omitted labels. To find a width that fits more, it calls
// layOut for each larger one of candidateWidths, until one is wide enough.
func (j Job) reportOmittedLabels(counts labelCounts, crop CropMode, layOut layOutFunc) {
	if counts.omittedCount == 0 || j.OnOmittedLabels == nil {
		return
	}
	omitted, width := newOmittedLabels(counts), j.resolvePrintWidth()
	j.Scene = new(*j.Scene)
	for _, centimetres := range candidateWidths {
		if j.Scene.Figure.Width = centimetres / 2.54 * pointsPerInch; j.Scene.Figure.Width < 1.1*width {
			continue
		}
		wider, err := j.fitPage(crop, layOut)
		if err != nil {
			continue // cancelled, or the format cannot have this width
		}
		if count := wider.labelCounts.omittedCount; count < omitted.WiderCount {
			omitted.WiderWidth, omitted.WiderCount = centimetres, count
		}
		if omitted.isWideEnough() {
			break
		}
	}
	j.OnOmittedLabels(omitted)
}

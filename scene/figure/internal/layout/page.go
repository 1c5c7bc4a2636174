package layout

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"

	"grid3d/internal/budget"
	"grid3d/model"
	"grid3d/scene/internal/displaylist"
	"grid3d/scene/internal/screen"
)

// Figures are laid out in layout units, in which the drawing's longer side is drawingSize, and scaled at the end.
const (
	drawingSize = 1000
	pageMargin  = 12
	// The height of a chart relative to its width. One that is to scale, or has rows of digits, needs the larger.
	chartHeightRatio, tallChartHeightRatio = 0.42, 0.8
	// fontWidthAllowance is the fraction by which an SVG viewer's substitute font may be wider than the embedded one.
	fontWidthAllowance = 0.2
)

// CropMode selects how a page is sized around its content.
type CropMode uint8

// The crop modes.
const (
	CropTight          CropMode = iota
	CropExact                   // Width × Height, if both are given
	CropWithFontMargin          // CropTight, plus fontWidthAllowance
)

// LayOutPage lays out the figure at its final size in pixels.
func (j Job) LayOutPage(ctx context.Context, crop CropMode) (*displaylist.DisplayList, error) {
	if j.ChartAlone {
		return j.layOutChartPage(ctx, crop)
	}
	var composite stereoShapes
	views := j.buildViews()
	layOut := func(constraints textConstraints) (bounds screen.Rect, err error) {
		if err := budget.Poll(ctx); err != nil {
			return bounds, err
		}
		composite, err = j.compose(ctx, views, constraints)
		bounds = displaylist.Bounds(slices.Concat(composite.shapes, composite.left))
		if j.Grid != nil {
			bounds = bounds.Union(composite.area)
		}
		if crop == CropWithFontMargin && constraints.fontSize == 0 {
			bounds = expandForWiderFonts(bounds, composite.shapes)
		}
		return bounds, err
	}
	fit, err := j.fitPage(crop, layOut)
	if err != nil {
		return nil, err
	}
	fit.page.AddTransformed(composite.shapes, fit.transform)
	fit.page.SetLeftEye(composite.left, fit.transform)
	j.reportOmittedLabels(fit.labelCounts, crop, layOut)
	return fit.page, budget.Poll(ctx)
}

func expandForWiderFonts(bounds screen.Rect, shapes []displaylist.Shape) screen.Rect {
	for _, shape := range shapes {
		if textLine, ok := displaylist.AsTextLine(shape); ok {
			expanded, extra := textLine.Bounds(), fontWidthAllowance*textLine.Bounds().Width()
			expanded.Left -= extra * float64(textLine.Anchor)
			expanded.Right += extra * float64(1-textLine.Anchor)
			bounds = bounds.Union(expanded)
		}
	}
	return bounds
}

// addMargin adds pageMargin to content, or more if content is small, so that a single vertex does not fill the page.
func addMargin(content screen.Rect) screen.Rect {
	return content.Expand(max(pageMargin, (drawingSize/4-max(content.Width(), content.Height()))/2))
}

// newPage returns an empty page with integer dimensions, and the transform that fits content to it.
func (o Options) newPage(content screen.Rect, crop CropMode) (*displaylist.DisplayList, displaylist.Transform) {
	content = addMargin(content)
	available := screen.Rect{Right: float64(cmp.Or(o.Width, MaxSide)), Bottom: float64(cmp.Or(o.Height, MaxSide))}
	if o.Width == 0 && o.Height == 0 {
		available = screen.Rect{Right: DefaultWidth, Bottom: DefaultHeight}
	}
	if crop != CropExact || o.Width == 0 || o.Height == 0 {
		scale := displaylist.FitTransform(content, available).Scale
		available.Right = max(1, math.Round(scale*content.Width()))
		available.Bottom = max(1, math.Round(scale*content.Height()))
	}
	return &displaylist.DisplayList{
		Width: available.Right, Height: available.Bottom,
	}, displaylist.FitTransform(content, available)
}

// layOutDecorations returns the title, legend, chart and caption, positioned above and below the bounds drawing.
func (f Figure) layOutDecorations(drawing screen.Rect, v view, withLegend bool) []displaylist.Shape {
	theme, fontSize := f.Scene.Theme, v.fontSize
	title := v.newColumn((drawing.Left+drawing.Right)/2, max(drawing.Width(), 26*fontSize))
	below, width := title, title.width
	title.addParagraph(f.Title, displaylist.Middle, 1.25*fontSize, theme.Foreground)
	below.bottom = drawing.Bottom + 0.3*fontSize
	below.AddTransformed(title.Shapes, displaylist.Transform{
		Scale: 1, Translation: displaylist.Point{Y: drawing.Top - title.bottom - 0.5*fontSize},
	})
	if withLegend {
		below.addLegend(v)
		below.addStretchNote(v)
	}
	if f.Chart != nil {
		below.bottom += 0.6 * fontSize
		height := chartHeightRatio * width
		if f.Chart.ToScale || f.Chart.Wiring != nil {
			height = tallChartHeightRatio * width
		}
		below.addDisplayList(v.chartStyle().BuildChart(f.Chart, width, height,
			v.chartStyle().SecondaryTextScale(0.85)*fontSize, nil))
	}
	below.bottom += 0.5 * fontSize
	below.addParagraph(f.Caption, displaylist.Left, fontSize, theme.Foreground)
	return below.Shapes
}

// Print lengths are in points.
const (
	pointsPerInch                = 72
	defaultPrintWidth            = 8.5 / 2.54 * pointsPerInch
	minPrintWidth, maxPrintWidth = 1 / 2.54 * pointsPerInch, 150 / 2.54 * pointsPerInch
	minFontSize, maxFontSize     = 2, 200
)

const (
	// maxHeightRatio bounds height / width of a printed figure. A taller drawing gets wider margins.
	maxHeightRatio = 1.5
	// findScale iterates until the figure fills minFillFraction of its page, at most maxFitIterations times.
	minFillFraction  = 0.98
	maxFitIterations = 24
)

// CheckPrintSettings returns an error if settings.Width or settings.FontSize is out of range.
func CheckPrintSettings(settings model.FigureSettings) error {
	if settings.Width != 0 && !(settings.Width >= minPrintWidth-0.01 && settings.Width <= maxPrintWidth+0.01) {
		return fmt.Errorf("a width of %.3g cm is out of range: choose from 1 cm to 150 cm",
			settings.Width/pointsPerInch*2.54)
	}
	if settings.FontSize != 0 && !(settings.FontSize >= minFontSize && settings.FontSize <= maxFontSize) {
		return fmt.Errorf("a font size of %.3g pt is out of range: choose from %d pt to %d pt",
			settings.FontSize, minFontSize, maxFontSize)
	}
	return nil
}

// textConstraints holds the parameters of one layout pass, in layout units. The zero value selects defaults.
type textConstraints struct {
	fontSize, maxLineWidth float64
	minLabelSize           float64      // the size to which crowded labels shrink; 0 disables shrinking
	labelCounts            *labelCounts // receives the counts of the pass; may be nil
}

// pageFit is an empty page, and the transform that maps the last layout pass onto it.
type pageFit struct {
	page        *displaylist.DisplayList
	transform   displaylist.Transform
	labelCounts labelCounts // of that pass
}

// resolvePrintWidth returns the width of the printed figure in points, which is one column if no setting determines it.
func (j Job) resolvePrintWidth() float64 {
	if settings := j.Scene.Figure; settings.FontSize != 0 {
		return cmp.Or(settings.Width, float64(j.Width)/j.EffectiveDPI()*pointsPerInch, defaultPrintWidth)
	}
	return j.printWidth()
}

// fitPage calls layOut until the figure fits its page. Unless the font size is fixed, crowded labels take a second
// pass, as the bounds from the first convert minLabelPoints to layout units.
func (j Job) fitPage(crop CropMode, layOut layOutFunc) (fit pageFit, err error) {
	fit.page, fit.transform, err = j.sizePage(crop, func(constraints textConstraints) (screen.Rect, error) {
		fit.labelCounts, constraints.labelCounts = labelCounts{}, &fit.labelCounts
		bounds, err := layOut(constraints)
		if err != nil || constraints.fontSize != 0 || !fit.labelCounts.isCrowded() {
			return bounds, err
		}
		pageWidth := max(addMargin(bounds).Width(), addMargin(bounds).Height()/maxHeightRatio)
		fit.labelCounts, constraints.minLabelSize = labelCounts{}, minLabelPoints*pageWidth/j.resolvePrintWidth()
		return layOut(constraints)
	})
	return fit, err
}

// sizePage returns an empty page, and the transform that maps the result of the last call of layOut onto it.
func (j Job) sizePage(crop CropMode, layOut layOutFunc) (*displaylist.DisplayList, displaylist.Transform, error) {
	settings := j.Scene.Figure
	if settings.Width == 0 && settings.FontSize == 0 {
		bounds, err := layOut(textConstraints{})
		page, transform := j.newPage(bounds, crop)
		return page, transform, err
	}
	width := j.resolvePrintWidth()
	pixelWidth := cmp.Or(float64(j.Width), math.Round(width/pointsPerInch*j.EffectiveDPI()))
	if pixelWidth > MaxSide || pixelWidth < minSide {
		return nil, displaylist.Transform{},
			fmt.Errorf("at %g DPI the figure is %g pixels wide: choose from %d to %d",
				j.EffectiveDPI(), pixelWidth, minSide, MaxSide)
	}
	page := &displaylist.DisplayList{Width: pixelWidth, PixelSize: width / pixelWidth}
	page.Height = cmp.Or(float64(j.Height), min(MaxSide, math.Round(maxHeightRatio*pixelWidth)))
	content, scale, err := findScale(page, settings.FontSize/page.PixelSize, layOut)
	if err != nil {
		return nil, displaylist.Transform{}, err
	}
	if crop != CropExact || j.Height == 0 {
		page.Height = min(page.Height, math.Ceil(scale*content.Height()))
	}
	return page, displaylist.CentreTransform(content, screen.Rect{Right: page.Width, Bottom: page.Height}, scale), nil
}

// findScale returns the scale at which the figure fits page with a font size of fontPixels, or the default if that is
// 0. It uses fixed-point iteration: the scale sets the font size in layout units, which moves the labels and so changes
// the scale.
func findScale(
	page *displaylist.DisplayList, fontPixels float64, layOut layOutFunc,
) (content screen.Rect, scale float64, err error) {
	scale = page.Width / (drawingSize + 2*pageMargin)
	minScale := min(scale, page.Height/drawingSize) / 16
	for iteration := 0; iteration < maxFitIterations && scale > minScale; iteration++ {
		constraints := textConstraints{fontSize: fontPixels / scale, maxLineWidth: page.Width/scale - 3*pageMargin}
		if fontPixels == 0 {
			constraints = textConstraints{}
		}
		bounds, err := layOut(constraints)
		content = addMargin(bounds)
		maxScale := min(page.Width/content.Width(), page.Height/content.Height())
		switch {
		case err != nil || fontPixels == 0:
			return content, maxScale, err
		case scale <= maxScale && (scale >= minFillFraction*maxScale || iteration >= maxFitIterations/3):
			return content, scale, nil
		}
		scale = maxScale * (1 - 0.002*float64(iteration+1))
	}
	return content, 0, fmt.Errorf("text of %.3g pt does not fit in a figure %.3g cm wide: reduce the font size, "+
		"shorten the labels or increase the width", fontPixels*page.PixelSize,
		page.Width*page.PixelSize/pointsPerInch*2.54)
}

package layout

import (
	"cmp"
	"context"
	"image/color"
	"math"
	"slices"
	"strings"

	"grid3d/scene"
	"grid3d/scene/internal/displaylist"
	"grid3d/scene/internal/screen"
)

const (
	// The default font size of a figure with panels is panelFontSize points, or minPanelFontFraction of the figure's
	// width if that is larger: 8 pt at 17 cm.
	panelFontSize        = 7
	minPanelFontFraction = 8 / (2 * defaultPrintWidth)
	// composeGrid iterates until the font size changes by less than fontSizeTolerance, at most maxGridIterations times.
	fontSizeTolerance = 0.02
	maxGridIterations = 8
	// The gaps between panels, in font sizes.
	columnGap, rowGap = 1.2, 1.0
	minLegendWidth    = 9.5 // in font sizes; it fits the ratios of a note on axis scaling
	// Captions widen their columns to at most this fraction of an equal share of the page.
	maxCaptionShare = 0.9
	// A row is at most defaultPrintWidth high, or this fraction of the figure's width if that is larger. Taller panels
	// get wider columns.
	minRowHeightRatio = 0.5

	separateScalesNote = "Each panel has its own scale, so sizes are not comparable."
)

// cell is a panel that has been drawn, before it is moved to its position in the grid.
type cell struct {
	view
	drawing stereoShapes
	bounds  screen.Rect
	caption string
}

// chooseColumnCount returns the requested number of columns, or by default one row of up to three panels and else a
// nearly square grid.
func (f Figure) chooseColumnCount() int {
	count := len(f.Grid.Panels)
	if requested := f.Scene.Figure.Panels.Columns; requested > 0 {
		return min(requested, count)
	}
	if count <= 3 {
		return count
	}
	return int(math.Ceil(math.Sqrt(float64(count))))
}

func (f Figure) printWidth() float64 { return cmp.Or(f.Scene.Figure.Width, defaultPrintWidth) }

// composeGrid is compose for a figure with a Grid. The default font size depends on the width of the grid, which
// depends on the text, so it is found by fixed-point iteration.
func (f Figure) composeGrid(
	ctx context.Context, views []view, constraints textConstraints,
) (composite stereoShapes, err error) {
	if constraints.fontSize != 0 {
		return f.layOutGrid(ctx, views, constraints, true)
	}
	fontFraction := max(panelFontSize/max(f.printWidth(), defaultPrintWidth), minPanelFontFraction)
	pageWidth := float64(f.chooseColumnCount()) * drawingSize
	for range maxGridIterations {
		constraints.fontSize, constraints.maxLineWidth = fontFraction*pageWidth, pageWidth
		composite, err = f.layOutGrid(ctx, views, constraints, false)
		previous := pageWidth
		pageWidth = max(composite.area.Width(), composite.area.Height()/maxHeightRatio, drawingSize)
		if err != nil || math.Abs(pageWidth-previous) < fontSizeTolerance*previous {
			break
		}
	}
	return composite, err
}

// layOutGrid arranges the panels in rows. Each has its caption below it, then its legend and note unless those are
// common to all.
func (f Figure) layOutGrid(
	ctx context.Context, views []view, constraints textConstraints, isFontExact bool,
) (composite stereoShapes, err error) {
	cells, err := f.drawCells(ctx, views, constraints, isFontExact)
	if err != nil {
		return stereoShapes{}, err
	}
	first, fontSize := cells[0].view, constraints.fontSize
	isShared, isLegendCommon := f.hasSharedScale(views), f.hasCommonLegend(views)
	widths := f.computeColumnWidths(cells, constraints)
	var area screen.Rect
	for row := range slices.Chunk(cells, len(widths)) {
		height := 0.0
		for _, c := range row {
			height = max(height, c.bounds.Height())
		}
		if area.Bottom > 0 {
			area.Bottom += rowGap * fontSize
		}
		left, baseline := 0.0, area.Bottom+height
		for i, c := range row {
			below := c.newColumn(left+widths[i]/2, widths[i])
			shift := displaylist.Point{
				X: below.centreX - (c.bounds.Left+c.bounds.Right)/2, Y: baseline - c.bounds.Bottom,
			}
			if !isShared || c.Figure.TrackLayout { // only comparable heights need a common baseline
				shift.Y -= (height - c.bounds.Height()) / 2
			}
			composite.addTranslated(c.drawing, shift)
			below.bottom = baseline + 0.4*fontSize
			below.addCentredText(c.caption, fontSize, c.Theme.Foreground)
			if !isLegendCommon {
				below.addLegend(c.view)
			}
			if !isShared {
				below.addStretchNote(c.view)
			}
			composite.addTranslated(stereoShapes{shapes: below.Shapes}, displaylist.Point{})
			area.Right, area.Bottom = max(area.Right, left+widths[i]), max(area.Bottom, below.bottom)
			left += widths[i] + columnGap*fontSize
		}
	}
	footer := first.newColumn(area.Right/2, area.Right)
	footer.bottom = area.Bottom + 0.4*fontSize
	if isLegendCommon {
		footer.addLegend(first)
	}
	if i := slices.IndexFunc(cells, cell.showsDimensions); isShared && i >= 0 {
		footer.addStretchNote(cells[i].view)
	} else if !isShared {
		footer.addNote(first, separateScalesNote)
	}
	if len(footer.Shapes) > 0 {
		area.Bottom = footer.bottom
	}
	composite.addTranslated(stereoShapes{shapes: append(footer.Shapes, f.layOutDecorations(area, first, false)...)},
		displaylist.Point{})
	composite.area = area
	return composite, nil
}

func (f Figure) drawCells(
	ctx context.Context, views []view, constraints textConstraints, isFontExact bool,
) ([]cell, error) {
	if constraints.labelCounts != nil {
		*constraints.labelCounts = labelCounts{} // discard the previous iteration of composeGrid
	}
	cells, vertexCount := make([]cell, len(views)), int32(0)
	for i, v := range views {
		v.minLabelSize, v.labelCounts = constraints.minLabelSize, constraints.labelCounts
		v = v.withFontSize(constraints.fontSize, isFontExact)
		drawing, err := v.drawPanel(ctx)
		if err != nil {
			return nil, err
		}
		drawing.shapes, vertexCount = offsetVertexIndices(drawing.shapes, vertexCount)
		cells[i] = cell{v, drawing, displaylist.Bounds(drawing.shapes), f.Grid.Panels[i].Caption}
	}
	return cells, nil
}

// offsetVertexIndices adds offset to the vertex indices in shapes, for formats that name vertices by index. next is the
// offset for the following panel.
func offsetVertexIndices(shapes []displaylist.Shape, offset int32) (shifted []displaylist.Shape, next int32) {
	shifted, next = slices.Clone(shapes), offset
	for i, shape := range shifted {
		if disc, ok := shape.(displaylist.Disc); ok && disc.Item.Kind == scene.VertexItem {
			disc.Item.Index += offset
			shifted[i], next = disc, max(next, disc.Item.Index+1)
		}
	}
	return shifted, next
}

// computeColumnWidths returns the width of each column: that of its widest drawing or line of a caption, plus an equal
// share of the padding that limits the height of a row.
func (f Figure) computeColumnWidths(cells []cell, constraints textConstraints) []float64 {
	widths, gap := make([]float64, f.chooseColumnCount()), columnGap*constraints.fontSize
	count := float64(len(widths))
	maxTextWidth := maxCaptionShare * (constraints.maxLineWidth - (count-1)*gap) / count
	maxHeight := 0.0
	for i, c := range cells {
		textWidth := 0.0
		for _, line := range splitCaption(c.caption) {
			textWidth = max(textWidth, 1.01*c.face.Width(line, c.fontSize))
		}
		if len(c.Legend) > 0 || f.Scene.Figure.Panels.Fit && c.showsDimensions() {
			textWidth = max(textWidth, minLegendWidth*c.fontSize)
		}
		column := i % len(widths)
		widths[column] = max(widths[column], c.bounds.Width(), min(textWidth, maxTextWidth))
		maxHeight = max(maxHeight, c.bounds.Height())
	}
	padding := maxHeight/max(minRowHeightRatio, defaultPrintWidth/f.printWidth()) - (count-1)*gap
	for _, width := range widths {
		padding -= width
	}
	for i := range widths {
		widths[i] += max(0, padding) / count
	}
	return widths
}

// splitCaption splits caption after its first comma, which is the preferred line break.
func splitCaption(caption string) []string {
	if head, tail, ok := strings.Cut(caption, ", "); ok {
		return []string{head + ",", tail}
	}
	return []string{caption}
}

// addCentredText adds caption, broken as by splitCaption if it is wider than the column.
func (c *column) addCentredText(caption string, size float64, colour color.NRGBA) {
	paragraphs := []string{caption}
	if c.face.Width(caption, size) > c.width {
		paragraphs = splitCaption(caption)
	}
	for _, text := range paragraphs {
		c.addParagraph(text, displaylist.Middle, size, colour)
	}
}

// hasSharedScale reports whether a grid step has the same length in all the 3D views. It is false for two or more of
// them if the settings select Fit.
func (f Figure) hasSharedScale(views []view) bool {
	views = slices.DeleteFunc(slices.Clone(views), func(v view) bool { return v.Figure.TrackLayout })
	return len(views) < 2 || !f.Scene.Figure.Panels.Fit && !slices.ContainsFunc(views, func(v view) bool {
		return v.Frame.Step != views[0].Frame.Step || math.Abs(v.projection.Scale/views[0].projection.Scale-1) > 1e-9
	})
}

// hasCommonLegend reports whether the legend of the first view describes all of them.
func (f Figure) hasCommonLegend(views []view) bool {
	return !slices.ContainsFunc(views[1:], func(v view) bool {
		if len(v.Legend) == 0 && f.Scene.Figure.Panels.MatchColours {
			return false
		}
		hasRadius := slices.ContainsFunc(v.Legend, func(e scene.LegendEntry) bool { return e.Radius > 0 })
		return !slices.Equal(v.Legend, views[0].Legend) || hasRadius && v.projection.Unit != views[0].projection.Unit
	})
}

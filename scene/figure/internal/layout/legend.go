package layout

import (
	"image/color"
	"slices"

	"grid3d/internal/typeface"
	"grid3d/scene"
	"grid3d/scene/figure/internal/hiddenline"
	"grid3d/scene/internal/displaylist"
	"grid3d/scene/internal/labelling"
)

func (c *column) addLegend(v view) {
	for entries := v.Legend; len(entries) > 0; {
		end := 1
		for end < len(entries) && entries[end].Kind != scene.NoItem { // a heading starts a new section
			end++
		}
		c.addLegendSection(v, entries[:end])
		entries = entries[end:]
	}
}

func (v view) showsDimensions() bool {
	isDimension := func(label scene.Label) bool { return label.Role == scene.DimensionLabel }
	return !v.Figure.TrackLayout && slices.ContainsFunc(v.Labels, isDimension)
}

// addStretchNote adds the note on axis scaling, if dimensions are shown.
func (c *column) addStretchNote(v view) {
	if v.showsDimensions() {
		c.addNote(v, v.Frame.StretchNote())
	}
}

func (c *column) addNote(v view, text string) {
	c.addCentredText(text, v.chartStyle().SecondaryTextScale(0.8)*v.fontSize, v.Theme.Muted)
}

// addLegendSection adds entries in rows. It balances them by using the minimum width that keeps the row count.
func (c *column) addLegendSection(v view, entries []scene.LegendEntry) {
	rows := v.layOutLegendRows(entries, c.width)
	for width := c.width; len(rows) > 1 && width > c.width/2; width -= v.fontSize {
		if narrower := v.layOutLegendRows(entries, width); len(narrower) == len(rows) {
			rows = narrower
		}
	}
	for _, row := range rows {
		c.addDisplayList(row)
	}
}

func (v view) layOutLegendRows(entries []scene.LegendEntry, maxWidth float64) (rows []*displaylist.DisplayList) {
	size := v.chartStyle().SecondaryTextScale(0.9) * v.fontSize
	spacing, height := 1.2*size, 1.5*size
	for _, entry := range entries {
		switch entry.Kind {
		case scene.VertexItem:
			height = max(height, 2*v.swatchRadius(entry, size)+0.3*size)
		case scene.EdgeItem:
			height = max(height, v.swatchLineWidth(entry, size)+0.3*size)
		}
	}
	for _, entry := range entries {
		text, radius := labelling.TruncateText(entry.Text), v.swatchRadius(entry, size)
		swatchWidth := 2*radius + 0.4*size
		if entry.Kind == scene.NoItem {
			text.Main, swatchWidth = text.Main+":", 0
		}
		_, width := labelling.LayOutRuns(v.face, text, size)
		if len(rows) == 0 || rows[len(rows)-1].Width+spacing+swatchWidth+width > maxWidth {
			rows = append(rows, &displaylist.DisplayList{Width: -spacing, Height: height})
		}
		row := rows[len(rows)-1]
		left := row.Width + spacing
		row.Add(v.buildSwatch(entry, displaylist.Point{X: left + radius, Y: height / 2}, size)...)
		start := displaylist.Point{X: left + swatchWidth, Y: height/2 + 0.33*size}
		row.Add(displaylist.LayOutText(v.face, text, start, displaylist.Left, size, v.Theme.Foreground)...)
		row.Width = left + swatchWidth + width
	}
	return rows
}

// swatchRadius returns the radius of the swatch of entry. A size entry uses the projected radius of its spheres.
func (v view) swatchRadius(entry scene.LegendEntry, fontSize float64) float64 {
	switch {
	case entry.Kind == scene.EdgeItem && v.hasDashedSwatches(): // long enough to show the dash pattern
		return 1.2 * fontSize
	case entry.Kind == scene.EdgeItem && entry.Radius > 0:
		return 0.8 * fontSize
	case entry.Radius > 0 && v.Theme.LineArt:
		return hiddenline.MarkerScale * v.projection.Radius(entry.Radius, scene.ScreenPoint{Scale: 1})
	case entry.Kind == scene.VertexItem && v.Theme.LineArt:
		return 0.3 * fontSize
	case entry.Radius > 0:
		return v.projection.Radius(entry.Radius, scene.ScreenPoint{Scale: 1})
	case entry.Kind == scene.VertexItem:
		return 0.42 * fontSize
	}
	return fontSize / 2
}

func (v view) hasDashedSwatches() bool {
	return v.Theme.LineArt || slices.ContainsFunc(v.Legend, func(e scene.LegendEntry) bool { return e.Dash != "" })
}

// swatchLineWidth returns the width of the swatch of an edge entry. A width entry uses the projected width of its
// tubes.
func (v view) swatchLineWidth(entry scene.LegendEntry, fontSize float64) float64 {
	switch {
	case entry.Radius > 0:
		return 2 * hiddenline.ProjectEdgeRadius(v.Scene, &v.projection, entry.Radius)
	case v.hasDashedSwatches():
		return v.swatchRadius(entry, fontSize) / 15
	}
	return v.swatchRadius(entry, fontSize) / 2
}

func (v view) buildSwatch(entry scene.LegendEntry, centre displaylist.Point, fontSize float64) []displaylist.Shape {
	theme, radius := v.Theme, v.swatchRadius(entry, fontSize)
	switch entry.Kind {
	case scene.NoItem:
		return nil
	case scene.FaultItem:
		return buildFaultRing(centre, radius, theme.Fault, theme.Background)
	case scene.EdgeItem:
		ends := []displaylist.Point{{X: centre.X - radius, Y: centre.Y}, {X: centre.X + radius, Y: centre.Y}}
		stroke := displaylist.Stroke{Points: ends, Width: v.swatchLineWidth(entry, fontSize), Colour: entry.Colour}
		if v.hasDashedSwatches() {
			return stroke.SplitIntoDashes(entry.Dash)
		}
		return []displaylist.Shape{stroke}
	default:
		disc := displaylist.Disc{Centre: centre, Radius: radius, Colour: entry.Colour, Shaded: true}
		if theme.LineArt {
			return displaylist.BuildMarker(disc, entry.Marker)
		}
		return []displaylist.Shape{disc}
	}
}

const lineSpacing = 1.32

// column stacks content from top to bottom.
type column struct {
	displaylist.DisplayList
	centreX, width, bottom float64
	face                   typeface.Face
}

// newColumn returns an empty column of the given width, limited to v.maxLineWidth.
func (v view) newColumn(centre, width float64) column {
	if v.maxLineWidth > 0 {
		width = min(width, v.maxLineWidth)
	}
	return column{centreX: centre, width: width, face: v.face}
}

func (c *column) addParagraph(text string, anchor displaylist.Anchor, size float64, colour color.NRGBA) {
	for _, line := range displaylist.WrapText(c.face, text, size, c.width) {
		position := displaylist.Point{X: c.centreX + (float64(anchor)-0.5)*c.width, Y: c.bottom + size}
		c.Add(displaylist.NewTextLine(c.face, line, position, anchor, size, colour))
		c.bottom += lineSpacing * size
	}
}

func (c *column) addDisplayList(s *displaylist.DisplayList) {
	c.AddTransformed(s.Shapes, displaylist.Transform{
		Scale: 1, Translation: displaylist.Point{X: c.centreX - s.Width/2, Y: c.bottom},
	})
	c.bottom += s.Height
}

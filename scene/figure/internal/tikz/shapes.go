package tikz

import (
	"fmt"
	"image/color"
	"strings"

	"grid3d/scene"
	"grid3d/scene/figure/internal/textfmt"
	"grid3d/scene/figure/internal/vector"
	"grid3d/scene/internal/displaylist"
)

var tubeStyles = map[scene.ItemKind]string{scene.EdgeItem: "edge tube", scene.RodItem: "rod tube"}

func (pic *pictureBuilder) drawShape(shape displaylist.Shape) {
	switch shape := shape.(type) {
	case displaylist.Disc:
		pic.drawDisc(shape)
	case displaylist.Ring:
		pic.addCommand(`\draw[%s, %s] %s circle[radius=%s];`,
			pic.defineStyle("ring", "line width=%s", shape.Width, 0.05), pic.defineColour(shape.Colour),
			pic.formatPoint(shape.Centre), pic.formatLength(shape.Radius))
	case displaylist.Stroke:
		pic.addCommand(`\draw[%s, %s]%s;`,
			pic.defineStyle("thin line", "line width=%s", shape.Width, 0.05), pic.defineColour(shape.Colour),
			pic.path.FormatPolyline(shape.Points))
	case displaylist.Polygon:
		pic.addCommand(`\fill[%s]%s;`, pic.formatPaint(shape.Colour), pic.path.FormatPolygons(shape.Corners))
	case displaylist.Tube:
		if shape.Item.Kind == scene.VertexItem {
			pic.drawBoxSide(shape)
		} else {
			pic.drawTube(shape)
		}
	default:
		textLine, _ := displaylist.AsTextLine(shape)
		pic.drawTextLine(textLine)
	}
}

// formatPaint returns the name of the colour c, followed by its opacity if it is translucent.
func (pic *pictureBuilder) formatPaint(c color.NRGBA) string {
	if c.A < 255 {
		return pic.defineColour(c) + ", opacity=" + textfmt.Opacity(c)
	}
	return pic.defineColour(c)
}

func (pic *pictureBuilder) drawDisc(disc displaylist.Disc) {
	nodeStyle, position := "dot", pic.formatPoint(disc.Centre)
	if disc.Shaded {
		nodeStyle, pic.memoryCost = "ball", pic.memoryCost+2
	}
	if disc.Item.Kind != scene.VertexItem {
		pic.addCommand(`\node[%s={%s}{%s}] at %s {};`, nodeStyle, pic.defineColour(disc.Colour),
			pic.formatLength(2*disc.Radius), position)
		return
	}
	// The style has one size; perspective is applied as a scale option.
	style := pic.defineStyle("vertex", nodeStyle+"={#1}{%s}", 2*disc.Radius, 10)
	options := style + "=" + pic.defineColour(disc.Colour)
	if scale := textfmt.Decimal(2*disc.Radius/pic.styleSizes[style], 2); scale != "1" {
		options += ", scale=" + scale
	}
	pic.addCommand(`\node[%s] at (v%d) {};`, options, disc.Item.Index)
}

// drawBoxSide draws filled outlines for a side of a box vertex, which is too thick for perpendicular cuts.
func (pic *pictureBuilder) drawBoxSide(tube displaylist.Tube) {
	for _, band := range tube.BuildBands(3) {
		if band.Outlines != nil {
			pic.addCommand(`\fill[%s]%s;`, pic.defineColour(band.Colour), pic.path.FormatPolygons(band.Outlines...))
		}
	}
}

// drawTube uses perpendicular cuts and a constant width, so that a tube is a plain line between named coordinates.
func (pic *pictureBuilder) drawTube(tube displaylist.Tube) {
	definition, tolerance := "tube={#1}{%s}", 0.3
	if tube.Flat {
		definition, tolerance = "draw=#1, line width=%s, line cap=butt", 0.05
	} else if pic.hasEdgeWidths {
		tolerance = 0.05
	}
	style := pic.defineStyle(tubeStyles[tube.Item.Kind], definition, tube.FromRadius+tube.ToRadius, tolerance)
	from, to := pic.ensureCoordinate(tube.From), pic.ensureCoordinate(tube.To)
	formatPointAt := func(fraction float64) string {
		switch fraction {
		case 0:
			return "(" + from + ")"
		case 1:
			return "(" + to + ")"
		}
		return fmt.Sprintf("(along cs:%s/%s/%s)", from, to, textfmt.Decimal(fraction, 3))
	}
	var segments []string
	for _, part := range tube.Parts {
		if part.From < part.To {
			segments = append(segments, formatPointAt(part.From)+" -- "+formatPointAt(part.To))
		}
	}
	if segments == nil {
		return
	}
	for end, isVisible := range [2]bool{tube.Parts[0].From == 0, tube.Parts[len(tube.Parts)-1].To == 1} {
		if isVisible && tube.Rounded[end] && tube.Item.Kind != scene.RodItem {
			pic.addCommand(`\draw[%s=%s, round end] %s -- %[3]s;`, style, pic.defineColour(tube.Colour),
				formatPointAt(float64(end)))
		}
	}
	pic.addCommand(`\draw[%s=%s] %s;`, style, pic.formatPaint(tube.Colour), strings.Join(segments, "\n    "))
}

func (pic *pictureBuilder) drawTextLine(textLine displaylist.TextLine) {
	line, ok := FormatTextLine(textLine)
	if !ok {
		pic.drawTextOutlines(textLine)
		return
	}
	// A 9-point font is written as TeX's 9pt, a size that documents have, although TeX's point is slightly smaller.
	first, anchor := textLine.Runs[0], [...]string{"base west", "base", "base east"}[int(2*textLine.Anchor)]
	style := pic.defineStyle("words", "name text=%s", first.Size*vector.PointsPerInch/texPointsPerInch, 0.01)
	pic.addCommand(`\node[%s, text=%s, anchor=%s] at %s {%s};`,
		style, pic.defineColour(first.Colour), anchor, pic.formatPoint(textLine.AnchorPoint()), line)
}

// FormatTextLine returns textLine escaped so that pdflatex typesets it and executes none of it. ok is false if pdflatex
// lacks a character.
func FormatTextLine(textLine displaylist.TextLine) (line string, ok bool) {
	if textLine.Formula != nil {
		line, ok = formatFormula(textLine.Formula)
		return "$" + line + "$", ok
	}
	for i, run := range textLine.Runs {
		tex, ok := escapeText(run.Text)
		if !ok {
			return "", false
		}
		if i%2 == 1 {
			tex = `\textsubscript{` + tex + "}"
		}
		line += tex
	}
	return line, true
}

func (pic *pictureBuilder) drawTextOutlines(textLine displaylist.TextLine) {
	for _, run := range textLine.Runs {
		pic.addCommand("%% In outline, as pdflatex lacks a character: %s\n  \\fill[%s]\n%s  ;",
			run.Text, pic.defineColour(run.Colour), pic.path.FormatTextOutline(run))
	}
}

// Package svg writes a figure as SVG, with labels as text elements.
package svg

import (
	"context"
	"fmt"
	"html"
	"image/color"
	"io"
	"math"

	"grid3d/internal/typeface"
	"grid3d/scene"
	"grid3d/scene/figure/internal/layout"
	"grid3d/scene/figure/internal/textfmt"
	"grid3d/scene/figure/internal/vector"
	"grid3d/scene/internal/displaylist"
)

const (
	sansFonts  = "Go, Helvetica, Arial, 'Liberation Sans', sans-serif"
	serifFonts = "'Times New Roman', 'Liberation Serif', Times, serif"
)

var cssClasses = map[scene.ItemKind]string{scene.VertexItem: "vertex", scene.EdgeItem: "edge", scene.RodItem: "rod"}

// writer ignores write errors, as the underlying buffer records them and reports them when flushed.
type writer struct {
	w        io.Writer
	page     *displaylist.DisplayList
	decimals int
	path     vector.PathSyntax
}

// Write writes the figure, cropped to its content.
func Write(ctx context.Context, w io.Writer, job layout.Job) error {
	page, err := job.LayOutPage(ctx, layout.CropWithFontMargin)
	if err != nil {
		return err
	}
	fmt.Fprintln(w, `<?xml version="1.0" encoding="UTF-8"?>`)
	return WriteElement(ctx, w, page, job)
}

// WriteElement writes page as an svg element, with the title, font and background of job.
func WriteElement(ctx context.Context, w io.Writer, page *displaylist.DisplayList, job layout.Job) error {
	// Coordinates have a precision of at least 1/10,000 of the page size.
	s := writer{w: w, page: page, decimals: 5 - int(math.Log10(max(page.Width, page.Height)))}
	s.path = vector.PathSyntax{
		FormatPoint: func(p displaylist.Point) string { return s.formatNumber(p.X) + " " + s.formatNumber(p.Y) },
		Move:        "M%s", Line: "L%s", Close: "Z",
	}
	fmt.Fprintf(w, `<svg xmlns="http://www.w3.org/2000/svg" width="%s" height="%s" viewBox="0 0 %g %g"`,
		s.formatPageLength(page.Width), s.formatPageLength(page.Height), page.Width, page.Height)
	fonts := sansFonts
	if job.Scene.Figure.Serif {
		fonts = serifFonts
	}
	fmt.Fprintf(w, ` font-family="%s" stroke-linecap="round" stroke-linejoin="round">`+"\n", fonts)
	if job.Title != "" {
		fmt.Fprintf(w, "<title>%s</title>\n", html.EscapeString(typeface.Sanitise(job.Title)))
	}
	s.writeGradients()
	if !job.Transparent {
		fmt.Fprintf(w, `<rect width="%g" height="%g" %s/>`+"\n", page.Width, page.Height,
			formatPaint("fill", job.Background()))
	}
	err := vector.ForEachShape(ctx, page, job.ReportProgress, s.writeShape)
	fmt.Fprintln(w, "</svg>")
	return err
}

func (s writer) formatNumber(x float64) string { return textfmt.Decimal(x, s.decimals) }

// formatPageLength returns a width or height attribute: in pixels, or in mm if the page has a print size.
func (s writer) formatPageLength(pixels float64) string {
	const millimetresPerInch = 25.4
	if s.page.PixelSize == 0 {
		return fmt.Sprint(pixels)
	}
	return textfmt.Decimal(pixels*s.page.PixelSize/vector.PointsPerInch*millimetresPerInch, 3) + "mm"
}

func formatPaint(attribute string, c color.NRGBA) string {
	attributes := fmt.Sprintf(`%s="#%s"`, attribute, textfmt.Hex(c))
	if c.A < 255 {
		attributes += fmt.Sprintf(` %s-opacity="%s"`, attribute, textfmt.Opacity(c))
	}
	return attributes
}

func formatClass(item scene.Item) string {
	if class, ok := cssClasses[item.Kind]; ok {
		return fmt.Sprintf(` class="%s"`, class)
	}
	return ""
}

// writeGradients defines a radial gradient for each sphere colour.
func (s writer) writeGradients() {
	fmt.Fprintln(s.w, "<defs>")
	defined := map[color.NRGBA]bool{}
	for _, shape := range s.page.Shapes {
		disc, ok := shape.(displaylist.Disc)
		if !ok || !disc.Shaded || defined[disc.Colour] {
			continue
		}
		defined[disc.Colour] = true
		shades := displaylist.NewBallGradient(disc.Colour)
		fmt.Fprintf(s.w, `<radialGradient id="ball%s" cx="%.2f" cy="%.2f" r="%.2f">`,
			textfmt.Hex(disc.Colour), (1+displaylist.HighlightOffset.X)/2, (1+displaylist.HighlightOffset.Y)/2,
			displaylist.GradientRadius/2)
		for _, offset := range []float64{0, displaylist.BodyStop, 1} {
			fmt.Fprintf(s.w, `<stop offset="%g" stop-color="#%s"/>`, offset, textfmt.Hex(shades.At(offset)))
		}
		fmt.Fprintln(s.w, "</radialGradient>")
	}
	fmt.Fprintln(s.w, "</defs>")
}

func (s writer) formatCircle(centre displaylist.Point, radius float64) string {
	return fmt.Sprintf(`cx="%s" cy="%s" r="%s"`, s.formatNumber(centre.X), s.formatNumber(centre.Y),
		s.formatNumber(radius))
}

func (s writer) formatStroke(colour color.NRGBA, width float64) string {
	return fmt.Sprintf(`fill="none" %s stroke-width="%s"`, formatPaint("stroke", colour), s.formatNumber(width))
}

func (s writer) writeShape(shape displaylist.Shape) {
	switch shape := shape.(type) {
	case displaylist.Disc:
		fill := formatPaint("fill", shape.Colour)
		if shape.Shaded {
			fill = fmt.Sprintf(`fill="url(#ball%s)"`, textfmt.Hex(shape.Colour))
		}
		fmt.Fprintf(s.w, "<circle%s %s %s/>", formatClass(shape.Item), s.formatCircle(shape.Centre, shape.Radius), fill)
	case displaylist.Ring:
		fmt.Fprintf(s.w, "<circle %s %s/>", s.formatCircle(shape.Centre, shape.Radius),
			s.formatStroke(shape.Colour, shape.Width))
	case displaylist.Stroke:
		fmt.Fprintf(s.w, `<path d="%s" %s/>`, s.path.FormatPolyline(shape.Points),
			s.formatStroke(shape.Colour, shape.Width))
	case displaylist.Polygon:
		fmt.Fprintf(s.w, `<path d="%s" %s/>`, s.path.FormatPolygons(shape.Corners), formatPaint("fill", shape.Colour))
	case displaylist.Tube:
		fmt.Fprintf(s.w, "<g%s>", formatClass(shape.Item))
		for _, band := range vector.ShadeTube(shape, s.page) {
			fmt.Fprintf(s.w, `<path d="%s" %s/>`, s.path.FormatPolygons(band.Outlines...),
				formatPaint("fill", band.Colour))
		}
		fmt.Fprint(s.w, "</g>")
	default:
		textLine, _ := displaylist.AsTextLine(shape)
		s.writeTextLine(textLine)
	}
	fmt.Fprintln(s.w)
}

// writeFormula positions each run absolutely, since a subscript and a superscript may have the same x.
func (s writer) writeFormula(runs []displaylist.Text) {
	fmt.Fprintf(s.w, `<text font-size="%s" %s xml:space="preserve">`,
		s.formatNumber(runs[0].Size), formatPaint("fill", runs[0].Colour))
	for _, run := range runs {
		face, text := run.Face.ResolveItalic(run.Text)
		fmt.Fprintf(s.w, `<tspan x="%s" y="%s" font-size="%s"`,
			s.formatNumber(run.Origin.X), s.formatNumber(run.Origin.Y), s.formatNumber(run.Size))
		if face == typeface.Italic {
			fmt.Fprintf(s.w, ` font-family="%s" font-style="italic"`, serifFonts)
		}
		fmt.Fprintf(s.w, ">%s</tspan>", html.EscapeString(text))
	}
	fmt.Fprint(s.w, "</text>")
}

func (s writer) writeTextLine(textLine displaylist.TextLine) {
	if textLine.Formula != nil {
		s.writeFormula(textLine.Runs)
		return
	}
	first := textLine.Runs[0]
	position := textLine.AnchorPoint()
	anchor := [...]string{"start", "middle", "end"}[int(2*textLine.Anchor)]
	fmt.Fprintf(s.w, `<text x="%s" y="%s" font-size="%s" text-anchor="%s" %s xml:space="preserve">%s`,
		s.formatNumber(position.X), s.formatNumber(position.Y), s.formatNumber(first.Size), anchor,
		formatPaint("fill", first.Colour), html.EscapeString(first.Text))
	for i, run := range textLine.Runs[1:] {
		fmt.Fprintf(s.w, `<tspan dy="%s" font-size="%s">%s</tspan>`,
			s.formatNumber(run.Origin.Y-textLine.Runs[i].Origin.Y), s.formatNumber(run.Size),
			html.EscapeString(run.Text))
	}
	fmt.Fprint(s.w, "</text>")
}

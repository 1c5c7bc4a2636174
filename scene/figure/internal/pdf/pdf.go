// Package pdf writes a figure or a lesson as PDF, with its font embedded.
package pdf

import (
	"context"
	"fmt"
	"image/color"
	"io"
	"strings"
	"time"
	"unicode/utf16"

	"codeberg.org/go-pdf/fpdf"
	"gonum.org/v1/gonum/spatial/r2"

	"grid3d/internal/typeface"
	"grid3d/scene/figure/internal/layout"
	"grid3d/scene/figure/internal/textfmt"
	"grid3d/scene/figure/internal/vector"
	"grid3d/scene/internal/displaylist"
)

const (
	// Coordinates are multiplied by coordinateScale and scaled back by the CTM, as fpdf rounds them to two decimals.
	coordinateScale = 8
	maxPageSide     = 14400 // in points
	// bezierKappa is the control point distance of a cubic Bézier quarter circle, in radii.
	bezierKappa = 0.5523
)

// writer uses fpdf for the file structure, fonts and resources, and writes path operators directly.
type writer struct {
	*fpdf.Fpdf
	path         vector.PathSyntax
	shadingIndex map[color.NRGBA]int             // per sphere colour, the index of the first of its two shadings
	usedRunes    map[typeface.Face]map[rune]bool // has a key for each embedded face
	contentSize  int                             // the bytes passed to writeRaw
}

// Write writes the figure as one page, cropped to its content.
func Write(ctx context.Context, w io.Writer, job layout.Job) error {
	page, err := job.LayOutPage(ctx, layout.CropTight)
	if err != nil {
		return err
	}
	pdf := newWriter()
	if err := pdf.addPage(ctx, page, job); err != nil {
		return err
	}
	return pdf.writeFile(ctx, w)
}

func newWriter() *writer {
	pdf := &writer{Fpdf: fpdf.NewCustom(&fpdf.InitType{UnitStr: "pt"}), shadingIndex: map[color.NRGBA]int{}}
	// fpdf always writes dates, by default the current time, which would make the output nondeterministic.
	pdf.SetCreationDate(time.Unix(0, 0).UTC())
	pdf.SetModificationDate(time.Unix(0, 0).UTC())
	pdf.SetCatalogSort(true)
	pdf.SetCreator("grid3d", false)
	pdf.usedRunes = map[typeface.Face]map[rune]bool{}
	return pdf
}

func (pdf *writer) writeRaw(format string, values ...any) {
	text := fmt.Sprintf(format, values...)
	pdf.RawWriteStr(text)
	pdf.contentSize += len(text)
}

func (pdf *writer) addPage(ctx context.Context, pixelPage *displaylist.DisplayList, job layout.Job) error {
	scale := vector.PaperScale(job.Options, pixelPage, maxPageSide)
	size := fpdf.SizeType{Wd: scale * pixelPage.Width, Ht: scale * pixelPage.Height}
	pdf.AddPageFormat("P", size)
	if !job.Transparent {
		pdf.writeRaw("%s rg 0 0 %.2f %.2f re f", textfmt.RGB(job.Background()), size.Wd, size.Ht)
	}
	if title := replaceMissingGlyphs(typeface.Sans, typeface.Sanitise(job.Title)); title != "" {
		pdf.selectFont(typeface.Sans, 10) // fpdf encodes a bookmark according to the current font
		pdf.Bookmark(title, 0, 0)
	}
	page := &displaylist.DisplayList{Width: coordinateScale * size.Wd, Height: coordinateScale * size.Ht}
	page.AddTransformed(pixelPage.Shapes, displaylist.Transform{Scale: coordinateScale * scale})
	pdf.path = vector.PathSyntax{
		FormatPoint: func(p displaylist.Point) string {
			return textfmt.Decimal(p.X, 2) + " " + textfmt.Decimal(size.Ht-p.Y, 2)
		},
		Move: "%s m ", Line: "%s l ", Curve: "%s %s %s c ", Close: "h ",
	}
	// Scale about the top left corner, which is fpdf's origin.
	pdf.writeRaw("q %g 0 0 %[1]g 0 %.4f cm 1 J 1 j", 1.0/coordinateScale, size.Ht*(1-1.0/coordinateScale))
	err := vector.ForEachShape(ctx, page, job.ReportProgress, func(shape displaylist.Shape) {
		pdf.drawShape(shape, page)
	})
	pdf.writeRaw("Q")
	return err
}

func (pdf *writer) fillPath(path string, colour color.NRGBA) {
	if path == "" {
		return
	}
	if colour.A < 255 {
		pdf.SetAlpha(float64(colour.A)/255, "Normal")
		defer pdf.SetAlpha(1, "Normal")
	}
	pdf.writeRaw("%s rg %sf", textfmt.RGB(colour), path)
}

func (pdf *writer) strokePath(path string, colour color.NRGBA, width float64) {
	pdf.writeRaw("%s RG %s w %sS", textfmt.RGB(colour), textfmt.Decimal(width, 2), path)
}

func (pdf *writer) drawShape(shape displaylist.Shape, page *displaylist.DisplayList) {
	switch shape := shape.(type) {
	case displaylist.Disc:
		if shape.Shaded {
			pdf.drawSphere(shape)
		} else {
			pdf.fillPath(pdf.formatCircle(shape.Centre, shape.Radius), shape.Colour)
		}
	case displaylist.Ring:
		pdf.strokePath(pdf.formatCircle(shape.Centre, shape.Radius), shape.Colour, shape.Width)
	case displaylist.Stroke:
		pdf.strokePath(pdf.path.FormatPolyline(shape.Points), shape.Colour, shape.Width)
	case displaylist.Polygon:
		pdf.fillPath(pdf.path.FormatPolygons(shape.Corners), shape.Colour)
	case displaylist.Tube:
		for _, band := range vector.ShadeTube(shape, page) {
			pdf.fillPath(pdf.path.FormatPolygons(band.Outlines...), band.Colour)
		}
	case displaylist.Text:
		pdf.drawText(shape)
	case displaylist.TextLine:
		for _, run := range shape.Runs {
			pdf.drawText(run)
		}
	}
}

func (pdf *writer) formatCircle(centre displaylist.Point, radius float64) string {
	formatControlPoint := func(a, b displaylist.Point) string {
		return pdf.path.FormatPoint(r2.Add(centre, r2.Add(a, r2.Scale(bezierKappa, b))))
	}
	from := displaylist.Point{X: radius}
	path := fmt.Sprintf(pdf.path.Move, formatControlPoint(from, displaylist.Point{}))
	for range 4 {
		to := displaylist.Perpendicular(from)
		path += fmt.Sprintf(pdf.path.Curve, formatControlPoint(from, to), formatControlPoint(to, from),
			formatControlPoint(to, displaylist.Point{}))
		from = to
	}
	return path + pdf.path.Close
}

// drawSphere paints two radial shadings, as fpdf's have only two colour stops. The flat disc under them smooths the
// outline in viewers that do not antialias clip paths.
func (pdf *writer) drawSphere(disc displaylist.Disc) {
	shades := displaylist.NewBallGradient(disc.Colour)
	highlight := r2.Add(disc.Centre, r2.Scale(disc.Radius, displaylist.HighlightOffset))
	first, exists := pdf.shadingIndex[disc.Colour]
	if !exists {
		// fpdf numbers shadings from 1 and defines one only by painting it, so paint these under an empty clip.
		first = 1 + 2*len(pdf.shadingIndex)
		pdf.shadingIndex[disc.Colour] = first
		pdf.writeRaw("q 0 0 0 0 re W n")
		for _, stops := range [][2]color.NRGBA{{shades.Extrapolated, shades.Shadow}, {shades.Highlight, shades.Body}} {
			a, b := stops[0], stops[1]
			pdf.RadialGradient(-2, -2, 1, 1, int(a.R), int(a.G), int(a.B), int(b.R), int(b.G), int(b.B), 0, 0, 0, 0, 1)
		}
		pdf.writeRaw("Q")
	}
	pdf.fillPath(pdf.formatCircle(disc.Centre, disc.Radius), shades.At(0.85))
	gradientRadius := displaylist.GradientRadius * disc.Radius
	paintShading := func(clip string, radius float64, shading int) {
		pdf.writeRaw("q %sW n %s 0 0 %[2]s %s cm /Sh%d sh Q",
			clip, textfmt.Decimal(radius, 3), pdf.path.FormatPoint(highlight), shading)
	}
	pdf.writeRaw("q %sW n", pdf.formatCircle(disc.Centre, 0.985*disc.Radius))
	paintShading(pdf.formatCircle(highlight, gradientRadius), gradientRadius, first)
	paintShading(pdf.formatCircle(highlight, displaylist.BodyStop*gradientRadius),
		displaylist.BodyStop*gradientRadius, first+1)
	pdf.writeRaw("Q")
}

// WriteLesson writes one page for each step.
func WriteLesson(ctx context.Context, w io.Writer, steps []layout.Figure, options layout.Options) error {
	pdf := newWriter()
	addPage := func(page *displaylist.DisplayList, job layout.Job) error { return pdf.addPage(ctx, page, job) }
	if err := layout.ForEachLessonPage(ctx, steps, options, addPage); err != nil {
		return err
	}
	return pdf.writeFile(ctx, w)
}

// replaceMissingGlyphs replaces each character of text that face lacks with a question mark.
func replaceMissingGlyphs(face typeface.Face, text string) string {
	return strings.Map(func(r rune) rune {
		if face.HasGlyph(r) {
			return r
		}
		return '?'
	}, text)
}

// drawText writes text with an embedded font if that covers it and it needs no shaping. Other text is drawn as outlines
// over invisible placeholders with ActualText, so that it can still be searched and copied. The placeholders are in
// visual order, as PDF readers expect for right-to-left text too.
func (pdf *writer) drawText(text displaylist.Text) {
	face, plain := text.Face.ResolveItalic(text.Text)
	pdf.selectFont(face, text.Size)
	pdf.writeRaw("%s rg", textfmt.RGB(text.Colour))
	if replaceMissingGlyphs(face, plain) == plain && !typeface.NeedsShaping(plain) {
		pdf.showText(face, text.Origin.X, text.Origin.Y, plain)
		return
	}
	pdf.writeRaw("3 Tr")
	for _, cluster := range face.Clusters(plain) {
		placeholder := strings.Repeat("?", len([]rune(cluster.Text)))
		characters := strings.Trim(fmt.Sprintf("%04X", utf16.Encode([]rune(cluster.Text))), "[]")
		horizontalScale := textfmt.Decimal(max(1, 100*cluster.Width/face.Width(placeholder, 1)), 1)
		pdf.writeRaw("/Span <</ActualText <FEFF%s>>> BDC %s Tz", characters, horizontalScale)
		pdf.showText(face, text.Origin.X+cluster.X*text.Size, text.Origin.Y, placeholder)
		pdf.writeRaw("EMC")
	}
	pdf.writeRaw("0 Tr 100 Tz")
	pdf.fillPath(pdf.path.FormatTextOutline(text), text.Colour)
}

// Package ipe writes a figure as a document of the Ipe drawing editor, with editable paths and text.
package ipe

import (
	"context"
	_ "embed" // for the template
	"fmt"
	"image/color"
	"io"
	"slices"
	"strings"

	"grid3d/internal/rgb"
	"grid3d/scene"
	"grid3d/scene/figure/internal/layout"
	"grid3d/scene/figure/internal/textfmt"
	"grid3d/scene/figure/internal/tikz"
	"grid3d/scene/figure/internal/vector"
	"grid3d/scene/internal/displaylist"
)

const maxPageSide = 14400 // in points; the PDF limit

//go:embed ipe.tmpl
var documentTemplate string

// document collects the sections of the template.
type document struct {
	Definitions []string // of the style sheet
	Layers      []layer  // the layers in use
	Objects     []string // from back to front, regardless of layer

	page    *displaylist.DisplayList
	scale   float64 // points per pixel
	path    vector.PathSyntax
	defined map[string]bool
}

// Write writes the figure on a page cropped to its content.
func Write(ctx context.Context, w io.Writer, job layout.Job) error {
	page, err := tikz.LayOutPage(ctx, job, maxPageSide)
	if err != nil {
		return err
	}
	d := &document{
		page: page, scale: vector.PaperScale(job.Options, page, maxPageSide),
		defined: map[string]bool{},
	}
	d.path = vector.PathSyntax{
		FormatPoint: d.formatPoint, Move: "%s m\n", Line: "%s l\n", Curve: "%s %s %s c\n", Close: "h\n",
	}
	// Omit a white background, so that the figure is transparent in a document.
	if colour := job.Background(); colour.A != 0 && colour != rgb.FromHex(0xffffff) {
		corners := []displaylist.Point{{}, {X: page.Width}, {X: page.Width, Y: page.Height}, {Y: page.Height}}
		d.addObjects(backgroundLayer, d.formatFill(colour, d.path.FormatPolygons(corners)))
	}
	assignments := assignLayers(page.Shapes, job.Scene.Theme)
	var group []string
	err = vector.ForEachShape(ctx, page, job.ReportProgress, func(shape displaylist.Shape) {
		group = append(group, d.formatShape(shape)...)
		if len(assignments) == 1 || !assignments[1].groupWithPrev {
			d.addObjects(assignments[0].layer, group...)
			group = nil
		}
		assignments = assignments[1:]
	})
	if err != nil {
		return err
	}
	d.Layers = slices.DeleteFunc(slices.Clone(allLayers), func(l layer) bool {
		return l != edgesLayer && !slices.Contains(d.Layers, l) // a page needs at least one layer
	})
	return textfmt.ExpandTemplate(w, documentTemplate, map[string]string{
		"face":        textfmt.If(!job.Scene.Figure.Serif, `\renewcommand{\familydefault}{\sfdefault}`),
		"paper":       d.formatPoint(displaylist.Point{X: page.Width}),
		"definitions": textfmt.WrapEach("", d.Definitions, "\n"),
		"layers":      textfmt.WrapEach(`<layer name="`, d.Layers, "\"/>\n"),
		"visible":     strings.TrimSpace(textfmt.WrapEach(" ", d.Layers, "")),
		"objects":     textfmt.WrapEach("", d.Objects, "\n"),
	})
}

// addObjects appends objects to the layer target, as a group if there are several.
func (d *document) addObjects(target layer, objects ...string) {
	if len(objects) == 0 {
		return
	}
	if len(objects) > 1 {
		objects[0] = "<group >\n" + strings.Join(objects, "\n") + "\n</group>"
	}
	if !slices.Contains(d.Layers, target) {
		d.Layers = append(d.Layers, target)
	}
	d.Objects = append(d.Objects, strings.Replace(objects[0], " ", fmt.Sprintf(` layer="%s" `, target), 1))
}

func (d *document) formatLength(pixels float64) string { return textfmt.Decimal(pixels*d.scale, 3) }

func (d *document) formatPoint(p displaylist.Point) string {
	return d.formatLength(p.X) + " " + d.formatLength(d.page.Height-p.Y)
}

// formatPaint returns the attributes for c as a stroke or fill. Ipe accepts an opacity only as a style sheet name.
func (d *document) formatPaint(attribute string, c color.NRGBA) string {
	attributes := fmt.Sprintf(`%s="%s"`, attribute, textfmt.RGB(c))
	if c.A == 255 {
		return attributes
	}
	name := "opacity " + textfmt.Opacity(c)
	d.define(name, fmt.Sprintf(`<opacity name="%s" value="%s"/>`, name, textfmt.Opacity(c)))
	return fmt.Sprintf(`%s opacity="%s"`, attributes, name)
}

// defineGradient defines the gradient of a unit sphere at the origin with the given colour, and returns its name.
func (d *document) defineGradient(colour color.NRGBA) string {
	name, shades := "ball "+textfmt.Hex(colour), displaylist.NewBallGradient(colour)
	definition := fmt.Sprintf(
		`<gradient name="%s" type="radial" extend="yes" coords="%[2]g %[3]g 0 %[2]g %[3]g %[4]g">`,
		name, displaylist.HighlightOffset.X, -displaylist.HighlightOffset.Y, displaylist.GradientRadius)
	for _, offset := range []float64{0, displaylist.BodyStop, 1} {
		definition += fmt.Sprintf(`<stop offset="%g" color="%s"/>`, offset, textfmt.RGB(shades.At(offset)))
	}
	d.define(name, definition+"</gradient>")
	return name
}

func (d *document) define(name, definition string) {
	if !d.defined[name] {
		d.defined[name], d.Definitions = true, append(d.Definitions, definition)
	}
}

// The values of Ipe's cap attribute.
const buttCap, roundCap = 0, 1

var xmlEscaper = strings.NewReplacer("&", "&amp;", "<", "&lt;", ">", "&gt;")

func (d *document) formatShape(shape displaylist.Shape) []string {
	switch shape := shape.(type) {
	case displaylist.Disc:
		return []string{d.formatDisc(shape)}
	case displaylist.Ring:
		return []string{d.formatStroke(shape.Colour, shape.Width, roundCap, d.formatCircle(shape.Centre, shape.Radius))}
	case displaylist.Stroke:
		return []string{d.formatStroke(shape.Colour, shape.Width, roundCap, d.path.FormatPolyline(shape.Points))}
	case displaylist.Polygon:
		return []string{d.formatFill(shape.Colour, d.path.FormatPolygons(shape.Corners))}
	case displaylist.Tube:
		if shape.Item.Kind == scene.VertexItem {
			return d.formatBoxSide(shape)
		}
		return d.formatTube(shape)
	default:
		textLine, _ := displaylist.AsTextLine(shape)
		return d.formatTextLine(textLine)
	}
}

func (d *document) formatFill(colour color.NRGBA, path string) string {
	return fmt.Sprintf("<path %s fillrule=\"wind\">\n%s</path>", d.formatPaint("fill", colour), path)
}

func (d *document) formatStroke(colour color.NRGBA, width float64, lineCap int, path string) string {
	return fmt.Sprintf("<path %s pen=\"%s\" cap=\"%d\">\n%s</path>",
		d.formatPaint("stroke", colour), d.formatLength(width), lineCap, path)
}

func (d *document) formatCircle(centre displaylist.Point, radius float64) string {
	return fmt.Sprintf("%s 0 0 %[1]s %s e\n", d.formatLength(radius), d.formatPoint(centre))
}

func (d *document) formatDisc(disc displaylist.Disc) string {
	if !disc.Shaded {
		return d.formatFill(disc.Colour, d.formatCircle(disc.Centre, disc.Radius))
	}
	// A gradient is transformed by the matrix of its path.
	return fmt.Sprintf("<path matrix=\"%s 0 0 %[1]s %s\" %s gradient=\"%s\">\n1 0 0 1 0 0 e\n</path>",
		d.formatLength(disc.Radius), d.formatPoint(disc.Centre), d.formatPaint("fill", disc.Colour),
		d.defineGradient(disc.Colour))
}

// formatBoxSide returns filled outlines for a side of a box vertex, which is too thick for perpendicular cuts.
func (d *document) formatBoxSide(tube displaylist.Tube) (objects []string) {
	for _, band := range vector.ShadeTube(tube, d.page) {
		if band.Outlines != nil {
			objects = append(objects, d.formatFill(band.Colour, d.path.FormatPolygons(band.Outlines...)))
		}
	}
	return objects
}

// formatTube returns an edge or rod as one stroked path with gaps where it is hidden, and a disc on each free end.
func (d *document) formatTube(tube displaylist.Tube) []string {
	var path strings.Builder
	for _, part := range tube.Parts {
		if part.From < part.To {
			from, to := displaylist.Lerp(tube.From, tube.To, part.From), displaylist.Lerp(tube.From, tube.To,
				part.To)
			path.WriteString(d.path.FormatPolyline([]displaylist.Point{from, to}))
		}
	}
	if path.Len() == 0 {
		return nil
	}
	width := tube.FromRadius + tube.ToRadius
	objects := []string{d.formatStroke(tube.Colour, width, buttCap, path.String())}
	for end, isVisible := range [2]bool{tube.Parts[0].From == 0, tube.Parts[len(tube.Parts)-1].To == 1} {
		if isVisible && tube.Rounded[end] && tube.Item.Kind == scene.EdgeItem {
			objects = append(objects,
				d.formatFill(tube.Colour, d.formatCircle([2]displaylist.Point{tube.From, tube.To}[end], width/2)))
		}
	}
	return objects
}

// formatTextLine returns a text object for pdflatex, or glyph outlines if pdflatex lacks a character.
func (d *document) formatTextLine(textLine displaylist.TextLine) []string {
	first := textLine.Runs[0]
	if tex, ok := tikz.FormatTextLine(textLine); ok {
		const label = `type="label" transformations="translations" valign="baseline"`
		return []string{fmt.Sprintf(`<text %s pos="%s" %s size="%s" halign="%s">%s</text>`, label,
			d.formatPoint(textLine.AnchorPoint()), d.formatPaint("stroke", first.Colour),
			textfmt.Decimal(first.Size*d.scale, 2),
			[...]string{"left", "center", "right"}[int(2*textLine.Anchor)], xmlEscaper.Replace(tex))}
	}
	var outlines string
	for _, run := range textLine.Runs {
		outlines += d.path.FormatTextOutline(run)
	}
	if outlines == "" {
		return nil
	}
	return []string{d.formatFill(first.Colour, outlines)}
}

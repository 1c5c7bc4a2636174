// Package tikz writes a figure as a TikZ picture, which compiles standalone or with \input in a document.
package tikz

import (
	"context"
	_ "embed" // for the template
	"errors"
	"fmt"
	"image/color"
	"io"
	"slices"
	"strings"

	"grid3d/internal/rgb"
	"grid3d/scene"
	"grid3d/scene/figure/internal/layout"
	"grid3d/scene/figure/internal/textfmt"
	"grid3d/scene/figure/internal/vector"
	"grid3d/scene/internal/displaylist"
	"grid3d/scene/internal/screen"
)

const (
	texPointsPerInch = 72.27
	maxPageSide      = 5000 // in points; TeX's maximum dimension is 16,383
	// maxMemoryCost keeps a picture within pdflatex's default memory. The cost is 1 per path plus 1 per
	// charactersPerCostUnit characters.
	maxMemoryCost         = 10_000
	charactersPerCostUnit = 100
)

//go:embed tikz.tmpl
var pictureTemplate string

const serifDefinition = `
  % The document's own roman; for Computer Modern, its twin that comes in every size.
  \edef\gridserif{\rmdefault}\def\gridcmr{cmr}\ifx\gridserif\gridcmr\def\gridserif{lmr}\fi`

var errTooLargeForTeX = errors.New(
	"the number of paths and gaps exceeds TeX's memory limit; save a PDF and include that")

// pictureBuilder collects the sections of the template.
type pictureBuilder struct {
	Styles, Colours, Coordinates, Commands []string
	Serif                                  bool
	Frame                                  string // the bounding box, if it must be exact

	scale, height        float64 // points per pixel; page height in pixels
	path                 vector.PathSyntax
	colourNames          map[color.NRGBA]string
	coordinateNames      map[displaylist.Point]string
	styleSizes           map[string]float64 // per style name, in pixels
	hasEdgeWidths        bool               // the widths of edges encode values, so styles must not round them
	extraCoordinateCount int                // coordinates that are not vertices
	memoryCost           float64            // see maxMemoryCost
}

// Write writes the figure, or returns an error if it exceeds maxMemoryCost.
func Write(ctx context.Context, w io.Writer, job layout.Job) error {
	showsEntireScene := !job.Scene.Figure.AsOnScreen && !job.Scene.Figure.TrackLayout
	if showsEntireScene && screen.CountShapes(job.Scene.WithoutDashes()) > maxMemoryCost {
		return errTooLargeForTeX
	}
	page, err := LayOutPage(ctx, job, maxPageSide)
	if err != nil {
		return err
	}
	pic := &pictureBuilder{
		scale:       vector.PaperScale(job.Options, page, maxPageSide) * texPointsPerInch / vector.PointsPerInch,
		height:      page.Height,
		colourNames: map[color.NRGBA]string{}, coordinateNames: map[displaylist.Point]string{},
		styleSizes: map[string]float64{},
		hasEdgeWidths: slices.ContainsFunc(job.ListPanels(), func(p layout.Panel) bool {
			return p.Scene.HasEdgeWidths()
		}),
	}
	pic.path = vector.PathSyntax{
		FormatPoint: pic.formatPoint, Move: " %s", Line: " -- %s", Curve: " .. controls %s and %s .. %s",
		Close: " -- cycle",
	}
	pic.defineVertexCoordinates(page)
	// Omit a white background, so that the figure is transparent in a document.
	frame := fmt.Sprintf("(0,0) rectangle %s;", pic.formatPoint(displaylist.Point{X: page.Width}))
	pic.Serif = job.Scene.Figure.Serif
	if page.PixelSize > 0 || job.Scene.Figure.AsOnScreen {
		pic.Frame = frame
	}
	if background := job.Background(); background.A == 0 || background == rgb.FromHex(0xffffff) {
		pic.addCommand(`\path %s`, frame)
	} else {
		pic.addCommand(`\fill[%s] %s`, pic.defineColour(background), frame)
	}
	if err := vector.ForEachShape(ctx, page, job.ReportProgress, pic.drawShape); err != nil {
		return err
	}
	if pic.memoryCost > maxMemoryCost {
		return errTooLargeForTeX
	}
	const indent = "\n  "
	family := "lmss"
	if pic.Serif {
		family = `\gridserif`
	}
	return textfmt.ExpandTemplate(w, pictureTemplate, map[string]string{
		"family": family, "serif": textfmt.If(pic.Serif, serifDefinition),
		"styles": textfmt.WrapEach(indent, pic.Styles, ","), "colours": textfmt.WrapEach(indent, pic.Colours, ""),
		"coordinates": textfmt.WrapEach(indent, pic.Coordinates, ""),
		"commands":    textfmt.WrapEach(indent, pic.Commands, ""),
		"frame":       textfmt.If(pic.Frame != "", indent+`\pgfresetboundingbox \path `+pic.Frame),
	})
}

func (pic *pictureBuilder) addCommand(format string, values ...any) {
	command := fmt.Sprintf(format, values...)
	pic.Commands = append(pic.Commands, command)
	pic.memoryCost += 1 + float64(len(command))/charactersPerCostUnit
}

func (pic *pictureBuilder) formatLength(pixels float64) string {
	return textfmt.Decimal(pixels*pic.scale, 2) + "pt"
}

func (pic *pictureBuilder) formatPoint(p displaylist.Point) string {
	return "(" + textfmt.Decimal(p.X*pic.scale, 2) + "," + textfmt.Decimal((pic.height-p.Y)*pic.scale, 2) + ")"
}

func (pic *pictureBuilder) defineColour(c color.NRGBA) string {
	c.A = 255
	if _, exists := pic.colourNames[c]; !exists {
		pic.colourNames[c] = fmt.Sprintf("c%d", len(pic.colourNames))
		pic.Colours = append(pic.Colours, fmt.Sprintf(`\definecolor{%s}{HTML}{%s}`, pic.colourNames[c], textfmt.Hex(c)))
	}
	return pic.colourNames[c]
}

func (pic *pictureBuilder) defineCoordinate(name string, p displaylist.Point) {
	pic.coordinateNames[p] = name
	pic.Coordinates = append(pic.Coordinates, fmt.Sprintf(`\coordinate (%s) at %s;`, name, pic.formatPoint(p)))
}

func (pic *pictureBuilder) defineVertexCoordinates(page *displaylist.DisplayList) {
	var vertices []displaylist.Disc
	for _, shape := range page.Shapes {
		if disc, ok := shape.(displaylist.Disc); ok && disc.Item.Kind == scene.VertexItem {
			vertices = append(vertices, disc)
		}
	}
	slices.SortFunc(vertices, func(a, b displaylist.Disc) int { return int(a.Item.Index - b.Item.Index) })
	for _, v := range vertices {
		pic.defineCoordinate(fmt.Sprintf("v%d", v.Item.Index), v.Centre)
	}
}

func (pic *pictureBuilder) ensureCoordinate(p displaylist.Point) string {
	if _, exists := pic.coordinateNames[p]; !exists {
		pic.defineCoordinate(fmt.Sprintf("p%d", pic.extraCoordinateCount), p)
		pic.extraCoordinateCount++
	}
	return pic.coordinateNames[p]
}

// defineStyle returns the name of a style of the given kind whose size is within the relative tolerance of pixels. If
// there is none, it defines one from definition, a format string that takes the size.
func (pic *pictureBuilder) defineStyle(kind, definition string, pixels, tolerance float64) string {
	for i := 1; ; i++ {
		name := strings.TrimSuffix(fmt.Sprintf("%s %d", kind, i), " 1")
		size, exists := pic.styleSizes[name]
		if !exists {
			pic.styleSizes[name], size = pixels, pixels
			pic.Styles = append(pic.Styles, name+"/.style={"+fmt.Sprintf(definition, pic.formatLength(pixels))+"}")
		}
		if max(size, pixels) <= (1+tolerance)*min(size, pixels) {
			return name
		}
	}
}

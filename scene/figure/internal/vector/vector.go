// Package vector holds the code shared by the SVG, PDF, TikZ and Ipe writers: path syntax, tube shading and print
// scale.
package vector

import (
	"context"
	"fmt"
	"math"
	"strings"

	"grid3d/scene/figure/internal/layout"
	"grid3d/scene/internal/displaylist"
)

// ShadeTube splits tube into as many shading bands as are visible in print, from 1 to 4.
func ShadeTube(tube displaylist.Tube, page *displaylist.DisplayList) []displaylist.Band {
	const maxBands, bandsPerPage = 4, 1200
	bandCount := (tube.FromRadius + tube.ToRadius) / 2 / max(page.Width, page.Height) * bandsPerPage
	return tube.BuildBands(max(1, min(maxBands, int(math.Round(bandCount)))))
}

// ForEachShape calls visit for each shape of page and reports progress. It returns an error if ctx is cancelled.
func ForEachShape(
	ctx context.Context, page *displaylist.DisplayList, onProgress func(float64), visit func(displaylist.Shape),
) error {
	for i, shape := range page.Shapes {
		if i%4096 == 0 {
			if err := ctx.Err(); err != nil {
				return err
			}
			onProgress(float64(i) / float64(len(page.Shapes)))
		}
		visit(shape)
	}
	return nil
}

// PointsPerInch defines the point, the unit of PDF and PostScript.
const PointsPerInch = 72

// By default a printed figure fits a column 8.5 cm wide and 12 cm high. In points:
const (
	ColumnWidth  = 241
	columnHeight = 340
)

// Below minPaperSide points, lengths would round to 0.
const minPaperSide = 36

// PaperScale returns the print size of a pixel in points, limited so that no side of page exceeds maxSide.
func PaperScale(o layout.Options, page *displaylist.DisplayList, maxSide float64) float64 {
	if page.PixelSize > 0 {
		return page.PixelSize
	}
	if o.Width == 0 && o.Height == 0 && o.DPI == 0 {
		return min(ColumnWidth/page.Width, columnHeight/page.Height)
	}
	side := max(page.Width, page.Height)
	return max(minPaperSide/side, min(PointsPerInch/o.EffectiveDPI(), maxSide/side))
}

// PathSyntax is the path syntax of a format. Move, Line and Curve are format strings for results of FormatPoint.
type PathSyntax struct {
	FormatPoint              func(displaylist.Point) string
	Move, Line, Curve, Close string
}

// FormatPolyline returns an open path through points.
func (s PathSyntax) FormatPolyline(points []displaylist.Point) string {
	var path strings.Builder
	format := s.Move
	for _, p := range points {
		fmt.Fprintf(&path, format, s.FormatPoint(p))
		format = s.Line
	}
	return path.String()
}

// FormatPolygons returns outlines as one path of closed subpaths.
func (s PathSyntax) FormatPolygons(outlines ...[]displaylist.Point) string {
	var path strings.Builder
	for _, outline := range outlines {
		path.WriteString(s.FormatPolyline(outline) + s.Close)
	}
	return path.String()
}

// FormatTextOutline returns the glyph outlines of text as a path, for text that a format cannot typeset.
func (s PathSyntax) FormatTextOutline(text displaylist.Text) string {
	var path strings.Builder
	for _, contour := range text.Outline() {
		fmt.Fprintf(&path, s.Move, s.FormatPoint(contour[0][0]))
		for _, c := range contour {
			if c.IsStraight() {
				fmt.Fprintf(&path, s.Line, s.FormatPoint(c[3]))
			} else {
				fmt.Fprintf(&path, s.Curve, s.FormatPoint(c[1]), s.FormatPoint(c[2]), s.FormatPoint(c[3]))
			}
		}
		path.WriteString(s.Close + "\n")
	}
	return path.String()
}

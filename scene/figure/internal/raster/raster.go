// Package raster rasterises a display list in horizontal bands, so that a large image needs little memory.
package raster

import (
	"context"
	"image"
	"image/color"
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r2"

	"grid3d/internal/typeface"
	"grid3d/scene/internal/displaylist"
	"grid3d/scene/internal/screen"
	"grid3d/scene/internal/style"
)

// maxBandPixels bounds the number of pixels in memory at once.
const maxBandPixels = 1 << 21

const minShadedRadius = 1.2 // in pixels; thinner tubes are filled flat

// PixelBounds returns the image rectangle of page.
func PixelBounds(page *displaylist.DisplayList) image.Rectangle {
	return image.Rect(0, 0, int(page.Width), int(page.Height))
}

// Paint rasterises page in bands from top to bottom, and calls emit with each. The band's buffer is reused.
func Paint(
	ctx context.Context, page *displaylist.DisplayList, background color.NRGBA, emit func(band *image.RGBA) error,
) error {
	bounds := PixelBounds(page)
	rowCount := min(bounds.Dy(), maxBandPixels/bounds.Dx())
	right := newPainter(page.Shapes, bounds.Dx(), rowCount)
	var left *painter
	if page.LeftEye != nil {
		left = newPainter(page.LeftEye, bounds.Dx(), rowCount)
	}
	for top := 0; top < bounds.Dy(); top += rowCount {
		bottom := min(top+rowCount, bounds.Dy())
		if err := right.paintBand(ctx, top, bottom, background); err != nil {
			return err
		}
		if left != nil {
			if err := left.paintBand(ctx, top, bottom, background); err != nil {
				return err
			}
			composeAnaglyph(right.band, left.band, background)
		}
		if err := emit(right.band); err != nil {
			return err
		}
	}
	return nil
}

// composeAnaglyph stores the luminance of left in the red channel of right, offset so that background is unchanged.
func composeAnaglyph(right, left *image.RGBA, background color.NRGBA) {
	offset := int(background.R) - int(style.Luma(background.R, background.G, background.B))
	for i := 0; i < len(right.Pix); i += 4 {
		right.Pix[i] = uint8(max(0, min(255, offset+int(style.Luma(left.Pix[i], left.Pix[i+1], left.Pix[i+2])))))
	}
}

// painter rasterises one list of shapes.
type painter struct {
	*canvas
	shapes []displaylist.Shape
	bounds []screen.Rect
}

func newPainter(shapes []displaylist.Shape, width, rowCount int) *painter {
	p := &painter{newCanvas(width, rowCount), shapes, make([]screen.Rect, len(shapes))}
	for i, shape := range shapes {
		p.bounds[i] = shape.Bounds()
	}
	return p
}

func (p *painter) paintBand(ctx context.Context, top, bottom int, background color.NRGBA) error {
	p.resetBand(top, bottom, background)
	for i, shape := range p.shapes {
		if err := ctx.Err(); err != nil {
			return err
		}
		if p.bounds[i].Top < float64(bottom) && p.bounds[i].Bottom > float64(top) {
			p.paintShape(shape)
		}
	}
	return nil
}

func (c *canvas) paintShape(shape displaylist.Shape) {
	switch shape := shape.(type) {
	case displaylist.Disc:
		c.addContours(displaylist.CircleOutline(shape.Centre, shape.Radius))
		c.fill(shape.Colour, newSphereShader(shape))
	case displaylist.Ring:
		hole := displaylist.CircleOutline(shape.Centre, shape.Radius-shape.Width/2)
		slices.Reverse(hole)
		c.addContours(displaylist.CircleOutline(shape.Centre, shape.Radius+shape.Width/2), hole)
		c.fill(shape.Colour, nil)
	case displaylist.Stroke:
		c.addContours(shape.Outline())
		c.fill(shape.Colour, nil)
	case displaylist.Polygon:
		c.addContours(shape.Corners)
		c.fill(shape.Colour, nil)
	case displaylist.Tube:
		for _, part := range shape.Parts {
			c.addContours(part.Outline)
		}
		if shape.Flat || shape.FromRadius < minShadedRadius {
			c.fill(shape.Colour, nil)
		} else {
			c.fill(shape.Colour, shape.Shader())
		}
	case displaylist.Text:
		for _, contour := range shape.Outline() {
			c.addContours(flattenContour(contour))
		}
		c.fill(shape.Colour, nil)
	case displaylist.TextLine:
		for _, run := range shape.Runs {
			c.paintShape(run)
		}
	}
}

func newSphereShader(disc displaylist.Disc) func(displaylist.Point) color.NRGBA {
	if !disc.Shaded {
		return nil
	}
	shades := displaylist.NewBallGradient(disc.Colour)
	highlight := r2.Add(disc.Centre, r2.Scale(disc.Radius, displaylist.HighlightOffset))
	return func(p displaylist.Point) color.NRGBA {
		return shades.At(math.Sqrt(r2.Norm2(r2.Sub(p, highlight))) / (displaylist.GradientRadius * disc.Radius))
	}
}

func flattenContour(contour []typeface.Curve) (points []displaylist.Point) {
	for _, curve := range contour {
		steps := 1
		if !curve.IsStraight() {
			steps = 2 + int(1.5*math.Sqrt(r2.Norm(r2.Sub(curve[3], curve[0]))))
		}
		for i := range steps + 1 {
			points = append(points, curve.At(float64(i)/float64(steps)))
		}
	}
	return points
}

package raster

import (
	"image"
	"image/color"
	"image/draw"

	"grid3d/scene/internal/displaylist"
)

// canvas fills polygons in one band of an image, antialiased by exact area coverage.
//
// The method is that of x/image/vector: each polygon edge accumulates signed areas, and a prefix sum along each row
// gives the coverage. That package scans a shape's entire bounding box, whereas canvas scans only the shape's span in
// each row, which for a long thin edge is hundreds of times smaller.
type canvas struct {
	band        *image.RGBA
	width       int
	areas       []float32 // the accumulation buffer, width + 2 per row
	spans       []span    // per row, the modified range of areas
	top, bottom int       // the modified range of rows, relative to the band
}

type span struct{ left, right int }

func newCanvas(width, rowCount int) *canvas {
	c := &canvas{
		band: image.NewRGBA(image.Rect(0, 0, width, rowCount)), width: width,
		areas: make([]float32, (width+2)*rowCount), spans: make([]span, rowCount), top: rowCount,
	}
	for row := range c.spans {
		c.spans[row].left = width
	}
	return c
}

// resetBand moves the band to the image rows [top, bottom) and fills it with background.
func (c *canvas) resetBand(top, bottom int, background color.NRGBA) {
	c.band.Rect, c.band.Pix = image.Rect(0, top, c.width, bottom), c.band.Pix[:(bottom-top)*c.band.Stride]
	draw.Draw(c.band, c.band.Rect, image.NewUniform(background), image.Point{}, draw.Src)
}

// addContours adds closed contours to the path that fill paints.
func (c *canvas) addContours(contours ...[]displaylist.Point) {
	for _, contour := range contours {
		for i, p := range contour {
			c.addEdge(p, contour[(i+1)%len(contour)])
		}
	}
}

func (c *canvas) addEdge(from, to displaylist.Point) {
	sign := 1.0
	if from.Y > to.Y {
		from, to, sign = to, from, -1
	}
	offset := float64(c.band.Rect.Min.Y)
	y, end := max(0, from.Y-offset), min(float64(c.band.Rect.Dy()), to.Y-offset)
	if !(y < end) {
		return
	}
	slope := (to.X - from.X) / (to.Y - from.Y)
	x := from.X + (y+offset-from.Y)*slope
	row := int(y)
	c.top = min(c.top, row)
	for ; y < end; row++ {
		nextY := float64(row + 1)
		if nextY > end {
			nextY = end
		}
		nextX := x + (nextY-y)*slope
		c.accumulateRow(row, c.clampX(x), c.clampX(nextX), sign*(nextY-y))
		x, y = nextX, nextY
	}
	c.bottom = max(c.bottom, row)
}

func (c *canvas) clampX(x float64) float64 {
	if x > float64(c.width) {
		return float64(c.width)
	} else if x > 0 {
		return x
	}
	return 0
}

// accumulateRow distributes the signed height of an edge over the pixels from left to right and their successors.
func (c *canvas) accumulateRow(row int, left, right, height float64) {
	if left > right {
		left, right = right, left
	}
	first, last := int(left), int(right)
	c.spans[row] = span{min(c.spans[row].left, first), max(c.spans[row].right, last+2)}
	areas := c.areas[row*(c.width+2):]
	accumulate := func(pixel int, from, to, height float64) {
		rightFraction := (from+to)/2 - float64(pixel)
		areas[pixel] += float32(height * (1 - rightFraction))
		areas[pixel+1] += float32(height * rightFraction)
	}
	if first == last {
		accumulate(first, left, right, height)
		return
	}
	heightPerPixel := height / (right - left)
	accumulate(first, left, float64(first+1), heightPerPixel*(float64(first+1)-left))
	for pixel := first + 1; pixel < last; pixel++ {
		accumulate(pixel, float64(pixel), float64(pixel+1), heightPerPixel)
	}
	accumulate(last, float64(last), right, heightPerPixel*(right-float64(last)))
}

// fill paints the accumulated path and clears it. If shader is not nil, it gives the colour of each pixel.
func (c *canvas) fill(colour color.NRGBA, shader func(displaylist.Point) color.NRGBA) {
	const fixedOne = 1 << 16
	opacity := float32(colour.A) / 255 * fixedOne
	for row := c.top; row < c.bottom; row++ {
		areas, pixels := c.areas[row*(c.width+2):], c.band.Pix[row*c.band.Stride:]
		var sum float32
		for x := c.spans[row].left; x < c.spans[row].right; x++ {
			sum, areas[x] = sum+areas[x], 0
			coverage := sum
			if coverage < 0 {
				coverage = -coverage
			}
			if coverage < 0.002 || x >= c.width {
				continue
			} else if coverage > 1 {
				coverage = 1
			}
			if shader != nil {
				colour = shader(displaylist.Point{X: float64(x) + 0.5, Y: float64(row+c.band.Rect.Min.Y) + 0.5})
			}
			alpha, p := uint32(coverage*opacity), pixels[4*x:4*x+4:4*x+4]
			blend := func(dst, c uint8) uint8 {
				return uint8((uint32(c)*alpha + uint32(dst)*(fixedOne-alpha) + fixedOne/2) / fixedOne)
			}
			p[0] = blend(p[0], colour.R)
			p[1] = blend(p[1], colour.G)
			p[2] = blend(p[2], colour.B)
			p[3] = blend(p[3], 255)
		}
		c.spans[row] = span{left: c.width}
	}
	c.top, c.bottom = len(c.spans), 0
}

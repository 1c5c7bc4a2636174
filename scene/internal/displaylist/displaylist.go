// Package displaylist represents a 2D image as a list of shapes in painting order, and lays out charts as such lists.
// The 2D figure formats are written from one, and a figure.Diagram holds one for the window's charts. The y axis points
// down.
package displaylist

import (
	"math"

	"gonum.org/v1/gonum/spatial/r2"

	"grid3d/scene"
	"grid3d/scene/internal/screen"
)

// Point is a position in image coordinates.
type Point = r2.Vec

// DisplayList is an image as a list of shapes, from back to front.
type DisplayList struct {
	Width, Height float64
	Shapes        []Shape
	LeftEye       []Shape // in stereo, the left eye's replacement for Shapes; otherwise nil
	PixelSize     float64 // on paper, in points, if a printed size was requested; otherwise 0

	// UnplacedCount is the number of labels that a chart omits because too many do not fit. In a scatter plot,
	// IllegibleCount is the number of labels and nodes whose position is hard to read.
	UnplacedCount, IllegibleCount int
}

// Shape is a Disc, Ring, Stroke, Polygon, Text, TextLine or Tube.
type Shape interface {
	Bounds() screen.Rect
	applyTransform(Transform) Shape
}

// Transform is a uniform scaling about the origin followed by a translation.
type Transform struct {
	Scale       float64
	Translation Point
}

// Apply returns the image of p under t.
func (t Transform) Apply(p Point) Point { return r2.Add(r2.Scale(t.Scale, p), t.Translation) }

func (t Transform) applyAll(points []Point) []Point {
	transformed := make([]Point, len(points))
	for i, p := range points {
		transformed[i] = t.Apply(p)
	}
	return transformed
}

// FitTransform returns the transform that scales content to the maximum size that fits target, and centres it there.
func FitTransform(content, target screen.Rect) Transform {
	return CentreTransform(content, target, min(target.Width()/content.Width(), target.Height()/content.Height()))
}

// CentreTransform returns the transform with the given scale that centres content in target.
func CentreTransform(content, target screen.Rect, scale float64) Transform {
	return Transform{scale, r2.Sub(rectCentre(target), r2.Scale(scale, rectCentre(content)))}
}

func rectCentre(r screen.Rect) Point {
	return Point{X: (r.Left + r.Right) / 2, Y: (r.Top + r.Bottom) / 2}
}

// Add appends shapes, on top of the existing ones.
func (l *DisplayList) Add(shapes ...Shape) { l.Shapes = append(l.Shapes, shapes...) }

// AddTransformed appends transformed copies of shapes, on top of the existing ones.
func (l *DisplayList) AddTransformed(shapes []Shape, transform Transform) {
	for _, shape := range shapes {
		l.Add(shape.applyTransform(transform))
	}
}

// SetLeftEye sets LeftEye to transformed copies of shapes, or to nil if there are none.
func (l *DisplayList) SetLeftEye(shapes []Shape, transform Transform) {
	var left DisplayList
	left.AddTransformed(shapes, transform)
	l.LeftEye = left.Shapes
}

// Bounds returns the bounding rectangle of shapes, or the zero rectangle if there are none.
func Bounds(shapes []Shape) (bounds screen.Rect) {
	for i, shape := range shapes {
		if i == 0 {
			bounds = shape.Bounds()
		}
		bounds = bounds.Union(shape.Bounds())
	}
	return bounds
}

// Pick returns the element at (x, y), or within tolerance of it. Vertices take priority over edges; ties are broken by
// distance.
func (l *DisplayList) Pick(x, y, tolerance float64) (found Ref, ok bool) {
	position, minDistance := Point{X: x, Y: y}, math.Inf(1)
	updateNearest := func(ref Ref, distance, radius float64) {
		if ref.Vertex == "" || distance > radius+tolerance {
			return
		}
		if ref.Other != "" {
			distance += l.Width + l.Height
		}
		if distance <= minDistance {
			found, ok, minDistance = ref, true, distance
		}
	}
	for _, shape := range l.Shapes {
		switch shape := shape.(type) {
		case Disc:
			updateNearest(shape.Ref, r2.Norm(r2.Sub(position, shape.Centre)), shape.Radius)
		case Stroke:
			for i := 1; i < len(shape.Points); i++ {
				_, distance := ProjectOntoSegment(position, shape.Points[i-1], shape.Points[i])
				updateNearest(shape.Ref, distance, shape.Width/2)
			}
		}
	}
	return found, ok
}

// ToPoint returns the image coordinates of point.
func ToPoint(point scene.ScreenPoint) Point { return Point{X: point.X, Y: point.Y} }

// ProjectPoints maps points from scene space to image coordinates.
func ProjectPoints(p *scene.Projection, points []scene.Vec) []Point {
	projected := make([]Point, len(points))
	for i, point := range points {
		projected[i] = ToPoint(p.Project(point))
	}
	return projected
}

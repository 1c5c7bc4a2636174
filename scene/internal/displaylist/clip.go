package displaylist

import (
	"gonum.org/v1/gonum/spatial/r2"

	"grid3d/scene/internal/screen"
)

// clippedBallLayerCount is the number of flat layers that approximate the gradient of a clipped ball.
const clippedBallLayerCount = 12

// ClipShapes clips shapes to frame, so that no format needs a clipping path. Text that crosses the boundary is dropped.
func ClipShapes(shapes []Shape, frame screen.Rect) (clipped []Shape) {
	for _, shape := range shapes {
		if bounds := shape.Bounds(); frame.Union(bounds) == frame {
			clipped = append(clipped, shape)
		} else if bounds.Intersects(frame) {
			clipped = append(clipped, clipShape(shape, frame)...)
		}
	}
	return clipped
}

func listHalfPlanes(r screen.Rect) [4]HalfPlane {
	return [4]HalfPlane{
		{Point{X: r.Left}, Point{X: 1}}, {Point{X: r.Right}, Point{X: -1}},
		{Point{Y: r.Top}, Point{Y: 1}}, {Point{Y: r.Bottom}, Point{Y: -1}},
	}
}

// clipPolygon returns the intersection of a convex polygon with r, or nil if it is empty.
func clipPolygon(polygon []Point, r screen.Rect) []Point {
	for _, side := range listHalfPlanes(r) {
		polygon = side.Clip(polygon)
	}
	return polygon
}

func clipShape(shape Shape, frame screen.Rect) (pieces []Shape) {
	switch s := shape.(type) {
	case Polygon:
		if corners := clipPolygon(s.Corners, frame); corners != nil {
			pieces = append(pieces, Polygon{corners, s.Colour})
		}
	case Disc:
		return ClipShapes(s.toPolygons(), frame)
	case Ring:
		return clipShape(s.ToStroke(), frame)
	case Stroke:
		for i := 1; i < len(s.Points); i++ {
			a, b := s.Points[i-1], s.Points[i]
			if from, to := frame.Expand(-s.Width/2).ClipSegment(a.X, a.Y, b.X, b.Y); from < to {
				ends := []Point{Lerp(a, b, from), Lerp(a, b, to)}
				pieces = append(pieces, Stroke{ends, s.Width, s.Colour, s.Ref})
			}
		}
	case Tube:
		from, to := frame.ClipSegment(s.From.X, s.From.Y, s.To.X, s.To.Y)
		var parts []Part
		for _, part := range s.Parts {
			if outline := clipPolygon(part.Outline, frame); outline != nil {
				parts = append(parts, Part{max(from, part.From), min(to, part.To), outline})
			}
		}
		if parts != nil {
			s.Parts = parts
			pieces = append(pieces, s)
		}
	}
	return pieces
}

// toPolygons approximates d by flat polygons, from its darkest shade to its lightest.
func (d Disc) toPolygons() (layers []Shape) {
	outline := CircleOutline(d.Centre, d.Radius)
	if !d.Shaded {
		return []Shape{Polygon{outline, d.Colour}}
	}
	gradient, highlight := NewBallGradient(d.Colour), r2.Add(d.Centre, r2.Scale(d.Radius, HighlightOffset))
	for i := range clippedBallLayerCount {
		fraction := 1 - float64(i)/clippedBallLayerCount
		layer := CircleOutline(highlight, fraction*GradientRadius*d.Radius)
		for _, position := range outline {
			layer = HalfPlane{position, r2.Sub(d.Centre, position)}.Clip(layer)
		}
		if layer != nil {
			layers = append(layers, Polygon{layer, gradient.At(fraction - 0.5/clippedBallLayerCount)})
		}
	}
	return layers
}

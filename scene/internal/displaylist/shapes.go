package displaylist

import (
	"image/color"
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r2"

	"grid3d/internal/typeface"
	"grid3d/model"
	"grid3d/scene"
	"grid3d/scene/internal/screen"
	"grid3d/scene/internal/style"
)

// Ref identifies the element that a chart shape represents: a vertex, or an edge if Other is set. It is empty for a
// shape that represents neither.
type Ref struct{ Vertex, Other string }

// Disc is a filled circle.
type Disc struct {
	Centre Point
	Radius float64
	Colour color.NRGBA
	Shaded bool       // shaded as a ball; see NewBallGradient
	Item   scene.Item // the scene item that it represents
	Ref
}

// Ring is a circle that is stroked with the given width.
type Ring struct {
	Centre        Point
	Radius, Width float64
	Colour        color.NRGBA
}

// Stroke is a line segment, or a polyline of low curvature, with round caps.
type Stroke struct {
	Points []Point
	Width  float64
	Colour color.NRGBA
	Ref
}

// Polygon is filled, and may be translucent.
type Polygon struct {
	Corners []Point
	Colour  color.NRGBA
}

// Text is a run of plain text.
type Text struct {
	Text   string
	Origin Point // the left end of its baseline
	Size   float64
	Colour color.NRGBA
	Anchor Anchor
	Face   typeface.Face
}

// Anchor is the point of a text's baseline that stays fixed if it is set in another font, as a fraction of its width. A
// renderer that uses the text's own Face can ignore it.
type Anchor float64

// The anchors.
const (
	Left   Anchor = 0
	Middle Anchor = 0.5
	Right  Anchor = 1
)

// Width returns the advance width of t.
func (t Text) Width() float64 { return t.Face.Width(t.Text, t.Size) }

// Outline returns the contours of the glyphs of t.
func (t Text) Outline() [][]typeface.Curve { return t.Face.Outline(t.Text, t.Size, t.Origin) }

func computeBounds(points []Point, margin float64) screen.Rect {
	bounds := screen.Rect{Left: points[0].X, Top: points[0].Y, Right: points[0].X, Bottom: points[0].Y}
	for _, p := range points[1:] {
		bounds = bounds.Union(screen.Rect{Left: p.X, Top: p.Y, Right: p.X, Bottom: p.Y})
	}
	return bounds.Expand(margin)
}

// Bounds implements Shape.
func (d Disc) Bounds() screen.Rect { return computeBounds([]Point{d.Centre}, d.Radius) }

// Bounds implements Shape.
func (r Ring) Bounds() screen.Rect { return computeBounds([]Point{r.Centre}, r.Radius+r.Width/2) }

// Bounds implements Shape.
func (s Stroke) Bounds() screen.Rect { return computeBounds(s.Points, s.Width/2) }

// Bounds implements Shape.
func (p Polygon) Bounds() screen.Rect { return computeBounds(p.Corners, 0) }

// Bounds implements Shape. It includes space for accents on capitals.
func (t Text) Bounds() screen.Rect {
	return screen.Rect{
		Left: t.Origin.X, Top: t.Origin.Y - t.Size, Right: t.Origin.X + t.Width(), Bottom: t.Origin.Y + 0.28*t.Size,
	}
}

func (d Disc) applyTransform(transform Transform) Shape {
	d.Centre, d.Radius = transform.Apply(d.Centre), d.Radius*transform.Scale
	return d
}

func (r Ring) applyTransform(transform Transform) Shape {
	r.Centre, r.Radius, r.Width = transform.Apply(r.Centre), r.Radius*transform.Scale, r.Width*transform.Scale
	return r
}

func (s Stroke) applyTransform(transform Transform) Shape {
	s.Points, s.Width = transform.applyAll(s.Points), s.Width*transform.Scale
	return s
}

func (p Polygon) applyTransform(transform Transform) Shape {
	p.Corners = transform.applyAll(p.Corners)
	return p
}

func (t Text) applyTransform(transform Transform) Shape {
	t.Origin, t.Size = transform.Apply(t.Origin), t.Size*transform.Scale
	return t
}

// CapSegmentCount is the number of chords at which a round cap looks smooth at any figure size.
const CapSegmentCount = 12

// computeCapSegmentCount returns the number of chords that approximate a semicircle of radius pixels to within 0.05
// pixels.
func computeCapSegmentCount(radius float64) int { return 2 + int(5*math.Sqrt(radius)) }

// CircleOutline returns a polygon that approximates a circle.
func CircleOutline(centre Point, radius float64) []Point {
	return Stroke{Points: []Point{centre, centre}, Width: 2 * radius}.Outline()
}

// Outline returns the boundary of s as a polygon. It is exact for a straight stroke, and approximate for one of low
// curvature.
func (s Stroke) Outline() []Point {
	points, radius := s.Points, s.Width/2
	last := len(points) - 1
	var left, right []Point
	for i := 1; i < last; i++ {
		offset := r2.Scale(radius, Perpendicular(Direction(points[i-1], points[i+1])))
		left, right = append(left, r2.Add(points[i], offset)), append(right, r2.Sub(points[i], offset))
	}
	slices.Reverse(right)
	segmentCount := computeCapSegmentCount(radius)
	start := AppendCap(nil, points[0], r2.Scale(-1, Direction(points[0], points[1])), radius, segmentCount)
	end := AppendCap(nil, points[last], Direction(points[last-1], points[last]), radius, segmentCount)
	return slices.Concat(start, left, end, right)
}

// regularPolygon describes a marker whose area is about that of the unit circle.
type regularPolygon struct {
	cornerCount            int
	circumradius, rotation float64 // rotation is the angle of the first corner, in degrees clockwise from +x
}

var markerPolygons = map[scene.MarkerShape]regularPolygon{
	scene.Square: {4, 1.27, 45}, scene.Diamond: {4, 1.3, 0},
	scene.Triangle: {3, 1.5, -90}, scene.InvertedTriangle: {3, 1.5, 90},
}

// BuildMarker returns disc as line art: unshaded, outlined, and in the shape of marker. The first shape is always a
// disc with its item, so that a format can identify the vertex.
func BuildMarker(disc Disc, marker scene.Marker) []Shape {
	const fillRatio = 0.72 // of the radius
	fill := disc.Colour
	disc.Colour, disc.Shaded = marker.Outline, false
	outline, isPolygon := markerPolygons[marker.Shape]
	newLayer := func(scale float64, colour color.NRGBA) Shape {
		if !isPolygon {
			return Disc{Centre: disc.Centre, Radius: scale * disc.Radius, Colour: colour}
		}
		corners := make([]Point, outline.cornerCount)
		for i := range corners {
			angle := (outline.rotation/180 + 2*float64(i)/float64(len(corners))) * math.Pi
			corners[i] = pointOnCircle(disc.Centre, scale*outline.circumradius*disc.Radius, angle)
		}
		return Polygon{corners, colour}
	}
	shapes := []Shape{disc}
	if isPolygon {
		innerDisc := disc
		innerDisc.Radius *= fillRatio
		shapes = []Shape{innerDisc, newLayer(1, marker.Outline)}
	}
	if fill != marker.Outline {
		shapes = append(shapes, newLayer(fillRatio, fill))
	}
	return shapes
}

func pointOnCircle(centre Point, radius, angle float64) Point {
	sin, cos := math.Sincos(angle)
	return r2.Add(centre, Point{X: radius * cos, Y: radius * sin})
}

// ToStroke approximates r by a closed polyline.
func (r Ring) ToStroke() Stroke {
	points := make([]Point, 4*CapSegmentCount+1)
	for i := range points {
		points[i] = pointOnCircle(r.Centre, r.Radius, 2*math.Pi*float64(i)/float64(len(points)-1))
	}
	return Stroke{Points: points, Width: r.Width, Colour: r.Colour}
}

// SplitIntoDashes returns one stroke for each dash of s under the pattern dash.
func (s Stroke) SplitIntoDashes(dash model.Dash) (dashes []Shape) {
	arcLengths := make([]float64, len(s.Points))
	for i := 1; i < len(arcLengths); i++ {
		arcLengths[i] = arcLengths[i-1] + r2.Norm(r2.Sub(s.Points[i], s.Points[i-1]))
	}
	length := arcLengths[len(arcLengths)-1]
	for from, to := range style.DashIntervals(dash, length/s.Width) {
		if to-from == 1 {
			return []Shape{s}
		}
		inset := min(s.Width/2, 0.49*(to-from)*length) // for the round caps
		start, end, piece := from*length+inset, to*length-inset, s
		piece.Points = nil
		for i := 1; i < len(arcLengths); i++ {
			if arcLengths[i] <= start || arcLengths[i-1] >= end || arcLengths[i] == arcLengths[i-1] {
				continue
			}
			pointAt := func(arcLength float64) Point {
				return Lerp(s.Points[i-1], s.Points[i], (arcLength-arcLengths[i-1])/(arcLengths[i]-arcLengths[i-1]))
			}
			if piece.Points == nil {
				piece.Points = []Point{pointAt(start)}
			}
			piece.Points = append(piece.Points, pointAt(min(end, arcLengths[i])))
		}
		dashes = append(dashes, piece)
	}
	return dashes
}

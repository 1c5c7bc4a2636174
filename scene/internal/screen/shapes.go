package screen

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r3"

	"grid3d/scene"
	"grid3d/scene/internal/style"
)

// LineRadius returns the half-width in pixels of an element of scene.Scene.Lines. It is independent of zoom and depth.
func LineRadius(p *scene.Projection, radius float32) float64 {
	return max(style.MinPixelRadius, float64(radius)*LineUnit(p))
}

// LineUnit returns the half-width in pixels of a line of radius 1, before clamping.
func LineUnit(p *scene.Projection) float64 { return min(p.Width, p.Height) / 1400 }

// ArrowLength is the ratio of an arrowhead's length to its radius.
const ArrowLength = 3.0

// Arrowhead returns the tip and the two base corners of an element of scene.Scene.Arrows. ok is false if the projected
// edge is shorter than the arrowhead.
func Arrowhead(p *scene.Projection, arrow scene.Tube) (corners [3]scene.ScreenPoint, ok bool) {
	from, to := p.Project(arrow.From), p.Project(arrow.To)
	midpoint := p.Project(r3.Add(arrow.From, r3.Scale(0.5, r3.Sub(arrow.To, arrow.From))))
	radius, length := p.Radius(arrow.Radius, midpoint), math.Hypot(to.X-from.X, to.Y-from.Y)
	if length < radius*ArrowLength {
		return corners, false
	}
	dx, dy := (to.X-from.X)/length*radius, (to.Y-from.Y)/length*radius
	for i, offset := range [3][2]float64{{ArrowLength / 2, 0}, {-ArrowLength / 2, 1}, {-ArrowLength / 2, -1}} {
		corners[i] = midpoint
		corners[i].X += offset[0]*dx - offset[1]*dy
		corners[i].Y += offset[0]*dy + offset[1]*dx
	}
	return corners, true
}

// CubeFace is one visible face of a cube of radius 1, as image-space offsets from the cube's centre.
type CubeFace struct {
	Corners    [4][2]float64
	Brightness float64 // multiplies the cube's colour
}

// CubeFaces returns the three visible faces, which are the same for all cubes: they are too small for perspective to
// matter.
func CubeFaces(p *scene.Projection) (faces [3]CubeFace) {
	axes := [3]scene.Vec{{X: 1}, {Y: 1}, {Z: 1}}
	for i, normal := range axes {
		normal = r3.Scale(math.Copysign(1, r3.Dot(normal, p.ToEye)), normal)
		faces[i].Brightness = [3]float64{0.72, 0.92, 1.2}[i]
		for j, signs := range [4][2]float64{{-1, -1}, {1, -1}, {1, 1}, {-1, 1}} {
			corner := r3.Add(normal, r3.Add(r3.Scale(signs[0], axes[(i+1)%3]), r3.Scale(signs[1], axes[(i+2)%3])))
			faces[i].Corners[j] = [2]float64{r3.Dot(corner, p.Right), -r3.Dot(corner, p.Up)}
		}
	}
	return faces
}

// SplitLayers splits the opaque shapes of s into those that are drawn in front and the rest. front is nil if there are
// none.
func SplitLayers(s *scene.Scene) (rest, front *scene.Scene) {
	isSphereInFront := func(b scene.Sphere) bool { return s.IsInFront(b.Item) }
	isTubeInFront := func(t scene.Tube) bool { return s.IsInFront(t.Item) }
	if !slices.ContainsFunc(s.Balls, isSphereInFront) && !slices.ContainsFunc(s.Tubes, isTubeInFront) {
		return s, nil
	}
	rest, front = new(*s), new(*s)
	front.Polygons = nil
	rest.Balls, front.Balls = Partition(s.Balls, isSphereInFront)
	rest.Cubes, front.Cubes = Partition(s.Cubes, isSphereInFront)
	rest.Tubes, front.Tubes = Partition(s.Tubes, isTubeInFront)
	rest.Arrows, front.Arrows = Partition(s.Arrows, isTubeInFront)
	return rest, front
}

// Partition stably separates the shapes that satisfy predicate from the rest.
func Partition[T scene.Sphere | scene.Tube](shapes []T, predicate func(T) bool) (rest, matching []T) {
	rest = make([]T, 0, len(shapes))
	for _, shape := range shapes {
		if predicate(shape) {
			matching = append(matching, shape)
		} else {
			rest = append(rest, shape)
		}
	}
	return rest, matching
}

// CountShapes returns the number of balls, cubes, tubes and arrows in s, as an estimate of its rendering cost.
func CountShapes(s *scene.Scene) int {
	return len(s.Balls) + len(s.Cubes) + len(s.Tubes) + len(s.Arrows)
}

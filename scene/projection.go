package scene

import (
	"math"

	"gonum.org/v1/gonum/spatial/r3"

	"grid3d/model"
	"grid3d/scene/internal/style"
)

// eyeDistance is the distance from the eye to the target. Zooming changes the focal length and not this distance, so no
// shape is ever behind the eye.
const eyeDistance = 5.0

// The radius of a vertex is clamped between minUnitPixels and maxUnitFraction of the image's shorter side.
const (
	maxUnitFraction = 0.02
	minUnitPixels   = 1.6
	// A radius below this fraction of the image keeps growing with the zoom after the vertex radius is clamped.
	thinRadiusFraction = 0.0024
)

// Projection maps scene space to image coordinates, whose y axis points down.
type Projection struct {
	Width, Height float64
	Target        Vec
	Right, Up     Vec
	ToEye         Vec
	Scale         float64 // pixels per scene unit at the target
	Convergence   float64 // 1/eyeDistance, or 0 in an orthographic view
	Unit          float64 // the radius of a vertex at the target, in pixels
	// UnclampedUnit is Unit before clamping. A shape scales with it until its radius reaches ThinRadius pixels.
	UnclampedUnit, ThinRadius float64
}

// ScreenPoint is a projected point.
type ScreenPoint struct {
	X, Y  float64
	Depth float64 // increases away from the eye; 0 at the target
	Scale float64 // the perspective magnification at the point; it interpolates linearly in image space
}

// Projection returns the projection of s through camera onto an image of width by height pixels.
func (s *Scene) Projection(camera model.Camera, width, height float64) Projection {
	sinA, cosA := math.Sincos(camera.Azimuth * math.Pi / 180)
	sinE, cosE := math.Sincos(camera.Elevation * math.Pi / 180)
	side := min(width, height)
	p := Projection{
		Width: width, Height: height,
		Target: Vec{X: camera.Target[0], Y: camera.Target[1], Z: camera.Target[2]},
		Right:  Vec{X: cosA, Y: sinA},
		Up:     Vec{X: -sinA * sinE, Y: cosA * sinE, Z: cosE},
		ToEye:  Vec{X: sinA * cosE, Y: -cosA * cosE, Z: sinE},
		Scale:  camera.Zoom * side / 2,
	}
	sinR, cosR := math.Sincos(camera.Roll * math.Pi / 180)
	p.Right, p.Up = r3.Add(r3.Scale(cosR, p.Right), r3.Scale(sinR, p.Up)),
		r3.Sub(r3.Scale(cosR, p.Up), r3.Scale(sinR, p.Right))
	p.UnclampedUnit, p.ThinRadius = s.Unit*p.Scale, thinRadiusFraction*side*min(1, s.tubeSize)
	p.Unit = max(minUnitPixels, min(p.UnclampedUnit, maxUnitFraction*side))
	if !camera.Orthographic {
		p.Convergence = 1 / eyeDistance
	}
	return p
}

// Project maps v from scene space to image coordinates.
func (p *Projection) Project(v Vec) ScreenPoint {
	v = r3.Sub(v, p.Target)
	depth := -r3.Dot(v, p.ToEye)
	size := 1 / (1 + depth*p.Convergence)
	return ScreenPoint{
		X:     p.Width/2 + r3.Dot(v, p.Right)*size*p.Scale,
		Y:     p.Height/2 - r3.Dot(v, p.Up)*size*p.Scale,
		Depth: depth,
		Scale: size,
	}
}

// Unproject returns the point at the depth of the target that projects to pixel (x, y).
func (p *Projection) Unproject(x, y float64) Vec {
	return r3.Add(p.Target, r3.Add(r3.Scale((x-p.Width/2)/p.Scale, p.Right), r3.Scale((p.Height/2-y)/p.Scale, p.Up)))
}

// Radius converts the radius of a shape at point to pixels.
func (p *Projection) Radius(radius float32, point ScreenPoint) float64 {
	return max(style.MinPixelRadius,
		max(float64(radius)*p.Unit, min(float64(radius)*p.UnclampedUnit, p.ThinRadius))*point.Scale)
}

// RingRadius returns the outer radius in pixels of an element of [Scene.Rings]. It is independent of zoom and depth.
func (p *Projection) RingRadius(radius float32) float64 {
	return float64(radius) * min(p.Width, p.Height) * 0.016
}

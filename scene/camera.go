package scene

import (
	"errors"
	"math"
	"strconv"
	"strings"

	"gonum.org/v1/gonum/spatial/r3"

	"grid3d/model"
)

// These limits keep the whole scene in front of the camera and within the precision of float64.
const (
	maxTargetDistance = 2.0
	minZoom           = 0.2
	maxZoom           = 1e11
)

// DefaultCamera returns the fixed three-quarter view.
func DefaultCamera() model.Camera { return model.Camera{Azimuth: 28, Elevation: 20, Zoom: 1} }

// NamedCamera returns the orthographic "front", "side" or "top" view.
func NamedCamera(name string) (camera model.Camera, ok bool) {
	angles, ok := map[string][2]float64{"front": {0, 0}, "side": {90, 0}, "top": {0, 90}}[name]
	return model.Camera{Azimuth: angles[0], Elevation: angles[1], Zoom: 1, Orthographic: true}, ok
}

var errInvalidView = errors.New("expected best, front, side, top, or an azimuth, an elevation from -90 to 90 " +
	"and optionally a roll, such as 30,20 or 30,20,90")

// ParseView parses a view direction: a name that [NamedCamera] accepts, or AZ,EL or AZ,EL,ROLL in degrees. For "" and
// "best" it returns the unset camera.
func ParseView(text string) (model.Camera, error) {
	if text == "" || text == "best" {
		return model.Camera{}, nil
	}
	if camera, ok := NamedCamera(text); ok {
		return camera, nil
	}
	var angles [3]float64
	fields, limits := strings.Split(text, ","), [3]float64{720, 90, 720}
	if len(fields) < 2 || len(fields) > len(angles) {
		return model.Camera{}, errInvalidView
	}
	for i, field := range fields {
		angle, err := strconv.ParseFloat(strings.TrimSpace(field), 64)
		if inRange := math.Abs(angle) <= limits[i]; err != nil || !inRange {
			return model.Camera{}, errInvalidView
		}
		angles[i] = angle
	}
	return model.Camera{Azimuth: angles[0], Elevation: angles[1], Roll: angles[2], Zoom: 1}, nil
}

// Orbit rotates camera about its target. The increments azimuth and elevation are in degrees.
func Orbit(camera model.Camera, azimuth, elevation float64) model.Camera {
	camera.Azimuth = math.Remainder(camera.Azimuth+azimuth, 360)
	camera.Elevation = max(-90, min(90, camera.Elevation+elevation))
	return camera
}

// OrbitInImage is [Orbit] with increments along the image's axes, so that a rolled image follows the pointer.
func OrbitInImage(camera model.Camera, horizontal, vertical float64) model.Camera {
	sin, cos := math.Sincos(camera.Roll * math.Pi / 180)
	return Orbit(camera, cos*horizontal-sin*vertical, sin*horizontal+cos*vertical)
}

// Roll rotates the image of camera clockwise by degrees.
func Roll(camera model.Camera, degrees float64) model.Camera {
	camera.Roll = math.Remainder(camera.Roll+degrees, 360)
	return camera
}

// LookAt sets the target of camera, clamping its distance from the origin.
func LookAt(camera model.Camera, target Vec) model.Camera {
	if distance := r3.Norm(target); distance > maxTargetDistance {
		target = r3.Scale(maxTargetDistance/distance, target)
	}
	camera.Target = [3]float64{target.X, target.Y, target.Z}
	return camera
}

// Pan translates the image by (dx, dy) pixels; p is the projection of camera.
func Pan(camera model.Camera, p Projection, dx, dy float64) model.Camera {
	return LookAt(camera, p.Unproject(p.Width/2-dx, p.Height/2-dy))
}

// ZoomAt magnifies the image by factor about pivot, whose projection stays fixed. Zooming in also moves the target
// towards the depth of pivot, so that a later orbit rotates about it and single precision suffices near it.
func ZoomAt(camera model.Camera, p Projection, factor float64, pivot Vec) model.Camera {
	zoom := max(minZoom, min(maxZoom, camera.Zoom*factor))
	ratio, depth := camera.Zoom/zoom, p.Project(pivot).Depth
	newDepth := depth * min(1, ratio)
	lateralOffset := r3.Add(r3.Sub(pivot, p.Target), r3.Scale(depth, p.ToEye))
	lateralOffset = r3.Scale(ratio*(1+newDepth*p.Convergence)/(1+depth*p.Convergence), lateralOffset)
	camera.Zoom = zoom
	return LookAt(camera, r3.Add(r3.Sub(pivot, lateralOffset), r3.Scale(newDepth, p.ToEye)))
}

// InterpolateCamera interpolates from camera a, at t = 0, to camera b, at t = 1.
func InterpolateCamera(a, b model.Camera, t float64) model.Camera {
	camera := b
	camera.Azimuth = a.Azimuth + t*math.Remainder(b.Azimuth-a.Azimuth, 360)
	camera.Elevation = a.Elevation + t*(b.Elevation-a.Elevation)
	camera.Roll = a.Roll + t*math.Remainder(b.Roll-a.Roll, 360)
	// Interpolate the width of the view linearly, so that the final target stays visible throughout.
	camera.Zoom = 1 / (1/a.Zoom + t*(1/b.Zoom-1/a.Zoom))
	for axis := range camera.Target {
		camera.Target[axis] = a.Target[axis] + t*(b.Target[axis]-a.Target[axis])
	}
	return camera
}

// ClampCamera clamps the zoom, angles and target of camera, such as one read from a file, to the viewer's limits.
func ClampCamera(camera model.Camera) model.Camera {
	camera.Zoom = max(minZoom, min(maxZoom, camera.Zoom))
	return LookAt(Roll(Orbit(camera, 0, 0), 0), Vec{X: camera.Target[0], Y: camera.Target[1], Z: camera.Target[2]})
}

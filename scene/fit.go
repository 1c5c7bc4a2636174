package scene

import (
	"cmp"
	"slices"

	"gonum.org/v1/gonum/spatial/r2"
	"gonum.org/v1/gonum/spatial/r3"

	"grid3d/model"
)

const (
	// maxFitMagnification limits the fitted zoom times the radius of the shapes' bounding box, for a drawing that is
	// viewed end on.
	maxFitMagnification = 4
	// fitIterations is the number of fixed-point iterations of a fit, in which the target changes the perspective and
	// the zoom changes the radii.
	fitIterations = 5
	// shiftPenalty is the fraction of its zoom that a drawing must gain to be moved off centre by the image's side.
	shiftPenalty = 0.25
	// defaultLabelFraction is the font size of a figure as a fraction of its width.
	defaultLabelFraction = 0.031
)

// SizedScene is a scene with the image that shows it. Lengths are in pixels.
type SizedScene struct {
	Scene         *Scene
	Width, Height float64
	LabelSize     float64  // the font size; 0 means that of a figure
	Overlays      []r2.Box // the parts of the image that other content covers
}

// FitCamera returns camera with its target and zoom set so that the projected shapes, with the names of tracks and the
// dimensions, fill an image of the given size. The view direction is unchanged.
func (s *Scene) FitCamera(camera model.Camera, width, height float64) model.Camera {
	return FitScenes(camera, false, SizedScene{Scene: s, Width: width, Height: height})
}

// FitScenes is [Scene.FitCamera] for scenes that share one camera, each clear of its overlays. If allAzimuths is true,
// the images contain their scenes throughout an orbit about the z axis.
func FitScenes(camera model.Camera, allAzimuths bool, scenes ...SizedScene) model.Camera {
	if len(scenes) == 0 {
		return camera
	}
	scenes = slices.Clone(scenes)
	for i, sized := range scenes {
		if sized.Scene.buildFinalScene != nil {
			scenes[i].Scene = sized.Scene.buildFinalScene()
		} else if sized.Scene.outline != nil {
			scenes[i].Scene = sized.Scene.outline
		}
		scenes[i].LabelSize = cmp.Or(sized.LabelSize, defaultLabelFraction*sized.Width)
	}
	bounds := computeBounds(scenes)
	camera.Zoom = 1
	camera = LookAt(camera, bounds.Center())
	zoomLimit := 2.0 // for a single point
	if radius := r3.Norm(bounds.Size()) / 2; radius > 0 {
		zoomLimit = min(maxZoom, maxFitMagnification/radius)
	}
	if allAzimuths {
		return fitOrbit(camera, zoomLimit, scenes)
	}
	var shift r2.Vec // of the drawing's centre from the image's
	for i := range fitIterations {
		silhouettes, maxFactor := projectSilhouettes(camera, scenes), zoomLimit/camera.Zoom
		centre := centreSilhouettes(silhouettes)
		if i == 1 {
			shift = findBestShift(silhouettes, maxFactor)
		}
		factor := min(maxFactor, computeMaxFactor(silhouettes, shift))
		p, target := scenes[0].Scene.Projection(camera, scenes[0].Width, scenes[0].Height),
			r2.Sub(centre, r2.Scale(1/factor, shift))
		camera = LookAt(camera, p.Unproject(p.Width/2+target.X, p.Height/2+target.Y))
		camera.Zoom *= factor
	}
	return camera
}

// fitOrbit returns camera with the largest zoom, up to zoomLimit, that fits scenes at every azimuth.
func fitOrbit(camera model.Camera, zoomLimit float64, scenes []SizedScene) model.Camera {
	const azimuthStep, sampleAllowance = 10, 0.99
	zoom := zoomLimit
	camera.Zoom = zoomLimit // at which the radii are largest
	for azimuth := 0.0; azimuth < 360; azimuth += azimuthStep {
		factor := computeMaxFactor(projectSilhouettes(Orbit(camera, azimuth, 0), scenes), r2.Vec{})
		zoom = min(zoom, sampleAllowance*factor*zoomLimit)
	}
	camera.Zoom = zoom
	return camera
}

// findBestShift returns the offset from the images' centres at which silhouettes can be magnified most, up to
// maxFactor, less shiftPenalty. It is a grid search that is refined around the best sample.
func findBestShift(silhouettes []silhouette, maxFactor float64) (best r2.Vec) {
	const halfSampleCount, levelCount = 6, 3
	size, maxScore := r2.Vec{X: silhouettes[0].Width, Y: silhouettes[0].Height}, 0.0
	step := r2.Scale(0.25/halfSampleCount, size)
	for range levelCount {
		origin := best
		for i := -halfSampleCount; i <= halfSampleCount; i++ {
			for j := -halfSampleCount; j <= halfSampleCount; j++ {
				shift := r2.Add(origin, r2.Vec{X: float64(i) * step.X, Y: float64(j) * step.Y})
				score := min(maxFactor, computeMaxFactor(silhouettes, shift)) *
					(1 - shiftPenalty*r2.Norm(shift)/min(size.X, size.Y))
				if score > maxScore {
					best, maxScore = shift, score
				}
			}
		}
		step = r2.Scale(1.0/halfSampleCount, step)
	}
	return best
}

// computeBounds returns the bounding box of the shapes of scenes, or the zero box if there are none.
func computeBounds(scenes []SizedScene) (bounds r3.Box) {
	isEmpty := true
	for _, sized := range scenes {
		sized.Scene.visitBoundingPoints(func(v Vec) {
			if isEmpty {
				bounds, isEmpty = r3.Box{Min: v, Max: v}, false
			}
			bounds.Min = Vec{X: min(bounds.Min.X, v.X), Y: min(bounds.Min.Y, v.Y), Z: min(bounds.Min.Z, v.Z)}
			bounds.Max = Vec{X: max(bounds.Max.X, v.X), Y: max(bounds.Max.Y, v.Y), Z: max(bounds.Max.Z, v.Z)}
		})
	}
	return bounds
}

// visitBoundingPoints calls visit for the points that the image must contain.
func (s *Scene) visitBoundingPoints(visit func(Vec)) {
	for _, spheres := range [][]Sphere{s.Balls, s.Rings} {
		for i := range spheres {
			visit(spheres[i].Centre)
		}
	}
	for _, tubes := range [][]Tube{s.Tubes, s.Lines} {
		for i := range tubes {
			visit(tubes[i].From)
			visit(tubes[i].To)
		}
	}
	for _, polygon := range s.Polygons {
		for _, corner := range polygon.Corners {
			visit(corner)
		}
	}
}

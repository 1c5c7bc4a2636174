package screen_test

import (
	"math"
	"testing"

	"grid3d/scene"
	"grid3d/scene/internal/screen"
)

// newFogTestScene returns a front view of horizontal tubes at depths ±1 near the top and ±0.01 at the centre.
func newFogTestScene(zoom float64) (*scene.Scene, scene.Projection) {
	s := &scene.Scene{}
	for _, position := range []scene.Vec{{Y: -1, Z: 0.5}, {Y: 1, Z: 0.5}, {Y: -0.01}, {Y: 0.01}} {
		s.Tubes = append(s.Tubes, scene.Tube{From: position, To: scene.Vec{X: 0.5, Y: position.Y, Z: position.Z}})
	}
	camera, _ := scene.NamedCamera("front")
	camera.Zoom = zoom
	return s, s.Projection(camera, 600, 600)
}

func TestFogSpansVisibleDepths(t *testing.T) {
	for zoom, depth := range map[float64]float64{1: 1, 100: 0.01} {
		s, p := newFogTestScene(zoom)
		if fog := screen.ComputeFog(s, &p); fog.Near > -depth || fog.Span < 2*depth || fog.Span > 4*depth {
			t.Errorf("at a zoom of %g, got %+v", zoom, fog)
		}
	}
}

func TestStereoShiftsNearPointsRightForLeftEye(t *testing.T) {
	for zoom, near := range map[float64]scene.Vec{1: {Y: -1}, 100: {Y: -0.01}} {
		s, p := newFogTestScene(zoom)
		eyes := screen.StereoProjections(&p, screen.ComputeFog(s, &p))
		left, right := eyes[0].Project(near), eyes[1].Project(near)
		if disparity := left.X - right.X; disparity < 3 || disparity > 24 || math.Abs(left.Y-right.Y) > 1e-9 {
			t.Errorf("at a zoom of %g, the left and right projections are %+v and %+v", zoom, left, right)
		}
	}
}

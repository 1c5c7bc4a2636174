package viewport_test

import (
	"testing"
	"time"

	"grid3d/model"
	"grid3d/scene"
	"grid3d/ui/internal/state/statetest"
	"grid3d/ui/internal/state/viewport"
)

const fittedZoom = 3

func newCamera(f *statetest.Fixture) *viewport.Camera {
	camera := viewport.NewCamera(f.Changes, f.Tasks, f.Settings)
	camera.SetFitFunc(func(pose model.Camera) model.Camera {
		pose.Zoom = fittedZoom
		return pose
	})
	return camera
}

func TestOnlyProjectionChangeRepaintsPanels(t *testing.T) {
	f := statetest.New(t)
	c := newCamera(f)
	f.Expect(!f.CausesRepaint(func() { c.Orbit(20, 5) }) && !c.IsAtDefault(), "an orbit without a repaint")
	f.Expect(f.CausesRepaint(c.ToggleProjection) && c.IsOrthographic() == c.Pose().Orthographic, "a repaint")
}

func TestCameraAnimationEndsAfterDuration(t *testing.T) {
	f := statetest.New(t)
	f.Settings.ToggleMotion()
	c, start := newCamera(f), time.Now()
	c.SetNamedView("top")
	c.Update(start)
	c.Update(start.Add(viewport.AnimationDuration / 2))
	f.Expect(c.IsAnimating() && c.Pose().Elevation < 90 && c.TargetPose().Elevation == 90, "a running animation")
	c.Update(start.Add(viewport.AnimationDuration))
	f.Expect(!c.IsAnimating() && c.Pose().Elevation == 90 && c.Pose().Zoom == fittedZoom, "the fitted top view")
}

func TestCameraAutoFitsUntilUserZooms(t *testing.T) {
	f := statetest.New(t)
	c := newCamera(f)
	c.HandleResize()
	f.Expect(c.Pose().Zoom == fittedZoom, "a fit")
	c.CentreOn(scene.Vec{}, 7)
	c.HandleFrameChange(false)
	f.Expect(c.Pose().Zoom == 7, "the user's zoom")
	c.EnableAutoFit()
	c.HandleFrameChange(false)
	f.Expect(c.Pose().Zoom == fittedZoom, "a fit again")
}

func TestCloseUpRestoresPoseAndEndsOnFrameChange(t *testing.T) {
	f := statetest.New(t)
	c := newCamera(f)
	c.CentreOn(scene.Vec{}, 7)
	c.EnterCloseUp(model.Camera{Zoom: 1e6})
	c.EnterCloseUp(model.Camera{Zoom: 12})
	c.ExitCloseUp()
	f.Expect(c.Pose().Zoom == 7 && !c.IsInCloseUp(), "the view before the first close-up")
	c.EnterCloseUp(model.Camera{Zoom: 1e6})
	c.HandleFrameChange(false)
	f.Expect(c.Pose().Zoom == fittedZoom && !c.IsInCloseUp(), "the whole of the next drawing")
}

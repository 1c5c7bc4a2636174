package viewport

import (
	"time"

	"grid3d/model"
	"grid3d/scene"
	"grid3d/ui/internal/state/settings"
	"grid3d/ui/internal/state/task"
)

// AnimationDuration is the duration of a camera animation and of a scene transition, so that the two are synchronised.
const AnimationDuration = 550 * time.Millisecond

// easeProgress returns the smoothstep progress of an animation after elapsed, from 0 to 1, and whether it is running.
func easeProgress(elapsed time.Duration) (progress float64, running bool) {
	t := min(1, float64(elapsed)/float64(AnimationDuration))
	return t * t * (3 - 2*t), t < 1
}

// animation is an interpolation between two camera poses.
type animation struct {
	from, to model.Camera
	start    time.Time
}

// Camera is the camera that all panes share, with its animation, auto-fit and auto-rotation state.
type Camera struct {
	tasks    *task.Runner
	settings *settings.Settings
	fitPose  func(model.Camera) model.Camera

	pose             model.Camera      // not observable, so that an orbit does not repaint the panels
	orthographic     *task.Value[bool] // the only part of pose that a panel shows
	animation        *animation
	autoFit          bool // refit when the drawing changes, until the user zooms or pans
	isRestored       bool // a file has set the pose since Reset
	unmovedSinceMark bool // the user has not moved the camera since MarkUnmoved

	inCloseUp     *task.Value[bool] // between EnterCloseUp and ExitCloseUp
	returnPose    model.Camera      // the pose before the close-up
	returnAutoFit bool              // autoFit before the close-up

	autoRotating   *task.Value[bool]
	lastRotateTime time.Time // the time of the last auto-rotation step; zero after a pause
}

// NewCamera returns the default camera. Until SetFitFunc is called, fitting leaves a pose unchanged.
func NewCamera(changes *task.ChangeCounter, tasks *task.Runner, viewSettings *settings.Settings) *Camera {
	c := &Camera{
		tasks: tasks, settings: viewSettings, fitPose: func(pose model.Camera) model.Camera { return pose },
		orthographic: task.NewValue(changes, false), autoRotating: task.NewValue(changes, false),
		inCloseUp: task.NewValue(changes, false),
	}
	c.Reset()
	return c
}

// SetFitFunc sets the function that returns the pose, with the same direction, that shows the whole drawing.
func (c *Camera) SetFitFunc(fit func(model.Camera) model.Camera) { c.fitPose = fit }

// Pose returns the current pose.
func (c *Camera) Pose() model.Camera { return c.pose }

// TargetPose returns the pose at the end of the running animation, or else the current pose.
func (c *Camera) TargetPose() model.Camera {
	if c.animation != nil {
		return c.animation.to
	}
	return c.pose
}

// IsOrthographic reports whether the projection is parallel.
func (c *Camera) IsOrthographic() bool { return c.orthographic.Get() }

// IsAnimating reports whether an animation is running.
func (c *Camera) IsAnimating() bool { return c.animation != nil }

// IsAtDefault reports whether neither the user nor a file has chosen a pose since Reset.
func (c *Camera) IsAtDefault() bool {
	return c.autoFit && !c.isRestored && c.pose == scene.DefaultCamera()
}

// MarkUnmoved sets a mark that is cleared when the user moves the camera.
func (c *Camera) MarkUnmoved() { c.unmovedSinceMark = true }

// ConsumeUnmovedMark reports whether the mark of MarkUnmoved is still set, and clears it.
func (c *Camera) ConsumeUnmovedMark() (unmoved bool) {
	unmoved, c.unmovedSinceMark = c.unmovedSinceMark, false
	return unmoved
}

func (c *Camera) setPose(pose model.Camera) {
	c.pose = pose
	c.orthographic.Set(pose.Orthographic)
}

func (c *Camera) animateTo(pose model.Camera) {
	c.animation = nil
	if c.settings.IsMotionEnabled() {
		c.animation = &animation{from: c.pose, to: pose}
	} else {
		c.setPose(pose)
	}
}

// Update advances the running animation, if any, to now.
func (c *Camera) Update(now time.Time) {
	anim := c.animation
	if anim == nil {
		return
	}
	if anim.start.IsZero() {
		anim.start = now
	}
	if progress, running := easeProgress(now.Sub(anim.start)); running {
		c.setPose(scene.InterpolateCamera(anim.from, anim.to, progress))
		return
	}
	c.setPose(anim.to)
	c.animation = nil
}

// Reset sets the default pose, without animation.
func (c *Camera) Reset() {
	c.autoFit, c.isRestored, c.animation, c.unmovedSinceMark = true, false, nil, false
	c.inCloseUp.Set(false)
	c.setPose(scene.DefaultCamera())
}

// Restore sets the pose that was saved with a drawing. If saved.Zoom is 0, the file has no camera, and it enables
// auto-fit instead. If the pose has only a direction, as the command line writes it, it sets that and enables auto-fit.
func (c *Camera) Restore(saved model.Camera) {
	c.isRestored = saved.Zoom != 0
	c.autoFit = !c.isRestored || saved.Zoom == 1 && saved.Target == scene.DefaultCamera().Target
	if !c.isRestored {
		saved = c.pose
	}
	c.setPose(scene.ClampCamera(saved))
}

// IsAutoFitting reports whether the camera refits when the drawing or the size of its pane changes.
func (c *Camera) IsAutoFitting() bool { return c.autoFit }

// EnableAutoFit makes the camera fit the whole drawing, from the next change of its frame.
func (c *Camera) EnableAutoFit() { c.autoFit = true }

// ResumeAutoFit shows the whole drawing if the camera has been zoomed or panned. After a close-up, it also restores the
// previous direction.
func (c *Camera) ResumeAutoFit() {
	c.ExitCloseUp()
	if !c.autoFit {
		c.Fit()
	}
}

// HandleResize refits an auto-fitting camera after the size of a pane, or the extent of its shapes, has changed.
func (c *Camera) HandleResize() {
	switch {
	case !c.autoFit:
	case c.animation != nil:
		c.animation.to = c.fitPose(c.animation.to)
	default:
		c.setPose(c.fitPose(c.pose))
	}
}

// HandleFrameChange refits an auto-fitting camera after the scene's frame has changed, animated if inTransition.
func (c *Camera) HandleFrameChange(inTransition bool) {
	if c.IsInCloseUp() { // the close-up's target no longer exists
		c.inCloseUp.Set(false)
		c.autoFit = true
	}
	switch {
	case !c.autoFit:
	case inTransition || c.IsAnimating():
		c.animateTo(c.fitPose(c.TargetPose()))
	default:
		c.setPose(c.fitPose(c.pose))
	}
}

// cancelBestView cancels any best-view search, whose late result would override the user's move, and clears the mark.
func (c *Camera) cancelBestView() {
	c.tasks.Cancel(task.BestViewSlot)
	c.unmovedSinceMark = false
}

// jumpTo sets pose for the user, without animation.
func (c *Camera) jumpTo(pose model.Camera) {
	c.cancelBestView()
	c.animation = nil
	c.setPose(pose)
}

// FitFrom moves the camera, for the user, to the direction of pose and fits the drawing.
func (c *Camera) FitFrom(pose model.Camera) {
	c.cancelBestView()
	c.AutoFitFrom(pose)
}

// AutoFitFrom is FitFrom for a direction that the user did not choose.
func (c *Camera) AutoFitFrom(pose model.Camera) {
	c.autoFit = true
	c.inCloseUp.Set(false)
	c.animateTo(c.fitPose(pose))
}

// Fit shows the whole drawing.
func (c *Camera) Fit() { c.FitFrom(c.TargetPose()) }

// SetNamedView moves the camera to the "front", "side" or "top" view.
func (c *Camera) SetNamedView(name string) {
	pose, _ := scene.NamedCamera(name)
	c.StopAutoRotate()
	c.FitFrom(pose)
}

// ToggleProjection switches between perspective and orthographic.
func (c *Camera) ToggleProjection() {
	pose := c.TargetPose()
	pose.Orthographic = !pose.Orthographic
	c.jumpTo(pose)
}

// Orbit rotates the camera about its target by increments along the axes of the image, in degrees.
func (c *Camera) Orbit(horizontal, vertical float64) {
	c.jumpTo(scene.OrbitInImage(c.pose, horizontal, vertical))
}

// Roll rotates the image clockwise by degrees. An auto-fitting camera is refitted.
func (c *Camera) Roll(degrees float64) {
	if pose := scene.Roll(c.TargetPose(), degrees); c.autoFit {
		c.FitFrom(pose)
	} else {
		c.MoveTo(pose)
	}
}

// Pan translates the view by dx and dy pixels.
func (c *Camera) Pan(view scene.Projection, dx, dy float64) {
	c.autoFit = false
	c.jumpTo(scene.Pan(c.pose, view, dx, dy))
}

// ZoomAt multiplies the zoom by factor, keeping the scene point anchor fixed on screen.
func (c *Camera) ZoomAt(view scene.Projection, factor float64, anchor scene.Vec) {
	c.autoFit = false
	c.jumpTo(scene.ZoomAt(c.pose, view, factor, anchor))
}

// CentreOn makes point the camera's target, with a zoom of at least zoom.
func (c *Camera) CentreOn(point scene.Vec, zoom float64) {
	pose := scene.LookAt(c.TargetPose(), point)
	pose.Zoom = max(pose.Zoom, zoom)
	c.MoveTo(pose)
}

// MoveTo animates the camera to pose, and disables auto-fit.
func (c *Camera) MoveTo(pose model.Camera) {
	c.cancelBestView()
	c.autoFit = false
	c.animateTo(pose)
}

// IsInCloseUp reports whether the camera has entered a close-up, and has not shown the whole drawing since.
func (c *Camera) IsInCloseUp() bool { return c.inCloseUp.Get() }

// ReturnPose returns the pose from which the close-up began.
func (c *Camera) ReturnPose() model.Camera { return c.returnPose }

// EnterCloseUp is MoveTo, but first saves the pose for ExitCloseUp.
func (c *Camera) EnterCloseUp(pose model.Camera) {
	if !c.IsInCloseUp() {
		c.returnPose, c.returnAutoFit = c.TargetPose(), c.autoFit
		c.inCloseUp.Set(true)
	}
	c.StopAutoRotate()
	c.MoveTo(pose)
}

// ExitCloseUp restores the pose from before the close-up.
func (c *Camera) ExitCloseUp() {
	switch {
	case !c.IsInCloseUp():
	case c.returnAutoFit:
		c.FitFrom(c.returnPose)
	default:
		c.inCloseUp.Set(false)
		c.MoveTo(c.returnPose)
	}
}

const (
	autoRotateDegreesPerSecond = 9
	autoRotateInterval         = time.Second / 40
	maxAutoRotateStep          = 250 * time.Millisecond // so that a stalled frame does not cause a jump
)

// IsAutoRotating reports whether the camera orbits the drawing automatically.
func (c *Camera) IsAutoRotating() bool { return c.autoRotating.Get() }

// ToggleAutoRotate starts or stops auto-rotation.
func (c *Camera) ToggleAutoRotate() {
	c.autoRotating.Set(!c.IsAutoRotating())
	if c.IsAutoRotating() && c.autoFit {
		c.animateTo(c.fitPose(c.TargetPose()))
	}
}

// StopAutoRotate stops auto-rotation at the current pose.
func (c *Camera) StopAutoRotate() { c.autoRotating.Set(false) }

// UpdateAutoRotate advances auto-rotation to now, unless paused is true. It returns when it should next be called; the
// zero time means never.
func (c *Camera) UpdateAutoRotate(now time.Time, paused bool) (next time.Time) {
	if !c.IsAutoRotating() || paused || c.IsAnimating() {
		c.lastRotateTime = time.Time{}
		return time.Time{}
	}
	if !c.lastRotateTime.IsZero() {
		c.setPose(scene.Orbit(c.pose,
			autoRotateDegreesPerSecond*min(now.Sub(c.lastRotateTime), maxAutoRotateStep).Seconds(), 0))
	}
	c.lastRotateTime = now
	return now.Add(autoRotateInterval)
}

package lesson_test

import (
	"context"
	"testing"
	"time"

	"grid3d/algos"
	"grid3d/model"
	"grid3d/scene"
	"grid3d/ui/internal/state/lesson"
	"grid3d/ui/internal/state/session"
	"grid3d/ui/internal/state/statetest"
	"grid3d/ui/internal/state/viewport"
)

func TestLessonPlaysToEndAndRestoresView(t *testing.T) {
	f := statetest.New(t)
	sess := f.NewSession("gen:grid:3x3")
	p, vp, camera := newPlayer(f, sess.Store)
	view, azimuth := f.Settings.View(), camera.Pose().Azimuth
	f.RunActions(p.Start)
	f.Expect(p.IsOpen() && f.Settings.View().Show.Labels, "a lesson with labels")
	f.Expect(vp.Main().Displayed().Drawing == p.CurrentStep().Drawing, "its first step")
	p.TogglePlay()
	for now := time.Now(); !now.IsZero(); {
		now = p.Update(now)
	}
	f.Expect(!p.IsPlaying() && p.Index() == len(p.Steps())-1, "the last step")
	p.GoTo(-5)
	f.Expect(p.Index() == 0, "the nearest step")
	p.Close()
	f.Expect(p.CurrentStep() == nil && vp.Main().Displayed() == sess.Store.Displayed(), "the finished drawing")
	f.Expect(f.Settings.View() == view && camera.Pose().Azimuth == azimuth, "the view as it was")
}

func TestStepsWithOneCameraKeepTheOrbit(t *testing.T) {
	f := statetest.New(t)
	sess := f.NewSession("gen:grid:3x3")
	p, _, camera := newPlayer(f, sess.Store)
	var steps []algos.VerifiedStep
	for _, azimuth := range []float64{55, 55, 70} {
		step := model.Step{Drawing: sess.Store.Displayed().Drawing, Camera: &model.Camera{Azimuth: azimuth}}
		steps = append(steps, algos.VerifiedStep{Step: step})
	}
	build := func(context.Context) ([]algos.VerifiedStep, error) { return steps, nil }
	f.RunActions(func() { p.StartSupplement(lesson.Supplement{Title: "Cameras", Build: build}) })
	f.Expect(camera.TargetPose().Azimuth == 55, "the azimuth of the first step")
	camera.FitFrom(scene.Orbit(camera.TargetPose(), 10, 0))
	p.GoTo(1)
	f.Expect(camera.TargetPose().Azimuth == 65, "the azimuth after the orbit")
	p.GoTo(2)
	f.Expect(camera.TargetPose().Azimuth == 70, "the azimuth of the third step")
}

func newPlayer(f *statetest.Fixture, store *session.Store) (*lesson.Player, *viewport.Viewport, *viewport.Camera) {
	vp, camera, selection := f.NewViewport(store.Displayed())
	return lesson.New(f.Changes, lesson.Dependencies{
		Tasks: f.Tasks, Notifier: f.Notifier, Settings: f.Settings, Store: store,
		Viewport: vp, Camera: camera, Selection: selection,
	}), vp, camera
}

// Package statetest provides fixtures for testing one component of the viewer's state without an App.
package statetest

import (
	"image"
	"testing"
	"time"

	"grid3d/scene"
	"grid3d/ui/internal/state/dialog"
	"grid3d/ui/internal/state/document"
	"grid3d/ui/internal/state/session"
	"grid3d/ui/internal/state/settings"
	"grid3d/ui/internal/state/task"
	"grid3d/ui/internal/state/viewport"
)

// Fixture has the dependencies that nearly every component needs.
type Fixture struct {
	Changes  *task.ChangeCounter
	Notifier *task.Notifier
	Tasks    *task.Runner
	Settings *settings.Settings // the defaults, with motion off
	Dialogs  *dialog.Stack

	t      *testing.T
	poller *Poller
}

// New returns a Fixture whose tasks are cancelled when the test ends.
func New(t *testing.T) *Fixture {
	f := &Fixture{Changes: &task.ChangeCounter{}, t: t, poller: NewPoller()}
	f.Notifier = task.NewNotifier(f.Changes)
	f.Tasks = task.NewRunner(f.Changes, f.Notifier, f.poller.Wake)
	t.Cleanup(f.Tasks.Close)
	f.Settings = settings.New(f.Changes, settings.DefaultPreferences())
	f.Settings.ToggleMotion()
	f.Dialogs = dialog.NewStack(f.Changes, f.Tasks)
	return f
}

// WaitUntil applies task results until condition returns true. It fails the test after pollTimeout.
func (f *Fixture) WaitUntil(condition func() bool) {
	f.t.Helper()
	step := func() (done, idle bool) {
		f.Tasks.ApplyResults()
		return condition(), true
	}
	if !condition() && !f.poller.Poll(step) {
		f.t.Fatalf("timed out after %v; message %q", pollTimeout, f.Notifier.Message().Text)
	}
}

// RunActions runs each action, and waits for the tasks that it starts.
func (f *Fixture) RunActions(actions ...func()) {
	f.t.Helper()
	for _, action := range actions {
		action()
		f.WaitUntil(func() bool { return !f.Tasks.IsBusy() })
	}
}

// Expect fails the test unless condition is true. expected describes the condition.
func (f *Fixture) Expect(condition bool, expected string) {
	f.t.Helper()
	if !condition {
		f.t.Fatalf("expected %s; message %q", expected, f.Notifier.Message().Text)
	}
}

// CausesRepaint reports whether an action changes anything that the panels show.
func (f *Fixture) CausesRepaint(action func()) bool {
	before := f.Changes.Count()
	action()
	return f.Changes.Count() != before
}

// ReadSpec reads input and returns its spec with the default construction.
func (f *Fixture) ReadSpec(input string) document.DrawingSpec {
	f.t.Helper()
	result, err := document.OpenRequest{Input: input}.Read(f.t.Context())
	if err != nil {
		f.t.Fatal(err)
	}
	return result.Spec
}

// DrawInput draws input with the default construction.
func (f *Fixture) DrawInput(input string) document.VerifiedDrawing {
	f.t.Helper()
	displayed, err := f.ReadSpec(input).Draw(f.t.Context(), nil)
	if err != nil {
		f.t.Fatal(err)
	}
	return displayed
}

// Session has the components of the session package.
type Session struct {
	Store         *session.Store
	Applicability *session.Applicability
	Baseline      *session.Baseline
	Builder       *session.Builder
	SpecEditor    *session.SpecEditor
	DrawingEditor *session.DrawingEditor
}

// NewSession returns a session that has drawn input. Its handlers only accept replacements and call OnOpen.
func (f *Fixture) NewSession(input string) Session {
	f.t.Helper()
	var s Session
	s.Store = session.NewStore(f.Changes, f.Tasks)
	s.Applicability = session.NewApplicability(f.Changes, f.Tasks, s.Store)
	s.Baseline = session.NewBaseline(f.Changes, f.Settings, s.Store)
	s.Builder = session.NewBuilder(f.Tasks, f.Notifier, s.Store)
	s.SpecEditor = session.NewSpecEditor(f.Notifier, s.Store, s.Applicability, s.Baseline, s.Builder)
	s.DrawingEditor = session.NewDrawingEditor(f.Tasks, f.Notifier, s.Store, s.Baseline, s.Builder)
	s.Baseline.OnReplace(func(r session.Replacement) { r.Proceed() })
	s.Store.OnDraw(func(change session.Change) {
		if change.OnOpen != nil {
			change.OnOpen()
		}
	})
	f.RunActions(func() { s.Builder.Open(f.ReadSpec(input), func() {}) })
	return s
}

// NewViewport returns a viewport of 800 × 600 pixels that shows displayed, with its camera and selection.
func (f *Fixture) NewViewport(
	displayed document.VerifiedDrawing,
) (*viewport.Viewport, *viewport.Camera, *viewport.Selection) {
	camera := viewport.NewCamera(f.Changes, f.Tasks, f.Settings)
	selection := viewport.NewSelection(f.Changes, f.Notifier)
	vp := viewport.New(f.Changes, f.Tasks, f.Settings, camera, selection)
	vp.SetPaneArea(vp.Main(), image.Rect(0, 0, 800, 600))
	vp.Present(displayed, false)
	f.RunActions(func() { vp.Update(time.Now()) })
	return vp, camera, selection
}

// VertexItem returns the scene item of vertex v.
func VertexItem(v int) scene.Item { return scene.NewItem(scene.VertexItem, v, 0) }

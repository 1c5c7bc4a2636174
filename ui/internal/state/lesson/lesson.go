// Package lesson plays a construction step by step in the main pane, and restores the view afterwards.
package lesson

import (
	"cmp"
	"context"
	"errors"
	"time"

	"grid3d/algos"
	"grid3d/model"
	"grid3d/scene"
	"grid3d/ui/internal/report"
	"grid3d/ui/internal/state/document"
	"grid3d/ui/internal/state/session"
	"grid3d/ui/internal/state/settings"
	"grid3d/ui/internal/state/task"
	"grid3d/ui/internal/state/viewport"
)

// Dependencies are the components that a Player uses.
type Dependencies struct {
	Tasks     *task.Runner
	Notifier  *task.Notifier
	Settings  *settings.Settings
	Store     *session.Store
	Viewport  *viewport.Viewport
	Camera    *viewport.Camera
	Selection *viewport.Selection
}

// Player plays the lesson of the displayed drawing.
type Player struct {
	deps            Dependencies
	steps           *task.List[*algos.VerifiedStep] // empty when it is closed
	index           *task.Value[int]
	playing         *task.Value[bool]
	supplementTitle *task.Value[string] // "" for the construction's lesson

	nextStepTime   time.Time    // when playback advances
	facingFlatStep bool         // the camera faces a flat step
	uprightPose    model.Camera // for the steps that are not flat
}

// New returns a Player with no lesson open.
func New(changes *task.ChangeCounter, deps Dependencies) *Player {
	return &Player{
		deps: deps, steps: task.NewList[*algos.VerifiedStep](changes),
		index: task.NewValue(changes, 0), playing: task.NewValue(changes, false),
		supplementTitle: task.NewValue(changes, ""),
	}
}

// IsOpen reports whether a lesson is displayed.
func (p *Player) IsOpen() bool { return p.steps.Len() > 0 }

// IsActive reports whether a lesson is displayed, or is being built.
func (p *Player) IsActive() bool { return p.IsOpen() || p.deps.Tasks.IsRunning(task.LessonSlot) }

// IsSupplement reports whether the displayed lesson is a Supplement.
func (p *Player) IsSupplement() bool { return p.supplementTitle.Get() != "" }

// Title returns the title of the open lesson.
func (p *Player) Title() string {
	return cmp.Or(p.supplementTitle.Get(), p.deps.Store.Current().Title())
}

// BlocksEdits reports whether the displayed step is read-only.
func (p *Player) BlocksEdits() bool {
	return p.IsOpen() && (!p.IsSupplement() || p.Index() < p.steps.Len()-1)
}

// Steps lists the steps of the open lesson.
func (p *Player) Steps() (steps []algos.VerifiedStep) {
	for _, step := range p.steps.Get() {
		steps = append(steps, *step)
	}
	return steps
}

// Index returns the index of the displayed step.
func (p *Player) Index() int { return p.index.Get() }

// CurrentStep returns the displayed step, or nil if the lesson is closed.
func (p *Player) CurrentStep() *algos.VerifiedStep {
	if !p.IsOpen() {
		return nil
	}
	return p.steps.Get()[p.Index()]
}

// IsPlaying reports whether the steps advance automatically.
func (p *Player) IsPlaying() bool { return p.playing.Get() }

// IsFacingFlatStep reports whether the camera has been rotated to face a flat step.
func (p *Player) IsFacingFlatStep() bool { return p.facingFlatStep }

// UprightCamera returns the camera for the steps that are not flat.
func (p *Player) UprightCamera() model.Camera {
	if p.facingFlatStep {
		return p.uprightPose
	}
	return p.deps.Camera.TargetPose()
}

// Start builds the steps of the displayed construction in the background, and shows the first.
func (p *Player) Start() {
	result := p.deps.Store.Displayed().Result
	if result == nil {
		p.deps.Notifier.ShowError(errors.New("a lesson needs a finished construction: choose one from the list"))
		return
	}
	p.buildSteps(Supplement{Build: result.Lesson}, func(current document.VerifiedDrawing) bool {
		return current.Result == result
	})
}

// Supplement is a lesson on the drawing itself, independent of its construction. Its last step has that drawing's
// vertices and edges, in their order, and may be edited.
type Supplement struct {
	Title string
	Build func(context.Context) ([]algos.VerifiedStep, error)
}

// StartSupplement is Start for supplement instead of the construction's lesson.
func (p *Player) StartSupplement(supplement Supplement) {
	d := p.deps.Store.Displayed().Drawing
	p.buildSteps(supplement, func(current document.VerifiedDrawing) bool { return current.Drawing == d })
}

func (p *Player) buildSteps(lesson Supplement, stillApplies func(document.VerifiedDrawing) bool) {
	p.deps.Tasks.Start(task.LessonSlot, "Preparing the lesson", func(t *task.Task) error {
		steps, err := lesson.Build(t.Context())
		if err != nil || len(steps) == 0 {
			return err
		}
		t.Post(func() {
			if displayed := p.deps.Store.Displayed(); stillApplies(displayed) {
				if p.IsOpen() {
					p.Reset()
				}
				p.supplementTitle.Set(lesson.Title)
				if p.IsSupplement() { // a selection would fade the highlights of its steps
					p.deps.Selection.Select()
				}
				p.showSteps(steps, len(displayed.Drawing.Vertices) <= report.MaxLabelledLessonVertices)
			}
		})
		return nil
	})
}

func (p *Player) showSteps(steps []algos.VerifiedStep, showLabels bool) {
	stepPointers := make([]*algos.VerifiedStep, len(steps))
	for i := range steps {
		stepPointers[i] = &steps[i]
	}
	p.index.Set(0)
	p.steps.Set(stepPointers)
	if p.deps.Store.BuildError() != nil {
		p.deps.Store.Revert()
	}
	p.deps.Camera.EnableAutoFit()
	p.deps.Settings.ForceLabels(showLabels)
	p.GoTo(0)
}

// Close closes the lesson and displays the finished drawing.
func (p *Player) Close() {
	p.deps.Tasks.Cancel(task.LessonSlot)
	if p.IsOpen() {
		p.Reset()
		p.deps.Viewport.Present(p.deps.Store.Displayed(), true)
	}
}

// Reset closes the lesson and reverts its changes to the view. The caller must present a drawing in the main pane.
func (p *Player) Reset() {
	p.leaveStep()
	p.deps.Settings.ForceLabels(false)
	p.steps.Set(nil)
	p.supplementTitle.Set("")
	p.playing.Set(false)
}

// GoTo shows the step at index, clamped to the valid range.
func (p *Player) GoTo(index int) {
	if !p.IsOpen() {
		return
	}
	previous, pose, wasFacing := p.CurrentStep().Camera, p.deps.Camera.TargetPose(), p.facingFlatStep
	p.leaveStep()
	p.index.Set(max(0, min(p.steps.Len()-1, index)))
	p.deps.Viewport.PresentStep(*p.CurrentStep())
	if stepPose := scene.StepCamera(p.CurrentStep().Step, p.uprightPose); stepPose != p.uprightPose {
		if current := p.CurrentStep().Camera; wasFacing && previous != nil && current != nil && *previous == *current {
			stepPose = pose // consecutive steps with one camera keep the user's orbit
		}
		p.facingFlatStep = true
		p.deps.Camera.FitFrom(stepPose)
	}
}

// leaveStep resets the per-step state: the timer, track isolation, the neighbourhood and the camera's rotation.
func (p *Player) leaveStep() {
	p.nextStepTime = time.Time{}
	p.deps.Selection.EndIsolation()
	p.deps.Selection.EndNeighbourhood()
	p.uprightPose = p.UprightCamera()
	if p.facingFlatStep {
		p.facingFlatStep = false
		p.deps.Camera.FitFrom(p.uprightPose)
	}
}

// TogglePlay starts or pauses playback. From the last step it restarts at the first.
func (p *Player) TogglePlay() {
	p.playing.Set(p.IsOpen() && !p.IsPlaying())
	if p.IsPlaying() {
		p.GoTo((p.Index() + 1) % p.steps.Len())
	}
}

// Update advances playback to now, and returns when it next advances; the zero time means never.
func (p *Player) Update(now time.Time) time.Time {
	if !p.IsPlaying() {
		return time.Time{}
	}
	if !p.nextStepTime.IsZero() && !now.Before(p.nextStepTime) {
		p.GoTo(p.Index() + 1)
	}
	if p.Index() == p.steps.Len()-1 {
		p.playing.Set(false)
		return time.Time{}
	}
	if p.nextStepTime.IsZero() {
		p.nextStepTime = now.Add(scene.StepDuration(p.CurrentStep().Caption))
	}
	return p.nextStepTime
}

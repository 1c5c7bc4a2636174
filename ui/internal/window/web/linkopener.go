package web

import (
	"cmp"
	"fmt"
	"slices"

	"grid3d/algos/verify"
	"grid3d/model"
	"grid3d/scene"
	"grid3d/ui/internal/state"
	"grid3d/ui/internal/state/analysis"
	"grid3d/ui/internal/state/export"
	"grid3d/ui/internal/state/task"
)

// linkOpener applies the rest of a link to an app that has been asked for the link's drawing.
type linkOpener struct {
	app       *state.App
	link      export.ShareLink
	isStarted bool
}

// advance applies what the running tasks allow, and reports whether it has finished.
func (o *linkOpener) advance() bool {
	tasks := o.app.Tasks()
	if tasks.IsRunning(task.BuildSlot) {
		return false
	}
	if !o.isStarted {
		o.isStarted = true
		o.applyExercise()
		o.applyView()
		o.startLesson()
	}
	if tasks.IsRunning(task.LessonSlot) {
		return false
	}
	o.applyStep()
	if o.link.HasView() {
		o.applySelection()
		o.applyCamera()
	}
	return true
}

func (o *linkOpener) applyExercise() {
	exercise := verify.Exercise{Graph: o.app.Store().Document().Source().Graph(), Limits: o.link.Limits}
	if d := o.link.Data.ExerciseGraph; d != nil {
		exercise.Graph, _ = (*model.Drawing)(d).Graph()
	}
	o.app.Exercise().SetExercise(exercise)
}

// applyView sets what precedes the lesson: the display options, the panes and the direction of the camera.
func (o *linkOpener) applyView() {
	if !o.link.HasView() {
		return
	}
	a, data, view := o.app, o.link.Data, o.link.Data.View()
	a.Lesson().Close()
	a.Settings().OverrideView(view)
	if a.Settings().IsChartVisible() != data.ShowsChart {
		a.Settings().ToggleChart()
	}
	a.Viewport().CloseSide()
	if data.Side != nil {
		a.Viewport().StartSide(data.Side.Spec(a.Store().Document()))
	}
	a.Camera().StopAutoRotate()
	if direction := o.link.View; direction.Zoom != 0 {
		direction.Orthographic = direction.Orthographic || view.Camera.Orthographic
		a.Camera().FitFrom(direction)
	}
}

// startLesson sets the mode of the link search, and starts or closes the lesson.
func (o *linkOpener) startLesson() {
	a, lesson := o.app, o.app.Lesson()
	mode := cmp.Or(o.link.LinkMode, analysis.LinkModeOff)
	isSupplement := mode != analysis.LinkModeOff
	if a.LinkFinder().Mode() != mode || o.link.Step == 0 || lesson.IsSupplement() != isSupplement {
		lesson.Close()
		a.SetLinkMode(mode)
	}
	switch {
	case o.link.Step == 0, lesson.IsOpen(), a.Store().BuildError() != nil:
	case isSupplement:
		a.ToggleLinkLesson()
	default:
		lesson.Start()
	}
}

func (o *linkOpener) applyStep() {
	lesson := o.app.Lesson()
	if !lesson.IsOpen() {
		return
	}
	lesson.GoTo(o.link.Step - 1)
	if steps := len(lesson.Steps()); o.link.Step > steps {
		o.app.Notifier().ShowError(fmt.Errorf("the address asks for step %d, but the lesson has %d", o.link.Step,
			steps))
	}
	if o.link.Data.HidesLabels {
		o.app.Settings().ForceLabels(false)
	}
}

// applySelection ignores the items that the displayed drawing lacks.
func (o *linkOpener) applySelection() {
	data, selection, displayed := o.link.Data, o.app.Selection(), o.app.Viewport().Main().Displayed()
	selectItems := func(items ...export.LinkItem) (found bool) {
		var resolved []scene.Item
		for _, linkItem := range items {
			if item, ok := linkItem.Resolve(displayed); ok {
				resolved = append(resolved, item)
			}
		}
		selection.Select(resolved...)
		return len(resolved) > 0
	}
	selection.EndIsolation()
	selection.EndNeighbourhood()
	if selectItems(data.IsolatedTracks...) {
		selection.ToggleIsolation()
	}
	centre := slices.IndexFunc(displayed.Drawing.Vertices, func(v model.Vertex) bool {
		return v.ID == data.NeighbourhoodCentre
	})
	if data.NeighbourhoodRadius > 0 && centre >= 0 {
		selection.Select(scene.NewItem(scene.VertexItem, centre, 0))
		selection.ShowNeighbourhood(data.NeighbourhoodRadius)
	}
	selectItems(data.Selection...)
}

func (o *linkOpener) applyCamera() {
	camera, data := o.app.Camera(), o.link.Data
	if pose := data.View().Camera; pose.Zoom != 0 && data.IsZoomed {
		camera.MoveTo(scene.ClampCamera(pose))
	} else if pose.Zoom != 0 {
		camera.FitFrom(scene.ClampCamera(pose))
	}
	if data.IsRotating {
		camera.ToggleAutoRotate()
	}
}

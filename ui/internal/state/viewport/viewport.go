// Package viewport holds the 3D panes and keeps their scenes up to date ([Viewport]). It also has the [Camera] that the
// panes share, the [Selection], and the [Navigator], which moves the camera to elements of the drawing.
package viewport

import (
	"context"
	"image"
	"slices"
	"time"

	"grid3d/algos"
	"grid3d/internal/english"
	"grid3d/model"
	"grid3d/scene"
	"grid3d/ui/internal/report"
	"grid3d/ui/internal/state/document"
	"grid3d/ui/internal/state/settings"
	"grid3d/ui/internal/state/task"
)

// Viewport is the main pane and an optional second pane.
type Viewport struct {
	changes     *task.ChangeCounter
	tasks       *task.Runner
	settings    *settings.Settings
	camera      *Camera
	selection   *Selection
	decorations func() Decorations
	prepare     func(context.Context, *scene.Scene)

	main        *Pane
	side        *task.Value[*sidePane]
	pendingSide *sidePane // the second pane, while it is closed for RedrawSide
	shared      sharedFrames

	presented document.VerifiedDrawing // the last drawing other than a lesson's, without the overlay
	overlay   Overlay

	mainGraph   *model.Graph
	communities map[*model.Graph][]int // of the panes' graphs, once they are detected
}

// New returns a Viewport with an empty main pane and no decorations, and makes camera fit its panes.
func New(
	changes *task.ChangeCounter, tasks *task.Runner, viewSettings *settings.Settings, camera *Camera,
	selection *Selection,
) *Viewport {
	v := &Viewport{
		changes: changes, tasks: tasks, settings: viewSettings, camera: camera, selection: selection,
		decorations: func() Decorations { return Decorations{} },
		main:        newPane(changes, task.MainSceneSlot), side: task.NewValue[*sidePane](changes, nil),
		prepare:     func(context.Context, *scene.Scene) {},
		communities: map[*model.Graph][]int{},
	}
	camera.SetFitFunc(v.FitPose)
	return v
}

// SetDecorationsFunc sets the function that returns the main pane's current decorations.
func (v *Viewport) SetDecorationsFunc(decorations func() Decorations) { v.decorations = decorations }

// SetPrepareFunc sets the function that prepares a large scene for the renderer, in the task that builds it.
func (v *Viewport) SetPrepareFunc(prepare func(context.Context, *scene.Scene)) { v.prepare = prepare }

// Main returns the pane that shows the current drawing, or a step of its lesson.
func (v *Viewport) Main() *Pane { return v.main }

// Panes lists the visible panes, the main one first.
func (v *Viewport) Panes() []*Pane {
	if v.Side() == nil || v.decorations().LessonStep != nil {
		return []*Pane{v.main}
	}
	return []*Pane{v.main, v.Side()}
}

func (v *Viewport) setMainDrawing(displayed document.VerifiedDrawing, animate bool) {
	v.main.setDrawing(displayed, animate && v.settings.IsMotionEnabled())
	v.settings.SetFreeForm(displayed.Drawing.IsFreeForm())
	v.selection.RemapTo(displayed)
}

// PresentStep shows a step of a lesson in the main pane.
func (v *Viewport) PresentStep(step algos.VerifiedStep) {
	displayed := document.NewUnverified(step.Drawing)
	displayed.Report, displayed.IsSketch = step.Report, step.Sketch
	v.main.overlayLegend.Set(nil)
	v.setMainDrawing(displayed, true)
	if step.Chart != nil {
		v.main.setChart(step.Chart)
	}
}

// PrepareRescale starts transitions and enables auto-fit, before the scale of the scenes changes.
func (v *Viewport) PrepareRescale() {
	v.camera.EnableAutoFit()
	if v.settings.IsMotionEnabled() {
		for _, p := range v.Panes() {
			p.startTransition()
		}
	}
}

// SetPaneArea sets the rectangle of p in the window.
func (v *Viewport) SetPaneArea(p *Pane, area image.Rectangle) {
	resized := area.Size() != p.area.Size()
	p.area = area
	if resized && v.main.scene != nil {
		v.camera.HandleResize()
	}
}

// FitPose returns pose with the target and zoom at which every pane shows its whole scene; during auto-rotation, at
// every azimuth.
func (v *Viewport) FitPose(pose model.Camera) model.Camera {
	var scenes []scene.SizedScene
	for _, p := range v.Panes() {
		if p.scene != nil && !p.area.Empty() {
			scenes = append(scenes, scene.SizedScene{
				Scene: p.scene, Width: float64(p.area.Dx()), Height: float64(p.area.Dy()),
				LabelSize: p.decor.LabelSize, Overlays: p.listCoveredBoxes(),
			})
		}
	}
	return scene.FitScenes(pose, v.camera.IsAutoRotating(), scenes...)
}

// Projection returns the camera's projection for p, whose Scene must not be nil.
func (v *Viewport) Projection(p *Pane) scene.Projection {
	return p.scene.Projection(v.camera.Pose(), float64(max(1, p.area.Dx())), float64(max(1, p.area.Dy())))
}

// Update rebuilds the scenes whose inputs have changed, and advances transitions to now.
func (v *Viewport) Update(now time.Time) {
	for _, p := range v.Panes() {
		v.detectShownCommunities(p)
		p.inputs.Set(v.collectInputs(p))
		if (p.pendingDrawing == p.Displayed().Drawing || p.Displayed().IsPreview) && v.tasks.IsRunning(p.slot) {
			continue // restarting at every slider step or preview would starve the build
		}
		if count := p.inputChanges.Count(); count != p.builtChangeCount || p.transitionFrom != nil {
			p.builtChangeCount = count
			v.rebuildScene(p, now)
		}
	}
}

// IsInTransition reports whether any pane is in a transition between scenes.
func (v *Viewport) IsInTransition() bool {
	return slices.ContainsFunc(v.Panes(), func(p *Pane) bool { return p.transitionFrom != nil })
}

func (v *Viewport) rebuildScene(p *Pane, now time.Time) {
	d, inputs := p.Displayed().Drawing, p.inputs.Get()
	neighbourhood := inputs.neighbourhood
	if p.IsRealtime() {
		v.tasks.Cancel(p.slot)
		options := inputs.interactiveOptions()
		options.Transition = p.advanceTransition(now)
		v.setScene(p, buildScene(context.Background(), d, options), d, neighbourhood)
		return
	}
	p.transitionFrom, p.pendingDrawing = nil, d
	prepare := v.prepare
	v.tasks.Start(p.slot, "Preparing the picture", func(t *task.Task) error {
		built := buildScene(t.Context(), d, inputs.interactiveOptions())
		built.CacheOutline(t.Context())
		prepare(t.Context(), built)
		t.Post(func() { v.setScene(p, built, d, neighbourhood) })
		return nil
	})
}

func buildScene(ctx context.Context, d *model.Drawing, options scene.Options) *scene.Scene {
	built := scene.BuildContext(ctx, d, options)
	for i := range built.Labels {
		if label := &built.Labels[i]; label.Role == scene.DimensionLabel {
			label.Text.Main = english.GroupDigits(label.Text.Main)
		}
	}
	return built
}

func (v *Viewport) setScene(p *Pane, built *scene.Scene, d *model.Drawing, neighbourhood Neighbourhood) {
	guides := p.inputs.Get().view.Show
	guides.Labels, guides.Legend, guides.Bends = false, false, false
	neighbourhoodChanged := neighbourhood != p.neighbourhood
	frameChanged := p.scene == nil || built.Frame != p.scene.Frame || neighbourhoodChanged
	p.scene, p.sceneDrawing, p.neighbourhood, p.pendingDrawing = built, d, neighbourhood, nil
	p.frame.Set(built.Frame)
	p.legend.Set(built.Legend)
	if frameChanged && v.main.scene != nil {
		v.camera.HandleFrameChange(p.transitionFrom != nil || neighbourhoodChanged)
	} else if guides != p.guides && v.main.scene != nil {
		v.camera.HandleResize()
	}
	p.guides = guides
}

// Overlay highlights part of the main pane's drawing, in the window and in figures. It is not part of the document, so
// it is neither saved nor undone, and lesson steps ignore it.
type Overlay struct {
	Highlights model.Annotations
	Legend     []scene.LegendEntry // precedes the scene's legend
}

// SetOverlay replaces the overlay.
func (v *Viewport) SetOverlay(overlay Overlay) {
	if slices.Equal(overlay.Highlights, v.overlay.Highlights) && slices.Equal(overlay.Legend, v.overlay.Legend) {
		return
	}
	v.overlay = overlay
	v.refreshPresented()
}

// refreshPresented presents the same drawing again, with the current overlay and communities.
func (v *Viewport) refreshPresented() {
	if v.decorations().LessonStep == nil {
		animate := v.main.transitionFrom // keep the transition to the same drawing
		v.Present(v.presented, false)
		v.main.transitionFrom = animate
	}
}

// Present displays a drawing in the main pane, with a transition if animate is true, and remaps the selection to it.
func (v *Viewport) Present(displayed document.VerifiedDrawing, animate bool) {
	v.presented = displayed
	v.main.overlayLegend.Set(v.overlay.Legend)
	annotations := report.ReplaceHighlights(displayed.Drawing.Annotations, v.overlay.Highlights)
	v.setMainDrawing(v.attachCommunities(displayed.WithAnnotations(annotations), v.mainGraph), animate)
}

// sidePane is the second pane with the spec of its drawing.
type sidePane struct {
	pane *Pane
	spec document.DrawingSpec
}

// Side returns the second pane, or nil. A lesson hides it.
func (v *Viewport) Side() *Pane {
	if side := v.side.Get(); side != nil {
		return side.pane
	}
	return nil
}

// SideSpec returns the spec of the drawing in the second pane, which must be open.
func (v *Viewport) SideSpec() document.DrawingSpec { return v.side.Get().spec }

// SideDrawing returns the drawing in the second pane, or nil.
func (v *Viewport) SideDrawing() *model.Drawing {
	if p := v.Side(); p != nil {
		return p.Displayed().Drawing
	}
	return nil
}

// OpenSide opens the second pane with displayed, the drawing of spec.
func (v *Viewport) OpenSide(spec document.DrawingSpec, displayed document.VerifiedDrawing) {
	v.CloseSide()
	v.showSide(newPane(v.changes, task.SideSceneSlot), spec, displayed)
}

func (v *Viewport) showSide(p *Pane, spec document.DrawingSpec, displayed document.VerifiedDrawing) {
	p.setDrawing(v.attachCommunities(displayed, spec.Document.Graph()), false)
	v.side.Set(&sidePane{p, spec})
	v.pendingSide = nil
}

// AnnotateSide applies doc's annotations to the drawing in the second pane, if that is a drawing of doc's graph.
func (v *Viewport) AnnotateSide(doc *document.Document) {
	p := v.Side()
	if p == nil || v.SideSpec().Document.Graph() != doc.Graph() {
		return
	}
	if annotated := p.Displayed().WithAnnotations(doc.Annotations()); annotated != p.Displayed() {
		p.setDrawing(annotated, false)
	}
}

// CloseSide closes the second pane.
func (v *Viewport) CloseSide() {
	v.tasks.Cancel(task.SideDrawingSlot)
	v.side.Set(nil)
	v.pendingSide = nil
}

// RedrawSide draws doc's graph with the second pane's construction, if that pane is open. The pane is closed meanwhile,
// and stays closed if the construction does not apply.
func (v *Viewport) RedrawSide(doc *document.Document) {
	last := v.side.Get()
	if last == nil && v.tasks.IsRunning(task.SideDrawingSlot) {
		last = v.pendingSide
	}
	if last == nil {
		return
	}
	p, spec := last.pane, last.spec
	spec.Document = doc.WithPrevious(nil) // doc's previous drawing belongs to the main pane
	if before := last.spec.Document; before.Input() == doc.Input() &&
		before.ReadOptions().GraphIndex == doc.ReadOptions().GraphIndex {
		spec.Document = spec.Document.WithPreviousFrom(last.spec, p.Displayed())
	}
	v.CloseSide()
	v.pendingSide = last
	if spec.Construction != "" {
		v.startSideDrawing(p, spec)
	}
}

// StartSide draws spec in the background, and then opens the second pane with it.
func (v *Viewport) StartSide(spec document.DrawingSpec) {
	v.startSideDrawing(newPane(v.changes, task.SideSceneSlot), spec)
}

func (v *Viewport) startSideDrawing(p *Pane, spec document.DrawingSpec) {
	v.tasks.Start(task.SideDrawingSlot, "Drawing", func(t *task.Task) error {
		displayed, err := spec.Draw(t.Context(), func(algos.Progress) {})
		if err == nil {
			t.Post(func() {
				if spec.Construction != "" { // a stored drawing has its own annotations
					displayed = displayed.WithAnnotations(v.presented.Drawing.Annotations)
				}
				v.showSide(p, spec, displayed)
			})
		}
		return err
	})
}

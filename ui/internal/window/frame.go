//go:build cgo || js

package window

import (
	"cmp"
	"fmt"
	"image"
	"slices"
	"time"

	"gioui.org/io/pointer"
	"gioui.org/layout"
	"gioui.org/unit"

	"grid3d/model"
	"grid3d/scene/render"
	"grid3d/ui/internal/state"
	"grid3d/ui/internal/state/task"
)

const (
	// refineDelay is the time without a change after which the 3D views are refined to full quality.
	refineDelay = 120 * time.Millisecond
	// buildWaitTimeout is how long a frame waits for a drawing that is being built. Most builds finish within it, and
	// so cost one frame instead of two.
	buildWaitTimeout = 50 * time.Millisecond
)

// frameState describes the frame on screen.
type frameState struct {
	size            image.Point
	changeCount     int // the app's change count at the last layout
	title           string
	transparentArea image.Rectangle // the area that the last painted panels leave transparent
	fullScreen      bool
	drawing         *model.Drawing
	views           []render.View
	changedAt       time.Time
	final           bool
	lastError       string    // the text of the renderer's last error
	invalidatedAt   time.Time // when the panels became out of date, or zero
	redrawAt        time.Time // when a widget has requested the next frame, or zero
}

// Step runs one iteration of the event loop: it updates the screen, and then waits for the next event or deadline.
func (w *Window) Step() error {
	f, now := &w.frame, time.Now()
	next := w.update(now)
	if w.app.Workspace().IsPresenting() != f.fullScreen {
		f.fullScreen = w.app.Workspace().IsPresenting()
		w.platform.SetFullScreen(f.fullScreen)
	}
	size := w.platform.Size()
	if size.X == 0 || size.Y == 0 { // minimised, or without a graphics context
		w.probe.record(w)
		w.platform.Wait(time.Time{})
		return nil
	}
	next = w.processInput(size, now, next)
	if deadline := f.invalidatedAt.Add(buildWaitTimeout); w.app.Tasks().IsRunning(task.BuildSlot) &&
		now.Before(deadline) {
		w.platform.Wait(deadline)
		return nil
	}
	if err := w.paint(); err != nil {
		return err
	}
	if !f.final {
		next = state.EarlierDeadline(next, cmp.Or(w.renderer.IdleUntil(f.views), f.changedAt.Add(refineDelay)))
	}
	next = state.EarlierDeadline(next, f.redrawAt)
	if !w.app.Files().HasQuit() {
		w.platform.Wait(next)
	}
	return nil
}

// processInput lays out the panels if anything has changed, and again after each queued input event. It returns the
// time of the app's next update, which is next if no layout ran.
func (w *Window) processInput(size image.Point, now, next time.Time) time.Time {
	f := &w.frame
	f.final = f.final && !w.input.repaintRequested // the renderer may have lost its framebuffers
	redrawDue := !f.redrawAt.IsZero() && !now.Before(f.redrawAt)
	if size != f.size || w.input.repaintRequested || w.app.ChangeCount() != f.changeCount || redrawDue {
		next = w.layOut(size, now)
		f.invalidate(now)
	}
	for _, input := range w.input.queue {
		hovered, focused := w.panels.HoveredID(), w.panels.FocusedID()
		w.dispatch(input)
		next = w.layOut(size, now)
		targetChanged := w.panels.HoveredID() != hovered || w.panels.FocusedID() != focused
		if targetChanged || w.affectsWidgets(input) || w.app.ChangeCount() != f.changeCount {
			f.invalidate(now)
		}
	}
	w.input.queue, w.input.repaintRequested, f.size, f.changeCount = nil, false, size, w.app.ChangeCount()
	return next
}

func (w *Window) paint() error {
	f := &w.frame
	drawing, repaint := w.app.Store().Displayed().Drawing, !f.invalidatedAt.IsZero()
	if drawing != f.drawing && len(f.views) > 0 && repaint && slices.EqualFunc(w.collectViews(), f.views, hasSameArea) {
		// With software rendering the panels take longer than the scene, so a new drawing is presented first.
		w.drawScenes(false)
		w.probe.record(w)
	}
	f.drawing, f.invalidatedAt = drawing, time.Time{}
	if repaint {
		if err := w.paintPanels(); err != nil {
			return err
		}
	}
	w.drawScenes(repaint)
	w.probe.record(w)
	return nil
}

// invalidate marks the panels on screen as out of date.
func (f *frameState) invalidate(now time.Time) {
	f.invalidatedAt = state.EarlierDeadline(f.invalidatedAt, now)
}

// affectsWidgets reports whether input may change widget state that the app does not observe: a caret, a slider or a
// scroll position.
func (w *Window) affectsWidgets(input inputEvent) bool {
	e := input.pointer
	switch {
	case input.stroke != nil:
		return true
	case w.panels.IsOverScene():
		return false
	case e.Kind == pointer.Move:
		return e.Buttons != 0 || e.Source == pointer.Touch
	default:
		return e.Kind == pointer.Scroll || w.panels.HoveredID() == ""
	}
}

// layOut delivers the routed events and lays out the panels, repeating up to maxPasses times while a pass changes the
// app. It returns the time of the app's next update.
func (w *Window) layOut(size image.Point, now time.Time) (next time.Time) {
	const maxPasses = 4
	for range maxPasses {
		changes := w.app.ChangeCount()
		w.ops.Reset()
		w.panels.Layout(layout.Context{
			Ops: &w.ops, Now: now, Source: w.router.Source(), Constraints: layout.Exact(size),
			Metric: unit.Metric{PxPerDp: w.platform.Density(), PxPerSp: w.platform.Density()},
		})
		w.router.Frame(&w.ops)
		next = w.update(now)
		deadline, requested := w.router.WakeupTime()
		w.frame.redrawAt = time.Time{}
		if requested {
			w.frame.redrawAt = now.Add(max(0, deadline.Sub(now)))
		}
		if w.app.ChangeCount() == changes {
			break
		}
		w.frame.redrawAt = now
	}
	w.handleWidgetRequests()
	return next
}

func (w *Window) paintPanels() error {
	if title := w.app.Title(); title != w.frame.title {
		w.frame.title = title
		w.platform.SetTitle(title)
	}
	w.frame.transparentArea = w.panels.TransparentArea()
	if err := w.platform.PaintPanels(&w.ops, w.frame.size); err != nil {
		return fmt.Errorf("drawing the panels: %w", err)
	}
	return nil
}

// reportRenderError shows err unless it is nil or repeats the last error. The window stays open, so that edits can be
// saved.
func (w *Window) reportRenderError(err error) {
	if err != nil && err.Error() != w.frame.lastError {
		w.frame.lastError, w.frame.redrawAt = err.Error(), time.Now()
		w.app.Notifier().ShowError(err)
	}
}

func hasSameArea(a, b render.View) bool { return a.Area == b.Area }

func (w *Window) collectViews() (views []render.View) {
	for _, pane := range w.app.Viewport().Panes() {
		if pane.Scene() != nil && !pane.Area().Empty() {
			views = append(views, render.View{
				Scene: pane.Scene(), Projection: w.app.Viewport().Projection(pane),
				Area: pane.Area(), LabelSize: w.panels.LabelSize(), LabelPlacer: pane.LabelPlacer(),
			})
		}
	}
	return views
}

func (w *Window) drawScenes(panelsChanged bool) {
	f, views := &w.frame, w.collectViews()
	changed, wasFinal := !slices.Equal(views, f.views), f.final
	if changed || !f.final || panelsChanged { // labels avoid the panels' overlays
		f.views, f.final = views, w.renderer.Update(views, !changed && time.Since(f.changedAt) >= refineDelay)
	}
	if changed || panelsChanged || f.final != wasFinal {
		w.renderer.Present(views, w.panels.Background(), f.transparentArea)
		w.platform.SwapBuffers()
		w.probe.frameCount++
		w.reportRenderError(w.renderer.Err())
	}
	if changed {
		f.changedAt = time.Now()
	}
}

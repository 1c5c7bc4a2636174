package panels

import (
	"image"
	"testing"
	"time"

	"gioui.org/io/input"
	"gioui.org/io/pointer"
	"gioui.org/layout"
	"gioui.org/op"
	"gioui.org/unit"

	"grid3d/ui/internal/state"
	"grid3d/ui/internal/state/settings"
	"grid3d/ui/internal/state/statetest"
)

// harness lays out the panels of an app without a window, at one pixel per dp.
type harness struct {
	*state.App
	t      *testing.T
	size   image.Point
	panels *Panels
	poller *statetest.Poller
	router input.Router
	ops    op.Ops
}

func startPanels(t *testing.T, input string, size image.Point) *harness {
	h := &harness{t: t, size: size, poller: statetest.NewPoller()}
	h.App = state.New(settings.DefaultPreferences(), h.poller.Wake)
	t.Cleanup(h.Tasks().Close)
	h.Settings().ToggleMotion()
	h.panels = New(h.App)
	h.runAction(func() { h.Files().Open(input) })
	return h
}

func (h *harness) layOut() {
	h.ops.Reset()
	h.panels.Layout(layout.Context{
		Ops: &h.ops, Now: time.Now(), Source: h.router.Source(), Constraints: layout.Exact(h.size),
		Metric: unit.Metric{PxPerDp: 1, PxPerSp: 1},
	})
	h.router.Frame(&h.ops)
}

// runAction runs action, waits for the tasks that it starts, and lays out the result.
func (h *harness) runAction(action func()) {
	h.t.Helper()
	action()
	step := func() (done, idle bool) {
		h.layOut()
		next := h.Update(time.Now())
		return !h.IsBusy(), next.IsZero() || h.Tasks().IsBusy()
	}
	if !h.poller.Poll(step) {
		h.t.Fatalf("timeout while the app is busy; message %q", h.Notifier().Message().Text)
	}
	h.layOut()
}

// findAreas returns the bounds of each control with the id name, and the space available to each label with
// the text name.
func (h *harness) findAreas(name string) (controls, labels []image.Rectangle) {
	for _, node := range h.router.AppendSemantics(nil) {
		if node.Desc.Description == name {
			controls = append(controls, node.Desc.Bounds)
		}
		if node.Desc.Label == name {
			labels = append(labels, node.Desc.Bounds)
		}
	}
	return controls, labels
}

func (h *harness) findLabels(text string) []image.Rectangle {
	_, labels := h.findAreas(text)
	return labels
}

// findControl returns the bounds of the only control with id.
func (h *harness) findControl(id string) image.Rectangle {
	h.t.Helper()
	controls, _ := h.findAreas(id)
	if len(controls) != 1 {
		h.t.Fatalf("got %d controls with id %q, want 1", len(controls), id)
	}
	return controls[0]
}

// tap touches the centre of each control in turn.
func (h *harness) tap(ids ...string) {
	h.t.Helper()
	for _, id := range ids {
		bounds := h.findControl(id)
		h.tapAt(bounds.Min.Add(bounds.Max).Div(2))
	}
}

func (h *harness) tapAt(position image.Point) {
	h.t.Helper()
	for _, kind := range []pointer.Kind{pointer.Press, pointer.Release} {
		e := pointer.Event{Kind: kind, Source: pointer.Touch, Position: layout.FPt(position)}
		h.runAction(func() { h.router.Queue(e) })
	}
}

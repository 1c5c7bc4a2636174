//go:build cgo || js

package window

import (
	"image"
	"image/color"
	"io"
	"strings"
	"time"

	"gioui.org/io/input"
	"gioui.org/io/key"
	"gioui.org/io/pointer"
	"gioui.org/io/transfer"
	"gioui.org/op"

	"grid3d/scene/render"
	"grid3d/ui/internal/panels"
	"grid3d/ui/internal/state"
)

// Platform is the viewer's interface to a window system. The platform reports events through [Input].
type Platform interface {
	// Size returns the size of the framebuffer, or zero while the window is not visible.
	Size() image.Point
	// Density returns the number of framebuffer pixels per dp.
	Density() float32
	// Wait queues input events, and returns after an event, a wake-up of the app, or the deadline. A zero deadline
	// means no timeout.
	Wait(deadline time.Time)
	// PaintPanels replaces the renderer's overlay with ops.
	PaintPanels(ops *op.Ops, size image.Point) error
	SwapBuffers()

	SetTitle(title string)
	SetFullScreen(fullScreen bool)
	SetCursorShape(cursor pointer.Cursor)
	Clipboard() string
	SetClipboard(text string)
}

// Renderer is the window's interface to the renderer of the 3D scenes.
type Renderer interface {
	Update(views []render.View, refine bool) (final bool)
	Present(views []render.View, background color.NRGBA, transparentArea image.Rectangle)
	IdleUntil(views []render.View) time.Time
	Err() error
}

// Window runs an app on a platform.
type Window struct {
	platform Platform
	app      *state.App
	panels   *panels.Panels
	renderer Renderer
	router   input.Router
	ops      op.Ops
	probe    probe

	updateHook func()

	input  Input
	frame  frameState
	cursor pointer.Cursor
}

// New returns a window that has drawn nothing. The platform calls Step until the app has quit.
func New(app *state.App, platform Platform, renderer Renderer, sink SnapshotSink) *Window {
	w := &Window{
		platform: platform, app: app, panels: panels.New(app), renderer: renderer, probe: probe{sink: sink},
		input: Input{density: platform.Density, startTime: time.Now(), position: outsidePosition},
	}
	w.router.Queue(key.FocusEvent{Focus: true})
	app.Viewport().SetPrepareFunc(render.Prepare)
	app.UseClipboard(platform.Clipboard)
	app.Share().UseClipboard(platform.SetClipboard)
	return w
}

// Input returns the queue to which the platform reports mouse and keyboard events.
func (w *Window) Input() *Input { return &w.input }

// IsTyping reports whether a text field has the keyboard focus.
func (w *Window) IsTyping() bool { return w.panels.IsTyping() }

// SetUpdateHook sets the function that is called whenever the app may have changed, before the change is painted.
func (w *Window) SetUpdateHook(hook func()) { w.updateHook = hook }

func (w *Window) update(now time.Time) (next time.Time) {
	next = w.app.Update(now)
	if changes := w.app.ChangeCount(); w.updateHook != nil {
		w.updateHook()
		if w.app.ChangeCount() != changes {
			return now
		}
	}
	return next
}

// handleWidgetRequests carries out the widgets' requests for the clipboard and the cursor shape.
func (w *Window) handleWidgetRequests() {
	if _, content, ok := w.router.WriteClipboard(); ok {
		w.platform.SetClipboard(string(content))
	}
	if w.router.ClipboardRequested() {
		text := w.platform.Clipboard()
		open := func() io.ReadCloser { return io.NopCloser(strings.NewReader(text)) }
		w.router.Queue(transfer.DataEvent{Type: "application/text", Open: open})
		w.frame.redrawAt = time.Now()
	}
	if cursor := w.router.Cursor(); cursor != w.cursor {
		w.cursor = cursor
		w.platform.SetCursorShape(cursor)
	}
}

package web

import (
	"image"
	"image/color"
	"reflect"
	"syscall/js"
	"time"

	"gioui.org/gpu"
	"gioui.org/op"

	"grid3d/scene/render"
	"grid3d/ui/internal/state/dialog"
)

// canvas renders the scenes and the panels with one WebGL context. The context can be lost at any call, so every use of
// it goes through useContext.
type canvas struct {
	element, context js.Value
	renderer         *render.Renderer
	gio              gpu.GPU
	valid            bool // renderer and gio were created after the context was last lost
	size             image.Point
	density          float32
}

func openCanvas() (*canvas, error) {
	c := &canvas{element: page.Get("canvas"), context: page.Get("context"), density: 1}
	return c, c.createResources()
}

// isLost reports whether the context is lost or its resources have not been recreated.
func (c *canvas) isLost() bool { return !c.valid || c.context.Call("isContextLost").Bool() }

// useContext calls use, unless the context is lost. If it is lost during the call, the resulting error or panic is
// discarded: a lost context returns null from queries, on which Gio panics.
func (c *canvas) useContext(use func() error) (err error) {
	if c.isLost() {
		return nil
	}
	defer func() {
		if c.isLost() {
			_, err = recover(), nil
		}
	}()
	return use()
}

// createResources creates all GPU resources, at start-up and after the browser restores a lost context.
func (c *canvas) createResources() error {
	c.valid = true
	err := c.useContext(func() (err error) {
		c.renderer, err = render.NewWebGL(c.context)
		if err != nil {
			return err
		}
		api := gpu.OpenGL{ES: true, Shared: true}
		// Gio defines the type of this field as js.Value, in a package that cannot be imported.
		field := reflect.ValueOf(&api.Context).Elem()
		field.Set(reflect.ValueOf(c.context).Convert(field.Type()))
		c.gio, err = gpu.New(api)
		return err
	})
	c.valid = err == nil && !c.isLost()
	return err
}

// Size resizes the canvas to the tab, in device pixels, and returns its size, or zero while the context is lost.
func (c *canvas) Size() image.Point {
	ratio := float32(page.Call("fitCanvas").Float())
	if c.isLost() {
		return image.Point{}
	}
	c.size, c.density = image.Pt(c.element.Get("width").Int(), c.element.Get("height").Int()), ratio
	return c.size
}

// Density returns the number of pixels per dp.
func (c *canvas) Density() float32 { return c.density }

// PaintPanels renders ops with Gio directly into the renderer's overlay.
func (c *canvas) PaintPanels(ops *op.Ops, size image.Point) error {
	return c.useContext(func() error {
		target := gpu.OpenGLRenderTarget(render.WebGLFramebuffer(c.renderer.ClearOverlay(size)))
		return c.gio.Frame(ops, target, size)
	})
}

// Update implements window.Renderer.
func (c *canvas) Update(views []render.View, refine bool) (final bool) {
	_ = c.useContext(func() error { final = c.renderer.Update(views, refine); return nil })
	return final
}

// Present implements window.Renderer.
func (c *canvas) Present(views []render.View, background color.NRGBA, transparentArea image.Rectangle) {
	_ = c.useContext(func() error { c.renderer.Present(views, background, transparentArea); return nil })
}

// Err implements window.Renderer.
func (c *canvas) Err() error { return c.useContext(c.renderer.Err) }

// SwapBuffers only tells the page that a frame is ready: the browser presents the canvas itself.
func (*canvas) SwapBuffers() { page.Call("hideOverlay") }

// Without its WebGL context the viewer can draw nothing, so the page covers the canvas with a message and a button
// that saves. Input other than Ctrl+S is dropped, since the user could not see its effect.

func (p *platform) listenForContextLoss() {
	addEventListener(p.element, "webglcontextlost", func(js.Value) {
		p.valid = false
		p.wake()
	})
	addEventListener(p.element, "webglcontextrestored", func(js.Value) {
		p.enqueue(func() {
			p.app.Notifier().ShowError(p.createResources())
			p.viewer.Input().RequestRepaint()
		})
	})
	page.Call("onSaveButton", newCallback(func(js.Value) { p.enqueue(p.saveWithoutContext) }))
}

// updateContextLossMessage shows or hides the page's context loss message, which includes the app's notification.
func (p *platform) updateContextLossMessage() {
	message := p.app.Notifier().Message()
	page.Call("showContextLoss", p.isLost(), p.app.Baseline().HasUnsavedWork(), message.Text, message.IsError)
}

// saveWithoutContext saves through the page's own dialog. Unsaved edits take precedence over the displayed drawing,
// which may not contain them.
func (p *platform) saveWithoutContext() {
	files, dialogs := p.app.Files(), p.app.Dialogs()
	dialogs.CloseAll()
	files.ConfirmDiscardAll("reload the page", func() {})
	if question, ok := dialogs.Top().(*dialog.Question); ok {
		answers := question.Answers()
		dialogs.Reply(answers[len(answers)-1]) // the default, which saves
	} else {
		files.SaveAs()
	}
}

// IdleUntil implements window.Renderer.
func (c *canvas) IdleUntil(views []render.View) time.Time {
	if c.renderer == nil {
		return time.Time{}
	}
	return c.renderer.IdleUntil(views)
}

//go:build cgo || js

package render

import (
	"cmp"
	"fmt"
	"image"
	"image/color"
	"time"

	"grid3d/scene"
	"grid3d/scene/internal/labelling"
	"grid3d/scene/render/internal/gl"
)

// View is one scene to show in the window.
type View struct {
	Scene      *scene.Scene
	Projection scene.Projection
	Area       image.Rectangle // in the window's pixels, y down
	LabelSize  float64
	// LabelPlacer is a figure.LabelPlacer to share with figure.PlaceLabels, or nil for one of the renderer's own.
	LabelPlacer *labelling.Placer
}

type programs struct{ sphere, ring, tube, halo, wire, cube, arrow, polygon, label, leader, overlay *program }

// Renderer draws views of scenes, with an overlay of panels on top.
type Renderer struct {
	programs  programs
	limits    limits
	viewports []*viewport
	atlas     atlas
	leaders   batch
	overlay   target
	// A core context draws nothing without a vertex array. The painter of the overlay gets its own to modify.
	emptyVertexArray, overlayVertexArray uint32
	err                                  error
}

// newRenderer compiles the shaders, once OpenGL has been loaded.
func newRenderer() (r *Renderer, err error) {
	r = &Renderer{
		limits: readLimits(), emptyVertexArray: gl.CreateVertexArray(), overlayVertexArray: gl.CreateVertexArray(),
	}
	p := &r.programs
	for program, files := range map[**program][]string{
		&p.sphere:  {"disc.vert", "sphere.frag"},
		&p.ring:    {"disc.vert", "ring.frag"},
		&p.tube:    {"tube.glsl", "tube.vert", "tube.frag"},
		&p.halo:    {"tube.glsl", "halo.vert", "halo.frag"},
		&p.cube:    {"cube.vert", "flat.frag"},
		&p.arrow:   {"arrow.vert", "flat.frag"},
		&p.polygon: {"polygon.vert", "flat.frag"},
		&p.wire:    {"wire.vert", "wire.frag"},
		&p.label:   {"label.vert", "label.frag"},
		&p.leader:  {"leader.vert", "leader.frag"},
		&p.overlay: {"overlay.vert", "overlay.frag"},
	} {
		*program, err = newProgram(files)
		if err != nil {
			return nil, err
		}
	}
	return r, nil
}

// Err returns and clears the first rendering error since the previous call. A fallback to a lower resolution for lack
// of memory is not an error.
func (r *Renderer) Err() (err error) {
	err, r.err = r.err, nil
	return err
}

func (r *Renderer) recordError(err error) { r.err = cmp.Or(r.err, err) }

func (r *Renderer) bindOverlay(size image.Point) {
	discardForeignErrors()
	if !r.overlay.bind(size, gl.SRGBA8, 0) {
		r.recordError(fmt.Errorf("the graphics card cannot allocate an overlay of %d × %d pixels", size.X, size.Y))
	}
}

// UploadOverlay replaces the overlay with img, which has the window's size, for a window whose panels are rendered off
// screen. Its pixels are those of an sRGB framebuffer: premultiplied in linear light, and then encoded.
func (r *Renderer) UploadOverlay(img *image.RGBA) {
	area := img.Rect
	r.bindOverlay(area.Size())
	flipped := make([]byte, 0, 4*area.Dx()*area.Dy())
	for y := area.Max.Y - 1; y >= area.Min.Y; y-- {
		flipped = append(flipped, img.Pix[img.PixOffset(area.Min.X, y):][:4*area.Dx()]...)
	}
	gl.BindTexture(r.overlay.texture)
	gl.TexSubImage(gl.SRGBA8, area.Sub(area.Min), flipped)
}

// ClearOverlay clears the overlay and returns its sRGB framebuffer, to paint on. The overlay is kept until the next
// call, so a moving camera does not repaint it.
func (r *Renderer) ClearOverlay(size image.Point) uint32 {
	r.bindOverlay(size)
	clearFramebuffer(color.NRGBA{})
	gl.Disable(gl.DepthTest)
	gl.BindVertexArray(r.overlayVertexArray)
	return r.overlay.framebuffer
}

// Update redraws the views that have changed and, if refine is true, continues refining the others. It reports whether
// all views are at final quality.
func (r *Renderer) Update(views []View, refine bool) (final bool) {
	discardForeignErrors()
	final = true
	for i, view := range views {
		if i == len(r.viewports) {
			r.viewports = append(r.viewports, &viewport{})
		}
		final = r.viewports[i].update(r, view, refine) && final
	}
	r.recordError(drainErrors())
	return final
}

// IdleUntil returns the time before which Update has no work unless a view changes, or the zero time.
func (r *Renderer) IdleUntil(views []View) (deadline time.Time) {
	for _, v := range r.viewports[:min(len(views), len(r.viewports))] {
		if v.refineProgress < 1 {
			return time.Time{}
		}
		if end := v.changedAt.Add(orbitTimeout); end.After(deadline) {
			deadline = end
		}
	}
	return deadline
}

// Present composites the views, as Update last drew them, and the overlay into the window's framebuffer. The overlay
// must be empty within transparentArea, where blending is skipped.
func (r *Renderer) Present(views []View, background color.NRGBA, transparentArea image.Rectangle) {
	size := r.overlay.size
	gl.BindFramebuffer(gl.Framebuffer, 0)
	gl.Disable(gl.DepthTest)
	clearFramebuffer(background)
	for i, view := range views {
		v := r.viewports[i]
		v.output.blitTo(0, r.setViewport(view.Area))
		enableAlphaBlending()
		for _, e := range v.eyes {
			e.applyColourMask()
			labels := labelling.ReprojectLabels(v.labels, &v.projection, &e.Projection)
			r.programs.leader.use(&e, 1, v.scene.Theme.Background)
			drawLeaders(&r.leaders, labels)
			r.programs.label.use(&e, 1, v.scene.Theme.Background)
			r.atlas.draw(labels)
		}
		resetColourMask()
	}
	enableAlphaBlending()
	gl.UseProgram(r.programs.overlay.id)
	gl.BindVertexArray(r.emptyVertexArray)
	gl.BindTexture(r.overlay.texture)
	for _, band := range []image.Rectangle{
		image.Rect(0, 0, size.X, transparentArea.Min.Y), image.Rect(0, transparentArea.Max.Y, size.X, size.Y),
		image.Rect(0, transparentArea.Min.Y, transparentArea.Min.X, transparentArea.Max.Y),
		image.Rect(transparentArea.Max.X, transparentArea.Min.Y, size.X, transparentArea.Max.Y),
	} {
		r.setViewport(band)
		gl.DrawArrays(gl.TriangleStrip, 4)
	}
}

// setViewport sets the OpenGL viewport to area, in window coordinates, and returns area with y up.
func (r *Renderer) setViewport(area image.Rectangle) image.Rectangle {
	height := r.overlay.size.Y
	area = image.Rect(area.Min.X, height-area.Max.Y, area.Max.X, height-area.Min.Y)
	gl.Viewport(area)
	return area
}

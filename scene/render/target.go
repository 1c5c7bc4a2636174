//go:build cgo || js

package render

import (
	"errors"
	"fmt"
	"image"
	"image/color"
	"math"

	"grid3d/scene/render/internal/gl"
)

// target is an off-screen render target.
type target struct {
	framebuffer, texture, depthBuffer uint32
	idTexture                         uint32 // the ID buffer: a texture with the endpoint IDs of the tube at each pixel
	size                              image.Point
	eyeCount                          int // the number of eyes that depthBuffer and idTexture serve
	usable                            bool
}

func newTexture(format gl.Format, size image.Point) uint32 {
	texture := gl.CreateTexture()
	gl.BindTexture(texture)
	gl.TexImage(format, size)
	gl.TexParameter(gl.TextureMinFilter, gl.Nearest)
	gl.TexParameter(gl.TextureMagFilter, gl.Nearest)
	return texture
}

// bind makes t the current framebuffer, reallocating it if size or eyeCount has changed, and reports whether it is
// usable. If eyeCount is 0, it has no depth or ID buffer.
func (t *target) bind(size image.Point, format gl.Format, eyeCount int) bool {
	if t.framebuffer == 0 {
		t.framebuffer, t.depthBuffer = gl.CreateFramebuffer(), gl.CreateRenderbuffer()
	}
	gl.BindFramebuffer(gl.Framebuffer, t.framebuffer)
	gl.Viewport(image.Rectangle{Max: size})
	if size != t.size || eyeCount != t.eyeCount {
		t.size, t.eyeCount, t.usable = size, eyeCount, t.allocate(size, format, eyeCount)
	}
	return t.usable
}

func (t *target) allocate(size image.Point, format gl.Format, eyeCount int) (complete bool) {
	gl.DeleteTexture(t.texture)
	gl.DeleteTexture(t.idTexture)
	t.texture = newTexture(format, size)
	gl.FramebufferTexture(gl.ColourAttachment0, t.texture)
	check := func() { complete = gl.FramebufferIsComplete() }
	if eyeCount > 0 {
		t.idTexture = newTexture([]gl.Format{1: gl.RG16UI, 2: gl.RGBA16UI}[eyeCount], size)
		gl.AttachDepth(t.depthBuffer, size)
		t.drawWithIDBuffer(check)
	} else {
		check()
	}
	return drainErrors() == nil && complete
}

// drawWithIDBuffer calls draw with the ID buffer attached to t, which must be bound.
func (t *target) drawWithIDBuffer(draw func()) {
	gl.FramebufferTexture(gl.ColourAttachment1, t.idTexture)
	gl.DrawBuffers(gl.ColourAttachment0, gl.ColourAttachment1)
	draw()
	gl.DrawBuffers(gl.ColourAttachment0)
	gl.FramebufferTexture(gl.ColourAttachment1, 0) // a texture cannot be read while it is attached
}

// blitTo scales t onto area, with y up, of framebuffer.
func (t *target) blitTo(framebuffer uint32, area image.Rectangle) {
	filter := uint32(gl.Linear)
	if area.Size() == t.size {
		filter = gl.Nearest
	}
	gl.BindFramebuffer(gl.ReadFramebuffer, t.framebuffer)
	gl.BindFramebuffer(gl.DrawFramebuffer, framebuffer)
	gl.BlitFramebuffer(t.size, area, filter)
	gl.BindFramebuffer(gl.Framebuffer, framebuffer)
}

func clearFramebuffer(c color.NRGBA) {
	rgb := toRGB(c)
	gl.DepthMask(true)
	gl.ClearColour(rgb[0], rgb[1], rgb[2], float32(c.A)/255)
	gl.Clear(gl.ColourBufferBit | gl.DepthBufferBit)
}

func enableAlphaBlending() {
	gl.Enable(gl.Blend)
	gl.BlendFuncSeparate(gl.SrcAlpha, gl.OneMinusSrcAlpha, gl.One, gl.OneMinusSrcAlpha)
}

const (
	// A render target takes 16 bytes per pixel. This limit allows supersampling in full HD; denser screens have little
	// need of it.
	maxSupersampledPixels = 4 * 1920 * 1080
	minScaleFactor        = 1.0 / 8
)

// limits holds the GPU's limits on the size of a render target.
type limits struct {
	maxSide         int
	minFailedPixels int // the pixel count of the smallest failed allocation
}

func readLimits() limits {
	viewport := gl.MaxViewportSize()
	side := min(gl.GetInteger(gl.MaxTextureSize), gl.GetInteger(gl.MaxRenderbufferSize), viewport.X, viewport.Y)
	return limits{maxSide: side, minFailedPixels: math.MaxInt}
}

// findScale halves factor until size × factor is within the limits and allocate succeeds. It returns that factor, or
// minScaleFactor and false.
func (l *limits) findScale(
	size image.Point, factor float64, allocate func(image.Point) bool,
) (fitted float64, ok bool) {
	for ; factor >= minScaleFactor; factor /= 2 {
		scaled := image.Pt(int(math.Ceil(float64(size.X)*factor)), int(math.Ceil(float64(size.Y)*factor)))
		pixels := scaled.X * scaled.Y
		if max(scaled.X, scaled.Y) > l.maxSide || pixels >= l.minFailedPixels ||
			factor > 1 && pixels > maxSupersampledPixels {
			continue
		}
		if allocate(scaled) {
			return factor, true
		}
		if factor > minScaleFactor { // a failure at the minimum is not recorded, so that it is retried
			l.minFailedPixels = pixels
		}
	}
	return minScaleFactor, false
}

// bindScaledTarget binds t with size × factor pixels, or the largest smaller scale that fits, and returns the factor
// used.
func (r *Renderer) bindScaledTarget(t *target, size image.Point, factor float64, eyeCount int) float64 {
	r.recordError(drainErrors()) // an earlier error must not count as a failed allocation
	factor, ok := r.limits.findScale(size, factor, func(scaled image.Point) bool {
		return t.bind(scaled, gl.RGBA8, eyeCount)
	})
	if !ok {
		r.recordError(fmt.Errorf("the graphics card cannot allocate a render target of %d × %d pixels", size.X, size.Y))
	}
	return factor
}

// discardForeignErrors clears the errors left by another user of the context, such as Gio on a core profile. Every
// method that checks for errors calls it first.
func discardForeignErrors() { _ = drainErrors() }

// drainErrors clears OpenGL's error flags and returns the first error, or nil.
func drainErrors() error {
	const maxErrorFlags = 8 // a lost context may report errors indefinitely
	first := gl.GetError()
	for code, n := first, 0; code != gl.NoError && n < maxErrorFlags; n++ {
		code = gl.GetError()
	}
	switch first {
	case gl.NoError:
		return nil
	case gl.OutOfMemory:
		return errors.New("the graphics card is out of memory")
	default:
		return fmt.Errorf("OpenGL reported error 0x%04X", first)
	}
}

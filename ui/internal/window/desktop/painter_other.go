//go:build cgo && !windows

package desktop

import (
	"cmp"
	"image"

	"gioui.org/gpu"
	"gioui.org/op"
	"gioui.org/shader"
	"gioui.org/shader/gio"

	"grid3d/scene/render"
)

// painter renders the panels with Gio, which shares the window's context, directly into the renderer's overlay.
type painter struct {
	renderer *render.Renderer
	gio      gpu.GPU
}

func newPainter(renderer *render.Renderer, api graphicsAPI) (p *painter, err error) {
	if api == openGLCore {
		reuseESShadersForCore()
	}
	p = &painter{renderer: renderer}
	p.gio, err = gpu.New(gpu.OpenGL{ES: api == openGLES, Shared: true})
	return p, err
}

// reuseESShadersForCore fills in Gio's desktop OpenGL shaders, which it has only on macOS, with its ES shaders. Any
// driver with ARB_ES2_compatibility accepts them.
func reuseESShadersForCore() {
	shaders := []*shader.Sources{
		&gio.Shader_blit_vert, &gio.Shader_cover_vert, &gio.Shader_intersect_vert, &gio.Shader_intersect_frag,
		&gio.Shader_stencil_vert, &gio.Shader_stencil_frag,
	}
	for i := range gio.Shader_blit_frag {
		shaders = append(shaders, &gio.Shader_blit_frag[i], &gio.Shader_cover_frag[i])
	}
	for _, sources := range shaders {
		sources.GLSL150 = cmp.Or(sources.GLSL150, sources.GLSL100ES)
	}
}

func (p *painter) paint(ops *op.Ops, size image.Point) error {
	return p.gio.Frame(ops, gpu.OpenGLRenderTarget{V: uint(p.renderer.ClearOverlay(size))}, size)
}

func (p *painter) release() { p.gio.Release() }

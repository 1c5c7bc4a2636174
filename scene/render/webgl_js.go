package render

import (
	"syscall/js"

	"grid3d/scene/render/internal/gl"
)

// NewWebGL compiles the shaders for a WebGL2RenderingContext, which must have been created without antialiasing.
func NewWebGL(context js.Value) (*Renderer, error) {
	gl.Load(context)
	return newRenderer()
}

// WebGLFramebuffer returns the WebGLFramebuffer object for a handle from [Renderer.ClearOverlay].
func WebGLFramebuffer(handle uint32) js.Value { return gl.Object(handle) }

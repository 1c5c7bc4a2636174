//go:build cgo

package render

import (
	"fmt"
	"unsafe"

	"grid3d/scene/render/internal/gl"
)

// New loads OpenGL through getProcAddress and compiles the shaders. The current context may be ES 3.0 or 3.3 core.
func New(getProcAddress func(name string) unsafe.Pointer) (*Renderer, error) {
	if err := gl.Load(getProcAddress); err != nil {
		return nil, fmt.Errorf("loading OpenGL: %w", err)
	}
	return newRenderer()
}

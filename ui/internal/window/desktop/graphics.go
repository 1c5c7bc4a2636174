//go:build cgo

package desktop

import (
	"fmt"
	"image"
	"strings"

	"gioui.org/op"
	"github.com/go-gl/glfw/v3.3/glfw"
)

// graphicsAPI is a variant of OpenGL.
type graphicsAPI string

const (
	openGLES   graphicsAPI = "OpenGL ES 3.0"
	openGLCore graphicsAPI = "OpenGL 3.3"
)

// listGraphicsAPIs returns the APIs to try on the system goos, in order. ES comes first where it exists, since Gio has
// shaders for it, unless preference, the value of GRID3D_OPENGL, is "core".
func listGraphicsAPIs(goos, preference string) []graphicsAPI {
	switch {
	case goos == "darwin" || goos == "windows":
		return []graphicsAPI{openGLCore}
	case preference == "core":
		return []graphicsAPI{openGLCore, openGLES}
	default:
		return []graphicsAPI{openGLES, openGLCore}
	}
}

// openFirstUsable calls openWindow with each of apis until one succeeds. Its error has the cause of every failure.
func openFirstUsable(apis []graphicsAPI, openWindow func(graphicsAPI) error) error {
	var failures []string
	for _, api := range apis {
		err := catchPanic(func() error { return openWindow(api) })
		if err == nil {
			return nil
		}
		failures = append(failures, fmt.Sprintf("%s (%v)", api, err))
	}
	return newUnavailableError("there is no usable "+strings.Join(failures, " or "), nil)
}

// setWindowHints sets the GLFW hints for the next window's context.
func (api graphicsAPI) setWindowHints() {
	glfw.WindowHint(glfw.ContextVersionMajor, 3)
	if api == openGLES {
		glfw.WindowHint(glfw.ContextVersionMinor, 0)
		glfw.WindowHint(glfw.ClientAPI, glfw.OpenGLESAPI)
		glfw.WindowHint(glfw.ContextCreationAPI, glfw.EGLContextAPI)
	} else {
		glfw.WindowHint(glfw.ContextVersionMinor, 3)
		glfw.WindowHint(glfw.OpenGLProfile, glfw.OpenGLCoreProfile)
		glfw.WindowHint(glfw.OpenGLForwardCompatible, glfw.True)
	}
	glfw.WindowHint(glfw.DepthBits, 0)
	glfw.WindowHint(glfw.StencilBits, 0)
	glfw.WindowHint(glfw.AlphaBits, 0)
}

// PaintPanels replaces the renderer's overlay with ops.
func (p *platform) PaintPanels(ops *op.Ops, size image.Point) error {
	return p.painter.paint(ops, size)
}

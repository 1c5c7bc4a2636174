//go:build cgo

package desktop

import (
	"fmt"
	"image"

	"gioui.org/op"

	"grid3d/scene/render"
)

// painter renders the panels with Gio's Direct3D 11 back end and uploads the image to the renderer, since Gio's OpenGL
// back end would need ANGLE's DLLs.
type painter struct {
	offscreenRenderer
	renderer *render.Renderer
	buffer   *image.RGBA
}

func newPainter(renderer *render.Renderer, _ graphicsAPI) (*painter, error) {
	p := &painter{renderer: renderer, buffer: &image.RGBA{}}
	// The software device needs no driver, so it also works while the driver is being replaced.
	p.constructors = append(p.constructors, newHardwareDevice, newSoftwareDevice)
	return p, p.paint(&op.Ops{}, image.Pt(1, 1))
}

func (p *painter) paint(ops *op.Ops, size image.Point) error {
	if p.buffer.Rect.Max != size {
		p.buffer = image.NewRGBA(image.Rectangle{Max: size})
	}
	if err := p.renderFrame(ops, p.buffer); err != nil {
		return fmt.Errorf("no Direct3D 11 device can render the panels: %w", err)
	}
	p.renderer.UploadOverlay(p.buffer)
	return nil
}

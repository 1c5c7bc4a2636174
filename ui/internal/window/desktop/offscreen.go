//go:build cgo

package desktop

import (
	"errors"
	"image"

	"gioui.org/op"
)

// offscreenDevice is a graphics device that renders the panels into memory. After a device loss, caused by a driver
// reset or update, renderFrame returns an error or panics inside Gio.
type offscreenDevice interface {
	renderFrame(ops *op.Ops, output *image.RGBA) error
	release()
}

// offscreenRenderer renders the panels with an offscreenDevice, and replaces the device when it fails.
type offscreenRenderer struct {
	constructors []func() (offscreenDevice, error) // in order of preference
	device       offscreenDevice                   // nil until a frame has been rendered
}

// renderFrame fills output. It fails only if a new device from every constructor fails too.
func (r *offscreenRenderer) renderFrame(ops *op.Ops, output *image.RGBA) error {
	if r.device != nil && catchPanic(func() error { return r.device.renderFrame(ops, output) }) == nil {
		return nil
	}
	var failures error
	for _, newDevice := range r.constructors {
		r.release()
		err := catchPanic(func() error {
			device, err := newDevice()
			if err != nil {
				return err
			}
			r.device = device
			return device.renderFrame(ops, output)
		})
		if err == nil {
			return nil
		}
		failures = errors.Join(failures, err)
	}
	return failures
}

func (r *offscreenRenderer) release() {
	if r.device != nil {
		_ = catchPanic(func() error { r.device.release(); return nil }) // a panic may have left Gio inconsistent
		r.device = nil
	}
}

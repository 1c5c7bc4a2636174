//go:build cgo

package desktop

import (
	"image"
	"runtime"

	"gioui.org/f32"
	"github.com/go-gl/glfw/v3.3/glfw"
)

// minWindowSize is the minimum size of the window, in dp.
var minWindowSize = image.Pt(360, 360)

// displayScale converts between three units: the panels' dp, framebuffer pixels, and GLFW's screen coordinates for
// windows and the pointer. Screen coordinates are pixels, except on macOS, where they are points.
type displayScale struct{ pixelsPerDp, pixelsPerUnit float32 }

func (s displayScale) toPixels(x, y float64) f32.Point {
	return f32.Pt(float32(x), float32(y)).Mul(s.pixelsPerUnit)
}

func (s displayScale) toScreenUnits(dp image.Point) image.Point {
	return scalePoint(dp, s.pixelsPerDp/s.pixelsPerUnit)
}

func (s displayScale) toDp(units image.Point) image.Point {
	return scalePoint(units, s.pixelsPerUnit/s.pixelsPerDp)
}

func scalePoint(p image.Point, factor float32) image.Point {
	return f32.Pt(float32(p.X), float32(p.Y)).Mul(factor).Round()
}

// initialSize returns the requested size, in dp, clamped to the primary monitor's work area and to minWindowSize.
func initialSize(requested image.Point) image.Point {
	if monitor := glfw.GetPrimaryMonitor(); monitor != nil {
		_, _, width, height := monitor.GetWorkarea()
		workArea := image.Pt(width, height)
		if density, _ := monitor.GetContentScale(); runtime.GOOS != "darwin" {
			workArea = displayScale{density, 1}.toDp(workArea)
		}
		requested = image.Pt(min(requested.X, workArea.X), min(requested.Y, workArea.Y))
	}
	return image.Pt(max(minWindowSize.X, requested.X), max(minWindowSize.Y, requested.Y))
}

// keepOnScreen shrinks and centres a new window whose frame exceeds the primary monitor's work area, which happens only
// on Windows.
func (p *platform) keepOnScreen() {
	monitor := glfw.GetPrimaryMonitor()
	if runtime.GOOS != "windows" || monitor == nil {
		return
	}
	x, y, width, height := monitor.GetWorkarea()
	left, top, right, bottom := p.GetFrameSize()
	workArea := image.Rect(x+left, y+top, x+width-right, y+height-bottom)
	if bounds := p.bounds(); bounds.Overlaps(workArea) && !bounds.In(workArea) {
		size := image.Pt(min(bounds.Dx(), workArea.Dx()), min(bounds.Dy(), workArea.Dy()))
		corner := workArea.Min.Add(workArea.Size().Sub(size).Div(2))
		p.SetSize(size.X, size.Y)
		p.SetPos(corner.X, corner.Y)
	}
}

func (p *platform) bounds() image.Rectangle {
	return image.Rectangle{Max: image.Pt(p.GetSize())}.Add(image.Pt(p.GetPos()))
}

// Size returns the size of the framebuffer, or zero while the window is minimised. It also updates the scale when the
// window has moved to a monitor with a different density.
func (p *platform) Size() image.Point {
	size := image.Pt(p.GetFramebufferSize())
	width, _ := p.GetSize()
	if p.minimised || size.X == 0 || width == 0 {
		return image.Point{}
	}
	density, _ := p.GetContentScale()
	if current := (displayScale{max(1, density), float32(size.X) / float32(width)}); current != p.scale {
		p.scale = current
		minSize := current.toScreenUnits(minWindowSize)
		p.SetSizeLimits(minSize.X, minSize.Y, glfw.DontCare, glfw.DontCare)
	}
	return size
}

// Density returns the number of pixels per dp.
func (p *platform) Density() float32 { return p.scale.pixelsPerDp }

// SetFullScreen enters full screen on the monitor that contains the window's centre, or restores the windowed bounds.
func (p *platform) SetFullScreen(fullScreen bool) {
	if !fullScreen {
		p.SetMonitor(nil, p.windowedBounds.Min.X, p.windowedBounds.Min.Y, p.windowedBounds.Dx(), p.windowedBounds.Dy(),
			glfw.DontCare)
		return
	}
	p.windowedBounds = p.bounds()
	monitor := glfw.GetPrimaryMonitor()
	for _, candidate := range glfw.GetMonitors() {
		mode := candidate.GetVideoMode()
		monitorBounds := image.Rect(0, 0, mode.Width, mode.Height).Add(image.Pt(candidate.GetPos()))
		if p.windowedBounds.Min.Add(p.windowedBounds.Size().Div(2)).In(monitorBounds) {
			monitor = candidate
		}
	}
	if monitor != nil {
		mode := monitor.GetVideoMode()
		p.SetMonitor(monitor, 0, 0, mode.Width, mode.Height, mode.RefreshRate)
	}
}

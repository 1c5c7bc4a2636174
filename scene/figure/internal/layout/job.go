// Package layout converts a figure to a display list of 2D shapes at its final size: the drawing with its labels,
// surrounded by the title, legend, chart and caption. A display list is a single page, a frame of an orbit or a step of
// a lesson. The package is independent of any file format.
package layout

import (
	"cmp"
	"fmt"
	"image/color"

	"grid3d/model"
	"grid3d/scene"
)

// Figure defines the fields of the public type figure.Figure, whose doc comment describes them.
type Figure struct {
	Scene          *scene.Scene
	Camera         model.Camera
	Title, Caption string
	Chart          *model.Chart
	Grid           *Grid // a pointer, so that Figure is comparable
	ChartAlone     bool
}

// Grid defines the fields of the public type figure.Grid.
type Grid struct{ Panels []Panel }

// Panel defines the fields of the public type figure.Panel, whose doc comment describes them.
type Panel struct {
	Scene   *scene.Scene
	Camera  model.Camera
	Caption string
}

// Job is the input of a format's writer: a figure, its options and the output path.
type Job struct {
	Figure
	Options
	Path string
}

// Background returns the background colour, which is transparent if j.Transparent is set.
func (j Job) Background() color.NRGBA {
	if j.Transparent {
		return color.NRGBA{}
	}
	return j.Scene.Theme.Background
}

// Options defines the fields of the public type figure.Options, whose doc comment describes them.
type Options struct {
	Width, Height   int
	Transparent     bool
	DPI             float64
	OnProgress      func(float64)
	OnOmittedLabels func(OmittedLabels)
}

// Defaults and limits of the Options.
const (
	DefaultWidth  = 1600
	DefaultHeight = 1200
	DefaultDPI    = 300
	MaxSide       = 16000
	minSide       = 16
	minDPI        = 10
	maxDPI        = 10000
)

// EffectiveDPI returns o.DPI, or DefaultDPI if that is 0.
func (o Options) EffectiveDPI() float64 { return cmp.Or(o.DPI, DefaultDPI) }

// ReportProgress calls OnProgress with fraction, unless OnProgress is nil.
func (o Options) ReportProgress(fraction float64) {
	if o.OnProgress != nil {
		o.OnProgress(fraction)
	}
}

// Validate returns an error if Width, Height or DPI is outside the range common to all formats.
func (o Options) Validate() error {
	for _, side := range []int{o.Width, o.Height} {
		if side != 0 && (side < minSide || side > MaxSide) {
			return fmt.Errorf("a width or height of %d pixels is out of range: choose from %d to %d",
				side, minSide, MaxSide)
		}
	}
	if dpi := o.EffectiveDPI(); !(dpi >= minDPI && dpi <= maxDPI) {
		return fmt.Errorf("a resolution of %g DPI is out of range: choose from %d to %d", dpi, minDPI, maxDPI)
	}
	return nil
}

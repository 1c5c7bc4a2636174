package scene

import (
	"fmt"
	"math"
	"math/big"
	"strconv"

	"grid3d/model"
)

// A box is not stretched if its longest side is at most maxAspectRatio times its shortest. Otherwise its short sides
// are stretched to stretchedSideRatio times the longest.
const (
	maxAspectRatio     = 2.5
	stretchedSideRatio = 0.62
)

// Frame maps the grid into scene space.
type Frame struct {
	Box       model.Box  // the part of the grid that is shown
	Step      [3]float64 // the length of one grid step along each axis
	Stretched bool
}

// newDrawingFrame returns the frame that contains d with its tracks and guides.
func newDrawingFrame(d *model.Drawing, trueScale bool) Frame {
	box := d.Box()
	for _, track := range d.Tracks {
		box = box.With(model.Point{track.X, track.Y, box.Min[model.Z]})
	}
	for _, guide := range d.Guides {
		if guide.Kind != model.GuideRectangle {
			for _, p := range guide.Points {
				box = box.With(p)
			}
		}
	}
	return newBoxFrame(box, trueScale)
}

func newBoxFrame(box model.Box, trueScale bool) Frame {
	frame := Frame{Box: box, Step: [3]float64{1, 1, 1}}
	var sides [3]float64
	longest, shortest := 1.0, math.Inf(1)
	for axis, side := range box.Max.Sub(box.Min) {
		sides[axis] = float64(side)
		if side > 0 {
			longest, shortest = max(longest, sides[axis]), min(shortest, sides[axis])
		}
	}
	frame.Stretched = !trueScale && shortest*maxAspectRatio < longest
	diagonal := 0.0
	for axis, side := range sides {
		if frame.Stretched && side > 0 {
			frame.Step[axis] = max(1, stretchedSideRatio*longest/side)
		}
		diagonal = math.Hypot(diagonal, side*frame.Step[axis])
	}
	for axis := range frame.Step {
		frame.Step[axis] *= 2 / max(diagonal, 1)
	}
	return frame
}

// Place maps grid point p into scene space. The offset from the centre is computed in integers, so large coordinates
// lose no precision.
func (f Frame) Place(p model.Point) Vec {
	offset := p.Sub(f.Box.Min).Add(p.Sub(f.Box.Max))
	return Vec{
		X: float64(offset[model.X]) * f.Step[model.X] / 2,
		Y: float64(offset[model.Y]) * f.Step[model.Y] / 2,
		Z: float64(offset[model.Z]) * f.Step[model.Z] / 2,
	}
}

// PlaceFraction maps the rational point p into scene space.
func (f Frame) PlaceFraction(p [3]*big.Rat) Vec {
	var coordinates [3]float64
	for axis, c := range p {
		offset, _ := new(big.Rat).Sub(c, big.NewRat(f.Box.Min[axis]+f.Box.Max[axis], 2)).Float64()
		coordinates[axis] = offset * f.Step[axis]
	}
	return Vec{X: coordinates[0], Y: coordinates[1], Z: coordinates[2]}
}

// AxisStep returns the scene-space vector of one grid step along axis.
func (f Frame) AxisStep(axis int) Vec {
	var step [3]float64
	step[axis] = f.Step[axis]
	return Vec{X: step[0], Y: step[1], Z: step[2]}
}

// listCorners returns the corners of box. Bit k of a corner's index is set if its coordinate on axis k is the maximum.
func listCorners(box model.Box) (corners [8]model.Point) {
	for i := range corners {
		corners[i] = box.Min
		for axis := range corners[i] {
			if i>>axis&1 == 1 {
				corners[i][axis] = box.Max[axis]
			}
		}
	}
	return corners
}

// mapCorners maps the corners of box into scene space, in the order of listCorners.
func (f Frame) mapCorners(box model.Box) (corners [8]Vec) {
	for i, p := range listCorners(box) {
		corners[i] = f.Place(p)
	}
	return corners
}

// StretchNote describes the scale factors of the axes. It returns "" at true scale.
func (f Frame) StretchNote() string {
	if !f.Stretched {
		return ""
	}
	minStep := min(f.Step[0], f.Step[1], f.Step[2])
	formatFactor := func(axis int) string {
		ratio := f.Step[axis] / minStep
		if ratio >= 10 && ratio < 1e6 {
			return strconv.FormatFloat(ratio, 'f', 0, 64)
		}
		return strconv.FormatFloat(ratio, 'g', 2, 64)
	}
	return fmt.Sprintf("Axes stretched, x : y : z = %s : %s : %s", formatFactor(model.X), formatFactor(model.Y),
		formatFactor(model.Z))
}

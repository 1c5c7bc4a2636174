// Package style holds the conventions that scenes, charts, figures and shaders share: dash patterns, the minimum
// radius, the conversion to grey, and subscripts in names.
package style

import (
	"iter"
	"math"
	"regexp"

	"grid3d/model"
)

// dashLengths holds the alternating dash and gap lengths of each pattern, in stroke widths.
var dashLengths = map[model.Dash][]float64{
	model.Dashed:     {4.5, 3},
	model.Dotted:     {1.1, 2},
	model.DashDot:    {6, 2.2, 1.1, 2.2},
	model.LongDash:   {11, 3},
	model.DashDotDot: {6, 2, 1.1, 2, 1.1, 2},
}

// maxDashRepeats limits the periods on one line. A longer line, which occurs only at high zoom, stretches its pattern.
const maxDashRepeats = 2000

// DashIntervals yields the dashes of a line that is length stroke widths long, as intervals of [0, 1]. The pattern is
// scaled so that the line starts and ends with a whole dash.
func DashIntervals(dash model.Dash, length float64) iter.Seq2[float64, float64] {
	return func(yield func(from, to float64) bool) {
		lengths, period := dashLengths[dash], 0.0
		for _, step := range lengths {
			period += step
		}
		if lengths == nil || !(length > period/2) {
			yield(0, 1)
			return
		}
		repeatCount := max(1, min(maxDashRepeats, math.Round((length-lengths[0])/period)))
		total, position := repeatCount*period+lengths[0], 0.0
		for i := range int(repeatCount) * len(lengths) {
			step := lengths[i%len(lengths)]
			if i%2 == 0 && !yield(position/total, (position+step)/total) {
				return
			}
			position += step
		}
		yield(position/total, 1)
	}
}

// DashLengths returns the alternating dash and gap lengths of dash in stroke widths, or nil for a solid line.
func DashLengths(dash model.Dash) []float64 { return dashLengths[dash] }

// MinPixelRadius is the minimum radius in pixels, which keeps thin lines and small balls visible.
const MinPixelRadius = 0.45

// Luma returns the Rec. 601 luma of a colour, which is what the left eye is shown in stereo.
func Luma(red, green, blue uint8) uint8 {
	return uint8((299*int(red) + 587*int(green) + 114*int(blue) + 500) / 1000)
}

// Text is convertible to scene.Text, which cannot be used here because package scene imports this package.
type Text struct {
	Main, Subscript, Tail string
	Maths                 bool
}

var subscriptPattern = regexp.MustCompile(`^(\pL)_([\pL\pN]+)( .*)?$`)

// ParseSubscript splits name at a subscript: "R_A" becomes R with the subscript A. It is never applied to the name of a
// vertex, which is shown verbatim.
func ParseSubscript(name string) Text {
	if parts := subscriptPattern.FindStringSubmatch(name); parts != nil {
		return Text{Main: parts[1], Subscript: parts[2], Tail: parts[3]}
	}
	return Text{Main: name}
}

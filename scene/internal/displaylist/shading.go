package displaylist

import (
	"image/color"

	"grid3d/internal/tint"
)

// HighlightOffset is the position of a ball's specular highlight, in radii from its centre.
var HighlightOffset = Point{X: -0.32, Y: -0.38}

// A ball is shaded by a radial gradient about HighlightOffset, whose radius is GradientRadius times that of the ball.
// The colour is interpolated from Highlight to Body up to the stop BodyStop, and from there to Shadow.
const (
	GradientRadius = 1.5
	BodyStop       = 0.36
)

// BallGradient holds the colour stops of a shaded ball.
type BallGradient struct {
	Highlight, Body, Shadow color.NRGBA
	Extrapolated            color.NRGBA // the gradient from Shadow to Body, extrapolated to the highlight
}

var white = tint.FromHex(0xffffff)

// NewBallGradient returns the gradient of a ball with the given base colour.
func NewBallGradient(colour color.NRGBA) BallGradient {
	highlightStrength, shadowStrength := computeContrast(colour)
	extrapolated := ScaleBrightness(colour, 1+0.44*shadowStrength*BodyStop/(1-BodyStop))
	shadow := ScaleBrightness(colour, 1-0.44*shadowStrength)
	return BallGradient{
		Highlight:    tint.Mix(colour, white, 0.72*highlightStrength),
		Body:         tint.Mix(extrapolated, shadow, BodyStop),
		Shadow:       shadow,
		Extrapolated: extrapolated,
	}
}

// computeContrast returns the strengths of the highlight and the shadow for c. They are lower for very dark and very
// light colours respectively, so that dimmed items stay dim.
func computeContrast(c color.NRGBA) (highlightStrength, shadowStrength float64) {
	highlightStrength = max(0.25, min(1, (float64(max(c.R, c.G, c.B))-25)/100))
	shadowStrength = max(0.35, min(1, (230-float64(min(c.R, c.G, c.B)))/70))
	return highlightStrength, shadowStrength
}

// At returns the colour at the distance fraction * GradientRadius from the highlight.
func (g BallGradient) At(fraction float64) color.NRGBA {
	if fraction < BodyStop {
		return tint.Mix(g.Highlight, g.Body, fraction/BodyStop)
	}
	return tint.Mix(g.Extrapolated, g.Shadow, min(1, fraction))
}

// computeTubeColour returns the colour of a tube at fraction of the distance from its highlight line to its silhouette.
func computeTubeColour(colour color.NRGBA, fraction float64) color.NRGBA {
	highlightStrength, shadowStrength := computeContrast(colour)
	if fraction < 0.5 {
		return tint.Mix(colour, white, 0.7*highlightStrength*(0.5-fraction))
	}
	return ScaleBrightness(colour, 1-0.6*shadowStrength*(fraction-0.5))
}

// ScaleBrightness multiplies the red, green and blue channels of colour by factor.
func ScaleBrightness(colour color.NRGBA, factor float64) color.NRGBA {
	scaleChannel := func(c uint8) uint8 { return uint8(min(255, float64(c)*factor+0.5)) }
	return color.NRGBA{R: scaleChannel(colour.R), G: scaleChannel(colour.G), B: scaleChannel(colour.B), A: colour.A}
}

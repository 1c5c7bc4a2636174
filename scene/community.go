package scene

import (
	"image/color"
	"math"
	"slices"
	"strings"

	"gonum.org/v1/gonum/spatial/r3"

	"grid3d/internal/rgb"
	"grid3d/model"
)

const (
	// The maxCommunityColours largest communities get colours of their own, and the maxLegendCommunities largest an
	// entry in the legend.
	maxCommunityColours, maxLegendCommunities = 96, 24
	// The fractions by which the edges within a community and between two are blended with the background.
	innerEdgeFade, outerEdgeFade = 0.15, 0.4
	outerEdgeRadiusFactor        = 0.45
)

// isCommunity reports whether the values identify communities, which are categories however many there are.
func (data *attributeData) isCommunity() bool {
	return strings.EqualFold(data.name, model.Community) && (data.isIntegerCode || data.categoryNames != nil)
}

// hasCommunityColours reports whether the vertices are coloured by community, in a style that has colours.
func (b *builder) hasCommunityColours() bool {
	return b.colourScale != nil && b.colourScale.isCommunity() && !b.colourScale.isMonochrome() && !b.hasForeignColours
}

// computeCommunityEdgeStyle returns the colour of the community that contains e, and radius. An edge between two
// communities is faint, and thinner unless its width shows an attribute.
func (b *builder) computeCommunityEdgeStyle(e model.Edge, radius float32) (color.NRGBA, float32) {
	if value := b.colourScale.values[e.Source]; value == b.colourScale.values[e.Target] {
		return rgb.Mix(b.colourScale.colour(value), b.Theme.Background, innerEdgeFade), radius
	}
	if !b.hasEdgeWidths {
		radius *= outerEdgeRadiusFactor
	}
	return rgb.Mix(b.Theme.Edge, b.Theme.Background, outerEdgeFade), radius
}

// extendPalette returns palette with at least count colours, by farthest-point sampling of a lattice of sRGB colours in
// Oklab. The added colours keep away from the background, the colour of faults and the greys of theme, and from
// the most saturated colours, which would dominate.
func extendPalette(palette []color.NRGBA, count int, theme Theme) []color.NRGBA {
	const (
		minLightness                            = 0.35
		latticeSide                             = 12
		minBackgroundDistance, minFaultDistance = 0.2, 0.13
		minChroma, maxChroma                    = 0.05, 0.19
	)
	type candidate struct {
		colour   color.NRGBA
		position Vec
		distance float64 // to the nearest colour of palette
	}
	if len(palette) >= count {
		return palette
	}
	var candidates []candidate
	background, fault := convertToOklab(theme.Background), convertToOklab(theme.Fault)
	for i := range latticeSide * latticeSide * latticeSide {
		level := func(index int) uint8 { return uint8(index % latticeSide * 255 / (latticeSide - 1)) }
		colour := color.NRGBA{level(i), level(i / latticeSide), level(i / latticeSide / latticeSide), 255}
		p := convertToOklab(colour)
		chroma := math.Hypot(p.Y, p.Z)
		if math.Abs(p.X-background.X) >= minBackgroundDistance && chroma >= minChroma && chroma <= maxChroma &&
			r3.Norm(r3.Sub(p, fault)) >= minFaultDistance && p.X >= minLightness {
			candidates = append(candidates, candidate{colour, p, math.Inf(1)})
		}
	}
	palette = slices.Clone(palette)
	for i := 0; len(palette) < count; i++ {
		position, farthest := convertToOklab(palette[i]), &candidates[0]
		for j := range candidates {
			c := &candidates[j]
			if c.distance = min(c.distance, r3.Norm(r3.Sub(c.position, position))); c.distance > farthest.distance {
				farthest = c
			}
		}
		if i == len(palette)-1 {
			palette = append(palette, farthest.colour)
		}
	}
	return palette
}

// convertToOklab returns the lightness and the two opponent coordinates of colour in Oklab (Ottosson 2020), where
// Euclidean distance approximates perceived difference.
func convertToOklab(colour color.NRGBA) Vec {
	linearise := func(channel uint8) float64 { return math.Pow(float64(channel)/255, 2.2) }
	linear := Vec{X: linearise(colour.R), Y: linearise(colour.G), Z: linearise(colour.B)}
	dot := func(v Vec, x, y, z float64) float64 { return r3.Dot(v, Vec{X: x, Y: y, Z: z}) }
	cones := Vec{
		X: math.Cbrt(dot(linear, 0.4122, 0.5363, 0.0514)), Y: math.Cbrt(dot(linear, 0.2119, 0.6807, 0.1074)),
		Z: math.Cbrt(dot(linear, 0.0883, 0.2817, 0.6300)),
	}
	return Vec{
		X: dot(cones, 0.2105, 0.7936, -0.0041), Y: dot(cones, 1.9780, -2.4286, 0.4506),
		Z: dot(cones, 0.0259, 0.7828, -0.8087),
	}
}

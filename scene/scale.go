package scene

import (
	"cmp"
	"image/color"
	"math"
	"slices"

	"grid3d/internal/rgb"
	"grid3d/model"
	"grid3d/scene/internal/style"
)

// The range of the factor by which an attribute multiplies a radius.
const (
	minAttributeRadius = 0.3
	maxAttributeRadius = 2.4
	// maxFiniteRadius replaces maxAttributeRadius for the finite values of an attribute that also has +Inf.
	maxFiniteRadius = 1.9
)

// otherValue represents the values of a categorical scale that are not in its categories.
const otherValue = math.MaxFloat64

// attributeScale maps the values of an attribute of the vertices or edges to colours or radii.
type attributeScale struct {
	*attributeData
	title string
	kind  ItemKind // VertexItem or EdgeItem
	// categories lists the values that get their own colour or size; the remaining values share one. It is nil for a
	// continuous scale.
	categories []float64
	palette    []color.NRGBA
	// colourCodes is indexed like categoryNames if all of those denote colours, and is otherwise nil.
	colourCodes []color.NRGBA
	theme       Theme
	style       model.Style
	// unitArea is the areaValue that maps to a radius of 1.
	unitArea float64
}

// newScale returns the scale of channel, or nil if the view maps no attribute of the drawing to it.
func (b *builder) newScale(channel model.Channel) *attributeScale {
	data := parseAttribute(b.drawing, channel, b.View.AttributeName(channel))
	if data == nil {
		return nil
	}
	s := &attributeScale{
		attributeData: data, title: cmp.Or(b.View.LegendTitles[channel], data.name), kind: VertexItem,
		palette: b.palette, theme: b.Theme, style: b.View.Style,
	}
	if channel.ElementKind() == model.EdgeElement {
		s.kind = EdgeItem
	}
	if channel.IsQuantitative() {
		s.fitSizes()
	} else {
		s.fitColours()
	}
	return s
}

func (s *attributeScale) fitColours() {
	if s.kind == EdgeItem && s.isMonochrome() { // one entry for each dash pattern
		s.palette = make([]color.NRGBA, len(model.Dashes()))
		for i := range s.palette {
			s.palette[i] = s.theme.ClassColour(i)
		}
	}
	colourCount := min(maxCategories, len(s.palette))
	if s.isCommunity() && !s.isMonochrome() {
		colourCount = min(maxCommunityColours, len(s.distinct))
		s.palette = extendPalette(s.palette, colourCount, s.theme)
	}
	if s.isCategorical() {
		s.categories, s.colourCodes = s.findMostFrequent(colourCount), s.parseColourCodes()
	}
}

// fitSizes maps the mean to a radius of 1, unless the maximum would then exceed maxAttributeRadius. Text, which only a
// saved view can select, is sized by rank.
func (s *attributeScale) fitSizes() {
	if s.categoryNames != nil {
		s.categories = s.findMostFrequent(maxCategories)
	}
	maxArea := maxAttributeRadius * maxAttributeRadius
	if s.counts[math.Inf(1)] > 0 {
		maxArea = maxFiniteRadius * maxFiniteRadius
	}
	var mean, count float64
	for _, value := range s.distinct {
		count += float64(s.counts[value])
		mean += (s.areaValue(value) - mean) * (float64(s.counts[value]) / count)
		s.unitArea = max(s.unitArea, s.areaValue(value)/maxArea)
	}
	s.unitArea = max(s.unitArea, mean)
}

func (s *attributeScale) isMonochrome() bool {
	return s.style == model.StyleGreyscale || s.style == model.StyleInk
}

// areaValue returns the quantity to which the cross-section of a ball or tube is proportional: the rank of a category,
// the normalised value if any value is negative, or else value itself.
func (s *attributeScale) areaValue(value float64) float64 {
	switch {
	case s.categories != nil:
		return float64(1 + slices.Index(s.categories, value))
	case s.distinct[0] < 0:
		return s.normaliseValue(value)
	}
	return value
}

func (s *attributeScale) radius(value float64) float32 {
	switch {
	case math.IsNaN(value), math.IsInf(value, -1):
		return minAttributeRadius
	case math.IsInf(value, 1):
		return maxAttributeRadius
	case s.unitArea == 0:
		return 1
	}
	return float32(max(minAttributeRadius, math.Sqrt(s.areaValue(value)/s.unitArea)))
}

// A thin line needs more contrast with the background than a ball does.
const (
	edgeRampStart           = 0.2 // the fraction of the ramp that edges skip
	monochromeEdgeRampStart = 0.38
	maxEdgeLuma             = 0xc4
)

func (s *attributeScale) colour(value float64) color.NRGBA {
	missingColour, otherColour := s.neutralColours()
	switch category := slices.Index(s.categories, value); {
	case math.IsNaN(value):
		return missingColour
	case math.IsInf(value, 1):
		return s.theme.Foreground
	case math.IsInf(value, -1):
		return otherColour
	case s.categories == nil:
		return s.sampleRamp(s.normaliseValue(value))
	case s.colourCodes != nil && value != otherValue:
		return s.convertColourCode(s.colourCodes[int(value)])
	case category < 0:
		return otherColour
	default:
		return s.palette[category]
	}
}

// neutralColours returns the colours of a missing value and of a value outside s.categories.
func (s *attributeScale) neutralColours() (missing, other color.NRGBA) {
	switch {
	case s.kind == EdgeItem && s.isMonochrome():
		return rgb.FromHex(0x989898), rgb.FromHex(0xa0a0a0)
	case s.style == model.StyleGreyscale: // the palette uses the darker greys
		return s.theme.Background, rgb.FromHex(0xdcdcdc)
	case s.style == model.StyleInk:
		return rgb.FromHex(0xe8e8e8), rgb.FromHex(0xa0a0a0)
	case s.style == model.StyleDark:
		return rgb.Mix(s.theme.Faint, s.theme.Muted, 0.25), s.theme.Muted
	}
	return s.theme.Faint, s.theme.Muted
}

func (s *attributeScale) sampleRamp(fraction float64) color.NRGBA {
	start := 0.0
	if s.kind == EdgeItem && s.isMonochrome() {
		start = monochromeEdgeRampStart
	} else if s.kind == EdgeItem {
		start = edgeRampStart
	}
	return sampleColourRamp(s.style, start+(1-start)*fraction)
}

// convertColourCode returns colour, or its luma in a monochrome style.
func (s *attributeScale) convertColourCode(colour color.NRGBA) color.NRGBA {
	if !s.isMonochrome() {
		return colour
	}
	luma := style.Luma(colour.R, colour.G, colour.B)
	if s.kind == EdgeItem {
		luma = min(luma, maxEdgeLuma)
	}
	return color.NRGBA{R: luma, G: luma, B: luma, A: 255}
}

// marker returns the line-art marker for value. Missing and infinite values, and values outside s.categories, get
// markers that no category uses.
func (s *attributeScale) marker(value float64) Marker {
	category := slices.Index(s.categories, value)
	switch {
	case math.IsNaN(value):
		return Marker{InvertedTriangle, s.theme.Foreground}
	case s.categories != nil && category < 0, isInfinite(value):
		return Marker{Diamond, s.theme.Foreground}
	}
	return s.theme.Marker(category)
}

// dash returns the dash pattern of an edge with value. Only the monochrome styles use one.
func (s *attributeScale) dash(value float64) model.Dash {
	switch category := slices.Index(s.categories, value); {
	case !s.isMonochrome():
		return ""
	case math.IsNaN(value):
		return model.Dotted
	case isInfinite(value):
		return model.Dashed
	case category > 0:
		return model.Dashes()[category]
	}
	return ""
}

// listLegendValues returns the values that have a legend entry: the categories and otherValue, or the ticks and the
// infinities; then NaN if a value is missing.
func (s *attributeScale) listLegendValues() []float64 {
	values := slices.Clone(s.categories)
	if len(values) > maxLegendCommunities {
		values = s.findMostFrequent(maxLegendCommunities)
	}
	if values == nil {
		values = slices.Clone(s.computeLegendTicks())
	} else if len(s.distinct) > len(values) && s.colourCodes == nil {
		values = append(values, otherValue)
	}
	if s.counts[math.Inf(-1)] > 0 {
		values = slices.Insert(values, 0, math.Inf(-1))
	}
	if s.counts[math.Inf(1)] > 0 {
		values = append(values, math.Inf(1))
	}
	if slices.ContainsFunc(s.values, math.IsNaN) {
		values = append(values, math.NaN())
	}
	return values
}

// findLegendIndex returns the index of the one of legendValues that represents value, or -1. On a continuous scale that
// is the nearest tick.
func (s *attributeScale) findLegendIndex(legendValues []float64, value float64) int {
	index := slices.IndexFunc(legendValues, func(other float64) bool { return cmp.Compare(value, other) == 0 })
	if index >= 0 {
		return index
	} else if s.categories != nil {
		return slices.Index(legendValues, otherValue)
	}
	minDistance := math.Inf(1)
	for i, tick := range legendValues {
		if distance := math.Abs(tick/2 - value/2); distance < minDistance { // halved to avoid overflow
			index, minDistance = i, distance
		}
	}
	return index
}

package scene

import (
	"image/color"

	"grid3d/internal/rgb"
	"grid3d/model"
)

// Theme holds the colours of one style.
type Theme struct {
	Background color.NRGBA
	Foreground color.NRGBA // text
	Muted      color.NRGBA // secondary text, guides
	Faint      color.NRGBA // the box
	Edge       color.NRGBA
	Face       color.NRGBA // translucent
	Fault      color.NRGBA
	Palette    []color.NRGBA
	// LineArt selects unshaded black figures, which distinguish items by Marker and Dash.
	LineArt bool

	extraColours []color.NRGBA // they follow Palette for edges and attributes; more greys would be indistinguishable
	classPalette []color.NRGBA // for edge classes, where Palette is too light for a thin line
}

func newPalette(hexes ...uint32) []color.NRGBA {
	colours := make([]color.NRGBA, len(hexes))
	for i, hex := range hexes {
		colours[i] = rgb.FromHex(hex)
	}
	return colours
}

// NewTheme returns the colours of style. The palettes are based on Okabe and Ito's and on Paul Tol's colour-blind-safe
// sets, without their reds: red is reserved for faults.
func NewTheme(style model.Style) Theme {
	switch style {
	case model.StyleInk:
		return Theme{
			Background: rgb.FromHex(0xffffff), Foreground: rgb.FromHex(0x000000),
			Muted: rgb.FromHex(0x555555), Faint: rgb.FromHex(0xc4c4c4),
			Edge: rgb.FromHex(0x000000), Face: color.NRGBA{R: 0x80, G: 0x80, B: 0x80, A: 12},
			Fault:   rgb.FromHex(0x000000),
			Palette: newLineArtPalette(), LineArt: true, classPalette: newPalette(0x000000),
		}
	case model.StyleGreyscale:
		return Theme{
			Background: rgb.FromHex(0xffffff), Foreground: rgb.FromHex(0x000000),
			Muted: rgb.FromHex(0x666666), Faint: rgb.FromHex(0xc8c8c8),
			Edge: rgb.FromHex(0x6a6a6a), Face: color.NRGBA{R: 0x80, G: 0x80, B: 0x80, A: 18},
			Fault:        rgb.FromHex(0x000000),
			Palette:      newPalette(0x303030, 0xb8b8b8, 0x707070, 0x949494, 0x505050),
			classPalette: newPalette(0x181818, 0x787878, 0x484848, 0x606060, 0x303030),
		}
	case model.StyleDark:
		return Theme{
			Background: rgb.FromHex(0x161a22), Foreground: rgb.FromHex(0xeef1f6),
			Muted: rgb.FromHex(0x9aa5b5), Faint: rgb.FromHex(0x3c4555),
			Edge: rgb.FromHex(0xa9b4c4), Face: color.NRGBA{R: 0x78, G: 0xa8, B: 0xe8, A: 26},
			Fault:        rgb.FromHex(0xff3b3b),
			Palette:      newPalette(0x3d9be9, 0xf5b021, 0x1fc497, 0xe08fc0, 0x9ad6f7, 0x9487ec, 0xe8df5a, 0xb98d68),
			extraColours: newPalette(0xb03f9c, 0x2f7d3f, 0xffffff, 0x3f4fd8, 0xa5e06a, 0xffd2b0, 0x1a8a99, 0x8f7a12),
		}
	default:
		return Theme{
			Background: rgb.FromHex(0xffffff), Foreground: rgb.FromHex(0x1d2430),
			Muted: rgb.FromHex(0x667184), Faint: rgb.FromHex(0xccd2dc),
			Edge: rgb.FromHex(0x707b8c), Face: color.NRGBA{R: 0x4a, G: 0x86, B: 0xcf, A: 24},
			Fault:        rgb.FromHex(0xe00018),
			Palette:      newPalette(0x0072b2, 0xe69f00, 0x009e73, 0xcc79a7, 0x56b4e9, 0x4b3aa0, 0x999933, 0x85603f),
			extraColours: newPalette(0x882255, 0x0e4d2c, 0xd9cb1c, 0x20242c, 0xa645c4, 0x6fb81e, 0x12b5b0, 0x8c8cf0),
		}
	}
}

// Colour returns the colour of the track, level or class with the given index; the palette repeats. A negative index
// gives a neutral colour.
func (t Theme) Colour(index int) color.NRGBA {
	if index < 0 {
		return t.Edge
	}
	return t.Palette[index%len(t.Palette)]
}

// ClassColour returns the colour of an edge class. In the styles with colour it is that of [Theme.Colour] for the first
// 8 classes, and repeats after 16.
func (t Theme) ClassColour(class int) color.NRGBA {
	if class < 0 {
		return t.Edge
	}
	if t.classPalette != nil {
		return t.classPalette[class%len(t.classPalette)]
	}
	if class %= len(t.Palette) + len(t.extraColours); class >= len(t.Palette) {
		return t.extraColours[class-len(t.Palette)]
	}
	return t.Palette[class]
}

// sampleColourRamp returns the colour at fraction, from 0 to 1, of the ramp of style. The ramps follow viridis, which
// has no red and is monotonic in lightness; the maximum has the most contrast with the background.
func sampleColourRamp(style model.Style, fraction float64) color.NRGBA {
	stops := []uint32{0xe5e03a, 0x5ec962, 0x21918c, 0x3b528b, 0x440154}
	switch style {
	case model.StyleGreyscale:
		stops = []uint32{0xd8d8d8, 0x282828}
	case model.StyleInk:
		stops = []uint32{0xffffff, 0x000000}
	case model.StyleDark:
		stops = []uint32{0x5650a8, 0x2c83a0, 0x27b389, 0x8bd646, 0xfde725}
	}
	position := fraction * float64(len(stops)-1)
	stop := min(int(position), len(stops)-2)
	return rgb.Mix(rgb.FromHex(stops[stop]), rgb.FromHex(stops[stop+1]), position-float64(stop))
}

// MarkerShape is the shape of a vertex in line art.
type MarkerShape uint8

// The marker shapes.
const (
	Circle MarkerShape = iota
	Square
	Triangle
	Diamond
	InvertedTriangle
	markerShapeCount
)

// Marker is the symbol for a vertex in line art. It is filled with the colour of the vertex's ball.
type Marker struct {
	Shape   MarkerShape
	Outline color.NRGBA
}

// newLineArtPalette returns the fill colours that match Theme.Marker: each shape in black and in white, then each in
// grey.
func newLineArtPalette() []color.NRGBA {
	const black, white, grey = 0x000000, 0xffffff, 0xa0a0a0
	return newPalette(
		black, white, black, white, black, white, black, white, black, white,
		grey, grey, grey, grey, grey,
	)
}

// Marker returns the line-art marker of the track, level or category with the given index. Its fill is Colour(index).
func (t Theme) Marker(index int) Marker {
	const shapeCount = int(markerShapeCount)
	index = max(0, index) % len(t.Palette)
	if index < 2*shapeCount {
		index /= 2
	}
	return Marker{MarkerShape(index % shapeCount), t.Foreground}
}

// Dash returns the dash pattern of an edge class. It is empty unless t is line art.
func (t Theme) Dash(class int) model.Dash {
	if !t.LineArt || class < 0 {
		return ""
	}
	return model.Dashes()[class%len(model.Dashes())]
}

// MarkerOf returns the marker of a vertex item. It is meaningful only if the theme is line art.
func (s *Scene) MarkerOf(item Item) Marker {
	if item.Kind != VertexItem || s.markers == nil {
		return s.Theme.Marker(0)
	}
	return s.markers[item.Index]
}

func (b *builder) setMarker(v int, marker Marker) {
	if !b.Theme.LineArt {
		return
	}
	if b.markers == nil {
		b.markers = make([]Marker, len(b.drawing.Vertices))
	}
	marker.Outline = b.dimColour(marker.Outline, b.focusedVertices[v])
	b.markers[v] = marker
}

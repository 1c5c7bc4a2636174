package scene

import (
	"image/color"
	"slices"

	"gonum.org/v1/gonum/spatial/r3"

	"grid3d/model"
)

// NewSharedFrames returns a frame for each of drawings, for [Options.Frame]. The frames have the same Step: that of the
// smallest box into which each drawing can be translated. No axis is stretched if trueScale is true or a drawing is
// ToScale.
func NewSharedFrames(drawings []*model.Drawing, trueScale bool) []Frame {
	frames := make([]Frame, len(drawings))
	var envelope model.Box
	for i, d := range drawings {
		frames[i], trueScale = newDrawingFrame(d, true), trueScale || d.ToScale
		envelope = envelope.With(frames[i].Box.Max.Sub(frames[i].Box.Min))
	}
	shared := newBoxFrame(envelope, trueScale)
	for i := range frames {
		frames[i].Step, frames[i].Stretched = shared.Step, shared.Stretched
	}
	return frames
}

// A drawing is illegible if its diagonal is below minLegibleDiagonal, or if it is below maxSliverDiagonal and the
// median side of its box is below minLegibleSide. A frame that fills scene space has a diagonal of 2.
const minLegibleDiagonal, maxSliverDiagonal, minLegibleSide = 0.25, 1, 0.03

// IsTooSmall reports whether the drawing in f, a result of [NewSharedFrames], is too small to read beside the others.
// It is false for a single point, which no scale enlarges.
func (f Frame) IsTooSmall() bool {
	size, diagonal := f.size(), r3.Norm(f.size())
	sides := []float64{size.X, size.Y, size.Z}
	slices.Sort(sides)
	isSliver := diagonal < maxSliverDiagonal && sides[1] > 0 && sides[1] < minLegibleSide
	return isSliver || diagonal > 0 && diagonal < minLegibleDiagonal
}

// size returns the lengths of the sides of f.Box in scene space.
func (f Frame) size() Vec { return r3.Sub(f.Place(f.Box.Max), f.Place(f.Box.Min)) }

// vertexStyle is the colour and the line-art marker of a vertex, before dimming.
type vertexStyle struct {
	colour color.NRGBA
	marker Marker
}

// initMatchedStyles sets matchedStyles, from ColourSource or, if the view matches colours, from the drawing. A drawing
// whose vertices would all have one colour cycles through the palette instead.
func (b *builder) initMatchedStyles() {
	if b.ColourSource != nil {
		b.matchedStyles, b.hasForeignColours = b.ColourSource.matchedStyles, true
		b.hasExactColours = b.hasExactColours || b.ColourSource.hasExactColours
		return
	}
	vertices := b.drawing.Vertices
	if !b.Figure.Panels.MatchColours || len(vertices) == 0 {
		return
	}
	styles := make([]vertexStyle, len(vertices))
	for v := range vertices {
		styles[v] = b.computeVertexStyle(v)
	}
	b.hasForeignColours = b.colourScale == nil &&
		!slices.ContainsFunc(styles, func(s vertexStyle) bool { return s != styles[0] })
	b.matchedStyles = make(map[string]vertexStyle, len(vertices))
	for v, style := range styles {
		if b.hasForeignColours {
			style = vertexStyle{b.palette[v%len(b.palette)], b.Theme.Marker(v)}
		}
		b.matchedStyles[vertices[v].ID] = style
	}
}

// findVertexStyle returns the style of vertex v. It is neutral if ColourSource has no vertex with its id.
func (b *builder) findVertexStyle(v int) vertexStyle {
	if !b.hasForeignColours {
		return b.computeVertexStyle(v)
	}
	if style, ok := b.matchedStyles[b.drawing.Vertices[v].ID]; ok {
		return style
	}
	return vertexStyle{b.Theme.Muted, b.Theme.Marker(0)}
}

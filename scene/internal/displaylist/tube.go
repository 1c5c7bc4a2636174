package displaylist

import (
	"image/color"
	"math"

	"gonum.org/v1/gonum/spatial/r2"

	"grid3d/scene"
	"grid3d/scene/internal/screen"
)

// Tube is the visible part of a shaded cylinder.
type Tube struct {
	From, To             Point
	FromRadius, ToRadius float64
	Colour               color.NRGBA
	Item                 scene.Item
	Flat                 bool    // drawn in one colour, with no shading
	Rounded              [2]bool // whether From and To are free ends, and not inside a ball or cube
	// Patch, unless it is zero, is the parameter interval in which the tube is repainted over itself. The darker bands
	// are inset from its ends, where their antialiased borders would show as seams.
	Patch [2]float64
	Parts []Part // at least one
}

// Part is a visible interval of a tube, between two gaps.
type Part struct {
	From, To float64 // fractions of the tube's length, on its centre line
	Outline  []Point // convex; its ends are cut parallel to the occluding shape
}

// Band is a strip of one colour along a tube.
type Band struct {
	Colour   color.NRGBA
	Outlines [][]Point
}

// BuildBands approximates the shading of t by count bands, each narrower and lighter than the one below it.
func (t Tube) BuildBands(count int) []Band {
	if t.Flat {
		band := Band{Colour: t.Colour}
		for _, part := range t.Parts {
			band.Outlines = append(band.Outlines, part.Outline)
		}
		return []Band{band}
	}
	direction := Direction(t.From, t.To)
	normal := Perpendicular(direction)
	highlight := r2.Dot(normal, HighlightOffset) // the lightest line, in radii from the centre line
	newBoundary := func(offset, sign float64) HalfPlane {
		from := r2.Add(t.From, r2.Scale(offset*t.FromRadius, normal))
		to := r2.Add(t.To, r2.Scale(offset*t.ToRadius, normal))
		if r2.Dot(r2.Sub(to, from), direction) < 1e-6 {
			return HalfPlane{from, r2.Scale(sign, normal)}
		}
		return HalfPlane{from, r2.Scale(sign, Perpendicular(r2.Sub(to, from)))}
	}
	bands := make([]Band, count)
	for i := range bands {
		width := 1 - float64(i)/float64(count)
		bands[i].Colour = computeTubeColour(t.Colour, width-0.5/float64(count))
		low, high := newBoundary(highlight-(1+highlight)*width, 1), newBoundary(highlight+(1-highlight)*width, -1)
		for _, part := range t.Parts {
			outline := part.Outline
			if i > 0 {
				outline = high.Clip(low.Clip(outline))
			}
			if inset := r2.Scale(width*t.FromRadius, direction); t.Patch != [2]float64{} {
				start := HalfPlane{r2.Add(Lerp(t.From, t.To, t.Patch[0]), inset), direction}
				end := HalfPlane{r2.Sub(Lerp(t.From, t.To, t.Patch[1]), inset), r2.Scale(-1, direction)}
				outline = end.Clip(start.Clip(outline))
			}
			if outline != nil {
				bands[i].Outlines = append(bands[i].Outlines, outline)
			}
		}
	}
	return bands
}

// Shader returns a function that gives the colour of t at a point: the smooth shading that BuildBands approximates.
func (t Tube) Shader() func(Point) color.NRGBA {
	var shades [32]color.NRGBA
	for i := range shades {
		shades[i] = computeTubeColour(t.Colour, (float64(i)+0.5)/float64(len(shades)))
	}
	direction := Direction(t.From, t.To)
	highlight := r2.Dot(Perpendicular(direction), HighlightOffset)
	taper := (t.ToRadius - t.FromRadius) / max(r2.Norm(r2.Sub(t.To, t.From)), 4*t.FromRadius)
	return func(p Point) color.NRGBA {
		relative := r2.Sub(p, t.From)
		offset := r2.Cross(direction, relative)/(t.FromRadius+taper*r2.Dot(direction, relative)) - highlight
		fraction := math.Abs(offset) / (1 - math.Copysign(1, offset)*highlight)
		return shades[int(min(fraction, 0.999)*float64(len(shades)))]
	}
}

// Bounds implements Shape.
func (t Tube) Bounds() screen.Rect {
	bounds := computeBounds(t.Parts[0].Outline, 0)
	for _, part := range t.Parts[1:] {
		bounds = bounds.Union(computeBounds(part.Outline, 0))
	}
	return bounds
}

func (t Tube) applyTransform(transform Transform) Shape {
	t.From, t.To = transform.Apply(t.From), transform.Apply(t.To)
	t.FromRadius, t.ToRadius = t.FromRadius*transform.Scale, t.ToRadius*transform.Scale
	parts := make([]Part, len(t.Parts))
	for i, part := range t.Parts {
		parts[i] = Part{part.From, part.To, transform.applyAll(part.Outline)}
	}
	t.Parts = parts
	return t
}

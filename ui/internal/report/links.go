package report

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"grid3d/algos"
	"grid3d/model"
)

// LinkResult is the result of searching a drawing for a link and a knot. A field is nil if none was found.
type LinkResult struct {
	Link *algos.Link
	Knot *algos.Knot
}

// FindLinkOrKnot searches d for a link, and for a knot if it finds none. If knotOnly is true, it searches only for a
// knot.
func FindLinkOrKnot(
	ctx context.Context, d *model.Drawing, knotOnly bool, options algos.LinkOptions,
) (result LinkResult, err error) {
	if !knotOnly {
		result.Link, err = algos.FindLink(ctx, d, SplitLinkOptions(options, 0))
		options = SplitLinkOptions(options, 1)
	}
	if result.Link == nil && err == nil {
		result.Knot, err = algos.FindKnot(ctx, d, options)
	}
	return result, err
}

// SplitLinkOptions returns the options for search index (0 or 1) of two, with half of the budget and half of the
// progress range.
func SplitLinkOptions(options algos.LinkOptions, index int) algos.LinkOptions {
	options.Budget -= options.Budget / 2
	if onProgress := options.OnProgress; onProgress != nil {
		options.OnProgress = func(fraction float64) { onProgress((float64(index) + fraction) / 2) }
	}
	return options
}

// Cycles returns the two cycles of the link, or else the cycle of the knot, or nil.
func (r LinkResult) Cycles() []algos.Cycle {
	switch {
	case r.Link != nil:
		return r.Link.Cycles[:]
	case r.Knot != nil:
		return []algos.Cycle{r.Knot.Cycle}
	}
	return nil
}

// FormatInvariant returns the invariant that certifies the result: the linking number or the knot determinant.
func (r LinkResult) FormatInvariant() string {
	switch {
	case r.Link != nil:
		return fmt.Sprint("linking number ", r.Link.LinkingNumber)
	case r.Knot != nil:
		return fmt.Sprint("determinant ", r.Knot.Determinant)
	}
	return "none found"
}

// Describe returns the cycles' vertex names in d, followed by the invariant.
func (r LinkResult) Describe(d *model.Drawing) string {
	var names []string
	for _, c := range r.Cycles() {
		names = append(names, FormatCycle(d, c))
	}
	return strings.TrimPrefix(strings.Join(names, " and ")+", ", ", ") + r.FormatInvariant()
}

// FormatCycle returns the vertex names of c, in order.
func FormatCycle(d *model.Drawing, c algos.Cycle) string {
	names := make([]string, len(c.Vertices))
	for i, v := range c.Vertices {
		names[i] = d.Vertices[v].Name()
	}
	return strings.Join(names, "–")
}

// BuildLesson returns the lesson on the link or knot, or an error if neither was found.
func (r LinkResult) BuildLesson(ctx context.Context, d *model.Drawing) ([]algos.VerifiedStep, error) {
	switch {
	case r.Link != nil:
		return r.Link.Lesson(ctx, d)
	case r.Knot != nil:
		return r.Knot.Lesson(ctx, d)
	}
	return nil, errors.New("none found, so there is no lesson: K_6 always has a link, and K_7 a knot")
}

// NewCycleAnnotation returns the highlight for cycleIndex (0 or 1). In a style without hues, the dash pattern
// distinguishes the cycles.
func NewCycleAnnotation(cycleIndex int, style model.Style) model.Annotation {
	annotation, colours := model.Annotation{Highlight: true}, [2]string{"blue", "orange"}
	switch style {
	case model.StyleDark:
		colours[0] = "sky"
	case model.StyleGreyscale, model.StyleInk:
		colours, annotation.Dash = [2]string{"black", "grey"}, [2]model.Dash{model.Solid, model.Dashed}[cycleIndex]
	}
	if style != model.StyleInk {
		annotation.Colour, _ = model.ParseColour(colours[cycleIndex]) // the colour names are valid
	}
	return annotation
}

// BuildHighlights returns annotations for the vertices and edges of the cycles, for ReplaceHighlights.
func (r LinkResult) BuildHighlights(d *model.Drawing, style model.Style) (highlights model.Annotations) {
	for cycleIndex, c := range r.Cycles() {
		for i := range c.Edges {
			edge, vertex := NewCycleAnnotation(cycleIndex, style), NewCycleAnnotation(cycleIndex, style)
			edge.ElementRef = d.ElementRef(model.EdgeElement, c.Edges[i])
			vertex.ElementRef, vertex.Dash = d.ElementRef(model.VertexElement, c.Vertices[i]), ""
			highlights = append(highlights, edge, vertex)
		}
	}
	return highlights
}

// ReplaceHighlights returns annotations with their highlights replaced by highlights. Labels and label offsets are
// preserved.
func ReplaceHighlights(annotations, highlights model.Annotations) model.Annotations {
	if len(highlights) == 0 {
		return annotations
	}
	result := slices.Clone(highlights)
	for _, a := range annotations {
		a.Highlight = false
		if i := slices.IndexFunc(highlights, func(h model.Annotation) bool { return h.Equal(a.ElementRef) }); i >= 0 {
			result[i].Label, result[i].Offset = a.Label, a.Offset
		} else if a != (model.Annotation{ElementRef: a.ElementRef}) {
			result = append(result, a)
		}
	}
	return result
}

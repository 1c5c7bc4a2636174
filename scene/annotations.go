package scene

import (
	"cmp"
	"image/color"
	"maps"
	"slices"

	"grid3d/model"
)

// Fractions by which items outside the author's highlights are blended with the background. They are below
// focusDimFactor because print has less contrast than a screen, and lowest in line art, whose lines are thin.
const highlightDimFactor, lineArtDimFactor = 0.68, 0.54

// mergeHighlightsIntoFocus adds the vertices, edges and tracks that the annotations highlight to b.Focus.
func (b *builder) mergeHighlightsIntoFocus() {
	listHighlighted := func(annotations map[int]model.Annotation) []int {
		return slices.DeleteFunc(slices.Sorted(maps.Keys(annotations)), func(i int) bool {
			return !annotations[i].Highlight
		})
	}
	focus := Focus{
		Vertices: listHighlighted(b.annotations.Vertices), Edges: listHighlighted(b.annotations.Edges),
		Tracks: listHighlighted(b.annotations.Tracks),
	}
	if len(focus.Vertices)+len(focus.Edges)+len(focus.Tracks) == 0 {
		return
	}
	b.isHighlightOnly = b.Focus == nil
	if existing := b.Focus; existing != nil {
		focus = Focus{
			Vertices: append(focus.Vertices, existing.Vertices...), Edges: append(focus.Edges, existing.Edges...),
			Tracks: append(focus.Tracks, existing.Tracks...), Selected: existing.Selected,
			KeepContext: existing.KeepContext,
		}
	}
	b.Focus = &focus
}

// annotatedColour returns the colour of annotation a, or fallback if it sets none.
func annotatedColour(a model.Annotation, fallback color.NRGBA) color.NRGBA {
	return cmp.Or(a.Colour, fallback)
}

// newUserText wraps a user-supplied name or label. It is parsed as mathematics only if View.Figure.Maths is set.
func (b *builder) newUserText(text string) Text { return Text{Main: text, Maths: b.View.Figure.Maths} }

// trackText returns the annotated label of track t, or else its name, which may be empty.
func (b *builder) trackText(t int) Text {
	if label := b.annotations.Tracks[t].Label; label != "" {
		return b.newUserText(label)
	}
	if t >= len(b.drawing.Tracks) {
		return Text{}
	}
	return b.newSymbolText(b.drawing.Tracks[t].Name)
}

// newSymbolText typesets the name of a track or guide.
func (b *builder) newSymbolText(name string) Text {
	if b.View.Figure.Maths {
		return b.newUserText(name)
	}
	return parseSubscriptedName(name)
}

// addEdgeLabel adds the annotated label of edge, if any, at the midpoint of its longest segment.
func (b *builder) addEdgeLabel(edge int, longest Tube) {
	if a := b.annotations.Edges[edge]; a.Label != "" {
		b.Labels = append(b.Labels, Label{
			Text: b.newUserText(a.Label), Anchors: []Vec{lerp(longest.From, longest.To, 0.5)}, Role: GuideLabel,
			Colour: b.labelColour(b.focusedEdges[edge]), Radius: longest.Radius + 0.4,
			Custom: true, Item: NewItem(EdgeItem, edge, 0), Offset: a.Offset,
		})
	}
}

// labelColour returns the text colour of a label: grey, but still legible, for an item outside the highlights.
func (b *builder) labelColour(inFocus bool) color.NRGBA {
	if b.isHighlightOnly && !inFocus {
		return b.Theme.Muted
	}
	return b.Theme.Foreground
}

// ElementRef returns the vertex, edge or track of d that item represents. ok is false for FaultItem and NoItem.
func (item Item) ElementRef(d *model.Drawing) (ref model.ElementRef, ok bool) {
	switch item.Kind {
	case VertexItem:
		return d.ElementRef(model.VertexElement, int(item.Index)), true
	case EdgeItem, BendItem:
		return d.ElementRef(model.EdgeElement, int(item.Index)), true
	case RodItem:
		return d.ElementRef(model.TrackElement, int(item.Index)), true
	default:
		return model.ElementRef{}, false
	}
}

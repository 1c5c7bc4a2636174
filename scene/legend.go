package scene

import (
	"fmt"
	"maps"
	"slices"

	"grid3d/internal/english"
	"grid3d/model"
)

// addLegend adds one legend entry for each colour. Where the palette repeats, the entry ends in an ellipsis.
func (b *builder) addLegend() {
	b.addVertexGroupEntries(true)
	b.addVertexGroupEntries(false)
	classes := map[int]bool{}
	for i := range b.drawing.Edges {
		class := b.drawing.Edges[i].Class
		if class >= 0 && class < len(b.drawing.Classes) && !b.annotations.Edges[i].Hidden && b.edgeColourScale == nil {
			classes[class] = true
		}
	}
	edgeClass := func(e int) int { return b.drawing.Edges[e].Class }
	b.addLegendEntries(classes, edgeClass, func(class int) LegendEntry {
		return LegendEntry{Colour: b.Theme.ClassColour(class), Kind: EdgeItem, Dash: b.Theme.Dash(class)}
	}, func(class int) Text { return Text{Main: b.drawing.Classes[class]} })
	if len(b.Faults) > 0 {
		entry := LegendEntry{Text: Text{Main: "fault"}, Colour: b.Theme.Fault, Kind: FaultItem}
		b.addLegendEntry(entry, func(int) bool { return true })
	}
}

// addVertexGroupEntries adds the entries of the vertices that are coloured by track, or else of those coloured by
// level.
func (b *builder) addVertexGroupEntries(byTrack bool) {
	if b.hasNeutralVertices || b.hasForeignColours || b.colourScale != nil {
		return
	}
	vertexGroup := func(i int) int {
		v := &b.drawing.Vertices[i]
		if b.isColouredByTrack(v) != byTrack || isUngrouped(*v) {
			return model.None
		}
		return b.colourIndex(v)
	}
	groups := map[int]bool{}
	for v := range b.drawing.Vertices {
		if group := vertexGroup(v); group != model.None && !b.annotations.Vertices[v].Hidden {
			groups[group] = true
		}
	}
	formatLevel := b.drawing.NewLevelFormatter()
	b.addLegendEntries(groups, vertexGroup, func(group int) LegendEntry {
		entry := LegendEntry{Colour: b.Theme.Colour(group), Kind: VertexItem, Marker: b.Theme.Marker(group)}
		if byTrack {
			entry.Colour = annotatedColour(b.annotations.Tracks[group], entry.Colour)
		}
		return entry
	}, func(group int) Text {
		switch {
		case !byTrack:
			return Text{Main: formatLevel(group)}
		case b.trackText(group).Main != "":
			return b.trackText(group)
		default:
			return Text{Main: fmt.Sprintf("track %d", group)}
		}
	})
}

// addAttributeLegends adds the entries of a colour scale and a size scale of the same kind of element, either of which
// may be nil. They form one list if they have the same values and do not have different titles.
func (b *builder) addAttributeLegends(colourScale, sizeScale *attributeScale) {
	if colourScale != nil && sizeScale != nil && colourScale.name == sizeScale.name &&
		(colourScale.categoryNames == nil) == (sizeScale.categoryNames == nil) &&
		slices.Equal(colourScale.categories, sizeScale.categories) {
		switch colourScale.title {
		case sizeScale.title, colourScale.name:
			b.addScaleLegend(sizeScale, colourScale, sizeScale)
			return
		}
		if sizeScale.title == sizeScale.name {
			b.addScaleLegend(colourScale, colourScale, sizeScale)
			return
		}
	}
	if colourScale != nil {
		b.addScaleLegend(colourScale, colourScale, nil)
	}
	if sizeScale != nil {
		b.addScaleLegend(sizeScale, nil, sizeScale)
	}
}

// addScaleLegend adds the title of s and an entry for each of its legend values, with swatches from colourScale and
// sizeScale, either of which may be nil.
func (b *builder) addScaleLegend(s, colourScale, sizeScale *attributeScale) {
	b.Legend = append(b.Legend, LegendEntry{Text: Text{Main: s.title}})
	values := s.listLegendValues()
	for index, value := range values {
		var entry LegendEntry
		if s.kind == EdgeItem {
			entry = b.newEdgeSwatch(value, colourScale, sizeScale)
		} else {
			entry = b.newVertexSwatch(value, colourScale, sizeScale)
		}
		if value == otherValue && s.categories != nil {
			entry.Text.Main = english.FormatCount(len(s.distinct)-min(len(s.categories), maxLegendCommunities),
				"other value")
		} else {
			entry.Text = s.formatValue(value)
		}
		b.addLegendEntry(entry, func(i int) bool { return s.findLegendIndex(values, s.values[i]) == index })
	}
}

func (b *builder) newVertexSwatch(value float64, colourScale, sizeScale *attributeScale) LegendEntry {
	entry := LegendEntry{Kind: VertexItem, Colour: b.Theme.Muted, Marker: b.Theme.Marker(0)}
	if colourScale != nil {
		entry.Colour, entry.Marker = colourScale.colour(value), colourScale.marker(value)
	}
	if sizeScale != nil {
		entry.Radius = sizeScale.radius(value) * b.ballSize()
	}
	return entry
}

func (b *builder) newEdgeSwatch(value float64, colourScale, widthScale *attributeScale) LegendEntry {
	entry := LegendEntry{Kind: EdgeItem, Colour: b.Theme.Edge}
	if colourScale != nil {
		entry.Colour, entry.Dash = colourScale.colour(value), colourScale.dash(value)
	}
	if widthScale != nil {
		entry.Radius = b.edgeRadius * b.edgeWidthFactor(value) * b.edgeRadiusScale
	}
	return entry
}

// addLegendEntries adds an entry for each distinct swatch of groups. groupOf returns the group of a vertex or edge.
func (b *builder) addLegendEntries(
	groups map[int]bool, groupOf func(int) int, newSwatch func(int) LegendEntry, formatName func(int) Text,
) {
	legendIndices := map[LegendEntry]int{}
	for _, group := range slices.Sorted(maps.Keys(groups)) {
		swatch := newSwatch(group)
		if legendIndex, isRepeated := legendIndices[swatch]; isRepeated {
			b.Legend[legendIndex].Text.Tail = ", …"
			continue
		}
		legendIndices[swatch] = len(b.Legend)
		entry := swatch
		entry.Text = formatName(group)
		b.addLegendEntry(entry, func(i int) bool { return groups[groupOf(i)] && newSwatch(groupOf(i)) == swatch })
	}
}

// addLegendEntry adds entry, whose members are the visible items of its kind whose indices satisfy isMember.
func (b *builder) addLegendEntry(entry LegendEntry, isMember func(index int) bool) {
	count, isVisible := len(b.Faults), func(int) bool { return true }
	switch entry.Kind {
	case VertexItem:
		count, isVisible = len(b.drawing.Vertices), b.isVertexVisible
	case EdgeItem:
		count, isVisible = len(b.drawing.Edges), b.isEdgeVisible
	}
	b.legendMembers = append(b.legendMembers, memberSet{count, func(i int) bool { return isVisible(i) && isMember(i) }})
	entry.memberSetID = len(b.legendMembers)
	b.Legend = append(b.Legend, entry)
}

// memberSet is a lazily evaluated set of indices below count.
type memberSet struct {
	count    int
	contains func(index int) bool
}

// HasMembers reports whether e describes items of a scene's drawing, as a heading does not.
func (e LegendEntry) HasMembers() bool { return e.memberSetID > 0 }

// ListLegendMembers returns the items that entry, an element of s.Legend, describes, except hidden ones. An entry of a
// continuous scale describes the items whose values are nearest to its own.
func (s *Scene) ListLegendMembers(entry LegendEntry) (items []Item) {
	if !entry.HasMembers() || !slices.Contains(s.Legend, entry) {
		return nil
	}
	members := s.legendMembers[entry.memberSetID-1]
	for i := range members.count {
		if members.contains(i) {
			items = append(items, NewItem(entry.Kind, i, 0))
		}
	}
	return items
}

// FindMaxRadius returns the maximum Radius of the entries of the given kind.
func FindMaxRadius(entries []LegendEntry, kind ItemKind) (maxRadius float32) {
	for _, entry := range entries {
		if entry.Kind == kind {
			maxRadius = max(maxRadius, entry.Radius)
		}
	}
	return maxRadius
}

package scene

import (
	"cmp"
	"image/color"
	"math"
	"math/bits"
	"slices"

	"gonum.org/v1/gonum/spatial/r3"

	"grid3d/internal/rgb"
	"grid3d/model"
)

// colourIndex returns the palette index of v: its track or its level.
func (b *builder) colourIndex(v *model.Vertex) int {
	if b.isColouredByTrack(v) {
		return v.Track
	}
	return max(0, v.Level)
}

func (b *builder) isColouredByTrack(v *model.Vertex) bool {
	return v.Track != model.None && (b.View.ColourBy != model.ByLevel || v.Level == model.None)
}

func isUngrouped(v model.Vertex) bool { return v.Track == model.None && v.Level == model.None }

func (b *builder) addVertices() {
	b.Balls = make([]Sphere, 0, len(b.drawing.Vertices))
	// If only the edge colours carry information, the vertices get a neutral colour outside the palette.
	hasColourGroup := func(v model.Vertex) bool { return b.colourIndex(&v) > 0 }
	b.hasFirstGroup = slices.ContainsFunc(b.drawing.Vertices, func(v model.Vertex) bool {
		return !isUngrouped(v) && b.colourIndex(&v) == 0
	})
	isPartlyGrouped := b.hasFirstGroup && slices.ContainsFunc(b.drawing.Vertices, isUngrouped)
	b.hasNeutralVertices = (len(b.drawing.Classes) > 0 || b.polylineColours != nil || b.edgeColourScale != nil) &&
		len(b.drawing.Vertices) > 0 && !isPartlyGrouped && !slices.ContainsFunc(b.drawing.Vertices, hasColourGroup)
	b.initMatchedStyles()
	for i := range b.drawing.Vertices {
		b.yield(i)
		v := &b.drawing.Vertices[i]
		if !b.isVertexVisible(i) {
			continue
		}
		style, annotation := b.findVertexStyle(i), b.annotations.Vertices[i]
		if b.faultyVertices[i] {
			style.colour = b.Theme.Fault
		}
		colour := b.dimColour(style.colour, b.focusedVertices[i])
		item, box := NewItem(VertexItem, i, 0), v.Box()
		radius := b.ballSize()
		if b.sizeScale != nil {
			radius *= b.sizeScale.radius(b.sizeScale.values[i])
		} else if b.maxRadii != nil {
			radius *= b.maxRadii[i]
		}
		if box.Min == box.Max {
			radius = b.enlargeIfSelected(radius, item)
			b.Balls = append(b.Balls, Sphere{b.mapVertexPoint(v.At, i), radius, colour, item})
		} else {
			b.addBoxVertex(i, box, radius, colour)
		}
		b.setMarker(i, style.marker)
		b.setDash(VertexItem, i, annotation.Dash)
		if b.selectedItems[item] || annotation.Label != "" || b.hasLabel(i) {
			b.Labels = append(b.Labels, Label{
				Text: b.newUserText(cmp.Or(annotation.Label, v.Name())), Anchors: []Vec{b.mapVertexPoint(box.Max, i)},
				Role:   VertexLabel,
				Colour: b.labelColour(b.focusedVertices[i]), Radius: radius, Selected: b.selectedItems[item],
				Custom: annotation.Label != "", Highlighted: b.focusedVertices[i], Item: item,
				Offset: annotation.Offset,
			})
		}
	}
	b.assignLabelWeights()
}

// assignLabelWeights sets the Weight of each vertex label to the size attribute of its vertex, or else to its degree.
func (b *builder) assignLabelWeights() {
	if len(b.Labels) == 0 {
		return
	}
	weights := make([]float64, len(b.drawing.Vertices))
	if b.sizeScale != nil {
		for v, value := range b.sizeScale.values {
			if weights[v] = value; math.IsNaN(value) {
				weights[v] = math.Inf(-1)
			}
		}
	} else {
		for i := range b.drawing.Edges {
			weights[b.drawing.Edges[i].Source]++
			weights[b.drawing.Edges[i].Target]++
		}
	}
	for i := range b.Labels {
		if label := &b.Labels[i]; label.Role == VertexLabel {
			label.Weight = weights[label.Item.Index]
		}
	}
}

// computeVertexStyle returns the style that the drawing and the view give to vertex v.
func (b *builder) computeVertexStyle(v int) vertexStyle {
	index := b.colourIndex(&b.drawing.Vertices[v])
	style := vertexStyle{b.Theme.Colour(index), b.Theme.Marker(index)}
	switch {
	case b.colourScale != nil:
		style = vertexStyle{
			b.colourScale.colour(b.colourScale.values[v]), b.colourScale.marker(b.colourScale.values[v]),
		}
	case (b.hasNeutralVertices || b.hasFirstGroup && isUngrouped(b.drawing.Vertices[v])) && !b.Theme.LineArt:
		style.colour = rgb.Mix(b.Theme.Muted, b.Theme.Foreground, 0.3)
	}
	if colour := b.annotations.Vertices[v].Colour; colour.A != 0 {
		style.colour = colour
	}
	return style
}

func (b *builder) ballSize() float32 { return float32(clampSizeFactor(b.View.BallSize)) }

// hasLabel reports whether vertex v is labelled. Up to maxFocusLabels vertices in focus always are, because captions
// refer to them.
func (b *builder) hasLabel(v int) bool {
	if b.focusedVertices[v] {
		return b.View.Show.Labels || len(b.focusedVertices) <= maxFocusLabels
	}
	return b.View.Show.Labels && (b.Focus == nil || b.Focus.KeepContext || b.isHighlightOnly)
}

func (b *builder) addBoxVertex(v int, box model.Box, radius float32, colour color.NRGBA) {
	corners := b.Scene.Frame.mapCorners(box)
	if b.displacements != nil {
		for i := range corners {
			corners[i] = r3.Add(corners[i], b.displacements[v])
		}
	}
	barColour := colour
	if b.Theme.LineArt {
		barColour, radius = b.dimColour(b.Theme.Foreground, b.focusedVertices[v]), radius/2
		colour = rgb.Mix(colour, b.Theme.Background, 0.65) // black faces would hide the edges
	}
	faces := listBoxFaces(corners)
	if len(faces) > 0 {
		radius *= 0.3 // the faces represent the vertex; thick outlines would hide the gaps that edges pass through
	}
	for _, edge := range listBoxEdges(corners) {
		b.Tubes = append(b.Tubes, Tube{edge[0], edge[1], barRadius * radius, barColour, NewItem(VertexItem, v, 0)})
	}
	colour.A = 110
	if len(faces) > 1 {
		colour.A = 55 // a view ray crosses two faces of a solid box
	}
	for _, face := range faces {
		b.Polygons = append(b.Polygons, Polygon{face, colour})
	}
}

func (b *builder) addEdges() {
	b.Tubes = slices.Grow(b.Tubes, len(b.drawing.Edges))
	var path []model.Point
	var points []Vec
	for i := range b.drawing.Edges {
		b.yield(i)
		e := &b.drawing.Edges[i]
		if !b.isEdgeVisible(i) {
			continue
		}
		colour, radius := b.edgeStyle(i)
		cubeRadius, arrowRadius := b.computeMarkerRadii(radius)
		path = b.drawing.AppendPath(path[:0], i)
		points = b.appendRoute(points[:0], path, e.Edge)
		var longest Tube
		for j := range len(points) - 1 {
			tube := Tube{points[j], points[j+1], radius, colour, NewItem(EdgeItem, i, j)}
			b.Tubes = append(b.Tubes, tube)
			if j > 0 && b.View.Show.Bends {
				bend := NewItem(BendItem, i, j-1)
				b.Cubes = append(b.Cubes, Sphere{points[j], b.enlargeIfSelected(cubeRadius, bend), colour, bend})
			}
			if r3.Norm2(r3.Sub(tube.To, tube.From)) >= r3.Norm2(r3.Sub(longest.To, longest.From)) {
				longest = tube
			}
		}
		b.setDash(EdgeItem, i, cmp.Or(b.annotations.Edges[i].Dash, b.edgeDash(i)))
		b.addEdgeLabel(i, longest)
		if b.drawing.Constraints.Upward {
			longest.Radius = arrowRadius
			b.Arrows = append(b.Arrows, longest)
		}
	}
}

func (b *builder) edgeStyle(edge int) (colour color.NRGBA, radius float32) {
	class := b.drawing.Edges[edge].Class
	colour, radius = b.Theme.ClassColour(class), b.edgeRadius
	if b.hasEdgeWidths {
		radius *= b.edgeWidthFactor(b.edgeWidthScale.values[edge])
		if b.faultyEdges[edge] {
			radius = max(radius, b.edgeRadius*b.edgeWidthGain())
		}
	}
	switch {
	case b.faultyEdges[edge] && b.Theme.LineArt:
		radius *= 2
	case b.faultyEdges[edge]:
		colour = b.Theme.Fault
	case b.annotations.Edges[edge].Colour.A != 0:
		colour = b.annotations.Edges[edge].Colour
	case b.edgeColourScale != nil:
		colour = b.edgeColourScale.colour(b.edgeColourScale.values[edge])
	case b.polylineColours != nil && b.polylineColours[edge] != model.None:
		colour = b.Theme.ClassColour(b.polylineColours[edge])
	case class == model.None && b.hasCommunityColours() && !b.focusedEdges[edge]:
		colour, radius = b.computeCommunityEdgeStyle(b.drawing.Edges[edge].Edge, radius)
	case b.focusedEdges[edge] && class == model.None:
		colour = rgb.Mix(colour, b.Theme.Foreground, 0.55)
	}
	switch {
	case b.hasEdgeWidths: // the focus must not change the value that a width shows
	case b.focusedEdges[edge] && b.annotations.Edges[edge].Highlight:
		radius *= 1.6
	case b.focusedEdges[edge]:
		radius *= 1.3
	case b.isHighlightOnly:
		radius *= 0.8
	case b.Focus != nil && !b.Focus.KeepContext:
		radius *= 0.65
	}
	return b.dimColour(colour, b.focusedEdges[edge]), radius
}

// edgeWidthGain returns the factor on all radii of edges that show an attribute, which keeps the thinnest above the
// minimum line width. It is larger in line art, whose lines are thinner.
func (b *builder) edgeWidthGain() float32 {
	if b.Theme.LineArt {
		return 2.2
	}
	return 1.5
}

// edgeWidthFactor returns the factor on b.edgeRadius for an edge whose width shows value.
func (b *builder) edgeWidthFactor(value float64) float32 {
	return b.edgeWidthGain() * b.edgeWidthScale.radius(value)
}

// computeMarkerRadii returns the radii of the bends and the arrowhead of an edge with tubeRadius. If that shows an
// attribute, they grow more slowly than the tube, but always stay wider.
func (b *builder) computeMarkerRadii(tubeRadius float32) (cube, arrow float32) {
	if !b.hasEdgeWidths {
		return bendRadius, 3 * tubeRadius
	}
	return tubeRadius + b.edgeRadius/2, 1.8*tubeRadius + 1.2*b.edgeRadius
}

// edgeDash returns the dash pattern that shows the colour attribute of edge, or else its class.
func (b *builder) edgeDash(edge int) model.Dash {
	if b.edgeColourScale != nil {
		return b.edgeColourScale.dash(b.edgeColourScale.values[edge])
	}
	return b.Theme.Dash(b.drawing.Edges[edge].Class)
}

// appendRoute maps the path of e into scene space and appends it to points. During a transition each bend is
// interpolated from the straight segment to its final position.
func (b *builder) appendRoute(points []Vec, path []model.Point, e model.Edge) []Vec {
	last := len(path) - 1
	from, to := b.mapVertexPoint(path[0], e.Source), b.mapVertexPoint(path[last], e.Target)
	points = append(points, from)
	for j := 1; j < last; j++ {
		position := b.Scene.Frame.Place(path[j])
		if b.progress < 1 {
			position = lerp(lerp(from, to, float64(j)/float64(last)), position, b.progress)
		}
		points = append(points, position)
	}
	return append(points, to)
}

// An edge with at least minBendsForColouring bends is hard to trace among others of the same colour.
const minBendsForColouring = 3

// assignPolylineColours computes a greedy round-robin edge colouring with colourCount colours, in which adjacent edges
// differ while unused colours remain. It colours the edges that have no class and at least minBendsForColouring bends,
// or all edges with no class if those are at least half of the edges. Other edges get model.None. It returns nil if no
// edge needs a colour.
func assignPolylineColours(d *model.Drawing, colourCount int) []int {
	polylineCount := 0
	for i := range d.Edges {
		if e := &d.Edges[i]; e.Class == model.None && len(e.Bends) >= minBendsForColouring {
			polylineCount++
		}
	}
	if polylineCount == 0 {
		return nil
	}
	colours, usedAtVertex, next := make([]int, len(d.Edges)), make([]uint32, len(d.Vertices)), 0
	for i := range d.Edges {
		e := &d.Edges[i]
		if e.Class != model.None || len(e.Bends) < minBendsForColouring && 2*polylineCount < len(d.Edges) {
			colours[i] = model.None
			continue
		}
		used := usedAtVertex[e.Source] | usedAtVertex[e.Target]
		for bits.OnesCount32(used) < colourCount && used>>next&1 == 1 {
			next = (next + 1) % colourCount
		}
		usedAtVertex[e.Source] |= 1 << next
		usedAtVertex[e.Target] |= 1 << next
		colours[i], next = next, (next+1)%colourCount
	}
	return colours
}

// listBoxEdges returns the distinct edges of a possibly degenerate box, whose corners are indexed as by
// Frame.mapCorners.
func listBoxEdges(corners [8]Vec) (edges [][2]Vec) {
	for i, from := range corners {
		for axis := range 3 {
			edge := [2]Vec{from, corners[i|1<<axis]}
			if edge[0] != edge[1] && !slices.Contains(edges, edge) {
				edges = append(edges, edge)
			}
		}
	}
	return edges
}

// listBoxFaces returns the distinct faces of a box that have non-zero area.
func listBoxFaces(corners [8]Vec) (faces [][]Vec) {
	for axis := range 3 {
		u, v := 1<<((axis+1)%3), 1<<((axis+2)%3)
		if corners[0] == corners[u] || corners[0] == corners[v] {
			continue
		}
		for _, base := range []int{0, 1 << axis} {
			if base == 0 || corners[base] != corners[0] {
				faces = append(faces, []Vec{corners[base], corners[base|u], corners[base|u|v], corners[base|v]})
			}
		}
	}
	return faces
}

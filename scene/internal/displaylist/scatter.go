package displaylist

import (
	"cmp"
	"image/color"
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r2"

	"grid3d/internal/rgb"
	"grid3d/model"
	"grid3d/scene"
)

// The sizes of the parts of a scatter node, as multiples of its radius.
const (
	borderScale    = 1.18
	ringScale      = 1.6
	haloScale      = 1.9
	selectionScale = 1.8
)

func (b *chartBuilder) dotRadius() float64 { return 0.3 * b.fontSize }

// visibleRadius returns the radius of the part of a node that must not be covered: its dot, or its fault ring.
func (b *chartBuilder) visibleRadius(mark model.ChartMark) float64 {
	if mark.Fault {
		return ringScale * b.dotRadius()
	}
	return b.dotRadius()
}

// addScatter draws the links, nodes and labels of a scatter plot.
func (b *chartBuilder) addScatter() {
	nodes, positions := b.chart.Nodes, b.dodgeNodes()
	callouts := b.placeCallouts(positions)
	b.addGridLinesAroundLabels(callouts)
	b.addPanels()
	for _, link := range b.chart.Edges {
		stroke := Stroke{
			Points: b.buildLinkPath(link), Width: 0.1 * b.fontSize, Colour: b.Theme.ClassColour(link.Colour),
		}
		if link.Emphasised {
			stroke.Width, stroke.Colour = 1.3*b.dotRadius(), b.haloColour()
		}
		b.Add(stroke.SplitIntoDashes(link.Dash)...)
	}
	for i, node := range nodes {
		if node.Emphasised {
			b.Add(b.newHalo(positions[i]))
		}
	}
	for _, c := range callouts {
		b.addCallout(c, positions[c.node])
	}
	for i, node := range nodes {
		b.Add(b.newDot(node.ChartMark, positions[i])...)
	}
	for i, node := range nodes {
		if b.isSelected(node.Vertex) { // a square, since a ring denotes a fault
			box := computeBounds(positions[i:i+1], selectionScale*b.dotRadius())
			corners := []Point{
				{X: box.Left, Y: box.Top}, {X: box.Right, Y: box.Top},
				{X: box.Right, Y: box.Bottom}, {X: box.Left, Y: box.Bottom},
			}
			b.Add(Stroke{Points: append(corners, corners[0]), Width: 0.15 * b.fontSize, Colour: b.Theme.Foreground})
		}
	}
}

// addPanels draws the sides and titles of the panels. It counts a low panel as illegible, so that a figure grows.
func (b *chartBuilder) addPanels() {
	const minHeight = 4 // in font sizes
	for _, panel := range b.chart.Panels {
		low, high, size := b.mapPoint(panel.Min), b.mapPoint(panel.Max), b.labelSize()
		b.addGridLine(low.X, low.Y, low.X, high.Y)
		b.addGridLine(high.X, low.Y, high.X, high.Y)
		title := b.truncateText(panel.Title, size, 1.35*(high.X-low.X))
		position := Point{X: (low.X + high.X) / 2, Y: high.Y - 0.35*size}
		b.Add(LayOutText(b.Face, title, position, Middle, size, b.Theme.Foreground)...)
		b.IllegibleCount += max(0, int(math.Ceil(4*(minHeight-(low.Y-high.Y)/b.fontSize))))
	}
}

// addGridLinesAroundLabels draws the horizontal grid lines, with gaps for callouts.
func (b *chartBuilder) addGridLinesAroundLabels(callouts []callout) {
	if !b.chart.Y.GridLines {
		return
	}
	slices.SortFunc(callouts, func(a, b callout) int { return cmp.Compare(a.box.Left, b.box.Left) })
	for _, tick := range b.chart.Y.Ticks {
		x, y := b.area.Left, b.yScale.mapValue(tick.At)
		for _, c := range callouts {
			if c.box.Top < y && y < c.box.Bottom {
				b.addGridLine(x, y, c.box.Left, y)
				x = c.box.Right
			}
		}
		b.addGridLine(x, y, b.area.Right, y)
	}
}

// dodgeNodes returns the positions of the nodes, each displaced horizontally by the minimum that makes it visible, and
// never so far that it appears to belong to another tick. Placement is greedy, with strong nodes first.
func (b *chartBuilder) dodgeNodes() []Point {
	const targetClearance, minClearance = 1.0, 0.6 // relative to the contact distance of two nodes
	nodes, step, maxOffset := b.chart.Nodes, b.dotRadius()/4, b.area.Width()/8
	for i := 1; i < len(b.chart.X.Ticks); i++ {
		maxOffset = min(maxOffset,
			0.4*math.Abs(b.xScale.mapValue(b.chart.X.Ticks[i].At)-b.xScale.mapValue(b.chart.X.Ticks[i-1].At)))
	}
	positions, order := make([]Point, len(nodes)), b.sortNodesByPriority(func(string) bool { return false })
	for placedCount, i := range order {
		exact, left, bestClearance := b.mapPoint(nodes[i].At), b.area.Left+b.dotRadius(), -1.0
		if slices.Contains(b.stackedNodes, i) { // its label is on the left
			left = exact.X
		}
		positions[i] = exact
		for attempt := 1; bestClearance < targetClearance && float64(attempt/2)*step <= maxOffset; attempt++ {
			position := Point{X: exact.X + float64(attempt/2*(1-attempt%2*2))*step, Y: exact.Y}
			clearance := targetClearance
			for _, other := range order[:placedCount] {
				contactDistance := b.visibleRadius(nodes[i].ChartMark) + b.visibleRadius(nodes[other].ChartMark)
				clearance = min(clearance, r2.Norm(r2.Sub(position, positions[other]))/contactDistance)
			}
			if clearance > bestClearance && position.X >= left && position.X <= b.area.Right-b.dotRadius() {
				positions[i], bestClearance = position, clearance
			}
		}
		if bestClearance < minClearance {
			b.IllegibleCount++
		}
	}
	return positions
}

// sortNodesByPriority returns the node indices: selected nodes first, then strong nodes, then the rest.
func (b *chartBuilder) sortNodesByPriority(isSelected func(id string) bool) []int {
	var selected, strong, rest []int
	for i, node := range b.chart.Nodes {
		switch {
		case isSelected(node.Vertex):
			selected = append(selected, i)
		case node.Emphasised:
			strong = append(strong, i)
		default:
			rest = append(rest, i)
		}
	}
	return slices.Concat(selected, strong, rest)
}

func (b *chartBuilder) haloColour() color.NRGBA {
	return rgb.Mix(b.Theme.Muted, b.Theme.Background, 0.62)
}

func (b *chartBuilder) newHalo(position Point) Disc {
	return Disc{Centre: position, Radius: haloScale * b.dotRadius(), Colour: b.haloColour()}
}

// dotTheme returns the theme for scatter nodes. For a grey palette it is line art, which distinguishes them by shape.
func (b *chartBuilder) dotTheme() scene.Theme {
	if first := b.Theme.Colour(0); first.R == first.G && first.G == first.B {
		return scene.NewTheme(model.StyleInk)
	}
	return b.Theme
}

// dotColour returns the colour of mark. An index beyond the palette gives a neutral colour, so that no palette colour
// has two legend entries.
func (b *chartBuilder) dotColour(mark model.ChartMark) color.NRGBA {
	theme := b.dotTheme()
	if mark.Colour >= len(theme.Palette) {
		mark.Colour = model.None
	}
	return cmp.Or(mark.ColourOverride, theme.Colour(mark.Colour))
}

func (b *chartBuilder) newDot(mark model.ChartMark, position Point) []Shape {
	radius := b.dotRadius()
	shapes := []Shape{Disc{Centre: position, Radius: borderScale * radius, Colour: b.Theme.Background}}
	disc := Disc{Centre: position, Radius: radius, Colour: b.dotColour(mark), Ref: Ref{Vertex: mark.Vertex}}
	if theme := b.dotTheme(); theme.LineArt {
		shapes = append(shapes, BuildMarker(disc, theme.Marker(mark.Colour))...)
	} else {
		shapes = append(shapes, disc)
	}
	if mark.Fault {
		shapes = append(shapes, b.newFaultRing(position))
	}
	return shapes
}

func (b *chartBuilder) newFaultRing(position Point) Ring {
	width := 0.3 * b.dotRadius()
	return Ring{Centre: position, Radius: ringScale * b.dotRadius(), Width: width, Colour: b.Theme.Fault}
}

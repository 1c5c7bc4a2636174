package displaylist

import (
	"cmp"
	"image/color"
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r2"

	"grid3d/internal/rgb"
	"grid3d/internal/typeface"
	"grid3d/model"
	"grid3d/scene"
	"grid3d/scene/internal/screen"
)

const (
	arcSegmentCount = 40
	dimFactor       = 0.55 // the background blend of marks that are neither strong nor selected
)

// ChartStyle holds the colours and text settings of a chart.
type ChartStyle struct {
	Theme     scene.Theme
	Face      typeface.Face
	Maths     bool // labels are parsed as mathematics
	ExactText bool // all text has the requested font size
	AllLabels bool // label as many marks as possible, even if some stay unlabelled
	// SelectedEdges, if not empty, are emphasised instead of all the edges at the selected vertices.
	SelectedEdges []model.ElementRef
}

// SecondaryTextScale returns the font size factor of secondary text: scale, or 1 if ExactText is set.
func (s ChartStyle) SecondaryTextScale(scale float64) float64 {
	if s.ExactText {
		return 1
	}
	return scale
}

// ComputeMinSize returns the smallest size of c at which, with ExactText, neither its title nor the keys of its wiring
// are smaller than fontSize.
func (s ChartStyle) ComputeMinSize(c *model.Chart, fontSize float64) (size Point) {
	if c.Wiring != nil {
		size = s.computeMinWiringSize(c.Wiring, fontSize)
	}
	size.X = max(size.X, 1.02*s.Face.Width(c.Title, fontSize)+0.4*fontSize)
	return size
}

// chartBuilder holds the state that the stages of chart layout share.
type chartBuilder struct {
	*DisplayList
	ChartStyle
	chart           *model.Chart
	fontSize        float64
	isSelected      func(id string) bool
	selectedEdgeSet map[Ref]bool // SelectedEdges, each in both directions

	area           screen.Rect // the plot area, within the axes
	xScale, yScale linearScale
	nodeRadius     float64
	barWidth       float64
	rowHeight      float64 // the minimum vertical distance between marks at different heights
	hasStrongMarks bool
	maxArcSpan     float64 // along x, in chart units, if the chart is a single row with arcs; otherwise 0

	unlabelledNodes []int // the scatter nodes that, for lack of space, are labelled only if strong or selected
	stackedNodes    []int // the scatter nodes whose labels are stacked in the left margin
}

// BuildChart lays out c to fill width by height, using discs, rings, strokes, text and, in line art, polygons; all are
// opaque. Shapes of vertices and edges carry their ids, for [DisplayList.Pick]. isSelected, which may be nil, reports
// which vertices to emphasise. The list is empty if the size is too small for fontSize.
func BuildChart(
	c *model.Chart, theme scene.Theme, width, height, fontSize float64, isSelected func(id string) bool,
) *DisplayList {
	return ChartStyle{Theme: theme}.BuildChart(c, width, height, fontSize, isSelected)
}

// BuildChart is like the function [BuildChart], with the text settings of s as well as its theme.
func (s ChartStyle) BuildChart(
	c *model.Chart, width, height, fontSize float64, isSelected func(id string) bool,
) *DisplayList {
	builder := chartBuilder{
		DisplayList: &DisplayList{Width: width, Height: height}, ChartStyle: s, chart: c, fontSize: fontSize,
	}
	builder.isSelected = func(id string) bool { return id != "" && isSelected != nil && isSelected(id) }
	builder.selectedEdgeSet = map[Ref]bool{}
	for _, e := range s.SelectedEdges {
		builder.selectedEdgeSet[Ref{e.ID, e.OtherID}], builder.selectedEdgeSet[Ref{e.OtherID, e.ID}] = true, true
	}
	builder.hasStrongMarks = slices.ContainsFunc(c.Nodes, func(n model.ChartNode) bool { return n.Emphasised }) ||
		slices.ContainsFunc(c.Bars, func(b model.ChartBar) bool { return b.Emphasised })
	if !builder.layOutAxes() {
		return &DisplayList{Width: width, Height: height}
	}
	if c.Wiring != nil {
		builder.addWiring()
		return builder.DisplayList
	}
	if c.Scatter {
		builder.addScatter()
		return builder.DisplayList
	}
	builder.computeMarkSizes()
	builder.addLinks()
	builder.addBars()
	builder.addNodes()
	builder.addLabels()
	return builder.DisplayList
}

// isLinkSelected reports whether the edge between two ids is selected or, if no edge is, whether one of its ends is.
func (b *chartBuilder) isLinkSelected(id, otherID string) bool {
	if len(b.selectedEdgeSet) > 0 {
		return b.selectedEdgeSet[Ref{id, otherID}]
	}
	return b.isSelected(id) || b.isSelected(otherID)
}

func (b *chartBuilder) mapPoint(position model.ChartPoint) Point {
	return Point{X: b.xScale.mapValue(position.X), Y: b.yScale.mapValue(position.Y)}
}

// computeMarkSizes sets the largest node radius and bar width at which most marks do not touch.
func (b *chartBuilder) computeMarkSizes() {
	var heights, nearestDistances []float64
	for _, bar := range b.chart.Bars {
		heights = append(heights, b.yScale.mapValue(bar.Y))
	}
	nodes := b.chart.Nodes
	for i, node := range nodes {
		heights = append(heights, b.yScale.mapValue(node.At.Y))
		if i%(len(nodes)/64+1) != 0 {
			continue
		}
		minSquaredDistance := math.Inf(1)
		for _, other := range nodes {
			if other.At != node.At {
				minSquaredDistance = min(minSquaredDistance,
					r2.Norm2(r2.Sub(b.mapPoint(other.At), b.mapPoint(node.At))))
			}
		}
		nearestDistances = append(nearestDistances, math.Sqrt(minSquaredDistance))
	}
	slices.Sort(heights)
	heights, b.rowHeight = slices.Compact(heights), b.area.Height()
	for i := 1; i < len(heights); i++ {
		b.rowHeight = min(b.rowHeight, heights[i]-heights[i-1])
	}
	b.barWidth, b.nodeRadius = max(0.06*b.fontSize, min(0.5*b.fontSize, 0.62*b.rowHeight)), 0.36*b.fontSize
	slices.Sort(nearestDistances)
	if len(nearestDistances) > 0 {
		b.nodeRadius = max(0.1*b.fontSize, min(b.nodeRadius, 0.4*nearestDistances[len(nearestDistances)/4]))
	}
}

// markColour returns the colour of mark: the fault colour, or else its own colour or defaultColour, dimmed if other
// marks are emphasised.
func (b *chartBuilder) markColour(mark model.ChartMark, defaultColour color.NRGBA) color.NRGBA {
	switch {
	case mark.Fault:
		return b.Theme.Fault
	case b.hasStrongMarks && !mark.Emphasised && !b.isSelected(mark.Vertex):
		return rgb.Mix(cmp.Or(mark.ColourOverride, defaultColour), b.Theme.Background, dimFactor)
	}
	return cmp.Or(mark.ColourOverride, defaultColour)
}

func (b *chartBuilder) addLinks() {
	width := b.fontSize * max(0.05, min(0.1, 0.1*math.Sqrt(80/float64(len(b.chart.Edges)+1))))
	var prominent []Shape
	hasStrongLinks := slices.ContainsFunc(b.chart.Edges, func(l model.ChartEdge) bool { return l.Emphasised })
	for _, link := range b.chart.Edges {
		defaultColour, dash := b.Theme.ClassColour(link.Colour), cmp.Or(link.Dash, b.Theme.Dash(link.Colour))
		stroke := Stroke{
			b.buildLinkPath(link), width, b.markColour(link.ChartMark, defaultColour),
			Ref{link.Vertex, link.OtherVertex},
		}
		switch {
		case link.Fault:
			stroke.Width = 0.17 * b.fontSize
		case b.isLinkSelected(link.Vertex, link.OtherVertex):
			stroke.Width, stroke.Colour = 0.15*b.fontSize, b.Theme.Foreground
		case link.Emphasised && b.chart.ToScale: // the lines are its subject
			stroke.Width = 2.4 * width
		case link.Emphasised:
			stroke.Width = 1.6 * width
		default:
			if hasStrongLinks {
				stroke.Colour = rgb.Mix(cmp.Or(link.ColourOverride, defaultColour), b.Theme.Background, dimFactor)
			}
			b.Add(stroke.SplitIntoDashes(dash)...)
			continue
		}
		prominent = append(prominent, stroke.SplitIntoDashes(dash)...)
	}
	b.Add(prominent...)
}

func (b *chartBuilder) buildLinkPath(link model.ChartEdge) []Point {
	from, to := b.mapPoint(link.From), b.mapPoint(link.To)
	if !link.Arc {
		return []Point{from, to}
	}
	// Longer arcs are taller, so that nested arcs stay apart, but never reach the next row or leave the plot area.
	maxRise := min(0.8*max(b.rowHeight, b.fontSize), min(from.Y, to.Y)-b.area.Top)
	span := 0.4 * math.Abs(to.X-from.X)
	rise := maxRise * span / (maxRise + span + 1e-9)
	if b.maxArcSpan > 0 { // in a single row the arcs use the full height, up to 1.2 times their span
		rise = min((from.Y-b.area.Top)*math.Abs(link.To.X-link.From.X)/b.maxArcSpan, 1.2*math.Abs(to.X-from.X))
	}
	if b.chart.ArcDiagram { // at most a semicircle
		rise = min(rise, math.Abs(to.X-from.X)/2)
	}
	if link.Below {
		rise = -rise
	}
	points := make([]Point, arcSegmentCount+1)
	for i := range points {
		t := float64(i) / arcSegmentCount
		height := 4 * t * (1 - t)
		if b.chart.ArcDiagram { // similar half ellipses cross only if their endpoints alternate
			t, height = (1-math.Cos(math.Pi*t))/2, math.Sin(math.Pi*t)
		}
		points[i] = r2.Sub(Lerp(from, to, t), Point{Y: height * rise})
	}
	return points
}

func (b *chartBuilder) barEndpoints(bar model.ChartBar) []Point {
	return []Point{
		b.mapPoint(model.ChartPoint{X: bar.From, Y: bar.Y}), b.mapPoint(model.ChartPoint{X: bar.To, Y: bar.Y}),
	}
}

func (b *chartBuilder) addBars() {
	for _, bar := range b.chart.Bars {
		ends := b.barEndpoints(bar)
		ends[1].X += 0.01 // some renderers omit a zero-length stroke
		if b.isSelected(bar.Vertex) {
			b.Add(Stroke{Points: ends, Width: b.barWidth + 0.3*b.fontSize, Colour: b.Theme.Foreground})
		}
		// A bar represents a vertex, so its colours repeat as those of vertices do.
		colour := b.markColour(bar.ChartMark, b.Theme.ClassColour(bar.Colour%len(b.Theme.Palette)))
		b.Add(Stroke{ends, b.barWidth, colour, Ref{Vertex: bar.Vertex}})
	}
}

func (b *chartBuilder) addNodes() {
	for _, node := range b.chart.Nodes {
		position := b.mapPoint(node.At)
		if b.isSelected(node.Vertex) {
			b.Add(Disc{Centre: position, Radius: b.nodeRadius + 0.24*b.fontSize, Colour: b.Theme.Foreground},
				Disc{Centre: position, Radius: b.nodeRadius + 0.1*b.fontSize, Colour: b.Theme.Background})
		}
		colour := b.markColour(node.ChartMark, b.Theme.Colour(node.Colour))
		disc := Disc{Centre: position, Radius: b.nodeRadius, Colour: colour, Ref: Ref{Vertex: node.Vertex}}
		if !b.Theme.LineArt {
			b.Add(disc)
			continue
		}
		marker := b.Theme.Marker(node.Colour)
		marker.Outline = b.markColour(node.ChartMark, marker.Outline)
		b.Add(BuildMarker(disc, marker)...)
	}
}

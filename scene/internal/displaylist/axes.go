package displaylist

import (
	"cmp"
	"image/color"
	"math"
	"regexp"
	"slices"

	"gonum.org/v1/gonum/spatial/r2"

	"grid3d/model"
	"grid3d/scene"
	"grid3d/scene/internal/labelling"
	"grid3d/scene/internal/screen"
	"grid3d/scene/internal/style"
)

// capHeight is the height of digits and capitals, as a fraction of the font size.
const capHeight = 0.72

// linearScale maps the domain [minValue, maxValue] linearly to the range [start, end].
type linearScale struct{ minValue, maxValue, start, end float64 }

func (s linearScale) mapValue(value float64) float64 {
	if !(s.maxValue > s.minValue) {
		return (s.start + s.end) / 2
	}
	return s.start + (value-s.minValue)/(s.maxValue-s.minValue)*(s.end-s.start)
}

func (s *linearScale) extendDomain(values ...float64) {
	for _, value := range values {
		s.minValue, s.maxValue = min(s.minValue, value), max(s.maxValue, value)
	}
}

func newChartScales(c *model.Chart) (x, y linearScale) {
	x = linearScale{minValue: math.Inf(1), maxValue: math.Inf(-1)}
	y = x
	for _, node := range c.Nodes {
		x.extendDomain(node.At.X)
		y.extendDomain(node.At.Y)
	}
	for _, bar := range c.Bars {
		x.extendDomain(bar.From, bar.To)
		y.extendDomain(bar.Y)
	}
	for _, link := range c.Edges {
		x.extendDomain(link.From.X, link.To.X)
		y.extendDomain(link.From.Y, link.To.Y)
	}
	for _, panel := range c.Panels {
		x.extendDomain(panel.Min.X, panel.Max.X)
		y.extendDomain(panel.Min.Y, panel.Max.Y)
	}
	for _, tick := range c.X.Ticks {
		x.extendDomain(tick.At)
	}
	for _, tick := range c.Y.Ticks {
		y.extendDomain(tick.At)
	}
	return x, y
}

// layOutAxes adds the legend, titles, ticks and grid lines, and fits the scales to the remaining area. It returns false
// if that area is too small.
func (b *chartBuilder) layOutAxes() bool {
	c, smallFontSize := b.chart, b.SecondaryTextScale(0.88)*b.fontSize
	b.area = screen.Rect{Right: b.Width, Bottom: b.Height}.Expand(-0.2 * b.fontSize)
	b.addLegend(smallFontSize)
	b.addTitles(smallFontSize)
	if len(c.X.Ticks) > 0 {
		b.area.Bottom -= 1.25 * smallFontSize
	}
	maxWidth := 0.0
	for _, tick := range c.Y.Ticks {
		text := b.truncateText(tick.Label, smallFontSize, b.Width/4)
		maxWidth = max(maxWidth, b.measureText(text, smallFontSize)+0.4*smallFontSize)
	}
	b.area.Left += maxWidth
	if b.area.Width() < 3*b.fontSize || b.area.Height() < 1.5*b.fontSize {
		return false
	}

	b.xScale, b.yScale = newChartScales(c)
	inset, topMargin, bottomMargin := 0.65*b.fontSize, 0.65*b.fontSize, 0.65*b.fontSize
	if slices.ContainsFunc(c.Nodes, func(n model.ChartNode) bool { return n.Label != "" }) || c.Panels != nil {
		topMargin = min(1.4*b.fontSize, b.area.Height()/3)
	}
	isTopRowArc := func(l model.ChartEdge) bool { return l.Arc && max(l.From.Y, l.To.Y) == b.yScale.maxValue }
	if slices.ContainsFunc(c.Edges, isTopRowArc) {
		topMargin = max(topMargin, 0.7*b.area.Height()/(b.yScale.maxValue-b.yScale.minValue+2))
		// a single row is at the bottom, below its arcs and above its labels, unless some arcs are below it
		if b.yScale.maxValue == b.yScale.minValue {
			bottomMargin = min(1.4*b.fontSize, b.area.Height()/3)
			if slices.ContainsFunc(c.Edges, func(l model.ChartEdge) bool { return l.Below }) {
				bottomMargin = b.area.Height() / 2
			}
			topMargin = b.area.Height() - bottomMargin
			for _, link := range c.Edges {
				b.maxArcSpan = max(b.maxArcSpan, math.Abs(link.To.X-link.From.X))
			}
		}
	}
	b.xScale.start, b.xScale.end = b.area.Left+1.5*inset, b.area.Right-1.5*inset
	b.yScale.start, b.yScale.end = b.area.Bottom-bottomMargin, b.area.Top+topMargin
	if c.Scatter {
		b.reserveLabelSpace()
	}
	if c.ToScale {
		b.equaliseScales()
	}
	b.addTicks(smallFontSize)
	b.addAxisBreaks()
	return true
}

// equaliseScales shrinks the ranges of the scales about their centres until a unit has the same length on both. It
// leaves a margin on every side for the labels of nodes.
func (b *chartBuilder) equaliseScales() {
	scales, unit := []*linearScale{&b.xScale, &b.yScale}, math.Inf(1)
	for _, s := range scales {
		if s.maxValue > s.minValue {
			unit = min(unit, max(b.fontSize, math.Abs(s.end-s.start)-2*b.fontSize)/(s.maxValue-s.minValue))
		}
	}
	for _, s := range scales {
		if s.maxValue > s.minValue {
			centre, halfLength := (s.start+s.end)/2, math.Copysign(unit*(s.maxValue-s.minValue)/2, s.end-s.start)
			s.start, s.end = centre-halfLength, centre+halfLength
		}
	}
}

// addTitles adds the chart's title at the top, that of the y axis below it, or beside it if both fit, and that of the x
// axis at the bottom.
func (b *chartBuilder) addTitles(smallFontSize float64) {
	c, availableWidth := b.chart, b.area.Width()
	addHeading := func(text string, anchor Anchor, size float64, colour color.NRGBA) {
		position := Point{X: b.area.Left + float64(anchor)*availableWidth, Y: b.area.Top + 0.85*b.fontSize}
		b.Add(LayOutText(b.Face, b.truncateText(text, size, availableWidth), position, anchor, size, colour)...)
	}
	yWidth, titleWidth := b.Face.Width(c.Y.Title, smallFontSize), b.Face.Width(c.Title, b.fontSize)
	switch {
	case c.Title == "":
	case c.Y.Title != "" && 2*yWidth+titleWidth+2*b.fontSize < availableWidth:
		addHeading(c.Title, Middle, b.fontSize, b.Theme.Foreground)
	default:
		addHeading(c.Title, Middle, max(0.8*b.fontSize, b.fontSize*min(1, 0.99*availableWidth/titleWidth)),
			b.Theme.Foreground)
		b.area.Top += 1.25 * b.fontSize
	}
	if c.Y.Title != "" {
		addHeading(c.Y.Title, Left, smallFontSize, b.Theme.Muted)
		b.area.Top += 1.25 * b.fontSize
	}
	if c.X.Title != "" {
		position := Point{X: rectCentre(b.area).X, Y: b.area.Bottom - 0.15*smallFontSize}
		title := b.truncateText(c.X.Title, smallFontSize, availableWidth)
		b.Add(LayOutText(b.Face, title, position, Middle, smallFontSize, b.Theme.Muted)...)
		b.area.Bottom -= 1.2 * smallFontSize
	}
}

// addTicks adds the axis lines and grid lines, and labels the ticks whose labels do not overlap.
func (b *chartBuilder) addTicks(size float64) {
	c, area, addGridLine := b.chart, b.area, b.addGridLine
	maxWidth := 0.0
	for _, tick := range c.X.Ticks {
		maxWidth = max(maxWidth, b.measureText(b.truncateText(tick.Label, size, b.Width/4), size))
		if x := b.xScale.mapValue(tick.At); c.X.GridLines {
			addGridLine(x, area.Top, x, area.Bottom)
		}
	}
	if len(c.X.Ticks) > 0 {
		addGridLine(area.Left, area.Bottom, area.Right, area.Bottom)
	}
	if c.Scatter {
		addGridLine(area.Left, area.Top, area.Left, area.Bottom)
	}
	for _, tick := range filterTicksBySpacing(c.X.Ticks, b.xScale, maxWidth+0.6*size) {
		text, x := b.truncateText(tick.Label, size, b.Width/4), b.xScale.mapValue(tick.At)
		addGridLine(x, area.Bottom, x, area.Bottom+0.2*size)
		halfWidth := b.measureText(text, size) / 2
		position := Point{X: max(halfWidth, min(b.Width-halfWidth, x)), Y: area.Bottom + 1.1*size}
		b.Add(LayOutText(b.Face, text, position, Middle, size, b.Theme.Muted)...)
	}
	for _, tick := range c.Y.Ticks {
		// a scatter plot adds these after placing its labels
		if y := b.yScale.mapValue(tick.At); c.Y.GridLines && !c.Scatter {
			addGridLine(area.Left, y, area.Right, y)
		}
	}
	for _, tick := range filterTicksBySpacing(c.Y.Ticks, b.yScale, 1.05*size) {
		position := Point{X: area.Left - 0.4*size, Y: b.yScale.mapValue(tick.At) + capHeight/2*size}
		b.Add(LayOutText(b.Face, b.truncateText(tick.Label, size, b.Width/4), position, Right, size, b.Theme.Muted)...)
	}
}

func (b *chartBuilder) addGridLine(x0, y0, x1, y1 float64) {
	b.Add(Stroke{Points: []Point{{X: x0, Y: y0}, {X: x1, Y: y1}}, Width: 0.07 * b.fontSize, Colour: b.Theme.Faint})
}

// addAxisBreaks draws a pair of slashes at each discontinuity of an axis's scale.
func (b *chartBuilder) addAxisBreaks() {
	addBreak := func(position, direction Point) {
		direction = r2.Scale(0.14*b.fontSize, direction)
		b.Add(Stroke{
			Points: newCentredSegment(position, r2.Scale(0.5, direction)), Width: 0.14 * b.fontSize,
			Colour: b.Theme.Background,
		})
		slant := r2.Add(direction, r2.Scale(-2.2, Perpendicular(direction)))
		for _, midpoint := range newCentredSegment(position, direction) {
			b.Add(Stroke{Points: newCentredSegment(midpoint, slant), Width: 0.07 * b.fontSize, Colour: b.Theme.Muted})
		}
	}
	for _, position := range b.chart.X.Breaks {
		addBreak(Point{X: b.xScale.mapValue(position), Y: b.area.Bottom}, Point{X: 1})
	}
	for _, position := range b.chart.Y.Breaks {
		addBreak(Point{X: b.area.Left, Y: b.yScale.mapValue(position)}, Point{Y: 1})
	}
}

// newCentredSegment returns the endpoints midpoint ± halfExtent.
func newCentredSegment(midpoint, halfExtent Point) []Point {
	return []Point{r2.Sub(midpoint, halfExtent), r2.Add(midpoint, halfExtent)}
}

// filterTicksBySpacing greedily keeps each tick whose position is at least minGap past that of the last one kept.
func filterTicksBySpacing(ticks []model.ChartTick, s linearScale, minGap float64) (kept []model.ChartTick) {
	comparePositions := func(a, b model.ChartTick) int { return cmp.Compare(s.mapValue(a.At), s.mapValue(b.At)) }
	for _, tick := range slices.SortedStableFunc(slices.Values(ticks), comparePositions) {
		if len(kept) == 0 || s.mapValue(tick.At)-s.mapValue(kept[len(kept)-1].At) >= minGap {
			kept = append(kept, tick)
		}
	}
	return kept
}

func (b *chartBuilder) measureText(text scene.Text, size float64) float64 {
	_, width := labelling.LayOutRuns(b.Face, text, size)
	return width
}

var powerPattern = regexp.MustCompile(`^(\d+)\^(-?\d+)$`)

// newSymbolText typesets a name that may contain an exponent or a subscript. It is not used for vertex names.
func (b *chartBuilder) newSymbolText(name string) scene.Text {
	if parts := powerPattern.FindStringSubmatch(name); parts != nil {
		return scene.Text{Main: parts[1] + "^{" + parts[2] + "}", Maths: true}
	}
	if b.Maths {
		return scene.Text{Main: name, Maths: true}
	}
	return scene.Text(style.ParseSubscript(name))
}

// truncateText typesets name, and truncates it with an ellipsis if it is wider than maxWidth.
func (b *chartBuilder) truncateText(name string, size, maxWidth float64) scene.Text {
	if text := b.newSymbolText(name); b.measureText(text, size) <= maxWidth {
		return text
	}
	usedWidth := b.Face.Width("…", size)
	for i, r := range name {
		usedWidth += b.Face.Width(string(r), size)
		if usedWidth > maxWidth {
			return scene.Text{Main: name[:i] + "…"}
		}
	}
	return scene.Text{Main: name}
}

// A chart whose width exceeds this multiple of its height has its legend at the side.
const sideLegendAspectRatio = 2.2

// addLegend adds the legend at the right of a wide chart, or else at the bottom, and shrinks the plot area to match.
func (b *chartBuilder) addLegend(size float64) {
	entries, rowHeight, swatchWidth := slices.Concat(b.chart.Legend, b.chart.EdgeLegend), 1.35*size, 1.6*b.fontSize
	if len(entries) == 0 {
		return
	}
	width := 0.0
	for _, entry := range entries {
		width = max(width, swatchWidth+textWidthMargin*b.Face.Width(entry.Label, size)+0.5*size)
	}
	columns := max(1, int(b.area.Width()/width))
	isAtSide := b.Width > sideLegendAspectRatio*b.Height
	if isAtSide {
		perColumn := max(1, int(b.area.Height()/rowHeight))
		columns = (len(entries) + perColumn - 1) / perColumn
	}
	rows := (len(entries) + columns - 1) / columns
	columns = (len(entries) + rows - 1) / rows
	extent := Point{X: float64(columns) * width, Y: float64(rows) * rowHeight}
	corner := Point{X: rectCentre(b.area).X - extent.X/2, Y: b.area.Bottom - extent.Y}
	if isAtSide {
		corner = Point{X: b.area.Right - extent.X, Y: rectCentre(b.area).Y - extent.Y/2}
		b.area.Right = corner.X - size
	} else {
		b.area.Bottom = corner.Y - 0.6*size
	}
	for i, entry := range entries {
		left, y := corner.X+float64(i/rows)*width, corner.Y+(float64(i%rows)+0.5)*rowHeight
		if centre := (Point{X: left + 0.4*swatchWidth, Y: y}); i < len(b.chart.Legend) {
			b.Add(b.newSwatch(entry, centre)...)
		} else {
			line := newCentredSegment(centre, Point{X: 0.35 * swatchWidth})
			stroke := Stroke{Points: line, Width: 0.16 * b.fontSize, Colour: b.Theme.ClassColour(entry.Colour)}
			b.Add(stroke.SplitIntoDashes(b.Theme.Dash(entry.Colour))...)
		}
		start := Point{X: left + swatchWidth, Y: y + capHeight/2*size}
		b.Add(LayOutText(b.Face, scene.Text{Main: entry.Label}, start, Left, size, b.Theme.Foreground)...)
	}
}

// newSwatch returns the legend symbol of entry. A halo or a fault ring has no dot, as it applies to nodes of any
// colour.
func (b *chartBuilder) newSwatch(entry model.ChartMark, position Point) []Shape {
	switch {
	case entry.Emphasised:
		return []Shape{b.newHalo(position)}
	case entry.Fault:
		return []Shape{b.newFaultRing(position)}
	default:
		return b.newDot(entry, position)
	}
}

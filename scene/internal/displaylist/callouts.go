package displaylist

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r2"

	"grid3d/internal/tint"
	"grid3d/scene"
	"grid3d/scene/internal/screen"
)

// textWidthMargin allows for a renderer whose font is slightly wider than the measured one.
const textWidthMargin = 1.06

// The cost of a label position is its distance from its node, in font sizes, plus these penalties.
const (
	leaderThroughLabelCost = 30.0
	leaderThroughNodeCost  = 5.0
	leaderCrossingCost     = 3.0
	labelOnLinkCost        = 4.0
	ambiguousLabelCost     = 3.0 // the label has no leader line, and another node is as near as its own
)

const (
	calloutDirectionCount = 24
	calloutIterationCount = 5
)

// callout is a label of a scatter plot, with the leader line that joins it to its node.
type callout struct {
	node     int
	box      screen.Rect
	from, to Point // the leader line: from the node, or a point at its height, to the label
}

func (b *chartBuilder) labelSize() float64 { return b.SecondaryTextScale(0.85) * b.fontSize }

func (b *chartBuilder) calloutSize(label string) Point {
	size := b.labelSize()
	return Point{X: textWidthMargin*b.measureText(scene.Text{Main: label}, size) + 0.4*size, Y: 1.15 * size}
}

// placeCallouts places the labels of the nodes at positions. No label overlaps another label or a node.
func (b *chartBuilder) placeCallouts(positions []Point) []callout {
	placer := calloutPlacer{chartBuilder: b, positions: positions, placed: b.stackCallouts(positions)}
	for i, node := range b.chart.Nodes {
		radius := b.visibleRadius(node.ChartMark)
		if b.isSelected(node.Vertex) {
			radius = selectionScale * b.dotRadius()
		}
		placer.nodeBounds = append(placer.nodeBounds, computeBounds(positions[i:i+1], radius))
	}
	for _, link := range b.chart.Edges {
		placer.links = append(placer.links, [2]Point{b.mapPoint(link.From), b.mapPoint(link.To)})
	}
	placer.optimisePositions(slices.DeleteFunc(b.sortNodesByPriority(b.isSelected), func(i int) bool {
		node := b.chart.Nodes[i]
		needsLabel := node.Emphasised || b.isSelected(node.Vertex) || !slices.Contains(b.unlabelledNodes, i)
		return node.Label == "" || !needsLabel || slices.Contains(b.stackedNodes, i)
	}))
	return placer.placed
}

func (b *chartBuilder) addCallout(c callout, node Point) {
	mark, textColour := b.chart.Nodes[c.node].ChartMark, b.Theme.Foreground
	if !b.AllLabels { // in the window, a click on a label picks its node
		background := b.newLabelBackground(c.box, b.labelSize())
		background.Vertex = mark.Vertex
		b.Add(background)
	}
	colour := tint.Mix(b.dotColour(mark), b.Theme.Background, 0.25)
	if b.dotTheme().LineArt {
		colour = b.Theme.Muted
	}
	for points := slices.Compact([]Point{node, c.from, c.to}); len(points) > 1; points = points[1:] {
		b.Add(Stroke{Points: points[:2], Width: 0.06 * b.fontSize, Colour: colour})
	}
	if b.hasStrongMarks && !mark.Emphasised && !b.isSelected(mark.Vertex) {
		textColour = tint.Mix(textColour, b.Theme.Muted, 0.7)
	}
	size := b.labelSize()
	b.Add(LayOutText(b.Face, scene.Text{Main: mark.Label}, c.baseline(size), c.anchor(), size, textColour)...)
}

// anchor returns the alignment that keeps the text at the end of its leader line in any font.
func (c callout) anchor() Anchor { return Anchor(math.Round(2*(c.to.X-c.box.Left)/c.box.Width()) / 2) }

func (c callout) baseline(size float64) Point {
	inner := c.box.Expand(-0.2 * size)
	return Point{X: inner.Left + float64(c.anchor())*inner.Width(), Y: rectCentre(c.box).Y + 0.3*size}
}

// calloutPlacer holds the state of label placement in a scatter plot.
type calloutPlacer struct {
	*chartBuilder
	positions  []Point
	nodeBounds []screen.Rect
	links      [][2]Point
	placed     []callout
}

// optimisePositions places the labels of nodes by coordinate descent: in each of calloutIterationCount passes, every
// label moves to its minimum-cost position given the others. It updates UnplacedCount and IllegibleCount.
func (p *calloutPlacer) optimisePositions(nodes []int) {
	for range calloutIterationCount {
		p.UnplacedCount = 0
		for _, node := range nodes {
			p.placed = slices.DeleteFunc(p.placed, func(c callout) bool { return c.node == node })
			if best, found := p.findBestCallout(node); found {
				p.placed = append(p.placed, best)
			} else {
				p.UnplacedCount++
			}
		}
	}
	for _, c := range p.placed {
		conflictsWith := func(other callout) bool {
			return other.node != c.node && (segmentIntersectsRect(other.from, other.to, c.box) ||
				segmentsCross(c.from, c.to, other.from, other.to))
		}
		if slices.ContainsFunc(p.placed, conflictsWith) {
			p.IllegibleCount++
		}
	}
}

// findBestCallout returns the minimum-cost label position for node. It tries calloutDirectionCount directions on
// circles of increasing radius, until the distance alone exceeds the best cost.
func (p *calloutPlacer) findBestCallout(node int) (best callout, found bool) {
	size, extent, minCost := p.labelSize(), p.calloutSize(p.chart.Nodes[node].Label), math.Inf(1)
	minRadius := p.nodeBounds[node].Width()/2 + 0.25*size
	for distance := 0.0; distance < minCost && distance*size < p.Width+p.Height; distance += 0.5 + distance/8 {
		for directionIndex := range calloutDirectionCount {
			// Right and left are tried first, as they are the most legible.
			angle := 2 * math.Pi * float64(directionIndex/2+directionIndex%2*calloutDirectionCount/2) /
				calloutDirectionCount
			sin, cos := math.Sincos(angle)
			to := pointOnCircle(p.positions[node], minRadius+distance*size, angle)
			// The leader line ends at the midpoint of a side of the label, or at a corner.
			sideX, sideY := math.Round(max(-1, min(1, 3*cos))), math.Round(0.7*sin)
			left, top := to.X+(sideX-1)*extent.X/2, to.Y+(sideY-1)*extent.Y/2
			c := callout{node, screen.NewRect(left, top, left+extent.X, top+extent.Y), p.positions[node], to}
			if !p.isFree(c.box) {
				continue
			}
			if cost := distance + 0.3*math.Abs(sin) + p.computePenalty(c, distance); cost < minCost {
				best, found, minCost = c, true, cost
			}
		}
	}
	return best, found
}

func (p *calloutPlacer) isFree(box screen.Rect) bool {
	return p.area.Union(box) == p.area && !slices.ContainsFunc(p.nodeBounds, box.Intersects) &&
		!slices.ContainsFunc(p.placed, func(c callout) bool { return c.box.Intersects(box) })
}

func (p *calloutPlacer) computePenalty(c callout, distance float64) (penalty float64) {
	addCost := func(isViolated bool, cost float64) {
		if isViolated {
			penalty += cost
		}
	}
	for _, other := range p.placed {
		addCost(segmentIntersectsRect(c.from, c.to, other.box), leaderThroughLabelCost)
		addCost(segmentIntersectsRect(other.from, other.to, c.box), leaderThroughLabelCost)
		addCost(segmentsCross(c.from, c.to, other.from, other.to), leaderCrossingCost)
	}
	paddedBox := c.box.Expand(0.35 * p.labelSize())
	for i, bounds := range p.nodeBounds {
		if i != c.node {
			addCost(segmentIntersectsRect(c.from, c.to, bounds), leaderThroughNodeCost)
			addCost(distance < 1 && bounds.Intersects(paddedBox), ambiguousLabelCost)
		}
	}
	for _, link := range p.links {
		addCost(segmentIntersectsRect(link[0], link[1], c.box.Expand(p.dotRadius()/2)), labelOnLinkCost)
	}
	return penalty
}

// segmentIntersectsRect reports whether the segment from a to b passes through the interior of r.
func segmentIntersectsRect(a, b Point, r screen.Rect) bool {
	if max(a.X, b.X) <= r.Left || min(a.X, b.X) >= r.Right || max(a.Y, b.Y) <= r.Top || min(a.Y, b.Y) >= r.Bottom {
		return false
	}
	from, to := r.ClipSegment(a.X, a.Y, b.X, b.Y)
	return to-from > 1e-9
}

func segmentsCross(a, b, c, d Point) bool {
	separates := func(p, q, r, s Point) bool {
		direction := r2.Sub(q, p)
		return r2.Cross(direction, r2.Sub(r, p))*r2.Cross(direction, r2.Sub(s, p)) < 0
	}
	return separates(a, b, c, d) && separates(c, d, a, b)
}

// Many nodes of a scatter plot often share the minimum x, such as 0. Their labels are stacked in a margin on the left,
// in the order of the nodes, so that the leader lines do not cross.

const (
	minStackedLabels = 4
	// stackGap is the distance from the stack to its nodes, and horizontalLeaderLength that of the horizontal part of a
	// leader line, both in font sizes.
	stackGap, horizontalLeaderLength = 6, 1.2
	// A leader line that rises by more than maxLeaderSlope times stackGap is hard to trace.
	maxLeaderSlope = 1.4
	// Unless AllLabels is set, labels are shown only if they would cover at most this fraction of the plot area.
	maxLabelCoverage = 0.14
)

// reserveLabelSpace decides which nodes to label, and reserves a left margin if labels are stacked.
func (b *chartBuilder) reserveLabelSpace() {
	nodes, maxWidth := b.chart.Nodes, 0.0
	var column, others []int
	for i, node := range nodes {
		if node.At.X == b.xScale.minValue && node.Label != "" {
			column, maxWidth = append(column, i), max(maxWidth, b.calloutSize(node.Label).X)
		} else {
			others = append(others, i)
		}
	}
	maxRows := int(b.area.Height() / b.calloutSize("").Y)
	switch {
	case b.AllLabels:
	case b.computeLabelCoverage(others) > maxLabelCoverage:
		b.unlabelledNodes = slices.Concat(column, others)
	case len(column) > maxRows:
		b.unlabelledNodes = column
	}
	b.xScale.start += min(3*b.fontSize, b.area.Width()/25) // for nodes that are displaced horizontally
	margin := maxWidth + (stackGap+0.4)*b.labelSize()
	if b.unlabelledNodes != nil || len(column) < minStackedLabels || margin > b.area.Width()/2 {
		return
	}
	b.xScale.start = b.area.Left + margin
	slices.SortStableFunc(column, func(a, b int) int { return cmp.Compare(nodes[b].At.Y, nodes[a].At.Y) })
	count := min(maxRows, len(column))
	for i := range count { // if not all labels fit, sample the column evenly
		b.stackedNodes = append(b.stackedNodes, column[i*len(column)/count])
	}
	b.IllegibleCount += len(column) - count
}

// computeLabelCoverage returns the fraction of the plot area that the labels of nodes would cover.
func (b *chartBuilder) computeLabelCoverage(nodes []int) (fraction float64) {
	for _, i := range nodes {
		extent := b.calloutSize(b.chart.Nodes[i].Label)
		fraction += extent.X * extent.Y / (b.area.Width() * b.area.Height())
	}
	return fraction
}

// stackCallouts places the stacked labels as near as possible to the heights of their nodes.
func (b *chartBuilder) stackCallouts(positions []Point) (callouts []callout) {
	rowHeight, preferredTops := b.calloutSize("").Y, make([]float64, len(b.stackedNodes))
	for i, node := range b.stackedNodes {
		preferredTops[i] = positions[node].Y - rowHeight/2
	}
	for i, top := range separateRows(preferredTops, rowHeight, b.area.Top, b.area.Bottom) {
		node := b.stackedNodes[i]
		right := b.xScale.mapValue(b.xScale.minValue) - stackGap*b.labelSize()
		box := screen.NewRect(right-b.calloutSize(b.chart.Nodes[node].Label).X, top, right, top+rowHeight)
		elbow := Point{
			X: b.xScale.mapValue(b.xScale.minValue) - horizontalLeaderLength*b.labelSize(), Y: positions[node].Y,
		}
		callouts = append(callouts, callout{
			node: node, box: box, from: elbow, to: Point{X: right, Y: top + rowHeight/2},
		})
		if math.Abs(top-preferredTops[i]) > maxLeaderSlope*stackGap*b.labelSize() {
			b.IllegibleCount++
		}
	}
	return callouts
}

// separateRows returns the tops of rows of equal height, given in ascending order, displaced by the minimum that makes
// them disjoint and keeps them between minY and maxY. It uses the pool-adjacent-violators algorithm: rows that touch
// move as a block, to the mean of their preferred positions.
func separateRows(tops []float64, height, minY, maxY float64) (result []float64) {
	type block struct{ sum, count float64 }
	var blocks []block
	for i, top := range tops {
		next := block{top - float64(i)*height, 1}
		for n := len(blocks) - 1; n >= 0 && blocks[n].sum/blocks[n].count > next.sum/next.count; n-- {
			next, blocks = block{next.sum + blocks[n].sum, next.count + blocks[n].count}, blocks[:n]
		}
		blocks = append(blocks, next)
	}
	for _, b := range blocks {
		start := max(minY, min(maxY-float64(len(tops))*height, b.sum/b.count))
		for range int(b.count) {
			result = append(result, start+float64(len(result))*height)
		}
	}
	return result
}

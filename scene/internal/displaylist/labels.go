package displaylist

import (
	"cmp"
	"slices"

	"gonum.org/v1/gonum/spatial/r2"

	"grid3d/model"
	"grid3d/scene"
	"grid3d/scene/internal/screen"
)

// In a chart with more than maxLabels labels, only strong and selected marks are labelled, up to this limit.
const maxLabels = 400

// markLabel is a label that is to be placed beside the bounds of its mark.
type markLabel struct {
	model.ChartMark
	markBounds screen.Rect
	directions []Point // candidate directions from the centre of markBounds, best first
	rank       int     // 0 if selected, 1 if strong, otherwise 2; the lowest is placed first
}

var (
	nodeLabelDirections = []Point{
		{Y: -1}, {X: 1, Y: -1}, {X: -1, Y: -1}, {Y: 1}, {X: 1, Y: 1}, {X: -1, Y: 1}, {X: 1}, {X: -1},
	}
	barLabelDirections = []Point{{X: -1}, {X: 1}, {Y: -1}}
)

// addLabels labels the marks that have free space beside them. If over 10% would stay unlabelled and AllLabels is not
// set, it labels only the strong and selected marks, because a partial labelling looks like an error.
func (b *chartBuilder) addLabels() {
	var labels []markLabel
	var occupied []screen.Rect
	addMarkLabel := func(mark model.ChartMark, bounds screen.Rect, directions []Point) {
		label := markLabel{mark, bounds, directions, 2}
		if b.isSelected(mark.Vertex) {
			label.rank = 0
		} else if mark.Emphasised {
			label.rank = 1
		}
		occupied = append(occupied, bounds)
		if mark.Label != "" {
			labels = append(labels, label)
		}
	}
	directions := nodeLabelDirections
	if b.chart.ArcDiagram {
		directions = []Point{{Y: 1}, {Y: -1}}
	} else if b.maxArcSpan > 0 {
		directions = slices.Concat([]Point{{Y: 1}}, nodeLabelDirections)
	}
	for _, node := range b.chart.Nodes {
		addMarkLabel(node.ChartMark, computeBounds([]Point{b.mapPoint(node.At)}, b.nodeRadius), directions)
	}
	for _, bar := range b.chart.Bars {
		addMarkLabel(bar.ChartMark, computeBounds(b.barEndpoints(bar), b.barWidth/2), barLabelDirections)
	}
	for _, link := range b.chart.Edges {
		if link.Label != "" {
			path := b.buildLinkPath(link)
			midpoint := Lerp(path[(len(path)-1)/2], path[len(path)/2], 0.5)
			addMarkLabel(link.ChartMark, computeBounds([]Point{midpoint}, 0), nodeLabelDirections)
		}
	}
	slices.SortStableFunc(labels, func(a, b markLabel) int { return cmp.Compare(a.rank, b.rank) })
	if len(labels) <= maxLabels {
		for _, fontScale := range []float64{0.85, 0.72} {
			shapes, placedCount := b.placeLabels(labels, occupied, b.SecondaryTextScale(fontScale)*b.fontSize)
			if placedCount == len(labels) || fontScale < 0.8 && (b.AllLabels || 10*placedCount >= 9*len(labels)) {
				b.Add(shapes...)
				return
			}
		}
	}
	labelCount := len(labels)
	labels = slices.DeleteFunc(labels, func(label markLabel) bool { return label.rank == 2 })
	shapes, placedCount := b.placeLabels(labels[:min(maxLabels, len(labels))], occupied,
		b.SecondaryTextScale(0.85)*b.fontSize)
	b.Add(shapes...)
	b.UnplacedCount = labelCount - placedCount
}

func (b *chartBuilder) placeLabels(
	labels []markLabel, occupied []screen.Rect, size float64,
) (shapes []Shape, placedCount int) {
	markCount := len(occupied)
	occupied = slices.Clone(occupied)
	var backgrounds []Shape
	for _, label := range labels {
		text := scene.Text{Main: label.Label, Maths: b.Maths}
		if label.Vertex == "" {
			text = b.newSymbolText(label.Label)
		}
		positions := b.findFreePositions(label, occupied, b.measureText(text, size), size)
		isObstructed := len(positions) == 0
		if isObstructed && (label.rank == 0 || b.AllLabels && size <= b.SecondaryTextScale(0.8)*b.fontSize) {
			// a selected mark is labelled even if the label overlaps other marks
			positions = b.findFreePositions(label, occupied[markCount:], b.measureText(text, size), size)
		}
		if len(positions) == 0 {
			continue
		}
		uncrossedIndex := slices.IndexFunc(positions, func(candidate screen.Rect) bool {
			return !b.isCrossedByLink(candidate.Expand(0.08 * size))
		})
		bounds := positions[max(0, uncrossedIndex)]
		centre, colour := rectCentre(bounds), b.Theme.Foreground
		if uncrossedIndex < 0 || isObstructed {
			backgrounds = append(backgrounds, b.newLabelBackground(bounds, size))
		}
		if b.hasStrongMarks && label.rank == 2 {
			colour = b.Theme.Muted
		}
		shapes = append(shapes, LayOutText(b.Face, text, Point{X: centre.X, Y: bounds.Bottom}, Middle, size, colour)...)
		occupied, placedCount = append(occupied, bounds), placedCount+1
	}
	return append(backgrounds, shapes...), placedCount
}

// newLabelBackground returns a stroke in the background colour that masks the shapes under label.
func (b *chartBuilder) newLabelBackground(label screen.Rect, size float64) Stroke {
	halfExtent := Point{X: max(0.01, label.Width()/2-0.35*size)}
	return Stroke{Points: newCentredSegment(rectCentre(label), halfExtent), Width: size, Colour: b.Theme.Background}
}

func (b *chartBuilder) findFreePositions(
	label markLabel, occupied []screen.Rect, width, size float64,
) (positions []screen.Rect) {
	if label.Offset != [2]float64{} {
		position := r2.Add(rectCentre(label.markBounds), Point{X: label.Offset[0] * size, Y: -label.Offset[1] * size})
		return []screen.Rect{screen.NewRect(position.X-width/2, position.Y-capHeight*size/2, position.X+width/2,
			position.Y+capHeight*size/2)}
	}
	for _, direction := range label.directions {
		gap := 0.25 * size / r2.Norm2(direction)
		x := rectCentre(label.markBounds).X + direction.X*(label.markBounds.Width()/2+gap+width/2)
		y := rectCentre(label.markBounds).Y + direction.Y*(label.markBounds.Height()/2+gap+capHeight*size/2)
		candidate := screen.Rect{
			Left: x - width/2, Top: y - capHeight*size/2, Right: x + width/2, Bottom: y + capHeight*size/2,
		}
		if b.area.Union(candidate) == b.area && !slices.ContainsFunc(occupied, candidate.Expand(0.12*size).Intersects) {
			positions = append(positions, candidate)
		}
	}
	return positions
}

// isCrossedByLink reports whether a link crosses r. It treats arcs as straight, and always returns true for a chart
// with more than maxLabels links.
func (b *chartBuilder) isCrossedByLink(r screen.Rect) bool {
	return len(b.chart.Edges) > maxLabels || slices.ContainsFunc(b.chart.Edges, func(link model.ChartEdge) bool {
		line := []Point{b.mapPoint(link.From), b.mapPoint(link.To)}
		if b.chart.ArcDiagram {
			line = b.buildLinkPath(link)
		}
		for i := 1; i < len(line); i++ {
			if segment := line[i-1 : i+1]; computeBounds(segment, 1).Intersects(r) && clipPolygon(segment, r) != nil {
				return true
			}
		}
		return false
	})
}

package scene

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r2"
	"gonum.org/v1/gonum/spatial/r3"

	"grid3d/internal/budget"
	"grid3d/internal/rgb"
	"grid3d/model"
)

const (
	// Tubes are thinned until they would cover this fraction of a region of typical density.
	targetTubeCoverage = 0.72
	// Density is estimated from densitySampleCount points along the edges, binned in a square grid of densityGridSize
	// cells a side.
	densitySampleCount = 3000
	densityGridSize    = 16
	// An edge of the default colour with a radius below this, in scene space, is darkened to stay visible.
	thinEdgeRadius = 0.004
	// Cubes shrink when the number of bends exceeds this.
	maxFullSizeBends = 250
	// Up to maxBoldEdges edges in focus get at least boldRadius in scene space, however thin the others are, limited to
	// maxBoldToBallRatio times the radius of a ball.
	maxBoldEdges, boldRadius, maxBoldToBallRatio = 200, 0.0055, 0.75
	// If widths show an attribute, the upper end of their scale is at least this radius in scene space, within the
	// same limit.
	minWidestRadius = 0.009
)

// computeUnitRadius returns a vertex radius at which typical nearest neighbours do not touch.
func computeUnitRadius(ctx context.Context, d *model.Drawing, frame Frame) float64 {
	const sampleCount, maxRadius = 24, 0.034
	n := len(d.Vertices)
	positions := make([]Vec, n)
	for v := range positions {
		positions[v] = frame.Place(d.Vertices[v].At)
	}
	var nearestDistances []float64
	for i := 0; i < n; i += n/sampleCount + 1 {
		_ = budget.Poll(ctx) // only yields, as in builder.yield
		minDistance2 := math.Inf(1)
		for _, position := range positions {
			distance2 := r3.Norm2(r3.Sub(position, positions[i]))
			if distance2 > 0 && distance2 < minDistance2 {
				minDistance2 = distance2
			}
		}
		nearestDistances = append(nearestDistances, math.Sqrt(minDistance2))
	}
	if len(nearestDistances) == 0 {
		return maxRadius
	}
	slices.Sort(nearestDistances)
	countLimit := maxRadius * min(1, math.Pow(20/float64(n), 0.25))
	// The lower bound keeps the balls of a small drawing visible, even if they then overlap.
	return max(min(countLimit, 0.42*nearestDistances[len(nearestDistances)/3]), min(countLimit, 0.8/float64(n))*0.6)
}

// limitUnitToTrackSpacing shrinks the balls until no two on one track intersect, at the default View.BallSize. It
// reduces b.Unit by at most minUnitFactor, so that one close pair does not make every ball invisible, and limits the
// balls that would still intersect in b.maxRadii. If radii represent an attribute, only b.Unit is reduced. Edges keep
// their absolute radius, up to maxEdgeToBallRatio times that of a ball.
func (b *builder) limitUnitToTrackSpacing() {
	const fillFraction, minUnitFactor, maxEdgeToBallRatio = 0.96, 0.7, 0.4
	radiusOf := func(v int) float64 {
		if b.sizeScale == nil {
			return 1
		}
		return float64(b.sizeScale.radius(b.sizeScale.values[v]))
	}
	unit, frame, vertices := b.Unit, b.Scene.Frame, b.drawing.Vertices
	minUnit := minUnitFactor * b.Unit
	if b.sizeScale != nil {
		minUnit = 0
	}
	for _, track := range b.drawing.Layout() {
		for i := 1; i < len(track); i++ {
			u, v := track[i-1], track[i]
			distance := r3.Norm(r3.Sub(frame.Place(vertices[u].At), frame.Place(vertices[v].At)))
			if distance == 0 { // coincident vertices are a fault, which no radius resolves
				continue
			}
			maxUnit := fillFraction * distance / (radiusOf(u) + radiusOf(v))
			unit = min(unit, max(maxUnit, minUnit))
			if maxUnit < minUnit {
				if b.maxRadii == nil {
					b.maxRadii = slices.Repeat([]float32{1}, len(vertices))
				}
				radius := float32(maxUnit / minUnit)
				b.maxRadii[u], b.maxRadii[v] = min(b.maxRadii[u], radius), min(b.maxRadii[v], radius)
			}
		}
	}
	b.edgeRadius, b.Unit = min(maxEdgeToBallRatio, b.edgeRadius*float32(b.Unit/unit)), unit
}

// estimateEdgeSpacing returns the typical distance between neighbouring projected edges: the area per unit of edge
// length. It takes the maximum over three view directions, since a flat drawing will be viewed face on.
func estimateEdgeSpacing(tubes []Tube) (spacing float64) {
	totalLength := 0.0
	for i := range tubes {
		if tubes[i].Item.Kind == EdgeItem {
			totalLength += r3.Norm(r3.Sub(tubes[i].To, tubes[i].From))
		}
	}
	if totalLength < 1e-12 {
		return 0
	}
	step := totalLength / densitySampleCount
	points, next := make([]Vec, 0, densitySampleCount+1), step/2
	for i := range tubes {
		if tube := &tubes[i]; tube.Item.Kind == EdgeItem {
			length := r3.Norm(r3.Sub(tube.To, tube.From))
			for ; next < length; next += step {
				points = append(points, lerp(tube.From, tube.To, next/length))
			}
			next -= length
		}
	}
	for _, camera := range []model.Camera{
		{Azimuth: 28, Elevation: 20}, {Azimuth: 118, Elevation: 20}, {Elevation: 70},
	} {
		spacing = max(spacing, estimateAreaPerPoint(points, new(Scene).Projection(camera, 1, 1))/step)
	}
	return spacing
}

// estimateAreaPerPoint returns the inverse of the typical density of points under p, in square scene units.
func estimateAreaPerPoint(points []Vec, p Projection) float64 {
	const cellSize = 2.0 / densityGridSize
	var counts [densityGridSize + 1][densityGridSize + 1]int
	pairCount := 1
	for _, point := range points {
		projected := r2.Vec{X: r3.Dot(point, p.Right), Y: r3.Dot(point, p.Up)}
		count := &counts[int(max(0, min(2, projected.X+1))/cellSize)][int(max(0, min(2, projected.Y+1))/cellSize)]
		pairCount += 2 * *count
		*count++
	}
	return cellSize * cellSize * float64(len(points)) / float64(pairCount)
}

// adjustRadiiToSpacing reduces the radii in a dense scene, then applies View.TubeSize. Items that are drawn in front
// are reduced less, since the others cannot occlude them.
func (b *builder) adjustRadiiToSpacing() {
	radiusScale := 1.0
	b.edgeSpacing = estimateEdgeSpacing(b.Tubes)
	if b.edgeSpacing > 0 {
		// Balls shrink less than tubes, so that they stay easy to find among the edges.
		b.Unit = max(0.7*b.Unit, min(b.Unit, 2*b.edgeSpacing))
		radiusScale = min(1, targetTubeCoverage*b.edgeSpacing/(2*float64(b.edgeRadius)*b.Unit))
	}
	radiusScale = max(radiusScale, 0.01)
	frontRadiusScale := max(radiusScale, min(1, 60/float64(len(b.focusedEdges)+1)))
	cubeScale := max(0.4, min(1, math.Pow(maxFullSizeBends/float64(len(b.Cubes)+1), 0.4)))
	if b.hasEdgeWidths { // hairlines would all look alike
		maxRadius := float64(b.edgeRadius*b.edgeWidthGain()) * maxAttributeRadius
		radiusScale = max(radiusScale, min(maxBoldToBallRatio, minWidestRadius/b.Unit)/maxRadius)
		frontRadiusScale, cubeScale = radiusScale, 1
	}
	b.edgeRadiusScale = float32(radiusScale * b.tubeSize)
	itemScale := func(item Item) float64 {
		if b.IsInFront(item) {
			return frontRadiusScale * b.tubeSize
		}
		return radiusScale * b.tubeSize
	}
	thinness := max(0, 1-float64(b.edgeRadius)*b.Unit*radiusScale*b.tubeSize/thinEdgeRadius)
	darkenedColour := rgb.Mix(b.Theme.Edge, b.Theme.Foreground, 0.6*thinness)
	minRadius := b.minFocusRadius()
	for i := range b.Tubes {
		if tube := &b.Tubes[i]; tube.Item.Kind == EdgeItem {
			tube.Radius *= float32(itemScale(tube.Item))
			if edge := int(tube.Item.Index); b.focusedEdges[edge] && b.annotations.Edges[edge].Highlight {
				tube.Radius = max(tube.Radius, minRadius)
			} else if b.focusedEdges[edge] {
				// A selection is viewed zoomed in, where the full radius would hide its labels.
				tube.Radius = max(tube.Radius, minRadius/2)
			}
			if tube.Colour == b.Theme.Edge && !b.hasExactEdgeColours {
				tube.Colour = darkenedColour
			}
		}
	}
	for i := range b.Arrows {
		b.Arrows[i].Radius *= float32(math.Sqrt(itemScale(b.Arrows[i].Item) * b.tubeSize))
	}
	for i := range b.Cubes {
		b.Cubes[i].Radius *= float32(itemScale(b.Cubes[i].Item) * cubeScale)
	}
}

// minFocusRadius returns the minimum radius of an edge in focus, which keeps a few edges, such as a cycle, visible
// among thousands. It is 0 if many edges are in focus, or if widths show an attribute.
func (b *builder) minFocusRadius() float32 {
	const minEdgeRatio = 10 // total edges per edge in focus
	if count := len(b.focusedEdges); count > maxBoldEdges || minEdgeRatio*count > len(b.drawing.Edges) ||
		b.hasEdgeWidths {
		return 0
	}
	return float32(min(maxBoldToBallRatio, boldRadius/b.Unit) * b.tubeSize)
}

// clampSizeFactor clamps size, which may come from any file, to [0.01, 20]. It returns 1 if size is not positive.
func clampSizeFactor(size float64) float64 {
	if size > 0 {
		return max(0.01, min(20, size))
	}
	return 1
}

package labelling

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r2"
	"gonum.org/v1/gonum/spatial/r3"

	"grid3d/scene"
	"grid3d/scene/internal/screen"
)

// direction positions a label around its anchor: the label's nearest point lies along unit from the anchor, and its
// centre is offset from that point by alignment times half its size.
type direction struct{ unit, alignment r2.Vec }

func newDirection(degrees, alignX, alignY float64) direction {
	sin, cos := math.Sincos(degrees * math.Pi / 180)
	return direction{r2.Vec{X: cos, Y: -sin}, r2.Vec{X: alignX, Y: -alignY}}
}

// The directions of vertex, edge and guide labels, and those of track labels, in order of preference.
var (
	pointDirections = []direction{
		newDirection(0, 1, 0), newDirection(180, -1, 0), newDirection(90, 0, 1), newDirection(-90, 0, -1),
		newDirection(40, 1, 1), newDirection(140, -1, 1), newDirection(-40, 1, -1), newDirection(-140, -1, -1),
		newDirection(90, 0.6, 1), newDirection(90, -0.6, 1), newDirection(-90, 0.6, -1), newDirection(-90, -0.6, -1),
		newDirection(18, 1, 1), newDirection(162, -1, 1), newDirection(-18, 1, -1), newDirection(-162, -1, -1),
		newDirection(65, 1, 1), newDirection(115, -1, 1), newDirection(-65, 1, -1), newDirection(-115, -1, -1),
	}
	trackDirections = []direction{
		newDirection(90, 0, 1), newDirection(45, 1, 1), newDirection(135, -1, 1), newDirection(0, 1, 0),
		newDirection(180, -1, 0),
	}
)

// ringGaps holds the distances from a label to the sphere of its anchor, in ems. Beyond ring 0 it has a leader line.
var ringGaps = [...]float64{0.14, 0.8, 1.4, 2.1, 3, 4.2, 6}

// slot identifies a candidate position by its indices in ringGaps and in the anchor's directions.
type slot struct{ ring, direction int }

// anchor is the projected disc that a label is placed around.
type anchor struct {
	centre     r2.Vec
	radius     float64
	directions []direction
}

// projectAnchor returns the anchor of label, whose font size is size.
func projectAnchor(label *scene.Label, p *scene.Projection, size float64) anchor {
	if label.Role == scene.DimensionLabel {
		point, dx, dy := findSilhouetteEdge(label.Anchors, p)
		normal, scale := r2.Vec{X: dx, Y: dy}, 1/max(math.Abs(dx), math.Abs(dy))
		outward := direction{normal, r2.Scale(scale, normal)}
		directions := []direction{outward}
		for _, shift := range []float64{1.5, -1.5} { // along the edge
			directions = append(directions,
				direction{normal, r2.Add(outward.alignment, r2.Vec{X: -dy * shift, Y: dx * shift})})
		}
		return anchor{toVec(point), 0.35 * size, directions}
	}
	point := p.Project(label.Anchors[0])
	if label.Role == scene.TrackLabel {
		return anchor{toVec(point), 0, trackDirections}
	}
	return anchor{toVec(point), p.Radius(cmp.Or(label.Radius, 1), point), pointDirections}
}

// computeBounds returns the rectangle of block at the slot s, for the font size size.
func (a *anchor) computeBounds(s slot, block *textBlock, size float64) screen.Rect {
	d, distance := &a.directions[s.direction], a.radius+ringGaps[s.ring]*size
	return newCentredRect(r2.Vec{
		X: a.centre.X + d.unit.X*distance + d.alignment.X*block.width/2,
		Y: a.centre.Y + d.unit.Y*distance + d.alignment.Y*block.height/2,
	}, block.width/2, block.height/2)
}

// computeLeader returns the segment from the anchor's outline to the nearest point of bounds, or the zero Segment if
// they touch.
func (a *anchor) computeLeader(bounds screen.Rect) Segment {
	end := findNearestPoint(bounds, a.centre)
	offset := r2.Sub(end, a.centre)
	length := math.Sqrt(r2.Norm2(offset))
	if length <= a.radius {
		return Segment{}
	}
	return Segment{r2.Add(a.centre, r2.Scale(a.radius/length, offset)), end}
}

// findSilhouetteEdge selects the box edge on the lower or left silhouette, and returns its midpoint and outward normal.
func findSilhouetteEdge(endpoints []scene.Vec, p *scene.Projection) (midpoint scene.ScreenPoint, dx, dy float64) {
	var centre scene.ScreenPoint
	for _, end := range endpoints {
		projected := p.Project(end)
		centre.X, centre.Y = centre.X+projected.X/float64(len(endpoints)), centre.Y+projected.Y/float64(len(endpoints))
	}
	maxDistance := math.Inf(-1)
	for i := 0; i < len(endpoints); i += 2 {
		from, to := p.Project(endpoints[i]), p.Project(endpoints[i+1])
		nx, ny := 0.0, 1.0
		if length := math.Hypot(to.X-from.X, to.Y-from.Y); length > 1e-6 {
			nx, ny = (from.Y-to.Y)/length, (to.X-from.X)/length
		}
		if ny-0.3*nx < 0 {
			nx, ny = -nx, -ny
		}
		projected := scene.ScreenPoint{X: (from.X + to.X) / 2, Y: (from.Y + to.Y) / 2}
		if distance := (projected.X-centre.X)*nx + (projected.Y-centre.Y)*ny; distance > maxDistance {
			maxDistance, midpoint, dx, dy = distance, projected, nx, ny
		}
	}
	return midpoint, dx, dy
}

// findNearestMidpoint returns the midpoint of the box edge that a dimension label at (x, y) was placed beside.
func findNearestMidpoint(endpoints []scene.Vec, p *scene.Projection, x, y float64) (nearest scene.Vec) {
	minDistance := math.Inf(1)
	for edge := range slices.Chunk(endpoints, 2) {
		midpoint := r3.Scale(0.5, r3.Add(edge[0], edge[1]))
		if projected := p.Project(midpoint); math.Hypot(projected.X-x, projected.Y-y) < minDistance {
			nearest, minDistance = midpoint, math.Hypot(projected.X-x, projected.Y-y)
		}
	}
	return nearest
}

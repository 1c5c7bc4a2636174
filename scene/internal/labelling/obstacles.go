package labelling

import (
	"slices"

	"gonum.org/v1/gonum/spatial/r2"

	"grid3d/scene"
	"grid3d/scene/internal/screen"
)

// Clearances, in ems.
const (
	horizontalLabelGap = 0.45 // wider than a space, so that two names do not read as one
	verticalLabelGap   = 0.16 // with Ascent and Descent, at least the height of a font's bounding box
	// ambiguityMargin is how much farther than its own vertex every other must be from a label with no leader line.
	ambiguityMargin = 0.18
	adjacencyGap    = 0.5
	leaderClearance = 0.1
)

// vertexDisc is the projected sphere of a vertex, or a corner of a box vertex.
type vertexDisc struct {
	centre r2.Vec
	radius float64
	item   scene.Item
}

// obstacles holds the vertices of an image, and the labels and leader lines that are placed so far. An overlay counts
// as a label.
type obstacles struct {
	fontSize float64
	vertices spatialIndex[vertexDisc]
	labels   spatialIndex[screen.Rect]
	leaders  spatialIndex[Segment]
}

func newObstacles(s *scene.Scene, p *scene.Projection, area screen.Rect, fontSize float64) *obstacles {
	o := &obstacles{
		fontSize, newSpatialIndex[vertexDisc](area, 1.5*fontSize, len(s.Balls)),
		newSpatialIndex[screen.Rect](area, 3*fontSize, 0), newSpatialIndex[Segment](area, 3*fontSize, 0),
	}
	addVertex := func(position scene.Vec, radius float32, item scene.Item) {
		point := p.Project(position)
		disc := vertexDisc{toVec(point), p.Radius(radius, point), item}
		if computeDistance(area, disc.centre) <= disc.radius {
			o.vertices.add(disc, newCentredRect(disc.centre, disc.radius, disc.radius))
		}
	}
	for i := range s.Balls {
		addVertex(s.Balls[i].Centre, s.Balls[i].Radius, s.Balls[i].Item)
	}
	for i := range s.Tubes {
		if tube := &s.Tubes[i]; tube.Item.Kind == scene.VertexItem {
			addVertex(tube.From, tube.Radius, tube.Item)
			addVertex(tube.To, tube.Radius, tube.Item)
		}
	}
	return o
}

// obstacleID holds the indices of a label and of its leader line, if it has one, among the items of obstacles.
type obstacleID struct {
	labelIndex, leaderIndex int
	hasLeader               bool
}

func (o *obstacles) addLabel(bounds screen.Rect, leader Segment) obstacleID {
	id := obstacleID{len(o.labels.items), len(o.leaders.items), !leader.IsZero()}
	if o.labels.add(bounds, bounds); id.hasLeader {
		o.leaders.add(leader, leader.bounds())
	}
	return id
}

func (o *obstacles) removeLabel(id obstacleID) {
	if o.labels.remove(id.labelIndex); id.hasLeader {
		o.leaders.remove(id.leaderIndex)
	}
}

// overlapsLabel reports whether bounds overlaps a label.
func (o *obstacles) overlapsLabel(bounds screen.Rect) bool {
	return o.labels.containsFunc(bounds, func(r *screen.Rect) bool {
		return r.Left < bounds.Right && bounds.Left < r.Right && r.Top < bounds.Bottom && bounds.Top < r.Bottom
	})
}

// isOccupied reports whether bounds is too near a label or a leader line.
func (o *obstacles) isOccupied(bounds screen.Rect) bool {
	return o.overlapsLabel(o.addLabelGaps(bounds)) || o.overlapsLeader(bounds.Expand(leaderClearance*o.fontSize))
}

// addLabelGaps returns bounds with the clearance that it needs from other labels.
func (o *obstacles) addLabelGaps(bounds screen.Rect) screen.Rect {
	dx, dy := horizontalLabelGap*o.fontSize, verticalLabelGap*o.fontSize
	return screen.NewRect(bounds.Left-dx, bounds.Top-dy, bounds.Right+dx, bounds.Bottom+dy)
}

// collides is isOccupied with no clearance.
func (o *obstacles) collides(bounds screen.Rect) bool {
	return o.overlapsLabel(bounds) || o.overlapsLeader(bounds)
}

func (o *obstacles) overlapsLeader(bounds screen.Rect) bool {
	return o.leaders.containsFunc(bounds, func(leader *Segment) bool { return leader.intersectsRect(bounds) })
}

// isAmbiguous reports whether a vertex other than item is about as near to bounds as own is, measured to either the
// centres or the outlines.
func (o *obstacles) isAmbiguous(bounds screen.Rect, own *anchor, item scene.Item) bool {
	ownDistance := computeDistance(bounds, own.centre)
	minGap := max(0, ownDistance-own.radius) + ambiguityMargin*o.fontSize
	isNear := func(v *vertexDisc) bool {
		distance := computeDistance(bounds, v.centre)
		return (distance <= ownDistance || distance-v.radius < minGap) && v.item != item
	}
	return o.vertices.containsFunc(bounds.Expand(max(ownDistance, minGap)), isNear)
}

// adjoinsOtherVertex reports whether a vertex other than item is within adjacencyGap of bounds.
func (o *obstacles) adjoinsOtherVertex(bounds screen.Rect, item scene.Item) bool {
	gap := adjacencyGap * o.fontSize
	return o.vertices.containsFunc(bounds.Expand(gap), func(v *vertexDisc) bool {
		return v.item != item && computeDistance(bounds, v.centre) < v.radius+gap
	})
}

// coversVertices reports whether bounds covers part of more than maxCount vertices, which is at most
// maxCoveredInOrbit.
func (o *obstacles) coversVertices(bounds screen.Rect, maxCount int) bool {
	covered := make([]scene.Item, 0, maxCoveredInOrbit+1)
	return o.vertices.containsFunc(bounds, func(v *vertexDisc) bool {
		if computeDistance(bounds, v.centre) < v.radius && !slices.Contains(covered, v.item) {
			covered = append(covered, v.item)
		}
		return len(covered) > maxCount
	})
}

// crossesLabel reports whether leader passes through a label.
func (o *obstacles) crossesLabel(leader Segment) bool {
	margin := leaderClearance * o.fontSize
	return o.labels.containsFunc(leader.bounds().Expand(margin), func(r *screen.Rect) bool {
		return leader.intersectsRect(r.Expand(margin))
	})
}

// isLeaderObstructed reports whether leader crosses another leader line, or a vertex other than item.
func (o *obstacles) isLeaderObstructed(leader Segment, item scene.Item) bool {
	bounds := leader.bounds()
	return o.leaders.containsFunc(bounds, func(other *Segment) bool { return leader.crosses(*other) }) ||
		o.vertices.containsFunc(bounds, func(v *vertexDisc) bool {
			return v.item != item && leader.distanceTo(v.centre) < v.radius
		})
}

package thickness

import (
	"context"
	"math/rand/v2"

	"grid3d/internal/budget"
	"grid3d/internal/exact"
	"grid3d/model"
)

type point struct{ x, y int64 }

func pointOf(p model.Point) point { return point{p[model.X], p[model.Y]} }

func (p point) toModel() model.Point { return model.Point{p.x, p.y, 0} }

func (p point) sub(q point) point { return point{p.x - q.x, p.y - q.y} }

func (p point) cross(q point) int64 { return p.x*q.y - p.y*q.x }

// randomNear returns a random point within Chebyshev distance radius of p.
func (p point) randomNear(radius int64, rng *rand.Rand) point {
	return point{p.x + rng.Int64N(2*radius+1) - radius, p.y + rng.Int64N(2*radius+1) - radius}
}

// segment is the projection of an edge onto the xy-plane, with left.x ≤ right.x.
type segment struct{ left, right point }

// projectSegment returns the projection of the segment from a to b.
func projectSegment(a, b model.Point) segment { return newSegment(pointOf(a), pointOf(b)) }

func newSegment(a, b point) segment {
	if a.x > b.x {
		return segment{b, a}
	}
	return segment{a, b}
}

func (s *segment) minX() int64 { return s.left.x }

func (s *segment) maxX() int64 { return s.right.x }

// crosses reports whether each of s and t has its endpoints strictly on opposite sides of the other.
func (s *segment) crosses(t *segment) bool { return s.separates(t) && t.separates(s) }

func (s *segment) separates(t *segment) bool {
	direction := s.right.sub(s.left)
	leftSide, rightSide := direction.cross(t.left.sub(s.left)), direction.cross(t.right.sub(s.left))
	return leftSide&-rightSide|-leftSide&rightSide < 0
}

func (s *segment) contains(p point) bool {
	a, b := s.left.sub(p), s.right.sub(p)
	return a.cross(b) == 0 && a.x*b.x+a.y*b.y <= 0
}

// vertexByPoint maps each occupied point to its vertex.
type vertexByPoint map[point]int

// findVertexBetween returns a vertex strictly between the distinct points p and q, or None, and the number of points
// examined.
func (m vertexByPoint) findVertexBetween(p, q point) (vertex, lookupCount int) {
	direction := q.sub(p)
	steps := exact.GCD(direction.x, direction.y)
	for i := int64(1); i < steps; i++ {
		if v, occupied := m[point{p.x + direction.x/steps*i, p.y + direction.y/steps*i}]; occupied {
			return v, int(i)
		}
	}
	return model.None, int(steps)
}

// resolveDegeneracies perturbs positions randomly until they are distinct and no vertex is on an edge. It reports
// whether it succeeded within its step limit and before ctx was cancelled.
func resolveDegeneracies(ctx context.Context, g *model.Graph, positions []model.Point, rng *rand.Rand) bool {
	const maxRounds, lookupsPerEdge, baseLookups = 24, 200, 1_000_000
	lookups := budget.New(ctx, baseLookups+lookupsPerEdge*int64(g.Size())+1) // +1: the limit is inclusive
	vertexAt := make(vertexByPoint, len(positions))
	moveToFreePoint := func(v int, p point, radius int64) {
		for ; ; radius++ {
			if _, occupied := vertexAt[p]; !occupied {
				vertexAt[p], positions[v] = v, p.toModel()
				return
			}
			p = p.randomNear(radius, rng)
		}
	}
	for v, p := range positions {
		moveToFreePoint(v, pointOf(p), 1)
	}
	for round := range int64(maxRounds) {
		moved := false
		for _, e := range g.Edges() {
			v, lookupCount := vertexAt.findVertexBetween(pointOf(positions[e.Source]), pointOf(positions[e.Target]))
			if !lookups.TrySpend(lookupCount) {
				return false
			}
			if v != model.None {
				delete(vertexAt, pointOf(positions[v]))
				moveToFreePoint(v, pointOf(positions[v]).randomNear(1+round/2, rng), 1)
				moved = true
			}
		}
		if !moved {
			return true
		}
	}
	return false
}

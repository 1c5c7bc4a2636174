package scene

import (
	"cmp"
	"context"
	"math"
	"slices"

	"grid3d/internal/budget"
)

// Hit is the result of [Scene.Pick].
type Hit struct {
	Item     Item
	Depth    float64
	Position Vec
}

// Pick returns the item at pixel (x, y), or within tolerance pixels of it. In order of priority: faults, items that
// cover the pixel and satisfy [Scene.IsInFront], vertices and bends, then edges and rods. Ties are broken by distance
// from the pixel, then by depth.
func (s *Scene) Pick(p Projection, x, y, tolerance float64) Hit {
	return s.PickContext(context.Background(), p, x, y, tolerance)
}

// PickContext is [Scene.Pick] for a background task. If ctx is done, it omits the remaining edges.
func (s *Scene) PickContext(ctx context.Context, p Projection, x, y, tolerance float64) Hit {
	return s.pickAmong(ctx, s.Tubes, p, x, y, tolerance)
}

// PickSpheres is [Scene.Pick] without the edges, rods and boxes, which take most of its time.
func (s *Scene) PickSpheres(p Projection, x, y, tolerance float64) Hit {
	return s.pickAmong(context.Background(), nil, p, x, y, tolerance)
}

func (s *Scene) pickAmong(ctx context.Context, tubes []Tube, p Projection, x, y, tolerance float64) Hit {
	var ringHit Hit
	for _, ring := range s.Rings {
		projected := p.Project(ring.Centre)
		// Only the annulus takes priority, so that a vertex inside it can still be dragged.
		distance, radius := math.Hypot(projected.X-x, projected.Y-y), p.RingRadius(ring.Radius)
		if distance <= radius+tolerance/2 {
			ringHit = Hit{ring.Item, projected.Depth, ring.Centre}
			if distance >= 0.7*radius {
				return ringHit
			}
		}
	}
	var ball, tube, frontBall, frontTube, topmost closestHit
	newCollector := func(all, front *closestHit) func(Hit, float64) {
		return func(hit Hit, distance float64) {
			all.update(hit, distance, tolerance)
			if s.IsTopmost(hit.Item) && all == &ball {
				topmost.update(hit, distance, 0)
			}
			if s.IsInFront(hit.Item) {
				front.update(hit, distance, min(tolerance, frontPickTolerance))
			}
		}
	}
	s.visitSpheresNear(&p, x, y, tolerance, newCollector(&ball, &frontBall))
	for chunk := range slices.Chunk(tubes, pollInterval) {
		if budget.Poll(ctx) == nil {
			visitTubesNear(chunk, &p, x, y, tolerance, newCollector(&tube, &frontTube))
		}
	}
	if ringHit.Item.Kind != NoItem {
		return cmp.Or(topmost.Hit, frontBall.Hit, ball.Hit, ringHit)
	}
	return cmp.Or(topmost.Hit, frontBall.Hit, frontTube.Hit, ball.Hit, tube.Hit)
}

// frontPickTolerance approximates the width in pixels of the halo around an edge that is drawn in front.
const frontPickTolerance = 1

// closestHit tracks the hit with the minimum distance from the pixel.
type closestHit struct {
	Hit
	distance float64
}

func (c *closestHit) update(hit Hit, distance, tolerance float64) {
	distance = max(0, distance)
	isBetter := c.Item.Kind == NoItem || distance < c.distance || distance == c.distance && hit.Depth < c.Depth
	if hit.Item.Kind != NoItem && distance <= tolerance && isBetter {
		*c = closestHit{hit, distance}
	}
}

func (s *Scene) visitSpheresNear(p *Projection, x, y, tolerance float64, visit func(hit Hit, distance float64)) {
	for _, spheres := range [][]Sphere{s.Balls, s.Cubes} {
		for i := range spheres {
			sphere := &spheres[i]
			projected := p.Project(sphere.Centre)
			if radius := p.Radius(sphere.Radius, projected); math.Abs(projected.X-x) <= radius+tolerance {
				visit(Hit{sphere.Item, projected.Depth, sphere.Centre}, math.Hypot(projected.X-x, projected.Y-y)-radius)
			}
		}
	}
}

func visitTubesNear(tubes []Tube, p *Projection, x, y, tolerance float64, visit func(hit Hit, distance float64)) {
	for i := range tubes {
		tube := &tubes[i]
		from, to := p.Project(tube.From), p.Project(tube.To)
		dx, dy := to.X-from.X, to.Y-from.Y
		t := ((x-from.X)*dx + (y-from.Y)*dy) / (dx*dx + dy*dy + 1e-12)
		if t < 0 {
			t = 0
		} else if t > 1 {
			t = 1
		}
		offsetX, offsetY := from.X+t*dx-x, from.Y+t*dy-y
		maxDistance := (2+3*float64(tube.Radius))*p.Unit + tolerance
		if offsetX*offsetX+offsetY*offsetY > maxDistance*maxDistance {
			continue
		}
		// Apply perspective correction: convert t from image space to scene space.
		t = t * to.Scale / (t*to.Scale + (1-t)*from.Scale)
		position := lerp(tube.From, tube.To, t)
		projected := p.Project(position)
		visit(Hit{tube.Item, projected.Depth, position}, math.Hypot(offsetX, offsetY)-p.Radius(tube.Radius, projected))
	}
}

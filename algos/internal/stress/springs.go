package stress

import (
	"context"
	"math/rand/v2"
	"time"

	"grid3d/algos/internal/realdrawing"
	"grid3d/algos/internal/theory/graphalg"
	"grid3d/internal/budget"
	"grid3d/model"
)

// distanceSearch holds the buffers of the breadth-first searches for graph distances. Between searches every depth is
// Unreached.
type distanceSearch struct {
	g     *model.Graph
	rng   *rand.Rand
	depth []int
	queue []int
}

// findNearest returns springs from v to its count nearest vertices, nearest first. It returns fewer if it has scanned
// maxArcCount arcs.
func (s *distanceSearch) findNearest(v, count, maxArcCount int) []Spring {
	springs := make([]Spring, 0, count)
	s.queue, s.depth[v] = append(s.queue[:0], v), 0
	for next := 0; next < len(s.queue) && len(s.queue) <= count && maxArcCount > 0; next++ {
		u := s.queue[next]
		// A random start index keeps the leaves of a high-degree vertex from all selecting the same few siblings.
		neighbours := s.g.Neighbours(u)
		first := s.rng.IntN(len(neighbours) + 1)
		for i := 0; i < len(neighbours) && len(s.queue) <= count; i++ {
			if w := neighbours[(first+i)%len(neighbours)]; s.depth[w] == graphalg.Unreached {
				s.depth[w], s.queue = s.depth[u]+1, append(s.queue, w)
				length := float32(s.depth[w])
				springs = append(springs, Spring{int32(w), length, 1 / (length * length)})
			}
			maxArcCount--
		}
	}
	s.resetDepths()
	return springs
}

func (s *distanceSearch) resetDepths() {
	for _, v := range s.queue {
		s.depth[v] = graphalg.Unreached
	}
}

// pivot is a vertex whose distances to all others of its component are terms of the stress.
type pivot struct {
	vertex    int
	distances []int32   // indexed like component.vertices
	ballSizes []float32 // by distance d, the number of vertices within d
}

// weight returns the weight of the spring from p to a vertex at the given distance. p represents multiplicity vertices,
// but at most a quarter of those within that distance, so that it does not distort its neighbourhood.
func (p *pivot) weight(distance int32, multiplicity float32) float32 {
	if distance <= 1 { // an edge has a spring of its own
		return 0
	}
	return min(multiplicity, p.ballSizes[distance]/4) / (float32(distance) * float32(distance))
}

// addPivots adds pivots to c until it has count, or until deadline, unless that is zero. They are a uniform sample, so
// their terms are an unbiased estimate of the stress. Each call's sample is stratified by breadth-first order.
func (s *distanceSearch) addPivots(ctx context.Context, c *component, count int, deadline time.Time) error {
	n := len(c.vertices)
	count = min(count, n) - len(c.pivots)
	for _, stratum := range s.rng.Perm(count) {
		if err := budget.Poll(ctx); err != nil || realdrawing.HasPassed(deadline) {
			return err
		}
		p := pivot{vertex: c.vertices[(stratum*n+s.rng.IntN(n))/count], distances: make([]int32, n)}
		s.queue = graphalg.BreadthFirst(s.g, p.vertex, s.depth, s.queue[:0])
		p.ballSizes = make([]float32, s.depth[s.queue[n-1]]+1)
		for i, v := range c.vertices {
			p.distances[i] = int32(s.depth[v])
			p.ballSizes[s.depth[v]]++
			s.depth[v] = graphalg.Unreached
		}
		for d := 1; d < len(p.ballSizes); d++ {
			p.ballSizes[d] += p.ballSizes[d-1]
		}
		c.pivots = append(c.pivots, p)
	}
	return nil
}

package stress

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"
	"time"

	"gonum.org/v1/gonum/spatial/r3"

	"grid3d/algos/internal/realdrawing"
	"grid3d/internal/budget"
)

// component is a connected component, and the state of its stochastic gradient descent.
type component struct {
	vertices  []int
	terms     []stressTerm
	pivots    []pivot // nil if there are terms for all pairs
	nextPivot int     // the first of the next epoch
	// The step size decays exponentially. A term is corrected by its weight times the step size, but at most fully.
	initialStepSize, finalStepSize float64
	// stiffness is the mean rise in stress when a vertex moves by 1. It is set only if there are pivots.
	stiffness float64
}

// stressTerm is a spring and the vertex that it moves.
type stressTerm struct {
	vertex int32
	Spring
}

const (
	// finalEdgeRate is the fraction of its error by which an edge's spring is corrected in the last epoch.
	finalEdgeRate = 0.05
	// The same for a pivot's spring of mean length, in the first and the last epoch. A pivot represents many vertices,
	// so a higher final rate would leave the noise of the sample in the layout.
	initialPivotRate, finalPivotRate = 1, 0.012
	// The terms are shuffled only within windows of shuffleWindow: once singly, and then per epoch in blocks of
	// blockSize. This keeps memory access local.
	shuffleWindow, blockSize = 1 << 18, 64
	// maxArcsPerSpring limits the search for near vertices, which in a dense graph would be quadratic for each vertex.
	maxArcsPerSpring = 8
)

// pivotMultiplicity returns the number of vertices that each pivot of c represents.
func (c *component) pivotMultiplicity() float32 {
	return float32(len(c.vertices)) / float32(len(c.pivots))
}

// buildTerms computes the springs, the remaining pivots and the step sizes of c. A component without pivots also gets
// random initial positions. After deadline, unless that is zero, it adds no pivots, and springs only for edges.
func (l *Layout) buildTerms(
	ctx context.Context, c *component, s schedule, search *distanceSearch, deadline time.Time,
) error {
	if len(c.vertices) == 1 {
		return nil
	}
	termCount := 0
	for i, v := range c.vertices {
		if err := budget.Poll(ctx); err != nil {
			return err
		}
		count, maxArcCount := len(c.vertices)-1, math.MaxInt
		if c.pivots != nil {
			if i%blockSize == 0 && realdrawing.HasPassed(deadline) {
				s.nearCount = 0
			}
			count = l.Graph.Degree(v) + s.nearCount
			maxArcCount = maxArcsPerSpring * count
		}
		l.springs[v] = search.findNearest(v, count, maxArcCount)
		termCount += len(l.springs[v])
	}
	c.terms = make([]stressTerm, 0, termCount)
	minWeight, maxLength := 1.0, 1.0
	for _, v := range c.vertices {
		for _, s := range l.springs[v] {
			c.terms = append(c.terms, stressTerm{int32(v), s})
			minWeight, maxLength = min(minWeight, float64(s.Weight)), max(maxLength, float64(s.Length))
		}
	}
	for terms := range slices.Chunk(c.terms, shuffleWindow) {
		if err := budget.Poll(ctx); err != nil {
			return err
		}
		search.rng.Shuffle(len(terms), func(i, k int) { terms[i], terms[k] = terms[k], terms[i] })
	}
	c.initialStepSize, c.finalStepSize = 1/minWeight, finalEdgeRate
	if c.pivots == nil {
		for _, v := range c.vertices {
			l.Positions[v] = realdrawing.RandomVector(search.rng, maxLength/6)
		}
		return nil
	}
	if err := search.addPivots(ctx, c, s.pivotCount, deadline); err != nil {
		return err
	}
	c.calibrateToPivots(min(s.batchPivotCount, len(c.pivots)))
	return nil
}

// calibrateToPivots sets the stiffness and the step sizes of c from the distances to its pivots, of which each epoch
// uses batchCount.
func (c *component) calibrateToPivots(batchCount int) {
	var meanDistance, totalWeight float64
	for _, p := range c.pivots {
		for d := 1; d < len(p.ballSizes); d++ {
			count := float64(p.ballSizes[d]-p.ballSizes[d-1]) / float64(len(c.pivots))
			meanDistance += count * float64(d) / float64(len(c.vertices))
			totalWeight += count / (float64(d) * float64(d))
		}
	}
	c.stiffness = totalWeight / 3
	pivotWeight := float64(len(c.vertices)) / float64(batchCount) / (meanDistance * meanDistance)
	c.initialStepSize = max(1, initialPivotRate/pivotWeight)
	c.finalStepSize = min(finalEdgeRate, finalPivotRate/pivotWeight)
}

// runEpoch relaxes the springs to the next batchPivotCount pivots, and then all terms in random order. progress, from 0
// to 1, determines the step size.
func (c *component) runEpoch(
	ctx context.Context, positions []r3.Vec, batchPivotCount int, progress float64, rng *rand.Rand,
) error {
	if len(c.vertices) == 1 {
		return nil
	}
	stepSize := c.initialStepSize * math.Pow(c.finalStepSize/c.initialStepSize, progress)
	if err := c.relaxPivotSprings(ctx, positions, min(batchPivotCount, len(c.pivots)), stepSize, rng); err != nil {
		return err
	}
	for terms := range slices.Chunk(c.terms, shuffleWindow) {
		if err := budget.Poll(ctx); err != nil {
			return err
		}
		for _, block := range rng.Perm((len(terms) + blockSize - 1) / blockSize) {
			// Only the vertex of each term moves: the other endpoint has a term of its own.
			for _, term := range terms[block*blockSize : min(len(terms), (block+1)*blockSize)] {
				positions[term.vertex] = relaxSpring(positions[term.vertex], positions[term.To], float64(term.Length),
					float64(term.Weight)*stepSize)
			}
		}
	}
	return nil
}

// relaxPivotSprings relaxes the springs from every vertex to the next count pivots, in one random order.
func (c *component) relaxPivotSprings(
	ctx context.Context, positions []r3.Vec, count int, stepSize float64, rng *rand.Rand,
) error {
	if count == 0 {
		return nil
	}
	type batchPivot struct {
		*pivot
		position r3.Vec
		rates    []float32 // by distance
	}
	batch, multiplicity := make([]batchPivot, count), float32(len(c.vertices))/float32(count)
	for i, offset := range rng.Perm(count) {
		p := &c.pivots[(c.nextPivot+offset)%len(c.pivots)]
		batch[i] = batchPivot{p, positions[p.vertex], make([]float32, len(p.ballSizes))}
		for d := range batch[i].rates {
			batch[i].rates[d] = p.weight(int32(d), multiplicity) * float32(stepSize)
		}
	}
	c.nextPivot += count
	var buffer [4 * blockSize]r3.Vec // contiguous, unlike the positions of c.vertices
	for start := 0; start < len(c.vertices); start += len(buffer) {
		if err := budget.Poll(ctx); err != nil {
			return err
		}
		vertices := c.vertices[start:min(len(c.vertices), start+len(buffer))]
		for i, v := range vertices {
			buffer[i] = positions[v]
		}
		for _, p := range batch {
			for i, d := range p.distances[start : start+len(vertices)] {
				buffer[i] = relaxSpring(buffer[i], p.position, float64(d), float64(p.rates[d]))
			}
		}
		for i, v := range vertices {
			positions[v] = buffer[i]
		}
	}
	return nil
}

// relaxSpring returns p moved along the line to end by rate, but at most 1, times half the error in their distance.
func relaxSpring(p, end r3.Vec, length, rate float64) r3.Vec {
	x, y, z := p.X-end.X, p.Y-end.Y, p.Z-end.Z
	if rate > 1 {
		rate = 1
	}
	rate *= (length/math.Sqrt(x*x+y*y+z*z+1e-12) - 1) / 2
	return r3.Vec{X: p.X + rate*x, Y: p.Y + rate*y, Z: p.Z + rate*z}
}

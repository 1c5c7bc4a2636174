package verify

import (
	"context"
	"math"
	"math/big"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/spatial/r3"

	"grid3d/internal/budget"
	"grid3d/model"
)

// Separation returns a closest pair of edges without a common end vertex, exactly, or nil if there are no such edges.
// Sparse drawings take about m log m time, and dense ones up to quadratic time.
func Separation(ctx context.Context, d *model.Drawing) (*ClosestPair, error) {
	first, second, err := findClosestSegments(ctx, d, listEdgeSegments(d))
	if err != nil || first == nil {
		return nil, err
	}
	return Pair(d, min(first.edge, second.edge), max(first.edge, second.edge)), nil
}

// elementSegment is a segment of an edge, or a side of a vertex.
type elementSegment struct {
	segment [2]model.Point
	edge    int      // model.None for a vertex
	ends    [2]int32 // the edge's vertices; or the vertex and model.None, so that two vertices are not compared
}

func listEdgeSegments(d *model.Drawing) (segments []elementSegment) {
	for edge, e := range d.Edges {
		for _, s := range edgeSegments(d, edge) {
			segments = append(segments, elementSegment{s, edge, [2]int32{int32(e.Source), int32(e.Target)}})
		}
	}
	return segments
}

// findClosestSegments returns a closest pair of segments with no common end, or nil if there is none.
func findClosestSegments(
	ctx context.Context, d *model.Drawing, segments []elementSegment,
) (first, second *elementSegment, err error) {
	box, clipped := d.Box(), make([]clippedSegment, len(segments))
	for i, p := range segments {
		from, to := model.ToVec(p.segment[0].Sub(box.Min)), model.ToVec(p.segment[1].Sub(box.Min))
		clipped[i] = clippedSegment{a: from, b: to, item: int32(i), ends: p.ends}
	}
	var minSquared *big.Rat
	distance := math.Inf(1)
	// Cache the measured pairs up to translation: regular drawings repeat one closest pair very often, and exact
	// arithmetic is slow.
	measured := map[[3]model.Point]bool{}
	diagonal := r3.Norm(model.ToVec(box.Max.Sub(box.Min)))
	err = findClosestPair(ctx, clipped, diagonal, func(i, k int32) float64 {
		s, t := segments[i].segment, segments[k].segment
		if isProvablyFurther(s, t, distance) {
			return distance
		}
		shape := [3]model.Point{s[1].Sub(s[0]), t[0].Sub(s[0]), t[1].Sub(s[0])}
		if measured[shape] {
			return distance
		}
		if len(measured) < 1<<16 {
			measured[shape] = true
		}
		if _, squared := findNearestPoints(s, t); minSquared == nil || squared.Cmp(minSquared) < 0 {
			rounded, _ := squared.Float64()
			minSquared, first, second = squared, &segments[i], &segments[k]
			distance = math.Sqrt(rounded) * (1 + relativeTolerance)
		}
		return distance
	})
	return first, second, err
}

// clippedSegment is the part of a segment, or a point, that remains after clipping.
type clippedSegment struct {
	a, b r3.Vec
	item int32
	ends [2]int32 // segments with a common end are not compared
}

func (s *clippedSegment) hasEnd(end int32) bool { return s.ends[0] == end || s.ends[1] == end }

// closestPairSearch finds the closest pair of segments by binary space partition. Each side of a plane also keeps what
// lies within minDistance/2 of it, so at least one side contains both segments of the closest pair.
type closestPairSearch struct {
	ctx context.Context
	rng *rand.Rand
	// measurePair measures items i and k, and returns the minimum distance so far.
	measurePair func(i, k int32) float64
	minDistance float64
	errorBound  float64 // bounds the rounding error in a segment's position
	// singleBranch restricts the search to one side of each plane, to get an initial minDistance cheaply.
	singleBranch bool
}

// findClosestPair calls measurePair for a set of pairs that includes a closest pair of segments. All segments must lie
// within radius of the origin.
func findClosestPair(
	ctx context.Context, segments []clippedSegment, radius float64, measurePair func(i, k int32) float64,
) error {
	c := closestPairSearch{
		ctx: ctx, measurePair: measurePair, minDistance: math.Inf(1), errorBound: radius * relativeTolerance,
	}
	if len(segments) > maxLeafSegments {
		c.rng, c.singleBranch = rand.New(rand.NewPCG(1, 1)), true
		c.search(segments, 0, 1)
		c.singleBranch = false
	}
	c.search(segments, 0, 1)
	return budget.Poll(ctx)
}

const (
	maxLeafSegments  = 24
	maxSplitDepth    = 60 // clipping adds a few roundings at each depth, which errorBound must cover
	maxSplitOverhead = 12 // the maximum factor by which successive splits may multiply the pair count
)

type plane struct {
	normal r3.Vec // a unit vector
	offset float64
}

func (p plane) signedDistance(v r3.Vec) float64 { return r3.Dot(p.normal, v) - p.offset }

func (c *closestPairSearch) search(segments []clippedSegment, depth int, overhead float64) {
	if c.minDistance == 0 || budget.Poll(c.ctx) != nil || len(segments) < 2 {
		return
	}
	exemptCount := partitionByCommonEnd(segments)
	if len(segments)-exemptCount > maxLeafSegments && depth < maxSplitDepth {
		margin := c.minDistance/2 + c.errorBound
		if c.singleBranch {
			margin = 0
		}
		p, growth := c.choosePlane(segments, exemptCount, margin)
		overhead = max(1, overhead*growth*1.05)
		if overhead <= min(maxSplitOverhead, float64(len(segments))/maxLeafSegments) {
			c.search(clipSegments(segments, p, margin), depth+1, overhead)
			if !c.singleBranch || math.IsInf(c.minDistance, 1) {
				flipped := plane{r3.Scale(-1, p.normal), -p.offset}
				c.search(clipSegments(segments, flipped, min(margin, c.minDistance/2+c.errorBound)), depth+1, overhead)
			}
			return
		}
	}
	for i := exemptCount; i < len(segments) && c.minDistance > 0 && budget.Poll(c.ctx) == nil; i++ {
		s := &segments[i]
		for k := range i {
			if t := &segments[k]; !t.hasEnd(s.ends[0]) && !t.hasEnd(s.ends[1]) &&
				!areBoxesSeparated(s, t, c.minDistance+2*c.errorBound) {
				c.minDistance = c.measurePair(t.item, s.item)
			}
		}
	}
}

func areBoxesSeparated(s, t *clippedSegment, gap float64) bool {
	isSeparated := func(a, b, c, d float64) bool {
		return c-a > gap && c-b > gap && d-a > gap && d-b > gap || a-c > gap && b-c > gap && a-d > gap && b-d > gap
	}
	return isSeparated(s.a.Z, s.b.Z, t.a.Z, t.b.Z) || isSeparated(s.a.Y, s.b.Y, t.a.Y, t.b.Y) ||
		isSeparated(s.a.X, s.b.X, t.a.X, t.b.X)
}

// partitionByCommonEnd looks for an end shared by more than a third of segments. It moves the segments with that end to
// the front and returns their count, or 0 if it finds no such end.
func partitionByCommonEnd(segments []clippedSegment) (exemptCount int) {
	for _, sampleIndex := range [...]int{0, len(segments) / 2, len(segments) - 1} {
		for _, commonEnd := range segments[sampleIndex].ends {
			count := 0
			for i := range segments {
				if segments[i].hasEnd(commonEnd) {
					count++
				}
			}
			if 3*count <= len(segments) {
				continue
			}
			for i := range segments {
				if segments[i].hasEnd(commonEnd) {
					segments[exemptCount], segments[i] = segments[i], segments[exemptCount]
					exemptCount++
				}
			}
			return exemptCount
		}
	}
	return 0
}

// planeSampleCount is the number of segments of each class from which the effect of a plane is estimated.
const planeSampleCount = 24

// projectedSample holds the interval that each sampled segment covers along a normal.
type projectedSample struct{ low, high [planeSampleCount]float64 }

func (c *closestPairSearch) sampleSegments(segments []clippedSegment) (samples [planeSampleCount]*clippedSegment) {
	for i := 0; i < len(samples) && len(segments) > 0; i++ {
		samples[i] = &segments[c.rng.IntN(len(segments))]
	}
	return samples
}

func (p *projectedSample) project(samples *[planeSampleCount]*clippedSegment, normal r3.Vec) {
	for i, s := range samples {
		p.low[i], p.high[i] = r3.Dot(normal, s.a), r3.Dot(normal, s.b)
		if p.low[i] > p.high[i] {
			p.low[i], p.high[i] = p.high[i], p.low[i]
		}
	}
}

func (p *projectedSample) findMedian() float64 {
	var midpoints [planeSampleCount]float64
	for i := range midpoints {
		midpoints[i] = (p.low[i] + p.high[i]) / 2
	}
	slices.Sort(midpoints[:])
	return (midpoints[planeSampleCount/2-1] + midpoints[planeSampleCount/2]) / 2
}

// countSides returns the fractions of the sample that extend to within margin of each side of offset.
func (p *projectedSample) countSides(offset, margin float64) (below, above float64) {
	for i := range p.low {
		if p.low[i] <= offset+margin {
			below += 1.0 / planeSampleCount
		}
		if p.high[i] >= offset-margin {
			above += 1.0 / planeSampleCount
		}
	}
	return below, above
}

// choosePlane evaluates the planes perpendicular to the axes and those parallel to an axis and one sampled segment,
// each through the median of a sample, and returns the best. The first exemptCount segments share an end, so they form
// no pairs among themselves; for such a fan it also tries the planes that contain one of them, and those through the
// fan's median. growth is the estimated pair count after the split divided by the pair count before.
func (c *closestPairSearch) choosePlane(
	segments []clippedSegment, exemptCount int, margin float64,
) (best plane, growth float64) {
	others, fan := c.sampleSegments(segments[exemptCount:]), c.sampleSegments(segments[:exemptCount])
	normals := append(make([]r3.Vec, 0, 9), r3.Vec{X: 1}, r3.Vec{Y: 1}, r3.Vec{Z: 1})
	for _, s := range [2]*clippedSegment{others[0], fan[0]} {
		for i := 0; i < 3 && s != nil; i++ {
			if normal := r3.Cross(normals[i], r3.Sub(s.b, s.a)); r3.Norm2(normal) > 0 {
				normals = append(normals, r3.Unit(normal))
			}
		}
	}
	// The fraction of the pairs that have one segment in the fan.
	fanWeight := float64(exemptCount) / (float64(exemptCount) + float64(len(segments)-exemptCount)/2)
	score := math.Inf(1)
	var otherSample, fanSample projectedSample
	for _, normal := range normals {
		otherSample.project(&others, normal)
		offsets := append(make([]float64, 0, 3), otherSample.findMedian())
		if exemptCount > 0 {
			fanSample.project(&fan, normal)
			offsets = append(offsets, fanSample.findMedian(), fanSample.low[0])
		}
		for _, offset := range offsets {
			below, above := otherSample.countSides(offset, margin)
			pairsBelow, pairsAbove := below*below, above*above
			if exemptCount > 0 {
				fanBelow, fanAbove := fanSample.countSides(offset, margin)
				pairsBelow += fanWeight * below * (fanBelow - below)
				pairsAbove += fanWeight * above * (fanAbove - above)
			}
			pairs := pairsBelow + pairsAbove
			if candidate := pairs + math.Sqrt(max(pairsBelow, pairsAbove))/2; candidate < score {
				best, growth, score = plane{normal, offset}, pairs, candidate
			}
		}
	}
	return best, growth
}

// clipSegments returns the parts of segments that are at most margin above p.
func clipSegments(segments []clippedSegment, p plane, margin float64) []clippedSegment {
	kept := make([]clippedSegment, 0, len(segments)*3/4)
	for _, s := range segments {
		low, high := p.signedDistance(s.a)-margin, p.signedDistance(s.b)-margin
		if low > high {
			s.a, s.b, low, high = s.b, s.a, high, low
		}
		if low > 0 {
			continue
		}
		if high > 0 {
			s.b = r3.Add(s.a, r3.Scale(low/(low-high), r3.Sub(s.b, s.a)))
		}
		kept = append(kept, s)
	}
	return kept
}

package intersect

import (
	"math"
	"slices"

	"grid3d/internal/exact"
	"grid3d/model"
)

// fragment is a part clipped to one cell. box, in normalised coordinates, contains all of the part that is in the cell.
type fragment struct {
	box model.Box
	Part
	index int32
	marks uint32 // a bit set; two fragments with a common bit are tested in another cell
}

// interpolate estimates from + parameter·step, for parameter in [0, 1], and bounds the error. Each rounding errs by at
// most 2^−53·|step|; errorBound covers 32 roundings, including those in parameter, and 1 for truncation.
func interpolate(from, step int64, parameter float64) (estimate, errorBound int64) {
	return from + int64(parameter*float64(step)), max(step, -step)>>48 + 2
}

// clipFragment clips below and above, two copies of a fragment that straddles the plane at coordinate on axis, to their
// sides of that plane.
func (s *cellSearch) clipFragment(axis int, coordinate int64, below, above *fragment) {
	below.box.Max[axis], above.box.Min[axis] = coordinate, coordinate
	if below.IsBox {
		return
	}
	a, b := &s.normalised[below.A], &s.normalised[below.B]
	if a[axis] > b[axis] {
		a, b = b, a
	}
	parameter := float64(coordinate-a[axis]) / float64(b[axis]-a[axis])
	for other := range 3 {
		if other == axis {
			continue
		}
		step := b[other] - a[other]
		estimate, errorBound := interpolate(a[other], step, parameter)
		lower, upper := below, above
		if step < 0 {
			lower, upper = above, below
		}
		lower.box.Max[other] = min(lower.box.Max[other], estimate+errorBound)
		upper.box.Min[other] = max(upper.box.Min[other], estimate-errorBound)
	}
}

// ownsIntersection reports whether the first common point of the intersecting fragments p and q lies in region, which
// includes its lower faces only. Regions tile space, so exactly one reports each pair.
func (s *cellSearch) ownsIntersection(region *model.Box, p, q *fragment) bool {
	if p.IsBox && !q.IsBox || p.IsBox == q.IsBox && p.index > q.index {
		p, q = q, p
	}
	from, to := s.normalised[p.A], s.normalised[p.B]
	var first exact.Ratio
	switch {
	case p.IsBox:
		from = model.BoxOf(from, s.normalised[q.A]).Max
		to = from
	case q.IsBox:
		first = exact.BoxEntry(s.Sites[p.A], s.Sites[p.B], s.box(q.Part))
	default:
		first = exact.FirstIntersection(s.Sites[p.A], s.Sites[p.B], s.Sites[q.A], s.Sites[q.B])
	}
	isBelow := func(axis int, limit int64) bool {
		if from[axis] < limit == (to[axis] < limit) {
			return from[axis] < limit
		}
		return first.IsScaledBelow(to[axis]-from[axis], limit-from[axis])
	}
	for axis := range 3 {
		if isBelow(axis, region.Min[axis]) || !isBelow(axis, region.Max[axis]) {
			return false
		}
	}
	return true
}

// axisSplit is a plane perpendicular to one axis, with estimates of the effect of splitting a cell there.
type axisSplit struct {
	axis          int
	coordinate    int64
	growth        float64 // the pair count after the split divided by the pair count before
	lowerIsLarger bool
}

// maxFragmentSamples is the number of fragments sampled to evaluate a split of a large cell.
const maxFragmentSamples = 48

// sampleFragment returns the i-th of min(maxFragmentSamples, len(fragments)) samples.
func sampleFragment(fragments []fragment, i int) *fragment {
	if len(fragments) > maxFragmentSamples {
		i = sampleIndex(i+len(fragments), len(fragments))
	}
	return &fragments[i]
}

// chooseAxisSplit evaluates, for each axis, the split through the mean centre of the non-exempt fragments, and returns
// the best. ok is false if none makes progress.
func chooseAxisSplit(c *cell) (best axisSplit, ok bool) {
	exempt, others := c.fragments[:c.exemptCount], c.fragments[c.exemptCount:]
	count := min(maxFragmentSamples, len(others))
	origin := others[0].box.Min
	var sum [3]float64
	for i := range count {
		box := &sampleFragment(others, i).box
		for axis := range 3 {
			sum[axis] += float64(box.Min[axis] - origin[axis] + box.Max[axis] - origin[axis])
		}
	}
	var coordinates [3]int64
	for axis := range 3 {
		coordinates[axis] = origin[axis] + int64(sum[axis]/float64(2*count)) + 1
	}
	exemptBelow, exemptAbove := estimateSides(exempt, coordinates)
	othersBelow, othersAbove := estimateSides(others, coordinates)
	bestScore, pairCount := math.Inf(1), c.pairCount()
	for axis := range 3 {
		below := countPairs(exemptBelow[axis], othersBelow[axis]) / pairCount
		above := countPairs(exemptAbove[axis], othersAbove[axis]) / pairCount
		// Of two splits with equal pair counts, prefer the more balanced one, which needs less recursion.
		score := below + above + max(below, above)/2
		if score < bestScore && (min(below, above) > 0 || below+above < 0.99) {
			lowerIsLarger := exemptBelow[axis]+othersBelow[axis] > exemptAbove[axis]+othersAbove[axis]
			best, bestScore, ok = axisSplit{axis, coordinates[axis], below + above, lowerIsLarger}, score, true
		}
	}
	return best, ok
}

// estimateSides estimates, for each axis, how many fragments extend below and above coordinates[axis].
func estimateSides(fragments []fragment, coordinates [3]int64) (below, above [3]float64) {
	count := min(maxFragmentSamples, len(fragments))
	var minBelowCount, maxBelowCount [3]int64
	for i := range count {
		box := &sampleFragment(fragments, i).box
		for axis := range 3 {
			minBelowCount[axis] -= (box.Min[axis] - coordinates[axis]) >> 63
			maxBelowCount[axis] -= (box.Max[axis] - coordinates[axis]) >> 63
		}
	}
	weight := float64(len(fragments)) / float64(max(count, 1))
	for axis := range 3 {
		below[axis], above[axis] = weight*float64(minBelowCount[axis]), weight*float64(int64(count)-maxBelowCount[axis])
	}
	return below, above
}

// splitAtAxis splits c into two cells. The child expected to be larger reuses c.fragments; the smaller one is stored in
// buffer.
func (s *cellSearch) splitAtAxis(c cell, split axisSplit, buffer []fragment) (larger, smaller cell) {
	axis, coordinate := split.axis, split.coordinate
	kept, moved := c.fragments[:0], slices.Grow(buffer, len(c.fragments)*3/4)
	for i := range c.fragments {
		p := &c.fragments[i]
		below, above := p.box.Min[axis] < coordinate, p.box.Max[axis] >= coordinate
		switch {
		case below && above:
			moved = append(moved, *p)
			kept = append(kept, *p)
			lower, upper := &moved[len(moved)-1], &kept[len(kept)-1]
			if split.lowerIsLarger {
				lower, upper = upper, lower
			}
			s.clipFragment(axis, coordinate, lower, upper)
		case !below && !above: // the box is empty: only the error bound kept it in this cell
		case below == split.lowerIsLarger:
			kept = append(kept, *p)
		default:
			moved = append(moved, *p)
		}
	}
	larger, smaller = s.newChildCells(&c, kept, moved)
	lower, upper := &smaller.region, &larger.region
	if split.lowerIsLarger {
		lower, upper = upper, lower
	}
	lower.Max[axis], upper.Min[axis] = min(lower.Max[axis], coordinate), max(upper.Min[axis], coordinate)
	return larger, smaller
}

// splitPlane is the plane that contains a segment and is parallel to axis. Splitting a cell at such a plane separates
// long, oblique, nearly parallel segments, which an axisSplit cannot.
type splitPlane struct {
	Part
	axis int
}

// classifyFragment returns 1 or −1 if p is on one side of plane and touches it at most at a site of the plane's
// segment, and otherwise 0. Fragments on opposite sides can therefore intersect only at a common site.
func (s *cellSearch) classifyFragment(plane splitPlane, p *fragment) int {
	if p.IsBox && !s.isAxisParallel(p.Part) {
		return 0
	}
	a, b := &s.Sites[plane.A], &s.Sites[plane.B]
	first, last := exact.Orientation(a, b, &s.Sites[p.A], plane.axis), exact.Orientation(a, b, &s.Sites[p.B],
		plane.axis)
	switch {
	case p.A == plane.A || p.A == plane.B:
		return sign(last)
	case p.B == plane.A || p.B == plane.B || sign(first) == sign(last):
		return sign(first)
	}
	// The segment intersects the plane, but possibly outside the fragment's box.
	parameter := first / (first - last)
	for axis := range 3 {
		from := s.normalised[p.A][axis]
		step := s.normalised[p.B][axis] - from
		estimate, errorBound := interpolate(from, step, parameter)
		if before := estimate+errorBound < p.box.Min[axis]; before || estimate-errorBound > p.box.Max[axis] {
			if before == (step > 0) {
				return sign(last)
			}
			return sign(first)
		}
	}
	return 0
}

func sign(x float64) int {
	switch {
	case x > 0:
		return 1
	case x < 0:
		return -1
	}
	return 0
}

// estimateGrowth estimates, from sampleCount fragments, the pair count after splitting c at plane divided by the pair
// count before. smallerSide is the side, 1 or −1, with fewer fragments.
func (s *cellSearch) estimateGrowth(
	plane splitPlane, c *cell, firstSample, sampleCount int,
) (growth float64, smallerSide int) {
	var counts [2][2]float64 // indexed by exempt or other, then by right or left side
	for class, fragments := range [2][]fragment{c.fragments[:c.exemptCount], c.fragments[c.exemptCount:]} {
		weight := float64(len(fragments)) / float64(sampleCount)
		for i := 0; i < sampleCount && len(fragments) > 0; i++ {
			side := s.classifyFragment(plane, &fragments[sampleIndex(firstSample+i, len(fragments))])
			counts[class][0] += weight * float64(min(1, 1-side))
			counts[class][1] += weight * float64(min(1, 1+side))
		}
	}
	growth = (countPairs(counts[0][0], counts[1][0]) + countPairs(counts[0][1], counts[1][1])) / c.pairCount()
	if counts[0][0]+counts[1][0] < counts[0][1]+counts[1][1] {
		return growth, -1
	}
	return growth, 1
}

// chooseSplitPlane evaluates the planes through up to 32 sampled fragments, more for a larger or coplanar cell, and
// returns the one with the lowest growth. ok is false if none is below maxGrowth.
func (s *cellSearch) chooseSplitPlane(c *cell, isCoplanar bool) (best splitPlane, smallerSide int, ok bool) {
	const sampleCount, maxGrowth = 12, 0.85
	if c.nextMark == 0 {
		return best, 0, false
	}
	minGrowth, trialCount := maxGrowth, min(1+len(c.fragments)/256, 32)
	if isCoplanar {
		trialCount = min(4+len(c.fragments)/16, 32)
	}
	for i := 0; i < 64 && trialCount > 0 && minGrowth > 0.6; i++ {
		candidate := &c.fragments[sampleIndex(i+len(c.fragments), len(c.fragments))]
		if candidate.IsBox || candidate.A == candidate.B {
			continue
		}
		trialCount--
		for axis := range 3 {
			plane := splitPlane{candidate.Part, axis}
			if roughGrowth, _ := s.estimateGrowth(plane, c, 0, sampleCount); roughGrowth >= maxGrowth {
				continue
			}
			if growth, side := s.estimateGrowth(plane, c, sampleCount, 4*sampleCount); growth < minGrowth {
				best, smallerSide, minGrowth, ok = plane, side, growth, true
			}
		}
	}
	return best, smallerSide, ok
}

// splitAtPlane splits c at plane, as splitAtAxis does at an axisSplit. Fragments that touch the plane go to both
// children, and get a common mark in the smaller one, so that each pair of them is tested only once.
func (s *cellSearch) splitAtPlane(c cell, plane splitPlane, smallerSide int, buffer []fragment) (larger, smaller cell) {
	kept, moved := c.fragments[:0], slices.Grow(buffer, len(c.fragments)/2)
	for i := range c.fragments {
		p := &c.fragments[i]
		side := s.classifyFragment(plane, p)
		if side != -smallerSide {
			moved = append(moved, *p)
			if side == 0 {
				moved[len(moved)-1].marks |= c.nextMark
			}
		}
		if side != smallerSide {
			kept = append(kept, *p)
		}
	}
	larger, smaller = s.newChildCells(&c, kept, moved)
	smaller.nextMark <<= 1
	return larger, smaller
}

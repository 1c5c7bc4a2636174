package intersect

import (
	"cmp"
	"math"
	"math/bits"
	"slices"
	"sort"

	"grid3d/internal/budget"
	"grid3d/internal/exact"
	"grid3d/model"
)

// bundleSearch groups the parts into bundles by their projection along one axis. That axis is the vertical direction, a
// coordinate on it is a height, and a vertical line through a site is a column. Two parts can intersect only above a
// point where their projections intersect.
type bundleSearch struct {
	*search
	axis        int
	baseHeight  int64  // the minimum coordinate on axis; heights are relative to it
	projections Shapes // one part for each bundle; its sites are the columns
	bundleOf    []int32
	sizes       []int
	columnOf    []int32 // the column index of each site
	bundles     []bundle
}

// minPartsToBundle is the part count below which the choice of search does not affect the running time.
const minPartsToBundle = 2000

// chooseBundleSearch returns a bundle search if its estimated cost beats that of the cell search, and otherwise nil.
func (s *search) chooseBundleSearch() *bundleSearch {
	if len(s.Parts) < minPartsToBundle || slices.ContainsFunc(s.Parts, func(p Part) bool { return p.Verified }) ||
		s.allAxisParallel() {
		return nil
	}
	box := s.bounds()
	size := box.Size()
	for _, axis := range slices.Compact([]int{model.Z, slices.Index(size[:], slices.Max(size[:]))}) {
		b := s.newBundleSearch(box, axis, len(s.Parts)/2)
		if b != nil && b.estimateMergeCost() < 2*s.estimateCellCost(box, axis) {
			return b
		}
	}
	return nil
}

// newBundleSearch groups the parts by their projection along axis. It returns nil if there would be more than
// maxBundles bundles, if heights could overflow, or if a box does not project to a point; or if s is cancelled.
func (s *search) newBundleSearch(box model.Box, axis, maxBundles int) *bundleSearch {
	// A height above a crossing of projections is a fraction whose numerator must fit in an int64.
	bitCount := 0
	for _, extent := range box.Max.Sub(box.Min) {
		bitCount += bits.Len64(uint64(extent))
	}
	if bitCount > 61 {
		return nil
	}
	b := &bundleSearch{
		search:     s,
		axis:       axis,
		baseHeight: box.Min[axis],
		columnOf:   make([]int32, len(s.Sites)),
		bundleOf:   make([]int32, len(s.Parts)),
	}
	columns, projections := NewPointIndex(64), NewPointIndex(64)
	for site, p := range s.Sites {
		p[axis] = 0
		b.columnOf[site], _ = columns.Add(p)
		if len(columns.Points) > 2*maxBundles || budget.IsDoneAt(s.ctx, site) {
			return nil
		}
	}
	for i, p := range s.Parts {
		if budget.IsDoneAt(s.ctx, i) {
			return nil
		}
		from, to := min(b.columnOf[p.A], b.columnOf[p.B]), max(b.columnOf[p.A], b.columnOf[p.B])
		index, isNew := projections.Add(model.Point{int64(from), int64(to)})
		if isNew {
			b.projections.Parts, b.sizes = append(b.projections.Parts, Part{A: from, B: to}), append(b.sizes, 0)
		}
		if len(b.sizes) > maxBundles || p.IsBox && from != to {
			return nil
		}
		if projection := &b.projections.Parts[index]; from == to && p.A != p.B && int(projection.A) == int(from) {
			// Another part may end in the interior of a vertical part, so its projection gets a separate site.
			projection.A = int32(len(columns.Points) + len(b.projections.Sites))
			projection.B = projection.A
			b.projections.Sites = append(b.projections.Sites, columns.Points[from])
		}
		b.bundleOf[i] = index
		b.sizes[index]++
	}
	b.projections.Sites = append(columns.Points, b.projections.Sites...)
	return b
}

// estimateMergeCost returns the estimated nanoseconds per part of the bundle search, from a sample of pairs of
// projections.
func (b *bundleSearch) estimateMergeCost() float64 {
	const sampleCount = 4096
	var cost float64
	for i := range sampleCount {
		first, second := int(b.bundleOf[sampleIndex(2*i, len(b.Parts))]), sampleIndex(2*i+1, len(b.sizes))
		p, q := b.projections.Parts[first], b.projections.Parts[second]
		switch {
		case first == second || !b.projections.intersects(p, q):
		case b.projections.classifySegments(p, q) == exact.Overlap:
			cost += 400
		default:
			// mergeChains skips through the larger bundle in strides, so the smaller size determines the cost.
			cost += (150 + 6*float64(min(b.sizes[first], b.sizes[second]))) / float64(b.sizes[first])
		}
	}
	return cost / sampleCount * float64(len(b.sizes))
}

// estimateCellCost returns the estimated nanoseconds per part of the cell search, from the expected number of parts
// that span a given coordinate on axis.
func (s *search) estimateCellCost(box model.Box, axis int) float64 {
	const sampleCount = 1024
	var heightSum float64
	for i := range sampleCount {
		p := s.Parts[sampleIndex(i, len(s.Parts))]
		heightSum += math.Abs(float64(s.Sites[p.A][axis] - s.Sites[p.B][axis]))
	}
	density := (heightSum/sampleCount + 1) / float64(box.Size()[axis]) * float64(len(s.Parts))
	return 400 + 30*math.Sqrt(density)
}

// run reports all intersecting pairs. It takes O(m log m + bm) time for m parts in b bundles, plus a small cost per
// reported pair.
func (b *bundleSearch) run() {
	b.fillBundles()
	b.runParallel(len(b.bundles), 1+len(b.bundles)/256, func(results *resultBuffer, from, to int) {
		for i := from; i < to; i++ {
			b.sortBundle(results, &b.bundles[i])
		}
	})
	projections := b.newSubsearch(b.projections, func(batch []Pair) {
		chunkSize := len(batch)
		if len(b.bundles) < minParallelSize {
			chunkSize = 1 // the search of so few projections runs on one core, so parallelise each pair
		}
		b.runParallel(len(batch), chunkSize, func(results *resultBuffer, from, to int) {
			for _, pair := range batch[from:to] {
				b.intersectBundles(results, pair)
			}
		})
	})
	projections.onProgress = b.onProgress
	projections.searchCells()
}

// fillBundles appends each part to its bundle.
func (b *bundleSearch) fillBundles() {
	b.bundles = make([]bundle, len(b.sizes))
	storage := make([]bundleSegment, len(b.Parts))
	for i, size := range b.sizes {
		projection := b.projections.Parts[i]
		b.bundles[i] = bundle{segments: storage[:0:size], isVertical: projection.A == projection.B}
		storage = storage[size:]
	}
	for i, p := range b.Parts {
		from, to := b.Sites[p.A][b.axis]-b.baseHeight, b.Sites[p.B][b.axis]-b.baseHeight
		if first, second := b.columnOf[p.A], b.columnOf[p.B]; first > second || first == second && from > to {
			from, to = to, from
		}
		target := &b.bundles[b.bundleOf[i]]
		target.segments = append(target.segments, bundleSegment{from, to, int32(i), p.IsBox})
	}
}

// bundleSegment is a part in a bundle, with its heights in the bundle's two columns. If it is vertical, from ≤ to.
type bundleSegment struct {
	from, to int64
	part     int32
	isBox    bool
}

// bundle holds the parts that have the same projection.
type bundle struct {
	segments   []bundleSegment
	isVertical bool // the projection is a point
	// chains partitions segments into sequences in which both heights are non-decreasing. There is only one unless some
	// segments intersect.
	chains [][]bundleSegment
}

// sortBundle sorts a bundle into chains, and reports the intersecting pairs within it.
func (b *bundleSearch) sortBundle(results *resultBuffer, current *bundle) {
	segments := current.segments
	sortSegments(segments)
	isMonotone := true
	for i, s := range segments {
		isMonotone = isMonotone && (i == 0 || segments[i-1].to <= s.to)
		for k := i + 1; k < len(segments); k++ {
			t := segments[k]
			identical := t.from == s.from && t.to == s.to
			if !identical && (!current.isVertical || t.from > s.to) || b.isCancelled() {
				break
			}
			// Vertical segments that touch only end to end do so at a common site.
			if identical || t.from != s.to || s.isBox || t.isBox {
				b.addIfIntersecting(results, s.part, t.part)
			}
		}
	}
	if isMonotone {
		current.chains = [][]bundleSegment{segments}
		return
	}
	current.chains = partitionIntoChains(segments)
	if current.isVertical {
		return
	}
	// Each swap of an insertion sort by the second height is one crossing.
	for i := 1; i < len(segments) && !b.isCancelled(); i++ {
		for k := i; k > 0 && segments[k-1].to > segments[k].to; k-- {
			results.add(segments[k-1].part, segments[k].part)
			segments[k-1], segments[k] = segments[k], segments[k-1]
		}
	}
}

func (s *search) addIfIntersecting(results *resultBuffer, i, k int32) {
	if s.intersects(s.Parts[i], s.Parts[k]) {
		results.add(i, k)
	}
}

// partitionIntoChains partitions sorted segments into the minimum number of chains, by patience sorting.
func partitionIntoChains(segments []bundleSegment) (chains [][]bundleSegment) {
	for _, s := range segments {
		i := sort.Search(len(chains), func(i int) bool { return chains[i][len(chains[i])-1].to <= s.to })
		if i == len(chains) {
			chains = append(chains, nil)
		}
		chains[i] = append(chains[i], s)
	}
	return chains
}

func compareSegments(s, t bundleSegment) int {
	if s.from != t.from {
		return cmp.Compare(s.from, t.from)
	}
	return cmp.Compare(s.to, t.to)
}

// sortSegments sorts segments by (from, to). From 64 segments it uses a bucket sort, which saves most comparisons.
func sortSegments(segments []bundleSegment) {
	if slices.IsSortedFunc(segments, compareSegments) {
		return
	}
	if len(segments) < 64 {
		slices.SortFunc(segments, compareSegments)
		return
	}
	minHeight, maxHeight := segments[0].from, segments[0].from
	for _, s := range segments {
		minHeight, maxHeight = min(minHeight, s.from), max(maxHeight, s.from)
	}
	shift := bits.Len64(uint64(maxHeight-minHeight) / uint64(len(segments)))
	next := make([]int32, (maxHeight-minHeight)>>shift+2)
	for _, s := range segments {
		next[(s.from-minHeight)>>shift+1]++
	}
	for i := 1; i < len(next); i++ {
		next[i] += next[i-1]
	}
	for _, s := range slices.Clone(segments) {
		bucket := (s.from - minHeight) >> shift
		segments[next[bucket]] = s
		next[bucket]++
	}
	start := int32(0)
	for _, end := range next {
		if end-start > 1 {
			slices.SortFunc(segments[start:end], compareSegments)
		}
		start = end
	}
}

// heightFunction evaluates a bundle's segments on one vertical line, as numerators over a common denominator: segment s
// spans low(s) to high(s) there. The weights are non-negative, so both are non-decreasing along a chain.
type heightFunction struct {
	lowFrom, lowTo, highFrom, highTo int64
	atSites                          bool // the line is a column of the bundle, so low and high are heights of sites
}

func (h *heightFunction) low(s *bundleSegment) int64  { return h.lowFrom*s.from + h.lowTo*s.to }
func (h *heightFunction) high(s *bundleSegment) int64 { return h.highFrom*s.from + h.highTo*s.to }

// newHeightFunction returns the height function of b at the parameter numerator/denominator along its projection.
func newHeightFunction(b *bundle, numerator, denominator int64) heightFunction {
	if denominator < 0 {
		numerator, denominator = -numerator, -denominator
	}
	if b.isVertical {
		return heightFunction{lowFrom: denominator, highTo: denominator, atSites: true}
	}
	complement := denominator - numerator
	return heightFunction{complement, numerator, complement, numerator, numerator == 0 || complement == 0}
}

// intersectBundles reports the intersecting pairs between two bundles whose projections intersect.
func (b *bundleSearch) intersectBundles(results *resultBuffer, pair Pair) {
	first, second := &b.bundles[pair[0]], &b.bundles[pair[1]]
	p, q := b.projections.Parts[pair[0]], b.projections.Parts[pair[1]]
	sites := b.projections.Sites
	u, v, offset := sites[p.B].Sub(sites[p.A]), sites[q.B].Sub(sites[q.A]), sites[q.A].Sub(sites[p.A])
	x, y := (b.axis+1)%3, (b.axis+2)%3
	cross := func(s, t model.Point) int64 { return s[x]*t[y] - s[y]*t[x] }
	firstNumerator, secondNumerator, denominator := cross(offset, v), cross(offset, u), cross(u, v)
	if denominator == 0 {
		if !first.isVertical && !second.isVertical {
			b.intersectCoplanarBundles(first, second)
			return
		}
		axis := x
		if u[x]+v[x] == 0 {
			axis = y
		}
		firstNumerator, secondNumerator, denominator = offset[axis], -offset[axis], u[axis]+v[axis]
	}
	firstHeight := newHeightFunction(first, firstNumerator, denominator)
	secondHeight := newHeightFunction(second, secondNumerator, denominator)
	for _, firstChain := range first.chains {
		for _, secondChain := range second.chains {
			if len(firstChain) <= len(secondChain) {
				b.mergeChains(results, firstChain, secondChain, &firstHeight, &secondHeight)
			} else {
				b.mergeChains(results, secondChain, firstChain, &secondHeight, &firstHeight)
			}
		}
		if b.isCancelled() {
			return
		}
	}
}

// mergeChains reports the segments of the chains short and long whose heights overlap on one vertical line. It advances
// through long in decreasing strides.
func (b *bundleSearch) mergeChains(
	results *resultBuffer, short, long []bundleSegment, shortHeight, longHeight *heightFunction,
) {
	next, stride, atSites := 0, len(long)/len(short), shortHeight.atSites && longHeight.atSites
	for i := 0; i < len(short) && next < len(long); i++ {
		low, high := shortHeight.low(&short[i]), shortHeight.high(&short[i])
		for step := stride; step > 0; step /= 4 {
			for next+step <= len(long) && longHeight.high(&long[next+step-1]) < low {
				next += step
			}
		}
		for k := next; k < len(long) && longHeight.low(&long[k]) <= high && !b.isCancelled(); k++ {
			switch longLow, longHigh := longHeight.low(&long[k]), longHeight.high(&long[k]); {
			case longHigh < low:
				next = k + 1
			case atSites && (longLow == low || longHigh == high) && !short[i].isBox && !long[k].isBox:
				// They only share a site, as every edge does with its vertices, so the parts need not be loaded.
			default:
				b.addIfIntersecting(results, short[i].part, long[k].part)
			}
		}
	}
}

// intersectCoplanarBundles reports the intersecting pairs between two bundles in one plane, by a cell search.
func (b *bundleSearch) intersectCoplanarBundles(first, second *bundle) {
	var shapes Shapes
	var original []int32
	renumbered := map[int32]int32{}
	mapSite := func(site int32) int32 {
		index, ok := renumbered[site]
		if !ok {
			index = int32(len(shapes.Sites))
			renumbered[site], shapes.Sites = index, append(shapes.Sites, b.Sites[site])
		}
		return index
	}
	for _, current := range []*bundle{first, second} {
		for _, s := range current.segments {
			p := b.Parts[s.part]
			shapes.Parts = append(shapes.Parts, Part{A: mapSite(p.A), B: mapSite(p.B)})
			original = append(original, s.part)
		}
	}
	b.newSubsearch(shapes, func(batch []Pair) {
		results := resultBuffer{search: b.search}
		for _, pair := range batch {
			if i, k := original[pair[0]], original[pair[1]]; b.bundleOf[i] != b.bundleOf[k] {
				results.add(i, k)
			}
		}
		results.flush()
	}).searchCells()
}

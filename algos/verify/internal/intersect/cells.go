package intersect

import (
	"cmp"
	"runtime"
	"slices"
	"sync"

	"grid3d/internal/exact"
	"grid3d/model"
)

const (
	// leafSize is the approximate fragment count below which testing all pairs is faster than splitting the cell, if
	// nearly all pairs are skew.
	leafSize = 256
	// A cell's overhead is the factor by which successive splits have multiplied its pair count. A split that increases
	// it may enable splits that reduce it, so it is accepted up to a limit between minOverheadLimit and
	// maxOverheadLimit. Every split also multiplies it by overheadPerSplit, so that a sequence of useless splits
	// terminates.
	minOverheadLimit, maxOverheadLimit, overheadPerSplit = 2.5, 16, 1.02
	// minParallelSize is the minimum fragment count for which a cell is passed to another goroutine.
	minParallelSize = 1000
)

// cellSearch is a depth-first binary space partition that does not store its cells. Segments are clipped to the cells,
// so m long segments spread through a volume take about m^1.5 steps, and short ones m log m.
type cellSearch struct {
	*search
	normalised       []model.Point // the sites, in the coordinate system of the splits; see normaliseSites
	hasVerifiedParts bool
	layerAxis        int // the normal of the layers being searched, or noAxis
	idleWorkers      chan *worker
	running          sync.WaitGroup
}

// cell is a region of space and the fragments in it.
type cell struct {
	region    model.Box
	fragments []fragment
	// The first exemptCount fragments need no tests against each other: they are verified, or all share one site.
	exemptCount            int
	overhead, workFraction float64
	nextMark               uint32 // the mark bit for the next splitPlane, or 0 if all 32 are in use
}

// countPairs returns the number of pair tests among exempt + others fragments, excluding pairs of exempt ones.
func countPairs(exempt, others float64) float64 { return others * (exempt + others/2) }

func (c *cell) pairCount() float64 {
	return countPairs(float64(c.exemptCount), float64(len(c.fragments)-c.exemptCount))
}

// worker holds one goroutine's buffers.
type worker struct {
	*cellSearch
	results     resultBuffer
	freeBuffers [][]fragment
	lines       []exact.Line
	// pairCost is the moving average of the cost of a pair test, as a multiple of the cost of a skew pair. It affects
	// only speed.
	pairCost  float64
	extraCost int // the additional cost of the current cell, in the unit of pairCost
}

func (s *search) searchCells() {
	parts := s.attachPoints()
	if s.findRayOverlaps(); s.isCancelled() {
		return
	}
	cells := &cellSearch{search: s, layerAxis: noAxis, idleWorkers: make(chan *worker, runtime.GOMAXPROCS(0))}
	allAxisParallel, hasBox := s.allAxisParallel(), false
	for _, p := range s.Parts {
		hasBox, cells.hasVerifiedParts = hasBox || p.IsBox, cells.hasVerifiedParts || p.Verified
	}
	cells.normalised = normaliseSites(s.Sites, !allAxisParallel && !hasBox && len(s.Parts) > s.leafSize)
	for range cap(cells.idleWorkers) {
		cells.idleWorkers <- &worker{cellSearch: cells, results: resultBuffer{search: s}, pairCost: 1}
	}
	if allAxisParallel {
		for axis := 0; axis < 3 && !s.isCancelled(); axis++ {
			cells.searchLayers(parts, axis)
		}
		return
	}
	fragments := make([]fragment, len(parts))
	for i, part := range parts {
		fragments[i] = cells.newFragment(part)
	}
	cells.runAndWait(func(w *worker) { w.searchCell(cells.newRootCell(fragments, 1)) })
}

func (s *cellSearch) newFragment(part int32) fragment {
	p := s.Parts[part]
	return fragment{model.BoxOf(s.normalised[p.A], s.normalised[p.B]), p, part, 0}
}

// newRootCell returns the cell that covers all space and accounts for fraction of the total work.
func (s *cellSearch) newRootCell(fragments []fragment, fraction float64) cell {
	const maxExtent = 1 << 62
	return cell{
		region:       model.Box{Max: model.Point{maxExtent, maxExtent, maxExtent}},
		fragments:    fragments,
		exemptCount:  s.partitionExempt(fragments),
		overhead:     1,
		workFraction: fraction,
		nextMark:     1,
	}
}

// runAndWait calls work with an idle worker, and waits for the goroutines that it starts.
func (s *cellSearch) runAndWait(work func(*worker)) {
	w := <-s.idleWorkers
	work(w)
	w.release()
	s.running.Wait()
}

func (w *worker) release() {
	w.results.flush()
	w.idleWorkers <- w
}

// searchCell reports the intersecting pairs in c, and may overwrite c.fragments. It recurses on the smaller child only,
// and loops on the larger.
func (w *worker) searchCell(c cell) {
	for !w.isCancelled() {
		pairCost := w.estimatePairCost(&c)
		if 2*c.pairCount()*pairCost <= float64(w.leafSize*len(c.fragments)) {
			w.testAllPairs(&c)
			return
		}
		split, ok := chooseAxisSplit(&c)
		overheadLimit := min(max(minOverheadLimit, float64(len(c.fragments))/128), maxOverheadLimit)
		noUsefulSplit := !ok || c.overhead*max(split.growth, 0.5) > overheadLimit
		var child cell
		if (noUsefulSplit || split.growth > 0.9) && c.overhead < 2*maxOverheadLimit {
			if plane, smallerSide, hasPlane := w.chooseSplitPlane(&c, pairCost >= coplanarPairCost); hasPlane {
				c, child = w.splitAtPlane(c, plane, smallerSide, w.acquireBuffer())
				w.dispatchCell(child)
				continue
			}
		}
		if noUsefulSplit {
			w.testAllPairs(&c)
			return
		}
		c, child = w.splitAtAxis(c, split, w.acquireBuffer())
		w.dispatchCell(child)
	}
}

// coplanarPairCost is the pairCost of a cell in which most pairs pass both filters, and so need the exact test.
const coplanarPairCost = 12

// estimatePairCost returns coplanarPairCost if half of a sample of the pairs of c need the exact test, and otherwise
// w.pairCost. A moving average alone misses a cell of long coplanar segments among cheap cells.
func (w *worker) estimatePairCost(c *cell) float64 {
	const sampleCount = 4
	count, exactCount := len(c.fragments), 0
	if w.layerAxis != noAxis || count*coplanarPairCost <= w.leafSize || c.exemptCount == count {
		return w.pairCost
	}
	for i := range sampleCount {
		p := &c.fragments[c.exemptCount+sampleIndex(2*i+count, count-c.exemptCount)]
		q := &c.fragments[sampleIndex(2*i+1+count, count)]
		if p.marks&q.marks == 0 && !p.sharesSite(q.Part) && exact.BoxesOverlap(&p.box, &q.box) {
			if first, second := w.supportingLine(p.Part), w.supportingLine(q.Part); first.MayBeCoplanar(&second) {
				exactCount++
			}
		}
	}
	if 2*exactCount >= sampleCount {
		return coplanarPairCost
	}
	return w.pairCost
}

func (w *worker) acquireBuffer() (buffer []fragment) {
	if last := len(w.freeBuffers) - 1; last >= 0 {
		buffer, w.freeBuffers = w.freeBuffers[last][:0], w.freeBuffers[:last]
	}
	return buffer
}

// dispatchCell searches c, on another goroutine if c is large and a worker is idle. c.fragments must come from
// acquireBuffer.
func (w *worker) dispatchCell(c cell) {
	if len(c.fragments) >= minParallelSize {
		select {
		case other := <-w.idleWorkers:
			w.running.Go(func() {
				other.searchCell(c)
				other.release()
			})
			return
		default:
		}
	}
	w.searchCell(c)
	w.freeBuffers = append(w.freeBuffers, c.fragments)
}

// newChildCells returns two children of c with the given fragments. They inherit its region and overhead, and divide
// its workFraction in proportion to their pair counts.
func (s *cellSearch) newChildCells(c *cell, firstFragments, secondFragments []fragment) (first, second cell) {
	first, second = *c, *c
	first.fragments, first.exemptCount = firstFragments, s.partitionExempt(firstFragments)
	second.fragments, second.exemptCount = secondFragments, s.partitionExempt(secondFragments)
	pairCount := first.pairCount() + second.pairCount()
	first.overhead = max(1, c.overhead*overheadPerSplit*pairCount/c.pairCount())
	second.overhead = first.overhead
	first.workFraction = c.workFraction * (first.pairCount() + 1) / (pairCount + 2)
	second.workFraction = c.workFraction - first.workFraction
	return first, second
}

// partitionExempt moves to the front the fragments that need no tests against each other, and returns their count.
func (s *cellSearch) partitionExempt(fragments []fragment) (exemptCount int) {
	commonSite := int32(noIndex)
	if !s.hasVerifiedParts {
		commonSite = findCommonSite(fragments)
		if commonSite == noIndex {
			return 0
		}
	}
	for i := range fragments {
		if p := &fragments[i]; p.Verified || p.A == commonSite || p.B == commonSite {
			if i != exemptCount {
				fragments[exemptCount], fragments[i] = *p, fragments[exemptCount]
			}
			exemptCount++
		}
	}
	return exemptCount
}

// findCommonSite returns a site shared by more than a third of a sample of fragments, or noIndex if it finds none.
func findCommonSite(fragments []fragment) int32 {
	const sampleCount = 12
	if len(fragments) < 2 {
		return noIndex
	}
	var samples [sampleCount]Part
	for i := range samples {
		samples[i] = fragments[sampleIndex(i, len(fragments))].Part
	}
	commonSite, maxCount := int32(noIndex), sampleCount/3
	for _, p := range samples[:sampleCount/3] {
		for _, site := range [2]int32{p.A, p.B} {
			count := 0
			for _, q := range samples {
				if q.A == site || q.B == site {
					count++
				}
			}
			if count > maxCount {
				commonSite, maxCount = site, count
			}
		}
	}
	return commonSite
}

// supportingLine returns a line that contains p. If there is none it returns the zero Line, which passes every
// coplanarity filter.
func (s Shapes) supportingLine(p Part) exact.Line {
	if p.IsBox && !s.isAxisParallel(p) {
		return exact.Line{}
	}
	if p.A == p.B {
		// Any line through a point is valid, and one with a pseudo-random direction is coplanar with few others.
		secondPoint := s.Sites[p.A].Add(model.Point{int64(mixBits(uint64(p.A)) >> 8), 0x4f6cdd1d3, 0x61c8864681})
		return exact.LineThrough(&s.Sites[p.A], &secondPoint)
	}
	return exact.LineThrough(&s.Sites[p.A], &s.Sites[p.B])
}

// testAllPairs tests every pair of c.fragments, except pairs of exempt ones.
func (w *worker) testAllPairs(c *cell) {
	defer w.results.addProgress(c.workFraction)
	region, fragments := &c.region, c.fragments
	if c.exemptCount == len(fragments) {
		return
	}
	w.lines, w.extraCost = w.lines[:0], 0
	for i := range fragments {
		w.lines = append(w.lines, w.supportingLine(fragments[i].Part))
	}
	for i := c.exemptCount; i < len(fragments) && (i < 256 || !w.isCancelled()); i++ {
		p, earlier := &fragments[i], w.lines[:i]
		if w.layerAxis != noAxis || w.lines[i] == (exact.Line{}) {
			for k := range i {
				if q := &fragments[k]; exact.BoxesOverlap(&p.box, &q.box) {
					w.testPair(region, p, q)
				}
			}
			w.extraCost += i
			continue
		}
		for k := w.lines[i].NextCoplanar(earlier, 0); k < i; k = w.lines[i].NextCoplanar(earlier, k+1) {
			w.extraCost += 5
			if q := &fragments[k]; exact.BoxesOverlap(&p.box, &q.box) {
				w.testPair(region, p, q)
			}
		}
	}
	w.pairCost += (min(1+float64(w.extraCost)/c.pairCount(), 8) - w.pairCost) / 4
}

// testPair reports p and q if they intersect and region owns the intersection. findRayOverlaps handles pairs with a
// common site.
func (w *worker) testPair(region *model.Box, p, q *fragment) {
	w.extraCost += 20
	if p.marks&q.marks == 0 && !p.sharesSite(q.Part) && w.intersects(p.Part, q.Part) &&
		!w.sharesEarlierLayer(p.Part, q.Part) && w.ownsIntersection(region, p, q) {
		w.results.add(p.index, q.index)
	}
}

// noAxis is the layerAxis of a search that is not restricted to layers.
const noAxis = -1

func (s Shapes) isConstantOnAxis(p Part, axis int) bool {
	return s.Sites[p.A][axis] == s.Sites[p.B][axis]
}

// isAxisParallel reports whether p is a point or a segment parallel to an axis.
func (s Shapes) isAxisParallel(p Part) bool {
	x, y, z := s.isConstantOnAxis(p, model.X), s.isConstantOnAxis(p, model.Y), s.isConstantOnAxis(p, model.Z)
	return x && (y || z) || y && z
}

func (s Shapes) allAxisParallel() bool {
	return !slices.ContainsFunc(s.Parts, func(p Part) bool { return !s.isAxisParallel(p) })
}

// searchLayers searches each plane perpendicular to axis separately. All parts must be axis-parallel: any two are then
// constant on a common axis, and can intersect only if they lie in the same plane perpendicular to it.
func (s *cellSearch) searchLayers(parts []int32, axis int) {
	type layerEntry struct {
		level int64
		part  int32
	}
	entries := make([]layerEntry, 0, len(parts))
	for _, part := range parts {
		if p := s.Parts[part]; s.isConstantOnAxis(p, axis) {
			entries = append(entries, layerEntry{s.Sites[p.A][axis], part})
		}
	}
	slices.SortFunc(entries, func(a, b layerEntry) int { return cmp.Compare(a.level, b.level) })
	s.layerAxis = axis
	s.runAndWait(func(w *worker) {
		for from, to := 0, 0; from < len(entries) && !s.isCancelled(); from = to {
			fragments := w.acquireBuffer()
			for ; to < len(entries) && entries[to].level == entries[from].level; to++ {
				fragments = append(fragments, s.newFragment(entries[to].part))
			}
			w.dispatchCell(s.newRootCell(fragments, float64(len(fragments))/float64(3*len(entries))))
		}
	})
}

// sharesEarlierLayer reports whether the intersecting parts p and q were already reported by searchLayers for an axis
// below layerAxis.
func (s *cellSearch) sharesEarlierLayer(p, q Part) bool {
	for axis := range s.layerAxis {
		if s.isConstantOnAxis(p, axis) && s.isConstantOnAxis(q, axis) {
			return true
		}
	}
	return false
}

package minvolume

import (
	"math/bits"
	"slices"

	"grid3d/algos/internal/spatial"
	"grid3d/internal/budget"
)

// spatialHashIndex is the conflictIndex for short edges in a large box. It stores each item in the buckets of the unit
// cubes that it passes through, so the cost of an operation is independent of the size of the graph.
//
// Most crossings of short edges are at 1/2, 1/3 or 2/3 of both. The index therefore also stores the total weight at
// each such point, which gives most of the conflict weight of a segment in three look-ups.
type spatialHashIndex struct {
	conflictCounter
	box  box
	grid spatial.Grid
	// Hash tables whose lengths are powers of two. In a sparse box their indices wrap around.
	buckets                 [][]bucketEntry
	halfPoints, thirdPoints []pointSummary

	cellBuffer, conflictBuffer []int
}

// bucketEntry is an item with its start point and direction, which suffice for a coplanarity test.
type bucketEntry struct {
	x, y, z, dx, dy, dz int16
	item                int32
}

// pointSummary holds the sum of the weights of the items at a point, and the xor of their endpoint indices. Both may
// overflow, because they only guide the search.
type pointSummary struct{ weight, checksum uint16 }

// subgridIndex is the index of a cell's coordinates in the grids of 2 and of 3 times the resolution of the box. The
// indices of the points at 1/2, 1/3 and 2/3 of a segment are sums of those of its endpoints.
type subgridIndex struct{ half, third int }

func newSpatialHashIndex(b box, itemCount int, meter *budget.Budget) *spatialHashIndex {
	tableSize := func(perCell int) int { return 1 << bits.Len(uint(perCell*min(b.volume(), 2*itemCount))) }
	return &spatialHashIndex{
		conflictCounter: newConflictCounter(itemCount, meter),
		box:             b,
		grid:            spatial.Grid{Stride: [3]int{1, b.x, b.x * b.y}},
		buckets:         make([][]bucketEntry, tableSize(1)),
		halfPoints:      make([]pointSummary, tableSize(8)),
		thirdPoints:     make([]pointSummary, tableSize(27)),
	}
}

func (ix *spatialHashIndex) subgridIndexOf(c vec) subgridIndex {
	row, layer := c.y*ix.box.x, c.z*ix.box.x*ix.box.y
	return subgridIndex{c.x + 2*row + 4*layer, c.x + 3*row + 9*layer}
}

func (ix *spatialHashIndex) summariesOf(p, q subgridIndex) (half, third, twoThirds *pointSummary) {
	sum, mask := p.third+q.third, len(ix.thirdPoints)-1
	half = &ix.halfPoints[(p.half+q.half)&(len(ix.halfPoints)-1)]
	return half, &ix.thirdPoints[(sum+p.third)&mask], &ix.thirdPoints[(sum+q.third)&mask]
}

// estimateConflictWeight estimates the conflict weight of the segment from p to q, and rarely overestimates. It returns
// 0 if an item has exactly these endpoints.
func (ix *spatialHashIndex) estimateConflictWeight(p, q subgridIndex) int {
	half, third, twoThirds := ix.summariesOf(p, q)
	if half.checksum == uint16(p.third^q.third) {
		return 0
	}
	return int(half.weight + third.weight + twoThirds.weight)
}

// updateSummaries adds delta to the weights at the three summary points of s. toggleChecksum is set if s is being
// inserted or removed.
func (ix *spatialHashIndex) updateSummaries(s *segment, delta int, toggleChecksum bool) {
	p, q := ix.subgridIndexOf(s.from), ix.subgridIndexOf(s.to)
	half, third, twoThirds := ix.summariesOf(p, q)
	half.weight += uint16(delta)
	third.weight += uint16(delta)
	twoThirds.weight += uint16(delta)
	if toggleChecksum {
		half.checksum ^= uint16(p.third ^ q.third)
	}
}

func (ix *spatialHashIndex) insert(item, p, q, weight int) {
	s := &ix.segments[item]
	*s, ix.weights[item] = newSegment(ix.box.cell(p), ix.box.cell(q)), weight
	ix.updateConflictCounts(item, 1)
	entry := bucketEntry{
		int16(s.from.x), int16(s.from.y), int16(s.from.z),
		int16(s.direction.x), int16(s.direction.y), int16(s.direction.z),
		int32(item),
	}
	for _, cellIndex := range ix.cellBuffer {
		bucket := ix.bucket(cellIndex)
		*bucket = append(*bucket, entry)
	}
	ix.updateSummaries(s, weight, true)
}

func (ix *spatialHashIndex) remove(item int) {
	s := &ix.segments[item]
	if ix.conflictCounts[item] > 0 {
		ix.updateConflictCounts(item, -1)
	} else {
		ix.traverse(s)
	}
	for _, cellIndex := range ix.cellBuffer {
		bucket := ix.bucket(cellIndex)
		i := slices.IndexFunc(*bucket, func(entry bucketEntry) bool { return int(entry.item) == item })
		lastIndex := len(*bucket) - 1
		(*bucket)[i], *bucket = (*bucket)[lastIndex], (*bucket)[:lastIndex]
	}
	ix.updateSummaries(s, -ix.weights[item], true)
}

func (ix *spatialHashIndex) setWeight(item, weight int) {
	ix.updateSummaries(&ix.segments[item], weight-ix.weights[item], false)
	ix.weights[item] = weight
}

func (ix *spatialHashIndex) bucket(cellIndex int) *[]bucketEntry {
	return &ix.buckets[cellIndex&(len(ix.buckets)-1)]
}

// traverse lists the unit cubes that s passes through in ix.cellBuffer.
func (ix *spatialHashIndex) traverse(s *segment) {
	ix.cellBuffer = ix.grid.AppendSegmentCells(ix.cellBuffer[:0], s.from.point(), s.to.point())
	ix.budget.Spend(80 + 20*len(ix.cellBuffer))
}

func (ix *spatialHashIndex) updateConflictCounts(item, delta int) {
	for _, other := range ix.findConflicts(&ix.segments[item]) {
		ix.addConflicts(item, delta)
		ix.addConflicts(other, delta)
	}
}

// findConflicts returns the items that conflict with s, and leaves the unit cubes of s in ix.cellBuffer.
func (ix *spatialHashIndex) findConflicts(s *segment) []int {
	ix.traverse(s)
	ix.conflictBuffer = ix.conflictBuffer[:0]
	for _, cellIndex := range ix.cellBuffer {
		bucket := *ix.bucket(cellIndex)
		for i := range bucket {
			entry := &bucket[i]
			normal := s.direction.cross(vec{int(entry.dx), int(entry.dy), int(entry.dz)})
			if normal.dot(vec{int(entry.x), int(entry.y), int(entry.z)}.sub(s.from)) == 0 &&
				s.conflictsWith(&ix.segments[entry.item]) && !slices.Contains(ix.conflictBuffer, int(entry.item)) {
				ix.conflictBuffer = append(ix.conflictBuffer, int(entry.item))
			}
		}
		ix.budget.Spend(12 * len(bucket))
	}
	return ix.conflictBuffer
}

func (ix *spatialHashIndex) conflictWeight(p, q int) int {
	return ix.segmentConflictWeight(ix.box.cell(p), ix.box.cell(q))
}

func (ix *spatialHashIndex) segmentConflictWeight(p, q vec) (weight int) {
	s := newSegment(p, q)
	for _, item := range ix.findConflicts(&s) {
		weight += ix.weights[item]
	}
	return weight
}

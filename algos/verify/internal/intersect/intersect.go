// Package intersect finds the intersecting pairs among many segments and boxes, exactly and in parallel.
//
// There are two searches. If the segments run between a few parallel lines, the bundle search sorts them into bundles
// and merges pairs of bundles. Otherwise the cell search partitions space until each cell holds few segments; if all
// segments are axis-parallel, it partitions each occupied plane instead. Both report a pair exactly once without
// storing it, so memory does not grow with the number of pairs.
package intersect

import (
	"context"
	"math/bits"

	"grid3d/internal/budget"
	"grid3d/internal/exact"
	"grid3d/model"
)

// Part is the segment between the sites with indices A and B, or a point if A == B.
type Part struct {
	A, B int32
	// IsBox makes the part the box with minimum corner A and maximum corner B. No other part may use those two sites.
	IsBox bool
	// Verified parts are not tested against each other.
	Verified bool
}

// Shapes is the input of a search. Sites are distinct points, except for the corners of boxes.
type Shapes struct {
	Sites []model.Point
	Parts []Part
}

// Pair holds two indices of parts, the lower first.
type Pair [2]int32

// Find passes to onPairs, in batches and in unspecified order, each pair of parts that share a point other than a
// common site. The fractions passed to onProgress sum to about 1. Both callbacks are called concurrently, and onPairs
// must not retain its batch.
func Find(ctx context.Context, shapes Shapes, onPairs func([]Pair), onProgress func(fraction float64)) error {
	s := &search{ctx: ctx, Shapes: shapes, onPairs: onPairs, onProgress: onProgress, leafSize: leafSize}
	if b := s.chooseBundleSearch(); b != nil {
		b.run()
	} else if !s.isCancelled() {
		s.searchCells()
	}
	return budget.Poll(ctx)
}

// search is the state of one call of Find. Its goroutines stop early when ctx is done, and Find then returns the error.
type search struct {
	Shapes
	ctx            context.Context
	onPairs        func([]Pair)
	onProgress     func(fraction float64)
	leafSize       int
	attachedPoints []attachedPoint // indexed by site; nil if points are searched like any other part
}

// newSubsearch returns a search of shapes that has the context of s and reports no progress.
func (s *search) newSubsearch(shapes Shapes, onPairs func([]Pair)) *search {
	return &search{ctx: s.ctx, Shapes: shapes, onPairs: onPairs, onProgress: func(float64) {}, leafSize: s.leafSize}
}

func (s *search) isCancelled() bool { return budget.Poll(s.ctx) != nil }

func (s Shapes) bounds() model.Box {
	if len(s.Sites) == 0 {
		return model.Box{}
	}
	return model.BoxOf(s.Sites[0], s.Sites...)
}

func (s Shapes) box(p Part) model.Box { return model.BoxOf(s.Sites[p.A], s.Sites[p.B]) }

func (p Part) sharesSite(q Part) bool { return p.A == q.A || p.A == q.B || p.B == q.A || p.B == q.B }

// intersects reports whether p and q share a point other than a common site. Both searches must agree with it.
func (s Shapes) intersects(p, q Part) bool {
	switch {
	case p.IsBox && q.IsBox:
		return exact.BoxesIntersect(s.box(p), s.box(q))
	case p.IsBox:
		return exact.ClassifySegmentBox(s.Sites[q.A], s.Sites[q.B], s.box(p)) != exact.Disjoint
	case q.IsBox:
		return exact.ClassifySegmentBox(s.Sites[p.A], s.Sites[p.B], s.box(q)) != exact.Disjoint
	}
	contact := s.classifySegments(p, q)
	return contact == exact.Overlap || contact == exact.Touch && !p.sharesSite(q)
}

func (s Shapes) classifySegments(p, q Part) exact.Contact {
	return exact.ClassifySegments(s.Sites[p.A], s.Sites[p.B], s.Sites[q.A], s.Sites[q.B])
}

// resultBuffer buffers one goroutine's pairs and progress.
type resultBuffer struct {
	*search
	batch    []Pair
	progress float64
}

const batchSize = 512

// add reports that parts i and k intersect.
func (r *resultBuffer) add(i, k int32) {
	r.appendPair(i, k)
	if r.attachedPoints != nil {
		r.addAttachedPoints(i, k)
		r.addAttachedPoints(k, i)
	}
}

func (r *resultBuffer) appendPair(i, k int32) {
	if r.Parts[i].Verified && r.Parts[k].Verified {
		return
	}
	r.batch = append(r.batch, Pair{min(i, k), max(i, k)})
	if len(r.batch) == batchSize {
		r.flush()
	}
}

func (r *resultBuffer) addProgress(fraction float64) {
	r.progress += fraction
	if r.progress > 0.002 {
		r.flush()
	}
}

func (r *resultBuffer) flush() {
	if len(r.batch) > 0 {
		r.onPairs(r.batch)
	}
	if r.progress > 0 {
		r.onProgress(r.progress)
	}
	r.batch, r.progress = r.batch[:0], 0
}

// PointIndex numbers distinct points in insertion order. It is an open-addressing hash table, because a map with such
// keys would dominate the running time of a large search.
type PointIndex struct {
	Points []model.Point
	// A slot is 0 if empty. Otherwise the bits of mask hold an index into Points plus one, and the remaining high bits
	// hold those of the point's hash. The load factor is at most 1/2.
	slots        []uint32
	prefetchSink uint32 // keeps the reads of Prefetch from being optimised away
}

// NewPointIndex returns an empty index preallocated for capacity points. It grows as needed.
func NewPointIndex(capacity int) *PointIndex {
	return &PointIndex{Points: make([]model.Point, 0, capacity), slots: make([]uint32, 4<<bits.Len(uint(capacity/2)))}
}

// PrefetchCount is the number of points that Prefetch takes.
const PrefetchCount = 64

// Prefetch loads the slots of points into the CPU cache. Its cache misses overlap, whereas those of Add are serial.
func (x *PointIndex) Prefetch(points *[PrefetchCount]model.Point) {
	var indices [PrefetchCount]uint32
	for i := range points {
		indices[i] = hashPoint(points[i]) & x.mask()
	}
	sink, slots := x.prefetchSink, x.slots
	for _, index := range &indices {
		sink |= slots[index]
	}
	x.prefetchSink = sink
}

// Add returns the index of p, and whether p was inserted by this call.
func (x *PointIndex) Add(p model.Point) (index int32, isNew bool) {
	slot, tag := x.findSlot(p)
	if *slot != 0 {
		return int32(*slot^tag) - 1, false
	}
	x.Points = append(x.Points, p)
	*slot = tag | uint32(len(x.Points))
	if 2*len(x.Points) > len(x.slots) {
		x.slots = make([]uint32, 2*len(x.slots))
		for i, q := range x.Points {
			slot, tag := x.findSlot(q)
			*slot = tag | uint32(i+1)
		}
	}
	return int32(len(x.Points) - 1), true
}

func (x *PointIndex) mask() uint32 { return uint32(len(x.slots) - 1) }

func (x *PointIndex) findSlot(p model.Point) (slot *uint32, tag uint32) {
	position, mask := hashPoint(p), x.mask()
	for tag = position &^ mask; ; position++ {
		slot = &x.slots[position&mask]
		if *slot == 0 || *slot&^mask == tag && x.Points[*slot&mask-1] == p {
			return slot, tag
		}
	}
}

func hashPoint(p model.Point) uint32 {
	return uint32(mixBits(mixBits(mixBits(uint64(p[0]))+uint64(p[1])) + uint64(p[2])))
}

// mixBits is a 64-bit hash function. The searches also use it as a deterministic source of random numbers.
func mixBits(word uint64) uint64 {
	high, low := bits.Mul64(word^0x2d358dccaa6c78a5, 0x9e3779b97f4a7c15)
	return high ^ low
}

// sampleIndex returns the i-th element of a fixed pseudo-random sequence of indices in [0, count).
func sampleIndex(i, count int) int {
	index, _ := bits.Mul64(mixBits(mixBits(uint64(i))), uint64(count))
	return int(index)
}

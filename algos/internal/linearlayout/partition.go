package linearlayout

import (
	"math"
	"math/bits"
	"slices"
)

// Partition divides the spans of a layout into non-empty parts.
type Partition struct {
	PartOf []int // by span index
	Sizes  []int // the number of spans in each part
}

// Count returns the number of parts.
func (p Partition) Count() int { return len(p.Sizes) }

// MaxPartSize returns the size of the largest part, or 0 if there is none.
func (p Partition) MaxPartSize() int {
	if p.Count() == 0 {
		return 0
	}
	return slices.Max(p.Sizes)
}

// NewPartition numbers the distinct keys in increasing order, and assigns span i to the part of keys[i]. It overwrites
// and retains keys, and takes time linear in its length and its maximum.
func NewPartition(keys []int) Partition {
	p := Partition{PartOf: keys}
	if len(keys) == 0 {
		return p
	}
	part := make([]int, slices.Max(keys)+1)
	for _, key := range keys {
		part[key]++
	}
	for key, size := range part {
		if size > 0 {
			part[key], p.Sizes = p.Count(), append(p.Sizes, size)
		}
	}
	for i, key := range keys {
		keys[i] = part[key]
	}
	return p
}

// AssignQueues partitions the spans so that none nests another in its part. The part count is the minimum for this
// order: Heath and Rosenberg, "Laying out graphs using queues", 1992. It takes O(m log n) time.
func (l Layout) AssignQueues() Partition {
	return l.partitionFirstFit(func(s Span) int { return s.Right })
}

// AssignLanes partitions the spans so that two in one part share at most an endpoint. The part count is the cutwidth of
// the order. It takes O(m log m) time.
func (l Layout) AssignLanes() Partition {
	return l.partitionFirstFit(func(s Span) int { return s.Left })
}

// AssignStrictLanes is like AssignLanes, but the spans of one part do not share an endpoint.
func (l Layout) AssignStrictLanes() Partition {
	return l.partitionFirstFit(func(s Span) int { return s.Left - 1 })
}

// partitionFirstFit assigns each span s to the first part whose latest span has Right ≤ limit(s).
func (l Layout) partitionFirstFit(limit func(Span) int) Partition {
	partOf := make([]int, len(l.Spans))
	bins := newFirstFit()
	for i, s := range l.Spans {
		partOf[i] = bins.findBin(-limit(s))
		bins.setCapacity(partOf[i], -s.Right)
	}
	return NewPartition(partOf)
}

// firstFit finds the first bin with sufficient capacity in an unbounded sequence of bins. It is a segment tree of
// maxima in heap order, whose last leaf is always an unused bin.
type firstFit struct{ maxCapacity []int }

func newFirstFit() *firstFit { return &firstFit{[]int{math.MaxInt, math.MaxInt}} }

func (f *firstFit) capacity(bin int) int { return f.maxCapacity[len(f.maxCapacity)/2+bin] }

func (f *firstFit) findBin(required int) int {
	leafCount, node := len(f.maxCapacity)/2, 1
	for node < leafCount {
		node *= 2
		if f.maxCapacity[node] < required {
			node++
		}
	}
	return node - leafCount
}

func (f *firstFit) setCapacity(bin, capacity int) {
	if leafCount := len(f.maxCapacity) / 2; bin == leafCount-1 {
		grown := slices.Repeat([]int{math.MaxInt}, 4*leafCount)
		for level := range bits.Len(uint(leafCount)) {
			copy(grown[2<<level:], f.maxCapacity[1<<level:2<<level])
		}
		f.maxCapacity = grown
	}
	node := len(f.maxCapacity)/2 + bin
	for f.maxCapacity[node] = capacity; node > 1; node /= 2 {
		f.maxCapacity[node/2] = max(f.maxCapacity[node], f.maxCapacity[node^1])
	}
}

package clearance

import (
	"context"
	"math"
	"math/bits"
	"slices"

	"gonum.org/v1/gonum/spatial/r3"

	"grid3d/algos/internal/stress"
	"grid3d/internal/budget"
)

// spatialHash hashes the elements by the cubic cells that they pass through. It is rebuilt only periodically, so an
// element that has just moved close is found later. A tree such as gonum's kdtree holds points, not long segments.
type spatialHash struct {
	cellSize    float64
	shift       int
	bucketStart []int32 // the elements of bucket b are members[bucketStart[b]:bucketStart[b+1]]
	members     []int32
	boxes       []r3.Box
}

// The cell size starts at the mean edge length, and is halved while the average element shares its cell with more than
// maxMeanCellOccupancy others.
const (
	maxMeanCellOccupancy = 64
	maxCellsPerEdge      = 8
)

// build rebuilds h for the given positions, and returns the number of steps spent. If ctx ends, h is unusable.
func (h *spatialHash) build(
	ctx context.Context, elements []element, positions []r3.Vec, edgeLength float64,
) (steps int) {
	if h.cellSize == 0 {
		h.cellSize = edgeLength
	}
	for {
		bucketCount := max(64, 1<<bits.Len(uint(float64(2*len(elements))*edgeLength/h.cellSize)))
		h.shift = 64 - bits.TrailingZeros(uint(bucketCount))
		h.bucketStart = append(h.bucketStart[:0], make([]int32, bucketCount+1)...)
		for _, p := range elements {
			if budget.Poll(ctx) != nil {
				return 0
			}
			h.forEachBucket(positions[p[0]], positions[p[1]], 0, func(bucket int) { h.bucketStart[bucket]++ })
		}
		total, pairs := 0, 0
		for bucket, count := range h.bucketStart {
			total, pairs = total+int(count), pairs+int(count)*int(count)
			h.bucketStart[bucket] = int32(total)
		}
		if pairs <= maxMeanCellOccupancy*total || h.cellSize/2 < edgeLength/maxCellsPerEdge {
			h.members = slices.Grow(h.members[:0], total)[:total]
			break
		}
		h.cellSize /= 2
	}
	h.boxes = slices.Grow(h.boxes[:0], len(elements))
	for i, p := range elements {
		if budget.Poll(ctx) != nil {
			return 0
		}
		h.boxes = append(h.boxes, paddedBox(positions[p[0]], positions[p[1]], 0))
		h.forEachBucket(positions[p[0]], positions[p[1]], 0, func(bucket int) {
			h.bucketStart[bucket]--
			h.members[h.bucketStart[bucket]] = int32(i)
		})
	}
	return len(h.members)
}

func paddedBox(a, b r3.Vec, margin float64) r3.Box {
	if a.X > b.X {
		a.X, b.X = b.X, a.X
	}
	if a.Y > b.Y {
		a.Y, b.Y = b.Y, a.Y
	}
	if a.Z > b.Z {
		a.Z, b.Z = b.Z, a.Z
	}
	padding := r3.Vec{X: margin, Y: margin, Z: margin}
	return r3.Box{Min: r3.Sub(a, padding), Max: r3.Add(b, padding)}
}

// forEachBucket calls visit for the bucket of each cell within margin of the segment ab, possibly more than once.
func (h *spatialHash) forEachBucket(a, b r3.Vec, margin float64, visit func(bucket int)) {
	pieceCount := 1 + int(stress.Distance(a, b)/(1.5*h.cellSize+2*margin))
	step, scale := r3.Scale(1/float64(pieceCount), r3.Sub(b, a)), 1/h.cellSize
	cell := func(c float64) int64 { return int64(math.Floor(c * scale)) }
	for range pieceCount {
		next := r3.Add(a, step)
		box := paddedBox(a, next, margin)
		for i, lastI := cell(box.Min.X), cell(box.Max.X); i <= lastI; i++ {
			for j, lastJ := cell(box.Min.Y), cell(box.Max.Y); j <= lastJ; j++ {
				for k, lastK := cell(box.Min.Z), cell(box.Max.Z); k <= lastK; k++ {
					// The cells of a block of 4 × 4 × 4 have consecutive buckets, which keeps memory access local.
					block := int(uint64(i>>2<<42+j>>2<<21+k>>2) * 0x9e3779b97f4a7c15 >> h.shift)
					visit(block ^ int(i&3<<4|j&3<<2|k&3))
				}
			}
		}
		a = next
	}
}

// hashQuery holds the buffers for one goroutine's queries of a spatialHash.
type hashQuery struct {
	*spatialHash
	queryID     int32
	lastQueryID []int32 // by element, the last query that visited it
	results     []int32
}

// findNear returns, without duplicates, the elements from index first on that may be within margin of the segment ab.
func (q *hashQuery) findNear(a, b r3.Vec, margin float64, first int32) (candidates []int32, steps int) {
	q.queryID++
	q.results = q.results[:0]
	box := paddedBox(a, b, margin)
	q.forEachBucket(a, b, margin, func(bucket int) {
		members := q.members[q.bucketStart[bucket]:q.bucketStart[bucket+1]]
		steps += 1 + len(members)/4
		for _, i := range members {
			if i < first { // members are in decreasing order
				break
			}
			if q.lastQueryID[i] == q.queryID {
				continue
			}
			q.lastQueryID[i] = q.queryID
			o := &q.boxes[i]
			if o.Min.X <= box.Max.X && o.Max.X >= box.Min.X && o.Min.Z <= box.Max.Z && o.Max.Z >= box.Min.Z &&
				o.Min.Y <= box.Max.Y && o.Max.Y >= box.Min.Y {
				q.results = append(q.results, i)
			}
		}
	})
	return q.results, steps
}

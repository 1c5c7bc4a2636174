package compact

import (
	"math/bits"

	"grid3d/algos/internal/spatial"
	"grid3d/internal/budget"
	"grid3d/internal/exact"
	"grid3d/model"
)

// edgeHeights holds the heights of an edge's endpoints on the two rods of its strip.
type edgeHeights [2]int64

func (h edgeHeights) weightedSum(weights [2]int64) int64 { return h[0]*weights[0] + h[1]*weights[1] }

// obstacleSet holds the edges that have been placed.
type obstacleSet interface {
	// blocks reports whether an edge of strip at the given heights would meet an edge of another strip.
	blocks(strip int32, h edgeHeights) bool
	add(strip int32, h edgeHeights)
}

// maxTableStrips limits the size of the table of crossing strips, which is quadratic.
const maxTableStrips = 3000

func (t *trackDrawing) newObstacleSet(rodPositions []model.Point) obstacleSet {
	if strips := len(t.strips); strips > maxTableStrips || t.edgeCount < 4*strips {
		return t.newHashObstacles(rodPositions)
	}
	return &stripObstacles{t.Budget, t.computeStripCrossings(rodPositions), make([][]edgeHeights, len(t.strips))}
}

// stripObstacles keeps the edges of each strip sorted by height, for binary search. It suits many edges in few strips.
type stripObstacles struct {
	*budget.Budget
	crossings [][]crossing
	edges     [][]edgeHeights
}

// crossing is the intersection of a strip with otherStrip. Two of their edges meet if their weighted sums of heights
// are equal.
type crossing struct {
	otherStrip            int
	weights, otherWeights [2]int64
}

func (t *trackDrawing) computeStripCrossings(rodPositions []model.Point) [][]crossing {
	cross := func(u, v model.Point) int64 { return u[model.X]*v[model.Y] - u[model.Y]*v[model.X] }
	crossings := make([][]crossing, len(t.strips))
	for i, p := range t.strips {
		t.Spend(2 * i)
		for k, q := range t.strips[:i] {
			u, v := rodPositions[p[1]].Sub(rodPositions[p[0]]), rodPositions[q[1]].Sub(rodPositions[q[0]])
			offset := rodPositions[q[0]].Sub(rodPositions[p[0]])
			alongP, alongQ, denominator := cross(offset, v), cross(offset, u), cross(u, v)
			if denominator < 0 {
				alongP, alongQ, denominator = -alongP, -alongQ, -denominator
			}
			if min(alongP, alongQ) > 0 && max(alongP, alongQ) < denominator {
				onP, onQ := [2]int64{denominator - alongP, alongP}, [2]int64{denominator - alongQ, alongQ}
				crossings[i] = append(crossings[i], crossing{k, onP, onQ})
				crossings[k] = append(crossings[k], crossing{i, onQ, onP})
				t.Spend(20)
			}
		}
	}
	return crossings
}

func (o *stripObstacles) add(strip int32, h edgeHeights) { o.edges[strip] = append(o.edges[strip], h) }

func (o *stripObstacles) blocks(strip int32, h edgeHeights) bool {
	for i := range o.crossings[strip] {
		c := &o.crossings[strip][i]
		height, others := h.weightedSum(c.weights), o.edges[c.otherStrip]
		for o.Spend(1); len(others) > 0; o.Spend(1) {
			switch middle := len(others) / 2; {
			case others[middle].weightedSum(c.otherWeights) < height:
				others = others[middle+1:]
			case others[middle].weightedSum(c.otherWeights) > height:
				others = others[:middle]
			default:
				return true
			}
		}
	}
	return false
}

const (
	maxSingleBucketEdges = 2000 // with more edges, hashObstacles uses several buckets
	maxHashEdges         = 300_000
	horizontalCellCount  = 16 // the maximum along each side of the cross-section
	verticalCellCount    = 64 // approximately, along the longest rod; higher cells wrap around
)

// hashObstacles is a spatial hash of the edges, which tests a new edge against each that shares a bucket with it. It
// suits few edges in each of many strips.
type hashObstacles struct {
	*trackDrawing
	rodPositions []model.Point
	segments     [][2]model.Point
	grid         spatial.Grid
	buckets      []bucket // the length is a power of two
	cellBuffer   []int
}

// bucket holds edges, as indices into hashObstacles.segments and as lines.
type bucket struct {
	segmentIndices []int32
	lines          []exact.Line
}

func (t *trackDrawing) newHashObstacles(rodPositions []model.Point) *hashObstacles {
	o := &hashObstacles{trackDrawing: t, rodPositions: rodPositions, buckets: make([]bucket, 1)}
	if t.edgeCount > maxSingleBucketEdges {
		size := model.BoxOf(model.Point{}, rodPositions...).Size()
		shift := func(side, cellCount int64) uint8 { return uint8(bits.Len64(uint64((side - 1) / cellCount))) }
		o.grid = spatial.Grid{
			Shift: [3]uint8{
				shift(size[model.X], horizontalCellCount), shift(size[model.Y], horizontalCellCount),
				shift(int64(t.rods.MaxTrackLength()), verticalCellCount/2),
			},
			Stride: [3]int{1, horizontalCellCount, horizontalCellCount * horizontalCellCount},
		}
		o.buckets = make([]bucket, horizontalCellCount*horizontalCellCount*verticalCellCount)
		t.Spend(4 * len(o.buckets))
	}
	return o
}

// locateEdge returns the endpoints of an edge, and lists its cells in o.cellBuffer.
func (o *hashObstacles) locateEdge(strip int32, h edgeHeights) (a, b model.Point) {
	a, b = o.rodPositions[o.strips[strip][0]], o.rodPositions[o.strips[strip][1]]
	a[model.Z], b[model.Z] = h[0], h[1]
	if len(o.buckets) == 1 {
		o.cellBuffer = append(o.cellBuffer[:0], 0)
	} else {
		o.cellBuffer = o.grid.AppendSegmentCells(o.cellBuffer[:0], a, b)
		o.Spend(4 * len(o.cellBuffer))
	}
	return a, b
}

func (o *hashObstacles) add(strip int32, h edgeHeights) {
	a, b := o.locateEdge(strip, h)
	line := exact.LineThrough(&a, &b)
	for _, cell := range o.cellBuffer {
		entry := &o.buckets[cell&(len(o.buckets)-1)]
		entry.segmentIndices = append(entry.segmentIndices, int32(len(o.segments)))
		entry.lines = append(entry.lines, line)
	}
	o.segments = append(o.segments, [2]model.Point{a, b})
}

func (o *hashObstacles) blocks(strip int32, h edgeHeights) bool {
	a, b := o.locateEdge(strip, h)
	line := exact.LineThrough(&a, &b)
	for _, cell := range o.cellBuffer {
		entry := &o.buckets[cell&(len(o.buckets)-1)]
		o.Spend(len(entry.lines) / 4)
		for i := line.NextCoplanar(entry.lines, 0); i < len(entry.lines); i = line.NextCoplanar(entry.lines, i+1) {
			o.Spend(4)
			c, d := o.segments[entry.segmentIndices[i]][0], o.segments[entry.segmentIndices[i]][1]
			if a != c && a != d && b != c && b != d && exact.SegmentsIntersect(a, b, c, d) {
				return true
			}
		}
	}
	return false
}

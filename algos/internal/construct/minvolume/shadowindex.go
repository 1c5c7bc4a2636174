package minvolume

import (
	"math"
	"math/bits"

	"grid3d/internal/budget"
)

// shadowIndex is the conflictIndex for large boxes. It stores only the items, and computes the conflict weights of the
// edges from one viewpoint to a whole window by casting the shadow of each nearby item.
type shadowIndex struct {
	conflictCounter
	box   box
	slabs slabIndex

	itemBuffer []int
	cellBuffer []int32
}

func newShadowIndex(b box, itemCount int, meter *budget.Budget) *shadowIndex {
	return &shadowIndex{
		conflictCounter: newConflictCounter(itemCount, meter), box: b, slabs: newSlabIndex(b, itemCount),
	}
}

func (ix *shadowIndex) insert(item, p, q, weight int) {
	s := &ix.segments[item]
	*s, ix.weights[item] = newSegment(ix.box.cell(p), ix.box.cell(q)), weight
	ix.updateConflictCounts(item, 1)
	ix.slabs.toggle(item, s)
}

func (ix *shadowIndex) remove(item int) {
	ix.slabs.toggle(item, &ix.segments[item])
	if ix.conflictCounts[item] > 0 {
		ix.updateConflictCounts(item, -1)
	}
}

func (ix *shadowIndex) setWeight(item, weight int) { ix.weights[item] = weight }

func (ix *shadowIndex) updateConflictCounts(item, delta int) {
	s := &ix.segments[item]
	for _, other := range ix.findOverlapping(s.from.min(s.to), s.from.max(s.to), 6) {
		if s.conflictsWith(&ix.segments[other]) {
			ix.addConflicts(item, delta)
			ix.addConflicts(other, delta)
		}
	}
	ix.budget.Spend(150)
}

// findOverlapping returns the items that may overlap the box from low to high, and charges stepsPerItem for each.
func (ix *shadowIndex) findOverlapping(low, high vec, stepsPerItem int) []int {
	ix.itemBuffer = ix.slabs.appendOverlapping(ix.itemBuffer[:0], low, high)
	ix.budget.Spend(50 + ix.slabs.wordCount + stepsPerItem*len(ix.itemBuffer))
	return ix.itemBuffer
}

func (ix *shadowIndex) conflictWeight(p, q int) (weight int) {
	s := newSegment(ix.box.cell(p), ix.box.cell(q))
	for _, item := range ix.findOverlapping(s.from.min(s.to), s.from.max(s.to), 6) {
		if s.conflictsWith(&ix.segments[item]) {
			weight += ix.weights[item]
		}
	}
	return weight
}

func (ix *shadowIndex) addEdgeCosts(costs []int, w window, viewpoint, factor int) {
	from := ix.box.cell(viewpoint)
	for _, item := range ix.findOverlapping(w.origin.min(from), w.origin.add(w.maxCell()).max(from), 45) {
		ix.cellBuffer = w.appendShadow(ix.cellBuffer[:0], from, &ix.segments[item])
		ix.addCellCosts(costs, factor*ix.weights[item])
	}
}

func (ix *shadowIndex) addVertexCosts(costs []int, w window, factor int) {
	for _, item := range ix.findOverlapping(w.origin, w.origin.add(w.maxCell()), 4) {
		if s := &ix.segments[item]; s.latticeLength > 1 {
			ix.cellBuffer = w.appendInterior(ix.cellBuffer[:0], s)
			ix.addCellCosts(costs, factor*ix.weights[item])
		}
	}
}

func (ix *shadowIndex) addCellCosts(costs []int, cost int) {
	for _, c := range ix.cellBuffer {
		costs[c] += cost
	}
	ix.budget.Spend(8 * len(ix.cellBuffer))
}

// appendShadow appends the indices in w of the cells that s occludes from viewpoint: those c for which an edge from
// viewpoint to c would conflict with s. It enumerates the lattice of the plane through viewpoint and s, so its time
// depends on the size of the shadow and not on that of w.
func (w window) appendShadow(cells []int32, viewpoint vec, s *segment) []int32 {
	toStart := s.from.sub(viewpoint)
	viewpoint = viewpoint.sub(w.origin)
	if s.latticeLength == 0 {
		return w.appendRay(cells, viewpoint, toStart)
	}
	// The shadow is outside the window once both of its bounding rays have crossed the same face.
	low, high, toEnd := vec{}.sub(viewpoint), w.maxCell().sub(viewpoint), s.to.sub(s.from).add(toStart)
	minOffset, maxOffset := toStart.min(toEnd), toStart.max(toEnd)
	maxDistance := ratio{1, 0}.
		clipToFace(minOffset.x, maxOffset.x, low.x, high.x).
		clipToFace(minOffset.y, maxOffset.y, low.y, high.y).
		clipToFace(minOffset.z, maxOffset.z, low.z, high.z)
	if maxDistance.numerator <= maxDistance.denominator {
		return cells
	}
	// The plane's grid points lie in rows parallel to s. The viewpoint is in row 0, and s in row depth.
	normal := toStart.cross(s.direction)
	depth := normal.gcd()
	if maxDistance.numerator*depth < (depth+1)*maxDistance.denominator || depth == 0 {
		return cells
	}
	lastRow := math.MaxInt
	if maxDistance.denominator > 0 {
		lastRow = maxDistance.numerator * depth / maxDistance.denominator
	}
	if lastRow > 3*depth {
		// The row of a point of the plane is a linear function, greatest at a corner of the window.
		rowNormal := s.direction.cross(normal)
		farthest := rowNormal.max(vec{}).dot(high) + rowNormal.min(vec{}).dot(low)
		lastRow = min(lastRow, farthest/(normal.dot(normal)/depth))
	}
	// stride leads from one row to the next. Seen from the viewpoint, it shifts along the row by shear/depth times
	// s.direction.
	stride, shear := toStart, 0
	if depth > 1 {
		for stride.x%depth != 0 || stride.y%depth != 0 || stride.z%depth != 0 {
			stride, shear = stride.add(s.direction), shear+1
		}
		stride = stride.div(depth)
	}
	// In each row the shadow is the open interval from 0 to row·s.latticeLength, in units of s.direction/depth.
	first, offset := viewpoint.add(toStart).add(s.direction), depth
	for row := depth + 1; row <= lastRow; row++ {
		first, offset = first.add(stride), offset+shear
		if offset > depth {
			first, offset = first.sub(s.direction), offset-depth
		}
		for c, t := first, offset; t < row*s.latticeLength; c, t = c.add(s.direction), t+depth {
			if w.contains(c) {
				cells = append(cells, int32(w.index(c)))
			}
		}
	}
	return cells
}

// ratio is a distance from the viewpoint, as a multiple of the distance to the segment. 1/0 is infinite.
type ratio struct{ numerator, denominator int }

// clipToFace reduces r to the factor at which the scaled interval [minOffset, maxOffset] leaves [low, high].
func (r ratio) clipToFace(minOffset, maxOffset, low, high int) ratio {
	if maxOffset < 0 {
		minOffset, high = -maxOffset, -low
	}
	if minOffset > 0 && high*r.denominator < r.numerator*minOffset {
		return ratio{high, minOffset}
	}
	return r
}

// appendRay appends the cells that the vertex at viewpoint + toVertex occludes.
func (w window) appendRay(cells []int32, viewpoint, toVertex vec) []int32 {
	latticeLength := toVertex.gcd()
	if latticeLength == 0 {
		return cells
	}
	direction := toVertex
	if latticeLength > 1 {
		direction = direction.div(latticeLength)
	}
	low, high := viewpoint.min(vec{}), viewpoint.max(w.maxCell())
	for c := viewpoint.add(toVertex).add(direction); c.min(low) == low && c.max(high) == high; c = c.add(direction) {
		if w.contains(c) {
			cells = append(cells, int32(w.index(c)))
		}
	}
	return cells
}

// appendInterior appends the cells in the interior of s.
func (w window) appendInterior(cells []int32, s *segment) []int32 {
	for i := 1; i < s.latticeLength; i++ {
		if c := s.from.add(s.direction.scale(i)).sub(w.origin); w.contains(c) {
			cells = append(cells, int32(w.index(c)))
		}
	}
	return cells
}

// maxSlabs is the maximum number of slabs per axis of a slabIndex.
const maxSlabs = 64

// slabIndex finds the items whose bounding boxes overlap a query box, by intersecting six bit sets. Unlike in a grid of
// buckets, long edges cost no more than short ones.
type slabIndex struct {
	x, y, z   axisIndex
	wordCount int
}

// axisIndex holds, for each slab, the set of items that start in or before it and the set that end in or after it.
type axisIndex struct {
	shift                   int
	startsBefore, endsAfter [][]uint64
}

func newSlabIndex(b box, itemCount int) slabIndex {
	wordCount := (itemCount + 63) / 64
	return slabIndex{
		newAxisIndex(b.x, wordCount), newAxisIndex(b.y, wordCount), newAxisIndex(b.z, wordCount), wordCount,
	}
}

func newAxisIndex(side, wordCount int) axisIndex {
	a := axisIndex{shift: bits.Len(uint((side - 1) / maxSlabs))}
	for range (side-1)>>a.shift + 1 {
		a.startsBefore = append(a.startsBefore, make([]uint64, wordCount))
		a.endsAfter = append(a.endsAfter, make([]uint64, wordCount))
	}
	return a
}

// toggle adds an item, or removes one that was added with the same segment.
func (ix *slabIndex) toggle(item int, s *segment) {
	low, high := s.from.min(s.to), s.from.max(s.to)
	ix.x.toggle(item, low.x, high.x)
	ix.y.toggle(item, low.y, high.y)
	ix.z.toggle(item, low.z, high.z)
}

func (a *axisIndex) toggle(item, low, high int) {
	for _, set := range a.startsBefore[low>>a.shift:] {
		set[item/64] ^= 1 << (item % 64)
	}
	for _, set := range a.endsAfter[:high>>a.shift+1] {
		set[item/64] ^= 1 << (item % 64)
	}
}

func (a *axisIndex) sets(low, high, wordCount int) (startsBefore, endsAfter []uint64) {
	return a.startsBefore[high>>a.shift][:wordCount], a.endsAfter[low>>a.shift][:wordCount]
}

// appendOverlapping appends, in increasing order, the items that may overlap the box from low to high.
func (ix *slabIndex) appendOverlapping(items []int, low, high vec) []int {
	x1, x2 := ix.x.sets(low.x, high.x, ix.wordCount)
	y1, y2 := ix.y.sets(low.y, high.y, ix.wordCount)
	z1, z2 := ix.z.sets(low.z, high.z, ix.wordCount)
	for i := range z1 {
		if word := z1[i] & z2[i]; word != 0 {
			for word &= x1[i] & x2[i] & y1[i] & y2[i]; word != 0; word &= word - 1 {
				items = append(items, i*64+bits.TrailingZeros64(word))
			}
		}
	}
	return items
}

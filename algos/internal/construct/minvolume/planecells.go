package minvolume

import "math"

// maxPlaneSide is the maximum side of a box for appendBlockedCells. Up to it, no fixed-point value overflows, and
// rounding errors stay below the margin of half a cell.
const maxPlaneSide = 128

const reciprocalShift = 34

// reciprocals holds 1/k in fixed point at index k + maxPlaneSide. For k = 0 it holds a value that exceeds any offset
// in a row.
var reciprocals = func() (table [2 * maxPlaneSide]int) {
	for i := range table {
		if table[i] = 1 << (reciprocalShift + 18); i != maxPlaneSide {
			table[i] = 1 << reciprocalShift / (i - maxPlaneSide)
		}
	}
	return table
}()

// clipAxis returns the fixed-point interval [low, low + width] of the offsets i for which origin + i·along is in
// [-1/2, side - 1/2], and the change of low when across is added to origin.
func clipAxis(origin, along, across, side int) (low, width, step int) {
	r := reciprocals[uint8(along+maxPlaneSide)]
	low = -origin*r - r>>1
	return min(low, low+side*r), abs(side * r), -across * r
}

// appendBlockedCells appends the indices of the cells of b, other than p, q and r, at which a fourth point would be
// collinear with two of them or form a convex quadrilateral with all three. These are the lattice points of the plane
// whose barycentric coordinates have a product of at most 0. It appends nothing if p, q and r are collinear.
//
// The plane is scanned in rows parallel to the shortest side of the triangle, and rowCount is their number.
func (b box) appendBlockedCells(cells []int32, p, q, r vec) (_ []int32, rowCount int) {
	pq, pr, qr := q.sub(p).manhattanNorm(), r.sub(p).manhattanNorm(), r.sub(q).manhattanNorm()
	if qr < min(pq, pr) {
		p, r = r, p
	} else if pr < pq {
		q, r = r, q
	}
	// along and across are a basis of the plane's lattice: q = p + length·along, r = p + height·across - shear·along.
	along, across, shear := q.sub(p), r.sub(p), 0
	length := along.gcd()
	if length > 1 {
		along = along.div(length)
	}
	height := along.cross(across).gcd()
	if height == 0 {
		return cells, 0
	}
	if height > 1 {
		for h := int32(height); int32(across.x)%h|int32(across.y)%h|int32(across.z)%h != 0; shear++ {
			across = across.add(along)
		}
		across = across.div(height)
	}
	startX, widthX, stepX := clipAxis(p.x, along.x, across.x, b.x)
	startY, widthY, stepY := clipAxis(p.y, along.y, across.y, b.y)
	startZ, widthZ, stepZ := clipAxis(p.z, along.z, across.z, b.z)
	origin, alongStride, acrossStride, area := b.index(p), b.index(along), b.index(across), height*length
	for row, direction := 0, 1; ; row += direction {
		lowX, lowY, lowZ := startX+row*stepX, startY+row*stepY, startZ+row*stepZ
		low, high := max(lowX, lowY, lowZ), min(lowX+widthX, lowY+widthY, lowZ+widthZ)
		if low > high {
			if direction < 0 {
				return cells, rowCount
			}
			row, direction = 0, -1
			continue
		}
		rowCount++
		for i := low>>reciprocalShift + 1; i <= high>>reciprocalShift; i++ {
			beta, gamma := i*height+row*shear, row*length
			alpha := area - beta - gamma
			cells = append(cells, int32(origin+i*alongStride+row*acrossStride))
			keptCount := len(cells)
			if alpha*beta*gamma > 0 {
				keptCount--
			}
			if alpha*beta|gamma*(alpha|beta) == 0 { // p, q or r
				keptCount--
			}
			cells = cells[:keptCount]
		}
	}
}

// countCoplanarConflicts returns the number of points of others that are collinear with p and q, plus the number of
// pairs that form a convex quadrilateral with them. It groups the points by the slope of their plane through p and
// q, in O(len(others)) expected time. others holds at most 255 points.
func countCoplanarConflicts(p, q vec, others []vec) (count int) {
	var heads, next [256]uint8 // a chained hash table of 1 + the indices into others
	var slopes [256]float64
	d := q.sub(p)
	u, v := vec{d.y, -d.x, 0}, vec{d.z, 0, -d.x} // independent, and perpendicular to d
	if d.x == 0 {
		u, v = vec{1, 0, 0}, vec{0, d.z, -d.y}
	}
	for i, r := range others {
		// The quotient of two integers below 2¹⁶ identifies their ratio. The offset merges -0 with 0.
		du, dv, slope := r.sub(p).dot(u), r.sub(p).dot(v), math.Inf(1)
		if dv != 0 {
			slope = float64(du)/float64(dv) + (1 << 17)
		} else if du == 0 {
			count++
		}
		head := &heads[math.Float64bits(slope)*0x9e3779b97f4a7c15>>56]
		for j := *head; j != 0; j = next[j] {
			if slopes[j] == slope && isConvexQuadrilateral(p, q, r, others[j-1]) {
				count++
			}
		}
		slopes[i+1], next[i+1], *head = slope, *head, uint8(i+1)
	}
	return count
}

// isConvexQuadrilateral reports whether four coplanar points are in strictly convex position: their affine dependency
// has two positive and two negative coefficients.
func isConvexQuadrilateral(p, q, r, s vec) bool {
	q, r, s = q.sub(p), r.sub(p), s.sub(p)
	a, b, c := r.cross(s), s.cross(q), q.cross(r)
	return float64(a.dot(b))*float64(c.dot(a.add(b).add(c))) < 0
}

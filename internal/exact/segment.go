package exact

import "grid3d/model"

// Contact classifies the intersection of two closed shapes.
type Contact uint8

// The kinds of contact.
const (
	Disjoint Contact = iota
	Touch            // exactly one point
	Overlap          // a segment of positive length
)

// OnSegment reports whether p lies on the closed segment ab, which may have length zero.
func OnSegment(p, a, b model.Point) bool {
	for axis := range 3 {
		if p[axis] < min(a[axis], b[axis]) || p[axis] > max(a[axis], b[axis]) {
			return false
		}
	}
	return Collinear(a, b, p)
}

// SegmentsIntersect reports whether the closed segments ab and cd share a point.
func SegmentsIntersect(a, b, c, d model.Point) bool { return ClassifySegments(a, b, c, d) != Disjoint }

// ClassifySegments returns the kind of intersection of the closed segments ab and cd. Either may have length zero.
func ClassifySegments(a, b, c, d model.Point) Contact {
	var u, v, ac model.Point
	var magnitudes int64
	for axis := range 3 {
		if max(a[axis], b[axis]) < min(c[axis], d[axis]) || max(c[axis], d[axis]) < min(a[axis], b[axis]) {
			return Disjoint
		}
		u[axis], v[axis], ac[axis] = b[axis]-a[axis], d[axis]-c[axis], c[axis]-a[axis]
		magnitudes |= magnitude(u[axis]) | magnitude(v[axis]) | magnitude(ac[axis])
	}
	if magnitudes < 1<<30 && (isSeparatedInProjection(&u, &v, &ac, 0, 1) ||
		isSeparatedInProjection(&u, &v, &ac, 1, 2) || isSeparatedInProjection(&u, &v, &ac, 2, 0)) {
		return Disjoint
	}
	if !isLinearlyDependent(&u, &v, &ac) {
		return Disjoint
	}
	for axis := range 3 {
		if crossSign(&u, &v, axis) == 0 {
			continue
		}
		// The projection along this axis is injective on the segments' plane.
		ad, bc := d.Sub(a), c.Sub(b)
		if crossSign(&u, &ac, axis)*crossSign(&u, &ad, axis) > 0 ||
			crossSign(&v, &ac, axis)*crossSign(&v, &bc, axis) > 0 {
			return Disjoint
		}
		return Touch
	}
	if !Parallel(u, ac) || !Parallel(v, ac) {
		return Disjoint
	}
	if from, to := collinearOverlap(a, b, c, d); from == to {
		return Touch
	}
	return Overlap
}

// isSeparatedInProjection reports whether, in the plane of axes i and j, one segment lies strictly on one side of the
// other's line. The segments have directions u and v, and v starts at offset from the start of u. The components must
// be at most 2^30 in magnitude, so that the products fit in an int64.
func isSeparatedInProjection(u, v, offset *model.Point, i, j int) bool {
	crossProduct := u[i]*v[j] - u[j]*v[i]
	fromU, fromV := u[i]*offset[j]-u[j]*offset[i], v[i]*offset[j]-v[j]*offset[i]
	return min(fromU, fromU+crossProduct) > 0 || max(fromU, fromU+crossProduct) < 0 ||
		min(fromV, fromV+crossProduct) > 0 || max(fromV, fromV+crossProduct) < 0
}

// collinearOverlap returns the ends of the intersection of two collinear segments that are not disjoint.
func collinearOverlap(a, b, c, d model.Point) (from, to model.Point) {
	if a.Compare(b) > 0 {
		a, b = b, a
	}
	if c.Compare(d) > 0 {
		c, d = d, c
	}
	if a.Compare(c) < 0 {
		a = c
	}
	if b.Compare(d) > 0 {
		b = d
	}
	return a, b
}

// BoxesIntersect reports whether two boxes share a point.
func BoxesIntersect(a, b model.Box) bool { return BoxesOverlap(&a, &b) }

// ClassifySegmentBox returns the kind of intersection of the closed segment ab and the solid box, which may be
// degenerate.
func ClassifySegmentBox(a, b model.Point, box model.Box) Contact {
	if !BoxesIntersect(model.BoxOf(a, b), box) {
		return Disjoint
	}
	enter, leave := clipParameters(a, b, box)
	switch order := enter.compare(leave); {
	case order > 0:
		return Disjoint
	case order == 0 || a == b:
		return Touch
	}
	return Overlap
}

// fraction has a positive denominator.
type fraction struct{ numerator, denominator int64 }

func (f fraction) compare(g fraction) int {
	return CompareProducts(f.numerator, g.denominator, g.numerator, f.denominator)
}

// clipParameters returns the parameters along ab at which it enters and leaves box (Liang–Barsky clipping). The
// bounding box of ab must intersect box.
func clipParameters(a, b model.Point, box model.Box) (enter, leave fraction) {
	enter, leave = fraction{0, 1}, fraction{1, 1}
	for axis := range 3 {
		near, far, step := box.Min[axis]-a[axis], box.Max[axis]-a[axis], b[axis]-a[axis]
		if step == 0 {
			continue
		}
		if step < 0 {
			near, far, step = -far, -near, -step
		}
		if t := (fraction{near, step}); t.compare(enter) > 0 {
			enter = t
		}
		if t := (fraction{far, step}); t.compare(leave) < 0 {
			leave = t
		}
	}
	return enter, leave
}

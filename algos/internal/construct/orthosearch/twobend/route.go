package twobend

// port is a direction in which an edge leaves a vertex: twice the axis, plus 1 if it is negative.
type port uint8

const portCount = 6

func (p port) axis() int   { return int(p / 2) }
func (p port) sign() int32 { return 1 - 2*int32(p%2) }

type point [3]int32

// octant encodes the three signs of a vector, each -1, 0 or 1, in base 3.
type octant uint8

func findOctant(from, to *point) octant {
	sign := func(d int32) int32 { return d>>31 - (-d)>>31 }
	return octant(13 + sign(to[0]-from[0]) + 3*sign(to[1]-from[1]) + 9*sign(to[2]-from[2]))
}

// violationTable holds countViolations by the source's port, the target's port and the target's octant.
var violationTable = func() (table [portCount][portCount][27]uint8) {
	for i := range int32(27) {
		offset := point{i%3 - 1, i/3%3 - 1, i/9 - 1}
		for out := range port(portCount) {
			for in := range port(portCount) {
				table[out][in][findOctant(&point{}, &offset)] = countViolations(out, in, offset)
			}
		}
	}
	return table
}()

// countViolations returns the number of unmet conditions for a route with at most two bends, from port out of the
// origin to port in of target.
func countViolations(out, in port, target point) (count uint8) {
	sharedPlaneCount := 0 // among the two that contain the axis of out
	for axis, c := range target {
		if axis != out.axis() && c == 0 {
			sharedPlaneCount++
		}
	}
	require := func(condition bool) {
		if !condition {
			count++
		}
	}
	if out == in { // a U
		require(sharedPlaneCount == 1)
		return count
	}
	require(target[out.axis()]*out.sign() > 0)
	if out.axis() == in.axis() { // a Z, or a straight edge
		require(sharedPlaneCount > 0)
	} else {
		require(target[in.axis()]*in.sign() < 0)
	}
	return count
}

// computeBends returns the bends of a route without violations. They coincide if it has fewer than two. The middle
// segment of a U or a Z is at distance 1 from the plane of an endpoint.
func computeBends(source, target point, out, in port) (first, second point) {
	first, second = source, target
	axis := out.axis()
	if axis != in.axis() {
		first[axis], second[in.axis()] = target[axis], source[in.axis()]
		return first, second
	}
	if out == in && (target[axis]-source[axis])*out.sign() > 0 {
		first[axis] = target[axis]
	}
	first[axis] += out.sign()
	second[axis] = first[axis]
	return first, second
}

// segment is an axis-parallel segment, as its bounding box.
type segment struct{ min, max point }

func newSegment(p, q point) segment {
	return segment{
		point{min(p[0], q[0]), min(p[1], q[1]), min(p[2], q[2])},
		point{max(p[0], q[0]), max(p[1], q[1]), max(p[2], q[2])},
	}
}

func (s *segment) intersects(t *segment) bool {
	return (s.max[0]-t.min[0])|(s.max[1]-t.min[1])|(s.max[2]-t.min[2])|
		(t.max[0]-s.min[0])|(t.max[1]-s.min[1])|(t.max[2]-s.min[2]) >= 0
}

// edge is the state of one edge. Index 0 is its source, and 1 its target.
type edge struct {
	ends       [2]int32
	ports      [2]port
	violations uint8
	segments   [3]segment // at the source, at the target, and in the middle; valid if violations is 0
}

// endIndex returns the index of v in e.ends.
func (e *edge) endIndex(v int32) int {
	if e.ends[0] == v {
		return 0
	}
	return 1
}

// crosses reports whether the routes of e and f have a common point other than a common endpoint.
func (e *edge) crosses(f *edge) bool {
	for i := range e.segments {
		for j := range f.segments {
			if e.segments[i].intersects(&f.segments[j]) && (i == 2 || j == 2 || e.ends[i] != f.ends[j]) {
				return true
			}
		}
	}
	return false
}

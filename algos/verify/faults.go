package verify

import (
	"cmp"
	"math"
	"slices"
	"sync"

	"grid3d/algos/verify/internal/intersect"
	"grid3d/internal/exact"
	"grid3d/model"
)

// kindOrder is the order in which a report lists the kinds. The constants below index it.
var kindOrder = [...]Kind{VertexVertex, VertexEdge, EdgeEdge, EdgeSelf, NotOrthogonal, NotUpward, DetachedEnd}

const (
	vertexVertex = iota
	vertexEdge
	edgeEdge
	edgeSelf
	notOrthogonal
	notUpward
	detachedEnd
)

// faultKey identifies a fault without its location, so that millions are cheap to count. From the most significant bit
// it packs the kind and two indices, and so sorts in the order of a report.
type faultKey uint64

const (
	indexBits = 30
	maxIndex  = 1<<indexBits - 1
)

func newFaultKey(kind, first, second int) faultKey {
	return faultKey(kind)<<(2*indexBits) | faultKey(first)<<indexBits | faultKey(second)
}

func (k faultKey) unpack() (kind, first, second int) {
	return int(k >> (2 * indexBits)), int(k >> indexBits & maxIndex), int(k & maxIndex)
}

// faultRecord is a fault's key and the first two parts that cause it.
type faultRecord struct {
	faultKey
	parts [2]int32
}

func (r faultRecord) compare(other faultRecord) int {
	if r.faultKey != other.faultKey {
		return cmp.Compare(r.faultKey, other.faultKey)
	}
	return slices.Compare(r.parts[:], other.parts[:])
}

// faultCollector counts faults and keeps the maxFaults with the smallest keys, in O(maxFaults) memory.
type faultCollector struct {
	sync.Mutex
	maxFaults int
	count     int64
	records   []faultRecord
	maxKey    faultKey // a greater key cannot be among the first maxFaults
	// deduplicated holds the faults of edges with very many bends, which may be found more than once.
	deduplicated map[faultKey]faultRecord
}

func newFaultCollector(maxFaults int) *faultCollector {
	return &faultCollector{maxFaults: maxFaults, maxKey: math.MaxUint64, deduplicated: map[faultKey]faultRecord{}}
}

// add counts and records a fault that is found exactly once. Concurrent callers must hold the lock.
func (c *faultCollector) add(record faultRecord) {
	c.count++
	if record.faultKey > c.maxKey {
		return
	}
	c.records = append(c.records, record)
	if len(c.records)/2 > c.maxFaults {
		c.truncate()
		c.maxKey = c.records[c.maxFaults-1].faultKey
	}
}

func (c *faultCollector) addDeduplicated(record faultRecord) {
	if earlier, ok := c.deduplicated[record.faultKey]; !ok || record.compare(earlier) < 0 {
		c.deduplicated[record.faultKey] = record
	}
}

func (c *faultCollector) truncate() {
	slices.SortFunc(c.records, faultRecord.compare)
	c.records = c.records[:min(len(c.records), c.maxFaults)]
}

func (c *faultCollector) finalise() {
	for _, record := range c.deduplicated {
		c.add(record)
	}
	c.truncate()
}

// classifyPair returns the key of the fault that parts i < k have if they intersect outside the allowed points, and
// those points.
func (t *partTable) classifyPair(i, k int32) (faultKey, allowedContacts) {
	e, f := int(t.edgeOf[i]), int(t.edgeOf[k])
	switch {
	case f == model.None:
		return newFaultKey(vertexVertex, int(i), int(k)), allowedContacts{}
	case e == model.None:
		return newFaultKey(vertexEdge, int(i), f), allowedAtVertex(t.drawing, int(i), f)
	case e != f:
		return newFaultKey(edgeEdge, e, f), allowedBetweenEdges(t.drawing, e, f)
	}
	from, to := t.siblingRange(i)
	start, _ := t.endpoints(k)
	return newFaultKey(edgeSelf, e, 0), allowedWithinEdge(t.drawing, e, int(i-from), int(k-from), int(to-from), start)
}

// isFault reports whether parts i < k intersect outside their allowed points.
func (t *partTable) isFault(i, k int32) bool {
	a, b := t.endpoints(i)
	c, d := t.endpoints(k)
	if !exact.BoxesIntersect(model.BoxOf(a, b), model.BoxOf(c, d)) {
		return false
	}
	_, allowed := t.classifyPair(i, k)
	switch {
	case t.edgeOf[k] == model.None:
		return true
	case t.edgeOf[i] == model.None:
		return allowed.forbidsInBox(c, d, model.Box{Min: a, Max: b})
	}
	return allowed.forbids(a, b, c, d)
}

// maxSiblingPairs is the maximum number of segment pairs that hasEarlierFault may test.
const maxSiblingPairs = 4096

// collectFaults adds to faults the faults among pairs of intersecting parts. Two edges may intersect many times but are
// one fault, so only their first faulty pair of segments is added. That needs no set of visited pairs, except for edges
// with more than maxSiblingPairs pairs of segments.
func (t *partTable) collectFaults(pairs []intersect.Pair, faults *faultCollector) {
	var unique, possibleDuplicates []faultRecord
	for _, pair := range pairs {
		key, allowed := t.classifyPair(pair[0], pair[1])
		if allowed.count > 0 && !t.isFault(pair[0], pair[1]) {
			continue
		}
		from, to := t.siblingRange(pair[0])
		otherFrom, otherTo := t.siblingRange(pair[1])
		if int64(to-from)*int64(otherTo-otherFrom) > maxSiblingPairs {
			possibleDuplicates = append(possibleDuplicates, faultRecord{key, pair})
		} else if !t.hasEarlierFault(pair, from, otherFrom, otherTo) {
			unique = append(unique, faultRecord{key, pair})
		}
	}
	faults.Lock()
	defer faults.Unlock()
	for _, f := range unique {
		faults.add(f)
	}
	for _, f := range possibleDuplicates {
		faults.addDeduplicated(f)
	}
}

func (t *partTable) hasEarlierFault(pair intersect.Pair, from, otherFrom, otherTo int32) bool {
	for i := from; i <= pair[0]; i++ {
		for k := max(otherFrom, i+1); k < otherTo && (i < pair[0] || k < pair[1]); k++ {
			if t.isFault(i, k) {
				return true
			}
		}
	}
	return false
}

// locateFault returns the Fault for a record, with an exact point at which it occurs.
func (t *partTable) locateFault(record faultRecord) Fault {
	kind, first, second := record.unpack()
	a, b := t.endpoints(record.parts[0])
	c, d := t.endpoints(record.parts[1])
	fault := Fault{Kind: kindOrder[kind]}
	switch kind {
	case vertexVertex:
		fault.Vertices = []int{first, second}
	case vertexEdge, detachedEnd:
		fault.Vertices, fault.Edges = []int{first}, []int{second}
	case edgeEdge:
		fault.Edges = []int{first, second}
	default:
		fault.Edges = []int{first}
	}
	switch {
	case kind == vertexVertex:
		fault.At = exact.ToRational(model.BoxOf(a, c).Max)
	case kind == detachedEnd:
		ends := allowedAtVertex(t.drawing, first, second).points
		if t.drawing.Vertices[first].Box().Contains(ends[0]) {
			ends[0] = ends[1]
		}
		fault.At = exact.ToRational(ends[0])
	case record.parts[0] == record.parts[1]:
		fault.At = exact.ToRational(a).Midpoint(exact.ToRational(b))
	case kind == vertexEdge:
		_, allowed := t.classifyPair(record.parts[0], record.parts[1])
		fault.At = allowed.findWitness(exact.ClipToBox(c, d, model.Box{Min: a, Max: b}))
	default:
		_, allowed := t.classifyPair(record.parts[0], record.parts[1])
		fault.At = allowed.findWitness(exact.SegmentIntersection(a, b, c, d))
	}
	return fault
}

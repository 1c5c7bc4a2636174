package intersect

import (
	"runtime"
	"slices"
	"sync"
	"sync/atomic"

	"grid3d/internal/exact"
	"grid3d/model"
)

// runParallel calls work on all cores, for consecutive ranges of at most chunkSize indices that cover [0, count).
func (s *search) runParallel(count, chunkSize int, work func(results *resultBuffer, from, to int)) {
	var next atomic.Int64
	claimChunk := func() int { return int(next.Add(int64(chunkSize))) - chunkSize }
	runWorker := func() {
		results := resultBuffer{search: s}
		for from := claimChunk(); from < count && !s.isCancelled(); from = claimChunk() {
			work(&results, from, min(from+chunkSize, count))
		}
		results.flush()
	}
	var workers sync.WaitGroup
	for range min(runtime.GOMAXPROCS(0), (count+chunkSize-1)/chunkSize) - 1 {
		workers.Go(runWorker)
	}
	runWorker()
	workers.Wait()
}

// ray is a segment directed away from one of its sites.
type ray struct {
	direction       model.Point
	part, otherSite int32
}

// findRayOverlaps reports the segments that leave a site in the same direction, which is the only way in which parts
// with a common site can intersect. It takes O(m log m) time, regardless of the degrees of the sites.
func (s *search) findRayOverlaps() {
	start, incident := s.buildIncidence()
	s.runParallel(len(s.Sites), 1024, func(results *resultBuffer, from, to int) {
		var rays []ray
		for site := int32(from); site < int32(to); site++ {
			rays = rays[:0]
			for _, i := range incident[start[site]:start[site+1]] {
				otherSite := s.Parts[i].A ^ s.Parts[i].B ^ site
				rays = append(rays, ray{s.Sites[otherSite].Sub(s.Sites[site]), i, otherSite})
			}
			slices.SortFunc(rays, func(p, q ray) int { return exact.CompareRays(p.direction, q.direction) })
			for i, p := range rays {
				for _, q := range rays[i+1:] {
					if exact.CompareRays(p.direction, q.direction) != 0 || s.isCancelled() {
						break
					}
					// duplicate segments occur at both sites; report them once
					if p.otherSite != q.otherSite || site < p.otherSite {
						results.add(p.part, q.part)
					}
				}
			}
		}
	})
}

// buildIncidence returns the segments at each site, as incident[start[site]:start[site+1]].
func (s Shapes) buildIncidence() (start, incident []int32) {
	start = make([]int32, len(s.Sites)+2)
	for _, p := range s.Parts {
		if p.A != p.B {
			start[p.A+2]++
			start[p.B+2]++
		}
	}
	for site := range s.Sites {
		start[site+2] += start[site+1]
	}
	incident = make([]int32, start[len(start)-1])
	for i, p := range s.Parts {
		if p.A != p.B {
			incident[start[p.A+1]], incident[start[p.B+1]] = int32(i), int32(i)
			start[p.A+1]++
			start[p.B+1]++
		}
	}
	return start, incident
}

// noIndex is the index of an absent part or site.
const noIndex = -1

// attachedPoint is a point part at the end of a segment. Any part that intersects the point intersects the segment, so
// the point is omitted from the search. Otherwise the leaves of a star would be tested against all its edges.
type attachedPoint struct{ point, segment int32 }

// attachPoints fills s.attachedPoints, and returns the indices of the parts that remain to be searched.
func (s *search) attachPoints() (remaining []int32) {
	s.attachedPoints = slices.Repeat([]attachedPoint{{noIndex, noIndex}}, len(s.Sites))
	remaining = make([]int32, 0, len(s.Parts))
	for i, p := range s.Parts {
		if p.A != p.B {
			s.attachedPoints[p.A].segment, s.attachedPoints[p.B].segment = int32(i), int32(i)
		}
	}
	for i, p := range s.Parts {
		attached := &s.attachedPoints[p.A]
		if p.A == p.B && attached.point == noIndex && attached.segment != noIndex &&
			(p.Verified || !s.Parts[attached.segment].Verified) {
			attached.point = int32(i)
		} else {
			remaining = append(remaining, int32(i))
		}
	}
	return remaining
}

// addAttachedPoints reports the points attached to segment that intersect the part other.
func (r *resultBuffer) addAttachedPoints(segment, other int32) {
	for _, site := range [2]int32{r.Parts[segment].A, r.Parts[segment].B} {
		if attached := r.attachedPoints[site]; attached.segment == segment && attached.point != noIndex &&
			r.intersects(r.Parts[attached.point], r.Parts[other]) {
			r.appendPair(attached.point, other)
		}
	}
}

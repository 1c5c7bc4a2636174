package labelling

import "slices"

const (
	// maxRepairCount is the number of omitted labels, in order of priority, for which a repair is tried.
	maxRepairCount = 40
	// repairRingCount is the number of rings in which a repair places the omitted label.
	repairRingCount = 2
	// maxEjectedCount is the number of labels that may move for one other.
	maxEjectedCount = 2
	// maxRepairCost is the cost that a label may gain by moving for another: about that of a long leader line.
	maxRepairCost = 2
)

// repairOmissions places omitted labels by ejecting their neighbours to other slots: greedy placement can give the only
// free space beside a vertex to an earlier label that has other positions.
func (f *frameBuilder) repairOmissions(requests []request) {
	var placed []*request
	for i := range requests {
		if requests[i].isPlaced {
			placed = append(placed, &requests[i])
		}
	}
	repairCount := 0
	for i := 0; i < len(requests) && repairCount < maxRepairCount; i++ {
		r := &requests[i]
		if r.isPlaced || r.block == nil || r.Offset != [2]float64{} || f.isSurrounded(r) {
			continue
		}
		repairCount++
		for ring := range min(r.ringCount, repairRingCount) {
			for direction := 0; direction < len(r.directions) && !r.isPlaced; direction++ {
				s := slot{ring, direction}
				if blockers, ok := f.listBlockers(placed, r, s); ok {
					f.tryEjection(r, s, blockers)
				}
			}
		}
		if r.isPlaced {
			placed = append(placed, r)
		}
	}
}

// listBlockers returns the placed labels that keep r from s. ok is false if moving them cannot free s.
func (f *frameBuilder) listBlockers(placed []*request, r *request, s slot) (blockers []*request, ok bool) {
	bounds := r.computeBounds(s, r.block, r.fontSize)
	if f.coversVertices(bounds, 0) || s.ring == 0 && f.isAmbiguous(bounds, &r.anchor, r.Item) {
		return nil, false
	}
	padded, leader := f.addLabelGaps(bounds), r.computeLeader(bounds)
	for _, other := range placed {
		if other.bounds.Intersects(padded) || s.ring > 0 && leader.intersectsRect(other.bounds) ||
			!other.leader.IsZero() && other.leader.intersectsRect(padded) {
			isFixed := other.Offset != [2]float64{} || other.isEssential && !r.isEssential
			if blockers = append(blockers, other); len(blockers) > maxEjectedCount || isFixed {
				return nil, false
			}
		}
	}
	return blockers, true
}

// tryEjection places r at s and moves blockers, or leaves them all unchanged.
func (f *frameBuilder) tryEjection(r *request, s slot, blockers []*request) {
	originalSlots := make([]slot, len(blockers))
	for i, blocker := range blockers {
		originalSlots[i] = blocker.slot
		f.unplace(blocker)
	}
	isStuck := func(blocker *request) bool {
		maxCost := f.computeCost(blocker, blocker.slot, blocker.bounds) + maxRepairCost
		return !f.placeBelowCost(blocker, blocker.ringCount, maxCost)
	}
	if _, ok := f.evaluateSlot(r, s, leaderCost+maxRepairCost); ok {
		if f.placeAtSlot(r, s); !slices.ContainsFunc(blockers, isStuck) {
			return
		}
	}
	f.unplace(r)
	for i, blocker := range blockers {
		f.unplace(blocker)
		f.placeAtSlot(blocker, originalSlots[i])
	}
}

func (f *frameBuilder) unplace(r *request) {
	if r.isPlaced {
		f.removeLabel(r.obstacleID)
		r.isPlaced = false
	}
}

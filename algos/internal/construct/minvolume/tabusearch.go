package minvolume

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"grid3d/internal/budget"
)

// A removed orbit is tabu for minTabuTenure to 3·minTabuTenure moves.
const minTabuTenure = 4

// tabuSearch looks for a point set in one box on which the complete graph has no conflict: no three points are
// collinear, and no four form a convex quadrilateral. The set is a union of orbits, one in each slot. A move replaces
// the orbit of a slot that has conflicts, and is the best over all such slots and all orbits that are not tabu.
//
// A symmetric search has a third of the variables and of the constraints, so it solves smaller boxes in the same time.
type tabuSearch struct {
	box    box
	rng    *rand.Rand
	budget budget.Budget // renewed for each quantum

	orbitTable
	slots       []slot
	filledCount int   // the length of the prefix of slots that hold an orbit
	points      []vec // of all slots
	triples     []triple
	blockCounts []uint16 // by orbit, the number of triples that block it
	tabuUntil   []int    // by orbit, the first move that may insert it; math.MaxInt while it is in a slot

	moveCount     int
	cost, costSum int // the sum of the slots' costs, and its sum over all moves

	candidates [candidateBucketCount][]replacement
	others     []vec   // a buffer of countConflicts
	cells      []int32 // a buffer of updateBlockedOrbits
}

// slot holds one orbit of the point set.
type slot struct {
	start, end           int // the range of its points
	firstOrbit, endOrbit int // the range of the orbits that it may hold
	orbit                int
	cost                 int      // the number of its conflicts
	triples              []int32  // the indices of the triples with a point in it, in increasing order
	blockCounts          []uint16 // by orbit, the part of tabuSearch.blockCounts that is due to those triples
}

// triple represents three points and their images under the symmetry. The triples are sorted by their last slot.
type triple struct {
	points, slots [3]uint8 // in increasing order
	blockedOrbits []int32  // one for each cell of appendBlockedCells
}

// newTabuSearch requires pointCount to be in [minTabuOrder, maxTabuOrder] and to exceed the sides of b, so that the
// points cannot all be collinear. If isSymmetric is set, b must be a cube, and pointCount mod 3 points lie on its
// diagonal.
func newTabuSearch(pointCount int, b box, isSymmetric bool, rng *rand.Rand) *tabuSearch {
	t := &tabuSearch{box: b, rng: rng, orbitTable: newOrbitTable(b, isSymmetric), points: make([]vec, pointCount)}
	orbitCount := len(t.firstCell)
	t.blockCounts, t.tabuUntil = make([]uint16, orbitCount), make([]int, orbitCount)
	var slotOf, imageOf []uint8 // by point
	for len(slotOf) < pointCount {
		s := slot{start: len(slotOf), end: len(slotOf) + t.orbitSize, endOrbit: t.regularCount}
		if s.end > pointCount {
			s.end, s.firstOrbit, s.endOrbit = s.start+1, t.regularCount, orbitCount
		}
		for i := range s.end - s.start {
			slotOf, imageOf = append(slotOf, uint8(len(t.slots))), append(imageOf, uint8(s.start+(i+1)%(s.end-s.start)))
		}
		s.blockCounts = make([]uint16, orbitCount)
		t.slots = append(t.slots, s)
	}
	for k := range uint8(pointCount) {
		for j := range k {
			for i := range j {
				if points := [3]uint8{i, j, k}; !isSymmetric || isMinimalImage(points, imageOf) {
					t.addTriple(triple{points: points, slots: [3]uint8{slotOf[i], slotOf[j], slotOf[k]}})
				}
			}
		}
	}
	t.budget.Spend(10*b.volume() + pointCount*pointCount*pointCount)
	return t
}

// isMinimalImage reports whether the sorted points are lexicographically first among their three sorted images.
func isMinimalImage(points [3]uint8, imageOf []uint8) bool {
	image := points
	for range 2 {
		image = [3]uint8{imageOf[image[0]], imageOf[image[1]], imageOf[image[2]]}
		if slices.Sort(image[:]); slices.Compare(image[:], points[:]) < 0 {
			return false
		}
	}
	return true
}

func (t *tabuSearch) addTriple(next triple) {
	for i, s := range next.slots {
		if i == 0 || s != next.slots[i-1] {
			t.slots[s].triples = append(t.slots[s].triples, int32(len(t.triples)))
		}
	}
	t.triples = append(t.triples, next)
}

// runQuantum fills the empty slots greedily, and then moves until no conflict is left or maxSteps steps are spent.
func (t *tabuSearch) runQuantum(ctx context.Context, maxSteps, _ int) {
	t.budget.Renew(ctx, maxSteps)
	for !t.isSolved() && !t.budget.Exhausted() {
		t.moveCount++
		for i := range t.slots {
			if i == t.filledCount || t.slots[i].cost > 0 {
				t.collectCandidates(i)
			}
		}
		if move, ok := t.selectCandidate(); ok {
			t.applyReplacement(move)
		}
		t.costSum += t.cost
	}
}

func (t *tabuSearch) isSolved() bool { return t.filledCount == len(t.slots) && t.cost == 0 }

func (t *tabuSearch) totalSteps() int { return int(t.budget.Spent()) }

func (t *tabuSearch) placement() (b box, cellOf []int) {
	for _, c := range t.points {
		cellOf = append(cellOf, t.box.index(c))
	}
	return t.box, cellOf
}

// replacement is a move that puts orbit in slot.
type replacement struct{ slot, orbit int }

// Bucket i of tabuSearch.candidates holds moves that change the cost by at least i - candidateBucketCount/2. The first
// and last buckets also hold the moves beyond them.
const candidateBucketCount = 64

// collectCandidates adds moves of one slot to candidates, among them all whose block count is within 1 of the minimum.
func (t *tabuSearch) collectCandidates(index int) {
	s := &t.slots[index]
	total := t.blockCounts[s.firstOrbit:s.endOrbit]
	own, limit := s.blockCounts[s.firstOrbit:][:len(total)], math.MaxInt
	for i, count := range total {
		if cost := int(count - own[i]); cost <= limit && t.tabuUntil[s.firstOrbit+i] <= t.moveCount {
			limit = min(limit, cost+1)
			bucket := min(max(cost-s.cost+candidateBucketCount/2, 0), candidateBucketCount-1)
			t.candidates[bucket] = append(t.candidates[bucket], replacement{index, s.firstOrbit + i})
		}
	}
	t.budget.Spend(len(total))
}

// selectCandidate returns the candidate that lowers the cost most, breaking ties at random, and clears candidates.
func (t *tabuSearch) selectCandidate() (best replacement, ok bool) {
	bestChange := math.MaxInt32
	for bucket, moves := range t.candidates {
		for ; len(moves) > 0 && bucket-candidateBucketCount/2 < bestChange; moves = moves[1:] {
			i := t.rng.IntN(len(moves))
			move := moves[i]
			moves[i] = moves[0]
			s := &t.slots[move.slot]
			if change := t.countConflicts(s, move.orbit) - s.cost; change < bestChange {
				best, bestChange, ok = move, change, true
			}
		}
		t.candidates[bucket] = t.candidates[bucket][:0]
	}
	return best, ok
}

// applyReplacement applies move, and updates the block counts and, if all slots are filled, the costs.
func (t *tabuSearch) applyReplacement(move replacement) {
	s := &t.slots[move.slot]
	if move.slot == t.filledCount {
		t.filledCount++
	} else {
		t.tabuUntil[s.orbit] = t.moveCount + 1 + minTabuTenure + t.rng.IntN(2*minTabuTenure+1)
	}
	s.orbit, t.tabuUntil[move.orbit] = move.orbit, math.MaxInt
	for i, c := s.start, t.box.cell(int(t.firstCell[s.orbit])); i < s.end; i, c = i+1, c.rotate() {
		t.points[i] = c
	}
	for _, index := range s.triples {
		if int(t.triples[index].slots[2]) >= t.filledCount {
			break
		}
		t.updateBlockedOrbits(&t.triples[index])
	}
	if t.filledCount == len(t.slots) {
		t.cost = 0
		for i := range t.slots {
			t.slots[i].cost = t.countConflicts(&t.slots[i], t.slots[i].orbit)
			t.cost += t.slots[i].cost
		}
	}
}

const minBlockedCapacity = 32

func (t *tabuSearch) updateBlockedOrbits(tr *triple) {
	t.addBlockCounts(tr, math.MaxUint16)
	cells, rowCount := t.box.appendBlockedCells(t.cells[:0],
		t.points[tr.points[0]], t.points[tr.points[1]], t.points[tr.points[2]])
	// Few planes have many cells, so a triple does not keep a large array.
	if capacity := max(len(cells), minBlockedCapacity); cap(tr.blockedOrbits) != capacity {
		tr.blockedOrbits = make([]int32, capacity)
	}
	t.cells, tr.blockedOrbits = cells, tr.blockedOrbits[:len(cells)]
	for i, cell := range cells {
		tr.blockedOrbits[i] = t.orbitOf[cell]
	}
	t.addBlockCounts(tr, 1)
	t.budget.Spend(2*len(t.points) + 4*rowCount + 8*len(cells)) // cache misses grow with the point count
}

// addBlockCounts adds increment, modulo 2¹⁶, to the counts of the orbits that tr blocks.
func (t *tabuSearch) addBlockCounts(tr *triple, increment uint16) {
	first, second, third := &t.slots[tr.slots[0]], &t.slots[tr.slots[1]], &t.slots[tr.slots[2]]
	secondIncrement, thirdIncrement := increment, increment
	if second == first {
		secondIncrement = 0
	}
	if third == second {
		thirdIncrement = 0
	}
	for _, orbit := range tr.blockedOrbits {
		t.blockCounts[orbit] += increment
		first.blockCounts[orbit] += increment
		second.blockCounts[orbit] += secondIncrement
		third.blockCounts[orbit] += thirdIncrement
	}
}

// countConflicts returns the number of conflicts that orbit would have in s, with itself and the other filled slots.
func (t *tabuSearch) countConflicts(s *slot, orbit int) int {
	count := int(t.blockCounts[orbit] - s.blockCounts[orbit])
	if s.end-s.start == 1 {
		return count
	}
	// The block counts omit the conflicts with several points of orbit. Each has an image that includes its first two.
	end := s.end
	if t.filledCount > 0 {
		end = max(end, t.slots[t.filledCount-1].end)
	}
	c := t.box.cell(int(t.firstCell[orbit]))
	t.others = append(append(append(t.others[:0], c.rotate().rotate()), t.points[:s.start]...), t.points[s.end:end]...)
	t.budget.Spend(60 + 6*len(t.others))
	return count + countCoplanarConflicts(c, c.rotate(), t.others)
}

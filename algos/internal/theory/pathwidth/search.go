package pathwidth

import (
	"cmp"
	"math"
	"math/bits"
	"slices"

	"grid3d/internal/budget"
	"grid3d/model"
)

// maxSearchOrder is the capacity of the largest bitSet, in vertices.
const maxSearchOrder = 1024

// searcher searches one connected graph for an ordering of at most a given width. Its methods return the moves that are
// not free, which are the guide of a sweep, or nil if they find no ordering.
type searcher interface {
	// searchBeam is a beam search that keeps the beamSize best prefixes of each length. seed breaks ties.
	searchBeam(width, beamSize int, seed uint64, stepBudget *budget.Budget) []int
	// searchExhaustively is a complete search: nil proves that no ordering exists, unless the steps are exhausted.
	searchExhaustively(width int, stepBudget *budget.Budget) []int
}

// newSearcher returns a searcher with the smallest bitSet that fits g. Each size is compiled to specialised code.
func newSearcher(g *model.Graph) searcher {
	switch n := g.Order(); {
	case n <= 64:
		return newSearchSpace[[1]uint64](g)
	case n <= 128:
		return newSearchSpace[[2]uint64](g)
	case n <= 256:
		return newSearchSpace[[4]uint64](g)
	case n <= 512:
		return newSearchSpace[[8]uint64](g)
	default:
		return newSearchSpace[[maxSearchOrder / 64]uint64](g)
	}
}

type bitSet interface {
	[1]uint64 | [2]uint64 | [4]uint64 | [8]uint64 | [maxSearchOrder / 64]uint64
}

// searchSpace implements searcher. Its states are the prefixes of the orderings of one graph.
type searchSpace[S bitSet] struct {
	closedNeighbourhood []S // by vertex: the vertex and its neighbours
	degree              []int32
}

// prefix is the state after some moves and all the free moves that follow, so open determines the other fields.
type prefix[S bitSet] struct {
	open, closed         S
	length, boundarySize int16
	degreeSum            int32 // of the closed vertices
}

func newSearchSpace[S bitSet](g *model.Graph) *searchSpace[S] {
	s := &searchSpace[S]{closedNeighbourhood: make([]S, g.Order()), degree: make([]int32, g.Order())}
	for v := range s.closedNeighbourhood {
		s.closedNeighbourhood[v][v/64] |= 1 << (v % 64)
		for _, w := range g.Neighbours(v) {
			s.closedNeighbourhood[v][w/64] |= 1 << (w % 64)
		}
		s.degree[v] = int32(g.Degree(v))
	}
	return s
}

// countOpened returns the number of vertices that closing v would open.
func (s *searchSpace[S]) countOpened(p *prefix[S], v int) int {
	count, neighbourhood := 0, &s.closedNeighbourhood[v]
	for i := range len(*neighbourhood) {
		count += bits.OnesCount64((*neighbourhood)[i] &^ p.open[i])
	}
	return count
}

// appendMoves appends to moves the vertices that can be closed after p without exceeding width.
func (s *searchSpace[S]) appendMoves(moves []int, p *prefix[S], width int, stepBudget *budget.Budget) []int {
	maxOpened, start := width+1-int(p.boundarySize), len(moves)
	for v := range s.closedNeighbourhood {
		if count := s.countOpened(p, v); count > 0 && count <= maxOpened {
			moves = append(moves, v)
		}
	}
	stepBudget.Spend((len(s.closedNeighbourhood) + stepsPerMove*(len(moves)-start)) * (len(p.open) + 2))
	return moves
}

// closeVertex extends p by closing v, and then by every free move.
func (s *searchSpace[S]) closeVertex(p *prefix[S], v int) {
	var candidates S // the vertices whose countOpened has decreased since they were last tested
	for {
		p.closed[v/64] |= 1 << (v % 64)
		p.length++
		p.boundarySize--
		p.degreeSum += s.degree[v]
		for i := range len(candidates) {
			for opened := s.closedNeighbourhood[v][i] &^ p.open[i]; opened != 0; opened &= opened - 1 {
				p.boundarySize++
				neighbourhood := &s.closedNeighbourhood[64*i+bits.TrailingZeros64(opened)]
				for j := range len(candidates) {
					candidates[j] |= (*neighbourhood)[j]
				}
			}
			p.open[i] |= s.closedNeighbourhood[v][i]
		}
		v = s.findFreeMove(p, &candidates)
		if v == model.None {
			return
		}
	}
}

// findFreeMove removes vertices from candidates until it finds one whose move is free. It returns that vertex, or
// model.None.
func (s *searchSpace[S]) findFreeMove(p *prefix[S], candidates *S) int {
	for i := range len(*candidates) {
		for word := (*candidates)[i] &^ p.closed[i]; word != 0; word &= word - 1 {
			if v := 64*i + bits.TrailingZeros64(word); s.countOpened(p, v) <= 1 {
				(*candidates)[i] = word
				return v
			}
		}
		(*candidates)[i] = 0
	}
	return model.None
}

func (s *searchSpace[S]) isComplete(p *prefix[S]) bool {
	return int(p.length) == len(s.closedNeighbourhood)
}

func hashBitSet[S bitSet](set *S, seed uint64) uint64 {
	const goldenRatio = 0x9e3779b97f4a7c15
	for i := range len(*set) {
		high, low := bits.Mul64(seed^(*set)[i], goldenRatio)
		seed = high ^ low
	}
	return seed * goldenRatio
}

// stepsPerMove is the cost of making a move, relative to that of one call of countOpened.
const stepsPerMove = 12

// runWithSubBudget runs task with at most maxSteps of the steps that remain in parent, and charges its steps to parent.
func runWithSubBudget(parent *budget.Budget, maxSteps int64, task func(*budget.Budget)) {
	child := parent.Child(min(maxSteps, parent.Remaining()))
	task(child)
	parent.Spend(int(child.Spent()))
}

// maxBeamBytes limits the memory for the prefixes of one beam search.
const maxBeamBytes = 128 << 20

// beamCandidate is a prefix that has been scored but not stored: the stored prefix parent extended by move.
type beamCandidate struct {
	score        uint64 // lower is better; the low bits are a hash, which breaks ties and identifies duplicates
	parent, move int32
}

// candidateList keeps the candidates of lowest score among the prefixes of one length.
type candidateList struct {
	candidates []beamCandidate
	threshold  uint64 // a candidate is kept only if its score is lower
}

func (l *candidateList) add(c beamCandidate, beamSize int) {
	if c.score < l.threshold {
		l.candidates = append(l.candidates, c)
		if len(l.candidates) >= 3*beamSize {
			l.truncate(beamSize)
		}
	}
}

func (l *candidateList) truncate(beamSize int) {
	slices.SortFunc(l.candidates, func(a, b beamCandidate) int { return cmp.Compare(a.score, b.score) })
	l.candidates = slices.CompactFunc(l.candidates, func(a, b beamCandidate) bool { return a.score == b.score })
	if len(l.candidates) >= beamSize {
		l.candidates, l.threshold = l.candidates[:beamSize], l.candidates[beamSize-1].score
	}
}

// scorePrefix returns the beam search score of p. It favours a small boundary, and then a large degree sum of the
// closed vertices, because vertices of high degree are the hardest to close.
func scorePrefix[S bitSet](p *prefix[S], seed uint64) uint64 {
	const maxDegreeSum, boundaryWeight = maxSearchOrder * maxSearchOrder, 6
	return uint64(maxDegreeSum+boundaryWeight*int32(p.boundarySize)-p.degreeSum)<<40 | hashBitSet(&p.open, seed)>>24
}

// searchBeam implements searcher with O(beamSize · n²) set operations.
func (s *searchSpace[S]) searchBeam(width, beamSize int, seed uint64, stepBudget *budget.Budget) []int {
	type node struct {
		prefix[S]
		parent, move int32
	}
	var (
		nodes = []node{{}}
		lists = slices.Repeat([]candidateList{{threshold: math.MaxUint64}}, len(s.closedNeighbourhood)+1)
		moves []int
		child prefix[S]
	)
	beamSize = min(beamSize, maxBeamBytes/len(s.closedNeighbourhood)/(16*len(child.open)+16))
	for length, next := 1, 0; length <= len(s.closedNeighbourhood); length++ {
		for ; next < len(nodes); next++ {
			if stepBudget.Exhausted() {
				return nil
			}
			moves = s.appendMoves(moves[:0], &nodes[next].prefix, width, stepBudget)
			for _, v := range moves {
				child = nodes[next].prefix
				s.closeVertex(&child, v)
				if s.isComplete(&child) {
					path := []int{v}
					for i := next; i != 0; i = int(nodes[i].parent) {
						path = append(path, int(nodes[i].move))
					}
					slices.Reverse(path)
					return path
				}
				lists[child.length].add(beamCandidate{scorePrefix(&child, seed), int32(next), int32(v)}, beamSize)
			}
		}
		lists[length].truncate(beamSize)
		for _, candidate := range lists[length].candidates {
			child = nodes[candidate.parent].prefix
			s.closeVertex(&child, int(candidate.move))
			nodes = append(nodes, node{child, candidate.parent, candidate.move})
		}
		lists[length].candidates = nil
	}
	return nil
}

// searchExhaustively implements searcher by branch and bound with memoised prefixes, after Coudert, Mazauric and Nisse,
// "Experimental Evaluation of a Branch-and-Bound Algorithm for Computing Pathwidth and Directed Pathwidth". It visits
// O(2ⁿ) prefixes as long as they fit in maxMemoBytes. The recursion is at most maxSearchOrder deep.
func (s *searchSpace[S]) searchExhaustively(width int, stepBudget *budget.Budget) []int {
	var (
		visited  = visitedSet[S]{slots: make([]S, 256)}
		moves    []int
		prefixes = make([]prefix[S], len(s.closedNeighbourhood)+1) // by depth
		path     []int
		extend   func(depth int) bool
	)
	extend = func(depth int) bool {
		p, child := &prefixes[depth], &prefixes[depth+1]
		start := len(moves)
		moves = s.appendMoves(moves, p, width, stepBudget)
		stepBudget.Spend(stepsPerLookup * (len(moves) - start))
		for _, v := range moves[start:] {
			*child = *p
			s.closeVertex(child, v)
			if s.isComplete(child) || visited.add(&child.open) && !stepBudget.Exhausted() && extend(depth+1) {
				path = append(path, v)
				return true
			}
		}
		moves = moves[:start]
		return false
	}
	extend(0)
	slices.Reverse(path)
	return path
}

const (
	maxMemoBytes   = 256 << 20
	stepsPerLookup = 40
	maxProbes      = 8
)

// visitedSet is an open-addressing hash set of non-empty bit sets. It may evict an element, which costs search time,
// but it has no false positives.
type visitedSet[S bitSet] struct {
	slots []S
	count int
}

// add inserts set, and reports whether it was absent.
func (s *visitedSet[S]) add(set *S) bool {
	var empty S
	baseIndex := int(hashBitSet(set, 0) >> 32)
	slot := &s.slots[baseIndex&(len(s.slots)-1)]
	for probe := range maxProbes {
		probed := &s.slots[(baseIndex+probe)&(len(s.slots)-1)]
		if *probed == *set {
			return false
		}
		if *probed == empty {
			slot = probed
			s.count++
			break
		}
	}
	*slot = *set
	if old := s.slots; 3*s.count > len(old) && 2*len(old)*8*len(empty) <= maxMemoBytes {
		*s = visitedSet[S]{slots: make([]S, 2*len(old))}
		for i := range old {
			if old[i] != empty {
				s.add(&old[i])
			}
		}
	}
	return true
}

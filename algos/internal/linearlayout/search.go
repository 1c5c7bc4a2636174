package linearlayout

import (
	"context"
	"iter"
	"math/rand/v2"
	"slices"

	"grid3d/algos/internal/theory/graphalg"
	"grid3d/internal/budget"
	"grid3d/model"
)

// Constraint determines which pairs of spans conflict, and so may not share a part.
type Constraint bool

// The constraints.
const (
	NoCrossing Constraint = false // for pages
	NoNesting  Constraint = true  // for queues
)

const (
	searchStepsPerVertex = 24_000 // a step is the test of one span or one gap
	maxSearchVertexCount = 2000
)

// ReduceParts starts from a layout of all the edges of g and a partition that satisfies constraint, and yields others
// with strictly decreasing part counts, down to lowerBound.
//
// It is a min-conflicts search: it redistributes the edges of the last part, and then moves endpoints of conflicting
// edges to their best positions. The weight of an edge that still conflicts rises by 1, as in Morris, "The Breakout
// Method for Escaping from Local Minima", 1993. The step limit is searchStepsPerVertex·n, and it yields nothing for a
// large or dense graph.
func (l Layout) ReduceParts(
	ctx context.Context, g *model.Graph, parts Partition, constraint Constraint, lowerBound int, seed uint64,
) iter.Seq2[Layout, Partition] {
	return func(yield func(Layout, Partition) bool) {
		n, m := g.Order(), g.Size()
		if n > maxSearchVertexCount || m*m > searchStepsPerVertex*n {
			return
		}
		s := newPartSearch(ctx, g, l, parts, constraint, seed)
		for s.partCount > max(lowerBound, 1) {
			s.removeLastPart()
			if !s.resolveConflicts(ctx) {
				return
			}
			result := newPartitionedLayout(g, l.Name+", then local search",
				model.OrderedLayout{Order: slices.Clone(s.order), PartOf: s.part})
			if !yield(result.Layout, result.Parts) {
				return
			}
		}
	}
}

type partSearch struct {
	edges      []model.Edge
	incident   [][]int
	constraint Constraint
	rng        *rand.Rand
	budget     *budget.Budget

	order, rank                 []int
	partCount                   int
	part, weight, conflictCount []int // by edge
	costs, gapCost              []int // scratch buffers of moveVertex
}

func newPartSearch(
	ctx context.Context, g *model.Graph, l Layout, parts Partition, constraint Constraint, seed uint64,
) *partSearch {
	n, m := g.Order(), g.Size()
	s := &partSearch{
		edges: g.Edges(), incident: graphalg.IncidentEdges(g), constraint: constraint,
		rng: rand.New(rand.NewPCG(seed, 0)), budget: budget.New(ctx, searchStepsPerVertex*int64(n)),
		order: slices.Clone(l.Order), rank: slices.Clone(l.Rank), partCount: parts.Count(),
		part: make([]int, m), weight: make([]int, m), conflictCount: make([]int, m), gapCost: make([]int, n),
	}
	for i, span := range l.Spans {
		s.part[span.Edge] = parts.PartOf[i]
	}
	return s
}

func (s *partSearch) removeLastPart() {
	s.partCount--
	for e := range s.edges {
		s.weight[e] = 1
		if s.part[e] == s.partCount {
			s.part[e] = s.rng.IntN(s.partCount)
			s.updateConflictCounts(e, 1)
		}
	}
}

// resolveConflicts reports whether it removed every conflict before the budget was exhausted.
func (s *partSearch) resolveConflicts(ctx context.Context) bool {
	var conflicting []int
	for !s.budget.Exhausted() && budget.Poll(ctx) == nil {
		conflicting = conflicting[:0]
		for e, count := range s.conflictCount {
			if count > 0 {
				conflicting = append(conflicting, e)
			}
		}
		if len(conflicting) == 0 {
			return true
		}
		e := conflicting[s.rng.IntN(len(conflicting))]
		if s.rng.IntN(2) == 0 {
			s.moveVertex(s.edges[e].Source)
		} else {
			s.moveVertex(s.edges[e].Target)
		}
		if s.conflictCount[e] > 0 {
			s.weight[e]++
		}
	}
	return false
}

func (s *partSearch) endpoints(e int) (left, right int) {
	a, b := s.rank[s.edges[e].Source], s.rank[s.edges[e].Target]
	return min(a, b), max(a, b)
}

// updateConflictCounts adds sign, 1 or −1, to conflictCount for each conflict of e.
func (s *partSearch) updateConflictCounts(e, sign int) {
	a, b := s.endpoints(e)
	for f, part := range s.part {
		if part != s.part[e] {
			continue
		}
		c, d := s.endpoints(f)
		if s.constraint == NoNesting && (a < c && d < b || c < a && b < d) ||
			s.constraint == NoCrossing && (a < c && c < b && b < d || c < a && a < d && d < b) {
			s.conflictCount[e] += sign
			s.conflictCount[f] += sign
		}
	}
	s.budget.Spend(len(s.edges))
}

// moveVertex removes v from the order, and reinserts it in the gap that minimises the conflict weight of its edges,
// each in its best part.
func (s *partSearch) moveVertex(v int) {
	for _, e := range s.incident[v] {
		s.updateConflictCounts(e, -1)
	}
	n := len(s.order)
	s.reinsertVertex(v, n-1)
	tableSize := (n + 1) * s.partCount
	s.costs = append(s.costs[:0], make([]int, tableSize*len(s.incident[v]))...)
	clear(s.gapCost)
	for i, e := range s.incident[v] {
		s.addEdgeCosts(e, v, s.costs[i*tableSize:][:tableSize])
	}
	gap := s.selectMinCost(s.gapCost)
	s.reinsertVertex(v, gap)
	for i, e := range s.incident[v] {
		s.part[e] = s.selectMinCost(s.costs[i*tableSize+gap*s.partCount:][:s.partCount])
		s.updateConflictCounts(e, 1)
	}
}

// addEdgeCosts stores in costs, for each gap and each part, the weight of the conflicts that e would have with v in
// that gap, and adds the minimum over the parts to gapCost. Gap g precedes position g, and v must be last in the order.
func (s *partSearch) addEdgeCosts(e, v int, costs []int) {
	anchor, n, k := s.rank[s.edges[e].Other(v)], len(s.order), s.partCount
	for f, part := range s.part {
		a, b := s.endpoints(f)
		if b == n-1 || a == anchor || b == anchor {
			continue
		}
		weight := s.weight[e] + s.weight[f]
		addToRange := func(from, to int) {
			costs[from*k+part] += weight
			costs[to*k+part] -= weight
		}
		switch inside := a < anchor && anchor < b; {
		case inside == bool(s.constraint):
			addToRange(a+1, b+1)
		case inside:
			addToRange(0, a+1)
			addToRange(b+1, n)
		case anchor < a:
			addToRange(b+1, n)
		default:
			addToRange(0, a+1)
		}
	}
	for i := k; i < len(costs); i++ {
		costs[i] += costs[i-k]
	}
	for gap := range n {
		s.gapCost[gap] += slices.Min(costs[gap*k:][:k])
	}
	s.budget.Spend(len(s.edges) + n*k)
}

// selectMinCost returns the index of a minimum of costs, breaking ties uniformly at random.
func (s *partSearch) selectMinCost(costs []int) int {
	minCost, tieCount := slices.Min(costs), 0
	for _, cost := range costs {
		if cost == minCost {
			tieCount++
		}
	}
	index := slices.Index(costs, minCost)
	for range s.rng.IntN(tieCount) {
		index += 1 + slices.Index(costs[index+1:], minCost)
	}
	return index
}

func (s *partSearch) reinsertVertex(v, position int) {
	from := s.rank[v]
	s.order = slices.Insert(slices.Delete(s.order, from, from+1), position, v)
	for i := min(from, position); i <= max(from, position); i++ {
		s.rank[s.order[i]] = i
	}
}

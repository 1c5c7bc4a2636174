package linearlayout

import (
	"math/rand/v2"
	"slices"
	"testing"

	"grid3d/model"
)

func nests(a, b Span) bool            { return a.Left < b.Left && b.Right < a.Right }
func crosses(a, b Span) bool          { return a.Left < b.Left && b.Left < a.Right && a.Right < b.Right }
func overlaps(a, b Span) bool         { return a.Left < b.Right && b.Left < a.Right }
func conflictsInSheet(a, b Span) bool { return crosses(a, b) || a.Left == b.Left || a.Right == b.Right }

func randomLayout(rng *rand.Rand) (*model.Graph, Layout) {
	n := 1 + rng.IntN(24)
	edges := make([]model.Edge, rng.IntN(4*n))
	for i := range edges {
		edges[i] = model.Edge{Source: rng.IntN(n), Target: rng.IntN(n)}
	}
	g := model.NewGraph(n, edges)
	return g, New(g, "random", rng.Perm(n))
}

func checkParts(t *testing.T, name string, l Layout, p Partition, forbidden func(a, b Span) bool) {
	t.Helper()
	for i, a := range l.Spans {
		for j, b := range l.Spans {
			if i != j && p.PartOf[i] == p.PartOf[j] && forbidden(a, b) {
				t.Fatalf("%s: %v and %v share a part", name, a, b)
			}
		}
	}
}

func TestPartitionsSatisfyConstraints(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	for range 300 {
		_, l := randomLayout(rng)
		checkParts(t, "queues", l, l.AssignQueues(), nests)
		checkParts(t, "lanes", l, l.AssignLanes(), overlaps)
		for _, heuristic := range []func(strict bool) Partition{
			l.partitionBySweep, l.partitionByEndpointSum, l.partitionLongestFirst,
		} {
			checkParts(t, "pages", l, heuristic(false), crosses)
			checkParts(t, "sheets", l, heuristic(true), conflictsInSheet)
		}
	}
}

func TestQueueAndLaneCountsAreMinimum(t *testing.T) {
	rng := rand.New(rand.NewPCG(2, 2))
	for range 300 {
		_, l := randomLayout(rng)
		cuts, depth := make([]int, len(l.Order)), make([]int, len(l.Spans)+1)
		for i, s := range l.Spans {
			for gap := s.Left; gap < s.Right; gap++ {
				cuts[gap]++
			}
			depth[i] = 1
			for j, outer := range l.Spans[:i] {
				if nests(outer, s) {
					depth[i] = max(depth[i], depth[j]+1)
				}
			}
		}
		if l.AssignLanes().Count() != slices.Max(cuts) || l.AssignQueues().Count() != slices.Max(depth) {
			t.Fatalf("%d lanes for cuts %v, %d queues for depths %v",
				l.AssignLanes().Count(), cuts, l.AssignQueues().Count(), depth)
		}
	}
}

func TestLocalSearchesReducePartCounts(t *testing.T) {
	rng := rand.New(rand.NewPCG(3, 3))
	var before, after [3]int
	for range 60 {
		g, l := randomLayout(rng)
		reduceParts := func(parts Partition, constraint Constraint, forbidden func(a, b Span) bool) int {
			for layout, reduced := range l.ReduceParts(t.Context(), g, parts, constraint, 1, 0) {
				checkParts(t, "ReduceParts", layout, reduced, forbidden)
				parts = reduced
			}
			return parts.Count()
		}
		before[0] += l.AssignQueues().Count()
		after[0] += reduceParts(l.AssignQueues(), NoNesting, nests)
		before[1] += l.AssignPages().Count()
		after[1] += reduceParts(l.AssignPages(), NoCrossing, crosses)
		before[2] += l.AssignLanes().Count()
		after[2] += l.ReduceCutwidth(t.Context(), g).AssignLanes().Count()
	}
	for i := range before {
		if 4*after[i] > 3*before[i] {
			t.Errorf("queue, page and lane counts went from %v to %v, want a reduction of at least 1/4", before, after)
		}
	}
}

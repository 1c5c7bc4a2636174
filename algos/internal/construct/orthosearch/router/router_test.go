package router

import (
	"math/rand/v2"
	"testing"

	"grid3d/internal/testutil/corpus"
	"grid3d/internal/testutil/oracle"
	"grid3d/model"
)

func newPlacedState(t *testing.T, family string, box Box, maxBends int) *RoutingState {
	rs := NewRoutingState(corpus.FamilyGraph(t, family, 1), maxBends, rand.New(rand.NewPCG(1, 2)))
	rs.PlaceVertices(box, rs.AnnealPlacement(t.Context(), box, nil, 200))
	return rs
}

func resolveAndVerify(t *testing.T, rs *RoutingState) *Layout {
	t.Helper()
	if !rs.ResolveFaults(t.Context(), 5_000_000) {
		t.Fatalf("%d faults are left in %v", rs.faultCount(), rs.box)
	}
	l := rs.ExtractLayout()
	d := model.NewDrawing(rs.graph, l.Positions)
	d.Constraints.Orthogonal = true
	for e, bends := range l.Bends {
		d.Edges[e].Bends = bends
	}
	if faults := oracle.FindFaults(d); len(faults) > 0 || l.MaxBends > rs.maxBends ||
		l.Box().Volume() > rs.box.Volume() {
		t.Fatalf("faults %v, %d bends on an edge, box %v", faults, l.MaxBends, l.Box())
	}
	return l
}

func TestMinimiseBendsReducesBendsOfScaledLayout(t *testing.T) {
	for _, maxBends := range []int{1, 2, 4, NoLimit} {
		rs := newPlacedState(t, "regular:16:3", Box{7, 6, 6}, maxBends)
		rs.LoadScaledLayout(Box{6, 4, 4}, resolveAndVerify(t, rs))
		before := resolveAndVerify(t, rs)
		rs.RerouteWithBendCost(t.Context(), 10)
		resolveAndVerify(t, rs)
		rs.MinimiseBends(t.Context(), 100_000)
		if rs.faultCount() > 0 {
			t.Fatalf("maxBends %d: MinimiseBends left faults", maxBends)
		}
		if after := resolveAndVerify(t, rs); after.BendCount >= before.BendCount {
			t.Errorf("maxBends %d: bend count went from %d to %d", maxBends, before.BendCount, after.BendCount)
		}
	}
}

// minRouteCostByBruteForce tries every route with at most bends more bends, and returns the minimum cost of its
// interior cells.
func minRouteCostByBruteForce(rs *RoutingState, from, to, prevOffset int32, bends int) int {
	minCost := NoLimit
	for _, offset := range rs.offsets {
		remaining := bends
		if prevOffset != 0 && offset != prevOffset {
			remaining--
		}
		switch c := from + offset; {
		case remaining < 0 || offset == -prevOffset || rs.nodes[c].searchMark == blockedMark:
		case c == to:
			return 0
		default:
			minCost = min(minCost, int(rs.nodes[c].cost)+minRouteCostByBruteForce(rs, c, to, offset, remaining))
		}
	}
	return minCost
}

func TestFindBendLimitedRouteIsOptimal(t *testing.T) {
	rs := newPlacedState(t, "regular:20:5", Box{5, 4, 4}, NoLimit)
	rs.ResolveFaults(t.Context(), 20_000) // the box is too small, so cell costs vary
	rs.heuristicStepCost, rs.bendCost = stepCost, 0
	for e := range int32(len(rs.routes)) {
		source, target := rs.endpointCells(e)
		for maxBends := range 5 {
			got := NoLimit
			if labelIndex := rs.findBendLimitedRoute(source, target, markSpan/2, maxBends); labelIndex != 0 {
				got = int(rs.labels[labelIndex].cost)
			}
			if want := minRouteCostByBruteForce(rs, source, target, 0, maxBends); got != want {
				t.Fatalf("edge %d with %d bends costs %d, want %d", e, maxBends, got, want)
			}
		}
	}
}

func TestNegotiationDoesNotAllocate(t *testing.T) {
	rs := newPlacedState(t, "regular:20:5", Box{5, 4, 4}, NoLimit)
	rs.ResolveFaults(t.Context(), 100_000)
	if allocations := testing.AllocsPerRun(1000, rs.negotiateNextEdge); allocations > 0 {
		t.Errorf("negotiateNextEdge allocates %v times", allocations)
	}
}

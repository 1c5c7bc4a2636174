package minvolume

import (
	"context"
	"math/rand/v2"
	"slices"
	"testing"

	"grid3d/algos/internal/construct"
	"grid3d/internal/budget"
	"grid3d/internal/testutil/corpus"
)

// hasConflict reports whether the complete graph on distinct points has a conflict, by testing all pairs of items.
func hasConflict(points ...vec) bool {
	var items []segment
	for i, p := range points {
		for _, q := range points[:i+1] {
			items = append(items, newSegment(p, q))
		}
	}
	return slices.ContainsFunc(items, func(s segment) bool {
		return slices.ContainsFunc(items, func(other segment) bool { return s.conflictsWith(&other) })
	})
}

func TestBlockedCellsMatchBruteForce(t *testing.T) {
	for b, trialCount := range map[box]int{
		{3, 3, 3}: 300, {4, 7, 9}: 1000, {18, 18, 18}: 500, {2, 100, maxPlaneSide}: 50,
		{maxPlaneSide, maxPlaneSide, maxPlaneSide}: 2,
	} {
		rng := rand.New(rand.NewPCG(4, uint64(b.volume())))
		for range trialCount {
			p, q, r := b.cell(rng.IntN(b.volume())), b.cell(rng.IntN(b.volume())), b.cell(rng.IntN(b.volume()))
			normal := q.sub(p).cross(r.sub(p))
			var want []int32
			for cell := range b.volume() {
				c := b.cell(cell)
				if normal != (vec{}) && normal.dot(c.sub(p)) == 0 && c != p && c != q && c != r &&
					hasConflict(p, q, r, c) {
					want = append(want, int32(cell))
				}
			}
			got, _ := b.appendBlockedCells(nil, p, q, r)
			if slices.Sort(got); !slices.Equal(got, want) {
				t.Fatalf("%v, %v, %v in %v: blocked cells = %v, want %v", p, q, r, b, got, want)
			}
		}
	}
}

func TestTabuSearchIsSolvedExactlyWithoutConflicts(t *testing.T) {
	for _, row := range []struct {
		pointCount  int
		box         box
		isSymmetric bool
	}{{12, box{4, 5, 6}, false}, {12, box{5, 5, 5}, true}, {13, box{6, 6, 6}, true}, {14, box{6, 6, 6}, true}} {
		for seed := range uint64(20) {
			search := newTabuSearch(row.pointCount, row.box, row.isSymmetric, rand.New(rand.NewPCG(seed, 0)))
			for !search.isSolved() {
				if search.moveCount > 10_000 {
					t.Fatalf("%v, seed %d: unsolved after %d moves", row, seed, search.moveCount)
				}
				search.runQuantum(t.Context(), 1, 0)
				if search.filledCount == len(search.slots) && search.isSolved() == hasConflict(search.points...) {
					t.Fatalf("%v, seed %d: cost = %d for %v", row, seed, search.cost, search.points)
				}
			}
		}
	}
}

func TestBuildDrawsDenseGraphsInSmallBoxes(t *testing.T) {
	for name, limit := range map[string]int{"complete:26": 1000, "complete:42": 6000, "random:42:850": 6000} {
		ctx, cancel := context.WithCancel(t.Context())
		in := construct.Input{Graph: corpus.FamilyGraph(t, name, 1), OnProgress: func(p construct.Progress) {
			if p.Best != nil && int(p.Best.Size().Volume().Int64()) <= limit {
				cancel()
			}
		}}
		if got := verifiedVolume(t, build(ctx, in, nil).Drawing); got > limit {
			t.Errorf("%s: volume = %d, want at most %d", name, got, limit)
		}
		cancel()
	}
}

func TestTabuPhaseEndsUnlessGraphIsComplete(t *testing.T) {
	for name, want := range map[string]bool{"complete:14": true, "random:14:70": false} {
		g := corpus.FamilyGraph(t, name, 1)
		b := &builder{constraints: newBoxConstraints(g), budget: budget.New(t.Context(), 100_000_000)}
		s := b.newPortfolioSearch(newProblem(t.Context(), g), maxVolume)
		if s.startTabuPhase(); s.tabuPhase == nil {
			t.Fatalf("%s: the tabu phase did not start", name)
		}
		for s.tabuPhase != nil && !b.budget.Exhausted() {
			s.runRound(t.Context())
		}
		if got := s.tabuPhase != nil; got != want {
			t.Errorf("%s: in the tabu phase = %v, want %v", name, got, want)
		}
	}
}

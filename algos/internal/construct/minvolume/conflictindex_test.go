package minvolume

import (
	"math/rand/v2"
	"slices"
	"testing"

	"grid3d/internal/budget"
	"grid3d/internal/testutil/oracle"
	"grid3d/model"
)

func randomBox(rng *rand.Rand, side, length int64) box {
	return newSortedBox(model.Size{1 + rng.Int64N(side), 2 + rng.Int64N(side), 3 + rng.Int64N(length)})
}

func TestConflictsWithAgreesWithOracle(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	g := model.NewGraph(5, []model.Edge{{Source: 0, Target: 1}, {Source: 2, Target: 3}, {Source: 3, Target: 0}})
	p := newProblem(t.Context(), g)
	for range 3000 {
		b := randomBox(rng, 2, 4)
		var segments []segment
		cells, positions := rng.Perm(b.volume()), make([]model.Point, g.Order())
		for v := range positions {
			positions[v] = b.cell(cells[v]).point()
		}
		hasConflict := false
		for _, endpoints := range p.endpoints {
			s := newSegment(b.cell(cells[endpoints[0]]), b.cell(cells[endpoints[1]]))
			hasConflict = hasConflict || slices.ContainsFunc(segments, func(other segment) bool {
				return s.conflictsWith(&other)
			})
			segments = append(segments, s)
		}
		if faults := oracle.FindFaults(model.NewDrawing(g, positions)); hasConflict != (len(faults) > 0) {
			t.Fatalf("%v: hasConflict = %v, but the faults are %v", positions, hasConflict, faults)
		}
	}
}

// Every conflictIndex must agree with testing all pairs, as items are inserted, removed and reweighted.
func TestConflictIndexesAgreeWithPairwiseTests(t *testing.T) {
	rng := rand.New(rand.NewPCG(2, 2))
	const itemCount = 70
	meter := budget.New(t.Context(), budget.NoLimit)
	for round := range 180 {
		b := randomBox(rng, 5, 8)
		w, ix := window{box: b}, conflictIndex(newTableIndex(b, itemCount, 2000, meter))
		switch round % 3 {
		case 1:
			b = randomBox(rng, 9, 30)
			w, ix = window{box: b}, newSpatialHashIndex(b, itemCount, meter)
		case 2:
			b = randomBox(rng, 12, 300)
			w, ix = b.windowAround(b.cell(rng.IntN(b.volume())), rng.IntN(6)), newShadowIndex(b, itemCount, meter)
		}
		segments, weights := make([]segment, itemCount), make([]int, itemCount)
		for range 3 * itemCount {
			item, p, q := rng.IntN(itemCount), rng.IntN(b.volume()), rng.IntN(b.volume())
			switch {
			case weights[item] == 0:
				if item%3 == 0 {
					q = p
				}
				segments[item], weights[item] = newSegment(b.cell(p), b.cell(q)), 1+rng.IntN(5)
				ix.insert(item, p, q, weights[item])
			case rng.IntN(2) == 0:
				weights[item]++
				ix.setWeight(item, weights[item])
			default:
				weights[item] = 0
				ix.remove(item)
			}
		}
		conflictWeight := func(s segment) (sum int) {
			for item := range segments {
				if s.conflictsWith(&segments[item]) {
					sum += weights[item]
				}
			}
			return sum
		}
		var conflicting []int
		for item, s := range segments {
			if weights[item] > 0 && conflictWeight(s) > 0 {
				conflicting = append(conflicting, item)
			}
		}
		if got := slices.Sorted(slices.Values(ix.conflictingItems())); !slices.Equal(got, conflicting) {
			t.Fatalf("%T in %v: conflictingItems = %v, want %v", ix, b, got, conflicting)
		}
		viewpoint, costs := rng.IntN(b.volume()), make([]int, w.volume())
		windowIndex, isWindowIndex := ix.(windowConflictIndex)
		if isWindowIndex {
			windowIndex.addEdgeCosts(costs, w, viewpoint, 1000)
			windowIndex.addVertexCosts(costs, w, 1)
		}
		for i, cost := range costs {
			c := w.cell(i).add(w.origin)
			edgeWeight := conflictWeight(newSegment(b.cell(viewpoint), c))
			vertexWeight := conflictWeight(newSegment(c, c))
			if got := ix.conflictWeight(viewpoint, b.index(c)); got != edgeWeight {
				t.Fatalf("%T in %v: the conflict weight from %v to %v is %d, want %d", ix, b, b.cell(viewpoint), c,
					got, edgeWeight)
			}
			if c == b.cell(viewpoint) {
				edgeWeight = 0
			}
			if isWindowIndex && cost != 1000*edgeWeight+vertexWeight {
				t.Fatalf("%T in %v: from %v, %v costs %d, want %d", ix, b, b.cell(viewpoint), c, cost,
					1000*edgeWeight+vertexWeight)
			}
		}
	}
}

package links

import (
	"context"
	"errors"
	"math"
	"math/big"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"grid3d/algos/internal/conformance"
	"grid3d/algos/internal/theory/graphalg"
	"grid3d/internal/testutil/corpus"
	"grid3d/model"
)

func newRNG() *rand.Rand { return rand.New(rand.NewPCG(1, 2)) }

func mustFindLink(t *testing.T, d *model.Drawing) *Link {
	t.Helper()
	link, err := FindLink(t.Context(), d, Options{})
	if link == nil {
		t.Fatalf("no link in %v: %v", d, err)
	}
	checkDisjointCycles(t, d, link.Cycles[:]...)
	want := computeGaussIntegral(link.Cycles[0].polygon(d), link.Cycles[1].polygon(d))
	if link.Number != want || want == 0 {
		t.Fatalf("linking number %d, but the integral is %d", link.Number, want)
	}
	return link
}

func mustFindKnot(t *testing.T, d *model.Drawing) *Knot {
	t.Helper()
	knot, err := FindKnot(t.Context(), d, Options{})
	if knot == nil {
		t.Fatalf("no knot: %v", err)
	}
	checkDisjointCycles(t, d, knot.Cycle)
	// A different projection, without simplification, must give the same determinant.
	events, _ := projectionDirection{model.Point{3, -1, 1}}.computeDiagram(knot.Cycle.polygon(d),
		newUnlimitedBudget(t.Context()))
	want := computeDeterminant(computeOverArcs(events), newUnlimitedBudget(t.Context()))
	if knot.Determinant.Cmp(want) != 0 || want.Bit(0) == 0 || want.BitLen() < 2 {
		t.Fatalf("determinant %v, but %v in another projection", knot.Determinant, want)
	}
	return knot
}

func TestK6LinkingNumbersHaveOddSum(t *testing.T) {
	rng := newRNG()
	for round := range 80 {
		d := newDrawingForRound(t, rng, corpus.ShuffledGraph(t, "complete:6", rng.Uint64()), round)
		k6, _ := findCompleteSubgraph(t.Context(), d, 6)
		pairs, sum := k6.findTrianglePairs(newUnlimitedBudget(t.Context())), 0
		for _, pair := range pairs {
			sum += pair.linkingNumber
			want := computeGaussIntegral(k6.polygon(pair.triangles[0]), k6.polygon(pair.triangles[1]))
			if pair.linkingNumber != want {
				t.Fatalf("round %d: linking number %d, but the integral is %d", round, pair.linkingNumber, want)
			}
		}
		if len(pairs) != 10 || sum%2 == 0 {
			t.Fatalf("round %d: %d pairs with sum %d, want 10 with an odd sum", round, len(pairs), sum)
		}
		mustFindLink(t, d)
	}
}

func TestK7HasOddNumberOfCyclesWithArfInvariantOne(t *testing.T) {
	rng := newRNG()
	for round := range 20 {
		d := newDrawingForRound(t, rng, corpus.FamilyGraph(t, "complete:7", 1), round)
		k7, _ := findCompleteSubgraph(t.Context(), d, 7)
		all, odd := 0, 0
		for _, row := range k7.countDeterminants(newUnlimitedBudget(t.Context())) {
			all += row.count
			if row.highlighted {
				odd += row.count
			}
		}
		if all != 360 || odd%2 == 0 {
			t.Fatalf("round %d: %d of %d cycles have ±3 modulo 8", round, odd, all)
		}
		mustFindKnot(t, d)
	}
}

func TestTorusKnotsAndLinksHaveKnownInvariants(t *testing.T) {
	for _, scale := range []float64{1000, 1 << 58} {
		for _, c := range [][3]int64{{2, 3, 3}, {2, 5, 5}, {2, 9, 9}, {3, 4, 3}, {3, 5, 1}, {1, 4, 1}} {
			d := &model.Drawing{}
			addTorusCurve(d, float64(c[0]), float64(c[1]), 0, scale)
			if c[2] > 1 && mustFindKnot(t, d).Determinant.Int64() != c[2] {
				t.Errorf("the (%d, %d) torus knot does not have determinant %d", c[0], c[1], c[2])
			}
			if knot, err := FindKnot(t.Context(), d, Options{}); err != nil || c[2] == 1 && knot != nil {
				t.Errorf("the (%d, %d) torus knot gave %v, %v", c[0], c[1], knot, err)
			}
		}
		d := &model.Drawing{}
		addTorusCurve(d, 1, 4, 0, scale)
		addTorusCurve(d, 1, 4, math.Pi, scale)
		if number := mustFindLink(t, d).Number; number*number != 16 {
			t.Errorf("the (2, 8) torus link has linking number %d", number)
		}
	}
}

func TestComputeDeterminantExceeds64Bits(t *testing.T) {
	const trefoils = 50
	var events []crossingEvent
	for i := range 6 * trefoils {
		events = append(events, crossingEvent{crossing: i/6*3 + i%3, over: i%2 == 0})
	}
	want := new(big.Int).Exp(big.NewInt(3), big.NewInt(trefoils), nil)
	if got := computeDeterminant(computeOverArcs(events), newUnlimitedBudget(t.Context())); got.Cmp(want) != 0 {
		t.Errorf("the connected sum of %d trefoils has determinant %v", trefoils, got)
	}
}

func TestComputeDiagramOrdersCrossingsBelowFloatPrecision(t *testing.T) {
	const maxCoordinate = model.MaxCoordinate
	segments := []segment{{{-maxCoordinate, 0, 0}, {maxCoordinate, 0, 0}}}
	for _, x := range []int64{2, 0, 3, 1} {
		segments = append(segments, segment{{x, -1, 1}, {x, 1, 1}})
	}
	events, _ := topView.computeDiagram(segments, newUnlimitedBudget(t.Context()))
	for x, event := range events[:4] {
		if segments[event.otherSegment][0][model.X] != int64(x) {
			t.Fatalf("events are not sorted by x: %v", events[:4])
		}
	}
}

func TestFindLinkAgreesWithBruteForce(t *testing.T) {
	rng, linked := newRNG(), 0
	const rounds = 60
	for range rounds {
		d := newRandomDrawing(t, rng, corpus.FamilyGraph(t, "random:8:14", rng.Uint64()), 30, 1)
		g, _ := d.Graph()
		var cycles []Cycle
		for cycle := range newMultigraph(g.Order(), g.Edges()).enumerateCycles(false, newUnlimitedBudget(t.Context())) {
			cycles = append(cycles, newCycle(d, cycle))
		}
		exists := slices.ContainsFunc(cycles, func(c Cycle) bool {
			return slices.ContainsFunc(cycles, func(other Cycle) bool {
				intersects := slices.ContainsFunc(c.Vertices, func(v int) bool {
					return slices.Contains(other.Vertices, v)
				})
				return !intersects && computeGaussIntegral(c.polygon(d), other.polygon(d)) != 0
			})
		})
		if exists {
			mustFindLink(t, d)
			linked++
		} else if link, _ := FindLink(t.Context(), d, Options{}); link != nil {
			t.Fatalf("found %v, but every Gauss integral is 0", link)
		}
	}
	if linked == 0 || linked == rounds {
		t.Errorf("%d of %d drawings were linked", linked, rounds)
	}
}

func TestSearchFindsLinkAndKnotInLargerGraphs(t *testing.T) {
	for _, name := range []string{
		"complete:30", "multipartite:3x3x1x1", "bipartite:9x9", "grid:15x15", "regular:200:3",
	} {
		d := newRandomDrawing(t, newRNG(), corpus.ShuffledGraph(t, name, 1), 1<<30, 0)
		mustFindLink(t, d)
		mustFindKnot(t, d)
	}
}

func TestSearchFindsSmallBlockInLargePlanarDrawing(t *testing.T) {
	for _, name := range []string{"petersen", "complete:7"} {
		d, block := newPlanarMesh(30), newRandomDrawing(t, newRNG(), corpus.FamilyGraph(t, name, 1), 1000, 0)
		for p := range block.Points() {
			p[model.Z] += 1000
		}
		for _, e := range block.Edges {
			e.Source, e.Target = e.Source+len(d.Vertices), e.Target+len(d.Vertices)
			d.Edges = append(d.Edges, e)
		}
		d.Vertices = append(d.Vertices, block.Vertices...)
		mustFindLink(t, d)
		if name != "petersen" {
			mustFindKnot(t, d)
		}
	}
}

func TestFindLinkExcludesCyclesWithFaults(t *testing.T) {
	triangle := func(a int) []model.Edge {
		return []model.Edge{{Source: a, Target: a + 1}, {Source: a + 1, Target: a + 2}, {Source: a + 2, Target: a}}
	}
	positions := []model.Point{
		{0, 0, 0}, {6, 0, 0}, {0, 6, 0}, {1, 1, 1}, {1, 1, -1}, {9, 9, 0}, {20, 0, 0}, {20, 0, 0},
	}
	d := model.NewDrawing(model.NewGraph(len(positions), append(triangle(0), triangle(3)...)), positions)
	d.Constraints.Upward = true
	mustFindLink(t, d)
	d.Vertices[6].At = model.Point{3, 0, 0}
	if link, err := FindLink(t.Context(), d, Options{}); link != nil || err != nil {
		t.Errorf("with a vertex on a cycle: %v, %v", link, err)
	}
}

func TestSearchAndLessonReturnContextErrorWhenCancelled(t *testing.T) {
	d := newRandomDrawing(t, newRNG(), corpus.FamilyGraph(t, "complete:7", 1), 100, 0)
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	_, linkErr := FindLink(ctx, d, Options{})
	_, knotErr := FindKnot(ctx, d, Options{})
	_, lessonErr := mustFindKnot(t, d).Lesson(ctx, d)
	for _, err := range []error{linkErr, knotErr, lessonErr} {
		if !errors.Is(err, context.Canceled) {
			t.Errorf("err = %v, want context.Canceled", err)
		}
	}
}

func TestLessonCaptionsMatchComputedInvariants(t *testing.T) {
	rng := newRNG()
	for round := range 4 {
		d := newDrawingForRound(t, rng, corpus.FamilyGraph(t, "complete:7", 1), round)
		link, knot := mustFindLink(t, d), mustFindKnot(t, d)
		steps, err := link.Lesson(t.Context(), d)
		if err != nil || !strings.Contains(steps[3].Caption, " "+formatSigned(link.Number)+". ") {
			t.Fatalf("linking number %d: %v, %v", link.Number, steps, err)
		}
		linkSteps := steps
		steps, err = knot.Lesson(t.Context(), d)
		if err != nil || !strings.Contains(steps[4].Caption, " is "+knot.Determinant.String()+". ") {
			t.Fatalf("determinant %v: %v, %v", knot.Determinant, steps, err)
		}
		for _, step := range slices.Concat(linkSteps, steps) {
			if err := conformance.CheckStep(step); err != nil {
				t.Errorf("%s: %v", step.Title, err)
			}
		}
	}
}

func TestPetersenFamilyIsMinorMinimalLinked(t *testing.T) {
	family := generatePetersenFamily()
	if len(family) != 7 {
		t.Fatalf("the family has %d members", len(family))
	}
	expect := func(g *model.Graph, want bool) {
		t.Helper()
		// A disjoint K_4 prevents the edge count from deciding the result.
		edges := slices.Clone(g.Edges())
		for _, e := range corpus.FamilyGraph(t, "complete:4", 1).Edges() {
			edges = append(edges, model.Edge{Source: g.Order() + e.Source, Target: g.Order() + e.Target})
		}
		g = model.NewGraph(g.Order()+4, edges)
		solvable, solved := solveParitySystem(g, newUnlimitedBudget(t.Context()))
		if linkless, decided := IsLinkless(t.Context(), g); !decided || !solved || linkless != want ||
			solvable != want {
			t.Fatalf("%v: linkless %v, decided %v, solvable %v", edges, linkless, decided, solvable)
		}
	}
	for _, g := range family {
		expect(g, false)
		mustFindLink(t, newRandomDrawing(t, newRNG(), g, 6, 0))
		for i, e := range g.Edges() {
			expect(g.WithEdges(slices.Delete(slices.Clone(g.Edges()), i, i+1)), true)
			expect(graphalg.Minor(g, []model.Edge{e}), true)
		}
	}
}

func TestIsLinklessDecidesLargeGraphs(t *testing.T) {
	grid := corpus.ShuffledGraph(t, "grid:30x30", 1)
	withApex := func(step int) *model.Graph {
		edges := slices.Clone(grid.Edges())
		for v := 0; v < grid.Order(); v += step {
			edges = append(edges, model.Edge{Source: v, Target: grid.Order()})
		}
		return model.NewGraph(grid.Order()+1, edges)
	}
	for i, g := range []*model.Graph{
		grid, withApex(1), withApex(300), corpus.FamilyGraph(t, "bipartite:3x200", 1),
		corpus.FamilyGraph(t, "k-tree:25:3", 1),
	} {
		if linkless, decided := IsLinkless(t.Context(), g); !linkless || !decided {
			t.Errorf("graph %d: linkless %v, decided %v", i, linkless, decided)
		}
	}
	for _, name := range []string{"complete:40", "grid:6x6x6", "regular:500:3", "hypercube:4", "bipartite:4x4"} {
		if linkless, decided := IsLinkless(t.Context(), corpus.FamilyGraph(t, name, 1)); linkless || !decided {
			t.Errorf("%s: linkless %v, decided %v", name, linkless, decided)
		}
	}
}

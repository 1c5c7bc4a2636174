package minvolume

import (
	"context"
	"math/rand/v2"
	"strings"
	"testing"

	"grid3d/algos/internal/construct"
	"grid3d/internal/budget"
	"grid3d/internal/testutil/corpus"
	"grid3d/internal/testutil/oracle"
	"grid3d/model"
)

func newDrawing(g *model.Graph, positions []vec) *model.Drawing {
	points := make([]model.Point, len(positions))
	for v, c := range positions {
		points[v] = c.point()
	}
	return model.NewDrawing(g, points)
}

// Dense graphs have twins of both kinds, and these boxes have from 4 to 48 symmetries.
func TestExhaustiveSearchAgreesWithBruteForce(t *testing.T) {
	rng := rand.New(rand.NewPCG(4, 4))
	boxes := []box{{1, 1, 7}, {1, 2, 4}, {1, 3, 3}, {2, 2, 2}, {1, 2, 5}, {1, 3, 4}, {2, 2, 3}}
	outcomes := map[bool]int{}
	for round := range 105 {
		b := boxes[round%len(boxes)]
		n, density := 4+rng.IntN(3), 0.3+0.7*rng.Float64()
		if b.volume() <= 9 {
			n += rng.IntN(3)
		}
		var edges []model.Edge
		for v := range n {
			for u := range v {
				if rng.Float64() < density {
					edges = append(edges, model.Edge{Source: u, Target: v})
				}
			}
		}
		p := newProblem(t.Context(), model.NewGraph(n, edges))
		e := newExhaustiveSearch(p, b, new(budget.Budget))
		for !e.isRefuted && !e.isSolved() {
			e.budget.Renew(t.Context(), 500)
			e.run()
		}
		if want := fitsByBruteForce(p, b, nil, nil); e.isSolved() != want {
			t.Fatalf("%v in %v: isSolved = %v, want %v", edges, b, e.isSolved(), want)
		}
		if e.isSolved() && oracle.CheckDrawing(newDrawing(p.graph, b.cells(e.cellOf))) != nil {
			t.Fatalf("%v in %v: %v is faulty", edges, b, e.cellOf)
		}
		outcomes[e.isSolved()]++
	}
	if outcomes[true] < 20 || outcomes[false] < 20 {
		t.Errorf("outcome counts = %v, want at least 20 of each", outcomes)
	}
}

// A graph that is edge-maximal for one drawing has few other drawings, so wrongly pruning a branch fails the test.
func TestExhaustiveSearchFindsPlantedDrawings(t *testing.T) {
	rng := rand.New(rand.NewPCG(5, 5))
	for round := range 60 {
		b := []box{{2, 2, 3}, {2, 3, 3}, {3, 3, 3}, {1, 4, 4}, {2, 2, 4}, {3, 5, 6}}[round%6]
		n := 7 + rng.IntN(3)
		positions := b.cells(rng.Perm(b.volume())[:n])
		var edges []model.Edge
		for _, pair := range rng.Perm(n * n) {
			edges = append(edges, model.Edge{Source: pair / n, Target: pair % n})
			if pair/n >= pair%n || oracle.CheckDrawing(newDrawing(model.NewGraph(n, edges), positions)) != nil {
				edges = edges[:len(edges)-1]
			}
		}
		g := model.NewGraph(n, edges)
		e := newExhaustiveSearch(newProblem(t.Context(), g), b, budget.New(t.Context(), budget.NoLimit))
		e.run()
		if !e.isSolved() || oracle.CheckDrawing(newDrawing(g, b.cells(e.cellOf))) != nil {
			t.Fatalf("%v fits in %v at %v, but the search gave %v", edges, b, positions, e.cellOf)
		}
	}
}

func TestCancelledExhaustiveSearchDecidesNothing(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	p := newProblem(ctx, corpus.FamilyGraph(t, "complete:14", 1))
	e := newExhaustiveSearch(p, box{5, 5, 5}, budget.New(ctx, budget.NoLimit))
	e.run()
	if e.isRefuted || e.isSolved() {
		t.Errorf("refuted %v, solved %v", e.isRefuted, e.isSolved())
	}
}

func TestLessonExplainsLowerBound(t *testing.T) {
	steps := build(t.Context(), construct.Input{Graph: corpus.FamilyGraph(t, "complete:8", 1)}, nil).Lesson()
	want := "rules out 2 × 3 × 3 and 2 × 3 × 4, which makes 27. This drawing meets the bound, so it is optimal."
	if got := steps[len(steps)-1].Caption; !strings.HasSuffix(got, want) {
		t.Errorf("the caption is %q", got)
	}
}

func TestBuildReportsOptimalityGap(t *testing.T) {
	g := corpus.FamilyGraph(t, "complete:13", 1)
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	result := build(ctx, construct.Input{Graph: g, OnProgress: func(p construct.Progress) {
		if !strings.HasSuffix(p.Text, "lower bound 64") {
			cancel()
		}
	}}, nil)
	if result.Objective.IsOptimal() || result.Facts[1].Value != "80" || result.Facts[3].Value != "4 × 4 × 4" {
		t.Errorf("optimal %v, %v", result.Objective.IsOptimal(), result.Facts)
	}
}

package upward

import (
	"context"
	"fmt"
	"strconv"

	"grid3d/algos/internal/construct"
	"grid3d/algos/internal/lesson"
	"grid3d/internal/exact"
	"grid3d/model"
)

// buildCurve implements Dujmović and Wood's theorem that any DAG has an upward straight-line drawing in 2n × 2n × n.
//
// Vertex i of a topological order goes to (i³ mod p, i² mod p, i) for a prime p ≥ n, so every arc points upwards. Any
// four vertices give a Vandermonde determinant that is not zero modulo p, so they are not coplanar. Every order gives
// the same box. It takes O(n + m) time.
func buildCurve(_ context.Context, _ construct.Input, g digraph) (*construct.Result, error) {
	n := g.Order()
	order, depth := g.sortByDepth()
	p, positions := exact.PrimeAtLeast(n), make([]model.Point, n)
	for i, v := range order {
		point := construct.ModularCurvePoint(int64(i), int64(p))
		positions[v] = model.Point{point[model.Z], point[model.Y], point[model.X]}
	}
	d := newUpwardDrawing(g, positions, depth, "depth")
	if n > 1 {
		corners := []model.Point{{}, construct.NewPoint(p-1, p-1, 0)}
		d.Guides = []model.Guide{{Kind: model.GuideRectangle, Name: fmt.Sprintf("mod %d", p), Points: corners}}
	}
	return &construct.Result{
		Drawing: d,
		Promise: construct.Promise{Box: construct.NewSize(p, p, n)},
		Facts:   []construct.Fact{{Name: "prime", Value: strconv.Itoa(p)}},
		Lesson:  func() []model.Step { return buildCurveLesson(g, d, p) },
	}, nil
}

func newCurveEntry() construct.Entry {
	return newDAGEntry(construct.Entry{
		Name:        "upward",
		Title:       "Upward, any DAG",
		Summary:     "The vertices climb the moment curve modulo a prime, one to a level, in topological order.",
		Citation:    upwardCitation,
		Bound:       "2n × 2n × n",
		Examples:    []construct.Example{{Title: "A DAG on the curve modulo 13", Input: "gen:dag:13:22"}},
		CheckCounts: construct.NewCostCheck(0),
	}, buildCurve)
}

func buildCurveLesson(g digraph, d *model.Drawing, p int) []model.Step {
	firstStep := buildDAGStep(g)
	project := func(keepY int64) *model.Drawing {
		return repositionDrawing(d, func(v int) model.Point {
			return model.Point{0, keepY * d.Vertices[v].At[model.Y], d.Vertices[v].At[model.Z]}
		})
	}
	return []model.Step{firstStep, {
		Title: "A topological order", Drawing: project(0), Chart: firstStep.Chart,
		Caption: fmt.Sprintf("Number the vertices from 0, each after its predecessors, and put vertex i at height i. "+
			"Every arc then rises, within a height of %d, however the vertices move sideways.", g.Order()),
	}, {
		Title: "Squares", Drawing: project(1), Chart: firstStep.Chart,
		Caption: fmt.Sprintf("With the prime p = %d, vertex i moves to y = i² mod %d. No three vertices are now in "+
			"line, so no arc passes through a vertex.", p, p),
	}, lesson.NewFinalStep(d, firstStep.Chart, "Cubes",
		fmt.Sprintf("Vertex i moves to x = i³ mod %d. Four vertices give a "+
			"Vandermonde determinant, which is not zero modulo %d, so they are not coplanar and no arcs cross.", p, p))}
}

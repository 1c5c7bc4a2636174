package planarity

import (
	"context"
	"errors"
	"slices"

	"grid3d/algos/internal/theory/graphalg"
	"grid3d/internal/budget"
	"grid3d/model"
)

// maxApexSteps limits FindApex. It counts vertices plus edges, summed over all planarity tests.
const maxApexSteps = 10_000_000

// ErrApexStepLimit is the error of a search that has neither found an apex nor ruled one out.
var ErrApexStepLimit = errors.New("the search for an apex exceeds its step limit")

// ApexResult holds an apex, which is a vertex whose deletion makes a graph planar, and the Kuratowski subgraphs that
// eliminated candidates.
type ApexResult struct {
	Apex         int // or model.None
	Obstructions []*Obstruction
	TestCount    int // the number of planarity tests
}

// FindApex searches for a vertex that lies on every Kuratowski subgraph of g, by group testing.
//
// It deletes one set of candidates at a time. If the remaining graph is planar, the set is bisected. Otherwise that
// graph contains another Kuratowski subgraph, which eliminates the set and every other candidate outside that subgraph.
// It returns ErrApexStepLimit after maxApexSteps steps.
func FindApex(ctx context.Context, g *model.Graph) (ApexResult, error) {
	result := ApexResult{Apex: model.None}
	if g.Order() == 0 {
		return result, nil
	}
	// An apex graph has at most 4n − 10 edges, so 4n edges suffice to refute a denser graph.
	edges := g.Edges()[:min(g.Size(), 4*g.Order())]
	byDegree := func(u, v int) int { return g.Degree(u) - g.Degree(v) }
	obstructionCount := make([]int, g.Order()) // by vertex: the obstructions that contain it
	steps := budget.New(ctx, maxApexSteps+1)   // exhausted above maxApexSteps
	for stack := [][]int{nil}; len(stack) > 0; {
		candidates := slices.DeleteFunc(stack[len(stack)-1], func(v int) bool {
			return obstructionCount[v] < len(result.Obstructions)
		})
		stack = stack[:len(stack)-1]
		if len(candidates) == 0 && result.TestCount > 0 {
			continue
		}
		if steps.Exhausted() {
			if err := ctx.Err(); err != nil {
				return result, err
			}
			return result, ErrApexStepLimit
		}
		steps.Spend(g.Order() + len(edges))
		result.TestCount++
		err := Check(ctx, isolateVertices(g, edges, candidates))
		obstruction, obstructed := errors.AsType[*Obstruction](err)
		switch {
		case obstructed:
			result.Obstructions = append(result.Obstructions, obstruction)
			vertices := obstruction.Vertices()
			for _, v := range vertices {
				obstructionCount[v]++
			}
			if len(candidates) == 0 {
				stack = [][]int{vertices, {slices.MaxFunc(vertices, byDegree)}}
			}
		case err != nil:
			return result, err
		case len(candidates) == 0:
			result.Apex = slices.MaxFunc(graphalg.Identity(g.Order()), byDegree)
		case len(candidates) == 1:
			result.Apex = candidates[0]
			return result, nil
		default:
			stack = append(stack, candidates[len(candidates)/2:], candidates[:len(candidates)/2])
		}
	}
	return result, nil
}

func isolateVertices(g *model.Graph, edges []model.Edge, vertices []int) *model.Graph {
	isolated := make([]bool, g.Order())
	for _, v := range vertices {
		isolated[v] = true
	}
	return g.WithEdges(slices.DeleteFunc(slices.Clone(edges), func(e model.Edge) bool {
		return isolated[e.Source] || isolated[e.Target]
	}))
}

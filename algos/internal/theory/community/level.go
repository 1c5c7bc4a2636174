package community

import (
	"context"
	"math/rand/v2"
	"slices"

	"grid3d/internal/budget"
	"grid3d/model"
)

// A level ends after a sweep that increases the modularity by less than minSweepGain.
const minSweepGain = 1e-4

type arc struct {
	target int
	weight float64 // positive
}

// weightedGraph has two opposite arcs for each edge, and one arc of twice the weight for each loop.
type weightedGraph struct {
	arcs [][]arc // by source
}

// newWeightedGraph returns g with weights, which are indexed by edge, or with unit weights if that is nil. It scales
// them to at most 1, so that no sum overflows.
func newWeightedGraph(g *model.Graph, weights []float64) weightedGraph {
	arcs, maxWeight := make([][]arc, g.Order()), 0.0
	for v := range arcs {
		arcs[v] = make([]arc, 0, g.Degree(v))
	}
	for _, weight := range weights {
		maxWeight = max(maxWeight, weight)
	}
	for i, e := range g.Edges() {
		weight := 1.0
		if weights != nil {
			weight = max(0, weights[i]) / maxWeight
		}
		if weight > 0 {
			arcs[e.Source] = append(arcs[e.Source], arc{e.Target, weight})
			arcs[e.Target] = append(arcs[e.Target], arc{e.Source, weight})
		}
	}
	for _, list := range arcs {
		slices.SortFunc(list, func(a, b arc) int { return a.target - b.target })
	}
	return weightedGraph{arcs}
}

// computeDegrees returns the weighted degree of each vertex, and their sum.
func (g weightedGraph) computeDegrees() (degrees []float64, total float64) {
	degrees = make([]float64, len(g.arcs))
	for v, arcs := range g.arcs {
		for _, a := range arcs {
			degrees[v] += a.weight
		}
		total += degrees[v]
	}
	return degrees, total
}

// weightAccumulator sums the weights of arcs by the community of their target.
type weightAccumulator struct {
	weights []float64 // by community
	touched []int     // the communities with a positive weight
}

func (s *weightAccumulator) add(community int, weight float64) {
	if s.weights[community] == 0 {
		s.touched = append(s.touched, community)
	}
	s.weights[community] += weight
}

func (s *weightAccumulator) reset() {
	for _, c := range s.touched {
		s.weights[c] = 0
	}
	s.touched = s.touched[:0]
}

// moveVertices is the local moving phase of the Louvain method: it updates communities by moving each vertex to the
// adjacent community that increases the modularity most. It stops early if ctx is done.
func moveVertices(ctx context.Context, g weightedGraph, communities []int, random *rand.Rand) {
	degrees, total := g.computeDegrees()
	communityDegrees, order := make([]float64, len(g.arcs)), random.Perm(len(g.arcs))
	for v, c := range communities {
		communityDegrees[c] += degrees[v]
	}
	sums, steps := weightAccumulator{weights: make([]float64, len(g.arcs))}, budget.New(ctx, budget.NoLimit)
	for sweepGain := total; sweepGain > minSweepGain*total; {
		sweepGain = 0
		for _, v := range order {
			if !steps.TrySpend(1 + len(g.arcs[v])) {
				return
			}
			for _, a := range g.arcs[v] {
				if a.target != v {
					sums.add(communities[a.target], a.weight)
				}
			}
			communityDegrees[communities[v]] -= degrees[v]
			// The conversion prevents a fused multiply-add, so that every platform gets the same communities.
			computeGain := func(c int) float64 {
				return sums.weights[c] - float64(degrees[v]/total*communityDegrees[c])
			}
			bestGain := computeGain(communities[v])
			for _, c := range sums.touched {
				if gain := computeGain(c); gain > bestGain {
					sweepGain += 2 * (gain - bestGain)
					communities[v], bestGain = c, gain
				}
			}
			communityDegrees[communities[v]] += degrees[v]
			sums.reset()
		}
	}
}

// contract returns the quotient of g by communities, whose values are below count. It stops early if ctx is done.
func (g weightedGraph) contract(ctx context.Context, communities []int, count int) weightedGraph {
	members, arcs := make([][]int, count), make([][]arc, count)
	for v, c := range communities {
		members[c] = append(members[c], v)
	}
	sums, steps := weightAccumulator{weights: make([]float64, count)}, budget.New(ctx, budget.NoLimit)
	for c := 0; c < count && steps.TrySpend(len(members[c])); c++ {
		for _, v := range members[c] {
			for _, a := range g.arcs[v] {
				sums.add(communities[a.target], a.weight)
			}
		}
		arcs[c] = make([]arc, len(sums.touched))
		for i, target := range sums.touched {
			arcs[c][i] = arc{target, sums.weights[target]}
		}
		sums.reset()
	}
	return weightedGraph{arcs}
}

// computeModularity returns Newman's modularity of communities in g, which must have an edge.
func (g weightedGraph) computeModularity(communities []int) (modularity float64) {
	degrees, total := g.computeDegrees()
	communityDegrees := make([]float64, len(g.arcs))
	for v, arcs := range g.arcs {
		communityDegrees[communities[v]] += degrees[v]
		for _, a := range arcs {
			if communities[a.target] == communities[v] {
				modularity += a.weight / total
			}
		}
	}
	for _, degree := range communityDegrees {
		modularity -= degree / total * degree / total
	}
	return modularity
}

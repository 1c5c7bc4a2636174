package community

import (
	"context"
	"math/rand/v2"

	"grid3d/algos/internal/theory/graphalg"
	"grid3d/algos/internal/theory/planarity"
	"grid3d/internal/budget"
	"grid3d/model"
)

// On generated graphs, random graphs and trees gain at most 0.05, and meshes that gain 0.2 have a distance ratio above
// 1.45 unless they are planar. Planted partitions with 5% to 40% of their edges between blocks are within both limits.
const (
	minModularityGain   = 0.2
	maxDistanceRatio    = 1.4
	distanceSampleCount = 16
)

// HasHiddenCommunities reports whether g has communities that its distances do not reveal, so that a stress layout
// mixes them. It compares g, without weights, to a random graph with the same degrees:
//
//   - The mean distance of g is at most maxDistanceRatio times as large. That excludes meshes and road networks, whose
//     distances grow polynomially.
//   - Its modularity is at least minModularityGain higher. That excludes trees and random graphs, whose modularity is
//     due to their sparsity.
//
// A planar graph never qualifies, since small separators give it a high modularity.
func HasHiddenCommunities(ctx context.Context, g *model.Graph) (bool, error) {
	if g.Size() <= g.Order() {
		return false, nil
	}
	graphs := [2]*model.Graph{g, rewire(g)}
	var distances, modularities [2]float64
	for i, h := range graphs {
		var err error
		if distances[i], err = estimateMeanDistance(ctx, h); err != nil {
			return false, err
		}
	}
	if distances[0] > maxDistanceRatio*distances[1] {
		return false, nil
	}
	for i, h := range graphs {
		weighted := newWeightedGraph(h, nil)
		communities, err := partition(ctx, weighted)
		if err != nil {
			return false, err
		}
		modularities[i] = weighted.computeModularity(communities)
	}
	return modularities[0]-modularities[1] >= minModularityGain && !planarity.IsPlanar(g), nil
}

// rewire returns a sample of the erased configuration model of g: a random matching of the ends of its edges, without
// the loops and repeated edges.
func rewire(g *model.Graph) *model.Graph {
	ends := make([]int, 0, 2*g.Size())
	for v := range g.Order() {
		for range g.Degree(v) {
			ends = append(ends, v)
		}
	}
	rand.New(rand.NewPCG(seed, 0)).Shuffle(len(ends), func(i, j int) { ends[i], ends[j] = ends[j], ends[i] })
	edges := make([]model.Edge, g.Size())
	for i := range edges {
		edges[i] = model.Edge{Source: ends[2*i], Target: ends[2*i+1]}
	}
	return model.NewGraph(g.Order(), edges)
}

// estimateMeanDistance returns the mean distance from distanceSampleCount random vertices of g to those they reach.
func estimateMeanDistance(ctx context.Context, g *model.Graph) (float64, error) {
	random, sum, count := rand.New(rand.NewPCG(seed, 0)), 0, 0
	for range distanceSampleCount {
		if err := budget.Poll(ctx); err != nil {
			return 0, err
		}
		depths := graphalg.NewDepths(g)
		for _, v := range graphalg.BreadthFirst(g, random.IntN(g.Order()), depths, nil)[1:] {
			sum, count = sum+depths[v], count+1
		}
	}
	return float64(sum) / float64(max(1, count)), nil
}

package rubberband

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/spatial/r3"

	"grid3d/algos/internal/construct"
	"grid3d/algos/internal/theory/graphalg"
	"grid3d/model"
)

// findBestSystem tries up to four sets of pins, and returns the system whose optimised energy is lowest: with the given
// weights, and with the optimised ones.
func findBestSystem(
	ctx context.Context, in construct.Input, weights []float64, rng *rand.Rand,
) (initial, best springSystem, err error) {
	const maxAttempts, maxTotalEdges = 4, 300
	g, minEnergy := in.Graph, math.Inf(1)
	for attempt := range min(maxAttempts, 1+maxTotalEdges/g.Size()) {
		sys := springSystem{graph: g, pins: choosePins(g, rng), weights: weights}
		before, after, err := sys.optimiseWeights(ctx, in, rng)
		if err != nil {
			return springSystem{}, springSystem{}, err
		}
		if energy, _ := after.computeEnergy(rng); attempt == 0 || energy < minEnergy {
			initial, best, minEnergy = before, after, energy
		}
	}
	return initial, best, nil
}

// choosePins repeatedly moves each pin to the vertex with the smallest sum of inverse squared distances to the other
// pins. Ties go to higher degree, which spreads more of the graph.
func choosePins(g *model.Graph, rng *rand.Rand) (pins [4]int) {
	const roundCount = 3
	var distances [len(pins)][]int
	order := rng.Perm(g.Order())
	slices.SortStableFunc(order, func(u, v int) int { return g.Degree(v) - g.Degree(u) })
	for iteration := range roundCount * len(pins) {
		i, minProximity := iteration%len(pins), math.Inf(1)
		for _, v := range order {
			var proximity float64
			for j, distance := range distances {
				if j != i && distance != nil {
					proximity += 1 / float64(distance[v]*distance[v])
				}
			}
			if proximity < minProximity {
				pins[i], minProximity = v, proximity
			}
		}
		distances[i] = graphalg.NewDepths(g)
		graphalg.BreadthFirst(g, pins[i], distances[i], nil)
	}
	return pins
}

// optimiseWeights solves for equilibrium and, if the tune option is on, minimises computeEnergy by gradient descent on
// the logarithms of the weights, with Adam-style moment estimates. It returns the system before and after. The weights
// stay positive, so every free vertex remains a weighted mean of its neighbours.
func (sys springSystem) optimiseWeights(
	ctx context.Context, in construct.Input, rng *rand.Rand,
) (initial, optimised springSystem, err error) {
	const (
		maxIterations, maxOperations = 100, 1.5e9
		learningRate, decay          = 0.25, 0.8
		maxLogGain                   = 7 // bound on the logarithm of a weight's relative change
	)
	network, edges := sys.newNetwork(), sys.graph.Edges()
	sys.positions, err = network.SolveEquilibrium(ctx, sys.weights)
	if err != nil || !in.Settings.IsEnabled(tuneKey) {
		return sys, sys, err
	}
	initial, sys.weights = sys, slices.Clone(sys.weights)
	iterationCount := min(maxIterations, maxOperations/(2*network.OperationCount()+estimateEnergyCost(sys.graph)))
	logGain, mean, meanSquare := make([]float64, len(edges)), make([]float64, len(edges)), make([]float64, len(edges))
	for iteration := range iterationCount {
		progress := float64(iteration) / float64(iterationCount)
		in.ReportProgress(construct.Progress{Text: "Tuning the bands", Fraction: progress})
		_, forces := sys.computeEnergy(rng)
		// The Laplacian is symmetric, so one solve gives the gradient for every weight (the adjoint method).
		displacements, err := network.SolveDisplacements(ctx, forces)
		if err != nil {
			return sys, sys, err
		}
		for i, e := range edges {
			u, v := e.Source, e.Target
			gradient := sys.weights[i] * r3.Dot(r3.Sub(displacements[u], displacements[v]),
				r3.Sub(sys.positions[u], sys.positions[v]))
			mean[i], meanSquare[i] = decay*mean[i]+(1-decay)*gradient, decay*meanSquare[i]+(1-decay)*gradient*gradient
			if meanSquare[i] > 0 {
				step := learningRate * (1 - progress*progress) * mean[i] / math.Sqrt(meanSquare[i])
				logGain[i] = min(max(logGain[i]-step, -maxLogGain), maxLogGain)
			}
			sys.weights[i] = initial.weights[i] * math.Exp(logGain[i])
		}
		sys.positions, err = network.SolveEquilibrium(ctx, sys.weights)
		if err != nil {
			return sys, sys, err
		}
	}
	return initial, sys, nil
}

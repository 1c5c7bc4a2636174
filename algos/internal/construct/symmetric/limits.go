package symmetric

import (
	"math"
	"slices"

	"grid3d/algos/internal/construct"
	"grid3d/algos/internal/construct/symmetric/group"
	"grid3d/model"
)

const (
	maxVertices       = 6000
	maxEdges          = 20_000
	maxCloseEdgePairs = 1_000_000
)

func check(c construct.Counts) error {
	n, m := c.Order, c.Size
	if n > maxVertices || m > maxEdges {
		return construct.NewNotApplicableError(
			"too large: the search would take minutes on %d vertices and %d edges; the limits are "+
				"%d and %d", n, m, maxVertices, maxEdges)
	}
	if edgeLimit := int(math.Sqrt(float64(n) * maxCloseEdgePairs / 2)); m > edgeLimit {
		return construct.NewNotApplicableError(
			"too dense: the search would take minutes to keep %d edges apart; the limit on %d "+
				"vertices is %d", m, n, edgeLimit)
	}
	return nil
}

// stageStepLimit returns the step limit of one stage: about 0.2 s for a small graph, and 2 s for the largest.
func stageStepLimit(g *model.Graph) int64 {
	return 20_000_000 + 7000*int64(g.Order()+g.Size()) + 150*estimateCloseEdgePairs(g)
}

// estimateCloseEdgePairs returns the approximate number of edge pairs of g that come close to each other.
func estimateCloseEdgePairs(g *model.Graph) int64 {
	return 2 * int64(g.Size()) * int64(g.Size()) / int64(max(g.Order(), 1))
}

// Step limits of the phases, relative to stageSteps, and their upper bound.
const (
	automorphismStepFactor = 4
	minimumBoxStepFactor   = 2
	actionStepFactor       = 2
	fastRoundDivisor       = 12
	maxStageSteps          = 1 << 40
)

// maxActionsPerGroup returns the number of actions of one group that are compared.
func maxActionsPerGroup(g *model.Graph) int { return min(64, 2+4000/(1+g.Order())) }

// Up to these sizes the minimum box can be found, and the drawing in it is still readable.
const (
	maxVerticesForMinimumBox = 24
	maxOrbitsForMinimumBox   = 6
)

func shouldMinimiseBox(in construct.Input, actions []*group.Action) bool {
	if box := in.Settings[boxKey]; box != construct.Auto {
		return box == "least"
	}
	return in.Graph.Order() <= maxVerticesForMinimumBox &&
		slices.ContainsFunc(actions, func(a *group.Action) bool { return len(a.Orbits) <= maxOrbitsForMinimumBox })
}

// Parameters of stressPlacer and gridFitter.
const (
	clearanceFraction = 0.35 // minClearance as a fraction of the edge length
	proximityWeight   = 2.0  // weight of the proximity penalty relative to the spring energy

	maxTrialsPerOrbit = 80
	baseEvictionLimit = 12
	orbitsPerEviction = 10

	proximityCostWeight = 0.1 // weight of the proximity penalty relative to the stress in a placement's cost

	maxLayouts         = 96 // continuous layouts computed for the actions of one group order
	maxFitAttempts     = 8  // layouts that may be fitted to a grid
	targetFitCount     = 3  // successful fits after which the search stops
	maxGreedySweeps    = 30
	maxAnnealingSweeps = 400
)

// gridScales lists the scales to try, in grid units per mean edge length.
var gridScales = []float64{1, 1.4, 2, 3, 4, 6, 9, 14, 22, 36, 56, 85, 128, 200, 400, 1000}

// minGridScale returns the scale below which g is too dense for a fit to succeed.
func minGridScale(g *model.Graph) float64 { return meanDegree(g) * meanDegree(g) / 80 }

// estimateProximitySteps returns the approximate step count of evaluating a few positions for every vertex of g.
func estimateProximitySteps(g *model.Graph) int {
	return 1 + g.Size()*int(150+20*meanDegree(g)*meanDegree(g))
}

// targetCandidateCount returns the number of feasible positions that findPosition compares.
func targetCandidateCount(g *model.Graph) int {
	if meanDegree(g) > 30 {
		return 1
	}
	return 4
}

func meanDegree(g *model.Graph) float64 { return 2 * float64(g.Size()) / float64(g.Order()) }

// gridScaleCostWeight returns the cost that each doubling of the grid scale adds to the stress. It is higher if the
// group order is 1, or if g is so dense that no scale gives it clearance.
func gridScaleCostWeight(g *model.Graph, order int) float64 {
	if order == 1 || meanDegree(g) > 12 {
		return 0.1
	}
	return 0.012
}

package tracks

import (
	"context"

	"grid3d/algos/internal/construct"
	"grid3d/model"
)

// Each limit corresponds to about one minute of verification on two cores.
const (
	maxMomentPairs = 1e11  // the curve is so narrow that the verifier tests almost every pair of chords
	maxNaivePairs  = 1.5e9 // without offsets, a large fraction of the pairs cross
)

// computeMeanCongestion returns the mean number of edges that pass a vertex when the vertices are on a line in index
// order.
func computeMeanCongestion(g *model.Graph) float64 {
	totalLength := 0
	for _, e := range g.Edges() {
		totalLength += max(e.Source-e.Target, e.Target-e.Source)
	}
	return float64(totalLength) / float64(max(g.Order(), 1))
}

// checkMinCongestion applies the limit of checkModp to the least mean congestion of any vertex order: at most n edges
// have each length, so it is at least d²/8 for average degree d.
func checkMinCongestion(c construct.Counts) error {
	return construct.CheckVerificationCost(c, c.MeanDegree()*c.MeanDegree()/8)
}

func checkModp(_ context.Context, in construct.Input) error {
	return construct.CheckVerificationCost(in.Counts(), computeMeanCongestion(in.Graph))
}

func checkMoment(ctx context.Context, in construct.Input) error {
	g := in.Graph
	var refusal *construct.Refusal
	switch pairs := float64(g.Size()) * computeMeanCongestion(g); {
	case g.Order() > maxMomentOrder:
		refusal = construct.NewNotApplicableError("too large: the height %d³ is beyond 2^60, which allows %d vertices",
			g.Order(), maxMomentOrder)
	case pairs > maxMomentPairs:
		refusal = construct.NewNotApplicableError(
			"too large to verify: about %.1e pairs of edges would run side by side, "+
				"and the limit is %.1e",
			pairs, maxMomentPairs)
	default:
		return nil
	}
	if checkModp(ctx, in) == nil {
		refusal.Alternative = "modp"
	}
	return refusal
}

// checkNaive refuses a graph whose crossings would take too long to count. At each height every rod has a vertex, and
// the edges of those vertices must be tested pairwise.
func checkNaive(ctx context.Context, in construct.Input) error {
	if m := float64(in.Graph.Size()); m*m/2 <= maxNaivePairs {
		return nil
	}
	d, err := findDecomposition(ctx, in)
	if err != nil {
		return err
	}
	return checkNaivePairs(in.Counts(), float64(len(d.layout)))
}

// checkNaiveCounts uses that a graph with m edges on n vertices needs more than m/n rods.
func checkNaiveCounts(c construct.Counts) error { return checkNaivePairs(c, c.MeanDegree()/2) }

func checkNaivePairs(c construct.Counts, rodCount float64) error {
	m := float64(c.Size)
	return construct.CheckCrossingCount(m*m/2*rodCount/float64(max(c.Order, 1)), maxNaivePairs)
}

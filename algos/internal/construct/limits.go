package construct

import (
	"context"
	"math"
)

const (
	maxElements      = 5_000_000 // vertices plus edges: evaluating the candidates takes about a minute at this size
	maxTotalBends    = 60_000_000
	maxVerifierSteps = 2e9 // on long straight edges: about a minute on two cores
)

// Counts is what is known of an input before its graph is allocated.
type Counts struct {
	Order, Size int
	Settings    Settings
}

// Counts returns the counts of in.
func (in Input) Counts() Counts { return Counts{in.Graph.Order(), in.Graph.Size(), in.Settings} }

// MeanDegree returns the average degree, or 0 for no vertices.
func (c Counts) MeanDegree() float64 { return 2 * float64(c.Size) / float64(max(c.Order, 1)) }

// CheckInput returns the error of e.CheckCounts, or else that of e.Check.
func (e Entry) CheckInput(ctx context.Context, in Input) error {
	if e.CheckCounts != nil {
		if err := e.CheckCounts(in.Counts()); err != nil {
			return err
		}
	}
	if e.Check == nil {
		return nil
	}
	return e.Check(ctx, in)
}

// maxEdgesPerVertex bounds the density of the sparse classes.
var maxEdgesPerVertex = map[Class]int{
	Forests: 1, DirectedForests: 1, DegreeSixForests: 1, Outerplanar: 2, FlatSeriesParallel: 2,
	Planar: 3, Polyhedral: 3, MaxDegreeSix: 3, ApexGraphs: 4,
}

// CheckWithoutGraph returns a *Refusal if CheckInput refuses every graph with the counts c. It has no witness.
func (e Entry) CheckWithoutGraph(c Counts) error {
	if density, isSparse := maxEdgesPerVertex[e.Class]; isSparse && c.Size > density*c.Order {
		return NewNotApplicableError("too many edges: %d, where %s on %d vertices have at most %d",
			c.Size, e.Class, c.Order, density*c.Order)
	}
	if e.CheckCounts == nil {
		return nil
	}
	return e.CheckCounts(c)
}

// NewCostCheck returns an Entry.CheckCounts that calls CheckCostLimit, for a near-linear construction with at most
// maxEdgeBends bends on an edge.
func NewCostCheck(maxEdgeBends int) func(Counts) error {
	return func(c Counts) error { return CheckCostLimit(c, maxEdgeBends) }
}

// CheckCostLimit refuses a graph if even a near-linear construction with at most maxEdgeBends bends on an edge would
// take minutes or gigabytes.
func CheckCostLimit(c Counts, maxEdgeBends int) error {
	switch n, m := c.Order, c.Size; {
	case n+m > maxElements:
		return NewNotApplicableError("too large: %d vertices and %d edges would take minutes; the limit is %d in all",
			n, m, maxElements)
	case m*maxEdgeBends > maxTotalBends:
		return NewNotApplicableError("too large: %d edges with up to %d bends each would take gigabytes; the limit is "+
			"%d bends", m, maxEdgeBends, maxTotalBends)
	}
	return CheckDensity(c)
}

// CheckDensity refuses a graph so dense that any drawing of it would take minutes to verify. With average degree d,
// about d²/6 edges pass each vertex even in the best vertex order.
func CheckDensity(c Counts) error { return CheckVerificationCost(c, c.MeanDegree()*c.MeanDegree()/6) }

// CheckVerificationCost refuses a straight-line drawing that would take more than maxVerifierSteps to verify.
// congestion is the number of edges that pass a typical cross-section of the drawing.
func CheckVerificationCost(c Counts, congestion float64) error {
	if steps := float64(c.Size) * math.Sqrt(congestion); steps > maxVerifierSteps {
		return NewNotApplicableError("too large to verify: %d edges, about %.0f of them side by side, would take %.1e "+
			"steps; the limit is %.1e", c.Size, congestion, steps, maxVerifierSteps)
	}
	return nil
}

// CheckCrossingCount refuses a drawing that may have crossings if more than maxPairs pairs of its edges would have to
// be tested to count them. pairs estimates their number.
func CheckCrossingCount(pairs, maxPairs float64) error {
	if pairs > maxPairs {
		return NewNotApplicableError("too many crossings to count: about %.1e pairs of edges would run side by side, "+
			"and the limit is %.1e", pairs, maxPairs)
	}
	return nil
}

// Package links finds linked and knotted cycles in a drawing, and decides whether a graph is linklessly embeddable.
//
// Both invariants are computed from the crossings of one projection, in exact arithmetic. A linking number other than 0
// proves a link, and a determinant other than 1 proves a knot. The converses do not hold.
package links

import (
	"context"
	"math/big"
	"math/rand/v2"
	"slices"
	"time"

	"grid3d/algos/verify"
	"grid3d/internal/budget"
	"grid3d/model"
)

// Options configures a search. Package algos documents the fields, and converts its own struct to this one.
type Options struct {
	Budget     time.Duration
	Seed       uint64
	Report     *verify.Report
	OnProgress func(fraction float64)
}

func (o Options) newRNG() *rand.Rand { return rand.New(rand.NewPCG(o.Seed, 0)) }

// Cycle lists vertex and edge indices of a drawing. Edges[i] joins Vertices[i] to the next vertex.
type Cycle struct{ Vertices, Edges []int }

// Link is two disjoint cycles whose linking number is not 0.
type Link struct {
	Cycles [2]Cycle
	Number int
}

// Knot is a cycle whose determinant is not 1.
type Knot struct {
	Cycle       Cycle
	Determinant *big.Int
}

// newCycle converts darts, a cycle of d, to a Cycle that starts at its minimum vertex.
func newCycle(d *model.Drawing, darts []dart) (c Cycle) {
	for _, a := range darts {
		c.Vertices, c.Edges = append(c.Vertices, tailVertex(d, a)), append(c.Edges, a.edge())
	}
	first := slices.Index(c.Vertices, slices.Min(c.Vertices))
	return Cycle{
		slices.Concat(c.Vertices[first:], c.Vertices[:first]), slices.Concat(c.Edges[first:], c.Edges[:first]),
	}
}

// darts returns the edges of c, directed along the cycle. A loop is directed forward.
func (c Cycle) darts(d *model.Drawing) []dart {
	darts := make([]dart, len(c.Edges))
	for i, edge := range c.Edges {
		darts[i] = forwardDart(edge)
		if d.Edges[edge].Source != c.Vertices[i] {
			darts[i] = darts[i].reverse()
		}
	}
	return darts
}

func (c Cycle) polygon(d *model.Drawing) []segment { return buildPolygon(d, c.darts(d)) }

// Step limits and step costs. A step takes a few nanoseconds.
const (
	defaultSearchSteps  = 150_000_000 // for a search without a timeout
	maxEnumerationSteps = 20_000_000  // for enumerating cycles: of the small blocks, or before a knot search samples
	maxCliqueSteps      = 10_000_000
	maxShorteningSteps  = 20_000_000
	maxLinklessSteps    = 30_000_000
	crossingTestCost    = 16 // of testing two segments for a crossing
	edgeVisitCost       = 4  // of traversing an edge
)

// newBudget returns the budget of a search. When a budget of this package is exhausted, the computation in progress is
// incomplete, and its result must be discarded.
func (o Options) newBudget(ctx context.Context) *budget.Budget {
	return budget.New(ctx, defaultSearchSteps).WithTimeout(o.Budget).WithProgress(o.OnProgress)
}

func newUnlimitedBudget(ctx context.Context) *budget.Budget { return budget.New(ctx, budget.NoLimit) }

package source

import (
	"context"

	"grid3d/internal/limits"
)

// pollInterval is the number of CanContinue calls between checks of the context.
const pollInterval = 1 << 14

// Guard stops a parser when its context is cancelled or its input exceeds a limit, and reports its progress.
type Guard struct {
	Ctx context.Context
	// ValidateSize returns an error if a graph is too large. It is limits.Check, except in fuzz tests.
	ValidateSize func(vertices, edges float64) error

	diagnostics *Diagnostics
	options     *Options // for OnProgress, which a parser may unset during a lookahead pass
	stepCount   int
	progress    float64 // the last fraction reported
}

// CanContinue reports whether a parser at offset should continue, that is, whether no error is recorded. Every
// pollInterval calls, it checks the context and reports progress.
func (g *Guard) CanContinue(offset int) bool {
	g.stepCount++
	if g.stepCount%pollInterval == 0 && g.diagnostics.Err == nil {
		g.diagnostics.Err = g.Ctx.Err()
		if fraction := float64(offset) / float64(len(g.diagnostics.buffer.Text)); fraction > g.progress {
			g.progress = fraction
			g.ReportProgress(fraction)
		}
	}
	return g.diagnostics.Err == nil
}

// ReportProgress passes fraction, from 0 to 1, to Options.OnProgress if that is set.
func (g *Guard) ReportProgress(fraction float64) {
	if g.options.OnProgress != nil {
		g.options.OnProgress(fraction)
	}
}

// CheckSize records an error at offset if vertices or edges exceeds its limit. It reports whether no error is recorded.
func (g *Guard) CheckSize(offset int, vertices, edges float64) bool {
	if err := g.ValidateSize(vertices, edges); err != nil {
		g.diagnostics.Failf(offset, "%v", err)
	}
	return g.diagnostics.Err == nil
}

// CheckDepth records an error at offset if depth exceeds limits.Nesting. It reports whether no error is recorded.
func (g *Guard) CheckDepth(offset, depth int) bool {
	if depth > limits.MaxNestingDepth {
		g.diagnostics.Failf(offset, "nesting depth exceeds the limit of %d", limits.MaxNestingDepth)
	}
	return g.diagnostics.Err == nil
}

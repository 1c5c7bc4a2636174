package linearlayout

import (
	"context"
	"fmt"

	"grid3d/algos/internal/construct"
	"grid3d/algos/internal/theory/graphalg"
	"grid3d/algos/internal/theory/layoutsat"
	"grid3d/internal/english"
	"grid3d/model"
)

// ComputeBounds bounds the stack or queue number of g by heuristics. If ctx is cancelled the bounds are weaker.
func ComputeBounds(ctx context.Context, g *model.Graph, kind model.LayoutKind, seed uint64) layoutsat.Bounds {
	find := findQueueLayout
	if kind == model.StackKind {
		find = FindBookEmbedding
	}
	l, lowerBound := find(ctx, g, seed)
	return layoutsat.Bounds{
		Lower:  min(lowerBound, l.Parts.Count()),
		Layout: model.OrderedLayout{Order: l.Order, PartOf: l.PartByEdge()},
	}
}

// findQueueLayout returns a queue layout of g with few queues, and a lower bound on the queue number.
func findQueueLayout(ctx context.Context, g *model.Graph, seed uint64) (l PartitionedLayout, lowerBound int) {
	lowerBound = computeQueueLowerBound(g)
	return findFewParts(ctx, g, Layout.AssignQueues, NoNesting, lowerBound, seed), lowerBound
}

// computeQueueLowerBound uses that k queues on n ≥ 2k vertices have at most 2kn − k(2k + 1) edges, so that a clique of
// c vertices needs ⌊c/2⌋.
func computeQueueLowerBound(g *model.Graph) int {
	k := len(graphalg.FindLargeClique(g)) / 2
	for g.Size() > 2*k*g.Order()-k*(2*k+1) {
		k++
	}
	return k
}

// Minimise searches for the stack or queue number of g, as layoutsat.Minimise describes.
func Minimise(
	ctx context.Context, g *model.Graph, kind model.LayoutKind, seed uint64, options layoutsat.Options,
	onProgress func(layoutsat.Bounds),
) (layoutsat.Bounds, error) {
	computeInitial := func(ctx context.Context) layoutsat.Bounds { return ComputeBounds(ctx, g, kind, seed) }
	return layoutsat.Minimise(ctx, g, kind, options, computeInitial, onProgress)
}

const exactKey = construct.ExactKey

// NewExactOption returns the option that makes a construction call FindExact.
func NewExactOption(kind model.LayoutKind) construct.Option {
	return construct.Option{
		Key: exactKey, Title: "Fewest " + string(kind), Kind: construct.SwitchOption, Default: "false",
		Help: fmt.Sprintf("Search for the minimum number of %s with a SAT solver.", kind),
	}
}

// IsExactRequested reports whether in has the option of NewExactOption, constraints or a solver's layout.
func IsExactRequested(in construct.Input) bool {
	return in.Settings.IsEnabled(exactKey) || !in.Constraints.IsEmpty() || in.Solution != nil
}

// FindExact returns in.Solution, or else the best stack or queue layout that a search finds, with its bounds. A part
// that a constraint skips is empty.
func FindExact(
	ctx context.Context, in construct.Input, kind model.LayoutKind,
) (l PartitionedLayout, bounds layoutsat.Bounds, err error) {
	name := "from the SAT solver"
	if in.Solution != nil {
		bounds = layoutsat.Bounds{Lower: ComputeBounds(ctx, in.Graph, kind, in.Seed).Lower, Layout: *in.Solution}
	} else {
		ctx, cancel := in.WithTimeout(ctx)
		defer cancel()
		name = "from the exact search"
		bounds, err = Minimise(ctx, in.Graph, kind, in.Seed, in.SearchOptions(), func(b layoutsat.Bounds) {
			count := english.FormatCount(b.Layout.PartCount(), string(kind[:len(kind)-1]))
			in.ReportProgress(construct.Progress{Text: fmt.Sprintf("%s, lower bound %d", count, b.Lower)})
		})
		if err != nil {
			return l, bounds, err
		}
	}
	l.Layout = New(in.Graph, name, bounds.Layout.Order)
	l.Parts = Partition{PartOf: make([]int, len(l.Spans)), Sizes: make([]int, bounds.Layout.PartCount())}
	for i, span := range l.Spans {
		l.Parts.PartOf[i] = bounds.Layout.PartOf[span.Edge]
		l.Parts.Sizes[l.Parts.PartOf[i]]++
	}
	return l, bounds, nil
}

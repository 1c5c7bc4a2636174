// Package tracknumber bounds and computes the track number of a graph: the minimum number of tracks in a proper track
// layout, one with no intra-track edge and no X-crossing.
package tracknumber

import (
	"context"
	"fmt"

	"grid3d/algos/internal/theory/graphalg"
	"grid3d/algos/internal/theory/pathwidth"
	"grid3d/algos/internal/theory/planarity"
	"grid3d/algos/internal/theory/tracklayout"
	"grid3d/model"
)

// Result contains bounds on a graph's track number. If they are equal, the track number is proved.
type Result struct {
	Lower, Upper int
	Layout       model.TrackLayout // proper, on Upper tracks
	LowerReason  string            // the argument for Lower, as a clause: "it has a clique of 5 vertices"
	Note         string            // why Exact stopped early, unless the caller's context ended; or ""
}

// IsProved reports whether Layout is proved to have the minimum number of tracks.
func (r Result) IsProved() bool { return r.Lower == r.Upper }

const (
	// maxGreedyCost limits (vertices + edges) × tracks, which is about the cost of a greedy layout.
	maxGreedyCost = 200_000_000
	// A graph with more than largeGraphSize vertices plus edges is laid out in breadth-first order only, and not tested
	// for planarity.
	largeGraphSize = 100_000
)

// Bounds returns bounds on the track number of g in near-linear time. If ctx is cancelled it returns the bounds so far,
// with ctx.Err().
func Bounds(ctx context.Context, g *model.Graph) (Result, error) {
	return computeBounds(ctx, g, func(model.TrackLayout) {})
}

// computeMergedBounds is like Bounds, but also merges the tracks of every candidate layout, which takes longer. If ctx
// is cancelled it returns the bounds so far.
func computeMergedBounds(ctx context.Context, g *model.Graph) Result {
	var candidates []model.TrackLayout
	r, _ := computeBounds(ctx, g, func(layout model.TrackLayout) { candidates = append(candidates, layout) })
	for _, layout := range candidates {
		for merged := range tracklayout.MergeTracks(ctx, g, layout, tracklayout.MergeLimits{}) {
			if r.IsProved() {
				return r
			}
			r.updateUpper(merged)
		}
	}
	return r
}

func computeBounds(ctx context.Context, g *model.Graph, onCandidate func(model.TrackLayout)) (Result, error) {
	r := Result{Upper: g.Order(), Layout: make(model.TrackLayout, g.Order())}
	vertices := graphalg.Identity(g.Order())
	for v := range vertices {
		r.Layout[v] = vertices[v : v+1 : v+1]
	}
	r.computeLowerBound(g)
	decomposition, err := pathwidth.Heuristic(ctx, g)
	if err != nil {
		return r, err
	}
	onLayout := func(layout model.TrackLayout) {
		r.updateUpper(layout)
		onCandidate(layout)
	}
	onLayout(pathwidth.Layout(g, decomposition.Order))
	if r.IsProved() {
		return r, nil
	}
	var orders [][]int
	if g.Order()+g.Size() > largeGraphSize {
		orders = append(orders, graphalg.PeripheralOrder(g))
	} else {
		orders = append(orders, decomposition.Order)
		for _, order := range graphalg.CandidateOrders(g) {
			orders = append(orders, order)
		}
	}
	for _, order := range orders {
		if err := r.tryGreedy(ctx, g, order, onLayout); err != nil {
			return r, err
		}
	}
	return r, nil
}

// tryGreedy passes the greedy layout of order to onLayout, unless trial runs on the first 1/64 and 1/8 of order show
// that it would not improve Upper or would exceed maxGreedyCost.
func (r *Result) tryGreedy(ctx context.Context, g *model.Graph, order []int, onLayout func(model.TrackLayout)) error {
	trackCount := 1
	for _, divisor := range []int{64, 8, 1} {
		if trackCount >= r.Upper || trackCount*(g.Order()+g.Size())/divisor > maxGreedyCost {
			break
		}
		layout, err := tracklayout.LayOutGreedily(ctx, g, order[:len(order)/divisor])
		if err != nil {
			return err
		}
		trackCount = len(layout)
		if divisor == 1 {
			onLayout(layout)
		}
	}
	return nil
}

// updateUpper replaces Layout and Upper if layout has fewer non-empty tracks.
func (r *Result) updateUpper(layout model.TrackLayout) {
	layout = layout.WithoutEmptyTracks()
	if len(layout) < r.Upper {
		r.Upper, r.Layout = len(layout), layout
	}
}

// updateLower replaces Lower if lower is greater, and then formats LowerReason from format and args.
func (r *Result) updateLower(lower int, format string, args ...any) {
	if lower > r.Lower {
		r.Lower, r.LowerReason = lower, fmt.Sprintf(format, args...)
	}
}

func (r *Result) computeLowerBound(g *model.Graph) {
	r.LowerReason = "it has no vertex"
	r.updateLower(min(g.Order(), 1), "it has a vertex")
	r.updateLower(2*min(g.Size(), 1), "the ends of an edge need different tracks")
	if !isCaterpillarForest(g) {
		r.updateLower(3, "two tracks hold only caterpillars")
	}
	cliqueSize := len(graphalg.FindLargeClique(g))
	r.updateLower(cliqueSize, "it has a clique of %d vertices", cliqueSize)

	// Any two tracks induce a forest, so t tracks have at most (t − 1)n − t(t − 1)/2 edges: Dujmović, Pór and Wood,
	// "Track Layouts of Graphs". The bound is applied to the cores of the graph, which are its densest subgraphs.
	order := graphalg.SmallestLastOrder(g)
	rank, m := graphalg.Ranks(order), 0
	for i, v := range order {
		for _, w := range g.Neighbours(v) {
			if rank[w] < i {
				m++
			}
		}
		for n, t := i+1, r.Lower; t < n && m > (t-1)*n-t*(t-1)/2; t++ {
			r.updateLower(t+1, "%d of its vertices have %d edges among them, too many for %d tracks", n, m, t)
		}
	}
	if r.Lower == 3 && g.Order()+g.Size() <= largeGraphSize && !planarity.IsPlanar(g) {
		r.updateLower(4, "three tracks hold only planar graphs")
	}
}

// isCaterpillarForest reports whether g is a forest in which only paths remain when the leaves are removed.
func isCaterpillarForest(g *model.Graph) bool {
	for v := range g.Order() {
		nonLeafCount := 0
		for _, w := range g.Neighbours(v) {
			if g.Degree(w) > 1 {
				nonLeafCount++
			}
		}
		if nonLeafCount > 2 {
			return false
		}
	}
	return g.Size()+len(graphalg.Components(g)) == g.Order()
}

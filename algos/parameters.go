package algos

import (
	"context"
	"math/bits"

	"grid3d/algos/internal/linearlayout"
	"grid3d/algos/internal/links"
	"grid3d/algos/internal/theory/graphalg"
	"grid3d/algos/internal/theory/layoutsat"
	"grid3d/algos/internal/theory/outerplanar"
	"grid3d/algos/internal/theory/pathwidth"
	"grid3d/algos/internal/theory/planarity"
	"grid3d/algos/internal/theory/tracknumber"
	"grid3d/internal/budget"
	"grid3d/model"
)

// Bounds are a lower and an upper bound on a graph parameter.
type Bounds struct{ Lower, Upper int }

// Proved reports whether the bounds are equal.
func (b Bounds) Proved() bool { return b.Lower == b.Upper }

// BoundsOptions configure the computation of bounds. The zero value takes near-linear time.
type BoundsOptions struct {
	// Exact searches until the bounds are equal or the context is done, and then returns the best bounds so far. If the
	// context has no deadline, it times out after some seconds for the path-width, and a minute for the others.
	Exact bool
	// Constraints restrict the layouts of an exact search for the track, stack or queue number.
	Constraints model.LayoutConstraints
	// OnProgress, which may be nil, is called with improved bounds during an exact search.
	OnProgress func(Bounds)
}

func (o BoundsOptions) reportProgress(lower, upper int) {
	if o.OnProgress != nil {
		o.OnProgress(Bounds{lower, upper})
	}
}

// WidthBounds bounds the path-width, with a witness for the upper bound.
type WidthBounds struct {
	Bounds
	graph *model.Graph
	order []int
}

// Decomposition returns a path decomposition of width Upper, in the form that Options takes.
func (w WidthBounds) Decomposition() [][]int {
	if w.graph == nil {
		return nil
	}
	return pathwidth.Bags(w.graph, w.order)
}

// PathWidth returns bounds on the path-width of g. It fails only if ctx is done and options.Exact is false.
func PathWidth(ctx context.Context, g *model.Graph, options BoundsOptions) (WidthBounds, error) {
	var result pathwidth.Result
	var err error
	if options.Exact {
		result = pathwidth.Exact(ctx, g, func(r pathwidth.Result) { options.reportProgress(r.Lower, r.Upper) })
	} else {
		result, err = pathwidth.Bounds(ctx, g)
	}
	if err != nil {
		return WidthBounds{}, err
	}
	return WidthBounds{Bounds{result.Lower, result.Upper}, g, result.Order}, nil
}

// TrackBounds bounds the track number, with a witness for the upper bound.
type TrackBounds struct {
	Bounds
	Layout model.TrackLayout // on Upper tracks, with no edge inside a track and no X-crossing
	Note   string            // why an exact search stopped early, unless ctx stopped it; or ""
}

// TrackNumber returns bounds on the minimum number of tracks in a track layout of g. It fails if it finds no layout
// that satisfies the constraints. If ctx is done and options.Exact is false, it fails with the bounds so far.
func TrackNumber(ctx context.Context, g *model.Graph, options BoundsOptions) (TrackBounds, error) {
	var result tracknumber.Result
	var err error
	if options.Exact {
		result, err = tracknumber.Exact(ctx, g, layoutsat.Options{Constraints: options.Constraints},
			func(r tracknumber.Result) { options.reportProgress(r.Lower, r.Upper) })
	} else {
		result, err = tracknumber.Bounds(ctx, g)
	}
	return TrackBounds{Bounds{result.Lower, result.Upper}, result.Layout, result.Note}, err
}

// PageBounds bounds the stack or queue number, with a witness for the upper bound.
type PageBounds struct {
	Bounds
	Layout model.OrderedLayout // on Upper pages
	Note   string              // why an exact search stopped early, unless ctx stopped it; or ""
}

// StackNumber returns bounds on the minimum number of pages in a book embedding of g. It fails as [TrackNumber] does.
func StackNumber(ctx context.Context, g *model.Graph, options BoundsOptions) (PageBounds, error) {
	return computePageBounds(ctx, g, model.StackKind, options)
}

// QueueNumber returns bounds on the minimum number of queues in a queue layout of g. It fails as [TrackNumber] does.
func QueueNumber(ctx context.Context, g *model.Graph, options BoundsOptions) (PageBounds, error) {
	return computePageBounds(ctx, g, model.QueueKind, options)
}

func computePageBounds(
	ctx context.Context, g *model.Graph, kind model.LayoutKind, options BoundsOptions,
) (PageBounds, error) {
	const seed = 1
	var b layoutsat.Bounds
	var err error
	if options.Exact {
		b, err = linearlayout.Minimise(ctx, g, kind, seed, layoutsat.Options{Constraints: options.Constraints},
			func(b layoutsat.Bounds) { options.reportProgress(b.Lower, b.Layout.PartCount()) })
	} else {
		b, err = linearlayout.ComputeBounds(ctx, g, kind, seed), budget.Poll(ctx)
	}
	return PageBounds{Bounds{b.Lower, b.Layout.PartCount()}, b.Layout, b.Note}, err
}

// Components returns the vertices of each connected component of g.
func Components(g *model.Graph) [][]int { return graphalg.Components(g) }

const (
	// The step limit of elimination, in pairs of neighbours: a constant, plus an amount per vertex and edge.
	baseEliminationSteps, eliminationStepsPerElement = 1 << 23, 8
	// vertices plus edges; above it the lower bound skips contraction
	maxContractionSize = 300_000
	maxExactVertices   = 16
)

// TreeWidth returns bounds on the tree-width of g in near-linear time: a lower bound by contraction, and an upper bound
// by minimum-degree elimination or a breadth-first order. The bounds are equal if the tree-width is at most 2, or g has
// at most 16 vertices. The upper bound of [PathWidth] holds too, and may be lower. It fails only if ctx is done.
func TreeWidth(ctx context.Context, g *model.Graph) (Bounds, error) {
	elimination, finished := graphalg.EliminateMinDegree(ctx, g,
		baseEliminationSteps+eliminationStepsPerElement*(g.Order()+g.Size()))
	b := Bounds{Lower: graphalg.Degeneracy(g), Upper: elimination.Width}
	if !finished { // the remaining vertices form one bag
		b.Upper = max(b.Upper, g.Order()-len(elimination.Order)-1)
	}
	if b.Upper > 2 { // elimination is exact for widths up to 2
		b.Lower = max(b.Lower, min(3, elimination.Width))
	}
	if !b.Proved() {
		b.Upper = min(b.Upper, pathwidth.VertexSeparation(g, graphalg.PeripheralOrder(g)))
	}
	if !b.Proved() && g.Order()+g.Size() <= maxContractionSize {
		_, contracted := graphalg.ContractMinDegree(ctx, g)
		b.Lower = max(b.Lower, contracted)
	}
	for g.Order() <= maxExactVertices && !b.Proved() {
		if canEliminate(g, b.Lower) {
			b.Upper = b.Lower
		} else {
			b.Lower++
		}
	}
	if err := budget.Poll(ctx); err != nil {
		return Bounds{}, err
	}
	return b, nil
}

// canEliminate reports whether g, which has at most maxExactVertices vertices, has tree-width at most width. The degree
// of a vertex at its elimination depends only on the set eliminated before it, so the search visits each set once.
func canEliminate(g *model.Graph, width int) bool {
	n := g.Order()
	neighbours, visited := make([]uint32, n), make([]bool, 1<<n)
	for _, e := range g.Edges() {
		neighbours[e.Source] |= 1 << e.Target
		neighbours[e.Target] |= 1 << e.Source
	}
	degreeAfter := func(eliminated uint32, v int) int {
		reached, expanded := neighbours[v], uint32(1)<<v
		for next := reached & eliminated; next != 0; next = reached & eliminated &^ expanded {
			w := bits.TrailingZeros32(next)
			reached, expanded = reached|neighbours[w], expanded|1<<w
		}
		return bits.OnesCount32(reached &^ expanded)
	}
	var canComplete func(eliminated uint32) bool
	canComplete = func(eliminated uint32) bool {
		visited[eliminated] = true
		if n-bits.OnesCount32(eliminated) <= width+1 {
			return true
		}
		for v := range n {
			if next := eliminated | 1<<v; !visited[next] && degreeAfter(eliminated, v) <= width && canComplete(next) {
				return true
			}
		}
		return false
	}
	return canComplete(0)
}

// Planar reports whether g can be drawn in the plane without crossings. It takes near-linear time.
func Planar(g *model.Graph) bool { return planarity.IsPlanar(g) }

// PlanarityTester is [Planar] for many graphs: it reuses its buffers, and needs no model.Graph. The zero value is ready
// to use, by one goroutine at a time. Its method takes the edges of a simple graph on the vertices 0..order−1:
//
//	IsPlanar(order int, edges []model.Edge) bool
type PlanarityTester = planarity.Tester

// Outerplanar reports whether g can be drawn in the plane without crossings, and with every vertex on the outer face.
// It takes linear time.
func Outerplanar(g *model.Graph) bool {
	if g.Size() > 2*g.Order() {
		return false
	}
	_, err := outerplanar.Embed(context.Background(), g)
	return err == nil
}

// Linkless reports whether g has a drawing in which no two cycles are linked. It decides that for planar graphs, dense
// graphs and apex graphs, and for others within a fixed step limit, which suffices for about thirty vertices. If the
// limit is reached, or ctx is done, decided is false.
func Linkless(ctx context.Context, g *model.Graph) (linkless, decided bool) {
	return links.IsLinkless(ctx, g)
}

// Degeneracy returns the maximum, over the subgraphs of g, of the minimum degree. It takes linear time.
func Degeneracy(g *model.Graph) int { return graphalg.Degeneracy(g) }

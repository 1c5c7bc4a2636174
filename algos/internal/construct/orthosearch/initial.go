package orthosearch

import (
	"context"
	"math"
	"slices"

	"grid3d/algos/internal/construct"
	"grid3d/algos/internal/construct/orthosearch/router"
	"grid3d/algos/internal/construct/orthosearch/twobend"
	"grid3d/algos/internal/volumesearch"
	"grid3d/internal/budget"
	"grid3d/model"
)

// findInitialSolution computes the lower bound and the initial drawing. It leaves half of the timeout to the search,
// unless the graph is too large for one or needs findTwoBendLayout. It builds one drawing even if ctx has ended, so
// that there is a result.
func (b *builder) findInitialSolution(ctx context.Context, initialEntries []construct.Entry) {
	timeoutDivisor := 2
	if b.isTooLarge {
		timeoutDivisor = 1
	}
	phaseCtx, cancel := b.budget.PhaseContext(ctx, timeoutDivisor)
	defer cancel()
	b.minInitialBends = router.NoLimit
	var best *router.Layout
	addCandidate := func(name string, l *router.Layout) {
		if l == nil {
			return
		}
		b.minInitialBends = min(b.minInitialBends, l.MaxBends)
		if l.MaxBends <= b.maxBends && l.IsBetterThan(best) {
			best, b.solutions.InitialName = l, name
		}
	}
	addCandidate("unfolding a grid", embedWithUnitEdges(b.in.Graph))
	addCandidate("folding on two lines", embedOnTwoLines(b.in.Graph))
	b.constraints = newBoxConstraints(b.in.Graph)
	b.solutions.Bound = b.constraints.findMinBox().Size()
	if best == nil && b.needsTwoBendSearch() {
		addCandidate(twoBendInitialName, b.findTwoBendLayout(ctx))
	}
	isFinished := func() bool { return b.stopsAtFirst && best != nil }
	if b.in.Graph.Order() >= minOrderToSortEntries && !isFinished() {
		initialEntries = sortBySampleVolume(initialEntries)
	}
	for _, e := range initialEntries {
		switch {
		case isFinished():
		case b.minInitialBends == router.NoLimit:
			addCandidate(e.Name, drawingToLayout(volumesearch.BuildInitialDrawing(context.WithoutCancel(ctx), e, b.in)))
		case best == nil && budget.Poll(ctx) == nil:
			addCandidate(e.Name, drawingToLayout(volumesearch.BuildInitialDrawing(ctx, e, b.in)))
		case budget.Poll(phaseCtx) == nil && best != nil && b.solutions.Bound.Smaller(best.Size):
			addCandidate(e.Name, drawingToLayout(volumesearch.BuildInitialDrawing(phaseCtx, e, b.in)))
		}
	}
	if best != nil {
		b.initialTitle = volumesearch.FormatInitialTitle(initialEntries, b.solutions.InitialName)
		b.solutions.addIfBetter(best)
		b.in.ReportProgress(construct.Progress{Text: b.solutions.Status(), Best: layoutToDrawing(b.in.Graph, best)})
	}
}

// needsTwoBendSearch reports whether the limit is two bends, which the constructions promise only for a forest or a
// graph of degree at most 5.
func (b *builder) needsTwoBendSearch() bool {
	return b.maxBends == 2 && b.constraints.countByMinDegree[maxDegree] > 0 && b.constraints.cycleRank > 0
}

const firstDrawingStatus = "looking for a first drawing within the limit on bends"

// findTwoBendLayout returns a drawing with at most two bends on an edge, or nil. It may use the whole timeout.
func (b *builder) findTwoBendLayout(ctx context.Context) *router.Layout {
	g := b.in.Graph
	steps := budget.New(ctx, maxTwoBendSteps(g.Order()+g.Size())).WithTimeout(b.in.Timeout)
	steps.WithProgress(func(fraction float64) {
		b.in.ReportProgress(construct.Progress{Text: firstDrawingStatus, Fraction: fraction})
	})
	return drawingToLayout(twobend.FindDrawing(steps, g, b.in.Seed))
}

// drawingToLayout converts an orthogonal drawing to a Layout, and returns nil for any other.
func drawingToLayout(d *model.Drawing) *router.Layout {
	if d == nil || !d.Constraints.Orthogonal {
		return nil
	}
	bends := make([][]model.Point, len(d.Edges))
	for i, e := range d.Edges {
		bends[i] = append(bends[i], e.Bends...)
	}
	return router.NewLayout(d.Positions(), bends)
}

// filterInitialEntries returns the orthogonal constructions that bound the degree, as those that draw vertices as
// points must.
func filterInitialEntries(all []construct.Entry) []construct.Entry {
	return slices.DeleteFunc(slices.Clone(all), func(e construct.Entry) bool {
		bounded := e.Class == construct.MaxDegreeSix || e.Class == construct.DegreeSixForests
		return e.Group != construct.GroupOrthogonal || !bounded || e.Searches || e.AllowedFaults != construct.NoFaults
	})
}

// checkInitialEntries returns an error if every entry for degree 6 refuses the graph, for its degree or its size.
func checkInitialEntries(ctx context.Context, initialEntries []construct.Entry, in construct.Input) (err error) {
	for _, e := range initialEntries {
		if e.Class != construct.MaxDegreeSix {
			continue
		}
		in.Settings, _ = e.ResolveSettings(nil) // the defaults are valid
		err = e.CheckInput(ctx, in)
		if err == nil {
			break
		}
	}
	return err
}

// sortBySampleVolume sorts initialEntries by their volumes on a small sample graph, since the timeout may not allow
// running all of them. An entry for forests refuses the sample and so comes first; it refuses any other cyclic graph as
// quickly.
func sortBySampleVolume(initialEntries []construct.Entry) []construct.Entry {
	const order = 200
	var edges []model.Edge
	for v := range order {
		for _, offset := range []int{1, 13, 59} {
			edges = append(edges, model.Edge{Source: v, Target: (v + offset) % order})
		}
	}
	sample, sizes := construct.Input{Graph: model.NewGraph(order, edges)}, map[string]model.Size{}
	for _, e := range initialEntries {
		if d := volumesearch.BuildInitialDrawing(context.Background(), e, sample); d != nil {
			sizes[e.Name] = d.Size()
		}
	}
	return slices.SortedStableFunc(slices.Values(initialEntries), func(a, b construct.Entry) int {
		return sizes[a.Name].Volume().Cmp(sizes[b.Name].Volume())
	})
}

// initialLayout is the stress layout of a graph. Its Positions are nil if the graph is small enough for annealing to
// find its shape.
type initialLayout volumesearch.InitialLayout

// computeLayout returns the initial layout. It uses at most a third of the timeout.
func (b *builder) computeLayout(ctx context.Context) *initialLayout {
	ctx, cancel := b.budget.PhaseContext(ctx, 3)
	defer cancel()
	if b.in.Graph.Order() >= minOrderForLayout {
		if coarse, err := volumesearch.ComputeInitialLayout(ctx, b.in.Graph, b.in.Seed); err == nil {
			return (*initialLayout)(&coarse)
		}
	}
	return &initialLayout{StdDev: [3]float64{1, 1, 1}}
}

// fitBox returns a box of about the given volume with the proportions of l, and no side below minSide.
func (l *initialLayout) fitBox(volume, minSide int) router.Box {
	side := math.Cbrt(float64(volume))
	z := max(minSide, int(min(side, side*l.StdDev[2]/math.Cbrt(l.StdDev[0]*l.StdDev[1]*l.StdDev[2]))+0.5))
	y := max(z, int(math.Sqrt(float64(volume/z)*min(1, l.StdDev[1]/l.StdDev[0]))+0.5), volume/z/router.MaxSide+1)
	return router.Box{max(minSide, volume/(y*z)), y, z}
}

// estimateSparseVolume estimates a volume in which routing is easy: at least volumeByDegree around each vertex, and
// volumePerEdgePoint times the number of points inside edges.
func (s *parallelSearch) estimateSparseVolume(ctx context.Context, state *router.RoutingState) int {
	g, clearanceVolume := s.in.Graph, 0
	for v := range g.Order() {
		clearanceVolume += volumeByDegree[g.Degree(v)]
	}
	volume := max(clearanceVolume, s.constraints.findMinBox().Volume())
	for range 6 {
		box := s.layout.fitBox(volume, s.constraints.minSparseSide())
		if budget.Poll(ctx) != nil || box.Volume() < g.Order() {
			break
		}
		positions, length := state.AnnealPlacement(ctx, box, s.layout.Positions, estimateMovesPerVertex), 0
		for _, e := range g.Edges() {
			length += positions[e.Source].Distance(positions[e.Target]) - 1
		}
		prevVolume := volume
		volume = max(volume, int(volumePerEdgePoint*float64(length)))
		if volume < prevVolume+prevVolume/16 {
			break
		}
	}
	return volume
}

// minSparseSide returns the minimum side at which routes easily pass vertices and each other.
func (c boxConstraints) minSparseSide() int {
	if c.countByMinDegree[5] > 0 {
		return 5
	}
	return 3
}

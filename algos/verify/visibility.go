package verify

import (
	"cmp"
	"context"
	"maps"
	"slices"

	"grid3d/model"
)

// checkVisibility checks that the mutually visible pairs of rectangles are exactly the edges.
func (c claimChecker) checkVisibility() {
	var rectangles []rectangle
	for v := range c.drawing.Vertices {
		box := c.drawing.Vertices[v].Box()
		if size := box.Size(); size[model.X] > 1 && size[model.Y] > 1 && size[model.Z] == 1 {
			rectangles = append(rectangles, rectangle{vertex: v, Box: box})
		} else {
			c.addVertexFault(NotRectangle, v)
		}
	}
	isVisible := make(map[[2]int]bool, len(c.drawing.Edges))
	for _, e := range c.drawing.Edges {
		isVisible[unorderedPair(e.Source, e.Target)] = false
	}
	extra := map[[2]int]model.Box{}
	findVisiblePairs(c.ctx, rectangles, func(u, v int, opening model.Box) {
		pair := unorderedPair(u, v)
		if _, adjacent := isVisible[pair]; adjacent {
			isVisible[pair] = true
		} else if _, known := extra[pair]; !known {
			extra[pair] = opening
		}
	})
	for i, e := range c.drawing.Edges {
		ends := edgeEndpoints(c.drawing, i)
		vertical := ends[0][model.X] == ends[1][model.X] && ends[0][model.Y] == ends[1][model.Y]
		if !isVisible[unorderedPair(e.Source, e.Target)] || !vertical || !c.isStraight(i) {
			c.addEdgeFault(MissingVisibility, i)
		}
	}
	byIndex := func(p, q [2]int) int { return slices.Compare(p[:], q[:]) }
	for _, pair := range slices.SortedFunc(maps.Keys(extra), byIndex) {
		c.addFault(ExtraVisibility, pair[:], nil, extra[pair].Min, extra[pair].Max)
	}
}

// rectangle is a horizontal rectangle of positive area. Of two at the same z, the one with the greater vertex index
// counts as higher.
type rectangle struct {
	vertex int
	model.Box
}

func compareHeights(a, b *rectangle) int {
	return cmp.Or(cmp.Compare(a.Min[model.Z], b.Min[model.Z]), a.vertex-b.vertex)
}

type sweepEvent struct {
	x       int64
	rect    *rectangle
	isStart bool
}

// findVisiblePairs calls onVisible at least once for each pair of rectangles that are mutually visible along z through
// an opening of positive area, with an unobstructed box between them. It stops early when ctx is done.
//
// A plane sweeps along x, and keeps the rectangles that it intersects sorted by z. Visibility changes only where a
// rectangle starts or ends, and only within that rectangle, so the sweep searches up and down from there alone. With at
// most k rectangles in the plane it takes about n·k steps.
func findVisiblePairs(
	ctx context.Context, rectangles []rectangle, onVisible func(lower, upper int, opening model.Box),
) {
	var events []sweepEvent
	for i := range rectangles {
		r := &rectangles[i]
		events = append(events, sweepEvent{r.Min[model.X], r, true}, sweepEvent{r.Max[model.X], r, false})
	}
	slices.SortStableFunc(events, func(a, b sweepEvent) int { return cmp.Compare(a.x, b.x) })
	s := planeSweep{onVisible: onVisible}
	for {
		count := slices.IndexFunc(events, func(e sweepEvent) bool { return e.x != events[0].x })
		if count < 0 {
			return // all remaining rectangles end at this x
		}
		s.from, s.to = events[0].x, events[count].x
		for _, e := range events[:count] {
			s.applyEvent(e)
		}
		for _, e := range events[:count] {
			if ctx.Err() != nil {
				return
			}
			s.reportVisiblePairs(e.rect)
		}
		events = events[count:]
	}
}

// planeSweep is the state of the sweep in the slab between two successive x coordinates of events.
type planeSweep struct {
	from, to  int64
	active    []*rectangle // the rectangles that span the slab, by increasing z
	onVisible func(lower, upper int, opening model.Box)
}

func (s *planeSweep) applyEvent(e sweepEvent) {
	i, _ := slices.BinarySearchFunc(s.active, e.rect, compareHeights)
	if e.isStart {
		s.active = slices.Insert(s.active, i, e.rect)
	} else {
		s.active = slices.Delete(s.active, i, i+1)
	}
}

// reportVisiblePairs reports the rectangles visible from r if it has just started, or the pairs that it no longer
// separates if it has just ended.
func (s *planeSweep) reportVisiblePairs(r *rectangle) {
	i, present := slices.BinarySearchFunc(s.active, r, compareHeights)
	extent := []visibleInterval{{r.Min[model.Y], r.Max[model.Y], r}}
	below := s.findVisibleIntervals(extent[0], i-1, -1)
	if present {
		s.reportOverlaps(below, extent)
		s.reportOverlaps(extent, s.findVisibleIntervals(extent[0], i+1, 1))
	} else {
		s.reportOverlaps(below, s.findVisibleIntervals(extent[0], i, 1))
	}
}

// visibleInterval is an interval of y in which rect is visible.
type visibleInterval struct {
	from, to int64
	rect     *rectangle
}

// findVisibleIntervals returns, sorted by y, the intervals visible through window, scanning s.active from index start
// with a step of ±1.
func (s *planeSweep) findVisibleIntervals(window visibleInterval, start, step int) (visible []visibleInterval) {
	uncovered := []visibleInterval{window}
	for i := start; i >= 0 && i < len(s.active) && len(uncovered) > 0; i += step {
		r := s.active[i]
		from, to := r.Min[model.Y], r.Max[model.Y]
		if to <= uncovered[0].from || from >= uncovered[len(uncovered)-1].to {
			continue
		}
		first, _ := slices.BinarySearchFunc(uncovered, from+1, func(v visibleInterval, y int64) int {
			return cmp.Compare(v.to, y)
		})
		last := first
		for ; last < len(uncovered) && uncovered[last].from < to; last++ {
			visible = append(visible, visibleInterval{max(from, uncovered[last].from), min(to, uncovered[last].to), r})
		}
		if last > first {
			remainders := []visibleInterval{
				{from: uncovered[first].from, to: from}, {from: to, to: uncovered[last-1].to},
			}
			remainders = slices.DeleteFunc(remainders, func(v visibleInterval) bool { return v.from >= v.to })
			uncovered = slices.Replace(uncovered, first, last, remainders...)
		}
	}
	slices.SortFunc(visible, func(a, b visibleInterval) int { return cmp.Compare(a.from, b.from) })
	return visible
}

func (s *planeSweep) reportOverlaps(below, above []visibleInterval) {
	for len(below) > 0 && len(above) > 0 {
		low, high := below[0], above[0]
		if from, to := max(low.from, high.from), min(low.to, high.to); from < to {
			s.onVisible(low.rect.vertex, high.rect.vertex, model.Box{
				Min: model.Point{s.from, from, low.rect.Min[model.Z]},
				Max: model.Point{s.to, to, high.rect.Min[model.Z]},
			})
		}
		if low.to <= high.to {
			below = below[1:]
		} else {
			above = above[1:]
		}
	}
}

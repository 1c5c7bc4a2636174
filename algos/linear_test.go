package algos_test

import (
	"cmp"
	"context"
	"slices"
	"strings"
	"testing"

	"grid3d/algos"
	"grid3d/model"
)

func TestExactPageNumbersMatchKnownValues(t *testing.T) {
	for family, want := range map[string][2]int{
		"path:1": {0, 0}, "tree:30": {1, 1}, "complete:7": {4, 3}, "bipartite:3x3": {3, 2}, "bipartite:4x4": {3, 2},
		"grid:4x4": {2, 1}, "hypercube:3": {2, 2}, "petersen": {3, 2},
	} {
		g, options := familyGraph(family), algos.BoundsOptions{Exact: true}
		stacks, stackErr := algos.StackNumber(t.Context(), g, options)
		queues, queueErr := algos.QueueNumber(t.Context(), g, options)
		if cmp.Or(stackErr, queueErr) != nil || !stacks.Proved() || !queues.Proved() ||
			want != [2]int{stacks.Upper, queues.Upper} {
			t.Errorf("%s: got %v, %v and %v, %v, want %v", family, stacks.Bounds, stackErr, queues.Bounds, queueErr,
				want)
		}
	}
}

func TestExactPageSearchReturnsBoundsWhenCancelledOrTooLarge(t *testing.T) {
	g := familyGraph("random:2500:9000")
	cancelledCtx, cancel := context.WithCancel(t.Context())
	cancel()
	for ctx, wantNote := range map[context.Context]bool{cancelledCtx: false, t.Context(): true} {
		b, err := algos.StackNumber(ctx, g, algos.BoundsOptions{Exact: true})
		if err != nil || b.Lower >= b.Upper || len(b.Layout.PartOf) != g.Size() ||
			strings.Contains(b.Note, "too large") != wantNote {
			t.Errorf("got %v, %q, %v", b.Bounds, b.Note, err)
		}
	}
}

// The constraints fix the whole order and one page, so the arc diagram must show exactly those.
func TestArcDiagramShowsConstrainedLayout(t *testing.T) {
	g, order := familyGraph("petersen"), []int{3, 8, 0, 5, 9, 1, 7, 2, 6, 4}
	constraints := model.LayoutConstraints{Pages: map[int]int{4: 1}}
	for i := 1; i < len(order); i++ {
		constraints.Before = append(constraints.Before, [2]int{order[i-1], order[i]})
	}
	for _, name := range []string{"book", "bend2"} {
		d, err := algos.Draw(t.Context(), name, g, algos.Options{Constraints: constraints})
		if err != nil {
			t.Fatal(err)
		}
		chart := d.TrackChart()
		if chart == nil || !chart.ArcDiagram || chart.Edges[4].Colour != 1 || !chart.Edges[4].Below {
			t.Fatalf("%s: chart = %+v", name, chart)
		}
		slices.SortFunc(chart.Nodes, func(a, b model.ChartNode) int { return cmp.Compare(a.At.X, b.At.X) })
		if !slices.EqualFunc(chart.Nodes, order, func(node model.ChartNode, v int) bool {
			return node.Vertex == g.ID(v)
		}) {
			t.Errorf("%s: nodes = %v, want the order %v", name, chart.Nodes, order)
		}
	}
}

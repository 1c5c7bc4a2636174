package report

import (
	"math"
	"testing"

	"grid3d/algos/verify"
	"grid3d/model"
)

func TestGrowthPlotShowsExponentsAsSlopes(t *testing.T) {
	var rows []Row
	for _, n := range []int64{10, 100} {
		rows = append(rows, Row{
			Name: "a", Measures: verify.Measures{Box: model.Size{1, 2, n}}, PromisedBox: model.Size{2, n, n},
			Member: Member{Family: "gen:path", VertexCount: int(n)},
		})
	}
	c := BuildGrowthPlot(rows)
	if len(c.Edges) != 2 || c.Edges[1].Dash != model.Dashed || len(c.Nodes) != 1 || c.Nodes[0].At != c.Edges[0].To {
		t.Fatalf("got %+v, want a solid line with a node at its end, and a dashed line", c)
	}
	for i, e := range c.Edges {
		if got, want := (e.To.Y-e.From.Y)/(e.To.X-e.From.X), float64(i+1); math.Abs(got-want) > 1e-9 {
			t.Errorf("line %d: slope = %v, want %v", i, got, want)
		}
	}
}

func TestGrowthPlotSeparatesManySeriesIntoPanels(t *testing.T) {
	var rows []Row
	for _, n := range []int64{0, 10, 100} {
		for _, name := range "abcdefg" {
			rows = append(rows, Row{
				Name: string(name), Measures: verify.Measures{Box: model.Size{1, int64(name), n}},
				Member: Member{Family: "gen:path", VertexCount: int(n)},
			})
		}
	}
	c := BuildGrowthPlot(rows)
	if len(c.Panels) != 7 {
		t.Fatalf("got %d panels, want 7", len(c.Panels))
	}
	for i, e := range c.Edges {
		if p := c.Panels[i/2]; e.From.X < p.Min.X || e.To.X > p.Max.X || e.From.Y < p.Min.Y || e.To.Y > p.Max.Y {
			t.Errorf("the line from %v to %v leaves %+v", e.From, e.To, p)
		}
	}
}

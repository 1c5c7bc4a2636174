package apex

import (
	"errors"
	"fmt"
	"slices"
	"testing"

	"grid3d/algos/internal/conformance"
	"grid3d/algos/internal/construct"
	"grid3d/algos/internal/theory/graphalg"
	"grid3d/algos/internal/theory/planarity"
	"grid3d/internal/gen"
	"grid3d/model"
)

func hasApex(g *model.Graph) bool {
	return slices.ContainsFunc(graphalg.Identity(g.Order()), func(v int) bool {
		isIncident := func(e model.Edge) bool { return e.Source == v || e.Target == v }
		return planarity.IsPlanar(g.WithEdges(slices.DeleteFunc(slices.Clone(g.Edges()), isIncident)))
	})
}

func TestCheckMatchesBruteForce(t *testing.T) {
	refusalCount := 0
	for seed := range uint64(150) {
		n := 8 + seed%25
		g, _ := gen.Graph(fmt.Sprintf("gen:random:%d:%d", n, n+8+seed%9), seed)
		in := construct.Input{Graph: g}
		refusal, ok := errors.AsType[*construct.Refusal](check(t.Context(), in))
		if !ok {
			conformance.BuildValid(t, Entries()[0], in)
			continue
		}
		refusalCount++
		var witnessEdges []model.Edge
		for _, e := range refusal.Edges {
			witnessEdges = append(witnessEdges, g.Edges()[e])
		}
		if hasApex(g.WithEdges(witnessEdges)) {
			t.Fatalf("seed %d: the witness subgraph of the refusal has an apex", seed)
		}
	}
	if refusalCount < 20 || refusalCount > 130 {
		t.Errorf("%d of 150 graphs refused, want 20 to 130 so that both outcomes are tested", refusalCount)
	}
}

func BenchmarkApex(b *testing.B) {
	for _, family := range []string{"grid:200x200", "triangulation:25000"} {
		b.Run(family, func(b *testing.B) {
			g, _ := gen.Graph(gen.Prefix+family, 1)
			edges := slices.Clone(g.Edges())
			for v := 0; v < g.Order(); v += 2 {
				edges = append(edges, model.Edge{Source: v, Target: g.Order()})
			}
			in := construct.Input{Graph: model.NewGraph(g.Order()+1, edges)}
			for b.Loop() {
				conformance.BuildValid(b, Entries()[0], in)
			}
		})
	}
}

func BenchmarkNoApex(b *testing.B) {
	for _, family := range []string{"torus:200x200", "torus:3x10000", "random:40000:45000", "complete:800"} {
		b.Run(family, func(b *testing.B) {
			g, _ := gen.Graph(gen.Prefix+family, 1)
			for b.Loop() {
				found, err := planarity.FindApex(b.Context(), g)
				if err != nil || found.Apex != model.None {
					b.Fatal(found.Apex, err)
				}
				b.ReportMetric(float64(found.TestCount), "tests")
			}
		})
	}
}

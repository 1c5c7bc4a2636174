package tracks

import (
	"fmt"
	"testing"

	"grid3d/algos/internal/construct"
	"grid3d/algos/internal/theory/graphalg"
	"grid3d/algos/verify"
	"grid3d/internal/gen"
	"grid3d/model"
)

func TestBoundedStarColouringIsValidAndWithinBound(t *testing.T) {
	for _, name := range []string{
		"tree:4000", "triangulation:2000", "bipartite:3x900", "complete:40", "random:300:9000", "random:3000:900",
	} {
		g, err := gen.Graph(gen.Prefix+name, 1)
		if err != nil {
			t.Fatal(err)
		}
		classes, err := computeBoundedStarColouring(t.Context(), g)
		if maxColours := starColourBound(g, graphalg.Degeneracy(g)); err != nil || len(classes) > maxColours {
			t.Errorf("%s: %d colours, and the bound is %d: %v", name, len(classes), maxColours, err)
		}
		colour, _ := classes.Positions(g.Order())
		edgeCount, colourDegree := map[[2]int]int{}, map[[2]int]int{} // keys: colour pair; vertex and colour
		colourPair := func(e model.Edge) [2]int {
			return [2]int{min(colour[e.Source], colour[e.Target]), max(colour[e.Source], colour[e.Target])}
		}
		for _, e := range g.Edges() {
			edgeCount[colourPair(e)]++
			colourDegree[[2]int{e.Source, colour[e.Target]}]++
			colourDegree[[2]int{e.Target, colour[e.Source]}]++
		}
		for _, e := range g.Edges() {
			maxDegree := max(colourDegree[[2]int{e.Source, colour[e.Target]}],
				colourDegree[[2]int{e.Target, colour[e.Source]}])
			if colour[e.Source] == colour[e.Target] || maxDegree != edgeCount[colourPair(e)] {
				t.Fatalf("%s: the edges between colours %v do not form a star", name, colourPair(e))
			}
		}
	}
}

func TestDegenerateDrawsKTreesWithinPromise(t *testing.T) {
	for k := 1; k <= 6; k++ {
		g, err := gen.Graph(fmt.Sprintf("gen:k-tree:300:%d", k), 1)
		if err != nil {
			t.Fatal(err)
		}
		for _, merge := range []string{"false", "true"} {
			in := construct.Input{Graph: g, Settings: construct.Settings{"merge": merge}}
			result, err := buildDegenerate(t.Context(), in)
			if err != nil {
				t.Fatal(err)
			}
			report, err := verify.Check(t.Context(), result.Drawing, verify.Options{})
			if err != nil || len(report.Faults) > 0 || !result.Drawing.Size().Within(result.Promise.Box) {
				t.Errorf("%d-tree, merge %s: %v, %v, %v", k, merge, result.Drawing.Size(), report.Faults, err)
			}
		}
	}
}

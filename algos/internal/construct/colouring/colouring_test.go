package colouring

import (
	"strings"
	"testing"

	"grid3d/algos/internal/conformance"
	"grid3d/algos/internal/construct"
	"grid3d/internal/gen"
	"grid3d/model"
)

func drawAndCheck(t *testing.T, entry construct.Entry, family string) *model.Drawing {
	t.Helper()
	g, err := gen.Graph(gen.Prefix+family, 1)
	if err != nil {
		t.Fatal(err)
	}
	in := construct.Input{Graph: g}
	result, err := conformance.Build(t.Context(), entry, in)
	if err == nil {
		err = conformance.CheckResult(entry, in, result)
	}
	if err != nil {
		t.Fatalf("%s of %s: %v", entry.Name, family, err)
	}
	return result.Drawing
}

// A complete multipartite graph has every edge that its colouring allows, so it detects any modulus that is too small.
func TestCompleteMultipartiteGraphsAreDrawnValidly(t *testing.T) {
	for parts := 2; parts <= 7; parts++ {
		for _, entry := range Entries() {
			drawAndCheck(t, entry, "multipartite:3"+strings.Repeat("x3", parts-1))
			drawAndCheck(t, entry, "multipartite:9"+strings.Repeat("x2", parts-1))
		}
	}
}

func TestUpToThreeLinesUseSmallModulus(t *testing.T) {
	for family, want := range map[string]model.Size{"bipartite:8x8": {2, 8, 8}, "multipartite:5x5x5": {3, 15, 15}} {
		if size := drawAndCheck(t, newColouringEntry(), family).Size(); !size.Within(want) {
			t.Errorf("%s: size %v exceeds %v", family, size, want)
		}
	}
}

// With the prime 5, which is 1 modulo 4, an edge of K_25 would pass through a vertex.
func TestNoThreeInLineSkipsPrimesOneModFour(t *testing.T) {
	if size := drawAndCheck(t, newNoThreeEntry(), "complete:25").Size(); size != (model.Size{5, 5, 7}) {
		t.Errorf("the box is %v", size)
	}
}

func TestNoThreeInLineRefusesTooManyCrossings(t *testing.T) {
	for family, refused := range map[string]bool{"path:250000": false, "random:50000:400000": true} {
		g, err := gen.Graph(gen.Prefix+family, 1)
		if err != nil {
			t.Fatal(err)
		}
		if err := newNoThreeEntry().CheckInput(t.Context(), construct.Input{Graph: g}); (err != nil) != refused {
			t.Errorf("%s: %v", family, err)
		}
	}
}

package outerplanar_test

import (
	"errors"
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"

	"grid3d/algos/internal/theory/graphalg"
	"grid3d/algos/internal/theory/outerplanar"
	"grid3d/algos/internal/theory/seriesparallel"
	"grid3d/internal/gen"
	"grid3d/model"
)

// Both results have a certificate: an order in which no edges interleave, or a subdivided K_4 or K_2,3.
func TestEmbedReturnsValidCertificate(t *testing.T) {
	rng := rand.New(rand.NewPCG(3, 4))
	resultCounts := map[int]int{} // by the number of branch vertices of the obstruction
	for range 6000 {
		n := 5 + rng.IntN(30)
		family := []string{"outerplanar:%d", "series-parallel:%d", "halin:%d", "k-tree:%d:3", "grid:%dx3"}[rng.IntN(5)]
		g, err := gen.Graph(gen.Prefix+fmt.Sprintf(family, n), rng.Uint64())
		if err != nil {
			t.Fatal(err)
		}
		g = gen.Shuffle(g, rng)
		g = g.WithEdges(g.Edges()[rng.IntN(g.Size()/2):])
		embedding, err := outerplanar.Embed(t.Context(), g)
		if obstruction, ok := errors.AsType[*seriesparallel.Obstruction](err); ok {
			resultCounts[len(obstruction.Vertices)]++
			err = checkSubdivision(g, obstruction)
		} else if err == nil {
			resultCounts[0]++
			err = checkOnePageOrder(g, embedding, rng)
		}
		if err != nil {
			t.Fatalf("edges %v: %v", g.Edges(), err)
		}
	}
	if min(resultCounts[0], resultCounts[2], resultCounts[4]) < 500 {
		t.Errorf("result counts = %v, want at least 500 of each", resultCounts)
	}
}

func checkOnePageOrder(g *model.Graph, embedding *outerplanar.Embedding, rng *rand.Rand) error {
	var order []int
	for _, component := range graphalg.Components(g) {
		order = embedding.AppendOrder(order, component[rng.IntN(len(component))])
	}
	if !slices.Equal(slices.Sorted(slices.Values(order)), graphalg.Identity(g.Order())) {
		return fmt.Errorf("%v is not an order of the vertices", order)
	}
	rank := graphalg.Ranks(order)
	span := func(e model.Edge) (int, int) {
		return min(rank[e.Source], rank[e.Target]), max(rank[e.Source], rank[e.Target])
	}
	for _, e := range g.Edges() {
		for _, f := range g.Edges() {
			a, b := span(e)
			if c, d := span(f); a < c && c < b && b < d {
				return fmt.Errorf("%v and %v interleave in %v", e, f, order)
			}
		}
	}
	return nil
}

func checkSubdivision(g *model.Graph, obstruction *seriesparallel.Obstruction) error {
	var edges []model.Edge
	for _, path := range obstruction.Paths {
		for i, v := range path[1:] {
			if !g.Adjacent(path[i], v) {
				return fmt.Errorf("%v is not a path", path)
			}
			edges = append(edges, model.Edge{Source: path[i], Target: v})
		}
	}
	witness, branchVertices := g.WithEdges(edges), slices.Sorted(slices.Values(obstruction.Vertices))
	for v := range g.Order() {
		degree := witness.Degree(v)
		if slices.Contains(branchVertices, v) != (degree == 3) || degree == 1 || degree > 3 {
			return fmt.Errorf("vertex %d has degree %d in %+v", v, degree, *obstruction)
		}
	}
	for i, branch := range branchVertices {
		var reached []int
		for _, v := range witness.Neighbours(branch) {
			for prev := branch; witness.Degree(v) == 2; {
				prev, v = v, witness.Neighbours(v)[0]+witness.Neighbours(v)[1]-prev
			}
			reached = append(reached, v)
		}
		want := slices.Delete(slices.Clone(branchVertices), i, i+1)
		if len(branchVertices) == 2 {
			want = slices.Repeat(want, 3)
		}
		slices.Sort(reached)
		if !slices.Equal(reached, want) || len(branchVertices) == 2 && witness.Adjacent(branch, want[0]) {
			return fmt.Errorf("branch vertex %d is joined to %v in %+v", branch, reached, *obstruction)
		}
	}
	return nil
}

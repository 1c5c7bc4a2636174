package ortho

import (
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"

	"grid3d/algos/internal/conformance"
	"grid3d/algos/internal/construct"
	"grid3d/algos/verify"
	"grid3d/internal/gen"
	"grid3d/internal/testutil/corpus"
	"grid3d/model"
)

// newCliqueCopies returns count copies of K_size, shuffled. If ring is set, one edge of each copy is redirected to the
// next copy.
func newCliqueCopies(size, count int, ring bool) *model.Graph {
	var edges []model.Edge
	for first := 0; first < size*count; first += size {
		for u := range size {
			for v := range u {
				e := model.Edge{Source: first + u, Target: first + v}
				if ring && u == 1 {
					e.Target = (first + size) % (size * count)
				}
				edges = append(edges, e)
			}
		}
	}
	return gen.Shuffle(model.NewGraph(size*count, edges), rand.New(rand.NewPCG(uint64(count), 1)))
}

// checkWoodsBounds checks result against the bounds of the theorem, not against its own promise.
func checkWoodsBounds(g *model.Graph, result *construct.Result, degree int) error {
	measures, n := verify.Measure(result.Drawing), int64(g.Order())
	if len(result.Notes) > 0 {
		return errors.New(result.Notes[0])
	}
	if degree < 6 && (measures.MaxBends > 2 || measures.Box != model.Size{n, n, n}) ||
		7*measures.Bends > 16*g.Size() || 100*measures.Box.Volume().Int64() > 213*n*n*n {
		return fmt.Errorf("%d vertices, %d edges: measures %+v exceed the bounds", n, g.Size(), measures)
	}
	return nil
}

func TestOrtho2MeetsWoodsBounds(t *testing.T) {
	for degree := 3; degree <= 6; degree++ {
		samples := []*model.Graph{
			newCliqueCopies(degree+1, 1, false), newCliqueCopies(degree+1, 9, false),
			newCliqueCopies(degree+1, 9, true),
		}
		for _, n := range []int{8, 10, 12, 30, 400} {
			samples = append(samples, corpus.ShuffledGraph(t, fmt.Sprintf("regular:%d:%d", n, degree), 1))
		}
		for seed, g := range samples {
			result := conformance.BuildValid(t, newOrtho2Entry(), construct.Input{Graph: g, Seed: uint64(seed)})
			if err := checkWoodsBounds(g, result, degree); err != nil {
				t.Errorf("degree %d: %v", degree, err)
			}
		}
	}
}

func TestOrtho2ReportsExhaustedTrialLimit(t *testing.T) {
	for _, maxTrials := range []int{0, 100, 1000} {
		entry := newOrtho2Entry()
		entry.Build = func(ctx context.Context, in construct.Input) (*construct.Result, error) {
			return buildGeneralPosition(ctx, in, maxTrials)
		}
		result := conformance.BuildValid(t, entry, construct.Input{Graph: newCliqueCopies(6, 20, true)})
		if len(result.Notes) != 1 || !strings.Contains(result.Notes[0], "gave up") || result.Promise.Bends != 3 {
			t.Errorf("maxTrials = %d: promise = %+v, notes = %q; want 3 bends and one note", maxTrials, result.Promise,
				result.Notes)
		}
	}
}

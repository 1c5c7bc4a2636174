package gen

import (
	"context"
	"errors"
	"math/rand/v2"
	"slices"
	"testing"
)

// listArguments returns the arguments of f with the first one replaced.
func listArguments(f Family, first int) (args []int, requested []float64) {
	for _, p := range f.Parameters {
		args = append(args, p.Default)
	}
	args[0] = first
	for _, value := range args {
		requested = append(requested, float64(value))
	}
	return args, requested
}

func TestComputedSizeIsExactOrMinimum(t *testing.T) {
	for _, f := range families {
		for first := 4; first < 12 && f.Parameters != nil; first++ {
			_, requested := listArguments(f, first)
			n, m, err := f.validateSize(requested)
			if err != nil {
				continue
			}
			isRandom := slices.Contains([]string{"halin", "series-parallel", "flat-series-parallel"}, f.Name)
			g, _ := f.buildGraph(t.Context(), requested, n, m, 1)
			if size := g.Size(); size < m || size > m && !isRandom {
				t.Errorf("%s %v has %d edges, but %d were computed", f.Name, requested, size, m)
			}
		}
	}
}

func TestCancelledGeneratorsStopWithinOnePollInterval(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	for _, f := range families {
		if f.Parameters == nil || f.Name == "petersen-family" {
			continue
		}
		first := 50_000
		switch f.Name {
		case "hypercube", "binary-tree":
			first = 16
		case "complete":
			first = 500
		}
		args, _ := listArguments(f, first)
		if f.Name == "random" || f.Name == "dag" {
			args[1] = first
		}
		g := &generator{Rand: rand.New(rand.NewPCG(1, 1)), ctx: ctx}
		const maxEdgesPerIteration = 16
		if edges := f.buildEdges(args, g); !g.isCancelled || len(edges) > maxEdgesPerIteration*pollInterval {
			t.Errorf("%s %v: %d edges, cancelled: %t", f.Name, args, len(edges), g.isCancelled)
		}
	}
	if _, err := Generate(ctx, "gen:random:10000000:0", 1, nil); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v, want the context's error", err)
	}
}

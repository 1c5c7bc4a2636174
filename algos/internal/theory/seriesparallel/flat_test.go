package seriesparallel_test

import (
	"errors"
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"grid3d/algos/internal/theory/graphalg"
	"grid3d/algos/internal/theory/seriesparallel"
	"grid3d/internal/gen"
	"grid3d/model"
)

// splitAtVertices groups the edges that are connected without passing through cutVertices.
func splitAtVertices(edges []model.Edge, cutVertices ...int) (groups [][]model.Edge) {
	for remaining := slices.Clone(edges); len(remaining) > 0; {
		group := []model.Edge{remaining[0]}
		remaining = remaining[1:]
		for i := 0; i < len(group); i++ {
			remaining = slices.DeleteFunc(remaining, func(e model.Edge) bool {
				isConnected := slices.ContainsFunc([]int{e.Source, e.Target}, func(v int) bool {
					return !slices.Contains(cutVertices, v) && countIncidentEdges(group[i:i+1], v) > 0
				})
				if isConnected {
					group = append(group, e)
				}
				return isConnected
			})
		}
		groups = append(groups, group)
	}
	return groups
}

func countIncidentEdges(edges []model.Edge, v int) (count int) {
	for _, e := range edges {
		if e.Source == v || e.Target == v {
			count++
		}
	}
	return count
}

// classifyByDefinition evaluates the recursive definitions of series-parallel and flat graphs for the poles s and t.
func classifyByDefinition(edges []model.Edge, s, t int) (seriesParallel, flat bool) {
	if countIncidentEdges(edges, s) == 0 || countIncidentEdges(edges, t) == 0 {
		return false, false
	}
	if len(edges) == 1 {
		return true, true
	}
	if branches := splitAtVertices(edges, s, t); len(branches) > 1 {
		seriesParallel, flat = true, true
		for _, branch := range branches {
			ok, isFlat := classifyByDefinition(branch, s, t)
			seriesParallel = seriesParallel && ok
			flat = flat && isFlat && countIncidentEdges(branch, s) == 1 && countIncidentEdges(branch, t) == 1
		}
		return seriesParallel, flat
	}
	for _, e := range edges {
		for _, v := range []int{e.Source, e.Target} {
			halves := splitAtVertices(edges, v)
			if v == s || v == t || len(halves) != 2 {
				continue
			}
			if countIncidentEdges(halves[0], s) == 0 {
				slices.Reverse(halves)
			}
			firstOK, firstFlat := classifyByDefinition(halves[0], s, v)
			secondOK, secondFlat := classifyByDefinition(halves[1], v, t)
			return firstOK && secondOK, firstFlat && secondFlat
		}
	}
	return false, false
}

// generateSmallGraph returns a connected graph that is series-parallel, or differs from one by a few edges.
func generateSmallGraph(t *testing.T, rng *rand.Rand) *model.Graph {
	for {
		n := 3 + rng.IntN(9)
		family := []string{"series-parallel", "flat-series-parallel", "outerplanar"}[rng.IntN(3)]
		g, err := gen.Graph(fmt.Sprintf("gen:%s:%d", family, n), rng.Uint64())
		if err != nil {
			t.Fatal(err)
		}
		edges := slices.Clone(gen.Shuffle(g, rng).Edges())[rng.IntN(2):]
		for range rng.IntN(3) { // subdividing an edge often makes new poles possible
			e := &edges[rng.IntN(len(edges))]
			half := model.Edge{Source: n, Target: e.Target}
			e.Target, n = n, n+1
			edges = append(edges, half)
		}
		if rng.IntN(5) == 0 {
			edges = append(edges, model.Edge{Source: rng.IntN(n), Target: rng.IntN(n)})
		}
		g = model.NewGraph(n, edges)
		if len(graphalg.Components(g)) == 1 {
			return gen.Shuffle(g, rng)
		}
	}
}

func TestPoleSearchMatchesBruteForce(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	classCounts := map[[2]bool]int{}
	for range 1200 {
		g := generateSmallGraph(t, rng)
		// For each choice of none, one or both of the poles: whether some completion is series-parallel, and whether
		// one is flat.
		want := map[seriesparallel.Poles][2]bool{}
		for s := range g.Order() {
			for z := range s {
				ok, flat := classifyByDefinition(g.Edges(), s, z)
				for _, p := range [][2]int{{s, z}, {z, s}, {s, -1}, {z, -1}, {-1, s}, {-1, z}, {-1, -1}} {
					requested := seriesparallel.Poles{Source: p[0], Sink: p[1]}
					want[requested] = [2]bool{want[requested][0] || ok, want[requested][1] || flat}
				}
			}
		}
		classCounts[want[seriesparallel.Poles{Source: model.None, Sink: model.None}]]++
		for requested, class := range want {
			if err := checkFlat(t, g, requested, class[0], class[1]); err != nil {
				t.Fatalf("edges %v, poles %v: %v", g.Edges(), requested, err)
			}
		}
	}
	for _, class := range [][2]bool{{false, false}, {true, false}, {true, true}} {
		if classCounts[class] < 100 {
			t.Errorf("class counts = %v, want at least 100 of each", classCounts)
		}
	}
}

func checkFlat(t *testing.T, g *model.Graph, requested seriesparallel.Poles, seriesParallel, flat bool) error {
	trees, err := seriesparallel.DecomposeFlat(t.Context(), g, requested)
	if (err == nil) != flat {
		return fmt.Errorf("flat is %v, but the error is: %w", flat, err)
	}
	if flat {
		s, z := int(trees[0][0].Source), int(trees[0][0].Sink)
		_, isFlat := classifyByDefinition(g.Edges(), s, z)
		if !isFlat || requested.Source != model.None && s != requested.Source || requested.Sink != model.None &&
			z != requested.Sink {
			return fmt.Errorf("the poles found are %d and %d", s, z)
		}
		return nil
	}
	obstruction, ok := errors.AsType[*seriesparallel.Obstruction](err)
	if !ok || strings.HasPrefix(obstruction.Reason, "not series-parallel") == seriesParallel {
		return fmt.Errorf("series-parallel is %v, but the error is: %w", seriesParallel, err)
	}
	for _, path := range obstruction.Paths {
		for i, v := range path[1:] {
			if !g.Adjacent(path[i], v) {
				return fmt.Errorf("%v is not a path", path)
			}
		}
	}
	return nil
}

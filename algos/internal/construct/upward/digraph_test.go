package upward

import (
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/graph/simple"
	"gonum.org/v1/gonum/graph/topo"

	"grid3d/algos/internal/theory/graphalg"
	"grid3d/model"
)

func TestCyclesAndOrdersAgreeWithGonum(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	for range 200 {
		const n = 10
		reference := simple.NewDirectedGraph()
		var arcs []model.Edge
		for range rng.IntN(2 * n) {
			if u, v := rng.IntN(n), rng.IntN(n); u != v {
				reference.SetEdge(simple.Edge{F: simple.Node(u), T: simple.Node(v)})
				arcs = append(arcs, model.Edge{Source: u, Target: v, Direction: model.Forward})
			}
		}
		g := model.NewGraph(n, arcs)
		_, err := topo.Sort(reference)
		if cycle := findDirectedCycle(g); (cycle != nil) != (err != nil) {
			t.Fatalf("arcs %v: cycle = %v, but topo.Sort returned %v", arcs, cycle, err)
		}
		if err != nil {
			continue
		}
		for name, order := range newDigraph(g).topologicalOrders(t.Context()) {
			rank := graphalg.Ranks(order)
			isBackward := func(e model.Edge) bool { return rank[e.Source] > rank[e.Target] }
			if len(order) != n || slices.ContainsFunc(arcs, isBackward) {
				t.Fatalf("%s: %v is not a topological order of %v", name, order, arcs)
			}
		}
	}
}

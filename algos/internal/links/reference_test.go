package links

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/spatial/r3"

	"grid3d/algos/verify"
	"grid3d/internal/testutil/oracle"
	"grid3d/model"
)

// computeGaussIntegral evaluates Gauss's linking integral of two polygons, as a sum of solid angles.
func computeGaussIntegral(first, second []segment) int {
	solidAngle := func(a, b, c r3.Vec) float64 {
		return 2 * math.Atan2(r3.Dot(a, r3.Cross(b, c)), 1+r3.Dot(a, b)+r3.Dot(b, c)+r3.Dot(c, a))
	}
	sum := 0.0
	for _, s := range first {
		for _, t := range second {
			ray := func(i, j int) r3.Vec { return r3.Unit(model.ToVec(t[j].Sub(s[i]))) }
			sum += solidAngle(ray(0, 0), ray(1, 0), ray(1, 1)) + solidAngle(ray(0, 0), ray(1, 1), ray(0, 1))
		}
	}
	return int(math.Round(sum / (4 * math.Pi)))
}

// newRandomDrawing returns a random drawing of g without faults, in a cube of the given side. A small side gives many
// degeneracies in every axis-parallel projection.
func newRandomDrawing(tb testing.TB, rng *rand.Rand, g *model.Graph, side int64, maxBends int) *model.Drawing {
	tb.Helper()
	randomPoint := func() model.Point {
		return model.Point{rng.Int64N(side) - side/2, rng.Int64N(side) - side/2, rng.Int64N(side) - side/2}
	}
	for {
		positions := make([]model.Point, g.Order())
		for v := range positions {
			positions[v] = randomPoint()
		}
		d := model.NewDrawing(g, positions)
		for i := range d.Edges {
			for range rng.IntN(maxBends + 1) {
				d.Edges[i].Bends = append(d.Edges[i].Bends, randomPoint())
			}
		}
		report, err := verify.Check(tb.Context(), d, verify.Options{MaxFaults: 1})
		if err != nil {
			tb.Fatal(err)
		}
		if report.OK() {
			return d
		}
	}
}

// newDrawingForRound draws g, depending on round, on a small grid, with bends, or with coordinates up to 2^60.
func newDrawingForRound(t *testing.T, rng *rand.Rand, g *model.Graph, round int) *model.Drawing {
	t.Helper()
	switch round % 4 {
	case 0:
		return newRandomDrawing(t, rng, g, 4, 0)
	case 1:
		return newRandomDrawing(t, rng, g, 12, 2)
	case 2:
		return newRandomDrawing(t, rng, g, 2*model.MaxCoordinate, 1)
	}
	return oracle.ScaleRandomly(rng, newRandomDrawing(t, rng, g, 5, 0))
}

// addTorusCurve adds to d a loop with bends that winds p times around the axis of a torus and q times around its core.
func addTorusCurve(d *model.Drawing, p, q, phase, scale float64) {
	const pointCount = 120
	var points []model.Point
	for i := range pointCount {
		t := 2 * math.Pi * float64(i) / pointCount
		radius := 2 + math.Cos(q*t+phase)
		points = append(points, model.Point{
			int64(scale * radius * math.Cos(p*t)), int64(scale * math.Sin(q*t+phase)),
			int64(scale * radius * math.Sin(p*t)),
		})
	}
	v := len(d.Vertices)
	d.Vertices = append(d.Vertices, model.Vertex{ID: arcName(v), At: points[0]})
	d.Edges = append(d.Edges, model.Route{Edge: model.Edge{Source: v, Target: v}, Bends: points[1:]})
}

// checkDisjointCycles checks that cycles follow edges of d, and repeat no vertex.
func checkDisjointCycles(t *testing.T, d *model.Drawing, cycles ...Cycle) {
	t.Helper()
	var all []int
	for _, c := range cycles {
		for i, v := range c.Vertices {
			e := d.Edges[c.Edges[i]]
			if slices.Contains(all, v) || e.Source != v && e.Target != v ||
				e.Other(v) != c.Vertices[(i+1)%len(c.Vertices)] {
				t.Fatalf("%v are not disjoint cycles", cycles)
			}
			all = append(all, v)
		}
	}
}

// adjacencyMasks is a small graph: a bit mask of the neighbours of each vertex.
type adjacencyMasks [10]uint16

func (m adjacencyMasks) toGraph() *model.Graph {
	var edges []model.Edge
	for v := range m {
		for u := range v {
			if m[v]>>u&1 == 1 {
				edges = append(edges, model.Edge{Source: u, Target: v})
			}
		}
	}
	return model.NewGraph(compactIndices(edges))
}

func (m *adjacencyMasks) toggleEdge(u, v int) { m[u], m[v] = m[u]^1<<v, m[v]^1<<u }

// generatePetersenFamily returns the closure of K_6 and K_3,3,1 under ΔY transformations. The members are distinguished
// by their degree sequences.
func generatePetersenFamily() (family []*model.Graph) {
	var k6, k331 adjacencyMasks
	for v := range 7 {
		for u := range v {
			if v < 6 {
				k6.toggleEdge(u, v)
			}
			if u/3 != v/3 {
				k331.toggleEdge(u, v)
			}
		}
	}
	visited := map[[10]int]bool{}
	for queue := []adjacencyMasks{k6, k331}; len(queue) > 0; queue = queue[1:] {
		m := queue[0]
		g := m.toGraph()
		var degrees [10]int
		for v := range g.Order() {
			degrees[g.Degree(v)]++
		}
		if visited[degrees] {
			continue
		}
		visited[degrees], family = true, append(family, g)
		for code := range 1000 {
			a, b, c := code/100, code/10%10, code%10
			if a < b && b < c && (m[a]>>b)&(m[b]>>c)&(m[c]>>a)&1 == 1 {
				next := m
				for _, e := range [][2]int{{a, b}, {b, c}, {c, a}, {a, g.Order()}, {b, g.Order()}, {c, g.Order()}} {
					next.toggleEdge(e[0], e[1])
				}
				queue = append(queue, next)
			}
		}
	}
	return family
}

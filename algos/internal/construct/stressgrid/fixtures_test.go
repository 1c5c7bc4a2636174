package stressgrid

import (
	"cmp"
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/spatial/kdtree"
	"gonum.org/v1/gonum/spatial/r3"

	"grid3d/algos/internal/realdrawing"
	"grid3d/algos/internal/stress"
	"grid3d/algos/internal/theory/graphalg"
	"grid3d/model"
)

// generateSphere returns the Delaunay triangulation of n random points on a sphere. It finds the triangles around each
// point by gift wrapping among its nearest points.
func generateSphere(n int) *model.Graph {
	const candidateCount = 48
	rng, points, indices := rand.New(rand.NewPCG(1, 1)), make(kdtree.Points, n), map[r3.Vec]int{}
	toVec := func(p kdtree.Point) r3.Vec { return r3.Vec{X: p[0], Y: p[1], Z: p[2]} }
	for v := range points {
		p := r3.Unit(realdrawing.RandomVector(rng, 1))
		points[v], indices[p] = kdtree.Point{p.X, p.Y, p.Z}, v
	}
	tree := kdtree.New(slices.Clone(points), false)
	var edges []model.Edge
	for v, point := range points {
		nearest, p := kdtree.NewNKeeper(candidateCount), toVec(point)
		tree.NearestSet(nearest, point)
		var candidates []r3.Vec
		for _, c := range nearest.Heap[1:] {
			candidates = append(candidates, toVec(c.Comparable.(kdtree.Point)))
		}
		for q, isClosed := candidates[0], false; !isClosed; isClosed = q == candidates[0] {
			if indices[q] > v {
				edges = append(edges, model.Edge{Source: v, Target: indices[q]})
			}
			next := r3.Scale(0.5, p) // inside the hull
			for _, r := range candidates {
				if r != q && r3.Dot(r3.Cross(r3.Sub(q, p), r3.Sub(next, p)), r3.Sub(r, p)) > 0 {
					next = r
				}
			}
			q = next
		}
	}
	return model.NewGraph(n, edges)
}

// generateScaleFree returns a Barabási–Albert graph in which each new vertex selects degree neighbours.
func generateScaleFree(n, degree int) *model.Graph {
	rng, edges := rand.New(rand.NewPCG(1, 2)), []model.Edge{{Source: 0, Target: 1}}
	for v := 2; v < n; v++ {
		oldEdges := edges
		for range degree {
			e := oldEdges[rng.IntN(len(oldEdges))]
			edges = append(edges, model.Edge{Source: v, Target: []int{e.Source, e.Target}[rng.IntN(2)]})
		}
	}
	return model.NewGraph(n, edges)
}

// generatePlantedPartition returns a graph with communities of the given sizes, and the community of each vertex. Each
// vertex selects degree/2 neighbours: with probability mixing from the whole graph, and otherwise from its community.
func generatePlantedPartition(sizes []int, degree int, mixing float64) (g *model.Graph, communities []int) {
	for c, size := range sizes {
		communities = append(communities, slices.Repeat([]int{c}, size)...)
	}
	rng, first := rand.New(rand.NewPCG(1, 3)), 0
	var edges []model.Edge
	for _, size := range sizes {
		for i := range size * (degree / 2) {
			e := model.Edge{Source: first + i%size, Target: first + rng.IntN(size)}
			if rng.Float64() < mixing {
				e.Target = rng.IntN(len(communities))
			}
			if e.Source != e.Target {
				edges = append(edges, e)
			}
		}
		first += size
	}
	return model.NewGraph(len(communities), edges), communities
}

// communityMeasures says how well a drawing shows known communities.
type communityMeasures struct {
	purity     float64 // the mean fraction of a vertex's ten nearest vertices that are in its community
	silhouette float64
	// separation is the distance from a vertex to the nearest one: its minimum divided by its median.
	separation float64
}

func measureCommunities(d *model.Drawing, communities []int) (m communityMeasures) {
	const nearestCount, maxSampleCount = 10, 2000
	sizes := make([]float64, slices.Max(communities)+1)
	for _, c := range communities {
		sizes[c]++
	}
	type neighbour struct {
		distance  float64
		community int
	}
	var nearestDistances []float64
	for v := 0; v < len(communities); v += (len(communities)-1)/maxSampleCount + 1 {
		own, meanDistances := communities[v], make([]float64, len(sizes))
		nearest := slices.Repeat([]neighbour{{distance: math.Inf(1)}}, nearestCount)
		for u, c := range communities {
			distance := stress.Distance(model.ToVec(d.Vertices[u].At), model.ToVec(d.Vertices[v].At))
			meanDistances[c] += distance / sizes[c]
			if u != v && distance < nearest[nearestCount-1].distance {
				nearest[nearestCount-1] = neighbour{distance, c}
				slices.SortFunc(nearest, func(a, b neighbour) int { return cmp.Compare(a.distance, b.distance) })
			}
		}
		for _, n := range nearest {
			if n.community == own {
				m.purity += 1.0 / nearestCount
			}
		}
		inside := meanDistances[own] * sizes[own] / (sizes[own] - 1)
		meanDistances[own] = 0
		outside := slices.Min(slices.DeleteFunc(meanDistances, func(distance float64) bool { return distance == 0 }))
		m.silhouette += (outside - inside) / max(outside, inside)
		nearestDistances = append(nearestDistances, nearest[0].distance)
	}
	slices.Sort(nearestDistances)
	count := len(nearestDistances)
	return communityMeasures{
		m.purity / float64(count), m.silhouette / float64(count), nearestDistances[0] / nearestDistances[count/2],
	}
}

// runPlainSGD lays out a connected graph by stochastic gradient descent on all pairs, as Zheng, Pawar and Goodman do.
func runPlainSGD(g *model.Graph) *model.Drawing {
	const epochCount, finalStepSize = 30, 0.1
	type pair struct{ u, v, distance int32 }
	rng, positions, maxDistance := rand.New(rand.NewPCG(1, 4)), make([]r3.Vec, g.Order()), 0.0
	var pairs []pair
	for v := range positions {
		positions[v] = realdrawing.RandomVector(rng, 1)
		depths := graphalg.NewDepths(g)
		graphalg.BreadthFirst(g, v, depths, nil)
		for u, depth := range depths[:v] {
			pairs, maxDistance = append(pairs, pair{int32(u), int32(v), int32(depth)}), max(maxDistance, float64(depth))
		}
	}
	initialStepSize := maxDistance * maxDistance
	for epoch := range epochCount {
		stepSize := initialStepSize * math.Pow(finalStepSize/initialStepSize, float64(epoch)/(epochCount-1))
		rng.Shuffle(len(pairs), func(i, k int) { pairs[i], pairs[k] = pairs[k], pairs[i] })
		for _, p := range pairs {
			distance, delta := float64(p.distance), r3.Sub(positions[p.u], positions[p.v])
			move := r3.Scale(min(1, stepSize/(distance*distance))*(distance/math.Sqrt(r3.Norm2(delta))-1)/2, delta)
			positions[p.u], positions[p.v] = r3.Add(positions[p.u], move), r3.Sub(positions[p.v], move)
		}
	}
	return newSketch(g, positions)
}

package minvolume

import (
	"cmp"
	"context"
	"math"
	"math/bits"
	"math/rand/v2"
	"slices"

	"grid3d/algos/internal/theory/graphalg"
	"grid3d/algos/internal/volumesearch"
	"grid3d/internal/budget"
	"grid3d/model"
)

// The layerRemoval phase applies to graphs within these limits on the vertex count and on the edges per vertex.
const (
	minLayerRemovalOrder, maxLayerRemovalOrder = 500, 100_000
	maxLayerRemovalDensity                     = 16
)

// minLayoutSide is the minimum side of a box fitted to an initialLayout. In a thinner box, edges can rarely avoid each
// other.
const minLayoutSide = 6

func canRemoveLayers(g *model.Graph) bool {
	n := g.Order()
	maxEdges := min(maxLayerRemovalDensity*n, maxItems-n)
	return minLayerRemovalOrder <= n && n <= maxLayerRemovalOrder && g.Size() <= maxEdges
}

// initialLayout is the stress layout of a large graph, with its shortest extent along x and its longest along z.
type initialLayout struct {
	positions []vec
	stdDev    [3]float64 // along each axis
}

// computeInitialLayout returns nil if canRemoveLayers(g) is false, or ctx ends first.
func computeInitialLayout(ctx context.Context, g *model.Graph, seed uint64) *initialLayout {
	if !canRemoveLayers(g) {
		return nil
	}
	coarse, err := volumesearch.ComputeInitialLayout(ctx, g, seed)
	if err != nil {
		return nil
	}
	layout := &initialLayout{
		positions: make([]vec, g.Order()), stdDev: [3]float64{coarse.StdDev[2], coarse.StdDev[1], coarse.StdDev[0]},
	}
	for v, p := range coarse.Positions {
		layout.positions[v] = vec{int(p[2] * fixedPointScale), int(p[1] * fixedPointScale), int(p[0] * fixedPointScale)}
	}
	return layout
}

// fitBox returns a box with the proportions of l and at most the given volume.
func (l *initialLayout) fitBox(volume int, nearCubic bool) box {
	side := math.Cbrt(float64(volume))
	if nearCubic {
		b := box{int(side), int(side), volume / (int(side) * int(side))}
		b.z = min(b.z, b.maxNearCubicSide())
		return b
	}
	x := int(min(side, max(minLayoutSide, side*l.stdDev[0]/math.Cbrt(l.stdDev[0]*l.stdDev[1]*l.stdDev[2]))))
	y := max(x, int(math.Sqrt(float64(volume/x)*min(1, l.stdDev[1]/l.stdDev[2]))))
	return box{x, y, min(volume/(x*y), maxSide)}
}

const (
	fixedPointScale           = 1 << 12   // units per cell during smoothing
	smoothingStepLimit        = 1_000_000 // iterations times items, for a large graph
	layoutSmoothingIterations = 3
)

// computeInitialPositions returns distinct cells of b that keep edges short, ignoring crossings: short edges cross few
// others, and are cheap to test. It starts from p.layout, or from p.order along z, and alternates Laplacian smoothing
// with distributeEvenly.
func (p *problem) computeInitialPositions(ctx context.Context, b box, rng *rand.Rand) (positions []vec, steps int) {
	positions = make([]vec, len(p.order))
	iterationsLeft := min(max(smoothingStepLimit/len(p.endpoints), 8), 5+len(positions)/20, 40)
	if p.layout != nil {
		copy(positions, p.layout.positions)
		iterationsLeft = layoutSmoothingIterations
	} else {
		for rank, v := range p.order {
			positions[v] = vec{
				rng.IntN(b.x * fixedPointScale), rng.IntN(b.y * fixedPointScale),
				rank * b.z * fixedPointScale / len(positions),
			}
		}
	}
	vertices, depth := graphalg.Identity(len(positions)), bits.Len(uint(len(positions)))
	for ; ; iterationsLeft-- {
		for range iterationsLeft {
			p.smoothPositions(positions)
		}
		distributeEvenly(positions, vertices, window{box: b}, rng)
		steps += 4*iterationsLeft*len(p.endpoints) + 3*len(positions)*depth*depth
		if iterationsLeft == 1 || budget.Poll(ctx) != nil {
			return positions, steps
		}
		for v := range positions {
			positions[v] = positions[v].scale(fixedPointScale)
		}
	}
}

// reusePositions keeps the vertices of drawing that are in b, and moves the others to free cells nearby. It fails if
// over 1/5 of the vertices are outside b, or the others span less than 4/5 of its volume.
func reusePositions(drawing []vec, b box, rng *rand.Rand) (positions []vec, ok bool) {
	var outside []int
	var maxCorner vec
	for v, c := range drawing {
		if b.contains(c) {
			maxCorner = maxCorner.max(c)
		} else {
			outside = append(outside, v)
		}
	}
	if 5*len(outside) > len(drawing) || 5*box(maxCorner.add(vec{1, 1, 1})).volume() < 4*b.volume() {
		return nil, false
	}
	positions = slices.Clone(drawing)
	relocateVertices(positions, outside, b, rng)
	return positions, true
}

// relocateVertices moves the displaced vertices, which must be sorted, to nearby free cells of b. All other vertices
// must be in b.
func relocateVertices(positions []vec, displaced []int, b box, rng *rand.Rand) {
	occupied := make([]bool, b.volume())
	for v, c := range positions {
		if _, isDisplaced := slices.BinarySearch(displaced, v); !isDisplaced {
			occupied[b.index(c)] = true
		}
	}
	for _, v := range displaced {
		nearest := positions[v].min(b.maxCell())
		for trial := 0; !b.contains(positions[v]) || occupied[b.index(positions[v])]; trial++ {
			w := b.windowAround(nearest, 1+trial/8)
			positions[v] = w.origin.add(w.cell(rng.IntN(w.volume())))
		}
		occupied[b.index(positions[v])] = true
	}
}

func (p *problem) smoothPositions(positions []vec) {
	for _, v := range p.order {
		sum := positions[v]
		for _, edge := range p.incident[v] {
			sum = sum.add(positions[edge.neighbour])
		}
		positions[v] = sum.div(1 + len(p.incident[v]))
	}
}

// distributeEvenly moves vertices to distinct, evenly distributed cells of w, preserving their relative order, by
// recursive bisection of the longest side. It takes O(n log² n) time.
func distributeEvenly(positions []vec, vertices []int, w window, rng *rand.Rand) {
	if len(vertices) == 0 {
		return
	}
	if len(vertices) == 1 {
		// A random cell, because the window centres would form a lattice with many coplanar points.
		positions[vertices[0]] = w.origin.add(w.cell(rng.IntN(w.volume())))
		return
	}
	axis, side := vec{0, 0, 1}, vec(w.box).chebyshevNorm()
	if w.z < side {
		axis = vec{0, 1, 0}
		if w.y < side {
			axis = vec{1, 0, 0}
		}
	}
	slices.SortFunc(vertices, func(u, v int) int { return cmp.Or(positions[u].sub(positions[v]).dot(axis), u-v) })
	half := side / 2
	cut := (len(vertices)*half + side/2) / side
	lower := window{w.origin, box(vec(w.box).sub(axis.scale(side - half)))}
	upper := window{w.origin.add(axis.scale(half)), box(vec(w.box).sub(axis.scale(half)))}
	distributeEvenly(positions, vertices[:cut], lower, rng)
	distributeEvenly(positions, vertices[cut:], upper, rng)
}

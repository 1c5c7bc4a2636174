package router

import (
	"cmp"
	"context"
	"math"
	"slices"

	"grid3d/algos/internal/theory/graphalg"
	"grid3d/model"
)

// StepsPerMove is the number of steps that one move of AnnealPlacement costs.
const StepsPerMove = 3

// initialPlacement assigns the vertices to the sites of a coarse lattice in a box, which leaves space for routes.
type initialPlacement struct {
	*RoutingState
	targetBox Box
	lattice   Box
	planes    [3][]int    // by axis, the coordinate in targetBox of each lattice plane
	siteOf    []GridPoint // by vertex, in lattice coordinates
	positions []GridPoint // by vertex, in targetBox
	occupants []int32     // by site; a vertex or None
}

// AnnealPlacement returns evenly distributed positions in box that keep edges short, by simulated annealing with
// movesPerVertex moves per vertex. It starts from the approximate coordinates at layoutStartTemperature or, if
// coordinates is nil, from an arbitrary placement at randomStartTemperature.
func (rs *RoutingState) AnnealPlacement(
	ctx context.Context, box Box, coordinates [][3]float64, movesPerVertex int,
) []GridPoint {
	n := len(rs.cellOf)
	p := initialPlacement{
		RoutingState: rs, targetBox: box, lattice: fitLattice(box, n), siteOf: make([]GridPoint, n),
		positions: make([]GridPoint, n),
	}
	p.occupants = slices.Repeat([]int32{model.None}, p.lattice.Volume())
	for axis, count := range p.lattice {
		for i := range count {
			p.planes[axis] = append(p.planes[axis], (2*i+1)*box[axis]/(2*count))
		}
	}
	temperature := layoutStartTemperature
	if coordinates == nil {
		temperature, coordinates = randomStartTemperature, make([][3]float64, n)
	}
	p.bisect(graphalg.Identity(n), coordinates, GridPoint{}, p.lattice)
	spacing := math.Cbrt(float64(box.Volume()) / float64(p.lattice.Volume()))
	maxSteps := StepsPerMove * movesPerVertex * n
	rs.runSteps(ctx, maxSteps, func() bool {
		excessTemperature := (temperature - finalTemperature) * float64(rs.budget.Remaining()) / float64(maxSteps)
		p.trySwap(spacing * (finalTemperature + excessTemperature))
		return true
	})
	if rs.maxBends >= 2 {
		p.addJitter()
	}
	return p.positions
}

// fitLattice returns a lattice with about the proportions of box, and at least sitesPerVertex·vertexCount sites if box
// has that many points.
func fitLattice(box Box, vertexCount int) Box {
	lattice := Box{1, 1, 1}
	for float64(lattice.Volume()) < sitesPerVertex*float64(vertexCount) && lattice != box {
		widest := 0
		for axis := range box {
			if box[axis]*lattice[widest] > box[widest]*lattice[axis] {
				widest = axis
			}
		}
		lattice[widest]++
	}
	return lattice
}

// bisect assigns vertices to the sites of a region of the lattice, by recursive bisection of both.
func (p *initialPlacement) bisect(vertices []int, coordinates [][3]float64, corner GridPoint, region Box) {
	if len(vertices) == 0 {
		return
	}
	if region.Volume() == 1 {
		p.assignSite(int32(vertices[0]), corner)
		return
	}
	axis := slices.Index(region[:], max(region[0], region[1], region[2]))
	slices.SortFunc(vertices, func(u, v int) int {
		return cmp.Or(cmp.Compare(coordinates[u][axis], coordinates[v][axis]), u-v)
	})
	p.budget.Spend(2 * len(vertices))
	low, high, middle := region, region, corner
	low[axis] /= 2
	high[axis] -= low[axis]
	middle[axis] += low[axis]
	lowCount := (len(vertices)*low[axis] + region[axis]/2) / region[axis]
	p.bisect(vertices[:lowCount], coordinates, corner, low)
	p.bisect(vertices[lowCount:], coordinates, middle, high)
}

func (p *initialPlacement) occupantAt(site GridPoint) *int32 {
	return &p.occupants[site[0]+p.lattice[0]*(site[1]+p.lattice[1]*site[2])]
}

func (p *initialPlacement) positionOf(site GridPoint) GridPoint {
	return GridPoint{p.planes[0][site[0]], p.planes[1][site[1]], p.planes[2][site[2]]}
}

func (p *initialPlacement) assignSite(v int32, site GridPoint) {
	*p.occupantAt(site) = v
	if v != model.None {
		p.siteOf[v], p.positions[v] = site, p.positionOf(site)
	}
}

// trySwap proposes moving a random vertex to a site near its own or near a neighbour's, and applies the Metropolis
// criterion.
func (p *initialPlacement) trySwap(temperature float64) {
	p.budget.Spend(StepsPerMove - 1) // runSteps charges one more
	v := p.rng.IntN(len(p.siteOf))
	from, to := p.siteOf[v], p.siteOf[v]
	randomBits := p.rng.Uint64()
	if neighbours := p.graph.Neighbours(v); len(neighbours) > 0 && randomBits&3 > 0 {
		to = p.siteOf[neighbours[int(randomBits>>2&0xffff)%len(neighbours)]]
	}
	for range 1 + randomBits>>20&1 {
		randomBits >>= 21
		to[randomBits>>1&0xffff%3] += int(randomBits&1)*2 - 1
	}
	if !p.lattice.contains(to) {
		return
	}
	other, current, target := *p.occupantAt(to), p.positions[v], p.positionOf(to)
	delta := p.costDelta(v, current, target)
	if other != model.None {
		delta += p.costDelta(int(other), target, current)
	}
	if delta <= 0 || float64(delta) < temperature*p.rng.ExpFloat64() {
		p.assignSite(int32(v), to)
		p.assignSite(other, from)
	}
}

// costDelta returns the change in the total length of the edges of v, plus a cost for each missing port.
func (p *initialPlacement) costDelta(v int, from, to GridPoint) int {
	const missingPortCost = 3
	neighbours := p.graph.Neighbours(v)
	missingAfter := max(0, len(neighbours)-p.targetBox.portCount(to))
	missingBefore := max(0, len(neighbours)-p.targetBox.portCount(from))
	delta := missingPortCost * (missingAfter - missingBefore)
	for _, w := range neighbours {
		if position := p.positions[w]; position != to {
			delta += position.Distance(to) - position.Distance(from)
		}
	}
	return delta
}

// addJitter moves the vertices off the lines of a widely spaced lattice, where they would block each other's routes.
func (p *initialPlacement) addJitter() {
	for v := range p.positions {
		for axis, side := range p.targetBox {
			if spacing := side / p.lattice[axis]; spacing >= 3 {
				p.positions[v][axis] += p.rng.IntN(spacing-1) - (spacing-1)/2
			}
		}
		p.positions[v] = p.targetBox.clamp(p.positions[v])
	}
}

package symmetric

import (
	"cmp"
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/spatial/r3"

	"grid3d/algos/internal/realdrawing"
	"grid3d/algos/internal/stress"
	"grid3d/algos/internal/theory/graphalg"
	"grid3d/internal/budget"
	"grid3d/model"
)

// gridFitter rounds a continuous layout to a crossing-free placement at one grid scale.
type gridFitter struct {
	*partialPlacement
	springs    *springModel
	targets    []r3.Vec // the layout's positions, in doubled coordinates
	unitLength float64  // length of a unit spring, in doubled coordinates
	parity     model.Point
	pinned     []bool // by orbit: placeAllOrbits never evicts it
	rng        *rand.Rand
}

func newGridFitter(
	l *continuousLayout, s *springModel, unitLength float64, parity model.Point, rng *rand.Rand, steps *budget.Budget,
) *gridFitter {
	f := &gridFitter{
		springs: s, targets: make([]r3.Vec, len(l.positions)), unitLength: unitLength, parity: parity,
		pinned: make([]bool, len(l.Orbits)), rng: rng,
	}
	radius := 0.0
	for v, p := range l.positions {
		f.targets[v] = r3.Scale(unitLength, p)
		radius = max(radius, r3.Norm(f.targets[v]))
	}
	f.partialPlacement = newPartialPlacement(l.Action, int64(1.3*radius+2*unitLength+4), int64(unitLength), steps)
	f.minClearance = int64(math.Round(clearanceFraction * unitLength))
	return f
}

// snapToGrid returns the grid point nearest to p that has the required parity and lies in the fixed subspace of orbit.
func (f *gridFitter) snapToGrid(orbit int, p r3.Vec) (snapped model.Point) {
	for _, b := range f.Orbits[orbit].FixedBasis {
		odd := f.parity[slices.IndexFunc(b[:], func(c int64) bool { return c != 0 })]
		coefficient := 2*int64(math.Round((r3.Dot(p, model.ToVec(b))/float64(squaredNorm(b))-float64(odd))/2)) + odd
		snapped = snapped.Add(model.Point{coefficient * b[0], coefficient * b[1], coefficient * b[2]})
	}
	return snapped
}

// breadthFirstOrbits returns the orbits in breadth-first order, starting nearest to the centre of the layout.
func (f *gridFitter) breadthFirstOrbits() (order []int) {
	roots := graphalg.Identity(len(f.Orbits))
	slices.SortStableFunc(roots, func(a, b int) int {
		return cmp.Compare(r3.Norm2(f.targets[f.representative(a)]), r3.Norm2(f.targets[f.representative(b)]))
	})
	visited, head := make([]bool, len(roots)), 0
	visit := func(orbit int) {
		if !visited[orbit] {
			visited[orbit], order = true, append(order, orbit)
		}
	}
	for _, root := range roots {
		for visit(root); head < len(order); head++ {
			for _, w := range f.Graph.Neighbours(f.representative(order[head])) {
				visit(f.Memberships[w].Orbit)
			}
		}
	}
	return order
}

// placeAllOrbits greedily places every orbit near its target, and reports whether it succeeded. An orbit with no
// feasible position evicts the orbits of the blocking vertex and of a random neighbour, which are requeued.
func (f *gridFitter) placeAllOrbits() bool {
	evictionCount := 0
	for queue := f.breadthFirstOrbits(); len(queue) > 0; {
		orbit := queue[0]
		if f.placed[orbit] {
			queue = queue[1:]
			continue
		}
		if f.budget.Exhausted() || evictionCount > baseEvictionLimit+len(f.Orbits)/orbitsPerEviction {
			return false
		}
		if p, found := f.findPosition(orbit); found {
			f.insertOrbit(orbit, p)
			continue
		}
		evictionCount++
		blockers := []int{f.blockingVertex}
		if neighbours := f.Graph.Neighbours(f.representative(orbit)); len(neighbours) > 0 {
			blockers = append(blockers, neighbours[f.rng.IntN(len(neighbours))])
		}
		for _, v := range blockers {
			if other := f.Memberships[v].Orbit; f.placed[other] && !f.pinned[other] {
				f.removeOrbit(other)
				queue = slices.Insert(queue, 1, other)
			}
		}
	}
	return true
}

// findPosition samples positions for the representative of orbit around its target, shifted by the mean displacement of
// its placed neighbours, with a radius that grows with each trial. It returns the feasible sample of lowest cost.
func (f *gridFitter) findPosition(orbit int) (best model.Point, found bool) {
	v := f.representative(orbit)
	var shift r3.Vec
	var placedNeighbours []r3.Vec
	for _, w := range f.Graph.Neighbours(v) {
		if f.isPlaced(w) {
			position := model.ToVec(f.positions[w])
			placedNeighbours = append(placedNeighbours, position)
			shift = r3.Add(shift, r3.Sub(position, f.targets[w]))
		}
	}
	target := r3.Add(f.targets[v], r3.Scale(1/float64(max(1, len(placedNeighbours))), shift))
	minCost, feasibleCount := infeasible, 0
	var tried []model.Point
	for trial := 0; trial < maxTrialsPerOrbit && feasibleCount < targetCandidateCount(f.Graph); trial++ {
		progress := float64(trial) / maxTrialsPerOrbit
		p := r3.Add(target,
			realdrawing.RandomVector(f.rng, min(float64(trial), 1)+progress*progress*(4+2*f.unitLength)))
		if trial%2 == 1 && trial > maxTrialsPerOrbit/4 && len(placedNeighbours) > 0 {
			p = r3.Add(placedNeighbours[f.rng.IntN(len(placedNeighbours))],
				realdrawing.RandomVector(f.rng, 1+f.unitLength*math.Pow(f.rng.Float64(), 3)))
		}
		candidate := f.snapToGrid(orbit, p)
		f.budget.Spend(15)
		if slices.Contains(tried, candidate) {
			continue
		}
		tried = append(tried, candidate)
		penalty := f.proximityPenalty(orbit, candidate, infeasible)
		if penalty == infeasible {
			continue
		}
		feasibleCount++
		cost := penalty + r3.Norm2(r3.Sub(model.ToVec(candidate), target))/(f.unitLength*f.unitLength)
		if cost < minCost {
			best, minCost = candidate, cost
		}
		if penalty == 0 {
			break
		}
	}
	return best, feasibleCount > 0
}

// springEnergy moves the representative of orbit to p. It returns the energy of its springs, and the weighted mean of
// their rest positions.
func (f *gridFitter) springEnergy(orbit int, p model.Point) (energy float64, equilibrium r3.Vec) {
	f.setOrbitPosition(orbit, p)
	position, totalWeight, springs := model.ToVec(p), 1e-9, f.springs.byVertex[f.representative(orbit)]
	for _, s := range springs {
		end, weight := model.ToVec(f.positions[s.To]), float64(s.Weight)
		if f.Memberships[s.To].Orbit == orbit {
			weight /= 2 // both endpoints are images of the representative
		}
		excess := stress.Distance(position, end)/f.unitLength - float64(s.Length)
		energy, totalWeight = energy+weight*excess*excess, totalWeight+weight
		equilibrium = r3.Add(equilibrium, r3.Scale(weight, restPosition(position, end, f.unitLength*float64(s.Length))))
	}
	f.budget.Spend(10 + len(springs))
	return energy, r3.Scale(1/totalWeight, equilibrium)
}

// anneal runs sweepCount sweeps of simulated annealing on spring energy plus proximity penalty, moving one orbit at a
// time. The temperature falls cubically to 0; an initial temperature of 0 gives greedy descent.
func (f *gridFitter) anneal(sweepCount int, temperature float64) {
	for sweep := range sweepCount {
		for orbit := range f.Orbits {
			if f.budget.Exhausted() {
				return
			}
			f.moveOrbit(orbit, temperature*math.Pow(1-float64(sweep+1)/float64(sweepCount), 3))
		}
	}
}

// moveOrbit moves orbit to the best of up to four random proposals. The current position is charged an exponentially
// distributed energy with mean temperature, which is the Metropolis acceptance rule.
func (f *gridFitter) moveOrbit(orbit int, temperature float64) {
	v := f.representative(orbit)
	best := f.positions[v]
	f.removeOrbit(orbit)
	minEnergy, equilibrium := f.springEnergy(orbit, best)
	minEnergy += proximityWeight*f.proximityPenalty(orbit, best, infeasible) + temperature*f.rng.ExpFloat64()
	origin, neighbours := model.ToVec(best), f.Graph.Neighbours(v)
	proposals := []r3.Vec{
		r3.Add(origin, r3.Scale(2*f.rng.Float64(), r3.Sub(equilibrium, origin))),
		r3.Add(origin, realdrawing.RandomVector(f.rng, 1.2)),
		r3.Add(origin, realdrawing.RandomVector(f.rng, 1+f.unitLength*math.Pow(f.rng.Float64(), 2))),
	}
	if len(neighbours) > 0 { // jump next to a neighbour, past any enclosing edges
		w := neighbours[f.rng.IntN(len(neighbours))]
		proposals = append(proposals,
			r3.Add(model.ToVec(f.positions[w]), realdrawing.RandomVector(f.rng, f.unitLength/2)))
	}
	for _, proposal := range proposals {
		p := f.snapToGrid(orbit, proposal)
		if p == best {
			continue
		}
		if energy, _ := f.springEnergy(orbit, p); energy < minEnergy {
			energy += proximityWeight * f.proximityPenalty(orbit, p, (minEnergy-energy)/proximityWeight)
			if energy < minEnergy {
				best, minEnergy = p, energy
			}
		}
	}
	f.insertOrbit(orbit, best)
}

// scorePlacement returns the current placement with its cost: stress, proximity penalty and grid scale.
func (f *gridFitter) scorePlacement() *placement {
	p, penalty := f.snapshot(), 0.0
	for orbit, o := range f.Orbits {
		position := p.positions[f.representative(orbit)]
		f.removeOrbit(orbit)
		penalty += float64(len(o.Vertices)) * f.proximityPenalty(orbit, position, infeasible)
		f.insertOrbit(orbit, position)
	}
	l := f.toContinuousLayout()
	p.cost = f.springs.unconstrained.Distortion(l.positions) +
		proximityCostWeight*math.Log1p(penalty/float64(len(f.positions))) +
		gridScaleCostWeight(f.Graph, f.Group.Size())*math.Log2(f.unitLength*l.meanEdgeLength())
	return p
}

// toContinuousLayout returns the current placement in spring length units.
func (f *gridFitter) toContinuousLayout() *continuousLayout {
	l := &continuousLayout{Action: f.Action, positions: make([]r3.Vec, len(f.positions))}
	for v, p := range f.positions {
		l.positions[v] = r3.Scale(1/f.unitLength, model.ToVec(p))
	}
	return l
}

package symmetric

import (
	"cmp"
	"math"
	"slices"
	"sync"

	"grid3d/algos/internal/construct/symmetric/group"
	"grid3d/algos/internal/theory/graphalg"
	"grid3d/internal/budget"
	"grid3d/model"
)

const (
	maxBoxSide          = 9
	maxCandidatesPerBox = 20_000 // representative positions tried for one action in one box
)

func volume(sides model.Point) int64 { return sides[0] * sides[1] * sides[2] }

var boxesByVolume = sync.OnceValue(func() (all []model.Point) {
	for i := range int64(maxBoxSide * maxBoxSide * maxBoxSide) {
		all = append(all, model.Point{1 + i%maxBoxSide, 1 + i/maxBoxSide%maxBoxSide, 1 + i/maxBoxSide/maxBoxSide})
	}
	slices.SortStableFunc(all, func(a, b model.Point) int { return cmp.Compare(volume(a), volume(b)) })
	return all
})

// placeInMinimumBox tries boxes by increasing volume, and in each runs branch and bound over the orbits of each action.
// Among the drawings of minimum volume that it finds, it returns the one with the smallest sum of squared edge lengths,
// or nil if there is none.
func placeInMinimumBox(actions []*group.Action, steps *budget.Budget) *placement {
	s := boxSearch{bestLength: math.MaxInt64}
	var currentVolume int64
	for _, sides := range boxesByVolume() {
		if s.best != nil && volume(sides) > currentVolume || steps.Exhausted() {
			break
		}
		currentVolume = volume(sides)
		parity := model.Point{1 - sides[0]%2, 1 - sides[1]%2, 1 - sides[2]%2}
		points := map[*group.Group]map[group.Set][]model.Point{}
		for _, a := range actions {
			if currentVolume < int64(a.Graph.Order()) || !a.Group.PreservesBox(sides) || !admitsParity(a, parity) {
				continue
			}
			if points[a.Group] == nil {
				points[a.Group] = groupPointsByStabiliser(a.Group, sides)
				steps.Spend(int(currentVolume) * (4 + a.Group.Size()))
			}
			s.partialPlacement = newPartialPlacement(a, maxBoxSide, 0, steps)
			s.searchBox(points[a.Group])
		}
	}
	return s.best
}

// groupPointsByStabiliser returns the points of a box by their stabiliser in subgroup, each list sorted by distance
// from the centre.
func groupPointsByStabiliser(subgroup *group.Group, sides model.Point) map[group.Set][]model.Point {
	all := make([]model.Point, volume(sides))
	for i := range volume(sides) {
		p := model.Point{i % sides[0], i / sides[0] % sides[1], i / sides[0] / sides[1]}
		all[i] = p.Add(p).Sub(sides).Add(model.Point{1, 1, 1})
	}
	slices.SortStableFunc(all, func(p, q model.Point) int { return cmp.Compare(squaredNorm(p), squaredNorm(q)) })
	points := map[group.Set][]model.Point{}
	for _, p := range all {
		stabiliser := subgroup.Stabiliser(p)
		points[stabiliser] = append(points[stabiliser], p)
	}
	return points
}

func squaredNorm(p model.Point) int64 { return p[0]*p[0] + p[1]*p[1] + p[2]*p[2] }

// boxSearch is the branch-and-bound search of placeInMinimumBox.
type boxSearch struct {
	*partialPlacement
	candidatePoints [][]model.Point // by orbit
	candidateBudget *budget.Budget  // one step per position tried in the current box
	best            *placement
	bestLength      int64 // sum of the squared edge lengths of best
}

// searchBox searches the box whose points are given by stabiliser, placing the most constrained orbits first.
func (s *boxSearch) searchBox(points map[group.Set][]model.Point) {
	requiredCount := map[group.Set]int{}
	for _, membership := range s.Memberships {
		requiredCount[membership.Stabiliser]++
		if requiredCount[membership.Stabiliser] > len(points[membership.Stabiliser]) {
			return
		}
	}
	s.candidatePoints, s.candidateBudget = make([][]model.Point, len(s.Orbits)), s.budget.Child(maxCandidatesPerBox)
	for orbit := range s.candidatePoints {
		s.candidatePoints[orbit] = points[s.Memberships[s.representative(orbit)].Stabiliser]
	}
	order := graphalg.Identity(len(s.Orbits))
	slices.SortStableFunc(order, func(a, b int) int {
		return cmp.Or(len(s.candidatePoints[a])-len(s.candidatePoints[b]),
			s.Graph.Degree(s.representative(b))-s.Graph.Degree(s.representative(a)))
	})
	s.backtrack(order, 0)
}

// backtrack places the orbits in order. length is the sum of the squared lengths of the edges placed so far.
func (s *boxSearch) backtrack(order []int, length int64) {
	if len(order) == 0 {
		s.best, s.bestLength = s.snapshot(), length
		s.best.isMinimumBox = true
		return
	}
	type candidate struct {
		position model.Point
		length   int64
	}
	orbit := order[0]
	candidates := make([]candidate, len(s.candidatePoints[orbit]))
	segments, _ := s.orbitSegments(orbit)
	for i, position := range s.candidatePoints[orbit] {
		s.setOrbitPosition(orbit, position)
		candidates[i] = candidate{position, length}
		for _, seg := range segments {
			candidates[i].length += squaredNorm(s.positions[seg[0]].Sub(s.positions[seg[1]]))
		}
	}
	s.budget.Spend(len(candidates) * (8 + len(segments)/2))
	slices.SortStableFunc(candidates, func(a, b candidate) int { return cmp.Compare(a.length, b.length) })
	for _, c := range candidates {
		if c.length >= s.bestLength || s.candidateBudget.Exhausted() || s.budget.Exhausted() {
			return
		}
		s.candidateBudget.Spend(1)
		if s.proximityPenalty(orbit, c.position, infeasible) < infeasible {
			s.insertOrbit(orbit, c.position)
			s.backtrack(order[1:], c.length)
			s.removeOrbit(orbit)
		}
	}
}

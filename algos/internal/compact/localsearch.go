package compact

import (
	"cmp"
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"grid3d/internal/budget"
	"grid3d/model"
)

// compactByLocalSearch alternates between removeBends and shrinking the bounding box.
func compactByLocalSearch(ctx context.Context, d *model.Drawing, rng *rand.Rand) *model.Drawing {
	b, maxSteps := budget.New(ctx, budget.NoLimit), localSearchFactor*baseStepLimit(d)
	hasBends := func() bool {
		return slices.ContainsFunc(d.Edges, func(r model.Route) bool { return len(r.Bends) > 0 })
	}
	for _, percent := range []int64{40, 92} {
		setInclusiveLimit(b, maxSteps*percent/100)
		if hasBends() {
			d = removeBends(b, d)
		}
		if !hasBends() {
			setInclusiveLimit(b, maxSteps)
		}
		shrinker := boxShrinker{pointMover: newPointMover(newCollisionIndex(b, d)), rng: rng}
		shrinker.shrinkBox()
		d = shrinker.toDrawing()
		if !hasBends() {
			return d
		}
	}
	setInclusiveLimit(b, max(maxSteps, b.Spent()+maxSteps/12))
	return removeBends(b, d)
}

// boxShrinker shrinks the bounding box of a collisionIndex.
type boxShrinker struct {
	*pointMover
	rng *rand.Rand
}

func (s *boxShrinker) boundingBox() model.Box { return model.BoxOf(s.points[0], s.points...) }

// shrinkBox moves one face of the box inwards at a time: at first by half of the side, then by half as much after each
// failure.
func (s *boxShrinker) shrinkBox() {
	s.trySparseCube()
	var fixed []model.Point
	for point, position := range s.points {
		if s.d.Constraints.FixedPoints && s.isCorner(point) {
			fixed = append(fixed, position)
		}
	}
	shrinkBy := model.Point(s.boundingBox().Size())
	const maxStalledIterations = 60
	for stalledIterations := 0; stalledIterations < maxStalledIterations && !s.Exhausted(); stalledIterations++ {
		box := s.boundingBox()
		size := box.Size()
		for axis := range 3 {
			shrinkBy[axis] = max(1, min(shrinkBy[axis], size[axis]/2))
		}
		axis := slices.Index(shrinkBy[:], slices.Max(shrinkBy[:]))
		if shrinkBy[axis] == 1 {
			axis = s.sampleLongAxis(size)
		}
		target, fromTop := box, s.rng.IntN(2) == 0
		if fromTop {
			target.Max[axis] = max(box.Min[axis], box.Max[axis]-shrinkBy[axis])
		} else {
			target.Min[axis] = min(box.Max[axis], box.Min[axis]+shrinkBy[axis])
		}
		for _, position := range fixed {
			target = target.With(position)
		}
		if target != box && (shrinkBy[axis] < 8 && s.tryFit(box, target, axis, false) ||
			s.tryFit(box, target, axis, true)) {
			stalledIterations = -1
			continue
		}
		shrinkBy[axis] /= 2
		if shrinkBy[axis] > 0 {
			stalledIterations = -1
		}
	}
}

func (s *boxShrinker) sampleLongAxis(size model.Size) int {
	first, second := s.rng.IntN(3), s.rng.IntN(3)
	if size[second] > size[first] {
		return second
	}
	return first
}

// trySparseCube tries to fit the points directly into a cube in which most random positions are free of faults. This
// saves many halvings of a very large drawing.
func (s *boxShrinker) trySparseCube() {
	if s.d.Constraints.Orthogonal || s.d.Constraints.FixedPoints || s.hasBoxes() {
		return
	}
	maxDependents := len(slices.MaxFunc(s.dependents, func(a, b []int) int { return len(a) - len(b) }))
	side := int64(math.Cbrt(float64(4 * maxDependents * len(s.elements))))
	sides := model.Point{side, side, side}
	if s.d.Constraints.Upward || len(s.rods) > 0 {
		sides[model.Z] = max(side, int64(2*len(s.points)))
	}
	box := s.boundingBox()
	target := box
	for axis := range 3 {
		target.Max[axis] = min(box.Max[axis], box.Min[axis]+sides[axis])
	}
	if target != box {
		s.tryFit(box, target, model.Z, true)
	}
}

// tryFit tries to move every point from box into the smaller target, near its scaled position. If moveAllPoints is set,
// the points already inside target move first, which frees space. Even if it fails, it adds no fault and does not
// enlarge the box.
func (s *boxShrinker) tryFit(box, target model.Box, axis int, moveAllPoints bool) bool {
	scaledPositions := make([]model.Point, len(s.points))
	var order []int
	for point, position := range s.points {
		if moveAllPoints || !target.Contains(position) {
			scaledPositions[point], order = scalePoint(position, box, target), append(order, point)
		}
	}
	slices.SortFunc(order, func(i, k int) int { return cmp.Or(cmp.Compare(s.points[i][axis], s.points[k][axis]), i-k) })
	if target.Min[axis] > box.Min[axis] {
		slices.Reverse(order)
	}
	s.Spend(10*len(s.points) + 70*len(order))
	const maxTrials = 100
	recentTrialCount := 0 // of the previous points; if it is high, the smallest radii are skipped
	for _, point := range order {
		if (moveAllPoints || !target.Contains(s.points[point])) && s.points[point] != scaledPositions[point] &&
			s.tryMove(point, scaledPositions[point]) {
			continue
		}
		first := recentTrialCount * 7 / 8
		for trial := first + 1; !target.Contains(s.points[point]); trial++ {
			recentTrialCount = min(trial, 24)
			if trial > first+maxTrials || s.Exhausted() {
				return false
			}
			s.tryMove(point, s.samplePosition(point, scaledPositions[point], target, trial))
		}
		if s.Exhausted() {
			return false
		}
	}
	return true
}

func scalePoint(position model.Point, box, target model.Box) model.Point {
	for axis := range 3 {
		from, to := box.Max[axis]-box.Min[axis], target.Max[axis]-target.Min[axis]
		if from != to {
			offset := math.Round(float64(position[axis]-box.Min[axis]) / float64(from) * float64(to))
			position[axis] = target.Min[axis] + min(int64(offset), to)
		}
	}
	return position
}

// samplePosition returns a random position in target, within a radius of centre that grows with trial. With probability
// 3/4 it keeps a coordinate that is already in target and is tied to other points.
func (s *boxShrinker) samplePosition(point int, centre model.Point, target model.Box, trial int) model.Point {
	position := s.points[point]
	for axis, c := range position {
		low, high := target.Min[axis], target.Max[axis]
		if c >= low && c <= high && len(s.tied[axis][point]) > 1 && s.rng.IntN(4) > 0 {
			continue
		}
		radius := int64(1) << min(trial/3, 61)
		low, high = max(low, centre[axis]-radius), min(high, centre[axis]+radius)
		position[axis] = low + s.rng.Int64N(high-low+1)
	}
	return position
}

package pointset

import (
	"context"
	"fmt"
	"iter"
	"math/rand/v2"

	"grid3d/internal/budget"
	"grid3d/model"
)

// The limits of the stages of the search for a bend.
const (
	localSearchRadius = 5   // the L1 radius round the projected midpoint of the endpoints
	usedAreaSamples   = 256 // random points in the used part
	borderSamples     = 32  // random points in each row and column outside the used part
)

// trialsPerPoll is the number of candidates tested between two checks of the context.
const trialsPerPoll = 256

// rectangle is one of R_A, R_B and R_C: a horizontal rectangle in which bends are chosen.
type rectangle struct {
	name       string
	bounds     model.Box
	used       model.Box // the part in which a bend does not enlarge the drawing; used.Min equals bounds.Min
	rng        *rand.Rand
	trialCount int
}

// newRectangle returns a rectangle whose used part extends to the x and y of corner.
func newRectangle(name string, bounds model.Box, corner model.Point) *rectangle {
	corner[model.Z] = bounds.Min[model.Z]
	return &rectangle{
		name: name, bounds: bounds, used: model.BoxOf(bounds.Min, corner), rng: rand.New(rand.NewPCG(1, 1)),
	}
}

func (r *rectangle) guide() model.Guide {
	return newCornerGuide(model.GuideRectangle, r.name, r.bounds)
}

// bendChoice is a chosen bend, and the one or two vertex positions that are joined to it.
type bendChoice struct {
	rectangle  *rectangle
	endpoints  []model.Point
	bend       model.Point
	trialCount int
}

// findBend finds a bend that is visible from all the endpoints, and adds the segments to it to obstacles.
func (r *rectangle) findBend(
	ctx context.Context, obstacles *obstacleSet, endpoints ...model.Point,
) (bendChoice, error) {
	choice := bendChoice{rectangle: r, endpoints: endpoints}
	for choice.bend = range r.candidates(r.projectMidpoint(endpoints)) {
		if choice.trialCount%trialsPerPoll == 0 && budget.Poll(ctx) != nil {
			return choice, budget.Poll(ctx)
		}
		choice.trialCount++
		if obstacles.isVisible(endpoints, choice.bend) {
			obstacles.addSegments(endpoints, choice.bend)
			r.used, r.trialCount = r.used.With(choice.bend), r.trialCount+choice.trialCount
			return choice, nil
		}
	}
	return choice, fmt.Errorf("no point of %s is visible from %v, although the theorem guarantees one", r.name,
		endpoints)
}

// projectMidpoint returns the vertical projection of the midpoint of the endpoints onto r.
func (r *rectangle) projectMidpoint(endpoints []model.Point) model.Point {
	a, b := endpoints[0], endpoints[len(endpoints)-1]
	return model.Point{(a[model.X] + b[model.X]) / 2, (a[model.Y] + b[model.Y]) / 2, r.bounds.Min[model.Z]}
}

// candidates yields points that keep the edge short, then points that keep the box small, and finally every point, so
// that the paper's counting argument applies. Points may repeat.
func (r *rectangle) candidates(centre model.Point) iter.Seq[model.Point] {
	return func(yield func(model.Point) bool) {
		for _, stage := range []iter.Seq[model.Point]{
			pointsByDistance(centre, localSearchRadius, r.used), r.samplePoints(r.used, usedAreaSamples),
			r.borderPoints, allPoints(r.bounds),
		} {
			for p := range stage {
				if !yield(p) {
					return
				}
			}
		}
	}
}

// borderPoints yields up to borderSamples points of each row and column outside r.used, nearest first.
func (r *rectangle) borderPoints(yield func(model.Point) bool) {
	for expanded := r.used; expanded != r.bounds; {
		for _, axis := range [2]int{model.Y, model.X} {
			if expanded.Max[axis] == r.bounds.Max[axis] {
				continue
			}
			expanded.Max[axis]++
			border := expanded
			border.Min[axis] = border.Max[axis]
			for p := range r.samplePoints(border, borderSamples) {
				if !yield(p) {
					return
				}
			}
		}
	}
}

// samplePoints yields count random points of the horizontal rectangle box, or all its points if it has at most count.
func (r *rectangle) samplePoints(box model.Box, count int64) iter.Seq[model.Point] {
	size := box.Size()
	if size[model.X] <= count/size[model.Y] {
		return allPoints(box)
	}
	return func(yield func(model.Point) bool) {
		for range count {
			if !yield(box.Min.Add(model.Point{r.rng.Int64N(size[model.X]), r.rng.Int64N(size[model.Y])})) {
				return
			}
		}
	}
}

// allPoints yields every point of the horizontal rectangle box.
func allPoints(box model.Box) iter.Seq[model.Point] {
	return func(yield func(model.Point) bool) {
		for y := box.Min[model.Y]; y <= box.Max[model.Y]; y++ {
			for x := box.Min[model.X]; x <= box.Max[model.X]; x++ {
				if !yield(model.Point{x, y, box.Min[model.Z]}) {
					return
				}
			}
		}
	}
}

// pointsByDistance yields the points of the horizontal rectangle box within L1 distance maxRadius of centre, nearest
// first.
func pointsByDistance(centre model.Point, maxRadius int64, box model.Box) iter.Seq[model.Point] {
	return func(yield func(model.Point) bool) {
		if !yield(centre) {
			return
		}
		for radius := int64(1); radius <= maxRadius; radius++ {
			for i := range radius {
				j := radius - i
				for _, offset := range [4]model.Point{{j, i}, {-i, j}, {-j, -i}, {i, -j}} {
					if p := centre.Add(offset); box.Contains(p) && !yield(p) {
						return
					}
				}
			}
		}
	}
}

package scene

import (
	"cmp"
	"context"
	"math"
	"slices"

	"grid3d/internal/budget"
	"grid3d/model"
)

// The search is a grid search over azimuth (in steps of azimuthStep degrees) and elevation, followed by a compass
// search from each of the best refinedCandidateCount candidates.
const (
	azimuthStep           = 15
	refinedCandidateCount = 4
	minUprightElevation   = 13 // in degrees
	maxUprightElevation   = 50
)

var (
	uprightElevations = []float64{16, 27, 40}
	freeElevations    = []float64{16, 27, 40, 58, 80, 3, -14, -32, -52, -76}
)

type viewCandidate struct {
	camera model.Camera
	cost   float64
}

// FindBestView returns a camera that shows the whole of s with the lowest occlusion that a search finds. It weights the
// kinds of occlusion that Eades, Houle and Webber describe in "Finding the Best Viewpoints for Three-Dimensional Graph
// Drawings", and apparent crossings.
//
// A drawing that has tracks, boxes or an apex, or is upward, is viewed from above, with no more occlusion than from
// [DefaultCamera]. Any other may be viewed from any direction, and the larger it is, the more weight the projected
// spread of its vertices has.
//
// If three or more edges are in focus they are also scored separately, which may override the bound on occlusion.
//
// Only the Orthographic and Roll fields of from are used. The result is deterministic unless ctx is cancelled, in which
// case it is the best camera found so far.
func (s *Scene) FindBestView(ctx context.Context, from model.Camera) model.Camera {
	return FindBestCommonView(ctx, []*Scene{s}, from)
}

// newViewCostFunc returns the function that FindBestView minimises.
func (s *Scene) newViewCostFunc(defaultCamera model.Camera) func(model.Camera) float64 {
	sample := newSceneSample(s.WithoutDashes())
	focus := s.newFocusSample()
	defaultScore := sample.measureOcclusion(defaultCamera).score()
	// A small sample of a large drawing contains few overlaps, so its score is noisy and gets less weight.
	confidence := 1 / max(sample.vertexWeight, sample.segmentWeight)
	if s.isUpright {
		confidence = 1
	}
	return func(camera model.Camera) float64 {
		score := sample.measureOcclusion(camera).score()
		if score > defaultScore && confidence == 1 && focus == nil {
			score += 1e3 * (1 + defaultScore) // may be refined, but is never returned
		}
		cost := math.Pow((1+score)*computeViewPenalty(camera), confidence)
		if !s.isUpright {
			cost /= sample.computeSpread()
		}
		if focus != nil {
			cost *= math.Sqrt(1 + focus.measureOcclusion(camera).score())
			cost /= math.Sqrt(focus.computeSpread())
		}
		return cost
	}
}

// FindBestCommonView is [Scene.FindBestView] for one camera that shows all of scenes. It minimises the product of their
// costs.
func FindBestCommonView(ctx context.Context, scenes []*Scene, from model.Camera) model.Camera {
	defaultCamera := DefaultCamera()
	defaultCamera.Orthographic, defaultCamera.Roll = from.Orthographic, from.Roll
	elevations, minElevation, maxElevation := freeElevations, -90.0, 90.0
	costFuncs := make([]func(model.Camera) float64, len(scenes))
	for i, s := range scenes {
		costFuncs[i] = s.newViewCostFunc(defaultCamera)
		if s.isUpright {
			elevations, minElevation, maxElevation = uprightElevations, minUprightElevation, maxUprightElevation
		}
	}
	evaluateView := func(azimuth, elevation float64) viewCandidate {
		camera := defaultCamera
		camera.Azimuth, camera.Elevation = math.Remainder(azimuth, 360), max(minElevation, min(maxElevation, elevation))
		if budget.Poll(ctx) != nil {
			return viewCandidate{camera, math.Inf(1)}
		}
		cost := 1.0
		for _, computeCost := range costFuncs {
			cost *= computeCost(camera)
		}
		return viewCandidate{camera, cost}
	}
	compareCosts := func(a, b viewCandidate) int { return cmp.Compare(a.cost, b.cost) }

	candidates := []viewCandidate{evaluateView(defaultCamera.Azimuth, defaultCamera.Elevation)}
	for row, elevation := range elevations {
		for azimuth := 0; azimuth < 360; azimuth += azimuthStep {
			// Rows are staggered and avoid the axes and diagonals, along which grid points coincide.
			candidates = append(candidates, evaluateView(float64(azimuth+2+row%3*azimuthStep/3), elevation))
		}
	}
	slices.SortStableFunc(candidates, compareCosts)
	for i := range candidates[:refinedCandidateCount] {
		for _, step := range []float64{5, 3, 2, 1} {
			centre := candidates[i].camera
			for _, move := range [][2]float64{{1, 0}, {-1, 0}, {0, 1}, {0, -1}} {
				next := evaluateView(centre.Azimuth+step*move[0], centre.Elevation+step*move[1])
				if next.cost < candidates[i].cost {
					candidates[i] = next
				}
			}
		}
	}
	return slices.MinFunc(candidates[:refinedCandidateCount], compareCosts).camera
}

// newFocusSample samples the shapes that are drawn in front, to be scored separately. It returns nil if fewer than
// three edges are in focus.
func (s *Scene) newFocusSample() *sceneSample {
	if !s.isFocusInFront || len(s.focusedEdges) < 3 {
		return nil
	}
	front := *s.WithoutDashes()
	front.Balls = slices.DeleteFunc(slices.Clone(front.Balls), func(b Sphere) bool { return !s.IsInFront(b.Item) })
	front.Tubes = slices.DeleteFunc(slices.Clone(front.Tubes), func(t Tube) bool { return !s.IsInFront(t.Item) })
	return newSceneSample(&front)
}

// computeViewPenalty returns a cost factor of at least 1. It grows for views with poor depth cues (aligned with an axis
// or a diagonal of the box, nearly horizontal, or steep), and slightly for rear views, in which the x axis points left.
func computeViewPenalty(camera model.Camera) float64 {
	axisAlignment := max(0, 1-math.Abs(math.Remainder(camera.Azimuth, 90))/16)
	diagonalAlignment := max(0, 1-math.Abs(math.Remainder(camera.Azimuth-45, 90))/6)
	elevationDeviation := (camera.Elevation - 25) / 22
	azimuthDeviation := math.Abs(math.Remainder(camera.Azimuth-DefaultCamera().Azimuth, 360)) / 180
	return 1 + 0.6*axisAlignment + 0.2*diagonalAlignment + 0.25*min(1.3, elevationDeviation*elevationDeviation) +
		0.06*azimuthDeviation
}

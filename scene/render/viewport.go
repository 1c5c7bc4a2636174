//go:build cgo || js

package render

import (
	"cmp"
	"image"
	"time"

	"grid3d/scene"
	"grid3d/scene/internal/labelling"
	"grid3d/scene/internal/screen"
	"grid3d/scene/render/internal/gl"
)

const (
	supersampling = 2
	// A moving scene is drawn at full quality if that takes no longer than this.
	fullQualityBudget = 8 * time.Millisecond
	// Otherwise it is not supersampled, which is about this many times as fast.
	draftSpeedup = 2
	// If that is too slow, halos are omitted, which gains this further factor.
	noHaloSpeedup = 2
	// If that is also too slow, tubes become lines, and only the shapes that fit in a time budget are drawn. The budget
	// is larger for scenes above largeSceneWeight.
	smallSceneBudget     = 12 * time.Millisecond
	largeSceneBudget     = 50 * time.Millisecond
	largeSceneWeight     = 10000
	minShapeEstimate     = 500
	initialShapeEstimate = 4000
	// An orbit has ended when the camera has not moved for orbitTimeout.
	orbitTimeout = 300 * time.Millisecond
	// A longer orbit than maxOrbitDuration, such as auto-rotation, is ended so that its hidden labels return.
	maxOrbitDuration = 10 * time.Second
)

// viewport renders one scene progressively. After a change it draws a draft image, and then, while nothing moves, a
// supersampled one in time slices short enough to keep the window responsive.
type viewport struct {
	sceneBuffers
	projection scene.Projection
	eyes       []eye
	labelSize  float64
	labels     []labelling.PlacedLabel
	ownPlacer  labelling.Placer
	changedAt  time.Time // when the draft of the latest change was complete
	orbitStart time.Time

	output, refined                        target
	wireShapeEstimate, refineShapeEstimate float64       // estimates of the shapes that fit in one time budget
	refineProgress                         float64       // the fraction of the refined image that is drawn
	refineDuration                         time.Duration // the duration of the last complete refinement
	refineElapsed                          time.Duration
}

// update brings the image up to date with requested, and reports whether it is final.
func (v *viewport) update(r *Renderer, requested View, refine bool) bool {
	if requested.Scene != v.scene || requested.Projection != v.projection || requested.LabelSize != v.labelSize {
		if requested.Scene != v.scene {
			if v.scene == nil || screen.CountShapes(requested.Scene) > 2*screen.CountShapes(v.scene) {
				v.wireShapeEstimate, v.refineShapeEstimate = initialShapeEstimate, initialShapeEstimate/4
				v.refineDuration = time.Hour
			}
			v.upload(requested.Scene)
		}
		v.projection, v.labelSize, v.refineProgress, v.refineElapsed = requested.Projection, requested.LabelSize, 0, 0
		v.eyes = computeEyes(v.scene, v.projection)
		refine = v.refineDuration <= fullQualityBudget
		if refine {
			v.refineShapeEstimate = float64(screen.CountShapes(v.scene) + 1)
		} else {
			v.drawDraft(r, requested.Area.Size())
		}
		v.changedAt = time.Now()
	}
	if refine && v.refineProgress < 1 {
		v.drawRefinementSlice(r, requested.Area.Size())
	}
	placer := cmp.Or(requested.LabelPlacer, &v.ownPlacer)
	if !placer.IsOrbiting() {
		v.orbitStart = time.Now()
	}
	v.labels = placer.Place(v.scene, v.projection, labelling.NewWindowOptions(v.projection, v.labelSize)).Labels
	if time.Since(v.changedAt) >= orbitTimeout || time.Since(v.orbitStart) >= maxOrbitDuration {
		v.labels = placer.EndOrbit().Labels
	}
	return v.refineProgress == 1 && !placer.IsOrbiting()
}

func (v *viewport) drawDraft(r *Renderer, size image.Point) {
	factor := r.bindScaledTarget(&v.output, size, 1, len(v.eyes))
	draw := func(level detailLevel, part batchRange) {
		for _, e := range v.eyes {
			p := pass{&v.sceneBuffers, &r.programs, &v.output, e, factor, level}
			p.drawBaseLayer(part)
			p.drawForeground()
		}
	}
	budgetRatio := draftSpeedup * v.refineShapeEstimate / float64(screen.CountShapes(v.scene)+1)
	switch hasHalos := v.scene.EdgeOpacity(v.projection) == 1; {
	case budgetRatio >= 1:
		draw(detailHalos, fullRange)
	case hasHalos && noHaloSpeedup*budgetRatio >= 1:
		draw(detailShaded, fullRange)
	default:
		v.drawWithinBudget(func(part batchRange) { draw(detailWireframe, part) }, 0, &v.wireShapeEstimate)
	}
}

func (v *viewport) drawRefinementSlice(r *Renderer, size image.Point) {
	prevSize := v.refined.size
	factor := r.bindScaledTarget(&v.refined, size, supersampling, len(v.eyes))
	if v.refined.size != prevSize {
		v.refineProgress = 0
	}
	start := startTiming()
	v.refineProgress = v.drawWithinBudget(func(part batchRange) {
		for i, e := range v.eyes { // sequentially, as the eyes share the depth buffer
			eyeCount := float64(len(v.eyes))
			if part := part.relativeTo(float64(i)/eyeCount, float64(i+1)/eyeCount); part.from < part.to {
				p := pass{&v.sceneBuffers, &r.programs, &v.refined, e, factor, detailHalos}
				p.drawBaseLayer(part)
				if part.to == 1 {
					p.drawForeground()
				}
			}
		}
	}, v.refineProgress, &v.refineShapeEstimate)
	if v.refineProgress < 1 {
		v.refineElapsed += time.Since(start)
		v.refineDuration = max(v.refineDuration, v.refineElapsed)
		return
	}
	r.bindScaledTarget(&v.output, size, 1, len(v.eyes))
	v.refined.blitTo(v.output.framebuffer, image.Rectangle{Max: v.output.size})
	gl.Finish()
	v.refineDuration = v.refineElapsed + time.Since(start)
	if v.refineDuration > fullQualityBudget {
		// This target is unused in motion and holds most of the window's memory: free it until the next refinement.
		v.refined.bind(image.Pt(1, 1), gl.RGBA8, len(v.eyes))
	}
}

// startTiming waits for pending GPU work and returns the time, so that a previous frame's wait for the display is not
// measured.
func startTiming() time.Time {
	gl.Finish()
	return time.Now()
}

// drawWithinBudget draws about *shapeEstimate shapes, starting at the fraction from, and returns the fraction reached.
// It adjusts *shapeEstimate towards the number that fits in the time budget.
func (v *viewport) drawWithinBudget(draw func(batchRange), from float64, shapeEstimate *float64) (to float64) {
	weight, budget := float64(screen.CountShapes(v.scene)+1), smallSceneBudget
	if weight > largeSceneWeight {
		budget = largeSceneBudget
	}
	to = min(1, from+*shapeEstimate/weight)
	start := startTiming()
	draw(batchRange{from, to})
	gl.Finish()
	if ratio := float64(budget) / float64(time.Since(start)); to < 1 || ratio < 1 {
		// Move halfway to the measured value, so that one slow frame does not cause flicker.
		*shapeEstimate = max(minShapeEstimate, (to-from)*weight*(1+min(ratio, 3))/2)
	}
	return to
}

package labelling

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r2"
	"gonum.org/v1/gonum/spatial/r3"

	"grid3d/scene"
)

// minHiddenAngle is the rotation, in radians, for which a label stays hidden in an animation.
const minHiddenAngle = 40 * math.Pi / 180

// Placer places the labels of successive frames. An orbit is a run of frames in which the camera moves by small steps,
// which includes panning and zooming. During one, a label keeps its position relative to its anchor, and one that
// collides is hidden until EndOrbit, so no label flickers. The zero value is ready to use.
type Placer struct {
	scene      *scene.Scene
	projection scene.Projection
	options    Options
	placement  Placement
	isOrbiting bool
	overlays   []r2.Box
	isStale    bool // overlays have changed since placement

	order  []int       // see SortByPriority
	blocks []textBlock // indexed like the scene's Labels; laid out on first use

	slots    map[labelKey]slot    // of the labels in placement
	angle    float64              // the total rotation of the current orbit
	hiddenAt map[labelKey]float64 // the value of angle when a label was last hidden; 0 if absent
}

// labelKey identifies a label across the scenes of one drawing.
type labelKey struct {
	item scene.Item
	role scene.Role
	text scene.Text
}

func newLabelKey(label *scene.Label) labelKey { return labelKey{label.Item, label.Role, label.Text} }

// Place returns the placement of the labels of s under the projection p. If the arguments equal those of the previous
// call, so does the result.
func (pl *Placer) Place(s *scene.Scene, p scene.Projection, options Options) Placement {
	if s == pl.scene && p == pl.projection && options == pl.options && !pl.isStale {
		return pl.placement
	}
	// A larger step is a jump to another view, where the previous positions mean nothing.
	const maxOrbitStep, maxZoomStep = math.Pi / 4, 2
	step := max(r3.Norm(r3.Sub(p.ToEye, pl.projection.ToEye)), r3.Norm(r3.Sub(p.Right, pl.projection.Right)))
	pl.isOrbiting = len(pl.slots) > 0 && len(s.Labels) == len(pl.order) && options == pl.options &&
		p != pl.projection && step < maxOrbitStep &&
		math.Abs(math.Log(p.Scale/pl.projection.Scale)) < math.Log(maxZoomStep)
	pl.angle += step
	if s != pl.scene || options != pl.options {
		pl.order, pl.blocks = SortByPriority(s.Labels), make([]textBlock, len(s.Labels))
	}
	pl.scene, pl.projection, pl.options, pl.isStale = s, p, options, false
	pl.update()
	return pl.placement
}

// SetOverlays sets the parts of the image that other content covers, which labels avoid.
func (pl *Placer) SetOverlays(overlays []r2.Box) {
	if !slices.Equal(overlays, pl.overlays) {
		pl.overlays, pl.isStale = slices.Clone(overlays), true
	}
}

func (pl *Placer) isAnimating() bool { return pl.isOrbiting && pl.options.IsAnimation }

// IsOrbiting reports whether the last placement was part of an orbit, so that EndOrbit may improve it.
func (pl *Placer) IsOrbiting() bool { return pl.isOrbiting }

// EndOrbit places the labels again for a camera at rest: in order of priority, and with the hidden ones.
func (pl *Placer) EndOrbit() Placement {
	if pl.isOrbiting {
		pl.isOrbiting = false
		pl.update()
	}
	return pl.placement
}

func (pl *Placer) update() {
	if !pl.isOrbiting {
		pl.angle, pl.hiddenAt = 0, map[labelKey]float64{}
	}
	previous := pl.slots
	pl.placement, pl.slots = placeFrame(pl)
	for key := range previous {
		if _, isVisible := pl.slots[key]; !isVisible {
			pl.hiddenAt[key] = pl.angle
		}
	}
}

// isDelayed reports whether label, which was hidden in the previous frame, must stay hidden.
func (pl *Placer) isDelayed(label *scene.Label) bool {
	return pl.isOrbiting && pl.angle-pl.hiddenAt[newLabelKey(label)] < minHiddenAngle
}

// RemoveBriefLabels removes each label from the runs of under minFrameCount consecutive frames that show it, unless it
// is requested. frames are the placements of one scene in a looping animation.
func RemoveBriefLabels(frames []Placement, minFrameCount int) {
	isVisible := make([]map[int]bool, len(frames))
	for i, frame := range frames {
		isVisible[i] = make(map[int]bool, len(frame.Labels))
		for _, label := range frame.Labels {
			isVisible[i][label.Index] = true
		}
	}
	for i := range frames {
		kept := slices.DeleteFunc(slices.Clone(frames[i].Labels), func(label PlacedLabel) bool {
			runLength := 1
			for _, step := range [2]int{1, len(frames) - 1} { // forwards, then backwards
				j := (i + step) % len(frames)
				for ; runLength < minFrameCount && isVisible[j][label.Index]; j = (j + step) % len(frames) {
					runLength++
				}
			}
			return runLength < minFrameCount && !IsRequested(&label.Label)
		})
		frames[i] = Placement{kept, frames[i].OmittedCount + len(frames[i].Labels) - len(kept)}
	}
}

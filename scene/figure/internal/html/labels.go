package html

import (
	"cmp"
	"context"
	"math"
	"slices"

	"grid3d/internal/budget"
	"grid3d/model"
	"grid3d/scene"
	"grid3d/scene/figure/internal/layout"
	"grid3d/scene/internal/labelling"
)

// The size of the page is unknown, so the drawing is fitted and labelled in frames of several sizes and aspect ratios.
// The page magnifies the largest that it can contain.
const (
	labelFontSize    = 11.5 // in pixels, before magnification
	minFrameSide     = 270  // the longer side, in pixels
	frameSizeCount   = 8
	frameSizeRatio   = 1.3
	maxFrameAspect   = 4.0
	defaultAspect    = 4.0 / 3
	defaultPageWidth = 800 // of the page whose omitted labels are reported
	// scaleTolerance is the fraction of its scale that a drawing may lose to a larger frame.
	scaleTolerance = 0.02
)

// frameLayout is the camera and the label placement for one frame size.
type frameLayout struct {
	Width  float64      `json:"width"`
	Height float64      `json:"height"`
	Camera model.Camera `json:"camera"`
	// Labels holds, for each placed label, its index in pageData.Labels, the x and y of its centre relative to its
	// anchor in hundredths of an em, and 1 if it has a leader line.
	Labels [][4]int `json:"labels"`

	omittedCount int
}

type label struct {
	Lines       [][]textRun  `json:"lines"`
	Anchors     [][3]float64 `json:"anchors"`
	Role        string       `json:"role"`
	Colour      string       `json:"colour"`
	Radius      float32      `json:"radius"`
	IsRequested bool         `json:"requested,omitzero"`
	IsVertex    bool         `json:"vertex,omitzero"`
}

// listLabels returns the labels of s in order of priority.
func listLabels(s *scene.Scene) []label {
	labels := make([]label, len(s.Labels))
	roles := map[scene.Role]string{scene.TrackLabel: "track", scene.DimensionLabel: "dimension"}
	for rank, index := range labelling.SortByPriority(s.Labels) {
		l := &s.Labels[index]
		labels[rank] = label{
			Role: cmp.Or(roles[l.Role], "name"), Colour: formatCSSColour(l.Colour), Radius: cmp.Or(l.Radius, 1),
			IsRequested: labelling.IsRequested(l), IsVertex: l.Role == scene.VertexLabel,
		}
		for _, line := range labelling.SplitLines(l.Text) {
			labels[rank].Lines = append(labels[rank].Lines, layOutRuns(s, line))
		}
		for _, point := range l.Anchors {
			labels[rank].Anchors = append(labels[rank].Anchors, roundPoint(point))
		}
	}
	return labels
}

// listFrameAspects returns the aspect ratios of the frames: that of the drawing, a wider one with space for labels at
// its sides, and defaultAspect. A figure that is as on screen has only its own.
func listFrameAspects(s *scene.Scene, camera model.Camera) []float64 {
	if s.Figure.AsOnScreen {
		return []float64{cmp.Or(s.Figure.Aspect, defaultAspect)}
	}
	camera.Zoom, camera.Target = 1, [3]float64{}
	extent := layout.ComputeExtent(s, camera)
	aspect := (extent.Width() + 1) / (extent.Height() + 1)
	return []float64{aspect, 1.3 * aspect, defaultAspect}
}

// layOutFrames returns the layouts in order of increasing area. If ctx is cancelled, it omits the remaining ones.
func layOutFrames(ctx context.Context, s *scene.Scene, camera model.Camera) (layouts []frameLayout) {
	ranks := make([]int, len(s.Labels))
	for rank, index := range labelling.SortByPriority(s.Labels) {
		ranks[index] = rank
	}
	for _, aspect := range listFrameAspects(s, camera) {
		aspect = max(1/maxFrameAspect, min(maxFrameAspect, aspect))
		for i := 0; i < frameSizeCount && budget.Poll(ctx) == nil; i++ {
			side := minFrameSide * math.Pow(frameSizeRatio, float64(i))
			frame := frameLayout{Width: math.Round(side * min(1, aspect)), Height: math.Round(side / max(1, aspect))}
			frame.fitAndLabel(s, camera, ranks)
			if layouts = append(layouts, frame); len(s.Labels) == 0 {
				break // the layout is then independent of the size
			}
		}
	}
	slices.SortStableFunc(layouts, func(a, b frameLayout) int {
		return cmp.Compare(a.Width*a.Height, b.Width*b.Height)
	})
	return layouts
}

// fitAndLabel sets the camera and the labels of f. ranks maps an index in s.Labels to one in pageData.Labels.
func (f *frameLayout) fitAndLabel(s *scene.Scene, camera model.Camera, ranks []int) {
	if !s.Figure.AsOnScreen {
		camera = scene.FitScenes(camera, false,
			scene.SizedScene{Scene: s, Width: f.Width, Height: f.Height, LabelSize: labelFontSize})
	}
	camera.Zoom = min(maxZoom, camera.Zoom)
	p := s.Projection(camera, f.Width, f.Height)
	options := labelling.NewWindowOptions(p, labelFontSize)
	options.Face = layout.SelectFamily(s)
	placement := new(labelling.Placer).Place(s, p, options)
	f.Camera, f.Labels, f.omittedCount = camera, [][4]int{}, placement.OmittedCount
	for _, l := range placement.Labels {
		x, y := l.CentreOffset.X/labelFontSize, l.CentreOffset.Y/labelFontSize
		row := [4]int{ranks[l.Index], int(math.Round(100 * x)), int(math.Round(100 * y))}
		if !l.Leader.IsZero() {
			row[3] = 1
		}
		f.Labels = append(f.Labels, row)
	}
}

// selectLayout returns the layout that a canvas of the given size shows, as selectLayout in camera.js does.
func selectLayout(layouts []frameLayout, width, height float64) (selected frameLayout) {
	maxScale := 0.0
	for i, l := range layouts {
		factor := min(width/l.Width, height/l.Height)
		scale := factor * l.Camera.Zoom * min(l.Width, l.Height)
		if i == 0 || factor >= 1 && scale >= (1-scaleTolerance)*maxScale {
			selected, maxScale = l, max(maxScale, scale)
		}
	}
	return selected
}

// reportOmittedLabels reports the labels that a canvas of the size in options omits, by default 800 × 600,
// for the one of contents that omits the most.
func reportOmittedLabels(options layout.Options, contents ...pageContent) {
	options.ReportOmittedAtSizes(defaultPageWidth, math.MaxInt,
		func(width, height float64) (placedCount, omittedCount int) {
			for _, content := range contents {
				if selected := selectLayout(content.Drawing.Layouts, width,
					height); selected.omittedCount > omittedCount {
					placedCount, omittedCount = len(selected.Labels), selected.omittedCount
				}
			}
			return placedCount, omittedCount
		})
}

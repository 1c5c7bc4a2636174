package html

import (
	"math"

	"grid3d/model"
	"grid3d/scene"
	"grid3d/scene/figure/internal/hiddenline"
	"grid3d/scene/internal/screen"
	"grid3d/scene/internal/style"
)

// maxZoom is lower than the window's limit, as roundPoint keeps only 7 decimals.
const maxZoom = 1e4

// renderConstants are the values that the page's script shares with the Go renderers. A Fraction is relative to the
// shorter side of the viewport.
type renderConstants struct {
	Convergence        float64    `json:"convergence"` // of a perspective camera
	MinZoom            float64    `json:"minZoom"`
	MaxZoom            float64    `json:"maxZoom"`
	MaxTargetDistance  float64    `json:"maxTargetDistance"`
	MinUnit            float64    `json:"minUnit"` // in pixels
	MaxUnitFraction    float64    `json:"maxUnitFraction"`
	ThinRadiusFraction float64    `json:"thinRadiusFraction"` // depends on the scene's tube size
	LineRadiusFraction float64    `json:"lineRadiusFraction"`
	RingRadiusFraction float64    `json:"ringRadiusFraction"`
	MinPixelRadius     float64    `json:"minPixelRadius"`
	ArrowLength        float64    `json:"arrowLength"`
	CubeBrightness     [3]float64 `json:"cubeBrightness"` // of the face normal to each axis
	MarkerScale        float64    `json:"markerScale"`
	LineArtEdgeScale   float64    `json:"lineArtEdgeScale"`
	LabelFontSize      float64    `json:"labelFontSize"`
	ScaleTolerance     float64    `json:"scaleTolerance"`
	BackFaceFade       float64    `json:"backFaceFade"`
}

// newRenderConstants reads the limits of the camera and of the projection of s by evaluating them at extreme inputs.
func newRenderConstants(s *scene.Scene) renderConstants {
	const side, extreme = referenceImageSize, math.MaxFloat32
	zoomedOut := s.Projection(model.Camera{}, side, side)
	zoomedIn := s.Projection(model.Camera{Zoom: extreme}, side, side)
	c := renderConstants{
		Convergence:        zoomedIn.Convergence,
		MinZoom:            scene.ClampCamera(model.Camera{}).Zoom,
		MaxZoom:            maxZoom,
		MaxTargetDistance:  scene.LookAt(model.Camera{}, scene.Vec{X: extreme}).Target[0],
		MinUnit:            zoomedOut.Unit,
		MaxUnitFraction:    zoomedIn.Unit / side,
		ThinRadiusFraction: zoomedIn.ThinRadius / side,
		LineRadiusFraction: screen.LineUnit(&zoomedIn) / side,
		RingRadiusFraction: zoomedIn.RingRadius(1) / side,
		MinPixelRadius:     style.MinPixelRadius,
		ArrowLength:        screen.ArrowLength,
		MarkerScale:        hiddenline.MarkerScale,
		LineArtEdgeScale:   hiddenline.LineArtEdgeScale,
		LabelFontSize:      labelFontSize,
		ScaleTolerance:     scaleTolerance,
		BackFaceFade:       hiddenline.BackFaceFade,
	}
	for axis, face := range screen.CubeFaces(&zoomedIn) {
		c.CubeBrightness[axis] = face.Brightness
	}
	return c
}

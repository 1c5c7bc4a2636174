package labelling

import "grid3d/internal/typeface"

// Parameters holds the lengths, in ems, with which the script of an HTML figure draws placed labels and hides them.
type Parameters struct {
	SphereGap       float64 `json:"sphereGap"`
	AmbiguityMargin float64 `json:"ambiguityMargin"`
	LineSpacing     float64 `json:"lineSpacing"`
	Ascent          float64 `json:"ascent"`
	Descent         float64 `json:"descent"`
}

// NewParameters returns the constants that Placer uses.
func NewParameters() Parameters {
	return Parameters{ringGaps[0], ambiguityMargin, LineSpacing, typeface.Ascent, typeface.Descent}
}

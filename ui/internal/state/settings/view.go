package settings

import (
	"math"

	"grid3d/model"
)

// Toggle is a boolean option of the view.
type Toggle struct {
	Key, Title string
	field      func(*model.View) *bool
}

// Toggles lists the boolean options of the view.
func Toggles() []Toggle {
	return []Toggle{
		{"R", "Rods", func(v *model.View) *bool { return &v.Show.Rods }},
		{"L", "Labels", func(v *model.View) *bool { return &v.Show.Labels }},
		{"B", "Bends", func(v *model.View) *bool { return &v.Show.Bends }},
		{"A", "Faces", func(v *model.View) *bool { return &v.Show.Faces }},
		{"U", "Guides", func(v *model.View) *bool { return &v.Show.Guides }},
		{"G", "Grid", func(v *model.View) *bool { return &v.Show.Grid }},
		{"K", "Box", func(v *model.View) *bool { return &v.Show.Box }},
		{"J", "Dimensions", func(v *model.View) *bool { return &v.Show.Dimensions }},
		{"E", "Legend", func(v *model.View) *bool { return &v.Show.Legend }},
		{"S", "True scale", func(v *model.View) *bool { return &v.TrueScale }},
	}
}

// SetFreeForm sets whether the drawing in the main pane is free-form, which selects the box options that the toggles
// refer to.
func (s *Settings) SetFreeForm(isFreeForm bool) { s.isFreeForm.Set(isFreeForm) }

// resolveField returns the field of view that t refers to for the drawing in the main pane.
func (s *Settings) resolveField(t Toggle, view *model.View) *bool {
	switch field := t.field(view); {
	case field == &view.Show.Box && s.isFreeForm.Get():
		return &view.Show.FreeFormBox
	case field == &view.Show.Dimensions && s.isFreeForm.Get():
		return &view.Show.FreeFormDimensions
	default:
		return field
	}
}

// IsOn reports whether the option t is enabled.
func (s *Settings) IsOn(t Toggle) bool { return *s.resolveField(t, new(s.View())) }

// ToggleOption inverts the option t.
func (s *Settings) ToggleOption(t Toggle) {
	s.ChangeView(func(v *model.View) { *s.resolveField(t, v) = !s.IsOn(t) })
}

// ToggleTrueScale switches between the stretched drawing and true scale.
func (s *Settings) ToggleTrueScale() {
	s.ChangeView(func(v *model.View) { v.TrueScale = !v.TrueScale })
}

// ToggleSharedScale switches between one grid unit for both panes and a separate scale for each.
func (s *Settings) ToggleSharedScale() {
	s.ChangeView(func(v *model.View) { v.Figure.Panels.Fit = !v.Figure.Panels.Fit })
}

// ToggleMatchColours switches whether a vertex has the same colour in both panes.
func (s *Settings) ToggleMatchColours() {
	s.ChangeView(func(v *model.View) { v.Figure.Panels.MatchColours = !v.Figure.Panels.MatchColours })
}

// SetCaption sets the caption of the panel with the given index in a figure; "" selects the default.
func (s *Settings) SetCaption(index int, caption string) {
	s.ChangeView(func(v *model.View) { v.Figure.Panels.Captions[index] = caption })
}

// SetStyle sets the colour scheme of the scene. The dark style also applies to the panels.
func (s *Settings) SetStyle(style model.Style) { s.ChangeView(func(v *model.View) { v.Style = style }) }

// ToggleDark switches between the light and the dark theme.
func (s *Settings) ToggleDark() {
	if s.View().Style == model.StyleDark {
		s.SetStyle(model.StyleColour)
	} else {
		s.SetStyle(model.StyleDark)
	}
}

// ToggleStereo enables or disables red-cyan anaglyph rendering.
func (s *Settings) ToggleStereo() { s.ChangeView(func(v *model.View) { v.Stereo = !v.Stereo }) }

// SetVertexSize sets the factor by which the vertex size derived from the drawing's spacing is multiplied; 0 is
// automatic.
func (s *Settings) SetVertexSize(factor float64) {
	s.ChangeView(func(v *model.View) { v.BallSize = factor })
}

// SetEdgeSize is SetVertexSize for the edges.
func (s *Settings) SetEdgeSize(factor float64) {
	s.ChangeView(func(v *model.View) { v.TubeSize = factor })
}

// SetMaxLabelCount limits the number of vertex labels, or removes the limit if count is 0. It enables the labels.
func (s *Settings) SetMaxLabelCount(count int) {
	s.ChangeView(func(v *model.View) { v.MaxLabelCount, v.Show.Labels = count, true })
}

// ClearGraphSpecific returns view without the settings specific to one graph: attributes, label count, slab, frame
// and panels.
func ClearGraphSpecific(view model.View) model.View {
	for channel := range model.ChannelCount {
		view.SetAttributeName(channel, "")
	}
	view.LegendTitles, view.Slab, view.MaxLabelCount = [model.ChannelCount]string{}, model.Slab{}, 0
	view.Figure.AsOnScreen, view.Figure.Aspect, view.Figure.TrackLayout = false, 0, false
	view.Figure.Panels = model.PanelSettings{}
	return view
}

// ResetGraphSpecific applies ClearGraphSpecific to the current view.
func (s *Settings) ResetGraphSpecific() { s.view.Set(ClearGraphSpecific(s.View())) }

// SetColouring colours the vertices by track, or by level with the legend, since no rod then explains the colours.
func (s *Settings) SetColouring(colouring model.Colouring) {
	s.ChangeView(func(v *model.View) {
		v.SetAttributeName(model.VertexColour, "")
		v.ColourBy, v.Show.Legend = colouring, v.Show.Legend || colouring == model.ByLevel
	})
}

// ToggleColouring switches between colouring by track and by level.
func (s *Settings) ToggleColouring() {
	if view := s.View(); view.ColourBy == model.ByLevel || view.ColourAttribute != "" {
		s.SetColouring(model.ByTrack)
	} else {
		s.SetColouring(model.ByLevel)
	}
}

// SetAttribute makes channel show the named attribute, with its own legend, or none if name is "".
func (s *Settings) SetAttribute(channel model.Channel, name string) {
	s.ChangeView(func(v *model.View) { v.SetAttributeName(channel, name) })
}

// SetLegendTitle sets the title of the legend of channel; "" selects the name of its attribute.
func (s *Settings) SetLegendTitle(channel model.Channel, title string) {
	s.ChangeView(func(v *model.View) { v.LegendTitles[channel] = title })
}

// Slab thicknesses, in percent of the drawing's extent. The maximum is below 100, so that the slab can still move.
const (
	MinSlabThickness     = 1
	MaxSlabThickness     = 90
	defaultSlabThickness = 25
)

// SlabPercent is the view's slab as slider values, in percent.
type SlabPercent struct {
	Axis      int
	Position  int // at 0 and 100 it touches the two ends of the drawing
	Thickness int
}

// Slab returns the slab and true, or the default slab and false if none is enabled.
func (s *Settings) Slab() (slab SlabPercent, enabled bool) {
	bounds := s.View().Slab
	if !bounds.IsEnabled() {
		return SlabPercent{Position: 50, Thickness: defaultSlabThickness}, false
	}
	thickness := max(MinSlabThickness, min(MaxSlabThickness, math.Round(100*(bounds.To-bounds.From))))
	position := max(0, min(100, math.Round(100*100*bounds.From/(100-thickness))))
	return SlabPercent{max(model.X, min(model.Z, bounds.Axis)), int(position), int(thickness)}, true
}

// SetSlab clips the drawing to slab.
func (s *Settings) SetSlab(slab SlabPercent) {
	from := slab.Position * (100 - slab.Thickness) // in whole ten-thousandths, so that the ends are exactly 0 and 1
	bounds := model.Slab{Axis: slab.Axis, From: float64(from) / 1e4, To: float64(from+100*slab.Thickness) / 1e4}
	s.ChangeView(func(v *model.View) { v.Slab = bounds })
}

// ClearSlab disables clipping.
func (s *Settings) ClearSlab() { s.ChangeView(func(v *model.View) { v.Slab = model.Slab{} }) }

package panels

import (
	"fmt"
	"math"
	"slices"

	"gioui.org/layout"

	"grid3d/algos"
	"grid3d/model"
	"grid3d/ui/internal/state"
	"grid3d/ui/internal/state/settings"
)

// stepsPerDoubling is the number of slider steps that double a size. A slider spans two doublings in each direction.
const stepsPerDoubling = 10

var axisNames = [3]string{"x", "y", "z"}

func buildViewTab(w *widgets, a *state.App) []layout.Widget {
	prefs := a.Settings()
	var switches, rows []layout.Widget
	for _, toggle := range settings.Toggles() {
		switches = append(switches, withWidth(132, buildViewToggle(w, a, toggle)))
	}
	for pair := range slices.Chunk(switches, 2) {
		rows = append(rows, row(12, pair...))
	}
	return []layout.Widget{
		column(0, rows...), showIf(w.isCompact(), buildLegend(w, a, a.Viewport().Main(), menuLegendID)),
		w.sectionTitle("VERTICES"), buildChannelControls(w, a, model.VertexColour),
		buildChannelControls(w, a, model.VertexSize),
		buildSizeSlider(w, "Balls", prefs.View().BallSize, prefs.SetVertexSize),
		buildLabelCountSlider(w, prefs, len(a.Store().Displayed().Drawing.Vertices)),
		w.sectionTitle("EDGES"), buildEdgeControls(w, a),
		w.sectionTitle("CONDITION"), buildConditionControls(w, a),
		w.sectionTitle("SLAB"), buildSlabControls(w, prefs),
		w.sectionTitle("CAMERA"), buildCameraButtons(w, a, true),
		row(4, w.button("Roll 90° left", func() { a.Camera().Roll(-90) }),
			w.button("Roll 90° right", func() { a.Camera().Roll(90) })),
		column(0, w.toggle("Orthographic", "O", a.Camera().IsOrthographic(), a.Camera().ToggleProjection),
			w.toggle("Turn slowly", "Q", a.Camera().IsAutoRotating(), a.Camera().ToggleAutoRotate),
			w.toggle("Red-cyan stereo", "", prefs.View().Stereo, prefs.ToggleStereo),
			w.toggle("Motion", "M", prefs.IsMotionEnabled(), prefs.ToggleMotion)),
		w.sectionTitle("THEME"), buildStyleChoices(w, a),
	}
}

// withCaption puts the label name before control.
func withCaption(w *widgets, name string, control layout.Widget) layout.Widget {
	return flexLayout(layout.Flex{}, 4, 1, []layout.Widget{
		withWidth(60, withPadding(0, 5, w.smallText(name))), control,
	})
}

// channelControls holds the id prefix and the caption of the controls of each channel.
var channelControls = [model.ChannelCount]struct{ id, caption string }{
	model.VertexColour: {"colour by", "Colour by"}, model.VertexSize: {"size by", "Size by"},
	model.EdgeColour: {"edge colour by", "Colour by"}, model.EdgeWidth: {"edge width by", "Width by"},
}

// buildChannelControls returns a chip for each choice of channel and, if it shows an attribute, the field for the title
// of its legend.
func buildChannelControls(w *widgets, a *state.App, channel model.Channel) layout.Widget {
	prefs, id := a.Settings(), channelControls[channel].id
	current := prefs.View().AttributeName(channel)
	chips := []layout.Widget{w.chip(id+": none", "none", current == "", func() { a.ShowAttribute(channel, "") })}
	if channel == model.VertexColour {
		chips = buildColouringChips(w, prefs)
	}
	d := a.Store().Displayed().Drawing
	for _, name := range d.ListAttributeNames(channel.ElementKind()) {
		if channel == model.VertexSize && name == model.Community && name != current && d.LacksCommunities() {
			continue // the number of a detected community is not a quantity
		}
		onSelect := func() { a.ShowAttribute(channel, name) }
		chips = append(chips, w.chip(id+" attribute: "+name, name, name == current, onSelect))
	}
	title := w.textField(id+": title", current, prefs.View().LegendTitles[channel],
		func(text string) { prefs.SetLegendTitle(channel, text) }, func(string) { w.clearFocus() })
	return column(4, withCaption(w, channelControls[channel].caption, flow(4, chips...)),
		showIf(current != "", withCaption(w, "Title", title)))
}

func buildColouringChips(w *widgets, prefs *settings.Settings) (chips []layout.Widget) {
	for _, colouring := range []model.Colouring{model.ByTrack, model.ByLevel} {
		on := prefs.View().ColourAttribute == "" && prefs.View().ColourBy == colouring
		onSelect := func() { prefs.SetColouring(colouring) }
		chips = append(chips, w.chip("colour by: "+string(colouring), string(colouring), on, onSelect))
	}
	return chips
}

// buildEdgeControls omits the channels if the edges have no attributes.
func buildEdgeControls(w *widgets, a *state.App) layout.Widget {
	hasAttributes := len(a.Store().Displayed().Drawing.EdgeAttributes) > 0
	return column(8, showIf(hasAttributes, buildChannelControls(w, a, model.EdgeColour)),
		showIf(hasAttributes, buildChannelControls(w, a, model.EdgeWidth)),
		buildSizeSlider(w, "Tubes", a.Settings().View().TubeSize, a.Settings().SetEdgeSize))
}

// buildConditionControls returns a field for a condition on an attribute, and the actions on the elements that match.
func buildConditionControls(w *widgets, a *state.App) layout.Widget {
	const fieldID = "condition"
	selectMatching := a.Viewport().SelectMatching
	button := func(title string, action func(condition string)) layout.Widget {
		return w.chip(fieldID+": "+title, title, false, func() { action(getOrCreateState(w.fields, fieldID).Text()) })
	}
	return column(4, w.textField(fieldID, "such as group=4 or degree>10", "", nil, selectMatching),
		flow(4, button("Select", selectMatching), button("Highlight", a.Annotator().HighlightMatching),
			button("Hide", a.Annotator().HideMatching)))
}

// buildSizeSlider returns a logarithmic slider for a size factor; a factor of 0 means automatic.
func buildSizeSlider(w *widgets, name string, factor float64, set func(float64)) layout.Widget {
	steps, title := algos.Range{Min: -2 * stepsPerDoubling, Max: 2 * stepsPerDoubling}, name
	if factor > 0 {
		steps.Value = max(steps.Min, min(steps.Max, int(math.Round(stepsPerDoubling*math.Log2(factor)))))
		title = fmt.Sprintf("%s ×%.2g", name, factor)
	}
	slider := w.slider(name, steps, func(step int) {
		set(math.Round(100*math.Exp2(float64(step)/stepsPerDoubling)) / 100)
	})
	auto := w.chip(name+": auto", "auto", factor <= 0, func() { set(0) })
	return flexRow(1, 4, withWidth(76, w.smallText(title)), slider, auto)
}

// buildLabelCountSlider returns the slider for the maximum number of vertex labels.
func buildLabelCountSlider(w *widgets, prefs *settings.Settings, vertexCount int) layout.Widget {
	const id, maxSliderCount = "label count", 100
	count, title := prefs.View().MaxLabelCount, "Labels"
	r := algos.Range{Min: 1, Max: max(2, min(maxSliderCount, vertexCount))}
	if r.Value = r.Max; count > 0 {
		r.Value, title = min(count, r.Max), fmt.Sprint("Labels ≤ ", count)
	}
	all := w.chip(id+": all", "all", count <= 0, func() { prefs.SetMaxLabelCount(0) })
	return flexRow(1, 4, withWidth(76, w.smallText(title)), w.slider(id, r, prefs.SetMaxLabelCount), all)
}

func buildSlabControls(w *widgets, prefs *settings.Settings) layout.Widget {
	slab, enabled := prefs.Slab()
	set := func(field *int) func(int) {
		return func(value int) {
			*field = value
			prefs.SetSlab(slab)
		}
	}
	chips := []layout.Widget{w.chip("slab: off", "off", !enabled, prefs.ClearSlab)}
	for axis, name := range axisNames {
		onSelect := func() { set(&slab.Axis)(axis) }
		chips = append(chips, w.chip("slab: "+name, name, enabled && slab.Axis == axis, onSelect))
	}
	slider := func(name string, minValue, maxValue int, field *int) layout.Widget {
		r := algos.Range{Min: minValue, Max: maxValue, Value: *field}
		return showIf(enabled, flexRow(1, 4, withWidth(96, w.smallText(fmt.Sprintf("%s %d%%", name, r.Value))),
			w.slider("slab "+name, r, set(field))))
	}
	return column(2, row(4, chips...), slider("Position", 0, 100, &slab.Position),
		slider("Thickness", settings.MinSlabThickness, settings.MaxSlabThickness, &slab.Thickness))
}

func buildViewToggle(w *widgets, a *state.App, toggle settings.Toggle) layout.Widget {
	return w.toggle(toggle.Title, toggle.Key, a.Settings().IsOn(toggle), func() { a.Settings().ToggleOption(toggle) })
}

func buildStyleChoices(w *widgets, a *state.App) layout.Widget {
	styles := []model.Style{model.StyleColour, model.StyleGreyscale, model.StyleInk, model.StyleDark}
	return buildRadioGroup(w, "style", styles, a.Settings().View().Style, a.Settings().SetStyle)
}

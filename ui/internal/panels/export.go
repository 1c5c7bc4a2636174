package panels

import (
	"slices"
	"strings"

	"gioui.org/layout"

	"grid3d/internal/english"
	"grid3d/scene/figure"
	"grid3d/ui/internal/state"
	"grid3d/ui/internal/state/export"
	"grid3d/ui/internal/state/settings"
)

func buildExportDialog(w *widgets, a *state.App, d *export.FigureDialog) layout.Widget {
	form := d.Form()
	controls := slices.Concat(
		[]layout.Widget{buildRadioGroup(w, "format", d.Extensions(), form.Extension(), d.SetExtension)},
		buildContentControls(w, a, d), buildPrintControls(w, a, d))
	controls = slices.DeleteFunc(controls, func(v layout.Widget) bool { return v == nil })
	scrolled := w.scrollList("export", len(controls), func(i int) layout.Widget {
		return withPadding(0, 2, controls[i])
	})
	errorCard := w.card(w.warningFill, w.label(english.Capitalise(d.ErrorText()), bodyTextSize, w.warning).Layout)
	preview := flexColumn(0, 6, w.preview(d.Preview()), showIf(d.ErrorText() != "", errorCard),
		showIf(d.LessonNote() != "", w.smallText(d.LessonNote())),
		showIf(d.LabelNote() != "", w.smallText(d.LabelNote())))
	return flexColumn(1, 10,
		buildTitleBar(w, a, "Export a figure"),
		w.splitDialog(preview, 330, scrolled),
		flexRow(0, 6, w.textField("export path", "file name", form.Path, d.SetPath, func(string) { d.Export() }),
			w.button("Browse…", d.PromptForPath), w.primaryButton("Export", d.Export)))
}

func buildContentControls(w *widgets, a *state.App, d *export.FigureDialog) []layout.Widget {
	if d.IsPlot() {
		return nil
	}
	form := d.Form()
	var switches []layout.Widget
	for _, toggle := range settings.Toggles() {
		if slices.Contains([]string{"Labels", "Legend", "Dimensions", "Box"}, toggle.Title) {
			toggle.Key = ""
			switches = append(switches, withWidth(160, buildViewToggle(w, a, toggle)))
		}
	}
	highlight := w.toggle("Highlight the selection", "", form.Highlight, d.ToggleHighlight)
	if a.Selection().IsEmpty() {
		highlight = w.toggle("Highlight the selection", "nothing is selected", false, nil)
	}
	pair := w.toggle("Both drawings", "side by side", form.SideBySide, d.ToggleSideBySide)
	if !d.HasSidePane() {
		pair = w.toggle("Both drawings", "needs Side by side", false, nil)
	}
	if a.Lesson().IsOpen() {
		pair = column(0, w.toggle("Title, caption and chart", "", !form.Bare, d.ToggleBare),
			w.toggle("Whole lesson", strings.Join(figure.LessonExtensions(), " "), form.WholeLesson,
				d.ToggleWholeLesson))
	}
	return []layout.Widget{
		w.sectionTitle("SHOW"), buildRadioGroup(w, "frame", d.Frames(), d.Frame(), d.SetFrame),
		column(0, flow(0, switches...), highlight, pair),
		showIf(d.HasSidePane() && form.SideBySide, buildPanelControls(w, a, d)),
	}
}

// buildPanelControls returns the controls for a figure of both drawings.
func buildPanelControls(w *widgets, a *state.App, d *export.FigureDialog) layout.Widget {
	s, panels := a.Settings(), d.Settings().Panels
	buildCaptionField := func(index int, side string) layout.Widget {
		return w.textField(side+" caption", side+" caption", panels.Captions[index],
			func(text string) { s.SetCaption(index, text) }, func(string) { d.Export() })
	}
	return column(2,
		flow(0, withWidth(160, w.toggle("Shared scale", "", !panels.Fit, s.ToggleSharedScale)),
			withWidth(160, w.toggle("Match colours", "", panels.MatchColours, s.ToggleMatchColours))),
		flexRow(1, 6, withWidth(162, buildCaptionField(0, "left")), buildCaptionField(1, "right")))
}

func buildPrintControls(w *widgets, a *state.App, d *export.FigureDialog) []layout.Widget {
	form, options := d.Form(), d.Settings()
	labelledField := func(title, id, hint, value string, set func(string)) layout.Widget {
		return column(2, w.smallText(title), w.textField(id, hint, value, set, func(string) { d.Export() }))
	}
	return []layout.Widget{
		w.sectionTitle("STYLE"), buildStyleChoices(w, a),
		row(4, w.chip("face: sans", "sans", !options.Serif, func() { d.SetSerif(false) }),
			w.chip("face: serif", "serif", options.Serif, func() { d.SetSerif(true) })),
		column(0, showIf(!d.IsPlot(), w.toggle("Labels as mathematics", `v_1, \alpha`, options.Maths, d.ToggleMaths)),
			w.toggle("Transparent background", "", form.Transparent, d.ToggleTransparent)),
		w.sectionTitle("SIZE"),
		flexRow(2, 6,
			withWidth(100, labelledField("Printed width", "printed width", "as 8.5cm", form.Width, d.SetWidth)),
			withWidth(84, labelledField("Font size", "font size", "as 9pt", form.FontSize, d.SetFontSize)),
			labelledField("Pixels", "size", "as 1600x1200", form.Size, d.SetSize)),
	}
}

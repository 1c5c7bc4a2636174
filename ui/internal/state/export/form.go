package export

import (
	"cmp"
	"fmt"
	"math"
	"path/filepath"
	"slices"
	"strings"

	"grid3d/model"
	"grid3d/scene/figure"
	"grid3d/ui/internal/state/dialog"
)

// FigureForm holds the fields of a FigureDialog.
type FigureForm struct {
	Path        string
	Size        string // such as "1600x1200", or "" to crop
	Transparent bool
	WholeLesson bool
	Bare        bool // omit the title, caption and chart of a lesson's steps

	Width, FontSize string // printed lengths, such as "8.5cm", or ""
	Highlight       bool   // highlight the selection
	SideBySide      bool   // include the second pane, if it is open
	IgnoreSlab      bool   // do not clip to the slab
}

// Extension returns the lower-case extension of Path, which selects the format.
func (f FigureForm) Extension() string { return strings.ToLower(filepath.Ext(f.Path)) }

// applyBare returns step, without its title, caption and chart if f.Bare is set.
func (f FigureForm) applyBare(step figure.Figure) figure.Figure {
	if f.Bare {
		return step.Bare()
	}
	return step
}

func (f FigureForm) parse() (path string, options figure.Options, err error) {
	path, options.Transparent = dialog.ResolvePath("", f.Path), f.Transparent
	options.Width, options.Height, err = figure.ParseSize(f.Size)
	if err == nil {
		_, _, err = f.parseLengths()
	}
	if err != nil {
		return path, options, err
	}
	return path, options, figure.Check(path, options)
}

// Form returns the current field values.
func (d *FigureDialog) Form() FigureForm { return d.form.Get() }

// SetPath sets the output path.
func (d *FigureDialog) SetPath(path string) { d.form.Modify(func(f *FigureForm) { f.Path = path }) }

// SetSize sets the pixel size, as typed, and refreshes the preview.
func (d *FigureDialog) SetSize(size string) {
	d.form.Modify(func(f *FigureForm) { f.Size = size })
	d.persistForm()
	d.RefreshPreview()
}

// ToggleTransparent toggles whether the background is transparent.
func (d *FigureDialog) ToggleTransparent() {
	d.form.Modify(func(f *FigureForm) { f.Transparent = !f.Transparent })
	d.persistForm()
}

// persistForm stores the transparency, and the pixel size if it is valid, in the preferences.
func (d *FigureDialog) persistForm() {
	preferences, form := d.deps.Settings.Export(), d.Form()
	preferences.Transparent = form.Transparent
	if _, _, err := figure.ParseSize(form.Size); err == nil {
		preferences.Size = form.Size
	}
	d.deps.Settings.SetExport(preferences)
}

// SetExtension selects the format by replacing the extension of the output path.
func (d *FigureDialog) SetExtension(extension string) {
	wasWholeLesson := d.Form().WholeLesson
	d.form.Modify(func(f *FigureForm) {
		f.Path = strings.TrimSuffix(f.Path, filepath.Ext(f.Path)) + extension
		f.WholeLesson = f.WholeLesson && slices.Contains(figure.LessonExtensions(), extension)
	})
	if d.Form().WholeLesson != wasWholeLesson {
		d.RefreshPreview()
	}
}

// ToggleWholeLesson switches between the displayed step and the whole lesson. It selects PDF if the format cannot hold
// a lesson.
func (d *FigureDialog) ToggleWholeLesson() {
	d.form.Modify(func(f *FigureForm) { f.WholeLesson = !f.WholeLesson })
	if d.Form().WholeLesson && !slices.Contains(figure.LessonExtensions(), d.Form().Extension()) {
		d.SetExtension(".pdf")
	}
	d.RefreshPreview()
}

// ToggleBare toggles whether a lesson's steps have their title, caption and chart.
func (d *FigureDialog) ToggleBare() {
	d.form.Modify(func(f *FigureForm) { f.Bare = !f.Bare })
	d.RefreshPreview()
}

// LessonNote returns a sentence on what the whole lesson is in the selected format, or "" if it is not exported.
func (d *FigureDialog) LessonNote() string {
	form, stepCount := d.Form(), len(d.deps.Lesson.Steps())
	if !d.isWholeLesson() {
		return ""
	}
	files := figure.LessonFiles(filepath.Base(form.Path), stepCount)
	return map[string]string{
		".pdf": "A page for each step.", ".gif": "An animation of the steps.",
		".html": "One web page, with Back and Forward.",
		".png":  "A file for each step: " + dialog.FormatFileNames(files) + ".",
	}[form.Extension()]
}

// ErrorText returns the error in the form or from rendering the preview, or "".
func (d *FigureDialog) ErrorText() string {
	_, _, err := d.Form().parseLengths()
	if formErr := cmp.Or(err, d.checkFormat()); formErr != nil {
		return formErr.Error()
	}
	return d.previewError.Get()
}

// checkFormat returns an error if the format does not support a plot, or stereo, when that is exported.
func (d *FigureDialog) checkFormat() error {
	if d.IsPlot() {
		return figure.CheckFlat(filepath.Base(d.Form().Path))
	}
	if !d.deps.Settings.View().Stereo {
		return nil
	}
	return figure.CheckStereo(filepath.Base(d.Form().Path), figure.Options{Transparent: d.Form().Transparent})
}

// FigureFrame selects the content of a figure.
type FigureFrame string

// The figure frames.
const (
	FrameWhole      FigureFrame = "whole"
	FrameSlab       FigureFrame = "slab"
	FrameAsOnScreen FigureFrame = "as on screen" // at the current zoom, and clipped to any slab
	FrameLayout     FigureFrame = "2D layout"
)

// Settings returns the dialog's settings that are saved with the drawing.
func (d *FigureDialog) Settings() model.FigureSettings { return d.deps.Settings.View().Figure }

func (d *FigureDialog) changeSettings(change func(*model.FigureSettings)) {
	d.deps.Settings.ChangeView(func(v *model.View) { change(&v.Figure) })
}

// Frames lists the frames that apply to the displayed content.
func (d *FigureDialog) Frames() []FigureFrame {
	inLesson := d.deps.Lesson.IsOpen()
	return slices.DeleteFunc([]FigureFrame{FrameWhole, FrameSlab, FrameAsOnScreen, FrameLayout},
		func(f FigureFrame) bool {
			return f == FrameSlab && (inLesson || !d.deps.Settings.View().Slab.IsEnabled()) ||
				f == FrameLayout && (inLesson || d.deps.Viewport.Main().Chart() == nil)
		})
}

// Frame returns the selected frame.
func (d *FigureDialog) Frame() FigureFrame {
	switch {
	case d.Settings().TrackLayout:
		return FrameLayout
	case d.Settings().AsOnScreen:
		return FrameAsOnScreen
	case !d.Form().IgnoreSlab && slices.Contains(d.Frames(), FrameSlab):
		return FrameSlab
	default:
		return FrameWhole
	}
}

// SetFrame selects the content of the figure.
func (d *FigureDialog) SetFrame(frame FigureFrame) {
	d.form.Modify(func(f *FigureForm) { f.IgnoreSlab = frame == FrameWhole })
	area := d.deps.Viewport.Main().Area()
	d.changeSettings(func(s *model.FigureSettings) {
		s.TrackLayout, s.AsOnScreen, s.Aspect = frame == FrameLayout, frame == FrameAsOnScreen, 0
		if s.AsOnScreen && !area.Empty() {
			s.Aspect = math.Round(1000*float64(area.Dx())/float64(area.Dy())) / 1000
		}
	})
}

// updateFrame adapts a previously selected frame to the current drawing and pane size.
func (d *FigureDialog) updateFrame() {
	if frame := d.Frame(); frame == FrameAsOnScreen {
		d.SetFrame(frame)
	} else if !slices.Contains(d.Frames(), frame) {
		d.SetFrame(FrameWhole)
	}
}

// SetWidth changes the printed width, as typed.
func (d *FigureDialog) SetWidth(text string) {
	d.form.Modify(func(f *FigureForm) { f.Width = text })
	d.applyLengths()
}

// SetFontSize changes the printed size of the labels, as typed.
func (d *FigureDialog) SetFontSize(text string) {
	d.form.Modify(func(f *FigureForm) { f.FontSize = text })
	d.applyLengths()
}

// applyLengths copies the form's lengths to the settings. While one is invalid, the last valid values are kept.
func (d *FigureDialog) applyLengths() {
	if width, fontSize, err := d.Form().parseLengths(); err == nil {
		d.changeSettings(func(s *model.FigureSettings) { s.Width, s.FontSize = width, fontSize })
	}
}

func (f FigureForm) parseLengths() (width, fontSize float64, err error) {
	width, err = figure.ParseLength(f.Width)
	if err == nil {
		fontSize, err = figure.ParseLength(f.FontSize)
	}
	return width, fontSize, err
}

// formatLength formats points in the first of units in which it is exact to two decimals, or else in the last.
func formatLength(points float64, units ...string) (text string) {
	if points == 0 {
		return ""
	}
	for _, unit := range units {
		pointsPerUnit, _ := figure.ParseLength("1" + unit)
		text = fmt.Sprintf("%g%s", math.Round(100*points/pointsPerUnit)/100, unit)
		if parsed, _ := figure.ParseLength(text); math.Abs(parsed-points) < 1e-3 {
			break
		}
	}
	return text
}

// SetSerif selects the serif or the sans-serif font.
func (d *FigureDialog) SetSerif(enabled bool) {
	d.changeSettings(func(s *model.FigureSettings) { s.Serif = enabled })
}

// ToggleMaths toggles whether labels are typeset as mathematics.
func (d *FigureDialog) ToggleMaths() {
	d.changeSettings(func(s *model.FigureSettings) { s.Maths = !s.Maths })
}

// ToggleHighlight toggles whether the selection is highlighted.
func (d *FigureDialog) ToggleHighlight() {
	d.form.Modify(func(f *FigureForm) { f.Highlight = !f.Highlight })
	d.RefreshPreview()
}

// ToggleSideBySide toggles whether the figure includes the second pane.
func (d *FigureDialog) ToggleSideBySide() {
	d.form.Modify(func(f *FigureForm) { f.SideBySide = !f.SideBySide })
	d.RefreshPreview()
}

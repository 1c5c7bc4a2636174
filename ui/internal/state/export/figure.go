// Package export has the dialogs that publish a drawing: [FigureDialog] previews and writes a figure of the panes or of
// a plot, and [ShareDialog] copies a [ShareLink] to the viewer's web page.
package export

import (
	"cmp"
	"context"
	"image"
	"path/filepath"
	"strings"

	"grid3d/model"
	"grid3d/scene/figure"
	"grid3d/ui/internal/state/dialog"
	"grid3d/ui/internal/state/document"
	"grid3d/ui/internal/state/lesson"
	"grid3d/ui/internal/state/session"
	"grid3d/ui/internal/state/settings"
	"grid3d/ui/internal/state/task"
	"grid3d/ui/internal/state/viewport"
)

// The size of the preview, in pixels.
const previewWidth, previewHeight = 1040, 860

const plotPreviewWidth = 1400

// A figure without a printed width has defaultDPI, and is defaultFigureWidth pixels (8.5 cm) wide.
const defaultDPI, defaultFigureWidth = 300, 1004

// FigureDependencies are the components that a FigureDialog uses.
type FigureDependencies struct {
	Tasks    *task.Runner
	Notifier *task.Notifier
	Dialogs  *dialog.Stack
	Writer   *dialog.FileWriter
	Settings *settings.Settings
	Store    *session.Store
	Viewport *viewport.Viewport
	Camera   *viewport.Camera
	Lesson   *lesson.Player
}

// FigureDialog configures, previews and exports a figure.
type FigureDialog struct {
	deps         FigureDependencies
	form         *task.Value[FigureForm]
	preview      *task.Value[image.Image]
	previewError *task.Value[string]
	labelNote    *task.Value[string]
	plot         *task.Value[*model.Chart] // the plot to export instead of the panes, or nil
}

// NewFigureDialog returns a closed FigureDialog.
func NewFigureDialog(changes *task.ChangeCounter, deps FigureDependencies) *FigureDialog {
	return &FigureDialog{
		deps: deps, form: task.NewValue(changes, FigureForm{}),
		preview: task.NewValue[image.Image](changes, nil), previewError: task.NewValue(changes, ""),
		labelNote: task.NewValue(changes, ""), plot: task.NewValue[*model.Chart](changes, nil),
	}
}

// Kind implements dialog.Dialog.
func (*FigureDialog) Kind() string { return "ExportDialog" }

// Open shows the dialog with the format of extension, such as ".pdf".
func (d *FigureDialog) Open(extension string) {
	if err := d.deps.Store.CheckFinished(); err != nil {
		d.deps.Notifier.ShowError(err)
		return
	}
	d.openWithPath(d.deps.Writer.SuggestDrawingPath(d.deps.Store.Current(), extension), nil)
}

// OpenPlot shows the dialog for plot. suffix is appended to the suggested file name.
func (d *FigureDialog) OpenPlot(plot *model.Chart, suffix string) {
	d.openWithPath(d.deps.Writer.SuggestPath(d.deps.Store.Document(), suffix, ".pdf"), plot)
}

// IsPlot reports whether the dialog was opened by OpenPlot.
func (d *FigureDialog) IsPlot() bool { return d.plot.Get() != nil }

// Extensions lists the formats that support the exported content.
func (d *FigureDialog) Extensions() []string {
	if d.IsPlot() {
		return figure.FlatExtensions()
	}
	return figure.Extensions()
}

func (d *FigureDialog) openWithPath(path string, plot *model.Chart) {
	d.plot.Set(plot)
	d.form.Set(FigureForm{
		Path:     path,
		Width:    formatLength(d.Settings().Width, "cm", "in", "mm", "pt"),
		FontSize: formatLength(d.Settings().FontSize, "pt"),
		Size:     d.deps.Settings.Export().Size, Transparent: d.deps.Settings.Export().Transparent,
		Highlight: true, SideBySide: true,
	})
	if plot == nil {
		d.updateFrame()
	}
	d.deps.Dialogs.Open(d, func() {
		d.deps.Tasks.Cancel(task.PreviewSlot)
		d.preview.Set(nil)
		d.labelNote.Set("")
		d.previewError.Set("")
	})
	d.RefreshPreview()
}

// Preview returns the preview image, or nil until it is rendered.
func (d *FigureDialog) Preview() image.Image { return d.preview.Get() }

// LabelNote returns a sentence on the labels that the preview omits, or "".
func (d *FigureDialog) LabelNote() string { return d.labelNote.Get() }

// RefreshPreview draws the preview again, if the dialog is on top.
func (d *FigureDialog) RefreshPreview() {
	if d.deps.Dialogs.Top() != d {
		return
	}
	render, options := d.newPreviewRenderer(), d.previewOptions()
	d.deps.Tasks.Start(task.PreviewSlot, "", func(t *task.Task) error {
		var labelNote string
		options.OnOmittedLabels = func(omitted figure.OmittedLabels) { labelNote = omitted.String() }
		preview, err := render(t.Context(), options)
		t.Post(func() {
			d.labelNote.Set(labelNote)
			if err != nil {
				d.previewError.Set(err.Error())
				return
			}
			d.preview.Set(preview)
			d.previewError.Set("")
		})
		return nil
	})
}

// newPreviewRenderer returns a function that renders the figure or, of a whole lesson, the displayed step's page.
func (d *FigureDialog) newPreviewRenderer() func(context.Context, figure.Options) (image.Image, error) {
	if d.isWholeLesson() {
		buildSteps, index := d.newLessonBuilder(), d.deps.Lesson.Index()
		return func(ctx context.Context, options figure.Options) (image.Image, error) {
			return figure.LessonImage(ctx, buildSteps(), index, options)
		}
	}
	buildFigure := d.newFigureBuilder()
	return func(ctx context.Context, options figure.Options) (image.Image, error) {
		return figure.Image(ctx, buildFigure(ctx), options)
	}
}

func (d *FigureDialog) isWholeLesson() bool {
	return d.Form().WholeLesson && len(d.deps.Lesson.Steps()) > 0
}

// newLessonBuilder captures the open lesson, and returns a function that builds its figures in the background.
func (d *FigureDialog) newLessonBuilder() func() []figure.Figure {
	steps, form := d.deps.Lesson.Steps(), d.Form()
	view := settings.ClearGraphSpecific(d.deps.Settings.ViewWithCamera(d.deps.Lesson.UprightCamera()))
	return func() []figure.Figure {
		figures := figure.OfLesson(steps, view)
		for i, step := range figures {
			figures[i] = form.applyBare(step)
		}
		return figures
	}
}

// previewOptions returns options with the figure's aspect ratio, so that the preview's text has the correct size.
func (d *FigureDialog) previewOptions() figure.Options {
	width, height, err := figure.ParseSize(d.Form().Size)
	if err == nil && width > 0 {
		scale := min(previewWidth/float64(width), previewHeight/float64(height))
		sized := figure.Options{
			Width: int(scale * float64(width)), Height: int(scale * float64(height)), DPI: scale * defaultDPI,
		}
		if figure.Check(".png", sized) == nil && min(sized.Width, sized.Height) > 0 {
			return sized
		}
	}
	if d.IsPlot() {
		return figure.Options{Width: plotPreviewWidth}
	}
	if d.isWholeLesson() {
		return figure.Options{Width: previewWidth}
	}
	if figureSettings := d.Settings(); figureSettings.Width != 0 || figureSettings.FontSize != 0 {
		return figure.Options{Width: defaultFigureWidth}
	}
	return figure.Options{Width: previewWidth, Height: previewHeight}
}

// PromptForPath lets the user choose the figure's file in a file dialog.
func (d *FigureDialog) PromptForPath() {
	request := dialog.FileRequest{Title: "Where to export", ButtonLabel: "Choose", SuggestedPath: d.Form().Path}
	d.deps.Dialogs.ChooseFile(request, func(path string) {
		extension := d.Form().Extension()
		d.SetPath(path)
		if d.Form().Extension() == "" {
			d.SetExtension(extension)
		}
	})
}

// Export writes the figure that the dialog describes. The dialog closes once the figure is written.
func (d *FigureDialog) Export() {
	path, options, err := d.Form().parse()
	if err == nil {
		err = d.checkFormat()
	}
	if err == nil && !d.IsPlot() { // a reload may have started a build
		err = d.deps.Store.CheckFinished()
	}
	buildFigure, steps := d.newFigureBuilder(), d.deps.Lesson.Steps()
	files, wholeLesson := figure.Files(path), d.isWholeLesson()
	if err == nil && wholeLesson {
		files, err = figure.LessonFiles(path, len(steps)), figure.CheckLesson(path, len(steps), options)
	}
	if err != nil {
		d.deps.Notifier.ShowError(err)
		return
	}
	buildSteps, form, glyphNote, labelNote := d.newLessonBuilder(), d.Form(), "", ""
	if wholeLesson || form.Extension() == ".html" { // the preview shows the labels of the other formats
		options.OnOmittedLabels = func(omitted figure.OmittedLabels) { labelNote = omitted.String() }
	}
	d.deps.Writer.Write(files, func(t *task.Task) error {
		options.OnProgress = t.ReportFraction
		fig := buildFigure(t.Context())
		glyphNote = figure.DescribeMissingGlyphs(filepath.Base(path), fig.ListPanels()...)
		if wholeLesson {
			return figure.SaveLesson(t.Context(), path, buildSteps(), options)
		}
		return figure.Save(t.Context(), path, fig, options)
	}, func() {
		if d.deps.Dialogs.Top() == d && d.Form() == form {
			d.deps.Dialogs.Close()
		}
		for _, note := range []string{labelNote, glyphNote} {
			if note != "" {
				d.deps.Notifier.ShowInfo("%s. %s", d.deps.Notifier.Message().Text, note)
			}
		}
	})
}

// newFigureBuilder captures the content of the panes, and returns a function that builds the figure in the background.
func (d *FigureDialog) newFigureBuilder() func(context.Context) figure.Figure {
	if d.IsPlot() {
		plot := figure.OfChart(d.plot.Get(), d.deps.Settings.View().Style, d.Settings())
		return func(context.Context) figure.Figure { return plot }
	}
	sources := []figure.PanelSource{d.newPanelSource(d.deps.Viewport.Main(), d.deps.Store.Current())}
	if d.HasSidePane() && d.Form().SideBySide {
		sources = append(sources, d.newPanelSource(d.deps.Viewport.Side(), d.deps.Viewport.SideSpec()))
	} else {
		sources[0].Options.View.Figure.Panels = model.PanelSettings{}
	}
	steps, index, form := d.deps.Lesson.Steps(), d.deps.Lesson.Index(), d.Form()
	return func(ctx context.Context) figure.Figure {
		fig := figure.OfPanels(ctx, sources)
		if len(steps) > 0 {
			return form.applyBare(figure.OfPage(steps, index, fig.Scene, fig.Camera))
		}
		return fig
	}
}

// newPanelSource captures the content of p, which shows the drawing of spec.
func (d *FigureDialog) newPanelSource(p *viewport.Pane, spec document.DrawingSpec) figure.PanelSource {
	displayed, form := p.Displayed(), d.Form()
	options, selected := d.deps.Viewport.FigureOptions(p, form.Highlight)
	options.View.Camera = d.deps.Camera.TargetPose()
	if form.IgnoreSlab {
		options.View.Slab = model.Slab{}
	}
	annotations, _ := displayed.Drawing.Annotations.Modify(selected, func(a *model.Annotation) { a.Highlight = true })
	return figure.PanelSource{
		Drawing: displayed.WithAnnotations(annotations).Drawing, Options: options,
		Name: cmp.Or(spec.Construction, displayed.Drawing.Algorithm, strings.ToLower(spec.Title())),
	}
}

// HasSidePane reports whether a second pane is visible.
func (d *FigureDialog) HasSidePane() bool { return len(d.deps.Viewport.Panes()) > 1 }

package cli

import (
	"cmp"
	"context"
	"os"
	"slices"

	"github.com/spf13/pflag"

	"grid3d/algos"
	"grid3d/algos/verify"
	"grid3d/formats"
	"grid3d/model"
	"grid3d/scene"
	"grid3d/scene/figure"
	"grid3d/ui/internal/report"
)

// outputJob holds the state for writing one drawing to the output files.
type outputJob struct {
	flags     *outputFlags
	drawing   *model.Drawing
	faults    []verify.Fault
	options   figure.Options
	view      model.View
	saveView  bool           // a flag or the input file specifies the view, so it is saved with the drawing
	figure    *figure.Figure // nil until buildFigure has run
	showsStep bool           // figure is a lesson step, which has no panels

	captionName string               // names drawing in its default caption
	otherPanels []figure.PanelSource // the panels after that of drawing

	savedAnnotations model.Annotations // the drawing's annotations before the flags are applied
	linkOptions      algos.LinkOptions
	linkResult       *report.LinkResult // nil until highlightLinks has searched
}

// newOutputJob returns a job for a copy of d. Invalid flags are reported by the job's validate method.
func (f *outputFlags) newOutputJob(ctx context.Context, d *model.Drawing, faults []verify.Fault) *outputJob {
	d = f.attachCommunities(ctx, d)
	job := &outputJob{flags: f, drawing: new(*d), faults: faults, options: f.options}
	job.savedAnnotations, job.linkOptions.Seed = d.Annotations, 1
	job.captionName = chooseCaptionName(d, f.guard.input.path)
	job.view, job.saveView = f.resolveView(d)
	if annotations, err := f.applyAnnotationFlags(nameResolver{Drawing: d}); err == nil {
		job.drawing.Annotations = annotations
	}
	return job
}

// resolveView returns the saved view of d with the flags applied. hasOverrides is false if d has no saved view and no
// view flag is set.
func (f *outputFlags) resolveView(d *model.Drawing) (view model.View, hasOverrides bool) {
	view = model.DefaultView()
	if d.View != nil {
		view = *d.View
	}
	if f.view != "" {
		savedCamera := view.Camera
		view.Camera = f.camera
		view.Camera.Orthographic = f.camera.Orthographic || savedCamera.Orthographic
	}
	if f.style != "" {
		view.Style = model.Style(f.style)
	}
	hasSettingFlags, _ := f.applySettingFlags(f.flagSet, &view.Figure) // validate has checked the flags
	hasSettingFlags = f.applyPanelFlags(&view.Figure.Panels) || hasSettingFlags
	hasOverrides = f.applyAppearanceFlags(f.flagSet, &view) || hasSettingFlags || d.View != nil || f.view+f.style != ""
	f.flagSet.Visit(func(flag *pflag.Flag) {
		if boolFlag, ok := viewBoolFlags[flag.Name]; ok {
			*boolFlag.field(&view), hasOverrides = flag.Value.String() == "true", true
		}
	})
	if f.flagSet.Changed("box") {
		view.Show.SetBox(view.Show.Box)
	}
	if f.flagSet.Changed("dimensions") {
		view.Show.SetDimensions(view.Show.Dimensions)
	}
	if view.Figure.AsOnScreen && view.Figure.Aspect == 0 && f.options.Height > 0 {
		view.Figure.Aspect = float64(f.options.Width) / float64(f.options.Height)
	}
	return view, hasOverrides
}

func (f *outputFlags) keepsCamera(d *model.Drawing) bool {
	return f.view == "" && d.View != nil && d.View.Camera.Zoom != 0
}

// validate rejects flags that conflict with the drawing or its saved view. It is called before any file is written.
func (j *outputJob) validate() error {
	panelCount := 1 + len(j.otherPanels) + len(j.view.Figure.Panels.BesidePaths())
	return cmp.Or(checkPanelCount(panelCount), j.flags.validateCaptionCount(panelCount),
		j.flags.validateNames(nameResolver{Drawing: j.drawing}), j.flags.validateView(j.view),
		j.flags.validateLegendTitles(j.view))
}

// validateView rejects an output whose format cannot represent view.
func (f *outputFlags) validateView(view model.View) error {
	if err := f.validateSettings(view.Figure); err != nil || !view.Stereo {
		return err
	}
	return f.validateStereo()
}

// applyLegendFlag removes the legend of s if --legend=false is given. This includes an attribute's legend, which a
// saved view cannot disable.
func (j *outputJob) applyLegendFlag(s *scene.Scene) {
	if j.flags.flagSet.Changed("legend") && !j.view.Show.Legend {
		s.Legend = nil
	}
}

// buildFigure sets j.figure if it is nil, using the best viewpoint unless a camera is specified.
func (j *outputJob) buildFigure(ctx context.Context) {
	if j.figure != nil {
		return
	}
	sources := j.listPanelSources()
	j.figure = new(figure.OfPanels(ctx, sources))
	panels := j.figure.ListPanels()
	j.applyFramingFlags(panels, sources)
	for _, panel := range panels {
		j.applyLegendFlag(panel.Scene)
	}
	j.figure.Camera = panels[0].Camera
	if j.view.Camera.Zoom == 0 || j.view.Figure.AsOnScreen {
		j.view.Camera = j.figure.Camera
	}
}

func (j *outputJob) writeFiles(ctx context.Context, paths []string) (err error) {
	if err := j.validate(); err != nil {
		return err
	}
	if err := j.highlightLinks(ctx); err != nil {
		return err
	}
	if !j.showsStep && slices.ContainsFunc(paths, isFigurePath) {
		if err := j.addBesidePanels(ctx); err != nil {
			return err
		}
		j.buildFigure(ctx)
		warnSmallPanels(j.figure.ListPanels())
	}
	m := startProgressMeter("Writing")
	defer m.close()
	j.options.OnProgress = m.updateFraction
	output := *j.drawing
	if j.saveView {
		j.buildFigure(ctx)
		output.View = new(j.view)
	}
	for _, path := range paths {
		for i, besidePath := range j.view.Figure.Panels.BesidePaths() { // only if j.saveView is set
			output.View.Figure.Panels.Beside[i] = report.RelativisePath(path, besidePath)
		}
		switch {
		case path == "-":
			err = formats.WriteDrawing(os.Stdout, &output)
		case path == j.flags.guard.rewritePath:
			if len(j.flags.savedBesidePaths) > 0 {
				output.View.Figure.Panels.SetBesidePaths(j.flags.savedBesidePaths...)
			}
			err = formats.RewriteDrawing(ctx, path, &output, *j.flags.guard.readOptions)
		case isDrawingPath(path):
			err = formats.SaveDrawingContext(ctx, path, &output)
		default:
			j.options.OnOmittedLabels = newOmittedLabelsLogger(path)
			err = figure.Save(ctx, path, *j.figure, j.options)
			if err == nil {
				warnMissingGlyphs(path, j.figure.ListPanels()...)
			}
		}
		if err != nil {
			return err
		}
	}
	return nil
}

// newOmittedLabelsLogger returns a function that logs a note on the labels that the figure at path omits.
func newOmittedLabelsLogger(path string) func(figure.OmittedLabels) {
	return func(omitted figure.OmittedLabels) { logf("note: %s: %s", path, omitted) }
}

// warnMissingGlyphs logs a note if the figure of panels at path has empty boxes in its text.
func warnMissingGlyphs(path string, panels ...figure.Panel) {
	if note := figure.DescribeMissingGlyphs(path, panels...); note != "" {
		logf("note: %s", note)
	}
}

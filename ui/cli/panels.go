package cli

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"path/filepath"
	"slices"
	"strings"

	"github.com/spf13/pflag"

	"grid3d/algos/verify"
	"grid3d/internal/english"
	"grid3d/model"
	"grid3d/scene"
	"grid3d/scene/figure"
	"grid3d/ui/internal/report"
)

const (
	sharedScale, fitScale = "shared", "fit"
	// defaultCaptionValue is the value of --caption that selects the default caption.
	defaultCaptionValue = "auto"
)

var scaleNames = []string{sharedScale, fitScale}

// panelFlags holds the flags for model.PanelSettings.
type panelFlags struct {
	besideArgs, captions []string
	scale                string
	columnCount          int
}

func (f *panelFlags) registerPanelFlags(flags *pflag.FlagSet) {
	flags.StringArrayVar(&f.besideArgs, "beside", nil,
		"add the drawing in this `FILE` as a panel; repeat it for more; or none")
	flags.StringArrayVar(&f.captions, "caption", nil,
		"the `TEXT` below a panel, once for each in order; or auto, or none")
	flags.StringVar(&f.scale, "scale", "",
		"give the panels one grid unit, or fit each alone: `shared|fit` (default shared)")
	flags.IntVar(&f.columnCount, "panel-columns", 0, "put `N` panels in a row (default: up to 3, or a square)")
}

// parseBesideArgs returns the paths among the values of --beside, in which noneValue discards those before it.
func parseBesideArgs(args []string) (paths []string) {
	for _, arg := range args {
		if arg == noneValue {
			paths = nil
		} else if arg != "" {
			paths = append(paths, arg)
		}
	}
	return paths
}

// validatePanelFlags performs the checks that do not depend on the input.
func (f *panelFlags) validatePanelFlags(flags *pflag.FlagSet) error {
	switch {
	case f.scale != "" && !slices.Contains(scaleNames, f.scale):
		return fmt.Errorf("--scale %s: choose from %s", f.scale, strings.Join(scaleNames, ", "))
	case flags.Changed("panel-columns") && (f.columnCount < 1 || f.columnCount > model.MaxPanels):
		return fmt.Errorf("--panel-columns %d: out of range; expected 1 to %d", f.columnCount, model.MaxPanels)
	}
	return checkPanelCount(1 + len(parseBesideArgs(f.besideArgs)))
}

func checkPanelCount(count int) error {
	if count > model.MaxPanels {
		return fmt.Errorf("the figure has %d panels, which exceeds the limit of %d", count, model.MaxPanels)
	}
	return nil
}

// applyPanelFlags applies the flags to settings, and reports whether any was set.
func (f *panelFlags) applyPanelFlags(settings *model.PanelSettings) (hasOverrides bool) {
	if f.besideArgs != nil {
		settings.SetBesidePaths(parseBesideArgs(f.besideArgs)...)
		clear(settings.Captions[1:]) // they describe the replaced drawings
	}
	captions := f.captions
	if len(captions) == 1 && cmp.Or(captions[0], noneValue) == noneValue {
		captions = slices.Repeat(captions, model.MaxPanels)
	}
	for i, caption := range captions[:min(len(captions), model.MaxPanels)] {
		if settings.Captions[i] = cmp.Or(caption, model.NoCaption); caption == defaultCaptionValue {
			settings.Captions[i] = ""
		}
	}
	if f.scale != "" {
		settings.Fit = f.scale == fitScale
	}
	settings.Columns = cmp.Or(f.columnCount, settings.Columns)
	return f.besideArgs != nil || f.captions != nil || f.scale != "" || f.columnCount != 0
}

// validateCaptionCount rejects more captions than panelCount.
func (f *panelFlags) validateCaptionCount(panelCount int) error {
	if len(f.captions) > panelCount {
		return fmt.Errorf("--caption is given %d times, which exceeds the panel count of %d", len(f.captions),
			panelCount)
	}
	return nil
}

// addPanel appends d to the panels after the first. It gets the same flags as the first drawing, except
// --track-layout and --around. name is for its default caption.
func (j *outputJob) addPanel(ctx context.Context, d *model.Drawing, faults []verify.Fault, name string) {
	d = j.flags.attachCommunities(ctx, d)
	// The drawing may be of another graph, so an annotation flag with an unknown name is ignored.
	for i, flag := range annotationFlagSpecs {
		for _, text := range j.flags.annotationArgs[i] {
			if updated, err := flag.apply(slices.Clone(d.Annotations), text, nameResolver{Drawing: d}); err == nil {
				d.Annotations = updated
			}
		}
	}
	view, _ := j.flags.resolveView(d)
	view.Figure.TrackLayout = d.View != nil && d.View.Figure.TrackLayout
	j.otherPanels = append(j.otherPanels,
		figure.PanelSource{Drawing: d, Options: scene.Options{View: view, Faults: faults}, Name: name})
	j.figure = nil
}

// addBesidePanels reads the drawings of --beside, or of the saved view, and adds them as panels.
func (j *outputJob) addBesidePanels(ctx context.Context) error {
	for _, path := range j.view.Figure.Panels.BesidePaths() {
		d, verification, err := openAndVerify(ctx, &readFlags{}, path, 0)
		if err != nil {
			return fmt.Errorf("--beside: %w", err)
		}
		j.addPanel(ctx, d, verification.Faults, chooseCaptionName(d, path))
	}
	// A frame that was saved with a single drawing refers to that drawing's own scale.
	hasSavedFrame := func(source figure.PanelSource) bool {
		return j.flags.keepsCamera(source.Drawing) && source.Drawing.View.Figure.AsOnScreen &&
			source.Options.View.Figure.AsOnScreen && !source.Options.View.Figure.TrackLayout
	}
	if j.flags.scale == "" && len(parseBesideArgs(j.flags.besideArgs)) > 0 &&
		slices.ContainsFunc(j.listPanelSources(), hasSavedFrame) {
		j.view.Figure.Panels.Fit = true
	}
	return nil
}

// chooseCaptionName returns the name of the construction that made d, or else the base name of its file at path.
func chooseCaptionName(d *model.Drawing, path string) string {
	if d.Algorithm != "" || path == "-" || path == "" {
		return d.Algorithm
	}
	return strings.TrimSuffix(filepath.Base(path), filepath.Ext(path))
}

func (j *outputJob) listPanelSources() []figure.PanelSource {
	options := scene.Options{View: j.view, Faults: j.faults, VisibleVertices: j.flags.listVisibleVertices(j.drawing)}
	return append([]figure.PanelSource{{Drawing: j.drawing, Options: options, Name: j.captionName}}, j.otherPanels...)
}

// applyFramingFlags sets the camera of each panel, whose drawings are those of sources. Frames that share a scale get
// the minimum of their zooms, unless they have a saved one.
func (j *outputJob) applyFramingFlags(panels []figure.Panel, sources []figure.PanelSource) {
	minZoom := math.Inf(1)
	var zoomed []*model.Camera
	for i, panel := range panels {
		d := sources[i].Drawing
		camera, keepsCamera := &panels[i].Camera, j.flags.keepsCamera(d)
		*camera = j.flags.frameCamera(figure.Figure{Scene: panel.Scene, Camera: panel.Camera}, d, keepsCamera)
		if panel.Scene.Figure.AsOnScreen && !j.view.Figure.Panels.Fit &&
			(!keepsCamera || j.flags.flagSet.Changed("zoom")) {
			minZoom, zoomed = min(minZoom, camera.Zoom), append(zoomed, camera)
		}
	}
	for _, camera := range zoomed {
		camera.Zoom = minZoom
	}
}

// warnSmallPanels logs a note if the shared scale makes any of panels illegible.
func warnSmallPanels(panels []figure.Panel) {
	var letters []string
	for i, panel := range panels {
		if panel.Scene.Frame.IsTooSmall() {
			letters = append(letters, fmt.Sprintf("(%c)", 'a'+i))
		}
	}
	if len(letters) > 0 {
		logf("note: the shared scale reduces %s to a speck; --scale fit scales each panel separately",
			english.JoinWords(letters, "and"))
	}
}

// resolveBesidePaths rewrites the paths in the saved view of d, which are relative to the file input, to be relative to
// the working directory. It returns an error if an output would overwrite one of those files.
func (f *outputFlags) resolveBesidePaths(d *model.Drawing, input string) error {
	if d.View == nil || f.besideArgs != nil {
		return nil
	}
	f.savedBesidePaths = d.View.Figure.Panels.BesidePaths()
	for i, path := range f.savedBesidePaths {
		path = report.ResolveSavedPath(input, path)
		d.View.Figure.Panels.Beside[i] = path
		if err := f.guard.checkSidecar("beside", path); err != nil {
			return err
		}
	}
	return nil
}

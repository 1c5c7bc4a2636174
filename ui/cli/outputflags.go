package cli

import (
	"cmp"
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"grid3d/formats"
	"grid3d/model"
	"grid3d/scene"
	"grid3d/scene/figure"
)

// viewBoolFlag defines a flag that sets one boolean field of model.View.
type viewBoolFlag struct {
	help  string
	field func(*model.View) *bool
}

var viewBoolFlags = map[string]viewBoolFlag{
	"labels":       {"show the vertices' names", func(v *model.View) *bool { return &v.Show.Labels }},
	"legend":       {"show a legend", func(v *model.View) *bool { return &v.Show.Legend }},
	"dimensions":   {"show the lengths of the box's sides", func(v *model.View) *bool { return &v.Show.Dimensions }},
	"rods":         {"show the tracks as rods", func(v *model.View) *bool { return &v.Show.Rods }},
	"bends":        {"mark the bends", func(v *model.View) *bool { return &v.Show.Bends }},
	"faces":        {"show the translucent faces", func(v *model.View) *bool { return &v.Show.Faces }},
	"guides":       {"show the construction's guides", func(v *model.View) *bool { return &v.Show.Guides }},
	"grid":         {"show the grid", func(v *model.View) *bool { return &v.Show.Grid }},
	"box":          {"show the bounding box", func(v *model.View) *bool { return &v.Show.Box }},
	"true-scale":   {"do not stretch the axes", func(v *model.View) *bool { return &v.TrueScale }},
	"stereo":       {"draw for red-cyan glasses, in a PNG or GIF", func(v *model.View) *bool { return &v.Stereo }},
	"orthographic": {"use no perspective", func(v *model.View) *bool { return &v.Camera.Orthographic }},
	"maths": {
		`read labels such as v_1 and \alpha as mathematics`,
		func(v *model.View) *bool { return &v.Figure.Maths },
	},
	"as-on-screen": {
		"keep the saved camera's zoom, and cut the figure to its frame",
		func(v *model.View) *bool { return &v.Figure.AsOnScreen },
	},
	"match-colours": {
		"give a vertex in every panel the colour that it has in the first",
		func(v *model.View) *bool { return &v.Figure.Panels.MatchColours },
	},
	"arc-diagram": {
		"show the arc diagram of a stack or queue layout alone",
		func(v *model.View) *bool { return &v.Figure.TrackLayout },
	},
	"track-layout": {"show the 2D track layout alone", func(v *model.View) *bool { return &v.Figure.TrackLayout }},
}

// outputFlags holds the output paths and the figure options. An unset flag leaves the saved view unchanged.
type outputFlags struct {
	appearanceFlags
	figureSettingFlags
	panelFlags
	annotationFlags
	paths             []string
	size, view, style string
	options           figure.Options
	camera            model.Camera // parsed from view; Zoom 0 selects the best view
	flagSet           *pflag.FlagSet
	guard             *fileGuard
	savedBesidePaths  []string // those of the input file, before resolveBesidePaths
}

var styleNames = []string{
	string(model.StyleColour), string(model.StyleGreyscale), string(model.StyleDark), string(model.StyleInk),
}

func formatOutputExtensions() string {
	return ".json, .graphml, .gml, .tracks, " + strings.Join(figure.Extensions(), ", ")
}

func (f *outputFlags) register(command *cobra.Command, guard *fileGuard) {
	f.flagSet, f.guard = command.Flags(), guard
	f.flagSet.StringArrayVarP(&f.paths, "output", "o", nil,
		"write this `FILE`, in the format of its extension: "+formatOutputExtensions())
	addFlagGroup(command, figureHeading, func(flags *pflag.FlagSet) {
		flags.StringVar(&f.size, "size", "",
			"the size in pixels, `WxH` (default: cropped, within 1600x1200; PDF and TikZ are one column wide)")
		flags.StringVar(&f.view, "view", "",
			"the `DIRECTION` to look from: best, front, side, top, or AZ,EL[,ROLL] in degrees "+
				"(default: the saved camera, or else best)")
		flags.StringVar(&f.style, "style", "",
			"the `STYLE`: colour, greyscale for print, dark for slides, or ink for line art")
		f.registerAppearanceFlags(flags)
		f.registerSettingFlags(flags)
		f.registerPanelFlags(flags)
		f.registerAnnotationFlags(flags)
		flags.BoolVar(&f.options.Transparent, "transparent", false, "leave the background empty")
		flags.Float64Var(&f.options.DPI, "dpi", 0,
			"`N` pixels to the inch: it tags a PNG, and sizes a PDF or TikZ picture")
		for name, boolFlag := range viewBoolFlags {
			flags.Bool(name, *boolFlag.field(new(model.DefaultView())), boolFlag.help)
		}
	})
	registerCompletions(command, "view", []string{"best", "front", "side", "top"})
	registerCompletions(command, "style", styleNames)
	registerCompletions(command, "font", fontFaces)
	registerCompletions(command, "scale", scaleNames)
	registerAppearanceCompletions(command)
}

func isDrawingPath(path string) bool { return path == "-" || formats.CheckDrawingPath(path) == nil }

func isFigurePath(path string) bool { return !isDrawingPath(path) }

// validate parses the flags and returns an error for an invalid one. It is called before the input is read.
func (f *outputFlags) validate() (err error) {
	f.options.Width, f.options.Height, err = figure.ParseSize(f.size)
	if err != nil {
		return err
	}
	f.camera, err = scene.ParseView(f.view)
	if err != nil {
		return fmt.Errorf("--view %s: %w", f.view, err)
	}
	if f.style != "" && !slices.Contains(styleNames, f.style) {
		return fmt.Errorf("--style %s: choose from %s", f.style, strings.Join(styleNames, ", "))
	}
	if err := cmp.Or(f.validateAppearanceFlags(f.flagSet), f.validatePanelFlags(f.flagSet)); err != nil {
		return err
	}
	if _, err := f.applySettingFlags(f.flagSet, &model.FigureSettings{}); err != nil {
		return err
	}
	if f.around != "" && !slices.ContainsFunc(f.paths, isFigurePath) {
		return fmt.Errorf("--around %s: requires a figure output, such as -o near.svg", f.around)
	}
	if stereo, _ := f.flagSet.GetBool("stereo"); stereo {
		if err := f.validateStereo(); err != nil {
			return err
		}
	}
	for _, path := range f.paths {
		if isDrawingPath(path) {
			continue
		}
		if !slices.Contains(figure.Extensions(), strings.ToLower(filepath.Ext(path))) {
			return fmt.Errorf("%s: unsupported file extension; expected one of %s", path, formatOutputExtensions())
		}
		if err := figure.Check(path, f.options); err != nil {
			return err
		}
	}
	view, _ := f.resolveView(&model.Drawing{})
	return f.validateSettings(view.Figure)
}

// validateSettings checks settings against the limits of each output path, including drawing files, which only store
// them.
func (f *outputFlags) validateSettings(settings model.FigureSettings) error {
	for _, path := range f.paths {
		if err := figure.CheckSettings(path, settings); err != nil {
			return err
		}
	}
	return nil
}

// validateNames rejects a flag that names an element or attribute which the resolver's drawing does not have.
func (f *outputFlags) validateNames(resolver nameResolver) error {
	_, err := f.applyAnnotationFlags(resolver)
	return cmp.Or(f.validateAppearanceNames(resolver.Drawing), f.validateLookAt(resolver.Drawing), err)
}

// newPlaceholderIfNeeded returns an empty drawing unless a figure flag, which may name an element of g, is set. A
// placeholder takes more memory than g, which a construction may be about to refuse.
func (f *outputFlags) newPlaceholderIfNeeded(g *model.Graph) *model.Drawing {
	hasFigureFlag := false
	f.flagSet.Visit(func(flag *pflag.Flag) {
		hasFigureFlag = hasFigureFlag || slices.Contains(flag.Annotations[headingAnnotation], figureHeading)
	})
	if !hasFigureFlag {
		return &model.Drawing{}
	}
	return newPlaceholderDrawing(g)
}

func (f *outputFlags) validateStereo() error {
	for _, path := range f.paths {
		if err := figure.CheckStereo(path, f.options); err != nil && isFigurePath(path) {
			return fmt.Errorf("%w (--stereo=false)", err)
		}
	}
	return nil
}

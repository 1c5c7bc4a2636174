package cli

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"grid3d/formats"
	"grid3d/model"
	"grid3d/scene"
	"grid3d/scene/figure"
)

const (
	minMultiplier, maxMultiplier = 0.1, 10
	// noneValue is the flag value that clears a setting of the saved view.
	noneValue = "none"
	// attributePrefix qualifies an attribute whose name is also a keyword of the flag, such as "level".
	attributePrefix = "attribute:"
)

var colouringNames = []string{string(model.ByTrack), string(model.ByLevel)}

// channelFlagSpec defines the flags that set the attribute and the legend title of one channel.
type channelFlagSpec struct {
	name, titleName, help string
	keywords              []string // the values that select no attribute
}

var channelFlagSpecs = [model.ChannelCount]channelFlagSpec{
	model.VertexColour: {
		"colour-by", "colour-title", "colour the vertices by `track|level|degree|community|ATTRIBUTE`", colouringNames,
	},
	model.VertexSize: {
		"size-by", "size-title", "give the vertices areas by `degree|ATTRIBUTE|none`", []string{noneValue},
	},
	model.EdgeColour: {
		"edge-colour-by", "edge-colour-title", "colour the edges by `ATTRIBUTE|none`", []string{noneValue},
	},
	model.EdgeWidth: {
		"edge-width-by", "edge-width-title", "give the edges widths by `ATTRIBUTE|none`", []string{noneValue},
	},
}

// appearanceFlags holds the flags that set the colour and size of vertices and edges, and filter them.
type appearanceFlags struct {
	ballSize, tubeSize float64
	attributes, titles [model.ChannelCount]string
	slab               string
	around             string
	hops               int
	labelCount         string
}

func (f *appearanceFlags) registerAppearanceFlags(flags *pflag.FlagSet) {
	for channel, spec := range channelFlagSpecs {
		flags.StringVar(&f.attributes[channel], spec.name, "", spec.help)
		flags.StringVar(&f.titles[channel], spec.titleName, "",
			"head the legend of --"+spec.name+" with `TEXT` (default: the attribute's name)")
	}
	flags.Float64Var(&f.ballSize, "ball-size", 1, "multiply the radius of the vertices by `N`, from 0.1 to 10")
	flags.Float64Var(&f.tubeSize, "tube-size", 1, "multiply the radius of the edges by `N`, from 0.1 to 10")
	flags.StringVar(&f.labelCount, "label-count", "",
		"label only the `N` most important vertices, or all; implies --labels")
	flags.StringVar(&f.slab, "slab", "",
		"show only the slab `AXIS:FROM:TO`, in fractions of the drawing, such as z:0.4:0.6; or none")
	flags.StringVar(&f.around, "around", "", "show only what is near this `VERTEX`, given by its id or label")
	flags.IntVar(&f.hops, "hops", 1, "how far --around reaches: `K` edges")
}

func registerAppearanceCompletions(command *cobra.Command) {
	registerCompletions(command, "slab", []string{"x:0:0.5", "y:0:0.5", "z:0:0.5", noneValue})
	for channel := range model.ChannelCount {
		registerInputCompletions(command, channelFlagSpecs[channel].name, func(d *model.Drawing) []string {
			return listAttributeChoices(d, channel)
		})
	}
	for _, flag := range []string{"around", "look-at", "highlight", "hide"} {
		registerInputCompletions(command, flag, func(d *model.Drawing) (names []string) {
			for _, v := range d.Vertices {
				names = append(names, v.Name())
			}
			return names
		})
	}
}

// registerInputCompletions completes flag with listValues of the input graph, or of an empty drawing if the input is
// missing or unreadable.
func registerInputCompletions(command *cobra.Command, flag string, listValues func(*model.Drawing) []string) {
	completionFunc := func(command *cobra.Command, args []string, _ string) ([]string, cobra.ShellCompDirective) {
		d := &model.Drawing{}
		if len(args) > 0 && args[0] != "-" {
			var options formats.Options
			if paths := getFlagValues(command.Flags(), "vertices"); len(paths) > 0 && paths[0] != "-" {
				options.VerticesPath = paths[0]
			}
			if doc, err := formats.OpenContext(command.Context(), args[0], options); err == nil {
				d = newPlaceholderDrawing(doc.Graph)
			}
		}
		return listValues(d), cobra.ShellCompDirectiveNoFileComp
	}
	cobra.CheckErr(command.RegisterFlagCompletionFunc(flag, completionFunc))
}

// newPlaceholderDrawing returns a drawing of g with all vertices at the origin, for resolving names before a
// construction has run.
func newPlaceholderDrawing(g *model.Graph) *model.Drawing {
	return model.NewDrawing(g, make([]model.Point, g.Order()))
}

// validateAppearanceFlags performs the checks that do not depend on the input.
func (f *appearanceFlags) validateAppearanceFlags(flags *pflag.FlagSet) error {
	_, slabErr := parseSlab(f.slab)
	_, labelCountErr := parseLabelCount(f.labelCount)
	err := cmp.Or(validateMultiplier("ball-size", f.ballSize), validateMultiplier("tube-size", f.tubeSize), slabErr,
		labelCountErr)
	switch {
	case f.hops < 0:
		return fmt.Errorf("--hops %d: the number of edges must not be negative", f.hops)
	case flags.Changed("hops") && f.around == "":
		return errors.New("--hops requires --around VERTEX")
	}
	return err
}

func validateMultiplier(flag string, size float64) error {
	if size >= minMultiplier && size <= maxMultiplier {
		return nil
	}
	return fmt.Errorf("--%s %g: out of range; expected %g to %d", flag, size, minMultiplier, maxMultiplier)
}

// parseLabelCount returns the model.View.MaxLabelCount that text denotes.
func parseLabelCount(text string) (int, error) {
	if text == "" || text == "all" {
		return 0, nil
	}
	count, err := strconv.ParseInt(text, 10, 32)
	if err != nil || count < 1 {
		return 0, fmt.Errorf("--label-count %s: expected a whole number from 1, or all", text)
	}
	return int(count), nil
}

func parseSlab(text string) (model.Slab, error) {
	if text == "" || text == noneValue {
		return model.Slab{}, nil
	}
	if parts := strings.Split(text, ":"); len(parts) == 3 {
		axis := slices.Index([]string{"x", "y", "z"}, strings.ToLower(parts[0]))
		from, fromErr := strconv.ParseFloat(parts[1], 64)
		to, toErr := strconv.ParseFloat(parts[2], 64)
		if axis >= 0 && fromErr == nil && toErr == nil && 0 <= from && from < to && to <= 1 {
			return model.Slab{Axis: axis, From: from, To: to}, nil
		}
	}
	return model.Slab{}, fmt.Errorf("--slab %s: expected AXIS:FROM:TO, with AXIS x, y or z and 0 <= FROM < TO <= 1, "+
		"such as z:0.4:0.6", text)
}

// listAttributeChoices returns the keywords of channel followed by its attribute names in d, with attributePrefix on
// the ambiguous ones.
func listAttributeChoices(d *model.Drawing, channel model.Channel) []string {
	keywords := channelFlagSpecs[channel].keywords
	choices := slices.Clone(keywords)
	for _, name := range d.ListAttributeNames(channel.ElementKind()) {
		if slices.Contains(keywords, name) || strings.HasPrefix(name, attributePrefix) {
			name = attributePrefix + name
		}
		choices = append(choices, name)
	}
	return choices
}

// validateAppearanceNames rejects an attribute or vertex name that d does not have, and a text attribute as a size.
func (f *appearanceFlags) validateAppearanceNames(d *model.Drawing) error {
	for channel := range model.ChannelCount {
		if err := validateAttributeChoice(d, channel, f.attributes[channel]); err != nil {
			return fmt.Errorf("--%s %s: %w", channelFlagSpecs[channel].name, f.attributes[channel], err)
		}
	}
	_, err := f.findCentreVertex(d)
	return err
}

func validateAttributeChoice(d *model.Drawing, channel model.Channel, choice string) error {
	if choice == "" || slices.Contains(channelFlagSpecs[channel].keywords, choice) {
		return nil
	}
	if choices := listAttributeChoices(d, channel); !slices.Contains(choices, choice) {
		return fmt.Errorf("there is no such attribute; choose from %s", strings.Join(choices, ", "))
	}
	return d.ValidateChannel(channel, strings.TrimPrefix(choice, attributePrefix))
}

// validateLegendTitles rejects a title for a channel that shows no attribute in view.
func (f *appearanceFlags) validateLegendTitles(view model.View) error {
	for channel := range model.ChannelCount {
		if spec := channelFlagSpecs[channel]; f.titles[channel] != "" && view.AttributeName(channel) == "" {
			return fmt.Errorf("--%s requires --%s ATTRIBUTE", spec.titleName, spec.name)
		}
	}
	return nil
}

// applyAppearanceFlags applies the flags to view, and reports whether any was set.
func (f *appearanceFlags) applyAppearanceFlags(flags *pflag.FlagSet, view *model.View) (hasOverrides bool) {
	if f.labelCount != "" {
		view.MaxLabelCount, _ = parseLabelCount(f.labelCount) // validateAppearanceFlags has checked it
		view.Show.Labels, hasOverrides = true, true
	}
	for channel := range model.ChannelCount {
		spec, choice := channelFlagSpecs[channel], f.attributes[channel]
		if slices.Contains(spec.keywords, choice) {
			view.SetAttributeName(channel, "")
		} else if choice != "" {
			view.SetAttributeName(channel, strings.TrimPrefix(choice, attributePrefix))
		}
		if flags.Changed(spec.titleName) {
			view.LegendTitles[channel] = f.titles[channel]
		}
		hasOverrides = hasOverrides || choice != "" || flags.Changed(spec.titleName)
	}
	if choice := f.attributes[model.VertexColour]; slices.Contains(colouringNames, choice) {
		view.ColourBy = model.Colouring(choice)
	}
	if flags.Changed("ball-size") {
		view.BallSize = f.ballSize
	}
	if flags.Changed("tube-size") {
		view.TubeSize = f.tubeSize
	}
	if f.slab != "" {
		view.Slab, _ = parseSlab(f.slab) // validateAppearanceFlags has checked it
	}
	return hasOverrides || f.slab != "" || flags.Changed("ball-size") || flags.Changed("tube-size")
}

// findCentreVertex returns the index of the vertex that --around names by id or label, or model.None if the flag is
// unset.
func (f *appearanceFlags) findCentreVertex(d *model.Drawing) (int, error) {
	if f.around == "" {
		return model.None, nil
	}
	v, err := findVertex(d, f.around)
	if err != nil {
		return model.None, fmt.Errorf("--around %s: %w", f.around, err)
	}
	return v, nil
}

// listVisibleVertices returns the vertices within --hops edges of --around, or nil (all vertices) if --around is unset.
func (f *appearanceFlags) listVisibleVertices(d *model.Drawing) []int {
	centre, _ := f.findCentreVertex(d) // validateAppearanceNames has checked it
	if centre == model.None {
		return nil
	}
	return scene.Neighbourhood(d, centre, f.hops)
}

const minZoom, maxZoom = 0.25, 1e9

var fontFaces = []string{"sans", "serif"}

// figureSettingFlags holds the flags for model.FigureSettings: printed size, font and framing.
type figureSettingFlags struct {
	width, fontSize, font string
	zoom                  float64
	lookAt                string
}

func (f *figureSettingFlags) registerSettingFlags(flags *pflag.FlagSet) {
	flags.StringVar(&f.width, "width", "", "the exact printed `LENGTH`, in cm, mm, in or pt, such as 8.5cm; or none")
	flags.StringVar(&f.fontSize, "font-size", "", "the exact printed `LENGTH` of the text, such as 9pt; or none")
	flags.StringVar(&f.font, "font", "", "the `FACE` of the text: sans or serif")
	flags.Float64Var(&f.zoom, "zoom", 1, "magnify the whole drawing `N` times, and cut it to a frame as on screen")
	flags.StringVar(&f.lookAt, "look-at", "", "put this `VERTEX` in the middle of such a frame")
}

// applySettingFlags applies the flags to settings, and reports whether any was set.
func (f *figureSettingFlags) applySettingFlags(
	flags *pflag.FlagSet, settings *model.FigureSettings,
) (hasOverrides bool, err error) {
	parseLength := func(flag, text string, points *float64) (err error) {
		if text == noneValue {
			*points = 0
		} else if text != "" {
			*points, err = figure.ParseLength(text)
		}
		if err != nil {
			return fmt.Errorf("--%s: %w", flag, err)
		}
		return nil
	}
	err = cmp.Or(parseLength("width", f.width, &settings.Width),
		parseLength("font-size", f.fontSize, &settings.FontSize))
	switch {
	case f.font != "" && !slices.Contains(fontFaces, f.font):
		err = fmt.Errorf("--font %s: choose from %s", f.font, strings.Join(fontFaces, ", "))
	case !(f.zoom >= minZoom && f.zoom <= maxZoom):
		err = fmt.Errorf("--zoom %g: out of range; expected %g to %g", f.zoom, minZoom, maxZoom)
	case f.font != "":
		settings.Serif = f.font == "serif"
	}
	settings.AsOnScreen = settings.AsOnScreen || f.hasFramingFlags(flags)
	return f.width+f.fontSize+f.font != "" || f.hasFramingFlags(flags), err
}

func (f *figureSettingFlags) hasFramingFlags(flags *pflag.FlagSet) bool {
	return flags.Changed("zoom") || f.lookAt != ""
}

func (f *figureSettingFlags) validateLookAt(d *model.Drawing) error {
	if _, err := findVertex(d, f.lookAt); f.lookAt != "" && err != nil {
		return fmt.Errorf("--look-at %s: %w", f.lookAt, err)
	}
	return nil
}

// frameCamera returns the camera of fig, with zoom and target set if the figure is clipped to a frame. If
// useSavedCamera is true, only --zoom and --look-at override them.
func (f *outputFlags) frameCamera(fig figure.Figure, d *model.Drawing, useSavedCamera bool) model.Camera {
	s, camera := fig.Scene, fig.Camera
	if !s.Figure.AsOnScreen {
		return camera
	}
	if !useSavedCamera || f.flagSet.Changed("zoom") {
		const frameHeight = 1000
		fitted := s.FitCamera(camera, frameHeight*cmp.Or(s.Figure.Aspect, 4.0/3), frameHeight)
		camera.Zoom = f.zoom * fitted.Zoom
		if !useSavedCamera {
			camera.Target = fitted.Target
		}
	}
	if v, err := findVertex(d, f.lookAt); f.lookAt != "" && err == nil {
		camera = scene.LookAt(camera, s.Frame.Place(d.Vertices[v].At))
	}
	return camera
}

package cli

import (
	"cmp"
	"errors"
	"fmt"
	"image/color"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/spf13/pflag"

	"grid3d/model"
)

const maxLabelOffset = 100 // in font sizes

// annotationFlagSpec defines a flag that sets one annotation property on the vertices, edges and tracks that it names.
type annotationFlagSpec struct {
	name, help string
	// set assigns value, the text after "=", to the property in a; "none" clears the property. If namesOnly is true,
	// the flag takes only a list of names, and value is empty.
	set       func(a *model.Annotation, value string) error
	namesOnly bool
}

var annotationFlagSpecs = []annotationFlagSpec{
	{
		name: "highlight", namesOnly: true,
		help: "pick out `NAMES` and fade the rest: vertices by id or label, edges as a--b or a--b--c, " +
			"a short cycle through vertices as cycle:a or cycle:a--b, tracks by name or as track:1, " +
			"conditions such as group=4 or degree>10; or none",
		set: func(a *model.Annotation, value string) error { a.Highlight = value != noneValue; return nil },
	},
	{
		name: "hide", help: "leave out `NAMES`, as for --highlight; or none", namesOnly: true,
		set: func(a *model.Annotation, value string) error { a.Hidden = value != noneValue; return nil },
	},
	{name: "colour", help: "give `NAMES=COLOUR`: #rrggbb, a name such as blue, or none", set: setColour},
	{
		name: "label", help: "give `NAMES=TEXT` as a label that is always shown; with no text, take it away",
		set: func(a *model.Annotation, value string) error { a.Label = value; return nil },
	},
	{name: "dash", help: "give `NAMES=DASH`: " + formatDashNames() + " or none", set: setDash},
	{name: "label-offset", help: "put labels at `NAMES=X,Y`, in font sizes right and up; or none", set: setLabelOffset},
}

func formatDashNames() string {
	var names []string
	for _, dash := range model.Dashes() {
		names = append(names, string(dash))
	}
	return strings.Join(names, ", ")
}

func setColour(a *model.Annotation, value string) (err error) {
	a.Colour = color.NRGBA{}
	if value != noneValue {
		a.Colour, err = model.ParseColour(value)
	}
	return err
}

func setDash(a *model.Annotation, value string) error {
	a.Dash = model.Dash(value)
	if value == noneValue {
		a.Dash = ""
	} else if !slices.Contains(model.Dashes(), a.Dash) {
		return fmt.Errorf("unknown dash %q; expected %s or none", value, formatDashNames())
	}
	return nil
}

func setLabelOffset(a *model.Annotation, value string) error {
	if value == noneValue {
		value = "0,0"
	}
	xText, yText, _ := strings.Cut(value, ",")
	for i, text := range []string{xText, yText} {
		number, err := strconv.ParseFloat(strings.TrimSpace(text), 64)
		if err != nil || !(math.Abs(number) <= maxLabelOffset) {
			return fmt.Errorf("expected two numbers from -%d to %[1]d, such as a=1.5,-1", maxLabelOffset)
		}
		a.Offset[i] = number
	}
	return nil
}

// annotationFlags holds the arguments of each flag of annotationFlagSpecs, and the flags that request a link or
// knot search.
type annotationFlags struct {
	annotationArgs [][]string
	links, knot    bool
}

func (f *annotationFlags) isLinkSearchRequested() bool { return f.links || f.knot }

func (f *annotationFlags) registerAnnotationFlags(flags *pflag.FlagSet) {
	f.annotationArgs = make([][]string, len(annotationFlagSpecs))
	for i, flag := range annotationFlagSpecs {
		flags.StringArrayVar(&f.annotationArgs[i], flag.name, nil, flag.help)
	}
	flags.BoolVar(&f.links, "links", false, "highlight two linked cycles, or failing that a knotted one")
	flags.BoolVar(&f.knot, "knot", false, "highlight a knotted cycle")
}

// applyAnnotationFlags returns a copy of the annotations of the resolver's drawing with the flags applied.
func (f *annotationFlags) applyAnnotationFlags(resolver nameResolver) (model.Annotations, error) {
	annotations := slices.Clone(resolver.Annotations)
	for i, flag := range annotationFlagSpecs {
		for _, text := range f.annotationArgs[i] {
			updated, err := flag.apply(annotations, text, resolver)
			if err != nil {
				return nil, fmt.Errorf("--%s %s: %w", flag.name, text, err)
			}
			annotations = updated
		}
	}
	return annotations, nil
}

func (flag annotationFlagSpec) apply(
	annotations model.Annotations, text string, resolver nameResolver,
) (model.Annotations, error) {
	elements, value, err := flag.parseArgument(text, resolver)
	if flag.namesOnly && text == noneValue && err != nil { // a vertex named "none" takes precedence
		elements, value, err = nil, noneValue, nil
		for _, a := range annotations {
			elements = append(elements, a.ElementRef)
		}
	}
	if err := cmp.Or(err, flag.set(&model.Annotation{}, value)); err != nil {
		return nil, err
	}
	annotations, _ = annotations.Modify(elements, func(a *model.Annotation) {
		_ = flag.set(a, value) // value was validated above
	})
	return annotations, nil
}

// parseArgument splits text into elements and a value, at the first "=" that is preceded by a resolvable list of names.
func (flag annotationFlagSpec) parseArgument(
	text string, resolver nameResolver,
) (elements []model.ElementRef, value string, err error) {
	if flag.namesOnly {
		elements, err = resolver.resolveList(text)
		return elements, "", err
	}
	for i, r := range text {
		if r != '=' {
			continue
		}
		elements, resolveErr := resolver.resolveList(text[:i])
		if resolveErr == nil {
			return elements, text[i+1:], nil
		}
		err = cmp.Or(err, resolveErr)
	}
	return nil, "", cmp.Or(err, errors.New("expected NAMES=VALUE"))
}

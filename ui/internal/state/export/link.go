package export

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"math"
	"net/url"
	"path"
	"slices"
	"strconv"
	"strings"
	"time"

	"grid3d/algos"
	"grid3d/algos/verify"
	"grid3d/formats"
	"grid3d/model"
	"grid3d/scene"
	"grid3d/ui/internal/report"
	"grid3d/ui/internal/state/analysis"
	"grid3d/ui/internal/state/document"
)

const (
	optionPrefix = "set."
	// embeddedInput replaces the family in a link whose data has the drawing.
	embeddedInput = "drawing"
)

// ShareLink is the content of a URL fragment, such as #gen:grid:5x5&algorithm=wrap&step=3.
type ShareLink struct {
	Family    string                   // "" if Data has the drawing
	GraphSeed uint64                   // of a random family
	Spec      document.DrawingSpec     // without a document
	LinkMode  analysis.LinkMode        // "" disables the link search; otherwise Step refers to the lesson on links
	Step      int                      // the lesson step, 1-based; 0 means no lesson
	View      model.Camera             // the view direction; unset for the best view
	Limits    map[verify.Target]uint64 // of the exercise, if any
	Data      LinkData

	encodedData string // Data, as it is in the fragment
}

// ParseShareLink parses a URL fragment, without its #. An empty fragment selects the default construction's first
// example. A trailing full stop, as from the end of a sentence, is ignored.
func ParseShareLink(fragment string) (ShareLink, error) {
	l := ShareLink{Spec: document.DrawingSpec{Seed: report.DefaultSeed}}
	if fragment = strings.TrimRight(fragment, "."); fragment == "" {
		entry, err := algos.Find(algos.Default)
		l.Family, l.Spec.Settings, l.GraphSeed = entry.Examples[0].Input, entry.Examples[0].Settings, l.Spec.Seed
		return l, err
	}
	if err := l.parseFields(strings.Split(fragment, "&")); err != nil {
		return ShareLink{}, fmt.Errorf("the address #%.100s: %w", fragment, err)
	}
	return l, nil
}

func (l *ShareLink) parseFields(fields []string) (err error) {
	for i, field := range fields {
		fields[i], err = url.PathUnescape(field)
		if err != nil {
			return fmt.Errorf("%q has a %% without two hexadecimal digits", field)
		}
	}
	l.Spec.Settings, l.Limits = map[string]string{}, map[verify.Target]uint64{}
	if strings.HasPrefix(fields[0], formats.FamilyPrefix) {
		l.Family = fields[0]
	} else if fields[0] != embeddedInput {
		return errors.New("it must begin with a family, such as #gen:petersen; a link cannot open a file")
	}
	seen := map[string]bool{}
	for _, field := range fields[1:] {
		key, value, _ := strings.Cut(field, "=")
		if seen[key] && field != "" {
			return fmt.Errorf("%s is given twice", key)
		}
		seen[key] = true
		if err := l.setField(key, value); err != nil && field != "" {
			return err
		}
	}
	if (l.Family == "") != (l.Data.Drawing != nil) {
		return errors.New("it needs either a family, or data with a drawing; copy the whole link again")
	}
	if !seen["graph-seed"] {
		l.GraphSeed = l.Spec.Seed
	}
	entry, err := algos.Find(cmp.Or(l.Spec.Construction, algos.Default))
	if err == nil {
		_, err = entry.Resolve(l.Spec.Settings)
	}
	return err
}

func (l *ShareLink) setField(key, value string) (err error) {
	spec, expected := &l.Spec, "a whole number"
	targetIndex := slices.IndexFunc(verify.Targets(), func(t verify.Target) bool { return report.TargetKey(t) == key })
	switch option, isOption := strings.CutPrefix(key, optionPrefix); {
	case isOption:
		spec.Settings[option] = value
	case targetIndex >= 0:
		l.Limits[verify.Targets()[targetIndex]], err = strconv.ParseUint(value, 10, 64)
	case key == "data":
		l.encodedData = value
		l.Data, err = decodeLinkData(value)
		return err
	case key == "algorithm":
		spec.Construction = value
	case key == "seed":
		spec.Seed, err = strconv.ParseUint(value, 10, 64)
	case key == "graph-seed":
		l.GraphSeed, err = strconv.ParseUint(value, 10, 64)
	case key == "budget":
		expected = "a time such as 5s"
		spec.Budget, err = time.ParseDuration(value)
	case key == "compact":
		expected = "true, false or no value"
		spec.Compact, err = strconv.ParseBool(cmp.Or(value, "true"))
	case key == "find":
		l.LinkMode = analysis.LinkMode(value)
		if l.LinkMode != analysis.LinkModeLink && l.LinkMode != analysis.LinkModeKnot {
			return fmt.Errorf("find takes link or knot, not %q", value)
		}
	case key == "view":
		expected = "AZ,EL or AZ,EL,ROLL in degrees, or best, front, side or top"
		l.View, err = scene.ParseView(value)
	case key == "step":
		expected = "a number from 1"
		l.Step, err = strconv.Atoi(value)
	default:
		return fmt.Errorf("%.40q is none of algorithm, set.OPTION, seed, graph-seed, budget, compact, view, find, "+
			"step, max-volume, max-tracks, max-bends and data", key)
	}
	if err != nil || spec.Budget < 0 || key == "step" && l.Step < 1 {
		return fmt.Errorf("%s takes %s, not %q", key, expected, value)
	}
	return nil
}

// String returns the URL fragment, without its #. Default values are omitted.
func (l ShareLink) String() string {
	spec, fields := l.Spec, []string{cmp.Or(l.Family, embeddedInput)}
	add := func(differs bool, field string) {
		if differs {
			fields = append(fields, field)
		}
	}
	isLarge := spec.Document != nil && spec.Document.IsLarge() // it would open on another construction
	add(spec.Construction != "" && (spec.Construction != algos.Default || l.Family == "" || isLarge),
		"algorithm="+spec.Construction)
	for _, key := range slices.Sorted(maps.Keys(spec.Settings)) {
		fields = append(fields, optionPrefix+key+"="+spec.Settings[key])
	}
	add(spec.Seed != report.DefaultSeed, fmt.Sprint("seed=", spec.Seed))
	add(l.GraphSeed != spec.Seed && l.Family != "", fmt.Sprint("graph-seed=", l.GraphSeed))
	add(spec.Budget != 0, "budget="+spec.Budget.String())
	add(spec.Compact, "compact")
	add(l.View.Zoom != 0, "view="+formatDirection(l.View))
	add(l.LinkMode != "", "find="+string(l.LinkMode))
	add(l.Step > 0, fmt.Sprint("step=", l.Step))
	for _, target := range verify.Targets() {
		limit, isSet := l.Limits[target]
		add(isSet, fmt.Sprint(report.TargetKey(target), "=", limit))
	}
	add(l.encodedData != "", "data="+l.encodedData)
	for i, field := range fields {
		fields[i] = strings.ReplaceAll((&url.URL{Fragment: field}).EscapedFragment(), "&", "%26")
	}
	fragment := strings.Join(fields, "&")
	if trimmed, ok := strings.CutSuffix(fragment, "."); ok {
		return trimmed + "%2E"
	}
	return fragment
}

// formatDirection returns the angles of camera to 0.01°, as scene.ParseView reads them.
func formatDirection(camera model.Camera) string {
	round := func(degrees float64) float64 { return math.Round(100*degrees)/100 + 0 } // adding 0 turns −0 into 0
	return fmt.Sprintf("%g,%g,%g", round(camera.Azimuth), round(camera.Elevation), round(camera.Roll))
}

// HasView reports whether the link determines the display options. Otherwise the reader's own apply.
func (l ShareLink) HasView() bool { return l.View.Zoom != 0 || l.encodedData != "" }

// WithViewOf returns l with the view and the data of other.
func (l ShareLink) WithViewOf(other ShareLink) ShareLink {
	l.View, l.Data, l.encodedData = other.View, other.Data, other.encodedData
	return l
}

// DrawingKey returns the part of the fragment that determines the document and its drawing.
func (l ShareLink) DrawingKey() string {
	l.Step, l.LinkMode, l.View, l.Limits = 0, "", model.Camera{}, nil
	return l.String()
}

// OpenRequest returns the request that opens the link's drawing.
func (l ShareLink) OpenRequest() document.OpenRequest {
	content := &document.LinkContent{Drawing: (*model.Drawing)(l.Data.Drawing), View: l.Data.View()}
	if l.Data.Display != nil {
		content.Annotations = l.Data.Display.Annotations
	}
	request := document.OpenRequest{Input: l.Family, ReadOptions: formats.Options{Seed: l.GraphSeed}, Link: content}
	if l.Family == "" {
		request = document.NewLinkRequest(fmt.Sprintf("%.100s", path.Base(cmp.Or(l.Data.Name, embeddedInput))), content)
	}
	request.Spec = l.Spec
	return request
}

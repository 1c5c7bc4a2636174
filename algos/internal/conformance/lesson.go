package conformance

import (
	"errors"
	"fmt"
	"math"
	"reflect"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"grid3d/algos/internal/construct"
	"grid3d/internal/typeface"
	"grid3d/model"
)

func checkLesson(g *model.Graph, result *construct.Result) error {
	if result == nil || result.Drawing == nil || result.Lesson == nil {
		return errors.New("result.Lesson is nil")
	}
	before := result.Drawing.Clone()
	steps := result.Lesson()
	if len(steps) == 0 || len(steps) > construct.MaxLessonSteps {
		return fmt.Errorf("the lesson has %d steps, want 1 to %d", len(steps), construct.MaxLessonSteps)
	}
	for i, step := range steps {
		if err := errors.Join(CheckStep(step), checkAttributes(g, step.Drawing)); err != nil {
			return fmt.Errorf("step %d, %q: %w", i+1, step.Title, err)
		}
	}
	if !haveSameGeometry(steps[len(steps)-1].Drawing, result.Drawing) {
		return errors.New("the last step does not show the drawing")
	}
	if !reflect.DeepEqual(before, result.Drawing.Clone()) {
		return errors.New("result.Lesson modified the drawing")
	}
	if result.Plot != nil {
		return checkChart(result.Plot())
	}
	return nil
}

// CheckStep returns an error unless step is well formed, and its text, legend and chart agree with its drawing.
func CheckStep(step model.Step) error {
	switch {
	case step.Title == "" || step.Caption == "" || step.Drawing == nil:
		return errors.New("missing title, caption or drawing")
	case !allInRange(step.Vertices, len(step.Drawing.Vertices)) || !allInRange(step.Edges, len(step.Drawing.Edges)):
		return errors.New("a highlighted vertex or edge index is out of range")
	}
	if err := checkWellFormed(step.Drawing); err != nil {
		return err
	}
	return errors.Join(checkCaption(step), checkLegend(step.Drawing), checkChart(step.Chart), checkChartColours(step))
}

func haveSameGeometry(a, b *model.Drawing) bool {
	sameVertex := func(u, v model.Vertex) bool { return u.ID == v.ID && u.Box() == v.Box() }
	sameEdge := func(e, f model.Route) bool { return e.Edge == f.Edge && slices.Equal(e.Bends, f.Bends) }
	return slices.EqualFunc(a.Vertices, b.Vertices, sameVertex) && slices.EqualFunc(a.Edges, b.Edges, sameEdge)
}

func checkChart(c *model.Chart) error {
	if c == nil {
		return nil
	}
	var sum float64
	for _, node := range c.Nodes {
		sum += node.At.X + node.At.Y
	}
	for _, bar := range c.Bars {
		sum += bar.From + bar.To + bar.Y
	}
	for _, link := range c.Edges {
		sum += link.From.X + link.From.Y + link.To.X + link.To.Y
	}
	if math.IsNaN(sum) || math.IsInf(sum, 0) {
		return fmt.Errorf("the chart %q has a position that is not finite", c.Title)
	}
	return nil
}

// countedNouns matches the regular nouns that captions count.
const countedNouns = `(?:edge|arc|bend|track|rod|bag|layer|level|plane|colour|piece|queue|lane|page|row|column|point|` +
	`crossing|orbit|round|tripod|rectangle|face|motion|automorphism|sheet|test|time|line|neighbour|name|packet|digit|` +
	`cover)`

var (
	// textDefects maps a description of each defect to its pattern.
	textDefects = map[string]*regexp.Regexp{
		"a formatting error":  regexp.MustCompile(`%!|<nil>|NaN|[+-]Inf|  |\.\.|^ | $| [.,;]`),
		"a command-line flag": regexp.MustCompile(`(^|\W)--[a-z]`),
		// In "lane 1 bends at", 1 is an index and not a count.
		"a plural after 1": regexp.MustCompile(`(^| )1 (\w{4,} )?(vertices|` + countedNouns +
			`s)([.,;:]| [^a]| a[^t])`),
		"a plural before 1":     regexp.MustCompile(`\b([Tt]hese|those|are) 1\b`),
		"a singular after 2":    regexp.MustCompile(`(^| )([02-9]|\d\d+) (vertex|` + countedNouns + `)[.,;:]`),
		"a count of 0 out of 0": regexp.MustCompile(`\b0 of 0\b`),
	}
	statedBoxPattern   = regexp.MustCompile(`[Tt]he box (?:is|is now|becomes) (\d+ × \d+ × \d+)`)
	addedEdgesPattern  = regexp.MustCompile(`This adds (?:\d+ \w+ and )?(\d+) edges?\b`)
	trackSymbolPattern = regexp.MustCompile(`\bT_\d+\b`)
)

// checkText returns an error if text has one of textDefects, or an underscore that is not shown as a subscript.
func checkText(text string) error {
	for description, pattern := range textDefects {
		if pattern.MatchString(text) {
			return fmt.Errorf("%q has %s", text, description)
		}
	}
	if strings.Contains(typeface.ConvertSubscripts(text), "_") {
		return fmt.Errorf("%q has an underscore that is not shown as a subscript", text)
	}
	return nil
}

// checkCaption compares the claims of a caption that have a fixed wording with what step shows.
func checkCaption(step model.Step) error {
	d := step.Drawing
	if match := statedBoxPattern.FindStringSubmatch(step.Caption); match != nil && match[1] != d.Size().String() {
		return fmt.Errorf("the caption states the box %s, but the drawing has %v", match[1], d.Size())
	}
	if match := addedEdgesPattern.FindStringSubmatch(step.Caption); match != nil &&
		match[1] != strconv.Itoa(len(step.Edges)) {
		return fmt.Errorf("the caption adds %s edges, but %d are highlighted", match[1], len(step.Edges))
	}
	for _, name := range trackSymbolPattern.FindAllString(step.Caption, -1) {
		if len(d.Tracks) > 0 && !slices.ContainsFunc(d.Tracks, func(t model.Track) bool { return t.Name == name }) {
			return fmt.Errorf("the caption names the track %s, which the drawing lacks", name)
		}
	}
	if !strings.HasSuffix(step.Caption, ".") && !strings.HasSuffix(step.Caption, "?") {
		return fmt.Errorf("the caption %q does not end a sentence", step.Caption)
	}
	return errors.Join(checkText(step.Title), checkText(step.Caption))
}

// checkLegend returns an error if a legend of d would have a generic or an ambiguous name for a colour.
func checkLegend(d *model.Drawing) error {
	if d.LevelNames.Noun == "" && d.NewLevelFormatter()(0) == "level 0" {
		return errors.New("the levels are not heights, and Drawing.LevelNames is not set")
	}
	if names := slices.Compact(slices.Sorted(slices.Values(d.Classes))); len(names) < len(d.Classes) {
		return fmt.Errorf("two of the classes %q have the same name", d.Classes)
	}
	return nil
}

// checkChartColours returns an error if the chart of step gives a vertex or an edge of its drawing a colour other than
// its track, level or class.
func checkChartColours(step model.Step) error {
	c, d := step.Chart, step.Drawing
	if c == nil {
		return nil
	}
	vertices, classes := map[string]model.Vertex{}, map[[2]string]int{}
	for _, v := range d.Vertices {
		vertices[v.ID] = v
	}
	for _, e := range d.Edges {
		classes[[2]string{d.Vertices[e.Source].ID, d.Vertices[e.Target].ID}] = e.Class
	}
	var marks []model.ChartMark
	for _, node := range c.Nodes {
		marks = append(marks, node.ChartMark)
	}
	for _, bar := range c.Bars {
		marks = append(marks, bar.ChartMark)
	}
	for _, mark := range marks {
		v, isShown := vertices[mark.Vertex]
		colour := v.Track
		if colour == model.None {
			colour = v.Level
		}
		if isShown && mark.Colour != model.None && mark.Colour != colour {
			return fmt.Errorf("the chart %q gives vertex %s colour %d, but the drawing colour %d",
				c.Title, v.ID, mark.Colour, colour)
		}
	}
	for _, e := range c.Edges {
		class, isShown := classes[[2]string{e.Vertex, e.OtherVertex}]
		if isShown && e.Colour != model.None && e.Colour != class {
			return fmt.Errorf("the chart %q gives edge %s–%s colour %d, but it has class %d",
				c.Title, e.Vertex, e.OtherVertex, e.Colour, class)
		}
	}
	return nil
}

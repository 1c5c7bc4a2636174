package links

import (
	"cmp"
	"context"
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"

	"grid3d/internal/budget"
	"grid3d/internal/english"
	"grid3d/model"
)

// maxCaptionItems is the maximum number of vertex names or terms in one list of a caption.
const maxCaptionItems = 12

var cycleNames = [2]string{"C", "D"}

// Lesson returns the steps that explain l, a link of d. The last has the vertices and edges of d, in their order.
func (l Link) Lesson(ctx context.Context, d *model.Drawing) ([]model.Step, error) {
	p, err := newLessonDiagram(ctx, d, l.Cycles[:]...)
	if err != nil {
		return nil, err
	}
	classes := []string{"cycle C", "cycle D"}
	unsigned, signed := p.buildSketch(classes, false), p.buildSketch(classes, false)
	summed := p.buildSketch(classes, false)
	for i, name := range cycleNames {
		label := newTextGuide(toGridPoint(p.pointAt(p.longestSegment(i), 0.3)), name)
		unsigned.Guides, signed.Guides = append(unsigned.Guides, label), append(signed.Guides, label)
		summed.Guides = append(summed.Guides, label)
	}
	var terms []int
	for _, event := range p.events {
		if !event.over || p.cycleIndex[event.segment] == p.cycleIndex[event.otherSegment] {
			continue
		}
		signed.Guides = append(signed.Guides, p.labelCrossing(event, formatSigned(event.sign)))
		if p.cycleIndex[event.segment] == 0 {
			summed.Guides = append(summed.Guides, p.labelCrossing(event, formatSigned(event.sign)))
			terms = append(terms, event.sign)
		}
	}
	cycles := highlightCycles(d, classes, l.Cycles[:]...)
	theorem, err := buildLinkTheoremStep(ctx, d, cycles)
	return []model.Step{
		withCaption(cycles, "Two cycles", "The cycles C = %s and D = %s share no vertex, and no two edges meet. "+
			"Could they be pulled apart without passing one through the other?",
			formatCycle(d, l.Cycles[0]), formatCycle(d, l.Cycles[1])),
		withCaption(newSketchStep(unsigned), "Project them",
			"Give each cycle a direction, and project both onto a plane. The picture has %s, and at each the "+
				"lower strand is drawn with a gap.",
			english.FormatCount(len(p.events)/2, "crossing")),
		withCaption(newSketchStep(signed), "Sign the crossings",
			"Look at the %d crossings of C with D. One counts +1 if the upper arrow must turn anticlockwise, by "+
				"less than half a turn, to point along the lower one. Otherwise it counts −1.",
			len(signed.Guides)-len(unsigned.Guides)),
		withCaption(newSketchStep(summed), "The linking number",
			"Add the signs where C passes over D: the sum is %s. No change of view alters it, nor any motion that "+
				"keeps the cycles from touching. Cycles that lie apart have 0, so these are linked.", formatSum(terms)),
		theorem,
		withCaption(cycles, "Now move a vertex", "In the viewer, click a vertex and then drag it. This link opens "+
			"only when an edge passes through another, and the search then looks for a new one. "+
			"In K_6 it always finds one."),
	}, err
}

// Lesson returns the steps that explain k, a knot of d. The last has the vertices and edges of d, in their order.
func (k Knot) Lesson(ctx context.Context, d *model.Drawing) ([]model.Step, error) {
	p, err := newLessonDiagram(ctx, d, k.Cycle)
	if err != nil {
		return nil, err
	}
	overArcs, classes := computeOverArcs(p.events), []string{"cycle C"}
	arcClasses := make([]string, len(overArcs))
	for i := range arcClasses {
		arcClasses[i] = fmt.Sprint("arc ", arcName(i))
	}
	unsigned, signed := p.buildSketch(classes, false), p.buildSketch(classes, false)
	arcSketch, determinantSketch := p.buildSketch(arcClasses, true), p.buildSketch(arcClasses, true)
	for i, route := range arcSketch.Edges {
		midpoint := longestSegmentMidpoint(arcSketch.AppendPath(nil, i))
		arcSketch.Guides = append(arcSketch.Guides, newTextGuide(midpoint, arcName(route.Class)))
	}
	determinantSketch.Guides = arcSketch.Guides
	var rows []string
	for _, event := range p.events {
		if i := len(rows); !event.over {
			signed.Guides = append(signed.Guides, p.labelCrossing(event, formatSigned(event.sign)))
			next := (i + 1) % len(overArcs)
			rows = append(rows, fmt.Sprintf("2%s − %s − %s", arcName(overArcs[i]), arcName(i), arcName(next)))
		}
	}
	cycle := highlightCycles(d, classes, k.Cycle)
	theorem, err := buildKnotTheoremStep(ctx, d, cycle)
	return []model.Step{
		withCaption(cycle, "One cycle", "The cycle C = %s never meets itself. Could it be moved into a plain circle "+
			"without passing through itself?", formatCycle(d, k.Cycle)),
		withCaption(newSketchStep(unsigned), "Project it",
			"Give the cycle a direction, and project it onto a plane. The picture has %d crossings, and at each "+
				"the lower strand is drawn with a gap.", len(overArcs)),
		withCaption(newSketchStep(signed), "Signs are not enough", "A crossing counts +1 if the upper arrow must turn "+
			"anticlockwise to point along the lower one, and otherwise −1. Between two cycles the sum proves a link. "+
			"Within one it proves nothing, since a mere kink adds ±1."),
		withCaption(newSketchStep(arcSketch), "Arcs",
			"The gaps cut the cycle into %d arcs. Each crossing gives a row of a matrix: twice the arc above, "+
				"less the two that end below. Here the rows are %s.",
			len(overArcs), joinTruncated(rows, 5, ", ")),
		withCaption(newSketchStep(determinantSketch), "The determinant",
			"Strike out one row and one column. The determinant of the rest, without its sign, is %v. No change "+
				"of view alters it, nor any motion that keeps the cycle from touching itself. A plain circle has 1, "+
				"so C is knotted.",
			computeDeterminant(overArcs, newUnlimitedBudget(ctx))),
		theorem,
		withCaption(cycle, "Now move a vertex",
			"In the viewer, click a vertex and then drag it. This knot comes undone "+
				"only when an edge passes through another, and the search then looks for a new one. In K_7 it always "+
				"finds one."),
	}, err
}

func withCaption(step model.Step, title, format string, values ...any) model.Step {
	step.Title, step.Caption = title, fmt.Sprintf(format, values...)
	return step
}

func newSketchStep(sketch *model.Drawing) model.Step {
	return model.Step{Drawing: sketch, Sketch: true}
}

// highlightCycles returns a step that shows d with only cycles coloured.
func highlightCycles(d *model.Drawing, classes []string, cycles ...Cycle) model.Step {
	uncoloured := &model.Drawing{
		Vertices: slices.Clone(d.Vertices), Edges: slices.Clone(d.Edges), Classes: classes, ToScale: d.ToScale,
	}
	for i := range uncoloured.Vertices {
		uncoloured.Vertices[i].Track, uncoloured.Vertices[i].Level = model.None, model.None
	}
	for i := range uncoloured.Edges {
		uncoloured.Edges[i].Class = model.None
	}
	for i, c := range cycles {
		for j, edge := range c.Edges {
			uncoloured.Edges[edge].Class = i
			annotation := model.Annotation{ElementRef: d.ElementRef(model.EdgeElement, edge), Highlight: true}
			if j == 0 {
				annotation.Label = cycleNames[i]
			}
			uncoloured.Annotations = append(uncoloured.Annotations, annotation)
		}
	}
	return model.Step{Drawing: uncoloured}
}

// longestSegmentMidpoint returns the midpoint of the longest segment of path, which lies in the plane y = 0.
func longestSegmentMidpoint(path []model.Point) model.Point {
	squaredLength := func(s segment) int64 {
		v := s[1].Sub(s[0])
		return v[model.X]*v[model.X] + v[model.Z]*v[model.Z]
	}
	longest := segment{path[0], path[0]}
	for i := 1; i < len(path); i++ {
		if s := (segment{path[i-1], path[i]}); squaredLength(s) > squaredLength(longest) {
			longest = s
		}
	}
	sum := longest[0].Add(longest[1])
	return model.Point{sum[model.X] / 2, 0, sum[model.Z] / 2}
}

// arcName returns the name of arc i: a, b, …, z, aa, ab, …
func arcName(i int) string {
	const letters = 26
	name := string(rune('a' + i%letters))
	if i >= letters {
		name = arcName(i/letters-1) + name
	}
	return name
}

func formatCycle(d *model.Drawing, c Cycle) string {
	names := make([]string, len(c.Vertices))
	for i, v := range c.Vertices {
		names[i] = d.Vertices[v].Name()
	}
	return joinTruncated(names, maxCaptionItems, "–")
}

func joinTruncated(items []string, maxItems int, separator string) string {
	if len(items) > maxItems {
		items = append(items[:maxItems-1:maxItems-1], "…", items[len(items)-1])
	}
	return strings.Join(items, separator)
}

func formatSigned(n int) string {
	if n == 0 {
		return "0"
	}
	return strings.Replace(fmt.Sprintf("%+d", n), "-", "−", 1)
}

// formatSum returns terms and their sum, as in "+1 −1 +1 = +1".
func formatSum(terms []int) string {
	sum, formatted := 0, make([]string, len(terms))
	for i, term := range terms {
		sum, formatted[i] = sum+term, formatSigned(term)
	}
	if len(terms) == 1 {
		return formatted[0]
	}
	return joinTruncated(formatted, maxCaptionItems, " ") + " = " + formatSigned(sum)
}

const theoremTitle = "Conway and Gordon's theorem"

// findCompleteSubgraph returns a complete subgraph of d of the given order that is involved in no fault, or nil.
func findCompleteSubgraph(ctx context.Context, d *model.Drawing, order int) (*cycleCore, error) {
	core, err := buildCycleCore(ctx, d, nil)
	if err != nil {
		return nil, err
	}
	return core.findCompleteSubgraph(ctx, order), budget.Poll(ctx)
}

// trianglePair is one of the ten partitions of K_6 into two triangles.
type trianglePair struct {
	triangles     [2][]dart
	linkingNumber int
}

// findTrianglePairs returns the pairs of disjoint triangles of core, which must be a K_6.
func (core *cycleCore) findTrianglePairs(stepBudget *budget.Budget) (pairs []trianglePair) {
	var triangles [][]dart
	for cycle := range core.enumerateCycles(true, stepBudget) {
		triangles = append(triangles, slices.Clone(cycle))
	}
	for i, first := range triangles {
		for _, second := range triangles[:i] {
			if !slices.ContainsFunc(first, func(a dart) bool {
				return slices.ContainsFunc(second, func(b dart) bool { return core.tail(a) == core.tail(b) })
			}) {
				linkingNumber := sumOverCrossings(core.polygon(first), core.polygon(second), stepBudget)
				pairs = append(pairs, trianglePair{[2][]dart{first, second}, linkingNumber})
			}
		}
	}
	return pairs
}

// buildLinkTheoremStep adds to step the caption for Conway and Gordon's theorem and, if d contains a K_6, a chart of
// its linking numbers.
func buildLinkTheoremStep(ctx context.Context, d *model.Drawing, step model.Step) (model.Step, error) {
	k6, err := findCompleteSubgraph(ctx, d, 6)
	if k6 == nil || err != nil {
		return withCaption(step, theoremTitle, "In every drawing of K_6, the linking numbers of the ten pairs of "+
			"disjoint triangles have an odd sum, so one pair is linked. Robertson, Seymour and Thomas showed that a "+
			"graph can avoid links unless it has K_6, or one of six relatives such as the Petersen graph, "+
			"as a minor."), err
	}
	var rows []chartRow
	sum := 0
	for _, pair := range k6.findTrianglePairs(newUnlimitedBudget(ctx)) {
		formatTriangle := func(triangle []dart) string {
			var c Cycle
			for _, a := range triangle {
				c.Vertices = append(c.Vertices, tailVertex(d, k6.expandPath([]dart{a})[0]))
			}
			slices.Sort(c.Vertices)
			return formatCycle(d, c)
		}
		names := []string{formatTriangle(pair.triangles[0]), formatTriangle(pair.triangles[1])}
		magnitude := max(pair.linkingNumber, -pair.linkingNumber)
		rows = append(rows, chartRow{slices.Min(names) + ", " + slices.Max(names), magnitude, magnitude%2 == 1})
		sum += magnitude
	}
	slices.SortFunc(rows, chartRow.compare)
	step.Chart = newBarChart("The ten pairs of triangles", "linking number, without its sign", rows)
	return withCaption(step, theoremTitle,
		"A K_6 in this graph has ten pairs of disjoint triangles, whose linking numbers, without their signs, add "+
			"up to %d. Passing one edge through another changes exactly two of them, each by 1, or none. So the sum "+
			"is odd in every drawing, and some pair is always linked.", sum), budget.Poll(ctx)
}

// countDeterminants counts the Hamiltonian cycles of core, which must be a K_7, by their determinants.
func (core *cycleCore) countDeterminants(stepBudget *budget.Budget) (counts map[string]chartRow) {
	counts = map[string]chartRow{}
	for cycle := range core.enumerateCycles(false, stepBudget) {
		if len(cycle) == len(core.out) {
			value := computeDeterminant(certifyKnot(core.polygon(cycle), stepBudget), stepBudget)
			name := fmt.Sprint("determinant ", value)
			// An odd number is ±3 modulo 8 if these two bits differ.
			counts[name] = chartRow{name, counts[name].count + 1, value.Bit(1) != value.Bit(2)}
		}
	}
	return counts
}

// buildKnotTheoremStep adds to step the caption for Conway and Gordon's theorem and, if d contains a K_7, a chart of
// its determinants.
func buildKnotTheoremStep(ctx context.Context, d *model.Drawing, step model.Step) (model.Step, error) {
	k7, err := findCompleteSubgraph(ctx, d, 7)
	if k7 == nil || err != nil {
		return withCaption(step, theoremTitle, "In every drawing of K_7, an odd number of the 360 cycles through all "+
			"seven vertices have a determinant of 3 or 5 modulo 8. So K_7 always has a knot, and so has every graph "+
			"with K_7 as a minor."), err
	}
	rows, odd := slices.SortedFunc(maps.Values(k7.countDeterminants(newUnlimitedBudget(ctx))), chartRow.compare), 0
	for _, row := range rows {
		if row.highlighted {
			odd += row.count
		}
	}
	step.Chart = newBarChart("The 360 cycles through all seven vertices", "cycles", rows)
	return withCaption(step, theoremTitle,
		"A K_7 in this graph has 360 cycles through all its vertices. The number of them whose determinant "+
			"is 3 or 5 modulo 8 is %d here. Passing one edge through another changes it by an even amount. So it is "+
			"odd in every drawing, and some cycle is always knotted.", odd), budget.Poll(ctx)
}

// chartRow is one row of a bar chart.
type chartRow struct {
	name        string
	count       int
	highlighted bool
}

// compare orders rows by name length and then by name, so that numeric suffixes sort numerically.
func (r chartRow) compare(other chartRow) int {
	return cmp.Or(cmp.Compare(len(r.name), len(other.name)), cmp.Compare(r.name, other.name))
}

func newBarChart(title, axisTitle string, rows []chartRow) *model.Chart {
	c := &model.Chart{Title: title, X: model.ChartAxis{Title: axisTitle}, Y: model.ChartAxis{GridLines: true}}
	for i, row := range rows {
		mark, y := model.ChartMark{Colour: model.None}, -float64(i)
		if row.highlighted {
			mark.Colour = 2
		}
		c.Y.Ticks = append(c.Y.Ticks, model.ChartTick{At: y, Label: row.name})
		c.Bars = append(c.Bars, model.ChartBar{ChartMark: mark, To: float64(row.count), Y: y})
		mark.Label = strconv.Itoa(row.count)
		c.Nodes = append(c.Nodes, model.ChartNode{ChartMark: mark, At: model.ChartPoint{X: float64(row.count), Y: y}})
	}
	return c
}

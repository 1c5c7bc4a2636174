package prism

import (
	"cmp"
	"fmt"
	"slices"

	"grid3d/algos/internal/construct"
	"grid3d/algos/internal/lesson"
	"grid3d/algos/internal/theory/graphalg"
	"grid3d/algos/internal/theory/seriesparallel"
	"grid3d/algos/internal/trackembed"
	"grid3d/internal/english"
	"grid3d/model"
)

// maxLessonVertices limits the total number of vertices in the steps that place levels, and so their memory.
const maxLessonVertices = 2_000_000

// newPrismCamera returns a parallel projection in which the eight rods are apart, with the even ingot on the left.
func newPrismCamera() *model.Camera {
	return &model.Camera{Azimuth: 55, Elevation: 15, Orthographic: true}
}

// prism8Lesson holds what the steps of the lesson share.
type prism8Lesson struct {
	final        *model.Drawing
	schematic    []model.Point // of each vertex
	components   []int         // of each vertex
	levelCount   int
	jumpingEdges []int
}

// buildPrism8Lesson shows the SPQ-tree and its levels, and the prism with its ingots. It stacks the levels starting
// with the deepest, adds the jumping edges, and proves Lemma 4 on the cross-section.
func buildPrism8Lesson(g *model.Graph, trees []seriesparallel.Tree, levelCount int, final *model.Drawing) []model.Step {
	if g.Order() == 0 {
		return buildEmptyLesson(final)
	}
	l := prism8Lesson{
		final: final, schematic: layOutSchematic(g, trees), components: labelComponents(g.Order(), trees),
		levelCount: levelCount,
	}
	for i, e := range final.Edges {
		if e.Class == jumpingClass {
			l.jumpingEdges = append(l.jumpingEdges, i)
		}
	}
	steps := append(l.buildDecompositionSteps(g, trees), l.buildIngotStep())
	closingSteps := append(l.buildProofSteps(), model.Step{
		Title: "The drawing", Drawing: final, Camera: newPrismCamera(), Chart: l.plotSchematic(nil, nil),
		Caption: fmt.Sprintf("No two edges cross. Each vertex takes the next free z of its track's parity, so the "+
			"height is at most 2n = %d, as Theorem 1 states. The box is %v.", 2*g.Order(), final.Size()),
	})
	stepCount := min(levelCount, construct.MaxLessonSteps-len(steps)-len(closingSteps),
		max(1, maxLessonVertices/g.Order()))
	for i := stepCount; i > 0; i-- {
		steps = append(steps, l.buildLevelStep((i-1)*levelCount/stepCount, i*levelCount/stepCount-1))
	}
	return append(steps, closingSteps...)
}

// labelComponents returns for each vertex 1 + the index of its tree, or 0 if it is isolated.
func labelComponents(vertexCount int, trees []seriesparallel.Tree) []int {
	components := make([]int, vertexCount)
	for i, tree := range trees {
		for _, node := range tree {
			components[node.Source], components[node.Sink] = i+1, i+1
		}
	}
	return components
}

// buildDecompositionSteps shows the schematic beside its SPQ-tree, and then its jumping edges.
func (l prism8Lesson) buildDecompositionSteps(g *model.Graph, trees []seriesparallel.Tree) []model.Step {
	flat := lesson.MoveVertices(l.final, func(v int) model.Point { return l.schematic[v] })
	flat.Classes = nil
	for i := range flat.Edges {
		flat.Edges[i].Class = model.None
	}
	jumpCaption := "No edge joins two levels."
	if len(l.jumpingEdges) > 0 {
		jumpCaption = fmt.Sprintf("In a flat graph, such a branch begins and ends with single edges (Lemma 1): "+
			"the %d dark jumping edges.", len(l.jumpingEdges))
	}
	treeChart := plotSPQTrees(trees)
	return []model.Step{{
		Title: "The SPQ-tree", Caption: formatDecompositionCaption(g, trees), Drawing: flat, Chart: treeChart,
	}, {
		Title: "Levels", Drawing: flat, Chart: treeChart, Vertices: graphalg.Identity(g.Order()), Edges: l.jumpingEdges,
		Caption: fmt.Sprintf("A branch of a P-node starts a new level unless it is a plain path (S*). That gives %s, "+
			"one colour each. %s", english.FormatCount(l.levelCount, "level"), jumpCaption),
	}}
}

func formatDecompositionCaption(g *model.Graph, trees []seriesparallel.Tree) string {
	var count [3]int
	for _, tree := range trees {
		for _, node := range tree {
			count[node.Kind]++
		}
	}
	subject := "Between the poles of each component"
	if len(trees) == 1 {
		subject = "Between the poles " + formatPoles(g, trees[0])
	}
	return fmt.Sprintf("%s, the graph is made of %s (Q), joined in series at %s and in parallel at %s.", subject,
		english.FormatCount(count[seriesparallel.Q], "edge"), english.FormatCount(count[seriesparallel.S], "S-node"),
		english.FormatCount(count[seriesparallel.P], "P-node"))
}

func (l prism8Lesson) buildIngotStep() model.Step {
	step := l.newPrismStep(l.final, func(int) bool { return false })
	step.Title, step.Chart = "The 8-prism and its ingots", plotIngots()
	step.Caption = "Eight tracks stand at the corners of an octagon in a 4 × 4 square. T_0, T_2, T_4 and T_6 form " +
		"the even ingot, and the other four the odd ingot. The ingots overlap, so the levels use them in turn, at " +
		"different heights."
	return step
}

// maxIngotParts limits the tinted parts of the ingots in one step. Beyond it, the ingots are tinted whole.
const maxIngotParts = 40

// listIngotParts returns the part of an ingot that each run of consecutive vertices along z with one level occupies.
func listIngotParts(vertices []model.Vertex) (guides []model.Guide) {
	vertices = slices.SortedFunc(slices.Values(vertices), func(u, v model.Vertex) int {
		return cmp.Compare(u.At[model.Z], v.At[model.Z])
	})
	first := 0
	for i, v := range vertices {
		if i == len(vertices)-1 || vertices[i+1].Level != v.Level {
			guides, first = append(guides, newIngotGuide(v.Level%2, vertices[first].At[model.Z], v.At[model.Z])), i+1
		}
	}
	return guides
}

// newPrismStep returns a step that shows the subdrawing of d induced by the vertices that isShown accepts, with each
// level in its tinted part of an ingot. The first guide is the 8-prism.
func (l prism8Lesson) newPrismStep(d *model.Drawing, isShown func(v int) bool) model.Step {
	step := trackembed.NewPartialStep(d,
		slices.DeleteFunc(graphalg.Identity(len(d.Vertices)), func(v int) bool { return !isShown(v) }))
	step.Drawing.Guides, step.Camera, step.Sketch = slices.Clone(l.final.Guides), newPrismCamera(), true
	if parts := listIngotParts(step.Drawing.Vertices); len(parts) > 0 && len(parts) <= maxIngotParts {
		step.Drawing.Guides = append(step.Drawing.Guides[:1], parts...)
	}
	return step
}

// buildLevelStep shows the levels from minLevel onwards on the prism, without jumping edges, and highlights those from
// minLevel to maxLevel.
func (l prism8Lesson) buildLevelStep(minLevel, maxLevel int) model.Step {
	isNew := func(v model.Vertex) bool { return minLevel <= v.Level && v.Level <= maxLevel }
	step := l.newPrismStep(lesson.FilterEdges(l.final, func(e model.Route) bool { return e.Class != jumpingClass }),
		func(v int) bool { return l.final.Vertices[v].Level >= minLevel })
	d := step.Drawing
	for v, vertex := range d.Vertices {
		if isNew(vertex) {
			step.Vertices = append(step.Vertices, v)
		}
	}
	for i, e := range d.Edges {
		if isNew(d.Vertices[e.Source]) {
			step.Edges = append(step.Edges, i)
		}
	}
	step.Chart = l.plotSchematic(isNew, func(e model.Route) bool {
		return e.Class != jumpingClass && isNew(l.final.Vertices[e.Source])
	})
	vertices := english.FormatCount(len(step.Vertices), "vertex")
	if minLevel < maxLevel {
		step.Title = fmt.Sprintf("Levels %d to %d", maxLevel, minLevel)
		step.Caption = fmt.Sprintf("These levels, with %s, go on the two ingots in turn, each above the one before.",
			vertices)
		return step
	}
	roles := rolesInZOrder(minLevel)
	step.Title = fmt.Sprintf("Level %d on the %s", minLevel, edgeClassNames[minLevel%2])
	step.Caption = fmt.Sprintf("Level %d has %s. Each chain starts on the source track T_%d and ends on the sink "+
		"track T_%d, both at even z; the poles between alternate on T_%d and T_%d, at odd z. It is %s: going "+
		"up, it fills T_%d, T_%d, T_%[3]d and T_%[4]d.",
		minLevel, vertices, sourceRole.track(minLevel), sinkRole.track(minLevel), role0.track(minLevel),
		role1.track(minLevel), [...]string{"counter-grained", "grained"}[minLevel%2],
		roles[0].track(minLevel), roles[1].track(minLevel))
	return step
}

// maxSchematicVertices limits the vertices in the chart of a schematic: more would be indistinguishable.
const maxSchematicVertices = 2000

// plotSchematic charts the schematic in the colours of the final drawing, or only the ingots if the graph is too large.
// It emphasises the vertices and edges that the predicates accept; either may be nil.
func (l prism8Lesson) plotSchematic(isVertexFocused func(model.Vertex) bool, isEdgeFocused func(model.Route) bool,
) *model.Chart {
	if len(l.final.Vertices) > maxSchematicVertices {
		return plotIngots()
	}
	c := lesson.NewChart(l.final, "The graph, with vertices coloured by track", func(v int) (x, y int) {
		return int(l.schematic[v][model.X]), int(l.schematic[v][model.Z])
	})
	for v, vertex := range l.final.Vertices {
		c.Nodes[v].Colour, c.Nodes[v].Emphasised = vertex.Track, isVertexFocused != nil && isVertexFocused(vertex)
	}
	for i, e := range l.final.Edges {
		c.Edges[i].Emphasised = isEdgeFocused != nil && isEdgeFocused(e)
	}
	c.EdgeLegend = listClassMarks(len(edgeClassNames))
	return c
}

// listClassMarks returns the legend of the first classCount edge classes.
func listClassMarks(classCount int) (marks []model.ChartMark) {
	for class, name := range edgeClassNames[:classCount] {
		marks = append(marks, model.ChartMark{Label: name, Colour: class})
	}
	return marks
}

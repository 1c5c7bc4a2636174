package ortho

import (
	"context"
	"fmt"
	"slices"

	"grid3d/algos/internal/construct"
	"grid3d/algos/internal/lesson"
	"grid3d/internal/budget"
	"grid3d/internal/english"
	"grid3d/model"
)

// buildDynamic draws a graph of maximum degree 6 so that inserting or deleting a vertex or an edge moves nothing else,
// after Closson, Gartshore, Johansen and Wismath.
//
// A vertex takes the first free slot on a diagonal of the plane z = 0. The route of an edge depends only on the slots
// of its endpoints and on a free port at each. Routes that share no port never intersect: row-first and column-first
// routes lie on opposite sides of the diagonal, every port has a reserved lane there, and lanes that cross differ in z.
// It takes O(n) time.
func buildDynamic(ctx context.Context, in construct.Input) (*construct.Result, error) {
	layout := newDynamicLayout(in.Graph)
	notes := layout.restorePrevious(in.Previous)
	layout.assignFreeSlots()
	for edge, e := range layout.drawing.Edges {
		if e.Class == model.None {
			layout.routeEdge(edge)
		}
	}
	d, slotCount, maxBends := layout.drawing, layout.slotSpan(), typicalDynamicBends
	for _, e := range d.Edges {
		maxBends = max(maxBends, len(e.Bends))
	}
	return &construct.Result{
		Drawing: d,
		Promise: construct.Promise{
			Box: construct.NewSize(slotWidth*slotCount, slotDepth*slotCount, dynamicHeight), Bends: maxBends,
		},
		Facts:  []construct.Fact{construct.NewIntFact("slots", slotCount)},
		Notes:  notes,
		Lesson: func() []model.Step { return buildDynamicLesson(d) },
	}, budget.Poll(ctx)
}

const (
	slotWidth, slotDepth = 4, 5
	dynamicHeight        = 7
	typicalDynamicBends  = 5
)

func slotPoint(slot int) model.Point { return construct.NewPoint(slotWidth*slot, slotDepth*slot, 0) }

// dynamicLayout is a dynamic drawing under construction. The class of an edge is None until it is routed.
type dynamicLayout struct {
	graph     *model.Graph
	drawing   *model.Drawing
	slotOf    []int // by vertex: the slot index, or None
	occupied  map[int]bool
	usedPorts []portSet
}

func newDynamicLayout(g *model.Graph) *dynamicLayout {
	n := g.Order()
	d := model.NewDrawing(g, make([]model.Point, n))
	d.Constraints.Orthogonal, d.Classes = true, []string{rowFirst: "edges by rows", columnFirst: "edges by columns"}
	d.ToScale = true // otherwise the display's axis scaling would change with every edit
	return &dynamicLayout{g, d, slices.Repeat([]int{model.None}, n), make(map[int]bool, n), make([]portSet, n)}
}

func (l *dynamicLayout) assignSlot(v, slot int) {
	l.slotOf[v], l.occupied[slot], l.drawing.Vertices[v].At = slot, true, slotPoint(slot)
}

func (l *dynamicLayout) assignFreeSlots() {
	freeSlot := 0
	for v, slot := range l.slotOf {
		if slot == model.None {
			for l.occupied[freeSlot] {
				freeSlot++
			}
			l.assignSlot(v, freeSlot)
		}
	}
}

// slotSpan returns the number of slots from the first occupied one to the last, inclusive.
func (l *dynamicLayout) slotSpan() int {
	if len(l.slotOf) == 0 {
		return 0
	}
	return slices.Max(l.slotOf) - slices.Min(l.slotOf) + 1
}

// endpoints returns the endpoints of edge, ordered by slot index.
func (l *dynamicLayout) endpoints(edge int) (low, high int) {
	e := l.drawing.Edges[edge]
	if l.slotOf[e.Source] < l.slotOf[e.Target] {
		return e.Source, e.Target
	}
	return e.Target, e.Source
}

// portPreference lists ±y first, because only these ports can cause a sixth bend.
var portPreference = [...]port{plusY, minusY, plusX, minusX, plusZ, minusZ}

// routeEdge routes edge between the first pair of free ports that needs no sixth bend, if such a pair exists.
func (l *dynamicLayout) routeEdge(edge int) {
	low, high := l.endpoints(edge)
	var out, in port
search:
	for _, p := range portPreference {
		for _, q := range portPreference {
			if l.usedPorts[low].has(p) || l.usedPorts[high].has(q) {
				continue
			}
			out, in = p, q
			if p.axis() != model.Y || q != plusY {
				break search
			}
		}
	}
	l.setRoute(edge, out, in)
	l.reservePorts(edge, out, in)
}

// setRoute gives edge the route that leaves its lower endpoint by the port out and enters its higher endpoint by in.
func (l *dynamicLayout) setRoute(edge int, out, in port) {
	low, high := l.endpoints(edge)
	setBendsFrom(l.drawing, edge, low, computeDynamicBends(slotPoint(l.slotOf[low]), slotPoint(l.slotOf[high]), out,
		in)...)
}

func (l *dynamicLayout) reservePorts(edge int, out, in port) {
	low, high := l.endpoints(edge)
	l.usedPorts[low].add(out)
	l.usedPorts[high].add(in)
	l.drawing.Edges[edge].Class = departureByPort[out].kind
}

// The kinds of route.
const (
	rowFirst    = iota // along x first
	columnFirst        // along y first
)

// departureByPort maps the port at the lower endpoint to the kind of route and the offset at which its lane starts.
var departureByPort = [maxDegree]struct {
	kind  int
	start model.Point
}{
	plusX: {rowFirst, model.Point{0, 0, 0}}, minusX: {columnFirst, model.Point{-1, 0, 0}},
	plusY: {rowFirst, model.Point{0, 1, 0}}, minusY: {rowFirst, model.Point{0, -1, 0}},
	plusZ: {columnFirst, model.Point{0, 0, 2}}, minusZ: {columnFirst, model.Point{0, 0, -2}},
}

// arrivalBendsByPort maps the port at the higher endpoint and the kind of route to the last bends, as offsets from that
// endpoint.
var arrivalBendsByPort = [maxDegree][2][]model.Point{
	plusX:  {{{2, 0, 1}, {2, 0, 0}}, {{2, 0, 3}, {2, 0, 0}}},
	minusX: {{{-1, 0, 2}, {-1, 0, 0}}, {{-1, 0, -1}, {-1, 0, 0}}},
	plusY:  {{{1, 2, -1}, {1, 2, 0}, {0, 2, 0}}, {{0, 2, 1}, {0, 2, 0}}},
	minusY: {{{0, -1, 1}, {0, -1, 0}}, {{0, -1, 1}, {0, -1, 0}}},
	plusZ:  {{{1, 0, 1}, {0, 0, 1}}, {{0, 1, 1}, {0, 0, 1}}},
	minusZ: {{{0, 0, -1}}, {{0, -2, -1}, {0, 0, -1}}},
}

func computeDynamicBends(low, high model.Point, out, in port) []model.Point {
	kind, start := departureByPort[out].kind, low.Add(departureByPort[out].start)
	arrival := slices.Clone(arrivalBendsByPort[in][kind])
	if out == minusZ && in == plusX { // this route stays below the plane z = 0
		arrival[0][model.Z] *= -1
	}
	for i, offset := range arrival {
		arrival[i] = high.Add(offset)
	}
	firstAxis := model.X
	if kind == columnFirst {
		firstAxis = model.Y
	}
	return slices.Concat([]model.Point{start}, routeAlongAxes(start, arrival[0], firstAxis, model.Z), arrival)
}

func newDynamicEntry() construct.Entry {
	return construct.Entry{
		Name:  "ortho-dynamic",
		Title: "Orthogonal, dynamic",
		Summary: "Every port of every vertex owns a lane, so adding or deleting a vertex or an edge moves nothing " +
			"else.",
		Group: construct.GroupOrthogonal,
		Citation: `after Closson, Gartshore, Johansen and Wismath, "Fully Dynamic 3-Dimensional Orthogonal Graph ` +
			`Drawing", 2001`,
		Class: construct.MaxDegreeSix,
		Bound: "4n × 5n × 7 for n slots, 5 bends and rarely 6",
		Examples: []construct.Example{
			{Title: "K_5, with room for more", Input: "gen:complete:5"},
			{Title: "K_7 with every lane in use", Input: "gen:complete:7"},
			{Title: "A path to add edges to", Input: "gen:path:6"},
		},
		UsesPrevious: true,
		CheckCounts:  construct.NewCostCheck(typicalDynamicBends + 1),
		Check:        checkDegree,
		Build:        buildDynamic,
	}
}

// maxSlotIndex keeps coordinates within the range that setBendsFrom accepts.
const maxSlotIndex = 1 << 27

// restorePrevious copies the slots and routes of previous. The drawing is the entire state, so one loaded from a file
// also works. A vertex or an edge that this construction would not have drawn there is treated as new, and is counted
// in the returned note.
func (l *dynamicLayout) restorePrevious(previous *model.Drawing) (notes []string) {
	if previous == nil {
		return nil
	}
	newIndex := slices.Repeat([]int{model.None}, len(previous.Vertices))
	var movedVertexCount, movedEdgeCount int
	for oldIndex, vertex := range previous.Vertices {
		if v, ok := l.graph.Index(vertex.ID); ok && l.restoreVertex(v, vertex.At) {
			newIndex[oldIndex] = v
		} else if ok {
			movedVertexCount++
		}
	}
	unrouted := make(map[[2]int]int, l.graph.Size())
	for edge, e := range l.graph.Edges() {
		unrouted[sortedPair(e.Source, e.Target)] = edge
	}
	for oldIndex, e := range previous.Edges {
		endpoints := sortedPair(newIndex[e.Source], newIndex[e.Target])
		if edge, ok := unrouted[endpoints]; ok && !l.restoreEdge(edge, newIndex[e.Source],
			previous.AppendPath(nil, oldIndex)) {
			movedEdgeCount++
		}
		delete(unrouted, endpoints)
	}
	if movedVertexCount+movedEdgeCount == 0 {
		return nil
	}
	return []string{fmt.Sprintf("the previous drawing had %s off the slots and %s off the lanes, which had to move",
		english.FormatCount(movedVertexCount, "vertex"), english.FormatCount(movedEdgeCount, "other edge"))}
}

func sortedPair(u, v int) [2]int { return [2]int{min(u, v), max(u, v)} }

func (l *dynamicLayout) restoreVertex(v int, position model.Point) bool {
	slot := int(max(0, min(position[model.X]/slotWidth, maxSlotIndex)))
	if position != slotPoint(slot) || l.occupied[slot] || l.slotOf[v] != model.None {
		return false
	}
	l.assignSlot(v, slot)
	return true
}

// restoreEdge derives the ports of edge from path, which starts at the endpoint from. It reserves them and returns true
// if they are free and their route equals path.
func (l *dynamicLayout) restoreEdge(edge, from int, path []model.Point) bool {
	low, high := l.endpoints(edge)
	if from != low {
		slices.Reverse(path)
	}
	last := len(path) - 1
	out, in := portTowards(path[0], path[1]), portTowards(path[last], path[last-1])
	if l.usedPorts[low].has(out) || l.usedPorts[high].has(in) {
		return false
	}
	l.setRoute(edge, out, in)
	if l.drawing.Edges[edge].Source != low {
		slices.Reverse(path)
	}
	if !slices.Equal(l.drawing.Edges[edge].Bends, path[1:last]) {
		return false
	}
	l.reservePorts(edge, out, in)
	return true
}

func buildDynamicLesson(d *model.Drawing) []model.Step {
	steps := []model.Step{{
		Title: "A slot for each vertex", Drawing: lesson.WithoutEdges(d),
		Caption: "Slot i is the point (4i, 5i, 0), and a new vertex takes the first free one. The rows and columns " +
			"round a slot are kept for its six ports, whether they are used or not.",
	}}
	steps = append(steps, lesson.BuildClassSteps(d, nil, func(kind int) string {
		if kind == rowFirst {
			return "An edge that leaves its lower end along +x or ±y follows that port's row, changes height, and " +
				"follows the column of a free port at its higher end."
		}
		return "One that leaves along −x or ±z takes a column first and then a row, so it stays on the other side " +
			"of the diagonal. Lanes that cross are at different heights."
	})...)
	if len(d.Edges) > 0 {
		steps = append(steps, buildDeletionSteps(d, d.Edges[len(d.Edges)/2].Source)...)
	}
	return append(steps,
		lesson.NewFinalStep(d, nil, "Ready for edits", "A route depends only on its two slots and its "+
			"two ports. So vertices and edges can come and go in any order, and empty planes are kept for them."))
}

// buildDeletionSteps returns two lesson steps: one highlights v, and the other shows d without v.
func buildDeletionSteps(d *model.Drawing, v int) []model.Step {
	selectStep := model.Step{Title: "Choose a vertex", Drawing: d, Vertices: []int{v}}
	for i, e := range d.Edges {
		if e.Source == v || e.Target == v {
			selectStep.Edges = append(selectStep.Edges, i)
		}
	}
	selectStep.Caption = fmt.Sprintf("Vertex %s has %s. No other route depends on it.",
		d.Vertices[v].Name(), english.FormatCount(len(selectStep.Edges), "edge"))
	remaining := lesson.FilterEdges(d, func(e model.Route) bool { return e.Source != v && e.Target != v })
	remaining.Vertices = slices.Delete(slices.Clone(d.Vertices), v, v+1)
	remaining.Guides = []model.Guide{{
		Kind: model.GuideMarks, Name: "free slot", Points: []model.Point{d.Vertices[v].At},
	}}
	remapIndex := func(index int) int {
		if index > v {
			return index - 1
		}
		return index
	}
	for i, e := range remaining.Edges {
		remaining.Edges[i].Source, remaining.Edges[i].Target = remapIndex(e.Source), remapIndex(e.Target)
	}
	return []model.Step{selectStep, {
		Title: "Delete it", Drawing: remaining,
		Caption: "That frees its slot, and a port at each neighbour, for whatever is added next. Nothing else moves.",
	}}
}

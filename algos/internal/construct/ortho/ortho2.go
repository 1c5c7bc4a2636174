package ortho

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"grid3d/algos/internal/construct"
	"grid3d/algos/internal/lesson"
	"grid3d/algos/internal/theory/graphalg"
	"grid3d/internal/english"
	"grid3d/model"
)

// buildOrtho2 reaches the bounds of Wood's theorem: a graph of maximum degree 5 has an orthogonal drawing with two
// bends per edge in an n × n × n box, and one of maximum degree 6 has one with 16/7 on average in a volume of 2.13n³.
//
// No two vertices share a grid plane. An edge whose ports are on different axes, and point towards each other, has two
// bends and can intersect only edges with which it shares an endpoint; swapping two ports removes that crossing. An
// outer edge has the same port at both endpoints, and needs a third bend and a plane of its own. Wood computes the
// orders and ports directly. Here a local search starts from the three-bend diagonal drawing and eliminates outer
// edges, so it always has a valid drawing.
func buildOrtho2(ctx context.Context, in construct.Input) (*construct.Result, error) {
	return buildGeneralPosition(ctx, in, maxSearchTrials(in.Graph))
}

func buildGeneralPosition(ctx context.Context, in construct.Input, maxTrials int) (*construct.Result, error) {
	g, n := in.Graph, in.Graph.Order()
	covers, err := findCycleCovers(ctx, g, coverCount)
	if err != nil {
		return nil, err
	}
	diagonal := diagonalOrder{covers, graphalg.Ranks(covers[0].traversalOrder())}
	p := diagonal.toGeneralPosition()
	if err := p.reduceOuterEdges(ctx, in, maxTrials); err != nil {
		return nil, err
	}
	withCrossings := slices.Clone(p)
	swapCount := p.removeCrossings()
	d := p.buildDrawing(g)
	promise := construct.Promise{Box: construct.NewSize(n, n, n), Bends: 2}
	outerEdges := p.findOuterEdges(graphalg.Identity(n))
	for _, e := range outerEdges {
		promise.Box[e.port.axis()]++
		promise.Bends = 3
	}
	result := &construct.Result{
		Drawing: d, Promise: promise,
		Facts: []construct.Fact{construct.NewIntFact("three-bend edges", len(outerEdges))},
		Lesson: func() []model.Step {
			return buildOrtho2Lesson(g, diagonal.toGeneralPosition(), withCrossings, d, swapCount)
		},
	}
	if maxOuter := maxOuterEdges(g, graphalg.Identity(n)); len(outerEdges) > maxOuter {
		result.Notes = []string{fmt.Sprintf("the search gave up, and fell back on a drawing in which a third bend is "+
			"left on %s where the theorem allows %d; another seed may do better",
			english.FormatCount(len(outerEdges), "edge"), maxOuter)}
	}
	return result, nil
}

// maxOuterEdges returns the number of three-bend edges that the theorem allows in the components with the given
// vertices.
func maxOuterEdges(g *model.Graph, vertices []int) int {
	if findMaxDegree(g, vertices) < maxDegree {
		return 0
	}
	degreeSum := 0
	for _, v := range vertices {
		degreeSum += g.Degree(v)
	}
	return degreeSum / 7 // 2m/7
}

// removeCrossings swaps ports until no two edges cross, and returns the number of swaps. Each swap shortens two middle
// segments.
func (p generalPosition) removeCrossings() (swapCount int) {
	for stack := graphalg.Identity(len(p)); len(stack) > 0; {
		v := stack[len(stack)-1]
		stack = stack[:len(stack)-1]
		for a := range port(maxDegree) {
			for b := range a {
				if p.hasCrossing(v, a, b) {
					p.swapPorts(v, a, b)
					stack = append(stack, v, int(p[v].neighbour[a]), int(p[v].neighbour[b]))
					swapCount++
				}
			}
		}
	}
	return swapCount
}

// hasCrossing reports whether the edges at the ports a and b of v cross. Both must bend in the plane of those ports.
func (p generalPosition) hasCrossing(v int, a, b port) bool {
	s := &p[v]
	if s.neighbour[a] == model.None || s.neighbour[b] == model.None || a.axis() == b.axis() {
		return false
	}
	u, w, normalAxis := int(s.neighbour[a]), int(s.neighbour[b]), thirdAxis(a.axis(), b.axis())
	return s.remotePort[a].axis() == normalAxis && s.remotePort[b].axis() == normalAxis &&
		p.pointsTowards(u, a, w) && p.pointsTowards(w, b, u)
}

// outerEdgeClass is the class of the outer edges. The class of any other edge is the axis of its middle segment.
const outerEdgeClass = model.Z + 1

// buildDrawing routes the edges of g. The coordinates of p must be ranks.
func (p generalPosition) buildDrawing(g *model.Graph) *model.Drawing {
	positions := make([]model.Point, len(p))
	for v, s := range p {
		positions[v] = construct.NewPoint(int(s.coordinates[model.X]), int(s.coordinates[model.Y]),
			int(s.coordinates[model.Z]))
	}
	d := model.NewDrawing(g, positions)
	d.Constraints.Orthogonal = true
	d.Classes = []string{"edges via x", "edges via y", "edges via z"}
	vertexBox := d.Box()
	box := vertexBox
	for i, e := range g.Edges() {
		out := p.portTo(e.Source, e.Target)
		from, to, in, route := positions[e.Source], positions[e.Target], p[e.Source].remotePort[out], &d.Edges[i]
		if out == in {
			route.Class, route.Bends = outerEdgeClass, routeOuterEdge(from, to, out, &box)
		} else {
			route.Class = thirdAxis(out.axis(), in.axis())
			route.Bends = routeAlongAxes(from, to, out.axis(), route.Class)
		}
	}
	if box != vertexBox {
		d.Classes = append(d.Classes, "three-bend edges")
	}
	return d
}

// routeOuterEdge returns the bends of an outer edge. They lie in a new plane, and box is extended to include it.
func routeOuterEdge(from, to model.Point, out port, box *model.Box) []model.Point {
	axis := out.axis()
	to[axis] = box.Min[axis] - 1
	if out.positive() {
		to[axis] = box.Max[axis] + 1
	}
	*box = box.With(to)
	return routeAlongAxes(from, to, axis, rotateAxis(axis, 1), rotateAxis(axis, 2))
}

func newOrtho2Entry() construct.Entry {
	return construct.Entry{
		Name:  "ortho2",
		Title: "Orthogonal, two bends",
		Summary: "No two vertices share a grid plane, and the three orders are arranged so that the ports of an " +
			"edge point towards each other.",
		Group: construct.GroupOrthogonal,
		Citation: `after Wood, "Optimal Three-Dimensional Orthogonal Graph Drawing in the General Position Model", ` +
			`2003`,
		Class: construct.MaxDegreeSix,
		Bound: "n × n × n, 2 bends for degree 5; volume 2.13n³, 16/7 bends on average for degree 6",
		Examples: []construct.Example{
			{Title: "K_6 with two bends on every edge", Input: "gen:complete:6"},
			{Title: "K_7, where six edges need a third", Input: "gen:complete:7"},
			{Title: "The icosahedron in general position", Input: "gen:icosahedron"},
		},
		CheckCounts: construct.NewCostCheck(3),
		Check:       checkOrtho2,
		Build:       buildOrtho2,
	}
}

// generalPosition is a drawing in general position before its edges are routed: an order of the vertices on each axis,
// and a port for each half-edge. It is indexed by vertex.
type generalPosition []vertexState

// vertexState is one vertex of a generalPosition. It is kept small, because each trial of the search reads the states
// of all the neighbours of a vertex.
type vertexState struct {
	coordinates [3]float64       // only their order matters; the vertex index breaks ties
	neighbour   [maxDegree]int32 // by port: the adjacent vertex, or None
	remotePort  [maxDegree]port  // by port: the port of the same edge at that neighbour
}

// halfEdge identifies an edge by one endpoint and the port there.
type halfEdge struct {
	vertex int
	port   port
}

// toGeneralPosition returns the ports of the diagonal drawing, whose outer edges are the arcs that end at a turn.
func (d diagonalOrder) toGeneralPosition() generalPosition {
	p := make(generalPosition, len(d.key))
	for v, key := range d.key {
		p[v].coordinates = [3]float64{float64(key), float64(key), float64(key)}
		for i := range p[v].neighbour {
			p[v].neighbour[i] = model.None
		}
	}
	for class, c := range d.covers {
		up, down := plusPort(rotateAxis(model.X, class)), plusPort(rotateAxis(model.Z, class)).opposite()
		for tail, head := range c.next {
			if head == model.None {
				continue
			}
			out, in := up, down
			if d.compare(tail, head) > 0 {
				out, in = down, up
			}
			if d.turnAt(&c, head) != noTurn {
				in = out
			}
			p[tail].neighbour[out], p[tail].remotePort[out] = int32(head), in
			p[head].neighbour[in], p[head].remotePort[in] = int32(tail), out
		}
	}
	return p
}

func (p generalPosition) portTo(v, neighbour int) port {
	return port(slices.Index(p[v].neighbour[:], int32(neighbour)))
}

// pointsTowards reports whether w lies beyond v in the direction of a port.
func (p generalPosition) pointsTowards(v int, direction port, w int) bool {
	from, to := p[v].coordinates[direction.axis()], p[w].coordinates[direction.axis()]
	if from == to {
		return v < w == direction.positive()
	}
	return from < to == direction.positive()
}

// swapPorts swaps the edges at the ports a and b of v.
func (p generalPosition) swapPorts(v int, a, b port) {
	s := &p[v]
	s.neighbour[a], s.neighbour[b] = s.neighbour[b], s.neighbour[a]
	s.remotePort[a], s.remotePort[b] = s.remotePort[b], s.remotePort[a]
	for _, localPort := range [...]port{a, b} {
		if w := s.neighbour[localPort]; w != model.None {
			p[w].remotePort[s.remotePort[localPort]] = localPort
		}
	}
}

// findOuterEdges returns one half-edge for each edge among vertices that has the same port at both endpoints.
func (p generalPosition) findOuterEdges(vertices []int) (outer []halfEdge) {
	for _, v := range vertices {
		for localPort := range port(maxDegree) {
			if int(p[v].neighbour[localPort]) > v && p[v].remotePort[localPort] == localPort {
				outer = append(outer, halfEdge{v, localPort})
			}
		}
	}
	return outer
}

// rankCoordinates replaces the coordinates of vertices by their ranks, starting at firstRank.
func (p generalPosition) rankCoordinates(vertices []int, firstRank int) {
	type keyedVertex struct {
		coordinate float64
		vertex     int
	}
	order := make([]keyedVertex, len(vertices))
	for axis := range len(vertexState{}.coordinates) {
		for i, v := range vertices {
			order[i] = keyedVertex{p[v].coordinates[axis], v}
		}
		slices.SortFunc(order, func(a, b keyedVertex) int {
			return cmp.Or(cmp.Compare(a.coordinate, b.coordinate), a.vertex-b.vertex)
		})
		for i, k := range order {
			p[k.vertex].coordinates[axis] = float64(firstRank + i)
		}
	}
}

// buildOrtho2Lesson returns the lesson of the search: the initial state, the searched state before its crossings were
// removed by swapCount port swaps, and the final drawing.
func buildOrtho2Lesson(
	g *model.Graph, initial, searched generalPosition, final *model.Drawing, swapCount int,
) []model.Step {
	initial.removeCrossings()
	start, withCrossings := initial.buildDrawing(g), searched.buildDrawing(g)
	firstStep := model.Step{Title: "Start on the diagonal", Drawing: start}
	for i, e := range start.Edges {
		if e.Class == outerEdgeClass {
			firstStep.Edges = append(firstStep.Edges, i)
		}
	}
	firstStep.Caption = fmt.Sprintf(
		"An edge needs just two bends if its ports are on different axes and point towards "+
			"each other. With one order for all three axes, that leaves %s with a third bend.",
		english.FormatCount(len(firstStep.Edges), "edge"))
	steps := []model.Step{firstStep, {
		Title: "Three orders", Drawing: lesson.WithoutEdges(final),
		Caption: "A search moves vertices along one axis at a time, and exchanges their ports. No two ever share a " +
			"grid plane: they are in general position.",
	}}
	if swapCount > 0 {
		steps = append(steps, model.Step{
			Title: "Only neighbours can cross", Drawing: withCrossings, Sketch: true,
			Edges: findReroutedEdges(withCrossings, final),
			Caption: fmt.Sprintf("Every point of a two-bend edge lies in two planes of its ends, so it can cross only "+
				"an edge with which it shares an end. Exchanging their ports there undoes that; it is done %s.",
				english.FormatCount(swapCount, "time")),
		})
	}
	steps = append(steps, lesson.BuildClassSteps(final, nil, func(class int) string {
		if class != outerEdgeClass {
			return fmt.Sprintf("Each has two bends: it runs along %c between its ports, which are on the other two "+
				"axes.", "xyz"[class])
		}
		return "Each has the same port at both ends, and turns in a new plane outside all the others."
	})...)
	return append(steps,
		lesson.NewFinalStep(final, nil, "General position", fmt.Sprintf("Each side has a plane for every "+
			"vertex, and every third bend adds one. That makes %s on %s.",
			english.FormatCount(countBends(final), "bend"), english.FormatCount(len(final.Edges), "edge"))))
}

func countBends(d *model.Drawing) (bends int) {
	for _, e := range d.Edges {
		bends += len(e.Bends)
	}
	return bends
}

// findReroutedEdges returns the edges whose bends differ between a and b, two drawings of one graph.
func findReroutedEdges(a, b *model.Drawing) (edges []int) {
	for i, e := range a.Edges {
		if !slices.Equal(e.Bends, b.Edges[i].Bends) {
			edges = append(edges, i)
		}
	}
	return edges
}

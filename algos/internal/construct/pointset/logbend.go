package pointset

import (
	"context"
	"math/bits"
	"slices"

	"grid3d/algos/internal/construct"
	"grid3d/algos/internal/theory/graphalg"
	"grid3d/internal/exact"
	"grid3d/model"
)

// buildLogBend implements Theorem 1 of Barahimi and Wismath: with its vertices on any given points, a graph has a
// drawing with O(log m) bends on an edge, within logBendBounds.
//
// Each edge runs from its source to a visible point of the upper rectangle R_A, and from its target to one of the lower
// rectangle R_B. The two halves continue to the lines L_A and L_B, and a matching between the lines joins them.
// Visibility is tested on demand, with no stored sets of visible points. Each test takes O(n + m) time at
// worst, and visits only the obstacles in the grid cells along its segment.
func buildLogBend(ctx context.Context, in construct.Input) (*construct.Result, error) {
	inst, err := newInstance(in, (*instance).logBendBounds)
	if err != nil {
		return nil, err
	}
	m := inst.g.Size()
	startA, startB := inst.lineStarts()
	length := model.Point{0, int64(m - 1), 0}
	corner := inst.box.With(startA.Add(length)).Max // L_A and L_B already extend the drawing to length m
	upper := newRectangle("R_A", inst.rectangleBounds(2*inst.k(), inst.box.Max[model.Z]+1), corner)
	lower := newRectangle("R_B", inst.rectangleBounds(2*inst.k(), inst.box.Min[model.Z]-1), corner)

	routing, obstacles := logBendRouting{instance: inst, choices: make([][]bendChoice, m)}, inst.newObstacleSet()
	upperBends, lowerBends := make([]model.Point, m), make([]model.Point, m)
	for i, e := range inst.g.Edges() {
		reportProgress(in, i)
		upperChoice, err := upper.findBend(ctx, obstacles, inst.points[e.Source])
		if err != nil {
			return nil, err
		}
		lowerChoice, err := lower.findBend(ctx, obstacles, inst.points[e.Target])
		if err != nil {
			return nil, err
		}
		routing.choices[i] = []bendChoice{upperChoice, lowerChoice}
		upperBends[i], lowerBends[i] = upperChoice.bend, lowerChoice.bend
	}
	routing.matching = newMatching(startA, startB, computeLineRanks(upperBends), computeLineRanks(lowerBends),
		inst.roundCount())

	bends := make([][]model.Point, m)
	for i, e := range inst.g.Edges() {
		path := routing.matching.appendDescent([]model.Point{inst.points[e.Source], upperBends[i]}, i,
			inst.roundCount())
		path = removeCollinearPoints(append(path, routing.matching.pointOnB(i), lowerBends[i], inst.points[e.Target]))
		bends[i] = path[1 : len(path)-1 : len(path)-1]
	}
	guides := []model.Guide{
		upper.guide(), lower.guide(),
		{Kind: model.GuideLine, Name: lineNames[0], Points: []model.Point{startA, startA.Add(length)}},
		{Kind: model.GuideLine, Name: lineNames[1], Points: []model.Point{startB, startB.Add(length)}},
	}
	promise := construct.Promise{Box: inst.logBendBounds().Size(), Bends: 2*inst.roundCount() + 4}
	result := inst.buildResult(bends, guides, promise, upper.trialCount+lower.trialCount)
	colourEdges(result.Drawing)
	result.Lesson = func() []model.Step { return routing.buildLesson(result) }
	return result, nil
}

var lineNames = [2]string{"L_A", "L_B"}

// roundCount returns ⌈log₂ m⌉, the number of bits in a rank on L_B.
func (inst *instance) roundCount() int { return bits.Len(uint(max(inst.g.Size(), 1) - 1)) }

// lineStarts returns the first points of L_A and L_B, which run along y.
func (inst *instance) lineStarts() (a, b model.Point) {
	b = inst.box.Min.Sub(model.Point{2, 0, 2})
	lambda := max(inst.box.Size()[model.Z]+2, int64(inst.roundCount()))
	return b.Add(model.Point{0, 0, lambda + 1}), b
}

// logBendBounds returns the bounding box that Theorem 1 guarantees.
func (inst *instance) logBendBounds() model.Box {
	a, b := inst.lineStarts()
	return model.BoxOf(a, b.Add(planeOffset), inst.rectangleBounds(2*inst.k(), a[model.Z]).Max)
}

// logBendRouting holds the intermediate results of the paper's Algorithm 2.1.
type logBendRouting struct {
	*instance
	choices  [][]bendChoice // for each edge, from its source to R_A and from its target to R_B
	matching matching
}

// maxColouredEdges is the maximum number of edges for which each gets its own colour and legend entry.
const maxColouredEdges = 16

// colourEdges gives each edge of a small graph its own class, so that it can be traced through the radix sort.
func colourEdges(d *model.Drawing) {
	if len(d.Edges) > maxColouredEdges {
		return
	}
	for i, e := range d.Edges {
		d.Edges[i].Class = i
		d.Classes = append(d.Classes, formatEdge(d, e))
	}
}

func formatEdge(d *model.Drawing, e model.Route) string {
	return d.Vertices[e.Source].Name() + "–" + d.Vertices[e.Target].Name()
}

// removeCollinearPoints removes, in place, each interior point of path that is collinear with its neighbours. path must
// never reverse direction.
func removeCollinearPoints(path []model.Point) []model.Point {
	kept := path[:1]
	for i := 1; i < len(path); i++ {
		if i == len(path)-1 || !exact.Collinear(kept[len(kept)-1], path[i], path[i+1]) {
			kept = append(kept, path[i])
		}
	}
	return kept
}

func newLogBendEntry() construct.Entry {
	return construct.Entry{
		Name:  "points-logbend",
		Title: "Given points, log bends",
		Summary: "Edges leave by rectangles above and below the vertices, " +
			"and are sorted into place between two lines.",
		Group:    construct.GroupPointSets,
		Featured: true,
		Citation: citation + ", Theorem 1",
		Class:    construct.AnyGraph,
		Bound: "(max(w, 2k) + 3) × max(l, 2k) × (max(h + 2, b) + 2) for points in w × l × h, k = max(n, m) and " +
			"b = log m rounded up; 2b + 4 bends",
		Options:     []construct.Option{shapeOption},
		Examples:    []construct.Example{{Title: "K_5 on given points, log bends", Input: "gen:complete:5"}},
		UsesPoints:  true,
		CheckCounts: checkCounts,
		Check:       newBoundsCheck((*instance).logBendBounds),
		Build:       buildLogBend,
	}
}

// computeLineRanks implements phase two: it returns the rank of each bend on its line, in order of x and then y.
// Segments from different x lie in different planes through the line, and those from one x keep their order.
func computeLineRanks(bends []model.Point) []int {
	order := graphalg.Identity(len(bends))
	slices.SortFunc(order, func(i, j int) int { return bends[i].Compare(bends[j]) })
	return graphalg.Ranks(order)
}

// planeOffset translates the plane of L_A and L_B away from the points, to a plane that has no segment of phase two.
var planeOffset = model.Point{-1, 0, 0}

// matching implements phase three: a radix sort that routes each edge from its rank on L_A to its rank on L_B. Each
// round descends one unit and stably partitions the edges by one bit, 0 first. Edges with a 0 bit stay in the plane of
// the lines and the others use the offset plane, so each group keeps its order in a separate plane.
type matching struct {
	startA, startB model.Point
	ranks          [][]int // of each edge, on L_A and then after each round
	targetRanks    []int   // of each edge, on L_B
}

func newMatching(startA, startB model.Point, ranks, targetRanks []int, roundCount int) matching {
	m := matching{startA, startB, [][]int{ranks}, targetRanks}
	for round := range roundCount {
		order, next := graphalg.Ranks(m.ranks[round]), make([]int, 0, len(targetRanks))
		for _, isOffset := range [2]bool{false, true} {
			for _, edge := range order {
				if m.usesOffsetPlane(edge, round) == isOffset {
					next = append(next, edge)
				}
			}
		}
		m.ranks = append(m.ranks, graphalg.Ranks(next))
	}
	return m
}

func (m matching) usesOffsetPlane(edge, round int) bool { return m.targetRanks[edge]>>round&1 == 1 }

// appendDescent appends to path the point of edge on L_A, and its bends in the first roundCount rounds.
func (m matching) appendDescent(path []model.Point, edge, roundCount int) []model.Point {
	for round, ranks := range m.ranks[:roundCount+1] {
		p := m.startA.Add(model.Point{0, int64(ranks[edge]), -int64(round)})
		if round > 0 && m.usesOffsetPlane(edge, round-1) {
			path = append(path, p.Add(planeOffset))
		}
		path = append(path, p)
	}
	return path
}

func (m matching) pointOnB(edge int) model.Point {
	return m.startB.Add(model.Point{0, int64(m.targetRanks[edge]), 0})
}

// Package pointset holds the constructions that keep the vertices on given points.
package pointset

import (
	"context"
	"fmt"
	"slices"

	"grid3d/algos/internal/construct"
	"grid3d/internal/english"
	"grid3d/model"
)

// Entries returns the constructions of this family.
func Entries() []construct.Entry { return []construct.Entry{newOneBendEntry(), newLogBendEntry()} }

const citation = `Barahimi and Wismath, "Polynomial Volume Point Set Embedding of Graphs in 3D", 2016`

// maxPairs limits m·(n + m): at worst, each edge is tested against every vertex and every earlier edge.
const maxPairs = 400_000_000

func checkCounts(c construct.Counts) error {
	if pairs := int64(c.Size) * int64(c.Order+c.Size); pairs > maxPairs {
		return construct.NewNotApplicableError("too large: each of %d edges must be steered past %d vertices and the "+
			"other edges, which is %d pairs; the limit is %d", c.Size, c.Order, pairs, maxPairs)
	}
	return nil
}

// instance is a graph with a point for each vertex. The paper translates the points' box to start at (1, 1, 1); here
// the points are fixed, and all other coordinates are relative to their box.
type instance struct {
	g           *model.Graph
	points      []model.Point
	box         model.Box
	pointSource string // "given", or the name of the generated shape
}

// newInstance uses in.Points, or else generates the selected shape. It refuses a graph for which the box from
// computeBounds exceeds the coordinate range.
func newInstance(in construct.Input, computeBounds func(*instance) model.Box) (*instance, error) {
	n, m := in.Graph.Order(), in.Graph.Size()
	inst := &instance{g: in.Graph, points: in.Points, pointSource: "given"}
	if in.Points == nil {
		inst.pointSource = in.Settings[shapeOption.Key]
		inst.points = generatePoints(inst.pointSource, n, in.Seed)
	} else if err := inst.checkPoints(); err != nil {
		return nil, err
	}
	if n > 0 {
		inst.box = model.BoxOf(inst.points[0], inst.points...)
	}
	if bounds := computeBounds(inst); m > 0 && (!bounds.Min.InRange() || !bounds.Max.InRange()) {
		return nil, construct.NewNotApplicableError(
			"the points are too near the edge of the grid: bends may be needed anywhere from "+
				"%v to %v, and coordinates must stay within ±2^60", bounds.Min, bounds.Max)
	}
	return inst, nil
}

func (inst *instance) checkPoints() error {
	if len(inst.points) != inst.g.Order() {
		return fmt.Errorf("%s given for %s",
			english.FormatCount(len(inst.points), "point"), english.FormatCount(inst.g.Order(), "vertex"))
	}
	vertexAt := make(map[model.Point]int, len(inst.points))
	for v, p := range inst.points {
		if !p.InRange() {
			return fmt.Errorf("the point %v of vertex %s is beyond ±2^60", p, inst.g.Name(v))
		}
		if u, isDuplicate := vertexAt[p]; isDuplicate {
			return fmt.Errorf("vertices %s and %s are both given the point %v", inst.g.Name(u), inst.g.Name(v), p)
		}
		vertexAt[p] = v
	}
	return nil
}

// k returns the paper's k = max(n, m).
func (inst *instance) k() int64 { return int64(max(inst.g.Order(), inst.g.Size())) }

// rectangleBounds returns the paper's square with the given side at height z, extended if necessary to cover the
// points.
func (inst *instance) rectangleBounds(side, z int64) model.Box {
	minCorner, maxCorner := inst.box.Min, inst.box.Max
	return model.Box{
		Min: model.Point{minCorner[model.X], minCorner[model.Y], z},
		Max: model.Point{
			max(maxCorner[model.X], minCorner[model.X]+side-1), max(maxCorner[model.Y], minCorner[model.Y]+side-1), z,
		},
	}
}

// buildResult draws the graph with the given bends. guides is used only if the graph has an edge.
func (inst *instance) buildResult(
	bends [][]model.Point, guides []model.Guide, promise construct.Promise, trialCount int,
) *construct.Result {
	d := model.NewDrawing(inst.g, inst.points)
	d.Constraints.FixedPoints = true
	for i := range d.Edges {
		d.Edges[i].Bends = bends[i]
	}
	facts := []construct.Fact{{Name: "points", Value: inst.pointSource}}
	if len(inst.points) > 0 {
		d.LevelNames.Noun = "horizontal plane"
		for v, level := range inst.computeLevels() {
			d.Vertices[v].Level = level
		}
		d.Guides = []model.Guide{newCornerGuide(model.GuideBox, "points", inst.box)}
		facts = append(facts, construct.Fact{Name: "box of the points", Value: inst.box.Size().String()})
	}
	if len(d.Edges) > 0 {
		d.Guides = slices.Concat(d.Guides, guides)
		facts = append(facts, construct.Fact{Name: "bend points tried", Value: fmt.Sprint(trialCount)})
	}
	return &construct.Result{Drawing: d, Promise: promise, Facts: facts}
}

// computeLevels returns, for each vertex, the rank of its z among the distinct z coordinates of the points.
func (inst *instance) computeLevels() []int {
	heights := make([]int64, len(inst.points))
	for v, p := range inst.points {
		heights[v] = p[model.Z]
	}
	slices.Sort(heights)
	heights = slices.Compact(heights)
	levels := make([]int, len(inst.points))
	for v, p := range inst.points {
		levels[v], _ = slices.BinarySearch(heights, p[model.Z])
	}
	return levels
}

func newCornerGuide(kind model.GuideKind, name string, box model.Box) model.Guide {
	return model.Guide{Kind: kind, Name: name, Points: []model.Point{box.Min, box.Max}}
}

// progressInterval is the number of edges routed between two progress reports.
const progressInterval = 256

func reportProgress(in construct.Input, routedCount int) {
	if m := in.Graph.Size(); routedCount > 0 && routedCount%progressInterval == 0 {
		in.ReportProgress(construct.Progress{
			Text: fmt.Sprintf("routed %d of %d edges", routedCount, m), Fraction: float64(routedCount) / float64(m),
		})
	}
}

// newBoundsCheck returns the Entry.Check of a construction whose drawing lies within the box from computeBounds.
func newBoundsCheck(computeBounds func(*instance) model.Box) func(context.Context, construct.Input) error {
	return func(_ context.Context, in construct.Input) error {
		_, err := newInstance(in, computeBounds)
		return err
	}
}

package ortho

import (
	"container/list"
	"context"
	"fmt"
	"slices"

	"grid3d/algos/internal/construct"
	"grid3d/algos/internal/lesson"
	"grid3d/algos/internal/theory/graphalg"
	"grid3d/algos/internal/witness"
	"grid3d/internal/budget"
	"grid3d/internal/english"
	"grid3d/model"
)

// buildTree draws a forest of maximum degree 6 with no bends, in a box whose sides sum to n + 2.
//
// The vertices are added in breadth-first order. A child takes a free port of its parent, and a new grid plane is
// inserted for it, next to the parent's plane on that side. The insertion only lengthens existing edges, and none of
// them is on the line of the free port. It takes O(n) time.
func buildTree(ctx context.Context, in construct.Input) (*construct.Result, error) {
	g := in.Graph
	f := buildForestLayout(g, in.Settings["axes"] == evenAxes)
	d := model.NewDrawing(g, f.computePositions())
	d.Constraints.Orthogonal, d.Classes = true, []string{"along x", "along y", "along z"}
	for i, e := range d.Edges {
		d.Edges[i].Class = portTowards(d.Vertices[e.Source].At, d.Vertices[e.Target].At).axis()
	}
	return &construct.Result{
		Drawing: d,
		Promise: construct.Promise{Box: f.boxSize()},
		Lesson:  func() []model.Step { return buildTreeLesson(d, f.order) },
	}, budget.Poll(ctx)
}

const (
	minimalAxes = "fewest"
	evenAxes    = "even"
)

// forestLayout keeps the grid planes perpendicular to each axis in a linked list, so that a plane can be inserted
// anywhere.
type forestLayout struct {
	planes    [3]list.List
	planesOf  [][3]*list.Element // by vertex and axis: the plane that contains the vertex
	usedPorts []portSet
	order     []int // the vertices in insertion order
}

func buildForestLayout(g *model.Graph, balanceAxes bool) *forestLayout {
	f := &forestLayout{planesOf: make([][3]*list.Element, g.Order()), usedPorts: make([]portSet, g.Order())}
	depth := graphalg.NewDepths(g)
	for _, tree := range graphalg.Components(g) {
		// A root of maximum degree lets the tree extend in every direction.
		root := slices.MaxFunc(tree, func(u, v int) int { return g.Degree(u) - g.Degree(v) })
		f.addRoot(root)
		for _, parent := range graphalg.BreadthFirst(g, root, depth, nil) {
			for _, child := range g.Neighbours(parent) {
				if depth[child] > depth[parent] {
					f.addChild(child, parent, f.selectFreePort(parent, balanceAxes))
				}
			}
		}
	}
	return f
}

// addRoot puts root on a new last plane perpendicular to x, with the y and z of the first root.
func (f *forestLayout) addRoot(root int) {
	f.order = append(f.order, root)
	f.planesOf[root] = f.planesOf[f.order[0]]
	for axis, plane := range f.planesOf[root] {
		if plane == nil || axis == model.X {
			f.planesOf[root][axis] = f.planes[axis].PushBack(nil)
		}
	}
}

// selectFreePort returns a free port of v. It prefers x, and then y: sides of a given sum have less volume the more
// they differ. If balanceAxes is set, it prefers the axis of the shortest side.
func (f *forestLayout) selectFreePort(v int, balanceAxes bool) port {
	best, found := plusX, false
	for p := range port(maxDegree) {
		if !f.usedPorts[v].has(p) && (!found || balanceAxes && f.planes[p.axis()].Len() < f.planes[best.axis()].Len()) {
			best, found = p, true
		}
	}
	return best
}

func (f *forestLayout) addChild(child, parent int, p port) {
	axis, insert := p.axis(), (*list.List).InsertBefore
	if p.positive() {
		insert = (*list.List).InsertAfter
	}
	f.planesOf[child] = f.planesOf[parent]
	f.planesOf[child][axis] = insert(&f.planes[axis], nil, f.planesOf[parent][axis])
	f.usedPorts[parent].add(p)
	f.usedPorts[child].add(p.opposite())
	f.order = append(f.order, child)
}

func (f *forestLayout) boxSize() model.Size {
	return construct.NewSize(f.planes[model.X].Len(), f.planes[model.Y].Len(), f.planes[model.Z].Len())
}

// computePositions numbers the planes, and returns the intersection of the three planes of each vertex.
func (f *forestLayout) computePositions() []model.Point {
	positions := make([]model.Point, len(f.planesOf))
	for axis := range f.planes {
		rank := int64(0)
		for plane := f.planes[axis].Front(); plane != nil; plane = plane.Next() {
			plane.Value = rank
			rank++
		}
		for v := range positions {
			positions[v][axis] = f.planesOf[v][axis].Value.(int64)
		}
	}
	return positions
}

func checkTree(ctx context.Context, in construct.Input) error {
	if err := checkDegree(ctx, in); err != nil {
		return err
	}
	if refusal := witness.FindCycle(in.Graph); refusal != nil {
		refusal.Alternative = "ortho2"
		return refusal
	}
	return nil
}

func newTreeEntry() construct.Entry {
	evenSettings := construct.Settings{"axes": evenAxes}
	return construct.Entry{
		Name:     "ortho-tree",
		Title:    "Orthogonal tree, no bends",
		Summary:  "Each child takes a free direction of its parent, and a new grid plane is slipped in for it.",
		Group:    construct.GroupOrthogonal,
		Citation: `Folklore; see Dujmović and Whitesides, "Three-Dimensional Drawings", section 14.3`,
		Class:    construct.DegreeSixForests,
		Bound:    "sides that sum to n + 2, no bends",
		Options: []construct.Option{{
			Key: "axes", Title: "Axes", Kind: construct.ChoiceOption, Default: minimalAxes,
			Choices: []string{minimalAxes, evenAxes},
			Help:    "grow along as few axes as possible, for a small volume; or evenly along all three, for a cube",
		}},
		Examples: []construct.Example{
			{Title: "A binary tree in a cube", Input: "gen:binary-tree:4", Settings: evenSettings},
			{Title: "A random tree of small volume", Input: "gen:tree:40"},
			{Title: "A star with all six directions", Input: "gen:bipartite:1x6"},
		},
		CheckCounts: construct.NewCostCheck(0),
		Check:       checkTree,
		Build:       buildTree,
	}
}

// singleVertexStepCount is the number of vertices that a lesson adds one at a time, before it starts to double the
// vertex count.
const singleVertexStepCount = 6

// buildTreeLesson replays the insertions. Removing the later vertices and their planes from final gives each
// intermediate drawing.
func buildTreeLesson(final *model.Drawing, order []int) []model.Step {
	var steps []model.Step
	for prevCount, count := 0, 1; prevCount < len(order); {
		steps = append(steps, buildInsertionStep(buildPrefixDrawing(final, order, count), prevCount))
		prevCount, count = count, count+1
		if prevCount >= singleVertexStepCount {
			count = min(max(2*prevCount, len(order)/16), len(order))
		}
	}
	return append(steps,
		lesson.NewFinalStep(final, nil, "No bends", "Every vertex but the first brought one plane, so "+
			"the sides sum to n + 2, and the volume is at most that of a cube of side (n + 2)/3."))
}

// buildPrefixDrawing returns the drawing of order[:count], with its vertices indexed in that order.
func buildPrefixDrawing(final *model.Drawing, order []int, count int) *model.Drawing {
	prefix, rank := &model.Drawing{Classes: final.Classes, Constraints: final.Constraints}, graphalg.Ranks(order)
	for _, v := range order[:count] {
		prefix.Vertices = append(prefix.Vertices, final.Vertices[v])
	}
	for _, e := range final.Edges {
		e.Source, e.Target = rank[e.Source], rank[e.Target]
		if max(e.Source, e.Target) < count {
			prefix.Edges = append(prefix.Edges, e)
		}
	}
	construct.RemoveEmptyPlanes(prefix)
	return prefix
}

// buildInsertionStep returns the lesson step that adds the vertices of d from index prevCount onwards.
func buildInsertionStep(d *model.Drawing, prevCount int) model.Step {
	step := model.Step{Drawing: d, Vertices: graphalg.Identity(len(d.Vertices))[prevCount:]}
	for i, e := range d.Edges {
		if max(e.Source, e.Target) >= prevCount {
			step.Edges = append(step.Edges, i)
		}
	}
	switch newest := d.Vertices[prevCount]; {
	case prevCount == 0:
		step.Title = "The root"
		step.Caption = fmt.Sprintf("Vertex %s lies on one grid plane across each axis. An edge can leave it in any "+
			"of six directions.", newest.Name())
	case len(step.Vertices) > 1:
		step.Title = "Add " + english.FormatCount(len(step.Vertices), "more vertex")
		step.Caption = fmt.Sprintf("Breadth first, each gets a new plane of its own. Older edges that cross it are "+
			"stretched, and stay straight. The box is now %v.", d.Size())
	case len(step.Edges) == 0:
		step.Title = "Another root"
		step.Caption = fmt.Sprintf("Vertex %s starts another tree, on a new last plane across x.", newest.Name())
	default:
		e := d.Edges[step.Edges[0]]
		step.Title = "Add vertex " + newest.Name()
		step.Caption = fmt.Sprintf("Vertex %s has a free direction %s. A new plane is slipped in on that "+
			"side, and its child %s goes there.", d.Vertices[e.Other(prevCount)].Name(), d.Classes[e.Class],
			newest.Name())
		d.Guides = newPlaneGuide(d, newest.At, e.Class)
	}
	return step
}

// newPlaneGuide returns the guide for the plane through p perpendicular to axis, with a margin of 1 round d.
func newPlaneGuide(d *model.Drawing, p model.Point, axis int) []model.Guide {
	box, margin := d.Box(), model.Point{1, 1, 1}
	box.Min, box.Max = box.Min.Sub(margin), box.Max.Add(margin)
	return []model.Guide{construct.NewPlaneGuide(box, axis, p[axis])}
}

package upward

import (
	"context"
	"fmt"
	"slices"
	"strconv"

	"grid3d/algos/internal/construct"
	"grid3d/algos/internal/lesson"
	"grid3d/algos/internal/theory/graphalg"
	"grid3d/algos/internal/trackembed"
	"grid3d/algos/internal/witness"
	"grid3d/internal/budget"
	"grid3d/internal/english"
	"grid3d/model"
)

// buildTree implements the theorem of Dujmović and Wood that a directed forest has an upward straight-line drawing in 4
// × 4 × 7n/5.
//
// In a breadth-first search, a child is two levels above its parent or one below, according to the direction of its
// arc. So all arcs point upwards, and between two levels all the parents are on one side: there is no X-crossing, and
// the levels wrap onto five tracks. It takes O(n log n) time.
func buildTree(ctx context.Context, _ construct.Input, g digraph) (*construct.Result, error) {
	f := newLevelledForest(g)
	d := f.buildDrawing()
	return &construct.Result{
		Drawing: d,
		Promise: construct.Promise{Box: construct.NewSize(4, 4, 7*g.Order()/5)},
		Facts:   []construct.Fact{{Name: "levels", Value: strconv.Itoa(len(f.levels()))}},
		Lesson:  func() []model.Step { return f.buildLesson(d) },
	}, budget.Poll(ctx)
}

// treeRodBases are the base points of five rods, of which only the strips 0–3 and 1–4 cross in the projection onto the
// xy-plane. Rod 0 has only even heights and rod 1 only odd ones, which keeps those strips disjoint.
var treeRodBases = [...]model.Point{{1, 3, 0}, {3, 1, 1}, {0, 0, 0}, {2, 1, 0}, {1, 2, 0}}

const treeTrackCount = len(treeRodBases)

// levelledForest gives each vertex a level, from 0 in each tree.
type levelledForest struct {
	digraph
	level []int
	order []int // by tree, then by level, then in breadth-first order; it is topological
}

func newLevelledForest(g digraph) levelledForest {
	f := levelledForest{digraph: g, level: make([]int, g.Order())}
	visited := make([]bool, g.Order())
	assignLevel := func(neighbours []int, level int) {
		for _, child := range neighbours {
			if !visited[child] {
				f.level[child] = level
			}
		}
	}
	for _, tree := range graphalg.Components(g.Graph) {
		minLevel := 0
		for _, v := range tree {
			visited[v], minLevel = true, min(minLevel, f.level[v])
			assignLevel(g.successors[v], f.level[v]+2)
			assignLevel(g.predecessors[v], f.level[v]-1)
		}
		for _, v := range tree {
			f.level[v] -= minLevel
		}
		slices.SortStableFunc(tree, func(u, v int) int { return f.level[u] - f.level[v] })
		f.order = append(f.order, tree...)
	}
	return f
}

// wrapLevels returns the track layout in which each vertex is on track level mod trackCount.
func (f levelledForest) wrapLevels(trackCount int) model.TrackLayout {
	tracks := make(model.TrackLayout, trackCount)
	for _, v := range f.order {
		tracks[f.level[v]%trackCount] = append(tracks[f.level[v]%trackCount], v)
	}
	return tracks
}

func (f levelledForest) levels() model.TrackLayout {
	if f.Order() == 0 {
		return nil
	}
	return f.wrapLevels(slices.Max(f.level) + 1)
}

// buildDrawing assigns the two shortest tracks to the rods that skip heights, so that at most 2n/5 heights are unused.
func (f levelledForest) buildDrawing() *model.Drawing {
	layout, byLength := f.wrapLevels(treeTrackCount), graphalg.Identity(treeTrackCount)
	slices.SortStableFunc(byLength, func(s, t int) int { return len(layout[s]) - len(layout[t]) })
	rodOf, frame := graphalg.Ranks(byLength), trackembed.Frame{}
	for _, rod := range rodOf {
		frame.Origins = append(frame.Origins, treeRodBases[rod])
	}
	d := frame.Draw(f.Graph, layout)
	d.Constraints.Upward = true
	var nextFreeZ [treeTrackCount]int64 // by track: the minimum z above its vertices so far
	for _, v := range f.order {
		t := f.level[v] % treeTrackCount
		z := nextFreeZ[t]
		for _, u := range f.predecessors[v] {
			z = max(z, d.Vertices[u].At[model.Z]+1)
		}
		if rodOf[t] < 2 && z%2 != frame.Origins[t][model.Z] {
			z++
		}
		d.Vertices[v].At[model.Z], d.Vertices[v].Level, nextFreeZ[t] = z, f.level[v], z+1
	}
	d.LevelNames.Noun = "level"
	return d
}

func newTreeEntry() construct.Entry {
	entry := newDAGEntry(construct.Entry{
		Name:     "upward-tree",
		Title:    "Upward tree, five rods",
		Summary:  "A child goes two levels up or one down, as its arc points, and the levels wrap onto five rods.",
		Citation: upwardCitation,
		Class:    construct.DirectedForests,
		Bound:    "4 × 4 × 7n/5",
		Examples: []construct.Example{{
			Title: "A directed tree on five rods", Input: "gen:tree:24",
			Settings: construct.Settings{orientKey: "true"},
		}, {
			Title: "A directed binary tree", Input: "gen:binary-tree:4",
			Settings: construct.Settings{orientKey: "true"},
		}},
		CheckCounts: construct.NewCostCheck(0),
	}, buildTree)
	// An undirected cycle is reported first, since no orientation would remove it.
	checkDirections := entry.Check
	entry.Check = func(ctx context.Context, in construct.Input) error {
		if refusal := witness.FindCycle(in.Graph); refusal != nil {
			if tracks := newTracksEntry(); tracks.CheckInput(ctx, in) == nil {
				refusal.Alternative = tracks.Name
			}
			return refusal
		}
		return checkDirections(ctx, in)
	}
	return entry
}

func (f levelledForest) buildLesson(d *model.Drawing) []model.Step {
	levels := f.levels()
	_, rank := levels.Positions(f.Order())
	// Odd levels are shifted, so that no arc across a level passes through a vertex.
	coordinatesOf := func(v int) (x, height int) {
		return 4*rank[v] - 2*len(levels[f.level[v]]) + f.level[v]%2, f.level[v]
	}
	return []model.Step{buildDAGStep(f.digraph), {
		Title: "Two up, or one down", Chart: lesson.NewChart(d, "Levels", coordinatesOf),
		Drawing: repositionDrawing(d, func(v int) model.Point {
			x, z := coordinatesOf(v)
			return construct.NewPoint(x, 0, z)
		}),
		Caption: fmt.Sprintf("A breadth-first search puts a child two levels above its parent if the arc points to "+
			"the child, and otherwise one below. That takes %s. Between any two, all the parents are on one side, so "+
			"there is no X-crossing.", english.FormatCount(len(levels), "level")),
	}, {
		Title: "Five tracks", Drawing: trackembed.DrawFlat(f.Graph, f.wrapLevels(treeTrackCount)),
		Caption: "No arc spans more than two levels, so level i can be appended to track i mod 5. Going up the " +
			"tracks closes no cycle with the arcs.",
	}, lesson.NewFinalStep(d, nil, "Every arc climbs",
		"Each vertex stands on its rod, just above its predecessors. Seen from above only two strips cross, "+
			"and the two shortest tracks keep to even and to odd heights to part them.")}
}

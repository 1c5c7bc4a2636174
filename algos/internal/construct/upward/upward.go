// Package upward holds the constructions that draw every arc of a DAG upwards.
package upward

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"grid3d/algos/internal/construct"
	"grid3d/algos/internal/lesson"
	"grid3d/internal/budget"
	"grid3d/internal/english"
	"grid3d/model"
)

// Entries returns the constructions of this package.
func Entries() []construct.Entry {
	return []construct.Entry{newCurveEntry(), newColouringEntry(), newTracksEntry(), newTreeEntry(), newBend2Entry()}
}

const upwardCitation = `Dujmović and Wood, "Upward Three-Dimensional Grid Drawings of Graphs", 2006`

// buildFunc is an Entry.Build that also receives the input graph as a digraph.
type buildFunc func(context.Context, construct.Input, digraph) (*construct.Result, error)

// newDAGEntry returns entry with what the upward constructions share: the class, the orient option, and the refusal of
// a graph that is not a DAG. The original entry.Check, if any, is a cost limit, and runs after that check.
func newDAGEntry(entry construct.Entry, build buildFunc) construct.Entry {
	entry.Group, entry.Class = construct.GroupUpward, cmp.Or(entry.Class, construct.DAGs)
	entry.Options = append([]construct.Option{{
		Key: orientKey, Title: "Orient the edges", Kind: construct.SwitchOption, Default: "false",
		Help: "Direct the undirected edges so that they make no cycle, and reverse arcs to break any directed cycles.",
	}}, entry.Options...)
	checkCost := entry.Check
	entry.Check = func(ctx context.Context, in construct.Input) error {
		if !in.Settings.IsEnabled(orientKey) {
			if err := checkDAG(in.Graph); err != nil {
				return err
			}
		}
		if checkCost == nil {
			return nil
		}
		return checkCost(ctx, in)
	}
	entry.Build = func(ctx context.Context, in construct.Input) (*construct.Result, error) {
		var notes []string
		if in.Settings.IsEnabled(orientKey) {
			in.Graph, notes = orientEdges(in.Graph)
		}
		result, err := build(ctx, in, newDigraph(in.Graph))
		if err != nil {
			return nil, err
		}
		result.Notes = append(notes, result.Notes...)
		return result, budget.Poll(ctx)
	}
	return entry
}

// newUpwardDrawing returns the straight-line drawing of g with the Upward flag set and the given level for each vertex.
func newUpwardDrawing(g digraph, positions []model.Point, level []int, levelNoun string) *model.Drawing {
	d := model.NewDrawing(g.Graph, positions)
	d.Constraints.Upward, d.LevelNames.Noun = true, levelNoun
	for v := range d.Vertices {
		d.Vertices[v].Level = level[v]
	}
	return d
}

// repositionDrawing returns a copy of d for a lesson, with new positions and with the Upward flag, which shows
// arrowheads.
func repositionDrawing(d *model.Drawing, positionOf func(v int) model.Point) *model.Drawing {
	result := lesson.MoveVertices(d, positionOf)
	result.Constraints.Upward = true
	return result
}

// buildDAGStep returns the first step of a lesson: the DAG in one plane, layered and coloured by depth.
func buildDAGStep(g digraph) model.Step {
	order, depth := g.sortByDepth()
	column, layerWidths := make([]int, g.Order()), make([]int, slices.Max(append(depth, 0))+1)
	for _, v := range order {
		column[v] = layerWidths[depth[v]]
		layerWidths[depth[v]]++
	}
	coordinatesOf := func(v int) (x, height int) { return 2*column[v] - layerWidths[depth[v]], depth[v] }
	positions := make([]model.Point, g.Order())
	for v := range positions {
		x, z := coordinatesOf(v)
		positions[v] = construct.NewPoint(x, 0, z)
	}
	d := newUpwardDrawing(g, positions, depth, "depth")
	return model.Step{
		Title: "A DAG", Drawing: d, Chart: lesson.NewChart(d, "Layers", coordinatesOf),
		Caption: fmt.Sprintf("With no directed cycle, all arcs can point upwards, though in a plane they may cross. "+
			"The longest path has %s, so no upward drawing is lower than that.",
			english.FormatCount(len(layerWidths), "vertex")),
	}
}

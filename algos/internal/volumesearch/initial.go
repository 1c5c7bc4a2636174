// Package volumesearch holds what the searches for minimum volume share: the initial drawing from another construction,
// the initial stress layout, and the history of volumes reached.
package volumesearch

import (
	"context"
	"math"
	"slices"

	"grid3d/algos/internal/construct"
	"grid3d/algos/internal/stress"
	"grid3d/model"
)

// BuildInitialDrawing returns the drawing that e produces with its default settings, or nil if e does not apply, is
// cancelled, or draws vertices as boxes.
func BuildInitialDrawing(ctx context.Context, e construct.Entry, in construct.Input) *model.Drawing {
	in.ReportProgress(construct.Progress{Text: "looking for a start: " + e.Name})
	settings, err := e.ResolveSettings(nil)
	in = construct.Input{Graph: in.Graph, Settings: settings, Seed: in.Seed, Decomposition: in.Decomposition}
	if err != nil || e.CheckInput(ctx, in) != nil {
		return nil
	}
	result, err := e.Build(ctx, in)
	if err != nil || slices.ContainsFunc(result.Drawing.Vertices, func(v model.Vertex) bool { return v.To != nil }) {
		return nil
	}
	return result.Drawing
}

// FormatInitialTitle returns the title, in quotes, of the entry with the given name, or name if entries has none.
func FormatInitialTitle(entries []construct.Entry, name string) string {
	if i := slices.IndexFunc(entries, func(e construct.Entry) bool { return e.Name == name }); i >= 0 {
		return "“" + entries[i].Title + "”"
	}
	return name
}

// NewLayeredDrawing returns the straight-line drawing of g at positions, which lie in layerCount z layers from 0. The
// vertices are coloured by layer, unless there are more layers than vertices.
func NewLayeredDrawing(g *model.Graph, positions []model.Point, layerCount int64) *model.Drawing {
	d := model.NewDrawing(g, positions)
	if layerCount <= int64(len(positions)) {
		for v, p := range positions {
			d.Vertices[v].Level = int(p[model.Z])
		}
	}
	return d
}

// InitialLayout is a coarse stress layout of a graph, with its longest extent along x and its shortest along z.
type InitialLayout struct {
	Positions [][3]float64
	StdDev    [3]float64 // along each axis; at least 1
}

// ComputeInitialLayout returns the initial layout of g. It fails only if ctx ends.
func ComputeInitialLayout(ctx context.Context, g *model.Graph, seed uint64) (InitialLayout, error) {
	layout, err := stress.ComputeCoarseLayout(ctx, g, seed)
	if err != nil {
		return InitialLayout{}, err
	}
	result, n := InitialLayout{Positions: make([][3]float64, g.Order())}, float64(g.Order())
	var mean, meanSquare [3]float64
	for v, p := range layout.Positions {
		result.Positions[v] = [3]float64{p.X, p.Z, p.Y}
		for axis, c := range result.Positions[v] {
			mean[axis], meanSquare[axis] = mean[axis]+c/n, meanSquare[axis]+c*c/n
		}
	}
	for axis := range 3 {
		result.StdDev[axis] = math.Sqrt(max(meanSquare[axis]-mean[axis]*mean[axis], 1))
	}
	return result, nil
}

package boxes

import (
	"context"
	"slices"

	"grid3d/algos/internal/construct"
	"grid3d/algos/internal/linearlayout"
	"grid3d/algos/internal/theory/graphalg"
	"grid3d/model"
)

// newBoxDrawing returns an orthogonal drawing of g with the given vertex boxes and unrouted edges.
func newBoxDrawing(g *model.Graph, vertices []model.Box, classes []string) *model.Drawing {
	d := model.NewDrawing(g, make([]model.Point, g.Order()))
	d.Constraints.Orthogonal, d.Classes = true, classes
	for v, box := range vertices {
		d.Vertices[v].At = box.Min
		if box.Max != box.Min {
			d.Vertices[v].To = new(box.Max)
		}
	}
	return d
}

// setRoute sets the class and the path of edge. path starts on the vertex from, and is retained by d.
func setRoute(d *model.Drawing, edge, from, class int, path ...model.Point) {
	e, last := &d.Edges[edge], len(path)-1
	if e.Source != from {
		slices.Reverse(path)
	}
	e.Class, e.Ends, e.Bends = class, &[2]model.Point{path[0], path[last]}, path[1:last:last]
}

// addPlaneGuides adds the projections of box to the planes z = 0..count−1 as guides, unless there would be too many.
func addPlaneGuides(d *model.Drawing, box model.Box, count int) {
	if count > linearlayout.MaxGuideCount {
		return
	}
	for z := range int64(count) {
		d.Guides = append(d.Guides, construct.NewPlaneGuide(box, model.Z, z))
	}
}

// junction is the row along which an edge leaves its tail, and the column along which it reaches its head.
type junction = [2]int

// levelAssignment holds, for each edge, the index of its selected junction, 0 or 1, and its level.
type levelAssignment struct {
	option, level []int
	levelCount    int
}

// assignLevels selects for each edge the less loaded of its two junctions in options, and finds levels that are
// distinct within every row and every column. By Kőnig's edge colouring theorem, the level count equals the maximum
// load of a row or column.
func assignLevels(ctx context.Context, options [][2]junction, lineCount int) (result levelAssignment, err error) {
	result.option = make([]int, len(options))
	selected, rowLoad, columnLoad := make([]junction, len(options)), make([]int, lineCount), make([]int, lineCount)
	load := func(j junction) int { return rowLoad[j[0]] + columnLoad[j[1]] }
	for e, pair := range options {
		if load(pair[1]) < load(pair[0]) {
			result.option[e] = 1
		}
		j := pair[result.option[e]]
		rowLoad[j[0]]++
		columnLoad[j[1]]++
		selected[e], result.levelCount = j, max(result.levelCount, rowLoad[j[0]], columnLoad[j[1]])
	}
	result.level, err = graphalg.ColourBipartiteEdges(ctx, selected, lineCount, result.levelCount)
	if err != nil {
		return result, err
	}
	return result, ctx.Err()
}

func endpoints(e model.Edge) [2]int { return [2]int{e.Source, e.Target} }

package builder

import (
	"fmt"
	"slices"

	"grid3d/formats/internal/source"
	"grid3d/internal/english"
	"grid3d/model"
)

// importedLayout holds the edge geometry read from another tool's file.
type importedLayout struct {
	edges         []compactEdge // including loops and duplicates
	paths         []indexedPath
	invalidReason string

	mismatchedArrowCount, firstMismatchOffset int
}

// compactEdge is a model.Edge with 32-bit indices, to save memory.
type compactEdge struct {
	source, target int32
	direction      model.Direction
}

type indexedPath struct {
	EdgePath
	edgeIndex, offset int
}

// AddEdgeWithPath is AddEdge for a format that may contain a drawing. path is nil if the file gives none.
func (g *Graph) AddEdgeWithPath(offset int, e model.Edge, path EdgePath) {
	g.AddEdge(offset, e.Source, e.Target, e.Direction)
	if !g.IsSelected || g.Err != nil {
		return
	}
	layout := &g.layout
	if path != nil {
		layout.paths = append(layout.paths, indexedPath{path, len(layout.edges), offset})
	}
	layout.edges = append(layout.edges, compactEdge{int32(e.Source), int32(e.Target), e.Direction})
}

// InvalidateLayoutf records why the vertex positions may be inconsistent with the edge paths. Only the first reason is
// kept.
func (g *Graph) InvalidateLayoutf(format string, args ...any) {
	if g.layout.invalidReason == "" {
		g.layout.invalidReason = fmt.Sprintf(format, args...)
	}
}

// CheckArrowheads counts e if its arrowheads contradict e.Direction. It is for formats in which arrowheads are only
// styling.
func (g *Graph) CheckArrowheads(e NamedEdge, atSource, atTarget bool) {
	if atSource && e.Direction != model.Bidirectional || atTarget && e.Direction == model.Undirected {
		if g.layout.mismatchedArrowCount == 0 {
			g.layout.firstMismatchOffset = e.Offset
		}
		g.layout.mismatchedArrowCount++
	}
}

// FinishDrawing ends a graph whose edges were all added by AddEdgeWithPath or AddNamedEdge. It sets Drawing if the
// layout has bends or coincident vertices, which a point set cannot represent. Bends that are not representable are
// reported as data loss.
func (g *Graph) FinishDrawing() {
	if !g.IsSelected || g.Err != nil {
		return
	}
	layout, positions := &g.layout, g.Positions(g.Builder.Order())
	if layout.mismatchedArrowCount > 0 {
		g.Notef("ignored arrowheads that differ from the direction that the file declares on %s, first on line %d",
			english.FormatCount(layout.mismatchedArrowCount, "edge"), g.LineAt(layout.firstMismatchOffset))
	}
	if positions == nil {
		if len(layout.paths) > 0 {
			g.ReportDataLossf("the bends were left out: %s", g.explainMissingPositions())
		}
		return
	}
	bends, ok := g.collectBends(positions)
	switch {
	case !ok:
	case len(bends) > 0 && layout.invalidReason != "":
		g.ReportDataLossf("the bends were left out: %s", layout.invalidReason)
	case len(bends) > 0 || layout.invalidReason == "" && hasLayout(positions) && !AllDistinct(positions):
		g.buildDrawing(positions, bends)
	}
}

// hasLayout returns false if more than two vertices all have the same position, which tools assign before any layout.
func hasLayout(positions []model.Point) bool {
	return len(positions) <= 2 || slices.ContainsFunc(positions, func(p model.Point) bool { return p != positions[0] })
}

// collectBends returns the bends by edge index, for the edges that have any. ok is false if a path is not representable
// or reading has failed.
func (g *Graph) collectBends(positions []model.Point) (byEdge map[int][]model.Point, ok bool) {
	byEdge = map[int][]model.Point{}
	for _, path := range g.layout.paths {
		if !g.CanContinue(path.offset) {
			return nil, false
		}
		e := g.layout.edges[path.edgeIndex]
		bends, reason := path.Bends(positions[e.source], positions[e.target])
		if reason != "" {
			graph, _ := g.Builder.Graph()
			g.ReportDataLossf("the bends were left out: the edge from %s to %s on line %d %s",
				source.Quote(graph.ID(int(e.source))),
				source.Quote(graph.ID(int(e.target))), g.LineAt(path.offset), reason)
			return nil, false
		}
		if len(bends) > 0 {
			byEdge[path.edgeIndex] = bends
		}
	}
	return byEdge, true
}

// explainMissingPositions returns the reason why Positions returned nil.
func (g *Graph) explainMissingPositions() string {
	if g.layout.invalidReason != "" {
		return g.layout.invalidReason
	}
	graph, _ := g.Builder.Graph()
	for v := range graph.Order() {
		switch p, id := *g.points.findOrAdd(v), source.Quote(graph.ID(v)); {
		case !p.isSet[model.X] || !p.isSet[model.Y]:
			return fmt.Sprintf("vertex %s lacks an x or a y", id)
		case p.isSet != p.isInteger:
			return fmt.Sprintf("vertex %s is not on a grid point, whose coordinates are integers", id)
		}
	}
	return "only some of the vertices have a z"
}

func (g *Graph) buildDrawing(positions []model.Point, bends map[int][]model.Point) {
	graph, _ := g.Builder.Graph()
	d := model.NewDrawing(graph, positions)
	d.Edges = make([]model.Route, len(g.layout.edges))
	for i, e := range g.layout.edges {
		edge := model.Edge{Source: int(e.source), Target: int(e.target), Direction: e.direction}
		d.Edges[i] = model.Route{Edge: edge, Bends: bends[i], Class: model.None}
	}
	d.EdgeAttributes = g.AttributesOf(model.EdgeScope)
	g.Drawing = d
	portedEdgeCount := 0
	for _, path := range g.layout.paths {
		if line, ok := path.EdgePath.(*Polyline); ok && line.hasPorts() {
			portedEdgeCount++
		}
	}
	if portedEdgeCount > 0 {
		g.Notef("a port off the centre of its vertex became a bend, on %s",
			english.FormatCount(portedEdgeCount, "edge"))
	}
}
